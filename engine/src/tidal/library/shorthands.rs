//! Changes that take no numbers, for a first lesson.

use super::parts::{Way, adjusted};
use super::{Declaration, Form, PATTERN, declare};
use crate::pattern::{Args, Machine, Node, Outcome, Value};
use crate::tidal::evaluate::apply;

pub(super) const FUNCTIONS: &[Declaration] = &[
    declare(
        &["louder", "quieter", "higher", "lower", "left", "right", "crunch"],
        &[PATTERN],
        "Changes the gain or the speed by a little, pans to one side, or crushes to three bits.",
        r#"d1 $ every 2 higher $ s "bd sd""#,
        Form::Varied(|machine, name, given| {
            let (key, way, amount) = ADJUSTMENTS.get(name).copied().unwrap_or(("gain", Way::Multiply, 1.0));
            let pattern = given.pattern(machine, 0)?;
            adjusted(machine, pattern, key, way, amount).map(Value::Pattern)
        }),
    ),
    declare(
        &["faster", "slower"],
        &[PATTERN],
        "`hurry 2`, or `hurry 0.5`.",
        r#"d1 $ every 2 faster $ s "bd sd""#,
        Form::Varied(|machine, name, given| with_number(machine, "hurry", if name == 0 { 2.0 } else { 0.5 }, given)),
    ),
    declare(
        &["skip"],
        &[PATTERN],
        "Plays a pattern a quarter of a cycle earlier.",
        r#"d1 $ every 2 skip $ s "bd sd""#,
        Form::Value(|machine, given| with_number(machine, "<~", 0.25, given)),
    ),
    declare(
        &["scratch"],
        &[PATTERN],
        "Chops each sample into 32, and plays the cycle backwards.",
        r#"d1 $ every 2 scratch $ s "bd sd""#,
        Form::Value(|machine, given| {
            let chopped = with_number(machine, "chop", 32.0, given)?;
            let chopped = machine.pattern(chopped)?;
            machine.node(Node::Reverse(chopped)).map(Value::Pattern)
        }),
    ),
    declare(
        &["silent"],
        &[PATTERN],
        "Silence, in place of a pattern.",
        r#"d1 $ every' 2 1 silent $ s "bd sd""#,
        Form::Source(|machine, _| machine.silence()),
    ),
];

/// In the order of the names from `louder` on.
const ADJUSTMENTS: [(&str, Way, f64); 7] = [
    ("gain", Way::Multiply, 1.2),
    ("gain", Way::Multiply, 0.8),
    ("speed", Way::Multiply, 1.5),
    ("speed", Way::Multiply, 0.75),
    ("pan", Way::Set, 0.0),
    ("pan", Way::Set, 1.0),
    ("crush", Way::Set, 3.0),
];

/// Calls another function of the library with a number and the pattern.
fn with_number(machine: &mut Machine, name: &str, number: f64, given: Args) -> Outcome<Value> {
    let function = super::value(machine, name).unwrap_or(Ok(Value::Null))?;
    apply(machine, function, Args::Two(Value::Number(number), given.get(machine, 0)))
}
