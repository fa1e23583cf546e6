//! Decides which of a script's statements are lanes and which of those sound, and applies `each` and `all` to them.

use std::collections::HashMap;

use super::strays::Reach;
use crate::diagnostic::{Diagnostic, DiagnosticKind, Site};
use crate::effects::{Effects, LaneTransform, Statement, is_muted};
use crate::pattern::{Machine, Outcome, Pattern, Record, Value};
use crate::texts::Texts;
use crate::time::{Span, Time};
use crate::{language, notation, scan};

#[derive(Debug)]
pub(super) struct Lane {
    /// A muted lane keeps its place, and has no pattern.
    pub pattern: Option<Pattern>,
    pub label: Option<String>,
    pub site: Site,
    /// The lane's number among the score's [`Places`](super::Places).
    pub place: usize,
    /// How far a script moves its notes, in a score that can.
    pub reach: Option<Reach>,
    pub is_soloed: bool,
}

impl Lane {
    pub fn new(pattern: Option<Pattern>, label: Option<String>, site: Site) -> Self {
        let is_soloed = label.as_deref().is_some_and(is_soloed);
        Self { pattern, label, site, place: 0, reach: None, is_soloed }
    }
}

fn is_soloed(label: &str) -> bool {
    label.len() > 1 && label.starts_with('S') && !is_muted(label)
}

/// The lanes of the script that the machine has run, and among them those of the `forms` that perform.
pub(super) fn of_script(machine: &mut Machine, forms: Vec<Statement>) -> Outcome<Vec<Lane>> {
    let Some(effects) = machine.effects() else { return Ok(Vec::new()) };
    let is_labelled = effects.statements.iter().any(|statement| statement.label.is_some());
    let played = take_played(effects);
    let has_solo = played.iter().any(|statement| is_soloed(statement.label()));
    let mut lanes = from_statements(&played, has_solo, effects);
    for Statement { label, pattern, site } in forms {
        let index = lanes.iter().position(|lane| lane.site.start > site.start).unwrap_or(lanes.len());
        let pattern = if has_solo { None } else { Some(pattern) };
        lanes.insert(index, Lane::new(pattern, label, site));
    }
    // As in Strudel, `each` and `all` do not see the steps of a labelled lane.
    if is_labelled {
        for pattern in lanes.iter_mut().filter_map(|lane| lane.pattern.as_mut()) {
            *pattern = machine.with_steps(*pattern, None)?;
        }
    }
    Ok(lanes)
}

/// Applies what `each` and `all` were given.
pub(super) fn transform(machine: &mut Machine, lanes: &mut [Lane]) -> Outcome<()> {
    let Some(effects) = machine.effects() else { return Ok(()) };
    let each = effects.each.take();
    let all = std::mem::take(&mut effects.all);
    if let Some(LaneTransform { function, site }) = each {
        machine.blaming(site, |machine| change_each(machine, function, lanes))?;
    }
    for LaneTransform { function, site } in all {
        machine.blaming(site, |machine| change_all(machine, function, lanes))?;
    }
    Ok(())
}

/// Takes the statements that are lanes: those that have a label, or else the last one. Any other gets a notice.
fn take_played(effects: &mut Effects) -> Vec<Statement> {
    let statements = std::mem::take(&mut effects.statements).into_iter();
    let (mut played, mut unplayed): (Vec<_>, Vec<_>) = statements.partition(|statement| statement.label.is_some());
    if played.is_empty()
        && let Some(last) = unplayed.pop()
    {
        played.push(last);
    }
    // In `s("bd").p(1)` a statement's value is a lane already.
    let patterns: hashbrown::HashSet<Pattern> = played.iter().map(|lane| lane.pattern).collect();
    for stray in unplayed.iter().filter(|stray| !patterns.contains(&stray.pattern)) {
        let notice = Diagnostic::new(stray.site, "this is not played");
        effects.notice(notice.with_help("begin it with `$:` to make it a lane"));
    }
    played
}

/// A lane for each statement. It is silent if it is muted, if another is soloed, or if a later one has its label.
fn from_statements(played: &[Statement], has_solo: bool, effects: &mut Effects) -> Vec<Lane> {
    let last_use: HashMap<&str, usize> = played.iter().map(Statement::label).zip(0..).collect();
    let mut lanes = Vec::new();
    for (index, statement) in played.iter().enumerate() {
        let label = statement.label();
        let is_replaced = !label.contains('$') && last_use.get(label) != Some(&index);
        let is_audible = !is_muted(label) && (is_soloed(label) || !has_solo);
        if is_replaced && is_audible {
            effects.notice(Diagnostic::new(statement.site, format!("a later lane named `{label}` replaces this one")));
        }
        if is_soloed(label) && label != "S$" {
            effects.notice(solo_notice(label, statement.site));
        }
        let pattern = if is_audible && !is_replaced { Some(statement.pattern) } else { None };
        lanes.push(Lane::new(pattern, statement.label.clone(), statement.site));
    }
    lanes
}

/// A name such as `Sub` or `Snare` solos its lane, which its author may not know.
fn solo_notice(label: &str, site: Site) -> Diagnostic {
    let message = format!("`{label}` begins with `S`, which solos this lane, as in Strudel");
    let lowercase = label.replacen('S', "s", 1);
    let help = format!("to hear the other lanes too, name it `{lowercase}`");
    Diagnostic::new(site, message).of_kind(DiagnosticKind::Solo).with_help(help)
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
    let sounding = machine.list_of(&sounding)?;
    let together = machine.stack(sounding)?;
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
        let controls = machine.with_named(Record::EMPTY, "note", Value::count(notes))?;
        let note = machine.pure(Value::Record(controls))?;
        let lane = machine.grid(notes, |_, place| (place == 0).then_some(note))?;
        machine.with_steps(lane, None)
    };
    let first = lane(2)?;
    let second = lane(3)?;
    let third = lane(2)?;
    let first_two = machine.overlay(first, second)?;
    let together = machine.overlay(first_two, third)?;
    let mut onsets = |pattern| -> Outcome<usize> {
        let mark = machine.mark();
        let changed = machine.transform(function, pattern)?;
        machine.query(changed, Span::new(Time::ZERO, TRIED_CYCLES.into()))?;
        Ok(machine.events_from(mark).iter().filter(|event| event.has_onset()).count())
    };
    Ok(onsets(together)? == onsets(first)? + onsets(second)? + onsets(third)?)
}

/// A lane for each line of bare mini-notation.
pub(super) fn of_notation(machine: &mut Machine, source: &Texts) -> Result<Vec<Lane>, Diagnostic> {
    let text = scan::without_comments(source.score.text());
    let lanes = language::notation_lines(&text).map(|line| {
        let start = source.score_start() + line.start;
        let pattern = notation::pattern(machine, text.get(line.clone()).unwrap_or_default(), start)?;
        Ok(Lane::new(Some(pattern), None, Site::new(start..start + line.len())))
    });
    lanes.collect()
}
