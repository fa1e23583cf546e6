//! All that one event asks for: messages for its MIDI channel, a note, or both.

use rockpool_engine::{Event, Fault, Route, Score, Span, Value};

use super::messages::Messages;
use super::note::{Asked, Note, Read};
use super::reader::{ControlReader, Word, number};
use super::settings::{Output, Settings};
use super::shortfall::Shortfall;
use super::sinks::Voices;
use super::sound::{Lack, SampleChoice, SampleKeys};
use super::tone::Tone;
use super::trail::Trail;
use crate::limits::LONGEST_NUDGE;
use crate::units::{Cycles, Seconds};

/// The channel of drums, from 0.
pub const DRUM_CHANNEL: u8 = 9;

/// The controls that make a note of an event that also has messages.
const NOTE_CONTROLS: [&str; 4] = ["note", "freq", "s", "n"];

#[derive(Clone, Debug)]
pub(super) struct Cue {
    pub onset: Cycles,
    /// Where the event ends, whatever the length of its note.
    pub end: Cycles,
    pub lane: usize,
    /// The lane's place, which is its switch.
    pub place: usize,
    /// Where the score sends the event.
    pub output: Output,
    /// The channel that the score names, from 0.
    pub named_channel: Option<u8>,
    pub messages: Messages,
    pub note: Option<Note>,
    /// How much sooner than written the note is to end.
    pub early_end: Seconds,
    /// How long after its onset the cue starts. Its note ends as much later.
    pub delay: Cycles,
    /// The lane has very many cues in this window, so this one is the first to give way.
    pub is_dense: bool,
    /// The lane has read which keys are held.
    pub is_of_keys: bool,
    /// How to find the event again, if something can move it.
    pub trail: Option<Trail>,
}

impl Cue {
    /// `reader` reads the event's value.
    pub fn new<'a>(
        score: &Score,
        lane: usize,
        event: &Event<'a>,
        whole: Span,
        reader: &ControlReader<'a, '_>,
    ) -> Read<'a, Self> {
        let (output, options) = match event.route() {
            Route::Midi(options) => (Output::Midi, Value::Controls(options)),
            Route::Synth => (Output::Synth, Value::Opaque),
            _ => (Output::Both, Value::Opaque),
        };
        let options = reader.inner(options);
        let messages = Messages::read(score, reader, &options);
        let is_controller = options.get("isController").and_then(number).is_some_and(|truth| truth != 0.0);
        let names_note = reader.plain.is_some() || NOTE_CONTROLS.iter().any(|name| reader.get(name).is_some());
        let has_note = !is_controller && (names_note || (messages.is_empty() && !Messages::are_asked_for(reader)));
        let channel = |reader: &ControlReader, name| reader.whole(name, 1..=16, "must be from 1 to 16");
        Ok(Self {
            onset: whole.begin.into(),
            end: whole.end.into(),
            lane,
            place: score.lane_place(lane),
            output,
            named_channel: channel(reader, "midichan").or(channel(&options, "midichannel")).map(|number| number - 1),
            messages,
            note: if has_note { Note::new(score, whole, reader, &options)? } else { None },
            early_end: Seconds(options.number("noteOffsetMs").unwrap_or(0.0) / 1000.0),
            delay: Cycles::ZERO,
            is_dense: false,
            is_of_keys: false,
            trail: None,
        })
    }

    pub fn start(&self) -> Cycles {
        self.onset + self.delay
    }

    /// Takes the delay that Tidal's `nudge` asks for.
    pub fn nudge(&mut self, reader: &ControlReader, cycles_per_second: f64) {
        let Some(seconds) = reader.number("dirtNudge") else { return };
        if !(0.0..=LONGEST_NUDGE.0).contains(&seconds) {
            reader.object("nudge", "can only make a note late, and by up to 4 seconds: move others with `<~` or `~>`");
        }
        self.delay = Cycles(seconds.clamp(0.0, LONGEST_NUDGE.0) * cycles_per_second);
        self.end += self.delay;
        if let Some(note) = &mut self.note {
            note.end += self.delay;
        }
    }

    /// The MIDI channel, from 0.
    pub fn channel(&self) -> u8 {
        let is_drum = self.note.as_ref().is_some_and(|note| note.is_drum);
        self.named_channel.unwrap_or(if is_drum { DRUM_CHANNEL } else { 0 })
    }

    /// Makes a drum of a sample that has neither a pitch nor a key.
    pub fn take_key(&mut self, keys: &SampleKeys) {
        if let Some(note) = &mut self.note
            && !note.is_drum
            && note.tone.pitch().is_none()
            && let Some(sample) = note.tone.sample().filter(|sample| !sample.name.is_built_in)
            && let Some(key) = keys.key(sample.name.plain)
        {
            note.pitch = key.into();
            note.is_drum = true;
        }
    }

    /// What the cue asks for and does not get. `reader` has read it, and `blame` finds the place of a word.
    pub fn shortfalls(
        &self,
        reader: &ControlReader,
        voices: &impl Voices,
        blame: impl Fn(Option<&str>) -> Fault,
    ) -> impl Iterator<Item = Shortfall> {
        let heard = if self.output.has_synth() { self.note.as_ref() } else { None };
        let tone = heard.map(|note| &note.tone);
        let lack_of =
            |choice: SampleChoice| voices.lack(choice).filter(|lack| *lack != Lack::Name || !choice.name.is_built_in);
        let of_sound = tone.and_then(Tone::sample).and_then(lack_of).and_then(|lack| {
            let name = Asked::read(reader).ok()?.sound?;
            Some(Shortfall::of_sound(&name, lack, blame(Some(&name))))
        });
        let of_response = tone.and_then(|tone| tone.sends.response()).and_then(lack_of).and_then(|lack| {
            let name = reader.word("ir")?;
            Some(Shortfall::of_response(&name, lack, blame(Some(&name))))
        });
        let of_controls = reader.objections().map(move |objection| {
            Shortfall::of_control(objection, blame(objection.value.and_then(Word::leading).as_deref()))
        });
        of_sound.into_iter().chain(of_response).chain(of_controls)
    }

    /// Whether Density lets the cue's note play.
    pub fn is_kept(&self, settings: &Settings) -> bool {
        settings.density >= 1.0 || self.chance(settings.seed) < settings.density
    }

    /// A number from 0 up to 1 that is always the same for this note, and unrelated to the score's own `rand`.
    fn chance(&self, seed: u32) -> f64 {
        let pitch = self.note.as_ref().map_or(0.0, |note| note.pitch);
        let parts = [self.onset.0.to_bits(), pitch.to_bits(), self.lane as u64, seed.into()];
        let hash = parts.into_iter().fold(0, |hash, part| scrambled(hash ^ part));
        (hash >> 11) as f64 / (1u64 << 53) as f64
    }
}

/// One step of SplitMix64.
fn scrambled(bits: u64) -> u64 {
    let bits = bits.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ (bits >> 31)
}
