//! The resident memory of the built plugin: while idle, with a long sample, and through an hour of playing with 10,000 new scores.

use anyhow::{Context, Result};
use hound::{SampleFormat, WavSpec, WavWriter};
use rockpool_host::{Format, Host, state_of};
use serde_json::json;

const RATE: usize = 48_000;
const SONG: &str = include_str!("../../engine/benches/scores/song.strudel");
const INSTANCES: usize = 8;
const SCORES: usize = 10_000;
const SCORES_IN_TEN_MINUTES: usize = SCORES / 6;

fn megabytes() -> Result<f64> {
    Ok(memory_stats::memory_stats().context("this system does not tell its memory")?.physical_mem as f64 / 1e6)
}

fn idle_instance() -> Result<Host> {
    let mut host = Host::load_built(Format::Clap, RATE as f64)?;
    host.transport.playing = false;
    host.run_here(512, &[512])?;
    Ok(host)
}

/// Each score differs from the last, and has a comp and a process that carry on.
fn score(number: usize) -> String {
    let step = number % 7;
    let rate = 1 + number % 5;
    format!(
        "(define (tick) (literal 1/2 '(({step} 1 0 1 1/2)))) (define (on) (after tick on)) (perform on)
         process: {{ sway = lfo({rate}hz, 1, dt=10ms) }}
         lane{number}: {}.pan(sway.range(0.4, 0.6))",
        SONG.trim_end()
    )
}

/// What six instances take for one stereo file of five minutes.
fn shared_sample(hosts: &mut [Host]) -> Result<f64> {
    let folder = tempfile::tempdir()?;
    let spec = WavSpec { channels: 2, sample_rate: RATE as u32, bits_per_sample: 16, sample_format: SampleFormat::Int };
    let mut file = WavWriter::create(folder.path().join("long.wav"), spec)?;
    for _ in 0..2 * 300 * RATE {
        file.write_sample(8000i16)?;
    }
    file.finalize()?;

    let before = megabytes()?;
    let state = state_of(&json!({ "format": 2, "scenes": [{ "text": "long" }], "sample_folders": [folder.path()] }));
    for host in hosts.iter_mut().take(6) {
        host.restore(&state)?;
        host.transport.playing = true;
        host.run_here(512, &[512])?;
        anyhow::ensure!(host.recording.left.last().is_some_and(|level| *level > 0.1), "the sample was not played");
    }
    Ok(megabytes()? - before)
}

fn main() -> Result<()> {
    if std::env::args().skip(1).any(|word| !word.starts_with('-') && !"memory".contains(&word)) {
        return Ok(());
    }
    let before = megabytes()?;
    let mut host = idle_instance()?;
    let first = megabytes()?;
    let mut others = (0..INSTANCES).map(|_| idle_instance()).collect::<Result<Vec<_>>>()?;
    let each = (megabytes()? - first) / others.len() as f64;
    println!("idle: {:.1} MB for the first instance, with the library, and {each:.1} MB for each more", first - before);
    println!("six instances with one long sample: {:+.1} MB", shared_sample(&mut others)?);

    let idle = megabytes()?;
    host.transport.playing = true;
    for number in 1..=SCORES {
        host.load_scenes(&[&score(number)])?;
        host.run_here(3600 * RATE / SCORES, &[512])?;
        anyhow::ensure!(host.recording.notes.len() > 2, "score {number} was not played");
        host.forget();
        if number % SCORES_IN_TEN_MINUTES == 0 {
            let minutes = 10 * (number / SCORES_IN_TEN_MINUTES);
            println!("after {minutes} minutes and {number} scores: {:+.1} MB", megabytes()? - idle);
        }
    }
    Ok(())
}
