//! `rockpool check`.

use std::io::{self, Write};

use rockpool_engine::{Easel, Fault, Inputs, Time};

use super::arguments::{SampleOptions, ScoreFiles};
use super::draw;
use super::faults::Faults;
use super::report::Failure;
use super::scores::Scores;
use crate::export::render::{Observer, render};
use crate::export::{RenderSettings, Tail, Tempos, TimeSignature};
use crate::player::{Output, Settings};
use crate::units::Bpm;

/// How far `check` plays a score, to find the faults that compiling cannot.
const CHECKED_CYCLES: i64 = 16;

/// The lines that `check` shows of what is printed meanwhile. More would bury its verdict.
const CHECKED_LINES: usize = 20;

pub fn run(files: &ScoreFiles, samples: &SampleOptions) -> Result<(), Failure> {
    let mut outcome = Ok(());
    for scores in Scores::read_each(files)? {
        match check(&scores, samples) {
            Err(Failure::Score) => outcome = Err(Failure::Score),
            other => other?,
        }
    }
    outcome
}

fn check(scores: &Scores, samples: &SampleOptions) -> Result<(), Failure> {
    let score = scores.first();
    // A lane that is switched off now may be on later.
    let player = Settings { output: Output::Midi, lanes: [true; _], soloed: [false; _], ..scores.settings() };
    let settings = RenderSettings {
        cycles: CHECKED_CYCLES.into(),
        tail: Tail::NONE,
        tempos: Tempos::steady(Bpm::USUAL),
        metre: TimeSignature::COMMON,
        rate: 48_000,
        block: 8192,
        player,
    };
    let mut faults = Faults::new(scores);
    faults.has_downloaded = samples.download;
    faults.lines_left = CHECKED_LINES;
    samples
        .during(scores, |supply| render::<Failure>(scores.programme(), supply, &settings, &mut faults, |_| Ok(())))?;

    if score.has_drawings()
        && let Some(fault) = drawing_fault(scores)?
    {
        faults.fault(&score, fault);
    }
    faults.finish()?;
    let lanes = score.lanes();
    let drawing = if score.has_drawings() { " and a drawing" } else { "" };
    let plural = if lanes == 1 { "" } else { "s" };
    let scene = if scores.instance.is_some() { format!(" in {}", scores.name()) } else { String::new() };
    writeln!(io::stdout(), "ok: {lanes} lane{plural}{drawing}{scene}").map_err(Failure::output)
}

/// The first fault in one frame of each cycle. Each frame is a little later in its cycle than the last.
fn drawing_fault(scores: &Scores) -> Result<Option<Fault>, Failure> {
    let mut easel = Easel::default();
    for cycle in 0..CHECKED_CYCLES {
        let at = Time::from(cycle) + Time::new(cycle, CHECKED_CYCLES);
        if let Err(fault) = draw::frame(scores, at, &Inputs::default(), &mut easel)? {
            return Ok(Some(fault));
        }
    }
    Ok(None)
}
