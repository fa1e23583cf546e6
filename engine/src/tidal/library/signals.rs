//! Values that change all the time, and the functions that shape them.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::Parameter::{Any, Number, Numbers};
use super::{Declaration, FUNCTION, Form, Parameters, declare};
use crate::pattern::{Args, Event, Function, Machine, Node, Outcome, Pattern, Side, Value};
use crate::tidal::words::{self, Reading};
use crate::time::Span;

const RANGE: Parameters = &[Numbers("low"), Numbers("high"), Any("pattern")];

pub(super) const FUNCTIONS: &[Declaration] = &[
    declare(
        &["sine", "sine2"],
        &[],
        "A sine wave from 0 to 1, once a cycle. With a 2 in its name, each wave goes from -1.",
        r#"d1 $ s "hh*8" # pan sine"#,
        Form::Varied(|machine, name, _| wave(machine, name, |_, span| sine(phase(span)))),
    ),
    declare(
        &["cosine", "cosine2"],
        &[],
        "A sine wave that is a quarter of a cycle late, and so starts at its lowest.",
        r#"d1 $ s "hh*8" # pan cosine"#,
        Form::Varied(|machine, name, _| wave(machine, name, |_, span| sine(phase(span) - 0.25))),
    ),
    declare(
        &["saw", "saw2"],
        &[],
        "A ramp from 0 up to 1 in each cycle.",
        r#"d1 $ s "hh*8" # pan saw"#,
        Form::Varied(|machine, name, _| wave(machine, name, |_, span| phase(span))),
    ),
    declare(
        &["isaw", "isaw2"],
        &[],
        "A ramp from 1 down to 0 in each cycle.",
        r#"d1 $ s "hh*8" # pan isaw"#,
        Form::Varied(|machine, name, _| wave(machine, name, |_, span| 1.0 - phase(span))),
    ),
    declare(
        &["tri", "tri2"],
        &[],
        "A ramp from 0 up to 1 and back in each cycle.",
        r#"d1 $ s "hh*8" # pan tri"#,
        Form::Varied(|machine, name, _| {
            let up = wave(machine, name, |_, span| phase(span))?;
            let down = wave(machine, name, |_, span| 1.0 - phase(span))?;
            machine.list_of(&[up, down]).and_then(|halves| machine.fastcat(halves)).map(Value::Pattern)
        }),
    ),
    declare(
        &["square", "square2"],
        &[],
        "0 for half of each cycle, and 1 for the rest.",
        r#"d1 $ s "hh*8" # pan square"#,
        Form::Varied(|machine, name, _| wave(machine, name, |_, span| (2.0 * phase(span)).floor())),
    ),
    declare(
        &["time"],
        &[],
        "The cycles since the start of the song.",
        r#"d1 $ s "hh*8" # speed (1 + time / 8)"#,
        Form::Source(|machine, _| machine.time_signal()),
    ),
    declare(
        &["envL"],
        &[],
        "Rises from 0 to 1 in the first cycle, and stays there.",
        r#"d1 $ s "hh*8" # gain (slow 4 envL)"#,
        Form::Source(|machine, _| machine.node(Node::Signal(|_, span| progress(span)))),
    ),
    declare(
        &["envLR"],
        &[],
        "Falls from 1 to 0 in the first cycle, and stays there.",
        r#"d1 $ s "hh*8" # gain (slow 4 envLR)"#,
        Form::Source(|machine, _| machine.node(Node::Signal(|_, span| 1.0 - progress(span)))),
    ),
    declare(
        &["envEq"],
        &[],
        "Falls from 1 to 0 in the first cycle, along the curve of a crossfade.",
        r#"d1 $ s "hh*8" # gain (slow 4 envEq)"#,
        Form::Source(|machine, _| machine.node(Node::Signal(|_, span| fade_in(1.0 - progress(span))))),
    ),
    declare(
        &["envEqR"],
        &[],
        "Rises from 0 to 1 in the first cycle, along the curve of a crossfade.",
        r#"d1 $ s "hh*8" # gain (slow 4 envEqR)"#,
        Form::Source(|machine, _| machine.node(Node::Signal(|_, span| fade_in(progress(span))))),
    ),
    declare(
        &["steady"],
        &[Any("value")],
        "A signal that never changes.",
        r#"d1 $ s "hh*8" # pan (steady 0.2)"#,
        Form::Source(|machine, given| machine.node(Node::Steady(machine.plain(given.get(machine, 0))))),
    ),
    declare(
        &["sig"],
        &[FUNCTION],
        "A signal made by a function of the time in cycles.",
        r#"d1 $ s "hh*8" # pan (sig (\t -> abs (sin t)))"#,
        Form::Source(|machine, given| {
            let time = machine.time_signal()?;
            machine.map(time, given.function(machine, 0)?)
        }),
    ),
    declare(
        &["range"],
        RANGE,
        "Stretches values from 0 to 1 so that they go from low to high.",
        r#"d1 $ s "hh*8" # lpf (range 500 5000 sine)"#,
        Form::Source(|machine, given| ranged(machine, 0, given)),
    ),
    declare(
        &["rangex"],
        RANGE,
        "Like `range`, in equal ratios, which suits frequencies.",
        r#"d1 $ s "hh*8" # lpf (rangex 500 5000 sine)"#,
        Form::Source(|machine, given| ranged(machine, 1, given)),
    ),
    declare(
        &["quantise", "qround", "qfloor", "qceiling"],
        &[Number("parts"), Numbers("pattern")],
        "Rounds each value to the nearest of so many parts of 1. `qfloor` rounds down, and `qceiling` up.",
        r#"d1 $ s "hh*8" # pan (quantise 2 sine)"#,
        Form::Varied(|machine, name, given| {
            let round = Function::indexed(name, given.get(machine, 0), |machine, function, number| {
                let parts = machine.number(function.captured)?;
                let exact = number.number(machine, 0)? * parts;
                let rounded = [exact.round_ties_even(), exact.round_ties_even(), exact.floor(), exact.ceil()];
                Ok(Value::Number(rounded.get(function.index()).unwrap_or(&exact) / parts))
            });
            let numbers = given.pattern(machine, 1)?;
            machine.map(numbers, round).map(Value::Pattern)
        }),
    ),
    declare(
        &["smooth"],
        &[Numbers("pattern")],
        "A signal that slides from each value of a pattern to the next.",
        r#"d1 $ s "hh*8" # pan (smooth "0 1 0.5")"#,
        Form::Change(|machine, _, numbers| machine.custom(numbers, Value::Undefined, slide)),
    ),
];

fn phase(span: Span) -> f64 {
    span.begin.phase().to_f64()
}

fn progress(span: Span) -> f64 {
    span.begin.to_f64().clamp(0.0, 1.0)
}

pub(super) fn sine(phase: f64) -> f64 {
    ((TAU * phase).sin() + 1.0) / 2.0
}

/// The gain of a pattern that has faded in so far, from 0 to 1.
pub(super) fn fade_in(progress: f64) -> f64 {
    (FRAC_PI_2 * progress).sin().max(0.0).sqrt()
}

/// The second name is that of the wave from -1 to 1.
fn wave(machine: &mut Machine, name: usize, shape: fn(&Machine, Span) -> f64) -> Outcome<Value> {
    let unipolar = machine.node(Node::Signal(shape))?;
    if name == 0 {
        return Ok(Value::Pattern(unipolar));
    }
    let widen = Function::new(|machine, _, level| Ok(Value::Number(2.0 * level.number(machine, 0)? - 1.0)));
    machine.map(unipolar, widen).map(Value::Pattern)
}

/// The curve is 0 for a straight one.
fn ranged(machine: &mut Machine, curve: usize, given: Args) -> Outcome<Pattern> {
    fn between(machine: &mut Machine, curve: usize, ends: Args, share: Value) -> Outcome<Value> {
        let low = ends.number(machine, 0)?;
        let high = ends.number(machine, 1)?;
        let Value::Number(share) = words::read(machine, share, Reading::Number)? else { return Ok(Value::Dropped) };
        Ok(Value::Number(if curve == 0 { share * (high - low) + low } else { low * (high / low).powf(share) }))
    }
    let shares = words::pattern(machine, given.get(machine, 2))?;
    let (ends, _) = given.to_list(machine)?.split_at(2);
    if machine.memory().items(ends).iter().all(|end| machine.constant(*end).is_some()) {
        let stretch = Function::indexed(curve, Value::List(ends), |machine, function, share| {
            between(machine, function.index(), function.captures(), share.get(machine, 0))
        });
        return machine.map(shares, stretch);
    }
    let ends = machine.gather(Side::Right, ends)?;
    let stretch = Function::indexed(curve, Value::Undefined, |machine, function, both| {
        between(machine, function.index(), Args::spread(both.get(machine, 0)), both.get(machine, 1))
    });
    machine.apply(Side::Right, ends, shares, stretch)
}

fn slide(machine: &mut Machine, numbers: Pattern, _: Value, span: Span) -> Outcome<()> {
    let first_in = |machine: &mut Machine, span: Span| -> Outcome<Option<Event>> {
        let mark = machine.mark();
        machine.query(numbers, span)?;
        let first = machine.event(mark);
        machine.discard(mark);
        Ok(first)
    };
    let middle = (span.begin + span.end) / 2.into();
    let Some(event) = first_in(machine, Span::new(middle, middle))? else { return Ok(()) };
    let whole = event.whole_or_part();
    let from = machine.number(event.value)?;
    let to = first_in(machine, Span::new(whole.end, whole.end))?.map_or(Ok(from), |next| machine.number(next.value))?;
    let share = ((middle - whole.begin) / whole.length()).to_f64();
    machine.emit(Event { whole: None, part: span, value: Value::Number(from + share * (to - from)), ..event })
}
