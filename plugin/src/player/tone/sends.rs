//! Which orbit a note plays in, and what it asks of the effects that the notes of an orbit share.

use crate::limits::{LONGEST_STAGE, ORBITS};
use crate::player::reader::{Read, Reader, within};

/// Of a send.
const MOST_LEVEL: f64 = 4.0;

#[derive(Clone, Copy, Debug)]
pub struct Sends {
    /// From 0.
    pub orbit: usize,
    pub dry: f32,
    pub echo: Option<Echo>,
    pub room: Option<Room>,
    /// By the orbit that is turned down.
    pub ducks: [Option<Duck>; ORBITS],
}

#[derive(Clone, Copy, Debug)]
pub struct Echo {
    pub level: f32,
    /// In cycles if it `is_synced`, and otherwise in seconds.
    pub time: f64,
    pub is_synced: bool,
    /// Below 1.
    pub feedback: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Room {
    pub level: f32,
    /// To fall by 60 dB.
    pub seconds: f32,
    /// The hertz above which it is dull at first, and by its end.
    pub bright: f32,
    pub dim: f32,
}

#[derive(Clone, Copy, Debug)]
pub struct Duck {
    pub depth: f32,
    /// In seconds.
    pub fall: f32,
    pub rise: f32,
}

/// Scores count from 1, and any other number wraps round.
fn orbit(number: f64) -> usize {
    (number.round() - 1.0).rem_euclid(ORBITS as f64) as usize
}

impl Sends {
    pub(super) fn read<'a>(reader: &Reader<'a>) -> Read<'a, Self> {
        Ok(Self {
            orbit: reader.number("orbit")?.map_or(0, orbit),
            dry: reader.within("dry", 0.0, MOST_LEVEL)?.unwrap_or(1.0),
            echo: echo(reader)?,
            room: room(reader)?,
            ducks: ducks(reader)?,
        })
    }
}

fn level<'a>(reader: &Reader<'a>, name: &str) -> Read<'a, Option<f32>> {
    Ok(reader.within(name, 0.0, MOST_LEVEL)?.filter(|level| *level > 0.0))
}

fn echo<'a>(reader: &Reader<'a>) -> Read<'a, Option<Echo>> {
    let Some(level) = level(reader, "delay")? else { return Ok(None) };
    let seconds = reader.number("delaytime")?;
    let time = seconds.or(reader.number("delaysync")?).unwrap_or(3.0 / 16.0).min(1e6);
    let feedback = reader.within("delayfeedback", 0.0, 0.98)?.unwrap_or(0.5);
    Ok((time > 0.0).then_some(Echo { level, time, is_synced: seconds.is_none(), feedback }))
}

fn room<'a>(reader: &Reader<'a>) -> Read<'a, Option<Room>> {
    let Some(level) = level(reader, "room")? else { return Ok(None) };
    // `room("0.5:4")` sets the second key.
    let seconds = reader.number("roomsize")?.or(reader.number("size")?).unwrap_or(2.0);
    Ok(Some(Room {
        level,
        seconds: within(seconds, 0.1, LONGEST_STAGE),
        bright: reader.within("roomlp", 20.0, 2e4)?.unwrap_or(15_000.0),
        dim: reader.within("roomdim", 20.0, 2e4)?.unwrap_or(1000.0),
    }))
}

fn ducks<'a>(reader: &Reader<'a>) -> Read<'a, [Option<Duck>; ORBITS]> {
    let mut ducks = [None; ORBITS];
    for index in 0..ORBITS {
        let Some(target) = reader.item("duckorbit", index)? else { break };
        let setting = |name, usual| Ok(reader.item(name, index)?.or(reader.item(name, 0)?).unwrap_or(usual));
        let duck = Duck {
            depth: within(setting("duckdepth", 1.0)?, 0.0, 1.0),
            // Any faster would click.
            fall: within(setting("duckonset", 0.0)?, 0.003, LONGEST_STAGE),
            rise: within(setting("duckattack", 0.1)?, 0.005, LONGEST_STAGE),
        };
        if let Some(place) = ducks.get_mut(orbit(target)) {
            *place = Some(duck);
        }
    }
    Ok(ducks)
}
