//! Standard MIDI files.

use std::io;

use midly::num::{u7, u28};
use midly::{Format, Header, MetaMessage, MidiMessage, PitchBend, Smf, Timing, TrackEvent, TrackEventKind};

use super::programme::{Lane, Programme};
use super::render::{Observer, Sent, TimedMidi, render_midi};
use super::settings::{RenderSettings, TimeSignature};
use crate::player::{self, Aspect, Message, Midi, Output, SYSEX_START};
use crate::units::{Beats, Bpm};

/// Divisible by 7 as well as by the usual 960, so that common tuplets fall on whole ticks.
const TICKS_A_BEAT: u16 = 6720;

/// The usual last two numbers of a time signature in a MIDI file.
const CLOCKS_A_CLICK: u8 = 24;
const THIRTY_SECONDS_A_BEAT: u8 = 8;

/// A file with a track for the tempo, and one for each lane that sends anything. `progress` is given the share that
/// is done, and can end the work with an error.
pub fn file(
    programme: &Programme,
    settings: &RenderSettings,
    observer: &mut dyn Observer,
    progress: impl FnMut(f64) -> io::Result<()>,
) -> io::Result<Vec<u8>> {
    let lanes = programme.lanes(&settings.player);
    let names: Vec<_> = lanes.iter().map(Lane::title).collect();
    let messages = messages_of(&lanes, programme, settings, observer, progress)?;
    let TimeSignature { count, unit } = settings.metre;
    let heading = [
        MetaMessage::TrackName(b"Rockpool"),
        tempo_message(settings.tempos.first()),
        MetaMessage::TimeSignature(count, unit.ilog2() as u8, CLOCKS_A_CLICK, THIRTY_SECONDS_A_BEAT),
    ];
    let changes = settings.tempos.changes().iter();
    let changes = changes.map(|change| (tick(change.beat), TrackEventKind::Meta(tempo_message(change.tempo))));
    let mut tracks = vec![track(&heading, changes, settings)?];
    for (name, messages) in names.iter().zip(&messages) {
        if messages.iter().any(|sent| sent.place.is_some()) {
            let notes =
                messages.iter().filter_map(|sent| Some((tick(settings.beat_at(sent.sample)), event(&sent.message)?)));
            tracks.push(track(&[MetaMessage::TrackName(name.as_bytes())], notes, settings)?);
        }
    }
    let mut bytes = Vec::new();
    Smf { header: Header::new(Format::Parallel, Timing::Metrical(TICKS_A_BEAT.into())), tracks }
        .write_std(&mut bytes)?;
    Ok(bytes)
}

/// Whether no lane has a track in such a file.
pub fn has_only_tempo(file: &[u8]) -> bool {
    midly::parse(file).is_ok_and(|(_, tracks)| tracks.count() == 1)
}

/// What each lane sends.
///
/// Each is played alone, so that it is complete even where another has the same key at the same time. In MPE they play
/// together, so that no two take the same channel.
fn messages_of(
    lanes: &[Lane],
    programme: &Programme,
    settings: &RenderSettings,
    observer: &mut dyn Observer,
    mut progress: impl FnMut(f64) -> io::Result<()>,
) -> io::Result<Vec<Vec<TimedMidi>>> {
    let passes = if settings.player.mpe { 1 } else { lanes.len() };
    let mut done = 0.0;
    let mut play = |only_lane| {
        let player = player::Settings { only_lane, output: Output::Midi, ..settings.player };
        render_midi(programme.clone(), &RenderSettings { player, ..settings.clone() }, observer, |frames| {
            done += frames as f64 / settings.frames() as f64;
            progress(done / passes as f64)
        })
    };
    if !settings.player.mpe {
        return lanes.iter().map(|lane| play(Some(lane.place))).collect();
    }
    let all = play(settings.player.only_lane)?;
    let of_lane =
        |lane: &Lane| all.iter().filter(|sent| sent.place.is_none_or(|place| place == lane.place)).cloned().collect();
    Ok(lanes.iter().map(of_lane).collect())
}

fn tempo_message<'a>(Bpm(tempo): Bpm) -> MetaMessage<'a> {
    let microseconds_a_beat = (60e6 / tempo).round() as u32;
    MetaMessage::Tempo(microseconds_a_beat.into())
}

fn tick(Beats(beats): Beats) -> u64 {
    (beats * f64::from(TICKS_A_BEAT)).round() as u64
}

/// A track of these events, each with its tick.
fn track<'a>(
    heading: &[MetaMessage<'a>],
    events: impl Iterator<Item = (u64, TrackEventKind<'a>)>,
    settings: &RenderSettings,
) -> io::Result<Vec<TrackEvent<'a>>> {
    let heading = heading.iter().map(|message| (0, TrackEventKind::Meta(*message)));
    let mut track = Vec::new();
    let mut reached = 0;
    for (tick, kind) in heading.chain(events) {
        let delta = u32::try_from(tick - reached).ok().and_then(u28::try_from);
        let delta = delta.ok_or_else(|| io::Error::other("a silence is too long for a MIDI file"))?;
        track.push(TrackEvent { delta, kind });
        reached = tick;
    }
    let rest =
        tick(settings.beat_at(settings.frames())).saturating_sub(reached).min(u28::max_value().as_int().into()) as u32;
    track.push(TrackEvent { delta: rest.into(), kind: TrackEventKind::Meta(MetaMessage::EndOfTrack) });
    Ok(track)
}

fn event(sent: &Sent) -> Option<TrackEventKind<'_>> {
    match sent {
        Sent::Midi(message) => channel_event(*message),
        Sent::System(bytes) => Some(match bytes.split_first() {
            Some((&SYSEX_START, rest)) => TrackEventKind::SysEx(rest),
            _ => TrackEventKind::Escape(bytes),
        }),
    }
}

/// Without MPE, a MIDI file has no place for the tuning, the timbre or the pan of one note.
fn channel_event<'a>(message: Midi) -> Option<TrackEventKind<'a>> {
    let (channel, message) = match message {
        Midi::On(key, velocity) => {
            (key.channel, MidiMessage::NoteOn { key: key.number.into(), vel: seven_bits(velocity) })
        }
        Midi::Off(key) => (key.channel, MidiMessage::NoteOff { key: key.number.into(), vel: 0.into() }),
        Midi::Expression(key, Aspect::Pressure, pressure) => {
            (key.channel, MidiMessage::Aftertouch { key: key.number.into(), vel: seven_bits(pressure) })
        }
        Midi::Expression(..) => return None,
        Midi::Channel(channel, message) => (channel, channel_message(message)),
    };
    Some(TrackEventKind::Midi { channel: channel.into(), message })
}

fn channel_message(message: Message) -> MidiMessage {
    match message {
        Message::Program(program) => MidiMessage::ProgramChange { program: program.into() },
        Message::Control(number, value) => {
            MidiMessage::Controller { controller: number.into(), value: seven_bits(value) }
        }
        Message::Bend(bend) => MidiMessage::PitchBend { bend: PitchBend::from_f32(bend) },
        Message::Pressure(pressure) => MidiMessage::ChannelAftertouch { vel: seven_bits(pressure) },
    }
}

fn seven_bits(share: f32) -> u7 {
    player::seven_bits(share).into()
}
