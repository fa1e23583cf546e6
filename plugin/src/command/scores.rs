//! The scores of one run.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rockpool_engine::{ReadAs, Score, Time};

use super::arguments::{Edit, ScoreFiles};
use super::prelude::Prelude;
use super::report::Failure;
use super::source::{Contents, Instance, Source, is_piped};
use crate::document::Document;
use crate::export::svg::Playing;
use crate::export::{Lane, Programme};
use crate::player::{Change, Due, SCENES, Scenes, Settings};

/// A score that takes over at a cycle.
struct Replacement {
    cycle: Time,
    source: Source,
}

/// The first file of a run, and the prelude of all its scores.
struct First {
    contents: Contents,
    prelude: Prelude,
}

impl First {
    fn read(ScoreFiles { file, prelude }: &ScoreFiles, edits: &[Edit]) -> Result<Self, Failure> {
        let paths = edits.iter().map(|edit| &edit.file).chain([file]).chain(prelude);
        if paths.filter(|path| is_piped(path)).count() > 1 {
            return Err(Failure::Usage("only one score can come from standard input".to_owned()));
        }
        let given = match prelude {
            Some(path) => Some(Contents::read(path, None)?.as_prelude(path)),
            None => None,
        };
        let contents = Contents::read(file, given.as_ref())?;
        let prelude = given.unwrap_or_else(|| contents.own_prelude(file));
        prelude.check()?;
        Ok(Self { contents, prelude })
    }
}

/// A score, and those that replace it in order of time.
pub struct Scores {
    first: Source,
    replacements: Vec<Replacement>,
    /// The instance that the first score is a scene of.
    pub instance: Option<Arc<Instance>>,
}

impl Scores {
    pub fn read(files: &ScoreFiles, edits: &[Edit]) -> Result<Self, Failure> {
        Self::read_as(files, edits, ReadAs::Detected)
    }

    pub fn read_as(files: &ScoreFiles, edits: &[Edit], read_as: ReadAs) -> Result<Self, Failure> {
        let First { contents, prelude } = First::read(files, edits)?;
        let mut scores = Self::of(&files.file, contents, &prelude, read_as)?;
        let mut edits: Vec<&Edit> = edits.iter().collect();
        edits.sort_by_key(|edit| edit.cycle);
        for Edit { cycle, file } in edits {
            let contents = Contents::read(file, files.prelude.is_some().then_some(&prelude))?;
            let source = scores.sources().last().unwrap_or(&scores.first).edited(file, &contents, &prelude, read_as)?;
            scores.add(Replacement { cycle: *cycle, source });
        }
        Ok(scores)
    }

    /// A file's one score, or else each scene of it that has a text.
    pub fn read_each(files: &ScoreFiles) -> Result<Vec<Self>, Failure> {
        let file = &files.file;
        let First { contents, prelude } = First::read(files, &[])?;
        let Contents::Instance(instance) = contents else {
            return Ok(vec![Self::of(file, contents, &prelude, ReadAs::Detected)?]);
        };
        let is_wanted =
            |scene: &usize| *scene == instance.settings.scene || !instance.file.document.scene(*scene).text.is_empty();
        let read = |scene| {
            let first = Source::of_scene(file, &instance, scene, &prelude)?;
            Ok(Self { first, replacements: Vec::new(), instance: Some(instance.clone()) })
        };
        (0..SCENES).filter(is_wanted).map(read).collect()
    }

    fn of(file: &Path, contents: Contents, prelude: &Prelude, read_as: ReadAs) -> Result<Self, Failure> {
        let first = Source::new(file, &contents, prelude, read_as)?;
        let instance = if let Contents::Instance(instance) = contents { Some(instance) } else { None };
        Ok(Self { first, replacements: Vec::new(), instance })
    }

    /// Lanes and sliders keep their places as through an evaluation. But a place is also a track and a stem, so a lane
    /// never takes over one that had another name.
    fn add(&mut self, mut replacement: Replacement) {
        let scores = self.sources().map(|source| &source.score);
        let mut earlier: Vec<_> = scores.flat_map(|score| Lane::all(score)).collect();
        let last = self.sources().last().unwrap_or(&self.first);
        if let Some(score) = Arc::get_mut(&mut replacement.source.score) {
            score.keep_places(&last.score, &[]);
            let mut places = score.places();
            for index in 0..score.lanes() {
                let lane = Lane::of(score, index);
                let is_free = |place: &usize| !places.lanes.contains(place);
                if earlier.iter().any(|old| old.place == lane.place && old.name != lane.name) {
                    let namesakes = earlier.iter().filter(|old| old.name == lane.name).map(|old| old.place);
                    let unused = earlier.iter().map(|old| old.place + 1).max().unwrap_or(0)..;
                    places.lanes[index] = namesakes.chain(unused).find(is_free).unwrap_or(lane.place);
                    earlier.push(Lane { place: places.lanes[index], ..lane });
                }
            }
            score.set_places(&places);
        }
        self.replacements.push(replacement);
    }

    /// The settings that the file has saved, or else the usual ones.
    pub fn settings(&self) -> Settings {
        self.instance.as_ref().map(|instance| instance.settings.for_file()).unwrap_or_default()
    }

    pub fn programme(&self) -> Programme {
        let mut scores: Vec<_> = self.instance.iter().flat_map(|instance| instance.scores.clone()).collect();
        scores.extend(self.sources().map(|source| source.score.clone()));
        let keys = match &self.instance {
            Some(instance) => instance.file.document.sample_keys_for(&scores),
            None => Document::new("").sample_keys_for(&scores),
        };
        let change = |Replacement { cycle, source }: &Replacement| {
            Change::new(Scenes::with_first(source.score.clone(), keys.clone()), Due::At(*cycle))
        };
        Programme { changes: self.replacements.iter().map(change).collect(), ..Programme::new(self.first(), keys) }
    }

    pub fn name(&self) -> &str {
        &self.first.name.file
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

    /// Refuses an output that is one of the scores.
    pub fn protect_from(&self, output: &Path) -> Result<(), Failure> {
        match self.sources().find(|source| source.is_in(output)) {
            Some(source) => Err(Failure::Usage(format!("the output would overwrite the score {}", source.name.file))),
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
