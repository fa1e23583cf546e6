//! A form's text to a tree.

use std::ops::Range;

use super::token::{self, Token};
use crate::diagnostic::{Diagnostic, LONG_NAME, Site};
use crate::hash::{KeyPart, KeyWriter};
use crate::limits::{NAME_BYTES, NESTING};
use crate::time::Time;

pub(super) type Parsed<T> = Result<T, Diagnostic>;

#[derive(Debug)]
pub(super) struct Datum<'t> {
    pub shape: Shape<'t>,
    pub site: Site,
}

#[derive(Debug)]
pub(super) enum Shape<'t> {
    Number(Time),
    Truth(bool),
    Name(&'t str),
    /// What stands between double quotes.
    Text(&'t str),
    List(Vec<Datum<'t>>),
}

/// Spacing, comments and the way a number is written make no difference.
impl KeyPart for Datum<'_> {
    fn write_to(&self, writer: &mut KeyWriter) {
        match &self.shape {
            Shape::Number(number) => {
                writer.variant(0);
                writer.part(number.lowest_terms());
            }
            Shape::Truth(truth) => {
                writer.variant(1);
                writer.part(truth);
            }
            Shape::Name(name) => {
                writer.variant(2);
                writer.part(name);
            }
            Shape::Text(text) => {
                writer.variant(3);
                writer.part(text);
            }
            Shape::List(items) => {
                writer.variant(4);
                writer.part(items.as_slice());
            }
        }
    }
}

impl<'t> Datum<'t> {
    pub fn name(&self) -> Option<&'t str> {
        if let Shape::Name(name) = self.shape { Some(name) } else { None }
    }

    pub fn list(&self) -> Option<&[Self]> {
        if let Shape::List(items) = &self.shape { Some(items) } else { None }
    }

    /// The other items of a list that begins with this word.
    pub fn after(&self, word: &str) -> Option<&[Self]> {
        let (head, rest) = self.list()?.split_first()?;
        if head.name() == Some(word) { Some(rest) } else { None }
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.site, message)
    }
}

/// Reads the form at some bytes of a text. There is none if those bytes are a comment.
pub(super) fn read(text: &str, bytes: Range<usize>) -> Parsed<Option<Datum<'_>>> {
    let mut reader = FormReader { text: text.get(..bytes.end).unwrap_or_default(), at: bytes.start };
    let Some(first) = reader.token() else { return Ok(None) };
    let datum = reader.datum(first, 0).map_err(Diagnostic::while_parsing)?;
    Ok(Some(datum))
}

struct FormReader<'t> {
    text: &'t str,
    at: usize,
}

/// A token that has been read.
struct Taken<'t> {
    token: Token,
    text: &'t str,
    site: Site,
}

impl<'t> FormReader<'t> {
    fn token(&mut self) -> Option<Taken<'t>> {
        loop {
            let (token, length) = token::first(self.text.get(self.at..)?)?;
            let bytes = self.at..self.at + length;
            self.at = bytes.end;
            if token != Token::Gap {
                let text = self.text.get(bytes.clone())?;
                return Some(Taken { token, text, site: Site::new(bytes) });
            }
        }
    }

    fn datum(&mut self, Taken { token, text, site }: Taken<'t>, depth: usize) -> Parsed<Datum<'t>> {
        let error = |message: &str| Diagnostic::new(site, message);
        let shape = match token {
            _ if depth > NESTING => return Err(error("this is nested too deeply")),
            Token::Open => Shape::List(self.items(text, site, depth)?),
            Token::Quote(name) => {
                let next = self.token().filter(|next| next.token != Token::Close);
                let next = next.ok_or_else(|| error("expected something after this sign"))?;
                let quoted = self.datum(next, depth + 1)?;
                Shape::List(vec![Datum { shape: Shape::Name(name), site }, quoted])
            }
            Token::Text => {
                let inside = text.get(1..).and_then(|rest| rest.strip_suffix('"'));
                Shape::Text(inside.ok_or_else(|| error("this string is not closed on its line"))?)
            }
            _ if text.len() > NAME_BYTES => return Err(LONG_NAME.at(site)),
            _ => {
                atom(text).ok_or_else(|| error("this is no number").with_help("write one as `3`, `-1/2` or `0.75`"))?
            }
        };
        Ok(Datum { shape, site: Site { end: self.at as u32, ..site } })
    }

    fn items(&mut self, open: &str, site: Site, depth: usize) -> Parsed<Vec<Datum<'t>>> {
        let close = if open == "(" { ")" } else { "]" };
        let mut items = Vec::new();
        loop {
            match self.token() {
                Some(Taken { token: Token::Close, text, .. }) if text == close => return Ok(items),
                Some(Taken { token: Token::Close, text: found, site }) => {
                    return Err(Diagnostic::new(site, format!("expected `{close}`, found `{found}`")));
                }
                Some(first) => items.push(self.datum(first, depth + 1)?),
                None => return Err(Diagnostic::new(site, format!("this `{open}` is never closed"))),
            }
        }
    }
}

/// A word that begins like a number, and has no letter but an exponent's, must be one.
fn atom(word: &str) -> Option<Shape<'_>> {
    let digits = word.strip_prefix(['+', '-']).unwrap_or(word);
    let begins_number = digits.strip_prefix('.').unwrap_or(digits).starts_with(|letter: char| letter.is_ascii_digit());
    Some(match word {
        "#t" | "#true" => Shape::Truth(true),
        "#f" | "#false" => Shape::Truth(false),
        _ if begins_number && !word.contains(|letter: char| letter.is_alphabetic() && letter != 'e') => {
            let exact = word.parse::<Time>().ok();
            Shape::Number(exact.or_else(|| Time::from_f64(word.parse().ok()?))?)
        }
        _ => Shape::Name(word),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hash::key;

    #[test]
    fn a_form_has_the_key_of_the_first_release_however_it_is_written() {
        for text in [r#"(f -1/2 #t "0 1" ())"#, "[f ; a comment\n -0.5 #true \"0 1\" ( )]"] {
            let form = read(text, 0..text.len()).unwrap().unwrap();
            assert_eq!(key(form), 0xDB1A_7807_4119_E55A, "{text}");
        }
    }
}
