//! How a note names a sample without keeping any text.

use std::hash::Hasher;

use fnv::FnvHasher;

/// A hash of a name in lower case, which stands for the name where its text cannot be kept. It is never saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NameKey(u64);

impl NameKey {
    /// The key of the name that `parts` spell when they are joined. This does not allocate.
    pub fn new(parts: &[&str]) -> Self {
        let mut hasher = FnvHasher::default();
        for part in parts {
            for letter in part.chars().flat_map(char::to_lowercase) {
                hasher.write(letter.encode_utf8(&mut [0; 4]).as_bytes());
            }
        }
        Self(hasher.finish())
    }
}

/// The sample that a note plays if the user has one.
#[derive(Clone, Copy, Debug)]
pub struct SampleChoice {
    /// The names to try, in order: with the bank, then without.
    pub names: [Option<NameKey>; 2],
    /// Which of the samples with that name to play. An index past the last one wraps round.
    pub index: i64,
}

impl SampleChoice {
    pub fn new(name: &str, bank: Option<&str>, index: i64) -> Self {
        let with_bank = bank.map(|bank| NameKey::new(&[bank, "_", name]));
        Self { names: [with_bank, Some(NameKey::new(&[name]))], index }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_ignores_capitals_and_how_the_name_is_split() {
        assert_eq!(NameKey::new(&["Öl", "_", "BD"]), NameKey::new(&["öl_bd"]));
        assert_ne!(NameKey::new(&["öl_bd"]), NameKey::new(&["ol_bd"]));
    }
}
