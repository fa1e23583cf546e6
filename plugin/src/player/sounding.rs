//! The notes that have started and not ended, on MIDI and on the synth.

mod cutoffs;

use super::clock::Ruler;
use super::cue::Cue;
use super::midi::{ALL_NOTES_OFF, ALL_SOUND_OFF, CHANNELS, Key, Message, SUSTAIN};
use super::port::{Port, Strike};
use super::{Listener, Output, Settings, Stretch, Voices};
use crate::limits::{DENSE_VOICE_BURST, DENSE_VOICE_RATE, LIVE_DENSE_VOICE_RATE, SOUNDING_NOTES};
use cutoffs::{Cutoff, Cutoffs};

/// Tells a note from every other that a player has started.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NoteId {
    serial: u64,
    pub lane: usize,
}

/// Where the notes of one buffer go.
pub(super) struct Sinks<'a, L, V> {
    pub listener: &'a mut L,
    pub voices: &'a mut V,
    /// Samples before this buffer.
    pub played: u64,
    pub sample_rate: f64,
    pub is_offline: bool,
}

#[derive(Clone, Copy)]
struct Note {
    /// In cycles, so that the end follows a change of tempo or metre.
    onset: f64,
    end: f64,
    /// The sample after its first, as counted by [`Sinks::played`].
    earliest_end: u64,
    lane: usize,
    key: Option<Key>,
    voice: Option<NoteId>,
}

pub(super) struct Sounding {
    port: Port,
    /// The one that ends first is last.
    notes: Vec<Note>,
    cutoffs: Cutoffs,
    started: u64,
    /// The sample of the last dense note, and the samples by which the voices of such notes were then ahead of their rate.
    dense: (u64, f64),
}

impl Note {
    fn release(self, port: &mut Port, offset: usize, sinks: &mut Sinks<impl Listener, impl Voices>) {
        if let Some(key) = self.key {
            port.release(key, offset, sinks.listener);
        }
        if let Some(voice) = self.voice {
            sinks.voices.release(offset, voice);
        }
    }
}

impl Sounding {
    pub fn new() -> Self {
        Self {
            port: Port::default(),
            notes: Vec::with_capacity(SOUNDING_NOTES),
            cutoffs: Cutoffs::default(),
            started: 0,
            dense: (0, 0.0),
        }
    }

    /// What dense lanes have used up was counted at a rate that may no longer hold. The notes stay, to be released.
    pub fn restart(&mut self) {
        self.dense = (0, 0.0);
    }

    /// Starts a buffer: sends what the host refused in the last one, and ends what has been switched off.
    pub fn begin(&mut self, settings: &Settings, sinks: &mut Sinks<impl Listener, impl Voices>) {
        let is_midi_off = |lane| settings.output == Output::Synth || !settings.plays_lane(lane);
        let is_synth_off = |lane| settings.output == Output::Midi || !settings.plays_lane(lane);
        sinks.voices.hush(0, |voice| is_synth_off(voice.lane));
        self.port.rest_holds(is_midi_off, 0, sinks.listener);
        self.port.retry(sinks.listener);
        for note in &mut self.notes {
            let key = note.key.take_if(|_| is_midi_off(note.lane));
            let voice = note.voice.take_if(|_| is_synth_off(note.lane));
            Note { key, voice, ..*note }.release(&mut self.port, 0, sinks);
        }
    }

    /// Ends a buffer.
    pub fn finish(&mut self, listener: &mut impl Listener) {
        self.port.flush(listener);
    }

    pub fn start(
        &mut self,
        cue: &Cue,
        offset: usize,
        settings: &Settings,
        sinks: &mut Sinks<impl Listener, impl Voices>,
    ) {
        let midi = settings.output != Output::Synth;
        let synth = settings.output != Output::Midi;
        for message in cue.messages.into_iter().flatten().filter(|_| midi) {
            self.port.send(cue.channel, message, cue.lane, offset, sinks.listener);
        }
        let Some(note) = cue.note.filter(|_| cue.is_kept(settings)) else { return };
        if self.notes.len() == SOUNDING_NOTES {
            self.make_room(offset, sinks);
        }
        let note = note.transposed(settings.transpose);
        let sample = sinks.played + offset as u64;
        let key = note.key().filter(|_| midi).map(|number| Key { channel: cue.channel, number });
        if let Some(key) = key {
            let tuning = (note.pitch - f64::from(key.number)) as f32;
            self.port.press(Strike { key, velocity: note.velocity, tuning }, offset, sinks.listener);
        }
        let has_voice = synth && (!cue.is_dense || self.admits_dense(sample, sinks));
        let voice = has_voice.then_some(NoteId { serial: self.started, lane: cue.lane });
        if let Some(voice) = voice {
            sinks.voices.start(offset, voice, &note.tone);
        }
        self.started += 1;
        let place = self.notes.partition_point(|other| other.end > note.end);
        let Cue { onset, lane, .. } = *cue;
        self.notes.insert(place, Note { onset, end: note.end, earliest_end: sample + 1, lane, key, voice });
    }

    /// Ends what is due by the sample `last`, none of it before the sample `first`.
    pub fn release_due(
        &mut self,
        stretch: &Stretch,
        mut first: usize,
        last: usize,
        sinks: &mut Sinks<impl Listener, impl Voices>,
    ) {
        while let Some(Cutoff { cycle, serial }) = self.cutoffs.take_first_if(|cycle| stretch.offset(cycle) <= last) {
            let offset = stretch.offset(cycle).max(first);
            self.release_notes(stretch, first, offset, sinks);
            sinks.voices.hush(offset, |voice| voice.serial < serial);
            first = offset;
        }
        self.release_notes(stretch, first, last, sinks);
    }

    fn release_notes(
        &mut self,
        stretch: &Stretch,
        mut first: usize,
        last: usize,
        sinks: &mut Sinks<impl Listener, impl Voices>,
    ) {
        while let Some(note) = self.notes.last() {
            first = first.max(note.earliest_end.saturating_sub(sinks.played) as usize).max(stretch.offset(note.end));
            if first > last {
                break;
            }
            self.release_first(first, sinks);
        }
    }

    /// Ends every note and every long sample.
    pub fn release_all(&mut self, offset: usize, sinks: &mut Sinks<impl Listener, impl Voices>) {
        self.release_since(f64::NEG_INFINITY, offset, sinks);
        sinks.voices.hush(offset, |_| true);
        self.cutoffs.clear();
    }

    /// Ends the notes that began at `cycle` or later, and puts every pedal, wheel and pressure to rest.
    pub fn release_since(&mut self, cycle: f64, offset: usize, sinks: &mut Sinks<impl Listener, impl Voices>) {
        for note in self.notes.extract_if(.., |note| note.onset >= cycle) {
            note.release(&mut self.port, offset, sinks);
        }
        self.port.rest_holds(|_| true, offset, sinks.listener);
    }

    /// Ends every note, and tells every channel to fall silent, in case a message was lost on its way.
    pub fn silence(&mut self, sinks: &mut Sinks<impl Listener, impl Voices>) {
        self.release_since(f64::NEG_INFINITY, 0, sinks);
        let controls = [SUSTAIN, ALL_SOUND_OFF, ALL_NOTES_OFF].map(|number| Message::Control(number, 0.0));
        for channel in 0..CHANNELS as u8 {
            for message in controls.into_iter().chain([Message::Bend(0.0), Message::Pressure(0.0)]) {
                self.port.send(channel, message, 0, 0, sinks.listener);
            }
        }
    }

    /// Shortens the notes and the long samples that have started, and would last beyond `cycle`.
    pub fn end_by(&mut self, cycle: f64) {
        self.cutoffs.add(Cutoff { cycle, serial: self.started });
        for note in &mut self.notes {
            note.end = note.end.min(cycle);
        }
    }

    pub fn let_go(&mut self, offset: usize, listener: &mut impl Listener) {
        self.notes.clear();
        self.port.let_go(offset, listener);
    }

    /// Keeps each note's length when cycles are counted anew.
    pub fn carry(&mut self, old: &Ruler, new: &Ruler) {
        self.cutoffs.recount(|cycle| new.carry(old, cycle));
        for note in &mut self.notes {
            (note.onset, note.end) = (new.carry(old, note.onset), new.carry(old, note.end));
        }
    }

    fn admits_dense(&mut self, sample: u64, sinks: &Sinks<impl Listener, impl Voices>) -> bool {
        let rate = if sinks.is_offline { DENSE_VOICE_RATE } else { LIVE_DENSE_VOICE_RATE };
        let (last, ahead) = self.dense;
        let spacing = sinks.sample_rate / rate;
        let ahead = (ahead - sample.saturating_sub(last) as f64).max(0.0);
        let is_admitted = ahead < DENSE_VOICE_BURST * spacing;
        self.dense = (sample, if is_admitted { ahead + spacing } else { ahead });
        is_admitted
    }

    /// Ends a note of the lane that has filled the list. The one in the middle is all but sure to be that lane's.
    fn make_room(&mut self, offset: usize, sinks: &mut Sinks<impl Listener, impl Voices>) {
        let lane = self.notes.get(self.notes.len() / 2).map(|note| note.lane);
        if let Some(place) = self.notes.iter().rposition(|note| Some(note.lane) == lane) {
            self.notes.remove(place).release(&mut self.port, offset, sinks);
        }
    }

    fn release_first(&mut self, offset: usize, sinks: &mut Sinks<impl Listener, impl Voices>) {
        if let Some(note) = self.notes.pop() {
            note.release(&mut self.port, offset, sinks);
        }
    }
}
