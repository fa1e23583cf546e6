//! One frame's geometry, at the size of the paper's Octopus: 5,000 timed elements and 500,000 triangles.

use criterion::Criterion;
use rockpool_engine::{Easel, Inputs, Processes, Time, compile};

/// 50 arms of 100 joints. Each joint calls the function with a time of its own.
fn octopus(joint: &str) -> String {
    format!(
        "const joint = {joint}
         const arm = circle(1).then(joint.then(wait(1/128)).times(100))
         draw(arm.reset().then(roll(7.2), shift(0.2, 0, 0), wait(1/50)).times(50), 50)"
    )
}

fn frame(criterion: &mut Criterion, name: &str, text: &str) {
    let score = compile(text).expect("a good score");
    let processes = Processes::new();
    let inputs = Inputs::default();
    let mut easel = Easel::default();
    let mut frames = 0;
    criterion.bench_function(name, |bencher| {
        bencher.iter(|| {
            frames += 1;
            let figure = score.draw(&processes, Time::new(frames, 100), &inputs, &mut easel).expect("a good frame");
            assert_eq!(figure.triangles.len(), 500_000);
        });
    });
}

fn main() {
    let criterion = &mut Criterion::default().configure_from_args();
    let function = "animate(t => tilt(4 * Math.sin(6 * t)).then(shift(0, 0, 0.5), resize(0.98), circle(1)))";
    frame(criterion, "each joint a function", &octopus(function));
    frame(
        criterion,
        "each joint a pattern",
        &octopus("tilt(sine.range(-4, 4)).then(shift(0, 0, 0.5), resize(0.98), circle(1))"),
    );
}
