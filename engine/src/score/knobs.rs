//! Which knobs a score uses, and which knob each slider gets.

use super::Score;
use crate::diagnostic::{Diagnostic, Site};
use crate::effects::Effects;
use crate::language::Language;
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

/// The name that begins the clause of a call: `lpf` in `# lpf (range 200 900 (knob 1))`, and `depth` in
/// `let depth = knob 1`.
fn tidal_purpose(text: &str, call: Site) -> String {
    let before = text.get(..call.start as usize).unwrap_or_default();
    let line = before.rsplit('\n').next().unwrap_or_default();
    let is_name = |word: &&str| word.starts_with(char::is_alphabetic) && *word != "let";
    let mut clauses = line.rsplit(['#', '$', '|', '=', ';']);
    let name = clauses.find_map(|clause| clause.split(|letter: char| !letter.is_alphanumeric()).find(is_name));
    name.unwrap_or_default().to_owned()
}

/// A node that is a slider.
struct SliderNode {
    /// The node's index in the arena.
    index: u32,
    entry: Entry,
    slider: Slider,
}

/// A slider that has a knob.
#[derive(Debug)]
pub(super) struct SliderUse {
    pub knob: usize,
    pub site: Site,
    /// The indexes in the arena of the slider's nodes.
    nodes: Vec<u32>,
}

impl SliderUse {
    fn connect(&self, arena: &mut Arena) {
        for &index in &self.nodes {
            if let Some(&entry) = arena.nodes.items().get(index as usize)
                && let Node::Live(Live::Slider { slider, .. }) = entry.node
            {
                let node = Node::Live(Live::Slider { index: Some(self.knob as u8), slider });
                arena.nodes.set(index, Entry { node, ..entry });
            }
        }
    }
}

/// Finds the knobs that `knob(n)` names, and gives the others to the sliders, in the order of the text.
pub(super) fn assign(
    text: &str,
    language: Language,
    arena: &mut Arena,
    effects: &mut Effects,
) -> ([Option<Knob>; KNOBS], Vec<SliderUse>) {
    let mut knobs = named_knobs(text, language, arena);
    let mut uses = Vec::new();
    // One call that ran several times with the same numbers is one slider.
    for copies in sliders(arena).chunk_by(|a, b| a.entry.site == b.entry.site && a.slider == b.slider) {
        let Some(&SliderNode { entry: Entry { site, .. }, slider, .. }) = copies.first() else { continue };
        let Some((knob, free)) = (0..).zip(&mut knobs).find(|(_, knob)| knob.is_none()) else {
            effects.notice(Diagnostic::new(site, "no knob is free for this slider, so it stays at its written value"));
            continue;
        };
        *free = Some(Knob { label: purpose(text, site), is_named: false, range: None, slider: Some(slider) });
        let used = SliderUse { knob, site, nodes: copies.iter().map(|copy| copy.index).collect() };
        used.connect(arena);
        uses.push(used);
    }
    (knobs, uses)
}

impl Score {
    /// Whether the score reads this knob by its number.
    pub(super) fn names_knob(&self, index: usize) -> bool {
        self.knob(index).is_some_and(|knob| knob.slider.is_none())
    }

    /// Gives each slider the knob at its place in the list. No two may get the same one, nor one that is named.
    pub(super) fn move_sliders(&mut self, knobs: &[usize]) {
        let lifted: Vec<_> = self.sliders.iter().map(|used| self.knobs.get_mut(used.knob)?.take()).collect();
        for ((used, described), &knob) in self.sliders.iter_mut().zip(lifted).zip(knobs) {
            used.knob = knob;
            used.connect(&mut self.arena);
            if let Some(place) = self.knobs.get_mut(knob) {
                *place = described;
            }
        }
    }
}

fn named_knobs(text: &str, language: Language, arena: &Arena) -> [Option<Knob>; KNOBS] {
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
            None if language == Language::Tidal => tidal_purpose(text, entry.site),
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
