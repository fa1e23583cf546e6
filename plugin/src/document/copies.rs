//! The copies that a document keeps of states that could not be read.
//!
//! A damaged state may hold such copies itself. Kept inside its own copy, they would have their quotes escaped twice
//! more, and a project would grow fivefold with each mishap. So they are taken out, and kept side by side.

use super::salvage;
use crate::limits::DAMAGED_STATES;

/// What stands before copies in a document.
const OPENINGS: [&str; 2] = [r#","damaged":["#, r#","unreadable":"#];

/// So many backslashes in a row are only found in a copy of a copy.
const BURIED: usize = 63;

/// Adds a state and the copies in it. Past the limit, the first stays: it has what the project held before any damage.
pub(super) fn keep(copies: &mut Vec<String>, state: &str) {
    let own = take_out(state, copies);
    add(copies, own);
}

/// Moves the copies in a state or a document to `copies`, and gives the rest of it.
pub(super) fn take_out(state: &str, copies: &mut Vec<String>) -> String {
    let is_escaped = OPENINGS.iter().any(|opening| state.contains(&format!("{opening}\"").replace('"', "\\\"")));
    let mut rest = if is_escaped { salvage::unescaped(state) } else { state.to_owned() };
    for opening in OPENINGS {
        let Some((before, after)) = rest.split_once(opening) else { continue };
        let (found, after) = salvage::listed_strings(after);
        if !found.is_empty() {
            rest = [before, after.strip_prefix(']').unwrap_or(after)].concat();
        }
        for copy in found {
            add(copies, copy);
        }
    }
    // If the damage has hit an opening, the copies after it were not found.
    if let Some(buried) = rest.find(&"\\".repeat(BURIED)) {
        rest.truncate(buried);
    }
    rest
}

fn add(copies: &mut Vec<String>, copy: String) {
    if copies.iter().any(|kept| kept.starts_with(&copy)) {
        return;
    }
    copies.push(copy);
    while copies.len() > DAMAGED_STATES {
        copies.remove(1);
    }
}
