//! The parts of mini-notation that Tidal reads in its own way.

use super::{NotationParser, Parsed};
use crate::diagnostic::Diagnostic;
use crate::notation::syntax::{Dialect, PlacedSuffix, Sequence, Step, Suffix, Term};
use crate::time::Time;

/// Whether a foot has no text at all. After the last dot, such a foot does not count.
pub(super) fn is_empty_foot(foot: &Term) -> bool {
    let Term::Sequence(Sequence { steps, .. }) = foot else { return false };
    matches!(steps.as_slice(), [Step { term: Term::Rest, site, .. }] if site.start == site.end)
}

impl<'a> NotationParser<'a> {
    pub(super) fn is_tidal(&self) -> bool {
        self.dialect != Dialect::Strudel
    }

    /// Tidal takes empty brackets, and a dot with nothing on one side, for a rest.
    pub(super) fn is_at_empty_foot(&mut self) -> bool {
        let is_empty = matches!(self.peek(), None | Some(']' | '>' | '}' | ',')) || self.peek_word() == ".";
        if self.input.strip_prefix('.').is_some_and(|rest| rest.starts_with(|letter: char| letter.is_ascii_digit())) {
            let notice =
                Diagnostic::new(self.here(), "as in Tidal, this dot divides the cycle, and is no decimal point");
            self.notices.push(notice.with_help("write a 0 before it"));
        }
        is_empty
    }

    pub(super) fn as_step(&self, term: Term<'a>) -> Step<'a> {
        Step { term, suffixes: Vec::new(), weight: Time::ONE, site: self.since(self.position()) }
    }

    /// In Tidal each foot is one step of an alternation or a polymeter.
    pub(super) fn layer(&mut self) -> Parsed<Sequence<'a>> {
        if !self.is_tidal() {
            return self.sequence();
        }
        Ok(match self.choice()? {
            Term::Sequence(sequence) => sequence,
            Term::Feet(feet) => {
                Sequence { steps: feet.into_iter().map(|foot| self.as_step(foot)).collect(), marked: false }
            }
            choice => Sequence { steps: vec![self.as_step(choice)], marked: false },
        })
    }

    /// A chord needs no root.
    pub(super) fn is_at_chord(&mut self) -> bool {
        self.is_tidal() && self.peek() == Some('\'')
    }

    pub(super) fn chord(&mut self) -> Parsed<Suffix<'a>> {
        // The name of a chord can hold both digits and letters.
        let dialect = std::mem::replace(&mut self.dialect, Dialect::Tidal);
        let mut parts = Vec::new();
        while self.input.starts_with('\'') {
            parts.push(self.operand("'")?);
        }
        self.dialect = dialect;
        Ok(Suffix::Chord(parts))
    }

    /// An operand that has a `*` or a `/` of its own, as in `bd*<2 3>/4`.
    pub(super) fn term_with_speed(&mut self) -> Parsed<Term<'a>> {
        let term = self.term()?;
        self.with_speed(term)
    }

    /// Whether a `*` or a `/` comes next, and only its number stands between it and the end of the square brackets.
    pub(super) fn is_at_speed_of_all(&mut self) -> bool {
        let is_in_sequence = self.open.last().is_none_or(|open| open.sign == '[');
        let Some(operand) = self.input.strip_prefix(['*', '/']) else { return false };
        let after = operand.trim_start_matches(|letter: char| letter.is_ascii_digit() || letter == '.');
        self.is_tidal() && is_in_sequence && after.len() < operand.len() && (after.is_empty() || after.starts_with(']'))
    }

    pub(super) fn with_speed(&mut self, term: Term<'a>) -> Parsed<Term<'a>> {
        let start = self.position();
        let suffix = match self.input.chars().next() {
            Some('*') => Suffix::Fast(self.nested('%', |parser| parser.operand("*"))?),
            Some('/') => Suffix::Slow(self.nested('%', |parser| parser.operand("/"))?),
            _ => return Ok(term),
        };
        let step = Step { suffixes: vec![PlacedSuffix { suffix, site: self.since(start) }], ..self.as_step(term) };
        Ok(Term::Sequence(Sequence { steps: vec![step], marked: false }))
    }

    /// All the numbers that follow a polymeter's `%` are its pace, with their suffixes.
    pub(super) fn steps_of_pace(&mut self) -> Parsed<Term<'a>> {
        let start = self.position();
        let mut steps = vec![self.step()?];
        while self.is_at_number() {
            steps.push(self.step()?);
        }
        let is_plain = |step: &Step| {
            step.weight == Time::ONE && (step.suffixes.is_empty() || !matches!(step.term, Term::Word(..)))
        };
        if steps.len() > 1 || !steps.iter().all(is_plain) {
            let notice = Diagnostic::new(self.since(start), "as in Tidal, all of this is the pace of the braces");
            self.notices.push(notice.with_help("to end it sooner, use square brackets, as in `[{0 2 4}%4] 7`"));
        }
        Ok(Term::Sequence(Sequence { steps, marked: false }))
    }

    fn is_at_number(&mut self) -> bool {
        self.skip_space();
        let is_number = |letter: char| letter.is_ascii_digit();
        let is_in_brackets = self.input.starts_with(['[', '<']);
        let first = self.input.trim_start_matches(['[', '<']);
        if is_in_brackets {
            return first.starts_with(is_number);
        }
        let word = self.peek_word();
        word.trim_start_matches('-').starts_with(is_number) && !word.contains(char::is_alphabetic)
    }
}
