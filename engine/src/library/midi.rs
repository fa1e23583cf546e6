//! What a score reads from incoming MIDI, and how it names the keys of drums.

use super::{Declaration, Form};
use crate::pattern::{Args, Live, MIDI_NUMBERS, Machine, Node, Outcome, Problem, Value};

pub(super) const FUNCTIONS: &[Declaration] = &[
    Declaration {
        names: &["keys"],
        parameters: &[],
        doc: "The notes that are held or sustained, lowest first and with their velocities, as a chord in each cycle.",
        example: r#"keys.arp("0 1 2 1").fast(2)"#,
        form: Form::Constant(|machine| machine.node(Node::Live(Live::Keys))),
    },
    Declaration {
        names: &["cc"],
        parameters: &["number"],
        doc: "Controller 0 to 127 as a signal from 0 to 1. It is 0 until it has been moved.",
        example: r#"note("c*4").s("square").lpf(cc(1).range(300, 4000))"#,
        form: Form::Generator(|machine, arguments, _| {
            let number = midi_number(arguments.number(machine, 0)?);
            let number = number.ok_or(Problem::Invalid("a controller's number is a whole number from 0 to 127"))?;
            machine.node(Node::Live(Live::Controller(number)))
        }),
    },
    Declaration {
        names: &["bend"],
        parameters: &[],
        doc: "The pitch wheel as a signal from -1 to 1.",
        example: r#"note("c*4".add(bend.mul(2)))"#,
        form: Form::Constant(|machine| machine.node(Node::Live(Live::Bend))),
    },
    Declaration {
        names: &["drummap"],
        parameters: &["keys"],
        doc: "Gives sounds their MIDI keys, as numbers or note names, in the whole score. Each becomes a drum.",
        example: r#"drummap({ bd: 35, zap: 'c4' }); s("bd zap")"#,
        form: Form::Command(drummap),
    },
];

fn midi_number(number: f64) -> Option<u8> {
    let is_valid = number.fract() == 0.0 && (0.0..MIDI_NUMBERS as f64).contains(&number);
    is_valid.then_some(number as u8)
}

fn drummap(machine: &mut Machine, arguments: Args) -> Outcome<()> {
    let Value::Record(keys) = arguments.get(machine, 0) else {
        return Err(Problem::Invalid("this takes an object, as in `drummap({ bd: 35 })`"));
    };
    let Some(mut drums) = machine.effects().map(|effects| effects.drums) else { return Ok(()) };
    machine.each_field(keys, |machine, sound, written| {
        let key = machine.numeral(written).ok().and_then(midi_number);
        let key = key.ok_or(Problem::Invalid("a drum's key is one note name, or a whole number from 0 to 127"))?;
        drums = machine.with_field(drums, sound, Value::Number(key.into()))?;
        Ok(())
    })?;
    if let Some(effects) = machine.effects() {
        effects.drums = drums;
    }
    Ok(())
}
