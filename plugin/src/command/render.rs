//! `rockpool render`.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use indicatif::ProgressBar;

use super::arguments::Render;
use super::faults::Faults;
use super::report::{self, Failure};
use super::scores::Scores;
use super::tempos;
use crate::draft::Draft;
use crate::export::render::{Audio, Rendered, Source, render};
use crate::export::{RenderSettings, Tempos, TimeSignature, midi, stems, svg, wav};
use crate::limits::{DRAWN_CYCLES, LONGEST_TAIL};
use crate::player::Outputs;

/// A file that is being written, and its path as the user gave it.
struct Output<File> {
    path: PathBuf,
    file: File,
}

impl Output<Draft> {
    fn open(path: &Path, scores: &Scores) -> Result<Self, Failure> {
        scores.protect_from(path)?;
        Ok(Self { path: path.to_owned(), file: Draft::new(path).map_err(Failure::writing(path))? })
    }

    fn write(&mut self, bytes: io::Result<Vec<u8>>) -> Result<(), Failure> {
        bytes.and_then(|bytes| self.file.file().write_all(&bytes)).map_err(Failure::writing(&self.path))
    }
}

/// What playing the score came to.
struct Played {
    rendered: Rendered,
    peak: f32,
}

pub fn run(arguments: &Render) -> Result<(), Failure> {
    let scores = Scores::read(&arguments.score, &arguments.performance.edits)?;
    let settings = settings(arguments, &scores)?;
    // All are opened first, so that a wrong path is found before a long render.
    let open = |path: &Option<PathBuf>| path.as_deref().map(|path| Output::open(path, &scores)).transpose();
    let mut sounds = open_sounds(arguments, &scores, &settings)?;
    let mut notes = open(&arguments.midi)?;
    let mut picture = open(&arguments.svg)?;
    let drafts =
        sounds.iter().map(|sound| &sound.file.draft).chain(notes.iter().chain(&picture).map(|other| &other.file));
    let paths: Vec<_> = drafts.map(Draft::path).collect();
    if (1..paths.len()).any(|place| paths[..place].contains(&paths[place])) {
        return Err(Failure::Usage("two of --wav, --stems, --midi and --svg name the same file".to_owned()));
    }

    let mut faults = Faults::new(&scores);
    faults.has_downloaded = arguments.samples.download;
    let played = play(arguments, &scores, &settings, &mut sounds, &mut faults)?;
    let mut complete = Vec::new();
    for Output { path, file } in sounds {
        complete.push(Output { file: file.finish().map_err(Failure::writing(&path))?, path });
    }
    if let Some(notes) = &mut notes {
        notes.write(midi::file(&scores.programme(), &settings, &mut faults, |_| Ok(())))?;
    }
    if let Some(picture) = &mut picture {
        picture.write(svg::file(|time| scores.at(time), &settings).map(String::into_bytes))?;
    }
    // No file is replaced until all have been made.
    for Output { path, file } in complete.into_iter().chain(notes).chain(picture) {
        file.finish().map_err(Failure::writing(&path))?;
    }

    if played.rendered.is_cut_short {
        let message = format!("the sound had not died away after {} seconds, so its tail ends there", LONGEST_TAIL.0);
        report::plain_notice(&message, Some("give `--tail` a number of seconds for a longer one"));
    }
    // A summary after a file that was sent to standard output would spoil it.
    let outputs = [&arguments.wav, &arguments.midi, &arguments.svg];
    let is_piped = outputs.into_iter().flatten().any(|path| path == Path::new("/dev/stdout"));
    if !is_piped {
        writeln!(io::stdout(), "{}", summary(&settings, &played)).map_err(Failure::output)?;
    }
    faults.finish()
}

/// The WAV files: the mix, and the stems.
fn open_sounds(
    arguments: &Render,
    scores: &Scores,
    settings: &RenderSettings,
) -> Result<Vec<Output<wav::Writer>>, Failure> {
    let mut wanted: Vec<_> = arguments.wav.iter().map(|path| (path.clone(), Source::Mix)).collect();
    if let Some(folder) = &arguments.stems {
        fs::create_dir_all(folder).map_err(Failure::writing(folder))?;
        let stems = stems::of(&scores.programme(), &settings.player);
        wanted.extend(stems.into_iter().map(|stem| (folder.join(stem.file_name), stem.source)));
    }
    let mut sounds = Vec::new();
    for (path, source) in wanted {
        let draft = Output::open(&path, scores)?.file;
        let file = wav::Writer::new(draft, source, settings.rate).map_err(Failure::writing(&path))?;
        sounds.push(Output { path, file });
    }
    Ok(sounds)
}

/// Plays through the synth, into any WAV files.
fn play(
    arguments: &Render,
    scores: &Scores,
    settings: &RenderSettings,
    sounds: &mut [Output<wav::Writer>],
    faults: &mut Faults,
) -> Result<Played, Failure> {
    let progress = ProgressBar::new(settings.frames());
    let mut peak = 0f32;
    let sink = |audio: &Audio| {
        progress.inc(audio.frames as u64);
        peak = audio.frames_of(&Source::Mix).flatten().fold(peak, |peak, sample| peak.max(sample.abs()));
        sounds.iter_mut().try_for_each(|Output { path, file }| file.write(audio).map_err(Failure::writing(path)))
    };
    let rendered = arguments.samples.during(scores, |supply| {
        let rendered = render(scores.programme(), supply, settings, faults, sink);
        progress.finish_and_clear();
        rendered
    })?;
    Ok(Played { rendered, peak })
}

fn summary(settings: &RenderSettings, Played { rendered, peak }: &Played) -> String {
    let cycles = settings.cycles;
    let bpm = (settings.tempos.first().0 * 1000.0).round() / 1000.0;
    let at = if settings.tempos.changes().is_empty() { "at" } else { "from" };
    let seconds = rendered.frames as f64 / f64::from(settings.rate);
    let notes = rendered.midi_notes;
    let decibels = 20.0 * peak.log10();
    format!("{cycles} cycles {at} {bpm} BPM: {seconds:.2} s, {notes} MIDI notes, peak {decibels:.1} dBFS")
}

fn settings(arguments: &Render, scores: &Scores) -> Result<RenderSettings, Failure> {
    let mut player = arguments.performance.settings(scores.settings());
    player.mpe |= arguments.mpe;
    if arguments.stems.is_some() {
        player.outputs = Outputs::MixAndStems;
    }
    let Render { cycles, tail, rate, block, .. } = *arguments;
    let block = block as usize;
    let tempos = match arguments.bpm {
        Some(tempo) => Tempos::steady(tempo),
        None => tempos::of(scores, cycles, &player)?,
    };
    let settings = RenderSettings { cycles, tail, tempos, metre: TimeSignature::COMMON, rate, block, player };
    if arguments.wav.is_some() || arguments.stems.is_some() {
        wav::check_length(&settings).map_err(Failure::Usage)?;
    }
    if arguments.svg.is_some() && cycles > DRAWN_CYCLES.into() {
        return Err(Failure::Usage(format!("--svg draws at most {DRAWN_CYCLES} cycles")));
    }
    Ok(settings)
}
