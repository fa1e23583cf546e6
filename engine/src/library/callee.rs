//! A declaration as a function value. The value's index says which declaration it is, and in which alignment.

use super::alignment::{self, ALIGNMENTS, Alignment};
use super::index::{self, Entry};
use super::{Declaration, Form};
use crate::pattern::{Body, Function, Outcome, Problem, Value};

/// What a call of a library function runs.
#[derive(Clone, Copy)]
pub(super) struct Callee {
    pub declaration: &'static Declaration,
    /// Only an operator has a use for this.
    pub alignment: Alignment,
}

impl Callee {
    /// The function value for a name. An operator's name may have an alignment after a dot, as in `add.out`.
    pub fn function(name: &str, find: fn(&str) -> Option<Entry>, body: Body) -> Option<Function> {
        let (name, suffix) = match name.split_once('.') {
            Some((name, suffix)) => (name, Some(suffix)),
            None => (name, None),
        };
        let entry = find(name)?;
        let alignment = match (entry.declaration.form, suffix) {
            (_, None) => 0,
            (Form::Operator(_), Some(suffix)) => alignment::position(suffix)?,
            _ => return None,
        };
        Some(Function::indexed(entry.number * ALIGNMENTS.len() + alignment, Value::Undefined, body))
    }

    /// What a value from [`Self::function`] stands for.
    pub fn of(function: &Function) -> Outcome<Self> {
        let declaration = index::declarations().get(function.index() / ALIGNMENTS.len());
        let alignment = ALIGNMENTS.get(function.index() % ALIGNMENTS.len());
        let (Some(&declaration), Some(&(_, alignment))) = (declaration, alignment) else {
            return Err(Problem::Invalid("unknown function"));
        };
        Ok(Self { declaration, alignment })
    }
}
