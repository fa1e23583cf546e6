//! Seeks, and the work that is done ahead of them so that their first notes are not missed.

use super::Performances;
use crate::comp::run::{Dials, Role};
use crate::limits::{MILESTONE_BEATS, MILESTONES, OWN_MILESTONES, RUNS, RUNS_A_ROLE};
use crate::pattern::Inputs;
use crate::time::Time;

/// The beats before a likely seek at which a run is parked. Patterns such as `off` look back.
const LEAD: f64 = 8.0;

impl Performances {
    /// From here on, each is as if it had played from the start of the song with today's definitions.
    pub fn seek(&mut self) {
        for slot in &mut self.state.slots {
            slot.origin = Time::ZERO;
        }
        for index in 0..RUNS {
            let Some(facts) = self.runs.all.get(index).map(|run| run.facts) else { break };
            if facts.role == Role::Live {
                let is_kept = !facts.is_steered && self.runs.of(facts.owner, Role::Parked).count() < RUNS_A_ROLE - 1;
                let role = if is_kept { Role::Parked } else { Role::Free };
                if let Some(run) = self.runs.all.get_mut(index) {
                    run.facts.role = role;
                }
            }
        }
    }

    /// Spends what can be spared on one performance's way to a beat of the song, and then on its milestones. Each call
    /// takes the next performance.
    pub fn prepare(&mut self, beat: f64, inputs: &Inputs) {
        let dials = Dials::of(inputs);
        let count = self.runs.heap.today().map_or(0, |book| book.bill.len());
        // While a knob is moving, work on a performance that reads it would be wasted.
        let is_steady = std::mem::replace(&mut self.state.dials, dials) == dials;
        let Some(owner) = (self.state.prepared + 1).checked_rem(count).filter(|_| !self.runs.is_tight) else { return };
        self.state.prepared = owner;
        let pace = self.state.slots.get(owner).map_or(1.0, |slot| slot.pace);
        let target = Time::from((pace * beat - LEAD) as i64);
        if target > Time::ZERO && self.allowance.spare() > 0 {
            let parked = self.runs.nearest(owner, Role::Parked, target, &dials);
            let index = parked.or_else(|| is_steady.then(|| self.runs.fresh(owner, Role::Parked, target, &dials))?);
            if let Some(index) = index {
                self.move_on(index, target, dials);
            }
        }
        let spacing = MILESTONE_BEATS / (MILESTONES / count).clamp(1, OWN_MILESTONES);
        if let Some((index, target)) = self.next_milestone(owner, spacing as i64, &dials, is_steady) {
            self.move_on(index, target, dials);
        }
    }

    /// The one that is on its way, or else a new one, and where it is going.
    fn next_milestone(&mut self, owner: usize, spacing: i64, dials: &Dials, may_begin: bool) -> Option<(usize, Time)> {
        let last = self.runs.nearest(owner, Role::Milestone, i64::MAX.into(), dials);
        let run = last.and_then(|index| self.runs.all.get(index));
        let (reached, is_going) = run.map_or((0, false), |run| (run.facts.reached.cycle(), run.facts.lag > 0));
        let target = (reached / spacing + 1) * spacing;
        let is_over = target > MILESTONE_BEATS as i64 || run.is_some_and(|run| run.vm.branches.is_empty());
        if is_over || self.allowance.spare() == 0 || (last.is_none() && !may_begin) {
            return None;
        }
        Some((if is_going { last } else { self.runs.add(owner, Role::Milestone, last, dials) }?, target.into()))
    }

    fn move_on(&mut self, index: usize, target: Time, dials: Dials) {
        if let Some(run) = self.runs.all.get_mut(index) {
            run.facts.dials = dials;
        }
        self.allowance.spend(self.runs.catch_up(index, target, self.allowance.spare()));
        if let Some(run) = self.runs.all.get_mut(index) {
            run.forget_past();
        }
    }
}
