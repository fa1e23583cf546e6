//! Functions that count a pattern in its steps.

use super::Parameter::Number;
use super::{Declaration, Form, PATTERN, Parameters, declare};
use crate::pattern::{Args, Machine, Outcome, Pattern};
use crate::time::{Span, Time};

const STEPS: Parameters = &[Number("steps"), PATTERN];
const FACTOR: Parameters = &[Number("factor"), PATTERN];

pub(super) const FUNCTIONS: &[Declaration] = &[
    declare(
        &["pace"],
        STEPS,
        "Plays so many of a pattern's steps in each cycle.",
        r#"d1 $ pace 4 $ s "bd hh sd""#,
        Form::Shared("pace"),
    ),
    declare(
        &["expand"],
        FACTOR,
        "Counts each step as so many, for `stepcat` and `pace`.",
        r#"d1 $ s $ stepcat [expand 2 "bd sd", "hh hh"]"#,
        Form::Change(|machine, given, pattern| machine.scaled_steps(pattern, pattern, given.time(machine, 0)?)),
    ),
    declare(
        &["contract"],
        FACTOR,
        "Counts so many steps as one, for `stepcat` and `pace`.",
        r#"d1 $ s $ stepcat ["bd sd", contract 2 "hh hh"]"#,
        Form::Change(|machine, given, pattern| {
            machine.scaled_steps(pattern, pattern, Time::ONE / given.time(machine, 0)?)
        }),
    ),
    declare(
        &["extend"],
        FACTOR,
        "Repeats a pattern so many times, with as many more steps.",
        r#"d1 $ s $ stepcat [extend 3 "bd hh", "sd sd"]"#,
        Form::Change(|machine, given, pattern| {
            let factor = given.time(machine, 0)?;
            let faster = machine.fast(factor, pattern)?;
            machine.scaled_steps(faster, pattern, factor)
        }),
    ),
    declare(
        &["steptake"],
        STEPS,
        "The first so many steps of a pattern. A negative count takes the last.",
        r#"d1 $ steptake 2 $ s "bd sd hh""#,
        Form::Change(|machine, given, pattern| taken(machine, given, pattern, |share| share)),
    ),
    declare(
        &["stepdrop"],
        STEPS,
        "A pattern without its last so many steps. A negative count drops the first.",
        r#"d1 $ stepdrop 1 $ s "bd sd hh""#,
        Form::Change(|machine, given, pattern| {
            taken(
                machine,
                given,
                pattern,
                |share| if share < Time::ZERO { -Time::ONE - share } else { Time::ONE - share },
            )
        }),
    ),
];

/// `kept` is given the first argument's share of the steps. It gives the share to keep, from the end if it is negative.
fn taken(machine: &mut Machine, given: Args, pattern: Pattern, kept: fn(Time) -> Time) -> Outcome<Pattern> {
    let steps = machine.steps(pattern).unwrap_or(Time::ONE);
    let share = kept((given.time(machine, 0)? / steps).clamp(-Time::ONE, Time::ONE));
    let view = if share < Time::ZERO { Span::new(Time::ONE + share, Time::ONE) } else { Span::new(Time::ZERO, share) };
    machine.zoom(view, pattern)
}
