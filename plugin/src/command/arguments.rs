//! The command line's grammar.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, value_parser};
use rockpool_engine::{KNOBS, Time};

use crate::export::Tail;
use crate::limits::TEMPO;
use crate::player::Settings;
use crate::units::{Bpm, Seconds};

/// The limit either side of zero. The windows of a cycle further out could not be numbered.
const FURTHEST_CYCLE: f64 = 1e15;

/// Checks, lists, renders and draws Rockpool scores
#[derive(Parser)]
#[command(name = "rockpool", version, args_override_self = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compile a score and play its first cycles silently, to find its mistakes
    Check {
        #[command(flatten)]
        score: ScoreFiles,
        #[command(flatten)]
        samples: SampleOptions,
    },
    /// List the events that start, as the player finds them
    Events(Events),
    /// Play a score into a WAV file and a MIDI file
    Render(Render),
    /// Write a VST3 preset that holds a score
    Preset {
        #[command(flatten)]
        score: ScoreFiles,
        /// The preset to write
        #[arg(long, value_name = "OUT.vstpreset")]
        out: PathBuf,
        #[command(flatten)]
        samples: SamplePaths,
    },
    /// Write what a score draws at one cycle to an SVG or an OBJ file
    Draw(Draw),
    /// Explain a function or a control, or list them all
    Doc {
        /// Its name or an alias
        name: Option<String>,
    },
    /// List, download and remove sample packs
    #[command(subcommand)]
    Packs(Packs),
}

#[derive(Subcommand)]
pub enum Packs {
    /// Show the named sets, and every pack that is on this computer
    List,
    /// Download all of a pack, for a stage with no internet
    Get {
        /// strudel, tidal, gm, or what samples() takes
        source: String,
    },
    /// Delete a pack from this computer
    Remove {
        /// strudel, tidal, gm, or what samples() takes
        source: String,
    },
}

#[derive(Args)]
pub struct ScoreFiles {
    /// The score or a .rockpool file, or - for standard input
    pub file: PathBuf,
    /// Code that runs before the score, or a .rockpool file whose prelude does
    #[arg(long, value_name = "FILE")]
    pub prelude: Option<PathBuf>,
}

#[derive(Args)]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
pub struct Events {
    #[command(flatten)]
    pub score: ScoreFiles,
    /// The first cycle: a whole number, a fraction or a decimal
    #[arg(long, value_name = "CYCLE", default_value = "0", value_parser = cycle, allow_hyphen_values = true)]
    pub from: Time,
    /// The cycle to stop before
    #[arg(long, value_name = "CYCLE", default_value = "4", value_parser = cycle, allow_hyphen_values = true)]
    pub to: Time,
    /// Print each event as a line of JSON
    #[arg(long)]
    pub json: bool,
    /// Read the score as Tidal, and print Tidal's own parameter names and values
    #[arg(long)]
    pub tidal_values: bool,
    /// Print only the number of events
    #[arg(long)]
    pub count: bool,
    /// List every fragment of one direct query, continuous events too
    #[arg(long)]
    pub parts: bool,
    /// Query the engine directly, in windows of this many cycles
    #[arg(long, value_name = "SPAN", value_parser = length, allow_hyphen_values = true)]
    pub step: Option<Time>,
    #[command(flatten)]
    pub performance: Performance,
}

#[derive(Args)]
pub struct Render {
    #[command(flatten)]
    pub score: ScoreFiles,
    /// How many cycles to play. A cycle is a bar of four beats
    #[arg(long, default_value = "8", value_parser = length, allow_hyphen_values = true)]
    pub cycles: Time,
    /// Beats a minute [default: the score's setcps or setcpm, or else 120, as its cps events change it]
    #[arg(long, value_parser = tempo, allow_hyphen_values = true)]
    pub bpm: Option<Bpm>,
    /// Samples a second
    #[arg(long, default_value_t = 48_000, value_parser = value_parser!(u32).range(8000..=768_000))]
    pub rate: u32,
    /// Samples in a buffer. It does not change the result
    #[arg(long, default_value_t = 512, value_parser = value_parser!(u32).range(1..=1 << 20))]
    pub block: u32,
    /// Write the synth's sound here, as stereo 32-bit floats
    #[arg(long, value_name = "OUT")]
    pub wav: Option<PathBuf>,
    /// Write a WAV file for each lane into this folder
    #[arg(long, value_name = "DIR")]
    pub stems: Option<PathBuf>,
    /// Let the sound go on for so long with no new notes, or with `auto` until it is silent
    #[arg(long, value_name = "SECONDS", default_value = "0", value_parser = tail, allow_hyphen_values = true)]
    pub tail: Tail,
    /// Write the notes here, as a standard MIDI file with a track for each lane
    #[arg(long, value_name = "OUT")]
    pub midi: Option<PathBuf>,
    /// Give each note of the MIDI file a channel of its own, as MPE does
    #[arg(long)]
    pub mpe: bool,
    /// Draw the timeline here
    #[arg(long, value_name = "OUT")]
    pub svg: Option<PathBuf>,
    #[command(flatten)]
    pub samples: SampleOptions,
    #[command(flatten)]
    pub performance: Performance,
}

#[derive(Args)]
pub struct Draw {
    #[command(flatten)]
    pub score: ScoreFiles,
    /// The cycle to show: a whole number, a fraction or a decimal
    #[arg(long, value_name = "CYCLE", default_value = "0", value_parser = cycle, allow_hyphen_values = true)]
    pub at: Time,
    /// The file to write. Its name ends in .svg or .obj
    #[arg(long, value_name = "OUT")]
    pub out: PathBuf,
    #[command(flatten)]
    pub performance: Performance,
}

#[derive(Args)]
pub struct SamplePaths {
    /// A folder of samples, a SoundFont or a sample map. May repeat
    #[arg(long = "samples", value_name = "PATH")]
    pub paths: Vec<PathBuf>,
}

#[derive(Args)]
pub struct SampleOptions {
    #[command(flatten)]
    pub paths: SamplePaths,
    /// Fetch the samples that the score needs. Without it nothing is fetched
    #[arg(long)]
    pub download: bool,
}

#[derive(Args)]
pub struct Performance {
    /// Set knob N, from 1 to 16, to a value from 0 to 1. May repeat
    #[arg(long = "knob", value_name = "N=VALUE", value_parser = knob)]
    knobs: Vec<KnobValue>,
    /// Choose other random numbers [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u32>,
    /// Replace the score at exactly this cycle. May repeat
    #[arg(long = "edit", value_name = "CYCLE:FILE", value_parser = edit, allow_hyphen_values = true)]
    pub edits: Vec<Edit>,
}

#[derive(Clone, Copy)]
struct KnobValue {
    /// From 0.
    index: usize,
    value: f64,
}

/// A score that replaces the one before it.
#[derive(Clone)]
pub struct Edit {
    pub cycle: Time,
    pub file: PathBuf,
}

impl Performance {
    /// The settings that were saved, as the options change them.
    pub fn settings(&self, mut settings: Settings) -> Settings {
        settings.seed = self.seed.unwrap_or(settings.seed);
        for &KnobValue { index, value } in &self.knobs {
            settings.knobs[index] = Some(value);
        }
        settings
    }
}

fn cycle(text: &str) -> Result<Time, String> {
    let time = text.parse::<Time>().map_err(|error| error.to_string())?;
    if time.to_f64().abs() <= FURTHEST_CYCLE {
        Ok(time)
    } else {
        Err(format!("the limit is {FURTHEST_CYCLE:e} cycles"))
    }
}

fn length(text: &str) -> Result<Time, String> {
    let length = cycle(text)?;
    if length > Time::ZERO { Ok(length) } else { Err("it must be above zero".to_owned()) }
}

fn tail(text: &str) -> Result<Tail, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 && seconds.is_finite() => Ok(Tail::For(Seconds(seconds))),
        _ if text == "auto" => Ok(Tail::UntilSilence),
        _ => Err("expected seconds from 0 up, or `auto`"),
    }
}

fn tempo(text: &str) -> Result<Bpm, String> {
    match text.parse().map(Bpm) {
        Ok(tempo) if TEMPO.contains(&tempo) => Ok(tempo),
        _ => Err(format!("expected a number from {} to {}", TEMPO.start(), TEMPO.end())),
    }
}

fn knob(text: &str) -> Result<KnobValue, &'static str> {
    let (number, value) = text.split_once('=').ok_or("expected N=VALUE, as in 1=0.25")?;
    let number = match number.parse::<usize>() {
        Ok(number @ 1..=KNOBS) => number,
        _ => return Err("knobs are numbered 1 to 16"),
    };
    match value.parse() {
        Ok(value @ 0.0..=1.0) => Ok(KnobValue { index: number - 1, value }),
        _ => Err("a knob's value is from 0 to 1"),
    }
}

fn edit(text: &str) -> Result<Edit, String> {
    let parts = text.split_once(':').filter(|(_, file)| !file.is_empty());
    let (time, file) = parts.ok_or("expected CYCLE:FILE, as in 4:chorus.strudel")?;
    Ok(Edit { cycle: cycle(time)?, file: file.into() })
}
