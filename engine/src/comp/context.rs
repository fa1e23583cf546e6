//! What running code reads and changes, besides the heap. The evaluator and the built-in functions share it.

use super::cell::Ref;
use super::failure::{ENDLESS_WORK, Fallible};
use crate::allocation::resident;
use crate::limits::PERFORMANCES;
use crate::pattern::KNOBS;

/// The position of each knob.
pub(super) type Knobs = [f64; KNOBS];

/// The arguments of one `perform`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Request {
    pub comp: Ref,
    pub beats_per_minute: Option<f64>,
    /// The pitch classes, as bits.
    pub scale: Option<u16>,
}

#[derive(Debug)]
pub(super) struct Context {
    pub knobs: Knobs,
    /// A bit for each knob that was read.
    pub knobs_read: u16,
    pub steps_left: usize,
    /// A statement is running, and not a rule or a definition.
    pub may_perform: bool,
    /// What the last statement has asked to perform.
    pub requests: Vec<Request>,
}

impl Context {
    pub fn new() -> Self {
        Self { knobs: [0.5; _], knobs_read: 0, steps_left: 0, may_perform: false, requests: resident(PERFORMANCES) }
    }

    pub fn spend(&mut self, steps: usize) -> Fallible<()> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(&ENDLESS_WORK)?;
        Ok(())
    }
}
