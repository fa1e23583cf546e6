//! Chords in mini-notation, such as `c'maj7`, `e'min'ii` and `<c e>'<maj min>`.

use super::mistakes::{self, NOT_A_MODIFIER};
use super::words::{self, Reading};
use crate::diagnostic::Diagnostic;
use crate::notation::Term;
use crate::pattern::{Args, Function, Grid, Join, List, Machine, Node, Outcome, Pattern, Side, Value};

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
    table().map(|(name, _)| name)
}

/// Each name with the semitones of its chord.
pub(super) fn table() -> impl Iterator<Item = (&'static str, &'static [u8])> {
    CHORDS.iter().flat_map(|(names, semitones)| names.split(' ').map(move |name| (name, *semitones)))
}

fn semitones(name: &str) -> Option<&'static [u8]> {
    table().find(|(known, _)| *known == name).map(|(_, semitones)| semitones)
}

/// Tells of a name that no chord has, and refuses a modifier that there is not.
pub(super) fn check(machine: &mut Machine, parts: &[Term]) -> Outcome<()> {
    let Some((names, modifiers)) = parts.split_first() else { return Ok(()) };
    for (name, site) in names.words().into_iter().filter(|(name, _)| semitones(name).is_none()) {
        let message = format!("there is no chord `{name}`, so only its root plays");
        machine.blaming(site, |machine| {
            machine.notice(&message, "try `maj`, `min7`, `dom7` or `sus4`");
            Ok(())
        })?;
    }
    let mut modifiers = modifiers.iter().flat_map(Term::words);
    let Some((word, site)) = modifiers.find(|(word, _)| Chord::named("").modify(word).is_none()) else { return Ok(()) };
    machine.site = site;
    Err(mistakes::detailed(machine, &NOT_A_MODIFIER, |plain| Diagnostic {
        message: format!("{}, but not by `{word}`", plain.message),
        ..plain
    }))
}

/// `parts` has the pattern of names, and then one for each modifier. The rhythm comes from all of them.
pub(super) fn pattern(machine: &mut Machine, roots: Pattern, parts: List) -> Outcome<Pattern> {
    let roots = words::read_all(machine, Value::Pattern(roots), Reading::Note)?;
    let parts = machine.joined(Args::One(Value::Pattern(roots)), Args::Many(parts))?;
    if machine.memory().items(parts).iter().all(|part| machine.constant(*part).is_some()) {
        return notes(machine, Args::Many(parts), |machine, note| machine.word(note, machine.site));
    }
    let chords = machine.gather(Side::Both, parts)?;
    let spell = Function::new(|machine, _, parts| {
        let parts = Args::spread(parts.get(machine, 0));
        notes(machine, parts, |machine, note| machine.node(Node::Steady(note))).map(Value::Pattern)
    });
    machine.bind_on(Grid::CYCLES, Join::Outer, chords, spell)
}

/// A stack of what `layer` makes of each note. `parts` has a root, a name and any modifiers.
#[inline(never)]
fn notes(machine: &mut Machine, parts: Args, layer: fn(&mut Machine, Value) -> Outcome<Pattern>) -> Outcome<Pattern> {
    let root = words::number(machine, parts.get(machine, 0))?;
    let name = machine.text_of(parts.get(machine, 1))?;
    let mut chord = Chord::named(machine.memory().word(name));
    for index in 2..parts.len() {
        machine.spend(MOST_NOTES)?;
        let modifier = machine.text_of(parts.get(machine, index))?;
        chord.modify(machine.memory().word(modifier)).ok_or(&NOT_A_MODIFIER)?;
    }
    let layers = machine.list(chord.count, |machine, index| {
        let semitones = chord.semitones.get(index).copied().unwrap_or_default();
        layer(machine, Value::Number(root + f64::from(semitones))).map(Value::Pattern)
    })?;
    machine.stack(layers)
}

/// The notes of a chord, as semitones from its root. They need no heap, since a query may make them.
struct Chord {
    semitones: [f32; MOST_NOTES],
    count: usize,
}

impl Chord {
    /// As in Tidal, one that is unknown has only its root.
    fn named(name: &str) -> Self {
        let known = semitones(name).unwrap_or(&[0]);
        let semitones = std::array::from_fn(|index| known.get(index).copied().map_or(0.0, f32::from));
        Self { semitones, count: known.len() }
    }

    fn modify(&mut self, modifier: &str) -> Option<()> {
        let count = |digits: &str| digits.parse::<usize>().ok().filter(|count| *count <= MOST_NOTES);
        let notes = self.semitones.get_mut(..self.count)?;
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
            self.extend_to(count(modifier)?);
        }
        Some(())
    }

    /// Cuts the chord short, or repeats it in the octaves above.
    fn extend_to(&mut self, count: usize) {
        if self.count == 0 {
            return;
        }
        for index in self.count..count {
            let below = self.semitones.get(index - self.count).copied().unwrap_or_default();
            if let Some(note) = self.semitones.get_mut(index) {
                *note = below + 12.0;
            }
        }
        self.count = count;
    }
}

/// Moves the lowest note up an octave.
fn invert(notes: &mut [f32]) {
    if let Some(lowest) = notes.first_mut() {
        *lowest += 12.0;
        notes.rotate_left(1);
    }
}

/// Moves the first and the third note down an octave.
fn open(notes: &mut [f32]) {
    if let [first, second, third, ..] = notes {
        *first -= 12.0;
        *third -= 12.0;
        std::mem::swap(second, third);
    }
}

/// Moves a note down an octave. Its place counts from the top, which is 1.
fn drop_note(notes: &mut [f32], place: usize) {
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
