//! The built-in drums and their banks, by name.

use super::names::Names;

/// Each drum has the number of its key in General MIDI's drum kit.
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
    /// Stands in for an unknown sound that has no pitch. A score cannot name it.
    Knock = 77,
}

/// The recordings that a drum stands in for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kit {
    Plain,
    /// One of the `MACHINES`.
    Machine(&'static str),
}

pub(super) const DRUMS: &[(Names, Drum)] = &[
    (&["bd", "kick", "bassdrum"], Drum::Kick),
    (&["sd", "sn", "snare"], Drum::Snare),
    (&["hh", "hat", "hihat"], Drum::Hat),
    (&["oh"], Drum::OpenHat),
    (&["cp", "clap"], Drum::Clap),
    (&["rim"], Drum::Rim),
    (&["lt"], Drum::LowTom),
    (&["mt", "tom"], Drum::MidTom),
    (&["ht"], Drum::HighTom),
    (&["cr", "crash"], Drum::Crash),
    (&["rd", "ride"], Drum::Ride),
    (&["cb", "cowbell"], Drum::Cowbell),
    (&["tb", "tambourine"], Drum::Tambourine),
    (&["sh", "shaker"], Drum::Shaker),
    (&["perc", "conga"], Drum::Conga),
];

/// The banks that Strudel has.
#[rustfmt::skip]
const MACHINES: Names = &[
    "AJKPercusyn", "AkaiLinn", "AkaiMPC60", "AkaiXR10", "AlesisHR16", "AlesisSR16", "BossDR110", "BossDR220",
    "BossDR55", "BossDR550", "CasioRZ1", "CasioSK1", "CasioVL1", "DoepferMS404", "EmuDrumulator", "EmuModular",
    "EmuSP12", "KorgDDM110", "KorgKPR77", "KorgKR55", "KorgKRZ", "KorgM1", "KorgMinipops", "KorgPoly800", "KorgT3",
    "Linn9000", "LinnDrum", "LinnLM1", "LinnLM2", "MFB512", "MPC1000", "MoogConcertMateMG1", "OberheimDMX",
    "RhodesPolaris", "RhythmAce", "RolandCompurhythm1000", "RolandCompurhythm78", "RolandCompurhythm8000", "RolandD110",
    "RolandD70", "RolandDDR30", "RolandJD990", "RolandMC202", "RolandMC303", "RolandMT32", "RolandR8", "RolandS50",
    "RolandSH09", "RolandSystem100", "RolandTR505", "RolandTR606", "RolandTR626", "RolandTR707", "RolandTR727",
    "RolandTR808", "RolandTR909", "SakataDPM48", "SequentialCircuitsDrumtracks", "SequentialCircuitsTom",
    "SergeModular", "SimmonsSDS400", "SimmonsSDS5", "SoundmastersR88", "UnivoxMicroRhythmer12", "ViscoSpaceDrum",
    "XdrumLM8953", "YamahaRM50", "YamahaRX21", "YamahaRX5", "YamahaRY30", "YamahaTG33",
];

/// The second name that Strudel has for each of the [`MACHINES`], in their order. It is empty where there is none.
#[rustfmt::skip]
const SHORT_NAMES: Names = &[
    "Percysyn", "Linn", "MPC60", "XR10", "HR16", "SR16", "DR110", "DR220",
    "DR55", "DR550", "RZ1", "SK1", "VL1", "MS404", "Drumulator", "",
    "SP12", "DDM110", "KPR77", "KR55", "KRZ", "M1", "Minipops", "Poly800", "T3",
    "9000", "", "LM1", "LM2", "", "", "ConcertMateMG1", "DMX",
    "Polaris", "Ace", "Compurhythm1000", "Compurhythm78", "Compurhythm8000", "D110",
    "D70", "DDR30", "JD990", "MC202", "MC303", "MT32", "R8", "S50",
    "SH09", "System100", "TR505", "TR606", "TR626", "TR707", "TR727",
    "TR808", "TR909", "DPM48", "CircuitsDrumtracks", "CircuitsTom",
    "Serge", "SDS400", "SDS5", "R88", "MicroRhythmer12", "SpaceDrum",
    "LM8953", "RM50", "RX21", "RX5", "RY30", "TG33",
];

/// Another bank gets the machine of the first row that has a part of the bank's name.
const LIKENESSES: &[(Names, &str)] = &[
    (&["808"], "RolandTR808"),
    (&["909"], "RolandTR909"),
    (&["707", "727", "505"], "RolandTR707"),
    (&["linn", "lm1", "lm2", "9000", "dmx", "sp12", "drumulator", "casio", "mpc"], "LinnDrum"),
    (&["606", "78", "rhythm", "minipops", "dr55", "dr110", "kr55", "kpr"], "RolandTR606"),
    (&["simmons", "sds", "space", "percusyn"], "SimmonsSDS5"),
];

/// The machine for a bank that is like none. It has every drum.
const STUDIO: &str = "RolandR8";

pub fn drum_names() -> impl Iterator<Item = &'static str> {
    DRUMS.iter().flat_map(|(names, _)| *names).copied()
}

/// Every bank that has built-in drums, with its kind.
pub fn bank_names() -> impl Iterator<Item = (String, &'static str)> {
    MACHINES.iter().map(|name| ((*name).to_owned(), "drum machine"))
}

/// Strudel's short name for a bank, such as `RZ1` for `CasioRZ1`.
pub fn short_bank_name(bank: &str) -> Option<&'static str> {
    let place = MACHINES.iter().position(|machine| machine.eq_ignore_ascii_case(bank))?;
    SHORT_NAMES.get(place).copied().filter(|short| !short.is_empty())
}

impl Kit {
    /// A machine may have its short name, or be named by any end of its name, as in `909`.
    pub(super) fn of_bank(bank: &str) -> Self {
        let by_short_name = SHORT_NAMES.iter().position(|short| !bank.is_empty() && short.eq_ignore_ascii_case(bank));
        if let Some(machine) = by_short_name.and_then(|place| MACHINES.get(place)) {
            return Self::Machine(machine);
        }
        if let Some(machine) = MACHINES.iter().find(|machine| ends_with_ignoring_case(machine, bank)) {
            return Self::Machine(machine);
        }
        let is_like = |parts: Names| parts.iter().any(|part| contains_ignoring_case(bank, part));
        Self::Machine(LIKENESSES.iter().find(|(parts, _)| is_like(parts)).map_or(STUDIO, |(_, machine)| machine))
    }
}

fn ends_with_ignoring_case(text: &str, end: &str) -> bool {
    let own_end = text.len().checked_sub(end.len()).and_then(|start| text.get(start..));
    end.len() > 1 && own_end.is_some_and(|own_end| own_end.eq_ignore_ascii_case(end))
}

fn contains_ignoring_case(text: &str, part: &str) -> bool {
    text.as_bytes().windows(part.len()).any(|window| window.eq_ignore_ascii_case(part.as_bytes()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_short_name_gives_the_kit_of_its_machine() {
        assert_eq!(SHORT_NAMES.len(), MACHINES.len());
        for machine in MACHINES {
            let Some(short) = short_bank_name(machine) else { continue };
            assert!(machine.contains(short) || short == "Percysyn", "{short} is beside {machine}");
            assert_eq!(Kit::of_bank(&short.to_lowercase()), Kit::Machine(machine));
            assert_eq!(Kit::of_bank(machine), Kit::Machine(machine));
        }
    }
}
