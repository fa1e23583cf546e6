//! The settings that a zone can have, by their numbers in the SoundFont 2.04 specification.

/// Times are in timecents, pitches in cents, and levels in centibels or thousandths.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Generator {
    StartOffset = 0,
    EndOffset = 1,
    LoopStartOffset = 2,
    LoopEndOffset = 3,
    CoarseStartOffset = 4,
    LfoToPitch = 5,
    VibratoToPitch = 6,
    EnvelopeToPitch = 7,
    Cutoff = 8,
    Resonance = 9,
    LfoToCutoff = 10,
    EnvelopeToCutoff = 11,
    CoarseEndOffset = 12,
    LfoToVolume = 13,
    Pan = 17,
    /// The rate follows it.
    LfoDelay = 21,
    VibratoDelay = 23,
    /// The other [`Stage`]s follow it.
    ModulationEnvelope = 25,
    VolumeEnvelope = 33,
    Instrument = 41,
    KeyRange = 43,
    VelocityRange = 44,
    CoarseLoopStartOffset = 45,
    FixedKey = 46,
    FixedVelocity = 47,
    Attenuation = 48,
    CoarseLoopEndOffset = 50,
    CoarseTune = 51,
    FineTune = 52,
    Sample = 53,
    LoopMode = 54,
    CentsPerKey = 56,
    ExclusiveClass = 57,
    RootKey = 58,
}

/// The generators of an envelope, in order.
#[derive(Clone, Copy)]
pub(super) enum Stage {
    Delay,
    Attack,
    Hold,
    Decay,
    Sustain,
    Release,
    KeyToHold,
    KeyToDecay,
}

const COUNT: usize = 59;

/// The shortest time, which stands for none.
pub(super) const INSTANT: f32 = -12_000.0;

/// The cutoff of a filter that is wide open.
pub(super) const OPEN: f32 = 13_500.0;

/// A preset cannot add to these, since they are about one recording.
const OF_INSTRUMENT_ONLY: [Generator; 13] = [
    Generator::StartOffset,
    Generator::EndOffset,
    Generator::LoopStartOffset,
    Generator::LoopEndOffset,
    Generator::CoarseStartOffset,
    Generator::CoarseEndOffset,
    Generator::CoarseLoopStartOffset,
    Generator::CoarseLoopEndOffset,
    Generator::FixedKey,
    Generator::FixedVelocity,
    Generator::LoopMode,
    Generator::ExclusiveClass,
    Generator::RootKey,
];

/// A value for each generator.
#[derive(Clone, Copy)]
pub(super) struct Amounts([f32; COUNT]);

impl Amounts {
    pub const ZERO: Self = Self([0.0; COUNT]);

    /// What an instrument's zone has where it says nothing.
    pub fn usual() -> Self {
        let mut usual = Self::ZERO;
        usual.set(Generator::Cutoff as usize, OPEN);
        usual.set(Generator::CentsPerKey as usize, 100.0);
        for unset in [Generator::FixedKey, Generator::FixedVelocity, Generator::RootKey] {
            usual.set(unset as usize, -1.0);
        }
        for delay in [Generator::LfoDelay, Generator::VibratoDelay] {
            usual.set(delay as usize, INSTANT);
        }
        for envelope in [Generator::ModulationEnvelope, Generator::VolumeEnvelope] {
            for stage in [Stage::Delay, Stage::Attack, Stage::Hold, Stage::Decay, Stage::Release] {
                usual.set(envelope as usize + stage as usize, INSTANT);
            }
        }
        usual
    }

    pub fn of(&self, generator: Generator) -> f32 {
        self.after(generator, 0)
    }

    /// The amount of the generator that comes so many places after another.
    pub fn after(&self, generator: Generator, places: usize) -> f32 {
        self.0.get(generator as usize + places).copied().unwrap_or_default()
    }

    /// A number that is no generator's is ignored, as the specification asks.
    pub fn set(&mut self, number: usize, amount: f32) {
        if let Some(own) = self.0.get_mut(number) {
            *own = amount;
        }
    }

    pub fn add(&mut self, number: usize, amount: f32) {
        if let Some(own) = self.0.get_mut(number) {
            *own += amount;
        }
    }

    pub fn add_preset(&mut self, mut preset: Self) {
        for generator in OF_INSTRUMENT_ONLY {
            preset.set(generator as usize, 0.0);
        }
        for (own, more) in self.0.iter_mut().zip(preset.0) {
            *own += more;
        }
    }
}
