//! The timeline as an SVG file.

use std::io;

use egui::{Color32, Pos2, Rect, vec2};
use rockpool_engine::{Score, Span, Time};

use super::settings::RenderSettings;
use crate::limits::DRAWN_NOTES;
use crate::palette::DARK;
use crate::player::{Grid, Leg, window_at};
use crate::roll::{Finding, Joiner, Note, Picture, Rows, Shape, Survey};
use crate::units::Cycles;

/// Pixels for a cycle, unless the picture would then be narrower than the least width.
const CYCLE: f32 = 240.0;
const LEAST_WIDTH: f32 = 960.0;

/// The score that plays at some time.
pub struct Playing<'a> {
    pub score: &'a Score,
    /// When the next score takes over.
    pub until: Option<Time>,
}

pub fn file<'a>(playing_at: impl Fn(Time) -> Playing<'a>, settings: &RenderSettings) -> io::Result<String> {
    Ok(drawn(&notes(playing_at, settings)?, settings))
}

fn notes<'a>(playing_at: impl Fn(Time) -> Playing<'a>, settings: &RenderSettings) -> io::Result<Vec<Note>> {
    let mut inputs = settings.player.inputs();
    inputs.cycles_per_second = settings.tempos.first().beats_per_second() / settings.cycle_beats();
    let mut survey = Survey::new();
    let mut joiner = Joiner::default();
    let mut time = Time::ZERO;
    survey.forecast.start(settings.steady(), &settings.player);
    // Nothing began before the first cycle, so what is under way there is a fragment.
    joiner.add(Span::new(time, time), &[]);
    while time < settings.cycles {
        let Playing { score, until } = playing_at(time);
        let mut finding = Finding::default();
        let end = window_at(time).end.min(settings.cycles);
        let span = Span::new(time, until.map_or(end, |until| until.min(end)));
        survey.look(Leg { score, span, launch: until, inputs: &inputs }, &settings.player, &mut finding);
        joiner.add(span, &finding.pieces);
        if joiner.len() > DRAWN_NOTES {
            return Err(io::Error::other(format!("the picture passes {DRAWN_NOTES} notes in cycle {}", time.cycle())));
        }
        time = span.end;
    }
    Ok(joiner.finish())
}

fn drawn(notes: &[Note], settings: &RenderSettings) -> String {
    let mut rows = Rows::default();
    let cycles = settings.cycles.to_f64();
    rows.include(notes);
    let size = vec2(Picture::MARGIN + (CYCLE * cycles as f32).max(LEAST_WIDTH), rows.height() + 24.0).ceil();
    let rect = Rect::from_min_size(Pos2::ZERO, size);
    let grid = Grid::steady(settings.player.cycle, settings.bar_beats());
    let picture = Picture {
        rect,
        cycles: Cycles::ZERO..Cycles(cycles),
        grid,
        playhead: None,
        notes,
        rows: &rows,
        palette: &DARK,
    };
    let body: String = picture.shapes().iter().map(element).collect();
    let width = size.x;
    let height = size.y;
    let letters = Picture::LETTERS;
    let svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' viewBox='0 0 {width} {height}' \
         font-family='monospace' font-size='{letters}'>\n{body}</svg>\n"
    );
    svg.replace('\'', "\"")
}

fn element(shape: &Shape) -> String {
    let fill = |colour: &Color32| format!("fill='#{:02x}{:02x}{:02x}'", colour.r(), colour.g(), colour.b());
    match shape {
        Shape::Block(rect, colour) => {
            let Pos2 { x, y } = rect.min;
            let width = rect.width();
            let height = rect.height();
            format!("<rect x='{x:.2}' y='{y:.2}' width='{width:.2}' height='{height:.2}' {}/>\n", fill(colour))
        }
        Shape::Tooth(corners, colour) => {
            let points = corners.map(|Pos2 { x, y }| format!("{x:.2},{y:.2}")).join(" ");
            format!("<polygon points='{points}' {}/>\n", fill(colour))
        }
        Shape::Label(Pos2 { x, y }, text, colour) => {
            let baseline = y + Picture::LETTERS / 3.0;
            format!(
                "<text x='{x:.2}' y='{baseline:.2}' {}>{}</text>\n",
                fill(colour),
                text.chars().map(escaped).collect::<String>()
            )
        }
    }
}

/// A name from a score must stay text, and XML has no way to write a control character.
fn escaped(letter: char) -> String {
    match letter {
        '<' | '>' | '&' | '"' | '\'' => format!("&#{};", u32::from(letter)),
        '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER.into(),
        _ => letter.into(),
    }
}
