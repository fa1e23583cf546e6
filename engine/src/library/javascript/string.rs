//! JavaScript's `String`. Places count characters, where JavaScript counts an emoji as two.

use super::{Builtin, at, found, place, to_string};
use crate::pattern::{Args, Machine, Outcome, Text, Value};

pub(super) const METHODS: &[Builtin] = &[
    ("at", at),
    ("charAt", |machine, own, index| {
        let letter = machine.member(own, Value::Number(index.number_or(machine, 0, 0.0)?.trunc()))?;
        letter.given().map_or_else(|| machine.formatted(format_args!("")), Ok)
    }),
    ("charCodeAt", |machine, own, index| {
        let text = machine.text_of(own)?;
        let index = index.number_or(machine, 0, 0.0)? as usize;
        Ok(Value::Number(machine.read(text)?.chars().nth(index).map_or(f64::NAN, |letter| u32::from(letter).into())))
    }),
    ("concat", |machine, own, others| {
        let all = machine.joined(Args::One(own), others)?;
        machine.compose(|machine| machine.write_joined(all, |_| Ok(()))).map(Value::Text)
    }),
    ("endsWith", |machine, own, part| with_both(machine, own, part, |own, part| Value::Bool(own.ends_with(part)))),
    ("includes", |machine, own, part| with_both(machine, own, part, |own, part| Value::Bool(own.contains(part)))),
    ("indexOf", |machine, own, arguments| {
        let text = machine.text_of(own)?;
        let part = machine.text_of(arguments.get(machine, 0))?;
        let from = byte(machine, text, arguments.number_or(machine, 1, 0.0)? as usize)?;
        let start = find(machine, text, part, from)?;
        Ok(found(start.map(|start| letters_before(machine.memory().text(text), start))))
    }),
    ("lastIndexOf", |machine, own, part| {
        with_both(machine, own, part, |own, part| found(own.rfind(part).map(|start| letters_before(own, start))))
    }),
    ("localeCompare", |machine, own, other| {
        with_both(machine, own, other, |own, other| {
            let [own, other] = [own, other].map(|text| text.chars().flat_map(char::to_lowercase));
            Value::Number((own.cmp(other) as i8).into())
        })
    }),
    ("padEnd", |machine, own, arguments| pad(machine, own, arguments, false)),
    ("padStart", |machine, own, arguments| pad(machine, own, arguments, true)),
    ("repeat", |machine, own, times| {
        let times = times.number(machine, 0)? as usize;
        machine.spend(times)?;
        machine.compose(|machine| (0..times).try_for_each(|_| machine.write_value(own))).map(Value::Text)
    }),
    ("replace", |machine, own, arguments| replace(machine, own, arguments, 2)),
    ("replaceAll", |machine, own, arguments| replace(machine, own, arguments, usize::MAX)),
    ("slice", |machine, own, ends| {
        let len = length(machine, own)?;
        let begin = place(machine, ends, 0, len, 0)?;
        let end = place(machine, ends, 1, len, len)?;
        between(machine, own, begin, end)
    }),
    ("split", |machine, own, arguments| {
        let pieces = match arguments.get(machine, 0) {
            Value::Undefined => machine.list_of(&[own])?,
            separator => pieces(machine, own, separator, usize::MAX)?,
        };
        machine.array(pieces.split_at(arguments.number_or(machine, 1, f64::INFINITY)? as usize).0)
    }),
    ("startsWith", |machine, own, part| with_both(machine, own, part, |own, part| Value::Bool(own.starts_with(part)))),
    ("substr", |machine, own, arguments| {
        let begin = length(machine, own).and_then(|len| place(machine, arguments, 0, len, 0))?;
        between(machine, own, begin, begin.saturating_add(arguments.number_or(machine, 1, f64::INFINITY)? as usize))
    }),
    ("substring", |machine, own, ends| {
        let one = ends.number_or(machine, 0, 0.0)? as usize;
        let other = ends.number_or(machine, 1, f64::INFINITY)? as usize;
        between(machine, own, one.min(other), one.max(other))
    }),
    ("toLowerCase", |machine, own, _| recased(machine, own, false)),
    ("toString", to_string),
    ("toUpperCase", |machine, own, _| recased(machine, own, true)),
    ("trim", |machine, own, _| trimmed(machine, own, true, true)),
    ("trimEnd", |machine, own, _| trimmed(machine, own, false, true)),
    ("trimStart", |machine, own, _| trimmed(machine, own, true, false)),
];

pub(super) const FUNCTIONS: &[Builtin] = &[
    ("String", |machine, _, value| machine.text_of(value.get(machine, 0)).map(Value::Text)),
    ("String.fromCharCode", |machine, _, codes| {
        let write = |machine: &mut Machine, index| {
            let letter = char::from_u32(codes.number(machine, index)? as u32).unwrap_or(char::REPLACEMENT_CHARACTER);
            machine.write(format_args!("{letter}"))
        };
        machine.compose(|machine| (0..codes.len()).try_for_each(|index| write(machine, index))).map(Value::Text)
    }),
];

fn length(machine: &mut Machine, own: Value) -> Outcome<usize> {
    let text = machine.text_of(own)?;
    Ok(machine.read(text)?.chars().count())
}

fn letters_before(text: &str, byte: usize) -> usize {
    text.get(..byte).unwrap_or_default().chars().count()
}

/// Where a character starts, or else the text's end.
fn byte(machine: &mut Machine, text: Text, letter: usize) -> Outcome<usize> {
    machine.read(text).map(|text| text.char_indices().nth(letter).map_or(text.len(), |(byte, _)| byte))
}

fn between(machine: &mut Machine, own: Value, begin: usize, end: usize) -> Outcome<Value> {
    let text = machine.text_of(own)?;
    let bytes = byte(machine, text, begin)?..byte(machine, text, end)?;
    machine.subtext(text, bytes).map(Value::Text)
}

fn with_both(machine: &mut Machine, own: Value, other: Args, read: fn(&str, &str) -> Value) -> Outcome<Value> {
    let own = machine.text_of(own)?;
    let other = machine.text_of(other.get(machine, 0))?;
    machine.read(own).map(drop).and(machine.read(other).map(drop))?;
    Ok(read(machine.memory().text(own), machine.memory().text(other)))
}

/// The first byte from `from` on where `part` starts. It pays for what it reads, and reads no further.
fn find(machine: &mut Machine, text: Text, part: Text, from: usize) -> Outcome<Option<usize>> {
    let cost = machine.memory().bytes(part).len() / 64;
    for start in from..=machine.memory().bytes(text).len() {
        machine.spend(cost + usize::from(start % 8 == 0))?;
        let memory = machine.memory();
        if memory.bytes(text).get(start..).is_some_and(|rest| rest.starts_with(memory.bytes(part))) {
            return Ok(Some(start));
        }
    }
    Ok(None)
}

/// At most `most` pieces, of which the last is all that is left.
fn pieces(machine: &mut Machine, own: Value, separator: Value, most: usize) -> Outcome<crate::pattern::List> {
    let text = machine.text_of(own)?;
    let separator = machine.text_of(separator)?;
    let width = machine.memory().bytes(separator).len();
    if width == 0 {
        return machine.iterate(own);
    }
    machine.gathered(|machine, pieces| {
        let mut from = 0;
        for count in 1.. {
            let end = if count < most { find(machine, text, separator, from)? } else { None };
            machine
                .subtext(text, from..end.unwrap_or(usize::MAX))
                .and_then(|piece| machine.push(pieces, Value::Text(piece)))?;
            let Some(end) = end else { break };
            from = end + width;
        }
        Ok(())
    })
}

fn replace(machine: &mut Machine, own: Value, arguments: Args, most: usize) -> Outcome<Value> {
    let old = Value::Text(machine.text_of(arguments.get(machine, 0))?);
    let new = match arguments.get(machine, 1) {
        function @ Value::Function(_) => machine.invoke(function, Args::One(old))?,
        other => other,
    };
    let kept = pieces(machine, own, old, most)?;
    machine.compose(|machine| machine.write_joined(kept, |machine| machine.write_value(new))).map(Value::Text)
}

fn pad(machine: &mut Machine, own: Value, arguments: Args, before: bool) -> Outcome<Value> {
    let filler = arguments.get(machine, 1).given().map_or_else(|| machine.formatted(format_args!(" ")), Ok)?;
    let letters = machine.text_of(filler).and_then(|filler| machine.iterate(Value::Text(filler)))?;
    let missing = (arguments.number(machine, 0)? as usize).saturating_sub(length(machine, own)?);
    let padding =
        machine.list(missing, |machine, index| Ok(machine.memory().item(letters, index % letters.len().max(1))))?;
    let padding = Args::Many(padding);
    let own = Args::One(own);
    let all = if before { machine.joined(padding, own)? } else { machine.joined(own, padding)? };
    machine.compose(|machine| machine.write_joined(all, |_| Ok(()))).map(Value::Text)
}

fn recased(machine: &mut Machine, own: Value, upper: bool) -> Outcome<Value> {
    let text = machine.text_of(own)?;
    let mut at = 0;
    let recased = machine.compose(|machine| {
        while let Some(letter) = machine.memory().letter(text, at) {
            at += letter.len_utf8();
            machine.spend(1)?;
            match upper {
                true => machine.write(format_args!("{}", letter.to_uppercase()))?,
                false => machine.write(format_args!("{}", letter.to_lowercase()))?,
            }
        }
        Ok(())
    });
    recased.map(Value::Text)
}

fn trimmed(machine: &mut Machine, own: Value, start: bool, end: bool) -> Outcome<Value> {
    let text = machine.text_of(own)?;
    let all = machine.read(text)?;
    let bytes =
        if start { all.len() - all.trim_start().len() } else { 0 }..if end { all.trim_end().len() } else { all.len() };
    machine.subtext(text, bytes).map(Value::Text)
}
