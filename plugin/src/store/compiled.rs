//! What the compiler has made of a scene's text, or of the prelude's.

use std::sync::Arc;

use rockpool_engine::{Diagnostic, KNOBS, Score, compile_with};

use crate::document::Document;
use crate::link::Serial;
use crate::player::SCENES;

/// A text that did not compile.
#[derive(Debug)]
pub struct Refused {
    pub text: String,
    pub error: Diagnostic,
}

/// A knob that is to go to the value of its slider.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct KnobMove {
    /// From 0.
    pub knob: usize,
    /// From 0 to 1.
    pub position: f64,
}

#[derive(Default)]
pub(super) struct Compiled {
    /// The last good score.
    pub score: Arc<Score>,
    /// The sending that first had that score.
    pub sent: Serial,
    /// The last text that was evaluated, if it did not compile.
    pub refused: Option<Arc<Refused>>,
}

impl Compiled {
    /// A text that does not compile plays silence.
    pub fn new(prelude: &str, text: &str) -> Self {
        if text.is_empty() { Self::default() } else { Self::of(compile_with(prelude, text), text) }
    }

    /// A prelude alone, for what there is to say about it.
    pub fn prelude(text: &str) -> Self {
        if text.is_empty() { Self::default() } else { Self::of(compile_with(text, ""), text) }
    }

    fn of(compiled: Result<Score, Diagnostic>, text: &str) -> Self {
        match compiled {
            Ok(score) => Self { score: Arc::new(score), ..Self::default() },
            Err(error) => Self { refused: Some(Arc::new(Refused { text: text.to_owned(), error })), ..Self::default() },
        }
    }

    /// A scene that does not compile after the document's prelude has that error, and plays after its last one.
    fn of_scene(document: &Document, scene: usize) -> Self {
        let scene = document.scene(scene);
        let compiled = Self::new(document.prelude(), &scene.text);
        match &scene.last_prelude {
            Some(last) if compiled.refused.is_some() => {
                Self { refused: compiled.refused, ..Self::new(last, &scene.text) }
            }
            _ => compiled,
        }
    }

    /// Compiles every scene of a document that has just been read.
    pub fn all(document: &mut Document) -> [Self; SCENES] {
        let mut all: [Self; SCENES] = std::array::from_fn(|scene| Self::of_scene(document, scene));
        let mut scores = all.each_mut().map(|compiled| std::mem::take(&mut compiled.score));
        document.open(&mut scores);
        for (compiled, score) in all.iter_mut().zip(scores) {
            compiled.score = score;
        }
        all
    }

    /// Gives a score that is about to replace that of `scene` the switches and knobs that its lanes and sliders had.
    pub fn keep_places(&mut self, scene: usize, all: &[Self; SCENES]) {
        let mut others: Vec<_> = all.iter().map(|compiled| &*compiled.score).collect();
        let replaced = others.remove(scene);
        if let Some(score) = Arc::get_mut(&mut self.score) {
            score.keep_places(replaced, &others);
        }
    }

    /// A move for each slider that the `old` score did not have, or had at another value.
    pub fn changed_sliders(&self, old: &Self) -> Vec<KnobMove> {
        let sliders = (0..KNOBS).filter_map(|knob| Some(KnobMove { knob, position: self.score.slider_start(knob)? }));
        sliders.filter(|slider| old.score.slider_start(slider.knob) != Some(slider.position)).collect()
    }
}

pub(super) fn scores_of(compiled: &[Compiled; SCENES]) -> [Arc<Score>; SCENES] {
    compiled.each_ref().map(|compiled| compiled.score.clone())
}
