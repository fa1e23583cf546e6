//! JavaScript's `Math` and `Number`.

use std::f64::consts;

use super::Builtin;
use crate::library::numbers::round;
use crate::pattern::{Args, Machine, Outcome, Problem, Value};
use crate::script::to_int32;

pub(in crate::library) const CONSTANTS: &[(&str, f64)] = &[
    ("Infinity", f64::INFINITY),
    ("NaN", f64::NAN),
    ("Math.E", consts::E),
    ("Math.LN10", consts::LN_10),
    ("Math.LN2", consts::LN_2),
    ("Math.LOG10E", consts::LOG10_E),
    ("Math.LOG2E", consts::LOG2_E),
    ("Math.PI", consts::PI),
    ("Math.SQRT1_2", consts::FRAC_1_SQRT_2),
    ("Math.SQRT2", consts::SQRT_2),
    ("Number.EPSILON", f64::EPSILON),
    ("Number.MAX_SAFE_INTEGER", 9_007_199_254_740_991.0),
    ("Number.MAX_VALUE", f64::MAX),
    ("Number.MIN_SAFE_INTEGER", -9_007_199_254_740_991.0),
    ("Number.NEGATIVE_INFINITY", f64::NEG_INFINITY),
    ("Number.POSITIVE_INFINITY", f64::INFINITY),
];

pub(super) const FUNCTIONS: &[Builtin] = &[
    ("Boolean", |machine, _, value| Ok(Value::Bool(machine.memory().truthy(value.get(machine, 0))))),
    ("Math.abs", |machine, _, x| unary(machine, x, f64::abs)),
    ("Math.acos", |machine, _, x| unary(machine, x, f64::acos)),
    ("Math.asin", |machine, _, x| unary(machine, x, f64::asin)),
    ("Math.atan", |machine, _, x| unary(machine, x, f64::atan)),
    ("Math.atan2", |machine, _, both| binary(machine, both, f64::atan2)),
    ("Math.cbrt", |machine, _, x| unary(machine, x, f64::cbrt)),
    ("Math.ceil", |machine, _, x| unary(machine, x, f64::ceil)),
    ("Math.cos", |machine, _, x| unary(machine, x, f64::cos)),
    ("Math.cosh", |machine, _, x| unary(machine, x, f64::cosh)),
    ("Math.exp", |machine, _, x| unary(machine, x, f64::exp)),
    ("Math.expm1", |machine, _, x| unary(machine, x, f64::exp_m1)),
    ("Math.floor", |machine, _, x| unary(machine, x, f64::floor)),
    ("Math.fround", |machine, _, x| unary(machine, x, |x| f64::from(x as f32))),
    ("Math.hypot", |machine, _, all| fold(machine, all, 0.0, f64::hypot)),
    ("Math.imul", |machine, _, both| binary(machine, both, |a, b| to_int32(a).wrapping_mul(to_int32(b)).into())),
    ("Math.log", |machine, _, x| unary(machine, x, f64::ln)),
    ("Math.log10", |machine, _, x| unary(machine, x, f64::log10)),
    ("Math.log1p", |machine, _, x| unary(machine, x, f64::ln_1p)),
    ("Math.log2", |machine, _, x| unary(machine, x, f64::log2)),
    ("Math.max", |machine, _, all| {
        fold(machine, all, f64::NEG_INFINITY, |a, b| if a > b || a.is_nan() { a } else { b })
    }),
    ("Math.min", |machine, _, all| fold(machine, all, f64::INFINITY, |a, b| if a < b || a.is_nan() { a } else { b })),
    ("Math.pow", |machine, _, both| binary(machine, both, f64::powf)),
    ("Math.random", |machine, _, _| Ok(Value::Number(machine.draw()))),
    ("Math.round", |machine, _, x| unary(machine, x, round)),
    ("Math.sign", |machine, _, x| unary(machine, x, |x| if x == 0.0 { x } else { x.signum() })),
    ("Math.sin", |machine, _, x| unary(machine, x, f64::sin)),
    ("Math.sinh", |machine, _, x| unary(machine, x, f64::sinh)),
    ("Math.sqrt", |machine, _, x| unary(machine, x, f64::sqrt)),
    ("Math.tan", |machine, _, x| unary(machine, x, f64::tan)),
    ("Math.tanh", |machine, _, x| unary(machine, x, f64::tanh)),
    ("Math.trunc", |machine, _, x| unary(machine, x, f64::trunc)),
    ("Number", |machine, _, x| unary(machine, x, |x| x)),
    ("Number.isFinite", |machine, _, x| {
        Ok(Value::Bool(matches!(x.get(machine, 0), Value::Number(x) if x.is_finite())))
    }),
    ("Number.isInteger", |machine, _, x| {
        Ok(Value::Bool(matches!(x.get(machine, 0), Value::Number(x) if x.fract() == 0.0)))
    }),
    ("Number.isNaN", |machine, _, x| Ok(Value::Bool(matches!(x.get(machine, 0), Value::Number(x) if x.is_nan())))),
    ("Number.parseFloat", parse_float),
    ("Number.parseInt", parse_int),
    ("isFinite", |machine, _, x| machine.number_of(x.get(machine, 0)).map(|x| Value::Bool(x.is_finite()))),
    ("isNaN", |machine, _, x| machine.number_of(x.get(machine, 0)).map(|x| Value::Bool(x.is_nan()))),
    ("parseFloat", parse_float),
    ("parseInt", parse_int),
];

pub(super) const METHODS: &[Builtin] = &[
    ("toFixed", |machine, own, places| fixed(machine, machine.number(own)?, places.number_or(machine, 0, 0.0)?)),
    ("toPrecision", |machine, own, digits| {
        let number = machine.number(own)?;
        let whole_digits = if number == 0.0 { 1.0 } else { number.abs().log10().floor() + 1.0 };
        fixed(machine, number, digits.number(machine, 0)? - whole_digits)
    }),
    ("toString", |machine, own, radix| {
        let number = machine.number(own)?;
        let radix = radix_of(machine, radix, 0)?.unwrap_or(10);
        if radix == 10 || number.fract() != 0.0 {
            return machine.text_of(own).map(Value::Text);
        }
        let size = number.abs() as u64;
        let base = u64::from(radix);
        let digits = machine.compose(|machine| {
            machine.write(format_args!("{}", if number < 0.0 { "-" } else { "" }))?;
            for place in (0..=size.checked_ilog(base).unwrap_or(0)).rev() {
                let digit = char::from_digit((size / base.pow(place) % base) as u32, radix).unwrap_or('0');
                machine.write(format_args!("{digit}"))?;
            }
            Ok(())
        });
        digits.map(Value::Text)
    }),
    ("valueOf", |_, own, _| Ok(own)),
];

fn fixed(machine: &mut Machine, number: f64, places: f64) -> Outcome<Value> {
    let places = places.clamp(0.0, 100.0) as usize;
    // Rust rounds an exact half to even, and JavaScript away from zero.
    let is_half = (number * 2f64.powi(places as i32 + 1)).abs() % 2.0 == 1.0;
    let number = if is_half { number.abs().next_up().copysign(number) } else { number };
    machine.spend(places + number.abs().min(f64::MAX).log10() as usize)?;
    machine.formatted(format_args!("{number:.places$}"))
}

fn unary(machine: &mut Machine, argument: Args, change: fn(f64) -> f64) -> Outcome<Value> {
    machine.number_of(argument.get(machine, 0)).map(|number| Value::Number(change(number)))
}

fn binary(machine: &mut Machine, both: Args, combine: fn(f64, f64) -> f64) -> Outcome<Value> {
    Ok(Value::Number(combine(machine.number_of(both.get(machine, 0))?, machine.number_of(both.get(machine, 1))?)))
}

fn fold(machine: &mut Machine, all: Args, start: f64, combine: fn(f64, f64) -> f64) -> Outcome<Value> {
    let mut so_far = start;
    for index in 0..all.len() {
        so_far = combine(so_far, machine.number_of(all.get(machine, index))?);
    }
    Ok(Value::Number(so_far))
}

fn radix_of(machine: &Machine, arguments: Args, index: usize) -> Outcome<Option<u32>> {
    match arguments.number_or(machine, index, 0.0)? as u32 {
        0 => Ok(None),
        radix @ 2..=36 => Ok(Some(radix)),
        _ => Err(Problem::Invalid("a radix is from 2 to 36")),
    }
}

/// The longest start of a text that is a number.
fn parse_float(machine: &mut Machine, _: Value, text: Args) -> Outcome<Value> {
    let text = machine.text_of(text.get(machine, 0))?;
    let word = machine.memory().word(text).trim_start();
    let longest = word.find(|letter: char| !letter.is_ascii_digit() && !"+-.eE".contains(letter)).unwrap_or(word.len());
    let number = (1..=longest).rev().find_map(|end| word.get(..end)?.parse().ok());
    Ok(Value::Number(number.unwrap_or(f64::NAN)))
}

fn parse_int(machine: &mut Machine, _: Value, arguments: Args) -> Outcome<Value> {
    let text = machine.text_of(arguments.get(machine, 0))?;
    let radix = radix_of(machine, arguments, 1)?;
    let word = machine.memory().word(text).trim_start();
    let (sign, word) = match word.strip_prefix('-') {
        Some(rest) => (-1.0, rest),
        None => (1.0, word.strip_prefix('+').unwrap_or(word)),
    };
    let (word, radix) = match (word.strip_prefix("0x"), radix) {
        (Some(digits), None | Some(16)) => (digits, 16),
        _ => (word, radix.unwrap_or(10)),
    };
    let digits = word.chars().map_while(|letter| letter.to_digit(radix)).map(f64::from);
    let size = digits.reduce(|number, digit| number * f64::from(radix) + digit);
    Ok(Value::Number(size.map_or(f64::NAN, |size| sign * size)))
}
