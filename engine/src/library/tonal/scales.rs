//! Scales, and transposing in them and out of them.

use super::scale_table::SCALE_TABLE;
use super::spelling::{Interval, bounded, note_of};
use crate::library::{Declaration, Form, operators::modulo};
use crate::pattern::{Args, Event, Function, Machine, Outcome, Pattern, Problem, Value};
use crate::pitch::Note;

pub(in crate::library) const SCALES: &[Declaration] = &[
    Declaration {
        names: &["scale"],
        parameters: &["name"],
        doc: "Turns numbers into the notes of a scale, from 0, and moves note names to its nearest note. `2#` and `2b` are a semitone off.",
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
                let scale =
                    Scale::named(machine, name.ok_or(Problem::Invalid("`scaleTranspose` needs a `scale` before it"))?)?;
                let value = with_note(machine, event.value, |machine, note| {
                    let note = note_of(machine, note).ok_or(Problem::expected("a note name", note))?;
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

/// A bit for each semitone of a kind of scale. Spaces, hyphens and colons in its name are all alike.
pub(crate) fn scale_bits(kind: &str) -> Option<u16> {
    fn letters(name: &str) -> impl Iterator<Item = u8> {
        name.bytes().filter(|byte| !b" -:".contains(byte)).map(|byte| byte.to_ascii_lowercase())
    }
    let (_, steps) = SCALE_TABLE.iter().find(|(names, _)| names.iter().any(|name| letters(name).eq(letters(kind))))?;
    Some(steps.split(' ').filter_map(Interval::parse).fold(0, |bits, step| bits | (1 << step.semitones.rem_euclid(12))))
}

/// The most notes that a scale has.
const MOST_NOTES: usize = 12;

struct Scale {
    /// It has an octave.
    tonic: Note,
    intervals: [Interval; MOST_NOTES],
    len: usize,
}

impl Scale {
    /// Reads `C4 minor pentatonic`, where colons can stand for the spaces. The tonic is C3 unless it says otherwise.
    fn named(machine: &mut Machine, name: Value) -> Outcome<Self> {
        const UNKNOWN: Problem =
            Problem::Invalid("this is no scale; write a note and a kind, as in `C:minor:pentatonic`");
        let mut words =
            machine.word_of(name).ok_or(UNKNOWN)?.split([' ', ':']).filter(|word| !word.is_empty()).peekable();
        let tonic = words.next_if(|word| Note::parse(word).is_some()).and_then(Note::parse).unwrap_or_default();
        let initial = words.peek().and_then(|word| word.bytes().next()).map(|letter| letter.to_ascii_lowercase());
        let is_wanted = |known: &&str| {
            if known.bytes().next().map(|letter| letter.to_ascii_lowercase()) != initial {
                return false;
            }
            let mut known = known.split(' ');
            words.clone().all(|word| known.next().is_some_and(|known| known.eq_ignore_ascii_case(word)))
                && known.next().is_none()
        };
        let found = SCALE_TABLE.iter().enumerate().find(|(_, (names, _))| names.iter().any(is_wanted));
        let (rows, (_, steps)) = found.ok_or(UNKNOWN)?;
        machine.spend(2 + rows / 2)?;
        let mut scale = Self { tonic: tonic.in_octave(Note::DEFAULT_OCTAVE), intervals: Default::default(), len: 0 };
        for (slot, interval) in scale.intervals.iter_mut().zip(steps.split(' ').filter_map(Interval::parse)) {
            *slot = interval;
            scale.len = scale.len + 1;
        }
        Ok(scale)
    }

    fn interval(&self, degree: i32) -> Interval {
        let len = self.len.max(1) as i32;
        self.intervals
            .get(degree.rem_euclid(len) as usize)
            .copied()
            .unwrap_or_default()
            .plus_octaves(degree.div_euclid(len))
    }

    fn note(&self, degree: i32) -> Note {
        self.tonic.plus(self.interval(degree))
    }

    /// The degree among the first `count` that is nearest to so many semitones. Of two, the one that `upper` says.
    fn nearest(&self, semitones: f64, count: usize, upper: bool) -> i32 {
        let distance = |degree: &i32| (f64::from(self.interval(*degree).semitones) - semitones).abs();
        let order =
            |a: &i32, b: &i32| distance(a).total_cmp(&distance(b)).then(if upper { b.cmp(a) } else { a.cmp(b) });
        (0..count as i32).min_by(order).unwrap_or_default()
    }

    fn quantised(&self, note: Note) -> Note {
        let above = note.number() - self.tonic.number();
        self.note(
            self.nearest(modulo(above, 12.0), self.len + 1, true) + bounded((above / 12.0).floor()) * self.len as i32,
        )
    }

    /// Counts degrees from the note of the scale that is nearest to the anchor.
    fn anchored(&self, anchor: f64, degree: i32) -> f64 {
        let above = modulo(anchor - self.tonic.number(), 12.0);
        anchor - above + f64::from(self.interval(self.nearest(above, self.len, false) + degree).semitones)
    }

    /// As in Strudel, the octave changes at each note whose letter is C. In a scale without one it never does.
    fn moved(&self, machine: &mut Machine, from: Note, degrees: f64) -> Outcome<Note> {
        let find = |note: Note| {
            let is_it = |other: Note| (other.letter, other.alteration) == (note.letter, note.alteration);
            (0..self.len as i32).find(|degree| is_it(self.note(*degree)))
        };
        let from = if find(from).is_some() { from } else { self.quantised(from) };
        let start = find(from).unwrap_or_default();
        let count = bounded(degrees.abs().ceil());
        machine.spend(count as usize / 4)?;
        let (end, sign) = if degrees < 0.0 { (start - count, -1) } else { (start + count, 1) };
        let crossed = (start.min(end) + 1..=start.max(end)).filter(|degree| self.note(*degree).letter == 0).count();
        Ok(Note { octave: Some(from.octave.unwrap_or(Note::DEFAULT_OCTAVE) + sign * crossed as i32), ..self.note(end) })
    }
}

fn scale(machine: &mut Machine, arguments: Args, pattern: Pattern) -> Outcome<Pattern> {
    let words = Args::spread(arguments.get(machine, 0)).to_list(machine)?;
    let name = machine.compose(|machine| machine.write_joined(words, |machine| machine.write(format_args!(" "))))?;
    Scale::named(machine, Value::Text(name))?;
    machine.map_events(pattern, Value::Text(name), |machine, name, event| {
        let scale = Scale::named(machine, name)?;
        let controls = event.value.as_record();
        let field = |key| controls.and_then(|controls| machine.peek(controls, key).given());
        let plain = Some(event.value).filter(|value| !matches!(value, Value::Record(_) | Value::List(_)));
        let Some(step) = field("note").or(field("n")).or(field("value")).or(plain) else { return Ok(Some(event)) };
        let note = match (note_of(machine, step), field("anchor")) {
            (Some(note), _) => scale.quantised(note).name(machine)?,
            (None, Some(anchor)) => {
                let (degree, semitones) = degree(machine, step)?;
                Value::Number(
                    scale.anchored(super::chords::anchor(machine, anchor, Note::DEFAULT_OCTAVE)?, degree)
                        + f64::from(semitones),
                )
            }
            (None, None) => {
                let (degree, semitones) = degree(machine, step)?;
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

/// A degree, rounded up, and the semitones that its sharps and flats add.
fn degree(machine: &Machine, step: Value) -> Outcome<(i32, i32)> {
    if let Ok(number) = machine.number(step) {
        return Ok((bounded(number.ceil()), 0));
    }
    let altered = machine.word_of(step).and_then(|word| {
        let (alteration, signs) =
            Note::accidentals(word.trim_start_matches(|it: char| it == '-' || it.is_ascii_digit()));
        let number: i16 = word.trim_end_matches(['#', 's', 'b', 'f']).parse().ok().filter(|_| signs.is_empty())?;
        Some((number.into(), alteration))
    });
    altered.ok_or(Problem::expected("a note, or a degree such as `2` or `-1#`", step))
}

/// Changes a plain value, or the `note` of controls that have one.
fn with_note(
    machine: &mut Machine,
    value: Value,
    change: impl FnOnce(&mut Machine, Value) -> Outcome<Value>,
) -> Outcome<Value> {
    let Value::Record(controls) = value else { return change(machine, value) };
    let Some(note) = machine.named(controls, "note")?.given() else { return Ok(value) };
    change(machine, note).and_then(|note| machine.with_named(controls, "note", note)).map(Value::Record)
}

/// Its semitones, and its spelling unless those have a fraction.
fn interval(machine: &Machine, value: Value) -> Outcome<(f64, Option<Interval>)> {
    if let Ok(semitones) = machine.number(value) {
        return Ok((semitones, (semitones.fract() == 0.0).then(|| Interval::of_semitones(bounded(semitones)))));
    }
    let interval = machine.word_of(value).and_then(Interval::parse);
    interval
        .map(|it| (it.semitones.into(), interval))
        .ok_or(Problem::expected("semitones, or an interval such as `3m`", value))
}

pub(in crate::library) fn transpose(machine: &mut Machine, arguments: Args, pattern: Pattern) -> Outcome<Pattern> {
    interval(machine, arguments.get(machine, 0))?;
    let moved = Function::capturing(arguments.get(machine, 0), |machine, function, value| {
        let (semitones, spelt) = interval(machine, function.captured)?;
        with_note(machine, value.get(machine, 0), |machine, note| match (note, note_of(machine, note), spelt) {
            (Value::Number(number), ..) => Ok(Value::Number(number + semitones)),
            (_, Some(note), Some(interval)) => note.plus(interval).name(machine),
            (_, Some(note), None) => Ok(Value::Number(note.number() + semitones)),
            (other, None, _) => Ok(other),
        })
    });
    machine.map(pattern, moved)
}
