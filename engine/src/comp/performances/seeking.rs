//! Seeks, and the work that is done ahead of them so that their first notes are not missed.

use super::Performances;
use crate::comp::run::{Role, Steering};
use crate::limits::{MILESTONE_BEATS, MILESTONES, OWN_MILESTONES, RUNS, RUNS_A_ROLE};
use crate::pattern::Inputs;
use crate::time::Time;

/// The beats before a likely seek at which a run is parked. Patterns such as `off` look back.
const LEAD_BEATS: f64 = 8.0;

/// Whether the steering is as it was in the last buffer. While it moves, a new run that reads it would be wasted work.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Knobs {
    Steady,
    Moving,
}

impl Performances {
    /// From here on, each performance is as if it had played from the start of the song with the current definitions.
    pub fn seek(&mut self) {
        for slot in &mut self.state.slots {
            slot.origin = Time::ZERO;
        }
        for index in 0..RUNS {
            let Some(state) = self.runs.all.get(index).map(|run| run.state) else { break };
            if state.role != Role::Live {
                continue;
            }
            let is_kept = !state.is_steered && self.runs.of(state.owner, Role::Parked).count() < RUNS_A_ROLE - 1;
            if let Some(run) = self.runs.all.get_mut(index) {
                run.state.role = if is_kept { Role::Parked } else { Role::Free };
            }
        }
    }

    /// Spends what can be spared on one performance's way to a beat of the song, and then on its milestones. Each call
    /// takes the next performance.
    pub fn prepare(&mut self, beat: f64, inputs: &Inputs) {
        let steering = Steering::of(inputs);
        let knobs = if steering == self.state.prepared_steering { Knobs::Steady } else { Knobs::Moving };
        self.state.prepared_steering = steering;
        let count = self.runs.heap.current_book().map_or(0, |book| book.performances.len());
        if count == 0 || self.runs.is_tight {
            return;
        }
        let owner = (self.state.prepared + 1) % count;
        self.state.prepared = owner;
        self.park(owner, beat, steering, knobs);
        let spacing = MILESTONE_BEATS / (MILESTONES / count).clamp(1, OWN_MILESTONES);
        self.extend_milestones(owner, spacing as i64, steering, knobs);
    }

    /// Moves a parked run towards a little before a beat of the song.
    fn park(&mut self, owner: usize, beat: f64, steering: Steering, knobs: Knobs) {
        let pace = self.state.slots.get(owner).map_or(1.0, |slot| slot.pace);
        let target = Time::from((pace * beat - LEAD_BEATS) as i64);
        if target <= Time::ZERO || self.allowance.spare() == 0 {
            return;
        }
        let mut parked = self.runs.nearest(owner, Role::Parked, target, &steering);
        if parked.is_none() && knobs == Knobs::Steady {
            parked = self.runs.fresh(owner, Role::Parked, target, &steering);
        }
        if let Some(index) = parked {
            self.move_on(index, target, steering);
        }
    }

    /// Moves on the milestone that is on its way, or else a new one. Milestones stand `spacing` beats apart.
    fn extend_milestones(&mut self, owner: usize, spacing: i64, steering: Steering, knobs: Knobs) {
        let last = self.runs.nearest(owner, Role::Milestone, i64::MAX.into(), &steering);
        let run = last.and_then(|index| self.runs.all.get(index));
        let reached = run.map_or(0, |run| run.state.reached.cycle());
        let is_on_its_way = run.is_some_and(|run| run.state.catch_up_steps > 0);
        let target = (reached / spacing + 1) * spacing;
        let is_over = target > MILESTONE_BEATS as i64 || run.is_some_and(|run| run.vm.branches.is_empty());
        if is_over || self.allowance.spare() == 0 || (last.is_none() && knobs == Knobs::Moving) {
            return;
        }
        let next = if is_on_its_way { last } else { self.runs.add(owner, Role::Milestone, last, &steering) };
        if let Some(index) = next {
            self.move_on(index, target.into(), steering);
        }
    }

    fn move_on(&mut self, index: usize, target: Time, steering: Steering) {
        if let Some(run) = self.runs.all.get_mut(index) {
            run.state.steering = steering;
        }
        let steps = self.runs.catch_up(index, target, self.allowance.spare());
        self.allowance.spend(steps);
        if let Some(run) = self.runs.all.get_mut(index) {
            run.forget_past();
        }
    }
}
