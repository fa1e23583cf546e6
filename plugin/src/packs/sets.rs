//! The three sets that have names, and what each is made of.

use super::address::{Address, GITHUB};
use super::map::{Map, MapSound};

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
const WAVETABLES: &str = "tidalcycles/uzu-wavetables/main/strudel.json";
const MRIDANGAM: &str = "felixroos/dough-samples/main/mridangam.json";
const STRUDEL_BANKS: &str = "todepond/samples/main/tidal-drum-machines-alias.json";
const TIDAL_MAP: &str = "tidalcycles/Dirt-Samples/master/strudel.json";
const GM_FONT: &str = "https://ftp.osuosl.org/pub/musescore/soundfont/MuseScore_General/MuseScore_General.sf3";

fn on_github(path: &str) -> Option<Address> {
    Address::parse(&format!("https://{GITHUB}/{path}")).ok()
}

/// Adds the names that the Strudel site has for sounds of the map at this address, and that the map itself may lack:
/// `mridangam_nam` for `nam`, and `wt_digital_echoes` for the file `wt_echoes.wav` of `wt_digital`.
pub fn add_site_names(map: &mut Map, address: &Address) {
    let is_from = |path| on_github(path).is_some_and(|own| own.identity() == address.identity());
    let mut more = Vec::new();
    if is_from(MRIDANGAM) {
        let short = map.sounds.iter().filter(|sound| !sound.name.starts_with("mridangam_"));
        more.extend(
            short.map(|sound| MapSound { name: format!("mridangam_{}", sound.name), files: sound.files.clone() }),
        );
    } else if is_from(WAVETABLES) {
        for file in map.sounds.iter().filter(|sound| sound.name == "wt_digital").flat_map(|sound| &sound.files) {
            let own =
                file.path.rsplit('/').next().unwrap_or_default().trim_start_matches("wt_").trim_end_matches(".wav");
            more.push(MapSound { name: format!("wt_digital_{own}"), files: vec![file.clone()] });
        }
    }
    map.sounds.splice(..0, more);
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
