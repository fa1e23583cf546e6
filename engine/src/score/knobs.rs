//! Which knobs a score uses, and which knob each slider gets.

use crate::diagnostic::Diagnostic;
use crate::pattern::{Arena, Effects, Entry, KNOBS, Live, Memory, Node};

#[derive(Clone, Debug, Default)]
pub(super) struct Knob {
    pub label: String,
    /// The position at which its slider has the written value.
    pub start: Option<f64>,
}

/// Gives the knobs that no `knob(n)` names to the sliders, in the order of the text.
pub(super) fn assign(arena: &mut Arena, effects: &mut Effects) -> [Option<Knob>; KNOBS] {
    let (mut knobs, mut sliders) = (<[Option<Knob>; KNOBS]>::default(), Vec::new());
    for (place, entry) in (0..).zip(arena.nodes.items()) {
        match entry.node {
            Node::Live(Live::Knob { index, label }) => {
                let knob = knobs.get_mut(usize::from(index)).map(Option::get_or_insert_default);
                if let Some((knob, label)) = knob.filter(|knob| knob.label.is_empty()).zip(label) {
                    knob.label = Memory { base: arena, top: arena }.text(label).to_owned();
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
        *free = Some(Knob { label: "slider".to_owned(), start: Some(slider.start()) });
        for &(place, entry, _) in copies {
            arena.nodes.set(place, Entry { node: Node::Live(Live::Slider { index: Some(index), slider }), ..entry });
        }
    }
    knobs
}
