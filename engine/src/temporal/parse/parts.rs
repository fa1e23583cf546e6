//! Finds the temporal parts among a score's JavaScript. Neither kind of beginning is of any use in that language.

use super::{Parsed, Reader};
use crate::scan::{self, Piece, is_name_letter};
use crate::temporal::syntax::Source;
use crate::temporal::token::Kind;

/// Bytes. Looking further for the end of a list of parameters could take quadratic time.
const LONGEST_HEAD: usize = 2048;

/// Whether a temporal function or a process begins where this text does, given that a statement of a score does.
pub(crate) fn begins_temporal(text: &str) -> bool {
    let text = text.get(..text.floor_char_boundary(LONGEST_HEAD)).unwrap_or_default();
    let mut reader = Reader::new(text, 0);
    let first = reader.take();
    let second = reader.take();
    match (first.text, second.text) {
        ("process", "{") => true,
        ("process", ":") => reader.next.text == "{",
        ("process", _) if second.kind == Kind::Name => matches!(reader.next.text, ":" | "{"),
        (_, "(") if first.kind == Kind::Name && !second.begins_line => {
            let mut depth = 1;
            while depth > 0 && reader.next.kind != Kind::End {
                depth += match reader.take().text {
                    "(" | "'(" | "[" | "{" => 1,
                    ")" | "]" | "}" => -1,
                    _ => 0,
                };
            }
            reader.next.text == "=" && reader.after_next().text != ">"
        }
        _ => false,
    }
}

/// Where the first part from a byte on begins.
fn next_part(text: &str, mut at: usize) -> Option<usize> {
    let mut depth = 0usize;
    let mut may_begin = true;
    let mut last = ';';
    for Piece { length, first } in scan::pieces(text.get(at..)?) {
        let rest = text.get(at..)?;
        match first {
            Some('\n' | '\r') => may_begin = last != '.',
            Some(letter) if !letter.is_whitespace() => {
                if may_begin && depth == 0 && is_name_letter(letter) && begins_temporal(rest) {
                    return Some(at);
                }
                depth = (depth + usize::from("([{".contains(letter))).saturating_sub(")]}".contains(letter).into());
                may_begin = matches!(letter, ';' | '}');
                last = letter;
            }
            _ => {}
        }
        at += length;
    }
    None
}

pub(crate) fn has_parts(text: &str) -> bool {
    next_part(text, 0).is_some()
}

/// A score, taken apart into its temporal code and its JavaScript.
pub(crate) struct Split<'a> {
    pub source: Source<'a>,
    /// The text with an empty statement of the same bytes and lines in place of each temporal part.
    pub script: String,
}

pub(crate) fn split(text: &str) -> Parsed<Split<'_>> {
    let mut source = Source::default();
    let mut script = String::with_capacity(text.len());
    while let Some(start) = next_part(text, script.len()) {
        let mut reader = Reader::new(text, start);
        reader.part(&mut source)?;
        script.push_str(text.get(script.len()..start).unwrap_or_default());
        script.push(';');
        scan::blank(&mut script, text.as_bytes().get(start + 1..reader.end as usize).unwrap_or_default());
    }
    script.push_str(text.get(script.len()..).unwrap_or_default());
    Ok(Split { source, script })
}
