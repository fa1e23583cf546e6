//! Functions that move, stretch and cut up time.

use super::Parameter::{Any, Events, Function as Changer, List as Items, Number, Numbers, Truths};
use super::parts::{Way, adjusted, changed, first_cycle, for_items, looped, piece, plain_time, several, span, within};
use super::{Declaration, FUNCTION, Form, PATTERN, Parameters, declare};
use crate::pattern::{Args, Event, Function, Join, Machine, Node, Outcome, Pattern, Value};
use crate::tidal::evaluate::apply;
use crate::tidal::notation::{self, at_speed};
use crate::tidal::sequences::compress;
use crate::tidal::words;
use crate::time::{Span, Time};

const FACTOR: Parameters = &[Number("factor"), PATTERN];
const CYCLES: Parameters = &[Number("cycles"), PATTERN];
const PARTS: Parameters = &[Number("parts"), PATTERN];
const SHARE: Parameters = &[Number("share"), PATTERN];
const SPREAD: Parameters = &[FUNCTION, Items("values"), Any("pattern")];

pub(super) const FUNCTIONS: &[Declaration] = &[
    declare(
        &["fast", "density"],
        FACTOR,
        "Speeds a pattern up. A negative factor also plays it backwards.",
        r#"d1 $ fast "<1 2>" $ s "bd sd""#,
        Form::Change(notation::fast),
    ),
    declare(
        &["slow", "sparsity"],
        FACTOR,
        "Slows a pattern down.",
        r#"d1 $ slow 2 $ s "bd sd hh cp""#,
        Form::Change(notation::slow),
    ),
    declare(
        &["hurry"],
        FACTOR,
        "Speeds up both the pattern and its samples.",
        r#"d1 $ hurry "<1 2>" $ s "bd sd""#,
        Form::Change(|machine, given, pattern| {
            let faster = notation::fast(machine, given, pattern)?;
            adjusted(machine, faster, "speed", Way::Multiply, given.number(machine, 0)?)
        }),
    ),
    declare(
        &["<~", "rotL"],
        CYCLES,
        "Plays a pattern so many cycles earlier.",
        r#"d1 $ 0.25 <~ s "bd sd hh cp""#,
        Form::Change(|machine, given, pattern| machine.late(-given.time(machine, 0)?, pattern)),
    ),
    declare(
        &["~>", "rotR"],
        CYCLES,
        "Plays a pattern so many cycles later.",
        r#"d1 $ 0.25 ~> s "bd sd hh cp""#,
        Form::Change(|machine, given, pattern| machine.late(given.time(machine, 0)?, pattern)),
    ),
    declare(
        &["rev"],
        &[PATTERN],
        "Plays each cycle backwards.",
        r#"d1 $ rev $ s "bd sd hh""#,
        Form::Change(|machine, _, pattern| machine.node(Node::Reverse(pattern))),
    ),
    declare(
        &["palindrome"],
        &[PATTERN],
        "Plays each cycle forwards and then backwards.",
        r#"d1 $ palindrome $ s "bd sd hh""#,
        Form::Change(|machine, _, pattern| {
            let backwards = machine.node(Node::Reverse(pattern))?;
            let both = machine.list_of(&[Value::Pattern(pattern), Value::Pattern(backwards)])?;
            machine.slowcat(both)
        }),
    ),
    declare(
        &["iter"],
        PARTS,
        "Starts each cycle one part further on.",
        r#"d1 $ iter 4 $ s "bd hh sd cp""#,
        Form::Change(|machine, given, pattern| iterated(machine, given.integer(machine, 0)?, -1, pattern)),
    ),
    declare(
        &["iter'"],
        PARTS,
        "Starts each cycle one part further back.",
        r#"d1 $ iter' 4 $ s "bd hh sd cp""#,
        Form::Change(|machine, given, pattern| iterated(machine, given.integer(machine, 0)?, 1, pattern)),
    ),
    declare(
        &["fastGap", "densityGap"],
        FACTOR,
        "Speeds each cycle up, and leaves the rest of it empty.",
        r#"d1 $ fastGap 2 $ s "bd sd""#,
        Form::Change(|machine, given, pattern| {
            let factor = given.time(machine, 0)?;
            let end = if factor == Time::ZERO { factor } else { Time::ONE / factor.max(Time::ONE) };
            compress(machine, Span::new(Time::ZERO, end), pattern)
        }),
    ),
    declare(
        &["compress", "compressArc"],
        &[Items("(begin, end)"), PATTERN],
        "Fits each cycle into a part of itself.",
        r#"d1 $ compress (0.25, 0.75) $ s "bd sd""#,
        Form::Change(|machine, given, pattern| {
            span(machine, given, 0).and_then(|part| compress(machine, part, pattern))
        }),
    ),
    declare(
        &["zoom", "zoomArc"],
        &[Items("(begin, end)"), PATTERN],
        "Stretches a part of each cycle over the whole of it.",
        r#"d1 $ zoom (0.25, 0.75) $ s "bd hh sd cp""#,
        Form::Change(|machine, given, pattern| span(machine, given, 0).and_then(|part| machine.zoom(part, pattern))),
    ),
    declare(
        &["zoompat"],
        &[Number("begin"), Number("end"), PATTERN],
        "Like `zoom`, with a pattern for each end.",
        r#"d1 $ zoompat "<0 0.25>" 0.75 $ s "bd hh sd cp""#,
        Form::Change(|machine, given, pattern| {
            machine.zoom(Span::new(given.time(machine, 0)?, given.time(machine, 1)?), pattern)
        }),
    ),
    declare(
        &["stretch"],
        &[PATTERN],
        "Leaves out the rests at both ends of each cycle, and stretches what is between them.",
        r#"d1 $ stretch $ s "~ bd hh sd ~""#,
        Form::Change(|machine, _, pattern| machine.custom(pattern, Value::Undefined, without_outer_rests)),
    ),
    declare(
        &["trunc"],
        SHARE,
        "Plays only the first share of each cycle.",
        r#"d1 $ trunc 0.75 $ s "bd hh sd cp""#,
        Form::Change(|machine, given, pattern| {
            let kept = Span::new(Time::ZERO, given.time(machine, 0)?);
            let zoomed = machine.zoom(kept, pattern)?;
            compress(machine, kept, zoomed)
        }),
    ),
    declare(
        &["linger"],
        SHARE,
        "Repeats the first share of each cycle to fill it. A negative share is the last.",
        r#"d1 $ linger "<1 0.25>" $ s "bd hh sd cp""#,
        Form::Change(|machine, given, pattern| {
            let share = given.time(machine, 0)?;
            let kept =
                if share < Time::ZERO { Span::new(Time::ONE + share, Time::ONE) } else { Span::new(Time::ZERO, share) };
            let zoomed = machine.zoom(kept, pattern)?;
            at_speed(machine, Time::ONE / share, zoomed)
        }),
    ),
    declare(
        &["inside"],
        &[Number("parts"), FUNCTION, PATTERN],
        "Applies a function as if each part of the cycle were a whole one.",
        r#"d1 $ inside 2 rev $ n (run 8) # s "superpiano""#,
        Form::Change(|machine, given, pattern| {
            inside(machine, given.time(machine, 0)?, given.get(machine, 1), pattern)
        }),
    ),
    declare(
        &["outside"],
        &[Number("cycles"), FUNCTION, PATTERN],
        "Applies a function as if so many cycles were one.",
        r#"d1 $ outside 2 rev $ s "<bd sd> hh""#,
        Form::Change(|machine, given, pattern| {
            inside(machine, Time::ONE / given.time(machine, 0)?, given.get(machine, 1), pattern)
        }),
    ),
    declare(
        &["swingBy"],
        &[Numbers("delay"), Number("parts"), PATTERN],
        "Delays the second half of each part of the cycle, by a share of that part.",
        r#"d1 $ swingBy (1/3) 4 $ s "hh*8""#,
        Form::Change(|machine, given, pattern| swung(machine, given.get(machine, 0), given.time(machine, 1)?, pattern)),
    ),
    declare(
        &["swing"],
        PARTS,
        "`swingBy` with a delay of a third.",
        r#"d1 $ swing 4 $ s "hh*8""#,
        Form::Change(|machine, given, pattern| {
            swung(machine, Value::time(Time::new(1, 3)), given.time(machine, 0)?, pattern)
        }),
    ),
    declare(
        &["brak"],
        &[PATTERN],
        "Squeezes every other cycle into its middle half, as in a breakbeat.",
        r#"d1 $ brak $ s "bd sd""#,
        Form::Change(|machine, _, pattern| {
            let halved = machine.grid(2, |_, half| (half == 0).then_some(pattern))?;
            let then = machine.late(Time::new(1, 4), halved)?;
            machine.node(Node::Every { period: 2, phase: 1, then, otherwise: pattern })
        }),
    ),
    declare(
        &["press"],
        &[PATTERN],
        "Moves each event into its own second half.",
        r#"d1 $ press $ s "bd sd""#,
        Form::Shared("press"),
    ),
    declare(
        &["pressBy"],
        SHARE,
        "Starts each event later by a share of its length.",
        r#"d1 $ pressBy (1/3) $ s "bd sd""#,
        Form::Shared("pressBy"),
    ),
    declare(
        &["repeatCycles"],
        &[Number("times"), PATTERN],
        "Plays each cycle so many times.",
        r#"d1 $ repeatCycles 2 $ s "<bd sd>""#,
        Form::Change(|machine, given, pattern| machine.repeat_cycles(given.time(machine, 0)?, pattern)),
    ),
    declare(
        &["loopFirst"],
        &[PATTERN],
        "Plays the first cycle over and over.",
        r#"d1 $ loopFirst $ degrade $ s "hh*8""#,
        Form::Change(|machine, _, pattern| first_cycle(machine, pattern)),
    ),
    declare(
        &["timeLoop"],
        CYCLES,
        "Plays the first so many cycles over and over.",
        r#"d1 $ timeLoop 2 $ degrade $ s "hh*8""#,
        Form::Change(|machine, given, pattern| looped(machine, given.time(machine, 0)?, pattern)),
    ),
    declare(
        &["reset", "restart"],
        &[Truths("triggers"), PATTERN],
        "At each trigger, starts the present cycle again, or for `restart` the first.",
        r#"d1 $ reset "t t ~ t" $ s "bd hh sd cp""#,
        Form::Varied(|machine, name, given| {
            let again = Function::capturing(given.get(machine, 1), |machine, function, truth| {
                Ok(if truth.get(machine, 0) == Value::Bool(true) { function.captured } else { Value::Null })
            });
            let triggers = given.pattern(machine, 0)?;
            machine.bind(if name == 0 { Join::Reset } else { Join::Restart }, triggers, again).map(Value::Pattern)
        }),
    ),
    declare(
        &["fastSqueeze", "slowSqueeze"],
        &[Numbers("factors"), PATTERN],
        "Fits the pattern into each event of the factors, at that speed.",
        r#"d1 $ fastSqueeze "1 2" $ s "bd sd""#,
        Form::Varied(|machine, name, given| {
            let at_factor = Function::indexed(name, given.get(machine, 1), |machine, function, factor| {
                let pattern = machine.pattern(function.captured)?;
                if function.index() == 0 {
                    notation::fast(machine, factor, pattern)
                } else {
                    notation::slow(machine, factor, pattern)
                }
                .map(Value::Pattern)
            });
            let factors = given.pattern(machine, 0)?;
            machine.bind(Join::Squeeze, factors, at_factor).map(Value::Pattern)
        }),
    ),
    declare(
        &["spaceOut"],
        &[Items("lengths"), PATTERN],
        "Plays the pattern once for each length, in cycles.",
        r#"d1 $ spaceOut [1, 0.5, 0.5] $ s "bd sd""#,
        Form::Change(space_out),
    ),
    declare(
        &["bite"],
        &[Number("parts"), Numbers("indices"), PATTERN],
        "Cuts each cycle into parts, and plays those that the indices name.",
        r#"d1 $ bite 4 "0 2 1*2 3" $ n (run 8) # s "superpiano""#,
        Form::Change(|machine, given, _| bitten(machine, given, false)),
    ),
    declare(
        &["chew"],
        &[Number("parts"), Numbers("indices"), PATTERN],
        "Like `bite`, and changes the speed of the samples as much as that of the part.",
        r#"d1 $ chew 4 "0 2 1*2 3" $ s "bd hh sd cp""#,
        Form::Change(|machine, given, _| bitten(machine, given, true)),
    ),
    declare(
        &["spread", "slowspread"],
        SPREAD,
        "Calls a function with each value in turn, one a cycle.",
        r#"d1 $ spread fast [1, 2, 3] $ s "bd sd""#,
        Form::Source(|machine, given| spread(machine, given).and_then(|each| machine.slowcat(each))),
    ),
    declare(
        &["fastspread"],
        SPREAD,
        "Calls a function with each value in turn, all in one cycle.",
        r#"d1 $ fastspread ($) [id, rev] $ s "bd sd""#,
        Form::Source(|machine, given| spread(machine, given).and_then(|each| machine.fastcat(each))),
    ),
    declare(
        &["spread'"],
        &[FUNCTION, Events("values"), Any("pattern")],
        "Like `spread`, with a pattern of values.",
        r#"d1 $ spread' fast "1 2" $ s "bd sd""#,
        Form::Source(|machine, given| {
            let values = given.pattern(machine, 1)?;
            spread_over(machine, values, given)
        }),
    ),
    declare(
        &["spreadf"],
        &[Items("functions"), PATTERN],
        "Applies each function in turn, one a cycle.",
        r#"d1 $ spreadf [id, rev, fast 2] $ s "bd sd""#,
        Form::Change(|machine, given, pattern| {
            let each = for_items(machine, given.list(machine, 0)?, |machine, _, function| {
                changed(machine, function, pattern)
            })?;
            machine.slowcat(each)
        }),
    ),
    declare(
        &["soak"],
        &[Any("cycles"), FUNCTION, PATTERN],
        "Applies a function once more in each cycle, and starts afresh after so many.",
        r#"d1 $ soak 3 (fast 2) $ s "bd sd""#,
        Form::Change(|machine, given, mut pattern| {
            let count = words::number(machine, given.get(machine, 0))?;
            let each = several(machine, count as usize, |machine, index| {
                if index > 0 {
                    pattern = changed(machine, given.get(machine, 1), pattern)?;
                }
                Ok(pattern)
            })?;
            machine.slowcat(each)
        }),
    ),
    declare(
        &["snowball"],
        &[Any("cycles"), Changer("combine"), FUNCTION, PATTERN],
        "Like `soak`, and combines each new version with all that came before.",
        r#"d1 $ snowball 3 overlay (fast 2) $ s "bd sd""#,
        Form::Change(snowball),
    ),
];

fn iterated(machine: &mut Machine, parts: i64, direction: i64, pattern: Pattern) -> Outcome<Pattern> {
    let starts = several(machine, parts.max(0) as usize, |machine, index| {
        machine.late(Time::new(direction * index as i64, parts), pattern)
    })?;
    machine.slowcat(starts)
}

fn inside(machine: &mut Machine, parts: Time, function: Value, pattern: Pattern) -> Outcome<Pattern> {
    let slowed = at_speed(machine, Time::ONE / parts, pattern)?;
    let changed = changed(machine, function, slowed)?;
    at_speed(machine, parts, changed)
}

/// A pattern of delays goes by once in each part.
fn swung(machine: &mut Machine, delay: Value, parts: Time, pattern: Pattern) -> Outcome<Pattern> {
    let slowed = machine.slow(parts, pattern)?;
    let delay = machine.list_of(&[delay])?;
    let delayed =
        machine.lift(|machine, delay, pattern| machine.late(delay.time(machine, 0)?, pattern), delay, slowed)?;
    let swung = within(machine, piece(1, 2), delayed, slowed)?;
    machine.fast(parts, swung)
}

fn without_outer_rests(machine: &mut Machine, pattern: Pattern, _: Value, span: Span) -> Outcome<()> {
    for asked in span.cycles() {
        let cycle = asked.begin.floor();
        let mark = machine.mark();
        machine.query(pattern, Span::new(cycle, cycle + Time::ONE))?;
        let parts = machine.events_from(mark).iter().map(|event| event.part.map(|time| time - cycle));
        let filled = parts.reduce(|all, part| Span::new(all.begin.min(part.begin), all.end.max(part.end)));
        machine.discard(mark);
        if let Some(filled) = filled {
            let stretched = machine.zoom(filled, pattern)?;
            machine.query(stretched, asked)?;
        }
    }
    Ok(())
}

fn space_out(machine: &mut Machine, given: Args, pattern: Pattern) -> Outcome<Pattern> {
    let lengths = Args::Many(given.list(machine, 0)?);
    let total = (0..lengths.len())
        .try_fold(Time::ZERO, |total, index| plain_time(machine, lengths, index).map(|length| total + length))?;
    let mut reached = Time::ZERO;
    let layers = several(machine, lengths.len(), |machine, index| {
        let begin = reached;
        reached = reached + plain_time(machine, lengths, index)?;
        compress(machine, Span::new(begin / total, reached / total), pattern)
    })?;
    let all = machine.stack(layers)?;
    machine.slow(total, all)
}

fn bitten(machine: &mut Machine, given: Args, changes_speed: bool) -> Outcome<Pattern> {
    let held = machine.list_of(&[given.get(machine, 0), given.get(machine, 2), Value::Bool(changes_speed)])?;
    let indices = given.pattern(machine, 1)?;
    let parts = machine.map_events(indices, Value::List(held), |machine, held, event| {
        let held = Args::spread(held);
        let count = held.integer(machine, 0)?;
        let pattern = held.pattern(machine, 1)?;
        let mut part = machine.zoom(piece(machine.number(event.value)?.floor() as i64, count), pattern)?;
        if held.get(machine, 2) == Value::Bool(true) {
            let factor = (count as f64 * event.whole_or_part().length().to_f64()).recip();
            part = adjusted(machine, part, "speed", Way::Multiply, factor)?;
        }
        Ok(Some(Event { value: Value::Pattern(part), ..event }))
    })?;
    machine.join(Join::Squeeze, parts)
}

fn spread(machine: &mut Machine, given: Args) -> Outcome<crate::pattern::List> {
    for_items(machine, given.list(machine, 1)?, |machine, _, value| {
        let made = apply(machine, given.get(machine, 0), Args::Two(value, given.get(machine, 2)))?;
        words::pattern(machine, made)
    })
}

/// Calls the first argument with each of the values and the third argument.
pub(super) fn spread_over(machine: &mut Machine, values: Pattern, given: Args) -> Outcome<Pattern> {
    let each = machine.capture(&[given.get(machine, 0), given.get(machine, 2)], |machine, function, value| {
        let held = function.captures();
        apply(machine, held.get(machine, 0), Args::Two(value.get(machine, 0), held.get(machine, 1)))
    })?;
    machine.bind(Join::Mix, values, each)
}

fn snowball(machine: &mut Machine, given: Args, mut latest: Pattern) -> Outcome<Pattern> {
    let count = words::number(machine, given.get(machine, 0))?;
    let mut all = latest;
    let each = several(machine, count as usize, |machine, index| {
        if index > 0 {
            latest = changed(machine, given.get(machine, 2), latest)?;
            let combined =
                apply(machine, given.get(machine, 1), Args::Two(Value::Pattern(all), Value::Pattern(latest)))?;
            all = words::pattern(machine, combined)?;
        }
        Ok(all)
    })?;
    machine.slowcat(each)
}
