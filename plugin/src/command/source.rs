//! Reads and compiles the scores of one run.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rockpool_engine::{Score, Time, compile};
use same_file::Handle;

use super::arguments::Edit;
use super::report::{self, Failure};
use crate::encoding::decode;
use crate::export::svg::Playing;
use crate::player::{Change, Due, Scenes};

pub struct Source {
    path: PathBuf,
    /// The name that messages give.
    pub name: String,
    pub score: Arc<Score>,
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

/// A score that takes over at a cycle.
struct Replacement {
    cycle: Time,
    source: Source,
}

/// A score, and those that replace it in order of time.
pub struct Scores {
    first: Source,
    replacements: Vec<Replacement>,
}

impl Scores {
    pub fn read(file: &Path, edits: &[Edit]) -> Result<Self, Failure> {
        let paths = edits.iter().map(|edit| edit.file.as_path()).chain([file]);
        if paths.filter(|path| *path == Path::new("-")).count() > 1 {
            return Err(Failure::Usage("only one score can come from standard input".to_owned()));
        }
        let first = Source::read(file)?;
        let mut replacements = Vec::new();
        for edit in edits {
            replacements.push(Replacement { cycle: edit.cycle, source: Source::read(&edit.file)? });
        }
        replacements.sort_by_key(|replacement| replacement.cycle);
        Ok(Self { first, replacements })
    }

    pub fn first(&self) -> Arc<Score> {
        self.first.score.clone()
    }

    /// The folder that the first score is in, or else the present one.
    pub fn folder(&self) -> PathBuf {
        let path = if self.first.path.is_file() { self.first.path.as_path() } else { Path::new("-") };
        std::path::absolute(path).ok().as_deref().and_then(Path::parent).map(Path::to_owned).unwrap_or_default()
    }

    pub fn have_processes(&self) -> bool {
        self.sources().any(|source| source.score.has_processes())
    }

    pub fn at(&self, time: Time) -> Playing<'_> {
        let begun = self.replacements.partition_point(|replacement| replacement.cycle <= time);
        let (past, ahead) = self.replacements.split_at(begun);
        let source = past.last().map_or(&self.first, |last| &last.source);
        Playing { score: &source.score, until: ahead.first().map(|next| next.cycle) }
    }

    pub fn changes(&self) -> Vec<Change> {
        let change = |Replacement { cycle, source }: &Replacement| Change {
            scenes: Scenes::with_first(source.score.clone()),
            due: Due::At(*cycle),
        };
        self.replacements.iter().map(change).collect()
    }

    /// Refuses an output that is one of the scores.
    pub fn protect_from(&self, output: &Path) -> Result<(), Failure> {
        match self.sources().find(|source| source.is_in(output)) {
            Some(source) => Err(Failure::Usage(format!("the output would overwrite the score {}", source.name))),
            None => Ok(()),
        }
    }

    pub fn source_of(&self, score: &Score) -> Option<&Source> {
        self.sources().find(|source| source.score.id() == score.id())
    }

    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        [&self.first].into_iter().chain(self.replacements.iter().map(|replacement| &replacement.source))
    }
}
