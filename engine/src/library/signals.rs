//! Continuous patterns. They have no onsets, so they sound only through a pattern that has.

use std::f64::consts::TAU;

use super::{Declaration, Form, numbers};
use crate::pattern::{Args, Function, Machine, Node, Outcome, Pattern, Value};
use crate::time::{Span, Time};

type Make = fn(&mut Machine) -> Outcome<Pattern>;

pub(super) const FUNCTIONS: &[Declaration] = &[
    Declaration {
        names: &["sine"],
        parameters: &[],
        doc: "A sine wave from 0 to 1 that starts at 0.5.",
        example: r#"s("hh*8").pan(sine)"#,
        form: Form::Constant(sine),
    },
    Declaration {
        names: &["cosine"],
        parameters: &[],
        doc: "A sine wave from 0 to 1 that starts at 1.",
        example: r#"s("hh*8").pan(cosine)"#,
        form: Form::Constant(cosine),
    },
    Declaration {
        names: &["saw"],
        parameters: &[],
        doc: "Rises from 0 to 1 in each cycle.",
        example: r#"s("hh*8").gain(saw)"#,
        form: Form::Constant(saw),
    },
    Declaration {
        names: &["isaw"],
        parameters: &[],
        doc: "Falls from 1 to 0 in each cycle.",
        example: r#"s("hh*8").gain(isaw)"#,
        form: Form::Constant(isaw),
    },
    Declaration {
        names: &["tri"],
        parameters: &[],
        doc: "Rises from 0 to 1 and falls back in each cycle.",
        example: r#"s("hh*8").pan(tri)"#,
        form: Form::Constant(tri),
    },
    Declaration {
        names: &["itri"],
        parameters: &[],
        doc: "Falls from 1 to 0 and rises back in each cycle.",
        example: r#"s("hh*8").pan(itri)"#,
        form: Form::Constant(itri),
    },
    Declaration {
        names: &["square"],
        parameters: &[],
        doc: "0 for the first half of each cycle, then 1.",
        example: r#"s("hh*8").pan(square)"#,
        form: Form::Constant(square),
    },
    Declaration {
        names: &["sine2"],
        parameters: &[],
        doc: "`sine`, from -1 to 1.",
        example: r#"note("60*8".add(sine2))"#,
        form: Form::Constant(|machine| machine.node(Node::Signal(|_, span| wave(span.begin)))),
    },
    Declaration {
        names: &["cosine2"],
        parameters: &[],
        doc: "`cosine`, from -1 to 1.",
        example: r#"note("60*8".add(cosine2))"#,
        form: Form::Constant(|machine| machine.node(Node::Signal(|_, span| wave(span.begin + Time::new(1, 4))))),
    },
    Declaration {
        names: &["saw2"],
        parameters: &[],
        doc: "`saw`, from -1 to 1.",
        example: r#"note("60*8".add(saw2))"#,
        form: Form::Constant(|machine| bipolar(machine, saw)),
    },
    Declaration {
        names: &["isaw2"],
        parameters: &[],
        doc: "`isaw`, from 1 to -1.",
        example: r#"note("60*8".add(isaw2))"#,
        form: Form::Constant(|machine| bipolar(machine, isaw)),
    },
    Declaration {
        names: &["tri2"],
        parameters: &[],
        doc: "`tri`, from -1 to 1.",
        example: r#"note("60*8".add(tri2))"#,
        form: Form::Constant(|machine| bipolar(machine, tri)),
    },
    Declaration {
        names: &["itri2"],
        parameters: &[],
        doc: "`itri`, from 1 to -1.",
        example: r#"note("60*8".add(itri2))"#,
        form: Form::Constant(|machine| bipolar(machine, itri)),
    },
    Declaration {
        names: &["square2"],
        parameters: &[],
        doc: "`square`, from -1 to 1.",
        example: r#"note("60*8".add(square2))"#,
        form: Form::Constant(|machine| bipolar(machine, square)),
    },
    Declaration {
        names: &["sinewave"],
        parameters: &[],
        doc: "The Tidal paper's sine: from -1 to 1, and read at the middle of an event, not its start.",
        example: "note(sinewave.mul(12).add(60).segment(8))",
        form: Form::Constant(|machine| {
            machine.node(Node::Signal(|_, span| {
                (TAU * ((span.begin + span.end) * Time::new(1, 2)).phase().to_f64()).sin()
            }))
        }),
    },
    Declaration {
        names: &["time"],
        parameters: &[],
        doc: "The position in cycles.",
        example: "note(time.mul(4).mod(12).add(60).segment(4))",
        form: Form::Constant(time),
    },
    Declaration {
        names: &["signal"],
        parameters: &["function"],
        doc: "A signal of the score's own: the function is given the position in cycles.",
        example: "note(signal(t => 60 + t * t % 12).segment(4))",
        form: Form::Source(|machine, arguments| {
            let time = time(machine)?;
            machine.map(time, Args::Many(arguments).function(machine, 0)?)
        }),
    },
    Declaration {
        names: &["steady"],
        parameters: &["value"],
        doc: "The value as a continuous signal: `hold` in the Tidal paper.",
        example: r#"note("c e").fast(steady(1.5))"#,
        form: Form::Source(|machine, arguments| machine.node(Node::Steady(machine.memory().item(arguments, 0)))),
    },
    Declaration {
        names: &["cyclesPer"],
        parameters: &[],
        doc: "The length in cycles of the event that reads it.",
        example: r#"note("c [e g]").gain(cyclesPer.mul(2))"#,
        form: Form::Constant(|machine| machine.node(Node::Signal(|_, span| span.length().to_f64()))),
    },
    Declaration {
        names: &["per", "perCycle"],
        parameters: &[],
        doc: "How many times the event that reads it would fit a cycle.",
        example: r#"note("c [e g]").lpf(per.mul(400))"#,
        form: Form::Constant(|machine| machine.node(Node::Signal(|_, span| span.length().to_f64().recip()))),
    },
    Declaration {
        names: &["perx"],
        parameters: &[],
        doc: "1 for an event of a whole cycle, and 1 more for each halving.",
        example: r#"note("c [e g]").lpf(perx.mul(400))"#,
        form: Form::Constant(|machine| machine.node(Node::Signal(|_, span| 1.0 - span.length().to_f64().log2()))),
    },
];

fn sine(machine: &mut Machine) -> Outcome<Pattern> {
    machine.node(Node::Signal(|_, span| (wave(span.begin) + 1.0) / 2.0))
}

fn cosine(machine: &mut Machine) -> Outcome<Pattern> {
    machine.node(Node::Signal(|_, span| (wave(span.begin + Time::new(1, 4)) + 1.0) / 2.0))
}

pub(super) fn saw(machine: &mut Machine) -> Outcome<Pattern> {
    machine.node(Node::Signal(phase))
}

fn isaw(machine: &mut Machine) -> Outcome<Pattern> {
    machine.node(Node::Signal(|machine, span| 1.0 - phase(machine, span)))
}

fn tri(machine: &mut Machine) -> Outcome<Pattern> {
    halves(machine, saw, isaw)
}

fn itri(machine: &mut Machine) -> Outcome<Pattern> {
    halves(machine, isaw, saw)
}

fn square(machine: &mut Machine) -> Outcome<Pattern> {
    machine.node(Node::Signal(|machine, span| (2.0 * phase(machine, span)).floor()))
}

pub(super) fn time(machine: &mut Machine) -> Outcome<Pattern> {
    machine.time_signal()
}

fn halves(machine: &mut Machine, first: Make, second: Make) -> Outcome<Pattern> {
    let slopes = [Value::Pattern(first(machine)?), Value::Pattern(second(machine)?)];
    let slopes = machine.list_of(&slopes)?;
    machine.fastcat(slopes)
}

pub(super) fn bipolar(machine: &mut Machine, make: Make) -> Outcome<Pattern> {
    let signal = make(machine)?;
    machine.map(signal, Function::new(numbers::to_bipolar))
}

/// Signals reckon in floats as Strudel's do, since `floor` and `scale` can turn the last bit into another note. Whole
/// laps are taken off first, so that a cycle far into a song is as exact as an early one.
fn position(time: Time) -> f64 {
    const CYCLES_A_LAP: i64 = 1 << 20;
    (time - (time.cycle() / CYCLES_A_LAP * CYCLES_A_LAP).into()).to_f64()
}

fn wave(time: Time) -> f64 {
    (TAU * position(time)).sin()
}

fn phase(machine: &Machine, span: Span) -> f64 {
    let position = position(span.begin);
    if machine.before_start { position.rem_euclid(1.0) } else { position.fract() }
}
