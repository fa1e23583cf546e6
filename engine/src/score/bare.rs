//! Scores of nothing but mini-notation: how one is told from code, and its lanes.

use std::ops::Range;

use super::lanes::Lane;
use crate::diagnostic::{Diagnostic, Site};
use crate::pattern::Machine;
use crate::{comp, library, notation, scan, temporal};

/// Code nearly always has a sign that mini-notation lacks. Where it has none, its calls give it away: `bd(3,8)` is a
/// rhythm, but `seq(3,8)`, `saw.segment(4)` and `note(60)` are code.
pub(super) fn is_bare(text: &str) -> bool {
    let has_forms = !comp::forms(text).is_empty();
    let text = scan::without_comments(text);
    if has_forms
        || text.contains(['"', '\'', '`', '=', ';', '$'])
        || matches!(text.trim(), "silence" | "keys")
        || temporal::has_parts(&text)
    {
        return false;
    }
    let mut calls_library = false;
    for before in text.split_inclusive('(').filter_map(|piece| piece.strip_suffix('(')) {
        let rest = before.trim_end_matches(char::is_alphanumeric);
        let name = before.strip_prefix(rest).unwrap_or_default();
        if library::knows(name) && (rest.ends_with('.') || library::is_source(name)) {
            return false;
        }
        calls_library |= library::knows(name) || (rest.ends_with('.') && !name.is_empty());
    }
    !calls_library || lines(&text).all(|line| text.get(line).is_some_and(notation::parses))
}

pub(super) fn lanes(machine: &mut Machine, text: &str) -> Result<Vec<Lane>, Diagnostic> {
    let text = scan::without_comments(text);
    let lanes = lines(&text).map(|line| {
        let pattern = notation::pattern(machine, text.get(line.clone()).unwrap_or_default(), line.start)?;
        Ok(Lane { pattern: Some(pattern), label: None, site: Site::new(line) })
    });
    lanes.collect()
}

/// The lines that are not blank, trimmed. A line break inside brackets continues the line.
fn lines(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut depth = 0usize;
    let mut offset = 0;
    let pieces = text.split_inclusive(move |letter| {
        match letter {
            '[' | '<' | '{' | '(' => depth += 1,
            ']' | '>' | '}' | ')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && matches!(letter, '\n' | '\r')
    });
    pieces.filter_map(move |piece| {
        let start = offset + piece.len() - piece.trim_start().len();
        offset += piece.len();
        Some(start..start + piece.trim().len()).filter(|line| !line.is_empty())
    })
}
