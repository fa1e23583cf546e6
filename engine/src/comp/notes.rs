//! Turns a literal that was played into events.

use super::cell::{Cell, Literal, Ref, Registers};
use super::view::View;
use super::vm::Played;
use crate::diagnostic::Site;
use crate::pattern::{Event, Machine, Memory, Origin, Outcome, Pattern, Record, Scratch, Source, Value, parse_number};
use crate::time::{Span, Time};

/// The MIDI velocity of a note that nothing has changed.
const PLAIN_VELOCITY: f64 = 64.0;
const TOP_VELOCITY: f64 = 127.0;

/// Looking at so many notes that do not sound counts as one of a lane's steps.
const NOTES_A_LANE_STEP: usize = 8;

/// One query of a performance.
pub(super) struct Asked {
    pub beats: Span,
    /// The beat of the query's cycle 0.
    pub shift: Time,
    /// The beats of a cycle.
    pub cycle_beats: Time,
}

impl Asked {
    /// Whether the query comes as far as a beat. A query of no length comes as far as its one beat.
    pub fn reaches(&self, beat: Time) -> bool {
        beat < self.beats.end || beat == self.beats.begin
    }
}

/// A note of a literal. Its spans are in beats.
#[derive(Clone, Copy)]
struct Note {
    whole: Span,
    part: Span,
    degree: f64,
    velocity: f64,
    channel: u8,
    word: Source,
}

/// A literal that sounds in a query.
struct Sounding<'a> {
    view: View<'a>,
    asked: &'a Asked,
    played: &'a Played,
    literal: Literal,
    registers: Registers,
    /// The factor on all of the literal's times.
    stretch: Time,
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
    let stretch = view.number(registers.stretch).unwrap_or(Time::ONE);
    let sounding = Sounding { view, asked, played, literal, registers, stretch };
    match *view.raw(literal.notes) {
        Cell::Notation { pattern, .. } => sounding.push_notation(machine, spare, pattern),
        _ => sounding.push_list(machine),
    }
}

impl Sounding<'_> {
    fn number(&self, at: Ref) -> Time {
        self.view.number(at).unwrap_or_default()
    }

    fn push_list(&self, machine: &mut Machine) -> Outcome<()> {
        // Floats say at little cost which notes of a long literal are nowhere near.
        let inside = |beat: Time| ((beat - self.played.begin) / self.stretch).to_f64();
        let earliest = inside(self.asked.beats.begin);
        let latest = inside(self.asked.beats.end);
        let mark = machine.mark();
        let mut at = self.literal.notes;
        let mut count = 0;
        while let Cell::Note { onset, duration, degree, velocity, channel, before } = self.view.get(at) {
            let onset = self.number(onset);
            let duration = self.number(duration);
            if onset.to_f64() <= latest && onset.to_f64() + duration.to_f64() + 1e-9 >= earliest {
                let whole = Span::new(onset, onset + duration).map(|time| self.played.begin + time * self.stretch);
                if whole.begin < whole.end
                    && let Some(part) = whole.intersect(self.asked.beats)
                {
                    self.emit(machine, Note { whole, part, degree, velocity, channel, word: Source::default() })?;
                }
            }
            at = before;
            count += 1;
        }
        // The list holds the last note first.
        machine.events_from(mark).reverse();
        machine.spend(1 + count / NOTES_A_LANE_STEP)
    }

    /// One cycle of the mini-notation fills the literal. Each time that it is played, that is the next cycle.
    fn push_notation(&self, machine: &mut Machine, spare: &mut Scratch, pattern: Pattern) -> Outcome<()> {
        let Literal { length, notes, origin, channel, .. } = self.literal;
        let place = Span::new(self.played.begin, self.played.begin + self.number(length) * self.stretch);
        let Some(part) = place.intersect(self.asked.beats) else { return Ok(()) };
        let base = &self.view.book(notes.tier()).arena;
        let cycle = Time::from(i64::from(self.played.turn));
        let cycles = part.map(|beat| (beat - place.begin) / place.length() + cycle);
        machine.query_beside(base, spare, pattern, cycles)?;
        let memory = Memory { base, top: &spare.arena };
        let beats = |time| (time - cycle) * place.length() + place.begin;
        for Event { whole, part, value, source, .. } in &spare.events {
            let degree = match *value {
                Value::Number(number) => Some(number),
                Value::Text(text) => parse_number(memory.word(text)),
                _ => None,
            };
            let Some((whole, degree)) = whole.zip(degree) else { continue };
            let mut word = Source::default();
            if notes.tier() == origin.tier()
                && let Some(written) = first_word(memory, *source)
                && let Some(site) = self.view.current_site(origin, written)
            {
                word = machine.source(site)?;
            }
            let whole = whole.map(beats);
            let part = part.map(beats);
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
        for code in [self.literal.origin, rule] {
            if let Some(site) = self.view.name_site(code) {
                let name = machine.source(site)?;
                source = machine.both(source, name)?;
            }
        }
        let cycles = |span: Span| span.map(|beat| (beat - self.asked.shift) / self.asked.cycle_beats);
        let event = Event::new(Some(cycles(note.whole)), cycles(note.part), Value::Record(value));
        machine.emit(Event { source, ..event })
    }
}

/// Where the first of the words stands that an event came from.
pub(super) fn first_word(memory: Memory, mut source: Source) -> Option<Site> {
    loop {
        match memory.origin(source)? {
            Origin::Word(site) => return Some(site),
            Origin::Both(first, _) => source = first,
        }
    }
}
