//! Catching up after a seek, and the most that it takes of one buffer.

use criterion::Criterion;
use rockpool_engine::{Inputs, Processes, Scratch, Span, Time, compile};

const WALK: &str = "(define (tick) (literal 1/4 '((0 1 0 1 1/4))))
                    (define (walk) (after tick (choose (tra 1 walk) (tra -1 walk)))) (perform walk)";

/// Plays the window at a cycle from scratch, in one buffer of so many seconds.
fn seek(criterion: &mut Criterion, name: &str, text: &str, cycle: i64, seconds: f64) {
    let scores = [text, ""].map(|text| compile(text).expect("a good score"));
    let mut processes = Processes::new();
    let mut scratch = Scratch::live();
    let inputs = Inputs::default();
    let window = Span::new(cycle.into(), Time::from(cycle) + Time::new(1, 96));
    criterion.bench_function(name, |bencher| {
        bencher.iter(|| {
            for score in scores.iter().rev() {
                score.launch(&mut processes, Some(Time::ZERO));
            }
            processes.allow(seconds);
            scores[0].query_with(&processes, 0, window, &inputs, &mut scratch).events().count()
        });
    });
}

/// While an editor is open, each buffer ends with this.
fn copy(criterion: &mut Criterion) {
    let score = compile(WALK).expect("a good score");
    let inputs = Inputs::default();
    let mut processes = Processes::new();
    let mut copy = Processes::new();
    let mut scratch = Scratch::live();
    score.launch(&mut processes, Some(Time::ZERO));
    for index in 0..96 * 100 {
        processes.allow(0.02);
        score.onsets(&processes, 0, Span::new(Time::new(index, 96), Time::new(index + 1, 96)), &inputs, &mut scratch);
        processes.prepare(0.0, &inputs);
    }
    criterion
        .bench_function("a copy for the editor, after 100 bars", |bencher| bencher.iter(|| copy.copy_from(&processes)));
}

fn main() {
    let criterion = &mut Criterion::default().configure_from_args();
    seek(criterion, "100 bars of sixteenth notes", WALK, 100, f64::INFINITY);
    let steered = WALK.replace("tra 1", "tra (+ 1 (knob 1 -1 1))");
    seek(criterion, "the same with a knob", &steered, 100, f64::INFINITY);
    for (name, text) in [("a buffer of 512 samples, far behind", WALK), ("that buffer with a knob", &steered)] {
        seek(criterion, name, text, 1_000_000, 512.0 / 48_000.0);
    }
    seek(criterion, "a rule that takes no time", "(define (spin) (tra 1 spin)) (perform spin)", 0, f64::INFINITY);
    copy(criterion);
}
