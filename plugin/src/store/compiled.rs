//! What the compiler has made of a scene's text.

use std::sync::Arc;

use rockpool_engine::{Diagnostic, KNOBS, Score, compile};

use crate::document::Document;
use crate::link::Serial;
use crate::player::{SCENES, Scenes};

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
    pub fn new(text: &str) -> Self {
        if text.is_empty() {
            return Self::default();
        }
        match compile(text) {
            Ok(score) => Self { score: Arc::new(score), ..Self::default() },
            Err(error) => Self { refused: Some(Arc::new(Refused { text: text.to_owned(), error })), ..Self::default() },
        }
    }

    pub fn all(document: &Document) -> [Self; SCENES] {
        std::array::from_fn(|scene| Self::new(&document.scene(scene).text))
    }

    /// A move for each slider that the `old` score did not have, or had at another value.
    pub fn changed_sliders(&self, old: &Self) -> Vec<KnobMove> {
        let sliders = (0..KNOBS).filter_map(|knob| Some(KnobMove { knob, position: self.score.slider_start(knob)? }));
        sliders.filter(|slider| old.score.slider_start(slider.knob) != Some(slider.position)).collect()
    }
}

pub(super) fn scenes_of(compiled: &[Compiled; SCENES]) -> Scenes {
    Scenes(compiled.each_ref().map(|compiled| compiled.score.clone()))
}
