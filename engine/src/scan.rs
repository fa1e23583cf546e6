//! A first look at a score, before any parser: where its comments and strings are. Each result keeps every byte offset.

/// The text with its comments turned to spaces.
pub(crate) fn without_comments(text: &str) -> String {
    blanked(text, false)
}

/// The text with its comments, and whatever stands between quotes, turned to spaces.
pub(crate) fn skeleton(text: &str) -> String {
    blanked(text, true)
}

fn blanked(text: &str, strings_too: bool) -> String {
    let mut result = String::with_capacity(text.len());
    let mut at = 0;
    for (length, first) in pieces(text) {
        let hidden = match first {
            None => Some(at),
            Some('"' | '\'' | '`') if strings_too => Some(at + 1),
            Some(_) => None,
        };
        at += length;
        if let Some(hidden) = hidden {
            result.push_str(text.get(result.len()..hidden).unwrap_or_default());
            blank(&mut result, text.as_bytes().get(hidden..at).unwrap_or_default());
        }
    }
    result.push_str(text.get(result.len()..).unwrap_or_default());
    result
}

/// Adds a space for each byte but a line's end.
pub(crate) fn blank(result: &mut String, bytes: &[u8]) {
    result.extend(bytes.iter().map(|&byte| if matches!(byte, b'\n' | b'\r') { char::from(byte) } else { ' ' }));
}

/// The bytes of each comment, string and other character, with its first character unless it is a comment.
pub(crate) fn pieces(mut rest: &str) -> impl Iterator<Item = (usize, Option<char>)> {
    // Without this, a text full of unclosed comments would be searched to its end for each one.
    let mut closable = true;
    std::iter::from_fn(move || {
        let first = rest.chars().next()?;
        let may_be_long = matches!(first, '/' | '"' | '\'' | '`');
        let piece = if may_be_long { long_piece(rest, first, &mut closable) } else { (first.len_utf8(), Some(first)) };
        rest = rest.get(piece.0..)?;
        Some(piece)
    })
}

#[inline(never)]
fn long_piece(rest: &str, first: char, closable: &mut bool) -> (usize, Option<char>) {
    match first {
        '/' if rest.starts_with("//") => (rest.find(['\n', '\r']).unwrap_or(rest.len()), None),
        '/' if *closable && rest.starts_with("/*") => {
            let close = rest.get(2..).and_then(|body| body.find("*/"));
            *closable = close.is_some();
            close.map_or((1, Some(first)), |close| (close + 4, None))
        }
        '/' => (1, Some(first)),
        quote => (1 + string_length(rest.get(1..).unwrap_or_default(), quote), Some(quote)),
    }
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

/// Whether a letter can be part of a name in JavaScript or in temporal code.
pub(crate) fn is_name_letter(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '_' | '$')
}

/// The bytes of the line that holds `offset`, without its end.
pub(crate) fn line_at(text: &str, offset: usize) -> std::ops::Range<usize> {
    let (before, after) = text.split_at(text.floor_char_boundary(offset));
    before.rfind('\n').map_or(0, |newline| newline + 1)..before.len() + after.find('\n').unwrap_or(after.len())
}
