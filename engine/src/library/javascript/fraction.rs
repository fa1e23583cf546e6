//! The methods of Strudel's `Fraction`. Here a time is a number, and these reckon with the fraction that it stands for.

use super::Builtin;
use crate::library::haps::time_span;
use crate::library::numbers::round;
use crate::pattern::{Args, Machine, Outcome, Problem, Value};
use crate::time::{Span, Time};

pub(super) const METHODS: &[Builtin] = &[
    ("abs", |machine, own, _| changed(machine, own, |time| time.max(-time))),
    ("add", |machine, own, other| exactly(machine, own, other, |a, b| Value::time(a + b))),
    ("addmaybe", |machine, own, other| if_given(machine, own, other, |a, b| Value::time(a + b))),
    ("ceil", |machine, own, places| rounded(machine, own, places, |time| -(-time).floor())),
    ("clone", |_, own, _| Ok(own)),
    ("compare", |machine, own, other| exactly(machine, own, other, |a, b| Value::Number((a.cmp(&b) as i8).into()))),
    ("cyclePos", |machine, own, _| changed(machine, own, Time::phase)),
    ("div", |machine, own, other| exactly(machine, own, other, |a, b| Value::time(a / b))),
    ("divisible", |machine, own, other| {
        exactly(machine, own, other, |a, b| Value::Bool(b != Time::ZERO && (a / b).phase() == Time::ZERO))
    }),
    ("divmaybe", |machine, own, other| if_given(machine, own, other, |a, b| Value::time(a / b))),
    ("eq", |machine, own, other| exactly(machine, own, other, |a, b| Value::Bool(a == b))),
    ("equals", |machine, own, other| exactly(machine, own, other, |a, b| Value::Bool(a == b))),
    ("floor", |machine, own, places| rounded(machine, own, places, Time::floor)),
    ("gcd", |machine, own, other| exactly(machine, own, other, |a, b| Value::time(greatest_divisor(a, b)))),
    ("gt", |machine, own, other| exactly(machine, own, other, |a, b| Value::Bool(a > b))),
    ("gte", |machine, own, other| exactly(machine, own, other, |a, b| Value::Bool(a >= b))),
    ("inverse", |machine, own, _| changed(machine, own, |time| Time::ONE / time)),
    ("lcm", |machine, own, other| exactly(machine, own, other, |a, b| Value::time(a.max(-a).lcm(b.max(-b))))),
    ("log", |machine, own, base| exactly(machine, own, base, |a, b| if_rational(a.to_f64().log(b.to_f64())))),
    ("lt", |machine, own, other| exactly(machine, own, other, |a, b| Value::Bool(a < b))),
    ("lte", |machine, own, other| exactly(machine, own, other, |a, b| Value::Bool(a <= b))),
    ("max", |machine, own, other| exactly(machine, own, other, |a, b| Value::time(a.max(b)))),
    ("maximum", |machine, own, others| {
        let mut largest = machine.time(own)?;
        for index in 0..others.len() {
            largest = largest.max(others.time(machine, index)?);
        }
        Ok(Value::time(largest))
    }),
    ("min", |machine, own, other| exactly(machine, own, other, |a, b| Value::time(a.min(b)))),
    ("mod", |machine, own, other| {
        if other.len() == 0 {
            let (numerator, denominator) = machine.time(own)?.lowest_terms();
            return Ok(Value::Number((numerator % denominator.max(1)) as f64));
        }
        exactly(machine, own, other, |a, b| Value::time((a / b).remainder() * b))
    }),
    ("mul", |machine, own, other| exactly(machine, own, other, |a, b| Value::time(a * b))),
    ("mulmaybe", |machine, own, other| if_given(machine, own, other, |a, b| Value::time(a * b))),
    ("ne", |machine, own, other| exactly(machine, own, other, |a, b| Value::Bool(a != b))),
    ("neg", |machine, own, _| changed(machine, own, |time| -time)),
    ("nextSam", |machine, own, _| changed(machine, own, |time| time.floor() + Time::ONE)),
    ("or", |machine, own, other| exactly(machine, own, other, |a, b| Value::time(if a == Time::ZERO { b } else { a }))),
    ("pow", |machine, own, power| exactly(machine, own, power, raised)),
    ("round", |machine, own, places| rounded(machine, own, places, nearest)),
    ("roundTo", |machine, own, step| exactly(machine, own, step, |a, b| Value::time(nearest(a / b) * b))),
    ("sam", |machine, own, _| changed(machine, own, Time::floor)),
    ("show", |machine, own, _| {
        let time = machine.time(own)?;
        machine.compose(|machine| show(machine, time)).map(Value::Text)
    }),
    ("simplify", |machine, own, tolerance| {
        Ok(Value::time(Time::near(machine.number(own)?, tolerance.number_or(machine, 0, 0.001)?)))
    }),
    ("sub", |machine, own, other| exactly(machine, own, other, |a, b| Value::time(a - b))),
    ("submaybe", |machine, own, other| if_given(machine, own, other, |a, b| Value::time(a - b))),
    ("toContinued", continued),
    ("toFraction", |machine, own, is_mixed| written(machine, own, is_mixed, Spelling::Plain)),
    ("toLatex", |machine, own, is_mixed| written(machine, own, is_mixed, Spelling::Latex)),
    ("wholeCycle", |machine, own, _| {
        let cycle = machine.time(own)?.floor();
        time_span(machine, Span::new(cycle, cycle + Time::ONE))
    }),
];

/// The number that a fraction is given as: a number, a text such as `1/3` or `1 1/2`, a pair, or an `n` and a `d`.
pub(in crate::library) fn fraction(machine: &Machine, arguments: Args) -> Outcome<f64> {
    let divided = |above, below| -> Outcome<f64> { Ok(machine.number(above)? / machine.number(below)?) };
    let given = machine.plain(arguments.get(machine, 0));
    let number = match given {
        Value::Undefined | Value::Null => 0.0,
        Value::List(pair) => divided(machine.memory().item(pair, 0), machine.memory().item(pair, 1))?,
        Value::Record(parts) => divided(machine.peek(parts, "n"), machine.peek(parts, "d"))?,
        _ => machine.word_of(given).and_then(parse).map_or_else(|| machine.number(given), Ok)?,
    };
    Ok(number / arguments.number_or(machine, 1, 1.0)?)
}

fn parse(word: &str) -> Option<f64> {
    let (before, denominator) = word.split_once(['/', ':'])?;
    let (whole, numerator) = before.trim().split_once(' ').unwrap_or(("0", before));
    let whole: f64 = whole.parse().ok()?;
    let part = numerator.trim().parse::<f64>().ok()? / denominator.trim().parse::<f64>().ok()?;
    Some(if whole.is_sign_negative() { whole - part } else { whole + part })
}

fn exactly(machine: &Machine, own: Value, other: Args, reckon: fn(Time, Time) -> Value) -> Outcome<Value> {
    let given = other.get(machine, 0);
    if machine.constant(given).is_none() {
        return Err(Problem::Invalid("this is a plain number; to make a pattern of it, write `pure(number)`"));
    }
    Ok(reckon(machine.time(own)?, machine.time(Value::Number(fraction(machine, other)?))?))
}

fn if_given(machine: &Machine, own: Value, other: Args, reckon: fn(Time, Time) -> Value) -> Outcome<Value> {
    if other.get(machine, 0) == Value::Undefined { Ok(Value::Undefined) } else { exactly(machine, own, other, reckon) }
}

fn changed(machine: &Machine, own: Value, change: fn(Time) -> Time) -> Outcome<Value> {
    machine.time(own).map(|time| Value::time(change(time)))
}

fn nearest(time: Time) -> Time {
    (time + Time::new(1, 2)).floor()
}

/// Rounds to so many decimal places.
fn rounded(machine: &Machine, own: Value, places: Args, to_whole: fn(Time) -> Time) -> Outcome<Value> {
    let scale = Time::from(10i64.pow(places.number_or(machine, 0, 0.0)?.clamp(0.0, 12.0) as u32));
    Ok(Value::time(to_whole(machine.time(own)? * scale) / scale))
}

fn greatest_divisor(a: Time, b: Time) -> Time {
    let a = a.max(-a);
    let b = b.max(-b);
    if a == Time::ZERO || b == Time::ZERO { a + b } else { a * b / a.lcm(b) }
}

fn raised(base: Time, power: Time) -> Value {
    let result = base.to_f64().powf(power.to_f64());
    if power.phase() == Time::ZERO { Value::Number(result) } else { if_rational(result) }
}

/// A root or a logarithm is `null` unless it is a fraction.
fn if_rational(number: f64) -> Value {
    const LARGEST_DENOMINATOR: u16 = 1000;
    let is_whole = |scaled: f64| (scaled - round(scaled)).abs() < 1e-10;
    let denominator = (1..=LARGEST_DENOMINATOR).map(f64::from).find(|denominator| is_whole(number * denominator));
    denominator.map_or(Value::Null, |denominator| Value::Number(round(number * denominator) / denominator))
}

fn continued(machine: &mut Machine, own: Value, _: Args) -> Outcome<Value> {
    let (numerator, mut below) = machine.time(own)?.lowest_terms();
    let mut above = numerator.saturating_abs();
    let terms = machine.gathered(|machine, terms| {
        while below != 0 {
            machine.push(terms, Value::Number((above / below) as f64))?;
            let rest = above % below;
            above = below;
            below = rest;
        }
        Ok(())
    })?;
    machine.array(terms)
}

/// Writes a time as its numerator and its denominator, even if that is 1.
pub(super) fn show(machine: &mut Machine, time: Time) -> Outcome<()> {
    let (numerator, denominator) = time.lowest_terms();
    machine.write(format_args!("{numerator}/{denominator}"))
}

#[derive(Clone, Copy)]
enum Spelling {
    Plain,
    Latex,
}

fn written(machine: &mut Machine, own: Value, is_mixed: Args, spelling: Spelling) -> Outcome<Value> {
    let (numerator, denominator) = machine.time(own)?.lowest_terms();
    if denominator == 1 {
        return machine.formatted(format_args!("{numerator}"));
    }
    let size = numerator.saturating_abs();
    let whole = if machine.memory().truthy(is_mixed.get(machine, 0)) { size / denominator } else { 0 };
    let rest = size - whole * denominator;
    let text = machine.compose(|machine| {
        machine.write(format_args!("{}", if numerator < 0 { "-" } else { "" }))?;
        match spelling {
            Spelling::Plain if whole > 0 => machine.write(format_args!("{whole} {rest}/{denominator}")),
            Spelling::Plain => machine.write(format_args!("{rest}/{denominator}")),
            Spelling::Latex if whole > 0 => machine.write(format_args!("{whole}\\frac{{{rest}}}{{{denominator}}}")),
            Spelling::Latex => machine.write(format_args!("\\frac{{{rest}}}{{{denominator}}}")),
        }
    })?;
    Ok(Value::Text(text))
}
