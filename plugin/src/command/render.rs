//! `rockpool render`.

use std::io::{self, Write};
use std::path::Path;

use indicatif::ProgressBar;

use super::arguments::Render;
use super::faults::Faults;
use super::report::Failure;
use super::source::Scores;
use crate::draft::Draft;
use crate::export::render::render;
use crate::export::{RenderSettings, TimeSignature, midi, svg, wav};
use crate::limits::{DRAWN_CYCLES, TEMPO};
use crate::units::{Beats, Bpm, Seconds};

/// A file that is being written.
struct Output<'a> {
    path: &'a Path,
    draft: Draft,
}

impl<'a> Output<'a> {
    fn open(path: Option<&'a Path>, scores: &Scores) -> Result<Option<Self>, Failure> {
        let Some(path) = path else { return Ok(None) };
        scores.protect_from(path)?;
        let draft = Draft::new(path).map_err(Failure::writing(path))?;
        Ok(Some(Self { path, draft }))
    }

    fn write(&mut self, bytes: io::Result<Vec<u8>>) -> Result<(), Failure> {
        bytes.and_then(|bytes| self.draft.file().write_all(&bytes)).map_err(Failure::writing(self.path))
    }
}

/// What playing the score came to.
struct Played {
    midi_notes: usize,
    peak: f32,
}

pub fn run(arguments: &Render) -> Result<(), Failure> {
    let scores = Scores::read(&arguments.file, &arguments.performance.edits)?;
    let settings = settings(arguments, &scores)?;
    // All are opened first, so that a wrong path is found before a long render.
    let mut sound = Output::open(arguments.wav.as_deref(), &scores)?;
    let mut notes = Output::open(arguments.midi.as_deref(), &scores)?;
    let mut picture = Output::open(arguments.svg.as_deref(), &scores)?;
    let paths: Vec<_> = [&sound, &notes, &picture].into_iter().flatten().map(|output| output.draft.path()).collect();
    let has_duplicate = (1..paths.len()).any(|place| paths[..place].contains(&paths[place]));
    if has_duplicate {
        return Err(Failure::Usage("two of --wav, --midi and --svg name the same file".to_owned()));
    }

    let mut faults = Faults::new(&scores);
    faults.has_downloaded = arguments.samples.download;
    let played = play(arguments, &scores, &settings, sound.as_mut(), &mut faults)?;
    if let Some(notes) = &mut notes {
        notes.write(midi::file(&scores.first(), &scores.changes(), &settings, &mut faults, |_| Ok(())))?;
    }
    if let Some(picture) = &mut picture {
        picture.write(svg::file(|time| scores.at(time), &settings).map(String::into_bytes))?;
    }
    // No file is replaced until all have been made.
    for Output { path, draft } in [sound, notes, picture].into_iter().flatten() {
        draft.finish().map_err(Failure::writing(path))?;
    }

    // A summary after a file that was sent to standard output would spoil it.
    let outputs = [&arguments.wav, &arguments.midi, &arguments.svg];
    let is_piped = outputs.into_iter().flatten().any(|path| path == Path::new("/dev/stdout"));
    if !is_piped {
        writeln!(io::stdout(), "{}", summary(&settings, &played)).map_err(Failure::output)?;
    }
    faults.finish()
}

/// Plays through the synth, into a WAV file if there is one.
fn play(
    arguments: &Render,
    scores: &Scores,
    settings: &RenderSettings,
    sound: Option<&mut Output>,
    faults: &mut Faults,
) -> Result<Played, Failure> {
    let mut writer = None;
    if let Some(Output { path, draft }) = sound {
        writer = Some((*path, wav::Writer::new(draft, settings.rate).map_err(Failure::writing(path))?));
    }
    let progress = ProgressBar::new(settings.frames());
    let mut peak = 0f32;
    let sink = |left: &[f32], right: &[f32]| {
        progress.inc(left.len() as u64);
        peak = left.iter().chain(right).fold(peak, |peak, sample| peak.max(sample.abs()));
        let Some((path, writer)) = &mut writer else { return Ok(()) };
        writer.write(left, right).map_err(Failure::writing(path))
    };
    let midi_notes = arguments.samples.during(scores, |supply| {
        let midi_notes = render(scores.first(), &mut scores.changes(), supply, settings, faults, sink);
        progress.finish_and_clear();
        midi_notes
    })?;
    if let Some((path, writer)) = writer {
        writer.finish().map_err(Failure::writing(path))?;
    }
    Ok(Played { midi_notes, peak })
}

fn summary(settings: &RenderSettings, Played { midi_notes, peak }: &Played) -> String {
    let cycles = settings.cycles;
    let bpm = (settings.tempo.0 * 1000.0).round() / 1000.0;
    let Seconds(seconds) = settings.duration();
    let decibels = 20.0 * peak.log10();
    format!("{cycles} cycles at {bpm} BPM: {seconds:.2} s, {midi_notes} MIDI notes, peak {decibels:.1} dBFS")
}

fn settings(arguments: &Render, scores: &Scores) -> Result<RenderSettings, Failure> {
    let asked = scores.first().cycles_per_second().map(|cycles| Bpm(cycles * Beats::COMMON_BAR.0 * 60.0));
    let tempo = arguments.bpm.or(asked).unwrap_or(Bpm::USUAL);
    if !TEMPO.contains(&tempo) {
        let (low, high) = TEMPO.into_inner();
        return Err(Failure::File(format!("the score asks for {tempo} BPM; give --bpm, from {low} to {high}")));
    }
    let Render { cycles, rate, block, .. } = *arguments;
    let player = arguments.performance.settings();
    let settings = RenderSettings { cycles, tempo, metre: TimeSignature::COMMON, rate, block: block as usize, player };
    if arguments.wav.is_some() {
        wav::check_length(&settings).map_err(Failure::Usage)?;
    }
    if arguments.svg.is_some() && cycles > DRAWN_CYCLES.into() {
        return Err(Failure::Usage(format!("--svg draws at most {DRAWN_CYCLES} cycles")));
    }
    Ok(settings)
}
