//! Runs a score's script, and joins its temporal parts to it.

use super::comps::Comps;
use crate::diagnostic::{Diagnostic, DiagnosticKind, Site};
use crate::hash::key;
use crate::library;
use crate::limits::BOUND_NAMES;
use crate::pattern::{Live, Machine, Node, Outcome, Pattern, Value};
use crate::script::{self, Doubts, Globals, Predefined, Script};
use crate::temporal::{self, Outside, Program, STANDARD, Source, Split, Word};
use crate::texts::Texts;

/// What is left of a script once it has run, besides its effects.
pub(super) struct Compiled {
    pub program: Program,
    pub doubts: Doubts,
}

/// Runs the script, with a pattern for each name that a process binds, and then compiles the processes.
pub(super) fn run(machine: &mut Machine, comps: &Comps, texts: &Texts) -> Result<Compiled, Diagnostic> {
    let text = &comps.rest;
    let score_start = texts.score_start();
    let Split { mut source, script } = temporal::split(text).map_err(Diagnostic::while_parsing)?;
    source.hide_definitions_before(score_start);
    let script = Script { text: &script, score_start, is_prelude_alone: texts.score.text().is_empty() };
    let mut bound = Vec::new();
    for (index, Word { text: name, site }) in source.bound().into_iter().enumerate() {
        if index == BOUND_NAMES {
            return Err(Diagnostic::new(site, format!("the processes can bind at most {BOUND_NAMES} names")));
        }
        let pattern = bound_pattern(machine, index, name, site).map_err(|problem| problem.at(site))?;
        bound.push((name, Value::Pattern(pattern)));
    }
    let named = comps.values(machine).map_err(|problem| problem.at(Site::default()))?;
    let predefined = Predefined { bound: &bound, comps: &named };
    let globals = script::run(machine, &library::BUILTINS, script, predefined)
        .map_err(|error| advised(comps.advised(error, text), text, &source))?;
    let program = temporal::compile(machine, &source, text, &globals)?;
    Ok(Compiled { program, doubts: globals.doubts })
}

/// The pattern that stands in the script for a name that a process binds.
fn bound_pattern(machine: &mut Machine, index: usize, name: &str, site: Site) -> Outcome<Pattern> {
    let source = machine.source(site)?;
    machine.node(Node::Live(Live::Bound { index: index as u16, key: key(name), source }))
}

/// Helps with an error in the script that temporal code explains.
fn advised(error: Diagnostic, text: &str, source: &Source) -> Diagnostic {
    let before = text.get(..error.range.start).unwrap_or_default();
    let found = text.get(error.range.clone()).unwrap_or_default();
    let is_function = source.defines(found) || STANDARD.iter().any(|function| function.help.names.contains(&found));
    let is_unit = before.ends_with(|letter: char| letter.is_ascii_digit()) && temporal::UNITS.contains(&found);
    if is_unit || (is_function && error.kind == DiagnosticKind::UnknownName) {
        let help = format!(
            "`{found}` belongs to temporal code: bind a name in `process: {{ name = ... }}`, and use that here"
        );
        return error.with_help(help);
    }
    if error.kind == DiagnosticKind::ExpectedFunction
        && let Some((called, _)) = found.split_once('(')
        && source.bound().iter().any(|name| name.text == called)
    {
        return error.with_help(format!("a process binds `{called}`, which hides any function of that name"));
    }
    error
}

impl Outside for Globals {
    fn defined(&self, machine: &Machine, name: &str) -> Option<Value> {
        match self.slots.get(name) {
            Some(slot) => Some(machine.memory().load(*slot)),
            None => machine.peek(machine.window_fields(), name).given(),
        }
    }

    fn signal(&self, machine: &mut Machine, name: &str) -> Option<Pattern> {
        (library::BUILTINS.value)(machine, name)?.ok()?.as_pattern()
    }

    fn knows(&self, name: &str) -> bool {
        self.slots.contains_key(name) || library::knows(name)
    }

    fn first_read(&self, name: &str) -> Option<Site> {
        self.given_reads.get(name).copied()
    }

    fn score_start(&self) -> usize {
        self.score_start
    }
}
