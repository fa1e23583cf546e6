//! Syntax colours.

use std::ops::Range;

use egui::text::LayoutJob;
use egui::{Color32, FontId, TextFormat};

use super::syntax::{Kind, Syntax, Token};
use crate::palette::Palette;

fn colour(token: &Token, palette: &Palette) -> Color32 {
    match token.kind {
        Kind::Comment => palette.faint,
        Kind::Keyword => palette.sign,
        Kind::Label => palette.accent,
        Kind::Function => palette.function,
        Kind::Name => palette.text,
        Kind::Number => palette.number,
        Kind::Word | Kind::Text => palette.word,
        Kind::Quote | Kind::Rest => palette.word.lerp_to_gamma(palette.water, 0.35),
        Kind::Sign | Kind::Open | Kind::Close if token.is_notation => palette.sign,
        Kind::Sign | Kind::Open | Kind::Close => palette.faint.lerp_to_gamma(palette.text, 0.35),
    }
}

/// Only these bytes get colours, so that a long score costs little more than its visible part.
pub fn coloured(text: &str, syntax: &Syntax, bytes: Range<usize>, font: FontId, palette: &Palette) -> LayoutJob {
    let mut job = LayoutJob { keep_trailing_whitespace: true, ..LayoutJob::default() };
    let format = |colour| TextFormat {
        line_height: Some((1.45 * font.size).round()),
        ..TextFormat::simple(font.clone(), colour)
    };
    let mut done = 0;
    for token in syntax.within(bytes) {
        if token.range.start > done {
            job.append(&text[done..token.range.start], 0.0, format(palette.text));
        }
        job.append(&text[token.range.clone()], 0.0, format(colour(token, palette)));
        done = token.range.end;
    }
    job.append(&text[done..], 0.0, format(palette.text));
    job
}

/// A whole small score.
pub fn snippet(text: &str, font: FontId, palette: &Palette) -> LayoutJob {
    coloured(text, &Syntax::new(text), 0..text.len(), font, palette)
}
