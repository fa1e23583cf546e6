//! The song position, sample by sample, and the ways in which hosts report it.

use clack_host::events::event_types::{TransportEvent, TransportFlags};
use clack_host::events::{EventFlags, EventHeader};
use clack_host::utils::{BeatTime, SecondsTime};

/// The beats by which a float may miss a position that it has reached.
const FLOAT_ERROR: f64 = 1e-9;

/// How a plugin is told of something that happens inside a buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Telling {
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

/// A host's transport. Beats are quarter notes.
#[derive(Clone, Debug)]
pub struct Transport {
    /// Whether the position moves.
    pub playing: bool,
    /// Each time signature, with the beat from which it holds.
    pub metres: Vec<(f64, (u16, u16))>,
    /// Each tempo that the song steps to, with its beat.
    pub tempos: Vec<(f64, f64)>,
    /// The start and the end of the loop.
    pub looped: Option<(f64, f64)>,
    /// How the end of the loop is told.
    pub seams: Telling,
    /// How a change of tempo or metre is told.
    pub changes: Telling,
    /// What the host does to every report: it may round it, or leave things out.
    pub distort: fn(&mut TransportEvent),
    /// A seek that is still to come: in how many samples, and to which beat. It is told by an event.
    pub coming_seek: Option<(usize, f64)>,
    /// The position is counted in samples from this beat and tempo, so that it does not drift.
    anchor: f64,
    tempo: f64,
    elapsed: f64,
    /// Beats a minute, each sample.
    ramp: f64,
    sample_rate: f64,
    /// The position in samples, which runs on through a change of tempo.
    song_sample: f64,
}

impl Transport {
    pub(crate) fn new(sample_rate: f64) -> Self {
        Self {
            playing: true,
            metres: vec![(0.0, (4, 4))],
            tempos: Vec::new(),
            looped: None,
            seams: Telling::Split,
            changes: Telling::Split,
            distort: |_| {},
            coming_seek: None,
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
        (self.anchor, self.tempo, self.elapsed) = (beats, self.tempo_now(), 0.0);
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

    /// Makes the tempo grow by this much a second from here on.
    pub fn set_ramp(&mut self, growth: f64) {
        self.count_from(self.beats());
        self.ramp = growth / self.sample_rate;
    }

    /// The position of the next sample.
    pub fn beats(&self) -> f64 {
        self.anchor + self.elapsed * (self.tempo + self.ramp * self.elapsed / 2.0) / (60.0 * self.sample_rate)
    }

    /// A position in bars.
    pub fn bars(&self, beats: f64) -> f64 {
        let ends = self.metres.iter().skip(1).map(|(beat, _)| *beat).chain([f64::INFINITY]);
        let runs = self.metres.iter().zip(ends).filter(|((start, _), _)| *start == 0.0 || *start <= beats);
        runs.map(|((start, metre), end)| (beats.min(end) - start) / bar_beats(*metre)).sum()
    }

    fn tempo_now(&self) -> f64 {
        self.tempo + self.ramp * self.elapsed
    }

    fn metre(&self) -> (u16, u16) {
        let reached = self.metres.iter().rfind(|(start, _)| *start <= self.beats() + FLOAT_ERROR);
        reached.or(self.metres.first()).map_or((4, 4), |(_, metre)| *metre)
    }

    /// Plays a buffer of at most `frames` samples, and adds the position of each to `positions`. Gives the report for
    /// its start, and adds those for later samples to `inside`, if the format has a place for them.
    pub(crate) fn play(
        &mut self,
        frames: usize,
        positions: &mut Vec<f64>,
        mut inside: Option<&mut Vec<TransportEvent>>,
    ) -> TransportEvent {
        let mut first = self.report(0);
        for offset in 1..=frames {
            positions.push(if self.playing { self.beats() } else { f64::NAN });
            match self.playing.then(|| self.tick()).flatten().filter(|_| offset < frames) {
                Some(Telling::Split) => break,
                Some(Telling::Event) => match &mut inside {
                    Some(inside) => inside.push(self.report(offset)),
                    None => break,
                },
                Some(Telling::Early) => {
                    let length = self.looped.map_or(0.0, |(start, end)| end - start);
                    first.song_pos_beats = BeatTime::from_float(first.song_pos_beats.to_float() - length);
                }
                _ => {}
            }
        }
        if let Some((start, _)) = self.looped.filter(|(_, end)| self.seams == Telling::Overrun && self.beats() >= *end)
        {
            self.seek(start);
        }
        first
    }

    /// Goes on by one sample, and says how to tell of what happened in it, if anything did.
    fn tick(&mut self) -> Option<Telling> {
        self.coming_seek = self.coming_seek.map(|(samples, beats)| (samples.saturating_sub(1), beats));
        if let Some((_, beats)) = self.coming_seek.take_if(|(samples, _)| *samples == 0) {
            self.seek(beats);
            return Some(Telling::Event);
        }
        let before = self.beats() + FLOAT_ERROR;
        self.elapsed += 1.0;
        self.song_sample += 1.0;
        let now = self.beats() + FLOAT_ERROR;
        let is_crossed = |beat: f64| before < beat && beat <= now;
        if let Some((start, end)) = self.looped.filter(|(_, end)| is_crossed(*end) && self.seams != Telling::Overrun) {
            self.anchor -= end - start;
            self.song_sample -= self.samples_in(end - start);
            return Some(self.seams);
        }
        let step = self.tempos.iter().copied().find(|(beat, _)| is_crossed(*beat));
        if let Some((beat, tempo)) = step {
            let since = (self.beats() - beat) * 60.0 * self.sample_rate / self.tempo_now();
            self.anchor = beat;
            self.tempo = tempo;
            self.elapsed = since;
            self.ramp = 0.0;
        }
        (step.is_some() || self.metres.iter().skip(1).any(|(beat, _)| is_crossed(*beat))).then_some(self.changes)
    }

    fn report(&self, offset: usize) -> TransportEvent {
        let beats = self.beats();
        let metre = self.metre();
        let bars = self.bars(beats);
        let bar = (bars + FLOAT_ERROR).floor();
        let (loop_start, loop_end) = self.looped.unwrap_or_default();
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
            loop_start_beats: BeatTime::from_float(loop_start),
            loop_end_beats: BeatTime::from_float(loop_end),
            loop_start_seconds: SecondsTime::from_int(0),
            loop_end_seconds: SecondsTime::from_int(0),
            bar_start: BeatTime::from_float(beats - (bars - bar) * bar_beats(metre)),
            bar_number: bar as i32,
            time_signature_numerator: metre.0,
            time_signature_denominator: metre.1,
        };
        (self.distort)(&mut report);
        report
    }
}

fn bar_beats((count, unit): (u16, u16)) -> f64 {
    4.0 * f64::from(count) / f64::from(unit)
}
