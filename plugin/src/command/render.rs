//! `rockpool render`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use indicatif::ProgressBar;

use super::arguments::Render;
use super::report::Failure;
use super::source::Scores;
use crate::export::render::{BAR_BEATS, COMMON_TIME, Settings, render};
use crate::export::{Draft, midi, svg, wav};
use crate::limits::{DRAWN_CYCLES, TEMPO};
use crate::player::Midi;

pub fn run(arguments: &Render) -> Result<(), Failure> {
    let scores = Scores::read(&arguments.file, &arguments.performance.edits)?;
    let settings = settings(arguments, &scores)?;
    // All are opened first, so that a wrong path is found before a long render.
    let [sound, notes, picture] = outputs(arguments).map(|path| open(path.as_deref(), &scores));
    let (mut sound, notes, picture) = (sound?, notes?, picture?);
    let mut writer = match &mut sound {
        Some((path, draft)) => Some((*path, wav::Writer::new(draft, settings.rate).map_err(Failure::writing(path))?)),
        None => None,
    };

    let (progress, mut peak, mut faults) = (ProgressBar::new(settings.frames()), 0f32, scores.faults());
    let sink = |left: &[f32], right: &[f32]| {
        progress.inc(left.len() as u64);
        peak = left.iter().chain(right).fold(peak, |peak, sample| peak.max(sample.abs()));
        writer.as_mut().map_or(Ok(()), |(path, writer)| writer.write(left, right).map_err(Failure::writing(path)))
    };
    let messages = arguments.samples.during("", |shelf| {
        let messages = render(scores.first(), &mut scores.changes(), shelf, &settings, &mut faults, sink);
        progress.finish_and_clear();
        messages
    })?;

    writer.map_or(Ok(()), |(path, writer)| writer.finish().map_err(Failure::writing(path)))?;
    if let Some((path, draft)) = notes {
        let bytes = midi::file(&scores.first(), &scores.changes(), &settings, &mut faults, |_| Ok(()));
        bytes.and_then(|bytes| draft.finish_with(&bytes)).map_err(Failure::writing(path))?;
    }
    if let Some((path, draft)) = picture {
        draft.finish_with(svg::file(|time| scores.at(time), &settings).as_bytes()).map_err(Failure::writing(path))?;
    }
    sound.map_or(Ok(()), |(path, draft)| draft.finish().map_err(Failure::writing(path)))?;

    let notes = messages.iter().filter(|(_, message)| matches!(message, Midi::On(..))).count();
    let seconds = settings.frames() as f64 / f64::from(settings.rate);
    let (cycles, bpm) = (settings.cycles, (settings.bpm * 1000.0).round() / 1000.0);
    let summary = format!(
        "{cycles} cycles at {bpm} BPM: {seconds:.2} s, {notes} MIDI notes, peak {:.1} dBFS",
        20.0 * peak.log10()
    );
    // A summary after a file that was sent to standard output would spoil it.
    let piped = outputs(arguments).into_iter().flatten().any(|path| path == Path::new("/dev/stdout"));
    if !piped {
        writeln!(io::stdout(), "{summary}").map_err(Failure::output)?;
    }
    faults.finish()
}

fn outputs(arguments: &Render) -> [&Option<PathBuf>; 3] {
    [&arguments.wav, &arguments.midi, &arguments.svg]
}

fn settings(arguments: &Render, scores: &Scores) -> Result<Settings, Failure> {
    let asked = scores.first().cycles_per_second().map(|cycles| cycles * BAR_BEATS * 60.0);
    let bpm = arguments.bpm.or(asked).unwrap_or(120.0);
    if !TEMPO.contains(&bpm) {
        let (low, high) = TEMPO.into_inner();
        return Err(Failure::File(format!("the score asks for {bpm} BPM; give --bpm, from {low} to {high}")));
    }
    let Render { cycles, rate, block, .. } = *arguments;
    let settings = Settings {
        cycles,
        bpm,
        metre: COMMON_TIME,
        rate,
        block: block as usize,
        player: arguments.performance.settings(),
    };
    if arguments.wav.is_some() {
        wav::check_length(&settings).map_err(Failure::Usage)?;
    }
    if arguments.svg.is_some() && cycles > DRAWN_CYCLES.into() {
        return Err(Failure::Usage(format!("--svg draws at most {DRAWN_CYCLES} cycles")));
    }
    let [wav, midi, svg] = outputs(arguments);
    if [(wav, midi), (wav, svg), (midi, svg)].iter().any(|(one, other)| one.is_some() && one == other) {
        return Err(Failure::Usage("two of --wav, --midi and --svg name the same file".to_owned()));
    }
    Ok(settings)
}

fn open<'a>(path: Option<&'a Path>, scores: &Scores) -> Result<Option<(&'a Path, Draft)>, Failure> {
    let Some(path) = path else { return Ok(None) };
    scores.protect_from(path)?;
    Ok(Some((path, Draft::new(path).map_err(Failure::writing(path))?)))
}
