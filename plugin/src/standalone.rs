//! The plugin as an app of its own, with a sound card or JACK in place of a DAW.

use std::process::ExitCode;

fn main() -> ExitCode {
    if rockpool::run_standalone() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
