//! Plays a score as a host would, at a steady tempo in 4/4 from cycle 0.

use std::sync::Arc;

use rockpool_engine::{Fault, Score, Time};

use crate::instrument::Instrument;
use crate::player::{self, Block, Change, Listener, Midi, Scenes, Transport, UnknownSound};
use crate::synth::samples::Shelf;

pub const BAR_BEATS: f64 = 4.0;

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub cycles: Time,
    pub bpm: f64,
    pub rate: u32,
    /// Samples in a buffer.
    pub block: usize,
    pub player: player::Settings,
}

impl Settings {
    pub fn sample_beats(&self) -> f64 {
        self.bpm / 60.0 / f64::from(self.rate)
    }

    /// The samples that come before the end of the last cycle.
    pub fn frames(&self) -> u64 {
        const FLOAT_ERROR: f64 = 1e-5;
        (self.cycles.to_f64() * BAR_BEATS / self.sample_beats() - FLOAT_ERROR).ceil() as u64
    }
}

/// Is told what playing shows about a score.
pub trait Critic {
    fn fault(&mut self, score: &Score, fault: Fault);
    fn unknown_sound(&mut self, score: &Score, sound: UnknownSound);
}

/// Passes each buffer to `audio`, and gives the MIDI, each message with its sample. Notes that outlast the last cycle
/// are released at its end.
pub fn render<E>(
    score: Arc<Score>,
    changes: &mut [Change],
    mut shelf: Shelf,
    settings: &Settings,
    critic: &mut dyn Critic,
    mut audio: impl FnMut(&[f32], &[f32]) -> Result<(), E>,
) -> Result<Vec<(u64, Midi)>, E> {
    shelf.is_offline = true;
    let (mut instrument, total) =
        (Instrument::new(Scenes::with_first(score), shelf, settings.rate.into()), settings.frames());
    let mut recorder = Recorder { start: 0, messages: Vec::new(), critic };
    let (mut left, mut right) = (vec![0.0; settings.block], vec![0.0; settings.block]);
    loop {
        // The last buffer is one stopped sample, which releases the notes.
        let playing = recorder.start < total;
        let frames = (total - recorder.start).clamp(1, settings.block as u64) as usize;
        let beats = Some(recorder.start as f64 * settings.sample_beats());
        let (tempo, bar_beats) = (Some(settings.bpm), Some(BAR_BEATS));
        let transport = Transport { playing, beats, tempo, bar_beats, ..Transport::default() };
        let block = Block { frames, transport, settings: &settings.player, changes };
        instrument.process(block, &mut [[&mut left, &mut right]], &mut recorder);
        if !playing {
            return Ok(recorder.messages);
        }
        audio(&left[..frames], &right[..frames])?;
        recorder.start += frames as u64;
    }
}

struct Recorder<'a> {
    start: u64,
    messages: Vec<(u64, Midi)>,
    critic: &'a mut dyn Critic,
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
}
