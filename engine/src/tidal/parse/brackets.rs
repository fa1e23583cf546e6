//! Reads what stands in brackets: sections, tuples, lists, ranges and comprehensions.

use super::expression::{HOLE, Step};
use super::{Parsed, Parser};
use crate::diagnostic::{Diagnostic, Site};
use crate::tidal::lex::{Kind, Token};
use crate::tidal::syntax::{Clause, Expression, Parameter, Shape};

impl<'t> Parser<'_, 't> {
    pub(super) fn in_brackets(&mut self, open: Token<'t>) -> Parsed<Expression<'t>> {
        let read = if open.is("(") { Self::in_round_brackets } else { Self::in_square_brackets };
        let contents = self.bracketed(|parser| match parser.peek() {
            Some(first) if first.kind != Kind::Close => read(parser, first),
            _ => Ok(Expression::new(Shape::List(Vec::new()), open.site)),
        })?;
        // A name or a text keeps its own place, since its mistakes and its words are found by that.
        let is_word = matches!(contents.shape, Shape::Name(_) | Shape::Text(_));
        Ok(if is_word { contents } else { Expression { site: self.since(open.site), ..contents } })
    }

    fn in_round_brackets(&mut self, first: Token<'t>) -> Parsed<Expression<'t>> {
        if let Some(operator) = self.last_operator() {
            return Ok(operator);
        }
        if first.kind == Kind::Operator && !first.is("-") {
            let body = self.operators_after(Expression::new(Shape::Name(HOLE), first.site), 0)?;
            return Ok(Expression::function(vec![Parameter::Name(HOLE)], body, first.site));
        }
        let expression = self.expression()?;
        if let Some(operator) = self.last_operator() {
            let blamed = operator.site;
            return Ok(Expression::call(operator, vec![expression], blamed));
        }
        if !self.sees(",") {
            return Ok(expression);
        }
        Ok(Expression::new(Shape::List(self.more_items(expression)?), first.site))
    }

    /// An operator that stands just before the closing bracket.
    fn last_operator(&mut self) -> Option<Expression<'t>> {
        let operator = self.peek().filter(|token| token.kind == Kind::Operator)?;
        self.tokens.get(self.at + 1).filter(|next| next.is(")"))?;
        self.at += 1;
        Some(Expression::new(Shape::Name(operator.name()), operator.site))
    }

    fn more_items(&mut self, first: Expression<'t>) -> Parsed<Vec<Expression<'t>>> {
        let mut items = vec![first];
        // A comma too many is what commenting out the last line of a `stack` leaves.
        while self.eat(",") && self.peek().is_some_and(|next| next.kind != Kind::Close) {
            items.push(self.expression()?);
        }
        Ok(items)
    }

    fn in_square_brackets(&mut self, first: Token<'t>) -> Parsed<Expression<'t>> {
        // And this is what commenting out the first line leaves.
        self.eat(",");
        let item = self.expression()?;
        if self.eat("|") {
            return self.comprehension(item, first.site);
        }
        let mut items = self.more_items(item)?;
        if !self.eat("..") {
            return Ok(Expression::new(Shape::List(items), first.site));
        }
        let dots = self.last_site();
        let name = match items.len() {
            1 => "enumFromTo",
            2 => "enumFromThenTo",
            _ => return Err(Diagnostic::new(dots, "a range begins with one or two numbers, as in `[0, 2 .. 8]`")),
        };
        items.push(if self.sees("]") { Expression::new(Shape::Builtin("Nothing"), dots) } else { self.expression()? });
        Ok(Expression::builtin(name, items, dots))
    }

    fn comprehension(&mut self, item: Expression<'t>, site: Site) -> Parsed<Expression<'t>> {
        let mut steps = vec![self.step()?];
        while self.eat(",") {
            steps.push(self.step()?);
        }
        let list = |items| Expression::new(Shape::List(items), site);
        Ok(steps.into_iter().rev().fold(list(vec![item]), |inner, step| match step {
            Step::Plain(test) => Expression::condition(test, inner, list(Vec::new())),
            Step::Define(definitions) => inner.within(definitions),
            Step::Take(parameter, source) => {
                let matched = Clause { parameters: vec![parameter], body: inner };
                let unmatched = Clause { parameters: vec![Parameter::Name(HOLE)], body: list(Vec::new()) };
                let each = Expression::new(Shape::Function(vec![matched, unmatched]), site);
                let blamed = source.site;
                Expression::builtin("concatMap", vec![each, source], blamed)
            }
        }))
    }
}
