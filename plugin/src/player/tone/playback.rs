//! Which part of a sample or a drum plays, and how fast.

use crate::limits::LONGEST_STAGE;
use crate::player::reader::ControlReader;
use crate::units::Seconds;

/// What `speed` counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpeedUnit {
    /// A factor on the recorded speed.
    Rate,
    /// Whole samples a second, as `fit` and `loopAt` work it out from the tempo.
    Cycles,
    /// The seconds that the whole sample takes.
    Seconds,
}

#[derive(Clone, Copy, Debug)]
pub struct Loop {
    pub from: f64,
    pub to: f64,
}

/// Positions go from 0 to 1, and count in the direction of play.
#[derive(Clone, Copy, Debug)]
pub struct Playback {
    pub begin: f64,
    pub end: f64,
    pub speed: f64,
    pub unit: SpeedUnit,
    /// The loop ends after `begin`.
    pub looped: Option<Loop>,
    /// The silence before the sample starts. Its envelope does not wait.
    pub delay: Seconds<f32>,
    /// The speed at `end`, as a factor on that at `begin`. It changes evenly with time.
    pub last_speed: f32,
    /// The score has set `clip`, `loop` or `release`, so the sample ends with its note and not at `end`.
    pub is_gated: bool,
    /// The sample ends when it would have reached `end` with no delay and no pitch envelope.
    pub is_timed: bool,
}

/// A sample that slows down still comes to its end.
const SLOWEST_END: f64 = 1.0 / 16.0;

const UNITS: &[(&str, SpeedUnit)] = &[("r", SpeedUnit::Rate), ("c", SpeedUnit::Cycles), ("s", SpeedUnit::Seconds)];

impl Playback {
    pub(super) fn read(reader: &ControlReader) -> Self {
        let looping = reader.number("loop");
        let looped = looping.filter(|setting| *setting != 0.0).map(|_| Loop::read(reader));
        let is_gated = looping.or(reader.number("clip")).or(reader.number("release")).is_some();
        let begin = read_position(reader, "begin").unwrap_or(0.0);
        let end = read_position(reader, "end").unwrap_or(1.0);
        let delay = read_delay(reader);
        Self {
            begin: looped.filter(|looped| begin >= looped.to).map_or(begin, |looped| looped.from),
            end: if is_gated { 1.0 } else { end },
            speed: reader.number("speed").unwrap_or(1.0).clamp(-1e6, 1e6),
            unit: reader.choice("unit", UNITS, "must be `r`, `c` or `s`").unwrap_or(SpeedUnit::Rate),
            looped,
            delay,
            last_speed: 1.0 + reader.within("dirtAccelerate", SLOWEST_END - 1.0, 1e3).unwrap_or(0.0),
            is_gated,
            is_timed: !is_gated && (delay.0 > 0.0 || reader.get("penv").is_some()),
        }
    }
}

impl Loop {
    /// A loop that would be empty takes in the whole sample.
    fn read(reader: &ControlReader) -> Self {
        let from = read_position(reader, "loopBegin").unwrap_or(0.0);
        let to = read_position(reader, "loopEnd").unwrap_or(1.0);
        if from < to { Self { from, to } } else { Self { from: 0.0, to: 1.0 } }
    }
}

#[inline(always)]
fn read_position(reader: &ControlReader, name: &'static str) -> Option<f64> {
    reader.number(name).map(|position| position.clamp(0.0, 1.0))
}

fn read_delay(reader: &ControlReader) -> Seconds<f32> {
    let delay = reader.within("nudge", -1.0, LONGEST_STAGE.0).unwrap_or(0.0);
    if delay < 0.0 {
        reader.object("nudge", "cannot start a sound before its note, so it plays on time: use `early` for that");
    }
    Seconds(delay.max(0.0))
}
