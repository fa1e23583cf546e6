//! The song position, sample by sample, and the ways in which hosts report it.

use std::ops::Range;

use clack_host::events::event_types::{TransportEvent, TransportFlags};
use clack_host::events::{EventFlags, EventHeader};
use clack_host::utils::{BeatTime, SecondsTime};

/// The beats by which a float may miss a position that it has reached.
const FLOAT_ERROR: f64 = 1e-9;

/// How a plugin is told of something that happens inside a buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reporting {
    /// The buffer ends there.
    Split,
    /// By a transport event. VST3 has none, so there the buffer ends.
    Event,
    /// Not until the next buffer.
    Late,
    /// For a loop: the buffer reports a position before the loop's start, as if it had wrapped already.
    Early,
    /// For a loop: the song plays on to the end of the buffer, and then goes back to the loop's very start.
    Overrun,
}

/// A time signature, which holds until the next one.
#[derive(Clone, Copy, Debug)]
pub struct Metre {
    /// The beat from which the time signature holds.
    pub beat: f64,
    /// The upper number: how many notes are in a bar.
    pub count: u16,
    /// The lower number: how many of those notes make a whole note.
    pub unit: u16,
}

impl Metre {
    const COMMON: Self = Self::at(0.0, 4, 4);

    /// A time signature of `count` over `unit`, from `beat` on.
    pub const fn at(beat: f64, count: u16, unit: u16) -> Self {
        Self { beat, count, unit }
    }

    /// The quarter notes in a bar.
    pub fn bar_beats(self) -> f64 {
        4.0 * f64::from(self.count) / f64::from(self.unit)
    }
}

/// A tempo that the song steps to.
#[derive(Clone, Copy, Debug)]
pub struct Tempo {
    /// The beat at which the step comes.
    pub beat: f64,
    /// The new tempo, in beats a minute.
    pub bpm: f64,
}

impl Tempo {
    /// A step to `bpm` at `beat`.
    pub const fn at(beat: f64, bpm: f64) -> Self {
        Self { beat, bpm }
    }
}

/// A jump that is still to come. It is reported by an event.
#[derive(Clone, Copy, Debug)]
pub struct Seek {
    /// How many samples are played first.
    pub after_samples: usize,
    /// The beat to jump to.
    pub beat: f64,
}

/// A host's transport. Beats are quarter notes.
#[derive(Clone, Debug)]
pub struct Transport {
    /// Whether the position moves.
    pub playing: bool,
    /// The song's time signatures, in order.
    pub metres: Vec<Metre>,
    /// The song's steps of tempo.
    pub tempos: Vec<Tempo>,
    /// The beats of the loop.
    pub looped: Option<Range<f64>>,
    /// How the end of the loop is reported.
    pub seam_reporting: Reporting,
    /// How a change of tempo or metre is reported.
    pub change_reporting: Reporting,
    /// What the host does to every report: it may round it, or leave things out.
    pub distort: fn(&mut TransportEvent),
    /// A jump that is still to come.
    pub pending_seek: Option<Seek>,
    /// The beat from which the position is counted in samples, so that it does not drift.
    anchor: f64,
    /// The tempo at `anchor`, in beats a minute.
    tempo: f64,
    /// The samples since `anchor`.
    elapsed: f64,
    /// How much the tempo grows in each sample.
    ramp: f64,
    sample_rate: f64,
    /// The position in samples, which runs on through a change of tempo.
    song_sample: f64,
}

impl Transport {
    pub(crate) fn new(sample_rate: f64) -> Self {
        Self {
            playing: true,
            metres: vec![Metre::COMMON],
            tempos: Vec::new(),
            looped: None,
            seam_reporting: Reporting::Split,
            change_reporting: Reporting::Split,
            distort: |_| {},
            pending_seek: None,
            anchor: 0.0,
            tempo: 120.0,
            elapsed: 0.0,
            ramp: 0.0,
            sample_rate,
            song_sample: 0.0,
        }
    }

    /// Jumps to a position.
    pub fn seek(&mut self, beats: f64) {
        self.count_from(beats);
        self.song_sample = self.samples_in(beats);
    }

    fn count_from(&mut self, beats: f64) {
        self.anchor = beats;
        self.tempo = self.tempo_now();
        self.elapsed = 0.0;
    }

    fn samples_in(&self, beats: f64) -> f64 {
        beats * 60.0 * self.sample_rate / self.tempo_now()
    }

    /// The position of the next sample, as VST3 tells it.
    pub(crate) fn song_sample(&self) -> i64 {
        self.song_sample.round() as i64
    }

    /// Changes the tempo from here on.
    pub fn set_tempo(&mut self, tempo: f64) {
        self.set_ramp(0.0);
        self.tempo = tempo;
    }

    /// Gives the whole song one time signature.
    pub fn set_metre(&mut self, count: u16, unit: u16) {
        self.metres = vec![Metre::at(0.0, count, unit)];
    }

    /// Makes the tempo grow by this much a second from here on.
    pub fn set_ramp(&mut self, growth: f64) {
        self.count_from(self.beats());
        self.ramp = growth / self.sample_rate;
    }

    /// The position of the next sample, in beats.
    pub fn beats(&self) -> f64 {
        self.anchor + self.elapsed * (self.tempo + self.ramp * self.elapsed / 2.0) / (60.0 * self.sample_rate)
    }

    /// Turns a position in beats into bars.
    pub fn bars(&self, beats: f64) -> f64 {
        let mut bars = 0.0;
        for (index, metre) in self.metres.iter().enumerate() {
            // The first metre also holds before the song's start.
            if metre.beat == 0.0 || metre.beat <= beats {
                let end = self.metres.get(index + 1).map_or(beats, |next| beats.min(next.beat));
                bars += (end - metre.beat) / metre.bar_beats();
            }
        }
        bars
    }

    fn tempo_now(&self) -> f64 {
        self.tempo + self.ramp * self.elapsed
    }

    fn metre(&self) -> Metre {
        let reached = self.metres.iter().rfind(|metre| metre.beat <= self.beats() + FLOAT_ERROR);
        *reached.or(self.metres.first()).unwrap_or(&Metre::COMMON)
    }

    /// Plays a buffer of at most `frames` samples, and adds the position of each to `positions`. Gives the report for
    /// its start, and adds those for later samples to `later_reports`, if the format has a place for them.
    pub(crate) fn play(
        &mut self,
        frames: usize,
        positions: &mut Vec<f64>,
        mut later_reports: Option<&mut Vec<TransportEvent>>,
    ) -> TransportEvent {
        let mut first = self.report(0);
        for offset in 1..=frames {
            if !self.playing {
                positions.push(f64::NAN);
                continue;
            }
            positions.push(self.beats());
            let Some(reporting) = self.tick() else { continue };
            // What happens at the very end of a buffer shows in the report of the next.
            if offset == frames {
                break;
            }
            match reporting {
                Reporting::Split => break,
                Reporting::Event => match &mut later_reports {
                    Some(reports) => reports.push(self.report(offset)),
                    None => break,
                },
                Reporting::Early => {
                    let length = self.looped.as_ref().map_or(0.0, |looped| looped.end - looped.start);
                    first.song_pos_beats = BeatTime::from_float(first.song_pos_beats.to_float() - length);
                }
                Reporting::Late | Reporting::Overrun => {}
            }
        }
        if let Some(looped) = &self.looped
            && self.seam_reporting == Reporting::Overrun
            && self.beats() >= looped.end
        {
            self.seek(looped.start);
        }
        first
    }

    /// Goes on by one sample, and says how to report what happened in it, if anything did.
    fn tick(&mut self) -> Option<Reporting> {
        if let Some(seek) = &mut self.pending_seek {
            seek.after_samples = seek.after_samples.saturating_sub(1);
        }
        if let Some(seek) = self.pending_seek.take_if(|seek| seek.after_samples == 0) {
            self.seek(seek.beat);
            return Some(Reporting::Event);
        }

        let before = self.beats() + FLOAT_ERROR;
        self.elapsed += 1.0;
        self.song_sample += 1.0;
        let now = self.beats() + FLOAT_ERROR;
        let is_crossed = |beat: f64| before < beat && beat <= now;

        if let Some(looped) = &self.looped
            && is_crossed(looped.end)
            && self.seam_reporting != Reporting::Overrun
        {
            let length = looped.end - looped.start;
            self.anchor -= length;
            self.song_sample -= self.samples_in(length);
            return Some(self.seam_reporting);
        }
        if let Some(&step) = self.tempos.iter().find(|step| is_crossed(step.beat)) {
            self.elapsed = self.samples_in(self.beats() - step.beat);
            self.anchor = step.beat;
            self.tempo = step.bpm;
            self.ramp = 0.0;
            return Some(self.change_reporting);
        }
        let has_new_metre = self.metres.iter().skip(1).any(|metre| is_crossed(metre.beat));
        has_new_metre.then_some(self.change_reporting)
    }

    fn report(&self, offset: usize) -> TransportEvent {
        let beats = self.beats();
        let metre = self.metre();
        let bars = self.bars(beats);
        let bar = (bars + FLOAT_ERROR).floor();
        let looped = self.looped.clone().unwrap_or_default();
        let mut flags =
            TransportFlags::HAS_TEMPO | TransportFlags::HAS_BEATS_TIMELINE | TransportFlags::HAS_TIME_SIGNATURE;
        flags.set(TransportFlags::IS_PLAYING, self.playing);
        flags.set(TransportFlags::IS_LOOP_ACTIVE, self.looped.is_some());
        let mut report = TransportEvent {
            header: EventHeader::new_core(offset as u32, EventFlags::empty()),
            flags,
            song_pos_beats: BeatTime::from_float(beats),
            // Right until the first change of tempo, and not marked as present.
            song_pos_seconds: SecondsTime::from_float(beats * 60.0 / self.tempo),
            tempo: self.tempo_now(),
            tempo_inc: self.ramp,
            loop_start_beats: BeatTime::from_float(looped.start),
            loop_end_beats: BeatTime::from_float(looped.end),
            loop_start_seconds: SecondsTime::from_int(0),
            loop_end_seconds: SecondsTime::from_int(0),
            bar_start: BeatTime::from_float(beats - (bars - bar) * metre.bar_beats()),
            bar_number: bar as i32,
            time_signature_numerator: metre.count,
            time_signature_denominator: metre.unit,
        };
        (self.distort)(&mut report);
        report
    }
}
