//! `cargo xtask`: builds, installs, packages, demonstrates and measures the plugin bundles, and lints the source.

mod demo;
mod install;
mod licences;
mod package;
mod style;

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, ensure};
use clap::Parser;

const PACKAGE: &str = "rockpool";

/// Builds, installs, packages, demonstrates and measures Rockpool
#[derive(Parser)]
#[command(name = "cargo xtask", bin_name = "cargo xtask")]
enum Task {
    /// Build the bundles, play the default score through the CLAP plugin, and write a WAV and a MIDI file
    Demo,
    /// Build the bundles and copy them to your plugin folders
    Install {
        /// Take the bundles from this folder, and build nothing
        #[arg(long, value_name = "FOLDER")]
        from: Option<PathBuf>,
    },
    /// Build the bundles and the command, and archive them with the licences in target/dist
    Package {
        /// On macOS, for both Intel and Apple silicon
        #[arg(long)]
        universal: bool,
    },
    /// Run the benchmarks: the engine's, then voices, buffer times and memory through the built plugin
    Bench {
        /// Only these: queries, temporal, comps, drawings, voices, buffers or memory
        names: Vec<String>,
        /// Only the cases with this in their names
        #[arg(long)]
        filter: Option<String>,
    },
    /// Check the rules of style that clippy has no lint for
    Style,
    /// Build Rockpool.clap and Rockpool.vst3 in target/bundled: `cargo xtask bundle rockpool --release`
    Bundle {
        /// The package, then any options for `cargo build`
        #[arg(required = true, allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Demo => {
            let target = bundle_release(false)?;
            demo::run(&target.join("bundled/Rockpool.clap"), &target.join("demo"))
        }
        Task::Install { from: Some(folder) } => install::run(&folder),
        Task::Install { from: None } => install::run(&bundle_release(false)?.join("bundled")),
        Task::Package { universal } => package::run(&bundle_release(universal)?, universal),
        Task::Bench { names, filter } => bench(&names, filter),
        Task::Style => style::run(),
        Task::Bundle { arguments } => {
            nice_plug_xtask::main_with_args("cargo xtask", ["bundle".to_owned()].into_iter().chain(arguments))
        }
    }
}

fn bench(names: &[String], filter: Option<String>) -> Result<()> {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.args(["bench", "--workspace"]);
    if names.is_empty() {
        cargo.args(["--bench", "*"]);
    }
    for name in names {
        cargo.args(["--bench", name]);
    }
    cargo.arg("--").args(filter);
    ensure!(cargo.status()?.success(), "the benchmarks failed");
    Ok(())
}

/// Builds the release bundles, and gives cargo's target folder.
fn bundle_release(is_universal: bool) -> Result<PathBuf> {
    ensure!(!is_universal || cfg!(target_os = "macos"), "a universal build needs macOS");
    let metadata = cargo_metadata::MetadataCommand::new().no_deps().exec()?;
    std::env::set_current_dir(&metadata.workspace_root)?;
    let target = metadata.target_directory.into_std_path_buf();
    let release = ["--release".to_owned()];
    let mut options = Vec::new();
    if is_universal {
        options.extend(package::MAC_TARGETS.map(|machine| format!("--target={machine}")));
    }
    options.extend(release.clone());
    nice_plug_xtask::build(&[PACKAGE.to_owned()], &options)?;
    nice_plug_xtask::bundle(&target, PACKAGE, &release, is_universal)?;
    Ok(target)
}
