//! How much of its deadline the built plugin takes over each buffer of 64 samples at 48 kHz.
//!
//! `ROCKPOOL_SONG` can name a file with another song: one pattern of Strudel code.

use std::time::Duration;

use anyhow::Result;
use rockpool_host::{Format, Host, Input};

const RATE: f64 = 48_000.0;
const BUFFER: usize = 64;

/// A minute, which is played twice.
const BUFFERS: usize = 45_000;

/// Buffers between two new scores, and between two seeks.
const SOON: usize = 75;
const LATER: usize = 1500;

/// The upper ends of the histogram's bins, in per cent of the deadline.
const BINS: [f64; 9] = [0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 100.0, f64::INFINITY];

const WALK: &str = "(define (tick) (literal 1/4 '((0 1 0 1 1/4))))
                    (define (wander) (after tick (choose (tra 1 tick) (tra -1 tick))))
                    (define (on) (after wander on)) (perform on)";

/// Does what a scene asks for before the buffer with this number, and says whether that buffer counts.
type Before<'a> = &'a dyn Fn(&mut Host, usize) -> Result<bool>;

fn main() -> Result<()> {
    let own = include_str!("../../engine/benches/scores/song.strudel").to_owned();
    let song = &std::env::var_os("ROCKPOOL_SONG").map_or(Ok(own), std::fs::read_to_string)?;
    let song = song.trim_end().trim_end_matches(';');
    let other = &format!("{song}.velocity(0.9)");
    let steered = &format!("{song}.degradeBy(knob(1, 0, 0.1))");
    let timed = &format!("{song}.late(knob(1, 0, 0.001))");
    let comp = &format!("{WALK}\n$: {song}");
    let runaways = |count| format!("{}$: {song}", "$: s(\"bd\").fast(knob(1, 1e8, 1e9))\n".repeat(count));
    let runaway = &runaways(1);
    let crowd = &runaways(16);
    let flood = &format!("$: s(\"hh\").fast(knob(1, 1, 400000))\n$: {song}");

    let plain = |_: &mut Host, _| Ok(true);
    let midi =
        |host: &mut Host, at| if at == 0 { host.automate("Output", 0, "MIDI only").map(|()| true) } else { Ok(true) };
    let load = |host: &mut Host, at| match at % SOON {
        0 => host.load_scenes(&[[song, other][at / SOON % 2]]).map(|()| true),
        _ => Ok(false),
    };
    let scene = |host: &mut Host, at| match at % SOON {
        0 => host.automate("Launch", 0, "Now").and(host.automate("Scene", 0, 1 + at / SOON % 2)).map(|()| true),
        _ => Ok(false),
    };
    let knob_id = Host::load_built(Format::Clap, RATE)?.id("Knob 1")?;
    let knob = |host: &mut Host, at| {
        host.send(0, Input::Value(knob_id, 0.5 + 0.5 * (at as f64 / 200.0).sin()));
        Ok(true)
    };
    // So far on that the comp is never done catching up.
    let seek = |host: &mut Host, at| {
        if at % LATER == 0 {
            host.transport.seek(1e6 + 1e5 * (at / LATER * 7 % 10) as f64);
        }
        Ok(true)
    };
    let rows: [(&str, usize, &[&str], Before); 12] = [
        ("silence", 1, &[""], &plain),
        ("song", 1, &[song], &plain),
        ("song, MIDI only", 1, &[song], &midi),
        ("song, in 16 instances", 16, &[song], &plain),
        ("a new score arrives", 1, &[song], &load),
        ("another scene starts", 1, &[song, other], &scene),
        ("a knob thins the notes", 1, &[steered], &knob),
        ("a knob moves the notes", 1, &[timed], &knob),
        ("a comp catches up", 1, &[comp], &seek),
        ("a lane runs away", 1, &[runaway], &knob),
        ("16 lanes run away", 1, &[crowd], &knob),
        ("a knob floods a lane", 1, &[flood], &knob),
    ];
    let wanted = std::env::args().skip(1).find(|word| !word.starts_with('-')).unwrap_or_default();
    let bins: String = BINS.iter().map(|end| format!("{:>8}", format!("<{end}"))).collect();
    println!("{:24}{:>8}{:>8}{:>8}{:>8}{:>8}  |{bins}", "% of the deadline", "mean", "99%", "99.9%", "worst", "twice");
    for (name, instances, scenes, before) in rows.into_iter().filter(|(name, ..)| name.contains(&wanted)) {
        report(name, [play(instances, scenes, before)?, play(instances, scenes, before)?]);
    }
    Ok(())
}

/// The instances take turns, as in a DAW, so each finds the caches as the others left them.
fn play(instances: usize, scenes: &[&str], before: Before) -> Result<Vec<Duration>> {
    let mut hosts = (0..instances).map(|_| Host::load_built(Format::Clap, RATE)).collect::<Result<Vec<_>>>()?;
    hosts.iter_mut().try_for_each(|host| host.load_scenes(scenes))?;
    let mut times = Vec::with_capacity(BUFFERS);
    let mut notes = 0;
    for at in 0..BUFFERS / instances {
        for host in &mut hosts {
            let counts = before(host, at)?;
            host.run_here(BUFFER, &[BUFFER])?;
            times.extend(counts.then(|| host.times.iter().sum::<Duration>()));
            notes += host.recording.notes.len();
            host.forget();
        }
    }
    anyhow::ensure!(notes > 0 || scenes == [""], "nothing was played");
    Ok(times)
}

/// The system can hold up any buffer, but hardly the same one in both runs. So "twice" is the plugin's own worst.
fn report(name: &str, [first, second]: [Vec<Duration>; 2]) {
    let share = |time: &Duration| 100.0 * time.as_secs_f64() * RATE / BUFFER as f64;
    let twice = first.iter().zip(&second).map(|(first, second)| share(first.min(second))).fold(0.0, f64::max);
    let mut shares: Vec<f64> = first.iter().chain(&second).map(share).collect();
    shares.sort_by(f64::total_cmp);
    let mean = shares.iter().sum::<f64>() / shares.len() as f64;
    let [most, nearly_all, all] = [0.99, 0.999, 1.0].map(|part| shares[((shares.len() - 1) as f64 * part) as usize]);
    let under = |end: f64| shares.partition_point(|share| *share < end);
    let starts = [0.0].into_iter().chain(BINS);
    let bins: String = starts.zip(BINS).map(|(start, end)| format!("{:8}", under(end) - under(start))).collect();
    println!("{name:24}{mean:8.3}{most:8.2}{nearly_all:8.2}{all:8.1}{twice:8.1}  |{bins}");
}
