//! Copies what a query has changed out of its scratch memory, and into the score that is being compiled.

use crate::pattern::{Machine, Outcome, Problem, Record, Slot, Value};

/// A value that depends on no scratch memory.
#[derive(PartialEq)]
pub(super) enum Copied {
    /// A number, or something that the score itself holds.
    Same(Value),
    Text(String),
    List(Vec<Copied>),
    /// Each key and then its value, the oldest first.
    Record(Vec<[Copied; 2]>),
    Shared(Box<Copied>),
}

impl Copied {
    /// A copy to compare with others: an array or an object counts as what it holds now.
    pub fn whole(machine: &mut Machine, value: Value) -> Outcome<Self> {
        Self::of(machine, machine.memory().settled(value))
    }

    fn of(machine: &mut Machine, value: Value) -> Outcome<Self> {
        let score = machine.memory().base;
        let is_scores_own = match value {
            Value::Shared(slot) => slot.0 < score.values.end(),
            Value::Pattern(pattern) => pattern.0 < score.nodes.end(),
            Value::Function(function) => function.0 < score.functions.end(),
            Value::Text(_) | Value::List(_) | Value::Record(_) | Value::Tile(_) => false,
            _ => true,
        };
        if is_scores_own {
            machine.spend(1)?;
            return Ok(Self::Same(value));
        }
        machine.nested(|machine| match value {
            Value::Text(text) => Ok(Self::Text(machine.read(text)?.to_owned())),
            Value::Shared(_) => Ok(Self::Shared(Box::new(Self::whole(machine, value)?))),
            Value::List(items) => {
                let copies = (0..items.len()).map(|index| Self::of(machine, machine.memory().raw_item(items, index)));
                copies.collect::<Outcome<_>>().map(Self::List)
            }
            Value::Record(record) => {
                let fields: Vec<_> = machine.memory().chain(record).copied().collect();
                let mut copies = Vec::new();
                for field in fields.into_iter().rev() {
                    copies.push([Self::of(machine, Value::Text(field.key))?, Self::of(machine, field.value)?]);
                }
                Ok(Self::Record(copies))
            }
            _ => Err(Problem::Invalid("only plain data can be kept")),
        })
    }

    fn made(&self, machine: &mut Machine) -> Outcome<Value> {
        Ok(match self {
            Self::Same(value) => *value,
            Self::Text(text) => Value::Text(machine.text(text)?),
            Self::Shared(inner) => {
                let inner = inner.made(machine)?;
                machine.share(inner)?
            }
            Self::List(items) => {
                let items = items.iter().map(|item| item.made(machine)).collect::<Outcome<Vec<_>>>()?;
                Value::List(machine.list_of(&items)?)
            }
            Self::Record(fields) => {
                let mut record = Record::EMPTY;
                for [key, value] in fields {
                    let key = key.made(machine)?;
                    let key = machine.text_of(key)?;
                    let value = value.made(machine)?;
                    record = machine.with_field(record, key, value)?;
                }
                Value::Record(record)
            }
        })
    }
}

#[derive(PartialEq)]
struct Change {
    slot: Slot,
    value: Copied,
}

/// What the score's variables, arrays and objects have become.
#[derive(Default, PartialEq)]
pub(super) struct Changes(Vec<Change>);

impl Changes {
    pub fn of(machine: &mut Machine) -> Outcome<Self> {
        let mut slots: Vec<Slot> = machine.arena().patched_slots().collect();
        slots.sort_by_key(|slot| slot.0);
        let changes =
            slots.into_iter().map(|slot| Ok(Change { slot, value: Copied::of(machine, machine.memory().load(slot))? }));
        changes.collect::<Outcome<_>>().map(Self)
    }

    pub fn keep(&self, score: &mut Machine) -> Outcome<()> {
        for Change { slot, value } in &self.0 {
            let value = value.made(score)?;
            score.store(*slot, value)?;
        }
        // The copy of an array has no room to grow in.
        for Change { slot, .. } in &self.0 {
            if let Value::List(items) = score.memory().load(*slot) {
                score.replace_items(*slot, items)?;
            }
        }
        Ok(())
    }
}
