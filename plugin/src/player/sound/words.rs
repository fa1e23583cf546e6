//! Finds the names of sounds in a score's text, without playing it. This allocates.

use std::sync::LazyLock;

use rockpool_engine::{Language, Part, Token, TokenKind, analyse, note_number, tidal_topics};

const SOUND_CONTROLS: [&str; 2] = ["s", "sound"];

/// Functions that pass their words on, perhaps to `s`.
const ARRANGERS: [&str; 10] =
    ["cat", "slowcat", "fastcat", "seq", "sequence", "stack", "choose", "chooseCycles", "randcat", "mini"];

/// What the words of one string are likely to be.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Sounds,
    /// The string is kept for later, as in a variable or a list.
    Unknown,
    Other,
}

/// The words that the score is likely to play as sounds, in small letters and in the order of the text.
pub(super) fn sound_words(text: &str) -> Vec<String> {
    let analysis = analyse(text);
    let tokens: Vec<_> = analysis.tokens().iter().filter(|token| token.kind != TokenKind::Comment).collect();
    let spelt = |index: Option<usize>| text.get(tokens.get(index?)?.range.clone());
    let mut words = Vec::new();
    // Bare mini-notation has no quotes.
    let mut used = Use::Sounds;
    for (index, token) in tokens.iter().enumerate() {
        if opens_string(token) {
            let callee = if spelt(index.checked_sub(1)) == Some("(") { spelt(index.checked_sub(2)) } else { None };
            let end = index + tokens.iter().skip(index + 1).take_while(|token| token.is_notation).count();
            let method = if spelt(Some(end + 1)) == Some(".") { spelt(Some(end + 2)) } else { None };
            used = match analysis.language() {
                Language::Tidal => use_in_tidal(tokens.get(..index).unwrap_or_default(), text),
                _ if token.part == Part::Script => use_of(callee, method),
                _ => Use::Other,
            };
        }
        let word = spelt(Some(index)).unwrap_or_default().trim_matches('\'');
        let is_wanted = match token.kind {
            TokenKind::Word => spelt(index.checked_sub(1)) != Some(":") && is_sound(word, used),
            TokenKind::Text => used == Use::Sounds && is_sound(word, used),
            _ => false,
        };
        if is_wanted && !(analysis.language() == Language::Tidal && is_tidal_synth(word)) {
            words.push(word.to_lowercase());
        }
    }
    words
}

fn opens_string(token: &Token) -> bool {
    token.kind == TokenKind::Text || (token.kind == TokenKind::Quote && !token.is_notation)
}

/// The use of a string that is the first argument of `callee`, and on which `method` is called.
fn use_of(callee: Option<&str>, method: Option<&str>) -> Use {
    if callee.into_iter().chain(method).any(|name| SOUND_CONTROLS.contains(&name)) {
        return Use::Sounds;
    }
    if method.is_none() && callee.is_none_or(|name| ARRANGERS.contains(&name)) { Use::Unknown } else { Use::Other }
}

/// The use of a string that follows these tokens. It goes by the last function of its statement that is no arranger.
fn use_in_tidal(before: &[&Token], text: &str) -> Use {
    const NEAR_TOKENS: usize = 64;
    let code = before.iter().rev().take(NEAR_TOKENS).filter(|token| !token.is_notation);
    for word in code.filter_map(|token| text.get(token.range.clone())) {
        match word {
            _ if SOUND_CONTROLS.contains(&word) || word == "samples" => return Use::Sounds,
            "=" => return Use::Unknown,
            "#" => return Use::Other,
            _ if word.starts_with(char::is_alphabetic) && !ARRANGERS.contains(&word) => {
                let is_lane = word.strip_prefix('d').is_some_and(|number| number.parse::<u8>().is_ok());
                return if is_lane { Use::Sounds } else { Use::Other };
            }
            _ => {}
        }
    }
    Use::Other
}

fn is_tidal_synth(word: &str) -> bool {
    static SYNTHS: LazyLock<Vec<String>> = LazyLock::new(|| {
        let sound = tidal_topics().filter(|topic| topic.names.contains(&"sound"));
        sound.flat_map(|topic| topic.words).flat_map(|(_, synths)| synths).collect()
    });
    SYNTHS.iter().any(|synth| synth == word)
}

/// Where the use is not known, a single letter is more likely a step of a rhythm, and a capital begins a chord.
fn is_sound(word: &str, used: Use) -> bool {
    let is_name = word.parse::<f64>().is_err() && word.contains(char::is_alphabetic) && !word.contains(' ');
    match used {
        Use::Sounds => is_name && (note_number(word).is_none() || word == "cb"),
        Use::Unknown => is_name && note_number(word).is_none() && word.len() > 1 && !word.contains(char::is_uppercase),
        Use::Other => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sounds_are_found_wherever_a_score_keeps_them_and_other_words_are_not() {
        let score = r#"const kit = "<jazz:2 crow>", chords = "<Am F>" // s("gone")
            $: s("Casio*2 bd").bank("nine").struct("x ~ x")
            $: n("0 1").scale("C:minor").sound('metal')
            $: "<verse chorus>".pick({ verse: "tink", chorus: kit }).s()
            $: "wind c4".s()"#;
        assert_eq!(sound_words(score), ["jazz", "crow", "casio", "bd", "metal", "tink", "wind"]);
        assert_eq!(sound_words("casio:1 c4\n[60 jazz]"), ["casio", "jazz"]);
        let tidal = r#"let kit = "jazz:2"
            d1 $ struct "t f" $ s (cat ["arpy", "crow superpiano"]) # unit "rate" # n (scale "major" "0")
            d2 $ "casio" # s "midi" -- s "gone""#;
        assert_eq!(sound_words(tidal), ["jazz", "arpy", "crow", "casio"]);
    }
}
