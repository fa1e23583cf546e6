//! The prelude of one run, and the names by which messages tell it from the score.

use std::path::{Path, PathBuf};

use rockpool_engine::{Diagnostic, ReadAs, Score, Severity, compile_as};

use super::report::{self, Failure};

/// What messages call a score.
#[derive(Default)]
pub struct Name {
    pub file: String,
    /// The byte at which the file's own text starts. Before it are the blocks of Tidal that were playing already.
    pub own_start: usize,
}

impl Name {
    pub fn whole(file: String) -> Self {
        Self { file, own_start: 0 }
    }
}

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
        let alone = self.compile(&Name::default(), "", ReadAs::Detected)?;
        self.show_printed(&Name::default(), &alone);
        // Each score says this again, and any other notice only if it is the cause.
        for notice in alone.notices().iter().filter(|notice| alone.advised_beats(notice).is_none()) {
            self.show(&Name::default(), "", notice);
        }
        Ok(())
    }

    /// Compiles the score that has this name and text, or shows its error.
    pub fn compile(&self, name: &Name, text: &str, read_as: ReadAs) -> Result<Score, Failure> {
        compile_as(&self.text, text, read_as).map_err(|error| {
            self.show(name, text, &error);
            Failure::Score
        })
    }

    pub fn show_printed(&self, name: &Name, score: &Score) {
        for printed in score.printed() {
            report::printed(
                if printed.is_in_prelude { &self.name } else { &name.file },
                printed.line,
                &printed.message,
            );
        }
    }

    /// Shows a diagnostic in the prelude, or else in the score that has this name and text.
    pub fn show(&self, name: &Name, text: &str, diagnostic: &Diagnostic) {
        if diagnostic.is_in_prelude {
            return report::diagnostic(&self.name, &self.text, diagnostic);
        }
        let mut placed = diagnostic.clone();
        match diagnostic.range.start.checked_sub(name.own_start) {
            Some(start) => {
                placed.range = start..diagnostic.range.end - name.own_start;
                report::diagnostic(&name.file, &text[name.own_start..], &placed);
            }
            // The file that has the block has given its notices already.
            None if diagnostic.severity == Severity::Notice => {}
            None => report::diagnostic(&format!("what was playing before {}", name.file), text, diagnostic),
        }
    }
}
