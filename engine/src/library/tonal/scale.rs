//! A scale on a tonic: how it is read from its name, and the notes at its degrees.

use super::scale_table::SCALE_TABLE;
use super::spelling::{Interval, bounded};
use crate::library::numbers::modulo;
use crate::pattern::{Machine, Outcome, Problem, Value};
use crate::pitch::Note;

/// A bit for each semitone of a kind of scale. Spaces, hyphens and colons in its name are all alike.
pub(crate) fn scale_bits(kind: &str) -> Option<u16> {
    fn letters(name: &str) -> impl Iterator<Item = u8> {
        name.bytes().filter(|byte| !b" -:".contains(byte)).map(|byte| byte.to_ascii_lowercase())
    }
    let (_, steps) = SCALE_TABLE.iter().find(|(names, _)| names.iter().any(|name| letters(name).eq(letters(kind))))?;
    let mut bits = 0;
    for interval in steps.split(' ').filter_map(Interval::parse) {
        bits |= 1 << interval.semitones.rem_euclid(12);
    }
    Some(bits)
}

/// The most notes that a scale has.
const MOST_NOTES: usize = 12;

/// Which of two degrees counts as the nearer, when they are as near.
#[derive(Clone, Copy)]
enum Tie {
    Lower,
    Upper,
}

pub(super) struct Scale {
    /// The tonic always has an octave.
    tonic: Note,
    intervals: [Interval; MOST_NOTES],
    len: usize,
}

impl Scale {
    /// Reads `C4 minor pentatonic`, where colons can stand for the spaces. The tonic is C3 unless it says otherwise.
    pub fn named(machine: &mut Machine, name: Value) -> Outcome<Self> {
        const UNKNOWN: Problem =
            Problem::Invalid("this is no scale; write a note and a kind, as in `C:minor:pentatonic`");
        let mut words =
            machine.word_of(name).ok_or(UNKNOWN)?.split([' ', ':']).filter(|word| !word.is_empty()).peekable();
        let tonic = words.next_if(|word| Note::parse(word).is_some()).and_then(Note::parse).unwrap_or_default();
        let wanted_initial = words.peek().and_then(|word| initial(word));
        // Comparing the initials first saves splitting most of the names.
        let is_wanted = |known: &&str| initial(known) == wanted_initial && is_spelt_by(known, words.clone());
        let found = SCALE_TABLE.iter().enumerate().find(|(_, (names, _))| names.iter().any(is_wanted));
        let (rows_passed, (_, steps)) = found.ok_or(UNKNOWN)?;
        machine.spend(2 + rows_passed / 2)?;
        let mut scale =
            Self { tonic: tonic.in_octave(Note::DEFAULT_OCTAVE), intervals: [Interval::default(); MOST_NOTES], len: 0 };
        for (slot, interval) in scale.intervals.iter_mut().zip(steps.split(' ').filter_map(Interval::parse)) {
            *slot = interval;
            scale.len += 1;
        }
        Ok(scale)
    }

    fn interval(&self, degree: i32) -> Interval {
        let len = self.len.max(1) as i32;
        let in_first_octave = self.intervals.get(degree.rem_euclid(len) as usize).copied().unwrap_or_default();
        in_first_octave.plus_octaves(degree.div_euclid(len))
    }

    pub fn note(&self, degree: i32) -> Note {
        self.tonic.plus(self.interval(degree))
    }

    /// The degree among the first `count` that is nearest to so many semitones.
    fn nearest(&self, semitones: f64, count: usize, tie: Tie) -> i32 {
        let distance = |degree: &i32| (f64::from(self.interval(*degree).semitones) - semitones).abs();
        let order = |a: &i32, b: &i32| {
            let on_tie = match tie {
                Tie::Lower => a.cmp(b),
                Tie::Upper => b.cmp(a),
            };
            distance(a).total_cmp(&distance(b)).then(on_tie)
        };
        (0..count as i32).min_by(order).unwrap_or_default()
    }

    /// The note of the scale that is nearest to any note.
    pub fn quantised(&self, note: Note) -> Note {
        let above = note.number() - self.tonic.number();
        let degree = self.nearest(modulo(above, 12.0), self.len + 1, Tie::Upper);
        let octaves = bounded((above / 12.0).floor());
        self.note(degree + octaves * self.len as i32)
    }

    /// Counts degrees from the note of the scale that is nearest to the anchor.
    pub fn anchored(&self, anchor: f64, degree: i32) -> f64 {
        let above = modulo(anchor - self.tonic.number(), 12.0);
        let start = self.nearest(above, self.len, Tie::Lower);
        anchor - above + f64::from(self.interval(start + degree).semitones)
    }

    /// Moves a note by degrees. As in Strudel, the octave changes at each note whose letter is C, so in a scale
    /// without a C it never does.
    pub fn moved(&self, machine: &mut Machine, from: Note, degrees: f64) -> Outcome<Note> {
        let find = |note: Note| {
            let is_same = |other: Note| (other.letter, other.alteration) == (note.letter, note.alteration);
            (0..self.len as i32).find(|degree| is_same(self.note(*degree)))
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

fn initial(name: &str) -> Option<u8> {
    name.bytes().next().map(|letter| letter.to_ascii_lowercase())
}

/// Whether a name has just these words, in either case.
fn is_spelt_by<'a>(name: &str, words: impl Iterator<Item = &'a str>) -> bool {
    let mut own_words = name.split(' ');
    for word in words {
        if !own_words.next().is_some_and(|own| own.eq_ignore_ascii_case(word)) {
            return false;
        }
    }
    own_words.next().is_none()
}
