//! Joins a score's forms to its script.

use std::ops::Range;
use std::sync::Arc;

use super::lanes::Lane;
use crate::comp::{self, Book, Compiled, KnobUse};
use crate::diagnostic::{Diagnostic, DiagnosticKind};
use crate::effects::{PerformanceCall, Statement, Tempo};
use crate::library;
use crate::pattern::{Machine, Outcome, Value};
use crate::script::unplayed_in_prelude;
use crate::texts::Texts;

/// A score's compiled forms.
pub(super) struct Comps {
    compiled: Compiled,
    /// The score's text without its forms.
    pub rest: String,
}

impl Comps {
    /// Compiles the forms of a text, and gives the machine their knobs, tempo and notices.
    pub fn compile(machine: &mut Machine, text: &str, forms: &[Range<usize>]) -> Result<Self, Diagnostic> {
        let mut compiled = comp::compile(text, forms, library::scale_bits)?;
        for &KnobUse { index, range, ref label, site } in &compiled.knobs {
            machine.site = site;
            let label = if label.is_empty() { None } else { Some(label.as_str()) };
            machine.declare_knob(index, label, range).map_err(|problem| problem.at(site))?;
        }
        if let Some(effects) = machine.effects() {
            for notice in compiled.notices.drain(..) {
                effects.notice(notice);
            }
            for statement in &compiled.statements {
                if let Some(beats_per_minute) = statement.beats_per_minute {
                    // A cycle has four beats.
                    let cycles_per_second = beats_per_minute / 240.0;
                    effects.tempo = Some(Tempo { cycles_per_second, is_in_beats: true, site: statement.site });
                }
                effects.performances.push(PerformanceCall { comp: statement.name.clone(), site: statement.site });
            }
        }
        Ok(Self { compiled, rest: comp::without(text, forms) })
    }

    /// What the names of comps stand for in the script.
    pub fn values(&self, machine: &mut Machine) -> Outcome<Vec<(&str, Value)>> {
        self.compiled.comps().map(|name| Ok((name, library::comp_value(machine, name)?))).collect()
    }

    /// A lane for each performance that a form asks for, with the name of its comp for a label.
    pub fn statements(&self, machine: &mut Machine, source: &Texts) -> Outcome<Vec<Statement>> {
        let mut statements = Vec::new();
        for statement in &self.compiled.statements {
            if source.is_in_prelude(statement.site) {
                if let Some(effects) = machine.effects() {
                    effects.notice_once(unplayed_in_prelude(statement.site));
                }
                continue;
            }
            machine.site = statement.site;
            let pattern = library::performance(machine, statement.index as u8, statement.scale)?;
            let label = if statement.name.is_empty() { None } else { Some(statement.name.clone()) };
            statements.push(Statement { label, pattern, site: statement.site });
        }
        Ok(statements)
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
            let begins_with_found = |name: &&str| name.len() > found.len() && after.starts_with(name);
            return match self.compiled.comps().find(begins_with_found) {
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
            let lane = lanes.iter().find(|lane| lane.site.range().contains(&(site.start as usize)));
            let lane_text = lane.and_then(|lane| self.rest.get(lane.site.range())).unwrap_or_default();
            self.compiled.perform(name, *site, lane_text)?;
        }
        Ok(self.compiled.finish().map(Arc::new))
    }
}
