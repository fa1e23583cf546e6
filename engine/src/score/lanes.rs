//! Decides which of a script's statements are lanes and which of those sound, and applies `each` and `all` to them.

use std::collections::HashMap;

use crate::diagnostic::{Diagnostic, Site};
use crate::effects::{Effects, LaneTransform, Statement};
use crate::pattern::{Machine, Outcome, Pattern, Record, Value};
use crate::time::{Span, Time};
use crate::{language, notation, scan};

#[derive(Debug)]
pub(super) struct Lane {
    /// A muted lane keeps its place, and has no pattern.
    pub pattern: Option<Pattern>,
    pub label: Option<String>,
    pub site: Site,
}

fn is_muted(label: &str) -> bool {
    label.starts_with('_') || label.ends_with('_')
}

fn is_soloed(label: &str) -> bool {
    label.len() > 1 && label.starts_with('S') && !is_muted(label)
}

/// The lanes of the script that the machine has run, and among them those of the `forms` that perform.
pub(super) fn of_script(machine: &mut Machine, forms: Vec<Statement>) -> Outcome<Vec<Lane>> {
    let Some(effects) = machine.effects() else { return Ok(Vec::new()) };
    let is_labelled = effects.statements.iter().any(|statement| statement.label.is_some());
    let (mut lanes, solo) = from_statements(effects);
    for Statement { label, pattern, site } in forms {
        let place = lanes.iter().position(|lane| lane.site.start > site.start).unwrap_or(lanes.len());
        lanes.insert(place, Lane { pattern: (!solo).then_some(pattern), label, site });
    }
    let each = effects.each.take();
    let all = std::mem::take(&mut effects.all);
    // As in Strudel, `each` and `all` do not see the steps of a labelled lane.
    for pattern in lanes.iter_mut().filter_map(|lane| lane.pattern.as_mut()).filter(|_| is_labelled) {
        *pattern = machine.with_steps(*pattern, None)?;
    }
    if let Some(LaneTransform { function, site }) = each {
        machine.blaming(site, |machine| change_each(machine, function, &mut lanes))?;
    }
    for LaneTransform { function, site } in all {
        machine.blaming(site, |machine| change_all(machine, function, &mut lanes))?;
    }
    Ok(lanes)
}

/// Also says whether any is soloed.
fn from_statements(effects: &mut Effects) -> (Vec<Lane>, bool) {
    let statements = std::mem::take(&mut effects.statements).into_iter();
    let (mut played, mut unplayed): (Vec<_>, Vec<_>) = statements.partition(|statement| statement.label.is_some());
    if played.is_empty() {
        played.extend(unplayed.pop());
    }
    // In `s("bd").p(1)` a statement's value is a lane already.
    let patterns: hashbrown::HashSet<Pattern> = played.iter().map(|lane| lane.pattern).collect();
    for stray in unplayed.iter().filter(|stray| !patterns.contains(&stray.pattern)) {
        effects.notice(
            Diagnostic::new(stray.site, "this is not played").with_help("begin it with `$:` to make it a lane"),
        );
    }

    let labels: Vec<&str> = played.iter().map(|statement| statement.label.as_deref().unwrap_or("$")).collect();
    let last_use: HashMap<_, _> = labels.iter().zip(0..).collect();
    let solo = labels.iter().any(|label| is_soloed(label));
    let mut lanes = Vec::new();
    for (&Statement { pattern, site, label: ref written }, label) in played.iter().zip(&labels) {
        let replaced = !label.contains('$') && last_use.get(label) != Some(&lanes.len());
        let audible = !is_muted(label) && (is_soloed(label) || !solo);
        if replaced && audible {
            effects.notice(Diagnostic::new(site, format!("a later lane named `{label}` replaces this one")));
        }
        lanes.push(Lane { pattern: (audible && !replaced).then_some(pattern), label: written.clone(), site });
    }
    (lanes, solo)
}

fn change_each(machine: &mut Machine, function: Value, lanes: &mut [Lane]) -> Outcome<()> {
    for pattern in lanes.iter_mut().filter_map(|lane| lane.pattern.as_mut()) {
        *pattern = machine.transform(function, *pattern)?;
    }
    Ok(())
}

/// Lanes have their own switches and budgets, so they stay apart unless the function needs them together.
fn change_all(machine: &mut Machine, function: Value, lanes: &mut [Lane]) -> Outcome<()> {
    let sounding: Vec<Value> = lanes.iter().filter_map(|lane| lane.pattern.map(Value::Pattern)).collect();
    if sounding.len() < 2 || machine.aside(|machine| distributes(machine, function)) != Ok(false) {
        return change_each(machine, function, lanes);
    }
    machine.notice(
        "this `all` needs the lanes together, so they play as the first one",
        "that lane's switch now acts on them all",
    );
    let together = machine.list_of(&sounding).and_then(|sounding| machine.stack(sounding))?;
    let mut changed = Some(machine.transform(function, together)?);
    for lane in lanes.iter_mut().filter(|lane| lane.pattern.is_some()) {
        lane.pattern = changed.take();
    }
    Ok(())
}

/// Whether the function gives as many events for two lanes together as apart. One that adds a part of its own does
/// not, and nor does `arp`.
fn distributes(machine: &mut Machine, function: Value) -> Outcome<bool> {
    const TRIED_CYCLES: i64 = 16;
    let mut lane = |notes: usize| {
        let note = machine
            .with_named(Record::EMPTY, "note", Value::count(notes))
            .and_then(|it| machine.pure(Value::Record(it)))?;
        machine.grid(notes, |_, place| (place == 0).then_some(note)).and_then(|lane| machine.with_steps(lane, None))
    };
    let first = lane(2)?;
    let second = lane(3)?;
    let third = lane(2)?;
    let together = machine.overlay(first, second).and_then(|both| machine.overlay(both, third))?;
    let mut onsets = |pattern| -> Outcome<usize> {
        let mark = machine.mark();
        machine
            .transform(function, pattern)
            .and_then(|it| machine.query(it, Span::new(Time::ZERO, TRIED_CYCLES.into())))?;
        Ok(machine.events_from(mark).iter().filter(|event| event.has_onset()).count())
    };
    Ok(onsets(together)? == onsets(first)? + onsets(second)? + onsets(third)?)
}

/// A lane for each line of bare mini-notation.
pub(super) fn of_notation(machine: &mut Machine, text: &str) -> Result<Vec<Lane>, Diagnostic> {
    let text = scan::without_comments(text);
    let lanes = language::notation_lines(&text).map(|line| {
        let pattern = notation::pattern(machine, text.get(line.clone()).unwrap_or_default(), line.start)?;
        Ok(Lane { pattern: Some(pattern), label: None, site: Site::new(line) })
    });
    lanes.collect()
}
