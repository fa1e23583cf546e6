//! Follows the song position, in beats.
//!
//! It counts samples. A host's report corrects the count where rounding cannot explain the difference, and one that
//! is far from it is a jump.

use super::looping::Looping;
use super::pace::{Pace, slack};
use super::rounding::Rounding;
use super::tempo::TempoChange;
use super::{NEAR, Transport};
use crate::limits::{GUESSED_TEMPO, LONGEST_REPORT_GAP};

pub enum Step {
    Stopped,
    /// The host is playing, but its position stands still.
    Held,
    /// After a jump, `resume` is the position after which notes play.
    Moving {
        pace: Pace,
        resume: Option<f64>,
    },
}

/// The last report that was the host's own word.
#[derive(Clone, Copy, Default)]
struct Heard {
    beats: Option<f64>,
    seconds: Option<f64>,
    /// The count at that time, less the loops since.
    position: f64,
    ramp: f64,
    /// The samples that came with it, and all since.
    frames: usize,
    age: usize,
}

pub struct Playhead {
    sample_rate: f64,
    /// Beats a sample.
    speed: f64,
    /// From the next sample on, while the host plays.
    pace: Option<Pace>,
    resume: Option<f64>,
    held: bool,
    heard: Heard,
    /// Samples between the last two reports, and the most that there have been. A host may report a change that late.
    gap: usize,
    longest_gap: usize,
    rounding: Rounding,
    looping: Looping,
}

impl Playhead {
    pub fn new(sample_rate: f64) -> Self {
        Self {
            sample_rate,
            speed: 2.0 / sample_rate,
            pace: None,
            resume: None,
            held: false,
            heard: Heard::default(),
            gap: 0,
            longest_gap: 0,
            rounding: Rounding::UNKNOWN,
            looping: Looping::default(),
        }
    }

    pub fn beats_per_second(&self) -> f64 {
        self.speed * self.sample_rate
    }

    pub fn is_running(&self) -> bool {
        self.pace.is_some()
    }

    pub fn stop(&mut self) {
        self.pace = None;
    }

    /// The samples between the last two reports.
    pub fn gap(&self) -> usize {
        self.gap
    }

    pub fn gap_beats(&self) -> f64 {
        self.gap as f64 * self.speed
    }

    /// The beats by which the count may be off.
    pub fn doubt(&self) -> f64 {
        self.rounding.doubt().unwrap_or(0.0)
    }

    /// Takes the report for a buffer, which [`Self::advance`] then goes through.
    pub fn report(&mut self, transport: &Transport, frames: usize) {
        let stated = transport.tempo.map(|tempo| self.speed_at(tempo));
        self.looping.range = transport.looped;
        match self.pace {
            _ if !transport.playing => (self.pace, self.speed) = (None, stated.unwrap_or(self.speed)),
            Some(pace) if self.is_old_news(transport, stated) => self.pace = Some(pace.steady(self.speed)),
            _ => self.hear(transport, stated, frames),
        }
        if let Some(pace) = self.pace {
            self.looping.arm(pace.beats(0), self.resume.is_some());
        }
    }

    /// Goes on by `frames` samples, or by fewer if the loop ends sooner. Says by how many.
    pub fn advance(&mut self, mut frames: usize) -> (usize, Step) {
        let Some(mut pace) = self.pace else { return (frames, Step::Stopped) };
        if let Some((start, end)) = self.looping.armed().filter(|_| !self.held) {
            if pace.sample(end) <= 0 {
                self.held = self.looping.wrap();
                pace = if self.held { Pace::new(start, self.speed) } else { pace.moved_by(start - end) };
                self.heard.position += start - end;
                self.resume = Some(start - slack(start));
            }
            frames = frames.min(pace.sample(end).max(1) as usize);
        }
        self.heard.age += frames;
        self.pace = Some(if self.held { pace } else { pace.after(frames) });
        (frames, if self.held { Step::Held } else { Step::Moving { pace, resume: self.resume.take() } })
    }

    fn speed_at(&self, tempo: f64) -> f64 {
        tempo / 60.0 / self.sample_rate
    }

    /// Whether a report is only the last one carried forward. Without a usable tempo that leaves the position
    /// as it was, or spoils it.
    fn is_old_news(&self, transport: &Transport, stated: Option<f64>) -> bool {
        let Some(before) = self.heard.beats else { return false };
        let Some(beats) = transport.beats else { return transport.split && stated.is_none() };
        let Some(speed) = stated else { return beats == before };
        let carried = before + self.heard.age as f64 * speed;
        transport.split && speed == self.speed && (beats - carried).abs() <= slack(beats)
    }

    fn hear(&mut self, transport: &Transport, stated: Option<f64>, frames: usize) {
        let old_speed = self.speed;
        let before = self.heard;
        self.speed = stated.unwrap_or(self.speed);
        self.gap = before.age.min(LONGEST_REPORT_GAP);
        self.longest_gap = self.longest_gap.max(self.gap);
        self.heard = Heard { beats: transport.beats, seconds: transport.seconds, frames, ..Heard::default() };

        let from_seconds = transport.seconds.map(|seconds| seconds * self.sample_rate * self.speed);
        // Seconds give the position only while the tempo has never changed, so they are used only for a jump.
        let needs_position = self.pace.is_none() || self.seconds_jumped(transport, &before);
        let reported = transport.beats.or(from_seconds.filter(|_| needs_position));
        let change = TempoChange {
            from: before.position,
            samples: before.age.max(1) as f64,
            old_speed,
            speed: self.speed,
            old_ramp: before.ramp,
        };
        // Where whole buffers look like pieces, the last report may be from long ago.
        let is_next_buffer = before.age == before.frames || (!transport.split && before.age == self.gap);
        if !is_next_buffer {
            self.looping.forget_wrap();
        }
        self.held = false;
        let followed = match (self.pace, reported) {
            (None, _) => None,
            (Some(pace), None) => Some(pace.steady(self.speed)),
            (Some(pace), Some(reported)) => self.follow(pace, reported, &change, frames).or_else(|| {
                self.held = before.beats == Some(reported) && is_next_buffer;
                if self.held { Some(pace) } else { None }
            }),
        };
        let without_tempo = reported.filter(|_| stated.is_none());
        let guessed = without_tempo.and_then(|reported| self.guess_tempo(reported, change.samples, followed));
        let pace = match (guessed, followed) {
            (Some((speed, pace)), _) => {
                self.speed = speed;
                pace
            }
            (None, Some(pace)) => pace,
            (None, None) => self.jump(reported.unwrap_or(0.0), from_seconds, frames),
        };
        self.pace = Some(pace);
        self.heard.position = pace.beats(0);
    }

    fn seconds_jumped(&self, transport: &Transport, before: &Heard) -> bool {
        let moved = transport.seconds.zip(before.seconds).map(|(now, then)| (now - then) * self.sample_rate);
        moved.is_some_and(|samples| samples != 0.0 && (samples - before.age as f64).abs() > 2.0)
    }

    /// The pace from here on, unless the report is too far from the count.
    fn follow(&mut self, pace: Pace, reported: f64, change: &TempoChange, frames: usize) -> Option<Pace> {
        let counted = pace.beats(0);
        let speed = self.speed;
        self.rounding.hear(reported);
        // A new tempo may have begun a buffer ago, and a ramp that the count assumed may have ended.
        let slip = (speed - change.old_speed).abs() * self.longest_gap as f64 + (counted - change.stepped()).abs();
        let near = NEAR + self.rounding.blur() + slip + 2.0 * speed;
        let position = self.looping.place(reported, counted, near, self.longest_gap.max(frames) as f64 * speed)?;
        if speed != change.old_speed {
            let fits = |guess: f64| self.rounding.excess(position - guess, position, speed) == 0.0;
            let position = self.rounding.doubt().and_then(|_| change.explain(fits)).unwrap_or(position);
            self.heard.ramp = change.ramp(position);
            return Some(change.pace(position, frames));
        }
        let error = position - counted;
        let is_exact = self.looping.restarts_at(reported, error.abs() / speed);
        let excess = if is_exact { error } else { self.rounding.excess(error, position, speed) };
        self.rounding.forgive(error - excess, position, speed);
        Some(if excess == 0.0 { pace.steady(speed) } else { Pace::new(counted + excess, speed) })
    }

    /// For a host that states no tempo: the speed that would have led to its position, if the count did not.
    fn guess_tempo(&self, reported: f64, samples: f64, followed: Option<Pace>) -> Option<(f64, Pace)> {
        let counted = self.pace?.beats(0);
        let speed = self.speed + (reported - counted) / samples;
        let missed = followed.is_none_or(|pace| pace.beats(0) != counted);
        (missed && GUESSED_TEMPO.contains(&(speed / self.speed_at(1.0)))).then(|| (speed, Pace::new(reported, speed)))
    }

    fn jump(&mut self, reported: f64, from_seconds: Option<f64>, frames: usize) -> Pace {
        self.rounding = Rounding::UNKNOWN;
        self.rounding.hear(reported);
        let position = self.rounding.sharpened(reported, from_seconds, frames, self.speed);
        // A note that falls between the sample before and this one starts on this one.
        self.resume = Some(Pace::new(position.min(reported), self.speed).reach(-1));
        Pace::new(position, self.speed)
    }
}
