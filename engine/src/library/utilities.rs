//! Strudel's helpers for plain numbers, notes and functions.

use super::javascript::{self, Order};
use super::tonal::note_name;
use super::{Declaration, Form, controls, haps, numbers, rhythm};
use crate::pattern::{Args, Function, Machine, Outcome, Problem, Record, Value, Wanted};
use crate::pitch::note_number;

pub(super) const FUNCTIONS: &[Declaration] = &[
    Declaration {
        names: &["id"],
        parameters: &["value"],
        doc: "Its argument.",
        example: r#"note("c e").layer(id, add(note(7)))"#,
        form: Form::Utility(|machine, value| Ok(value.raw(machine, 0))),
    },
    Declaration {
        names: &["print"],
        parameters: &["...values"],
        doc: "Writes a line to the editor's log, or the command's standard error, when the score is evaluated.",
        example: r#"const steps = 3 + 2; print('steps:', steps); s("bd").euclid(steps, 8)"#,
        form: Form::Command(javascript::print),
    },
    Declaration {
        names: &["pipe"],
        parameters: &["...functions"],
        doc: "One function that applies them all, from the last to the first, as Strudel's does.",
        example: r#"note("c e g").every(2, pipe(rev, ply(2)))"#,
        form: Form::Utility(|machine, functions| chained(machine, functions, Order::Backwards)),
    },
    Declaration {
        names: &["compose"],
        parameters: &["...functions"],
        doc: "One function that applies them all, from the first to the last.",
        example: r#"note("c e g").every(2, compose(rev, ply(2)))"#,
        form: Form::Utility(|machine, functions| chained(machine, functions, Order::Forwards)),
    },
    Declaration {
        names: &["isPattern"],
        parameters: &["value"],
        doc: "Whether a value is a pattern.",
        example: r#"note(isPattern("c") ? "c" : "g")"#,
        form: Form::Utility(|machine, value| Ok(Value::Bool(value.get(machine, 0).as_pattern().is_some()))),
    },
    Declaration {
        names: &["Fraction"],
        parameters: &["number?", "divisor?"],
        doc: "A number, also from a text such as `'1/3'`. Every number here has a fraction's methods, such as `add` and `cyclePos`.",
        example: r#"note("c e").late(Fraction(1).div(3))"#,
        form: Form::Utility(|machine, parts| javascript::fraction(machine, parts).map(Value::Number)),
    },
    Declaration {
        names: &["isNote"],
        parameters: &["value"],
        doc: "Whether a value is a note name.",
        example: r#"note("c x e".filterValues(isNote))"#,
        form: Form::Utility(|machine, value| {
            Ok(Value::Bool(machine.word_of(value.get(machine, 0)).and_then(note_number).is_some()))
        }),
    },
    Declaration {
        names: &["noteToMidi", "parseNumeral"],
        parameters: &["note"],
        doc: "The MIDI number of a note name.",
        example: r#"note("c e".fmap(v => noteToMidi(v) + 12))"#,
        form: Form::Utility(|machine, note| machine.numeral(note.get(machine, 0)).map(Value::Number)),
    },
    Declaration {
        names: &["valueToMidi"],
        parameters: &["value"],
        doc: "The MIDI number of an event's `freq` or `note`.",
        example: r#"note("c e g").filterValues(v => valueToMidi(v) > 50)"#,
        form: Form::Utility(|machine, value| {
            let controls = value.record(machine, 0)?;
            if let Some(hertz) = machine.named(controls, "freq")?.given() {
                return Ok(Value::Number(key_of(machine.number(hertz)?)));
            }
            let note = machine.named(controls, "note")?;
            machine.numeral(note).map(Value::Number)
        }),
    },
    Declaration {
        names: &["midi2note"],
        parameters: &["number"],
        doc: "The name of a MIDI number, with flats.",
        example: r#"note("61 63".fmap(midi2note))"#,
        form: Form::Utility(|machine, number| note_name(machine, number.number(machine, 0)?)),
    },
    Declaration {
        names: &["midiToFreq", "getFreq"],
        parameters: &["note"],
        doc: "The frequency of a MIDI number or a note name.",
        example: r#"freq("57 69".fmap(midiToFreq))"#,
        form: Form::Utility(|machine, note| Ok(Value::Number(hertz_of(machine.numeral(note.get(machine, 0))?)))),
    },
    Declaration {
        names: &["getFrequencyFromValue"],
        parameters: &["value", "note?"],
        doc: "The frequency of an event's `freq` or `note`, or else of the note that is given, or of MIDI note 36.",
        example: r#"note("c e").fmap(v => ({ freq: getFrequencyFromValue(v) * 2 }))"#,
        form: Form::Utility(|machine, both| {
            frequency(machine, both.record(machine, 0)?, both.number_or(machine, 1, 36.0)?)
        }),
    },
    Declaration {
        names: &["getFrequency"],
        parameters: &["event"],
        doc: "The frequency of an event.",
        example: r#"note("c e").filter(hap => getFrequency(hap) > 140)"#,
        form: Form::Utility(|machine, hap| match haps::field(machine, hap.get(machine, 0), "value")? {
            Value::Record(controls) => {
                frequency(machine, controls, machine.gist(Value::Record(controls)).unwrap_or(f64::NAN))
            }
            plain => Ok(Value::Number(hertz_of(machine.numeral(plain)?))),
        }),
    },
    Declaration {
        names: &["isNoteWithOctave"],
        parameters: &["value"],
        doc: "Whether a value is a note name that has an octave.",
        example: r#"note("c e4".filterValues(isNoteWithOctave))"#,
        form: Form::Utility(|machine, value| {
            let word = machine.word_of(value.get(machine, 0)).unwrap_or_default();
            Ok(Value::Bool(note_number(word).is_some() && word.ends_with(|last: char| last.is_ascii_digit())))
        }),
    },
    Declaration {
        names: &["freqToMidi"],
        parameters: &["hertz"],
        doc: "The MIDI number of a frequency, with its fraction.",
        example: r#"note("200 300".fmap(freqToMidi))"#,
        form: Form::Utility(|machine, hertz| Ok(Value::Number(key_of(hertz.number(machine, 0)?)))),
    },
    Declaration {
        names: &["clamp"],
        parameters: &["number", "low", "high"],
        doc: "The number, kept inside a range.",
        example: r#"note("40 90".fmap(v => clamp(v, 48, 72)))"#,
        form: Form::Utility(|machine, arguments| {
            let number = arguments.number(machine, 0)?;
            let low = arguments.number(machine, 1)?;
            let high = arguments.number(machine, 2)?;
            Ok(Value::Number(number.max(low).min(high)))
        }),
    },
    Declaration {
        names: &["_mod"],
        parameters: &["number", "divisor"],
        doc: "The remainder, with the sign of the divisor.",
        example: r#"note("-1 14".fmap(v => 60 + _mod(v, 12)))"#,
        form: Form::Utility(|machine, both| {
            Ok(Value::Number(numbers::modulo(both.number(machine, 0)?, both.number(machine, 1)?)))
        }),
    },
    Declaration {
        names: &["bjorklund"],
        parameters: &["pulses", "steps"],
        doc: "A Euclidean rhythm as a list of 1 and 0.",
        example: r#"s("rim").struct(bjorklund(5, 8).reverse())"#,
        form: Form::Utility(|machine, arguments| {
            let steps = rhythm::euclidean(machine, arguments)?;
            machine.array(steps)
        }),
    },
    Declaration {
        names: &["getControlName"],
        parameters: &["name"],
        doc: "The key that a control sets.",
        example: r#"note("c e").fmap(v => ({ ...v, [getControlName('lpf')]: 500 }))"#,
        form: Form::Utility(|machine, name| controls::key_for(machine, name.get(machine, 0))),
    },
    Declaration {
        names: &["curry"],
        parameters: &["function"],
        doc: "The function, able to take its arguments a few at a time.",
        example: r#"const up = curry((by, x) => x.add(note(by))); note("c e").off(1/8, up(7))"#,
        form: Form::Utility(|machine, function| {
            function.function(machine, 0)?;
            let captured = function.to_list(machine)?;
            machine.closure(Function::capturing(Value::List(captured), call_curried))
        }),
    },
];

const A4_KEY: f64 = 69.0;
const A4_HERTZ: f64 = 440.0;

fn key_of(hertz: f64) -> f64 {
    A4_KEY + 12.0 * (hertz / A4_HERTZ).log2()
}

fn hertz_of(key: f64) -> f64 {
    A4_HERTZ * ((key - A4_KEY) / 12.0).exp2()
}

fn frequency(machine: &Machine, controls: Record, default_key: f64) -> Outcome<Value> {
    if let Some(hertz) = machine.named(controls, "freq")?.given() {
        return Ok(hertz);
    }
    let key = machine.named(controls, "note")?.given().map_or(Ok(default_key), |note| machine.numeral(note))?;
    Ok(Value::Number(hertz_of(key)))
}

/// One function that applies all of these in turn.
fn chained(machine: &mut Machine, functions: Args, order: Order) -> Outcome<Value> {
    let count = functions.len();
    let ordered = machine.list(count, |machine, index| match functions.get(machine, order.index(index, count)) {
        function @ Value::Function(_) => Ok(function),
        other => Err(Problem::expected(Wanted::Function, other)),
    })?;
    machine.closure(Function::capturing(Value::List(ordered), |machine, function, value| {
        let functions = function.captures();
        let mut value = value.raw(machine, 0);
        for index in 0..functions.len() {
            value = machine.invoke(functions.get(machine, index), Args::One(value))?;
        }
        Ok(value)
    }))
}

/// Calls a function once it has enough arguments. `curried` captures the function, and then the arguments so far.
fn call_curried(machine: &mut Machine, curried: &Function, new: Args) -> Outcome<Value> {
    let all = machine.joined(curried.captures(), new)?;
    let function = Args::Many(all).function(machine, 0)?;
    let (_, arguments) = all.split_at(1);
    if arguments.len() < machine.arity(&function).unwrap_or_default() {
        return machine.closure(Function { captured: Value::List(all), ..*curried });
    }
    machine.call(&function, Args::Many(arguments))
}
