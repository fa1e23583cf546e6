//! Names and methods that nothing is known to define.
//!
//! One that is reached is an error. One in code that has not run is only a notice, since pasted libraries have many.

use std::collections::HashSet;

use super::Lowering;
use super::names::Use;
use crate::diagnostic::{Diagnostic, DiagnosticKind, Site};
use crate::foreign::Lack;
use crate::pattern::{Fault, Problem};
use crate::pitch::note_number;
use crate::script::{Globals, Script};

/// Looking for the name that was meant takes long, so it is done only for so many.
const MOST_SUGGESTIONS: usize = 32;

/// A score that has more unknown names than this needs no more notices to say so.
const MOST_NOTICES: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Doubt<'t> {
    pub name: &'t str,
    pub site: Site,
    pub is_method: bool,
}

/// The error for each doubtful place that the top level did not reach.
#[derive(Default)]
pub(crate) struct Doubts(Vec<Diagnostic>);

impl Doubts {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The error for a fault of a query, if that has reached one of these.
    pub fn reached(&self, fault: Fault) -> Option<Diagnostic> {
        let is_unknown = matches!(fault.problem, Problem::UnknownName | Problem::NoMethod(_));
        self.0.iter().find(|error| is_unknown && error.range.start == fault.site.range().start).cloned()
    }
}

impl<'t> Lowering<'_, '_, 't> {
    pub(super) fn doubt_name(&mut self, name: &'t str, site: Site, usage: Use) {
        self.doubts.push(Doubt { name, site, is_method: false });
        if self.name_errors.len() < MOST_SUGGESTIONS && !self.name_errors.contains_key(name) {
            self.name_errors.insert(name, self.unknown(name, site, usage));
        }
    }

    pub(super) fn unknown(&self, name: &str, site: Site, usage: Use) -> Diagnostic {
        let unknown = unknown_name(name, site);
        if usage == Use::Assign {
            return unknown.with_help(format!("to define it, write `let {name} = ...`"));
        }
        if name.len() <= 2 || note_number(name).is_some() {
            return unknown.with_help(format!("if it is a note or a sound, put it in double quotes: `\"{name}\"`"));
        }
        let locals = self.locals.keys().filter(|name| self.local(name).is_some());
        let others = self.globals.keys().chain(self.comps.keys()).chain(&self.mentions.window_names);
        // Sorted, so that a tie is always settled the same way.
        let mut known: Vec<&str> = locals.chain(others).copied().collect();
        known.sort_unstable();
        known.extend((self.builtins.names)().map(|name| -> &str { name }));
        unknown.suggesting(name, known.into_iter())
    }

    fn error_for(&self, Doubt { name, site, is_method }: Doubt) -> Diagnostic {
        if !is_method {
            let help = self.name_errors.get(name).and_then(|error| error.help.clone());
            return Diagnostic { help, ..unknown_name(name, site) };
        }
        let memory = self.machine.memory();
        let added = memory.chain(self.machine.added_methods()).map(|field| memory.text(field.key));
        let built_in = (self.builtins.names)().filter(|known| self.is_builtin_method(known));
        let known = added.chain(built_in.map(|known| -> &str { known }));
        let error = Diagnostic::new(site, format!("unknown function `{name}`"));
        error.of_kind(DiagnosticKind::UnknownFunction).suggesting(name, known)
    }

    /// Puts into words a problem that has just come back from the top level.
    pub fn explain(&mut self, problem: Problem) -> Diagnostic {
        let site = self.machine.site;
        let is_method = match problem {
            Problem::NoMethod(_) => true,
            Problem::UnknownName => false,
            _ => return self.machine.explain(problem),
        };
        match self.doubts.iter().find(|doubt| doubt.is_method == is_method && doubt.site.start == site.start) {
            Some(doubt) => self.error_for(*doubt),
            None => problem.at(site),
        }
    }

    /// Once the script has run: gives a notice of each name that is still unknown, and hands over its top-level names.
    pub fn finish(&mut self, script: Script) -> Globals {
        let memory = self.machine.memory();
        let set_keys: HashSet<&str> = memory.top.fields.items().iter().map(|field| memory.word(field.key)).collect();
        let window = self.machine.window_fields();
        let is_open = |doubt: &&Doubt| {
            if doubt.is_method {
                !self.keys.contains(doubt.name) && !set_keys.contains(doubt.name) && !self.mentions.imports
            } else {
                memory.get_named(window, doubt.name).is_nullish()
            }
        };
        let is_own = |doubt: &Doubt| script.is_prelude_alone || doubt.site.range().start >= script.score_start;
        let mut open: Vec<Doubt> = self.doubts.iter().filter(is_open).copied().collect();
        open.sort_by_key(|doubt| !is_own(doubt));
        let mut errors = Vec::new();
        let mut notices = Vec::new();
        for doubt in open.into_iter().take(MOST_SUGGESTIONS) {
            let error = self.error_for(doubt);
            if is_own(&doubt) && notices.len() < MOST_NOTICES && !self.is_likely_foreign(doubt, &error) {
                notices.push(Diagnostic {
                    message: format!("{}, in code that has not run", error.message),
                    ..error.clone()
                });
            }
            errors.push(error);
        }
        if let Some(effects) = self.machine.effects() {
            for notice in notices {
                effects.notice_once(notice);
            }
        }
        Globals { doubts: Doubts(errors), ..self.globals() }
    }

    /// In a score that uses the browser, most unknown methods are those of the browser's objects.
    fn is_likely_foreign(&self, doubt: Doubt, error: &Diagnostic) -> bool {
        let is_foreign = self.mentions.starts_hydra || (self.mentions.browser && error.help.is_none());
        doubt.is_method && (is_foreign || Lack::of_method(doubt.name).is_some())
    }
}

fn unknown_name(name: &str, site: Site) -> Diagnostic {
    Diagnostic::new(site, format!("unknown name `{name}`")).of_kind(DiagnosticKind::UnknownName)
}
