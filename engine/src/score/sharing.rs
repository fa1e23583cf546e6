//! A score as a link that opens it on strudel.cc.

use super::rehearsal::first_cycles;
use super::{Score, Value, compile};
use crate::language::Language;
use crate::link;
use crate::pattern::{Inputs, Scratch};
use crate::pitch::note_number;
use crate::tidy::Tidied;

/// The link that opens a score on strudel.cc, with its prelude before it. Bare mini-notation is written as code.
///
/// ```
/// let link = rockpool_engine::strudel_link("", "bd sd");
/// assert_eq!(rockpool_engine::linked_score(&link), Some(Ok("$: s(\"bd sd\")\n".to_owned())));
/// ```
pub fn strudel_link(prelude: &str, text: &str) -> String {
    let bare = if Language::of(text) == Language::Notation { compile(text).ok() } else { None };
    let code = match bare {
        Some(score) => (0..score.lanes()).map(|lane| bare_lane_as_code(&score, lane)).collect(),
        None => Tidied::new(text).text().to_owned(),
    };
    match Tidied::new(prelude).text().trim_end() {
        "" => link::to(&code),
        prelude => link::to(&format!("{prelude}\n;\n{code}")),
    }
}

fn bare_lane_as_code(score: &Score, lane: usize) -> String {
    let text = score.lanes.get(lane).and_then(|lane| score.source.text().get(lane.site.range())).unwrap_or_default();
    let mut scratch = Scratch::live();
    let has_sounds = first_cycles().cycles().any(|cycle| {
        score.query(lane, cycle, &Inputs::default(), &mut scratch).events().any(|event| is_sound(event.value()))
    });
    let function = if has_sounds { "s" } else { "note" };
    let quote = if text.contains('\n') { '`' } else { '"' };
    format!("$: {function}({quote}{text}{quote})\n")
}

fn is_sound(value: Value) -> bool {
    match value {
        Value::Text(word) => word == "cb" || note_number(word).is_none(),
        Value::List(items) => items.iter().next().is_some_and(is_sound),
        _ => false,
    }
}
