//! Random signals and choices, and the functions that apply by chance.

use super::Parameter::{Any, List as Items, Number, Numbers};
use super::conditions::cycles_that;
use super::parts::{changed, patterns, piece, several, switch, tuple, wrapped};
use super::timing::spread_over;
use super::{Declaration, FUNCTION, Form, PATTERN, Parameters, declare};
use crate::pattern::{Args, Function, Join, List, Machine, Outcome, Pattern, Side, Value};
use crate::tidal::chance::{Kept, draw_at, draws_at, rand, sifted};
use crate::tidal::words;
use crate::time::Time;

const SOMETIMES: Parameters = &[FUNCTION, PATTERN];
const BY_CHANCE: Parameters = &[Number("chance"), FUNCTION, PATTERN];
const PARTS: Parameters = &[Number("parts"), PATTERN];

/// In the order of the names from `sometimes` on.
const CHANCES: [f64; 5] = [0.5, 0.75, 0.25, 0.9, 0.1];

pub(super) const FUNCTIONS: &[Declaration] = &[
    declare(
        &["rand"],
        &[],
        "A random signal from 0 to 1. It is the same whenever the song passes the same place.",
        r#"d1 $ s "hh*8" # pan rand"#,
        Form::Source(|machine, _| rand(machine)),
    ),
    declare(
        &["irand"],
        &[Number("count")],
        "A signal of random whole numbers, from 0 up to below the count.",
        r#"d1 $ s "superpiano*8" # n (irand 12)"#,
        Form::Source(|machine, given| whole_numbers(machine, given.get(machine, 0))),
    ),
    declare(
        &["brand"],
        &[],
        "A signal of random truths.",
        r#"d1 $ struct (segment 16 brand) $ s "hh""#,
        Form::Source(|machine, _| truths(machine, Value::Number(0.5))),
    ),
    declare(
        &["brandBy"],
        &[Number("chance")],
        "A signal of random truths, with this chance of a `t`.",
        r#"d1 $ struct (segment 16 $ brandBy 0.8) $ s "hh""#,
        Form::Source(|machine, given| truths(machine, given.get(machine, 0))),
    ),
    declare(
        &["choose"],
        &[Items("values")],
        "A signal of values from the list, chosen at random.",
        r#"d1 $ s "superpiano*8" # n (choose [0, 3, 7])"#,
        Form::Source(|machine, given| {
            rand(machine).and_then(|chance| chosen(machine, chance, given.list(machine, 0)?))
        }),
    ),
    declare(
        &["chooseBy"],
        &[Numbers("position"), Items("values")],
        "The value at a position in the list, from 0 to 1.",
        r#"d1 $ s "superpiano*8" # n (chooseBy sine [0, 3, 7])"#,
        Form::Source(|machine, given| {
            given.pattern(machine, 0).and_then(|chance| chosen(machine, chance, given.list(machine, 1)?))
        }),
    ),
    declare(
        &["cycleChoose"],
        &[Items("values")],
        "A value from the list for each cycle, chosen at random.",
        r#"d1 $ s "superpiano*4" # n (cycleChoose [0, 3, 7])"#,
        Form::Source(|machine, given| {
            each_cycle(machine).and_then(|chance| chosen(machine, chance, given.list(machine, 0)?))
        }),
    ),
    declare(
        &["wchoose"],
        &[Items("pairs")],
        "Like `choose`, where each value is paired with its weight.",
        r#"d1 $ s "superpiano*8" # n (wchoose [(0, 3), (7, 1)])"#,
        Form::Source(|machine, given| rand(machine).and_then(|chance| weighed(machine, chance, given.get(machine, 0)))),
    ),
    declare(
        &["wchooseBy"],
        &[Numbers("position"), Items("pairs")],
        "Like `chooseBy`, where each value is paired with its weight.",
        r#"d1 $ s "superpiano*8" # n (wchooseBy saw [(0, 3), (7, 1)])"#,
        Form::Source(|machine, given| {
            given.pattern(machine, 0).and_then(|chance| weighed(machine, chance, given.get(machine, 1)))
        }),
    ),
    declare(
        &["randcat"],
        &[Items("patterns")],
        "Plays one of the patterns in each cycle, chosen at random.",
        r#"d1 $ randcat [s "bd*2", s "sd*3"]"#,
        Form::Source(|machine, given| {
            let options = patterns(machine, given, 0)?;
            let in_turn = machine.slowcat(options)?;
            let shifted =
                several(machine, options.len(), |machine, index| machine.late(-Time::from(index as i64), in_turn))?;
            let chance = each_cycle(machine)?;
            machine.choose(Join::Mix, chance, shifted)
        }),
    ),
    declare(
        &["wrandcat"],
        &[Items("pairs")],
        "Like `randcat`, where each pattern is paired with its weight.",
        r#"d1 $ wrandcat [(s "bd*2", 3), (s "sd*3", 1)]"#,
        Form::Source(|machine, given| {
            let chance = each_cycle(machine)?;
            let patterns = weighed(machine, chance, given.get(machine, 0))?;
            machine.join(Join::Mix, patterns)
        }),
    ),
    declare(
        &["spreadChoose", "spreadr"],
        &[FUNCTION, Items("values"), Any("pattern")],
        "Like `spread`, with a value chosen at random for each cycle.",
        r#"d1 $ spreadChoose fast [1, 2, 3] $ s "bd sd""#,
        Form::Source(|machine, given| {
            let chance = each_cycle(machine)?;
            let values = chosen(machine, chance, given.list(machine, 1)?)?;
            spread_over(machine, values, given)
        }),
    ),
    declare(
        &["degrade"],
        &[PATTERN],
        "Drops half of the events, at random.",
        r#"d1 $ degrade $ s "hh*16""#,
        Form::Change(|machine, _, pattern| thinned(machine, Kept::Above, 0.5, pattern)),
    ),
    declare(
        &["degradeBy"],
        &[Number("chance"), PATTERN],
        "Drops each event with this chance.",
        r#"d1 $ degradeBy 0.2 $ s "hh*16""#,
        Form::Change(|machine, given, pattern| thinned(machine, Kept::Above, given.number(machine, 0)?, pattern)),
    ),
    declare(
        &["fadeOut", "fadeIn"],
        &[Number("cycles"), PATTERN],
        "Drops ever more events over the song's first so many cycles, or ever fewer.",
        r#"d1 $ fadeOut 8 $ s "hh*16""#,
        Form::Varied(|machine, name, given| {
            let fading =
                machine.capture(&[given.get(machine, 0), Value::Bool(name == 1)], |machine, function, event| {
                    let progress =
                        (event.number(machine, 1)? / function.captures().number(machine, 0)?).clamp(0.0, 1.0);
                    let is_coming = function.captures().get(machine, 1) == Value::Bool(true);
                    let chance = if is_coming { 1.0 - progress } else { progress };
                    let is_kept = draw_at(machine, event.number(machine, 1)?) >= chance;
                    Ok(if is_kept { event.get(machine, 0) } else { Value::Dropped })
                })?;
            let pattern = given.pattern(machine, 1)?;
            let time = machine.time_signal()?;
            machine.apply(Side::Left, pattern, time, fading).map(Value::Pattern)
        }),
    ),
    declare(
        &["unDegradeBy"],
        &[Number("chance"), PATTERN],
        "Keeps just the events that `degradeBy` would drop.",
        r#"d1 $ unDegradeBy 0.8 $ s "hh*16""#,
        Form::Change(|machine, given, pattern| thinned(machine, Kept::Below, given.number(machine, 0)?, pattern)),
    ),
    declare(
        &["sometimes", "often", "rarely", "almostAlways", "almostNever"],
        SOMETIMES,
        "Applies a function to some events: to a half, three quarters, a quarter, nine tenths or a tenth of them.",
        r#"d1 $ sometimes (# speed 2) $ s "hh*8""#,
        Form::Varied(|machine, name, given| {
            let pattern = given.pattern(machine, 1)?;
            sometimes(machine, CHANCES.get(name).copied().unwrap_or_default(), given.get(machine, 0), pattern)
                .map(Value::Pattern)
        }),
    ),
    declare(
        &["sometimes'", "often'", "rarely'", "almostAlways'", "almostNever'"],
        SOMETIMES,
        "Like `sometimes` and its kin, but the dice are thrown for the events that the function makes.",
        r#"d1 $ sometimes' (fast 2) $ s "hh*4""#,
        Form::Varied(|machine, name, given| {
            let pattern = given.pattern(machine, 1)?;
            let chance = CHANCES.get(name).copied().unwrap_or_default();
            mingled(machine, chance, given.get(machine, 0), pattern).map(Value::Pattern)
        }),
    ),
    declare(
        &["sometimesBy'"],
        BY_CHANCE,
        "Like `sometimesBy`, but the dice are thrown for the events that the function makes.",
        r#"d1 $ sometimesBy' 0.3 (fast 2) $ s "hh*4""#,
        Form::Change(|machine, given, pattern| {
            mingled(machine, given.number(machine, 0)?, given.get(machine, 1), pattern)
        }),
    ),
    declare(
        &["always"],
        SOMETIMES,
        "Applies a function to every event.",
        r#"d1 $ always (# speed 2) $ s "hh*8""#,
        Form::Change(|machine, given, pattern| changed(machine, given.get(machine, 0), pattern)),
    ),
    declare(
        &["never"],
        SOMETIMES,
        "Leaves the pattern as it is.",
        r#"d1 $ never (# speed 2) $ s "hh*8""#,
        Form::Change(|_, _, pattern| Ok(pattern)),
    ),
    declare(
        &["sometimesBy"],
        BY_CHANCE,
        "Applies a function to each event with this chance.",
        r#"d1 $ sometimesBy 0.3 (# speed 2) $ s "hh*8""#,
        Form::Change(|machine, given, pattern| {
            sometimes(machine, given.number(machine, 0)?, given.get(machine, 1), pattern)
        }),
    ),
    declare(
        &["someCycles", "somecycles"],
        SOMETIMES,
        "Applies a function in half of the cycles, at random.",
        r#"d1 $ someCycles (fast 2) $ s "bd sd""#,
        Form::Change(|machine, given, pattern| {
            some_cycles(machine, Value::Number(0.5), given.get(machine, 0), pattern)
        }),
    ),
    declare(
        &["someCyclesBy", "somecyclesBy"],
        BY_CHANCE,
        "Applies a function to each cycle with this chance.",
        r#"d1 $ someCyclesBy 0.3 (fast 2) $ s "bd sd""#,
        Form::Change(|machine, given, pattern| {
            some_cycles(machine, given.get(machine, 0), given.get(machine, 1), pattern)
        }),
    ),
    declare(
        &["randrun"],
        &[Number("count")],
        "The numbers of a `run`, in a new random order in each cycle.",
        r#"d1 $ n (randrun 8) # s "superpiano""#,
        Form::Source(|machine, given| shuffled_numbers(machine, given.get(machine, 0))),
    ),
    declare(
        &["shuffle"],
        PARTS,
        "Plays the parts of each cycle in a random order, each once.",
        r#"d1 $ shuffle 4 $ s "bd hh sd cp""#,
        Form::Change(|machine, given, pattern| {
            let order = shuffled_numbers(machine, given.get(machine, 0))?;
            rearranged(machine, order, given.integer(machine, 0)?, pattern)
        }),
    ),
    declare(
        &["scramble"],
        PARTS,
        "Plays a random part of the cycle in place of each part.",
        r#"d1 $ scramble 4 $ s "bd hh sd cp""#,
        Form::Change(|machine, given, pattern| {
            let numbers = whole_numbers(machine, given.get(machine, 0))?;
            let order = machine.segment(given.time(machine, 0)?, numbers)?;
            rearranged(machine, order, given.integer(machine, 0)?, pattern)
        }),
    ),
];

pub(super) fn whole_numbers(machine: &mut Machine, count: Value) -> Outcome<Pattern> {
    let chance = rand(machine)?;
    let scale = Function::capturing(count, |machine, function, draw| {
        Ok(Value::Number((draw.number(machine, 0)? * machine.number(function.captured)?).floor()))
    });
    machine.map(chance, scale)
}

fn truths(machine: &mut Machine, chance: Value) -> Outcome<Pattern> {
    let draws = rand(machine)?;
    machine.map(
        draws,
        Function::capturing(chance, |machine, function, draw| {
            Ok(Value::Bool(draw.number(machine, 0)? < machine.number(function.captured)?))
        }),
    )
}

fn each_cycle(machine: &mut Machine) -> Outcome<Pattern> {
    let chance = rand(machine)?;
    machine.segment(Time::ONE, chance)
}

fn chosen(machine: &mut Machine, chance: Pattern, values: List) -> Outcome<Pattern> {
    let pick = Function::capturing(Value::List(values), |machine, function, position| {
        let values = function.captured_list();
        let index = (position.number(machine, 0)? * values.len() as f64).floor();
        Ok(wrapped(machine, values, index as i64).map_or(Value::Dropped, |value| machine.plain(value)))
    });
    machine.map(chance, pick)
}

fn weighed(machine: &mut Machine, chance: Pattern, pairs: Value) -> Outcome<Pattern> {
    let pick = Function::capturing(pairs, |machine, function, position| {
        let pairs = function.captures();
        let weight =
            |machine: &mut Machine, index| words::number(machine, tuple(pairs.get(machine, index), 2)?.get(machine, 1));
        machine.spend(pairs.len())?;
        let total =
            (0..pairs.len()).try_fold(0.0, |total, index| weight(machine, index).map(|weight| total + weight))?;
        let mut left = position.number(machine, 0)? * total;
        for index in 0..pairs.len() {
            left -= weight(machine, index)?;
            if left < 0.0 || index + 1 == pairs.len() {
                return Ok(machine.plain(Args::spread(pairs.get(machine, index)).get(machine, 0)));
            }
        }
        Ok(Value::Dropped)
    });
    machine.map(chance, pick)
}

fn thinned(machine: &mut Machine, kept: Kept, amount: f64, pattern: Pattern) -> Outcome<Pattern> {
    let chance = rand(machine)?;
    sifted(machine, kept, chance, amount, pattern)
}

fn sometimes(machine: &mut Machine, chance: f64, function: Value, pattern: Pattern) -> Outcome<Pattern> {
    let plain = thinned(machine, Kept::Above, chance, pattern)?;
    let picked = thinned(machine, Kept::Below, chance, pattern)?;
    let picked = changed(machine, function, picked)?;
    machine.overlay(plain, picked)
}

fn mingled(machine: &mut Machine, chance: f64, function: Value, pattern: Pattern) -> Outcome<Pattern> {
    let plain = thinned(machine, Kept::Above, chance, pattern)?;
    let other = changed(machine, function, pattern)?;
    let picked = thinned(machine, Kept::Below, chance, other)?;
    machine.overlay(plain, picked)
}

fn some_cycles(machine: &mut Machine, chance: Value, function: Value, pattern: Pattern) -> Outcome<Pattern> {
    let then = changed(machine, function, pattern)?;
    let is_picked = Function::capturing(chance, |machine, function, cycle| {
        Ok(Value::Bool(draw_at(machine, cycle.number(machine, 0)?) < machine.number(function.captured)?))
    });
    let gate = cycles_that(machine, is_picked)?;
    switch(machine, gate, then, pattern)
}

/// The draws of time 0 are all 0, so the first cycle is shuffled as this one is.
const FIRST_SHUFFLE: f64 = 99.0;

/// Each number has a draw, from the start of the cycle, and they come in the order of those.
fn shuffled_numbers(machine: &mut Machine, count: Value) -> Outcome<Pattern> {
    let steps = machine.pure(Value::Bool(true))?;
    let steps = machine.fast(machine.time(count)?.floor(), steps)?;
    machine.map_events(steps, count, |machine, count, event| {
        let count = machine.number(count)? as usize;
        let onset = event.whole_or_part().begin;
        let place = (onset.phase() * (count as i64).into()).cycle() as usize;
        let draws =
            draws_at(machine, if onset.cycle() == 0 { FIRST_SHUFFLE } else { onset.cycle() as f64 }).take(count);
        machine.spend(count.saturating_mul(count) / 16)?;
        let rank = |(index, draw): &(usize, f64)| {
            draws.clone().enumerate().filter(|(other, rival)| (*rival, *other) < (*draw, *index)).count()
        };
        let number = draws.clone().enumerate().find(|drawn| rank(drawn) == place);
        Ok(number.map(|(number, _)| crate::pattern::Event { value: Value::count(number), ..event }))
    })
}

fn rearranged(machine: &mut Machine, order: Pattern, count: i64, pattern: Pattern) -> Outcome<Pattern> {
    let parts = several(machine, count.max(0) as usize, |machine, index| {
        let part = machine.zoom(piece(index as i64, count), pattern)?;
        let repeated = machine.repeat_cycles(count.into(), part)?;
        machine.fast(count.into(), repeated)
    })?;
    let pick = Function::capturing(Value::List(parts), |machine, function, index| {
        Ok(wrapped(machine, function.captured_list(), index.integer(machine, 0)?).unwrap_or(Value::Null))
    });
    machine.bind_on(machine.memory().grid_among(parts), Join::Inner, order, pick)
}
