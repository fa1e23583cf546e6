//! Finds the temporal parts among a score's JavaScript, in which neither `name(...) =` nor `process: {` is of any use.

use super::{Parsed, Parser};
use crate::scan::{self, Piece, is_name_letter};
use crate::temporal::syntax::Source;
use crate::temporal::token::Kind;

/// How far to look for the end of a list of parameters. Looking further could take quadratic time.
const LONGEST_HEAD_BYTES: usize = 2048;

/// Whether a temporal function or a process begins where this text does, given that a statement of a score does.
pub(crate) fn begins_temporal(text: &str) -> bool {
    let text = text.get(..text.floor_char_boundary(LONGEST_HEAD_BYTES)).unwrap_or_default();
    let mut parser = Parser::new(text, 0);
    let first = parser.take();
    let second = parser.take();
    match (first.text, second.text) {
        ("process", "{") => true,
        ("process", ":") => parser.next.text == "{",
        ("process", _) if second.kind == Kind::Name => matches!(parser.next.text, ":" | "{"),
        (_, "(") if first.kind == Kind::Name && !second.begins_line => {
            skip_to_closing_bracket(&mut parser);
            parser.next.text == "=" && parser.after_next().text != ">"
        }
        _ => false,
    }
}

/// Takes all tokens up to and including the partner of the bracket that was taken last.
fn skip_to_closing_bracket(parser: &mut Parser) {
    let mut depth = 1;
    while depth > 0 && parser.next.kind != Kind::End {
        match parser.take().text {
            "(" | "'(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth -= 1,
            _ => {}
        }
    }
}

/// The byte at which the first temporal part from `start` on begins.
fn next_part(text: &str, start: usize) -> Option<usize> {
    let mut offset = start;
    let mut depth = 0usize;
    let mut may_begin_statement = true;
    let mut last_letter = ';';
    for Piece { length, first } in scan::pieces(text.get(start..)?) {
        let rest = text.get(offset..)?;
        match first {
            Some('\n' | '\r') => may_begin_statement = last_letter != '.',
            Some(letter) if !letter.is_whitespace() => {
                if may_begin_statement && depth == 0 && is_name_letter(letter) && begins_temporal(rest) {
                    return Some(offset);
                }
                match letter {
                    '(' | '[' | '{' => depth += 1,
                    ')' | ']' | '}' => depth = depth.saturating_sub(1),
                    _ => {}
                }
                may_begin_statement = matches!(letter, ';' | '}');
                last_letter = letter;
            }
            _ => {}
        }
        offset += length;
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
        let mut parser = Parser::new(text, start);
        parser.part(&mut source)?;
        script.push_str(text.get(script.len()..start).unwrap_or_default());
        script.push(';');
        let rest_of_part = text.as_bytes().get(start + 1..parser.last_end as usize).unwrap_or_default();
        scan::blank(&mut script, rest_of_part);
    }
    script.push_str(text.get(script.len()..).unwrap_or_default());
    Ok(Split { source, script })
}
