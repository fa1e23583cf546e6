//! The way through a sample or a drum: its begin and end, speed, direction and loop.

use crate::player::tone::{Loop, Playback, SpeedUnit};
use crate::synth::timing::{GRID, Timing};
use crate::synth::vector::Signal;
use crate::units::{SampleRate, Seconds};

/// A piece fades in for this long, and runs on for as long to fade out, so neighbours join without a seam.
const FADE: Seconds<f32> = Seconds(0.002);

/// The bounds on the frames of the recording that pass in one sample of the output.
pub(super) const SLOWEST: f64 = 1e-4;
pub(super) const FASTEST: f64 = 1024.0;

/// A loop as it lies in the recording, whatever the direction of play.
#[derive(Clone, Copy)]
pub(super) struct LoopFrames {
    pub first: f64,
    pub length: f64,
}

/// What to play for one sample.
pub(super) struct Playing {
    /// The frame of the recording.
    pub frame: f64,
    /// The level of the fades.
    pub level: f32,
}

/// Positions are frames of the recording, counted in the direction of play.
#[derive(Clone, Copy)]
pub(in crate::synth) struct Playhead {
    position: f64,
    begin: f64,
    end: f64,
    length: f64,
    looped: Option<Loop>,
    is_reversed: bool,
    /// The frames that pass in a sample, as the score has it.
    written_speed: f64,
    /// The cycles a second at which `written_speed` holds, if it follows the tempo.
    written_tempo: Option<f64>,
    /// See [`Playback::last_speed`].
    last_speed: f32,
    /// The frames that pass in a sample, at the current tempo and with the bend.
    speed: f64,
    /// The samples of silence that are still to come before the recording starts.
    delay: f64,
    /// The samples until the end, if that is a time and not a position.
    time_left: Option<f64>,
    fade_in_level: f32,
    /// [`FADE`] in samples.
    fade: f32,
}

impl Playhead {
    /// Makes the playhead for a recording of `length` frames at `rate`, or `None` if nothing would play.
    pub fn new(playback: &Playback, transposition: f32, length: f64, rate: SampleRate, timing: Timing) -> Option<Self> {
        let Playback { begin, end, speed, unit, looped, delay, last_speed, is_timed, .. } = *playback;
        if speed == 0.0 || begin >= end {
            return None;
        }
        let frames_per_second = match unit {
            SpeedUnit::Rate => speed.abs() * rate.0,
            SpeedUnit::Cycles => speed.abs() * length,
            SpeedUnit::Seconds => length / speed.abs(),
        };
        let written_speed = frames_per_second * f64::from(transposition) / timing.rate.to_f64().0;
        let looped = looped.map(|shares| Loop { from: shares.from * length, to: shares.to * length });
        Some(Self {
            position: begin * length,
            begin: begin * length,
            last_speed,
            end: if is_timed { length } else { end * length },
            length,
            looped: looped.filter(|looped| looped.from < looped.to),
            is_reversed: speed < 0.0,
            written_speed,
            written_tempo: (unit == SpeedUnit::Cycles).then_some(timing.cycles_per_second),
            speed: written_speed.clamp(SLOWEST, FASTEST),
            delay: timing.rate.samples_in(delay).round().into(),
            time_left: is_timed.then_some((end - begin) * length / written_speed.clamp(SLOWEST, FASTEST)),
            // A recording's own start is left as it is.
            fade_in_level: if begin == 0.0 && speed > 0.0 { 1.0 } else { 0.0 },
            fade: timing.rate.samples_in(FADE),
        })
    }

    /// Follows the tempo and a factor on the pitch.
    pub fn begin_step(&mut self, pitch: f32, timing: Timing) {
        let tempo_change = self.written_tempo.map_or(1.0, |tempo| timing.cycles_per_second / tempo);
        let change = tempo_change * f64::from(pitch) * self.acceleration();
        self.speed = (self.written_speed * change).clamp(SLOWEST, FASTEST);
    }

    /// Under an even acceleration, the square of the speed goes with the distance.
    fn acceleration(&self) -> f64 {
        if self.last_speed == 1.0 {
            return 1.0;
        }
        let share = ((self.position - self.begin) / (self.end - self.begin)).clamp(0.0, 1.0);
        (1.0 + (f64::from(self.last_speed).powi(2) - 1.0) * share).sqrt()
    }

    /// The frames of the recording that pass in a sample.
    pub fn speed(&self) -> f64 {
        if self.delay >= GRID as f64 { SLOWEST } else { self.speed }
    }

    /// Goes to where the playhead would be after so many samples, and fades in from there.
    pub fn skip(&mut self, samples: u64) {
        self.advance(samples as f64);
        self.fade_in_level = 0.0;
    }

    /// The frame of the recording that is so many samples ahead, whatever the loop.
    pub fn frame_after(&self, samples: usize) -> f64 {
        let position = self.position + self.speed * (samples as f64 - self.delay).max(0.0);
        if self.is_reversed { self.length - 1.0 - position } else { position }
    }

    /// The loop, once playing has entered it.
    pub(super) fn entered_loop(&self) -> Option<LoopFrames> {
        let Loop { from, to } = self.looped?;
        if self.position < from {
            return None;
        }
        let first = if self.is_reversed { self.length - to } else { from };
        Some(LoopFrames { first, length: to - from })
    }

    /// Goes through one sample.
    pub(super) fn next(&mut self) -> Playing {
        if self.delay > 0.0 {
            self.advance(1.0);
            return Playing { frame: self.frame_after(0), level: 0.0 };
        }
        let fade_out_level = (self.samples_left() / self.fade_out_samples()).clamp(0.0, 1.0) as f32;
        let playing = Playing { frame: self.frame_after(0), level: self.fade_in_level * fade_out_level };
        self.fade_in_level = (self.fade_in_level + 1.0 / self.fade).min(1.0);
        self.advance(1.0);
        playing
    }

    /// Goes through a step of the grid, and gives the levels of the fades in it.
    pub fn fade_levels(&mut self) -> Signal {
        let is_starting = self.delay > 0.0 || self.fade_in_level < 1.0;
        if is_starting || self.samples_left() < self.fade_out_samples() + GRID as f64 {
            return Signal::from_fn(|_| self.next().level);
        }
        self.advance(GRID as f64);
        1.0.into()
    }

    pub fn samples_left(&self) -> f64 {
        if self.looped.is_some() {
            return f64::INFINITY;
        }
        let fade = self.fade_out_samples();
        let stop = self.length.min(self.end + fade * self.speed);
        let left = self.delay + (stop - self.position) / self.speed;
        self.time_left.map_or(left, |time_left| left.min(time_left + fade))
    }

    /// A short recording gets a shorter fade, so that a click can still be heard.
    fn fade_out_samples(&self) -> f64 {
        let fade = f64::from(self.fade);
        if 4.0 * fade * self.speed <= self.length { fade } else { self.length / 4.0 / self.speed }
    }

    fn advance(&mut self, samples: f64) {
        let waited = samples.min(self.delay);
        self.delay -= waited;
        self.position += self.speed * (samples - waited);
        if let Some(time_left) = &mut self.time_left {
            *time_left -= samples;
        }
        if let Some(Loop { from, to }) = self.looped
            && self.position >= to
        {
            self.position = from + (self.position - from) % (to - from);
        }
    }
}
