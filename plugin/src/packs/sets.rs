//! The three sets that have names, and what each is made of.

use super::address::{Address, GITHUB};

/// In the order in which they are laid over each other: where two have a name, the later wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Set {
    Gm,
    Tidal,
    Strudel,
}

/// What the Strudel site loads, in its order.
const STRUDEL_MAPS: [&str; 7] = [
    "felixroos/dough-samples/main/piano.json",
    "felixroos/dough-samples/main/vcsl.json",
    "felixroos/dough-samples/main/tidal-drum-machines.json",
    "tidalcycles/uzu-drumkit/main/strudel.json",
    WAVETABLES,
    MRIDANGAM,
    "felixroos/dough-samples/main/Dirt-Samples.json",
];
pub(super) const WAVETABLES: &str = "tidalcycles/uzu-wavetables/main/strudel.json";
pub(super) const MRIDANGAM: &str = "felixroos/dough-samples/main/mridangam.json";
const STRUDEL_BANKS: &str = "todepond/samples/main/tidal-drum-machines-alias.json";
const TIDAL_MAP: &str = "tidalcycles/Dirt-Samples/master/strudel.json";
const GM_FONT: &str = "https://ftp.osuosl.org/pub/musescore/soundfont/MuseScore_General/MuseScore_General.sf3";

pub(super) fn on_github(path: &str) -> Option<Address> {
    Address::parse(&format!("https://{GITHUB}/{path}")).ok()
}

impl Set {
    /// In the order in which they are offered.
    pub const ALL: [Self; 3] = [Self::Strudel, Self::Tidal, Self::Gm];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|set| set.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Strudel => "strudel",
            Self::Tidal => "tidal",
            Self::Gm => "gm",
        }
    }

    pub fn summary(self) -> &'static str {
        match self {
            Self::Strudel => "Strudel's drums, drum machines, piano, orchestra and wavetables",
            Self::Tidal => "TidalCycles' Dirt-Samples",
            Self::Gm => "MuseScore General, a General MIDI SoundFont",
        }
    }

    /// The size of the whole set.
    pub fn size(self) -> &'static str {
        match self {
            Self::Strudel => "2.9 GB",
            Self::Tidal => "220 MB",
            Self::Gm => "40 MB",
        }
    }

    pub fn licence(self) -> &'static str {
        match self {
            Self::Strudel => {
                "Unlicense, CC0, CC BY 3.0 and CC BY-SA; none stated for the drum machines and some others"
            }
            Self::Tidal => "none stated",
            Self::Gm => "MIT",
        }
    }

    pub fn short_licence(self) -> &'static str {
        match self {
            Self::Strudel => "mixed licences",
            Self::Tidal => "no licence stated",
            Self::Gm => "MIT",
        }
    }

    pub(super) fn maps(self) -> Vec<Address> {
        let paths: &[&str] = match self {
            Self::Strudel => &STRUDEL_MAPS,
            Self::Tidal => &[TIDAL_MAP],
            Self::Gm => &[],
        };
        paths.iter().copied().filter_map(on_github).collect()
    }

    /// The short names of its banks.
    pub(super) fn banks(self) -> Option<Address> {
        if self == Self::Strudel { on_github(STRUDEL_BANKS) } else { None }
    }

    pub(super) fn font(self) -> Option<Address> {
        if self == Self::Gm { Address::parse(GM_FONT).ok() } else { None }
    }
}
