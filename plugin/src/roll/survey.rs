//! Queries a score for the pieces of notes in a window.

use std::sync::Arc;

use egui::Color32;
use rockpool_engine::{Event, Processes, Reads, Scratch, Value};

use super::notes::Note;
use crate::limits::{DRAWN_EVENTS, DRAWN_PIECES, WINDOWS_A_CYCLE};
use crate::player::{Forecast, Leg, Preview, Settings, window_at};
use crate::units::Cycles;

/// Eight windows. A forecast begins a little after what is being heard, and its state will do for that far back.
const LOOK_BACK: Cycles = Cycles(8.0 / WINDOWS_A_CYCLE as f64);

pub struct Survey {
    /// This has the player's budget, so that a lane which the player would leave out is not drawn.
    scratch: Scratch,
    pub forecast: Forecast,
}

#[derive(Default)]
pub struct Finding {
    /// In order of time.
    pub pieces: Vec<Note>,
    pub reads: Reads,
}

impl Survey {
    pub fn new() -> Self {
        Self { scratch: Scratch::live(), forecast: Forecast::default() }
    }

    /// Adds what lies in a leg, which is one of the player's windows or a part of one.
    pub fn look(&mut self, leg: Leg, settings: &Settings, Finding { pieces, reads }: &mut Finding) {
        let Leg { score, span, inputs, .. } = leg;
        let is_foreseen = Cycles::from(span.end) + LOOK_BACK > self.forecast.outset();
        let query = |processes: &Processes, scratch: &mut Scratch, pieces: &mut Vec<Note>| {
            let full = pieces.len() + DRAWN_PIECES;
            for lane in (0..score.lanes()).filter(|lane| settings.plays(score.lane_place(*lane))) {
                let answer = score.query_with(processes, lane, window_at(span.begin), inputs, scratch);
                *reads |= answer.reads();
                let found = answer.events().filter_map(|event| piece(&leg, lane, &event, settings));
                let room = DRAWN_EVENTS.min(full - pieces.len());
                if !answer.reads().has_names() {
                    pieces.extend(found.take(room));
                } else if is_foreseen {
                    // A note keeps the values that it began with, so its later pieces would not match it.
                    let onsets = found.filter(|piece| piece.sounds).take(room);
                    pieces.extend(onsets.map(|piece| Note { part: piece.whole, ..piece }));
                }
                if pieces.len() == full {
                    break;
                }
            }
            *reads
        };
        self.forecast.play(leg, &mut self.scratch, pieces, |_| (), query);
        pieces.sort_by_key(|piece| piece.part.begin);
    }
}

fn piece(Leg { score, span, .. }: &Leg, lane: usize, event: &Event, settings: &Settings) -> Option<Note> {
    let whole = event.whole()?;
    let part = event.part().intersect(*span).filter(|part| part.begin < part.end)?;
    let preview = Preview::new(score, lane, event, whole, settings)?;
    let mut words = Vec::new();
    event.sources(|word| words.push(word));
    let mut prelude_words = Vec::new();
    event.prelude_sources(|word| prelude_words.push(word));
    let sounds = part.begin == whole.begin;
    let colour = colour(event.value());
    Some(Note {
        lane: score.lane_place(lane),
        whole,
        part,
        sounds,
        preview,
        colour,
        score: score.id(),
        words: words.into(),
        prelude_words: if prelude_words.is_empty() { Arc::default() } else { prelude_words.into() },
    })
}

/// Any colour of CSS. One that is not known is left out, as a browser would do.
fn colour(value: Value) -> Option<Color32> {
    let Value::Controls(controls) = value else { return None };
    let Value::Text(name) = controls.get("color")? else { return None };
    let [red, green, blue, _] = csscolorparser::parse(name).ok()?.to_rgba8();
    Some(Color32::from_rgb(red, green, blue))
}
