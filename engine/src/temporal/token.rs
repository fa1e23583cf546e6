//! Reads one token of temporal code at a time, since what follows a definition may be JavaScript.

use winnow::Parser;
use winnow::ascii::{digit0, digit1};
use winnow::combinator::{alt, opt, repeat};
use winnow::error::EmptyError;
use winnow::token::{any, none_of, one_of, take_till, take_until, take_while};

use crate::diagnostic::Site;
use crate::scan::is_name_letter;

const TWO_LETTER_SIGNS: [&str; 9] = ["|>", "::", "==", "!=", "<=", ">=", "&&", "||", "'("];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    /// A number with any letters that follow it, which should be a unit.
    Number,
    /// A text with its quotes.
    Quoted,
    Sign,
    /// The end of the score.
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'t> {
    pub kind: Kind,
    pub text: &'t str,
    pub site: Site,
    /// Whether a line ends between the token before and this one.
    pub begins_line: bool,
}

type Lexed<T> = Result<T, EmptyError>;

/// White space and comments.
fn blank<'t>(input: &mut &'t str) -> Lexed<&'t str> {
    let space = take_while(1.., char::is_whitespace).void();
    let line_comment = ("//", take_till(0.., ['\n', '\r'])).void();
    let block_comment = ("/*", take_until(0.., "*/"), "*/").void();
    let pieces = repeat::<_, _, (), _, _>(0.., alt((space, line_comment, block_comment)));
    pieces.take().parse_next(input)
}

/// A number without its unit.
pub(super) fn digits<'t>(input: &mut &'t str) -> Lexed<&'t str> {
    let from_digit = (digit1, opt(('.', digit0))).void();
    let from_point = ('.', digit1).void();
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1);
    (alt((from_digit, from_point)), opt(exponent)).take().parse_next(input)
}

fn quoted(input: &mut &str) -> Lexed<()> {
    let quote = one_of(['"', '\'', '`']).parse_next(input)?;
    let escaped = ('\\', any).void();
    let plain = none_of(move |letter| letter == quote || (letter == '\n' && quote != '`')).void();
    let inside = repeat::<_, _, (), _, _>(0.., alt((escaped, plain)));
    (inside, quote).void().parse_next(input)
}

/// The first token from a byte on.
pub(super) fn at(score: &str, offset: usize) -> Token<'_> {
    let mut input = score.get(offset..).unwrap_or_default();
    let gap = blank(&mut input).unwrap_or_default();
    let kinds = alt((
        (digits, take_while(0.., is_name_letter)).value(Kind::Number),
        take_while(1.., is_name_letter).value(Kind::Name),
        alt(TWO_LETTER_SIGNS).value(Kind::Sign),
        quoted.value(Kind::Quoted),
        any.value(Kind::Sign),
    ));
    let (kind, text) = kinds.with_taken().parse_next(&mut input).unwrap_or((Kind::End, ""));
    let start = offset + gap.len();
    let site = Site::new(start..start + text.len());
    Token { kind, text, site, begins_line: gap.contains(['\n', '\r']) }
}
