//! The reference's entries for the keywords and the built-in functions of temporal code.

use crate::help::Help;

pub(crate) const ENTRIES: &[Help] = &[
    Help {
        names: &["process"],
        usage: "process: { name = value ... }",
        doc: "Binds names for pattern code. Each statement runs once, and again whenever something that it \
              reads ticks.",
        example: r#"process: { beats = counter(1b)  place = beats % 5 }; n(place).segment(8).scale("C:minor")"#,
    },
    Help {
        names: &["init"],
        usage: "init: { name = value ... }",
        doc: "Sets a temporal function's state when it starts. The first update then waits for the first tick.",
        example: concat!(
            "fall(hit!) = key |> { init: { key = 73 }  key = 60 + fmod(key - 1, 12) }; ",
            r#"process: { sinking = fall("x*4") }; note(sinking).segment(4)"#,
        ),
    },
    Help {
        names: &["emit"],
        usage: "emit name = value",
        doc: "Sets a variable that the caller can read as `instance::name`.",
        example: concat!(
            "pulse(dt=1b) = k |> { k = k + 1  emit odd = k % 2 }; ",
            r#"process: { ticker = pulse()  lean = ticker::odd }; s("hh*4").pan(lean)"#,
        ),
    },
    Help {
        names: &["sin", "cos", "tan", "pi", "tau"],
        usage: "sin(radians)",
        doc: "Trigonometry. `tau` is a whole turn, and `pi` half of one.",
        example: r#"process: { sway = 0.5 + 0.5 * sin(counter(50ms) * tau / 60) }; s("hh*8").pan(sway)"#,
    },
    Help {
        names: &["pow", "sqrt", "exp", "log"],
        usage: "pow(base, exponent)",
        doc: "Powers, roots and the natural logarithm. A result that is no finite number is 0.",
        example: r#"process: { fading = pow(0.8, counter(0.5b) % 8) }; s("hh*8").gain(fading)"#,
    },
    Help {
        names: &["floor", "ceil", "int", "rint", "abs"],
        usage: "floor(number)",
        doc: "Rounds down. `ceil` rounds up, `int` towards 0 and `rint` to the nearest. `abs` drops the sign.",
        example: r#"process: { wave = floor(lfo(4b, 5)) }; n(wave).segment(8).scale("C:major")"#,
    },
    Help {
        names: &["fmod"],
        usage: "fmod(number, period)",
        doc: "The remainder, which has the sign of the period. That of `%` has the sign of the number.",
        example: r#"process: { descent = fmod(-counter(0.5b), 7) }; n(descent).segment(8).scale("C:major")"#,
    },
    Help {
        names: &["min", "max"],
        usage: "min(a, b, ...)",
        doc: "The least or the greatest.",
        example: r#"process: { rising = min(0.2 + counter(1b) / 16, 1) }; s("sd*8").gain(rising)"#,
    },
    Help {
        names: &["rnd"],
        usage: "rnd(low?, high?, step?)",
        doc: "A new random number each time, from `low` (0) up to `high` (1). A single argument is `high`. It \
              follows Seed.",
        example: concat!(
            r#"dice(hit!) = rnd(0, 8, 1); process: { thrown = dice("x*4") }; "#,
            r#"n(thrown).segment(4).scale("C:minor")"#,
        ),
    },
    Help {
        names: &["mtof", "ftom"],
        usage: "mtof(key)",
        doc: "A MIDI key's frequency as a plain number of hertz, and the reverse.",
        example: r#"process: { overtone = mtof(45) * (1 + counter(0.5b) % 8) }; freq(overtone).segment(8)"#,
    },
    Help {
        names: &["len"],
        usage: "len(list)",
        doc: "The number of items. An index wraps round, so `list[len(list)]` is the first.",
        example: concat!(
            "process: { row = [0, 4, 7]  backward = row[len(row) - counter(1b)] }; ",
            r#"n(backward).segment(4).scale("C:major")"#,
        ),
    },
];
