//! The effects that each note has to itself.

use super::{Envelope, MOST_GAIN, Stages};
use crate::player::reader::{Read, Reader};

/// In the order that a sound goes through them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Chain {
    pub filters: [Option<Filter>; 3],
    pub vowel: Option<Vowel>,
    /// For how many samples each is held.
    pub coarse: Option<f32>,
    /// Bits.
    pub crush: Option<f32>,
    pub distortions: [Option<Distortion>; 2],
    pub tremolo: Option<Tremolo>,
    pub phaser: Option<Phaser>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pass {
    Low,
    High,
    Band,
    /// Lifts a band by this factor.
    Bell(f32),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Slope {
    Gentle,
    Steep,
    /// With its drive. Only a low-pass filter can be one.
    Ladder(f32),
}

#[derive(Clone, Copy, Debug)]
pub struct Filter {
    pub pass: Pass,
    pub slope: Slope,
    pub hertz: f32,
    /// The peak in decibels, or the Q of a band.
    pub resonance: f32,
    pub sweep: Option<Sweep>,
}

/// A filter's envelope.
#[derive(Clone, Copy, Debug)]
pub struct Sweep {
    pub envelope: Envelope,
    /// Its range. If negative, it runs from the top of that range down.
    pub octaves: f32,
    /// The share of the range that lies below the written frequency.
    pub anchor: f32,
}

#[derive(Clone, Copy, Debug)]
pub struct Vowel {
    /// In hertz.
    pub formants: [f32; 3],
    /// A factor on their widths.
    pub blur: f32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Curve {
    Bent,
    Soft,
    Hard,
    Cubic,
    Diode,
    Lopsided,
    Fold,
    SineFold,
    Chebyshev,
}

#[derive(Clone, Copy, Debug)]
pub struct Distortion {
    pub curve: Curve,
    /// The gain before the curve, less 1.
    pub drive: f32,
    pub level: f32,
}

#[derive(Clone, Copy, Debug)]
pub enum Rate {
    Hertz(f32),
    TurnsACycle(f32),
}

#[derive(Clone, Copy, Debug)]
pub enum Sway {
    Triangle,
    Sine,
    Rising,
    Falling,
    Square,
}

#[derive(Clone, Copy, Debug)]
pub struct Tremolo {
    pub rate: Rate,
    pub depth: f32,
    pub sway: Sway,
    /// Where in a turn a triangle peaks, or a square falls.
    pub skew: f32,
    pub phase: f32,
}

#[derive(Clone, Copy, Debug)]
pub struct Phaser {
    pub rate: f32,
    pub depth: f32,
    pub centre: f32,
    /// Cents each way.
    pub sweep: f32,
}

/// Each filter's frequency, resonance and envelope depth, then the stages of that envelope.
const FILTERS: [(Pass, [&str; 3], [&str; 4]); 3] = [
    (Pass::Low, ["cutoff", "resonance", "lpenv"], ["lpattack", "lpdecay", "lpsustain", "lprelease"]),
    (Pass::High, ["hcutoff", "hresonance", "hpenv"], ["hpattack", "hpdecay", "hpsustain", "hprelease"]),
    (Pass::Band, ["bandf", "bandq", "bpenv"], ["bpattack", "bpdecay", "bpsustain", "bprelease"]),
];

/// Round figures for an adult's voice.
#[rustfmt::skip]
const VOWELS: &[(&str, [f32; 3])] = &[
    ("a", [730.0, 1150.0, 2650.0]), ("e", [430.0, 1950.0, 2650.0]), ("i", [280.0, 2250.0, 3000.0]),
    ("o", [450.0, 800.0, 2700.0]), ("u", [320.0, 680.0, 2500.0]), ("uh", [620.0, 1200.0, 2450.0]),
    ("ae", [680.0, 1650.0, 2450.0]), ("æ", [680.0, 1650.0, 2450.0]),
    ("aa", [640.0, 980.0, 2550.0]), ("å", [640.0, 980.0, 2550.0]), ("ɑ", [640.0, 980.0, 2550.0]),
    ("oe", [400.0, 1500.0, 2250.0]), ("ø", [400.0, 1500.0, 2250.0]), ("ö", [400.0, 1500.0, 2250.0]),
    ("ue", [270.0, 1800.0, 2150.0]), ("ü", [270.0, 1800.0, 2150.0]),
    ("y", [330.0, 1350.0, 2300.0]), ("ı", [330.0, 1350.0, 2300.0]),
    ("un", [520.0, 1350.0, 2350.0]), ("en", [580.0, 1550.0, 2500.0]),
    ("an", [600.0, 1020.0, 2750.0]), ("on", [480.0, 880.0, 2350.0]),
];

#[rustfmt::skip]
const CURVES: &[(&str, Curve)] = &[
    ("scurve", Curve::Bent), ("soft", Curve::Soft), ("hard", Curve::Hard), ("cubic", Curve::Cubic),
    ("diode", Curve::Diode), ("asym", Curve::Lopsided), ("fold", Curve::Fold), ("sinefold", Curve::SineFold),
    ("chebyshev", Curve::Chebyshev),
];

#[rustfmt::skip]
const SWAYS: &[(&str, Sway)] = &[
    ("tri", Sway::Triangle), ("sine", Sway::Sine), ("ramp", Sway::Rising), ("saw", Sway::Falling),
    ("square", Sway::Square), ("triangle", Sway::Triangle),
];

impl Chain {
    pub(super) fn read<'a>(reader: &Reader<'a>) -> Read<'a, Self> {
        let [low, high, band] = FILTERS.map(|(pass, names, stages)| Filter::read(reader, pass, names, stages));
        let formants = reader.choice("vowel", VOWELS, "this is not a vowel such as `a`, `e`, `i`, `o` or `u`")?;
        Ok(Self {
            filters: [low?, high?, band?],
            vowel: formants.map(|formants| Vowel { formants, blur: 1.0 }),
            coarse: reader.within("coarse", 1.0, 1024.0)?,
            crush: reader.within("crush", 1.0, 24.0)?,
            distortions: [Distortion::shape(reader)?, Distortion::distort(reader)?],
            tremolo: Tremolo::read(reader)?,
            phaser: Phaser::read(reader)?,
        })
    }
}

impl Filter {
    fn read<'a>(
        reader: &Reader<'a>,
        pass: Pass,
        [hertz, resonance, octaves]: [&str; 3],
        stages: [&str; 4],
    ) -> Read<'a, Option<Self>> {
        const USUAL: Envelope = Envelope::new(0.005, 0.14, 0.0, 0.1);
        let Some(hertz) = reader.within(hertz, 0.0, 1e6)? else { return Ok(None) };
        let drive = reader.within("drive", -2.0, 8.0)?.unwrap_or(0.69);
        let ladder = if pass == Pass::Low { Slope::Ladder(drive.exp()) } else { Slope::Steep };
        let slopes = [("12db", Slope::Gentle), ("ladder", ladder), ("24db", Slope::Steep)];
        let slope = reader.choice("ftype", &slopes, "`ftype` must be `12db`, `ladder` or `24db`")?;

        let octaves = reader.within(octaves, -16.0, 16.0)?;
        let anchor = reader.within("fanchor", 0.0, 1.0)?;
        let envelope = Stages::read(reader, stages)?.alone().or(octaves.map(|_| USUAL));
        let octaves = octaves.unwrap_or(1.0);
        let anchor = anchor.unwrap_or(0.0);
        Ok(Some(Self {
            pass,
            slope: slope.unwrap_or(Slope::Gentle),
            hertz,
            resonance: reader.within(resonance, 0.0, 50.0)?.unwrap_or(1.0),
            sweep: envelope.map(|envelope| Sweep { envelope, octaves, anchor }),
        }))
    }
}

impl Distortion {
    fn shape<'a>(reader: &Reader<'a>) -> Read<'a, Option<Self>> {
        let Some(amount) = reader.within("shape", 0.0, 0.9999)? else { return Ok(None) };
        let level = reader.within("shapevol", 0.0, MOST_GAIN)?.unwrap_or(1.0);
        Ok(Some(Self { curve: Curve::Bent, drive: 2.0 * amount / (1.0 - amount), level }))
    }

    fn distort<'a>(reader: &Reader<'a>) -> Read<'a, Option<Self>> {
        let Some(amount) = reader.within("distort", 0.0, 12.0)? else { return Ok(None) };
        let curve =
            reader.choice("distorttype", CURVES, "this is not a kind of distortion such as `soft` or `fold`")?;
        let level = reader.within("distortvol", 0.0, MOST_GAIN)?.unwrap_or(1.0);
        Ok(Some(Self { curve: curve.unwrap_or(Curve::Bent), drive: amount.exp_m1(), level }))
    }
}

impl Tremolo {
    fn read<'a>(reader: &Reader<'a>) -> Read<'a, Option<Self>> {
        let synced = reader.within("tremolosync", 0.0, 1e4)?.map(Rate::TurnsACycle);
        let Some(rate) = synced.or(reader.within("tremolo", 0.0, 2e4)?.map(Rate::Hertz)) else { return Ok(None) };
        let sway = reader.choice("tremoloshape", SWAYS, "this must be `tri`, `sine`, `ramp`, `saw` or `square`")?;
        Ok(Some(Self {
            rate,
            depth: reader.within("tremolodepth", 0.0, 100.0)?.unwrap_or(1.0),
            sway: sway.unwrap_or(Sway::Triangle),
            skew: reader.within("tremoloskew", 0.0, 1.0)?.unwrap_or(if sway.is_some() { 0.5 } else { 1.0 }),
            phase: reader.number("tremolophase")?.map_or(0.0, |phase| phase.rem_euclid(1.0) as f32),
        }))
    }
}

impl Phaser {
    fn read<'a>(reader: &Reader<'a>) -> Read<'a, Option<Self>> {
        let Some(rate) = reader.within("phaserrate", 0.0, 200.0)? else { return Ok(None) };
        Ok(Some(Self {
            rate,
            depth: reader.within("phaserdepth", 0.0, 1.0)?.unwrap_or(0.75),
            centre: reader.within("phasercenter", 20.0, 2e4)?.unwrap_or(1000.0),
            sweep: reader.within("phasersweep", 0.0, 1e4)?.unwrap_or(2000.0),
        }))
    }
}
