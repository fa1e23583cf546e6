//! A preset's zones, each joined with those of its instrument, so that a note has only one list to look through.

use std::ops::RangeInclusive;

use super::articulation::Articulation;
use super::generators::{Amounts, Generator};
use super::modulator::{Modulator, Strike};
use super::tables::{Bag, Level, SampleHeader, Tables};
use super::{BadFont, Preset};
use crate::limits::FONT_ZONES;
use crate::units::{Decibels, SampleRate};

/// The hardware that fonts are made for takes a zone's attenuation at this share of what the specification says.
const ATTENUATION_SHARE: f32 = 0.4;

/// More in one zone would take too long at the start of a note.
const MOST_MODULATORS: usize = 64;

/// The same for the settings that are read of one zone, each of which it needs only once.
const MOST_SETTINGS: usize = 128;

const MIDDLE_C: u8 = 60;

pub struct Zone {
    pub keys: RangeInclusive<u8>,
    pub velocities: RangeInclusive<u8>,
    /// A place in [`Preset::waves`].
    pub wave: usize,
    amounts: Amounts,
    /// Only those that depend on the note. The others are in `amounts`.
    modulators: Vec<Modulator>,
    rate: SampleRate,
    /// The frames at which the recording's own loop starts and ends.
    looped: [f64; 2],
}

impl Zone {
    pub fn holds(&self, key: u8, velocity: u8) -> bool {
        self.keys.contains(&key) && self.velocities.contains(&velocity)
    }

    /// The key in this zone that is nearest to the recorded pitch.
    pub fn natural_key(&self) -> u8 {
        (self.amounts.of(Generator::RootKey) as u8).max(*self.keys.start()).min(*self.keys.end())
    }

    /// How a note is played. `key` may have a fraction.
    pub fn articulation(&self, key: f32, velocity: u8) -> Articulation {
        let fixed = |generator| Some(self.amounts.of(generator)).filter(|amount| *amount >= 0.0);
        let key = fixed(Generator::FixedKey).unwrap_or(key);
        let velocity = fixed(Generator::FixedVelocity).unwrap_or(velocity.into());
        let strike = Strike { key: key.clamp(0.0, 127.0), velocity: velocity.min(127.0) };
        let mut amounts = self.amounts;
        let mut softening = 0.0;
        for modulator in &self.modulators {
            if modulator.is_like(&Modulator::SOFTENING) {
                softening += modulator.value(strike);
            } else {
                amounts.add(modulator.target.into(), modulator.value(strike));
            }
        }
        let softening = Decibels((softening / 10.0).clamp(0.0, 144.0));
        Articulation { softening, ..Articulation::new(&amounts, key, self.rate, self.looped) }
    }
}

/// A zone of a preset or of an instrument, laid over the global one.
#[derive(Clone)]
struct Region {
    keys: RangeInclusive<u8>,
    velocities: RangeInclusive<u8>,
    amounts: Amounts,
    modulators: Vec<Modulator>,
    /// The place of its instrument or its sample. The global zone has none.
    link: Option<usize>,
}

impl Region {
    /// What a preset's zone has where it says nothing.
    fn of_preset() -> Self {
        Self { keys: 0..=127, velocities: 0..=127, amounts: Amounts::ZERO, modulators: Vec::new(), link: None }
    }

    fn of_instrument() -> Self {
        Self { amounts: Amounts::usual(), modulators: vec![Modulator::SOFTENING], ..Self::of_preset() }
    }

    fn with(&self, bag: Bag, link: Generator) -> Self {
        let mut region = self.clone();
        for setting in bag.settings.iter().take(MOST_SETTINGS) {
            let [low, high] = setting.amount.to_le_bytes();
            match usize::from(setting.generator) {
                number if number == Generator::KeyRange as usize => region.keys = low..=high,
                number if number == Generator::VelocityRange as usize => region.velocities = low..=high,
                number if number == link as usize => region.link = Some(setting.amount.into()),
                number => region.amounts.set(number, (setting.amount as i16).into()),
            }
        }
        for modulator in
            bag.modulators.iter().take(MOST_MODULATORS).filter(|modulator| !modulator.is_like(&Modulator::DULLING))
        {
            region.modulators.retain(|known| !known.is_like(modulator));
            region.modulators.push(*modulator);
        }
        region
    }
}

/// The zones of the preset or the instrument at a place.
fn regions(level: &Level, place: usize, mut global: Region, link: Generator) -> Vec<Region> {
    let mut regions = Vec::new();
    for (number, bag) in level.bags(place).enumerate() {
        let region = global.with(bag, link);
        if region.link.is_some() {
            regions.push(region);
        } else if number == 0 {
            global = region;
        }
    }
    regions
}

fn overlap(a: &RangeInclusive<u8>, b: &RangeInclusive<u8>) -> Option<RangeInclusive<u8>> {
    Some(*a.start().max(b.start())..=*a.end().min(b.end())).filter(|both| !both.is_empty())
}

/// The zone's `wave` is still a place among all of the font's.
fn joined(outer: &Region, inner: &Region, samples: &[SampleHeader]) -> Option<Zone> {
    let keys = overlap(&outer.keys, &inner.keys)?;
    let velocities = overlap(&outer.velocities, &inner.velocities)?;
    let wave = inner.link?;
    let sample = samples.get(wave).filter(|sample| sample.can_play())?;

    let mut amounts = inner.amounts;
    amounts.add_preset(outer.amounts);
    amounts.set(Generator::Attenuation as usize, ATTENUATION_SHARE * amounts.of(Generator::Attenuation));
    // The correction is to the recording's root, so it shrinks with the keys' intervals.
    let correction = f32::from(sample.correction) * amounts.of(Generator::CentsPerKey) / 100.0;
    amounts.add(Generator::FineTune as usize, correction);
    if amounts.of(Generator::RootKey) < 0.0 {
        let root = if sample.root_key <= 127 { sample.root_key } else { MIDDLE_C };
        amounts.set(Generator::RootKey as usize, root.into());
    }
    let all = inner.modulators.iter().chain(&outer.modulators).copied();
    let (modulators, steady): (Vec<_>, Vec<_>) = all.partition(Modulator::follows_note);
    for modulator in steady {
        amounts.add(modulator.target.into(), modulator.value(Strike::default()));
    }
    Some(Zone {
        keys,
        velocities,
        wave,
        amounts,
        modulators,
        rate: SampleRate(sample.rate.into()),
        looped: sample.looped(),
    })
}

fn spend(left: &mut usize, cost: usize) -> Result<(), BadFont> {
    *left = left.checked_sub(cost).ok_or(BadFont::TooLarge)?;
    Ok(())
}

/// Every preset that has something to play.
pub(super) fn presets(tables: &Tables) -> Result<Vec<Preset>, BadFont> {
    // A damaged font's lists can overlap, and then a small file would describe any number of zones.
    let mut work_left = 16 * FONT_ZONES;
    let mut zones_left = FONT_ZONES;
    let mut presets = Vec::new();
    for (place, header) in tables.presets.headers.iter().enumerate() {
        let mut zones = Vec::new();
        spend(&mut work_left, tables.presets.bags(place).count())?;
        for outer in regions(&tables.presets, place, Region::of_preset(), Generator::Instrument) {
            let instrument = outer.link.unwrap_or_default();
            spend(&mut work_left, tables.instruments.bags(instrument).count())?;
            let inner = regions(&tables.instruments, instrument, Region::of_instrument(), Generator::Sample);
            let more: Vec<_> = inner.iter().filter_map(|inner| joined(&outer, inner, &tables.samples)).collect();
            spend(&mut zones_left, more.len())?;
            zones.extend(more);
        }
        if !zones.is_empty() {
            let waves = number_waves(&mut zones);
            presets.push(Preset {
                name: header.name.clone(),
                bank: header.bank,
                program: header.program,
                zones,
                waves,
            });
        }
    }
    Ok(presets)
}

/// Gives the font's waves that the zones play, and has each zone name its own by its place among those.
fn number_waves(zones: &mut [Zone]) -> Vec<usize> {
    let mut waves: Vec<_> = zones.iter().map(|zone| zone.wave).collect();
    waves.sort_unstable();
    waves.dedup();
    for zone in zones {
        zone.wave = waves.partition_point(|wave| *wave < zone.wave);
    }
    waves
}
