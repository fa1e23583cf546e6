//! The names of sounds. Capitals make no difference.

mod names;
mod unknown;

use names::{BANKS, DRUMS, INSTRUMENTS, KITS, PROGRAMS, WAVES};
pub use unknown::UnknownSound;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wave {
    Sine,
    Triangle,
    Square,
    Sawtooth,
    Pulse,
    Supersaw,
    White,
    Pink,
    Brown,
    Crackle,
    /// These two have no names: only instruments use them.
    Drawbars,
    Pipes,
}

/// Each has the number of its key in General MIDI's drum kit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Drum {
    Kick = 36,
    Rim = 37,
    Snare = 38,
    Clap = 39,
    Hat = 42,
    LowTom = 45,
    OpenHat = 46,
    MidTom = 47,
    Crash = 49,
    HighTom = 50,
    Ride = 51,
    Tambourine = 54,
    Cowbell = 56,
    Conga = 63,
    Shaker = 70,
    /// It has no name, and stands in for an unknown sound that has no pitch.
    Knock = 77,
}

/// The character that a `bank` gives the drums.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kit {
    Plain,
    Booming,
    Punchy,
    Gritty,
    Small,
    Swooping,
    Studio,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sound {
    Wave(Wave),
    Drum(Drum, Kit),
    /// An instrument of General MIDI, from 0.
    Program(u8),
}

/// Every built-in name, with its kind. This allocates.
pub fn sound_names() -> impl Iterator<Item = (String, &'static str)> {
    fn of<T>(table: &'static [(&[&str], T)], kind: &'static str) -> impl Iterator<Item = (String, &'static str)> {
        table.iter().flat_map(|(names, _)| *names).map(move |name| ((*name).to_owned(), kind))
    }
    let programs = PROGRAMS.iter().map(|name| (format!("gm_{name}"), "General MIDI"));
    let plain = of(INSTRUMENTS, "instrument").chain([("piano".to_owned(), "instrument")]);
    of(DRUMS, "drum").chain(of(WAVES, "wave")).chain(plain).chain(programs)
}

/// A well-known bank for each character of the drums.
pub fn bank_names() -> impl Iterator<Item = (String, &'static str)> {
    BANKS.iter().map(|(name, character)| ((*name).to_owned(), *character))
}

fn find<T: Copy>(table: &[(&[&str], T)], name: &str) -> Option<T> {
    let row = table.iter().find(|(names, _)| names.iter().any(|known| known.eq_ignore_ascii_case(name)));
    row.map(|(_, found)| *found)
}

fn without_prefix<'a>(name: &'a str, prefix: &str) -> &'a str {
    name.split_at_checked(prefix.len()).filter(|(head, _)| head.eq_ignore_ascii_case(prefix)).map_or(name, |(_, it)| it)
}

impl Wave {
    pub(super) fn named(name: &str) -> Option<Self> {
        find(WAVES, without_prefix(name, "z_"))
    }
}

impl Kit {
    fn of_bank(bank: &str) -> Self {
        let has = |mark: &&str| bank.as_bytes().windows(mark.len()).any(|it| it.eq_ignore_ascii_case(mark.as_bytes()));
        KITS.iter().find(|(marks, _)| marks.iter().any(has)).map_or(Self::Studio, |(_, kit)| *kit)
    }
}

impl Sound {
    /// For a note with no sound.
    pub(super) const PLAIN: Self = Self::Wave(Wave::Triangle);

    /// An unknown name gets the sound of a word in it, as `flute_soft` does, or else a plain one.
    pub(super) fn stand_in(name: &str, has_pitch: bool) -> Self {
        let guess = name.split('_').find_map(|word| Self::named(word.trim_end_matches(char::is_numeric)));
        guess.unwrap_or(if has_pitch { Self::PLAIN } else { Self::Drum(Drum::Knock, Kit::Plain) })
    }

    pub(super) fn in_bank(self, bank: Option<&str>) -> Self {
        match (self, bank) {
            (Self::Drum(drum, Kit::Plain), Some(bank)) => Self::Drum(drum, Kit::of_bank(bank)),
            _ => self,
        }
    }

    /// A drum may have its bank in front, as in `RolandTR909_bd`, and an instrument may go without its `gm_`.
    pub(super) fn named(name: &str) -> Option<Self> {
        let drum = || find(DRUMS, name).map(|drum| Self::Drum(drum, Kit::Plain));
        let program = || {
            let name = without_prefix(name, "gm_");
            let listed = PROGRAMS.iter().position(|known| known.eq_ignore_ascii_case(name));
            listed.map(|program| program as u8).or_else(|| find(INSTRUMENTS, name)).map(Self::Program)
        };
        let banked =
            || name.rsplit_once('_').and_then(|(bank, drum)| Some(Self::Drum(find(DRUMS, drum)?, Kit::of_bank(bank))));
        Wave::named(name).map(Self::Wave).or_else(drum).or_else(program).or_else(banked)
    }

    pub(super) fn drum_key(self) -> Option<u8> {
        match self {
            Self::Drum(drum, _) if drum != Drum::Knock => Some(drum as u8),
            _ => None,
        }
    }
}

/// Stands for a name where its text cannot be kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NameKey(u64);

impl NameKey {
    /// Of the name that these parts spell, by the FNV-1a hash.
    pub fn new(parts: &[&str]) -> Self {
        let letters = parts.iter().flat_map(|part| part.chars()).flat_map(char::to_lowercase);
        Self(
            letters
                .fold(0xCBF2_9CE4_8422_2325, |hash, letter| (hash ^ u64::from(letter)).wrapping_mul(0x100_0000_01B3)),
        )
    }
}

/// The sample that a note plays if the user has one.
#[derive(Clone, Copy, Debug)]
pub struct SampleChoice {
    /// The first that exists counts: the name with its bank, then without.
    pub names: [Option<NameKey>; 2],
    /// It wraps round.
    pub index: i64,
}

impl SampleChoice {
    pub fn new(name: &str, bank: Option<&str>, index: i64) -> Self {
        Self { names: [bank.map(|bank| NameKey::new(&[bank, "_", name])), Some(NameKey::new(&[name]))], index }
    }
}
