//! A program's bank of numbers, and the operations that need nothing else.

use super::program::{Kept, Op, Program, Register};
use crate::allocation::resident;
use crate::hash::split_mix;
use crate::limits::{KEPT_STATES, REGISTERS};

/// What is no finite number counts as 0, so none is ever stored. Nor is a number so small that it would be slow.
pub(super) fn finite(number: f64) -> f64 {
    if number.is_normal() { number } else { 0.0 }
}

/// Which of so many an index means.
fn wrapped(index: f64, count: f64) -> usize {
    (if (0.0..count).contains(&index) { index } else { index.trunc().rem_euclid(count) }) as usize
}

/// From 0 up to 1.
fn chance(bits: u64) -> f64 {
    (split_mix(bits) >> 11) as f64 / (1u64 << 53) as f64
}

#[derive(Debug)]
pub(super) struct Registers {
    values: Vec<f64>,
    /// Of the program that they belong to, which may be gone by the time that the next one comes.
    kept: Vec<Kept>,
    spare: Vec<f64>,
}

fn refill<T: Copy>(to: &mut Vec<T>, from: &[T]) {
    to.clear();
    to.extend_from_slice(from.get(..to.capacity()).unwrap_or(from));
}

impl Registers {
    pub fn new() -> Self {
        Self { values: resident(REGISTERS), kept: resident(KEPT_STATES), spare: resident(REGISTERS) }
    }

    pub fn copy_from(&mut self, other: &Self) {
        refill(&mut self.values, &other.values);
        refill(&mut self.kept, &other.kept);
    }

    pub fn forget(&mut self) {
        self.kept.clear();
    }

    /// Becomes the program's, with whatever state the last one had under the same keys.
    pub fn adopt(&mut self, program: &Program) {
        let span = |kept: &Kept| usize::from(kept.start)..usize::from(kept.start) + usize::from(kept.width);
        refill(&mut self.spare, &program.image);
        let mut old = self.kept.iter().peekable();
        for new in &program.kept {
            while old.next_if(|old| old.key < new.key).is_some() {}
            if let Some(old) = old.next_if(|old| (old.key, old.width) == (new.key, new.width))
                && let Some((to, from)) = self.spare.get_mut(span(new)).zip(self.values.get(span(old)))
            {
                to.copy_from_slice(from);
            }
        }
        std::mem::swap(&mut self.values, &mut self.spare);
        refill(&mut self.kept, &program.kept);
    }

    pub fn get(&self, register: impl Into<usize>) -> f64 {
        self.values.get(register.into()).copied().unwrap_or_default()
    }

    pub fn set(&mut self, register: impl Into<usize>, value: f64) {
        if let Some(place) = self.values.get_mut(register.into()) {
            *place = value;
        }
    }

    pub fn several<const N: usize>(&self, first: Register) -> [f64; N] {
        std::array::from_fn(|index| self.get(usize::from(first) + index))
    }

    pub fn set_several<const N: usize>(&mut self, first: Register, values: [f64; N]) {
        for (register, value) in (usize::from(first)..).zip(values) {
            self.set(register, value);
        }
    }

    fn copy(&mut self, to: usize, from: usize, width: u16) {
        for index in 0..usize::from(width) {
            self.set(to + index, self.get(from + index));
        }
    }

    /// Gives the number of operations to skip.
    #[inline(always)]
    pub fn perform(&mut self, op: &Op, seed: u32) -> usize {
        match *op {
            Op::Skip { unless, over } => return if self.get(unless) == 0.0 { over.into() } else { 0 },
            Op::Jump { over } => return over.into(),
            Op::Choose { index, count } => return wrapped(self.get(index), count.into()),
            Op::Either { to, flags: [a, b] } => self.set(to, self.get(if self.get(a) == 0.0 { b } else { a })),
            Op::Copy { to, from, width: 1 } => self.set(to, self.get(from)),
            Op::Copy { to, from, width } => self.copy(to.into(), from.into(), width),
            Op::Apply { to, function, arguments: [a, b] } => self.set(to, finite(function(self.get(a), self.get(b)))),
            Op::Index { to, list, index, width } => {
                let item = wrapped(self.get(index), self.get(list).max(1.0));
                self.copy(to.into(), usize::from(list) + 1 + item * usize::from(width), width);
            }
            Op::Delay { to, from, ticks, line, capacity, width } => {
                let count = self.get(line) as usize;
                let capacity = usize::from(capacity);
                let place = |index: usize| usize::from(line) + 1 + index % capacity * usize::from(width);
                // Until the line is long enough, this reads its first value.
                let wanted = count.saturating_sub((self.get(ticks) as usize).min(capacity - 1));
                self.copy(place(count), from.into(), width);
                self.copy(to.into(), place(wanted), width);
                self.set(line, count as f64 + 1.0);
            }
            Op::Random { to, draws, key } => {
                let draw = self.get(draws) + 1.0;
                let step = (draw as u64 ^ (u64::from(seed) << 44)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
                self.set(to, chance(key.wrapping_add(step)));
                self.set(draws, draw);
            }
            Op::Wind { .. } | Op::Print(_) => {}
        }
        0
    }
}
