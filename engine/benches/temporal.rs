//! One second of 64 temporal functions. Ten milliseconds of it is 1% of a core.

use criterion::Criterion;
use rockpool_engine::{Inputs, Moment, Now, Processes, Scratch, compile};

const RATE: f64 = 48_000.0;

/// Sines, smoothers of those, envelopes that a pattern triggers, and random walks, each with a reaction.
fn score(dt: impl Fn(usize) -> f64) -> String {
    let statement = |index: usize| {
        let call = match index % 4 {
            0 => format!("lfo({}hz, knob(1)", index + 1),
            1 => format!("smooth(v{}, 0.1", index - 1),
            2 => "decay(\"x(3,8)\", 1b".to_owned(),
            _ => "random_walk(1, 0, 12".to_owned(),
        };
        format!("v{index} = {call}, dt={}ms)  w{index} = 200 + 1000 * v{index}\n", dt(index))
    };
    format!("process: {{\n{}}}", (0..64).map(statement).collect::<String>())
}

fn one_second(criterion: &mut Criterion, name: &str, text: &str) {
    let score = compile(text).expect("a good score");
    let inputs = Inputs::default();
    let mut processes = Processes::new();
    let mut scratch = Scratch::live();
    criterion.bench_function(name, |bencher| {
        bencher.iter(|| {
            processes.reset();
            score.launch(&mut processes, None);
            let mut sample = 0.0;
            while sample < RATE {
                let seconds = sample / RATE;
                let at = Moment { seconds, beats: 2.0 * seconds, cycles: seconds / 2.0 + 1e-10 };
                let now = Now { at, passed: at.cycles - 0.5 / RATE, beats_per_second: 2.0, cycles_per_second: 0.5 };
                score.tick(&mut processes, &now, &inputs, &mut scratch, |_| ());
                let next = processes.next();
                sample = (next.seconds.min(2.0 * next.cycles - 1e-10) * RATE).ceil().max(sample + 1.0);
            }
            processes.value(0)
        });
    });
}

fn main() {
    let criterion = &mut Criterion::default().configure_from_args();
    one_second(criterion, "64 instances at 1 ms", &score(|_| 1.0));
    one_second(criterion, "64 instances, each at its own dt from 1 to 2 ms", &score(|index| 1.0 + index as f64 / 64.0));
}
