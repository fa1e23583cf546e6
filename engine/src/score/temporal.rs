//! What a player needs to know of a score's processes.

use super::Score;

/// A number or a trigger that a process binds.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Binding<'a> {
    /// The name as it is written.
    pub name: &'a str,
    /// The index to give to [`Processes::value`](crate::Processes::value).
    pub index: usize,
    /// The name is bound to a trigger, and not to a number.
    pub is_rhythm: bool,
}

impl Score {
    /// Whether there is anything for a [`Driver`](crate::Driver) to tick.
    pub fn has_processes(&self) -> bool {
        !self.program.is_empty()
    }

    /// What the processes bind, in the order of the text.
    pub fn bound(&self) -> impl Iterator<Item = Binding<'_>> {
        let names = self.program.names.iter().enumerate().filter(|(_, name)| !name.is_list());
        names.map(|(index, name)| Binding { name: &name.text, index, is_rhythm: name.is_rhythm() })
    }
}
