//! Functions that put notes in a scale, and transpose them in it or out of it.

use super::scale::Scale;
use super::spelling::{Interval, anchor_key, bounded, note_of};
use crate::library::{Declaration, Form};
use crate::pattern::{Args, Event, Function, Machine, Outcome, Pattern, Problem, Value, Wanted};
use crate::pitch::Note;

pub(in crate::library) const SCALES: &[Declaration] = &[
    Declaration {
        names: &["scale"],
        parameters: &["name"],
        doc: "Turns numbers into the notes of a scale, from 0, and moves note names to its nearest note. \
            `2#` and `2b` are a semitone off.",
        example: r#"n("0 2 4 <6 7>").scale("D4:dorian")"#,
        form: Form::Keeping(scale),
    },
    Declaration {
        names: &["scaleTranspose", "scaleTrans", "strans"],
        parameters: &["degrees"],
        doc: "Moves notes along the scale that `scale` gave them.",
        example: r#"n("0 2").scale("A:minor").scaleTranspose("<0 1 3>")"#,
        form: Form::Lifted(|machine, degrees, pattern| {
            let degrees = Value::Number(degrees.number(machine, 0)?);
            machine.map_events(pattern, degrees, |machine, degrees, event| {
                let name = machine.named(event.context, "scale")?.given();
                let name = name.ok_or(Problem::Invalid("`scaleTranspose` needs a `scale` before it"))?;
                let scale = Scale::named(machine, name)?;
                let value = with_note(machine, event.value, |machine, note| {
                    let note = note_of(machine, note).ok_or(Problem::expected(Wanted::NoteName, note))?;
                    scale.moved(machine, note, machine.number(degrees)?)?.name(machine)
                })?;
                Ok(Some(Event { value, ..event }))
            })
        }),
    },
    Declaration {
        names: &["transpose", "trans"],
        parameters: &["interval"],
        doc: "Moves notes by semitones, or by an interval such as `3m` or `-5P`.",
        example: r#"note("c4 e4").transpose("<0 5 3m>")"#,
        form: Form::Lifted(transpose),
    },
];

fn scale(machine: &mut Machine, arguments: Args, pattern: Pattern) -> Outcome<Pattern> {
    let words = Args::spread(arguments.get(machine, 0)).to_list(machine)?;
    let name = machine.compose(|machine| machine.write_joined(words, |machine| machine.write(format_args!(" "))))?;
    Scale::named(machine, Value::Text(name))?;
    machine.map_events(pattern, Value::Text(name), |machine, name, event| {
        let scale = Scale::named(machine, name)?;
        let controls = event.value.as_record();
        let field = |key| controls.and_then(|controls| machine.peek(controls, key).given());
        let plain = match event.value {
            Value::Record(_) | Value::List(_) => None,
            plain => Some(plain),
        };
        let Some(step) = field("note").or(field("n")).or(field("value")).or(plain) else { return Ok(Some(event)) };
        let note = match (note_of(machine, step), field("anchor")) {
            (Some(note), _) => scale.quantised(note).name(machine)?,
            (None, Some(anchor)) => {
                let AlteredDegree { degree, semitones } = AlteredDegree::read(machine, step)?;
                let anchor = anchor_key(machine, anchor, Note::DEFAULT_OCTAVE)?;
                Value::Number(scale.anchored(anchor, degree) + f64::from(semitones))
            }
            (None, None) => {
                let AlteredDegree { degree, semitones } = AlteredDegree::read(machine, step)?;
                scale.note(degree).plus(Interval::of_semitones(semitones)).name(machine)?
            }
        };
        let value = match controls {
            Some(controls) => {
                let others = machine.without(controls, &["note", "n", "value"])?;
                Value::Record(machine.with_named(others, "note", note)?)
            }
            None => note,
        };
        Ok(Some(Event { value, context: machine.with_named(event.context, "scale", name)?, ..event }))
    })
}

/// A degree of a scale, and the semitones that its sharps and flats add.
struct AlteredDegree {
    degree: i32,
    semitones: i32,
}

impl AlteredDegree {
    /// A number is rounded up.
    fn read(machine: &Machine, step: Value) -> Outcome<Self> {
        if let Ok(number) = machine.number(step) {
            return Ok(Self { degree: bounded(number.ceil()), semitones: 0 });
        }
        let altered = machine.word_of(step).and_then(Self::parse);
        altered.ok_or(Problem::expected(Wanted::NoteOrDegree, step))
    }

    fn parse(word: &str) -> Option<Self> {
        let signs = word.trim_start_matches(|letter: char| letter == '-' || letter.is_ascii_digit());
        let (semitones, rest) = Note::accidentals(signs);
        if !rest.is_empty() {
            return None;
        }
        let degree: i16 = word.trim_end_matches(['#', 's', 'b', 'f']).parse().ok()?;
        Some(Self { degree: degree.into(), semitones })
    }
}

/// Changes a plain value, or the `note` of controls that have one.
fn with_note(
    machine: &mut Machine,
    value: Value,
    change: impl FnOnce(&mut Machine, Value) -> Outcome<Value>,
) -> Outcome<Value> {
    let Value::Record(controls) = value else { return change(machine, value) };
    let Some(note) = machine.named(controls, "note")?.given() else { return Ok(value) };
    let note = change(machine, note)?;
    machine.with_named(controls, "note", note).map(Value::Record)
}

/// How far `transpose` moves notes.
struct Transposition {
    semitones: f64,
    /// The same distance with its letters, unless it has a fraction.
    spelt: Option<Interval>,
}

impl Transposition {
    fn read(machine: &Machine, value: Value) -> Outcome<Self> {
        if let Ok(semitones) = machine.number(value) {
            let spelt = if semitones.fract() == 0.0 { Some(Interval::of_semitones(bounded(semitones))) } else { None };
            return Ok(Self { semitones, spelt });
        }
        match machine.word_of(value).and_then(Interval::parse) {
            Some(interval) => Ok(Self { semitones: interval.semitones.into(), spelt: Some(interval) }),
            None => Err(Problem::expected(Wanted::Interval, value)),
        }
    }
}

pub(in crate::library) fn transpose(machine: &mut Machine, arguments: Args, pattern: Pattern) -> Outcome<Pattern> {
    Transposition::read(machine, arguments.get(machine, 0))?;
    let moved = Function::capturing(arguments.get(machine, 0), |machine, function, value| {
        let Transposition { semitones, spelt } = Transposition::read(machine, function.captured)?;
        with_note(machine, value.get(machine, 0), |machine, note| match (note, note_of(machine, note), spelt) {
            (Value::Number(number), ..) => Ok(Value::Number(number + semitones)),
            (_, Some(note), Some(interval)) => note.plus(interval).name(machine),
            (_, Some(note), None) => Ok(Value::Number(note.number() + semitones)),
            (other, None, _) => Ok(other),
        })
    });
    machine.map(pattern, moved)
}
