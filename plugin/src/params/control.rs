//! The parameters as the editor sees them: all alike, whatever their types.

use nice_plug::prelude::*;

use super::{CYCLES, Controls};

/// Knobs and lanes count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    Knob(usize),
    Lane(usize),
    Scene,
    Launch,
    Cycle,
    Clock,
    Transpose,
    Swing,
    Density,
    Seed,
    Output,
    Volume,
    Revision,
}

/// Positions are from 0 to 1.
pub trait Adjustable {
    fn title(&self) -> &str;
    fn position(&self) -> f32;
    fn home(&self) -> f32;
    /// One less than the number of its values, if they can be counted.
    fn steps(&self) -> Option<usize>;
    fn describe(&self, position: f32) -> String;
    /// A host records all that is set between these two as one change.
    fn begin(&self, setter: &ParamSetter);
    fn end(&self, setter: &ParamSetter);
    fn set(&self, setter: &ParamSetter, position: f32);

    /// The position of the value at this place, from 0.
    fn step(&self, place: usize) -> f32 {
        place as f32 / self.steps().unwrap_or(1) as f32
    }

    fn place(&self) -> usize {
        (self.position() * self.steps().unwrap_or(1) as f32).round() as usize
    }
}

impl<P: Param> Adjustable for P {
    fn title(&self) -> &str {
        self.name()
    }

    fn position(&self) -> f32 {
        self.unmodulated_normalized_value()
    }

    fn home(&self) -> f32 {
        self.default_normalized_value()
    }

    fn steps(&self) -> Option<usize> {
        self.step_count()
    }

    fn describe(&self, position: f32) -> String {
        self.normalized_value_to_string(position, true)
    }

    fn begin(&self, setter: &ParamSetter) {
        setter.begin_set_parameter(self);
    }

    fn end(&self, setter: &ParamSetter) {
        setter.end_set_parameter(self);
    }

    fn set(&self, setter: &ParamSetter, position: f32) {
        setter.set_parameter(self, self.preview_plain(position));
    }
}

impl Controls {
    /// A knob or a lane that does not exist is taken for the first.
    pub fn get(&self, control: Control) -> &dyn Adjustable {
        let Self { knobs, lanes, timing, notes, mix, revision } = self;
        match control {
            Control::Knob(index) => knobs.all().into_iter().nth(index).unwrap_or(&knobs.k1),
            Control::Lane(index) => lanes.all().into_iter().nth(index).unwrap_or(&lanes.l1),
            Control::Scene => &timing.scene,
            Control::Launch => &timing.launch,
            Control::Cycle => &timing.cycle,
            Control::Clock => &timing.clock,
            Control::Transpose => &notes.transpose,
            Control::Swing => &notes.swing,
            Control::Density => &notes.density,
            Control::Seed => &notes.seed,
            Control::Output => &mix.output,
            Control::Volume => &mix.volume,
            Control::Revision => revision,
        }
    }

    /// The place among the values of Cycle of the one that has so many beats in 4/4.
    pub fn cycle_of(beats: u8) -> Option<usize> {
        CYCLES.0.iter().position(|(_, length)| length.beats(4.0) == f64::from(beats))
    }
}
