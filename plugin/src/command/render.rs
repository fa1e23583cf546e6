//! `rockpool render`.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use hound::{SampleFormat, WavSpec, WavWriter};
use indicatif::ProgressBar;

use super::arguments::Render;
use super::report::Failure;
use super::source::Scores;
use crate::export::render::{BAR_BEATS, Settings, render};
use crate::export::{Draft, midi};
use crate::limits::TEMPO;
use crate::player::Midi;

/// A WAV file gives its length in 32 bits, and a frame takes 8 bytes.
const MOST_WAV_FRAMES: u64 = (u32::MAX as u64 - 100) / 8;

pub fn run(arguments: &Render) -> Result<(), Failure> {
    let scores = Scores::read(&arguments.file, &arguments.performance.edits)?;
    let settings = settings(arguments, &scores)?;
    // Both are opened first, so that a wrong path is found before a long render.
    let (mut wav, midi_file) = (open(arguments.wav.as_deref(), &scores)?, open(arguments.midi.as_deref(), &scores)?);
    let spec =
        WavSpec { channels: 2, sample_rate: settings.rate, bits_per_sample: 32, sample_format: SampleFormat::Float };
    let mut writer = match &mut wav {
        Some((path, draft)) => {
            Some((*path, WavWriter::new(BufWriter::new(draft.file()), spec).map_err(Failure::writing(path))?))
        }
        None => None,
    };

    let (progress, mut peak, mut faults) = (ProgressBar::new(settings.frames()), 0f32, scores.faults());
    let sink = |left: &[f32], right: &[f32]| {
        progress.inc(left.len() as u64);
        let mut samples = left.iter().zip(right).flat_map(|(left, right)| [*left, *right]);
        peak = samples.clone().fold(peak, |peak, sample| peak.max(sample.abs()));
        let Some((path, writer)) = &mut writer else { return Ok(()) };
        samples.try_for_each(|sample| writer.write_sample(sample)).map_err(Failure::writing(path))
    };
    let messages = arguments.samples.during("", |shelf| {
        let messages = render(scores.first(), &mut scores.changes(), shelf, &settings, &mut faults, sink);
        progress.finish_and_clear();
        messages
    })?;

    writer.map_or(Ok(()), |(path, writer)| writer.finalize().map_err(Failure::writing(path)))?;
    if let Some((path, mut draft)) = midi_file {
        let mut bytes = Vec::new();
        let written = midi::write(&messages, &settings, &mut bytes).and_then(|()| draft.file().write_all(&bytes));
        written.and_then(|()| draft.finish()).map_err(Failure::writing(path))?;
    }
    wav.map_or(Ok(()), |(path, draft)| draft.finish().map_err(Failure::writing(path)))?;

    let notes = messages.iter().filter(|(_, message)| matches!(message, Midi::On(..))).count();
    let seconds = settings.frames() as f64 / f64::from(settings.rate);
    let (cycles, bpm) = (settings.cycles, (settings.bpm * 1000.0).round() / 1000.0);
    let summary = format!(
        "{cycles} cycles at {bpm} BPM: {seconds:.2} s, {notes} MIDI notes, peak {:.1} dBFS",
        20.0 * peak.log10()
    );
    // A summary after a file that was sent to standard output would spoil it.
    let piped = [&arguments.wav, &arguments.midi].into_iter().flatten().any(|path| path == Path::new("/dev/stdout"));
    if !piped {
        writeln!(io::stdout(), "{summary}").map_err(Failure::output)?;
    }
    faults.finish()
}

fn settings(arguments: &Render, scores: &Scores) -> Result<Settings, Failure> {
    let asked = scores.first().cycles_per_second().map(|cycles| cycles * BAR_BEATS * 60.0);
    let bpm = arguments.bpm.or(asked).unwrap_or(120.0);
    if !TEMPO.contains(&bpm) {
        let (low, high) = TEMPO.into_inner();
        return Err(Failure::File(format!("the score asks for {bpm} BPM; give --bpm, from {low} to {high}")));
    }
    let Render { cycles, rate, block, .. } = *arguments;
    let settings = Settings { cycles, bpm, rate, block: block as usize, player: arguments.performance.settings() };
    if arguments.wav.is_some() && settings.frames() > MOST_WAV_FRAMES {
        return Err(Failure::Usage(format!("{cycles} cycles would not fit a WAV file, whose limit is 4 GiB")));
    }
    if arguments.wav.is_some() && arguments.wav == arguments.midi {
        return Err(Failure::Usage("--wav and --midi name the same file".to_owned()));
    }
    Ok(settings)
}

fn open<'a>(path: Option<&'a Path>, scores: &Scores) -> Result<Option<(&'a Path, Draft)>, Failure> {
    let Some(path) = path else { return Ok(None) };
    scores.protect_from(path)?;
    Ok(Some((path, Draft::new(path).map_err(Failure::writing(path))?)))
}
