//! Compiles the text as it is being typed, only to find its first error.

use std::ops::Range;
use std::sync::Arc;

use rockpool_engine::{Score, ScoreId, compile_with};

use crate::document::Sheet;
use crate::editor::worker::Worker;
use crate::store::{Blocks, Refused, Snapshot};
use crate::units::Seconds;

/// The wait after a key. Any sooner, every unfinished word would be an error.
const PAUSE: Seconds = Seconds(0.4);

#[derive(Clone, Copy, PartialEq)]
pub enum Typing {
    /// A word is being chosen from the suggestions, so the text is known to be unfinished.
    Choosing,
    /// So long has passed since the last key.
    Idle(Seconds),
}

/// What a text is checked as.
#[derive(Clone, Copy, PartialEq)]
struct Setting {
    sheet: Sheet,
    prelude: ScoreId,
    /// In a Tidal text, the score that plays and the first byte of the blocks that would follow it.
    performance: Option<ScoreId>,
    first_block: Option<usize>,
}

struct Question {
    sheet: Sheet,
    text: String,
    prelude: Arc<Score>,
    playing: Arc<Score>,
    blocks: Option<Range<usize>>,
}

impl Question {
    fn answer(self) -> Option<Refused> {
        if let Some(range) = self.blocks {
            return Blocks { draft: &self.text, range }.compile(&self.playing, self.prelude.prelude()).err();
        }
        let compiled = match self.sheet {
            Sheet::Scene(_) => compile_with(self.prelude.prelude(), &self.text),
            Sheet::Prelude => compile_with(&self.text, ""),
        };
        compiled.err().map(|error| Refused { text: self.text, error })
    }
}

pub struct Checker {
    worker: Worker<Question, Option<Refused>>,
    /// The setting of the text that was asked about last.
    setting: Option<Setting>,
    /// The text that was asked about last.
    text: String,
    /// The latest draft has been asked about, or needs no check.
    is_current: bool,
    refused: Option<Refused>,
}

impl Checker {
    pub fn new() -> Self {
        let worker = Worker::new("check", |question: Question, _| question.answer());
        Self { worker, setting: None, text: String::new(), is_current: true, refused: None }
    }

    /// The latest error in the sheet on show, which may be that of a slightly older text. Of a Tidal text, only these
    /// blocks are checked.
    pub fn check(&mut self, snapshot: &Snapshot, blocks: Option<Range<usize>>, typing: Typing) -> Option<&Refused> {
        if let Some(refused) = self.worker.answer() {
            self.refused = refused;
        }
        if !snapshot.is_edited() && blocks.is_none() {
            self.is_current = true;
            self.text.clear();
            self.refused = None;
            return None;
        }
        let Snapshot { sheet, text, prelude, .. } = snapshot;
        let first_block = blocks.as_ref().map(|blocks| blocks.start);
        let performance = first_block.and(Some(snapshot.score.id()));
        let setting = Some(Setting { sheet: *sheet, prelude: prelude.id(), performance, first_block });
        self.is_current = typing == Typing::Choosing || (setting == self.setting && *text == self.text);
        let has_paused = matches!(typing, Typing::Idle(idle) if idle >= PAUSE);
        if !self.is_current && has_paused && !self.worker.is_busy() {
            if setting != self.setting {
                self.refused = None;
            }
            self.setting = setting;
            self.text.clone_from(text);
            self.worker.ask(Question {
                sheet: *sheet,
                text: text.clone(),
                prelude: prelude.clone(),
                playing: snapshot.score.clone(),
                blocks,
            });
        }
        if setting == self.setting { self.refused.as_ref() } else { None }
    }

    pub fn is_busy(&self) -> bool {
        !self.is_current || self.worker.is_busy()
    }
}
