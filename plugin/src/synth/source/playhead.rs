//! The way through a sample or a drum: its begin and end, speed, direction and loop.

use crate::player::tone::{Playback, Unit};
use crate::synth::moment::{GRID, Pace};
use crate::synth::vector::Signal;

/// Seconds. A piece fades in for this long, and runs on for as long to fade out, so neighbours join without a seam.
const FADE: f32 = 0.002;

/// Frames of the recording in one sample of the output.
const SLOWEST: f64 = 1e-4;
const FASTEST: f64 = 1024.0;

/// Places are frames of the recording, counted in the direction of play.
#[derive(Clone, Copy)]
pub(in crate::synth) struct Playhead {
    place: f64,
    end: f64,
    length: f64,
    looped: Option<[f64; 2]>,
    is_reversed: bool,
    /// The step as written, and the tempo that it was worked out from, if any.
    speed: f64,
    tempo: Option<f64>,
    step: f64,
    /// The level of the fade in, and the samples that a fade takes.
    risen: f32,
    fade: f32,
}

impl Playhead {
    /// For a recording of `length` frames at `rate`. There is none if nothing would play.
    pub fn new(playback: &Playback, transposition: f32, length: f64, rate: f64, pace: Pace) -> Option<Self> {
        let Playback { begin, end, speed, unit, looped } = *playback;
        let frames_a_second = match unit {
            Unit::Rate => speed.abs() * rate,
            Unit::Cycles => speed.abs() * length,
            Unit::Seconds => length / speed.abs(),
        };
        let step = frames_a_second * f64::from(transposition) / f64::from(pace.rate);
        (speed != 0.0 && begin < end).then_some(Self {
            place: begin * length,
            end: end * length,
            length,
            looped: looped.map(|ends| ends.map(|share| share * length)).filter(|[from, to]| from < to),
            is_reversed: speed < 0.0,
            speed: step,
            tempo: (unit == Unit::Cycles).then_some(pace.cycles_per_second),
            step: step.clamp(SLOWEST, FASTEST),
            // A recording's own start is left as it is.
            risen: if begin == 0.0 && speed > 0.0 { 1.0 } else { 0.0 },
            fade: FADE * pace.rate,
        })
    }

    /// Gives the frames that it now moves in a sample.
    pub fn steer(&mut self, pitch: f32, pace: Pace) -> f64 {
        let tempo = self.tempo.map_or(1.0, |tempo| pace.cycles_per_second / tempo);
        self.step = (self.speed * tempo * f64::from(pitch)).clamp(SLOWEST, FASTEST);
        self.step
    }

    /// Goes to where it would be after so many samples, and fades in from there.
    pub fn skip(&mut self, samples: u64) {
        self.advance(samples as f64);
        self.risen = 0.0;
    }

    /// The frame of the recording that is so many samples ahead, whatever the loop.
    pub fn ahead(&self, samples: usize) -> f64 {
        let place = self.place + self.step * samples as f64;
        if self.is_reversed { self.length - 1.0 - place } else { place }
    }

    /// The first frame of the loop in the recording, and its length, once playing has entered it.
    pub fn ring(&self) -> Option<[f64; 2]> {
        let [from, to] = self.looped.filter(|[from, _]| self.place >= *from)?;
        Some([if self.is_reversed { self.length - to } else { from }, to - from])
    }

    /// The frame to play, and the level of the fades there.
    pub fn next(&mut self) -> (f64, f32) {
        let falling = (self.samples_left() / self.fade_out()).clamp(0.0, 1.0) as f32;
        let now = (self.ahead(0), self.risen * falling);
        self.risen = (self.risen + 1.0 / self.fade).min(1.0);
        self.advance(1.0);
        now
    }

    /// Goes through a step of the grid, and gives the levels of the fades in it.
    pub fn fades(&mut self) -> Signal {
        if self.risen < 1.0 || self.samples_left() < self.fade_out() + GRID as f64 {
            return Signal::from_fn(|_| self.next().1);
        }
        self.advance(GRID as f64);
        1.0.into()
    }

    pub fn samples_left(&self) -> f64 {
        let stop = self.length.min(self.end + self.fade_out() * self.step);
        if self.looped.is_some() { f64::INFINITY } else { (stop - self.place) / self.step }
    }

    /// In samples. A click that is shorter than a fade must still be heard.
    fn fade_out(&self) -> f64 {
        f64::from(self.fade).min(self.length / 4.0 / self.step)
    }

    fn advance(&mut self, samples: f64) {
        self.place += self.step * samples;
        if let Some([from, to]) = self.looped.filter(|[_, to]| self.place >= *to) {
            self.place = from + (self.place - from) % (to - from);
        }
    }
}
