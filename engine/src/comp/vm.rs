//! The virtual machine: six instructions, and a set of registers for each branch that is playing.

use super::cell::{Cell, Literal, Ref, Registers, Tweak};
use super::context::Context;
use super::evaluate::Evaluator;
use super::failure::{ENDLESS_WORK, Failure, Fallible, NO_COMP, TIMELESS_RECURSION, TOO_DEEP, TOO_MANY_BRANCHES};
use super::view::{Space, View};
use crate::diagnostic::Reason;
use crate::hash::split_mix;
use crate::limits::{BRANCHES, COMP_DEPTH, GRAIN_STEPS, GRAINS_A_BEAT, TURNS};
use crate::time::Time;

/// The steps that an instruction counts as. One of the evaluator's operations is one.
const INSTRUCTION_STEPS: usize = 2;

/// What a branch has still to do.
#[derive(Clone, Copy, Debug)]
pub(super) struct Task {
    /// The comp to perform next. If there is none, the continuation is next.
    pub comp: Ref,
    pub registers: Ref,
    pub continuation: Ref,
}

/// One branch. Branches are kept in the order in which they are written.
#[derive(Clone, Copy, Debug)]
pub(super) struct Branch {
    /// The beat at which the branch goes on.
    pub time: Time,
    pub task: Task,
    /// The depth of the innermost `during` that it shares with the next branch. So a `during` needs no count that
    /// changes: a branch is its last one when neither neighbour is in it.
    shared_depth: u16,
}

/// A literal that has begun.
#[derive(Clone, Copy, Debug)]
pub(super) struct Played {
    pub begin: Time,
    /// The beat by which its notes have ended.
    pub end: f64,
    pub literal: Ref,
    pub registers: Ref,
    /// How often the literal's mini-notation had been played before.
    pub turn: u32,
}

/// How often a piece of mini-notation that varies has been played.
#[derive(Clone, Copy, Debug)]
struct Turns {
    key: u32,
    count: u32,
}

/// A short stretch of beats, which has one budget of steps.
#[derive(Clone, Copy, Debug, Default)]
struct Grain {
    index: i64,
    steps_left: usize,
}

impl Grain {
    fn fresh(index: i64) -> Self {
        Self { index, steps_left: GRAIN_STEPS }
    }
}

/// Where a performance is.
#[derive(Debug, Default)]
pub(super) struct Vm {
    pub branches: Vec<Branch>,
    /// The piece that was played last is last.
    turns: Vec<Turns>,
    /// The number of random choices so far.
    draws: u64,
    grain: Grain,
}

impl Vm {
    pub fn new() -> Self {
        Self { branches: Vec::with_capacity(BRANCHES), turns: Vec::with_capacity(TURNS), ..Self::default() }
    }

    pub fn start(&mut self, comp: Ref) {
        let task = Task { comp, registers: Ref::NIL, continuation: Ref::NIL };
        self.branches.clear();
        self.branches.push(Branch { time: Time::ZERO, task, shared_depth: 0 });
        self.turns.clear();
        self.draws = 0;
        self.grain = Grain::fresh(0);
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.branches.clone_from(&other.branches);
        self.turns.clone_from(&other.turns);
        self.draws = other.draws;
        self.grain = other.grain;
    }

    /// The beat at which a branch is next due, unless the performance has ended.
    pub fn next(&self) -> Option<Time> {
        self.branches.iter().map(|branch| branch.time).min()
    }

    pub fn roots(&mut self) -> impl Iterator<Item = &mut Ref> {
        let tasks = self.branches.iter_mut().map(|branch| &mut branch.task);
        tasks.flat_map(|Task { comp, registers, continuation }| [comp, registers, continuation])
    }

    /// Gives the evaluator the steps that are left at this beat.
    pub fn enter(&mut self, beat: Time, evaluator: &mut Evaluator) {
        let index = (beat.to_f64() * GRAINS_A_BEAT) as i64;
        if index != self.grain.index {
            self.grain = Grain::fresh(index);
        }
        evaluator.context.steps_left = self.grain.steps_left;
    }

    /// Takes back the steps that are left, and says how many were spent since [`Self::enter`].
    pub fn leave(&mut self, evaluator: &Evaluator) -> usize {
        let spent = self.grain.steps_left.saturating_sub(evaluator.context.steps_left);
        self.grain.steps_left = evaluator.context.steps_left;
        spent
    }

    /// Carries out one instruction of a branch. `chance` is what its choices are made from.
    pub fn step(
        &mut self,
        index: usize,
        space: &mut Space,
        evaluator: &mut Evaluator,
        chance: u64,
    ) -> Result<Option<Played>, Failure> {
        let Some(&Branch { task, .. }) = self.branches.get(index) else { return Ok(None) };
        let blame = |view: View, reason| blame(view, task.registers, reason);
        let own = |found: Ref| found.within(task.comp.tier());
        evaluator.context.spend(INSTRUCTION_STEPS).map_err(|reason| blame(space.view(), reason))?;
        let is_budget_low = evaluator.context.steps_left < GRAIN_STEPS / 2;
        let next = match *space.view().raw(task.comp) {
            Cell::Literal(ref literal) => return Ok(self.literal(index, literal, space.view())),
            Cell::After(comps) => after(own(comps), task.registers, task.continuation, space),
            Cell::During(comps) => {
                let paid = evaluator.context.spend(self.branches.len() / 4);
                let forked = self.during(index, own(comps), space);
                paid.and(forked).map_err(|reason| blame(space.view(), reason))?;
                return Ok(None);
            }
            Cell::Choose(comps) => {
                self.choose(own(comps), chance, space.view(), &mut evaluator.context).map(|comp| Task { comp, ..task })
            }
            Cell::Tweak { tweak, amount, comp } => {
                let registers = tweaked(task.registers, tweak, own(amount), space);
                registers.map(|registers| Task { comp: own(comp), registers, ..task })
            }
            Cell::Procedure { code, scope } => match evaluator.expand(space, own(code), own(scope)) {
                Ok(comp) if space.view().is_comp(comp) => {
                    expanded(task.registers, own(code), comp, space).map(|registers| Task { comp, registers, ..task })
                }
                Ok(_) => return Err(Failure { reason: &NO_COMP, code: own(code), site: None }),
                // Rules that only lead to each other spend the budget together, and any may be the last.
                Err(failure) if *failure.reason == ENDLESS_WORK && is_budget_low => Err(&TIMELESS_RECURSION),
                Err(failure) => return Err(failure),
            },
            Cell::Statement { code, nth } => {
                evaluator.run_statement(space, own(code))?;
                let request = evaluator.context.requests.get(usize::from(nth));
                Ok(Task { comp: request.map_or(Ref::NIL, |request| request.comp), ..task })
            }
            _ => match *space.view().raw(task.continuation) {
                Cell::Frame { rest, registers, below, .. } => after(rest, registers, below, space),
                Cell::Join { below, depth } if !self.has_sibling(index, depth) => {
                    Ok(Task { comp: Ref::NIL, continuation: below, ..task })
                }
                _ => {
                    self.end(index);
                    return Ok(None);
                }
            },
        };
        let next = next.map_err(|reason| blame(space.view(), reason))?;
        if let Some(branch) = self.branches.get_mut(index) {
            branch.task = next;
        }
        Ok(None)
    }

    /// Plays the literal that is a branch's comp, given as it is stored. A literal with no notes only takes its time.
    fn literal(&mut self, index: usize, stored: &Literal, view: View) -> Option<Played> {
        let Branch { time: begin, task, .. } = *self.branches.get(index)?;
        let turn = match *view.raw(stored.notes.within(task.comp.tier())) {
            Cell::Notation { key, varies: true, .. } => self.take_turn(key),
            _ => 0,
        };
        let mut length = view.number(stored.length.within(task.comp.tier())).unwrap_or_default();
        let mut reach = stored.reach;
        if let Ok(stretch) = view.number(view.registers(task.registers).stretch) {
            length = length * stretch;
            reach *= stretch.to_f64();
        }
        let branch = self.branches.get_mut(index)?;
        branch.time = begin + length;
        branch.task.comp = Ref::NIL;
        if reach > 0.0 {
            Some(Played { begin, end: begin.to_f64() + reach, literal: task.comp, registers: task.registers, turn })
        } else {
            None
        }
    }

    /// Counts one more playing of a piece of mini-notation, and says how many came before.
    fn take_turn(&mut self, key: u32) -> u32 {
        let mut before = 0;
        if let Some(place) = self.turns.iter().position(|turns| turns.key == key) {
            before = self.turns.remove(place).count;
        } else if self.turns.len() == TURNS {
            self.turns.remove(0);
        }
        self.turns.push(Turns { key, count: before.wrapping_add(1) });
        before
    }

    /// Draws one of a list of comps.
    #[inline(always)]
    fn choose(&mut self, comps: Ref, chance: u64, view: View, context: &mut Context) -> Fallible<Ref> {
        let count = view.items(comps).count();
        self.draws += 1;
        let random = split_mix(chance ^ split_mix(self.draws));
        let chosen = (u128::from(random) * count as u128) >> u64::BITS;
        context.spend(count / 2)?;
        Ok(view.items(comps).nth(chosen as usize).unwrap_or(Ref::NIL))
    }

    /// Puts a branch for each comp in the place of one branch.
    ///
    /// A `during` that comes last in another needs no join of its own, so it too can recurse for ever.
    fn during(&mut self, index: usize, comps: Ref, space: &mut Space) -> Fallible<()> {
        let Some(mut parent) = self.branches.get(index).copied() else { return Ok(()) };
        let below = parent.task.continuation;
        if let Cell::Frame { .. } = space.view().raw(below) {
            parent.task.continuation = space.add(Cell::Join { below, depth: deeper(space.view(), below)? })?;
        }
        let view = space.view();
        let old_count = self.branches.len();
        let count = view.items(comps).take(BRANCHES + 1).count();
        if old_count + count > BRANCHES + 1 {
            return Err(&TOO_MANY_BRANCHES);
        }
        let shared_depth = depth(view, parent.task.continuation);
        let child = |comp| Branch { time: parent.time, task: Task { comp, ..parent.task }, shared_depth };
        let mut comps = view.items(comps);
        let first = comps.next().unwrap_or(Ref::NIL);
        if let Some(branch) = self.branches.get_mut(index) {
            *branch = child(first);
        }
        self.branches.extend(comps.map(child));
        let added = self.branches.len() - old_count;
        self.branches.get_mut(index + 1..).unwrap_or_default().rotate_right(added);
        if let Some(last) = self.branches.get_mut(index + added) {
            last.shared_depth = parent.shared_depth;
        }
        Ok(())
    }

    /// Whether another branch of the `during` at this depth is still playing.
    fn has_sibling(&self, index: usize, depth: u16) -> bool {
        let with_previous = self.branches.get(index.saturating_sub(1)..=index).unwrap_or_default();
        with_previous.iter().any(|branch| branch.shared_depth >= depth)
    }

    fn end(&mut self, index: usize) {
        let ended = self.branches.remove(index);
        if let Some(previous) = self.branches.get_mut(index.wrapping_sub(1)) {
            previous.shared_depth = previous.shared_depth.min(ended.shared_depth);
        }
    }
}

/// How many comps are waiting for the one above this continuation to end.
pub(super) fn depth(view: View, continuation: Ref) -> u16 {
    if let Cell::Frame { depth, .. } | Cell::Join { depth, .. } = *view.raw(continuation) { depth } else { 0 }
}

/// The depth of a continuation that is put on top of this one.
fn deeper(view: View, continuation: Ref) -> Fallible<u16> {
    let depth = depth(view, continuation) + 1;
    if depth > COMP_DEPTH { Err(&TOO_DEEP) } else { Ok(depth) }
}

/// Begins a list of comps that play in turn. The last comp needs no frame, which is why tail recursion takes no memory.
#[inline(always)]
fn after(comps: Ref, registers: Ref, below: Ref, space: &mut Space) -> Fallible<Task> {
    let (comp, rest) = space.view().pair(comps).unwrap_or((Ref::NIL, Ref::NIL));
    if rest == Ref::NIL {
        return Ok(Task { comp, registers, continuation: below });
    }
    let depth = deeper(space.view(), below)?;
    let continuation = space.add(Cell::Frame { rest, registers, below, depth })?;
    Ok(Task { comp, registers, continuation })
}

/// The registers inside a tweak.
fn tweaked(registers: Ref, tweak: Tweak, amount: Ref, space: &mut Space) -> Fallible<Ref> {
    let mut registers = *space.view().registers(registers);
    let number = space.view().number(amount)?;
    match (tweak, space.view().number(registers.stretch)) {
        (Tweak::Transpose, _) => registers.root += number.to_f64(),
        (Tweak::Volume, _) => registers.volume = (registers.volume * number.to_f64()).clamp(-1e300, 1e300),
        (Tweak::Duration, Ok(stretch)) => registers.stretch = space.add(Cell::Number(stretch * number))?,
        (Tweak::Duration, Err(_)) => registers.stretch = amount,
    }
    space.add(Cell::Registers(registers))
}

/// The registers inside a rule. A rule that is only a literal is known by that literal, and so leaves its caller lit.
fn expanded(registers: Ref, code: Ref, comp: Ref, space: &mut Space) -> Fallible<Ref> {
    let view = space.view();
    let old = view.registers(registers);
    if old.rule == code || matches!(view.raw(comp), Cell::Literal(_)) {
        return Ok(registers);
    }
    let recursing = if view.form(code).is_some_and(|form| form.recurses) { code } else { old.recursing };
    space.add(Cell::Registers(Registers { rule: code, recursing, ..*old }))
}

/// Any rule may happen to pass a limit, but it is the innermost recursive rule round it that is at fault.
pub(super) fn blame(view: View, registers: Ref, reason: &'static Reason) -> Failure {
    let Registers { rule, recursing, .. } = *view.registers(registers);
    let reason = if *reason == ENDLESS_WORK { &TIMELESS_RECURSION } else { reason };
    let code = if recursing == Ref::NIL { rule } else { recursing };
    Failure { reason, code, site: None }
}
