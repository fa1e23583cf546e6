//! Euclidean rhythms, by Bjorklund's algorithm.

use super::{Args, Machine, Outcome, Pattern, Problem, Side, Value};
use crate::limits::EUCLID_STEPS;

/// The algorithm keeps some copies of a group and some of a remainder, and appends one to the other until at most one
/// of either is left. The group only ever grows at its end, and the remainder is a single rest or an earlier group, so
/// one buffer holds both.
struct Groups {
    group: [bool; EUCLID_STEPS],
    group_len: usize,
    groups: usize,
    /// The remainder is this much of the group, or else one rest.
    remainder_len: Option<usize>,
}

impl Groups {
    fn new(pulses: usize, steps: usize) -> Self {
        let mut rhythm = Self { group: [true; EUCLID_STEPS], group_len: 1, groups: pulses, remainder_len: None };
        let mut remainders = steps - pulses;
        while rhythm.groups.min(remainders) > 1 {
            let old_len = rhythm.group_len;
            rhythm.group_len += rhythm.remainder_len.unwrap_or(1);
            for index in old_len..rhythm.group_len {
                let pulse = rhythm.remainder(index - old_len);
                if let Some(slot) = rhythm.group.get_mut(index) {
                    *slot = pulse;
                }
            }
            if rhythm.groups > remainders {
                let left_over = rhythm.groups - remainders;
                rhythm.groups = remainders;
                remainders = left_over;
                rhythm.remainder_len = Some(old_len);
            } else {
                remainders -= rhythm.groups;
            }
        }
        rhythm
    }

    fn remainder(&self, index: usize) -> bool {
        self.remainder_len.is_some_and(|len| self.group.get(index % len) == Some(&true))
    }

    fn sounds(&self, step: usize) -> bool {
        match step.checked_sub(self.groups * self.group_len) {
            Some(index) => self.remainder(index),
            None => self.group.get(step % self.group_len) == Some(&true),
        }
    }
}

pub(crate) struct Rhythm {
    groups: Groups,
    pub steps: usize,
    shift: usize,
    inverted: bool,
}

impl Rhythm {
    /// A negative number of pulses sounds the other steps. The rotation is to the right, and as in Strudel, one of a
    /// whole cycle or more is none.
    pub fn new(pulses: f64, steps: f64, rotation: i64) -> Outcome<Self> {
        if steps.round() > EUCLID_STEPS as f64 {
            return Err(Problem::Invalid("a Euclidean rhythm has at most 4096 steps"));
        }
        let pulses = pulses.round();
        let steps = steps.round() as usize;
        let shift = if rotation.unsigned_abs() < steps as u64 { (steps as i64 - rotation) as usize } else { 0 };
        Ok(Self {
            groups: Groups::new((pulses.abs() as usize).min(steps), steps),
            steps,
            shift,
            inverted: pulses < 0.0,
        })
    }

    pub fn sounds(&self, step: usize) -> bool {
        (step + self.shift).checked_rem(self.steps).is_some_and(|step| self.groups.sounds(step) != self.inverted)
    }
}

/// `pattern` in the rhythm of the arguments: pulses, steps and an optional rotation.
#[inline(never)]
pub(crate) fn euclid(machine: &mut Machine, arguments: Args, pattern: Pattern) -> Outcome<Pattern> {
    let rotation = if arguments.len() > 2 { arguments.integer(machine, 2)? } else { 0 };
    let rhythm = Rhythm::new(arguments.number(machine, 0)?, arguments.number(machine, 1)?, rotation)?;
    let pulse = machine.pure(Value::Bool(true))?;
    let gate = machine.grid(rhythm.steps, |_, step| rhythm.sounds(step).then_some(pulse))?;
    machine.gated(Side::Right, pattern, gate)
}
