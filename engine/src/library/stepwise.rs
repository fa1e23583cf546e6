//! Functions that reckon in steps. Mini-notation counts the steps of its outermost sequence, or of the one marked `^`.

use std::cmp::Ordering;

use num_integer::Integer;

use super::{Declaration, Form};
use crate::pattern::{Args, List, Machine, Outcome, Pattern, Problem, Value, common_steps};
use crate::time::{Span, Time};

pub(super) const FUNCTIONS: &[Declaration] = &[
    Declaration {
        names: &["pace", "steps"],
        parameters: &["steps"],
        doc: "Sets the speed so that this many steps fit a cycle.",
        example: r#"note("c e g").pace(4)"#,
        form: Form::Lifted(|machine, arguments, pattern| pace(machine, arguments.time(machine, 0)?, pattern)),
    },
    Declaration {
        names: &["stepcat", "timeCat", "timecat", "s_cat"],
        parameters: &["...parts"],
        doc: "Joins patterns in one cycle, each as long as its steps. A part may be `[steps, pattern]`.",
        example: r#"note(stepcat("c d e", [1, "g a"]))"#,
        form: Form::Source(stepcat),
    },
    Declaration {
        names: &["stepalt", "s_alt"],
        parameters: &["...parts"],
        doc: "Like `stepcat`, in as many rounds as it takes for each list to offer its patterns in turn.",
        example: r#"note(stepalt("c", ["e", "g a"]))"#,
        form: Form::Source(alternate),
    },
    Declaration {
        names: &["polymeter", "pm", "s_polymeter"],
        parameters: &["...layers"],
        doc: "Stacks patterns with steps of one length, repeating each until they end together.",
        example: r#"note(polymeter("c e g", "c2 g2")).pace(4)"#,
        form: Form::Source(polymeter),
    },
    Declaration {
        names: &["zip", "s_zip"],
        parameters: &["...parts"],
        doc: "Plays a step of each pattern in turn.",
        example: r#"note(zip("c e g", "c2 g2")).pace(4)"#,
        form: Form::Source(|machine, parts| {
            let parts = having_steps(machine, parts)?;
            let slowed = map_with_steps(machine, parts, |machine, part, steps| machine.slow(steps, part))?;
            let zipped = machine.slowcat(slowed)?;
            let steps = common_steps(machine.memory(), parts);
            let zipped = machine.fast(steps.unwrap_or(Time::ONE), zipped)?;
            machine.with_steps(zipped, steps)
        }),
    },
    Declaration {
        names: &["tour", "s_tour"],
        parameters: &["pattern", "...others"],
        doc: "Joins the others again and again, with the pattern first after them all, \
            then one place earlier each time.",
        example: r#"note("c4".tour("e", "g a")).pace(4)"#,
        form: Form::Source(|machine, all| {
            let guest = machine.memory().item(all, 0);
            let count = all.len();
            let rounds = machine.list(count * count, |machine, index| {
                let place = index % count;
                let visit = count - 1 - index / count;
                Ok(match place.cmp(&visit) {
                    Ordering::Less => machine.memory().item(all, place + 1),
                    Ordering::Equal => guest,
                    Ordering::Greater => machine.memory().item(all, place),
                })
            })?;
            stepcat(machine, rounds)
        }),
    },
    Declaration {
        names: &["gap"],
        parameters: &["steps"],
        doc: "Silence that counts as so many steps.",
        example: r#"s(stepcat("bd", gap(2), "sd"))"#,
        form: Form::Source(|machine, steps| machine.gap(Args::Many(steps).time(machine, 0)?)),
    },
    Declaration {
        names: &["nothing"],
        parameters: &[],
        doc: "Silence that counts as no steps.",
        example: r#"s(stepcat("bd", nothing, "sd"))"#,
        form: Form::Constant(|machine| machine.gap(Time::ZERO)),
    },
    Declaration {
        names: &["take", "s_add"],
        parameters: &["steps"],
        doc: "Keeps so many steps from the start, or if negative, from the end.",
        example: r#"note("c d e f").take("2 3")"#,
        form: Form::Stepwise(|machine, arguments, pattern| take(machine, arguments.time(machine, 0)?, pattern)),
    },
    Declaration {
        names: &["drop", "s_sub"],
        parameters: &["steps"],
        doc: "Leaves out so many steps from the start, or if negative, from the end.",
        example: r#"note("c d e f").drop("0 1")"#,
        form: Form::Stepwise(|machine, arguments, pattern| {
            let dropped = arguments.time(machine, 0)?;
            let steps = machine.steps(pattern).unwrap_or(Time::ZERO);
            take(machine, if dropped < Time::ZERO { steps + dropped } else { dropped - steps }, pattern)
        }),
    },
    Declaration {
        names: &["expand", "s_expand"],
        parameters: &["factor"],
        doc: "Multiplies the count of steps. The events stay as they are.",
        example: r#"note("c e").expand("1 2").pace(4)"#,
        form: Form::Stepwise(|machine, arguments, pattern| {
            machine.scaled_steps(pattern, pattern, arguments.time(machine, 0)?)
        }),
    },
    Declaration {
        names: &["contract", "s_contract"],
        parameters: &["factor"],
        doc: "Divides the count of steps.",
        example: r#"note("c e").contract("1 2").pace(4)"#,
        form: Form::Stepwise(|machine, arguments, pattern| {
            machine.scaled_steps(pattern, pattern, Time::ONE / arguments.time(machine, 0)?)
        }),
    },
    Declaration {
        names: &["extend", "s_extend"],
        parameters: &["factor"],
        doc: "Fits so many cycles into one, and counts the steps of them all.",
        example: r#"note(stepcat("c <e f>".extend(2), "g"))"#,
        form: Form::Stepwise(|machine, arguments, pattern| extend(machine, arguments.time(machine, 0)?, pattern)),
    },
    Declaration {
        names: &["replicate"],
        parameters: &["times"],
        doc: "Like `extend`, but repeats one cycle.",
        example: r#"note(stepcat("c <e f>".replicate(2), "g"))"#,
        form: Form::Stepwise(|machine, arguments, pattern| {
            let times = arguments.time(machine, 0)?;
            let repeated = machine.repeat_cycles(times, pattern)?;
            extend(machine, times, repeated)
        }),
    },
    Declaration {
        names: &["shrink", "s_taper"],
        parameters: &["steps"],
        doc: "Plays the pattern again and again, losing so many more steps at the start, or if negative, at the end. \
            `1:3` stops after three.",
        example: r#"note("c d e f").shrink(1).pace(8)"#,
        form: Form::Stepwise(|machine, arguments, pattern| {
            let all = shrinking(machine, arguments, Trim::FromStart, pattern)?;
            machine.stepcat(all)
        }),
    },
    Declaration {
        names: &["grow"],
        parameters: &["steps"],
        doc: "The reverse of `shrink`: it begins short, and gains steps at the end, or if negative, at the start.",
        example: r#"note("c d e f").grow(1).pace(8)"#,
        form: Form::Stepwise(|machine, arguments, pattern| {
            let all = shrinking(machine, arguments, Trim::FromEnd, pattern)?;
            let reversed =
                machine.list(all.len(), |machine, index| Ok(machine.memory().item(all, all.len() - 1 - index)))?;
            machine.stepcat(reversed)
        }),
    },
    Declaration {
        names: &["shrinklist", "s_taperlist"],
        parameters: &["steps"],
        doc: "The patterns that `shrink` joins, as a list.",
        example: r#"note(cat(..."c d e".shrinklist(1)))"#,
        form: Form::Method(|machine, arguments, pattern| {
            let all = shrinking(machine, arguments, Trim::FromStart, pattern)?;
            machine.array(all)
        }),
    },
    Declaration {
        names: &["setSteps"],
        parameters: &["steps"],
        doc: "Sets the count of steps.",
        example: r#"note(stepcat("c e".setSteps(3), "g"))"#,
        form: Form::Direct(|machine, arguments, pattern| with_count(machine, arguments.get(machine, 0), pattern)),
    },
    Declaration {
        names: &["withSteps"],
        parameters: &["function"],
        doc: "Changes the count of steps.",
        example: r#"note(stepcat("c e".withSteps(n => n + 1), "g"))"#,
        form: Form::Direct(|machine, arguments, pattern| {
            let Some(steps) = machine.steps(pattern) else { return Ok(pattern) };
            let steps = machine.invoke(arguments.get(machine, 0), Args::One(Value::time(steps)))?;
            with_count(machine, steps, pattern)
        }),
    },
    Declaration {
        names: &["stackLeft"],
        parameters: &["...layers"],
        doc: "Stacks patterns with steps of one length. The shorter ones start together with the longest.",
        example: r#"note(stackLeft("c e", "c2 d2 e2"))"#,
        form: Form::Source(|machine, layers| padded(machine, layers, Time::ZERO)),
    },
    Declaration {
        names: &["stackCentre"],
        parameters: &["...layers"],
        doc: "Like `stackLeft`, with the shorter ones in the middle.",
        example: r#"note(stackCentre("c e", "c2 d2 e2"))"#,
        form: Form::Source(|machine, layers| padded(machine, layers, Time::new(1, 2))),
    },
    Declaration {
        names: &["stackRight"],
        parameters: &["...layers"],
        doc: "Like `stackLeft`, but all end together.",
        example: r#"note(stackRight("c e", "c2 d2 e2"))"#,
        form: Form::Source(|machine, layers| padded(machine, layers, Time::ONE)),
    },
    Declaration {
        names: &["stackBy"],
        parameters: &["way", "...layers"],
        doc: "Stacks in the way that a word names: `left`, `centre`, `right`, `expand` or `repeat`.",
        example: r#"note(stackBy("<left right>", "c e", "c2 d2 e2"))"#,
        form: Form::Source(|machine, arguments| {
            let (way, layers) = arguments.split_at(1);
            let layers = machine.patterns(layers)?;
            let held = machine.pure(Value::List(layers))?;
            let stacked = machine.lift(stack_by, way, held)?;
            machine.with_steps(stacked, Some(longest(machine, layers)))
        }),
    },
];

/// Sets the count of steps to a value of the score's. A missing value takes the count away.
pub(super) fn with_count(machine: &mut Machine, steps: Value, pattern: Pattern) -> Outcome<Pattern> {
    let steps = match steps.given() {
        Some(steps) => Some(machine.time(steps)?),
        None => None,
    };
    machine.with_steps(pattern, steps)
}

fn pace(machine: &mut Machine, wanted: Time, pattern: Pattern) -> Outcome<Pattern> {
    let Some(steps) = machine.steps(pattern) else { return Ok(pattern) };
    let paced = machine.fast(wanted / steps, pattern)?;
    machine.with_steps(paced, Some(if steps == Time::ZERO { steps } else { wanted }))
}

pub(super) fn stepcat(machine: &mut Machine, parts: List) -> Outcome<Pattern> {
    let parts = machine.list(parts.len(), |machine, index| {
        let part = match machine.memory().item(parts, index) {
            Value::List(pair) => {
                let pattern = Args::Many(pair).pattern(machine, 1)?;
                with_count(machine, machine.memory().item(pair, 0), pattern)?
            }
            other => {
                let pattern = machine.pattern(other)?;
                let steps = machine.steps(pattern).unwrap_or(Time::ONE);
                machine.with_steps(pattern, Some(steps))?
            }
        };
        Ok(Value::Pattern(part))
    })?;
    machine.stepcat(parts)
}

/// The patterns that have a count of steps.
fn having_steps(machine: &mut Machine, patterns: List) -> Outcome<List> {
    machine.sifted(patterns.len(), |machine, index| {
        let pattern = Args::Many(patterns).pattern(machine, index)?;
        Ok(machine.steps(pattern).map(|_| Value::Pattern(pattern)))
    })
}

/// Changes each pattern, given its steps.
fn map_with_steps(
    machine: &mut Machine,
    patterns: List,
    mut change: impl FnMut(&mut Machine, Pattern, Time) -> Outcome<Pattern>,
) -> Outcome<List> {
    machine.list(patterns.len(), |machine, index| {
        let pattern = Args::Many(patterns).pattern(machine, index)?;
        change(machine, pattern, machine.steps(pattern).unwrap_or(Time::ONE)).map(Value::Pattern)
    })
}

fn alternate(machine: &mut Machine, parts: List) -> Outcome<Pattern> {
    // Past this many rounds no budget would last, and the product would overflow.
    const MOST_ROUNDS: usize = 1 << 24;
    let options = |machine: &Machine, index: usize| Args::spread(machine.memory().item(parts, index));

    let mut rounds: usize = 1;
    for index in 0..parts.len() {
        rounds = rounds.lcm(&options(machine, index).len()).min(MOST_ROUNDS);
    }
    let all = machine.list(rounds * parts.len(), |machine, index| {
        let options = options(machine, index % parts.len());
        Ok(options.get(machine, index / parts.len() % options.len().max(1)))
    })?;
    let all = having_steps(machine, all)?;
    machine.stepcat(all)
}

fn polymeter(machine: &mut Machine, layers: List) -> Outcome<Pattern> {
    // Lists take the pace of the first, as the layers of `{a b, c d e}` do.
    if let Value::List(first) = machine.memory().item(layers, 0) {
        let paced = machine.list(layers.len(), |machine, index| {
            let layer = machine.memory().item(layers, index);
            let count = Args::spread(layer).len();
            let layer = machine.subsequence(layer)?;
            machine.fast(Time::new(first.len() as i64, count as i64), layer).map(Value::Pattern)
        })?;
        return machine.stack(paced);
    }
    let layers = having_steps(machine, layers)?;
    let Some(steps) = common_steps(machine.memory(), layers) else { return machine.silence() };
    let paced = map_with_steps(machine, layers, |machine, layer, _| pace(machine, steps, layer))?;
    machine.stack(paced)
}

fn take(machine: &mut Machine, wanted: Time, pattern: Pattern) -> Outcome<Pattern> {
    let share = wanted / machine.steps(pattern).unwrap_or(Time::ZERO).max(Time::ZERO);
    if share >= Time::ONE || share <= -Time::ONE {
        return Ok(pattern);
    }
    let view = if share < Time::ZERO { Span::new(Time::ONE + share, Time::ONE) } else { Span::new(Time::ZERO, share) };
    machine.zoom(view, pattern)
}

pub(super) fn extend(machine: &mut Machine, factor: Time, pattern: Pattern) -> Outcome<Pattern> {
    let faster = machine.fast(factor, pattern)?;
    machine.scaled_steps(faster, pattern, factor)
}

/// Where a positive number of steps is taken from. A negative number is taken from the other end.
#[derive(Clone, Copy)]
enum Trim {
    FromStart,
    FromEnd,
}

/// A list of the pattern with more and more steps taken away.
fn shrinking(machine: &mut Machine, arguments: Args, trim: Trim, pattern: Pattern) -> Outcome<List> {
    let amounts = Args::spread(machine.plain(arguments.get(machine, 0)));
    let steps = machine.steps(pattern).unwrap_or(Time::ZERO);
    let amount = amounts.time(machine, 0)?;
    let share = match trim {
        Trim::FromStart => amount / steps,
        Trim::FromEnd => -amount / steps,
    };
    let times = amounts.number_or(machine, 1, steps.to_f64())?.ceil() as usize;
    machine.sifted(times, |machine, index| {
        let lost = share * (index as i64).into();
        let view = Span::new(lost.max(Time::ZERO), Time::ONE + lost.min(Time::ZERO));
        if view.begin >= view.end {
            return Ok(None);
        }
        Ok(Some(Value::Pattern(machine.zoom(view, pattern)?)))
    })
}

fn longest(machine: &Machine, layers: List) -> Time {
    let steps = machine.memory().items(layers).iter().filter_map(|layer| machine.steps(layer.as_pattern()?));
    steps.max().unwrap_or(Time::ONE)
}

/// Fills each layer up to the steps of the longest, with this share of the gap in front.
fn padded(machine: &mut Machine, layers: List, before: Time) -> Outcome<Pattern> {
    let layers = machine.patterns(layers)?;
    let most = longest(machine, layers);
    let filled = map_with_steps(machine, layers, |machine, layer, steps| {
        let begin = (most - steps) * before;
        let placed = machine.compress(Span::new(begin / most, (begin + steps) / most), layer)?;
        machine.with_steps(placed, Some(most))
    })?;
    machine.stack(filled)
}

fn stack_by(machine: &mut Machine, way: Args, held: Pattern) -> Outcome<Pattern> {
    let layers = Args::One(Value::Pattern(held)).list(machine, 0)?;
    match machine.word_of(way.get(machine, 0)) {
        Some("left") => padded(machine, layers, Time::ZERO),
        Some("centre") => padded(machine, layers, Time::new(1, 2)),
        Some("right") => padded(machine, layers, Time::ONE),
        Some("expand") => machine.stack(layers),
        Some("repeat") => {
            let all = polymeter(machine, layers)?;
            pace(machine, longest(machine, layers), all)
        }
        _ => Err(Problem::Invalid("the ways to stack are `left`, `centre`, `right`, `expand` and `repeat`")),
    }
}
