//! The built-in synth: voices, mixed into orbits, mixed into outputs.
//!
//! Everything but [`Synth::new`] runs on the audio thread. No result depends on where a
//! buffer ends: what is not worked out for each sample is worked out on a grid that counts from a voice's start.

#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::indexing_slicing))]

mod chain;
mod envelope;
mod kit;
mod master;
mod moment;
mod orbit;
mod patches;
mod source;
mod vector;
mod voice;
mod voicing;

use std::ops::Range;

use crate::limits::{ORBITS, VOICES};
use crate::player::NoteId;
use crate::player::tone::Tone;
use crate::samples::{Frame, Shelf};
use master::{Limiter, Volume};
use moment::Pace;
use orbit::Orbit;
use voice::Voice;

/// A host's buffers for one stereo output.
pub type Output<'a> = [&'a mut [f32]; 2];

/// The frames that are mixed at a time.
const BLOCK: usize = 128;

pub struct Synth {
    /// Only those that sound, oldest first. It has room for the most that can.
    voices: Vec<Voice>,
    orbits: Vec<Orbit>,
    volume: Volume,
    limiters: [Limiter; ORBITS],
    pace: Pace,
}

impl Synth {
    pub fn new(sample_rate: f64) -> Self {
        source::prepare();
        let rate = sample_rate as f32;
        Self {
            voices: Vec::with_capacity(2 * VOICES),
            orbits: (0..ORBITS).map(|_| Orbit::new(rate)).collect(),
            volume: Volume::new(rate),
            limiters: [Limiter::new(rate); _],
            pace: Pace { rate, cycles_per_second: 0.5 },
        }
    }

    /// Silences everything at once.
    pub fn restart(&mut self) {
        self.voices.clear();
        self.orbits.iter_mut().for_each(Orbit::restart);
        self.limiters = [Limiter::new(self.pace.rate); _];
    }

    pub fn set_volume(&mut self, setting: f32) {
        self.volume.set(setting, self.is_idle());
    }

    pub fn set_tempo(&mut self, cycles_per_second: f64) {
        self.pace.cycles_per_second = cycles_per_second.clamp(1e-6, 1e6);
    }

    pub fn start(&mut self, id: NoteId, tone: &Tone, shelf: &mut Shelf) {
        // A note that cannot be heard still ducks and cuts.
        for (orbit, duck) in self.orbits.iter_mut().zip(tone.sends.ducks) {
            if let Some(duck) = duck {
                orbit.duck(duck);
            }
        }
        self.voices.iter_mut().filter(|voice| tone.cut.is_some() && voice.cut == tone.cut).for_each(Voice::fade_out);
        let Some(voice) = Voice::new(id, tone, self.pace, shelf) else { return };

        self.make_room();
        self.voices.retain(|voice| !voice.is_over());
        if let Some(orbit) = self.orbits.get_mut(tone.sends.orbit).filter(|_| self.voices.len() < 2 * VOICES) {
            orbit.set(&tone.sends);
            self.voices.push(voice);
        }
    }

    /// A lane that has most of the voices gives up one of its own, so it cannot cut the others short.
    fn make_room(&mut self) {
        let lanes = || self.voices.iter().filter(|voice| !voice.is_fading()).map(|voice| voice.id.lane);
        if self.voices.len() < VOICES || lanes().count() < VOICES {
            return;
        }
        let busiest = majority(lanes);
        let can_go = |voice: &&mut Voice| !voice.is_fading() && busiest.is_none_or(|lane| voice.id.lane == lane);
        self.voices.iter_mut().filter(can_go).min_by_key(|it| it.importance()).into_iter().for_each(Voice::fade_out);
    }

    pub fn release(&mut self, id: NoteId) {
        self.voices.iter_mut().filter(|voice| voice.id == id).for_each(Voice::release);
    }

    pub fn hush(&mut self, is_ended: impl Fn(NoteId) -> bool) {
        self.voices.iter_mut().filter(|voice| is_ended(voice.id)).for_each(Voice::hush);
    }

    /// Overwrites a range of each output. An orbit that has no output of its own goes to the first.
    pub fn render(&mut self, outputs: &mut [Output], range: Range<usize>, shelf: &mut Shelf) {
        for channel in outputs.iter_mut().flatten() {
            channel.get_mut(range.clone()).unwrap_or_default().fill(0.0);
        }
        for first in range.clone().step_by(BLOCK) {
            if self.is_idle() && self.volume.is_steady() && self.limiters.iter().all(Limiter::is_at_rest) {
                return;
            }
            self.render_block(outputs, first..range.end.min(first + BLOCK), shelf);
        }
    }

    fn is_idle(&self) -> bool {
        self.voices.is_empty() && self.orbits.iter().all(Orbit::is_idle)
    }

    fn render_block(&mut self, outputs: &mut [Output], range: Range<usize>, shelf: &mut Shelf) {
        for voice in &mut self.voices {
            if let Some(orbit) = self.orbits.get_mut(voice.orbit) {
                voice.add_to(orbit.inputs(), range.len(), self.pace, shelf);
            }
        }
        self.voices.retain(|voice| !voice.is_over());

        let has_buffers = |output: &Output| output.iter().all(|channel| channel.len() >= range.end);
        for (number, orbit) in self.orbits.iter_mut().enumerate() {
            let Some(frames) = orbit.finish(range.len(), self.pace) else { continue };
            let place = if outputs.get(number).is_some_and(has_buffers) { number } else { 0 };
            for ([left, right], [to_left, to_right]) in
                outputs.get_mut(place).into_iter().flat_map(|it| of(it, &range)).zip(frames)
            {
                *left = *left + to_left;
                *right = *right + to_right;
            }
        }
        let gains = self.volume.next(range.len());
        for (output, limiter) in outputs.iter_mut().zip(&mut self.limiters) {
            for ([left, right], gain) in of(output, &range).zip(gains) {
                [*left, *right] = limiter.next([*left * gain, *right * gain]);
            }
        }
    }
}

/// The lane that more than half of these are, by Boyer and Moore's vote.
fn majority<I: Iterator<Item = usize>>(lanes: impl Fn() -> I) -> Option<usize> {
    let (leader, _) = lanes().fold((0, 0), |(leader, lead), lane| match lead {
        0 => (lane, 1),
        _ => (leader, if lane == leader { lead + 1 } else { lead - 1 }),
    });
    (lanes().map(|lane| if lane == leader { 1 } else { -1 }).sum::<i32>() > 0).then_some(leader)
}

/// The frames of an output in a range, or none if it is too short.
fn of<'a>([left, right]: &'a mut Output, range: &Range<usize>) -> impl Iterator<Item = [&'a mut f32; 2]> + use<'a> {
    let left = left.get_mut(range.clone());
    let right = right.get_mut(range.clone());
    left.unwrap_or_default().iter_mut().zip(right.unwrap_or_default()).map(|(left, right)| [left, right])
}

/// The first frame, plus the second at a level.
fn added([left, right]: Frame, frame: Frame, level: f32) -> Frame {
    let [more_left, more_right] = scaled(frame, level);
    [left + more_left, right + more_right]
}

fn scaled(frame: Frame, level: f32) -> Frame {
    frame.map(|sample| sample * level)
}

fn size([left, right]: Frame) -> f32 {
    left.abs().max(right.abs())
}
