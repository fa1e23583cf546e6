//! One note, from its source through its envelope and effects to its orbit.

use std::f32::consts::{FRAC_PI_2, SQRT_2};

use super::chain::Effects;
use super::envelope::Adsr;
use super::moment::{GRID, Gate, Pace};
use super::orbit::Inputs;
use super::source::{Bender, Source};
use super::vector::Frames;
use super::voicing::Voicing;
use super::{Frame, added, scaled, size};
use crate::player::NoteId;
use crate::player::tone::Tone;
use crate::samples::Shelf;

/// The seconds in which a voice that is cut or stolen fades, and one that is hushed.
const QUICK_FADE: f32 = 0.01;
const SLOW_FADE: f32 = 0.1;

/// Seconds. A sample with no more than this left to play rings out even when the host stops.
const SHORT_TAIL: f64 = 1.0;

/// Once its source has ended, a voice lasts until its filters have been this quiet for two steps of the grid, but for
/// no more than so many seconds.
const QUIET: f32 = 1e-5;
const LONGEST_RING: f32 = 0.5;

pub(super) struct Voice {
    pub id: NoteId,
    pub cut: Option<i64>,
    pub orbit: usize,
    source: Source,
    /// The score's, then an instrument's own. So too for the effects, but there the instrument's come first.
    benders: [Option<Bender>; 2],
    effects: [Option<Effects>; 2],
    envelope: Adsr,
    level: f32,
    /// This step of the source, and its levels. A note's end can change those in the middle of it.
    sound: Frames,
    levels: [f32; GRID],
    gate: Gate,
    is_gated: bool,
    is_held: bool,
    /// What is left of the difference between the channels, and then the gain of each.
    width: f32,
    gains: Frame,
    /// To the orbit's output, delay and reverb.
    sends: [f32; 3],
    rate: f32,
    /// The level of a fade, and what it loses in a sample.
    fade: (f32, f32),
    /// The age at which the source ended, and the last at which the effects gave any sound since.
    ringing: Option<(u64, u64)>,
    is_over: bool,
}

impl Voice {
    /// There is none for a note that could not be heard.
    pub fn new(id: NoteId, tone: &Tone, pace: Pace, shelf: &mut Shelf) -> Option<Self> {
        let level = Some(tone.gain).filter(|gain| gain * tone.postgain > 0.0)?;
        let Voicing { source, envelope, level: own_level, is_gated, bender, chain } =
            Voicing::new(tone, id.lane, pace, shelf)?;
        let sends = &tone.sends;
        Some(Self {
            id,
            cut: tone.cut,
            orbit: sends.orbit,
            source,
            benders: [Bender::new(&tone.bend, 0.0, pace), bender],
            effects: [chain.as_ref(), Some(&tone.chain)].map(|chain| Some(Effects::new(chain?, tone.onset, pace))),
            envelope: Adsr::new(envelope, pace.rate),
            level: level * own_level,
            sound: [[0.0; 2]; _],
            levels: [0.0; _],
            gate: Gate::default(),
            is_gated,
            is_held: true,
            width: 1.0 - (2.0 * tone.pan - 1.0).abs(),
            // Equal power, with the centre at unity.
            gains: [1.0 - tone.pan, tone.pan].map(|side| (side * FRAC_PI_2).sin() * SQRT_2 * tone.postgain),
            sends: [sends.dry, sends.echo.map_or(0.0, |echo| echo.level), sends.room.map_or(0.0, |room| room.level)],
            rate: pace.rate,
            fade: (1.0, 0.0),
            ringing: None,
            is_over: false,
        })
    }

    /// The voice for which this is least is stolen first: the oldest whose note has ended, or else the oldest.
    pub fn importance(&self) -> (bool, NoteId) {
        (self.is_held, self.id)
    }

    pub fn is_fading(&self) -> bool {
        self.fade.1 > 0.0
    }

    pub fn is_over(&self) -> bool {
        self.is_over
    }

    pub fn release(&mut self) {
        self.is_held = false;
        self.gate.released_at = self.is_gated.then_some(self.gate.age);
        self.follow_envelope();
    }

    fn follow_envelope(&mut self) {
        self.levels = (self.envelope.levels(self.gate) * self.level).samples();
    }

    pub fn fade_out(&mut self) {
        self.fade_in_seconds(QUICK_FADE);
    }

    /// Ends a sound that would go on for long whether or not its note does.
    pub fn hush(&mut self) {
        if !self.is_gated && self.source.samples_left() > SHORT_TAIL * f64::from(self.rate) {
            self.fade_in_seconds(SLOW_FADE);
        }
    }

    fn fade_in_seconds(&mut self, seconds: f32) {
        self.fade.1 = self.fade.1.max(1.0 / (seconds * self.rate));
        self.is_over |= self.gate.age == 0;
    }

    pub fn add_to(&mut self, inputs: &mut Inputs, frames: usize, pace: Pace, shelf: &mut Shelf) {
        let mut done = 0;
        while done < frames && !self.is_over {
            let place = self.gate.place();
            if place == 0 {
                self.steer(pace, shelf);
            }
            let mut room = [[0.0; 2]; GRID];
            let chunk = room.get_mut(..(GRID - place).min(frames - done)).unwrap_or_default();
            self.render(chunk);
            for (input, level) in inputs.iter_mut().zip(self.sends).filter(|(_, level)| *level > 0.0) {
                let sums = input.get_mut(done..).unwrap_or_default().iter_mut();
                for (sum, frame) in sums.zip(&*chunk) {
                    *sum = added(*sum, *frame, level);
                }
            }
            (done, self.gate) = (done + chunk.len(), self.gate.after(chunk.len()));
            if place + chunk.len() == GRID {
                self.review();
            }
        }
    }

    fn steer(&mut self, pace: Pace, shelf: &mut Shelf) {
        if self.ringing.is_none() {
            let semitones: f32 = self.benders.iter().flatten().map(|bender| bender.semitones(self.gate)).sum();
            self.source.steer((semitones / 12.0).exp2(), self.gate, pace, shelf);
            self.source.render(&mut self.sound);
            self.follow_envelope();
        }
        for effects in self.effects.iter_mut().flatten() {
            effects.steer(self.gate, pace);
        }
    }

    fn render(&mut self, chunk: &mut [Frame]) {
        if self.ringing.is_none() {
            let place = self.gate.place();
            let sound = self.sound.get(place..);
            let levels = self.levels.get(place..);
            for ((frame, sound), level) in
                chunk.iter_mut().zip(sound.unwrap_or_default()).zip(levels.unwrap_or_default())
            {
                *frame = scaled(*sound, *level);
            }
        }
        for effects in self.effects.iter_mut().flatten() {
            effects.apply(chunk);
        }
        if let Some((_, heard)) = self.ringing.as_mut().filter(|_| chunk.iter().any(|frame| size(*frame) > QUIET)) {
            *heard = self.gate.age / GRID as u64 * GRID as u64;
        }
        let [to_left, to_right] = self.gains;
        let width = self.width;
        for [left, right] in &mut *chunk {
            let middle = (*left + *right) * 0.5;
            let side = (*left - *right) * 0.5 * width;
            *left = (middle + side) * to_left;
            *right = (middle - side) * to_right;
        }
        if self.is_fading() {
            for frame in chunk {
                self.fade.0 = (self.fade.0 - self.fade.1).max(0.0);
                *frame = scaled(*frame, self.fade.0);
            }
        }
    }

    fn review(&mut self) {
        let age = self.gate.age;
        if self.ringing.is_none() && (self.source.samples_left() <= 0.0 || self.envelope.is_over(self.gate)) {
            self.ringing = Some((age, age));
        }
        if self.ringing.is_some_and(|(ended, _)| (age - ended) as f32 > LONGEST_RING * self.rate) {
            self.fade_in_seconds(SLOW_FADE);
        }
        self.is_over = self.fade.0 == 0.0 || self.ringing.is_some_and(|(_, heard)| age - heard > 2 * GRID as u64);
    }
}
