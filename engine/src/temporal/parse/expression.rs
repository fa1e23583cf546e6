//! Reads expressions. From the loosest to the tightest: the selector, the operators, a minus sign, and `[]` and `::`.

use super::{Parsed, Reader};
use crate::diagnostic::{Diagnostic, Site};
use crate::limits::{DEPTH, NESTING};
use crate::temporal::builtins::{OPERATORS, divide};
use crate::temporal::syntax::{Argument, Expr, Form};
use crate::temporal::token::{self, Kind, Token};

pub(crate) const UNITS: [&str; 5] = ["ms", "s", "hz", "bpm", "b"];

fn number(Token { mut text, site, .. }: Token) -> Parsed<Form<'static>> {
    let number = token::digits(&mut text).ok().and_then(|digits| digits.parse::<f64>().ok()).unwrap_or(f64::NAN);
    let period = match text.to_lowercase().as_str() {
        "b" if number.is_finite() => return Ok(Form::Beats(number)),
        "" | "ms" | "b" => number,
        "s" => number * 1000.0,
        "hz" => divide(1000.0, number),
        "bpm" => divide(60_000.0, number),
        _ => {
            let help = format!("the units are `{}`", UNITS.join("`, `"));
            return Err(Diagnostic::new(site, format!("unknown unit `{text}`")).with_help(help));
        }
    };
    if period.is_finite() { Ok(Form::Number(period)) } else { Err(Diagnostic::new(site, "this number is too large")) }
}

impl<'t> Reader<'t> {
    /// An expression in brackets.
    pub(super) fn expression(&mut self) -> Parsed<Expr<'t>> {
        let first = self.operation(0)?;
        match self.next.text {
            ";" | "?" => self.options().and_then(|others| self.selector(first, others)),
            _ => Ok(first),
        }
    }

    /// The expression that ends a statement, where a `;` that leads to no `?` is only a full stop.
    pub(super) fn last_expression(&mut self) -> Parsed<Expr<'t>> {
        let first = self.operation(0)?;
        let mut ahead = *self;
        match ahead.options() {
            Ok(others) if ahead.next.text == "?" => {
                *self = ahead;
                self.selector(first, others)
            }
            _ => Ok(first),
        }
    }

    fn options(&mut self) -> Parsed<Vec<Expr<'t>>> {
        std::iter::from_fn(|| self.accept(";").then(|| self.operation(0))).collect()
    }

    fn selector(&mut self, first: Expr<'t>, others: Vec<Expr<'t>>) -> Parsed<Expr<'t>> {
        let mark = self.expect("?")?;
        let start = first.site;
        if others.is_empty() {
            return Err(Diagnostic::new(mark, "a selector needs two or more options before its `?`")
                .with_help("the false one comes first, as in `quiet; loud ? level > 1`"));
        }
        let choice = self.operation(0)?;
        Ok(self.since(start, Form::Select([first].into_iter().chain(others).collect(), choice.into())))
    }

    fn since(&self, start: Site, form: Form<'t>) -> Expr<'t> {
        Expr { form, site: Site { start: start.start, end: self.end } }
    }

    /// Each level of the tree is one of recursion, for the compiler too.
    fn deepen(&mut self, levels: usize) -> Parsed<()> {
        self.depth += levels;
        if self.depth > DEPTH as usize {
            return Err(Diagnostic::new(self.next.site, "this expression is too long, or nested too deeply")
                .with_help("give some of its parts names"));
        }
        Ok(())
    }

    /// Operators that bind at least this tightly.
    pub(super) fn operation(&mut self, tightness: u8) -> Parsed<Expr<'t>> {
        let depth = self.depth;
        let mut left = self.operand()?;
        while let Some((_, own, _)) =
            OPERATORS.iter().find(|(sign, own, _)| *sign == self.next.text && *own >= tightness)
        {
            self.deepen(1)?;
            let start = left.site;
            let sign = self.take().text;
            let right = self.operation(own + 1)?;
            left = self.since(start, Form::Binary(sign, [left, right].into()));
        }
        self.depth = depth;
        Ok(left)
    }

    fn operand(&mut self) -> Parsed<Expr<'t>> {
        let depth = self.depth;
        let start = self.next.site;
        self.deepen(DEPTH as usize / NESTING)?;
        let mut value = self.primary().map(|form| self.since(start, form))?;
        while self.next.text == "::" || (self.next.text == "[" && !self.next.begins_line) {
            self.deepen(1)?;
            let sign = self.take();
            let form = if sign.text == "::" {
                Form::Emitted(value.into(), self.word("the name that is emitted")?)
            } else {
                let index = self.expression()?;
                self.close(sign.site, "]").map(|()| Form::Index([value, index].into()))?
            };
            value = self.since(start, form);
        }
        self.depth = depth;
        Ok(value)
    }

    fn primary(&mut self) -> Parsed<Form<'t>> {
        let before = *self;
        let first @ Token { kind, text, site, .. } = self.take();
        Ok(match (kind, text) {
            (_, "!" | "_") => Form::Trigger(text == "!"),
            (Kind::Number, _) => number(first)?,
            (Kind::Quoted, _) => {
                let inside = text.get(1..text.len() - 1).unwrap_or_default();
                if text.starts_with('\'') { Form::Text(inside) } else { Form::Notation(inside) }
            }
            (Kind::Name, _) if self.next.text == "(" && !self.next.begins_line => {
                *self = before;
                let name = self.word("a name")?;
                let open = self.take().site;
                Form::Call(name, self.listed(open, ")", Self::argument)?)
            }
            (Kind::Name, _) => {
                *self = before;
                Form::Name(self.word("a name")?.text)
            }
            (_, "-") => Form::Binary("*", [Expr { form: Form::Number(-1.0), site }, self.operand()?].into()),
            (_, "[") => Form::List(self.listed(site, "]", Self::expression)?),
            (_, "(") => {
                let inside = self.expression()?;
                self.close(site, ")").map(|()| inside.form)?
            }
            (_, "'(") => {
                let value = self.expression()?;
                let ticks = self.accept(",").then(|| self.expression().map(Box::new)).transpose()?;
                self.close(site, ")").map(|()| Form::Delay(value.into(), ticks))?
            }
            _ => return Err(before.unexpected("a value")),
        })
    }

    fn argument(&mut self) -> Parsed<Argument<'t>> {
        let name = (self.after_next().text == "=").then(|| self.word("a parameter's name")).transpose()?;
        if name.is_some() {
            self.take();
        }
        Ok(Argument { name, value: self.expression()? })
    }
}
