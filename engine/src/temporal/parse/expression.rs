//! Parses expressions. From the loosest to the tightest: the selector, the operators, a minus sign, and `[]` and `::`.

use super::{Parsed, Parser};
use crate::diagnostic::{Diagnostic, Site};
use crate::limits::{DEPTH, NESTING};
use crate::temporal::builtins::{Operator, divide};
use crate::temporal::syntax::{Argument, Expr, Form};
use crate::temporal::token::{self, Kind, Token};

pub(crate) const UNITS: [&str; 5] = ["ms", "s", "hz", "bpm", "b"];

/// A number with any unit. Every time but one in beats becomes its milliseconds.
fn number(token: Token) -> Parsed<Form<'static>> {
    // Taking the digits leaves the unit.
    let mut unit = token.text;
    let digits = token::digits(&mut unit).unwrap_or_default();
    let written: f64 = digits.parse().unwrap_or(f64::NAN);
    let value = match unit.to_lowercase().as_str() {
        "b" if written.is_finite() => return Ok(Form::Beats(written)),
        "" | "ms" | "b" => written,
        "s" => written * 1000.0,
        "hz" => divide(1000.0, written),
        "bpm" => divide(60_000.0, written),
        _ => {
            let help = format!("the units are `{}`", UNITS.join("`, `"));
            return Err(Diagnostic::new(token.site, format!("unknown unit `{unit}`")).with_help(help));
        }
    };
    if !value.is_finite() {
        return Err(Diagnostic::new(token.site, "this number is too large"));
    }
    Ok(Form::Number(value))
}

fn quoted(text: &str) -> Form<'_> {
    let inside = text.get(1..text.len() - 1).unwrap_or_default();
    if text.starts_with('\'') { Form::Text(inside) } else { Form::Notation(inside) }
}

impl<'t> Parser<'t> {
    /// An expression in brackets.
    pub(super) fn expression(&mut self) -> Parsed<Expr<'t>> {
        let first = self.operation()?;
        if !matches!(self.next.text, ";" | "?") {
            return Ok(first);
        }
        let others = self.further_options()?;
        self.selector(first, others)
    }

    /// The expression that ends a statement, where a `;` that leads to no `?` is only a full stop.
    pub(super) fn last_expression(&mut self) -> Parsed<Expr<'t>> {
        let first = self.operation()?;
        let mut ahead = *self;
        if let Ok(others) = ahead.further_options()
            && ahead.next.text == "?"
        {
            *self = ahead;
            return self.selector(first, others);
        }
        Ok(first)
    }

    /// The options of a selector after its first.
    fn further_options(&mut self) -> Parsed<Vec<Expr<'t>>> {
        let mut options = Vec::new();
        while self.accept(";") {
            options.push(self.operation()?);
        }
        Ok(options)
    }

    /// The rest of a selector, from its `?`.
    fn selector(&mut self, first: Expr<'t>, others: Vec<Expr<'t>>) -> Parsed<Expr<'t>> {
        let mark = self.expect("?")?;
        if others.is_empty() {
            let error = Diagnostic::new(mark, "a selector needs two or more options before its `?`");
            return Err(error.with_help("the false one comes first, as in `quiet; loud ? level > 1`"));
        }
        let choice = self.operation()?;
        let start = first.site;
        let mut options = vec![first];
        options.extend(others);
        Ok(self.spanning_from(start, Form::Select { options, choice: choice.into() }))
    }

    /// An expression that reaches from `start` to the token that was taken last.
    fn spanning_from(&self, start: Site, form: Form<'t>) -> Expr<'t> {
        Expr { form, site: Site { start: start.start, end: self.last_end } }
    }

    /// Each level of the tree is one of recursion, for the compiler too.
    fn deepen(&mut self, levels: usize) -> Parsed<()> {
        self.depth += levels;
        if self.depth > DEPTH as usize {
            let error = Diagnostic::new(self.next.site, "this expression is too long, or nested too deeply");
            return Err(error.with_help("give some of its parts names"));
        }
        Ok(())
    }

    /// Operands with any operators between them.
    pub(super) fn operation(&mut self) -> Parsed<Expr<'t>> {
        self.operation_from(0)
    }

    /// Operands with operators of at least this precedence between them.
    fn operation_from(&mut self, lowest_precedence: u8) -> Parsed<Expr<'t>> {
        let outer_depth = self.depth;
        let mut left = self.operand()?;
        while let Some(operator) = Operator::find(self.next.text)
            && operator.precedence >= lowest_precedence
        {
            self.deepen(1)?;
            let start = left.site;
            let sign = self.take().text;
            let right = self.operation_from(operator.precedence + 1)?;
            left = self.spanning_from(start, Form::Binary { sign, left: left.into(), right: right.into() });
        }
        self.depth = outer_depth;
        Ok(left)
    }

    /// A primary expression, with any `[index]` and `::name` after it.
    fn operand(&mut self) -> Parsed<Expr<'t>> {
        let outer_depth = self.depth;
        let start = self.next.site;
        self.deepen(DEPTH as usize / NESTING)?;
        let primary = self.primary()?;
        let mut value = self.spanning_from(start, primary);
        while self.next.text == "::" || (self.next.text == "[" && !self.next.begins_line) {
            self.deepen(1)?;
            let sign = self.take();
            let form = if sign.text == "::" {
                let name = self.word("the name that is emitted")?;
                Form::Emitted { instance: value.into(), name }
            } else {
                let index = self.expression()?;
                self.close(sign.site, "]")?;
                Form::Index { list: value.into(), index: index.into() }
            };
            value = self.spanning_from(start, form);
        }
        self.depth = outer_depth;
        Ok(value)
    }

    fn primary(&mut self) -> Parsed<Form<'t>> {
        if self.next.kind == Kind::Name && self.next.text != "_" {
            return self.name_or_call();
        }
        let before = *self;
        let token = self.take();
        match (token.kind, token.text) {
            (Kind::Number, _) => number(token),
            (Kind::Quoted, text) => Ok(quoted(text)),
            (_, "!") => Ok(Form::Trigger { fires: true }),
            (_, "_") => Ok(Form::Trigger { fires: false }),
            (_, "-") => {
                let minus_one = Expr { form: Form::Number(-1.0), site: token.site };
                let negated = self.operand()?;
                Ok(Form::Binary { sign: "*", left: minus_one.into(), right: negated.into() })
            }
            (_, "[") => {
                let items = self.comma_separated(token.site, "]", Self::expression)?;
                Ok(Form::List(items))
            }
            (_, "(") => {
                let inside = self.expression()?;
                self.close(token.site, ")")?;
                Ok(inside.form)
            }
            (_, "'(") => self.delay(token.site),
            _ => Err(before.unexpected("a value")),
        }
    }

    fn name_or_call(&mut self) -> Parsed<Form<'t>> {
        let name = self.word("a name")?;
        if self.next.text != "(" || self.next.begins_line {
            return Ok(Form::Name(name.text));
        }
        let open = self.take().site;
        let arguments = self.comma_separated(open, ")", Self::argument)?;
        Ok(Form::Call { name, arguments })
    }

    /// The rest of a delay, after the bracket at `open`.
    fn delay(&mut self, open: Site) -> Parsed<Form<'t>> {
        let value = self.expression()?;
        let ticks = if self.accept(",") { Some(self.expression()?.into()) } else { None };
        self.close(open, ")")?;
        Ok(Form::Delay { value: value.into(), ticks })
    }

    fn argument(&mut self) -> Parsed<Argument<'t>> {
        let mut name = None;
        if self.after_next().text == "=" {
            name = Some(self.word("a parameter's name")?);
            self.expect("=")?;
        }
        Ok(Argument { name, value: self.expression()? })
    }
}
