//! The `rockpool` command. Results go to standard output, and everything else to standard error.

mod arguments;
mod doc;
mod events;
mod json;
mod render;
mod report;
mod source;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

use crate::export::render::Settings;
use crate::export::{self, Draft};
use arguments::{Arguments, Command};
use report::Failure;
use source::Scores;

/// How far `check` plays a score, to find the faults that compiling cannot.
const CHECKED_CYCLES: i64 = 16;

/// Exits with 0 when done, 1 for a fault in a file or a score, and 2 for wrong usage.
pub fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Check { file } => check(&file),
        Command::Events(arguments) => events::run(&arguments),
        Command::Render(arguments) => render::run(&arguments),
        Command::Doc { name } => doc::run(name.as_deref()),
        Command::Preset { file, out } => preset(&file, &out),
    };
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn check(file: &Path) -> Result<(), Failure> {
    let scores = Scores::read(file, &[])?;
    let settings =
        Settings { cycles: CHECKED_CYCLES.into(), bpm: 120.0, rate: 48_000, block: 8192, player: Default::default() };
    let mut faults = scores.faults();
    export::render::render::<Failure>(scores.first(), &mut [], &settings, None, &mut |score, fault| {
        faults.add(score, fault)
    })?;
    faults.finish()?;
    let lanes = scores.first().lanes();
    writeln!(io::stdout(), "ok: {lanes} lane{}", if lanes == 1 { "" } else { "s" }).map_err(Failure::output)
}

fn preset(file: &Path, out: &Path) -> Result<(), Failure> {
    let scores = Scores::read(file, &[])?;
    scores.protect_from(out)?;
    let written = Draft::new(out).and_then(|mut draft| {
        draft.file().write_all(&export::preset::vstpreset(&scores.first())?)?;
        draft.finish()
    });
    written.map_err(Failure::writing(out))
}
