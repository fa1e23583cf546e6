//! Splits Haskell into tokens. It takes any text, so that an editor can use it too.

use crate::diagnostic::Site;

const KEYWORDS: [&str; 16] = [
    "case", "data", "do", "else", "if", "import", "in", "infix", "infixl", "infixr", "let", "newtype", "of", "then",
    "type", "where",
];

/// Signs that belong to the language, and are no operators.
const RESERVED: [&str; 7] = ["=", "|", "\\", "->", "<-", "::", ".."];

const SYMBOLS: &str = "!#$%&*+./<=>?@\\^|-~:";

const TAB_COLUMNS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Comment,
    Name,
    Keyword,
    Number,
    /// Text in double quotes, with them.
    Text,
    UnclosedText,
    /// One letter in single quotes.
    Letter,
    /// Signs, or a name in backticks.
    Operator,
    /// A comma, a semicolon, or one of the language's own signs.
    Sign,
    Open,
    Close,
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'t> {
    pub kind: Kind,
    pub text: &'t str,
    pub site: Site,
    pub column: usize,
    /// Only spaces and comments stand before it on its line.
    pub begins_line: bool,
    /// A blank line, or the start of the text, comes before it.
    pub begins_block: bool,
}

impl<'t> Token<'t> {
    /// The name without its module or its backticks.
    pub fn name(&self) -> &'t str {
        let name = self.text.trim_matches('`');
        if name.starts_with(char::is_uppercase) { name.rsplit('.').next().unwrap_or(name) } else { name }
    }

    pub fn is(&self, text: &str) -> bool {
        self.text == text
    }
}

/// The tokens of a text that stands at byte `offset` of the score.
pub(crate) fn tokens(text: &str, offset: usize) -> impl Iterator<Item = Token<'_>> {
    let mut rest = text;
    let mut column = 0;
    let mut is_line_empty = true;
    std::iter::from_fn(move || {
        let is_first = rest.len() == text.len();
        let (space, after) = rest.split_at(rest.len() - rest.trim_start().len());
        let (kind, length) = lexeme(after, after.chars().next()?);
        let (spelt, left) = after.split_at_checked(length)?;
        let start = offset + text.len() - after.len();
        let token = Token {
            kind,
            text: spelt,
            site: Site::new(start..start + length),
            column: column_after(column, space),
            begins_line: is_line_empty || space.contains('\n'),
            begins_block: is_first || space.matches('\n').nth(1).is_some(),
        };
        column = column_after(token.column, spelt);
        is_line_empty = kind == Kind::Comment && token.begins_line;
        rest = left;
        Some(token)
    })
}

fn column_after(column: usize, text: &str) -> usize {
    text.chars().fold(column, |column, letter| match letter {
        '\n' => 0,
        '\t' => (column + 1).next_multiple_of(TAB_COLUMNS),
        _ => column + 1,
    })
}

pub(crate) fn is_name_letter(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '_' | '\'')
}

fn run_length(text: &str, goes_on: impl Fn(char) -> bool) -> usize {
    text.find(|letter| !goes_on(letter)).unwrap_or(text.len())
}

/// The kind and the bytes of the token that `rest` begins with.
fn lexeme(rest: &str, first: char) -> (Kind, usize) {
    match first {
        '-' if rest.starts_with("--") => (Kind::Comment, run_length(rest, |letter| letter != '\n')),
        '{' if rest.starts_with("{-") => (Kind::Comment, comment_length(rest)),
        '(' | '[' | '{' => (Kind::Open, 1),
        ')' | ']' | '}' => (Kind::Close, 1),
        ',' | ';' => (Kind::Sign, 1),
        '"' => text(rest),
        '\'' => quoted(rest, Kind::Letter, rest.chars().nth(1).map_or(0, char::len_utf8)),
        '`' => quoted(rest, Kind::Operator, name_length(rest.get(1..).unwrap_or_default())),
        '0'..='9' => (Kind::Number, number_length(rest)),
        _ if is_name_letter(first) => among(rest, name_length(rest), &KEYWORDS, Kind::Keyword, Kind::Name),
        _ if SYMBOLS.contains(first) => among(rest, operator_length(rest), &RESERVED, Kind::Sign, Kind::Operator),
        _ => (Kind::Unknown, first.len_utf8()),
    }
}

fn among(rest: &str, length: usize, listed: &[&str], kind: Kind, otherwise: Kind) -> (Kind, usize) {
    let is_listed = rest.get(..length).is_some_and(|word| listed.contains(&word));
    (if is_listed { kind } else { otherwise }, length)
}

/// So many bytes between two of the same quote.
fn quoted(rest: &str, kind: Kind, inside: usize) -> (Kind, usize) {
    let is_closed = inside > 0 && rest.get(inside + 1..inside + 2) == rest.get(..1);
    if is_closed { (kind, inside + 2) } else { (Kind::Unknown, 1) }
}

/// A comment may follow an operator with no space between.
fn operator_length(rest: &str) -> usize {
    let ends = |(at, letter): &(usize, char)| {
        !SYMBOLS.contains(*letter) || rest.get(*at..).is_some_and(|tail| tail.starts_with("--"))
    };
    rest.char_indices().find(ends).map_or(rest.len(), |(at, _)| at)
}

/// With any modules in front, as in `Data.List.sort`.
fn name_length(text: &str) -> usize {
    let mut start = 0;
    loop {
        let part = text.get(start..).unwrap_or_default();
        let end = start + run_length(part, is_name_letter);
        let next = text.get(end..).and_then(|after| after.strip_prefix('.'));
        if !part.starts_with(char::is_uppercase) || !next.is_some_and(|next| next.starts_with(char::is_alphabetic)) {
            return end;
        }
        start = end + 1;
    }
}

fn number_length(rest: &str) -> usize {
    if let Some(digits) = rest.strip_prefix("0x") {
        return 2 + run_length(digits, |letter| letter.is_ascii_hexdigit());
    }
    let digits = |from: usize| run_length(rest.get(from..).unwrap_or_default(), |letter| letter.is_ascii_digit());
    let mut length = digits(0);
    for signs in [&["."][..], &["e-", "e+", "e"]] {
        let sign = signs.iter().find(|sign| rest.get(length..).is_some_and(|after| after.starts_with(**sign)));
        if let Some(sign) = sign
            && digits(length + sign.len()) > 0
        {
            length += sign.len() + digits(length + sign.len());
        }
    }
    length
}

/// Such comments nest.
fn comment_length(rest: &str) -> usize {
    let mut depth = 0usize;
    let mut at = 0;
    while let Some(pair) = rest.as_bytes().get(at..at + 2) {
        match pair {
            b"{-" => depth += 1,
            b"-}" if depth == 1 => return at + 2,
            b"-}" => depth -= 1,
            _ => {
                at += 1;
                continue;
            }
        }
        at += 2;
    }
    rest.len()
}

/// Text ends with its line, unless a backslash carries it on to the next backslash.
fn text(rest: &str) -> (Kind, usize) {
    let mut letters = rest.char_indices().skip(1);
    while let Some((at, letter)) = letters.next() {
        match letter {
            '"' => return (Kind::Text, at + 1),
            '\n' => return (Kind::UnclosedText, at),
            '\\' if letters.next().is_some_and(|(_, next)| next.is_whitespace()) => {
                letters.find(|(_, next)| !next.is_whitespace());
            }
            _ => {}
        }
    }
    (Kind::UnclosedText, rest.len())
}
