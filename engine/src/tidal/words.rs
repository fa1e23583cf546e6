//! Reads a word of mini-notation as the function that takes it wants it: `e` is an eighth, a note or a vowel.

use super::mistakes::{self, HAS_PARAMETERS, NEEDS_NUMBER, NEEDS_PARAMETERS, NEEDS_PATTERN, NEEDS_PLAIN_NUMBER};
use super::mistakes::{NEEDS_TRUTH, NEEDS_WORD, UNFINISHED};
use crate::diagnostic::{Diagnostic, Reason};
use crate::pattern::{Args, Function, Machine, Node, Origin, Outcome, Pattern, Problem, Record, Source, Text, Value};
use crate::value::parse_number;

/// The octave whose `c` is note 0.
const MIDDLE_OCTAVE: f64 = 5.0;

const STEPS: [(char, f64); 7] = [('c', 0.0), ('d', 2.0), ('e', 4.0), ('f', 5.0), ('g', 7.0), ('a', 9.0), ('b', 11.0)];

/// The letters that stand for a share of a cycle, each with the parts that it divides one into.
const SHARES: [(char, f64); 8] =
    [('w', 1.0), ('h', 2.0), ('t', 3.0), ('q', 4.0), ('f', 5.0), ('x', 6.0), ('e', 8.0), ('s', 16.0)];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reading {
    /// Where a letter is both, it is a share and not a note.
    Number,
    Note,
    Truth,
    Word,
}

impl Reading {
    /// The one that has this number.
    pub fn at(index: usize) -> Self {
        [Self::Number, Self::Note, Self::Truth].get(index).copied().unwrap_or(Self::Word)
    }
}

/// Semitones from middle C, for a name such as `ef4`.
pub(super) fn note_of(word: &str) -> Option<f64> {
    let mut letters = word.chars();
    let first = letters.next()?;
    let (_, step) = STEPS.iter().find(|(letter, _)| *letter == first)?;
    let rest = letters.as_str();
    let octave = rest.trim_start_matches(['s', 'f', 'n']);
    let signs = rest.strip_suffix(octave)?;
    let shift = signs.matches('s').count() as f64 - signs.matches('f').count() as f64;
    let octave = if octave.is_empty() { MIDDLE_OCTAVE } else { octave.parse::<u8>().ok()?.into() };
    Some(step + shift + 12.0 * (octave - MIDDLE_OCTAVE))
}

/// As for `q` or `3e`.
fn share_of(word: &str) -> Option<f64> {
    let (count, parts) = SHARES.iter().find_map(|(letter, parts)| Some((word.strip_suffix(*letter)?, parts)))?;
    Some(if count.is_empty() { 1.0 } else { parse_number(count)? } / parts)
}

pub(super) fn number_of(word: &str, reading: Reading) -> Option<f64> {
    let unsigned = word.strip_prefix('-');
    let size = unsigned.unwrap_or(word);
    let readers = if reading == Reading::Note { [note_of, share_of] } else { [share_of, note_of] };
    let size = readers.iter().find_map(|read| read(size)).or_else(|| parse_number(size))?;
    Some(if unsigned.is_some() { -size } else { size })
}

/// A truth that stands where no truth is wanted is the off step of a rhythm such as `1(3,8)`, and is dropped.
#[inline]
pub(super) fn read(machine: &mut Machine, value: Value, reading: Reading) -> Outcome<Value> {
    match (machine.plain(value), reading) {
        (number @ Value::Number(_), Reading::Number | Reading::Note) => Ok(number),
        (truth @ Value::Bool(_), Reading::Truth) => Ok(truth),
        (word @ (Value::Text(_) | Value::List(_)), Reading::Word) => Ok(word),
        (Value::Bool(_), _) => Ok(Value::Dropped),
        (Value::Number(number), Reading::Truth) if number == 0.0 || number == 1.0 => Ok(Value::Bool(number == 1.0)),
        (number @ Value::Number(_), Reading::Word) => machine.text_of(number).map(Value::Text),
        (Value::Text(text), _) => {
            let word = machine.memory().word(text);
            let read = match (word, reading) {
                ("t" | "f", Reading::Truth) => Some(Value::Bool(word == "t")),
                (_, Reading::Truth) => None,
                _ => number_of(word, reading).map(Value::Number),
            };
            read.ok_or(unreadable(Value::Text(text), reading).into())
        }
        (other, _) => Err(unreadable(other, reading).into()),
    }
}

fn unreadable(value: Value, reading: Reading) -> &'static Reason {
    match (value, reading) {
        (Value::Function(_), _) => &UNFINISHED,
        (Value::Record(_), _) => &HAS_PARAMETERS,
        (Value::Pattern(_), Reading::Number | Reading::Note) => &NEEDS_PLAIN_NUMBER,
        (_, Reading::Number | Reading::Note) => &NEEDS_NUMBER,
        (_, Reading::Truth) => &NEEDS_TRUTH,
        (_, Reading::Word) => &NEEDS_WORD,
    }
}

pub(super) fn number(machine: &mut Machine, value: Value) -> Outcome<f64> {
    match read(machine, value, Reading::Number)? {
        Value::Number(number) => Ok(number),
        _ => Err((&NEEDS_NUMBER).into()),
    }
}

pub(super) fn truth(machine: &mut Machine, value: Value) -> Outcome<bool> {
    Ok(read(machine, value, Reading::Truth)? == Value::Bool(true))
}

/// Any value that can stand for a pattern, as one.
pub(super) fn pattern(machine: &mut Machine, value: Value) -> Outcome<Pattern> {
    match value {
        Value::Pattern(pattern) => Ok(pattern),
        Value::Number(_) | Value::Bool(_) | Value::Text(_) => machine.pure(value),
        Value::Function(_) => Err((&UNFINISHED).into()),
        _ => Err((&NEEDS_PATTERN).into()),
    }
}

/// A value as parameters. A word is a sound, as is `bd:3`.
#[inline]
pub(super) fn parameters(machine: &mut Machine, value: Value) -> Outcome<Record> {
    match machine.plain(value) {
        Value::Record(parameters) => Ok(parameters),
        Value::Text(name) => sound(machine, name),
        Value::List(parts) => {
            let name = read(machine, machine.memory().item(parts, 0), Reading::Word)?;
            let sound = machine.with_named(Record::EMPTY, "s", name)?;
            match machine.memory().item(parts, 1) {
                index @ Value::Number(_) => machine.with_named(sound, "n", index),
                _ => Ok(sound),
            }
        }
        Value::Function(_) => Err((&UNFINISHED).into()),
        _ => Err((&NEEDS_PARAMETERS).into()),
    }
}

/// A name that the score has put together can still have its number after a colon.
fn sound(machine: &mut Machine, name: Text) -> Outcome<Record> {
    let parts = machine.memory().word(name).split_once(':');
    let Some((length, Some(index))) = parts.map(|(name, index)| (name.len(), parse_number(index))) else {
        return machine.with_named(Record::EMPTY, "s", Value::Text(name));
    };
    let name = machine.subtext(name, 0..length)?;
    machine.with_all(Record::EMPTY, &[("s", Value::Text(name)), ("n", Value::Number(index))])
}

/// A pattern with each of its values read.
pub(super) fn read_all(machine: &mut Machine, value: Value, reading: Reading) -> Outcome<Pattern> {
    let values = pattern(machine, value)?;
    if check(machine, values, reading)? {
        return Ok(values);
    }
    let read_one = Function::indexed(reading as usize, Value::Undefined, |machine, function, value| {
        read(machine, value.get(machine, 0), Reading::at(function.index()))
    });
    mapped(machine, values, read_one)
}

/// As [`Machine::map`], but a constant stays one.
pub(super) fn mapped(machine: &mut Machine, values: Pattern, function: Function) -> Outcome<Pattern> {
    let Some((value, source)) = machine.constant(Value::Pattern(values)) else { return machine.map(values, function) };
    match machine.call(&function, Args::One(value))? {
        Value::Dropped => machine.silence(),
        value => machine.node(Node::Atom { value, source, constant: true }),
    }
}

/// Refuses a word that cannot be read, as far as the words of a pattern can be seen without a query. It says whether
/// reading would change none of the pattern's values.
pub(super) fn check(machine: &mut Machine, values: Pattern, reading: Reading) -> Outcome<bool> {
    // A query cannot afford a long search, and patterns that share their parts could make it endless.
    let mut nodes_left = if machine.effects().is_some() { 4096 } else { 1 };
    check_within(machine, values, reading, &mut nodes_left)
}

type PartAt<'a> = &'a dyn Fn(&Machine, usize) -> Option<Pattern>;

fn check_within(machine: &mut Machine, values: Pattern, reading: Reading, nodes_left: &mut usize) -> Outcome<bool> {
    if *nodes_left == 0 {
        return Ok(false);
    }
    *nodes_left -= 1;
    let node = machine.memory().entry(values).node;
    let mut are_all_read = |machine: &mut Machine, count: usize, part: PartAt| {
        let mut is_read = true;
        for index in 0..count.min(*nodes_left + 1) {
            let Some(part) = part(machine, index) else { continue };
            is_read &= machine.nested(|machine| check_within(machine, part, reading, nodes_left))?;
        }
        Ok(is_read)
    };
    match node {
        Node::Silence => Ok(true),
        Node::Signal(_) => Ok(matches!(reading, Reading::Number | Reading::Note)),
        Node::Atom { value, source, .. } => match read(machine, value, reading) {
            Ok(read) => Ok(read == value),
            Err(problem) => Err(blamed(machine, problem, value, source, reading)),
        },
        Node::Stack(layers) => {
            are_all_read(machine, layers.len(), &|machine, index| machine.memory().item(layers, index).as_pattern())
        }
        Node::Sequence(steps) | Node::Anchored(steps) => {
            are_all_read(machine, steps.len as usize, &|machine, index| {
                machine.memory().steps(steps).get(index).map(|step| step.pattern)
            })
        }
        Node::Fast(_, inner) | Node::Late(_, inner) | Node::Reverse(inner) => {
            are_all_read(machine, 1, &|_, _| Some(inner))
        }
        _ => Ok(false),
    }
}

/// Points a problem at the word that has it.
fn blamed(machine: &mut Machine, problem: Problem, value: Value, source: Source, reading: Reading) -> Problem {
    let (Some(Origin::Word(site)), Value::Text(word), Problem::Refused(reason)) =
        (machine.memory().origin(source), value, problem)
    else {
        return problem;
    };
    machine.site = site;
    if machine.effects().is_none() {
        return problem;
    }
    let word = machine.memory().word(word).to_owned();
    mistakes::detailed(machine, reason, |plain| match reading {
        Reading::Note => Diagnostic::new(site, format!("`{word}` is neither a number nor a note"))
            .with_help("notes are written as in `c`, `fs4` and `bf5`, with `s` for sharp and `f` for flat"),
        Reading::Number => Diagnostic::new(site, format!("`{word}` is not a number")),
        _ => plain,
    })
}
