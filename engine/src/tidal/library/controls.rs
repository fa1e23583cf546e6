//! Parameters: functions that give a pattern's values one of Tidal's names.

mod table;

use super::Parameter::{Any, Events, List as Items, Numbers, Text};
use super::arithmetic::Operation;
use super::counters::counter;
use super::parts::{Way, adjusted};
use super::{Declaration, Form, Parameters, declare};
use crate::control_calls::ControlCall;
use crate::diagnostic::Diagnostic;
use crate::pattern::{Args, Function, Machine, Outcome, Pattern, Record, Side, Value};
use crate::tidal::strings;
use crate::tidal::words::{self, Reading};
pub(super) use table::{PLAYED, SILENT};

#[derive(Clone, Copy)]
pub(super) struct Control {
    pub key: &'static str,
    pub reading: Reading,
    pub is_silent: bool,
}

type Maker = fn(&mut Machine, Control, Args) -> Outcome<Pattern>;

/// What can follow the name of any parameter, as in `lpfbus` or `nCount`.
pub(super) struct Suffix {
    pub text: &'static str,
    pub parameters: Parameters,
    make: Maker,
}

pub(super) const SUFFIXES: [Suffix; 6] = [
    Suffix {
        text: "",
        parameters: &[Any("values")],
        make: |machine, control, given| plain(machine, control, given.get(machine, 0)),
    },
    Suffix {
        text: "bus",
        parameters: &[Any("bus"), Any("values")],
        make: |machine, control, given| {
            let values = plain(machine, control, given.get(machine, 1))?;
            let bus = on_bus(machine, control, given)?;
            machine.apply(Side::Left, values, bus, Operation::Right.function())
        },
    },
    Suffix { text: "recv", parameters: &[Any("bus")], make: on_bus },
    Suffix {
        text: "Take",
        parameters: &[Text("name"), Items("values")],
        make: |machine, control, given| counting(machine, control, given.get(machine, 1)),
    },
    Suffix {
        text: "Count",
        parameters: &[Text("name")],
        make: |machine, control, _| counting(machine, control, Value::Null),
    },
    Suffix {
        text: "CountTo",
        parameters: &[Text("name"), super::Parameter::Number("limit")],
        make: |machine, control, given| counting(machine, control, given.get(machine, 1)),
    },
];

/// Whether the suffix at this place makes a counter. Those have a name, which Tidal keeps their count under.
pub(super) fn counts(suffix: usize) -> bool {
    SUFFIXES.get(suffix).is_some_and(|suffix| matches!(suffix.parameters, [Text(_), ..]))
}

/// The MIDI key of note 0.
const MIDDLE_C: f64 = 60.0;

/// The keys of General MIDI's drums.
#[rustfmt::skip]
const DRUMS: [(&str, f64); 11] = [
    ("bd", 36.0), ("sn", 38.0), ("cp", 39.0), ("lt", 43.0), ("hh", 44.0), ("oh", 46.0), ("mt", 47.0), ("cr", 49.0),
    ("ht", 50.0), ("cb", 56.0), ("cl", 75.0),
];

pub(super) const COMPOUND: &[Declaration] = &[
    declare(
        &["midinote"],
        &[Any("keys")],
        "`note` as a MIDI key, where middle C is 60.",
        r#"d1 $ midinote "60 67" # s "superpiano""#,
        Form::Source(|machine, given| {
            let keys = named(machine, "note", Reading::Note, given.get(machine, 0))?;
            adjusted(machine, keys, "note", Way::Add, -MIDDLE_C)
        }),
    ),
    declare(
        &["drum"],
        &[Events("names")],
        "The `n` that plays a drum of General MIDI: `bd`, `sn`, `cp`, `hh`, `oh`, `lt`, `mt`, `ht`, `cr`, `cb` or `cl`.",
        r#"d1 $ drum "bd sn" # s "midi" # midichan 9"#,
        Form::Change(|machine, _, names| {
            let note = Function::new(|machine, _, name| {
                let name = machine.word_of(name.get(machine, 0));
                let key = DRUMS.iter().find(|(known, _)| name == Some(known)).map_or(0.0, |(_, key)| *key);
                machine.with_named(Record::EMPTY, "n", Value::Number(key - MIDDLE_C)).map(Value::Record)
            });
            machine.map(names, note)
        }),
    ),
    declare(
        &["grain"],
        &[Numbers("begin"), Numbers("length")],
        "Sets `begin`, and `end` so far after it.",
        r#"d1 $ s "cr*4" # grain 0.2 0.1"#,
        Form::Change(|machine, given, lengths| {
            let begins = given.pattern(machine, 0)?;
            let both = Function::new(|machine, _, both| {
                let begin = both.number(machine, 0)?;
                grain(machine, Args::Two(Value::Number(begin), Value::Number(begin + both.number(machine, 1)?)))
            });
            machine.apply(Side::Left, begins, lengths, both)
        }),
    ),
    declare(
        &["grain'"],
        &[Events("pairs")],
        "Sets `begin` and `end` from words such as `0.2:0.3`.",
        r#"d1 $ s "cr*4" # grain' "0.2:0.3""#,
        Form::Change(|machine, _, pairs| {
            machine.map(pairs, Function::new(|machine, _, pair| grain(machine, Args::spread(pair.get(machine, 0)))))
        }),
    ),
    declare(
        &["cc", "nrpn"],
        &[Events("pairs")],
        "Sets the number of a MIDI controller, or of an NRPN, and its value, from words such as `74:64`.",
        r#"d1 $ s "midi" # cc "74:64""#,
        Form::Varied(|machine, name, given| {
            let set = Function::indexed(name, Value::Undefined, |machine, function, pair| {
                let keys = if function.index() == 0 { ["ccn", "ccv"] } else { ["nrpn", "val"] };
                numbers_named(machine, keys, Args::spread(pair.get(machine, 0)))
            });
            let pairs = given.pattern(machine, 0)?;
            machine.map(pairs, set).map(Value::Pattern)
        }),
    ),
    declare(
        &["pF", "pI", "pN", "pS", "pB", "pR"],
        &[Text("name"), Any("values")],
        "A parameter of any name. One that Rockpool does not know makes no sound, and gives a notice.",
        r#"d1 $ s "bd sd" # pF "cutoff" 800"#,
        Form::Varied(|machine, name, given| {
            const READINGS: [Reading; 5] =
                [Reading::Number, Reading::Number, Reading::Note, Reading::Word, Reading::Truth];
            let key = given.get(machine, 0);
            if machine.effects().is_some() {
                let word = machine.word_of(key).unwrap_or_default().to_owned();
                if !PLAYED.iter().any(|known| matches!(known.form, Form::Control(control) if control.key == word)) {
                    tell_of_silence(machine, &word);
                }
            }
            under_key(machine, key, READINGS.get(name).copied().unwrap_or(Reading::Number), given.get(machine, 1))
                .map(Value::Pattern)
        }),
    ),
];

fn grain(machine: &mut Machine, ends: Args) -> Outcome<Value> {
    numbers_named(machine, ["begin", "end"], ends)
}

/// Parameters with a key for each of the numbers that there are.
fn numbers_named(machine: &mut Machine, keys: [&str; 2], numbers: Args) -> Outcome<Value> {
    let mut parameters = Record::EMPTY;
    for (index, key) in keys.into_iter().enumerate().take(numbers.len()) {
        let number = words::number(machine, numbers.get(machine, index))?;
        parameters = machine.with_named(parameters, key, Value::Number(number))?;
    }
    Ok(Value::Record(parameters))
}

pub(super) fn call(machine: &mut Machine, control: Control, suffix: usize, given: Args) -> Outcome<Pattern> {
    let site = machine.site;
    if let Some(effects) = machine.effects() {
        if let Some(keys) = crate::library::control_keys(control.key) {
            effects.control_calls.add(ControlCall { site, keys });
        }
        if control.key == "cps" {
            let notice = Diagnostic::new(site, "in a DAW the host owns the tempo, and `cps` does not change it");
            effects.notice_once(notice.with_help("automate the host's tempo; `rockpool render` follows `cps`"));
        }
        if control.is_silent {
            tell_of_silence(machine, control.key);
        }
    }
    match SUFFIXES.get(suffix) {
        Some(suffix) => (suffix.make)(machine, control, given),
        None => machine.silence(),
    }
}

/// This allocates.
fn tell_of_silence(machine: &mut Machine, name: &str) {
    machine
        .notice(&format!("`{name}` makes no sound here, and sends nothing"), "the notes play as they would without it");
}

fn plain(machine: &mut Machine, control: Control, values: Value) -> Outcome<Pattern> {
    let values = strings::with_numbers_apart(machine, values, control.reading)?;
    if control.key != "s" {
        return named(machine, control.key, control.reading, values);
    }
    let names = words::pattern(machine, values)?;
    let sound = Function::new(|machine, _, name| match words::read(machine, name.get(machine, 0), Reading::Word)? {
        Value::Dropped => Ok(Value::Dropped),
        name => words::parameters(machine, name).map(Value::Record),
    });
    words::mapped(machine, names, sound)
}

fn named(machine: &mut Machine, key: &str, reading: Reading, values: Value) -> Outcome<Pattern> {
    let key = Value::Text(machine.text(key)?);
    under_key(machine, key, reading, values)
}

fn under_key(machine: &mut Machine, key: Value, reading: Reading, values: Value) -> Outcome<Pattern> {
    let values = words::pattern(machine, values)?;
    words::check(machine, values, reading)?;
    let name = Function::indexed(reading as usize, key, |machine, function, value| {
        let key = machine.text_of(function.captured)?;
        match words::read(machine, value.get(machine, 0), Reading::at(function.index()))? {
            Value::Dropped => Ok(Value::Dropped),
            value => machine.with_field(Record::EMPTY, key, value).map(Value::Record),
        }
    });
    words::mapped(machine, values, name)
}

/// Tidal tells SuperDirt of a bus under the parameter's name with a `^` in front.
fn on_bus(machine: &mut Machine, control: Control, given: Args) -> Outcome<Pattern> {
    machine.notice(
        "there are no control buses here, so each note keeps the value that it starts with",
        "a knob does move the notes that sound",
    );
    let key = machine.formatted(format_args!("^{}", control.key))?;
    under_key(machine, key, Reading::Number, given.get(machine, 0))
}

fn counting(machine: &mut Machine, control: Control, over: Value) -> Outcome<Pattern> {
    let counter = counter(machine, over)?;
    let parameters = machine.with_named(Record::EMPTY, control.key, counter)?;
    machine.pure(Value::Record(parameters))
}
