//! Queries a score for the pieces of notes in a window.

use egui::Color32;
use rockpool_engine::{Event, Inputs, Reads, Score, Scratch, Span, Value};

use super::Note;
use crate::limits::DRAWN_EVENTS;
use crate::player::{Preview, ScoreId, Settings, window_at};

pub struct Survey {
    /// The player's budget, so that a lane which it would not play is not drawn.
    scratch: Scratch,
}

#[derive(Default)]
pub struct Finding {
    /// In order of time.
    pub pieces: Vec<Note>,
    pub reads: Reads,
}

impl Survey {
    pub fn new() -> Self {
        Self { scratch: Scratch::live() }
    }

    /// Adds what lies in `span`, which is one of the player's windows or a part of one.
    pub fn look(&mut self, score: &Score, span: Span, inputs: &Inputs, settings: &Settings, finding: &mut Finding) {
        for lane in (0..score.lanes()).filter(|lane| settings.plays_lane(*lane)) {
            let answer = score.query(lane, window_at(span.begin), inputs, &mut self.scratch);
            finding.reads |= answer.reads();
            let piece = |event: Event| {
                let (whole, part) = (event.whole()?, event.part().intersect(span).filter(|it| it.begin < it.end)?);
                let preview = Preview::new(score, lane, whole, event.value(), settings)?;
                let mut words = Vec::new();
                event.sources(|word| words.push(word));
                let (sounds, colour) = (part.begin == whole.begin, colour(event.value()));
                Some(Note {
                    lane,
                    whole,
                    part,
                    sounds,
                    preview,
                    colour,
                    score: ScoreId::of(score),
                    words: words.into(),
                })
            };
            finding.pieces.extend(answer.events().filter_map(piece).take(DRAWN_EVENTS));
        }
        finding.pieces.sort_by_key(|piece| piece.part.begin);
    }
}

/// Any colour of CSS. One that is not known is left out, as a browser would do.
fn colour(value: Value) -> Option<Color32> {
    let Value::Controls(controls) = value else { return None };
    let Value::Text(name) = controls.get("color")? else { return None };
    let [red, green, blue, _] = csscolorparser::parse(name).ok()?.to_rgba8();
    Some(Color32::from_rgb(red, green, blue))
}
