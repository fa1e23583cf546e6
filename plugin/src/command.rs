//! The `rockpool` command. Results go to standard output, and everything else to standard error.

mod arguments;
mod check;
mod doc;
mod draw;
mod events;
mod faults;
mod interruption;
mod json;
mod packs;
mod prelude;
mod preset;
mod progress;
mod render;
mod report;
mod samples;
mod scores;
mod skip;
mod source;
mod tempos;

use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Command};
use report::Failure;

/// Exits with 0 when done, 1 for a fault in a file or a score, and 2 for wrong usage.
pub fn main() -> ExitCode {
    interruption::watch();
    let outcome = match Arguments::parse().command {
        Command::Check { score, samples } => check::run(&score, &samples),
        Command::Events(arguments) => events::run(&arguments),
        Command::Render(arguments) => render::run(&arguments),
        Command::Draw(arguments) => draw::run(&arguments),
        Command::Doc { name } => doc::run(name.as_deref()),
        Command::Packs(command) => packs::run(&command),
        Command::Preset { score, out, samples } => preset::run(&score, &out, &samples),
    };
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
