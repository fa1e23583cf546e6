//! From chord symbols to notes.

use super::dictionary::{Dictionary, Shape, Shapes};
use super::spelling::{bounded, note_name, note_of};
use crate::library::{Declaration, Form, operators::modulo};
use crate::pattern::{Args, Event, Function, Machine, Outcome, Pattern, Problem, Record, Value};
use crate::pitch::Note;
use crate::time::Span;

pub(in crate::library) const CHORDS: &[Declaration] = &[
    Declaration {
        names: &["voicing"],
        parameters: &[],
        doc: "Turns each `chord` into notes, as `dict`, `anchor`, `mode` and `offset` say. With an `n`, it plays only that note of it.",
        example: r#"chord("<Dm7 G7 C^7>").anchor("a4").voicing()"#,
        form: Form::Direct(|machine, _, chords| {
            machine.ask_for_rehearsal();
            machine.custom_in_place(chords, Value::Undefined, |machine, chords, _, span| {
                let site = machine.site;
                machine.expand(chords, &span, |machine, chord| machine.blaming(site, |machine| voicing(machine, chord)))
            })
        }),
    },
    Declaration {
        names: &["voicings"],
        parameters: &["dictionary"],
        doc: "The older way: gives each chord the shape whose top note is nearest to that of the chord before.",
        example: r#""<Dm7 G7 C^7>".voicings('lefthand').note()"#,
        form: Form::Lifted(|machine, dictionary, chords| {
            machine.ask_for_rehearsal();
            Dictionary::find(machine, dictionary.get(machine, 0))?;
            machine.custom_in_place(chords, dictionary.get(machine, 0), voice_leading)
        }),
    },
    Declaration {
        names: &["rootNotes"],
        parameters: &["octave"],
        doc: "The root of each chord, in this octave.",
        example: r#"chord("<Dm7 G7 C^7>").rootNotes(2)"#,
        form: Form::Lifted(|machine, octave, chords| {
            let root = Function::capturing(Value::Number(octave.number(machine, 0)?), |machine, function, chord| {
                let value = chord.get(machine, 0);
                let octave = bounded(machine.number(function.captured)?);
                let root = machine
                    .word_of(symbol(machine, value))
                    .and_then(split)
                    .ok_or(Problem::expected("a chord such as `Am7`", value))?
                    .0;
                let note = Note { octave: Some(octave), ..root }.name(machine)?;
                if let Value::Record(_) = value {
                    machine.with_named(Record::EMPTY, "note", note).map(Value::Record)
                } else {
                    Ok(note)
                }
            });
            machine.map(chords, root)
        }),
    },
    Declaration {
        names: &["setDefaultVoicings"],
        parameters: &["dictionary"],
        doc: "Chooses the dictionary for chords that have no `dict`. It is `ireal` at first.",
        example: r#"setDefaultVoicings('legacy'); chord("C F").voicing()"#,
        form: Form::Command(|machine, name| {
            let name = machine.plain(name.get(machine, 0));
            machine.arena().settings.default_voicings = name.given();
            Ok(())
        }),
    },
    Declaration {
        names: &["resetVoicings"],
        parameters: &[],
        doc: "Makes `ireal` the default again.",
        example: r#"resetVoicings(); chord("C F").voicing()"#,
        form: Form::Command(|machine, _| {
            machine.arena().settings.default_voicings = None;
            Ok(())
        }),
    },
    Declaration {
        names: &["addVoicings"],
        parameters: &["name", "dictionary", "range?"],
        doc: "Adds a dictionary: an object of lists of shapes. The range, two notes, is for `voicings`.",
        example: r#"addVoicings('open', { m: ['1P 5P 10m'] }); chord("Am").dict('open').voicing()"#,
        form: Form::Command(|machine, arguments| {
            let range = match arguments.get(machine, 2) {
                Value::Undefined => Value::List(machine.list_of(&super::voicing_table::NARROW.map(Value::Number))?),
                given => given,
            };
            amend(machine, arguments, &[("dictionary", arguments.raw(machine, 1)), ("range", range)])
        }),
    },
    Declaration {
        names: &["registerVoicings"],
        parameters: &["name", "dictionary", "options?"],
        doc: "The same, with the range as a field of an object.",
        example: r#"registerVoicings('open', { m: ['0 7 15'] }); chord("Am").dict('open').voicing()"#,
        form: Form::Command(|machine, arguments| {
            let range =
                machine.fields_of(arguments.get(machine, 2)).and_then(|options| machine.named(options, "range"))?;
            amend(machine, arguments, &[("dictionary", arguments.raw(machine, 1)), ("range", range)])
        }),
    },
    Declaration {
        names: &["setVoicingRange"],
        parameters: &["name", "range"],
        doc: "Sets the lowest and highest note of a dictionary, for `voicings`.",
        example: r#"setVoicingRange('lefthand', ['C3', 'C5']); "Dm7 G7".voicings('lefthand').note()"#,
        form: Form::Command(|machine, arguments| amend(machine, arguments, &[("range", arguments.get(machine, 1))])),
    },
    Declaration {
        names: &["voicingAlias"],
        parameters: &["symbol", "alias", "dictionaries"],
        doc: "Gives a chord of the score's own dictionary, or of a list of them, a second symbol.",
        example: r#"const open = { m: ['0 7 15'] }; voicingAlias('m', 'min', open); chord("Amin").dict(open).voicing()"#,
        form: Form::Command(|machine, arguments| {
            let dictionaries =
                arguments.get(machine, 2).as_list().map_or(Args::One(arguments.raw(machine, 2)), Args::Many);
            (0..dictionaries.len()).try_for_each(|index| {
                let shapes = machine.member(dictionaries.raw(machine, index), arguments.get(machine, 0))?;
                machine.set_member(dictionaries.raw(machine, index), arguments.get(machine, 1), shapes)
            })
        }),
    },
];

/// `voicings` leads each chord on from the one before, and starts afresh after this many cycles. So any cycle can be
/// played without all of those before it.
const PHRASE: i64 = 16;

const DEFAULT_ANCHOR: f64 = 72.0;

/// The octave of an anchor that names none.
const ANCHOR_OCTAVE: i32 = 4;

/// Sets fields of the score's own entry for the dictionary that the first argument names.
fn amend(machine: &mut Machine, arguments: Args, fields: &[(&str, Value)]) -> Outcome<()> {
    let name = machine.text_of(arguments.get(machine, 0))?;
    let all = machine.settings().voicings;
    let entry = machine.lookup(all, name)?.as_record().unwrap_or_default();
    let entry = machine.with_all(entry, fields)?;
    machine.arena().settings.voicings = machine.with_field(all, name, Value::Record(entry))?;
    Ok(())
}

fn symbol(machine: &Machine, value: Value) -> Value {
    value.as_record().map_or(value, |controls| machine.peek(controls, "chord"))
}

/// The root and the kind of `F#m7`. A bass note after a slash is left out.
fn split(symbol: &str) -> Option<(Note, &str)> {
    let kind = symbol.get(1..)?.trim_start_matches(['#', 'b']);
    Some((Note::parse(symbol.strip_suffix(kind)?)?, kind.split('/').next()?))
}

/// The root's semitones above C, and the shapes. A chord that the dictionary lacks is a rest.
fn look_up(machine: &mut Machine, dictionary: &Dictionary, chord: Value) -> Option<(f64, Shapes)> {
    let written = machine.word_of(symbol(machine, chord)).filter(|word| word.starts_with(char::is_uppercase));
    let found = written
        .and_then(split)
        .and_then(|(root, kind)| Some((modulo(root.number(), 12.0), dictionary.shapes(machine, kind)?)));
    if found.is_none() && machine.effects().is_some() {
        let message = format!(
            "the dictionary has no chord `{}`, so it is a rest",
            machine.word_of(symbol(machine, chord)).unwrap_or("?")
        );
        machine.notice(&message, "a chord is a capital letter and a kind, as in `C`, `Am7` or `Bb^7`; `rockpool doc voicing` lists the kinds");
    }
    found
}

/// An anchor may be a melody's whole event.
pub(super) fn anchor(machine: &Machine, value: Value, octave: i32) -> Outcome<f64> {
    let note = value.as_record().map_or(value, |controls| machine.peek(controls, "note"));
    note_of(machine, note).map_or_else(|| machine.numeral(note), |note| Ok(note.in_octave(octave).number()))
}

fn voicing(machine: &mut Machine, event: &Event) -> Outcome<()> {
    let controls = event.value.as_record().unwrap_or_default();
    let dictionary = machine.named(controls, "dictionary").and_then(|name| Dictionary::find(machine, name))?;
    let Some((root, shapes)) = look_up(machine, &dictionary, event.value) else { return Ok(()) };
    let anchor = machine
        .named(controls, "anchor")?
        .given()
        .map_or(Ok(DEFAULT_ANCHOR), |it| anchor(machine, it, ANCHOR_OCTAVE))?;
    let mode = machine.named(controls, "mode")?.given();
    let (edge, chooses, ducks): (fn(&Shape) -> f64, _, _) =
        match mode.map_or(Some("below"), |mode| machine.word_of(mode)) {
            Some("below") => (Shape::top, true, false),
            Some("duck") => (Shape::top, true, true),
            Some("above") => (Shape::bottom, true, false),
            Some("root") => (Shape::bottom, false, false),
            _ => {
                machine.notice(
                    "this `mode` is unknown, so its chords are rests",
                    "the modes are `below`, `duck`, `above` and `root`",
                );
                return Ok(());
            }
        };
    // How far below the anchor the shape's edge has to be.
    let gap = |shape: &Shape| modulo(anchor - edge(shape) - root, 12.0);
    let mut best = (f64::INFINITY, 0);
    for index in 0..if chooses { shapes.len() } else { 1 } {
        let gap = gap(&shapes.get(machine, index)?);
        best = if gap < best.0 { (gap, index) } else { best };
    }
    let offset = machine.named_number(controls, "offset", 0.0)?;
    let count = shapes.len() as f64;
    let shape = shapes.get(machine, modulo(best.1 as f64 + offset, count) as usize)?;
    let shape = shape.raised(anchor - gap(&shape) - edge(&shape) + (offset / count).ceil() * 12.0);
    let notes = shape.steps().iter().copied().filter(|note| !ducks || *note != anchor);

    let others = machine.without(controls, &["dictionary", "chord", "anchor", "offset", "mode", "n", "octaves"])?;
    let play = |machine: &mut Machine, note: Value| {
        let controls =
            machine.with_named(Record::EMPTY, "note", note).and_then(|own| machine.overridden(own, others))?;
        machine.emit(Event { value: Value::Record(controls), ..*event })
    };
    let Some(index) = machine.named(controls, "n")?.given() else {
        return notes.into_iter().try_for_each(|note| note_name(machine, note).and_then(|note| play(machine, note)));
    };
    let index = machine.number(index)?;
    let count = notes.clone().count() as f64;
    let climbed = (index / count).floor() * machine.named_number(controls, "octaves", 1.0)? * 12.0;
    notes.clone().nth(modulo(index, count) as usize).map_or(Ok(()), |note| play(machine, Value::Number(note + climbed)))
}

/// The shape inside the dictionary's range whose top is nearest to `top`, or the first if there is none.
fn led(machine: &mut Machine, dictionary: &Dictionary, chord: Value, top: Option<f64>) -> Outcome<Option<Shape>> {
    let Some((root, shapes)) = look_up(machine, dictionary, chord) else { return Ok(None) };
    let [lowest, highest] = dictionary.range;
    let mut best = None::<Shape>;
    let distance = |shape: &Shape| top.map_or(0.0, |top| (shape.top() - top).abs());
    for index in 0..shapes.len() {
        let shape = shapes.get(machine, index)?;
        let mut shape = shape.raised(lowest + modulo(root + shape.bottom() - lowest, 12.0) - shape.bottom());
        while shape.top() <= highest {
            machine.spend(1)?;
            best = best.filter(|best| distance(best) <= distance(&shape)).or(Some(shape));
            shape = shape.raised(12.0);
        }
    }
    Ok(best)
}

fn voice_leading(machine: &mut Machine, chords: Pattern, name: Value, span: Span) -> Outcome<()> {
    let dictionary = Dictionary::find(machine, name)?;
    let site = machine.site;
    machine.expand(chords, &span, |machine, chord| {
        let mark = machine.mark();
        let onset = chord.whole_or_part().begin;
        let mut top = None;
        machine.query(chords, Span::new((onset.cycle().div_euclid(PHRASE) * PHRASE).into(), onset))?;
        machine.sort_events(mark)?;
        machine.site = site;
        // A chord that is repeated keeps its shape.
        let mut last = Value::Dropped;
        for index in mark..machine.mark() {
            let Some(earlier) = machine.event(index).filter(|it| it.has_onset() && it.value != last) else { continue };
            last = earlier.value;
            // As in Strudel, the chord after one that has no shape is as low as it can be.
            top = Some(led(machine, &dictionary, earlier.value, top)?.unwrap_or_default().top());
        }
        machine.discard(mark);
        let shape = led(machine, &dictionary, chord.value, top)?.unwrap_or_default();
        shape
            .steps()
            .iter()
            .try_for_each(|note| note_name(machine, *note).and_then(|value| machine.emit(Event { value, ..*chord })))
    })
}
