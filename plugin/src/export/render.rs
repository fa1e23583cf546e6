//! Plays a score as a host would, at a steady metre from cycle 0.

mod audio;

use std::fmt::Display;

use rockpool_engine::{Fault, Score};

use super::programme::Programme;
use super::settings::{RenderSettings, Tail};
use crate::instrument::Instrument;
use crate::player::tone::Tone;
use crate::player::{
    Block, Lack, Listener, Midi, NoteId, Origin, Outputs, Player, SampleChoice, Settings, Shortfall, Transport, Voices,
};
use crate::samples::SampleSupply;
use audio::Backlog;
pub use audio::{Audio, Source};

/// A message, its sample, and the place of the lane that sent it.
#[derive(Clone)]
pub struct TimedMidi {
    pub sample: u64,
    pub place: Option<usize>,
    pub message: Sent,
}

#[derive(Clone)]
pub enum Sent {
    Midi(Midi),
    /// The bytes of a system-exclusive or a real-time message.
    System(Vec<u8>),
}

/// What a rendering of sound came to.
#[derive(Default)]
pub struct Rendered {
    pub midi_notes: usize,
    pub frames: u64,
    /// The tail was to last until silence, and that did not come.
    pub is_cut_short: bool,
}

/// A buffer as a host would hand it over.
struct HostBuffer {
    first_sample: u64,
    frames: usize,
    transport: Transport,
}

/// The buffers of a rendering of so many samples. One ends wherever the tempo changes, and the last is one stopped
/// sample, which releases the notes.
fn buffers(settings: &RenderSettings, total: u64) -> impl Iterator<Item = HostBuffer> {
    let rate = settings.sample_rate();
    let end_of = move |first_sample: u64| {
        let next_change = settings.tempos.next_change(first_sample, rate).unwrap_or(total);
        first_sample.saturating_add(settings.block as u64).min(next_change).min(total)
    };
    let starts = std::iter::successors(Some(0), move |start| (*start < total).then(|| end_of(*start)));
    starts.map(move |first_sample| HostBuffer {
        first_sample,
        frames: (end_of(first_sample) - first_sample).max(1) as usize,
        transport: Transport {
            playing: first_sample < total,
            beats: Some(settings.beat_at(first_sample)),
            tempo: Some(settings.tempos.at(first_sample, rate)),
            bar_beats: Some(settings.bar_beats()),
            ..Transport::default()
        },
    })
}

/// Is told what playing shows about a score.
pub trait Observer {
    fn fault(&mut self, score: &Score, fault: Fault);
    fn shortfall(&mut self, score: &Score, shortfall: Shortfall);
    fn printed(&mut self, _: &Score, _line: usize, _: &dyn Display) {}
}

/// Passes the sound to `sink`, a piece at a time. The lanes are only there to be had if the settings ask for stems.
pub fn render<E>(
    mut programme: Programme,
    mut supply: SampleSupply,
    settings: &RenderSettings,
    observer: &mut dyn Observer,
    mut sink: impl FnMut(&Audio) -> Result<(), E>,
) -> Result<Rendered, E> {
    let player = Settings { end: Some(settings.cycles), ..settings.player };
    let lanes = programme.lanes(&player).last().map_or(0, |last| last.place + 1);
    let mut backlog = Backlog::new(if player.outputs == Outputs::MixAndStems { lanes } else { 0 });
    supply.is_offline = true;
    let mut instrument = Instrument::new(programme.scenes, supply, settings.sample_rate());
    let mut recorder = Recorder { first_sample: 0, messages: Vec::new(), observer, prints: true };
    let mut rendered = Rendered::default();
    let awaits_silence = settings.tail == Tail::UntilSilence;
    for HostBuffer { first_sample, frames, transport } in buffers(settings, settings.most_frames()) {
        let is_over = awaits_silence && first_sample >= settings.frames() && instrument.synth().is_idle();
        if is_over || !transport.playing {
            rendered.is_cut_short = awaits_silence && !is_over;
            break;
        }
        let block = Block { frames, transport, settings: &player, changes: &mut programme.changes };
        instrument.process(block, &mut backlog.extend(frames), &mut recorder);
        let is_note = |sent: &TimedMidi| matches!(sent.message, Sent::Midi(Midi::On(..)));
        rendered.midi_notes += recorder.messages.drain(..).filter(is_note).count();

        let certain = if awaits_silence { settings.frames().saturating_sub(rendered.frames) } else { u64::MAX };
        let audio = backlog.ready(certain);
        sink(&audio)?;
        let passed = audio.frames;
        rendered.frames += passed as u64;
        backlog.forget(passed);
    }
    Ok(rendered)
}

/// Gives the MIDI, and prints nothing. Notes that outlast the last cycle are released at its end. `progress` is given
/// the length of each buffer.
pub fn render_midi<E>(
    Programme { scenes, mut changes }: Programme,
    settings: &RenderSettings,
    observer: &mut dyn Observer,
    mut progress: impl FnMut(usize) -> Result<(), E>,
) -> Result<Vec<TimedMidi>, E> {
    let mut player = Player::new(scenes, settings.sample_rate());
    player.set_offline(true);
    let mut recorder = Recorder { first_sample: 0, messages: Vec::new(), observer, prints: false };
    for HostBuffer { first_sample, frames, transport } in buffers(settings, settings.frames()) {
        recorder.first_sample = first_sample;
        let block = Block { frames, transport, settings: &settings.player, changes: &mut changes };
        player.play(block, &mut recorder, &mut Mute);
        progress(frames)?;
    }
    Ok(recorder.messages)
}

/// Voices that make no sound.
struct Mute;

impl Voices for Mute {
    fn start(&mut self, _: usize, _: NoteId, _: &Tone) {}
    fn release(&mut self, _: usize, _: NoteId) {}
    fn hush(&mut self, _: usize, _: impl Fn(NoteId) -> bool) {}
    fn set_tempo(&mut self, _: usize, _: f64) {}

    /// No sound is missed where none is made.
    fn lack(&self, _: SampleChoice) -> Option<Lack> {
        None
    }
}

struct Recorder<'a> {
    /// The first sample of the buffer that is being played.
    first_sample: u64,
    messages: Vec<TimedMidi>,
    observer: &'a mut dyn Observer,
    /// The observer is told of printed lines too.
    prints: bool,
}

impl Recorder<'_> {
    fn record(&mut self, Origin { offset, place }: Origin, message: Sent) -> bool {
        self.messages.push(TimedMidi { sample: self.first_sample + offset as u64, place, message });
        true
    }
}

impl Listener for Recorder<'_> {
    fn midi(&mut self, origin: Origin, message: Midi) -> bool {
        self.record(origin, Sent::Midi(message))
    }

    fn system(&mut self, origin: Origin, bytes: &[u8]) -> bool {
        self.record(origin, Sent::System(bytes.to_vec()))
    }

    fn fault(&mut self, score: &Score, fault: Fault) {
        self.observer.fault(score, fault);
    }

    fn shortfall(&mut self, score: &Score, shortfall: Shortfall) {
        self.observer.shortfall(score, shortfall);
    }

    fn printed(&mut self, score: &Score, line: usize, text: &dyn Display) {
        if self.prints {
            self.observer.printed(score, line, text);
        }
    }
}
