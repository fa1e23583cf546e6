//! Joins a score's forms to its script.

use std::sync::Arc;

use super::lanes::Lane;
use crate::comp::{self, Book, Compiled, KnobUse};
use crate::diagnostic::{Diagnostic, DiagnosticKind};
use crate::effects::{PerformanceCall, Statement, Tempo};
use crate::library;
use crate::pattern::{Live, Machine, Node, Outcome, Value};

/// A score's compiled forms, and its text without them.
pub(super) struct Comps {
    compiled: Compiled,
    pub rest: String,
}

impl Comps {
    /// Also gives the machine their knobs, tempo and notices.
    pub fn compile(machine: &mut Machine, text: &str) -> Result<Self, Diagnostic> {
        let forms = comp::forms(text);
        let mut compiled = comp::compile(text, &forms, library::scale_bits)?;
        for &KnobUse { index, range, ref label, site } in &compiled.knobs {
            machine.site = site;
            let label = (!label.is_empty()).then(|| machine.text(label)).transpose();
            label
                .and_then(|label| machine.node(Node::Live(Live::Knob { index, label, range })))
                .map_err(|it| it.at(site))?;
        }
        if let Some(effects) = machine.effects() {
            for notice in compiled.notices.drain(..) {
                effects.notice(notice);
            }
            for statement in &compiled.statements {
                let tempo =
                    |bpm: f64| Tempo { cycles_per_second: bpm / 240.0, is_in_beats: true, site: statement.site };
                effects.tempo = statement.tempo.map(tempo).or(effects.tempo);
                effects.performances.push(PerformanceCall { comp: statement.name.clone(), site: statement.site });
            }
        }
        Ok(Self { compiled, rest: comp::without(text, &forms) })
    }

    /// What the names of comps stand for in the script.
    pub fn values(&self, machine: &mut Machine) -> Outcome<Vec<(&str, Value)>> {
        self.compiled.comps().map(|name| Ok((name, library::comp_value(machine, name)?))).collect()
    }

    /// A lane for each performance that a form asks for, with the name of its comp for a label.
    pub fn statements(&self, machine: &mut Machine) -> Outcome<Vec<Statement>> {
        let statements = self.compiled.statements.iter().map(|statement| {
            machine.site = statement.site;
            let pattern = library::performance(machine, statement.index as u8, statement.scale)?;
            let label = Some(statement.name.clone()).filter(|name| !name.is_empty());
            Ok(Statement { label, pattern, site: statement.site })
        });
        statements.collect()
    }

    /// Helps with an error in the script that comps explain.
    pub fn advised(&self, error: Diagnostic, text: &str) -> Diagnostic {
        let (before, after) = text.split_at_checked(error.range.start).unwrap_or_default();
        let before = before.rsplit('\n').next().unwrap_or_default();
        let after = after.lines().next().unwrap_or_default();
        if before.trim_end().ends_with("(perform") || after.starts_with("(perform ") {
            return error.with_help("a form stands on a line of its own; in pattern code, write `perform(name)`");
        }
        let found = text.get(error.range.clone()).unwrap_or_default();
        if error.kind == DiagnosticKind::UnknownName {
            let is_it = |name: &&str| name.len() > found.len() && after.starts_with(name);
            return match self.compiled.comps().find(is_it) {
                Some(name) => error.with_help(format!("JavaScript cannot spell this name: write `perform('{name}')`")),
                None if self.compiled.defines(found) => error.with_help("pattern code can only use rules and comps"),
                None => error,
            };
        }
        let line = [before, after].concat();
        let is_about_a_call = matches!(
            error.kind,
            DiagnosticKind::ExpectedFunction | DiagnosticKind::MisusedFunction | DiagnosticKind::RunOnStatement
        );
        if !is_about_a_call || line.contains("perform(") {
            return error;
        }
        let mut words = line.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
        match words.find(|word| self.compiled.comps().any(|name| name == *word)) {
            Some(name) => error.with_help(format!("`{name}` is a comp; as a pattern it is `perform({name})`")),
            None => error,
        }
    }

    /// Adds the performances that the script asked for. There is no book if nothing is performed.
    pub fn finish(mut self, asked: &[PerformanceCall], lanes: &[Lane]) -> Result<Option<Arc<Book>>, Diagnostic> {
        for PerformanceCall { comp: name, site } in asked.iter().skip(self.compiled.statements.len()) {
            let lane = lanes.iter().map(|lane| lane.site.range()).find(|lane| lane.contains(&(site.start as usize)));
            self.compiled.perform(name, *site, lane.and_then(|lane| self.rest.get(lane)).unwrap_or_default())?;
        }
        Ok(self.compiled.finish().map(Arc::new))
    }
}
