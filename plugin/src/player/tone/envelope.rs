//! The four stages of an envelope, and what a score means by leaving some out.

use crate::limits::LONGEST_STAGE;
use crate::player::reader::{Read, Reader};

/// The shortest stages that do not click.
const SHORTEST: f32 = 0.001;
const SHORTEST_RELEASE: f32 = 0.01;

/// Times in seconds, and the sustained level from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Envelope {
    pub attack: f32,
    pub decay: f32,
    pub sustain: f32,
    pub release: f32,
}

impl Envelope {
    const GATE: Self = Self::new(SHORTEST, SHORTEST, 1.0, SHORTEST_RELEASE);

    pub const fn new(attack: f32, decay: f32, sustain: f32, release: f32) -> Self {
        Self { attack, decay, sustain, release }
    }
}

/// The stages that a score has set.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Stages {
    attack: Option<f32>,
    decay: Option<f32>,
    sustain: Option<f32>,
    pub(super) release: Option<f32>,
}

impl Stages {
    pub(super) fn read<'a>(reader: &Reader<'a>, [attack, decay, sustain, release]: [&str; 4]) -> Read<'a, Self> {
        let seconds = |name, shortest: f32| reader.within(name, shortest.into(), LONGEST_STAGE);
        Ok(Self {
            attack: seconds(attack, SHORTEST)?,
            decay: seconds(decay, SHORTEST)?,
            sustain: reader.within(sustain, 0.0, 1.0)?,
            release: seconds(release, SHORTEST_RELEASE)?,
        })
    }

    /// The envelope, if any stage is set. The others are then as short as can be.
    pub fn alone(self) -> Option<Envelope> {
        (self != Self::default()).then(|| self.over(Envelope::GATE))
    }

    /// An instrument keeps the stages that are not set.
    pub fn over(self, own: Envelope) -> Envelope {
        Envelope {
            attack: self.attack.unwrap_or(own.attack),
            decay: self.decay.unwrap_or(own.decay),
            // A decay alone makes a pluck.
            sustain: self.sustain.unwrap_or(if self.decay.is_some() { 0.0 } else { own.sustain }),
            release: self.release.unwrap_or(own.release),
        }
    }
}
