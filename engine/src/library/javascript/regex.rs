//! JavaScript's `RegExp`, and the methods of a text that take one.

use std::ops::Range;

use super::{Builtin, found};
use crate::diagnostic::{Diagnostic, DiagnosticKind};
use crate::pattern::{Args, Kind, List, Machine, Outcome, Problem, Record, Resource, Text, Value};
use crate::regex::{self, Allowance, Compiled, Groups, Shortage};

/// The hidden key under which an expression has the place of its program in the arena.
pub(super) const PROGRAM: &str = "\0program";
/// The hidden key of a list with the name of each group.
const NAMES: &str = "\0names";

pub(super) const METHODS: &[Builtin] = &[
    ("exec", |machine, own, text| match next_match(machine, own, text)? {
        Some(matched) => matched.array(machine),
        None => Ok(Value::Null),
    }),
    ("test", |machine, own, text| Ok(Value::Bool(next_match(machine, own, text)?.is_some()))),
];

pub(super) const TEXT_METHODS: &[Builtin] = &[
    ("match", |machine, own, given| {
        let regex = Regex::wanted(machine, given)?;
        let text = machine.text_of(own)?;
        if !regex.is_global {
            return regex.find(machine, text, 0)?.map_or(Ok(Value::Null), |matched| matched.array(machine));
        }
        let all = regex.gather(machine, text, |machine, matched| matched.group(machine, 0))?;
        if all.len() == 0 { Ok(Value::Null) } else { machine.array(all) }
    }),
    ("matchAll", |machine, own, given| {
        let regex = Regex { is_global: true, ..Regex::wanted(machine, given)? };
        let text = machine.text_of(own)?;
        let all = regex.gather(machine, text, |machine, matched| matched.array(machine))?;
        machine.array(all)
    }),
    ("search", |machine, own, given| {
        let text = machine.text_of(own)?;
        let first = Regex::wanted(machine, given)?.find(machine, text, 0)?;
        first.map_or(Ok(found(None)), |matched| matched.index(machine))
    }),
];

/// `new RegExp(source, flags)`.
pub(super) fn make(machine: &mut Machine, _: Value, arguments: Args) -> Outcome<Value> {
    const STEPS_A_BYTE: usize = 8;
    const TOO_LATE: Problem = Problem::Invalid(
        "`RegExp` cannot be called while the score plays; write it between slashes, or outside this function",
    );
    let given = arguments.get(machine, 0);
    let (source, old_flags) = match Regex::of(machine, given) {
        Some(old) => (machine.peek(old.fields, "source"), machine.peek(old.fields, "flags")),
        None => (given, Value::Text(machine.text("")?)),
    };
    let source = machine.text_of(source)?;
    let flags = machine.text_of(arguments.get(machine, 1).given().unwrap_or(old_flags))?;
    machine.effects().ok_or(TOO_LATE)?;
    machine.spend(STEPS_A_BYTE * machine.memory().bytes(source).len())?;
    let compiled = regex::compile(machine.memory().text(source), machine.memory().word(flags));
    let Compiled { program, names } = compiled.map_err(|message| {
        let error = Diagnostic::new(machine.site, message).of_kind(DiagnosticKind::Syntax);
        if let Some(effects) = machine.effects() {
            effects.error = Some(error);
        }
        Problem::Reported
    })?;
    machine.spend(program.len())?;
    let start = machine.arena().regexes.extend(program)?.start;
    let names = machine.list(names.len(), |machine, index| match names.get(index) {
        Some(Some(name)) => machine.text(name).map(Value::Text),
        _ => Ok(Value::Undefined),
    })?;
    let fields = [
        (PROGRAM, Value::Number(start.into())),
        (NAMES, Value::List(names)),
        ("source", Value::Text(source)),
        ("flags", Value::Text(flags)),
        ("lastIndex", Value::count(0)),
    ];
    let fields = machine.with_all(Record::EMPTY, &fields)?;
    machine.share(Value::Record(fields))
}

/// The match that `exec` and `test` find. With `g` or `y`, they go on from where the last one ended.
fn next_match(machine: &mut Machine, own: Value, text: Args) -> Outcome<Option<Match>> {
    let regex = Regex::of(machine, own).ok_or(Problem::NoMethod(Kind::Record))?;
    let text = machine.text_of(text.get(machine, 0))?;
    if !regex.is_global && !regex.is_sticky {
        return regex.find(machine, text, 0);
    }
    let letters = machine.named_number(regex.fields, "lastIndex", 0.0)? as usize;
    let whole = machine.read(text)?;
    let start = whole.char_indices().map(|(byte, _)| byte).chain([whole.len()]).nth(letters).unwrap_or(usize::MAX);
    let matched = regex.find(machine, text, start)?;
    let end = letters_before(machine, text, matched.map_or(0, |matched| matched.groups.whole().end))?;
    machine.set_named(own, "lastIndex", end)?;
    Ok(matched)
}

fn letters_before(machine: &mut Machine, text: Text, byte: usize) -> Outcome<Value> {
    Ok(Value::count(machine.read(text)?.get(..byte).unwrap_or_default().chars().count()))
}

#[derive(Clone, Copy)]
pub(super) struct Regex {
    fields: Record,
    program: u32,
    is_global: bool,
    is_sticky: bool,
}

impl Regex {
    pub fn of(machine: &Machine, value: Value) -> Option<Self> {
        let fields = machine.memory().settled(value).as_record()?;
        let Value::Number(program) = machine.peek(fields, PROGRAM) else { return None };
        let flags = machine.word_of(machine.peek(fields, "flags")).unwrap_or_default();
        Some(Self { fields, program: program as u32, is_global: flags.contains('g'), is_sticky: flags.contains('y') })
    }

    /// The first argument, where a text stands for the expression that it spells.
    fn wanted(machine: &mut Machine, given: Args) -> Outcome<Self> {
        let given = given.get(machine, 0);
        let made = if Self::of(machine, given).is_some() { given } else { make(machine, given, Args::One(given))? };
        Self::of(machine, made).ok_or(Problem::NoMethod(Kind::Text))
    }

    fn find(self, machine: &Machine, text: Text, from: usize) -> Outcome<Option<Match>> {
        let memory = machine.memory();
        let mut allowance = Allowance { steps: machine.steps_left(), depth: machine.depth_left() };
        let last_start = if self.is_sticky { from } else { usize::MAX };
        let outcome = regex::search(memory.regex(self.program), memory.bytes(text), from..=last_start, &mut allowance);
        machine.owe(machine.steps_left() - allowance.steps);
        let names = machine.peek(self.fields, NAMES).as_list().unwrap_or_default();
        match outcome {
            Ok(groups) => Ok(groups.map(|groups| Match { text, groups, names })),
            Err(Shortage::Steps) => Err(Problem::Overrun(Resource::Steps)),
            Err(Shortage::Depth) => Err(Problem::Overrun(Resource::Depth)),
        }
    }

    /// Visits the first match, or with `g` each one.
    fn each(
        self,
        machine: &mut Machine,
        text: Text,
        mut visit: impl FnMut(&mut Machine, &Match) -> Outcome<()>,
    ) -> Outcome<()> {
        let mut from = 0;
        while let Some(matched) = self.find(machine, text, from)? {
            visit(machine, &matched)?;
            if !self.is_global {
                break;
            }
            let whole = matched.groups.whole();
            from = whole.end.max(whole.start + 1);
        }
        Ok(())
    }

    fn gather(
        self,
        machine: &mut Machine,
        text: Text,
        item: fn(&mut Machine, &Match) -> Outcome<Value>,
    ) -> Outcome<List> {
        machine.gathered(|machine, all| {
            self.each(machine, text, |machine, matched| {
                let item = item(machine, matched)?;
                machine.push(all, item)
            })
        })
    }

    /// The pieces of a text between the matches, with what their groups took.
    pub fn split(self, machine: &mut Machine, text: Text) -> Outcome<List> {
        let len = machine.memory().bytes(text).len();
        machine.gathered(|machine, pieces| {
            let mut from = 0;
            Self { is_global: true, is_sticky: false, ..self }.each(machine, text, |machine, matched| {
                let whole = matched.groups.whole();
                if whole.end == from || whole.start == len {
                    return Ok(());
                }
                push_part(machine, pieces, text, from..whole.start)?;
                from = whole.end;
                for group in 1..matched.names.len() {
                    let taken = matched.group(machine, group)?;
                    machine.push(pieces, taken)?;
                }
                Ok(())
            })?;
            push_part(machine, pieces, text, from..len)
        })
    }

    /// The text with its matches replaced, by a text that may have `$1` and the like, or by what a function gives.
    pub fn replace(self, machine: &mut Machine, text: Text, new: Value) -> Outcome<Value> {
        let pieces = machine.gathered(|machine, pieces| {
            let mut from = 0;
            self.each(machine, text, |machine, matched| {
                push_part(machine, pieces, text, from..matched.groups.whole().start)?;
                from = matched.groups.whole().end;
                let replacement = matched.replacement(machine, new)?;
                machine.push(pieces, Value::Text(replacement))
            })?;
            push_part(machine, pieces, text, from..usize::MAX)
        })?;
        machine.compose(|machine| machine.write_joined(pieces, |_| Ok(()))).map(Value::Text)
    }
}

fn push_part(machine: &mut Machine, pieces: Value, text: Text, bytes: Range<usize>) -> Outcome<()> {
    let part = machine.subtext(text, bytes)?;
    machine.push(pieces, Value::Text(part))
}

#[derive(Clone, Copy)]
struct Match {
    text: Text,
    groups: Groups,
    /// The name of each group, or `undefined`.
    names: List,
}

impl Match {
    fn group(&self, machine: &mut Machine, group: usize) -> Outcome<Value> {
        match self.groups.get(group) {
            Some(bytes) => machine.subtext(self.text, bytes).map(Value::Text),
            None => Ok(Value::Undefined),
        }
    }

    fn all_groups(&self, machine: &mut Machine) -> Outcome<List> {
        machine.list(self.names.len(), |machine, group| self.group(machine, group))
    }

    fn index(&self, machine: &mut Machine) -> Outcome<Value> {
        letters_before(machine, self.text, self.groups.whole().start)
    }

    /// The match as `exec` gives it.
    fn array(&self, machine: &mut Machine) -> Outcome<Value> {
        let taken = self.all_groups(machine)?;
        let mut named = Record::EMPTY;
        for group in 0..self.names.len() {
            if let Value::Text(name) = machine.memory().item(self.names, group) {
                named = machine.with_field(named, name, machine.memory().item(taken, group))?;
            }
        }
        let named = if named == Record::EMPTY { Value::Undefined } else { Value::Record(named) };
        let fields = [("index", self.index(machine)?), ("input", Value::Text(self.text)), ("groups", named)];
        let fields = machine.with_all(Record::EMPTY, &fields)?;
        machine.array_with_fields(taken, fields)
    }

    fn replacement(&self, machine: &mut Machine, new: Value) -> Outcome<Text> {
        if matches!(new, Value::Function(_)) {
            let taken = self.all_groups(machine)?;
            let place = Args::Two(self.index(machine)?, Value::Text(self.text));
            let arguments = machine.joined(Args::Many(taken), place)?;
            let made = machine.invoke(new, Args::Many(arguments))?;
            return machine.text_of(made);
        }
        let template = machine.text_of(new)?;
        machine.compose(|machine| {
            let mut at = 0;
            while let Some(letter) = machine.memory().letter(template, at) {
                machine.spend(1)?;
                let rest = machine.memory().bytes(template).get(at..).unwrap_or_default();
                let Some(Reference { group, length }) = self.reference(machine, rest) else {
                    at += if rest.starts_with(b"$$") { 2 } else { letter.len_utf8() };
                    machine.write(format_args!("{letter}"))?;
                    continue;
                };
                at += length;
                machine.write_part(self.text, self.groups.get(group).unwrap_or_default())?;
            }
            Ok(())
        })
    }

    /// The `$&`, `$1` or `$<name>` that a replacement goes on with.
    fn reference(&self, machine: &Machine, rest: &[u8]) -> Option<Reference> {
        let (group, length) = match rest.strip_prefix(b"$")? {
            [b'&', ..] => (0, 2),
            [digit @ b'1'..=b'9', ..] => (usize::from(digit - b'0'), 2),
            [b'<', after @ ..] => (0..self.names.len()).find_map(|group| {
                let name = machine.word_of(machine.memory().item(self.names, group))?;
                after.strip_prefix(name.as_bytes())?.starts_with(b">").then_some((group, name.len() + "$<>".len()))
            })?,
            _ => return None,
        };
        (group < self.names.len()).then_some(Reference { group, length })
    }
}

/// A group that a replacement names, and the bytes that it does so in.
struct Reference {
    group: usize,
    length: usize,
}
