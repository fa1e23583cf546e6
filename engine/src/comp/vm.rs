//! The virtual machine: six instructions, and a set of registers for each branch that is playing.

use super::cell::{Cell, Literal, Ref, Registers, Tweak};
use super::evaluate::Evaluator;
use super::heap::{Space, View};
use super::trouble::{BRANCHY, DEEP, Done, ENDLESS_WORK, NO_COMP, TIMELESS, Trouble};
use crate::diagnostic::Reason;
use crate::hash::split_mix;
use crate::limits::{BRANCHES, COMP_DEPTH, GRAIN_STEPS, GRAINS_A_BEAT, TURNS};
use crate::time::Time;

/// The steps that an instruction counts as. One of the evaluator's operations is one.
const INSTRUCTION: usize = 2;

/// One branch. Branches are kept in the order in which they are written.
#[derive(Clone, Copy, Debug)]
pub(super) struct Branch {
    /// The beat at which it goes on.
    pub time: Time,
    /// The comp to perform then. If there is none, `k` is next.
    pub score: Ref,
    pub registers: Ref,
    pub k: Ref,
    /// The depth of the innermost `during` that it shares with the next branch. So a `during` needs no count that
    /// changes: a branch is its last one when neither neighbour is in it.
    tie: u16,
}

/// A literal that has begun.
#[derive(Clone, Copy, Debug)]
pub(super) struct Played {
    pub begin: Time,
    /// The beat by which its notes have ended.
    pub end: f64,
    pub literal: Ref,
    pub registers: Ref,
    /// For mini-notation: how often it had been played before.
    pub turn: u32,
}

/// Where a performance is.
#[derive(Debug, Default)]
pub(super) struct Vm {
    pub branches: Vec<Branch>,
    /// By the key of each piece of mini-notation that varies, the one that was played last being last.
    turns: Vec<(u32, u32)>,
    draws: u64,
    /// The grain of time that it is in, and the steps that are left for that.
    grain: (i64, usize),
}

impl Vm {
    pub fn new() -> Self {
        Self { branches: Vec::with_capacity(BRANCHES), turns: Vec::with_capacity(TURNS), ..Self::default() }
    }

    pub fn start(&mut self, score: Ref) {
        self.branches.clear();
        self.branches.push(Branch { time: Time::ZERO, score, registers: Ref::NIL, k: Ref::NIL, tie: 0 });
        self.turns.clear();
        self.draws = 0;
        self.grain = (0, GRAIN_STEPS);
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.branches.clone_from(&other.branches);
        self.turns.clone_from(&other.turns);
        self.draws = other.draws;
        self.grain = other.grain;
    }

    /// When a branch is next due. None is once the performance has ended.
    pub fn next(&self) -> Option<Time> {
        self.branches.iter().map(|branch| branch.time).min()
    }

    pub fn roots(&mut self) -> impl Iterator<Item = &mut Ref> {
        self.branches.iter_mut().flat_map(|Branch { score, registers, k, .. }| [score, registers, k])
    }

    /// Gives the evaluator the steps that are left at this time.
    pub fn enter(&mut self, time: Time, evaluator: &mut Evaluator) {
        let grain = (time.to_f64() * GRAINS_A_BEAT) as i64;
        if grain != self.grain.0 {
            self.grain = (grain, GRAIN_STEPS);
        }
        evaluator.context.steps_left = self.grain.1;
    }

    /// Says how many were spent.
    pub fn leave(&mut self, evaluator: &Evaluator) -> usize {
        let left = evaluator.context.steps_left;
        std::mem::replace(&mut self.grain.1, left).saturating_sub(left)
    }

    /// Carries out one instruction of a branch. `chance` is what its choices are made from.
    pub fn step(
        &mut self,
        index: usize,
        space: &mut Space,
        evaluator: &mut Evaluator,
        chance: u64,
    ) -> Result<Option<Played>, Trouble> {
        let Some(&Branch { score, registers, k, .. }) = self.branches.get(index) else { return Ok(None) };
        let blame = |view: View, reason| blame(view, registers, reason);
        let own = |found: Ref| found.within(score.tier());
        evaluator.context.spend(INSTRUCTION).map_err(|reason| blame(space.view(), reason))?;
        let is_late = evaluator.context.steps_left < GRAIN_STEPS / 2;
        let outcome = match *space.view().raw(score) {
            Cell::Literal(Literal { length, notes, reach, .. }) => {
                return Ok(self.literal(index, (own(length), own(notes)), reach, space.view()));
            }
            Cell::After(comps) => after(own(comps), registers, k, space),
            Cell::During(comps) => {
                let forked =
                    evaluator.context.spend(self.branches.len() / 4).and(self.during(index, own(comps), space));
                return forked.map(|()| None).map_err(|reason| blame(space.view(), reason));
            }
            Cell::Choose(comps) => {
                let mut comps = space.view().items(own(comps));
                let count = comps.clone().count();
                self.draws += 1;
                let draw = (u128::from(split_mix(chance ^ split_mix(self.draws))) * count as u128) >> 64;
                evaluator
                    .context
                    .spend(count / 2)
                    .map(|()| [comps.nth(draw as usize).unwrap_or(Ref::NIL), registers, k])
            }
            Cell::Tweak { tweak, amount, comp } => {
                tweaked(registers, tweak, own(amount), space).map(|registers| [own(comp), registers, k])
            }
            Cell::Procedure { code, scope } => match evaluator.expand(space, own(code), own(scope)) {
                Ok(comp) if space.view().is_comp(comp) => {
                    expanded(registers, own(code), comp, space).map(|registers| [comp, registers, k])
                }
                Ok(_) => return Err(Trouble { reason: &NO_COMP, code: own(code), site: None }),
                // Rules that only lead to each other spend the budget together, and any may be the last.
                Err(trouble) if *trouble.reason == ENDLESS_WORK && is_late => Err(&TIMELESS),
                Err(trouble) => return Err(trouble),
            },
            Cell::Statement { code, nth } => {
                evaluator.state(space, own(code))?;
                Ok([evaluator.context.requests.get(usize::from(nth)).map_or(Ref::NIL, |it| it.comp), registers, k])
            }
            _ => match *space.view().raw(k) {
                Cell::Frame { rest, registers, below, .. } => after(rest, registers, below, space),
                Cell::Join { below, depth } if !self.has_company(index, depth) => Ok([Ref::NIL, registers, below]),
                _ => {
                    self.end(index);
                    return Ok(None);
                }
            },
        };
        let next = outcome.map_err(|reason| blame(space.view(), reason))?;
        if let Some(it) = self.branches.get_mut(index) {
            [it.score, it.registers, it.k] = next;
        }
        Ok(None)
    }

    /// One that has no notes only takes its time.
    fn literal(&mut self, index: usize, (length, notes): (Ref, Ref), reach: f64, view: View) -> Option<Played> {
        let turn = if let Cell::Notation { key, varies: true, .. } = *view.raw(notes) { self.turn(key) } else { 0 };
        let branch = self.branches.get_mut(index)?;
        let length = view.number(length).unwrap_or_default();
        let Branch { time: begin, score: literal, registers, .. } = *branch;
        let stretch = view.number(view.registers(registers).stretch).ok();
        let reach = reach * stretch.map_or(1.0, Time::to_f64);
        branch.time = begin + stretch.map_or(length, |stretch| length * stretch);
        branch.score = Ref::NIL;
        (reach > 0.0).then(|| Played { begin, end: begin.to_f64() + reach, literal, registers, turn })
    }

    fn turn(&mut self, key: u32) -> u32 {
        let known = self.turns.iter().position(|(own, _)| *own == key);
        let gone = known.or((self.turns.len() == TURNS).then_some(0)).map(|place| self.turns.remove(place));
        let turn = gone.filter(|_| known.is_some()).map_or(0, |(_, turn)| turn);
        self.turns.push((key, turn.wrapping_add(1)));
        turn
    }

    /// A `during` that comes last in another needs no join of its own, so it too can recurse for ever.
    fn during(&mut self, index: usize, comps: Ref, space: &mut Space) -> Done<()> {
        let Some(mut branch) = self.branches.get(index).copied() else { return Ok(()) };
        if let Cell::Frame { .. } = space.view().raw(branch.k) {
            branch.k = space.add(Cell::Join { below: branch.k, depth: deeper(space.view(), branch.k)? })?;
        }
        let view = space.view();
        let old = self.branches.len();
        let count = view.items(comps).take(BRANCHES + 1).count();
        if old + count > BRANCHES + 1 {
            return Err(&BRANCHY);
        }
        let tie = depth(view, branch.k);
        let mut comps = view.items(comps);
        let first = comps.next().unwrap_or(Ref::NIL);
        if let Some(own) = self.branches.get_mut(index) {
            *own = Branch { score: first, tie, ..branch };
        }
        self.branches.extend(comps.map(|score| Branch { score, tie, ..branch }));
        let added = self.branches.len() - old;
        self.branches.get_mut(index + 1..).unwrap_or_default().rotate_right(added);
        if let Some(last) = self.branches.get_mut(index + added) {
            last.tie = branch.tie;
        }
        Ok(())
    }

    fn has_company(&self, index: usize, depth: u16) -> bool {
        self.branches.get(index.saturating_sub(1)..=index).unwrap_or_default().iter().any(|it| it.tie >= depth)
    }

    fn end(&mut self, index: usize) {
        let tie = self.branches.remove(index).tie;
        if let Some(before) = self.branches.get_mut(index.wrapping_sub(1)) {
            before.tie = before.tie.min(tie);
        }
    }
}

/// How many comps are waiting for the one above this continuation to end.
pub(super) fn depth(view: View, k: Ref) -> u16 {
    if let Cell::Frame { depth, .. } | Cell::Join { depth, .. } = *view.raw(k) { depth } else { 0 }
}

fn deeper(view: View, k: Ref) -> Done<u16> {
    Some(depth(view, k) + 1).filter(|depth| *depth <= COMP_DEPTH).ok_or(&DEEP)
}

/// Gives the next score, registers and continuation. The last comp needs no frame, which is why tail recursion takes
/// no memory.
#[inline(always)]
fn after(comps: Ref, registers: Ref, below: Ref, space: &mut Space) -> Done<[Ref; 3]> {
    let (first, rest) = space.view().pair(comps).unwrap_or((Ref::NIL, Ref::NIL));
    if rest == Ref::NIL {
        return Ok([first, registers, below]);
    }
    Ok([first, registers, space.add(Cell::Frame { rest, registers, below, depth: deeper(space.view(), below)? })?])
}

fn tweaked(registers: Ref, tweak: Tweak, amount: Ref, space: &mut Space) -> Done<Ref> {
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

/// A rule that is only a literal is known by that, and so leaves its caller lit.
fn expanded(registers: Ref, code: Ref, comp: Ref, space: &mut Space) -> Done<Ref> {
    let view = space.view();
    let old = view.registers(registers);
    if old.rule == code || matches!(view.raw(comp), Cell::Literal(_)) {
        return Ok(registers);
    }
    let recursing = if view.form(code).is_some_and(|form| form.recurses) { code } else { old.recursing };
    space.add(Cell::Registers(Registers { rule: code, recursing, ..*old }))
}

/// A limit is passed wherever the last straw falls, but it is the recursion round that which is at fault.
pub(super) fn blame(view: View, registers: Ref, reason: &'static Reason) -> Trouble {
    let Registers { rule, recursing, .. } = *view.registers(registers);
    let reason = if *reason == ENDLESS_WORK { &TIMELESS } else { reason };
    Trouble { reason, code: if recursing == Ref::NIL { rule } else { recursing }, site: None }
}
