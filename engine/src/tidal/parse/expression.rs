//! Reads operators, calls, and the expressions that begin with a keyword.

use super::fixity::NEGATION;
use super::{Layout, Parsed, Parser};
use crate::diagnostic::{Diagnostic, Site};
use crate::tidal::lex::{Kind, Token};
use crate::tidal::syntax::{Call, Clause, Definition, Expression, Parameter, Shape, spanning};
use crate::value::parse_number;

/// The parameter of a section such as `(# gain 1)`. No score can write this name.
pub(super) const HOLE: &str = " ";

/// A line of a `do`, or a part of a list comprehension.
pub(super) enum Step<'t> {
    Take(Parameter<'t>, Expression<'t>),
    Define(Vec<Definition<'t>>),
    Plain(Expression<'t>),
}

impl<'t> Parser<'_, 't> {
    pub(super) fn expression(&mut self) -> Parsed<Expression<'t>> {
        let expression = self.operators(0)?;
        self.skip_type();
        Ok(expression)
    }

    pub(super) fn expression_with_where(&mut self) -> Parsed<Expression<'t>> {
        let expression = self.expression()?;
        self.with_where(expression)
    }

    pub(super) fn with_where(&mut self, body: Expression<'t>) -> Parsed<Expression<'t>> {
        if self.eat("where") { Ok(body.within(self.definitions()?)) } else { Ok(body) }
    }

    pub(super) fn skip_type(&mut self) {
        if !self.eat("::") {
            return;
        }
        let mut depth = 0usize;
        while let Some(token) = self.peek() {
            match token.kind {
                Kind::Open => depth += 1,
                Kind::Close if depth > 0 => depth -= 1,
                Kind::Name => {}
                _ if depth > 0 || token.is("->") || token.is("=>") => {}
                _ => return,
            }
            self.at += 1;
        }
    }

    /// Operands, with operators between them that bind at least as tightly as `least`.
    fn operators(&mut self, least: u8) -> Parsed<Expression<'t>> {
        let first = self.nested(Self::operand)?;
        self.operators_after(first, least)
    }

    pub(super) fn operators_after(&mut self, mut left: Expression<'t>, least: u8) -> Parsed<Expression<'t>> {
        while let Some(operator) = self.peek().filter(|token| token.kind == Kind::Operator) {
            let fixity = self.fixities.of(operator.name());
            let ends_section = self.tokens.get(self.at + 1).is_some_and(|next| next.is(")"));
            if fixity.level < least || ends_section {
                break;
            }
            if operator.is("//") {
                return Err(self.unexpected("an operator"));
            }
            self.at += 1;
            let right = self.nested(|parser| parser.operators(fixity.level + u8::from(!fixity.groups_right)))?;
            left = infix(left, operator, right);
        }
        Ok(left)
    }

    fn operand(&mut self) -> Parsed<Expression<'t>> {
        let first = self.peek().ok_or_else(|| self.unexpected("a value"))?;
        let read = match first.text {
            "-" => Self::negation,
            "\\" => Self::lambda,
            "let" => Self::let_in,
            "if" => Self::condition,
            "case" => Self::case,
            "do" => Self::do_block,
            _ => return self.call(),
        };
        self.at += 1;
        let expression = read(self, first.site)?;
        Ok(Expression { site: self.since(first.site), ..expression })
    }

    fn negation(&mut self, sign: Site) -> Parsed<Expression<'t>> {
        let operand = self.operators(NEGATION + 1)?;
        Ok(match operand.shape {
            Shape::Number(number) => Expression::new(Shape::Number(-number), sign),
            _ => Expression::builtin("negate", vec![operand], sign),
        })
    }

    fn lambda(&mut self, sign: Site) -> Parsed<Expression<'t>> {
        let mut parameters = vec![self.parameter()?];
        while !self.eat("->") {
            parameters.push(self.parameter().map_err(|_| self.unexpected("`->`"))?);
        }
        Ok(Expression::function(parameters, self.expression()?, sign))
    }

    fn let_in(&mut self, _: Site) -> Parsed<Expression<'t>> {
        let definitions = self.definitions()?;
        self.expect("in")?;
        Ok(self.expression()?.within(definitions))
    }

    fn condition(&mut self, _: Site) -> Parsed<Expression<'t>> {
        let test = self.expression()?;
        self.expect("then")?;
        let then = self.expression()?;
        self.expect("else")?;
        Ok(Expression::condition(test, then, self.expression()?))
    }

    fn case(&mut self, keyword: Site) -> Parsed<Expression<'t>> {
        let subject = self.expression()?;
        self.expect("of")?;
        let mut clauses = Vec::new();
        self.items(|parser| {
            let parameters = vec![parser.compound_parameter()?];
            clauses.push(Clause { parameters, body: parser.result("->")? });
            Ok(())
        })?;
        Ok(Expression::call(Expression::new(Shape::Function(clauses), keyword), vec![subject], keyword))
    }

    fn do_block(&mut self, keyword: Site) -> Parsed<Expression<'t>> {
        let mut steps = Vec::new();
        self.items(|parser| parser.step().map(|step| steps.push(step)))?;
        // Later lines come first here, so that each `let` and `<-` can wrap all that follows it.
        let mut following = Vec::new();
        let in_turn = |mut following: Vec<Expression<'t>>| {
            following.reverse();
            Expression::builtin("sequence_", vec![Expression::new(Shape::List(following), keyword)], keyword)
        };
        for step in steps.into_iter().rev() {
            let wrapped = match step {
                Step::Plain(expression) => expression.statement(),
                Step::Define(definitions) => in_turn(std::mem::take(&mut following)).within(definitions),
                Step::Take(parameter, source) => {
                    let site = source.site;
                    let rest = Expression::function(vec![parameter], in_turn(std::mem::take(&mut following)), site);
                    Expression::builtin(">>=", vec![source, rest], site)
                }
            };
            following.push(wrapped);
        }
        Ok(in_turn(following))
    }

    pub(super) fn step(&mut self) -> Parsed<Step<'t>> {
        if self.eat("let") {
            let definitions = self.definitions()?;
            if self.eat("in") {
                return Ok(Step::Plain(self.expression()?.within(definitions)));
            }
            return Ok(Step::Define(definitions));
        }
        let start = self.at;
        match self.compound_parameter() {
            Ok(parameter) if self.eat("<-") => Ok(Step::Take(parameter, self.expression()?)),
            _ => {
                self.at = start;
                self.expression().map(Step::Plain)
            }
        }
    }

    fn call(&mut self) -> Parsed<Expression<'t>> {
        let function = self.atom()?.ok_or_else(|| self.unexpected("a value"))?;
        let mut arguments = Vec::new();
        while let Some(argument) = self.atom()? {
            arguments.push(argument);
        }
        if arguments.is_empty() {
            return Ok(function);
        }
        let blamed = self.since(function.site);
        Ok(Expression::call(function, arguments, blamed))
    }

    fn atom(&mut self) -> Parsed<Option<Expression<'t>>> {
        let Some(token) = self.peek() else { return Ok(None) };
        let inside = token.text.get(1..token.text.len().saturating_sub(1)).unwrap_or_default();
        let shape = match token.kind {
            Kind::Name => Shape::Name(token.name()),
            Kind::Number => Shape::Number(number(&token)?),
            Kind::Text => Shape::Text(inside),
            Kind::Letter => Shape::Letter(inside),
            Kind::Open if !token.is("{") => return self.in_brackets(token).map(Some),
            Kind::UnclosedText | Kind::Unknown => return Err(self.unexpected("a value")),
            _ => return Ok(None),
        };
        self.at += 1;
        Ok(Some(Expression::new(shape, token.site)))
    }

    /// Reads an opening bracket, what `inside` reads, and the closing one.
    pub(super) fn bracketed<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let open = self.peek().ok_or_else(|| self.unexpected("a bracket"))?;
        let close = match open.text {
            "(" => ")",
            "[" => "]",
            _ => "}",
        };
        self.at += 1;
        self.laid_out(Layout::Bracketed, |parser| {
            let contents = inside(parser)?;
            if parser.next_token().is_none() {
                let error = Diagnostic::new(open.site, format!("this `{}` is never closed", open.text));
                return Err(error.with_help(format!("add `{close}` before the next blank line")));
            }
            parser.expect(close)?;
            Ok(contents)
        })
    }
}

pub(super) fn number(token: &Token) -> Parsed<f64> {
    parse_number(token.text).ok_or_else(|| Diagnostic::new(token.site, "this number is too large"))
}

/// `f a $ b` is one call, `f a b`.
fn infix<'t>(left: Expression<'t>, operator: Token<'t>, right: Expression<'t>) -> Expression<'t> {
    if !operator.is("$") {
        let function = Expression::new(Shape::Name(operator.name()), operator.site);
        return Expression::call(function, vec![left, right], operator.site);
    }
    match left.shape {
        Shape::Apply(call) => {
            let Call { function, mut arguments, blamed } = *call;
            let site = spanning(left.site, right.site);
            arguments.push(right);
            Expression { site, ..Expression::call(function, arguments, blamed) }
        }
        _ => {
            let blamed = left.site;
            Expression::call(left, vec![right], blamed)
        }
    }
}
