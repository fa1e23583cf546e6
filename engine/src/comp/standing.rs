//! The hidden state of performances, for showing it. This allocates.

use std::collections::HashSet;
use std::ops::Range;

use super::cell::{OWN, Ref};
use super::heap::View;
use super::performances::Performances;
use super::run::Role;
use super::vm::{Branch, depth};

/// Where one performance is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Standing {
    /// That of the comp that it performs. It is empty if that has none.
    pub name: String,
    /// The bytes of the score that ask for it.
    pub range: Range<usize>,
    /// What it is doing.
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
    /// It is on its way to the song's position, in silence.
    CatchingUp,
    /// It has more to come.
    Playing,
    /// It has come to its end.
    Ended,
    /// It met a fault.
    Stopped,
}

/// A definition as it once was.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Version {
    /// What it defined.
    pub name: String,
    /// The whole form.
    pub text: String,
}

impl Performances {
    pub(crate) fn standings(&self) -> Vec<Standing> {
        let Some(view) = self.runs.heap.view() else { return Vec::new() };
        let standings = view.today.1.bill.iter().enumerate().map(|(owner, billing)| {
            let runs = [Role::Live, Role::Replay].into_iter().flat_map(|role| self.runs.of(owner, role));
            let run = runs.max_by_key(|(_, facts)| facts.used).and_then(|(index, _)| self.runs.all.get(index));
            let branches = run.map_or(&[][..], |run| &run.vm.branches);
            let phase = match run.map(|run| run.facts) {
                None => Phase::Waiting,
                Some(facts) if facts.failure.is_some() => Phase::Stopped,
                Some(facts) if facts.lag > 0 => Phase::CatchingUp,
                Some(_) if branches.is_empty() => Phase::Ended,
                Some(_) => Phase::Playing,
            };
            Standing {
                name: billing.name.clone(),
                range: billing.site.range(),
                phase,
                depth: branches.iter().map(|branch| depth(view, branch.k).into()).max().unwrap_or_default(),
                branches: branches.len(),
                old: old_versions(view, branches),
            }
        });
        standings.collect()
    }
}

fn old_versions(view: View, branches: &[Branch]) -> Vec<Version> {
    let mut waiting: Vec<Ref> = branches.iter().flat_map(|it| [it.score, it.registers, it.k]).collect();
    let mut held = HashSet::new();
    let mut forms = Vec::new();
    while let Some(at) = waiting.pop() {
        if ![view.today.0, Ref::NIL.tier()].contains(&at.tier()) && held.insert(at) {
            forms.extend(view.form(at));
            view.get(at).visit(|found| waiting.push(found));
        }
    }
    // A value has no code to be known by.
    let tiers: HashSet<u8> = held.iter().map(|at| at.tier()).filter(|tier| *tier != OWN).collect();
    for tier in tiers {
        let values = view.book(tier).forms.iter();
        forms.extend(values.filter(|form| form.value.is_some_and(|value| held.contains(&value.within(tier)))));
    }
    forms.retain(|form| !form.name.is_empty() && view.today.1.named(form.key).is_none_or(|it| it.print != form.print));
    forms.sort_by_key(|form| (&form.name, form.print));
    forms.dedup_by_key(|form| form.print);
    forms.into_iter().map(|form| Version { name: form.name.clone(), text: form.text.clone() }).collect()
}
