//! Which part of a sample or a drum plays, and how fast.

use crate::player::reader::{Read, Reader};

/// What `speed` counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A factor on the recorded speed.
    Rate,
    /// Whole samples a second, as `fit` and `loopAt` work it out from the tempo.
    Cycles,
    /// The seconds that the whole sample takes.
    Seconds,
}

/// Places are from 0 to 1, and count in the direction of play.
#[derive(Clone, Copy, Debug)]
pub struct Playback {
    pub begin: f64,
    pub end: f64,
    pub speed: f64,
    pub unit: Unit,
    /// Between `begin` and `end`.
    pub looped: Option<[f64; 2]>,
}

impl Playback {
    pub(super) fn read<'a>(reader: &Reader<'a>, name: Option<&str>) -> Read<'a, Self> {
        const UNITS: &[(&str, Unit)] = &[("r", Unit::Rate), ("c", Unit::Cycles), ("s", Unit::Seconds)];
        let place = |name, low: f64, high: f64| Ok(reader.number(name)?.map(|place| place.max(low).min(high)));
        let begin = place("begin", 0.0, 1.0)?.unwrap_or(0.0);
        let end = place("end", begin, 1.0)?.unwrap_or(1.0);
        let is_wavetable = name.is_some_and(|name| name.starts_with("wt_"));
        let looped = if reader.number("loop")?.map_or(is_wavetable, |on| on != 0.0) {
            let from = place("loopBegin", begin, end)?;
            let to = place("loopEnd", begin, end)?;
            Some(
                Some([from.unwrap_or(begin), to.unwrap_or(end)]).filter(|[from, to]| from < to).unwrap_or([begin, end]),
            )
        } else {
            None
        };
        let unit = reader.choice("unit", UNITS, "`unit` must be `r`, `c` or `s`")?.unwrap_or(Unit::Rate);
        Ok(Self { begin, end, speed: reader.number("speed")?.unwrap_or(1.0).clamp(-1e6, 1e6), unit, looped })
    }
}
