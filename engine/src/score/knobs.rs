//! Which knobs a score uses, and which knob each slider gets.

use crate::diagnostic::{Diagnostic, Site};
use crate::effects::Effects;
use crate::pattern::{Arena, Entry, KNOBS, KnobRange, Live, Node, Slider};

/// Of several uses of one knob, the first that has a label describes it, or else the first that has a range.
#[derive(Clone, Debug)]
pub(super) struct Knob {
    pub label: String,
    /// The label was written, and not guessed from where the knob is used.
    is_named: bool,
    range: Option<KnobRange>,
    pub slider: Option<Slider>,
}

impl Knob {
    pub fn value(&self, position: f64) -> f64 {
        if let Some(slider) = self.slider {
            return slider.value(Some(position));
        }
        let KnobRange { low, high } = self.range.unwrap_or(KnobRange { low: 0.0, high: 1.0 });
        low + position * (high - low)
    }
}

/// The name that a call is given to: `lpf` in `lpf(knob(1))`, and `depth` in `const depth = knob(1)`.
fn purpose(text: &str, call: Site) -> String {
    let before = text.get(..call.start as usize).unwrap_or_default().trim_end();
    let before = before.strip_suffix(['(', '=', ':']).unwrap_or_default().trim_end();
    let rest = before.trim_end_matches(|letter: char| letter.is_alphanumeric() || letter == '_');
    before.strip_prefix(rest).unwrap_or_default().to_owned()
}

/// A node that is a slider.
struct SliderNode {
    /// The node's index in the arena.
    index: u32,
    entry: Entry,
    slider: Slider,
}

/// Finds the knobs that `knob(n)` names, and gives the others to the sliders, in the order of the text.
pub(super) fn assign(text: &str, arena: &mut Arena, effects: &mut Effects) -> [Option<Knob>; KNOBS] {
    let mut knobs = named_knobs(text, arena);
    // One call that ran several times with the same numbers is one slider.
    for copies in sliders(arena).chunk_by(|a, b| a.entry.site == b.entry.site && a.slider == b.slider) {
        let Some(&SliderNode { entry: Entry { site, .. }, slider, .. }) = copies.first() else { continue };
        let Some((index, free)) = (0..).zip(&mut knobs).find(|(_, knob)| knob.is_none()) else {
            effects.notice(Diagnostic::new(site, "no knob is free for this slider, so it stays at its written value"));
            continue;
        };
        *free = Some(Knob { label: purpose(text, site), is_named: false, range: None, slider: Some(slider) });
        let node = Node::Live(Live::Slider { index: Some(index), slider });
        for copy in copies {
            arena.nodes.set(copy.index, Entry { node, ..copy.entry });
        }
    }
    knobs
}

fn named_knobs(text: &str, arena: &Arena) -> [Option<Knob>; KNOBS] {
    let mut knobs = <[Option<Knob>; KNOBS]>::default();
    for entry in arena.nodes.items() {
        let Node::Live(Live::Knob { index, label, range }) = entry.node else { continue };
        let Some(knob) = knobs.get_mut(usize::from(index)) else { continue };
        let is_named = label.is_some();
        if knob.as_ref().is_some_and(|known| (known.is_named, known.range.is_some()) >= (is_named, range.is_some())) {
            continue;
        }
        let label = match label {
            Some(label) => arena.memory().text(label).to_owned(),
            None => purpose(text, entry.site),
        };
        *knob = Some(Knob { label, is_named, range, slider: None });
    }
    knobs
}

/// Every slider, in the order of the text.
fn sliders(arena: &Arena) -> Vec<SliderNode> {
    let mut sliders = Vec::new();
    for (index, &entry) in (0..).zip(arena.nodes.items()) {
        if let Node::Live(Live::Slider { slider, .. }) = entry.node {
            sliders.push(SliderNode { index, entry, slider });
        }
    }
    sliders.sort_by_key(|node| node.entry.site.start);
    sliders
}
