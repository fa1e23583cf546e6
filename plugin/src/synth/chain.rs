//! The effects of one voice.

mod compressor;
mod distortion;
mod filter;
mod formants;
mod ladder;
mod level;
mod lo_fi;
mod modulation;
mod phaser;
mod space;
mod spares;
mod squeezer;
mod stretch;
mod transient;
mod tremolo;
mod unit;
mod vocoder;

pub(super) use spares::{Spare, Spares};

use arrayvec::ArrayVec;

use super::frame::Frame;
use super::timing::{Rest, Timing};
use super::vector::Signal;
use crate::limits::EFFECTS;
use crate::player::tone::{Control, Dial, Effect, Link};
use crate::units::Cycles;
use unit::Unit;

/// An instrument's own effects: three filters, a vowel and a tremolo.
const INSTRUMENT_EFFECTS: usize = 5;

/// What an effect needs to know of its note when that starts.
#[derive(Clone, Copy)]
pub(super) struct Start {
    pub onset: Cycles,
    /// The samples for which the note is meant to be held.
    pub length: f32,
    /// Whether the sound that reaches the effect has two channels.
    pub is_stereo: bool,
    pub timing: Timing,
}

/// An effect's settings as they are now, and what plays them.
struct Stage {
    link: Link,
    unit: Unit,
    /// A setting has changed since the unit was last prepared.
    is_turned: bool,
}

#[derive(Default)]
pub(super) struct Effects {
    stages: ArrayVec<Stage, { EFFECTS + INSTRUMENT_EFFECTS }>,
}

impl Effects {
    /// Forgets the effects, whose memory must have been taken back.
    pub fn clear(&mut self) {
        self.stages.clear();
    }

    /// Adds an effect at the end, unless it needs memory that is all in use.
    pub fn add(&mut self, link: &Link, start: &mut Start, spares: &mut Spares) {
        if !self.stages.is_full()
            && let Some(unit) = Unit::new(&link.effect, start, spares)
        {
            self.stages.push(Stage { link: *link, unit, is_turned: false });
            start.is_stereo |= matches!(
                link.effect,
                Effect::Compressor(_) | Effect::Pan(_) | Effect::Echo { .. } | Effect::Room { .. }
            );
        }
    }

    /// The memory that the effects have borrowed.
    pub fn borrowed(&self) -> impl Iterator<Item = Spare> {
        self.stages.iter().filter_map(|stage| stage.unit.borrowed())
    }

    /// The samples by which the effects hold the sound back.
    pub fn latency(&self, spares: &Spares) -> usize {
        self.borrowed().map(|spare| spares.latency(spare)).sum()
    }

    /// The part of the latency that a voice makes up for by running ahead. As in Strudel, a compressor's is left.
    pub fn lead(&self, spares: &Spares) -> usize {
        let stretches = self.stages.iter().filter(|stage| matches!(stage.unit, Unit::Stretch(_)));
        stretches.filter_map(|stage| stage.unit.borrowed()).map(|spare| spares.latency(spare)).sum()
    }

    /// Whether a delay or a reverb among the effects still has sound in it.
    pub fn have_tail(&self, spares: &Spares) -> bool {
        self.borrowed().any(|spare| spares.has_tail(spare))
    }

    /// Sets the value that a dial is to have when the step ends.
    pub fn turn(&mut self, dial: Dial, value: f32) {
        for Stage { link, is_turned, .. } in self.stages.iter_mut().filter(|stage| stage.link.section == dial.section) {
            link.effect.visit(&mut |control, number| {
                if control == dial.control && *number != value {
                    *number = value;
                    *is_turned = true;
                }
            });
        }
    }

    /// Adds a signal to a level, for the step that begins.
    pub fn sway(&mut self, dial: Dial, signal: Signal) {
        for stage in self.stages.iter_mut().filter(|stage| stage.link.section == dial.section) {
            if let (Effect::Gain(_), Control::Gain) | (Effect::Postgain(_), Control::Postgain) =
                (&stage.link.effect, dial.control)
                && let Unit::Level(level) = &mut stage.unit
            {
                level.sway(signal);
            }
        }
    }

    /// Gets ready for what is left of a step.
    pub fn prepare(&mut self, rest: Rest, spares: &mut Spares) {
        for Stage { link, unit, is_turned } in &mut self.stages {
            if *is_turned {
                *is_turned = false;
                unit.turn(&link.effect, rest, spares);
            }
            if rest.is_whole() {
                unit.begin_step(&link.effect, rest, spares);
            }
        }
    }

    /// `chunk` begins so many samples into the step.
    pub fn apply(&mut self, chunk: &mut [Frame], offset: usize, spares: &mut Spares) {
        for stage in &mut self.stages {
            stage.unit.apply(chunk, offset, spares);
        }
    }
}
