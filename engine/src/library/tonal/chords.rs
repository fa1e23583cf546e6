//! Functions that turn chord symbols into notes, and that manage the dictionaries for it.

use super::dictionary::Dictionary;
use super::spelling::bounded;
use super::voicing::{ChordSymbol, voice_leading, voicing};
use super::voicing_table::NARROW_RANGE;
use crate::library::{Declaration, Form};
use crate::pattern::{Args, Function, Machine, Outcome, Problem, Record, Value, Wanted};
use crate::pitch::Note;

pub(in crate::library) const CHORDS: &[Declaration] = &[
    Declaration {
        names: &["voicing"],
        parameters: &[],
        doc: "Turns each `chord` into notes, as `dict`, `anchor`, `mode` and `offset` say. \
            With an `n`, it plays only that note of it.",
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
                let symbol = ChordSymbol::written_in(machine, value).and_then(ChordSymbol::parse);
                let root = symbol.ok_or(Problem::expected(Wanted::Chord, value))?.root;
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
                Value::Undefined => {
                    let ends = [Value::Number(NARROW_RANGE.lowest), Value::Number(NARROW_RANGE.highest)];
                    Value::List(machine.list_of(&ends)?)
                }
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
            let options = machine.fields_of(arguments.get(machine, 2))?;
            let range = machine.named(options, "range")?;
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
        example: concat!(
            "const open = { m: ['0 7 15'] }; voicingAlias('m', 'min', open); ",
            r#"chord("Amin").dict(open).voicing()"#
        ),
        form: Form::Command(|machine, arguments| {
            let dictionaries = match arguments.get(machine, 2) {
                Value::List(several) => Args::Many(several),
                _ => Args::One(arguments.raw(machine, 2)),
            };
            for index in 0..dictionaries.len() {
                let dictionary = dictionaries.raw(machine, index);
                let shapes = machine.member(dictionary, arguments.get(machine, 0))?;
                machine.set_member(dictionary, arguments.get(machine, 1), shapes)?;
            }
            Ok(())
        }),
    },
];

/// Sets fields of the score's own entry for the dictionary that the first argument names.
fn amend(machine: &mut Machine, arguments: Args, fields: &[(&str, Value)]) -> Outcome<()> {
    let name = machine.text_of(arguments.get(machine, 0))?;
    let all = machine.settings().voicings;
    let entry = machine.lookup(all, name)?.as_record().unwrap_or_default();
    let entry = machine.with_all(entry, fields)?;
    machine.arena().settings.voicings = machine.with_field(all, name, Value::Record(entry))?;
    Ok(())
}
