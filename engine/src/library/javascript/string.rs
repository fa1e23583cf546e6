//! JavaScript's `String`. Places count characters, where JavaScript counts an emoji as two.

use super::regex::Regex;
use super::{Builtin, at, found, place, to_string};
use crate::pattern::{Args, List, Machine, Outcome, Text, Value};

pub(super) const METHODS: &[Builtin] = &[
    ("at", at),
    ("charAt", |machine, own, index| {
        let letter = machine.member(own, Value::Number(index.number_or(machine, 0, 0.0)?.trunc()))?;
        match letter.given() {
            Some(letter) => Ok(letter),
            None => machine.formatted(format_args!("")),
        }
    }),
    ("charCodeAt", letter_code),
    ("codePointAt", letter_code),
    ("concat", |machine, own, others| {
        let all = machine.joined(Args::One(own), others)?;
        machine.compose(|machine| machine.write_joined(all, |_| Ok(()))).map(Value::Text)
    }),
    ("endsWith", |machine, own, part| with_both(machine, own, part, |own, part| Value::Bool(own.ends_with(part)))),
    ("includes", |machine, own, part| with_both(machine, own, part, |own, part| Value::Bool(own.contains(part)))),
    ("indexOf", |machine, own, arguments| {
        let text = machine.text_of(own)?;
        let part = machine.text_of(arguments.get(machine, 0))?;
        let from = byte_offset(machine, text, arguments.number_or(machine, 1, 0.0)? as usize)?;
        let start = find(machine, text, part, from)?;
        Ok(found(start.map(|start| letters_before(machine.memory().text(text), start))))
    }),
    ("lastIndexOf", |machine, own, part| {
        with_both(machine, own, part, |own, part| found(own.rfind(part).map(|start| letters_before(own, start))))
    }),
    ("localeCompare", |machine, own, other| {
        with_both(machine, own, other, |own, other| {
            let own = own.chars().flat_map(char::to_lowercase);
            let other = other.chars().flat_map(char::to_lowercase);
            Value::Number((own.cmp(other) as i8).into())
        })
    }),
    ("padEnd", |machine, own, arguments| pad(machine, own, arguments, End::Last)),
    ("padStart", |machine, own, arguments| pad(machine, own, arguments, End::First)),
    ("repeat", |machine, own, times| {
        let times = times.number(machine, 0)? as usize;
        machine.spend(times)?;
        let repeated = machine.compose(|machine| {
            for _ in 0..times {
                machine.write_value(own)?;
            }
            Ok(())
        })?;
        Ok(Value::Text(repeated))
    }),
    ("replace", |machine, own, arguments| replace(machine, own, arguments, Some(1))),
    ("replaceAll", |machine, own, arguments| replace(machine, own, arguments, None)),
    ("slice", |machine, own, ends| {
        let len = length(machine, own)?;
        let begin = place(machine, ends, 0, len, 0)?;
        let end = place(machine, ends, 1, len, len)?;
        between(machine, own, begin, end)
    }),
    ("split", |machine, own, arguments| {
        let pieces = match arguments.get(machine, 0) {
            Value::Undefined => machine.list_of(&[own])?,
            separator if let Some(regex) = Regex::of(machine, separator) => {
                let text = machine.text_of(own)?;
                regex.split(machine, text)?
            }
            separator => pieces(machine, own, separator, None)?,
        };
        let limit = arguments.number_or(machine, 1, f64::INFINITY)? as usize;
        let (kept, _) = pieces.split_at(limit);
        machine.array(kept)
    }),
    ("startsWith", |machine, own, part| with_both(machine, own, part, |own, part| Value::Bool(own.starts_with(part)))),
    ("substr", |machine, own, arguments| {
        let len = length(machine, own)?;
        let begin = place(machine, arguments, 0, len, 0)?;
        between(machine, own, begin, begin.saturating_add(arguments.number_or(machine, 1, f64::INFINITY)? as usize))
    }),
    ("substring", |machine, own, ends| {
        let one = ends.number_or(machine, 0, 0.0)? as usize;
        let other = ends.number_or(machine, 1, f64::INFINITY)? as usize;
        between(machine, own, one.min(other), one.max(other))
    }),
    ("toLowerCase", |machine, own, _| recased(machine, own, Case::Lower)),
    ("toString", to_string),
    ("toUpperCase", |machine, own, _| recased(machine, own, Case::Upper)),
    ("trim", |machine, own, _| trimmed(machine, own, &[End::First, End::Last])),
    ("trimEnd", |machine, own, _| trimmed(machine, own, &[End::Last])),
    ("trimStart", |machine, own, _| trimmed(machine, own, &[End::First])),
    ("valueOf", to_string),
];

pub(super) const FUNCTIONS: &[Builtin] = &[
    ("String", |machine, _, value| machine.text_of(value.get(machine, 0)).map(Value::Text)),
    ("String.fromCharCode", |machine, _, codes| {
        let text = machine.compose(|machine| {
            for index in 0..codes.len() {
                let letter =
                    char::from_u32(codes.number(machine, index)? as u32).unwrap_or(char::REPLACEMENT_CHARACTER);
                machine.write(format_args!("{letter}"))?;
            }
            Ok(())
        })?;
        Ok(Value::Text(text))
    }),
];

/// An end of a text.
#[derive(Clone, Copy, PartialEq)]
enum End {
    First,
    Last,
}

#[derive(Clone, Copy)]
enum Case {
    Lower,
    Upper,
}

fn letter_code(machine: &mut Machine, own: Value, index: Args) -> Outcome<Value> {
    let text = machine.text_of(own)?;
    let index = index.number_or(machine, 0, 0.0)? as usize;
    let letter = machine.read(text)?.chars().nth(index);
    Ok(Value::Number(letter.map_or(f64::NAN, |letter| u32::from(letter).into())))
}

fn length(machine: &mut Machine, own: Value) -> Outcome<usize> {
    let text = machine.text_of(own)?;
    Ok(machine.read(text)?.chars().count())
}

fn letters_before(text: &str, byte: usize) -> usize {
    text.get(..byte).unwrap_or_default().chars().count()
}

/// The byte at which the character of this index starts, or else the text's end.
fn byte_offset(machine: &mut Machine, text: Text, letter: usize) -> Outcome<usize> {
    let text = machine.read(text)?;
    Ok(text.char_indices().nth(letter).map_or(text.len(), |(byte, _)| byte))
}

fn between(machine: &mut Machine, own: Value, begin: usize, end: usize) -> Outcome<Value> {
    let text = machine.text_of(own)?;
    let bytes = byte_offset(machine, text, begin)?..byte_offset(machine, text, end)?;
    machine.subtext(text, bytes).map(Value::Text)
}

fn with_both(machine: &mut Machine, own: Value, other: Args, read: fn(&str, &str) -> Value) -> Outcome<Value> {
    let own = machine.text_of(own)?;
    let other = machine.text_of(other.get(machine, 0))?;
    // Reading pays for the length of each text.
    machine.read(own)?;
    machine.read(other)?;
    Ok(read(machine.memory().text(own), machine.memory().text(other)))
}

/// The first byte from `from` on where `part` starts. The search pays for what it reads, and reads no further.
fn find(machine: &mut Machine, text: Text, part: Text, from: usize) -> Outcome<Option<usize>> {
    const COMPARED_BYTES_A_STEP: usize = 64;
    const STARTS_A_STEP: usize = 8;
    let comparing = machine.memory().bytes(part).len() / COMPARED_BYTES_A_STEP;
    for start in from..=machine.memory().bytes(text).len() {
        let advancing = if start % STARTS_A_STEP == 0 { 1 } else { 0 };
        machine.spend(comparing + advancing)?;
        let memory = machine.memory();
        if memory.bytes(text).get(start..).is_some_and(|rest| rest.starts_with(memory.bytes(part))) {
            return Ok(Some(start));
        }
    }
    Ok(None)
}

/// Cuts a text at each separator, or only at the first `limit` of them.
fn pieces(machine: &mut Machine, own: Value, separator: Value, limit: Option<usize>) -> Outcome<List> {
    let text = machine.text_of(own)?;
    let separator = machine.text_of(separator)?;
    let width = machine.memory().bytes(separator).len();
    if width == 0 {
        return machine.iterate(own);
    }
    machine.gathered(|machine, pieces| {
        let mut from = 0;
        for cuts in 0.. {
            let may_cut = limit.is_none_or(|limit| cuts < limit);
            let end = if may_cut { find(machine, text, separator, from)? } else { None };
            let piece = machine.subtext(text, from..end.unwrap_or(usize::MAX))?;
            machine.push(pieces, Value::Text(piece))?;
            let Some(end) = end else { break };
            from = end + width;
        }
        Ok(())
    })
}

/// Replaces the occurrences of the first argument by the second: all of them, or up to a limit.
fn replace(machine: &mut Machine, own: Value, arguments: Args, limit: Option<usize>) -> Outcome<Value> {
    if let Some(regex) = Regex::of(machine, arguments.get(machine, 0)) {
        let text = machine.text_of(own)?;
        return regex.replace(machine, text, arguments.get(machine, 1));
    }
    let old = Value::Text(machine.text_of(arguments.get(machine, 0))?);
    let new = match arguments.get(machine, 1) {
        function @ Value::Function(_) => machine.invoke(function, Args::One(old))?,
        other => other,
    };
    let kept = pieces(machine, own, old, limit)?;
    machine.compose(|machine| machine.write_joined(kept, |machine| machine.write_value(new))).map(Value::Text)
}

fn pad(machine: &mut Machine, own: Value, arguments: Args, end: End) -> Outcome<Value> {
    let filler = match arguments.get(machine, 1).given() {
        Some(given) => given,
        None => machine.formatted(format_args!(" "))?,
    };
    let filler = machine.text_of(filler)?;
    let letters = machine.iterate(Value::Text(filler))?;
    let missing = (arguments.number(machine, 0)? as usize).saturating_sub(length(machine, own)?);
    let padding =
        machine.list(missing, |machine, index| Ok(machine.memory().item(letters, index % letters.len().max(1))))?;
    let padding = Args::Many(padding);
    let own = Args::One(own);
    let all = match end {
        End::First => machine.joined(padding, own)?,
        End::Last => machine.joined(own, padding)?,
    };
    machine.compose(|machine| machine.write_joined(all, |_| Ok(()))).map(Value::Text)
}

fn recased(machine: &mut Machine, own: Value, case: Case) -> Outcome<Value> {
    let text = machine.text_of(own)?;
    let mut at = 0;
    let recased = machine.compose(|machine| {
        while let Some(letter) = machine.memory().letter(text, at) {
            at += letter.len_utf8();
            machine.spend(1)?;
            match case {
                Case::Upper => machine.write(format_args!("{}", letter.to_uppercase()))?,
                Case::Lower => machine.write(format_args!("{}", letter.to_lowercase()))?,
            }
        }
        Ok(())
    });
    recased.map(Value::Text)
}

fn trimmed(machine: &mut Machine, own: Value, ends: &[End]) -> Outcome<Value> {
    let text = machine.text_of(own)?;
    let all = machine.read(text)?;
    let start = if ends.contains(&End::First) { all.len() - all.trim_start().len() } else { 0 };
    let end = if ends.contains(&End::Last) { all.trim_end().len() } else { all.len() };
    machine.subtext(text, start..end).map(Value::Text)
}
