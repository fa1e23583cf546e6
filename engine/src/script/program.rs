//! Runs the top level of a prelude and of a score, and decides whether what came of it can be played.

use super::Script;
use crate::diagnostic::{Diagnostic, Site};
use crate::effects::{Effects, is_muted};
use crate::foreign::Lack;
use crate::pattern::{Kind, List, Machine, Outcome, Problem, Record, Value, Wanted};
use crate::script_tree::{Code, Expr};

/// A top-level statement.
pub(super) struct Item {
    pub code: Code,
    pub site: Site,
    /// Whether the statement is an expression whose value may be meant to be played.
    pub may_play: bool,
}

/// Why a top-level expression gave no pattern.
#[derive(Clone, Copy)]
struct Unplayable {
    problem: Problem,
    site: Site,
}

/// A prelude only defines. What there is to say about it is said once, and not again with every score.
pub(super) fn run_prelude(machine: &mut Machine, items: &[Item], script: Script) -> Outcome<()> {
    for item in items {
        run_item(machine, item, &mut None)?;
    }
    let Some(effects) = machine.effects() else { return Ok(()) };
    effects.lost_lanes.clear();
    for statement in std::mem::take(&mut effects.statements) {
        if statement.label.is_some() {
            effects.notice_once(unplayed_in_prelude(statement.site));
        }
    }
    if !script.is_prelude_alone {
        effects.notices.retain(|notice| notice.range.start >= script.score_start);
        effects.printed.clear();
    }
    Ok(())
}

pub(crate) fn unplayed_in_prelude(lane: Site) -> Diagnostic {
    Diagnostic::new(lane, "a prelude's lanes are not played")
        .with_help("give it a name with `const`, and play that in a scene")
}

/// Keeps in `running` the place of the statement that was run last.
pub(super) fn run_score(machine: &mut Machine, items: &[Item], script: Script, running: &mut Site) -> Outcome<()> {
    let definitions = definitions(machine);
    let mut unplayable = None;
    for item in items {
        let earlier = machine.effects().map_or(0, |effects| effects.statements.len());
        *running = item.site;
        run_item(machine, item, &mut unplayable)?;
        // A lane that a function of the prelude makes is shown where the score calls that.
        for statement in machine.effects().into_iter().flat_map(|effects| effects.statements.iter_mut().skip(earlier)) {
            if statement.site.range().start < script.score_start {
                statement.site = item.site;
            }
        }
    }
    let is_library = definitions != self::definitions(machine);
    let Some(effects) = machine.effects() else { return Ok(()) };
    // On stage, the score that is playing is better than silence.
    if has_only_lost_lanes(effects) {
        effects.error = effects.lost_lanes.first().cloned();
        return Err(Problem::Reported);
    }
    // A score that plays nothing, and ends in another kind of value, has most likely lost its quotes or an argument.
    if effects.statements.is_empty()
        && !is_library
        && let Some(Unplayable { problem, site }) = unplayable
    {
        machine.site = site;
        return Err(problem);
    }
    Ok(())
}

/// The methods and the names that have been added for other code to use.
fn definitions(machine: &Machine) -> [Record; 2] {
    [machine.added_methods(), machine.window_fields()]
}

fn has_only_lost_lanes(effects: &Effects) -> bool {
    let lanes = effects.statements.iter().filter_map(|statement| statement.label.as_deref());
    let sounding = lanes.filter(|label| !is_muted(label)).count();
    sounding > 0 && sounding == effects.lost_lanes.len() && effects.performances.is_empty()
}

/// Runs a statement, and keeps in `unplayable` what was wrong with the last expression.
fn run_item(
    machine: &mut Machine,
    &Item { code, site, may_play }: &Item,
    unplayable: &mut Option<Unplayable>,
) -> Outcome<()> {
    machine.site = site;
    if !may_play {
        return match machine.attempt(|machine| machine.execute(code, List::default()))? {
            Ok(_) => Ok(()),
            Err(lack) => machine.tell_left_out(lack),
        };
    }
    match machine.attempt(|machine| machine.evaluate(code, List::default()))? {
        Ok(Value::Pattern(pattern)) => {
            machine.site = site;
            machine.add_statement(None, pattern)?;
        }
        Ok(Value::Undefined | Value::Null) => *unplayable = None,
        Ok(other) => {
            let problem = Problem::Expected(Wanted::Pattern, Kind::of(machine.memory().settled(other)));
            *unplayable = Some(Unplayable { problem, site });
        }
        Err(lack) => {
            let lost = Unplayable { problem: Problem::Lacks(lack), site: machine.site };
            *unplayable = if is_only_for_page(machine, code, lack) { None } else { Some(lost) };
            machine.tell_left_out(lack)?;
        }
    }
    Ok(())
}

/// Whether a statement begins with something of the page's, and so was never music.
fn is_only_for_page(machine: &Machine, code: Code, lack: Lack) -> bool {
    lack.is_page() && matches!(machine.memory().expr(code), Expr::Missing(..))
}
