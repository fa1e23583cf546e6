//! The names that a source offers, each with its sound.

use std::sync::Arc;

use super::files::Files;
use super::names::{Taken, aliases, typeable};
use super::{Access, Listing};
use crate::packs::Source;
use crate::player::{self, program_name};
use crate::samples::catalogue::{Choosing, Sound};
use crate::samples::listed::{ListedSound, Location, Place};
use crate::soundfont::{Font, Preset};

/// A font with fewer of General MIDI's programs is one instrument or a few, numbered from 0 whatever they are.
const GENERAL_PROGRAMS: usize = 64;

/// Of two offers of one name the higher rank wins, and of two of one rank the later.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// A `gm_` name for a preset that may be anything.
    Fallback,
    /// It is answered to, and not shown.
    Alias,
    Nested,
    Plain,
}

pub(super) struct Offer {
    pub name: String,
    pub rank: Rank,
    pub sound: Arc<Sound>,
}

fn is_wave(name: &str) -> bool {
    matches!(player::Sound::named(name), Some(player::Sound::Wave(_)))
}

pub(super) fn of(listing: &Listing, files: &mut Files, access: &mut Access) -> Vec<Offer> {
    let source: Arc<str> = listing.name.as_deref().unwrap_or("this score").into();
    let mut offers = Vec::new();
    let mut aliases = Vec::new();
    for listed in listing.listed.sounds.iter().filter(|listed| !listed.files.is_empty()) {
        let own = listed.files.iter().map(|file| files.file(file.place.clone().into(), None, listing, access));
        let sound = Arc::new(Sound { source: source.clone(), files: own.collect(), choosing: choosing(listed) });
        let alias = |name: &String| Offer { name: name.clone(), rank: Rank::Alias, sound: sound.clone() };
        aliases.extend(listed.aliases.iter().map(alias));
        let rank = if listed.is_nested { Rank::Nested } else { Rank::Plain };
        offers.push(Offer { name: listed.name.clone(), rank, sound });
    }
    // Of two sounds with one alias, the first has it.
    offers.extend(aliases.into_iter().rev());
    // `saw` stays a wave unless the user has plainly named a sample so.
    let is_set = matches!(listing.source, Some(Source::Set(_)));
    offers.retain(|offer| !is_wave(&offer.name) || (offer.rank == Rank::Plain && !is_set));

    if let (Some(font), Some(place)) = (&listing.font, &listing.listed.font) {
        let sound = |preset: &Arc<Preset>| {
            let mut file = |wave: usize| {
                files.file(Location { place: place.clone(), wave: Some(wave) }, font.waves.get(wave), listing, access)
            };
            let files = preset.waves.iter().map(|wave| file(*wave)).collect();
            Arc::new(Sound { source: source.clone(), files, choosing: Choosing::ByZone(preset.clone()) })
        };
        let sounds: Vec<_> = font.presets.iter().map(sound).collect();
        offers.extend(of_font(font, place, &sounds).into_iter().filter(|offer| !is_wave(&offer.name)));
    }
    offers
}

fn choosing(listed: &ListedSound) -> Choosing {
    match listed.files.iter().map(|file| file.key).collect() {
        Some(keys) => Choosing::ByNote(keys),
        None if listed.is_table => Choosing::Table,
        None => Choosing::ByNumber,
    }
}

/// There is one of the `sounds` for each preset.
fn of_font(font: &Font, place: &Place, sounds: &[Arc<Sound>]) -> Vec<Offer> {
    let programs = font.presets.iter().filter(|preset| preset.bank == 0).count();
    let general = if programs >= GENERAL_PROGRAMS { Rank::Plain } else { Rank::Fallback };
    let file_name = place.file_name();
    let mut offers = Vec::new();
    let mut taken = Taken::default();
    for (number, (preset, sound)) in font.presets.iter().zip(sounds).enumerate() {
        let mut offer = |name, rank| offers.push(Offer { name, rank, sound: sound.clone() });
        if number == 0 {
            offer(typeable(file_name.rsplit_once('.').map_or(&file_name, |(stem, _)| stem)), Rank::Alias);
        }
        if preset.bank == 0
            && let Some(name) = program_name(preset.program.into())
        {
            offer(name, general);
            if preset.program == 0 {
                offer("piano".to_owned(), general);
            }
        }
        let name = taken.claim_like(typeable(&preset.name));
        for alias in aliases(&preset.name, &name) {
            offer(alias, Rank::Alias);
        }
        offer(name, Rank::Plain);
    }
    offers
}
