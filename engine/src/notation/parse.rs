//! Reads mini-notation.
//!
//! From the loosest to the tightest: `,` then `|` then `.` then a sequence of steps, each a term with suffixes.

mod tidal;

use winnow::combinator::opt;
use winnow::error::EmptyError;
use winnow::stream::{LocatingSlice, Location};
use winnow::token::{one_of, take_while};
use winnow::{Parser, ascii};

use super::syntax::{Dialect, Draw, Place, PlacedSuffix, Sequence, Step, Suffix, Term};
use super::tidal_words;
use crate::diagnostic::{Diagnostic, Site};
use crate::limits::NESTING;
use crate::scan::is_spelling;
use crate::time::Time;

type Input<'a> = LocatingSlice<&'a str>;
type Parsed<T> = Result<T, Diagnostic>;

const BRACKETS: [(char, char); 4] = [('[', ']'), ('<', '>'), ('{', '}'), ('(', ')')];

/// The syntax tree of a text, and any notices.
pub(super) fn parse(text: &str, place: Place, dialect: Dialect) -> Parsed<(Term<'_>, Vec<Diagnostic>)> {
    let mut parser =
        NotationParser { input: Input::new(text), place, dialect, open: Vec::new(), draws: 0, notices: Vec::new() };
    let term = if parser.peek().is_none() { Term::Rest } else { parser.stack()? };
    match parser.peek() {
        None => Ok((term, parser.notices)),
        Some(_) => Err(parser.unexpected("a step")),
    }
}

fn in_word(letter: char) -> bool {
    is_spelling(letter) || matches!(letter, '~' | '-' | '#' | '.' | '^' | '_')
}

/// A bracket that is not closed yet, or a `%` for an operand that is being read.
#[derive(Clone, Copy)]
struct Opening {
    sign: char,
    site: Site,
}

struct NotationParser<'a> {
    input: Input<'a>,
    place: Place,
    dialect: Dialect,
    /// Innermost last.
    open: Vec<Opening>,
    /// How many [`Draw`]s have been handed out.
    draws: i64,
    notices: Vec<Diagnostic>,
}

impl<'a> NotationParser<'a> {
    fn stack(&mut self) -> Parsed<Term<'a>> {
        let layers = self.separated(',', Self::choice)?;
        let all = one_or(layers, Term::Stack);
        if !self.is_at_speed_of_all() {
            return Ok(all);
        }
        let notice = Diagnostic::new(self.here(), "as in Tidal, after a space this sets the speed of all before it");
        self.notices.push(notice.with_help("take the space out if it is meant for one step"));
        self.with_speed(all)
    }

    fn choice(&mut self) -> Parsed<Term<'a>> {
        let options = self.separated('|', Self::feet)?;
        Ok(one_or(options, |options| Term::Choice(options, self.draw())))
    }

    fn feet(&mut self) -> Parsed<Term<'a>> {
        let mut feet = self.separated('.', |parser| parser.sequence().map(Term::Sequence))?;
        if feet.len() > 1 && feet.last().is_some_and(tidal::is_empty_foot) {
            feet.pop();
        }
        Ok(one_or(feet, |feet| {
            // Feet draw nothing, but Strudel counts them, and later draws must get the same numbers as there.
            if self.dialect == Dialect::Strudel {
                self.draw();
            }
            Term::Feet(feet)
        }))
    }

    fn sequence(&mut self) -> Parsed<Sequence<'a>> {
        let marked = self.eat('^');
        if self.is_tidal() && self.is_at_empty_foot() {
            return Ok(Sequence { steps: vec![self.as_step(Term::Rest)], marked });
        }
        let mut steps = vec![self.step()?];
        while self.is_at_bracket() || self.is_at_chord() || !matches!(self.peek_word(), "" | ".") {
            steps.push(self.step()?);
        }
        Ok(Sequence { steps, marked })
    }

    fn step(&mut self) -> Parsed<Step<'a>> {
        self.skip_space();
        let start = self.position();
        let mut step = Step { term: self.term()?, suffixes: Vec::new(), weight: Time::ONE, site: self.since(start) };
        let mut end = self.position();
        let mut stretch = Time::ONE;
        let mut copies = Time::ONE;
        while let Some(sign) = self.peek() {
            let at = self.position();
            let suffix = match sign {
                '@' | '_' => {
                    let more = self.extra(sign)?;
                    stretch = stretch + more;
                    step.weight = step.weight + more;
                    None
                }
                '!' => {
                    copies = copies + self.extra(sign)?;
                    step.weight = copies * stretch;
                    step.suffixes.retain(|earlier| !matches!(earlier.suffix, Suffix::Replicate(_)));
                    Some(Suffix::Replicate(copies))
                }
                '?' => Some(Suffix::Degrade(self.amount(sign)?.map_or(0.5, Time::to_f64), self.draw())),
                '*' | '/' if at > end && self.is_at_speed_of_all() => break,
                '*' => Some(Suffix::Fast(self.operand("*")?)),
                '/' => Some(Suffix::Slow(self.operand("/")?)),
                ':' => Some(Suffix::Tail(self.operand(":")?)),
                '.' if self.input.starts_with("..") => Some(Suffix::Range(self.operand("..")?)),
                '(' => Some(self.euclid()?),
                '\'' if self.is_tidal() && at == end => Some(self.chord()?),
                _ => break,
            };
            if let Some(suffix) = suffix {
                step.suffixes.push(PlacedSuffix { suffix, site: self.since(at) });
            }
            step.site = self.since(start);
            end = self.position();
            if step.suffixes.len() > NESTING {
                return Err(Diagnostic::new(step.site, "this step has too many suffixes"));
            }
        }
        if step.weight < Time::ZERO {
            return Err(Diagnostic::new(step.site, "a step cannot have a negative length"));
        }
        if step.weight == Time::ZERO {
            step.weight = Time::ONE;
        }
        Ok(step)
    }

    fn term(&mut self) -> Parsed<Term<'a>> {
        match self.peek() {
            Some('[') => self.bracketed('[', Self::stack),
            Some('<') => self.bracketed('<', Self::layers).map(Term::Alternation),
            Some('{') => {
                let layers = self.bracketed('{', Self::layers)?;
                let pace = if self.peek() == Some('%') { Some(self.nested('%', Self::pace)?) } else { None };
                Ok(Term::Polymeter(layers, pace.map(Box::new)))
            }
            Some('\'') if self.is_tidal() => Ok(Term::Word("0", self.here())),
            _ if matches!(self.peek_word(), "" | "." | ".." | "_") => Err(self.unexpected("a step")),
            _ => {
                let start = self.position();
                Ok(match self.take(self.peek_word()).unwrap_or_default() {
                    "~" | "-" => Term::Rest,
                    word => Term::Word(word, self.since(start)),
                })
            }
        }
    }

    fn layers(&mut self) -> Parsed<Vec<Sequence<'a>>> {
        let layers = self.separated(',', Self::layer)?;
        match self.peek() {
            Some(sign @ ('|' | '.')) => {
                Err(Diagnostic::new(self.here(), format!("`{sign}` cannot divide these brackets"))
                    .with_help(format!("put it in square brackets, as in `<[a {sign} b] c>`")))
            }
            _ => Ok(layers),
        }
    }

    fn euclid(&mut self) -> Parsed<Suffix<'a>> {
        let start = self.position();
        let arguments = self.bracketed('(', |parser| {
            let mut arguments = vec![parser.euclid_argument()?];
            while parser.eat(',') && parser.peek() != Some(')') {
                arguments.push(parser.euclid_argument()?);
            }
            Ok(arguments)
        })?;
        if !(2..=3).contains(&arguments.len()) {
            return Err(Diagnostic::new(self.since(start), "a Euclidean rhythm takes two or three numbers")
                .with_help("write `(pulses, steps)` or `(pulses, steps, rotation)`, as in `bd(3,8)`"));
        }
        for argument in &arguments {
            if !argument.suffixes.is_empty() {
                let notice = Diagnostic::new(argument.site, "as in Strudel, the suffixes of this argument are ignored");
                self.notices.push(notice.with_help("put it in square brackets, as in `bd([<3 5>/2],8)`"));
            }
        }
        Ok(Suffix::Euclid(arguments.into_iter().map(|argument| argument.term).collect()))
    }

    fn euclid_argument(&mut self) -> Parsed<Step<'a>> {
        if self.is_tidal() { self.choice().map(|term| self.as_step(term)) } else { self.step() }
    }

    fn operand(&mut self, sign: &str) -> Parsed<Term<'a>> {
        let start = self.position();
        self.take(sign);
        let site = self.since(start);
        let is_bracket = self.is_at_bracket();
        if !is_bracket && self.peek_word().is_empty() {
            return Err(Diagnostic::new(site, format!("`{sign}` needs a value after it")));
        }
        match sign {
            "%" if self.is_tidal() => self.steps_of_pace(),
            _ if self.is_tidal() && (is_bracket || sign == "..") => self.term_with_speed(),
            _ => self.term(),
        }
    }

    fn pace(&mut self) -> Parsed<Term<'a>> {
        self.operand("%")
    }

    fn is_at_bracket(&mut self) -> bool {
        matches!(self.peek(), Some('[' | '<' | '{'))
    }

    /// The number that directly follows `sign`, if one does.
    fn amount(&mut self, sign: char) -> Parsed<Option<Time>> {
        self.take(sign);
        let start = self.position();
        let exponent = opt((one_of(['e', 'E']), opt(one_of(['+', '-'])), ascii::digit1));
        let Some(digits) = self.take((opt('-'), ascii::digit1, opt(('.', ascii::digit1)), exponent).take()) else {
            return Ok(None);
        };
        match digits.parse().ok().and_then(Time::from_f64) {
            Some(number) => Ok(Some(number)),
            None => Err(Diagnostic::new(self.since(start), "this number is too large")),
        }
    }

    /// What `@n` or `!n` adds: one less than `n`, which is 2 if left out.
    fn extra(&mut self, sign: char) -> Parsed<Time> {
        Ok(self.amount(sign)?.map_or(Time::ONE, |amount| amount - Time::ONE))
    }

    fn separated<T>(&mut self, sign: char, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(sign) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn bracketed<T>(&mut self, open: char, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.nested(open, |parser| {
            parser.take(open);
            let contents = inside(parser)?;
            let close = closer(open);
            if parser.eat(close) { Ok(contents) } else { Err(parser.unexpected(&format!("`{close}`"))) }
        })
    }

    fn nested<T>(&mut self, open: char, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.open.len() >= NESTING {
            return Err(Diagnostic::new(
                self.here(),
                format!("brackets are nested too deeply: {NESTING} is the limit"),
            ));
        }
        self.open.push(Opening { sign: open, site: self.here() });
        let contents = inside(self)?;
        self.open.pop();
        Ok(contents)
    }

    fn unexpected(&mut self, wanted: &str) -> Diagnostic {
        let open = self.open.iter().rev().find(|open| open.sign != '%').copied();
        let Some(found) = self.peek() else {
            return match open {
                Some(Opening { sign: open, site }) => Diagnostic::new(site, format!("this `{open}` is never closed"))
                    .with_help(format!("add `{}`", closer(open))),
                None => Diagnostic::new(self.here(), format!("expected {wanted}, but the pattern ends")),
            };
        };
        let closes = BRACKETS.iter().any(|(_, close)| *close == found);
        let plain = Diagnostic::new(self.here(), format!("expected {wanted}, found `{}`", found.escape_debug()));
        match open {
            None if closes => Diagnostic::new(self.here(), format!("this `{found}` closes nothing")),
            Some(Opening { sign: open, .. }) if closes && found != closer(open) => {
                plain.with_help(format!("the `{open}` before it is closed by `{}`", closer(open)))
            }
            _ if closes => plain.with_help("write `~` for a rest"),
            Some(Opening { sign: '(', .. }) => {
                plain.with_help("put a sequence of numbers in brackets, as in `bd([3 5],8)`")
            }
            _ if found == '%' => plain.with_help("`%` follows braces, as in `{a b c}%4`"),
            _ => plain,
        }
    }

    fn draw(&mut self) -> Draw {
        let draw = Draw(self.draws);
        self.draws += 1;
        draw
    }

    /// Reads `token` if it comes next.
    fn take<T>(&mut self, token: impl Parser<Input<'a>, T, EmptyError>) -> Option<T> {
        opt(token).parse_next(&mut self.input).ok().flatten()
    }

    fn skip_space(&mut self) {
        self.take(take_while(0.., char::is_whitespace));
    }

    /// Skips white space, and looks at what follows.
    fn peek(&mut self) -> Option<char> {
        self.skip_space();
        self.input.chars().next()
    }

    fn eat(&mut self, sign: char) -> bool {
        self.skip_space();
        self.take(sign).is_some()
    }

    fn peek_word(&self) -> &'a str {
        let rest: &'a str = *self.input;
        match self.dialect {
            Dialect::Strudel => rest.split(|letter| !in_word(letter)).next().unwrap_or_default(),
            Dialect::Tidal => rest.get(..tidal_words::word_length(rest)).unwrap_or_default(),
            Dialect::TidalNumbers => rest.get(..tidal_words::number_length(rest)).unwrap_or_default(),
        }
    }

    /// The bytes of the text that have been read.
    fn position(&self) -> usize {
        self.input.current_token_start()
    }

    fn site(&self, start: usize, end: usize) -> Site {
        match self.place {
            Place::From(offset) => Site::new(offset + start..offset + end),
            Place::Computed(call) => call,
        }
    }

    fn since(&self, start: usize) -> Site {
        self.site(start, self.position())
    }

    /// The next character.
    fn here(&self) -> Site {
        let width = self.input.chars().next().map_or(0, char::len_utf8);
        self.site(self.position(), self.position() + width)
    }
}

fn closer(open: char) -> char {
    BRACKETS.iter().find(|(known, _)| *known == open).map_or(open, |(_, close)| *close)
}

/// The only term, or else the group that `group` makes of them.
fn one_or<'a>(terms: Vec<Term<'a>>, group: impl FnOnce(Vec<Term<'a>>) -> Term<'a>) -> Term<'a> {
    match <[Term; 1]>::try_from(terms) {
        Ok([only]) => only,
        Err(several) => group(several),
    }
}
