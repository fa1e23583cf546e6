//! Makes lists in the arena. Each item costs a step.

use super::{Args, Machine, Outcome};
use crate::value::{List, Value};

impl Machine<'_> {
    /// A list of `len` items. `item` may itself use the arena.
    pub fn list(&mut self, len: usize, mut item: impl FnMut(&mut Self, usize) -> Outcome<Value>) -> Outcome<List> {
        let list = self.blank_list(len)?;
        for index in 0..len {
            let value = item(self, index)?;
            self.assign(list, index, value);
        }
        Ok(list)
    }

    pub fn blank_list(&mut self, len: usize) -> Outcome<List> {
        self.spend(len)?;
        self.arena().values.extend(std::iter::repeat_n(Value::Undefined, len)).map(List)
    }

    /// A list of those among `len` items that `item` gives.
    pub fn sifted(
        &mut self,
        len: usize,
        mut item: impl FnMut(&mut Self, usize) -> Outcome<Option<Value>>,
    ) -> Outcome<List> {
        let list = self.blank_list(len)?;
        let mut kept = 0;
        for index in 0..len {
            if let Some(value) = item(self, index)? {
                self.assign(list, kept, value);
                kept += 1;
            }
        }
        Ok(list.split_at(kept).0)
    }

    pub fn list_of(&mut self, items: &[Value]) -> Outcome<List> {
        self.spend(items.len())?;
        self.arena().values.extend(items.iter().copied()).map(List)
    }

    pub fn joined(&mut self, first: Args, second: Args) -> Outcome<List> {
        self.list(first.len() + second.len(), |machine, index| {
            Ok(match index.checked_sub(first.len()) {
                None => first.raw(machine, index),
                Some(index) => second.raw(machine, index),
            })
        })
    }

    pub fn appended(&mut self, list: List, last: Value) -> Outcome<List> {
        self.joined(Args::Many(list), Args::One(last))
    }

    /// Overwrites an item of a list that this machine made.
    pub fn assign(&mut self, list: List, index: usize, value: Value) {
        self.arena().values.set(list.slot(index).0, value);
    }
}
