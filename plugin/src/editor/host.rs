//! The editor's way to the parameters.

use crate::params::{Adjustable, Control, Controls};

/// What the editor has to tell a host.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edit {
    /// A host records all that is set between this and [`Self::End`] as one change.
    Begin(Control),
    /// Moves a control to a position from 0 to 1.
    Set(Control, f32),
    End(Control),
    /// Something that the project saves has changed, and it is not a parameter.
    Modified,
}

impl Edit {
    /// Makes the edit heard, where no host is going to send it back.
    pub fn apply(self, controls: &Controls) {
        if let Self::Set(control, position) = self {
            controls.get(control).assume(position);
        }
    }
}

pub struct Host<'a> {
    pub controls: &'a Controls,
    pub tell: &'a dyn Fn(Edit),
}

impl Host<'_> {
    pub fn get(&self, control: Control) -> &dyn Adjustable {
        self.controls.get(control)
    }

    pub fn begin(&self, control: Control) {
        (self.tell)(Edit::Begin(control));
    }

    /// Moves a control within a gesture that has begun.
    pub fn turn(&self, control: Control, position: f32) {
        (self.tell)(Edit::Set(control, self.get(control).snapped(position)));
    }

    pub fn end(&self, control: Control) {
        (self.tell)(Edit::End(control));
    }

    /// Moves a control in a gesture of its own.
    pub fn set(&self, control: Control, position: f32) {
        self.begin(control);
        self.turn(control, position);
        self.end(control);
    }

    /// Sets the value at this place among the parameter's values.
    pub fn choose(&self, control: Control, place: usize) {
        self.set(control, self.get(control).step(place));
    }

    /// The value of the Scene parameter, from 0. That scene may not have been launched yet.
    pub fn scene(&self) -> usize {
        self.controls.scene()
    }

    /// Tells the host that the project has changed: in words, and by moving a parameter. Each host heeds only one.
    pub fn mark_modified(&self) {
        let revision = self.get(Control::Revision);
        let next = revision.step((revision.place() + 1) % revision.steps().unwrap_or(1));
        // A host need not send a read-only parameter back, and the next move must differ from this one.
        revision.assume(next);
        self.set(Control::Revision, next);
        self.mark_still_modified();
    }

    /// Tells the host of a change in words alone, since it may make each move of the parameter a step to undo.
    pub fn mark_still_modified(&self) {
        (self.tell)(Edit::Modified);
    }
}
