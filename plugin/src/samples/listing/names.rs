//! Turns the name of a file, a folder or a preset into one that can be typed in a pattern.

use std::collections::HashSet;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::player::NameKey;

fn is_letter(letter: char) -> bool {
    letter.is_alphanumeric() || is_combining_mark(letter)
}

/// `Amen Break (170bpm)` becomes `amen_break_170bpm`. A name that can be typed as it is only loses its capitals.
pub(super) fn typeable(name: &str) -> String {
    let name: String = name.to_lowercase().nfc().collect();
    let is_one_word = name.chars().all(|letter| is_letter(letter) || "_-#.^".contains(letter));
    if is_one_word && name.chars().any(is_letter) {
        return name;
    }
    let words: Vec<_> =
        name.split(|letter| !is_letter(letter) && letter != '#').filter(|word| !word.is_empty()).collect();
    if words.is_empty() { "sound".to_owned() } else { words.join("_") }
}

/// The other ways in which a score may write what was called `given`, and is offered as `name`.
pub(super) fn aliases(given: &str, name: &str) -> Vec<String> {
    let mut aliases = vec![given.to_lowercase(), name.replace(['-', '.'], "_")];
    // A pattern reads `01` as the number 1.
    if name.starts_with(|letter: char| letter.is_ascii_digit()) {
        aliases.extend(name.parse::<f64>().map(|number| number.to_string()));
    }
    aliases.retain(|alias| NameKey::new(&[alias]) != NameKey::new(&[name]));
    aliases.dedup();
    aliases
}

/// The names that one source has given out.
#[derive(Default)]
pub(super) struct Taken(HashSet<NameKey>);

impl Taken {
    /// Takes the name, if it is free.
    pub fn claim(&mut self, name: &str) -> bool {
        self.0.insert(NameKey::new(&[name]))
    }

    /// Takes the name, or else the first free one of `name_2`, `name_3` and so on.
    pub fn claim_like(&mut self, name: String) -> String {
        if self.claim(&name) {
            return name;
        }
        let mut others = (2u64..).map(|number| format!("{name}_{number}"));
        others.find(|other| self.claim(other)).unwrap_or_default()
    }
}
