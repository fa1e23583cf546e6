//! The effects that each note has to itself, in the order that its sound goes through them.

use arrayvec::ArrayVec;

use super::dial::{Control, Section};
use super::dirt::{Ring, read_shift, read_squeeze};
use super::distortion::Distortion;
use super::dynamics::{Compressor, Transient};
use super::filter::{FILTERS, Filter};
use super::lfo::{Phaser, Tremolo};
use super::sends::{Echo, EchoTime, MAX_FEEDBACK, Room};
use super::vowel::Vowel;
use super::{DEFAULT_GAIN, MAX_GAIN};
use crate::limits::{EFFECTS, INSERTS};
use crate::player::reader::ControlReader;
use crate::units::{Hertz, Seconds};

/// Controls of an orbit or of a note's way out, which Strudel does not read in `FX`.
const NOT_IN_INSERTS: [&str; 6] = ["postgain", "djf", "orbit", "duckorbit", "bus", "ir"];

#[derive(Clone, Copy, Debug)]
pub enum Effect {
    /// Shifts the pitch, and keeps the length. At 0 the pitch stays, and at 1 it is doubled.
    Stretch(f32),
    Transient(Transient),
    Gain(f32),
    Filter(Filter),
    Vowel(Vowel),
    /// Lowers the sample rate: each sample that is taken is held for this many.
    Coarse(f32),
    /// The bits that each sample is rounded to.
    Crush(f32),
    Distortion(Distortion),
    /// Raises the pitch by this factor, by squeezing each wave.
    Squeeze(f32),
    /// Moves every frequency by as much.
    Shift(Hertz),
    Ring(Ring),
    Tremolo(Tremolo),
    Compressor(Compressor),
    /// From 0 on the left to 1 on the right.
    Pan(f32),
    Phaser(Phaser),
    /// A delay of the note's own, beside the level of the sound without it.
    Echo {
        echo: Echo,
        dry: f32,
    },
    Room {
        room: Room,
        dry: f32,
    },
    Postgain(f32),
}

#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub section: Section,
    pub effect: Effect,
}

#[derive(Clone, Debug, Default)]
pub struct Chain {
    pub links: ArrayVec<Link, EFFECTS>,
}

impl Chain {
    pub fn of_instrument(
        filters: impl Iterator<Item = Filter>,
        vowel: Option<Vowel>,
        tremolo: Option<Tremolo>,
    ) -> Self {
        let effects = filters.map(Effect::Filter).chain(vowel.map(Effect::Vowel)).chain(tremolo.map(Effect::Tremolo));
        Self { links: effects.take(EFFECTS).map(|effect| Link { section: Section::Instrument, effect }).collect() }
    }

    /// The effects of `FX` come first. If there are too many, they are also the ones that are left out.
    pub(super) fn read(reader: &ControlReader) -> Self {
        let mut chain = Self::default();
        let mut add = |effect| chain.add(chain.links.len(), Link { section: Section::Main, effect }, reader);
        read_effects(reader, &mut add);
        add(Effect::Postgain(reader.level("postgain", 1.0, MAX_GAIN)));
        let main_links = chain.links.len();
        for (section, insert) in inserts(reader) {
            let mut add = |effect| chain.add(chain.links.len() - main_links, Link { section, effect }, reader);
            read_effects(&insert, &mut add);
            read_spaces(&insert, &mut add);
        }
        chain
    }

    fn add(&mut self, place: usize, link: Link, reader: &ControlReader) {
        if self.links.try_insert(place, link).is_err() {
            reader.object("FX", "gives a note more effects than it can have, so the last are left out");
        }
    }

    /// Whether a level of zero lets nothing through.
    pub fn is_silent(&self) -> bool {
        self.links.iter().any(|link| matches!(link.effect, Effect::Gain(0.0) | Effect::Postgain(0.0)))
    }
}

/// A reader for each argument of `FX`.
pub(super) fn inserts<'a, 'o>(
    reader: &ControlReader<'a, 'o>,
) -> impl Iterator<Item = (Section, ControlReader<'a, 'o>)> {
    let arguments = reader.list("FX").take(INSERTS).enumerate();
    arguments.map(|(place, controls)| (Section::Insert(place as u8), reader.inner(controls)))
}

fn read_effects(reader: &ControlReader, add: &mut impl FnMut(Effect)) {
    let mut offer = |effect: Option<Effect>| effect.map(&mut *add);
    offer(reader.within("stretch", -4.0, 1000.0).map(Effect::Stretch));
    offer(Transient::read(reader).map(Effect::Transient));
    offer(Some(Effect::Gain(read_gain(reader))));
    for controls in &FILTERS {
        offer(Filter::read(reader, controls).map(Effect::Filter));
    }
    offer(Vowel::read(reader).map(Effect::Vowel));
    offer(read_coarse(reader).map(Effect::Coarse));
    offer(reader.within("crush", 1.0, 24.0).map(Effect::Crush));
    offer(Distortion::read_shape(reader).map(Effect::Distortion));
    offer(Distortion::read_distort(reader).map(Effect::Distortion));
    offer(read_squeeze(reader).map(Effect::Squeeze));
    offer(read_shift(reader).map(Effect::Shift));
    offer(Ring::read(reader).map(Effect::Ring));
    offer(Tremolo::read(reader).map(Effect::Tremolo));
    offer(Compressor::read(reader).map(Effect::Compressor));
    offer(reader.within("pan", 0.0, 1.0).map(Effect::Pan));
    offer(Phaser::read(reader).map(Effect::Phaser));
}

/// The delay and the reverb of one argument of `FX`, which are the note's own and not its orbit's.
fn read_spaces(insert: &ControlReader, add: &mut impl FnMut(Effect)) {
    let dry = insert.within("dry", 0.0, MAX_GAIN).unwrap_or(1.0);
    if let Some(echo) = Echo::read(insert) {
        add(Effect::Echo { echo, dry });
    }
    if let Some(room) = Room::read(insert) {
        add(Effect::Room { room, dry });
    }
    for name in NOT_IN_INSERTS.into_iter().filter(|name| insert.get(name).is_some()) {
        insert.object(name, "does nothing inside `FX`, and belongs on the pattern itself");
    }
}

/// The product of `gain` and `velocity`.
pub(super) fn read_gain(reader: &ControlReader) -> f32 {
    let gain = reader.level("gain", DEFAULT_GAIN, MAX_GAIN);
    let velocity = reader.level("velocity", 1.0, MAX_GAIN);
    (gain * velocity).min(MAX_GAIN as f32)
}

fn read_coarse(reader: &ControlReader) -> Option<f32> {
    let period = reader.within("coarse", 1.0, 1024.0)?;
    if period.fract() != 0.0 {
        reader.object("coarse", "is not a whole number, so as in Strudel it holds samples for much longer");
    }
    Some(period)
}

impl Effect {
    /// Calls `visit` with each of the effect's numbers that can move.
    pub fn visit(&mut self, visit: &mut impl FnMut(Control, &mut f32)) {
        match self {
            Self::Stretch(amount) => visit(Control::Stretch, amount),
            Self::Transient(transient) => transient.visit(visit),
            Self::Gain(level) => visit(Control::Gain, level),
            Self::Filter(filter) => filter.visit(visit),
            Self::Vowel(_) | Self::Squeeze(_) | Self::Shift(_) | Self::Ring(_) => {}
            Self::Coarse(period) => visit(Control::Coarse, period),
            Self::Crush(bits) => visit(Control::Crush, bits),
            Self::Distortion(distortion) => distortion.visit(visit),
            Self::Tremolo(tremolo) => tremolo.visit(visit),
            Self::Compressor(compressor) => compressor.visit(visit),
            Self::Pan(place) => visit(Control::Pan, place),
            Self::Phaser(phaser) => phaser.visit(visit),
            Self::Echo { echo, dry } => {
                visit_echo(echo, visit);
                visit(Control::Dry, dry);
            }
            Self::Room { room, dry } => {
                visit_room(room, visit);
                visit(Control::Dry, dry);
            }
            Self::Postgain(level) => visit(Control::Postgain, level),
        }
    }
}

pub(super) fn visit_echo(echo: &mut Echo, visit: &mut impl FnMut(Control, &mut f32)) {
    let (EchoTime::Fixed(Seconds(time)) | EchoTime::Synced(time)) = &mut echo.time;
    let mut rounded = *time as f32;
    visit(Control::EchoTime, &mut rounded);
    if rounded != *time as f32 {
        *time = rounded.max(0.0).into();
    }
    visit(Control::Echo, &mut echo.level);
    visit(Control::Feedback, &mut echo.feedback);
    echo.feedback = echo.feedback.clamp(0.0, MAX_FEEDBACK);
}

pub(super) fn visit_room(room: &mut Room, visit: &mut impl FnMut(Control, &mut f32)) {
    visit(Control::Room, &mut room.level);
    visit(Control::RoomSize, &mut room.decay.0);
}
