//! A first look at a score, before any parser: where its comments, strings and regular expressions are. Each result keeps every byte
//! offset.

use unicode_normalization::char::is_combining_mark;

/// A comment, a string, a regular expression, or any other single character.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    /// In bytes.
    pub length: usize,
    /// The first character, unless the piece is a comment.
    pub first: Option<char>,
}

impl Piece {
    pub fn letter(letter: char) -> Self {
        Self { length: letter.len_utf8(), first: Some(letter) }
    }

    fn comment(length: usize) -> Self {
        Self { length, first: None }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Blanking {
    Comments,
    CommentsAndStrings,
}

/// The text with its comments turned to spaces.
pub(crate) fn without_comments(text: &str) -> String {
    blanked(text, Blanking::Comments)
}

/// The text with its comments, and whatever stands between quotes, turned to spaces.
pub(crate) fn skeleton(text: &str) -> String {
    blanked(text, Blanking::CommentsAndStrings)
}

fn blanked(text: &str, blanking: Blanking) -> String {
    let mut result = String::with_capacity(text.len());
    let mut end = 0;
    for piece in pieces(text) {
        let start = end;
        end += piece.length;
        let first_hidden = match piece.first {
            None => start,
            Some('"' | '\'' | '`' | '/') if blanking == Blanking::CommentsAndStrings => start + 1,
            Some(_) => continue,
        };
        result.push_str(text.get(result.len()..first_hidden).unwrap_or_default());
        blank(&mut result, text.as_bytes().get(first_hidden..end).unwrap_or_default());
    }
    result.push_str(text.get(result.len()..).unwrap_or_default());
    result
}

/// Adds a space for each byte but a line's end.
pub(crate) fn blank(result: &mut String, bytes: &[u8]) {
    result.extend(bytes.iter().map(|&byte| if matches!(byte, b'\n' | b'\r') { char::from(byte) } else { ' ' }));
}

/// All pieces of a text, in order.
pub(crate) fn pieces(text: &str) -> impl Iterator<Item = Piece> {
    let mut rest = text;
    // Without this, a text full of unclosed comments would be searched to its end for each one.
    let mut closable = true;
    std::iter::from_fn(move || {
        let first = rest.chars().next()?;
        let may_be_long = matches!(first, '/' | '"' | '\'' | '`');
        let piece = if first == '/'
            && let Some(length) = regex_length(text.get(..text.len() - rest.len())?, rest)
        {
            Piece { length, first: Some(first) }
        } else if may_be_long {
            long_piece(rest, first, &mut closable)
        } else {
            Piece::letter(first)
        };
        rest = rest.get(piece.length..)?;
        Some(piece)
    })
}

#[inline(never)]
fn long_piece(rest: &str, first: char, closable: &mut bool) -> Piece {
    match first {
        '/' if rest.starts_with("//") => Piece::comment(rest.find(['\n', '\r']).unwrap_or(rest.len())),
        '/' if *closable && rest.starts_with("/*") => {
            let Some(inside) = rest.get(2..).unwrap_or_default().find("*/") else {
                *closable = false;
                return Piece::letter(first);
            };
            Piece::comment(inside + "/**/".len())
        }
        '/' => Piece::letter(first),
        quote => Piece { length: 1 + string_length(rest.get(1..).unwrap_or_default(), quote), first: Some(quote) },
    }
}

/// The bytes of the regular expression that `rest` begins with, without its flags. A slash begins one only where no
/// division can stand, in JavaScript or in a form.
pub(crate) fn regex_length(before: &str, rest: &str) -> Option<usize> {
    const LONGEST: usize = 256;
    let inside = rest.strip_prefix('/')?;
    if inside.starts_with(['/', '*']) {
        return None;
    }
    let before = before.trim_end_matches(' ');
    let opens_form =
        inside.starts_with(' ') && before.strip_suffix('(').is_some_and(|head| !head.ends_with(is_name_letter));
    let expects_value =
        before.ends_with(['(', ',', '=', '&', '|', ':', '[']) || before.ends_with("=>") || before.ends_with("return");
    if opens_form || !expects_value {
        return None;
    }
    let mut is_escaped = false;
    let mut is_in_class = false;
    for (at, byte) in inside.bytes().enumerate().take(LONGEST) {
        match byte {
            b'\n' => break,
            _ if is_escaped => {}
            b'[' | b']' => is_in_class = byte == b'[',
            b'/' if !is_in_class => return Some(at + "//".len()),
            _ => {}
        }
        is_escaped = !is_escaped && byte == b'\\';
    }
    None
}

/// The bytes of a string's inside, with its closing quote or the end of its line.
fn string_length(text: &str, quote: char) -> usize {
    (string_inside(text, quote).len() + 1).min(text.len())
}

/// The inside of a string, given what follows its opening quote. Only a backtick string can pass the end of its line.
pub(crate) fn string_inside(text: &str, quote: char) -> &str {
    let mut is_escaped = false;
    let ends = |letter: char| {
        let ends = !is_escaped && (letter == quote || (letter == '\n' && quote != '`'));
        is_escaped = !is_escaped && letter == '\\';
        ends
    };
    text.split(ends).next().unwrap_or(text)
}

/// Whether words are spelt with this: a letter, a digit, or an accent or a tone that is written after its letter.
pub(crate) fn is_spelling(letter: char) -> bool {
    const JOINERS: [char; 2] = ['\u{200c}', '\u{200d}'];
    letter.is_alphanumeric() || (!letter.is_ascii() && (is_combining_mark(letter) || JOINERS.contains(&letter)))
}

/// Whether a letter can be part of a name in JavaScript or in temporal code.
pub(crate) fn is_name_letter(letter: char) -> bool {
    is_spelling(letter) || matches!(letter, '_' | '$')
}

/// The bytes of the line that holds `offset`, without its end.
pub(crate) fn line_at(text: &str, offset: usize) -> std::ops::Range<usize> {
    let (before, after) = text.split_at(text.floor_char_boundary(offset));
    let start = before.rfind('\n').map_or(0, |newline| newline + 1);
    let end = before.len() + after.find('\n').unwrap_or(after.len());
    start..end
}
