//! Functions of one number.

use super::{Declaration, Form};
use crate::pattern::{Args, Function, Machine, Outcome, Pattern, Value};

pub(super) const FUNCTIONS: &[Declaration] = &[
    Declaration {
        names: &["range"],
        parameters: &["low", "high"],
        doc: "Scales numbers from 0 to 1 into a range.",
        example: r#"note("c*8").s("sawtooth").lpf(sine.range(300, 3000))"#,
        form: Form::Lifted(range),
    },
    Declaration {
        names: &["rangex"],
        parameters: &["low", "high"],
        doc: "Like `range`, in equal ratios, as frequencies are heard.",
        example: r#"note("c*8").s("sawtooth").lpf(saw.rangex(100, 6400))"#,
        form: Form::Lifted(|machine, bounds, pattern| {
            let low = Value::Number(bounds.number(machine, 0)?.ln());
            let high = Value::Number(bounds.number(machine, 1)?.ln());
            let exponents = range(machine, Args::Two(low, high), pattern)?;
            machine.map(exponents, Function::new(|machine, _, value| numeric(machine, value, f64::exp)))
        }),
    },
    Declaration {
        names: &["range2"],
        parameters: &["low", "high"],
        doc: "Scales numbers from -1 to 1 into a range.",
        example: r#"note("c*8").pan(sine2.range2(0.25, 0.75))"#,
        form: Form::Lifted(|machine, bounds, pattern| {
            let unipolar = machine.map(pattern, Function::new(from_bipolar))?;
            range(machine, bounds, unipolar)
        }),
    },
    Declaration {
        names: &["toBipolar"],
        parameters: &[],
        doc: "From 0 to 1, into -1 to 1.",
        example: r#"note("60*8".add(perlin.toBipolar()))"#,
        form: Form::Values(to_bipolar),
    },
    Declaration {
        names: &["fromBipolar"],
        parameters: &[],
        doc: "From -1 to 1, into 0 to 1.",
        example: r#"s("hh*8").pan(bend.fromBipolar())"#,
        form: Form::Values(from_bipolar),
    },
    Declaration {
        names: &["round"],
        parameters: &[],
        doc: "Rounds to the nearest whole number, and halves upwards.",
        example: "note(sine.range(60, 72).round().segment(8))",
        form: Form::Values(|machine, _, value| numeric(machine, value, round)),
    },
    Declaration {
        names: &["floor"],
        parameters: &[],
        doc: "Rounds down.",
        example: "note(saw.range(60, 67).floor().segment(8))",
        form: Form::Values(|machine, _, value| numeric(machine, value, f64::floor)),
    },
    Declaration {
        names: &["ceil"],
        parameters: &[],
        doc: "Rounds up.",
        example: "note(saw.range(60, 67).ceil().segment(8))",
        form: Form::Values(|machine, _, value| numeric(machine, value, f64::ceil)),
    },
    Declaration {
        names: &["log2"],
        parameters: &[],
        doc: "The logarithm to the base 2.",
        example: r#"note("1 2 3 4".log2().mul(12).add(48))"#,
        form: Form::Values(|machine, _, value| numeric(machine, value, f64::log2)),
    },
    Declaration {
        names: &["asNumber"],
        parameters: &[],
        doc: "Turns note names into numbers.",
        example: r#"note("c e".asNumber())"#,
        form: Form::Values(|machine, _, value| numeric(machine, value, |number| number)),
    },
    Declaration {
        names: &["ratio"],
        parameters: &[],
        doc: "Turns `a:b` into a divided by b.",
        example: r#"freq("1 6:5 3:2".ratio().mul(220))"#,
        form: Form::Values(|machine, _, value| {
            let Value::List(terms) = value.get(machine, 0) else { return Ok(value.get(machine, 0)) };
            machine.spend(terms.len() / 4)?;
            let terms = Args::Many(terms);
            let mut ratio = terms.number(machine, 0)?;
            for index in 1..terms.len() {
                ratio /= terms.number(machine, index)?;
            }
            Ok(Value::Number(ratio))
        }),
    },
    Declaration {
        names: &["invert", "inv"],
        parameters: &[],
        doc: "Swaps true and false.",
        example: r#"s("hh").struct("1 0 0 1".invert())"#,
        form: Form::Values(|machine, _, value| Ok(Value::Bool(!machine.memory().truthy(value.get(machine, 0))))),
    },
];

/// Halves go upwards, as in JavaScript.
pub(super) fn round(number: f64) -> f64 {
    (number + 0.5).floor()
}

/// The remainder, with the sign of the divisor.
pub(super) fn modulo(number: f64, divisor: f64) -> f64 {
    (number % divisor + divisor) % divisor
}

fn numeric(machine: &Machine, value: Args, change: fn(f64) -> f64) -> Outcome<Value> {
    machine.numeral(value.get(machine, 0)).map(|number| Value::Number(change(number)))
}

pub(super) fn to_bipolar(machine: &mut Machine, _: &Function, value: Args) -> Outcome<Value> {
    numeric(machine, value, |number| number * 2.0 - 1.0)
}

pub(super) fn from_bipolar(machine: &mut Machine, _: &Function, value: Args) -> Outcome<Value> {
    numeric(machine, value, |number| (number + 1.0) / 2.0)
}

pub(super) fn range(machine: &mut Machine, arguments: Args, pattern: Pattern) -> Outcome<Pattern> {
    let low = Value::Number(machine.numeral(arguments.get(machine, 0))?);
    let high = Value::Number(machine.numeral(arguments.get(machine, 1))?);
    let scale = machine.capture(&[low, high], |machine, function, value| {
        let low = function.captures().number(machine, 0)?;
        let high = function.captures().number(machine, 1)?;
        match value.get(machine, 0) {
            // As with any arithmetic, plain numbers name no control.
            controls @ Value::Record(_) => Ok(controls),
            plain => Ok(Value::Number(machine.numeral(plain)? * (high - low) + low)),
        }
    })?;
    machine.map(pattern, scale)
}
