//! What a score can read from the host's knobs, from MIDI controllers, and from `setF`.

use super::Parameter::{Any, Events, Text};
use super::{Declaration, Form, declare};
use crate::pattern::{Args, Event, KNOBS, Live, MIDI_NUMBERS, Machine, Node, Outcome, Pattern, Problem, Value};
use crate::tidal::words;
use crate::time::Span;

pub(super) const FUNCTIONS: &[Declaration] = &[
    declare(
        &["knob"],
        &[Any("number")],
        "Knob 1 to 16, as a signal from 0 to 1.",
        r#"d1 $ s "hh*8" # lpf (rangex 300 9000 (knob 1))"#,
        Form::Source(|machine, given| {
            let number = words::number(machine, given.get(machine, 0))?;
            knob(machine, number)
        }),
    ),
    declare(
        &["cF", "cN", "cI", "cR", "cS", "cB", "cT"],
        &[Any("default"), Text("name")],
        "A MIDI controller by its number, from 0 to 1, or a knob such as `\"knob1\"`, or what `setF` has given a name. Until there is any, it is the default.",
        r#"d1 $ s "hh*8" # pan (cF 0.5 "74")"#,
        Form::Source(|machine, given| input(machine, machine.plain(given.get(machine, 0)), given.get(machine, 1))),
    ),
    declare(
        &["cF0", "cN0", "cI0", "cR0", "cT0"],
        &[Text("name")],
        "`cF` with a default of 0.",
        r#"d1 $ s "hh*8" # room (cF0 "91")"#,
        Form::Source(|machine, given| input(machine, Value::Number(0.0), given.get(machine, 0))),
    ),
    declare(
        &["cF_", "cN_", "cI_", "cR_", "cS_", "cB_", "cT_", "cP"],
        &[Text("name")],
        "Like `cF`, and silent until there is a value.",
        "setF \"place\" \"0 1\"\nd1 $ s \"hh*8\" # pan (cF_ \"place\")",
        Form::Source(|machine, given| input(machine, Value::Null, given.get(machine, 0))),
    ),
    declare(
        &["setF", "setN", "setI", "setR", "setS", "setB"],
        &[Text("name"), Events("values")],
        "Gives a name a pattern, which every `cF` of that name then reads.",
        "setF \"place\" \"0 1\"\nd1 $ s \"hh*8\" # pan (cF 0.5 \"place\")",
        Form::Action(|stage, machine, _, given| {
            let name = machine.text_of(given.get(machine, 0))?;
            stage.note_setting(format!("input {}", machine.memory().text(name)));
            let inputs = machine.with_field(machine.settings().named_inputs, name, given.get(machine, 1))?;
            machine.arena().settings.named_inputs = inputs;
            Ok(Value::Null)
        }),
    ),
];

fn knob(machine: &mut Machine, number: f64) -> Outcome<Pattern> {
    if number.fract() != 0.0 || !(1.0..=KNOBS as f64).contains(&number) {
        return Err(Problem::Invalid("a knob's number is a whole number from 1 to 16"));
    }
    machine.node(Node::Live(Live::Knob { index: number as u8 - 1, label: None, range: None }))
}

fn input(machine: &mut Machine, default: Value, name: Value) -> Outcome<Pattern> {
    let word = machine.word_of(name).unwrap_or_default();
    if let Some(number) = word.strip_prefix("knob").and_then(|number| number.parse().ok()) {
        return knob(machine, number);
    }
    let controller = word.parse::<u8>().ok().filter(|number| usize::from(*number) < MIDI_NUMBERS);
    let live = machine.node(controller.map_or(Node::Silence, |number| Node::Live(Live::Controller(number))))?;
    let held =
        machine.list_of(&[name, default, controller.map_or(Value::Null, |number| Value::Number(number.into()))])?;
    machine.custom(live, Value::List(held), read_input)
}

/// `held` has the name, the default and the controller's number.
fn read_input(machine: &mut Machine, live: Pattern, held: Value, span: Span) -> Outcome<()> {
    let held = Args::spread(held);
    let mark = machine.mark();
    // The controller is read in any case, so that the lane is asked again when it first moves.
    machine.query(live, span)?;
    if let Value::Number(controller) = held.get(machine, 2)
        && machine.inputs.has_moved(controller as u8)
    {
        return Ok(());
    }
    machine.discard(mark);
    let name = machine.text_of(held.get(machine, 0))?;
    match (machine.lookup(machine.settings().named_inputs, name)?, held.get(machine, 1)) {
        (Value::Pattern(values), _) | (_, Value::Pattern(values)) => machine.query(values, span),
        (_, Value::Null) => Ok(()),
        (_, default) => machine.emit(Event::new(None, span, default)),
    }
}
