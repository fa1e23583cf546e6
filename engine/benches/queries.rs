//! Queries of 1/750 cycle, which is 128 samples at 48 kHz and 120 BPM, and how their cost and compiling grow.

use criterion::{BenchmarkId, Criterion};
use rockpool_engine::{Inputs, Processes, Score, Scratch, Span, Time, compile};

const SCORES: [(&str, &str); 6] = [
    ("beat", include_str!("scores/beat.strudel")),
    ("brackets", include_str!("scores/brackets.strudel")),
    ("layers", include_str!("scores/layers.strudel")),
    ("steered", include_str!("scores/steered.strudel")),
    ("tonal", include_str!("scores/tonal.strudel")),
    ("song", include_str!("scores/song.strudel")),
];

/// The same patterns in Tidal's syntax.
const TIDAL_SCORES: [(&str, &str); 6] = [
    ("beat", include_str!("scores/beat.tidal")),
    ("brackets", include_str!("scores/brackets.tidal")),
    ("layers", include_str!("scores/layers.tidal")),
    ("steered", include_str!("scores/steered.tidal")),
    ("tonal", include_str!("scores/tonal.tidal")),
    ("song", include_str!("scores/song.tidal")),
];

const QUERIES_A_CYCLE: i64 = 750;

/// Times the queries of one span after another, through the first thousand cycles.
fn time_queries(criterion: &mut Criterion, name: &str, size: impl std::fmt::Display, text: &str) {
    let score = compile(text).expect("a good score");
    let processes = Processes::new();
    let mut scratch = Scratch::live();
    let inputs = Inputs::default();
    let mut group = criterion.benchmark_group(name);
    for (kind, is_whole) in [("onsets", false), ("fragments", true)] {
        let query = if is_whole { Score::query_with } else { Score::onsets };
        let mut index = 0;
        group.bench_function(BenchmarkId::new(kind, &size), |bencher| {
            bencher.iter(|| {
                index = (index + 1) % (1000 * QUERIES_A_CYCLE);
                let span = Span::new(Time::new(index, QUERIES_A_CYCLE), Time::new(index + 1, QUERIES_A_CYCLE));
                let found = |lane| query(&score, &processes, lane, span, &inputs, &mut scratch).events().count();
                (0..score.lanes()).map(found).sum::<usize>()
            });
        });
    }
}

fn notes(count: usize) -> String {
    (0..count).map(|index| (48 + index * 7 % 24).to_string()).collect::<Vec<_>>().join(" ")
}

/// A lane on each line, from the layers of the song and the other scores in turn.
fn lanes(count: usize) -> String {
    let lines = SCORES.iter().flat_map(|(_, text)| text.lines()).map(|line| line.trim().trim_end_matches(','));
    lines.filter(|line| line.contains('"')).cycle().take(count).map(|line| format!("$: {line}\n")).collect()
}

fn main() {
    let seconds = std::time::Duration::from_secs;
    let criterion =
        &mut Criterion::default().warm_up_time(seconds(1)).measurement_time(seconds(2)).configure_from_args();
    for (name, text) in SCORES {
        time_queries(criterion, "query", name, text);
    }
    for (name, text) in TIDAL_SCORES {
        time_queries(criterion, "tidal", name, text);
    }
    // Each has 16 notes a cycle, however long it is.
    for steps in [16, 160, 1600, 16_000] {
        time_queries(criterion, "sequence", steps, &format!("note(\"{}\").slow({})", notes(steps), steps / 16));
        time_queries(criterion, "alternation", steps, &format!("note(\"<{}>*16\")", notes(steps)));
    }
    for count in [13, 130] {
        time_queries(criterion, "lanes", count, &lanes(count));
    }
    let text = lanes(200);
    criterion.bench_function("compile 200 lines", |bencher| bencher.iter(|| compile(&text).expect("a good score")));
}
