//! Plays a score as a host would, at a steady tempo and metre from cycle 0.

use std::fmt::Display;
use std::sync::Arc;

use rockpool_engine::{Fault, Score, Time};

use crate::instrument::Instrument;
use crate::player::tone::Tone;
use crate::player::{
    self, Block, Change, Listener, Midi, NoteId, Player, SampleChoice, Scenes, Steady, Transport, UnknownSound, Voices,
};
use crate::samples::Shelf;

pub const COMMON_TIME: [u8; 2] = [4, 4];

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub cycles: Time,
    pub bpm: f64,
    /// The time signature.
    pub metre: [u8; 2],
    pub rate: u32,
    /// Samples in a buffer.
    pub block: usize,
    pub player: player::Settings,
}

impl Settings {
    pub fn bar_beats(&self) -> f64 {
        4.0 * f64::from(self.metre[0]) / f64::from(self.metre[1])
    }

    pub fn cycle_beats(&self) -> f64 {
        self.player.cycle.beats(self.bar_beats())
    }

    pub fn sample_beats(&self) -> f64 {
        self.bpm / 60.0 / f64::from(self.rate)
    }

    pub fn steady(&self) -> Steady {
        Steady { cycle: 0.0, bpm: self.bpm, bar_beats: self.bar_beats(), sample_rate: self.rate.into() }
    }

    /// The samples that come before the end of the last cycle.
    pub fn frames(&self) -> u64 {
        const FLOAT_ERROR: f64 = 1e-5;
        (self.cycles.to_f64() * self.cycle_beats() / self.sample_beats() - FLOAT_ERROR).ceil() as u64
    }

    /// Each buffer's first sample, its length and its report. The last is one stopped sample, which releases the notes.
    fn buffers(self) -> impl Iterator<Item = (u64, usize, Transport)> {
        let total = self.frames();
        (0..total).step_by(self.block).chain([total]).map(move |start| {
            let playing = start < total;
            let beats = Some(start as f64 * self.sample_beats());
            let tempo = Some(self.bpm);
            let bar_beats = Some(self.bar_beats());
            let frames = (total - start).clamp(1, self.block as u64) as usize;
            (start, frames, Transport { playing, beats, tempo, bar_beats, ..Transport::default() })
        })
    }
}

/// Is told what playing shows about a score.
pub trait Critic {
    fn fault(&mut self, score: &Score, fault: Fault);
    fn unknown_sound(&mut self, score: &Score, sound: UnknownSound);
    fn printed(&mut self, _: &Score, _line: usize, _: &dyn Display) {}
}

/// Passes each buffer to `audio`, and counts the MIDI notes.
pub fn render<E>(
    score: Arc<Score>,
    changes: &mut [Change],
    mut shelf: Shelf,
    settings: &Settings,
    critic: &mut dyn Critic,
    mut audio: impl FnMut(&[f32], &[f32]) -> Result<(), E>,
) -> Result<usize, E> {
    shelf.is_offline = true;
    let mut instrument = Instrument::new(Scenes::with_first(score), shelf, settings.rate.into());
    let mut recorder = Recorder { start: 0, messages: Vec::new(), critic, prints: true };
    let mut left = vec![0.0; settings.block];
    let mut right = vec![0.0; settings.block];
    let mut notes = 0;
    for (_, frames, transport) in settings.buffers() {
        let block = Block { frames, transport, settings: &settings.player, changes };
        instrument.process(block, &mut [[&mut left, &mut right]], &mut recorder);
        notes += recorder.messages.drain(..).filter(|(_, message)| matches!(message, Midi::On(..))).count();
        if transport.playing {
            audio(&left[..frames], &right[..frames])?;
        }
    }
    Ok(notes)
}

/// Gives the MIDI, each message with its sample, and prints nothing. Notes that outlast the last cycle are released at
/// its end. `progress` is given the length of each buffer.
pub fn render_midi<E>(
    score: Arc<Score>,
    changes: &mut [Change],
    settings: &Settings,
    critic: &mut dyn Critic,
    mut progress: impl FnMut(usize) -> Result<(), E>,
) -> Result<Vec<(u64, Midi)>, E> {
    let mut player = Player::new(Scenes::with_first(score), settings.rate.into());
    player.set_offline(true);
    let mut recorder = Recorder { start: 0, messages: Vec::new(), critic, prints: false };
    for (start, frames, transport) in settings.buffers() {
        recorder.start = start;
        player.play(Block { frames, transport, settings: &settings.player, changes }, &mut recorder, &mut Mute);
        progress(frames)?;
    }
    Ok(recorder.messages)
}

struct Mute;

impl Voices for Mute {
    fn start(&mut self, _: usize, _: NoteId, _: &Tone) {}
    fn release(&mut self, _: usize, _: NoteId) {}
    fn hush(&mut self, _: usize, _: impl Fn(NoteId) -> bool) {}
    fn set_tempo(&mut self, _: usize, _: f64) {}

    /// No sound is missed where none is made.
    fn has_sample(&self, _: SampleChoice) -> bool {
        true
    }
}

struct Recorder<'a> {
    start: u64,
    messages: Vec<(u64, Midi)>,
    critic: &'a mut dyn Critic,
    prints: bool,
}

impl Listener for Recorder<'_> {
    fn midi(&mut self, offset: usize, message: Midi) -> bool {
        self.messages.push((self.start + offset as u64, message));
        true
    }

    fn fault(&mut self, score: &Score, fault: Fault) {
        self.critic.fault(score, fault);
    }

    fn unknown_sound(&mut self, score: &Score, sound: UnknownSound) {
        self.critic.unknown_sound(score, sound);
    }

    fn printed(&mut self, score: &Score, line: usize, text: &dyn Display) {
        if self.prints {
            self.critic.printed(score, line, text);
        }
    }
}
