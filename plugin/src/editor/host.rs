//! The editor's way to the parameters.

use nice_plug::prelude::ParamSetter;

use crate::params::{Adjustable, Control, Controls};

pub struct Host<'a> {
    pub controls: &'a Controls,
    pub setter: ParamSetter<'a>,
}

impl Host<'_> {
    pub fn get(&self, control: Control) -> &dyn Adjustable {
        self.controls.get(control)
    }

    /// In one gesture.
    pub fn set(&self, control: Control, position: f32) {
        let parameter = self.get(control);
        parameter.begin(&self.setter);
        parameter.set(&self.setter, position);
        parameter.end(&self.setter);
    }

    /// Sets the value at this place among the parameter's values.
    pub fn choose(&self, control: Control, place: usize) {
        self.set(control, self.get(control).step(place));
    }

    /// The value of the Scene parameter, from 0. It may not have been launched yet.
    pub fn scene(&self) -> usize {
        self.controls.scene()
    }

    pub fn mark_modified(&self) {
        let revision = self.get(Control::Revision);
        self.choose(Control::Revision, (revision.place() + 1) % revision.steps().unwrap_or(1));
    }
}
