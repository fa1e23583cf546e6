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

/// The banks that Strudel has, each with its short name. That is empty where there is none.
#[rustfmt::skip]
const MACHINES: &[(&str, &str)] = &[
    ("AJKPercusyn", "Percysyn"), ("AkaiLinn", "Linn"), ("AkaiMPC60", "MPC60"), ("AkaiXR10", "XR10"),
    ("AlesisHR16", "HR16"), ("AlesisSR16", "SR16"), ("BossDR110", "DR110"), ("BossDR220", "DR220"),
    ("BossDR55", "DR55"), ("BossDR550", "DR550"), ("CasioRZ1", "RZ1"), ("CasioSK1", "SK1"), ("CasioVL1", "VL1"),
    ("DoepferMS404", "MS404"), ("EmuDrumulator", "Drumulator"), ("EmuModular", ""), ("EmuSP12", "SP12"),
    ("KorgDDM110", "DDM110"), ("KorgKPR77", "KPR77"), ("KorgKR55", "KR55"), ("KorgKRZ", "KRZ"), ("KorgM1", "M1"),
    ("KorgMinipops", "Minipops"), ("KorgPoly800", "Poly800"), ("KorgT3", "T3"), ("Linn9000", "9000"), ("LinnDrum", ""),
    ("LinnLM1", "LM1"), ("LinnLM2", "LM2"), ("MFB512", ""), ("MPC1000", ""), ("MoogConcertMateMG1", "ConcertMateMG1"),
    ("OberheimDMX", "DMX"), ("RhodesPolaris", "Polaris"), ("RhythmAce", "Ace"),
    ("RolandCompurhythm1000", "Compurhythm1000"), ("RolandCompurhythm78", "Compurhythm78"),
    ("RolandCompurhythm8000", "Compurhythm8000"), ("RolandD110", "D110"), ("RolandD70", "D70"),
    ("RolandDDR30", "DDR30"), ("RolandJD990", "JD990"), ("RolandMC202", "MC202"), ("RolandMC303", "MC303"),
    ("RolandMT32", "MT32"), ("RolandR8", "R8"), ("RolandS50", "S50"), ("RolandSH09", "SH09"),
    ("RolandSystem100", "System100"), ("RolandTR505", "TR505"), ("RolandTR606", "TR606"), ("RolandTR626", "TR626"),
    ("RolandTR707", "TR707"), ("RolandTR727", "TR727"), ("RolandTR808", "TR808"), ("RolandTR909", "TR909"),
    ("SakataDPM48", "DPM48"), ("SequentialCircuitsDrumtracks", "CircuitsDrumtracks"),
    ("SequentialCircuitsTom", "CircuitsTom"), ("SergeModular", "Serge"), ("SimmonsSDS400", "SDS400"),
    ("SimmonsSDS5", "SDS5"), ("SoundmastersR88", "R88"), ("UnivoxMicroRhythmer12", "MicroRhythmer12"),
    ("ViscoSpaceDrum", "SpaceDrum"), ("XdrumLM8953", "LM8953"), ("YamahaRM50", "RM50"), ("YamahaRX21", "RX21"),
    ("YamahaRX5", "RX5"), ("YamahaRY30", "RY30"), ("YamahaTG33", "TG33"),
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
    MACHINES.iter().map(|(name, _)| ((*name).to_owned(), "drum machine"))
}

/// Strudel's short name for a bank, such as `RZ1` for `CasioRZ1`.
pub fn short_bank_name(bank: &str) -> Option<&'static str> {
    let (_, short) = MACHINES.iter().find(|(machine, _)| machine.eq_ignore_ascii_case(bank))?;
    Some(*short).filter(|short| !short.is_empty())
}

impl Kit {
    /// A machine may have its short name, or be named by any end of its name, as in `909`.
    pub(super) fn of_bank(bank: &str) -> Self {
        let by_short_name = MACHINES.iter().find(|(_, short)| !bank.is_empty() && short.eq_ignore_ascii_case(bank));
        let by_end = || MACHINES.iter().find(|(machine, _)| ends_with_ignoring_case(machine, bank));
        if let Some((machine, _)) = by_short_name.or_else(by_end) {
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
        for (machine, _) in MACHINES {
            let Some(short) = short_bank_name(machine) else { continue };
            assert!(machine.contains(short) || short == "Percysyn", "{short} is beside {machine}");
            assert_eq!(Kit::of_bank(&short.to_lowercase()), Kit::Machine(machine));
            assert_eq!(Kit::of_bank(machine), Kit::Machine(machine));
        }
    }
}
