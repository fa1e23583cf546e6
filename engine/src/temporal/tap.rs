//! Follows an input of the host that temporal code reads.

use super::now::Now;
use super::program::{Input, Tap, brief_flag};
use super::registers::{Registers, finite};
use crate::pattern::Inputs;

/// A note that has come in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Strike {
    /// The MIDI key.
    pub key: u8,
    /// How hard the key was struck, up to 1.
    pub velocity: f64,
}

impl Tap {
    /// Brings the tap's value and flag up to now, and says whether it ticks.
    pub(super) fn update(&self, registers: &mut Registers, now: &Now, inputs: &Inputs, strike: Option<Strike>) -> bool {
        let old_value = registers.get(self.value);
        let value = finite(match self.input {
            Input::Knob(index) => inputs.knob(index),
            Input::Controller(index) => inputs.controller(index),
            Input::Bend => inputs.bend,
            Input::Beat => 1000.0 / now.beats_per_second,
            Input::Key => strike.map_or(old_value, |strike| strike.key.into()),
            Input::Velocity => strike.map_or(old_value, |strike| strike.velocity),
            Input::Held => inputs.keys.iter().filter(|velocity| **velocity > 0.0).count() as f64,
        });
        let is_struck = strike.is_some() && matches!(self.input, Input::Key | Input::Velocity);
        let ticks = value != old_value || is_struck;
        registers.set(self.value, value);
        registers.set(self.flag, brief_flag(ticks));
        ticks
    }
}
