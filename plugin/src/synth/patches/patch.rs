//! What an instrument is made of, and the words that the table of them is written in.

use crate::player::Wave;
use crate::player::tone::{Bend, Chain, Envelope, Filter, Modulation, Pass, Rate, Slope, Stack, Sway, Sweep};
use crate::player::tone::{Timbre, Tremolo, Vibrato, Vowel};
use crate::synth::source::{Bar, Spectrum, Strings};

#[derive(Clone, Copy)]
pub(in crate::synth) enum Body {
    /// Sounds for as long as its note.
    Held(Wave),
    /// Dies away, through an amplifier with this drive.
    Struck(Spectrum, f32),
}

#[derive(Clone, Copy)]
pub(in crate::synth) struct Patch {
    pub body: Body,
    pub timbre: Timbre,
    pub envelope: Envelope,
    pub bend: Bend,
    level: f32,
    /// A low-pass filter at so many times the pitch, plus so many hertz.
    low_pass: Option<(f32, f32)>,
    sweep: Option<Sweep>,
    /// The resonances of its body: hertz, and a gain.
    peaks: Option<[(f32, f32); 2]>,
    vowel: Option<Vowel>,
    tremolo: Option<Tremolo>,
}

const fn patch(body: Body, attack: f32, release: f32) -> Patch {
    Patch {
        body,
        timbre: Timbre { density: 1.5, ..Timbre::PLAIN },
        envelope: Envelope::new(attack, 0.001, 1.0, release),
        bend: Bend::NONE,
        level: 1.0,
        low_pass: None,
        sweep: None,
        peaks: None,
        vowel: None,
        tremolo: None,
    }
}

pub(super) const fn held(wave: Wave, attack: f32, release: f32) -> Patch {
    patch(Body::Held(wave), attack, release)
}

pub(super) const fn string(place: f32, slope: f32, bright: f32, damped: f32, seconds: f32) -> Strings {
    Strings { place, slope, bright, damped, seconds, stiffness: 3e-5, doubling: 0.0 }
}

pub(super) const fn plucked(strings: Strings, release: f32) -> Patch {
    patch(Body::Struck(Spectrum::Strings(strings), 0.0), 0.002, release)
}

pub(super) const fn bars(bars: &'static [Bar], release: f32) -> Patch {
    patch(Body::Struck(Spectrum::Bars(bars), 0.0), 0.001, release)
}

impl Patch {
    pub(super) const fn level(self, level: f32) -> Self {
        Self { level, ..self }
    }

    pub(super) const fn driven(mut self, drive: f32) -> Self {
        if let Body::Struck(_, own) = &mut self.body {
            *own = drive;
        }
        self
    }

    pub(super) const fn dying(self, decay: f32) -> Self {
        Self { envelope: Envelope { decay, sustain: 0.0, ..self.envelope }, ..self }
    }

    pub(super) const fn stack(self, count: usize, detune: f32) -> Self {
        Self { timbre: Timbre { stack: Stack { count, detune, spread: 0.7 }, ..self.timbre }, ..self }
    }

    pub(super) const fn width(self, width: f32) -> Self {
        Self { timbre: Timbre { width, ..self.timbre }, ..self }
    }

    pub(super) const fn breath(self, noise: f32) -> Self {
        Self { timbre: Timbre { noise, noise_kind: Wave::White, ..self.timbre }, ..self }
    }

    pub(super) const fn fm(self, index: f32, ratio: f32, decay: f32, sustain: f32) -> Self {
        let envelope = Some(Envelope::new(0.001, decay, sustain, 3.0));
        let modulation = Some(Modulation { index, ratio, wave: Wave::Sine, envelope, is_exponential: true });
        Self { timbre: Timbre { modulation, ..self.timbre }, ..self }
    }

    pub(super) const fn vibrato(self, rate: f32, depth: f32) -> Self {
        Self { bend: Bend { vibrato: Some(Vibrato { rate, depth }), ..self.bend }, ..self }
    }

    /// It starts so many semitones too high.
    pub(super) const fn drop(self, depth: f32, seconds: f32) -> Self {
        let envelope = Some(Envelope::new(0.0, seconds, 0.0, seconds));
        Self { bend: Bend { envelope, depth, is_exponential: true, ..self.bend }, ..self }
    }

    pub(super) const fn low_pass(self, harmonics: f32, hertz: f32) -> Self {
        Self { low_pass: Some((harmonics, hertz)), ..self }
    }

    /// Opens that filter by so many octaves.
    pub(super) const fn swell(self, octaves: f32, attack: f32, decay: f32, sustain: f32) -> Self {
        let envelope = Envelope::new(attack, decay, sustain, 2.0 * self.envelope.release);
        Self { sweep: Some(Sweep { envelope, octaves, anchor: 0.0 }), ..self }
    }

    pub(super) const fn peaks(self, peaks: [(f32, f32); 2]) -> Self {
        Self { peaks: Some(peaks), ..self }
    }

    /// The formants are wide, so that no pitch falls between them.
    pub(super) const fn vowel(self, formants: [f32; 3]) -> Self {
        Self { vowel: Some(Vowel { formants, blur: 2.5 }), ..self }
    }

    pub(super) const fn tremolo(self, hertz: f32, depth: f32) -> Self {
        Self {
            tremolo: Some(Tremolo { rate: Rate::Hertz(hertz), depth, sway: Sway::Sine, skew: 0.5, phase: 0.25 }),
            ..self
        }
    }

    /// The higher a sung note, the stronger are the harmonics that meet its formants.
    pub fn level_at(&self, hertz: f32) -> f32 {
        let is_sung = self.vowel.is_some() && matches!(self.body, Body::Held(Wave::Sawtooth));
        self.level * if is_sung { (250.0 / hertz.clamp(60.0, 750.0)).sqrt() } else { 1.0 }
    }

    /// Its effects for one note. More force makes it brighter.
    pub fn chain(&self, hertz: f32, force: f32) -> Chain {
        let filter = |pass, hertz, resonance, sweep| Filter { pass, slope: Slope::Gentle, hertz, resonance, sweep };
        let low =
            self.low_pass.map(|(times, plus)| filter(Pass::Low, times * hertz + plus * force.sqrt(), 0.0, self.sweep));
        let peaks = self.peaks.map(|peaks| peaks.map(|(hertz, gain)| Some(filter(Pass::Bell(gain), hertz, 1.6, None))));
        let [first, second] = peaks.unwrap_or_default();
        Chain { filters: [low, first, second], vowel: self.vowel, tremolo: self.tremolo, ..Chain::default() }
    }
}
