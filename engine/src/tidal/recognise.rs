//! Tells Tidal from JavaScript and from bare mini-notation, by the first line that only one of them could have.

use super::lex::{self, Kind, Token};
use super::library;
use super::session::Mark;

/// The words of JavaScript that a name or a string can follow with only a space between.
const SCRIPT_WORDS: [&str; 8] = ["const", "var", "await", "async", "function", "class", "return", "new"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Tidal,
    Other,
    /// As for `hush`, which is also a word of mini-notation, or `let beat = "bd sd"`.
    Either,
}

pub(crate) fn verdict(text: &str) -> Verdict {
    let mut tokens = lex::tokens(text, 0).peekable();
    let mut line = Vec::new();
    while let Some(token) = tokens.next() {
        if token.kind != Kind::Comment {
            line.push(token);
        } else if Mark::read(token.text).is_some() {
            return Verdict::Tidal;
        }
        if tokens.peek().is_none_or(|next| next.begins_line) {
            match of_line(&line) {
                Verdict::Either => line.clear(),
                decided => return decided,
            }
        }
    }
    Verdict::Either
}

/// Whether a text that could be either begins as Tidal would, and not with the name of a sound.
pub(crate) fn may_be_tidal(text: &str) -> bool {
    let mut code = lex::tokens(text, 0).filter(|token| token.kind != Kind::Comment);
    let begins_so = |first: Token| {
        first.kind == Kind::Keyword || library::is_action(first.text) || first.is("all") || first.is("p")
    };
    verdict(text) == Verdict::Either && (code.next().is_some_and(begins_so) || code.any(|token| token.is("=")))
}

fn of_line(line: &[Token]) -> Verdict {
    let Some(first) = line.first() else { return Verdict::Either };
    let is_label = line.get(1).is_some_and(|second| second.is(":")) || first.is("$:");
    let is_form = first.is(";") || (first.is("(") && line.get(1).is_some_and(|second| second.kind != Kind::Operator));
    if is_label || is_form || SCRIPT_WORDS.contains(&first.text) {
        return Verdict::Other;
    }
    let is_definition = first.is("let") || line.iter().any(|token| token.is("="));
    if !is_definition && first.kind == Kind::Name && !library::knows(first.name()) && !has_dollar(line) {
        return Verdict::Either;
    }
    for (index, token) in line.iter().enumerate() {
        let before = line.get(..index).unwrap_or_default();
        if is_of_script(before, token) {
            return Verdict::Other;
        }
        if is_of_haskell(before, token, is_definition) {
            return Verdict::Tidal;
        }
    }
    Verdict::Either
}

fn has_dollar(line: &[Token]) -> bool {
    line.get(1).is_some_and(|second| second.is("$"))
}

fn touches(before: &Token, token: &Token) -> bool {
    before.site.end == token.site.start
}

/// A comment, an arrow, a quote that Haskell lacks, or the call of a method.
fn is_of_script(before: &[Token], token: &Token) -> bool {
    let is_method = match before {
        [.., dot, name] => dot.is(".") && touches(dot, name) && touches(name, token) && token.is("("),
        _ => false,
    };
    let is_foreign = ["//", "/*", "=>", "$:"].iter().any(|sign| token.text.starts_with(sign));
    is_method || is_foreign || token.kind == Kind::Unknown
}

/// A dollar after a value, or a function that is given a value without brackets.
fn is_of_haskell(before: &[Token], token: &Token, is_definition: bool) -> bool {
    let Some(last) = before.last() else { return false };
    let follows_name = last.kind == Kind::Name && !SCRIPT_WORDS.contains(&last.text);
    match token.kind {
        Kind::Operator if token.is("#") => is_definition,
        Kind::Operator => token.is("$") && !matches!(last.kind, Kind::Operator | Kind::Sign | Kind::Open),
        Kind::Text | Kind::UnclosedText => follows_name,
        Kind::Name | Kind::Number => is_definition && follows_name && library::knows(last.name()),
        _ => false,
    }
}
