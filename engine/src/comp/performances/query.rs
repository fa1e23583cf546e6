//! Answers a pattern's query of a performance, which expands as far as that goes.

use atomic_refcell::AtomicRefCell;

use super::Performances;
use crate::comp::notes::{self, Asked};
use crate::comp::run::{Dials, Mark, Role};
use crate::comp::trouble::Trouble;
use crate::limits::HINDSIGHT;
use crate::pattern::{Fault, Machine, Outcome, Performer, Problem};
use crate::time::{Span, Time};

/// So many steps of a performance count as one of its lane's.
const STEPS_A_STEP: usize = 16;

impl Performer for AtomicRefCell<Performances> {
    fn perform(&self, machine: &mut Machine, owner: usize, span: Span) -> Outcome<()> {
        let own =
            self.try_borrow_mut().map_err(|_| Problem::Invalid("a performance is queried by one thread at a time"));
        own?.perform(machine, owner, span)
    }
}

impl Performances {
    fn perform(&mut self, machine: &mut Machine, owner: usize, cycles: Span) -> Outcome<()> {
        let pace = machine.pace;
        let cycle_beats = self.state.cycle_beats;
        let Some(slot) = self.state.slots.get_mut(owner) else { return Ok(()) };
        // However a pattern is sped up, the performance starts where it was launched.
        let shift = Time::from_f64(pace).unwrap_or_default() * (self.state.first_beat - slot.origin);
        let beats = cycles.map(|cycle| cycle * cycle_beats + shift);
        slot.pace = pace;
        let is_asked = |beat: Time| beat < beats.end || beat == beats.begin;
        if !is_asked(Time::ZERO) {
            return Ok(());
        }
        let from = beats.begin.max(Time::ZERO);
        let dials = Dials::of(machine.inputs);
        let role = if pace == 0.0 { Role::Replay } else { Role::Live };
        let Some(index) = self.run_for(owner, role, from, &dials) else { return Ok(()) };
        self.turn(index, dials);
        let steps = self.runs.catch_up(index, from, self.allowance.share());
        // A lane can ask over and over, so it pays for what the buffer had no time for.
        machine.spend(self.allowance.spend(steps) / STEPS_A_STEP)?;

        let Some(run) = self.runs.all.get_mut(index) else { return Ok(()) };
        if run.facts.reached < from {
            machine.reads.is_behind = true;
            return machine.spend(STEPS_A_STEP);
        }
        let leads = beats.end >= run.facts.reached;
        run.facts.has_led = Some(leads || run.facts.has_led == Some(true));
        if leads {
            run.save(Mark { song: machine.song, beats });
        }
        let asked = Asked { beats, shift, cycle_beats };
        self.push(machine, index, &asked, Time::ZERO)?;
        while let Some(beat) = self.runs.next(index).filter(|beat| is_asked(*beat)) {
            machine.spend(1 + self.runs.play(index, beat, 0.0) / STEPS_A_STEP)?;
            self.push(machine, index, &asked, beat)?;
        }

        let Some(facts) = self.runs.all.get_mut(index).map(|run| &mut run.facts) else { return Ok(()) };
        facts.reached = facts.reached.max(beats.end);
        machine.reads.knobs |= facts.read;
        let failure = facts.failure.filter(|(beat, _)| is_asked(*beat));
        machine.stopped = machine.stopped.or(failure.and_then(|(_, trouble)| self.fault(owner, trouble)));
        Ok(())
    }

    /// A run that would have to go so far as to forget where it is stays there, and a copy goes instead.
    fn run_for(&mut self, owner: usize, role: Role, beat: Time, dials: &Dials) -> Option<usize> {
        let Some(index) = self.runs.nearest(owner, role, beat, dials) else {
            return self.runs.fresh(owner, role, beat, dials);
        };
        let run = self.runs.all.get(index)?;
        let is_far = beat.to_f64() - run.facts.reached.to_f64() > HINDSIGHT;
        if is_far && run.facts.lag == 0 { self.runs.add(owner, role, Some(index), dials) } else { Some(index) }
    }

    /// The dials hold from the first sample that has not been played.
    fn turn(&mut self, index: usize, dials: Dials) {
        let minds = self.runs.all.get(index).is_some_and(|run| run.minds(&dials));
        if minds {
            self.runs.take_back(index, self.now());
        }
        if let Some(run) = self.runs.all.get_mut(index) {
            run.facts.dials = dials;
            run.facts.is_steered |= minds;
        }
    }

    /// Pushes the notes of the literals that began at `first` or later.
    fn push(&mut self, machine: &mut Machine, index: usize, asked: &Asked, first: Time) -> Outcome<()> {
        let Some((run, view)) = self.runs.all.get(index).zip(self.runs.heap.view()) else { return Ok(()) };
        let history = &run.history;
        let from = asked.beats.begin.to_f64();
        let begun =
            history.partition_point(|it| it.begin < first)..history.partition_point(|it| it.begin <= asked.beats.end);
        machine.spend(begun.len() / (4 * STEPS_A_STEP))?;
        let mut sounding = history.iter().take(begun.end).skip(begun.start).filter(|played| played.end >= from);
        sounding.try_for_each(|played| notes::push(machine, &mut self.spare, view, asked, played))
    }

    /// It points into today's text.
    fn fault(&self, owner: usize, Trouble { reason, code, site }: Trouble) -> Option<Fault> {
        let view = self.runs.heap.view()?;
        let name = view.name(code);
        let statement = view.today.1.bill.get(owner)?.site;
        let site = site.and_then(|site| view.moved(code, site)).or(name).unwrap_or(statement);
        Some(Fault { problem: Problem::Stopped(reason, name.unwrap_or_default()), site })
    }
}
