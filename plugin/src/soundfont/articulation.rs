//! How one zone plays one note, in ordinary units. Every number is finite and in its range.

use super::generators::{Amounts, Generator, INSTANT, OPEN, Stage};
use super::modulator::convex;
use crate::limits::LONGEST_STAGE;
use crate::units::{Cents, Decibels, Hertz, SampleRate, Seconds};

/// The frames in one step of a coarse offset.
const COARSE: f64 = 32_768.0;

/// The frequency of MIDI key 0, from which a font counts its cents.
const LOWEST: Hertz = Hertz(8.176);

#[derive(Clone, Copy)]
pub struct Articulation {
    /// The recording's.
    pub rate: SampleRate,
    /// The interval from the recorded pitch.
    pub tuning: Cents,
    /// The frame to start at, and the frames to add to the recording's length.
    pub start: f64,
    pub end_offset: f64,
    pub looping: Option<Looping>,
    pub level: Decibels,
    /// How much quieter the font would have it for its velocity. `level` leaves that out.
    pub softening: Decibels,
    /// From 0 on the left to 1 on the right.
    pub pan: f32,
    /// It rises in amplitude, and falls in decibels: from 1 to 0 is 96 dB.
    pub volume: Contour,
    pub modulation: Contour,
    pub lfo: Wobble,
    pub vibrato: Wobble,
    pub to_pitch: Depths,
    pub vibrato_depth: Cents,
    pub tremolo_depth: Decibels,
    /// Above MIDI key 0.
    pub cutoff: Cents,
    pub to_cutoff: Depths,
    pub resonance: Decibels,
    /// A note ends those of its class, as a closed hi-hat does an open one. 0 is no class.
    pub class: u8,
}

/// In frames of the recording.
#[derive(Clone, Copy)]
pub struct Looping {
    pub start: f64,
    pub end: f64,
    /// When the note ends, the rest of the recording plays.
    pub is_left_on_release: bool,
}

/// An envelope. The decay and the release are the times that a fall from 1 to 0 would take.
#[derive(Clone, Copy)]
pub struct Contour {
    pub delay: Seconds<f32>,
    pub attack: Seconds<f32>,
    pub hold: Seconds<f32>,
    pub decay: Seconds<f32>,
    pub sustain: f32,
    pub release: Seconds<f32>,
}

/// A triangle wave that starts at 0, on its way up.
#[derive(Clone, Copy)]
pub struct Wobble {
    pub delay: Seconds<f32>,
    pub rate: Hertz,
}

/// How far the modulation envelope and the LFO move something.
#[derive(Clone, Copy)]
pub struct Depths {
    pub envelope: Cents,
    pub lfo: Cents,
}

fn duration(timecents: f32) -> Seconds<f32> {
    Seconds(Cents(timecents.clamp(INSTANT, 8000.0)).to_octaves().ratio())
}

/// A stage that is left out at its shortest.
fn pause(timecents: f32) -> Seconds<f32> {
    if timecents <= INSTANT { Seconds(0.0) } else { duration(timecents.min(5000.0)) }
}

fn frequency(Cents(cents): Cents) -> Hertz {
    LOWEST * Cents(cents).to_octaves().ratio()
}

impl Articulation {
    pub(super) fn new(amounts: &Amounts, key: f32, rate: SampleRate, looped: [f64; 2]) -> Self {
        let depth = |generator| Cents(amounts.of(generator).clamp(-12_000.0, 12_000.0));
        let from_root = (key - amounts.of(Generator::RootKey)) * amounts.of(Generator::CentsPerKey);
        Self {
            rate,
            tuning: Cents(from_root + 100.0 * amounts.of(Generator::CoarseTune) + amounts.of(Generator::FineTune)),
            start: offset(amounts, Generator::StartOffset, Generator::CoarseStartOffset).max(0.0),
            end_offset: offset(amounts, Generator::EndOffset, Generator::CoarseEndOffset).min(0.0),
            looping: Looping::new(amounts, looped),
            level: Decibels(-amounts.of(Generator::Attenuation).clamp(0.0, 1440.0) / 10.0),
            softening: Decibels(0.0),
            pan: 0.5 + amounts.of(Generator::Pan).clamp(-500.0, 500.0) / 1000.0,
            volume: Contour::new(amounts, Generator::VolumeEnvelope, key),
            modulation: Contour::new(amounts, Generator::ModulationEnvelope, key),
            lfo: Wobble::new(amounts, Generator::LfoDelay),
            vibrato: Wobble::new(amounts, Generator::VibratoDelay),
            to_pitch: Depths { envelope: depth(Generator::EnvelopeToPitch), lfo: depth(Generator::LfoToPitch) },
            vibrato_depth: depth(Generator::VibratoToPitch),
            tremolo_depth: Decibels(amounts.of(Generator::LfoToVolume).clamp(-960.0, 960.0) / 10.0),
            cutoff: Cents(amounts.of(Generator::Cutoff)),
            to_cutoff: Depths { envelope: depth(Generator::EnvelopeToCutoff), lfo: depth(Generator::LfoToCutoff) },
            resonance: Decibels(amounts.of(Generator::Resonance).clamp(0.0, 960.0) / 10.0),
            class: amounts.of(Generator::ExclusiveClass) as u8,
        }
    }

    /// Whether the filter would ever be heard.
    pub fn has_filter(&self) -> bool {
        let Depths { envelope: Cents(envelope), lfo: Cents(lfo) } = self.to_cutoff;
        self.resonance.0 > 0.0 || self.cutoff.0 + envelope.min(0.0) - lfo.abs() < OPEN
    }

    /// The filter's frequency when the modulation envelope and the LFO are at these levels.
    pub fn cutoff_at(&self, envelope: f32, lfo: f32) -> Hertz {
        frequency(Cents((self.cutoff.0 + self.to_cutoff.at(envelope, lfo).0).clamp(1500.0, OPEN)))
    }
}

fn offset(amounts: &Amounts, fine: Generator, coarse: Generator) -> f64 {
    f64::from(amounts.of(fine)).round() + COARSE * f64::from(amounts.of(coarse)).round()
}

impl Looping {
    fn new(amounts: &Amounts, [start, end]: [f64; 2]) -> Option<Self> {
        let is_left_on_release = match amounts.of(Generator::LoopMode) as u8 {
            1 => false,
            3 => true,
            _ => return None,
        };
        let start = (start + offset(amounts, Generator::LoopStartOffset, Generator::CoarseLoopStartOffset)).max(0.0);
        let end = end + offset(amounts, Generator::LoopEndOffset, Generator::CoarseLoopEndOffset);
        (end - start >= 2.0).then_some(Self { start, end, is_left_on_release })
    }
}

impl Contour {
    fn new(amounts: &Amounts, envelope: Generator, key: f32) -> Self {
        let amount = |stage: Stage| amounts.after(envelope, stage as usize);
        let keys_below_middle_c = 60.0 - key;
        let Seconds(release) = duration(amount(Stage::Release));
        Self {
            delay: pause(amount(Stage::Delay)),
            attack: duration(amount(Stage::Attack)),
            hold: pause(amount(Stage::Hold) + amount(Stage::KeyToHold) * keys_below_middle_c),
            decay: duration(amount(Stage::Decay) + amount(Stage::KeyToDecay) * keys_below_middle_c),
            sustain: (1.0 - amount(Stage::Sustain) / 1000.0).clamp(0.0, 1.0),
            // A shorter release would click.
            release: Seconds(release.clamp(0.015, LONGEST_STAGE.0 as f32)),
        }
    }

    /// How much of the attack has passed, from 0 to 1, or `None` after it.
    pub fn rise(&self, Seconds(age): Seconds<f32>) -> Option<f32> {
        let risen = age - self.delay.0;
        (risen < self.attack.0).then(|| (risen / self.attack.0).max(0.0))
    }

    /// The level after the attack, while the note is held.
    pub fn held(&self, Seconds(age): Seconds<f32>) -> f32 {
        let decayed = (age - self.delay.0 - self.attack.0 - self.hold.0).max(0.0);
        (1.0 - decayed / self.decay.0).max(self.sustain)
    }

    /// The level of a modulation envelope while the note is held.
    pub fn modulating(&self, age: Seconds<f32>) -> f32 {
        self.rise(age).map_or_else(|| self.held(age), convex)
    }

    /// The level so long after a release from the level `from`.
    pub fn released(&self, from: f32, Seconds(since): Seconds<f32>) -> f32 {
        (from - since / self.release.0).max(0.0)
    }
}

impl Wobble {
    fn new(amounts: &Amounts, delay: Generator) -> Self {
        let rate = frequency(Cents(amounts.after(delay, 1).clamp(-16_000.0, 4500.0)));
        Self { delay: pause(amounts.of(delay)), rate }
    }

    /// From -1 to 1.
    pub fn at(&self, Seconds(age): Seconds<f32>) -> f32 {
        let turns = (age - self.delay.0).max(0.0) * self.rate.0;
        1.0 - 4.0 * ((turns + 0.25).fract() - 0.5).abs()
    }
}

impl Depths {
    pub fn at(&self, envelope: f32, lfo: f32) -> Cents {
        Cents(self.envelope.0 * envelope + self.lfo.0 * lfo)
    }
}
