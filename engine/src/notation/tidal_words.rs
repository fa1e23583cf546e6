//! Where a word of Tidal's mini-notation ends.

/// The bytes of the word that a text begins with. A rest, a dot and two dots are words too.
pub(crate) fn word_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let is_digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    match bytes {
        [b'.', b'.', ..] => return 2,
        [b'.' | b'~' | b'_', ..] => return 1,
        _ => {}
    }
    // So far it is only a number, which a sign ends sooner than it does a name.
    let mut is_number = true;
    for (at, letter) in text.char_indices() {
        let goes_on = match letter {
            '.' => bytes.get(at + 1) != Some(&b'.') && (!is_number || is_digit(at + 1)),
            '%' => at > 0 && is_digit(at - 1) && is_digit(at + 1),
            '+' => at == 0,
            '-' => at == 0 || !is_number,
            '_' => !is_number,
            ':' | '#' => true,
            _ => letter.is_alphanumeric(),
        };
        if !goes_on {
            return at;
        }
        is_number &= letter.is_ascii_digit() || ".%+-".contains(letter);
    }
    text.len()
}

/// As [`word_length`], where a number or a note ends as soon as it is whole. So `c4e4` is two words.
pub(super) fn number_length(text: &str) -> usize {
    let word = text.get(..word_length(text)).unwrap_or_default();
    let unsigned = word.strip_prefix(['-', '+']).unwrap_or(word);
    let rest = match unsigned.chars().next() {
        Some('a'..='g') => {
            let octave = unsigned.get(1..).unwrap_or_default().trim_start_matches(['s', 'f', 'n']);
            octave.trim_start_matches(|letter: char| letter.is_ascii_digit())
        }
        Some('0'..='9') => unsigned.trim_start_matches(|letter: char| letter.is_ascii_digit() || ".%".contains(letter)),
        _ => "",
    };
    word.len() - rest.len()
}
