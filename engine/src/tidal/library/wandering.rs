//! Chance that has a shape: smooth noise, chains of states, and cycles that are divided unevenly.

use std::f64::consts::TAU;

use super::Parameter::{Any, List as Items, Number, Numbers};
use super::{Declaration, Form, PATTERN, declare};
use crate::pattern::{Args, Function, List, Machine, Node, Outcome, Pattern, Side, Slice, Step, Value};
use crate::tidal::chance::draw_at;
use crate::tidal::mistakes::TOO_SHORT;
use crate::tidal::words;
use crate::time::{Span, Time};

pub(super) const FUNCTIONS: &[Declaration] = &[
    declare(
        &["perlin"],
        &[],
        "A random signal from 0 to 1 that wanders smoothly to a new value in each cycle.",
        r#"d1 $ s "hh*8" # pan perlin"#,
        Form::Source(|machine, _| machine.node(Node::Signal(|machine, span| wandering(machine, span.begin.to_f64())))),
    ),
    declare(
        &["perlinWith"],
        &[Numbers("position")],
        "Like `perlin`, along a signal of your own in place of time.",
        r#"d1 $ s "hh*8" # pan (perlinWith (saw * 4))"#,
        Form::Change(|machine, _, positions| {
            machine.map(
                positions,
                Function::new(|machine, _, position| {
                    Ok(Value::Number(wandering(machine, position.number(machine, 0)?)))
                }),
            )
        }),
    ),
    declare(
        &["perlin2"],
        &[Numbers("height")],
        "A random landscape from 0 to 1. Time goes across it, and a signal of your own goes up and down.",
        r#"d1 $ s "hh*16" # pan (perlin2 (sine * 4))"#,
        Form::Change(|machine, _, heights| {
            let time = machine.time_signal()?;
            machine.apply(Side::Both, time, heights, Function::new(landscape))
        }),
    ),
    declare(
        &["perlin2With"],
        &[Numbers("across"), Numbers("height")],
        "Like `perlin2`, with a signal of your own in place of time.",
        r#"d1 $ s "hh*16" # pan (perlin2With (cosine * 2) (sine * 2))"#,
        Form::Change(|machine, given, heights| {
            let across = given.pattern(machine, 0)?;
            machine.apply(Side::Both, across, heights, Function::new(landscape))
        }),
    ),
    declare(
        &["markovPat"],
        &[Number("steps"), Number("first"), Items("chances")],
        "A new chain of so many states in each cycle. Each state, from 0, has a list with the chance of each next one.",
        r#"d1 $ n (markovPat 8 0 [[1, 3], [2, 1]]) # s "superpiano""#,
        Form::Source(|machine, given| {
            let held = given.to_list(machine)?;
            let nothing = machine.silence()?;
            machine.custom(nothing, Value::List(held), play_chain)
        }),
    ),
    declare(
        &["runMarkov"],
        &[Any("steps"), Items("chances"), Any("first"), Any("cycle")],
        "The chain that `markovPat` plays in one cycle, as a list.",
        r#"d1 $ n (listToPat (runMarkov 8 [[1, 3], [2, 1]] 0 5)) # s "superpiano""#,
        Form::Value(|machine, given| {
            let steps = words::number(machine, given.get(machine, 0))?;
            let first = words::number(machine, given.get(machine, 2))?;
            let cycle = words::number(machine, given.get(machine, 3))?;
            Chain { steps: steps as usize, first, chances: given.list(machine, 1)? }
                .states(machine, cycle)
                .map(Value::List)
        }),
    ),
    declare(
        &["stripe", "slowstripe"],
        &[Number("times"), PATTERN],
        "Plays the pattern so many times a cycle, each at a random speed. `slowstripe` takes as many cycles for that.",
        r#"d1 $ stripe 3 $ s "bd sd hh""#,
        Form::Varied(|machine, name, given| {
            let pattern = given.pattern(machine, 1)?;
            let striped = machine.custom(pattern, given.get(machine, 0), play_stripes)?;
            let cycles = if name == 0 { Time::ONE } else { given.time(machine, 0)?.floor() };
            machine.slow(cycles, striped).map(Value::Pattern)
        }),
    ),
];

/// Goes from one number to another as `share` goes from 0 to 1, slowly at both ends.
fn eased(from: f64, to: f64, share: f64) -> f64 {
    from + share.powi(3) * (10.0 + share * (6.0 * share - 15.0)) * (to - from)
}

/// Eases from the draw at each whole position to the next.
fn wandering(machine: &Machine, position: f64) -> f64 {
    let whole = position.floor();
    eased(draw_at(machine, whole), draw_at(machine, whole + 1.0), position - whole)
}

/// Perlin's noise in a plane, where a slope is drawn for each point of the grid.
fn landscape(machine: &mut Machine, _: &Function, place: Args) -> Outcome<Value> {
    /// Each row of the grid has its draws this much later than the one below.
    const ROW_CYCLES: f64 = 0.0001;
    let across = place.number(machine, 0)?;
    let height = place.number(machine, 1)?;
    let corner = |column: f64, row: f64| {
        let (sine, cosine) = (TAU * draw_at(machine, column + ROW_CYCLES * row)).sin_cos();
        cosine * (across - column) + sine * (height - row)
    };
    let left = across.floor();
    let edge = |row| eased(corner(left, row), corner(left + 1.0, row), across - left);
    let bottom = height.floor();
    Ok(Value::Number(0.5 + eased(edge(bottom), edge(bottom + 1.0), height - bottom) / 2.0))
}

struct Chain {
    steps: usize,
    first: f64,
    /// A list of weights for each state.
    chances: List,
}

impl Chain {
    /// Each step but the first has the draw of its own time.
    fn states(&self, machine: &mut Machine, cycle: f64) -> Outcome<List> {
        let mut state = self.first;
        machine.list(self.steps, |machine, step| {
            if step > 0 {
                let weights = Args::Many(self.chances).get(machine, state as usize).as_list().ok_or(&TOO_SHORT)?;
                state =
                    weighed_place(machine, weights, draw_at(machine, cycle + step as f64 / self.steps as f64))? as f64;
            }
            Ok(Value::Number(state))
        })
    }
}

/// The place of the weight that a draw falls on.
fn weighed_place(machine: &mut Machine, weights: List, draw: f64) -> Outcome<usize> {
    machine.spend(weights.len())?;
    let weight = |machine: &mut Machine, index| words::number(machine, machine.memory().item(weights, index));
    let total = (0..weights.len()).try_fold(0.0, |total, index| weight(machine, index).map(|weight| total + weight))?;
    let mut left = draw * total;
    for index in 0..weights.len() {
        left -= weight(machine, index)?;
        if left <= 0.0 {
            return Ok(index);
        }
    }
    Ok(weights.len().saturating_sub(1))
}

/// `held` has the arguments of `markovPat`.
fn play_chain(machine: &mut Machine, _: Pattern, held: Value, span: Span) -> Outcome<()> {
    let given = Args::spread(held);
    let chain =
        Chain { steps: given.count(machine, 0)?, first: given.number(machine, 1)?, chances: given.list(machine, 2)? };
    span.cycles().try_for_each(|asked| {
        let states = chain.states(machine, asked.begin.cycle() as f64)?;
        let pattern = machine.fastcat(states)?;
        machine.query(pattern, asked)
    })
}

/// Each stripe is one, two or three units long, and has the pattern's next cycle.
fn play_stripes(machine: &mut Machine, pattern: Pattern, count: Value, span: Span) -> Outcome<()> {
    let count = machine.number(count)? as usize;
    span.cycles().try_for_each(|asked| {
        machine.spend(count)?;
        let cycle = asked.begin.cycle() as f64;
        let units = |machine: &Machine, index| 1 + (3.0 * draw_at(machine, cycle + index as f64 / count as f64)) as i64;
        let total = (0..count).map(|index| units(machine, index)).sum();
        let start = machine.arena().steps.end();
        let mut reached = 0;
        for index in 0..count {
            let begin = Time::new(reached, total);
            reached += units(machine, index);
            let pattern = machine.late(-Time::from(index as i64), pattern)?;
            machine.arena().steps.push(Step { place: Span::new(begin, Time::new(reached, total)), pattern })?;
        }
        let stripes = machine.node(Node::Anchored(Slice { start, len: count as u32 }))?;
        machine.query(stripes, asked)
    })
}
