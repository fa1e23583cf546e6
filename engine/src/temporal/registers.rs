//! A program's bank of numbers, and the operations that need nothing else.

use super::program::{Kept, Op, Program, Register};
use super::shape::item_index;
use crate::allocation::resident;
use crate::hash::split_mix;
use crate::limits::{KEPT_STATES, REGISTERS};

/// What is no finite number counts as 0, so none is ever stored. Nor is a number so small that it would be slow.
pub(super) fn finite(number: f64) -> f64 {
    if number.is_normal() { number } else { 0.0 }
}

/// The position among `count` items that an index means. An index wraps round.
fn wrapped(index: f64, count: f64) -> usize {
    let position = if (0.0..count).contains(&index) { index } else { index.trunc().rem_euclid(count) };
    position as usize
}

/// A number from 0 up to 1, for one draw of the `rnd` that has this key.
fn random_share(key: u64, draw: u64, seed: u32) -> f64 {
    let step = (draw ^ (u64::from(seed) << 44)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let bits = split_mix(key.wrapping_add(step));
    (bits >> 11) as f64 / (1u64 << 53) as f64
}

/// Replaces a vector's items with as many of `from` as it holds without allocating.
fn refill<T: Copy>(to: &mut Vec<T>, from: &[T]) {
    let fitting = from.get(..to.capacity()).unwrap_or(from);
    to.clear();
    to.extend_from_slice(fitting);
}

#[derive(Debug)]
pub(super) struct Registers {
    values: Vec<f64>,
    /// A copy of [`Program::kept`], since the program may be gone by the time that the next one comes.
    kept: Vec<Kept>,
    /// Room in which to put the next program's values together.
    spare: Vec<f64>,
}

impl Registers {
    pub fn new() -> Self {
        Self { values: resident(REGISTERS), kept: resident(KEPT_STATES), spare: resident(REGISTERS) }
    }

    pub fn copy_from(&mut self, other: &Self) {
        refill(&mut self.values, &other.values);
        refill(&mut self.kept, &other.kept);
    }

    /// Leaves no state for the next program to take over.
    pub fn forget(&mut self) {
        self.kept.clear();
    }

    /// Becomes this program's bank, with whatever state the last program had under the same keys.
    pub fn adopt(&mut self, program: &Program) {
        refill(&mut self.spare, &program.initial_values);
        // Both lists are in order of key, so one pass finds every pair.
        let mut old_states = self.kept.iter().peekable();
        for new in &program.kept {
            while old_states.peek().is_some_and(|old| old.key < new.key) {
                old_states.next();
            }
            if let Some(old) = old_states.next_if(|old| old.key == new.key && old.width == new.width)
                && let Some(to) = self.spare.get_mut(new.indices())
                && let Some(from) = self.values.get(old.indices())
            {
                to.copy_from_slice(from);
            }
        }
        std::mem::swap(&mut self.values, &mut self.spare);
        refill(&mut self.kept, &program.kept);
    }

    pub fn get(&self, register: Register) -> f64 {
        self.get_at(register.index())
    }

    pub fn set(&mut self, register: Register, value: f64) {
        self.set_at(register.index(), value);
    }

    pub fn get_at(&self, index: usize) -> f64 {
        self.values.get(index).copied().unwrap_or_default()
    }

    fn set_at(&mut self, index: usize, value: f64) {
        if let Some(stored) = self.values.get_mut(index) {
            *stored = value;
        }
    }

    /// The values of neighbouring registers.
    pub fn several<const COUNT: usize>(&self, first: Register) -> [f64; COUNT] {
        let from_first = self.values.get(first.index()..).unwrap_or_default();
        from_first.first_chunk().copied().unwrap_or([0.0; COUNT])
    }

    pub fn set_several<const COUNT: usize>(&mut self, first: Register, values: [f64; COUNT]) {
        for (offset, value) in values.into_iter().enumerate() {
            self.set_at(first.index() + offset, value);
        }
    }

    fn copy(&mut self, to_index: usize, from_index: usize, width: u16) {
        for offset in 0..usize::from(width) {
            self.set_at(to_index + offset, self.get_at(from_index + offset));
        }
    }

    /// Performs an operation, and gives the number of operations to skip after it.
    #[inline(always)]
    pub fn perform(&mut self, op: &Op, seed: u32) -> usize {
        match *op {
            Op::Skip { unless, over } => return if self.get(unless) == 0.0 { over.into() } else { 0 },
            Op::Jump { over } => return over.into(),
            Op::Choose { index, count } => return wrapped(self.get(index), count.into()),
            Op::Either { to, first, second } => {
                let chosen = if self.get(first) == 0.0 { second } else { first };
                self.set(to, self.get(chosen));
            }
            Op::Copy { to, from, width: 1 } => self.set(to, self.get(from)),
            Op::Copy { to, from, width } => self.copy(to.index(), from.index(), width),
            Op::Apply { to, function, left, right } => {
                let result = function(self.get(left), self.get(right));
                self.set(to, finite(result));
            }
            Op::Index { to, list, index, width } => {
                let length = self.get(list).max(1.0);
                let position = wrapped(self.get(index), length);
                self.copy(to.index(), item_index(list.index(), position, width.into()), width);
            }
            Op::Delay { to, from, ticks, line, capacity, width } => {
                let count = self.get(line) as usize;
                let capacity = usize::from(capacity);
                let ring_index = |tick: usize| item_index(line.index(), tick % capacity, width.into());
                let ticks_ago = (self.get(ticks) as usize).min(capacity - 1);
                // Until the line is long enough, this is its first value.
                let wanted = count.saturating_sub(ticks_ago);
                self.copy(ring_index(count), from.index(), width);
                self.copy(to.index(), ring_index(wanted), width);
                self.set(line, count as f64 + 1.0);
            }
            Op::Random { to, draws, key } => {
                let draw = self.get(draws) + 1.0;
                self.set(to, random_share(key, draw as u64, seed));
                self.set(draws, draw);
            }
            // These need the time, so `Processes` performs them.
            Op::Wind { .. } | Op::Print(_) => {}
        }
        0
    }
}
