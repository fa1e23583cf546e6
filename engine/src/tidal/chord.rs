//! Chords in mini-notation, such as `c'maj7` and `e'min'ii`.

use super::words::{self, Reading};

/// The most notes that a chord can be extended to, and the most times that it can be inverted.
const MOST_NOTES: usize = 128;

/// The names of each chord, and its semitones above the root.
#[rustfmt::skip]
const CHORDS: &[(&str, &[u8])] = &[
    ("major maj M", &[0, 4, 7]),
    ("aug plus sharp5", &[0, 4, 8]),
    ("six 6", &[0, 4, 7, 9]),
    ("sixNine six9 sixby9 6by9", &[0, 4, 7, 9, 14]),
    ("major7 maj7", &[0, 4, 7, 11]),
    ("major9 maj9", &[0, 4, 7, 11, 14]),
    ("add9 dom9", &[0, 4, 7, 14]),
    ("major11 maj11", &[0, 4, 7, 11, 14, 17]),
    ("add11 dom11", &[0, 4, 7, 17]),
    ("major13 maj13", &[0, 4, 7, 11, 14, 21]),
    ("add13 dom13", &[0, 4, 7, 21]),
    ("dom7", &[0, 4, 7, 10]),
    ("sevenFlat5 7f5", &[0, 4, 6, 10]),
    ("sevenSharp5 7s5", &[0, 4, 8, 10]),
    ("sevenFlat9 7f9", &[0, 4, 7, 10, 13]),
    ("nine", &[0, 4, 7, 10, 14]),
    ("eleven 11", &[0, 4, 7, 10, 14, 17]),
    ("thirteen 13", &[0, 4, 7, 10, 14, 17, 21]),
    ("minor min m", &[0, 3, 7]),
    ("diminished dim", &[0, 3, 6]),
    ("minorSharp5 msharp5 mS5", &[0, 3, 8]),
    ("minor6 min6 m6", &[0, 3, 7, 9]),
    ("minorSixNine minor69 min69 minSixNine m69 mSixNine m6by9", &[0, 3, 9, 7, 14]),
    ("minor7flat5 minor7f5 min7flat5 min7f5 m7flat5 m7f5", &[0, 3, 6, 10]),
    ("minor7 min7 m7", &[0, 3, 7, 10]),
    ("minor7sharp5 minor7s5 min7sharp5 min7s5 m7sharp5 m7s5", &[0, 3, 8, 10]),
    ("minor7flat9 minor7f9 min7flat9 min7f9 m7flat9 m7f9", &[0, 3, 7, 10, 13]),
    ("minor7sharp9 minor7s9 min7sharp9 min7s9 m7sharp9 m7s9", &[0, 3, 7, 10, 15]),
    ("diminished7 dim7", &[0, 3, 6, 9]),
    ("minor9 min9 m9", &[0, 3, 7, 10, 14]),
    ("minor11 min11 m11", &[0, 3, 7, 10, 14, 17]),
    ("minor13 min13 m13", &[0, 3, 7, 10, 14, 17, 21]),
    ("one 1", &[0]),
    ("five 5", &[0, 7]),
    ("sus2", &[0, 2, 7]),
    ("sus4", &[0, 5, 7]),
    ("sevenSus2 7sus2", &[0, 2, 7, 10]),
    ("sevenSus4 7sus4", &[0, 5, 7, 10]),
    ("nineSus4 ninesus4 9sus4", &[0, 5, 7, 10, 14]),
    ("sevenFlat10 7f10", &[0, 4, 7, 10, 15]),
    ("nineSharp5 9sharp5 9s5", &[0, 1, 13]),
    ("minor9sharp5 minor9s5 min9sharp5 min9s5 m9sharp5 m9s5", &[0, 1, 14]),
    ("sevenSharp5flat9 7s5f9", &[0, 4, 8, 10, 13]),
    ("minor7sharp5flat9 m7sharp5flat9", &[0, 3, 8, 10, 13]),
    ("elevenSharp 11s", &[0, 4, 7, 10, 14, 18]),
    ("minor11sharp m11sharp m11s", &[0, 3, 7, 10, 14, 18]),
    ("minorMajor7 minMaj7 mmaj7", &[0, 3, 7, 11]),
];

pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    CHORDS.iter().flat_map(|(names, _)| names.split(' '))
}

fn semitones(name: &str) -> Option<&'static [u8]> {
    CHORDS.iter().find(|(names, _)| names.split(' ').any(|known| known == name)).map(|(_, semitones)| *semitones)
}

/// The name of a word's chord, if there is no such chord. As in Tidal, only its root then plays.
pub(super) fn unknown_name(word: &str) -> Option<&str> {
    word.split('\'').nth(1).filter(|name| semitones(name).is_none())
}

/// The notes of a word that has a `'`, or else what is wrong with it.
pub(super) fn notes(word: &str) -> Result<Vec<f64>, String> {
    let mut parts = word.split('\'');
    let root = match parts.next().unwrap_or_default() {
        "" => 0.0,
        root => words::number_of(root, Reading::Note).ok_or_else(|| format!("`{root}` is not a note"))?,
    };
    let semitones = parts.next().and_then(semitones).unwrap_or(&[0]);
    let mut notes: Vec<f64> = semitones.iter().map(|semitones| root + f64::from(*semitones)).collect();
    for modifier in parts {
        modify(&mut notes, modifier)
            .ok_or_else(|| format!("a chord can be followed by a count, `i`, `o` or `d1`, but not by `{modifier}`"))?;
    }
    Ok(notes)
}

fn modify(notes: &mut Vec<f64>, modifier: &str) -> Option<()> {
    let count = |digits: &str| digits.parse::<usize>().ok().filter(|count| *count <= MOST_NOTES);
    if modifier.starts_with('o') && modifier.chars().all(|letter| letter == 'o') {
        for _ in 0..modifier.len() {
            open(notes);
        }
    } else if let Some(place) = modifier.strip_prefix('d') {
        drop_note(notes, count(place)?);
    } else if let Some(rest) = modifier.strip_prefix('i') {
        let is_spelt_out = rest.len() < MOST_NOTES && rest.chars().all(|letter| letter == 'i');
        for _ in 0..if is_spelt_out { modifier.len() } else { count(rest)? } {
            invert(notes);
        }
    } else {
        let octaves = (0..MOST_NOTES).flat_map(|octave| notes.iter().map(move |note| note + 12.0 * octave as f64));
        *notes = octaves.take(count(modifier)?).collect();
    }
    Some(())
}

/// Moves the lowest note up an octave.
fn invert(notes: &mut [f64]) {
    if let Some(lowest) = notes.first_mut() {
        *lowest += 12.0;
        notes.rotate_left(1);
    }
}

/// Moves the first and the third note down an octave.
fn open(notes: &mut [f64]) {
    if let [first, second, third, ..] = notes {
        *first -= 12.0;
        *third -= 12.0;
        std::mem::swap(second, third);
    }
}

/// Moves a note down an octave. Its place counts from the top, which is 1.
fn drop_note(notes: &mut [f64], place: usize) {
    let Some(index) = notes.len().checked_sub(place) else { return };
    if let Some(lower @ [.., _]) = notes.get_mut(..=index) {
        lower.rotate_right(1);
    }
    if let Some(dropped) = notes.first_mut()
        && place > 0
    {
        *dropped -= 12.0;
    }
}
