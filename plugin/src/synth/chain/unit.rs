//! What plays each kind of effect.

use super::Start;
use super::compressor::CompressorEffect;
use super::distortion::Distorter;
use super::filter::SweptFilter;
use super::formants::Formants;
use super::level::{Level, Panner};
use super::lo_fi::{BitCrusher, Downsampler};
use super::modulation::{FrequencyShifter, RingModulator};
use super::phaser::PhaserEffect;
use super::space::Space;
use super::spares::{Spare, Spares};
use super::squeezer::Squeezer;
use super::stretch::StretchEffect;
use super::transient::TransientShaper;
use super::tremolo::TremoloEffect;
use crate::player::tone::Effect;
use crate::synth::frame::Frame;
use crate::synth::timing::Rest;

pub(super) enum Unit {
    Stretch(StretchEffect),
    Transient(TransientShaper),
    Level(Level),
    Filter(SweptFilter),
    Vowel(Formants),
    Coarse(Downsampler),
    Crush(BitCrusher),
    Distortion(Distorter),
    Squeeze(Squeezer),
    Shift(FrequencyShifter),
    Ring(RingModulator),
    Tremolo(TremoloEffect),
    Compressor(CompressorEffect),
    Pan(Panner),
    Phaser(PhaserEffect),
    Space(Space),
}

impl Unit {
    /// Gives `None` if the effect needs memory that is all in use.
    pub fn new(effect: &Effect, start: &Start, spares: &mut Spares) -> Option<Self> {
        Some(match effect {
            Effect::Stretch(amount) => Self::Stretch(StretchEffect::new(*amount, start, spares)?),
            Effect::Transient(transient) => Self::Transient(TransientShaper::new(*transient, start.timing.rate)),
            Effect::Gain(level) | Effect::Postgain(level) => Self::Level(Level::new(*level)),
            Effect::Filter(filter) => Self::Filter(SweptFilter::new(filter, start)),
            Effect::Vowel(vowel) => Self::Vowel(Formants::new(vowel, start.timing)),
            Effect::Coarse(period) => Self::Coarse(Downsampler::new(*period, start.timing.rate)),
            Effect::Crush(bits) => Self::Crush(BitCrusher::new(*bits)),
            Effect::Distortion(distortion) => Self::Distortion(Distorter::new(*distortion)),
            Effect::Squeeze(factor) => Self::Squeeze(Squeezer::new(*factor)),
            Effect::Shift(hertz) => Self::Shift(FrequencyShifter::new(*hertz, start.timing.rate)),
            Effect::Ring(ring) => Self::Ring(RingModulator::new(ring, start)),
            Effect::Tremolo(tremolo) => Self::Tremolo(TremoloEffect::new(tremolo, start)),
            Effect::Compressor(settings) => Self::Compressor(CompressorEffect::new(*settings, start, spares)?),
            Effect::Pan(place) => Self::Pan(Panner::new(*place, start.is_stereo)),
            Effect::Phaser(phaser) => Self::Phaser(PhaserEffect::new(phaser, start)),
            Effect::Echo { echo, dry } => Self::Space(Space::echo(*echo, *dry, spares)?),
            Effect::Room { room, dry } => Self::Space(Space::room(*room, *dry, spares)?),
        })
    }

    pub fn borrowed(&self) -> Option<Spare> {
        match self {
            Self::Stretch(StretchEffect { spare, .. })
            | Self::Compressor(CompressorEffect { spare, .. })
            | Self::Space(Space { spare, .. }) => Some(*spare),
            _ => None,
        }
    }

    /// Heads for new settings, to reach them as the step ends.
    pub fn turn(&mut self, effect: &Effect, rest: Rest, spares: &mut Spares) {
        match (self, effect) {
            (Self::Stretch(stretch), Effect::Stretch(amount)) => stretch.amount = *amount,
            (Self::Transient(shaper), Effect::Transient(transient)) => shaper.settings = *transient,
            (Self::Level(own), Effect::Gain(level) | Effect::Postgain(level)) => own.turn(*level, rest),
            (Self::Filter(own), Effect::Filter(filter)) => own.turn(filter, rest),
            (Self::Coarse(downsampler), Effect::Coarse(period)) => downsampler.turn(*period),
            (Self::Crush(crusher), Effect::Crush(bits)) => crusher.turn(*bits, rest),
            (Self::Distortion(distorter), Effect::Distortion(distortion)) => distorter.turn(*distortion, rest),
            (Self::Tremolo(own), Effect::Tremolo(tremolo)) => own.turn(tremolo),
            (Self::Compressor(own), Effect::Compressor(compressor)) => own.turn(*compressor, rest),
            (Self::Pan(panner), Effect::Pan(place)) => panner.turn(*place, rest),
            (Self::Phaser(own), Effect::Phaser(phaser)) => own.tune(phaser, rest),
            (Self::Space(space), Effect::Echo { echo, dry }) => space.turn_echo(*echo, *dry, rest, spares),
            (Self::Space(space), Effect::Room { room, dry }) => space.turn_room(*room, *dry, rest, spares),
            _ => {}
        }
    }

    /// Updates whatever moves by itself.
    #[inline]
    pub fn begin_step(&mut self, effect: &Effect, rest: Rest, spares: &mut Spares) {
        match (self, effect) {
            (Self::Transient(shaper), _) => shaper.begin_step(rest),
            (Self::Filter(own), Effect::Filter(filter)) => own.begin_step(filter, rest),
            (Self::Tremolo(own), Effect::Tremolo(tremolo)) => own.begin_step(tremolo, rest),
            (Self::Compressor(compressor), _) => compressor.begin_step(rest.timing.rate),
            (Self::Phaser(own), Effect::Phaser(phaser)) => own.begin_step(phaser, rest),
            (Self::Space(space), _) => space.begin_step(rest.timing, spares),
            _ => {}
        }
    }

    /// `chunk` begins so many samples into the step.
    #[inline]
    pub fn apply(&mut self, chunk: &mut [Frame], offset: usize, spares: &mut Spares) {
        match self {
            Self::Stretch(stretch) => stretch.apply(chunk, spares),
            Self::Transient(shaper) => each(chunk, |frame| shaper.next(frame)),
            Self::Level(level) => level.apply(chunk, offset),
            Self::Filter(filter) => filter.apply(chunk),
            Self::Vowel(formants) => each(chunk, |frame| formants.next(frame)),
            Self::Coarse(downsampler) => each(chunk, |frame| downsampler.next(frame)),
            Self::Crush(crusher) => each(chunk, |frame| crusher.next(frame)),
            Self::Distortion(distorter) => distorter.apply(chunk),
            Self::Squeeze(squeezer) => each(chunk, |frame| squeezer.next(frame)),
            Self::Shift(shifter) => each(chunk, |frame| shifter.next(frame)),
            Self::Ring(modulator) => each(chunk, |frame| modulator.next(frame)),
            Self::Tremolo(tremolo) => tremolo.apply(chunk, offset),
            Self::Compressor(compressor) => compressor.apply(chunk, spares),
            Self::Pan(panner) => panner.apply(chunk),
            Self::Phaser(phaser) => each(chunk, |frame| phaser.next(frame)),
            Self::Space(space) => space.apply(chunk, spares),
        }
    }
}

#[inline]
fn each(chunk: &mut [Frame], mut next: impl FnMut(Frame) -> Frame) {
    for frame in chunk {
        *frame = next(*frame);
    }
}
