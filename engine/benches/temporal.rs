//! One second of 64 temporal functions. Ten milliseconds of it is 1% of a core.

use criterion::Criterion;
use rockpool_engine::{Driver, Inputs, Moment, Motion, Now, Progress, Scratch, Stretch, compile};

const SAMPLES_A_SECOND: f64 = 48_000.0;

/// Sines, smoothers of those, envelopes that a pattern triggers, and random walks, each with a reaction.
fn score(dt_milliseconds: impl Fn(usize) -> f64) -> String {
    let statement = |index: usize| {
        let call = match index % 4 {
            0 => format!("lfo({}hz, knob(1)", index + 1),
            1 => format!("smooth(v{}, 0.1", index - 1),
            2 => "decay(\"x(3,8)\", 1b".to_owned(),
            _ => "random_walk(1, 0, 12".to_owned(),
        };
        format!("v{index} = {call}, dt={}ms)  w{index} = 200 + 1000 * v{index}\n", dt_milliseconds(index))
    };
    format!("process: {{\n{}}}", (0..64).map(statement).collect::<String>())
}

fn one_second(criterion: &mut Criterion, name: &str, text: &str) {
    let score = compile(text).expect("a good score");
    let inputs = Inputs::default();
    let progress = Progress { passed: -0.5 / SAMPLES_A_SECOND, cycle_beats: 4.0, first_beat: 0.0 };
    let mut driver = Driver::new();
    let mut scratch = Scratch::live();
    criterion.bench_function(name, |bencher| {
        bencher.iter(|| {
            driver.begin_stretch(&Stretch::new(&score, &inputs, progress, Motion::Started(None)));
            let mut sample = 0.0;
            while sample < SAMPLES_A_SECOND {
                let seconds = sample / SAMPLES_A_SECOND;
                let at = Moment { seconds, beats: 2.0 * seconds, cycles: seconds / 2.0 + 1e-10 };
                let now = Now {
                    at,
                    passed: at.cycles - 0.5 / SAMPLES_A_SECOND,
                    beats_per_second: 2.0,
                    cycles_per_second: 0.5,
                };
                driver.tick(&score, &now, &inputs, &mut scratch, |_| ());
                let next = driver.next_tick();
                sample = (next.seconds.min(2.0 * next.cycles - 1e-10) * SAMPLES_A_SECOND).ceil().max(sample + 1.0);
            }
            driver.processes().value(0)
        });
    });
}

fn main() {
    let criterion = &mut Criterion::default().configure_from_args();
    one_second(criterion, "64 instances at 1 ms", &score(|_| 1.0));
    one_second(criterion, "64 instances, each at its own dt from 1 to 2 ms", &score(|index| 1.0 + index as f64 / 64.0));
}
