//! Works out ahead what a score's functions would remember as it plays.
//!
//! A query's changes are forgotten, so that what plays depends on the song position alone. But a table that is only ever
//! added to, as a Markov chain's is, also depends on nothing but that position. So a lane that fills one is played in
//! order while compiling, the table is kept, and the lane starts over where the table ends.

mod snapshot;

use super::lanes::Lane;
use super::rehearsal::first_cycles;
use crate::diagnostic::Diagnostic;
use crate::library;
use crate::limits::{Budget, DEPTH, REMEMBERED_CYCLES, WINDOWS_A_CYCLE};
use crate::pattern::{Machine, Outcome, Pattern, Problem, Scratch, Want};
use crate::time::{Span, Time};
use snapshot::{Changes, Copied};

/// For all the lanes of a score together: a few tenths of a second at most.
const STEPS: usize = 20_000_000;

/// For finding out whether one lane changes anything.
const TRIAL_STEPS: usize = 200_000;

const BUDGET: Budget = Budget { steps: STEPS, depth: DEPTH, ..Budget::COMPILE };

pub(super) fn work_out(machine: &mut Machine, lanes: &mut [Lane]) -> Outcome<()> {
    let may_remember = |machine: &mut Machine| machine.effects().is_some_and(|effects| effects.has_changes);
    if !may_remember(machine) {
        return Ok(());
    }
    let mut player = Player { scratch: Scratch::growing(BUDGET), steps_left: STEPS };
    // Lanes may share a table, so each is tried before any is filled.
    let mut remembering = Vec::new();
    for (index, lane) in lanes.iter_mut().enumerate() {
        if let Some(pattern) = lane.pattern
            && player.needs_table(machine, Played { pattern, index })
        {
            remembering.push((Played { pattern, index }, lane));
        }
    }
    let share = player.steps_left / remembering.len().max(1);
    for (played, lane) in remembering {
        player.steps_left = share;
        let Some(cycles) = player.fill(machine, played)? else { continue };
        machine.site = lane.site;
        lane.pattern = Some(library::ribbon(machine, Time::ZERO, cycles, played.pattern)?);
        let message = format!("what this lane remembers is worked out ahead, and it starts over after {cycles} cycles");
        let help = "knobs and Seed do not change that; a temporal function or a comp goes on for ever";
        if let Some(effects) = machine.effects() {
            effects.notice(Diagnostic::new(lane.site, message).with_help(help));
        }
    }
    Ok(())
}

#[derive(Clone, Copy)]
struct Played {
    pattern: Pattern,
    /// The lane's index, on which `Math.random` depends.
    index: usize,
}

impl Played {
    /// Copies of the onsets of a span, whose changes stay in the machine.
    fn onsets(self, machine: &mut Machine, span: Span) -> Outcome<Vec<Onset>> {
        self.play(machine, span)?;
        let events = machine.events_from(0).to_vec();
        let onsets = events.iter().filter(|event| event.has_onset());
        onsets.map(|event| Ok(Onset { begin: event.part.begin, value: Copied::whole(machine, event.value)? })).collect()
    }

    fn play(self, machine: &mut Machine, span: Span) -> Outcome<()> {
        machine.discard(0);
        machine.start_draws(self.index, span.begin);
        machine.query_song(self.pattern, span, Want::All)
    }

    fn changes(self, machine: &mut Machine, cycles: Span) -> Outcome<Changes> {
        for cycle in cycles.cycles() {
            self.play(machine, cycle)?;
        }
        Changes::of(machine)
    }
}

#[derive(PartialEq)]
struct Onset {
    begin: Time,
    value: Copied,
}

/// Plays lanes on top of the score that is being compiled.
struct Player {
    scratch: Scratch,
    steps_left: usize,
}

impl Player {
    /// Does some work on at most so many steps. Its changes are forgotten afterwards.
    fn beside<T>(
        &mut self,
        score: &Machine,
        steps: usize,
        work: impl FnOnce(&mut Machine) -> Outcome<T>,
    ) -> Outcome<T> {
        let mut machine = Machine::new(score.memory().top, &mut self.scratch, score.inputs, None);
        let allowed = steps.min(self.steps_left);
        machine.owe(STEPS - allowed);
        let outcome = work(&mut machine);
        self.steps_left -= allowed - machine.steps_left();
        outcome
    }

    /// Whether the lane fills a table, and would play other notes if it forgot that.
    fn needs_table(&mut self, score: &Machine, lane: Played) -> bool {
        let changes_anything = self.beside(score, TRIAL_STEPS, |machine| {
            // Even a lane that is too busy for the trial may have shown a change.
            let _ = lane.changes(machine, first_cycles());
            Ok(machine.arena().has_patches())
        });
        if changes_anything != Ok(true) {
            return false;
        }
        let Ok(remembered) = self.beside(score, STEPS, |machine| onsets_with_table(machine, lane)) else {
            return false;
        };
        let end = first_cycles().end.cycle() * WINDOWS_A_CYCLE;
        (0..end).any(|index| {
            let window = Span::new(Time::new(index, WINDOWS_A_CYCLE), Time::new(index + 1, WINDOWS_A_CYCLE));
            let wanted = remembered.iter().filter(|onset| (window.begin..window.end).contains(&onset.begin));
            let forgetful = self.beside(score, TRIAL_STEPS, |machine| lane.onsets(machine, window));
            forgetful.is_ok_and(|onsets| {
                onsets.len() != wanted.clone().count() || !wanted.into_iter().all(|onset| onsets.contains(onset))
            })
        })
    }

    /// Keeps the lane's changes, in ever longer runs. Gives the cycles that they cover, unless they came to an end.
    fn fill(&mut self, score: &mut Machine, lane: Played) -> Outcome<Option<Time>> {
        let mut run = first_cycles();
        while run.end <= REMEMBERED_CYCLES.into() {
            let Ok(changes) = self.beside(score, STEPS, |machine| lane.changes(machine, run)) else { break };
            changes.keep(score)?;
            run = Span::new(run.end, run.end + run.end);
        }
        let next = Span::new(run.begin, run.begin + first_cycles().end);
        self.steps_left += TRIAL_STEPS;
        let is_complete =
            self.beside(score, TRIAL_STEPS, |machine| lane.changes(machine, next)) == Ok(Changes::default());
        Ok(if is_complete || run.begin == Time::ZERO { None } else { Some(run.begin) })
    }
}

/// The onsets of the first cycles, played in order. It fails if playing one again changes anything, as it does for a
/// counter: what that plays depends on how often it is asked, in Strudel too.
fn onsets_with_table(machine: &mut Machine, lane: Played) -> Outcome<Vec<Onset>> {
    let mut onsets = Vec::new();
    for cycle in first_cycles().cycles() {
        onsets.extend(lane.onsets(machine, cycle)?);
    }
    let table = Changes::of(machine)?;
    for cycle in first_cycles().cycles() {
        if lane.changes(machine, cycle)? != table {
            return Err(Problem::Invalid("this is no table"));
        }
    }
    Ok(onsets)
}
