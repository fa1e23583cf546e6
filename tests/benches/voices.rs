//! One second of 64 voices through the built plugin, in buffers of 64 samples. Ten milliseconds is 1% of a core.

use std::hint::black_box;

use criterion::Criterion;
use fundsp::prelude32::{adsr_live, dc, lowpass_hz, midi_hz, pan, saw_hz};
use rockpool_host::{Format, Host};

const RATE: usize = 48_000;

fn keys() -> impl Iterator<Item = f32> {
    (0..64).map(|voice| 30.0 + voice as f32)
}

/// Only the plugin's time counts, and not the host's.
fn in_plugin(criterion: &mut Criterion, name: &str, sound: &str) {
    let chord = keys().map(|key| key.to_string()).collect::<Vec<_>>().join(",");
    let mut host = Host::load_built(Format::Clap, RATE as f64).expect("a built plugin");
    host.load_scenes(&[&format!("note(\"{chord}\").gain(0.05){sound}")]).expect("a good state");
    criterion.bench_function(name, |bencher| {
        bencher.iter_custom(|seconds| {
            host.forget();
            host.run_here(seconds as usize * RATE, &[64]).expect("a working plugin");
            assert!(host.recording.left.iter().any(|sample| sample.abs() > 0.001));
            host.times.iter().sum()
        });
    });
}

/// The plugin's filtered saws as fundsp would play them, with the same tables and filter.
fn in_fundsp(criterion: &mut Criterion) {
    let voice = |key| {
        let envelope = dc(1.0) >> adsr_live(0.001, 0.05, 0.6, 0.01);
        let mut graph = (saw_hz(midi_hz(key)) * envelope * 0.015) >> lowpass_hz(1200.0, 1.0) >> pan(0.0);
        graph.set_sample_rate(RATE as f64);
        graph
    };
    let mut voices: Vec<_> = keys().map(voice).collect();
    criterion.bench_function("64 filtered saws as per-sample fundsp graphs", |bencher| {
        bencher.iter(|| {
            for _ in 0..RATE {
                let mut sum = [0.0; 2];
                for voice in &mut voices {
                    let (left, right) = voice.get_stereo();
                    sum[0] += left;
                    sum[1] += right;
                }
                black_box(sum);
            }
        });
    });
}

fn main() {
    let criterion = &mut Criterion::default().sample_size(10).configure_from_args();
    in_plugin(criterion, "64 filtered saws", ".s('sawtooth').lpf(1200)");
    in_fundsp(criterion);
    in_plugin(criterion, "64 saws through swept ladders", ".s('sawtooth').lpf(400).lpenv(3).lpd(2).ftype('ladder')");
    in_plugin(criterion, "64 supersaws", ".s('supersaw')");
    in_plugin(criterion, "64 FM sines", ".s('sine').fm(3)");
    in_plugin(criterion, "64 piano notes", ".s('piano')");
}
