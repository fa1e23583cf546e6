//! Reads and compiles one file: a score, or a whole instance.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rockpool_engine::{Diagnostic, Language, ReadAs, Score, analyse, compile_with, linked_score};
use same_file::Handle;

use super::prelude::{Name, Prelude};
use super::report::{self, Failure};
use crate::encoding::decode;
use crate::player::{SCENES, Settings};
use crate::project_file::{self, ProjectFile};

pub enum Contents {
    Text(String),
    Instance(Arc<Instance>),
}

/// What a `.rockpool` file holds.
pub struct Instance {
    pub file: ProjectFile,
    pub settings: Settings,
    /// A scene that does not compile has the empty score.
    pub scores: [Arc<Score>; SCENES],
}

impl Instance {
    /// A prelude that is given takes the place of the file's own.
    fn new(mut file: ProjectFile, prelude: Option<&Prelude>) -> Self {
        let document = &mut file.document;
        if let Some(prelude) = prelude {
            document.set_prelude(&prelude.text);
        }
        let mut scores = std::array::from_fn(|scene| {
            let text = &document.scene(scene).text;
            let prelude = if text.is_empty() { "" } else { document.prelude_of(scene) };
            Arc::new(compile_with(prelude, text).unwrap_or_default())
        });
        document.open(&mut scores);
        let soloed = file.document.soloed();
        let settings = Settings { soloed, mpe: file.document.has_mpe(), ..file.controls().settings() };
        Self { file, settings, scores }
    }
}

fn name_of(path: &Path) -> String {
    if is_piped(path) { "<stdin>".to_owned() } else { path.display().to_string() }
}

/// How a file is read, which its extension decides if the user has not.
fn reading_of(path: &Path, asked: ReadAs) -> ReadAs {
    let is_tidal = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("tidal"));
    if asked == ReadAs::Detected && is_tidal { ReadAs::Tidal } else { asked }
}

pub fn is_piped(path: &Path) -> bool {
    path == Path::new("-")
}

impl Contents {
    /// An instance is known by its file's extension, or else by its text.
    pub fn read(path: &Path, prelude: Option<&Prelude>) -> Result<Self, Failure> {
        let failure = |reason: String| Failure::File(format!("cannot read {}: {reason}", name_of(path)));
        let is_instance = project_file::has_extension(path);
        let text = match (is_piped(path), is_instance) {
            (true, _) => decode(io::stdin()),
            (false, true) => File::open(path).and_then(project_file::read_text),
            (false, false) => File::open(path).and_then(decode),
        };
        let text = text.map_err(|error| failure(error.to_string()))?;
        match ProjectFile::parse(&text) {
            Ok(file) => {
                if file.document.is_newer() {
                    report::plain_notice(
                        "a newer Rockpool saved this file, and what this one does not know is left out",
                        None,
                    );
                }
                Ok(Self::Instance(Arc::new(Instance::new(file, prelude))))
            }
            Err(error) if is_instance => {
                Err(failure(format!("{error}; the plugin's editor can open what is left of it")))
            }
            // A link is read here, so that messages can show the lines of its score.
            Err(_) => Ok(Self::Text(linked_score(&text).and_then(Result::ok).unwrap_or(text))),
        }
    }

    /// The prelude of an instance. A text has none.
    pub fn own_prelude(&self, path: &Path) -> Prelude {
        let Self::Instance(instance) = self else { return Prelude::default() };
        Prelude {
            path: None,
            name: format!("{}, prelude", name_of(path)),
            text: instance.file.document.prelude().to_owned(),
        }
    }

    /// What a file stands for after `--prelude`.
    pub fn as_prelude(&self, path: &Path) -> Prelude {
        match self {
            Self::Text(text) => Prelude::in_file(path, name_of(path), text.clone()),
            Self::Instance(_) => Prelude { path: Some(path.to_owned()), ..self.own_prelude(path) },
        }
    }
}

pub struct Source {
    pub path: PathBuf,
    pub name: Name,
    pub score: Arc<Score>,
    prelude: Prelude,
}

impl Source {
    /// A score of its own, or the chosen scene of an instance.
    pub fn new(path: &Path, contents: &Contents, prelude: &Prelude, read_as: ReadAs) -> Result<Self, Failure> {
        let read_as = reading_of(path, read_as);
        match contents {
            Contents::Text(text) => Self::compile(path, Name::whole(name_of(path)), text, prelude.clone(), read_as),
            Contents::Instance(_) if read_as == ReadAs::TidalValues => {
                Err(Failure::Usage("--tidal-values takes a file of Tidal, and not a .rockpool file".to_owned()))
            }
            Contents::Instance(instance) => Self::of_scene(path, instance, instance.settings.scene, prelude),
        }
    }

    /// The score that an edit puts in place of this one. Blocks of Tidal are evaluated while it goes on playing.
    pub fn edited(
        &self,
        path: &Path,
        contents: &Contents,
        prelude: &Prelude,
        read_as: ReadAs,
    ) -> Result<Self, Failure> {
        let Contents::Text(text) = contents else { return Self::new(path, contents, prelude, read_as) };
        let mut analysis = analyse(text);
        analysis.lean_to_tidal(self.score.language() == Language::Tidal);
        let read_as = match reading_of(path, read_as) {
            ReadAs::Detected if analysis.language() == Language::Tidal => ReadAs::Tidal,
            ReadAs::Detected => return Self::new(path, contents, prelude, read_as),
            decided => decided,
        };
        let running = self.score.continued(text);
        let name = Name { file: name_of(path), own_start: running.len() - text.len() };
        Self::compile(path, name, &running, prelude.clone(), read_as)
    }

    pub fn of_scene(path: &Path, instance: &Instance, scene: usize, prelude: &Prelude) -> Result<Self, Failure> {
        let name = format!("{}, scene {}", name_of(path), scene + 1);
        let document = &instance.file.document;
        let mut prelude = prelude.clone();
        if document.prelude_of(scene) != prelude.text {
            prelude = Prelude {
                path: None,
                name: format!("{name}, its prelude"),
                text: document.prelude_of(scene).to_owned(),
            };
        }
        if document.scene(scene).last_prelude.is_some() {
            report::plain_notice(&format!("{name} does not compile after the prelude, and keeps an earlier one"), None);
        }
        let mut source =
            Self::compile(path, Name::whole(name), &document.scene(scene).text, prelude, ReadAs::Detected)?;
        if let Some(score) = Arc::get_mut(&mut source.score) {
            score.set_places(&instance.scores[scene].places());
        }
        Ok(source)
    }

    fn compile(path: &Path, name: Name, text: &str, prelude: Prelude, read_as: ReadAs) -> Result<Self, Failure> {
        let score = prelude.compile(&name, text, read_as)?;
        let source = Self { path: path.to_owned(), name, score: Arc::new(score), prelude };
        // The empty score has only what its prelude has said already.
        if !text.is_empty() {
            source.prelude.show_printed(&source.name, &source.score);
            for notice in source.score.notices() {
                source.show(notice);
            }
        }
        Ok(source)
    }

    pub fn show(&self, diagnostic: &Diagnostic) {
        self.prelude.show(&self.name, self.score.text(), diagnostic);
    }

    /// Whether this is the file that the score or its prelude was read from, by any name.
    pub fn is_in(&self, file: &Path) -> bool {
        // Opening a pipe could wait for ever, and writing to one overwrites nothing.
        if !file.is_file() {
            return false;
        }
        if self.prelude.path.as_ref().is_some_and(|prelude| same_file::is_same_file(prelude, file).unwrap_or(false)) {
            return true;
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
