//! The temporal functions that every score has, written in their own language. Pattern code does not see their names.

use std::sync::LazyLock;

use crate::help::Help;

/// A temporal function that every score has.
pub(crate) struct StandardFunction {
    /// The entry in the reference. Its usage is also the head of the definition.
    pub help: Help,
    /// What follows the `=` in the definition.
    pub body: &'static str,
}

/// The definitions of all standard functions, as temporal code.
pub(super) static STANDARD_TEXT: LazyLock<String> = LazyLock::new(|| {
    STANDARD.iter().map(|function| format!("{} = {}\n", function.help.usage, function.body)).collect()
});

pub(crate) const STANDARD: &[StandardFunction] = &[
    StandardFunction {
        help: Help {
            names: &["lfo"],
            usage: "lfo(freq, amplitude=1, dt=10ms)",
            doc: "A sine between `-amplitude` and `amplitude`. `freq` is any time: `2hz`, `4b` or `500ms`.",
            example: r#"process: { swell = 900 + lfo(8b, 600) }; note("c2*8").s("sawtooth").lpf(swell)"#,
        },
        body: "amplitude * sin(tau * '(turn)) |> { init: { turn = 0 }  turn = fmod(turn + dt / freq, 1) }",
    },
    StandardFunction {
        help: Help {
            names: &["smooth"],
            usage: "smooth(input, factor=0.1, dt=10ms)",
            doc: "Follows its input from 0. Each tick goes this share of the way that is left.",
            example: r#"process: { eased = smooth("<400 3000>", 0.02) }; note("c2*16").s("sawtooth").lpf(eased)"#,
        },
        body: "'(level) |> { init: { level = 0 }  level = level * (1 - factor) + input * factor }",
    },
    StandardFunction {
        help: Help {
            names: &["counter"],
            usage: "counter(dt=100ms)",
            doc: "Counts its ticks: 0, 1, 2 and so on.",
            example: r#"process: { stair = counter(0.5b) % 7 }; n(stair).segment(8).scale("C:minor")"#,
        },
        body: "ticks |> { init: { ticks = 0 }  ticks = 1 + ticks }",
    },
    StandardFunction {
        help: Help {
            names: &["count"],
            usage: "count(hit!, reset! = _)",
            doc: "Counts triggers, so the first gives 1. `reset` goes back to 0, before a hit at the same instant.",
            example: r#"process: { tally = count("x(5,8)", "x/2") }; n(tally).struct("x(5,8)").scale("C:minor")"#,
        },
        body: "hits |> { init: { hits = 0 }  hits = (hits; 0 ? reset) + hit }",
    },
    StandardFunction {
        help: Help {
            names: &["sample_hold"],
            usage: "sample_hold(input, capture!)",
            doc: "The value that its input had at the last trigger, and 0 before the first.",
            example: r#"process: { caught = 60 + rint(sample_hold(lfo(5b, 12), "x(3,8)")) }; note(caught).segment(8)"#,
        },
        body: "kept |> { init: { kept = 0 }  kept = input }",
    },
    StandardFunction {
        help: Help {
            names: &["decay"],
            usage: "decay(hit!, time=500ms, dt=10ms)",
            doc: "Jumps to 1 on a trigger, and falls to a hundredth in `time`.",
            example: r#"process: { glow = 300 + 4000 * decay("x ~ ~ x", 2b) }; note("c2*16").s("sawtooth").lpf(glow)"#,
        },
        body: "level |> { init: { level = 0 }  level = level * pow(0.01, dt / max(time, dt)); 1 ? hit }",
    },
    StandardFunction {
        help: Help {
            names: &["random_walk"],
            usage: "random_walk(step=1, low=0, high=7, dt=1b)",
            doc: "Starts near the middle, and goes a step up or down on each tick. It turns round at `low` and `high`.",
            example: r#"process: { stroll = random_walk(1, 0, 9, 0.5b) }; n(stroll).segment(8).scale("C:minor")"#,
        },
        body: "place |> {
            init: { place = low + step * floor((high - low) / step / 2) }
            move = -step; step ? rnd() < 0.5
            place = place + (move; -move ? place + move < low || place + move > high)
            place = max(low, min(high, place))
        }",
    },
    StandardFunction {
        help: Help {
            names: &["metronome"],
            usage: "metronome(dt=1b)",
            doc: "A trigger at the start and after each `dt`. Bound to a name, it is a rhythm.",
            example: r#"process: { tock = metronome(0.75b) }; s("rim").struct(tock)"#,
        },
        body: "!",
    },
];
