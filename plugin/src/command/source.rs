//! Reads and compiles the scores of one run.

use std::fmt::Display;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rockpool_engine::{Fault, Score, Time, compile};
use same_file::Handle;

use super::arguments::Edit;
use super::report::{self, Failure};
use crate::encoding::decode;
use crate::export::render::Observer;
use crate::player::{Change, Due, Scenes, UnknownSound};

struct Source {
    path: PathBuf,
    name: String,
    score: Arc<Score>,
}

impl Source {
    fn read(path: &Path) -> Result<Self, Failure> {
        let is_piped = path == Path::new("-");
        let name = if is_piped { "<stdin>".to_owned() } else { path.display().to_string() };
        let text = if is_piped { decode(io::stdin()) } else { File::open(path).and_then(decode) };
        let text = text.map_err(|error| Failure::File(format!("cannot read {name}: {error}")))?;
        let score = compile(&text).map_err(|error| {
            report::diagnostic(&name, &text, &error);
            Failure::Score
        })?;
        for printed in score.printed() {
            report::printed(&name, printed.line, &printed.message);
        }
        for notice in score.notices() {
            report::diagnostic(&name, &text, notice);
        }
        Ok(Self { path: path.to_owned(), name, score: Arc::new(score) })
    }

    /// Whether this is the file that the score was read from, by any name.
    fn is_in(&self, file: &Path) -> bool {
        // Opening a pipe could wait for ever, and writing to one overwrites nothing.
        if !file.is_file() {
            return false;
        }
        if self.path.is_file() {
            return same_file::is_same_file(&self.path, file).unwrap_or(false);
        }
        let is_standard_input =
            Handle::stdin().is_ok_and(|input| Handle::from_path(file).is_ok_and(|own| own == input));
        // A pipe does not tell where its text comes from.
        let text = self.score.text();
        is_standard_input || (!text.is_empty() && File::open(file).and_then(decode).is_ok_and(|held| held == text))
    }
}

/// A score, and those that replace it in order of time.
pub struct Scores {
    first: Source,
    edits: Vec<(Time, Source)>,
}

impl Scores {
    pub fn read(file: &Path, edits: &[Edit]) -> Result<Self, Failure> {
        let paths = edits.iter().map(|edit| edit.file.as_path()).chain([file]);
        if paths.filter(|path| *path == Path::new("-")).count() > 1 {
            return Err(Failure::Usage("only one score can come from standard input".to_owned()));
        }
        let first = Source::read(file)?;
        let edits = edits.iter().map(|edit| Ok((edit.cycle, Source::read(&edit.file)?)));
        let mut edits = edits.collect::<Result<Vec<_>, _>>()?;
        edits.sort_by_key(|(time, _)| *time);
        Ok(Self { first, edits })
    }

    pub fn first(&self) -> Arc<Score> {
        self.first.score.clone()
    }

    pub fn have_processes(&self) -> bool {
        self.sources().any(|source| source.score.has_processes())
    }

    /// The score that plays at `time`, and when the next one takes over.
    pub fn at(&self, time: Time) -> (&Score, Option<Time>) {
        let (past, ahead) = self.edits.split_at(self.edits.partition_point(|(start, _)| *start <= time));
        (&past.last().map_or(&self.first, |(_, source)| source).score, ahead.first().map(|(start, _)| *start))
    }

    pub fn changes(&self) -> Vec<Change> {
        self.edits
            .iter()
            .map(|(time, source)| Change { scenes: Scenes::with_first(source.score.clone()), due: Due::At(*time) })
            .collect()
    }

    /// Refuses an output that is one of the scores.
    pub fn protect_from(&self, output: &Path) -> Result<(), Failure> {
        match self.sources().find(|source| source.is_in(output)) {
            Some(source) => Err(Failure::Usage(format!("the output would overwrite the score {}", source.name))),
            None => Ok(()),
        }
    }

    pub fn faults(&self) -> Faults<'_> {
        Faults { scores: self, found: Vec::new(), sounds: Vec::new(), lines_left: usize::MAX }
    }

    fn sources(&self) -> impl Iterator<Item = &Source> {
        [&self.first].into_iter().chain(self.edits.iter().map(|(_, source)| source))
    }
}

/// The faults and the unknown sounds of a run, each once.
pub struct Faults<'a> {
    scores: &'a Scores,
    found: Vec<(&'a Source, Fault)>,
    sounds: Vec<(&'a Source, UnknownSound)>,
    /// How many more of the lines that temporal code prints are shown.
    pub lines_left: usize,
}

impl<'a> Faults<'a> {
    /// The faults that are shown, and the sounds. More would go unread.
    const MOST: usize = 20;

    fn source(&self, score: &Score) -> Option<&'a Source> {
        self.scores.sources().find(|source| source.score.id() == score.id())
    }

    /// Shows all that was found, and fails if there were faults.
    pub fn finish(self) -> Result<(), Failure> {
        for (Source { name, score, .. }, sound) in &self.sounds {
            report::diagnostic(name, score.text(), &sound.explain(score));
        }
        for (Source { name, score, .. }, fault) in &self.found {
            report::diagnostic(name, score.text(), &score.explain(*fault));
        }
        if self.found.is_empty() { Ok(()) } else { Err(Failure::Score) }
    }
}

impl Observer for Faults<'_> {
    fn printed(&mut self, score: &Score, line: usize, text: &dyn Display) {
        if self.lines_left > 0
            && let Some(source) = self.source(score)
        {
            self.lines_left -= 1;
            report::printed(&source.name, line, text);
        }
    }

    fn fault(&mut self, score: &Score, fault: Fault) {
        let is_known = |(source, known): &(&Source, Fault)| source.score.id() == score.id() && *known == fault;
        if self.found.len() < Self::MOST && !self.found.iter().any(is_known) {
            self.found.extend(self.source(score).map(|source| (source, fault)));
        }
    }

    fn unknown_sound(&mut self, score: &Score, sound: UnknownSound) {
        if self.sounds.len() < Self::MOST && !self.sounds.iter().any(|(_, known)| known.has_name_of(&sound)) {
            self.sounds.extend(self.source(score).map(|source| (source, sound)));
        }
    }
}
