//! Which knobs a score uses, and which knob each slider gets.

use crate::diagnostic::{Diagnostic, Site};
use crate::effects::Effects;
use crate::pattern::{Arena, Entry, KNOBS, Live, Memory, Node, Slider};

/// Of several uses of one knob, the first that has a label describes it, or else the first that has a range.
#[derive(Clone, Debug)]
pub(super) struct Knob {
    pub label: String,
    is_named: bool,
    range: Option<[f64; 2]>,
    pub slider: Option<Slider>,
}

impl Knob {
    pub fn value(&self, position: f64) -> f64 {
        let [low, high] = self.range.unwrap_or([0.0, 1.0]);
        self.slider.map_or(low + position * (high - low), |slider| slider.value(Some(position)))
    }
}

/// The name that a call is given to: `lpf` in `lpf(knob(1))`, and `depth` in `const depth = knob(1)`.
fn purpose(text: &str, call: Site) -> String {
    let before = text.get(..call.start as usize).unwrap_or_default().trim_end();
    let before = before.strip_suffix(['(', '=', ':']).unwrap_or_default().trim_end();
    let rest = before.trim_end_matches(|letter: char| letter.is_alphanumeric() || letter == '_');
    before.strip_prefix(rest).unwrap_or_default().to_owned()
}

/// Gives the knobs that no `knob(n)` names to the sliders, in the order of the text.
pub(super) fn assign(text: &str, arena: &mut Arena, effects: &mut Effects) -> [Option<Knob>; KNOBS] {
    let mut knobs = <[Option<Knob>; KNOBS]>::default();
    let mut sliders = Vec::new();
    for (place, entry) in (0..).zip(arena.nodes.items()) {
        match entry.node {
            Node::Live(Live::Knob { index, label, range }) => {
                let is_better =
                    |known: &Knob| (label.is_some(), range.is_some()) > (known.is_named, known.range.is_some());
                if let Some(knob) = knobs.get_mut(usize::from(index)).filter(|it| it.as_ref().is_none_or(is_better)) {
                    let given = label.map(|label| Memory { base: arena, top: arena }.text(label).to_owned());
                    let is_named = given.is_some();
                    let label = given.unwrap_or_else(|| purpose(text, entry.site));
                    *knob = Some(Knob { label, is_named, range, slider: None });
                }
            }
            Node::Live(Live::Slider { slider, .. }) => sliders.push((place, *entry, slider)),
            _ => {}
        }
    }
    sliders.sort_by_key(|(_, entry, _)| entry.site.start);
    // One call that ran several times with the same numbers is one slider.
    for copies in sliders.chunk_by(|(_, a, first), (_, b, second)| a.site == b.site && first == second) {
        let Some(&(_, Entry { site, .. }, slider)) = copies.first() else { continue };
        let Some((index, free)) = (0..).zip(&mut knobs).find(|(_, knob)| knob.is_none()) else {
            effects.notice(Diagnostic::new(site, "no knob is free for this slider, so it stays at its written value"));
            continue;
        };
        *free = Some(Knob { label: purpose(text, site), is_named: false, range: None, slider: Some(slider) });
        for &(place, entry, _) in copies {
            arena.nodes.set(place, Entry { node: Node::Live(Live::Slider { index: Some(index), slider }), ..entry });
        }
    }
    knobs
}
