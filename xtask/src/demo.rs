//! Plays a new instance of the plugin in the embedded host, and saves what came out.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use hound::{SampleFormat, WavSpec, WavWriter};
use midly::{Format, Header, MetaMessage, MidiMessage, Smf, Timing, TrackEvent, TrackEventKind};
use rockpool_host::{Host, Manners, NoteEvent, Recording};

const RATE: usize = 48_000;
const BPM: usize = 120;
const BARS: usize = 8;
const BLOCK: usize = 512;
const BEAT_SAMPLES: usize = RATE * 60 / BPM;
const TICKS_A_BEAT: usize = 960;

pub fn run(plugin: &Path, folder: &Path) -> Result<()> {
    let mut host = Host::load(rockpool_host::Format::Clap, Manners::Full, plugin, RATE as f64)?;
    host.transport.set_tempo(BPM as f64);
    host.run(BARS * 4 * BEAT_SAMPLES, &[BLOCK])?;
    host.transport.playing = false;
    host.run(RATE, &[BLOCK])?;

    let Recording { left, right, notes, .. } = &host.recording;
    let peak = left.iter().chain(right).fold(0f32, |peak, sample| peak.max(sample.abs()));
    let count = notes.iter().filter(|note| note.velocity.is_some()).count();
    ensure!(count > 0 && peak > 0.0, "the plugin played nothing");

    let wav = folder.join("rockpool.wav");
    let midi = folder.join("rockpool.mid");
    fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
    write_wav(left, right, &wav).with_context(|| format!("cannot write {}", wav.display()))?;
    write_midi(notes, &midi).with_context(|| format!("cannot write {}", midi.display()))?;
    println!(
        "Played {BARS} bars at {BPM} BPM through {}: {count} notes, peak {:.1} dBFS",
        plugin.display(),
        20.0 * peak.log10()
    );
    println!("{}\n{}", wav.display(), midi.display());
    Ok(())
}

/// Writes 16 bits, which every player opens.
fn write_wav(left: &[f32], right: &[f32], path: &Path) -> hound::Result<()> {
    let spec = WavSpec { channels: 2, sample_rate: RATE as u32, bits_per_sample: 16, sample_format: SampleFormat::Int };
    let mut writer = WavWriter::create(path, spec)?;
    for sample in left.iter().zip(right).flat_map(|(left, right)| [left, right]) {
        writer.write_sample((sample * f32::from(i16::MAX)).round() as i16)?;
    }
    writer.finalize()
}

fn write_midi(notes: &[NoteEvent], path: &Path) -> std::io::Result<()> {
    let meta = |message| TrackEvent { delta: 0.into(), kind: TrackEventKind::Meta(message) };
    let microseconds_a_beat = 60_000_000 / BPM as u32;
    let mut track = vec![meta(MetaMessage::Tempo(microseconds_a_beat.into()))];
    let mut last_tick = 0;
    for note in notes {
        let tick = (note.sample * TICKS_A_BEAT / BEAT_SAMPLES) as u32;
        let key = note.key.into();
        let message = match note.velocity {
            Some(velocity) => MidiMessage::NoteOn { key, vel: ((velocity * 127.0).round() as u8).into() },
            None => MidiMessage::NoteOff { key, vel: 0.into() },
        };
        let kind = TrackEventKind::Midi { channel: note.channel.into(), message };
        track.push(TrackEvent { delta: (tick - last_tick).into(), kind });
        last_tick = tick;
    }
    track.push(meta(MetaMessage::EndOfTrack));
    let header = Header::new(Format::SingleTrack, Timing::Metrical((TICKS_A_BEAT as u16).into()));
    Smf { header, tracks: vec![track] }.save(path)
}
