//! The hidden state of performances, for showing it. This allocates.

use std::collections::HashSet;
use std::ops::Range;

use super::book::{Form, PerformanceSpec};
use super::cell::{Ref, Tier};
use super::performances::Performances;
use super::run::{Role, Run};
use super::view::View;
use super::vm::{Branch, depth};

/// Where one performance is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Standing {
    /// The name of the comp that is performed, or empty if that has none.
    pub name: String,
    /// The bytes of the score that ask for the performance.
    pub range: Range<usize>,
    /// What the performance is doing.
    pub phase: Phase,
    /// How many comps wait for another to end, in its deepest branch.
    pub depth: usize,
    /// How many of its parts play at once.
    pub branches: usize,
    /// The definitions that it still holds, though the score has changed or dropped them.
    pub old: Vec<Version>,
}

/// What a performance is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// Nothing has asked for its notes yet.
    Waiting,
    /// The performance is on its way to the song's position, in silence.
    CatchingUp,
    /// The performance has more to come.
    Playing,
    /// The performance has come to its end.
    Ended,
    /// The performance met a fault.
    Stopped,
}

/// A definition as it once was.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Version {
    /// The name that was defined.
    pub name: String,
    /// The whole form.
    pub text: String,
}

impl Performances {
    pub(crate) fn standings(&self) -> Vec<Standing> {
        let Some(view) = self.runs.heap.view() else { return Vec::new() };
        let specs = view.current.book.performances.iter().enumerate();
        specs.map(|(owner, spec)| standing(view, spec, self.last_queried(owner))).collect()
    }

    /// The run of a performance that answered a query last.
    fn last_queried(&self, owner: usize) -> Option<&Run> {
        let runs = self.runs.of(owner, Role::Live).chain(self.runs.of(owner, Role::Replay));
        let (index, _) = runs.max_by_key(|(_, state)| state.last_used)?;
        self.runs.all.get(index)
    }
}

fn standing(view: View, spec: &PerformanceSpec, run: Option<&Run>) -> Standing {
    let branches = run.map_or(&[][..], |run| &run.vm.branches);
    let phase = match run {
        None => Phase::Waiting,
        Some(run) if run.state.stop.is_some() => Phase::Stopped,
        Some(run) if run.state.catch_up_steps > 0 => Phase::CatchingUp,
        Some(_) if branches.is_empty() => Phase::Ended,
        Some(_) => Phase::Playing,
    };
    let depths = branches.iter().map(|branch| depth(view, branch.task.continuation));
    Standing {
        name: spec.name.clone(),
        range: spec.site.range(),
        phase,
        depth: depths.max().unwrap_or_default().into(),
        branches: branches.len(),
        old: old_versions(view, branches),
    }
}

fn old_versions(view: View, branches: &[Branch]) -> Vec<Version> {
    let is_outdated = |form: &Form| view.current.book.named(form.key).is_none_or(|new| new.words_key != form.words_key);
    let mut forms = held_forms(view, branches);
    forms.retain(|form| !form.is_statement() && is_outdated(form));
    forms.sort_by_key(|form| (&form.name, form.words_key));
    forms.dedup_by_key(|form| form.words_key);
    forms.into_iter().map(|form| Version { name: form.name.clone(), text: form.text.clone() }).collect()
}

/// The forms of earlier books whose code or value the branches can still reach.
fn held_forms<'a>(view: View<'a>, branches: &[Branch]) -> Vec<&'a Form> {
    let tasks = branches.iter().map(|branch| branch.task);
    let mut waiting: Vec<Ref> = tasks.flat_map(|task| [task.comp, task.registers, task.continuation]).collect();
    let mut held = HashSet::new();
    let mut forms = Vec::new();
    while let Some(at) = waiting.pop() {
        if at.tier() == view.current.tier || at.tier() == Tier::NONE || !held.insert(at) {
            continue;
        }
        if let Some(form) = view.form(at) {
            forms.push(form);
        }
        view.get(at).visit(|found| waiting.push(found));
    }
    // A value has no code to be known by.
    let tiers: HashSet<Tier> = held.iter().map(|at| at.tier()).filter(|tier| *tier != Tier::OWN).collect();
    for tier in tiers {
        let is_held = |form: &&Form| form.value.is_some_and(|value| held.contains(&value.within(tier)));
        forms.extend(view.book(tier).forms.iter().filter(is_held));
    }
    forms
}
