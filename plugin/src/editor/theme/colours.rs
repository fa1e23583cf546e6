//! Syntax colours.

use std::ops::Range;

use egui::text::LayoutJob;
use egui::{Color32, FontId, TextFormat};
use rockpool_engine::{Analysis, Token, TokenKind, analyse};

use crate::palette::Palette;

fn colour(token: &Token, palette: &Palette) -> Color32 {
    match token.kind {
        TokenKind::Comment => palette.faint,
        TokenKind::Keyword => palette.sign,
        TokenKind::Label => palette.accent,
        TokenKind::Function => palette.function,
        TokenKind::Number => palette.number,
        TokenKind::Word | TokenKind::Text => palette.word,
        TokenKind::Quote | TokenKind::Rest => palette.word.lerp_to_gamma(palette.background, 0.35),
        TokenKind::Sign | TokenKind::Open | TokenKind::Close if token.is_notation => palette.sign,
        TokenKind::Sign | TokenKind::Open | TokenKind::Close => palette.faint.lerp_to_gamma(palette.text, 0.35),
        _ => palette.text,
    }
}

/// Only these bytes get colours, so that a long score costs little more than its visible part.
pub fn coloured(analysis: &Analysis, bytes: Range<usize>, font: FontId, palette: &Palette) -> LayoutJob {
    let text = analysis.text();
    let mut job = LayoutJob { keep_trailing_whitespace: true, ..LayoutJob::default() };
    let format = |colour| TextFormat {
        line_height: Some((1.45 * font.size).round()),
        ..TextFormat::simple(font.clone(), colour)
    };
    let mut done = 0;
    for token in analysis.tokens_within(bytes) {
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
    coloured(&analyse(text), 0..text.len(), font, palette)
}
