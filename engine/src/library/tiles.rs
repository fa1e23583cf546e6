//! What tiles of every medium can do, and tiles of notes.

use super::{Declaration, Form, tonal};
use crate::diagnostic::{Reason, reason};
use crate::pattern::{Args, Machine, Outcome, Pattern, Problem, Value, Wanted};
use crate::tile::{Atom, Media, Semitones, Shape, TermId, Terms};
use crate::time::{Span, Time};

const NO_LENGTH: Reason = reason(
    "only a tile whose length is above zero can be looped",
    "`reset`, `coreset` and `inverse` take its length away; give it one with `.then(wait(1))`",
);
const NO_NOTES: Reason = reason("a drawing has no notes to play", "show it with `draw(...)`");

pub(super) const SHARED: &[Declaration] = &[
    Declaration {
        names: &["then"],
        parameters: &["...tiles"],
        doc: "The product: each tile starts where the one before it has moved to, in time, pitch and space.",
        example: r#"tile("c4 e4", 1/4).then(tile("g4", 3/4)).loop()"#,
        form: Form::Tile(|machine, first, rest| {
            let mut product = first;
            for index in 0..rest.len() {
                let next = machine.tile(rest.get(machine, index))?;
                product = machine.add_term(Shape::Then(product, next))?;
            }
            Ok(Value::Tile(product))
        }),
    },
    Declaration {
        names: &["times"],
        parameters: &["count"],
        doc: "The product of so many copies.",
        example: r#"tile("c4 e4", 1/4).then(rise(2)).times(4).loop()"#,
        form: Form::Tile(|machine, tile, count| match number(machine, count, 0)?.round() {
            count @ 0.0.. => new_tile(machine, Shape::Times(tile, count as u32)),
            _ => Err(Problem::Invalid("a count cannot be negative; `inverse` goes the other way")),
        }),
    },
    Declaration {
        names: &["reset"],
        parameters: &[],
        doc: "Goes back to its start, so that the next tile starts together with it.",
        example: r#"tile("c3 g3", 3/2).reset().then(tile("e4 g4 c5", 1)).loop()"#,
        form: Form::Tile(|machine, tile, _| new_tile(machine, Shape::Reset(tile))),
    },
    Declaration {
        names: &["coreset"],
        parameters: &[],
        doc: "Ends where it would have started: before a tile it is a pickup, and after one they end together.",
        example: r#"tile("g3 a3 b3", 3/8).coreset().then(tile("c4 e4", 1)).loop()"#,
        form: Form::Tile(|machine, tile, _| {
            let inverse = machine.add_term(Shape::Inverse(tile))?;
            new_tile(machine, Shape::Reset(inverse))
        }),
    },
    Declaration {
        names: &["inverse"],
        parameters: &[],
        doc: "The same notes or lines, entered at their end and left at their start. It is no retrograde.",
        example: r#"tile("c4 e4", 3/2).then(tile("g4 a4", 1/2).inverse()).loop()"#,
        form: Form::Tile(|machine, tile, _| new_tile(machine, Shape::Inverse(tile))),
    },
    Declaration {
        names: &["wait"],
        parameters: &["cycles"],
        doc: "A move in time. A negative one steps back.",
        example: r#"tile("c4 e4", 1/2).then(wait(-1/8), tile("g4", 5/8)).loop()"#,
        form: Form::Utility(|machine, cycles| {
            let cycles = time(machine, cycles, 0)?;
            new_tile(machine, Shape::Wait(cycles))
        }),
    },
    Declaration {
        names: &["delay"],
        parameters: &["cycles"],
        doc: "Waits first, so the tile and all that follows it come later.",
        example: r#"tile("c4 e4", 3/4).delay(1/4).loop()"#,
        form: Form::Tile(|machine, tile, cycles| {
            let cycles = time(machine, cycles, 0)?;
            let wait = machine.add_term(Shape::Wait(cycles))?;
            new_tile(machine, Shape::Then(wait, tile))
        }),
    },
    Declaration {
        names: &["stretch"],
        parameters: &["factor"],
        doc: "Makes it so many times as long. What follows keeps its own speed.",
        example: r#"tile("c4 e4 g4", 1/2).stretch(3).loop()"#,
        form: Form::Tile(|machine, tile, factor| stretched(machine, tile, factor, 0)),
    },
    Declaration {
        names: &["start"],
        parameters: &[],
        doc: "Leaves out all before its time 0.",
        example: r#"tile("c4 d4 e4 f4", 1).delay(-1/2).start().loop()"#,
        form: Form::Tile(|machine, tile, _| {
            new_tile(machine, Shape::Cut(tile, Span { begin: Time::ZERO, ..Span::ALWAYS }))
        }),
    },
    Declaration {
        names: &["stop"],
        parameters: &[],
        doc: "Leaves out all from its time 0 on.",
        example: r#"tile("c4 d4 e4 f4", 1).delay(-1/2).stop().loop()"#,
        form: Form::Tile(|machine, tile, _| {
            new_tile(machine, Shape::Cut(tile, Span { end: Time::ZERO, ..Span::ALWAYS }))
        }),
    },
    Declaration {
        names: &["play"],
        parameters: &["from", "to"],
        doc: "Keeps only what starts from one time up to another, where it is. Its length stays.",
        example: r#"tile("c4 d4 e4 f4", 1).play(1/4, 3/4).loop()"#,
        form: Form::Tile(|machine, tile, ends| {
            let window = Span::new(time(machine, ends, 0)?, time(machine, ends, 1)?);
            new_tile(machine, Shape::Cut(tile, window))
        }),
    },
];

pub(super) const MUSIC: &[Declaration] = &[
    Declaration {
        names: &["tile"],
        parameters: &["pattern", "length?"],
        doc: "The events that start in the pattern's first cycle, fitted to so many cycles (1).",
        example: r#"tile(note("c4 e4 g4").s("piano"), 3/4).loop()"#,
        form: Form::Utility(|machine, arguments| {
            let pattern = arguments.pattern(machine, 0)?;
            let notes = Atom::Notes { pattern: Value::Pattern(pattern), reach: reach(machine, pattern) };
            let tile = machine.add_term(Shape::Atom(notes))?;
            if arguments.len() > 1 { stretched(machine, tile, arguments, 1) } else { Ok(Value::Tile(tile)) }
        }),
    },
    Declaration {
        names: &["rise"],
        parameters: &["semitones"],
        doc: "A move in pitch: it transposes all that follows. Plain numbers move by as much, so they can be degrees.",
        example: r#"tile("c4 e4", 1/2).then(rise(7), tile("c4 e4", 1/2)).loop()"#,
        form: Form::Utility(|machine, by| {
            let by = number(machine, by, 0)?;
            new_tile(machine, Shape::Atom(Atom::Rise(Semitones(by))))
        }),
    },
    Declaration {
        names: &["transpose"],
        parameters: &["semitones"],
        doc: "Transposes this tile alone.",
        example: r#"tile("c4 e4", 1/2).transpose(7).then(tile("c4 e4", 1/2)).loop()"#,
        form: Form::Tile(|machine, tile, by| {
            let by = number(machine, by, 0)?;
            let up = machine.add_term(Shape::Atom(Atom::Rise(Semitones(by))))?;
            let down = machine.add_term(Shape::Atom(Atom::Rise(Semitones(-by))))?;
            let risen = machine.add_term(Shape::Then(up, tile))?;
            new_tile(machine, Shape::Then(risen, down))
        }),
    },
    Declaration {
        names: &["loop"],
        parameters: &[],
        doc: "A pattern with a copy of the tile at each multiple of its length, all at the same pitch.",
        example: r#"tile("c4 e4 g4", 3/8).loop().s("piano")"#,
        form: Form::Tile(|machine, tile, _| played(machine, tile, Some(machine.term(tile).length))),
    },
    Declaration {
        names: &["once"],
        parameters: &[],
        doc: "A pattern of one copy, whose time 0 is cycle 0.",
        example: r#"tile("c4 e4 g4", 1).delay(2).once().s("piano")"#,
        form: Form::Tile(|machine, tile, _| played(machine, tile, None)),
    },
];

pub(super) fn new_tile(machine: &mut Machine, shape: Shape<Value>) -> Outcome<Value> {
    machine.add_term(shape).map(Value::Tile)
}

/// An argument as a finite number. In an animation it can be a pattern, which is read at the present instant.
pub(super) fn number(machine: &mut Machine, arguments: Args, index: usize) -> Outcome<f64> {
    let number = match (machine.plain(arguments.get(machine, index)), machine.instant) {
        (Value::Pattern(pattern), Some(now)) => machine.number_at(pattern, now)?,
        (value, _) => machine.number(value)?,
    };
    if number.is_finite() { Ok(number) } else { Err(Problem::expected(Wanted::Number, Value::Number(number))) }
}

fn time(machine: &mut Machine, arguments: Args, index: usize) -> Outcome<Time> {
    let number = number(machine, arguments, index)?;
    machine.time(Value::Number(number))
}

fn stretched(machine: &mut Machine, tile: TermId, arguments: Args, index: usize) -> Outcome<Value> {
    let factor = time(machine, arguments, index)?;
    if factor <= Time::ZERO {
        return Err(Problem::Invalid("a length or a stretch must be above zero"));
    }
    new_tile(machine, Shape::Stretch(tile, factor))
}

/// When the events of the first cycle have ended. A pattern that cannot be queried yet is taken to end with it.
fn reach(machine: &mut Machine, pattern: Pattern) -> Time {
    let mark = machine.mark();
    let site = machine.site;
    let pace = std::mem::take(&mut machine.pace);
    let _ = machine.query(pattern, Span::new(Time::ZERO, Time::ONE));
    let ends =
        machine.events_from(mark).iter().filter(|event| event.has_onset()).map(|event| event.whole_or_part().end);
    let reach = ends.fold(Time::ONE, Time::max);
    machine.discard(mark);
    machine.site = site;
    machine.pace = pace;
    reach
}

fn played(machine: &mut Machine, tile: TermId, period: Option<Time>) -> Outcome<Value> {
    machine.term(tile).media.shared(Media::MUSIC).ok_or(Problem::Refused(&NO_NOTES))?;
    if period.is_some_and(|period| period <= Time::ZERO) {
        return Err(Problem::Refused(&NO_LENGTH));
    }
    machine.tiled(tile, period, tonal::transpose).map(Value::Pattern)
}
