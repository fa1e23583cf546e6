//! Stereo filters, whose frequency can move quickly.

use std::f32::consts::PI;

use fundsp::math::db_amp;
use fundsp::svf::SvfCoefs;
use fundsp::wide::f32x4;

use crate::player::tone::{Envelope, Filter, Pass, Slope, Sweep, Vowel};
use crate::synth::envelope::Adsr;
use crate::synth::moment::{GRID, Gate, Pace};
use crate::synth::vector::tanh;
use crate::synth::{Frame, added, scaled};

/// A state-variable filter on fundsp's coefficients. Its own have one channel, and a type for each response.
#[derive(Clone, Copy, Default)]
pub(in crate::synth) struct Svf {
    gains: [f32; 3],
    mix: [f32; 3],
    /// The first integrator, left and right, and then the second.
    state: f32x4,
}

impl Svf {
    pub fn set(&mut self, SvfCoefs { a1, a2, a3, m0, m1, m2 }: SvfCoefs<f32>) {
        self.gains = [2.0 * a1 - 1.0, 2.0 * a2, 2.0 * a3];
        self.mix = [m0, m1 / 2.0, m2 / 2.0];
    }

    /// The new state comes first, since the next sample waits for it. The band and the lows are means of old and new.
    #[inline]
    pub fn next(&mut self, [left, right]: Frame) -> Frame {
        let [kept, passed, rushed] = self.gains;
        let [dry, to_band, to_low] = self.mix;
        let old = self.state;
        let each = |first, second| f32x4::from_array([first, first, second, second]);
        let [a, b, c, d] = old.to_array();
        let twice = |left, right| f32x4::from_array([left, right, left, right]);
        let input = twice(left, right);
        let first = twice(a, b);
        let second = twice(c, d);
        self.state = old * each(kept, 1.0) + first * each(0.0, passed) + (input - second) * each(passed, rushed);
        let parts = (old + self.state) * each(to_band, to_low);
        let [_, _, low_left, low_right] = parts.to_array();
        let [left, right, ..] = (input * dry + parts + twice(low_left, low_right)).to_array();
        [left, right]
    }
}

/// A band whose peak is at unity.
pub(in crate::synth) fn band_pass(hertz: f32, q: f32, pace: Pace) -> SvfCoefs<f32> {
    SvfCoefs { m1: 1.0 / q, ..SvfCoefs::bandpass(pace.rate, hertz, q) }
}

/// What a filter can be tuned to.
pub(super) fn tunable(hertz: f32, pace: Pace) -> f32 {
    hertz.max(10.0).min(pace.highest())
}

/// Four poles in a saturating loop. The level of fundsp's ladder changes by 5 dB as its frequency moves.
#[derive(Clone, Copy, Default)]
struct Ladder {
    gain: f32,
    feedback: f32,
    poles: [Frame; 4],
}

impl Ladder {
    #[inline]
    fn next(&mut self, input: Frame, drive: f32) -> Frame {
        let Self { gain, feedback, .. } = *self;
        let held = self.poles.iter().fold([0.0; 2], |sum, pole| added(scaled(sum, gain), *pole, 1.0 - gain));
        let solved = scaled(added(scaled(input, drive), held, -feedback), 1.0 / (1.0 + feedback * gain.powi(4)));
        let output = self.poles.iter_mut().fold(solved.map(tanh), |input, pole| {
            let change = added(input, *pole, -1.0);
            let output = added(*pole, change, gain);
            *pole = added(output, change, gain);
            output
        });
        // It makes up for the usual drive, and for most of the bass that resonance takes.
        scaled(output, (1.0 + 0.6 * feedback) / (2.0 * drive).sqrt().min(5.0))
    }
}

pub(super) struct Filtering {
    settings: Filter,
    envelope: Option<Adsr>,
    hertz: f32,
    stages: [Svf; 2],
    ladder: Ladder,
}

impl Filtering {
    pub fn new(settings: Filter, pace: Pace) -> Self {
        let envelope = settings.sweep.map(|sweep| Adsr::new(in_octaves(sweep), pace.rate));
        Self { settings, envelope, hertz: f32::NAN, stages: Default::default(), ladder: Ladder::default() }
    }

    pub fn steer(&mut self, gate: Gate, pace: Pace) {
        let Filter { pass, slope, hertz, resonance, sweep } = self.settings;
        let octaves = sweep.zip(self.envelope).map_or(0.0, |(Sweep { octaves, anchor, .. }, envelope)| {
            let level = envelope.level(gate.after(GRID / 2));
            octaves.abs() * (if octaves < 0.0 { 1.0 - level } else { level } - anchor)
        });
        let hertz = tunable(hertz * octaves.exp2(), pace);
        if std::mem::replace(&mut self.hertz, hertz) == hertz {
            return;
        }
        if let Slope::Ladder(_) = slope {
            let tangent = (PI * hertz / pace.rate).tan();
            // At a feedback of 4 it would ring for ever.
            self.ladder.gain = tangent / (1.0 + tangent);
            self.ladder.feedback = (resonance * 0.13).min(3.9);
            return;
        }
        // Two stages share the peak.
        let peak = db_amp(if slope == Slope::Steep { resonance / 2.0 } else { resonance });
        for stage in self.stages.iter_mut().take(if slope == Slope::Steep { 2 } else { 1 }) {
            stage.set(match pass {
                Pass::Low => SvfCoefs::lowpass(pace.rate, hertz, peak),
                Pass::High => SvfCoefs::highpass(pace.rate, hertz, peak),
                Pass::Band => band_pass(hertz, resonance.max(0.05), pace),
                Pass::Bell(gain) => SvfCoefs::bell(pace.rate, hertz, resonance, gain),
            });
        }
    }

    pub fn apply(&mut self, chunk: &mut [Frame]) {
        let frames = chunk.iter_mut();
        match (self.settings.slope, &mut self.stages) {
            (Slope::Gentle, [first, _]) => {
                for frame in frames {
                    *frame = first.next(*frame);
                }
            }
            (Slope::Steep, [first, second]) => {
                for frame in frames {
                    *frame = second.next(first.next(*frame));
                }
            }
            (Slope::Ladder(drive), _) => {
                for frame in frames {
                    *frame = self.ladder.next(*frame, drive);
                }
            }
        }
    }
}

/// A filter's envelope moves evenly in octaves, but its sustained level is a share of the range in hertz.
fn in_octaves(Sweep { envelope, octaves, .. }: Sweep) -> Envelope {
    if octaves.abs() < 0.01 {
        return envelope;
    }
    let sustain = (1.0 + envelope.sustain * (octaves.exp2() - 1.0)).log2() / octaves;
    Envelope { sustain: sustain.clamp(0.0, 1.0), ..envelope }
}

pub(super) struct Formants([(Svf, f32); 3]);

impl Formants {
    /// The width in hertz and the level of each. Signs alternate, so that the bands do not cancel between peaks.
    const BANDS: [(f32, f32); 3] = [(70.0, 4.2), (95.0, -3.8), (140.0, 2.2)];

    pub fn new(Vowel { formants, blur }: Vowel, pace: Pace) -> Self {
        let mut bands = Self::BANDS.map(|(_, level)| (Svf::default(), level));
        for (((filter, _), (width, _)), hertz) in bands.iter_mut().zip(Self::BANDS).zip(formants) {
            filter.set(band_pass(tunable(hertz, pace), hertz / (width * blur), pace));
        }
        Self(bands)
    }

    pub fn next(&mut self, input: Frame) -> Frame {
        self.0.iter_mut().fold([0.0; 2], |sum, (filter, level)| added(sum, filter.next(input), *level))
    }
}
