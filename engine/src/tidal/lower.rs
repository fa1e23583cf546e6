//! Stores a syntax tree in the arena, with every name resolved and every string of mini-notation built.

use std::collections::HashMap;

use super::syntax::{Call, Clause, Definition, Expression, Parameter, Shape};
use super::{library, strings};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Site};
use crate::limits::VARIABLES;
use crate::pattern::{Machine, Outcome, Slice, Value};
use crate::tidal_tree::{Phrase, PhraseId};

type Lowered<T> = Result<T, Diagnostic>;

/// A name that an earlier statement has defined.
#[derive(Clone, Copy)]
pub(super) struct Global {
    pub value: Value,
    /// The block that defines it. One of the prelude has none.
    pub block: Option<usize>,
}

pub(super) type Globals<'t> = HashMap<&'t str, Global>;

/// The names of one frame.
struct Scope<'t> {
    names: Vec<&'t str>,
    is_let: bool,
}

pub(super) struct Lowering<'l, 'm, 't> {
    machine: &'l mut Machine<'m>,
    globals: &'l Globals<'t>,
    scopes: Vec<Scope<'t>>,
    /// The blocks whose definitions have been used.
    pub needed_blocks: Vec<usize>,
    depth: u32,
}

impl<'l, 'm, 't> Lowering<'l, 'm, 't> {
    pub fn new(machine: &'l mut Machine<'m>, globals: &'l Globals<'t>) -> Self {
        Self { machine, globals, scopes: Vec::new(), needed_blocks: Vec::new(), depth: 0 }
    }

    fn with<T>(&mut self, work: impl FnOnce(&mut Machine) -> Outcome<T>) -> Lowered<T> {
        work(self.machine).map_err(|problem| self.machine.explain(problem))
    }

    fn store(&mut self, phrase: Phrase) -> Lowered<PhraseId> {
        self.with(|machine| machine.arena().tidal_code.push(phrase).map(PhraseId))
    }

    fn store_each<T>(
        &mut self,
        items: &[T],
        mut lower: impl FnMut(&mut Self, &T) -> Lowered<Phrase>,
    ) -> Lowered<Slice> {
        let phrases = items.iter().map(|item| lower(self, item)).collect::<Lowered<Vec<_>>>()?;
        self.with(|machine| machine.arena().tidal_code.extend(phrases))
    }

    pub fn stored(&mut self, expression: &Expression<'t>) -> Lowered<PhraseId> {
        let phrase = self.phrase(expression)?;
        self.store(phrase)
    }

    fn phrase(&mut self, expression: &Expression<'t>) -> Lowered<Phrase> {
        if self.depth >= self.machine.depth_left() {
            return Err(Diagnostic::new(expression.site, "this is nested too deeply").of_kind(DiagnosticKind::Overrun));
        }
        self.machine.site = expression.site;
        self.depth += 1;
        let phrase = self.shape(&expression.shape, expression.site);
        self.depth -= 1;
        phrase
    }

    fn shape(&mut self, shape: &Shape<'t>, site: Site) -> Lowered<Phrase> {
        Ok(match shape {
            Shape::Name(name) => self.name(name, site)?,
            Shape::Builtin(name) => self.builtin(name, site)?,
            Shape::Number(number) => Phrase::Constant(Value::Number(*number)),
            Shape::Text(text) => {
                Phrase::Constant(Value::Pattern(strings::written(self.machine, text, site.range().start + 1)?))
            }
            Shape::Letter(text) => self.word(text)?,
            Shape::List(items) => Phrase::List(self.store_each(items, Self::phrase)?),
            Shape::Apply(call) => self.call(call)?,
            Shape::Function(clauses) => {
                let arity = clauses.first().map_or(0, |clause| clause.parameters.len()) as u16;
                Phrase::Function { arity, clauses: self.store_each(clauses, Self::clause)? }
            }
            Shape::Let(definitions, body) => {
                let definitions = self.open_definitions(definitions)?;
                let body = self.stored(body)?;
                self.scopes.pop();
                Phrase::Let { definitions, body }
            }
            Shape::If(parts) => {
                let [test, then, otherwise] = &**parts;
                let site = test.site;
                Phrase::If {
                    test: self.stored(test)?,
                    then: self.stored(then)?,
                    otherwise: self.stored(otherwise)?,
                    site,
                }
            }
            Shape::Unmatched => Phrase::Constant(Value::Dropped),
            Shape::Statement(action) => Phrase::Statement(self.stored(action)?, site),
        })
    }

    fn word(&mut self, text: &str) -> Lowered<Phrase> {
        self.with(|machine| machine.text(text)).map(|text| Phrase::Constant(Value::Text(text)))
    }

    /// Text is left as it is for a function that takes a name or a list, such as `p` or `++`.
    fn call(&mut self, Call { function, arguments, blamed }: &Call<'t>) -> Lowered<Phrase> {
        let builtin = match function.shape {
            Shape::Name(name) if self.local(name).is_none() && !self.globals.contains_key(name) => name,
            _ => "",
        };
        let function = self.stored(function)?;
        let mut places = 0..;
        let arguments = self.store_each(arguments, |lowering, argument| match (places.next(), &argument.shape) {
            (Some(place), Shape::Text(text)) if library::takes_text(builtin, place) => lowering.word(text),
            _ => lowering.phrase(argument),
        })?;
        Ok(Phrase::Apply { function, arguments, site: *blamed })
    }

    fn open(&mut self, names: Vec<&'t str>, is_let: bool) -> Lowered<()> {
        if names.len() > VARIABLES {
            return Err(Diagnostic::new(self.machine.site, format!("this defines more than {VARIABLES} names")));
        }
        self.scopes.push(Scope { names, is_let });
        Ok(())
    }

    /// Leaves their scope open.
    pub fn open_definitions(&mut self, definitions: &[Definition<'t>]) -> Lowered<Slice> {
        self.open(definitions.iter().map(|definition| definition.name).collect(), true)?;
        self.store_each(definitions, |lowering, definition| lowering.phrase(&definition.value))
    }

    fn clause(&mut self, Clause { parameters, body }: &Clause<'t>) -> Lowered<Phrase> {
        let mut names = Vec::new();
        for parameter in parameters {
            parameter.add_names(&mut names);
        }
        let variables = names.len() as u16;
        self.open(names, false)?;
        let parameters = self.store_each(parameters, Self::parameter)?;
        let body = self.stored(body)?;
        self.scopes.pop();
        Ok(Phrase::Clause { parameters, variables, body })
    }

    fn parameter(&mut self, parameter: &Parameter<'t>) -> Lowered<Phrase> {
        let mut stored = |parameter| self.parameter(parameter).and_then(|phrase| self.store(phrase));
        Ok(match parameter {
            Parameter::Just(inner) => Phrase::Just(stored(inner)?),
            Parameter::FirstAndRest(both) => {
                let [first, rest] = &**both;
                Phrase::FirstAndRest(stored(first)?, stored(rest)?)
            }
            Parameter::Name(name) => self.local(name).unwrap_or(Phrase::NOTHING),
            Parameter::Number(number) => Phrase::Constant(Value::Number(*number)),
            Parameter::Word(text) => self.word(text)?,
            Parameter::Truth(truth) => Phrase::Constant(Value::Bool(*truth)),
            Parameter::Nothing => Phrase::NOTHING,
            Parameter::List(items) => Phrase::List(self.store_each(items, Self::parameter)?),
        })
    }

    /// A name that stands for the parts of a definition is a bracket, and is told from others by its place.
    fn local(&self, name: &str) -> Option<Phrase> {
        let is_it =
            |known: &&str| if name.starts_with(['(', '[']) { std::ptr::eq(*known, name) } else { *known == name };
        self.scopes.iter().rev().zip(0..).find_map(|(scope, hops)| {
            self.machine.owe(scope.names.len() / 16);
            let index = scope.names.iter().rposition(is_it)? as u16;
            Some(if scope.is_let { Phrase::Defined { hops, index } } else { Phrase::Parameter { hops, index } })
        })
    }

    fn name(&mut self, name: &'t str, site: Site) -> Lowered<Phrase> {
        self.with(|machine| machine.spend(1))?;
        if let Some(local) = self.local(name) {
            return Ok(local);
        }
        let Some(global) = self.globals.get(name) else { return self.builtin(name, site) };
        self.needed_blocks.extend(global.block);
        Ok(Phrase::Constant(global.value))
    }

    fn builtin(&mut self, name: &str, site: Site) -> Lowered<Phrase> {
        match self.with(|machine| library::value(machine, name).transpose())? {
            Some(value) => Ok(Phrase::Constant(value)),
            None => Err(self.unknown(name, site)),
        }
    }

    fn unknown(&self, name: &str, site: Site) -> Diagnostic {
        let is_operator = !name.starts_with(|letter: char| letter.is_alphabetic() || letter == '_');
        let what = if is_operator { "operator" } else { "name" };
        let error = Diagnostic::new(site, format!("unknown {what} `{name}`")).of_kind(DiagnosticKind::UnknownName);
        if let Some(advice) = library::advice(name) {
            return error.with_help(advice);
        }
        let mut own: Vec<&str> = self.globals.keys().copied().collect();
        own.sort_unstable();
        let local = self.scopes.iter().flat_map(|scope| scope.names.iter().copied());
        let error = error.with_help("if it is your own, evaluate its definition first");
        error.suggesting(name, local.chain(own).chain(library::names().map(|known| -> &str { known })))
    }
}
