//! LFOs, envelopes and buses that act on another control. An event carries them as objects by id, under their kind.

use crate::library::{Declaration, Form, utilities};
use crate::pattern::{Args, Function, Machine, Outcome, Pattern, Problem, Record, Side, Text, Value};

pub(in crate::library) const MODULATORS: &[Declaration] = &[
    Declaration {
        names: &["lfo"],
        parameters: &["settings?", "id?"],
        doc: "Adds an LFO to the control that was set last, or to the one that `control` names. An id that is in use changes that LFO.",
        example: r#"note("c e").lpf(900).lfo({ rate: 3, depth: "0.2 0.6" })"#,
        form: Form::Setter(|machine, arguments, pattern| modulate(machine, 0, arguments, pattern)),
    },
    Declaration {
        names: &["env"],
        parameters: &["settings?", "id?"],
        doc: "The same, for an envelope.",
        example: r#"note("c e").lpf(900).env({ attack: 0.2 })"#,
        form: Form::Setter(|machine, arguments, pattern| modulate(machine, 1, arguments, pattern)),
    },
    Declaration {
        names: &["bmod"],
        parameters: &["settings?", "id?"],
        doc: "The same, for the sound on a `bus`.",
        example: r#"note("c e").lpf(900).bmod({ bus: 1 })"#,
        form: Form::Setter(|machine, arguments, pattern| modulate(machine, 2, arguments, pattern)),
    },
    Declaration {
        names: &["modulate"],
        parameters: &["kind", "settings?", "id?"],
        doc: "One of those three, by name.",
        example: r#"note("c e").pan(0.5).modulate('lfo', { sync: 2 })"#,
        form: Form::Method(|machine, arguments, pattern| {
            let kind = KINDS.iter().position(|(kind, _)| machine.word_of(arguments.get(machine, 0)) == Some(kind));
            let kind = kind.ok_or(Problem::Invalid("a modulator is an `lfo`, an `env` or a `bmod`"))?;
            modulate(machine, kind, Args::Two(arguments.get(machine, 1), arguments.get(machine, 2)), pattern)
                .map(Value::Pattern)
        }),
    },
];

/// Short names of settings, and what they stand for.
type Aliases = &'static [(&'static str, &'static str)];

const SHARED: Aliases =
    &[("c", "control"), ("sc", "subControl"), ("dep", "depth"), ("dr", "depth"), ("da", "depthabs")];

#[rustfmt::skip]
const KINDS: [(&str, Aliases); 3] = [
    ("lfo", &[("r", "rate"), ("dc", "dcoffset"), ("sh", "shape"), ("sk", "skew"), ("cu", "curve"), ("s", "sync")]),
    ("env", &[
        ("a", "attack"), ("att", "attack"), ("d", "decay"), ("dec", "decay"), ("s", "sustain"), ("sus", "sustain"),
        ("r", "release"), ("rel", "release"), ("ac", "acurve"), ("dc", "dcurve"), ("rc", "rcurve"),
    ]),
    ("bmod", &[("b", "bus")]),
];

fn modulate(machine: &mut Machine, kind: usize, arguments: Args, pattern: Pattern) -> Outcome<Pattern> {
    let (name, aliases) = KINDS.get(kind).copied().unwrap_or_default();
    let settings = machine.fields_of(arguments.get(machine, 0))?;
    let written = machine.keys(settings)?;
    let keys = machine.list(written.len(), |machine, index| {
        let key = machine.memory().item(written, index);
        let alias = SHARED.iter().chain(aliases).find(|(short, _)| machine.word_of(key) == Some(short));
        alias.map_or(Ok(key), |(_, long)| machine.text(long).map(Value::Text))
    })?;
    // The pattern's own value, the id, then each setting.
    let inputs = machine.list(written.len() + 2, |machine, index| match index.checked_sub(2) {
        Some(index) => machine.member(Value::Record(settings), machine.memory().item(written, index)),
        None if index == 0 => Ok(Value::Pattern(pattern)),
        None => Ok(arguments.get(machine, 1)),
    })?;
    let name = Value::Text(machine.text(name)?);
    let inputs = machine.gather(Side::Left, inputs)?;
    let add = machine.capture(&[name, Value::List(keys)], add)?;
    machine.map(inputs, add)
}

fn add(machine: &mut Machine, function: &Function, inputs: Args) -> Outcome<Value> {
    let kind = machine.text_of(function.captures().get(machine, 0))?;
    let keys = function.captures().list(machine, 1)?;
    let inputs = Args::Many(inputs.list(machine, 0)?);
    let controls = machine.controls(inputs.get(machine, 0))?;
    let of_kind = machine.lookup(controls, kind)?.as_record().unwrap_or_default();
    let id = machine
        .text_of(inputs.get(machine, 1).given().unwrap_or(Value::count(machine.memory().field_count(of_kind))))?;
    let mut modulator = match machine.lookup(of_kind, id)? {
        Value::Record(earlier) => earlier,
        _ => last_control(machine, controls).and_then(|target| machine.with_named(Record::EMPTY, "control", target))?,
    };
    for index in 0..keys.len() {
        let key = machine.text_of(machine.memory().item(keys, index))?;
        let mut value = inputs.get(machine, index + 2);
        if matches!(machine.memory().word(key), "control" | "subControl") {
            value = utilities::canonical(machine, value)?;
        }
        modulator = machine.with_field(modulator, key, value)?;
    }
    let of_kind = machine.with_field(of_kind, id, Value::Record(modulator))?;
    machine.with_field(controls, kind, Value::Record(of_kind)).map(Value::Record)
}

/// The key that was set last. If that is a kind of modulator, its last one, as in `lfo_0`.
fn last_control(machine: &mut Machine, controls: Record) -> Outcome<Value> {
    let Some(last) = machine.memory().field(controls).copied() else { return Ok(Value::Undefined) };
    let is_kind = KINDS.iter().any(|(kind, _)| *kind == machine.memory().word(last.key));
    let id: Option<Text> = last.value.as_record().and_then(|all| machine.memory().field(all)).map(|newest| newest.key);
    match id.filter(|_| is_kind) {
        None => Ok(last.key),
        Some(id) => machine.compose(|machine| {
            machine.write_value(Value::Text(last.key))?;
            machine.write(format_args!("_"))?;
            machine.write_value(Value::Text(id))
        }),
    }
    .map(Value::Text)
}
