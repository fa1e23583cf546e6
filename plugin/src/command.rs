//! The `rockpool` command. Results go to standard output, and everything else to standard error.

mod arguments;
mod doc;
mod draw;
mod events;
mod json;
mod render;
mod report;
mod samples;
mod skip;
mod source;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use rockpool_engine::{Easel, Inputs, Time};

use crate::export::render::{COMMON_TIME, Critic, Settings};
use crate::export::{self, Draft};
use crate::player::{self, Output};
use arguments::{Arguments, Command};
use report::Failure;
use samples::Samples;
use source::Scores;

/// How far `check` plays a score, to find the faults that compiling cannot.
const CHECKED_CYCLES: i64 = 16;

/// The lines that it shows of what is printed meanwhile. More would bury its verdict.
const CHECKED_LINES: usize = 20;

/// Exits with 0 when done, 1 for a fault in a file or a score, and 2 for wrong usage.
pub fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Check { file, samples } => check(&file, &samples),
        Command::Events(arguments) => events::run(&arguments),
        Command::Render(arguments) => render::run(&arguments),
        Command::Draw(arguments) => draw::run(&arguments),
        Command::Doc { name } => doc::run(name.as_deref()),
        Command::Preset { file, out, samples } => preset(&file, &out, &samples),
    };
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn check(file: &Path, samples: &Samples) -> Result<(), Failure> {
    let scores = Scores::read(file, &[])?;
    let player = player::Settings { output: Output::Midi, ..Default::default() };
    let settings =
        Settings { cycles: CHECKED_CYCLES.into(), bpm: 120.0, metre: COMMON_TIME, rate: 48_000, block: 8192, player };
    let mut faults = scores.faults();
    faults.lines_left = CHECKED_LINES;
    samples.during(scores.first().text(), |shelf| {
        export::render::render::<Failure>(scores.first(), &mut [], shelf, &settings, &mut faults, |_, _| Ok(()))
    })?;
    let (score, mut easel) = (scores.first(), Easel::default());
    for cycle in (0..CHECKED_CYCLES).filter(|_| score.has_drawings()) {
        if let Err(fault) = draw::frame(&scores, Time::new(17 * cycle, 16), &Inputs::default(), &mut easel)? {
            faults.fault(&score, fault);
            break;
        }
    }
    faults.finish()?;
    let (lanes, drawing) = (score.lanes(), if score.has_drawings() { " and a drawing" } else { "" });
    writeln!(io::stdout(), "ok: {lanes} lane{}{drawing}", if lanes == 1 { "" } else { "s" }).map_err(Failure::output)
}

fn preset(file: &Path, out: &Path, samples: &Samples) -> Result<(), Failure> {
    let (scores, folders) = (Scores::read(file, &[])?, samples.saved()?);
    samples.during("", drop);
    scores.protect_from(out)?;
    let written =
        Draft::new(out).and_then(|draft| draft.finish_with(&export::preset::vstpreset(&scores.first(), folders)?));
    written.map_err(Failure::writing(out))
}
