//! Reads definitions, with their parameters, guards and `where`.

use super::expression::number;
use super::fixity::Fixity;
use super::{Layout, Parsed, Parser};
use crate::diagnostic::{Diagnostic, Site};
use crate::tidal::lex::Kind;
use crate::tidal::syntax::{Clause, Definition, Expression, Parameter, Shape, Statement};

/// The tokens that are searched for the `=` of a definition.
const LONGEST_HEAD: usize = 64;

impl<'t> Parser<'_, 't> {
    /// Whether the next tokens are the left side of a definition, a type signature or a fixity.
    pub(super) fn begins_definition(&self) -> bool {
        let mut depth = 0usize;
        let mut operators = 0;
        for (index, token) in self.tokens.iter().skip(self.at).take(LONGEST_HEAD).enumerate() {
            match token.kind {
                Kind::Keyword => return index == 0 && token.text.starts_with("infix"),
                Kind::Open => depth += 1,
                Kind::Close if depth > 0 => depth -= 1,
                _ if depth > 0 => {}
                Kind::Sign if token.is(",") => {}
                Kind::Sign => return token.is("=") || token.is("|") || (token.is("::") && operators == 0),
                Kind::Operator if operators == 0 && !token.is("$") => operators += 1,
                Kind::Name | Kind::Number | Kind::Text if index == 0 || !token.begins_line => {}
                _ => return false,
            }
        }
        false
    }

    /// A `let` at the top of a block, which may have an `in`.
    pub(super) fn let_statement(&mut self) -> Parsed<Statement<'t>> {
        self.expect("let")?;
        let definitions = self.definitions()?;
        if self.eat("in") {
            return Ok(Statement::Run(self.expression()?.within(definitions).statement()));
        }
        Ok(Statement::Define(definitions))
    }

    /// Definitions that have no `let`, for as long as they follow one another.
    pub(super) fn top_definitions(&mut self) -> Parsed<Vec<Definition<'t>>> {
        let mut definitions = Vec::new();
        while let Some(first) = self.next_token()
            && (first.begins_line || self.at == self.item_start)
            && self.begins_definition()
        {
            self.item_start = self.at;
            self.laid_out(Layout::Column(first.column), |parser| parser.definition(&mut definitions))?;
        }
        Ok(definitions)
    }

    /// Those after `let` or `where`.
    pub(super) fn definitions(&mut self) -> Parsed<Vec<Definition<'t>>> {
        let mut definitions = Vec::new();
        self.items(|parser| parser.definition(&mut definitions))?;
        Ok(definitions)
    }

    fn definition(&mut self, definitions: &mut Vec<Definition<'t>>) -> Parsed<()> {
        let first = self.peek().ok_or_else(|| self.unexpected("a name"))?;
        if first.kind == Kind::Keyword && first.text.starts_with("infix") {
            return self.fixity(first.is("infixr"));
        }
        let mut head = self.operator_name().map_or_else(|| self.parameter(), |name| Ok(Parameter::Name(name)))?;
        while self.eat(",") {
            self.parameter()?;
        }
        if self.sees("::") {
            self.skip_type();
            if !self.sees("=") {
                return Ok(());
            }
        }
        let mut parameters = Vec::new();
        if let Some(operator) = self.peek().filter(|token| token.kind == Kind::Operator) {
            self.at += 1;
            parameters.push(std::mem::replace(&mut head, Parameter::Name(operator.name())));
        }
        while !self.sees("=") && !self.sees("|") {
            parameters.push(self.parameter().map_err(|_| self.unexpected("`=`"))?);
        }
        let body = self.result("=")?;
        let site = self.since(first.site);
        match head {
            Parameter::Name(name) if parameters.is_empty() => definitions.push(Definition { name, value: body }),
            Parameter::Name(name) => add_clause(definitions, name, Clause { parameters, body }, site)?,
            _ if parameters.is_empty() => add_parts(definitions, first.text, &head, body),
            _ => return Err(Diagnostic::new(first.site, "a definition begins with a name")),
        }
        Ok(())
    }

    /// As in `(<+>) a b = ...`.
    fn operator_name(&mut self) -> Option<&'t str> {
        let [open, operator, close] = self.tokens.get(self.at..)?.first_chunk()?;
        let is_name = open.is("(") && operator.kind == Kind::Operator && close.is(")");
        self.at += if is_name { 3 } else { 0 };
        is_name.then(|| operator.name())
    }

    fn fixity(&mut self, groups_right: bool) -> Parsed<()> {
        self.at += 1;
        let level = self.peek().and_then(|token| token.text.parse::<u8>().ok()).filter(|level| *level <= 9);
        let level = level.ok_or_else(|| self.unexpected("a number from 0 to 9"))?;
        self.at += 1;
        while let Some(operator) = self.peek().filter(|token| token.kind == Kind::Operator) {
            self.fixities.declare(operator.name(), Fixity { level, groups_right });
            self.at += 1;
            self.eat(",");
        }
        Ok(())
    }

    /// What follows the parameters of a clause, whose results each come after `sign`.
    pub(super) fn result(&mut self, sign: &str) -> Parsed<Expression<'t>> {
        if !self.sees("|") {
            self.expect(sign)?;
            return self.expression_with_where();
        }
        let mut guarded = Vec::new();
        while self.eat("|") {
            let test = self.expression()?;
            self.expect(sign)?;
            guarded.push([test, self.expression()?]);
        }
        let unmatched = Expression::new(Shape::Unmatched, self.last_site());
        let body = guarded.into_iter().rfold(unmatched, |rest, [test, then]| Expression::condition(test, then, rest));
        self.with_where(body)
    }

    pub(super) fn parameter(&mut self) -> Parsed<Parameter<'t>> {
        let token = self.peek().ok_or_else(|| self.unexpected("a name"))?;
        let parameter = match (token.kind, token.text) {
            (Kind::Name, "True" | "False") => Parameter::Truth(token.is("True")),
            (Kind::Name, "Nothing") => Parameter::Nothing,
            (Kind::Name, name) => Parameter::Name(name),
            (Kind::Number, _) => Parameter::Number(number(&token)?),
            (Kind::Text | Kind::Letter, text) => Parameter::Word(text.get(1..text.len() - 1).unwrap_or_default()),
            (Kind::Open, "(" | "[") => return self.bracketed(|parser| parser.parameters_in(token.text)),
            _ => return Err(self.unexpected("a name")),
        };
        self.at += 1;
        Ok(parameter)
    }

    fn parameters_in(&mut self, open: &str) -> Parsed<Parameter<'t>> {
        let mut items = Vec::new();
        while self.peek().is_some_and(|token| token.kind != Kind::Close) && (items.is_empty() || self.eat(",")) {
            items.push(self.compound_parameter()?);
        }
        let only = if open == "(" && items.len() == 1 { items.pop() } else { None };
        Ok(only.unwrap_or(Parameter::List(items)))
    }

    /// A parameter that needs no brackets round it, such as `x:rest` or `Just x`.
    pub(super) fn compound_parameter(&mut self) -> Parsed<Parameter<'t>> {
        let first = if self.eat("Just") { Parameter::Just(Box::new(self.parameter()?)) } else { self.parameter()? };
        if !self.eat(":") {
            return Ok(first);
        }
        Ok(Parameter::FirstAndRest(Box::new([first, self.nested(Self::compound_parameter)?])))
    }
}

/// Clauses of one name that follow one another are one function.
fn add_clause<'t>(definitions: &mut Vec<Definition<'t>>, name: &'t str, clause: Clause<'t>, site: Site) -> Parsed<()> {
    if let Some(Definition { name: last, value: Expression { shape: Shape::Function(clauses), .. } }) =
        definitions.last_mut()
        && *last == name
    {
        if clauses.iter().any(|earlier| earlier.parameters.len() != clause.parameters.len()) {
            return Err(Diagnostic::new(site, format!("each line of `{name}` must have as many parameters")));
        }
        clauses.push(clause);
    } else {
        definitions.push(Definition { name, value: Expression::new(Shape::Function(vec![clause]), site) });
    }
    Ok(())
}

/// `(a, b) = value` defines a list of the parts under the name `whole`, which no score can write, and then each part.
fn add_parts<'t>(definitions: &mut Vec<Definition<'t>>, whole: &'t str, head: &Parameter<'t>, value: Expression<'t>) {
    let site = value.site;
    let named = |name| Expression::new(Shape::Name(name), site);
    let mut names = Vec::new();
    head.add_names(&mut names);
    let parts = Expression::new(Shape::List(names.iter().copied().map(named).collect()), site);
    let taken_apart = Expression::call(Expression::function(vec![head.clone()], parts, site), vec![value], site);
    definitions.push(Definition { name: whole, value: taken_apart });
    for (index, name) in names.into_iter().enumerate() {
        let index = Expression::new(Shape::Number(index as f64), site);
        definitions.push(Definition { name, value: Expression::builtin("!!", vec![named(whole), index], site) });
    }
}
