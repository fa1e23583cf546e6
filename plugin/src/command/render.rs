//! `rockpool render`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use indicatif::ProgressBar;

use super::arguments::Render;
use super::report::Failure;
use super::source::Scores;
use crate::export::render::{COMMON_TIME, Settings, render};
use crate::export::{Draft, midi, svg, wav};
use crate::limits::{DRAWN_CYCLES, TEMPO};
use crate::player::COMMON_BAR;

pub fn run(arguments: &Render) -> Result<(), Failure> {
    let scores = Scores::read(&arguments.file, &arguments.performance.edits)?;
    let settings = settings(arguments, &scores)?;
    // All are opened first, so that a wrong path is found before a long render.
    let [sound, notes, picture] = outputs(arguments).map(|path| open(path.as_deref(), &scores));
    let mut sound = sound?;
    let notes = notes?;
    let picture = picture?;
    let paths: Vec<_> = [&sound, &notes, &picture].into_iter().flatten().map(|(_, draft)| draft.path()).collect();
    if (1..paths.len()).any(|place| paths[..place].contains(&paths[place])) {
        return Err(Failure::Usage("two of --wav, --midi and --svg name the same file".to_owned()));
    }
    let mut writer = match &mut sound {
        Some((path, draft)) => Some((*path, wav::Writer::new(draft, settings.rate).map_err(Failure::writing(path))?)),
        None => None,
    };

    let progress = ProgressBar::new(settings.frames());
    let mut peak = 0f32;
    let mut faults = scores.faults();
    let sink = |left: &[f32], right: &[f32]| {
        progress.inc(left.len() as u64);
        peak = left.iter().chain(right).fold(peak, |peak, sample| peak.max(sample.abs()));
        writer.as_mut().map_or(Ok(()), |(path, writer)| writer.write(left, right).map_err(Failure::writing(path)))
    };
    let struck = arguments.samples.during("", |shelf| {
        let struck = render(scores.first(), &mut scores.changes(), shelf, &settings, &mut faults, sink);
        progress.finish_and_clear();
        struck
    })?;

    writer.map_or(Ok(()), |(path, writer)| writer.finish().map_err(Failure::writing(path)))?;
    let notes =
        notes.map(|it| (it, midi::file(&scores.first(), &scores.changes(), &settings, &mut faults, |_| Ok(()))));
    let picture = picture.map(|it| (it, svg::file(|time| scores.at(time), &settings).map(String::into_bytes)));
    // No file is replaced until all have been made.
    let mut drafts = Vec::from_iter(sound);
    for ((path, mut draft), bytes) in notes.into_iter().chain(picture) {
        bytes.and_then(|bytes| draft.file().write_all(&bytes)).map_err(Failure::writing(path))?;
        drafts.push((path, draft));
    }
    drafts.into_iter().try_for_each(|(path, draft)| draft.finish().map_err(Failure::writing(path)))?;

    let seconds = settings.frames() as f64 / f64::from(settings.rate);
    let cycles = settings.cycles;
    let bpm = (settings.bpm * 1000.0).round() / 1000.0;
    let summary = format!(
        "{cycles} cycles at {bpm} BPM: {seconds:.2} s, {struck} MIDI notes, peak {:.1} dBFS",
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
    let asked = scores.first().cycles_per_second().map(|cycles| cycles * COMMON_BAR * 60.0);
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
    Ok(settings)
}

fn open<'a>(path: Option<&'a Path>, scores: &Scores) -> Result<Option<(&'a Path, Draft)>, Failure> {
    let Some(path) = path else { return Ok(None) };
    scores.protect_from(path)?;
    Ok(Some((path, Draft::new(path).map_err(Failure::writing(path))?)))
}
