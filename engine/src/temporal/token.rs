//! Reads one token of temporal code at a time, since what follows a definition may be JavaScript.

use winnow::Parser;
use winnow::ascii::{digit0, digit1};
use winnow::combinator::{alt, opt, repeat};
use winnow::error::EmptyError;
use winnow::token::{any, none_of, one_of, take_till, take_until, take_while};

use crate::diagnostic::Site;
use crate::scan::is_name_letter;

const PAIRS: [&str; 9] = ["|>", "::", "==", "!=", "<=", ">=", "&&", "||", "'("];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    /// With any letters that follow it, which should be a unit.
    Number,
    /// With its quotes.
    Quoted,
    Sign,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'t> {
    pub kind: Kind,
    pub text: &'t str,
    pub site: Site,
    pub begins_line: bool,
}

type Lexed<T> = Result<T, EmptyError>;

fn blank<'t>(input: &mut &'t str) -> Lexed<&'t str> {
    let piece = alt((
        take_while(1.., char::is_whitespace).void(),
        ("//", take_till(0.., ['\n', '\r'])).void(),
        ("/*", take_until(0.., "*/"), "*/").void(),
    ));
    repeat::<_, _, (), _, _>(0.., piece).take().parse_next(input)
}

pub(super) fn digits<'t>(input: &mut &'t str) -> Lexed<&'t str> {
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1);
    (alt(((digit1, opt(('.', digit0))).void(), ('.', digit1).void())), opt(exponent)).take().parse_next(input)
}

fn quoted(input: &mut &str) -> Lexed<()> {
    let quote = one_of(['"', '\'', '`']).parse_next(input)?;
    let plain = none_of(move |letter| letter == quote || (letter == '\n' && quote != '`'));
    (repeat::<_, _, (), _, _>(0.., alt((('\\', any).void(), plain.void()))), quote).void().parse_next(input)
}

/// The first token from a byte on.
pub(super) fn at(text: &str, offset: usize) -> Token<'_> {
    let mut input = text.get(offset..).unwrap_or_default();
    let gap = blank(&mut input).unwrap_or_default();
    let kinds = alt((
        (digits, take_while(0.., is_name_letter)).value(Kind::Number),
        take_while(1.., is_name_letter).value(Kind::Name),
        alt(PAIRS).value(Kind::Sign),
        quoted.value(Kind::Quoted),
        any.value(Kind::Sign),
    ));
    let (kind, text) = kinds.with_taken().parse_next(&mut input).unwrap_or((Kind::End, ""));
    let start = offset + gap.len();
    Token { kind, text, site: Site::new(start..start + text.len()), begins_line: gap.contains(['\n', '\r']) }
}
