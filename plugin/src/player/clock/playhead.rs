//! Follows the song position, in beats.
//!
//! The playhead counts samples. A host's report corrects the count where rounding cannot explain the difference, and
//! one that is far from it is a jump.

use super::NEAR;
use super::looping::Looping;
use super::pace::{Pace, slack};
use super::rounding::Rounding;
use super::tempo::TempoChange;
use super::transport::{Loop, Transport};
use crate::limits::{GUESSED_TEMPO, LONGEST_REPORT_GAP};
use crate::units::{Beats, Bpm, SampleRate, Samples, Seconds};

pub enum Step {
    Stopped,
    /// The host is playing, but its position stands still.
    Held,
    Moving {
        pace: Pace,
        /// After a jump, the position after which notes play.
        resume: Option<Beats>,
    },
}

/// The last report that was the host's own word.
#[derive(Clone, Copy, Default)]
struct Heard {
    beats: Option<Beats>,
    seconds: Option<Seconds>,
    /// The counted position at the time of the report, less the loops since.
    position: Beats,
    /// The [`TempoChange::ramp`] that led up to the report.
    ramp: Beats,
    /// The samples of the buffer that came with the report.
    frames: usize,
    /// The samples that have been played since the report.
    age: usize,
}

pub struct Playhead {
    sample_rate: SampleRate,
    /// The length of a sample at the present tempo.
    sample_beats: Beats,
    /// From the next sample on, while the host plays.
    pace: Option<Pace>,
    /// After a jump, until the next step: the position after which notes play.
    resume: Option<Beats>,
    is_held: bool,
    heard: Heard,
    /// The samples between the last two reports.
    gap: usize,
    /// The longest gap that there has been. A host may report a change that late.
    longest_gap: usize,
    rounding: Rounding,
    looping: Looping,
}

impl Playhead {
    pub fn new(sample_rate: SampleRate) -> Self {
        Self {
            sample_rate,
            sample_beats: Bpm::USUAL.sample_beats(sample_rate),
            pace: None,
            resume: None,
            is_held: false,
            heard: Heard::default(),
            gap: 0,
            longest_gap: 0,
            rounding: Rounding::UNKNOWN,
            looping: Looping::default(),
        }
    }

    pub fn sample_rate(&self) -> SampleRate {
        self.sample_rate
    }

    pub fn beats_per_second(&self) -> Beats {
        self.sample_beats * self.sample_rate.0
    }

    pub fn is_running(&self) -> bool {
        self.pace.is_some()
    }

    pub fn stop(&mut self) {
        self.pace = None;
    }

    /// The samples between the last two reports.
    pub fn gap(&self) -> Samples {
        self.gap.into()
    }

    pub fn gap_beats(&self) -> Beats {
        self.sample_beats * self.gap as f64
    }

    /// How far the count may be off.
    pub fn doubt(&self) -> Beats {
        self.rounding.doubt().unwrap_or(Beats::ZERO)
    }

    /// Takes the report for a buffer, which [`Self::advance`] then goes through.
    pub fn report(&mut self, transport: &Transport, frames: usize) {
        let stated_sample = transport.tempo.map(|tempo| tempo.sample_beats(self.sample_rate));
        self.looping.range = transport.looped;
        if !transport.playing {
            self.pace = None;
            self.sample_beats = stated_sample.unwrap_or(self.sample_beats);
            return;
        }
        let pace = match self.pace {
            Some(pace) if self.is_carried_forward(transport, stated_sample) => pace.steady(self.sample_beats),
            _ => self.hear(transport, stated_sample, frames),
        };
        self.pace = Some(pace);
        self.looping.arm(pace.start(), self.resume.is_some());
    }

    /// Goes on by `frames` samples, or by fewer if the loop ends sooner. Gives that number too.
    pub fn advance(&mut self, mut frames: usize) -> (usize, Step) {
        let Some(mut pace) = self.pace else { return (frames, Step::Stopped) };
        if !self.is_held
            && let Some(Loop { start, end }) = self.looping.armed()
        {
            if pace.sample(end) <= Samples::ZERO {
                self.is_held = self.looping.wrap();
                pace = if self.is_held { Pace::new(start, self.sample_beats) } else { pace.moved_by(start - end) };
                self.heard.position += start - end;
                self.resume = Some(start - slack(start));
            }
            let Samples(to_end) = pace.sample(end).max(Samples::ONE);
            frames = frames.min(to_end as usize);
        }
        self.heard.age += frames;
        if self.is_held {
            self.pace = Some(pace);
            return (frames, Step::Held);
        }
        self.pace = Some(pace.after(frames));
        (frames, Step::Moving { pace, resume: self.resume.take() })
    }

    /// Whether a report is only the last one carried forward. Without a usable tempo that leaves the position
    /// as it was, or spoils it.
    fn is_carried_forward(&self, transport: &Transport, stated_sample: Option<Beats>) -> bool {
        let Some(before) = self.heard.beats else { return false };
        let Some(reported) = transport.beats else { return transport.split && stated_sample.is_none() };
        let Some(sample_beats) = stated_sample else { return reported == before };
        let carried = before + sample_beats * self.heard.age as f64;
        transport.split && sample_beats == self.sample_beats && (reported - carried).abs() <= slack(reported)
    }

    /// Takes a report that is the host's own word, and gives the pace from here on.
    fn hear(&mut self, transport: &Transport, stated_sample: Option<Beats>, frames: usize) -> Pace {
        let before = self.heard;
        let change = TempoChange {
            from: before.position,
            samples: before.age.max(1) as f64,
            old_sample_beats: self.sample_beats,
            sample_beats: stated_sample.unwrap_or(self.sample_beats),
            old_ramp: before.ramp,
        };
        self.sample_beats = change.sample_beats;
        self.gap = before.age.min(LONGEST_REPORT_GAP);
        self.longest_gap = self.longest_gap.max(self.gap);
        self.heard = Heard { beats: transport.beats, seconds: transport.seconds, frames, ..Heard::default() };

        let from_seconds = transport.seconds.map(|seconds| self.sample_beats * self.sample_rate.samples_in(seconds));
        // Seconds give the position only while the tempo has never changed, so they are used only for a jump.
        let needs_position = self.pace.is_none() || self.seconds_jumped(transport, &before);
        let reported = if needs_position { transport.beats.or(from_seconds) } else { transport.beats };
        // Where whole buffers look like pieces, the last report may be from long ago.
        let is_next_buffer = before.age == before.frames || (!transport.split && before.age == self.gap);
        if !is_next_buffer {
            self.looping.forget_wrap();
        }

        self.is_held = false;
        let mut followed = self.pace.and_then(|pace| self.follow(pace, reported, &change, frames));
        if followed.is_none() && self.pace.is_some() && is_next_buffer && before.beats == reported {
            self.is_held = true;
            followed = self.pace;
        }
        if stated_sample.is_none()
            && let Some(reported) = reported
            && let Some(guessed) = self.guess_sample(reported, change.samples, followed)
        {
            self.sample_beats = guessed;
            followed = Some(Pace::new(reported, guessed));
        }
        let pace = followed.unwrap_or_else(|| self.jump(reported.unwrap_or(Beats::ZERO), from_seconds, frames));
        self.heard.position = pace.start();
        pace
    }

    fn seconds_jumped(&self, transport: &Transport, before: &Heard) -> bool {
        let (Some(now), Some(then)) = (transport.seconds, before.seconds) else { return false };
        let samples = self.sample_rate.samples_in(now - then);
        samples != 0.0 && (samples - before.age as f64).abs() > 2.0
    }

    /// The pace from here on, unless the report is too far from the count.
    fn follow(&mut self, pace: Pace, reported: Option<Beats>, change: &TempoChange, frames: usize) -> Option<Pace> {
        let sample = self.sample_beats;
        let Some(reported) = reported else { return Some(pace.steady(sample)) };
        let counted = pace.start();
        self.rounding.hear(reported);
        // A new tempo may have begun a buffer ago, and a ramp that the count assumed may have ended.
        let slip =
            (sample - change.old_sample_beats).abs() * self.longest_gap as f64 + (counted - change.stepped()).abs();
        let near = NEAR + self.rounding.blur() + slip + sample * 2.0;
        let longest_buffer = sample * self.longest_gap.max(frames) as f64;
        let position = self.looping.place(reported, counted, near, longest_buffer)?;
        if sample != change.old_sample_beats {
            return Some(self.follow_tempo_change(position, change, frames));
        }
        let error = position - counted;
        let is_exact = self.looping.restarts_at(reported, error.abs() / sample);
        let excess = if is_exact { error } else { self.rounding.excess(error, position, sample) };
        self.rounding.forgive(error - excess, position, sample);
        Some(if excess == Beats::ZERO { pace.steady(sample) } else { Pace::new(counted + excess, sample) })
    }

    fn follow_tempo_change(&mut self, reported: Beats, change: &TempoChange, frames: usize) -> Pace {
        let fits = |guess: Beats| self.rounding.excess(reported - guess, reported, self.sample_beats) == Beats::ZERO;
        let is_rounded = self.rounding.doubt().is_some();
        let position = if is_rounded { change.explain(fits).unwrap_or(reported) } else { reported };
        self.heard.ramp = change.ramp(position);
        change.pace(position, frames)
    }

    /// For a host that states no tempo: the length of a sample that would have led to its position, if the count has
    /// missed that.
    fn guess_sample(&self, reported: Beats, samples: f64, followed: Option<Pace>) -> Option<Beats> {
        let counted = self.pace?.start();
        let guessed = self.sample_beats + (reported - counted) / samples;
        let tempo = Bpm(guessed / Bpm(1.0).sample_beats(self.sample_rate));
        let has_missed = followed.is_none_or(|pace| pace.start() != counted);
        (has_missed && GUESSED_TEMPO.contains(&tempo)).then_some(guessed)
    }

    fn jump(&mut self, reported: Beats, from_seconds: Option<Beats>, frames: usize) -> Pace {
        self.rounding = Rounding::UNKNOWN;
        self.rounding.hear(reported);
        let position = self.rounding.sharpened(reported, from_seconds, frames, self.sample_beats);
        // A note that falls between the sample before and this one starts on this one.
        self.resume = Some(Pace::new(position.min(reported), self.sample_beats).passed());
        Pace::new(position, self.sample_beats)
    }
}
