//! Functions that take the notes of a chord apart.

use super::{Declaration, Form, arguments, haps};
use crate::pattern::{Event, Function, Grid, Join, Machine, Outcome, Pattern, Value};
use crate::time::Span;

pub(super) const FUNCTIONS: &[Declaration] = &[
    Declaration {
        names: &["arp"],
        parameters: &["indices"],
        doc: "Plays the notes of each chord that the indices name, from 0, in their rhythm. They wrap round.",
        example: r#"note("[c,e,g]").arp("0 1 2 1")"#,
        form: Form::Direct(|machine, indices, chords| {
            let indices = arguments::operand(machine, indices)?;
            let pick = Function::capturing(Value::Pattern(indices), |machine, function, chord| {
                let note = Function::capturing(chord.get(machine, 0), |machine, function, index| {
                    let chord = function.captures();
                    let place = machine.index(index.get(machine, 0))?.checked_rem_euclid(chord.len() as i64);
                    Ok(place.map_or(Value::Dropped, |place| chord.get(machine, place as usize)))
                });
                let indices = machine.pattern(function.captured)?;
                machine.map(indices, note).map(Value::Pattern)
            });
            let chords = machine.custom_in_place(chords, Value::Undefined, collect_untimed)?;
            arpeggio(machine, chords, machine.memory().entry(indices).grid, pick)
        }),
    },
    Declaration {
        names: &["arpWith"],
        parameters: &["function"],
        doc: "Gives the function the events of each chord, and plays the event, or the pattern of events, \
            that it returns.",
        example: r#"note("[c,e,g]").arpWith(haps => seq(...haps.reverse()))"#,
        form: Form::Direct(|machine, function, chords| {
            let pick = Function::capturing(function.get(machine, 0), |machine, function, chord| {
                let picked = machine.invoke(function.captured, chord)?;
                Ok(picked.given().unwrap_or(Value::Null))
            });
            let chords = machine.custom_in_place(chords, Value::Undefined, collect_timed)?;
            arpeggio(machine, chords, Grid::UNKNOWN, pick)
        }),
    },
    Declaration {
        names: &["collect"],
        parameters: &[],
        doc: "Makes one event of each chord, whose value is the list of its events.",
        example: r#"note("[c,e,g] d".collect().fmap(haps => 60 + haps.length))"#,
        form: Form::Direct(|machine, _, chords| machine.custom_in_place(chords, Value::Undefined, collect_timed)),
    },
];

fn collect_timed(machine: &mut Machine, pattern: Pattern, _: Value, span: Span) -> Outcome<()> {
    collect(machine, pattern, haps::hap, span)
}

fn collect_untimed(machine: &mut Machine, pattern: Pattern, _: Value, span: Span) -> Outcome<()> {
    collect(machine, pattern, haps::untimed, span)
}

/// One event for each set of events that share a whole. Its value is a list of what `describe` makes of each.
fn collect(
    machine: &mut Machine,
    pattern: Pattern,
    describe: fn(&mut Machine, &Event) -> Outcome<Value>,
    span: Span,
) -> Outcome<()> {
    let start = machine.mark();
    machine.query(pattern, span)?;
    let count = machine.mark() - start;
    for first in 0..count {
        let Some(lead) = machine.event(start + first) else { break };
        machine.spend(count / 4)?;
        // A long note can come in several parts. Each is a chord with the same parts of the other notes.
        let in_chord = |event: &Event| (event.whole, event.part) == (lead.whole, lead.part);
        if machine.events_from(start).iter().take(first).any(in_chord) {
            continue;
        }

        let chord = machine.sifted(count - first, |machine, index| match machine.event(start + first + index) {
            Some(note) if in_chord(&note) => describe(machine, &note).map(Some),
            _ => Ok(None),
        })?;
        machine.emit(Event::new(lead.whole, lead.part, Value::List(chord)))?;
    }
    machine.remove_events(start..start + count);
    Ok(())
}

/// `pick` makes a pattern of events from each chord.
fn arpeggio(machine: &mut Machine, chords: Pattern, grid: Grid, pick: Function) -> Outcome<Pattern> {
    let notes = machine.bind_on(grid, Join::Inner, chords, pick)?;
    machine.map_events(notes, Value::Undefined, |machine, _, step| {
        let note = haps::contents(machine, step.value, step)?;
        machine.descended(note, &note, &step).map(Some)
    })
}
