//! Plays a sample at any speed, through a windowed sinc.

use std::f64::consts::PI;
use std::sync::{Arc, LazyLock};

use super::playhead::Playhead;
use crate::player::SampleChoice;
use crate::player::tone::{Playback, Tone};
use crate::synth::moment::{Gate, Pace};
use crate::synth::samples::{Found, Sample, Shelf};
use crate::synth::{Frame, added, scaled};

/// The frames that are read on each side, and the points of the kernel between two of them.
const REACH: usize = 8;
const FINENESS: usize = 256;

/// The kernel widens with the speed, to keep out what would fold back. Past this factor that would cost too much.
const WIDEST: f64 = 4.0;

/// The seconds for which a note waits for its sample.
const PATIENCE: f32 = 10.0;

/// One side of a sinc, under a Blackman window.
static KERNEL: LazyLock<Vec<f32>> = LazyLock::new(|| {
    let point = |index: usize| {
        let (x, window) = (PI * index as f64 / FINENESS as f64, PI * index as f64 / (REACH * FINENESS) as f64);
        let sinc = if index == 0 { 1.0 } else { x.sin() / x };
        (sinc * (0.42 + 0.5 * window.cos() + 0.08 * (2.0 * window).cos())) as f32
    };
    (0..=REACH * FINENESS).map(point).collect()
});

pub(super) fn prepare() {
    LazyLock::force(&KERNEL);
}

pub(in crate::synth) enum Sampler {
    /// It is being loaded. When it comes, it joins in at the place that it would have reached.
    Waiting {
        choice: SampleChoice,
        playback: Playback,
        transposition: f32,
        pace: Pace,
    },
    /// The loader keeps the sample for as long as a voice does, so dropping this frees nothing.
    Playing {
        sample: Arc<Sample>,
        playhead: Playhead,
        step: f64,
    },
    Over,
}

impl Sampler {
    pub fn new(choice: SampleChoice, found: Found, tone: &Tone, pace: Pace) -> Option<Self> {
        match found {
            Found::Ready(sample) => Self::playing(sample, &tone.playback, tone.transposition(), pace),
            _ => Some(Self::Waiting { choice, playback: tone.playback, transposition: tone.transposition(), pace }),
        }
    }

    fn playing(sample: Arc<Sample>, playback: &Playback, transposition: f32, pace: Pace) -> Option<Self> {
        let playhead = Playhead::new(playback, transposition, sample.frames() as f64, sample.rate, pace)?;
        Some(Self::Playing { sample, playhead, step: 1.0 })
    }

    pub fn steer(&mut self, pitch: f32, gate: Gate, pace: Pace, shelf: &mut Shelf) {
        if let Self::Waiting { choice, playback, transposition, pace } = *self {
            *self = match shelf.fetch(choice) {
                Found::Coming if (gate.age as f32) < PATIENCE * pace.rate => return,
                Found::Ready(sample) => Self::playing(sample, &playback, transposition, pace).unwrap_or(Self::Over),
                _ => Self::Over,
            };
            if let (Self::Playing { playhead, .. }, 1..) = (&mut *self, gate.age) {
                playhead.skip(gate.age);
            }
        }
        if let Self::Playing { playhead, step, .. } = self {
            *step = playhead.steer(pitch, pace);
        }
    }

    pub fn render(&mut self, chunk: &mut [Frame]) {
        let Self::Playing { sample, playhead, step } = self else { return };
        for frame in chunk {
            let (ring, (place, level)) = (playhead.ring(), playhead.next());
            *frame = scaled(between(sample, place, step.clamp(1.0, WIDEST), ring), level);
        }
    }

    pub fn samples_left(&self) -> f64 {
        match self {
            Self::Waiting { .. } => f64::INFINITY,
            Self::Playing { playhead, .. } => playhead.samples_left(),
            Self::Over => 0.0,
        }
    }
}

/// The sound at a `place` between frames. Inside a loop, the frames past one end are those at the other.
fn between(sample: &Sample, place: f64, width: f64, ring: Option<[f64; 2]>) -> Frame {
    if width == 1.0 && place == (place as i64) as f64 {
        return sample.frame(place as i64);
    }
    let (reach, kernel) = (REACH as f64 * width, KERNEL.as_slice());
    let (first, last) = ((place - reach) as i64, (place + reach) as i64);
    let ring = ring.map(|[from, length]| (from.round() as i64, (length.round() as i64).max(1)));
    let ring = ring.filter(|(from, length)| first < *from || last >= from + length);
    let (start, stride) = (((first as f64 - place) / width) as f32 * FINENESS as f32, FINENESS as f32 / width as f32);
    let mut sum = [0.0; 2];
    for (tap, index) in (first..last + 1).enumerate() {
        let point = (start + stride * tap as f32).abs();
        let Some([near, far]) = kernel.get(point as usize..).and_then(<[f32]>::first_chunk) else { continue };
        let index = ring.map_or(index, |(from, length)| from + (index - from).rem_euclid(length));
        sum = added(sum, sample.frame(index), near + (far - near) * (point - (point as i32) as f32));
    }
    scaled(sum, 1.0 / width as f32)
}
