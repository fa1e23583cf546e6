//! `rockpool check`.

use std::io::{self, Write};
use std::path::Path;

use rockpool_engine::{Easel, Inputs, Time};

use super::draw;
use super::report::Failure;
use super::samples::Samples;
use super::source::Scores;
use crate::export::render::{COMMON_TIME, Critic, Settings, render};
use crate::player::{self, Output};

/// How far `check` plays a score, to find the faults that compiling cannot.
const CHECKED_CYCLES: i64 = 16;

/// The lines that it shows of what is printed meanwhile. More would bury its verdict.
const CHECKED_LINES: usize = 20;

pub fn run(file: &Path, samples: &Samples) -> Result<(), Failure> {
    let scores = Scores::read(file, &[])?;
    let player = player::Settings { output: Output::Midi, ..Default::default() };
    let settings =
        Settings { cycles: CHECKED_CYCLES.into(), bpm: 120.0, metre: COMMON_TIME, rate: 48_000, block: 8192, player };
    let mut faults = scores.faults();
    faults.lines_left = CHECKED_LINES;
    samples.during(scores.first().text(), |shelf| {
        render::<Failure>(scores.first(), &mut [], shelf, &settings, &mut faults, |_, _| Ok(()))
    })?;
    let score = scores.first();
    let mut easel = Easel::default();
    for cycle in (0..CHECKED_CYCLES).filter(|_| score.has_drawings()) {
        if let Err(fault) = draw::frame(&scores, Time::new(17 * cycle, 16), &Inputs::default(), &mut easel)? {
            faults.fault(&score, fault);
            break;
        }
    }
    faults.finish()?;
    let lanes = score.lanes();
    let drawing = if score.has_drawings() { " and a drawing" } else { "" };
    writeln!(io::stdout(), "ok: {lanes} lane{}{drawing}", if lanes == 1 { "" } else { "s" }).map_err(Failure::output)
}
