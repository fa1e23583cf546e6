//! Puts the likeliest suggestions first.

use std::collections::HashSet;

use super::suggestion::Suggestion;

/// The suggestions that are kept. More would not be scrolled through.
const MOST: usize = 60;

/// The fewest bytes that are looked for in the middle of a word.
const SHORTEST_INSIDE: usize = 3;

/// The functions that public scores use most, in that order.
const COMMON: &str = "note s room sound gain n clip scale lpf slow add stack voicing chord bank struct color release \
    speed velocity transpose delay range pan hpf fast layer attack sustain sine off decay late jux every rev sometimes \
    mask degradeBy ply segment knob euclid rand";

/// How a word fits what was typed, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Whole,
    Beginning,
    BeginningButForCapitals,
    Inside,
}

/// The words that fit what was typed, each once. Of those that fit equally well, the ones that have no topic come
/// first, and then the common functions.
pub(super) fn best(mut candidates: Vec<Suggestion>, typed: &str) -> Vec<Suggestion> {
    let small_letters = typed.to_lowercase();
    let fit = |word: &str| match word.to_lowercase().find(&small_letters)? {
        _ if word == typed => Some(Fit::Whole),
        _ if word.starts_with(typed) => Some(Fit::Beginning),
        0 => Some(Fit::BeginningButForCapitals),
        _ => (typed.len() >= SHORTEST_INSIDE).then_some(Fit::Inside),
    };
    let mut seen = HashSet::new();
    candidates.retain(|candidate| fit(&candidate.word).is_some() && seen.insert(candidate.word.clone()));
    candidates.sort_by_cached_key(|candidate| (fit(&candidate.word), rarity(candidate)));
    candidates.truncate(MOST);
    candidates
}

/// How many of the common functions come before a function.
fn rarity(candidate: &Suggestion) -> Option<usize> {
    candidate.topic?;
    Some(COMMON.split(' ').take_while(|word| *word != candidate.word).count())
}
