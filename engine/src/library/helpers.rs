//! Strudel's helpers for plain lists and objects.

use super::{Declaration, Form, javascript};
use crate::pattern::{Args, List, Machine, Outcome, Record, Value};

pub(super) const FUNCTIONS: &[Declaration] = &[
    Declaration {
        names: &["listRange"],
        parameters: &["first", "last"],
        doc: "A list of the numbers from the first to the last.",
        example: "note(seq(...listRange(60, 64)))",
        form: Form::Utility(|machine, ends| {
            let first = ends.number(machine, 0)?;
            let count = (ends.number(machine, 1)? - first + 1.0) as usize;
            let numbers = machine.list(count, |_, index| Ok(Value::Number(first + index as f64)))?;
            machine.array(numbers)
        }),
    },
    Declaration {
        names: &["rotate"],
        parameters: &["list", "count"],
        doc: "A list with so many items moved from its start to its end.",
        example: "note(seq(...rotate([60, 64, 67], 1)))",
        form: Form::Utility(|machine, arguments| {
            let items = arguments.list(machine, 0)?;
            let count = arguments.integer(machine, 1)?;
            let cut = if count < 0 { count + items.len() as i64 } else { count };
            let (start, end) = items.split_at(cut.max(0) as usize);
            let rotated = machine.joined(Args::Many(end), Args::Many(start))?;
            machine.array(rotated)
        }),
    },
    Declaration {
        names: &["flatten"],
        parameters: &["lists"],
        doc: "The items of several lists in one.",
        example: "note(seq(...flatten([[60, 64], [67]])))",
        form: Form::Utility(|machine, lists| javascript::flattened(machine, lists.list(machine, 0)?, 1)),
    },
    Declaration {
        names: &["splitAt"],
        parameters: &["count", "list"],
        doc: "Two lists: so many items, and the rest.",
        example: "note(seq(...splitAt(2, [60, 64, 67])))",
        form: Form::Utility(|machine, both| {
            let (start, end) = both.list(machine, 1)?.split_at(both.count(machine, 0)?);
            pair(machine, Value::List(start), Value::List(end))
        }),
    },
    Declaration {
        names: &["pairs"],
        parameters: &["list"],
        doc: "Each item of a list together with the next.",
        example: "note(seq(...pairs([60, 64, 67])))",
        form: Form::Utility(|machine, list| {
            let items = Args::Many(list.list(machine, 0)?);
            let pairs = machine.list(items.len().saturating_sub(1), |machine, index| {
                pair(machine, items.raw(machine, index), items.raw(machine, index + 1))
            })?;
            machine.array(pairs)
        }),
    },
    Declaration {
        names: &["zipWith"],
        parameters: &["function", "list", "others"],
        doc: "What a function makes of each item of a list and the item at the same place in another.",
        example: "note(seq(...zipWith((a, b) => a + b, [60, 64], [0, 12])))",
        form: Form::Utility(|machine, all| {
            let items = Args::Many(all.list(machine, 1)?);
            let others = Args::Many(all.list(machine, 2)?);
            let made = machine.list(items.len(), |machine, index| {
                machine.invoke(all.get(machine, 0), Args::Two(items.raw(machine, index), others.raw(machine, index)))
            })?;
            machine.array(made)
        }),
    },
    Declaration {
        names: &["uniq"],
        parameters: &["list"],
        doc: "A list without the items that it has had already.",
        example: "note(seq(...uniq([60, 64, 60])))",
        form: Form::Utility(|machine, list| {
            let distinct = distinct(machine, list.list(machine, 0)?)?;
            machine.array(distinct)
        }),
    },
    Declaration {
        names: &["objectMap"],
        parameters: &["object", "function"],
        doc: "An object with the same keys, and what a function makes of each value, its key and its place.",
        example: "pure(objectMap({ note: 48 }, v => v + 12))",
        form: Form::Utility(|machine, both| {
            let fields = machine.fields_of(both.get(machine, 0))?;
            let mut made = Record::EMPTY;
            machine.each_field(fields, |machine, key, value| {
                let place = Value::count(machine.memory().field_count(made));
                let given = machine.list_of(&[value, Value::Text(key), place])?;
                let value = machine.invoke(both.get(machine, 1), Args::Many(given))?;
                made = machine.with_field(made, key, value)?;
                Ok(())
            })?;
            machine.share(Value::Record(made))
        }),
    },
];

fn pair(machine: &mut Machine, first: Value, second: Value) -> Outcome<Value> {
    let both = machine.list_of(&[first, second])?;
    machine.array(both)
}

fn distinct(machine: &mut Machine, items: List) -> Outcome<List> {
    const ITEMS_A_STEP: usize = 16;
    machine.sifted(items.len(), |machine, index| {
        machine.spend(index / ITEMS_A_STEP)?;
        let item = machine.memory().raw_item(items, index);
        let (earlier, _) = items.split_at(index);
        Ok(if machine.memory().items(earlier).contains(&item) { None } else { Some(item) })
    })
}
