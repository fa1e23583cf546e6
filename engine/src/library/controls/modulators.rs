//! LFOs, envelopes and buses that act on another control. An event carries them as objects by id, under their kind.

use super::key_for;
use crate::library::{Declaration, Form};
use crate::pattern::{Args, Function, Machine, Outcome, Pattern, Problem, Record, Side, Value};
use crate::time::{Span, Time};

pub(in crate::library) const MODULATORS: &[Declaration] = &[
    Declaration {
        names: &["lfo"],
        parameters: &["settings?", "id?"],
        doc: "Moves the control that was set last, or the one that `control` names, with an LFO while the note sounds. \
            It takes `rate` or `sync`, `depth` or `depthabs`, `shape`, `skew`, `curve` and `dcoffset`. \
            An id that is in use changes that LFO.",
        example: r#"note("c e").lpf(900).lfo({ rate: 3, depth: "0.2 0.6" })"#,
        form: Form::Setter(|machine, arguments, pattern| modulate(machine, &LFO, arguments, pattern)),
    },
    Declaration {
        names: &["env"],
        parameters: &["settings?", "id?"],
        doc: "Moves the control that was set last, or the one that `control` names, with an envelope. \
            It takes `depth` or `depthabs`, `attack`, `decay`, `sustain`, `acurve` and `dcurve`.",
        example: r#"note("c e").lpf(900).env({ attack: 0.2 })"#,
        form: Form::Setter(|machine, arguments, pattern| modulate(machine, &ENVELOPE, arguments, pattern)),
    },
    Declaration {
        names: &["bmod"],
        parameters: &["settings?", "id?"],
        doc: "Moves the control that was set last, or the one that `control` names, with the sound on a `bus`. \
            It takes `bus`, `depth` or `depthabs`, and `dc`.",
        example: r#"note("c e").lpf(900).bmod({ bus: 1 })"#,
        form: Form::Setter(|machine, arguments, pattern| modulate(machine, &BUS, arguments, pattern)),
    },
    Declaration {
        names: &["modulate"],
        parameters: &["kind", "settings?", "id?"],
        doc: "Adds an `lfo`, an `env` or a `bmod`, chosen by its name.",
        example: r#"note("c e").pan(0.5).modulate('lfo', { sync: 2 })"#,
        form: Form::Method(|machine, arguments, pattern| {
            let name = machine.word_of(arguments.get(machine, 0));
            let kind = KINDS.iter().find(|kind| name == Some(kind.name));
            let kind = kind.ok_or(Problem::Invalid("a modulator is an `lfo`, an `env` or a `bmod`"))?;
            modulate(machine, kind, Args::Two(arguments.get(machine, 1), arguments.get(machine, 2)), pattern)
                .map(Value::Pattern)
        }),
    },
];

/// Short names of settings, and what they stand for.
type Aliases = &'static [(&'static str, &'static str)];

const SHARED_ALIASES: Aliases =
    &[("c", "control"), ("sc", "subControl"), ("dep", "depth"), ("dr", "depth"), ("da", "depthabs")];

/// A kind of modulator.
struct Kind {
    /// The key under which an event carries the modulators of this kind.
    name: &'static str,
    aliases: Aliases,
}

const LFO: Kind = Kind {
    name: "lfo",
    aliases: &[("r", "rate"), ("dc", "dcoffset"), ("sh", "shape"), ("sk", "skew"), ("cu", "curve"), ("s", "sync")],
};

#[rustfmt::skip]
const ENVELOPE: Kind = Kind {
    name: "env",
    aliases: &[
        ("a", "attack"), ("att", "attack"), ("d", "decay"), ("dec", "decay"), ("s", "sustain"), ("sus", "sustain"),
        ("r", "release"), ("rel", "release"), ("ac", "acurve"), ("dc", "dcurve"), ("rc", "rcurve"),
    ],
};

const BUS: Kind = Kind { name: "bmod", aliases: &[("b", "bus")] };

const KINDS: [Kind; 3] = [LFO, ENVELOPE, BUS];

/// The place of the first setting among the inputs of [`add`]. The pattern's own value and the id come before it.
const FIRST_SETTING: usize = 2;

fn modulate(machine: &mut Machine, kind: &Kind, arguments: Args, pattern: Pattern) -> Outcome<Pattern> {
    let settings = machine.fields_of(arguments.get(machine, 0))?;
    let written = machine.keys(settings)?;
    let keys = machine.list(written.len(), |machine, index| {
        let key = machine.memory().item(written, index);
        let alias = SHARED_ALIASES.iter().chain(kind.aliases).find(|(short, _)| machine.word_of(key) == Some(short));
        match alias {
            Some((_, long)) => machine.text(long).map(Value::Text),
            None => Ok(key),
        }
    })?;
    let inputs = machine.list(FIRST_SETTING + written.len(), |machine, index| match index {
        0 => Ok(Value::Pattern(pattern)),
        1 => Ok(arguments.get(machine, 1)),
        _ => machine.member(Value::Record(settings), machine.memory().item(written, index - FIRST_SETTING)),
    })?;
    let names_control = machine.memory().items(keys).iter().any(|key| machine.word_of(*key) == Some("control"));
    let name = Value::Text(machine.text(kind.name)?);
    let inputs = machine.gather(Side::Left, inputs)?;
    let target = if names_control { Value::Undefined } else { first_target(machine, pattern)? };
    let add = machine.capture(&[name, Value::List(keys), target], add)?;
    machine.map(inputs, add)
}

/// As in Strudel, a modulator that names no control moves the last one of the pattern's first event, in all its events.
/// Gives `undefined` if that event cannot be found now, and each event then decides for itself.
fn first_target(machine: &mut Machine, pattern: Pattern) -> Outcome<Value> {
    const CYCLES: i64 = 16;
    if machine.effects().is_none() {
        return Ok(Value::Undefined);
    }
    let found = machine.aside(|machine| {
        for cycle in Span::new(Time::ZERO, CYCLES.into()).cycles() {
            machine.query(pattern, cycle).ok()?;
            if let Some(event) = machine.event(0) {
                let target = last_control(machine, event.value.as_record()?).ok()?;
                return machine.word_of(target).map(str::to_owned);
            }
        }
        None
    });
    found.map_or(Ok(Value::Undefined), |key| machine.text(&key).map(Value::Text))
}

/// Adds a modulator to one event's controls. `function` captures the kind's name, the keys of the settings, and
/// what [`first_target`] found.
fn add(machine: &mut Machine, function: &Function, inputs: Args) -> Outcome<Value> {
    let kind = machine.text_of(function.captures().get(machine, 0))?;
    let keys = function.captures().list(machine, 1)?;
    let inputs = Args::Many(inputs.list(machine, 0)?);
    let controls = machine.controls(inputs.get(machine, 0))?;
    let of_kind = machine.lookup(controls, kind)?.as_record().unwrap_or_default();
    let next_id = Value::count(machine.memory().field_count(of_kind));
    let id = machine.text_of(inputs.get(machine, 1).given().unwrap_or(next_id))?;
    let mut modulator = match machine.lookup(of_kind, id)? {
        Value::Record(earlier) => earlier,
        _ => {
            let target = match function.captures().get(machine, 2).given() {
                Some(target) => target,
                None => last_control(machine, controls)?,
            };
            machine.with_named(Record::EMPTY, "control", target)?
        }
    };
    for index in 0..keys.len() {
        let key = machine.text_of(machine.memory().item(keys, index))?;
        let mut value = inputs.get(machine, FIRST_SETTING + index);
        if matches!(machine.memory().word(key), "control" | "subControl") {
            value = key_for(machine, value)?;
        }
        modulator = machine.with_field(modulator, key, value)?;
    }
    let of_kind = machine.with_field(of_kind, id, Value::Record(modulator))?;
    machine.with_field(controls, kind, Value::Record(of_kind)).map(Value::Record)
}

/// The key that was set last. If that is a kind of modulator, its last one, as in `lfo_0`.
fn last_control(machine: &mut Machine, controls: Record) -> Outcome<Value> {
    let Some(last) = machine.memory().field(controls).copied() else { return Ok(Value::Undefined) };
    let is_kind = KINDS.iter().any(|kind| kind.name == machine.memory().word(last.key));
    if is_kind
        && let Value::Record(modulators) = last.value
        && let Some(newest) = machine.memory().field(modulators).copied()
    {
        let name = machine.compose(|machine| {
            machine.write_value(Value::Text(last.key))?;
            machine.write(format_args!("_"))?;
            machine.write_value(Value::Text(newest.key))
        })?;
        return Ok(Value::Text(name));
    }
    Ok(Value::Text(last.key))
}
