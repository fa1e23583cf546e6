//! Mini-notation at a glance.

/// A sign of mini-notation, or a pair of them.
#[derive(Debug)]
#[non_exhaustive]
pub struct NotationSign {
    /// Each way to write it, or each of the pair.
    pub symbols: &'static [&'static str],
    /// What it does.
    pub meaning: &'static str,
    /// A whole score that uses it.
    pub example: &'static str,
}

const fn sign(symbols: &'static [&'static str], meaning: &'static str, example: &'static str) -> NotationSign {
    NotationSign { symbols, meaning, example }
}

/// Every sign of mini-notation, the commonest first.
pub static NOTATION_SIGNS: &[NotationSign] = &[
    sign(&["~", "-"], "A rest", "bd ~ sd ~"),
    sign(&["[", "]"], "A sequence within one step", "bd [hh hh] sd hh"),
    sign(&["<", ">"], "One step a cycle, in turn", "c3 <eb3 f3 g3>"),
    sign(&["*"], "Faster", "hh*8"),
    sign(&["/"], "Slower", "[c3 g3 bb3 f3]/2"),
    sign(&[","], "At the same time", "[c3,eb3,g3] ~"),
    sign(&["|"], "One of them, chosen at random", "bd [sd | cp | rim]"),
    sign(&["!"], "The step again", "bd!3 sd"),
    sign(&["@", "_"], "A longer step", "c3@3 g3"),
    sign(&["?"], "Dropped by chance", "hh*8?0.3"),
    sign(&["(", ")"], "So many pulses, spread over so many steps", "bd(3,8)"),
    sign(&["{", "}"], "A polymeter: all layers step together", "{bd sd, hh hh oh}"),
    sign(&["%"], "Steps a cycle, in a polymeter", "{c3 eb3 g3}%4"),
    sign(&[":"], "A variant, or the next key of a control", "bd:1 bd:4"),
    sign(&[".."], "A run of numbers", "60 .. 67"),
    sign(&["."], "Groups, without brackets", "bd bd . hh hh hh"),
    sign(&["^"], "The level whose steps are counted", "bd [^hh hh]"),
];
