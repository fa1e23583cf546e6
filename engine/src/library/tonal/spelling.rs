//! Notes and intervals that know their letters, so that a minor third above C is E flat and not D sharp.

use crate::pattern::{Machine, Outcome, Value};
use crate::pitch::Note;

const LETTERS: [char; 7] = ['C', 'D', 'E', 'F', 'G', 'A', 'B'];

/// How many letters each number of semitones spans.
const SPANS: [i32; 12] = [0, 1, 1, 2, 2, 3, 4, 4, 5, 5, 6, 6];

/// No note is this far from another. The bound keeps the arithmetic from overflowing.
const FURTHEST: f64 = 100_000.0;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Interval {
    pub letters: i32,
    pub semitones: i32,
}

/// A count of semitones, degrees or octaves as a whole number that is safe to reckon with.
pub(super) fn bounded(number: f64) -> i32 {
    number.clamp(-FURTHEST, FURTHEST) as i32
}

impl Interval {
    pub fn of_semitones(semitones: i32) -> Self {
        let size = semitones.abs();
        let letters = size / 12 * 7 + SPANS.get(size as usize % 12).unwrap_or(&0);
        Self { letters: letters * semitones.signum(), semitones }
    }

    /// Reads `3m`, `-5P` or `M3`.
    pub fn parse(word: &str) -> Option<Self> {
        let is_quality = |letter| matches!(letter, 'P' | 'M' | 'm' | 'A' | 'd');
        let digits = word.trim_matches(is_quality);
        let quality = word.strip_prefix(digits).or(word.strip_suffix(digits))?;
        let number = digits.parse::<i16>().ok()?;
        let letters = i32::from(number).abs() - 1;
        let is_perfect = matches!(letters % 7, 0 | 3 | 4);
        let is_all = |sign| quality.chars().all(|letter| letter == sign);
        let signs = quality.len() as i32;
        let alteration = match (quality, is_perfect) {
            ("", _) => return None,
            // Strudel takes a major or minor fourth, fifth or octave for the perfect one.
            ("P" | "M" | "m", true) | ("M", false) => 0,
            ("m", false) => -1,
            _ if is_all('A') => signs,
            (_, true) if is_all('d') => -signs,
            // A diminished interval is a semitone below the minor one.
            (_, false) if is_all('d') => -signs - 1,
            _ => return None,
        };
        if number == 0 {
            return None;
        }
        let sign = i32::from(number.signum());
        Some(Self { letters: letters * sign, semitones: (Note::natural(letters) + alteration) * sign })
    }

    pub fn plus_octaves(self, octaves: i32) -> Self {
        Self { letters: self.letters + 7 * octaves, semitones: self.semitones + 12 * octaves }
    }
}

impl Note {
    /// A note without an octave gets none.
    pub(super) fn plus(self, interval: Interval) -> Self {
        let letters = self.letter + interval.letters;
        let alteration = Self::natural(self.letter) + self.alteration + interval.semitones - Self::natural(letters);
        Self {
            letter: letters.rem_euclid(7),
            alteration,
            octave: self.octave.map(|octave| octave + letters.div_euclid(7)),
        }
    }

    pub(super) fn name(self, machine: &mut Machine) -> Outcome<Value> {
        let name = machine.compose(|machine| {
            machine.write(format_args!("{}", LETTERS.get(self.letter as usize).unwrap_or(&'C')))?;
            let sign = if self.alteration > 0 { '#' } else { 'b' };
            for _ in 0..self.alteration.abs() {
                machine.write(format_args!("{sign}"))?;
            }
            if let Some(octave) = self.octave {
                machine.write(format_args!("{octave}"))?;
            }
            Ok(())
        });
        name.map(Value::Text)
    }
}

pub(super) fn note_of(machine: &Machine, value: Value) -> Option<Note> {
    machine.word_of(value).and_then(Note::parse)
}

/// The MIDI key of an anchor, which may be a melody's whole event. `octave` is for a name that has none.
pub(super) fn anchor_key(machine: &Machine, anchor: Value, octave: i32) -> Outcome<f64> {
    let note = match anchor {
        Value::Record(controls) => machine.peek(controls, "note"),
        plain => plain,
    };
    match note_of(machine, note) {
        Some(spelt) => Ok(spelt.in_octave(octave).number()),
        None => machine.numeral(note),
    }
}

/// The name of a MIDI number, with flats. A number that has a fraction has no name, and stays a number.
pub(in crate::library) fn note_name(machine: &mut Machine, number: f64) -> Outcome<Value> {
    if f64::from(bounded(number)) != number {
        return Ok(Value::Number(number));
    }
    let c_below = Note { letter: 0, alteration: 0, octave: Some(bounded(number).div_euclid(12) - 1) };
    c_below.plus(Interval::of_semitones(bounded(number).rem_euclid(12))).name(machine)
}
