//! Catching up after a seek, and the most that it takes of one buffer.

use criterion::Criterion;
use rockpool_engine::{Driver, Inputs, Scratch, Span, Takeover, Time, compile};

const WALK: &str = "(define (tick) (literal 1/4 '((0 1 0 1 1/4))))
                    (define (walk) (after tick (choose (tra 1 walk) (tra -1 walk)))) (perform walk)";

/// Plays the window at a cycle from scratch, in one buffer of so many seconds.
fn seek(criterion: &mut Criterion, name: &str, text: &str, cycle: i64, seconds: f64) {
    let score = compile(text).expect("a good score");
    let empty = compile("").expect("a good score");
    let mut driver = Driver::new();
    let mut scratch = Scratch::live();
    let inputs = Inputs::default();
    let window = Span::new(cycle.into(), Time::from(cycle) + Time::new(1, 96));
    criterion.bench_function(name, |bencher| {
        bencher.iter(|| {
            // The empty score ends the last performance, so that none of its work is kept.
            driver.launch(&empty, Takeover::At(Time::ZERO));
            driver.launch(&score, Takeover::At(Time::ZERO));
            driver.begin_buffer(seconds);
            score.query_with(driver.processes(), 0, window, &inputs, &mut scratch).events().count()
        });
    });
}

/// Times the copy of the state that ends each buffer while an editor is open.
fn copy(criterion: &mut Criterion) {
    let score = compile(WALK).expect("a good score");
    let inputs = Inputs::default();
    let mut driver = Driver::new();
    let mut copy = Driver::new();
    let mut scratch = Scratch::live();
    driver.launch(&score, Takeover::At(Time::ZERO));
    for index in 0..96 * 100 {
        let window = Span::new(Time::new(index, 96), Time::new(index + 1, 96));
        driver.begin_buffer(0.02);
        score.onsets(driver.processes(), 0, window, &inputs, &mut scratch);
        driver.end_buffer(0.0, &inputs);
    }
    criterion
        .bench_function("a copy for the editor, after 100 bars", |bencher| bencher.iter(|| copy.copy_from(&driver)));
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
