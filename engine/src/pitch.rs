//! Note names.

/// Each letter, and its semitones above C.
const NATURALS: [(char, i32); 7] = [('c', 0), ('d', 2), ('e', 4), ('f', 5), ('g', 7), ('a', 9), ('b', 11)];

const SIGNS: &[char] = &['#', 's', 'b', 'f'];
const SIGNS_AFTER_A_CAPITAL: &[char] = &['#', 's', 'b', 'f', 'S', 'B', 'F'];

/// A note as it is spelt.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Note {
    /// From 0 for C to 6 for B.
    pub letter: i32,
    /// Sharps, less flats.
    pub alteration: i32,
    pub octave: Option<i32>,
}

impl Note {
    pub const DEFAULT_OCTAVE: i32 = 3;

    pub fn parse(name: &str) -> Option<Self> {
        let mut letters = name.chars();
        let first = letters.next()?;
        let letter = NATURALS.iter().position(|(known, _)| known.eq_ignore_ascii_case(&first))? as i32;
        let signs = if first.is_ascii_uppercase() { SIGNS_AFTER_A_CAPITAL } else { SIGNS };
        let (alteration, octave) = Self::altered(letters.as_str(), signs);
        let octave = if octave.is_empty() { None } else { Some(octave.parse::<i8>().ok()?.into()) };
        Some(Self { letter, alteration, octave })
    }

    /// The semitones that the sharps and flats at the start of a text add, and the rest of it.
    pub fn accidentals(text: &str) -> (i32, &str) {
        Self::altered(text, SIGNS)
    }

    fn altered<'a>(text: &'a str, signs: &[char]) -> (i32, &'a str) {
        let rest = text.trim_start_matches(signs);
        let signs = text.strip_suffix(rest).unwrap_or_default().chars();
        let semitones = signs.map(|sign| if matches!(sign, '#' | 's' | 'S') { 1 } else { -1 }).sum();
        (semitones, rest)
    }

    /// The semitones from a C to the natural note so many letters above it.
    pub fn natural(letters: i32) -> i32 {
        let in_octave = NATURALS.get(letters.rem_euclid(7) as usize).map_or(0, |(_, semitones)| *semitones);
        letters.div_euclid(7) * 12 + in_octave
    }

    /// Gives the note this octave unless it has one.
    pub fn in_octave(self, octave: i32) -> Self {
        Self { octave: self.octave.or(Some(octave)), ..self }
    }

    /// The MIDI note number.
    pub fn number(self) -> f64 {
        let octave = f64::from(self.octave.unwrap_or(Self::DEFAULT_OCTAVE));
        (octave + 1.0) * 12.0 + f64::from(Self::natural(self.letter) + self.alteration)
    }
}

/// The MIDI note number of a name such as `c4` (60), `Eb`, `f#2` or `gs-1`, or `None` for any other word.
///
/// `#` and `s` sharpen, `b` and `f` flatten, and a name without an octave is in octave 3. After a capital,
/// they may be capitals too.
pub fn note_number(name: &str) -> Option<f64> {
    Note::parse(name).map(Note::number)
}
