//! The words and signs of a form. Any text has them, finished or not.

/// What ends a name or a number.
const DELIMITERS: &str = "()[]\";'`,";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Gap,
    Open,
    Close,
    /// A sign that stands for a form of this name round the next item.
    Quote(&'static str),
    /// Text in double quotes. It ends with its line at the latest.
    Text,
    Word,
}

pub(super) fn line_length(text: &str) -> usize {
    text.find(['\n', '\r']).unwrap_or(text.len())
}

pub(crate) fn is_word_letter(letter: char) -> bool {
    !letter.is_whitespace() && !DELIMITERS.contains(letter)
}

/// The word that a text begins with, which may be empty.
pub(crate) fn word(text: &str) -> &str {
    text.split(|letter| !is_word_letter(letter)).next().unwrap_or_default()
}

/// The bytes of a comment that opens with two bytes and ends with `close`, or with the text.
fn comment_length(text: &str, close: &str) -> usize {
    let inside = text.get(2..).and_then(|body| body.find(close));
    inside.map_or(text.len(), |inside| 2 + inside + close.len())
}

/// The first token of a text, and its length. Comments are gaps, in Scheme's style or in that of the rest of a score.
pub(crate) fn first(text: &str) -> Option<(Token, usize)> {
    Some(match text.as_bytes() {
        [] => return None,
        [b';', ..] | [b'/', b'/', ..] => (Token::Gap, line_length(text)),
        [b'/', b'*', ..] => (Token::Gap, comment_length(text, "*/")),
        [b'#', b'|', ..] => (Token::Gap, comment_length(text, "|#")),
        [b'(' | b'[', ..] => (Token::Open, 1),
        [b')' | b']', ..] => (Token::Close, 1),
        [b'\'', ..] => (Token::Quote("quote"), 1),
        [b'`', ..] => (Token::Quote("quasiquote"), 1),
        [b',', b'@', ..] => (Token::Quote("unquote-splicing"), 2),
        [b',', ..] => (Token::Quote("unquote"), 1),
        [b'"', rest @ ..] => match rest.iter().enumerate().find(|(_, byte)| b"\"\n\r".contains(byte)) {
            Some((end, byte)) => (Token::Text, end + 1 + usize::from(*byte == b'"')),
            None => (Token::Text, text.len()),
        },
        _ if text.starts_with(char::is_whitespace) => (Token::Gap, text.len() - text.trim_start().len()),
        _ => (Token::Word, word(text).len()),
    })
}
