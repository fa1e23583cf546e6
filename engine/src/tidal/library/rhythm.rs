//! Functions that give a pattern a rhythm, or rearrange the one that it has.

use super::Parameter::{Events, List as Items, Number, Truths};
use super::parts::{changed, several, switch};
use super::{Declaration, FUNCTION, Form, PATTERN, Parameters, declare, harmony};
use crate::pattern::{Args, Event, Function, Machine, Outcome, Pattern, Side, Value};
use crate::tidal::notation::{self, gated, rhythm};
use crate::tidal::{strings, words};
use crate::time::{Span, Time};

const EUCLID: Parameters = &[Number("pulses"), Number("steps"), PATTERN];
const EITHER: Parameters = &[Truths("truths"), Events("first"), Events("second")];

pub(super) const FUNCTIONS: &[Declaration] = &[
    declare(
        &["struct"],
        &[Truths("rhythm"), PATTERN],
        "Plays the pattern's values in the rhythm of each `t`.",
        r#"d1 $ struct "t(3,8)" $ s "cp""#,
        Form::Change(|machine, given, pattern| {
            given.pattern(machine, 0).and_then(|gate| gated(machine, Side::Right, pattern, gate))
        }),
    ),
    declare(
        &["substruct"],
        &[Truths("rhythm"), PATTERN],
        "Fits a cycle of the pattern into each `t`.",
        r#"d1 $ substruct "t ~ t t" $ s "bd hh""#,
        Form::Change(|machine, given, pattern| {
            let fitted = Function::capturing(Value::Pattern(pattern), |machine, function, truth| {
                Ok(if truth.get(machine, 0) == Value::Bool(true) { function.captured } else { Value::Null })
            });
            let rhythm = given.pattern(machine, 0)?;
            machine.bind(crate::pattern::Join::Squeeze, rhythm, fitted)
        }),
    ),
    declare(
        &["beat"],
        &[Number("step"), Number("steps"), PATTERN],
        "Plays on one of so many steps, counted from 0. Several go in a chord, as in `\"0,3,6\"`.",
        r#"d1 $ beat "0,3,6" 8 $ s "bd""#,
        Form::Change(|machine, given, pattern| {
            let steps = given.time(machine, 1)?;
            let begin = (given.time(machine, 0)? / steps).phase();
            let pulse = machine.pure(Value::Bool(true))?;
            let pulse = machine.compress(Span::new(begin, begin + Time::ONE / steps), pulse)?;
            gated(machine, Side::Right, pattern, pulse)
        }),
    ),
    declare(
        &["mono"],
        &[PATTERN],
        "Lets only one event play at a time. Of those that overlap, the one that began first plays on.",
        r#"d1 $ mono $ n "[0 4 7, 12 ~]" # s "superpiano""#,
        Form::Change(|machine, _, pattern| machine.custom(pattern, Value::Undefined, one_at_a_time)),
    ),
    declare(
        &["mask"],
        &[Truths("truths"), PATTERN],
        "Lets the pattern through only during a `t`.",
        r#"d1 $ mask "t f t t" $ s "hh*8""#,
        Form::Change(|machine, given, pattern| {
            given.pattern(machine, 0).and_then(|gate| gated(machine, Side::Left, pattern, gate))
        }),
    ),
    declare(
        &["inv"],
        &[Truths("truths")],
        "Swaps `t` and `f`.",
        r#"d1 $ struct (inv "t(3,8)") $ s "hh""#,
        Form::Change(|machine, _, truths| inverted(machine, truths)),
    ),
    declare(
        &["sew"],
        EITHER,
        "Plays the first pattern during a `t`, and the second during an `f`.",
        r#"d1 $ sew "t f" (s "bd*4") (s "hh*8")"#,
        Form::Change(|machine, given, second| {
            let gate = given.pattern(machine, 0)?;
            let first = given.pattern(machine, 1)?;
            switch(machine, gate, first, second)
        }),
    ),
    declare(
        &["stitch"],
        EITHER,
        "Like `sew`, in the rhythm of the truths.",
        r#"d1 $ s $ stitch "t(3,8)" "bd" "hh""#,
        Form::Change(|machine, given, second| {
            let gate = given.pattern(machine, 0)?;
            let first = given.pattern(machine, 1)?;
            let first = gated(machine, Side::Right, first, gate)?;
            let opposite = inverted(machine, gate)?;
            let second = gated(machine, Side::Right, second, opposite)?;
            machine.overlay(first, second)
        }),
    ),
    declare(
        &["euclid"],
        EUCLID,
        "Spreads pulses evenly over so many steps, and fits the pattern into each.",
        r#"d1 $ euclid 3 8 $ s "bd""#,
        Form::Change(notation::euclid),
    ),
    declare(
        &["euclidOff", "eoff"],
        &[Number("pulses"), Number("steps"), Number("rotation"), PATTERN],
        "Like `euclid`, so many steps earlier.",
        r#"d1 $ euclidOff 3 8 2 $ s "bd""#,
        Form::Change(notation::euclid),
    ),
    declare(
        &["euclidInv"],
        EUCLID,
        "Plays on the steps that `euclid` leaves empty.",
        r#"d1 $ euclidInv 3 8 $ s "hh""#,
        Form::Change(|machine, given, pattern| rhythm(machine, given, None, Some(pattern))),
    ),
    declare(
        &["euclidFull"],
        &[Number("pulses"), Number("steps"), Events("on"), Events("off")],
        "Plays one pattern on the pulses of `euclid`, and another between them.",
        r#"d1 $ euclidFull 3 8 (s "bd") (s "hh")"#,
        Form::Change(|machine, given, off| {
            let on = given.pattern(machine, 2)?;
            rhythm(machine, given, Some(on), Some(off))
        }),
    ),
    declare(
        &["binary"],
        &[Number("number")],
        "The eight bits of a number, as truths.",
        r#"d1 $ struct (binary 146) $ s "bd""#,
        Form::Source(|machine, given| bits(machine, 8, given.integer(machine, 0)?)),
    ),
    declare(
        &["binaryN"],
        &[Number("bits"), super::Parameter::Numbers("numbers")],
        "So many bits of each number, as truths.",
        r#"d1 $ struct (binaryN 16 37449) $ s "bd""#,
        Form::Change(|machine, given, numbers| {
            let each = Function::capturing(given.get(machine, 0), |machine, function, number| {
                bits(machine, machine.number(function.captured)? as usize, number.integer(machine, 0)?)
                    .map(Value::Pattern)
            });
            machine.bind(crate::pattern::Join::Squeeze, numbers, each)
        }),
    ),
    declare(
        &["ascii"],
        &[Events("words")],
        "Eight truths for each letter of each word.",
        r#"d1 $ struct (ascii "drum") $ s "hh""#,
        Form::Change(|machine, _, names| machine.bind(crate::pattern::Join::Squeeze, names, Function::new(letters))),
    ),
    declare(
        &["necklace"],
        &[Number("steps"), Items("gaps")],
        "Truths at so many steps a cycle, with these distances from each `t` to the next.",
        r#"d1 $ struct (necklace 8 [3, 3, 2]) $ s "bd""#,
        Form::Source(necklace),
    ),
    declare(
        &["segment", "discretise"],
        &[Number("count"), PATTERN],
        "Samples a pattern so many times a cycle, which makes events of a signal.",
        r#"d1 $ n (segment 8 $ irand 12) # s "superpiano""#,
        Form::Change(|machine, given, pattern| machine.segment(given.time(machine, 0)?, pattern)),
    ),
    declare(
        &["ply"],
        &[Number("times"), PATTERN],
        "Repeats each event so many times within its own length.",
        r#"d1 $ ply "<1 2 3>" $ s "bd sd""#,
        Form::Shared("ply"),
    ),
    declare(
        &["plyWith"],
        &[Number("times"), FUNCTION, PATTERN],
        "Like `ply`, and applies the function once more to each repeat.",
        r#"d1 $ plyWith 3 (|* gain 0.8) $ s "bd sd""#,
        Form::Change(|machine, given, mut pattern| {
            let copies = several(machine, given.count(machine, 0)?, |machine, index| {
                if index > 0 {
                    pattern = changed(machine, given.get(machine, 1), pattern)?;
                }
                Ok(pattern)
            })?;
            let chords = machine.stack(copies)?;
            harmony::arpeggiated(machine, 0, chords)
        }),
    ),
    declare(
        &["rot"],
        &[Number("places"), PATTERN],
        "Keeps the rhythm, and moves the values of each cycle so many events earlier, in the order in which they are written.",
        r#"d1 $ rot "<0 1 2>" $ s "bd ~ hh [sd cp]""#,
        Form::Change(|machine, given, pattern| machine.custom_in_place(pattern, given.get(machine, 0), rotate)),
    ),
    declare(
        &["distrib"],
        &[Items("counts"), PATTERN],
        "Spreads each count evenly over the pulses of the next, and plays the pattern in that rhythm.",
        r#"d1 $ distrib [5, 9, 16] $ s "cp""#,
        Form::Change(distributed),
    ),
];

fn inverted(machine: &mut Machine, truths: Pattern) -> Outcome<Pattern> {
    machine.map(truths, Function::new(|machine, _, truth| Ok(Value::Bool(truth.get(machine, 0) != Value::Bool(true)))))
}

fn truths(machine: &mut Machine, count: usize, is_true: impl Fn(&Machine, usize) -> bool) -> Outcome<Pattern> {
    let steps = several(machine, count, |machine, index| machine.pure(Value::Bool(is_true(machine, index))))?;
    machine.fastcat(steps)
}

/// The highest comes first.
fn bits(machine: &mut Machine, count: usize, number: i64) -> Outcome<Pattern> {
    truths(machine, count, |_, index| (number >> (count - 1 - index).min(63)) & 1 == 1)
}

fn letters(machine: &mut Machine, _: &Function, word: Args) -> Outcome<Value> {
    let word = machine.text_of(word.get(machine, 0))?;
    let count = 8 * machine.memory().bytes(word).len();
    let is_set = |machine: &Machine, bit: usize| {
        machine.memory().bytes(word).get(bit / 8).is_some_and(|byte| byte << (bit % 8) >= 128)
    };
    truths(machine, count, is_set).map(Value::Pattern)
}

fn necklace(machine: &mut Machine, given: Args) -> Outcome<Pattern> {
    let gaps = Args::Many(given.list(machine, 1)?);
    let gap = |machine: &mut Machine, index| {
        words::number(machine, gaps.get(machine, index)).map(|gap| (gap as usize).max(1))
    };
    let total =
        (0..gaps.len()).try_fold(0usize, |total, index| gap(machine, index).map(|gap| total.saturating_add(gap)))?;
    let mut beads = 0;
    let mut next_bead = 0;
    let steps = several(machine, total, |machine, step| {
        let is_bead = step == next_bead;
        if is_bead {
            next_bead += gap(machine, beads)?;
            beads += 1;
        }
        machine.pure(Value::Bool(is_bead))
    })?;
    let one_a_cycle = machine.slowcat(steps)?;
    machine.fast(given.time(machine, 0)?, one_a_cycle)
}

/// From the last count back, each rhythm thins out the pulses that are left.
fn distributed(machine: &mut Machine, given: Args, pattern: Pattern) -> Outcome<Pattern> {
    let counts = Args::Many(given.list(machine, 0)?);
    let Some(last) = counts.len().checked_sub(1) else { return machine.silence() };
    let steps = words::number(machine, counts.get(machine, last))? as usize;
    let pulses = machine.list(steps, |_, _| Ok(Value::Bool(true)))?;
    for index in (0..last).rev() {
        thin_out(machine, pulses, Args::Two(counts.get(machine, index), counts.get(machine, index + 1)))?;
    }
    let gate = truths(machine, steps, |machine, step| machine.memory().item(pulses, step) == Value::Bool(true))?;
    gated(machine, Side::Right, pattern, gate)
}

#[inline(never)]
fn thin_out(machine: &mut Machine, pulses: crate::pattern::List, counts: Args) -> Outcome<()> {
    let rhythm = crate::pattern::Rhythm::new(counts.number(machine, 0)?, counts.number(machine, 1)?, 0)?;
    let mut seen = 0;
    machine.spend(pulses.len())?;
    for step in 0..pulses.len() {
        if machine.memory().item(pulses, step) == Value::Bool(true) {
            machine.assign(pulses, step, Value::Bool(seen < rhythm.steps && rhythm.sounds(seen)));
            seen += 1;
        }
    }
    Ok(())
}

fn rotate(machine: &mut Machine, pattern: Pattern, places: Value, span: Span) -> Outcome<()> {
    let places = machine.number(places)? as i64;
    for asked in span.cycles() {
        let mark = machine.mark();
        let cycle = asked.begin.floor();
        machine.query(pattern, Span::new(cycle, cycle + Time::ONE))?;
        machine.sort_events_by(mark, |_, event| event.part.begin)?;
        join_fragments(machine, mark)?;
        machine.sort_events_by(mark, |machine, event| (strings::columns(machine, event.source), event.whole))?;
        let count = machine.mark() - mark;
        for index in 0..count {
            let giver = places.saturating_add(index as i64).rem_euclid(count as i64) as usize;
            let (Some(event), Some(giver)) = (machine.event(mark + index), machine.event(mark + giver)) else { break };
            if let Some(part) = event.part.intersect(asked) {
                machine.emit(Event { whole: event.whole, part, ..giver })?;
            }
        }
        machine.remove_events(mark..mark + count);
    }
    Ok(())
}

/// An event that outlasts the one before it starts where that ends.
fn one_at_a_time(machine: &mut Machine, pattern: Pattern, _: Value, span: Span) -> Outcome<()> {
    let mark = machine.mark();
    machine.query(pattern, span)?;
    machine.sort_events_by(mark, |_, event| event.whole)?;
    let mut reached = None;
    machine.rewrite(mark, |_, event| {
        let Some(whole) = event.whole else { return Ok(Some(event)) };
        let whole = Span { begin: reached.map_or(whole.begin, |end| whole.begin.max(end)), ..whole };
        if whole.begin >= whole.end {
            return Ok(None);
        }
        reached = Some(whole.end);
        Ok(event.part.intersect(whole).map(|part| Event { whole: Some(whole), part, ..event }))
    })
}

/// Makes one event of the neighbouring pieces of a whole that have the same value.
fn join_fragments(machine: &mut Machine, mark: usize) -> Outcome<()> {
    let mut later = mark + 1;
    while let Some(piece) = machine.event(later) {
        machine.spend(if piece.has_onset() { 1 } else { later - mark })?;
        let goes_on = |index: &usize| {
            machine.event(*index).is_some_and(|earlier| {
                earlier.whole == piece.whole
                    && earlier.part.end == piece.part.begin
                    && is_same(machine, earlier.value, piece.value)
            })
        };
        let Some(earlier) = (mark..if piece.has_onset() { mark } else { later }).find(goes_on) else {
            later += 1;
            continue;
        };
        if let Some(event) = machine.events_from(earlier).first_mut() {
            event.part.end = piece.part.end;
        }
        machine.remove_events(later..later + 1);
    }
    Ok(())
}

fn is_same(machine: &Machine, left: Value, right: Value) -> bool {
    let (Value::Record(left), Value::Record(right)) = (left, right) else { return left == right };
    let memory = machine.memory();
    machine.owe(memory.field_count(left));
    memory.field_count(left) == memory.field_count(right)
        && memory.chain(left).all(|field| memory.get(right, field.key) == field.value)
}
