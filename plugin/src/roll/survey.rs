//! Queries a score for the pieces of notes in a window.

use egui::Color32;
use rockpool_engine::{Event, Reads, Scratch, Value};

use super::Note;
use crate::limits::{DRAWN_EVENTS, DRAWN_PIECES, WINDOWS_A_CYCLE};
use crate::player::{Forecast, Leg, Preview, ScoreId, Settings, window_at};

/// Windows. A forecast begins a little after what is being heard, and its state will do for that far back.
const HINDSIGHT: f64 = 8.0;

pub struct Survey {
    /// The player's budget, so that a lane which it would not play is not drawn.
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
        let is_foreseen = span.end.to_f64() + HINDSIGHT / WINDOWS_A_CYCLE as f64 > self.forecast.outset();
        self.forecast.play(
            leg,
            &mut self.scratch,
            (pieces, |it| it.part.begin),
            |_| (),
            |processes, scratch, pieces| {
                let mut room = DRAWN_PIECES;
                for lane in (0..score.lanes()).filter(|lane| settings.plays_lane(*lane)) {
                    let answer = score.query_with(processes, lane, window_at(span.begin), inputs, scratch);
                    *reads |= answer.reads();
                    // A note keeps the values that it began with, so its later pieces would not match it.
                    let whole_note =
                        |piece: Note| (piece.sounds && is_foreseen).then_some(Note { part: piece.whole, ..piece });
                    let found = answer.events().filter_map(|event| piece(&leg, lane, &event, settings));
                    let found =
                        found.filter_map(|it| if answer.reads().has_names() { whole_note(it) } else { Some(it) });
                    pieces.extend(found.take(DRAWN_EVENTS.min(room)).inspect(|_| room -= 1));
                    if room == 0 {
                        break;
                    }
                }
                *reads
            },
        );
        pieces.sort_by_key(|piece| piece.part.begin);
    }
}

fn piece(Leg { score, span, .. }: &Leg, lane: usize, event: &Event, settings: &Settings) -> Option<Note> {
    let whole = event.whole()?;
    let part = event.part().intersect(*span).filter(|it| it.begin < it.end)?;
    let preview = Preview::new(score, lane, whole, event.value(), settings)?;
    let mut words = Vec::new();
    event.sources(|word| words.push(word));
    let sounds = part.begin == whole.begin;
    let colour = colour(event.value());
    Some(Note { lane, whole, part, sounds, preview, colour, score: ScoreId::of(score), words: words.into() })
}

/// Any colour of CSS. One that is not known is left out, as a browser would do.
fn colour(value: Value) -> Option<Color32> {
    let Value::Controls(controls) = value else { return None };
    let Value::Text(name) = controls.get("color")? else { return None };
    let [red, green, blue, _] = csscolorparser::parse(name).ok()?.to_rgba8();
    Some(Color32::from_rgb(red, green, blue))
}
