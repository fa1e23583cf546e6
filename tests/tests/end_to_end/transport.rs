//! The habits of real hosts. Each test compares the notes with the true song position of every sample.

mod bars;
mod loops;
mod modes;
mod reports;
mod songs;
mod tempo;

use clack_host::events::event_types::{TransportEvent, TransportFlags};
use clack_host::utils::BeatTime;
use rockpool_host::{Format, Host, Seek};

use crate::support::{note_ons, playing_at, stop};

/// Seven notes a cycle, whose keys repeat only after three cycles.
const SCORE: &str = "note(run(21).add(40)).slow(3)";

/// What a host does to every report of its transport.
type Distortion = fn(&mut TransportEvent);

const SIZES: [&[usize]; 4] = [&[32], &[512], &[8192], &[3, 1000, 17, 512, 1, 4096]];

/// Plays without the synth, which makes no difference to the notes.
fn host_at(rate: f64, tempo: f64) -> Host {
    let mut host = playing_at(rate, SCORE);
    host.automate("Output", 0, "MIDI only").unwrap();
    host.transport.set_tempo(tempo);
    host
}

/// Automates a knob in most buffers, so that they are split.
fn keep_automating(host: &mut Host, frames: usize) {
    let knob = host.id("Knob 9").unwrap();
    for sample in (host.positions.len()..).step_by(211).take(frames / 211) {
        host.send(sample, rockpool_host::Input::Value(knob, (sample % 7) as f64 / 7.0));
    }
}

fn change_position(report: &mut TransportEvent, change: impl Fn(f64) -> f64) {
    report.song_pos_beats = BeatTime::from_float(change(report.song_pos_beats.to_float()));
}

fn exact(_: &mut TransportEvent) {}

fn rounded(report: &mut TransportEvent) {
    change_position(report, |beats| (beats * 1920.0).round() / 1920.0);
}

/// Ardour rounds to 1/1920 beat, has no bar number, and counts four beats for every bar and one bar too many.
fn ardour(report: &mut TransportEvent) {
    rounded(report);
    report.bar_start = BeatTime::from_int(4 * (i64::from(report.bar_number) + 1));
    report.bar_number = 0;
    report.flags |= TransportFlags::HAS_SECONDS_TIMELINE;
}

fn ardour_without_seconds(report: &mut TransportEvent) {
    ardour(report);
    report.flags.remove(TransportFlags::HAS_SECONDS_TIMELINE);
}

fn qtractor(report: &mut TransportEvent) {
    change_position(report, |beats| f64::from((beats * 960.0).floor() as f32 / 960.0));
}

/// The first sample at or after each note's time, and its key.
fn due(host: &Host) -> Vec<(usize, u8)> {
    // The position of each sample in steps of the score, with a note at each whole number. It is NaN during a stop.
    let to_steps = |beats: &f64| if beats.is_nan() { *beats } else { 7.0 * host.transport.bars(*beats) + 1e-8 };
    let steps: Vec<f64> = host.positions.iter().map(to_steps).collect();
    let mut notes = Vec::new();
    for (sample, step) in steps.iter().enumerate() {
        if !step.is_nan() && step.floor() > step - stride_at(&steps, sample) {
            notes.push((sample, 40 + step.floor().rem_euclid(21.0) as u8));
        }
    }
    notes
}

/// How far the position moves in one sample, taken from a side of `sample` where it neither jumps nor stands.
fn stride_at(steps: &[f64], sample: usize) -> f64 {
    let neighbours = &steps[sample.saturating_sub(1)..steps.len().min(sample + 2)];
    let mut strides = neighbours.windows(2).map(|pair| pair[1] - pair[0]);
    strides.find(|stride| *stride > 0.0 && *stride < 1e-3).unwrap_or(1e-6)
}

/// Stops the host, and checks that each note played once, at most `tolerance` samples from its own.
#[track_caller]
fn assert_locked(host: &mut Host, tolerance: usize, case: impl std::fmt::Debug) {
    stop(host);
    let found = note_ons(&host.recording);
    let due = due(host);
    assert!(!due.is_empty());
    for (&(sample, key), &(due_sample, due_key)) in found.iter().zip(&due) {
        let is_right = key == due_key && sample.abs_diff(due_sample) <= tolerance;
        assert!(is_right, "{case:?}: {key} came at {sample}, where {due_key} was due at {due_sample}");
    }
    assert_eq!(found.len(), due.len(), "{case:?}");
}

#[test]
fn start_stop_seek_and_pre_roll() {
    for (rate, tempo) in [(22_050.0, 97.5), (44_100.0, 120.1), (192_000.0, 174.0)] {
        for sizes in SIZES {
            let mut host = host_at(rate, tempo);
            for (beats, playing) in
                [(-5.3, true), (2.0, false), (8.0, true), (-0.01, true), (1001.7, true), (4.0, true)]
            {
                host.transport.seek(beats);
                host.transport.playing = playing;
                host.run((rate * 0.9) as usize, sizes).unwrap();
            }
            assert_locked(&mut host, 0, (rate, sizes));
        }
    }
}

#[test]
fn a_pre_roll_that_ends_just_inside_its_buffer_is_exact() {
    for (before, size) in [(250, 256), (500, 512), (1000, 1024), (1021, 1024)] {
        let mut host = host_at(48_000.0, 120.0);
        host.transport.seek(-f64::from(before) / 24_000.0);
        host.run(20_000, &[size]).unwrap();
        assert_locked(&mut host, 0, before);
    }
}

#[test]
fn a_pause_goes_on_where_it_stopped() {
    let mut host = host_at(48_000.0, 120.0);
    for (turn, frames) in [13_715, 50, 2, 50, 13_712, 50, 30_000].into_iter().enumerate() {
        host.transport.playing = turn % 2 == 0;
        host.run(frames, &[512]).unwrap();
    }
    assert_locked(&mut host, 0, "");
}

#[test]
fn scrubbing_plays_what_each_buffer_passes_over() {
    let mut host = host_at(44_100.0, 133.0);
    for turn in 0..400 {
        host.transport.seek(f64::from(turn * 7919 % 1000) / 37.0 - 4.0);
        host.run(2048, &[2048]).unwrap();
    }
    assert_locked(&mut host, 0, "");
}

#[test]
fn a_seek_that_is_told_inside_a_buffer_is_not_counted_twice() {
    for adjoining in [false, true] {
        let mut host = host_at(48_000.0, 120.0);
        host.adjoining_buffers = adjoining;
        keep_automating(&mut host, 100_000);
        // VST3 can only end the buffer there, and a second buffer at beat 0 is a position that stands still.
        let first = if crate::FORMAT == Format::Clap { 0.0 } else { 1.0 };
        for (after_samples, beat) in [(256, first), (3000, 8.0), (1, -4.0), (4095, 3.99)] {
            host.transport.pending_seek = Some(Seek { after_samples, beat });
            host.run(20_480, &[4096]).unwrap();
        }
        assert_locked(&mut host, 0, adjoining);
    }
}

#[test]
fn ten_hours_in_the_notes_are_as_exact_as_at_the_start() {
    for (kind, distort) in [exact, ardour, qtractor].into_iter().enumerate() {
        let mut host = host_at(96_000.0, 120.1);
        host.transport.distort = distort;
        host.transport.seek(72_060.0);
        host.run(500_000, &[500]).unwrap();
        assert_locked(&mut host, 0, kind);
    }
}
