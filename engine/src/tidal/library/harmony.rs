//! Scales, and the functions that take the notes of a chord apart.

use super::Parameter::{List as Items, Number, Numbers, Word};
use super::parts::wrapped;
use super::scales::SCALES;
use super::{Declaration, Form, PATTERN, declare, lists};
use crate::pattern::{Args, Event, Function, Join, List, Machine, Outcome, Pattern, Value};
use crate::tidal::{chord, notation, words};
use crate::time::{Span, Time};

/// In semitones.
const OCTAVE: f64 = 12.0;

pub(super) const FUNCTIONS: &[Declaration] = &[
    declare(
        &["scale"],
        &[Word("name"), Numbers("degrees")],
        "Turns the degrees of a scale, from 0, into semitones.",
        r#"d1 $ n (scale "minPent" "0 2 4 -1") # s "superpiano""#,
        Form::Change(|machine, given, degrees| {
            let name = machine.word_of(given.get(machine, 0)).unwrap_or_default();
            let found = SCALES.iter().find(|(names, _)| names.split(' ').any(|known| known == name));
            let steps = found.map(|(_, steps)| listed(machine, steps)).transpose()?;
            in_scale(machine, steps, OCTAVE, degrees)
        }),
    ),
    declare(
        &["toScale"],
        &[Items("semitones"), Numbers("degrees")],
        "Like `scale`, with a scale of your own.",
        r#"d1 $ n (toScale [0, 3, 7] "0 1 2 3") # s "superpiano""#,
        Form::Change(|machine, given, degrees| in_scale(machine, Some(given.list(machine, 0)?), OCTAVE, degrees)),
    ),
    declare(
        &["toScale'"],
        &[Number("octave"), Items("semitones"), Numbers("degrees")],
        "Like `toScale`, for a scale that repeats after so many semitones.",
        r#"d1 $ n (toScale' 24 [0, 7, 16] "0 1 2 3") # s "superpiano""#,
        Form::Change(|machine, given, degrees| {
            in_scale(machine, Some(given.list(machine, 1)?), given.number(machine, 0)?, degrees)
        }),
    ),
    declare(
        &["getScale"],
        &[Items("table"), Word("name"), Numbers("degrees")],
        "Like `scale`, with a table of names and scales.",
        r#"d1 $ n (getScale [("mine", [0, 3, 7])] "mine" "0 1 2 3") # s "superpiano""#,
        Form::Change(|machine, given, degrees| {
            let steps = lists::lookup(machine, given.get(machine, 1), given.list(machine, 0)?)?;
            in_scale(machine, steps.and_then(Value::as_list), OCTAVE, degrees)
        }),
    ),
    declare(
        &["scaleTable"],
        &[],
        "Every scale, paired with its name, for `getScale`.",
        r#"d1 $ n (getScale scaleTable "major" "0 2 4") # s "superpiano""#,
        Form::Value(|machine, _| {
            let scales = SCALES.iter().flat_map(|(names, steps)| names.split(' ').map(move |name| (name, *steps)));
            table(machine, scale_names().count(), scales)
        }),
    ),
    declare(
        &["chordTable"],
        &[],
        "Every chord's semitones, paired with its name.",
        r#"d1 $ n (getScale chordTable "maj7" "0 1 2 3 4") # s "superpiano""#,
        Form::Value(|machine, _| table(machine, chord::names().count(), chord::table())),
    ),
    declare(
        &["chromaticiseBy", "chromaticizeBy"],
        &[Number("semitones"), Numbers("notes")],
        "Fills each note with a run that goes so many semitones up, or down.",
        r#"d1 $ n (chromaticiseBy 2 "0 7") # s "superpiano""#,
        Form::Change(|machine, given, notes| {
            let run = Function::capturing(given.get(machine, 0), |machine, function, note| {
                let first = note.number(machine, 0)?;
                let last = first + machine.number(function.captured)?;
                notation::range(machine, Args::Two(Value::Number(first), Value::Number(last))).map(Value::Pattern)
            });
            machine.bind(Join::Squeeze, notes, run)
        }),
    ),
    declare(
        &["arp"],
        &[Word("mode"), PATTERN],
        "Plays the notes of each chord one after another. The modes are `up`, `down`, `updown`, `downup`, `converge`, `diverge`, `disconverge`, `pinkyup`, `pinkyupdown`, `thumbup` and `thumbupdown`.",
        r#"d1 $ arp "<up converge>" $ n "c'maj7" # s "superpiano""#,
        Form::Change(|machine, given, chords| {
            let name = machine.word_of(given.get(machine, 0)).unwrap_or_default();
            let mode = MODES.iter().position(|mode| mode.name == name);
            if mode.is_none() {
                machine.notice(
                    "`arp` has no such mode, so it plays the notes as they are written",
                    "try `up`, `down` or `converge`",
                );
            }
            arpeggiated(machine, mode.unwrap_or_default(), chords)
        }),
    ),
    declare(
        &["arpeggiate", "arpg"],
        &[PATTERN],
        "Plays the notes of each chord one after another, as they are written.",
        r#"d1 $ arpeggiate $ n "c'maj7" # s "superpiano""#,
        Form::Change(|machine, _, chords| arpeggiated(machine, 0, chords)),
    ),
    declare(
        &["rolled"],
        &[PATTERN],
        "Strums each chord over its first quarter.",
        r#"d1 $ rolled $ n "c'maj7" # s "superpiano""#,
        Form::Change(|machine, _, chords| machine.custom(chords, Value::Number(0.25), roll)),
    ),
    declare(
        &["rolledBy"],
        &[Number("share"), PATTERN],
        "Strums each chord over this share of its length, and downwards if it is negative.",
        r#"d1 $ rolledBy 0.5 $ n "c'maj7" # s "superpiano""#,
        Form::Change(|machine, given, chords| machine.custom(chords, given.get(machine, 0), roll)),
    ),
];

pub(crate) fn scale_names() -> impl Iterator<Item = &'static str> {
    SCALES.iter().flat_map(|(names, _)| names.split(' '))
}

fn listed<T: Copy + Into<f64>>(machine: &mut Machine, steps: &[T]) -> Outcome<List> {
    machine.list(steps.len(), |_, index| Ok(Value::Number(steps.get(index).map_or(0.0, |step| (*step).into()))))
}

/// A list of pairs, each of a name and its semitones.
fn table<T: Copy + Into<f64> + 'static>(
    machine: &mut Machine,
    count: usize,
    mut rows: impl Iterator<Item = (&'static str, &'static [T])>,
) -> Outcome<Value> {
    let table = machine.list(count, |machine, _| {
        let (name, steps) = rows.next().unwrap_or_default();
        let pair = [Value::Text(machine.text(name)?), Value::List(listed(machine, steps)?)];
        machine.list_of(&pair).map(Value::List)
    });
    table.map(Value::List)
}

/// As in Tidal, a scale that is unknown has only its root.
fn in_scale(machine: &mut Machine, steps: Option<List>, octave: f64, degrees: Pattern) -> Outcome<Pattern> {
    if steps.is_none() {
        machine.notice(
            "there is no such scale, so each degree is an octave",
            "try `major`, `minor`, `dorian` or `minPent`",
        );
    }
    let steps = steps.map_or_else(|| listed(machine, &[0.0]), Ok)?;
    let semitones = machine.capture(&[Value::List(steps), Value::Number(octave)], |machine, function, degree| {
        let steps = function.captures().list(machine, 0)?;
        let octave = function.captures().number(machine, 1)?;
        let degree = degree.number(machine, 0)?.floor();
        let Some(step) = wrapped(machine, steps, degree as i64) else { return Ok(Value::Dropped) };
        Ok(Value::Number(words::number(machine, step)? + octave * (degree / steps.len() as f64).floor()))
    })?;
    machine.map(degrees, semitones)
}

/// An order for the notes of a chord. Both functions are given their number, which is above zero.
struct Mode {
    name: &'static str,
    steps: fn(i64) -> i64,
    /// The note at a step.
    note: fn(i64, i64) -> i64,
}

/// Goes up to `top`, and comes back.
const fn folded(step: i64, top: i64) -> i64 {
    top - (top - step).abs()
}

/// Lowest, highest, second lowest, and so on.
const fn inwards(step: i64, notes: i64) -> i64 {
    if step % 2 == 0 { step / 2 } else { notes - 1 - step / 2 }
}

#[rustfmt::skip]
const MODES: [Mode; 11] = [
    Mode { name: "up", steps: |notes| notes, note: |step, _| step },
    Mode { name: "down", steps: |notes| notes, note: |step, notes| notes - 1 - step },
    Mode { name: "updown", steps: |notes| 2 * notes - 2, note: |step, notes| folded(step, notes - 1) },
    Mode { name: "downup", steps: |notes| 2 * notes - 2, note: |step, notes| notes - 1 - folded(step, notes - 1) },
    Mode { name: "converge", steps: |notes| notes, note: inwards },
    Mode { name: "diverge", steps: |notes| notes, note: |step, notes| inwards(notes - 1 - step, notes) },
    Mode { name: "disconverge", steps: |notes| 2 * notes - 1, note: |step, notes| inwards(folded(step, notes - 1), notes) },
    Mode { name: "pinkyup", steps: |notes| 2 * notes - 2, note: |step, notes| if step % 2 == 0 { step / 2 } else { notes - 1 } },
    Mode { name: "pinkyupdown", steps: |notes| 4 * notes - 6, note: |step, notes| if step % 2 == 0 { (step / 2).min(2 * notes - 3 - step / 2) } else { notes - 1 } },
    Mode { name: "thumbup", steps: |notes| 2 * notes - 2, note: |step, _| step % 2 * (step / 2 + 1) },
    Mode { name: "thumbupdown", steps: |notes| 4 * notes - 6, note: |step, notes| step % 2 * (folded(step / 2, notes - 2) + 1) },
];

/// `mode` is a place among the [`MODES`].
pub(super) fn arpeggiated(machine: &mut Machine, mode: usize, chords: Pattern) -> Outcome<Pattern> {
    machine.custom(chords, Value::count(mode), |machine, chords, mode, span| {
        let Some(mode) = MODES.get(Args::One(mode).count(machine, 0)?) else { return Ok(()) };
        each_chord(machine, chords, span, |machine, first, notes, whole| {
            let steps = (mode.steps)(notes);
            for step in 0..steps {
                let edge = |step| whole.begin + whole.length() * Time::new(step, steps);
                replay(machine, first + (mode.note)(step, notes) as usize, Span::new(edge(step), edge(step + 1)))?;
            }
            Ok(())
        })
    })
}

fn roll(machine: &mut Machine, chords: Pattern, share: Value, span: Span) -> Outcome<()> {
    let share = machine.time(share)?;
    each_chord(machine, chords, span, |machine, first, notes, whole| {
        for step in 0..notes {
            let note = if share < Time::ZERO { notes - 1 - step } else { step };
            let delay = whole.length() * share.max(-share) * Time::new(step, notes);
            replay(machine, first + note as usize, Span::new(whole.begin + delay, whole.end))?;
        }
        Ok(())
    })
}

/// Pushes the event at an index again with another whole, if its part meets that.
fn replay(machine: &mut Machine, index: usize, whole: Span) -> Outcome<()> {
    machine.spend(1)?;
    let Some(note) = machine.event(index) else { return Ok(()) };
    note.part.intersect(whole).map_or(Ok(()), |part| machine.emit(Event { whole: Some(whole), part, ..note }))
}

/// Replaces the events that share a whole by what `play` pushes. It is given the first one's index, and their number.
fn each_chord(
    machine: &mut Machine,
    chords: Pattern,
    span: Span,
    play: impl Fn(&mut Machine, usize, i64, Span) -> Outcome<()>,
) -> Outcome<()> {
    let mark = machine.mark();
    machine.query(chords, span)?;
    machine.sort_events_by(mark, |_, event| event.whole)?;
    let end = machine.mark();
    let mut first = mark;
    while let Some(lead) = machine.event(first).filter(|_lead| first < end) {
        let notes =
            machine.events_from(first).iter().take(end - first).take_while(|note| note.whole == lead.whole).count();
        if let Some(whole) = lead.whole {
            play(machine, first, notes as i64, whole)?;
        }
        first += notes;
    }
    machine.remove_events(mark..end);
    Ok(())
}
