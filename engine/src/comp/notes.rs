//! Turns a literal that was played into events.

use super::cell::{Cell, Ref, Registers};
use super::heap::View;
use super::vm::Played;
use crate::diagnostic::Site;
use crate::pattern::{Event, Machine, Memory, Origin, Outcome, Pattern, Record, Scratch, Source, Value, parse_number};
use crate::time::{Span, Time};

/// The velocity of a note that nothing has changed, and the most that MIDI has.
const PLAIN_VELOCITY: f64 = 64.0;
const TOP_VELOCITY: f64 = 127.0;

/// Looking at so many notes that do not sound counts as one of a lane's steps.
const NOTES_A_STEP: usize = 8;

/// One query of a performance.
pub(super) struct Asked {
    pub beats: Span,
    /// The beat of the query's cycle 0, and the beats of a cycle.
    pub shift: Time,
    pub cycle_beats: Time,
}

#[derive(Clone, Copy)]
struct Note {
    /// In beats.
    whole: Span,
    part: Span,
    degree: f64,
    velocity: f64,
    channel: u8,
    word: Source,
}

struct Sounding<'a> {
    view: View<'a>,
    asked: &'a Asked,
    played: &'a Played,
    registers: Registers,
    /// The code that made the literal.
    origin: Ref,
}

/// Pushes the notes of a literal that sound in the beats that were asked for. `spare` is for its mini-notation.
pub(super) fn push(
    machine: &mut Machine,
    spare: &mut Scratch,
    view: View,
    asked: &Asked,
    played: &Played,
) -> Outcome<()> {
    let Cell::Literal(literal) = view.get(played.literal) else { return Ok(()) };
    let registers = *view.registers(played.registers);
    let sounding = Sounding { view, asked, played, registers, origin: literal.origin };
    let stretch = view.number(registers.stretch).unwrap_or(Time::ONE);
    let number = |at| view.number(at).unwrap_or_default();
    if let Cell::Notation { pattern, .. } = view.get(literal.notes) {
        let place = Span::new(played.begin, played.begin + number(literal.length) * stretch);
        return sounding.notation(machine, spare, (literal.notes, pattern), place, literal.channel);
    }
    // Floats say at little cost which notes of a long literal are nowhere near.
    let near = [asked.beats.begin, asked.beats.end].map(|beat| ((beat - played.begin) / stretch).to_f64());
    let mark = machine.mark();
    let mut at = literal.notes;
    let mut count = 0;
    while let Cell::Note { onset, duration, degree, velocity, channel, before } = view.get(at) {
        let onset = number(onset);
        let duration = number(duration);
        if onset.to_f64() <= near[1] && onset.to_f64() + duration.to_f64() + 1e-9 >= near[0] {
            let whole = Span::new(onset, onset + duration).map(|time| played.begin + time * stretch);
            if let Some(part) = whole.intersect(asked.beats).filter(|_| whole.begin < whole.end) {
                sounding.emit(machine, Note { whole, part, degree, velocity, channel, word: Source::default() })?;
            }
        }
        at = before;
        count = count + 1;
    }
    machine.events_from(mark).reverse();
    machine.spend(1 + count / NOTES_A_STEP)
}

impl Sounding<'_> {
    /// One cycle of it fills `place`. Each time that it is played, that is the next cycle.
    fn notation(
        &self,
        machine: &mut Machine,
        spare: &mut Scratch,
        (at, pattern): (Ref, Pattern),
        place: Span,
        channel: u8,
    ) -> Outcome<()> {
        let Some(part) = place.intersect(self.asked.beats) else { return Ok(()) };
        let base = &self.view.book(at.tier()).arena;
        let cycle = Time::from(i64::from(self.played.turn));
        let asked = part.map(|beat| (beat - place.begin) / place.length() + cycle);
        machine.query_beside(base, spare, pattern, asked)?;
        let memory = Memory { base, top: &spare.arena };
        let beats = |time| (time - cycle) * place.length() + place.begin;
        for Event { whole, part, value, source, .. } in &spare.events {
            let degree = match *value {
                Value::Number(number) => Some(number),
                Value::Text(text) => parse_number(memory.word(text)),
                _ => None,
            };
            let Some((whole, degree)) = whole.zip(degree) else { continue };
            let site = first_word(memory, *source).and_then(|site| self.view.moved(self.origin, site));
            let word = site.filter(|_| at.tier() == self.origin.tier()).map(|it| machine.source(it)).transpose()?;
            let whole = whole.map(beats);
            let part = part.map(beats);
            let word = word.unwrap_or_default();
            self.emit(machine, Note { whole, part, degree, velocity: 1.0, channel, word })?;
        }
        Ok(())
    }

    fn emit(&self, machine: &mut Machine, note: Note) -> Outcome<()> {
        let Registers { root, volume, rule, .. } = self.registers;
        let velocity = (PLAIN_VELOCITY * volume * note.velocity).clamp(0.0, TOP_VELOCITY) / TOP_VELOCITY;
        let fields = [("note", root + note.degree), ("velocity", velocity), ("midichan", note.channel.into())];
        let value = machine.with_all(Record::EMPTY, &fields.map(|(name, number)| (name, Value::Number(number))))?;
        let mut source = note.word;
        for name in [self.origin, rule].into_iter().filter_map(|code| self.view.name(code)) {
            source = machine.source(name).and_then(|name| machine.both(source, name))?;
        }
        let cycles = |span: Span| span.map(|beat| (beat - self.asked.shift) / self.asked.cycle_beats);
        machine.emit(Event { source, ..Event::new(Some(cycles(note.whole)), cycles(note.part), Value::Record(value)) })
    }
}

pub(super) fn first_word(memory: Memory, mut source: Source) -> Option<Site> {
    loop {
        match memory.origin(source)? {
            Origin::Word(site) => return Some(site),
            Origin::Both(first, _) => source = first,
        }
    }
}
