//! The prelude of one run, and the names by which messages tell it from the score.

use std::path::{Path, PathBuf};

use rockpool_engine::{Diagnostic, ReadAs, Score, compile_as};

use super::report::{self, Failure};

#[derive(Clone, Default)]
pub struct Prelude {
    /// The file of its own that it was read from.
    pub path: Option<PathBuf>,
    /// The name that messages give.
    pub name: String,
    pub text: String,
}

impl Prelude {
    pub fn in_file(path: &Path, name: String, text: String) -> Self {
        Self { path: Some(path.to_owned()), name, text }
    }

    /// Shows what there is to say about the prelude alone, and fails if it has a mistake.
    pub fn check(&self) -> Result<(), Failure> {
        if self.text.is_empty() {
            return Ok(());
        }
        let alone = self.compile("", "", ReadAs::Detected)?;
        self.show_printed("", &alone);
        // Each score says this again, and any other notice only if it is the cause.
        for notice in alone.notices().iter().filter(|notice| alone.advised_beats(notice).is_none()) {
            self.show("", "", notice);
        }
        Ok(())
    }

    /// Compiles the score that has this name and text, or shows its error.
    pub fn compile(&self, name: &str, text: &str, read_as: ReadAs) -> Result<Score, Failure> {
        compile_as(&self.text, text, read_as).map_err(|error| {
            self.show(name, text, &error);
            Failure::Score
        })
    }

    pub fn show_printed(&self, name: &str, score: &Score) {
        for printed in score.printed() {
            report::printed(if printed.is_in_prelude { &self.name } else { name }, printed.line, &printed.message);
        }
    }

    /// Shows a diagnostic in the prelude, or else in the score that has this name and text.
    pub fn show(&self, name: &str, text: &str, diagnostic: &Diagnostic) {
        if diagnostic.is_in_prelude {
            report::diagnostic(&self.name, &self.text, diagnostic);
        } else {
            report::diagnostic(name, text, diagnostic);
        }
    }
}
