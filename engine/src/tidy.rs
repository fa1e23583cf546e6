//! Undoes what chats, word processors and other systems do to a score, so that no parser has to know of it.

use std::ops::Range;

/// What is typed, and the signs that take its place when it passes through a word processor.
const LOOKALIKES: [(&str, &[char]); 4] = [
    ("-", &['\u{2010}', '\u{2011}', '\u{2012}', '\u{2013}', '\u{2212}']),
    ("...", &['…']),
    ("#", &['♯']),
    ("b", &['♭']),
];

/// Each quote, with the signs that open and close in its place. German closes with the sign that English opens with.
const QUOTES: [(&str, &[char]); 2] = [("\"", &['“', '”', '„', '‟', '″', '«', '»']), ("'", &['‘', '’', '‚', '‛', '′'])];

const FENCE: &str = "```";

/// Markdown's other fence. It is also a word of mini-notation, so it counts only on the first and last lines.
const TILDES: &str = "~~~";

/// A score as it is compiled, with the way back to the text as it was written.
///
/// Curly quotes and dashes are straight, every line ends with LF, every other space is a plain one, and invisible
/// characters and Markdown's code fences are gone. Text in straight single quotes keeps its punctuation.
#[derive(Clone, Debug, Default)]
pub struct Tidied {
    written: String,
    /// `None` if tidying changed nothing.
    tidied: Option<String>,
    edits: Vec<Edit>,
}

/// Bytes of the tidied text that stand for others of the written one.
#[derive(Clone, Debug)]
struct Edit {
    tidied: Range<usize>,
    written: Range<usize>,
}

impl Tidied {
    /// Tidies any text.
    pub fn new(written: &str) -> Self {
        let is_plain = |byte: u8| matches!(byte, b' '..=b'~' | b'\n' | b'\t');
        let tildes = tilde_fences(written);
        if written.bytes().all(is_plain) && !written.contains(FENCE) && tildes.is_none() {
            return Self { written: written.to_owned(), ..Self::default() };
        }
        let mut tidied = String::with_capacity(written.len());
        let mut edits = Vec::new();
        let mut quoting = None;
        let mut rest = written;
        while let Some(letter) = rest.chars().next() {
            let at = written.len() - rest.len();
            let before = tidied.chars().next_back();
            let fence = tildes.iter().flatten().find(|fence| fence.start == at);
            let step = match fence {
                Some(fence) => Step::replace(fence.len(), ""),
                None => layout(letter, before, rest).unwrap_or_else(|| punctuation(letter, before, rest, &mut quoting)),
            };
            let (old, after) = rest.split_at_checked(step.length).unwrap_or((rest, ""));
            let start = tidied.len();
            let new = step.replacement.unwrap_or(old);
            tidied.push_str(new);
            if new != old {
                edits.push(Edit { tidied: start..tidied.len(), written: at..at + old.len() });
            }
            if new == "\n" {
                quoting = None;
            }
            rest = after;
        }
        let tidied = if edits.is_empty() { None } else { Some(tidied) };
        Self { written: written.to_owned(), tidied, edits }
    }

    /// The score that a link holds. Every place in it leads back to the whole link.
    pub(crate) fn linked(link: &str, score: &str) -> Self {
        let tidied = Self::new(score).text().to_owned();
        let edits = vec![Edit { tidied: 0..tidied.len(), written: 0..link.len() }];
        Self { written: link.to_owned(), tidied: Some(tidied), edits }
    }

    /// What the parsers read.
    pub fn text(&self) -> &str {
        self.tidied.as_deref().unwrap_or(&self.written)
    }

    /// The bytes of the written text that some of [`Self::text`] came from. This does not allocate.
    pub fn written_range(&self, range: Range<usize>) -> Range<usize> {
        let edits_before_start = self.edits.partition_point(|edit| edit.tidied.end <= range.start);
        let edits_before_end = self.edits.partition_point(|edit| edit.tidied.start < range.end);
        let start = self.written_offset(range.start, edits_before_start);
        let end = self.written_offset(range.end, edits_before_end);
        let start = self.written.floor_char_boundary(start);
        start..self.written.ceil_char_boundary(end.max(start))
    }

    /// Where a byte of the tidied text was written, given how many edits come before it.
    fn written_offset(&self, at: usize, edits_before: usize) -> usize {
        match self.edits.get(..edits_before).unwrap_or_default().last() {
            Some(edit) => edit.written.end + at.saturating_sub(edit.tidied.end),
            None => at,
        }
    }

    pub(crate) fn written(&self) -> &str {
        &self.written
    }

    /// The places in [`Self::text`] where something was taken out, and what that was.
    fn removed(&self) -> impl Iterator<Item = (usize, &str)> {
        let removals = self.edits.iter().filter(|edit| edit.tidied.is_empty());
        removals.filter_map(|edit| Some((edit.tidied.start, self.written.get(edit.written.clone())?)))
    }

    /// Where the code fences were.
    pub(crate) fn fences(&self) -> impl Iterator<Item = usize> {
        self.removed().filter(|(_, gone)| gone.starts_with(FENCE)).map(|(at, _)| at)
    }

    /// Where the invisible characters were.
    pub(crate) fn invisibles(&self) -> impl Iterator<Item = (usize, char)> {
        let first_letters = self.removed().filter_map(|(at, gone)| Some((at, gone.chars().next()?)));
        first_letters.filter(|(_, letter)| !matches!(letter, '`' | '~'))
    }
}

/// What becomes of the next bytes of the written text.
struct Step {
    length: usize,
    /// `None` if the bytes stay as they are.
    replacement: Option<&'static str>,
}

impl Step {
    fn keep(length: usize) -> Self {
        Self { length, replacement: None }
    }

    fn replace(length: usize, replacement: &'static str) -> Self {
        Self { length, replacement: Some(replacement) }
    }
}

/// The next step, if `rest` begins with a fence or with something that cannot be seen.
fn layout(letter: char, before: Option<char>, rest: &str) -> Option<Step> {
    let new = match letter {
        '`' => return fence(rest, before).map(|length| Step::replace(length, "")),
        '\r' if rest.starts_with("\r\n") => return Some(Step::replace(2, "\n")),
        '\r' | '\u{b}' | '\u{85}' | '\u{2028}' | '\u{2029}' => "\n",
        ' ' | '\t' | '\n' => return None,
        _ if letter.is_whitespace() => " ",
        // Emoji and some scripts are spelt with these.
        '\u{200c}' | '\u{200d}' | '\u{fe0f}' if before.is_some_and(|before| !before.is_ascii()) => return None,
        '\u{1a}' | '\u{ad}' | '\u{180e}' | '\u{fe0f}' | '\u{feff}' => "",
        '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' => "",
        _ => return None,
    };
    Some(Step::replace(letter.len_utf8(), new))
}

/// The bytes of a fence, with the name of its language if it has a line to itself.
fn fence(rest: &str, before: Option<char>) -> Option<usize> {
    let after = rest.strip_prefix(FENCE)?.trim_start_matches('`');
    let is_name = |letter: char| letter.is_ascii_alphanumeric() || matches!(letter, '-' | '+' | '_');
    let is_blank = |letter: char| letter.is_whitespace() && !matches!(letter, '\n' | '\r');
    let end = after.trim_start_matches(is_blank).trim_start_matches(is_name).trim_start_matches(is_blank);
    let has_line = before.is_none_or(char::is_whitespace) && (end.is_empty() || end.starts_with(['\n', '\r']));
    // Within a line, a fourth backtick belongs to the score.
    Some(if has_line { rest.len() - end.len() } else { FENCE.len() })
}

/// The bytes of the first line and of the last, if both are fences of tildes.
fn tilde_fences(text: &str) -> Option<[Range<usize>; 2]> {
    let rest = text.trim_start_matches('\u{feff}').trim_start();
    let end = text.trim_end().len();
    let (first, others) = rest.trim_end().split_once(['\n', '\r'])?;
    let last = others.rsplit(['\n', '\r']).next()?.trim_start();
    let name = first.strip_prefix(TILDES)?.trim_start_matches('~').trim_end();
    let is_opened = name.bytes().all(|byte| byte.is_ascii_alphabetic());
    let is_closed = last.strip_prefix(TILDES)?.bytes().all(|byte| byte == b'~');
    if !is_opened || !is_closed {
        return None;
    }
    let start = text.len() - rest.len();
    Some([start..start + first.len(), end - last.len()..end])
}

/// A string that has begun on this line.
#[derive(Clone, Copy)]
struct Quoting {
    quote: &'static str,
    /// Both its quotes are straight, so any curly ones between them were meant.
    is_straight: bool,
}

/// The next step for any visible letter. It keeps `quoting` up to date.
fn punctuation(letter: char, before: Option<char>, rest: &str, quoting: &mut Option<Quoting>) -> Step {
    let length = letter.len_utf8();
    let after = rest.get(length..).unwrap_or_default();
    let Some(quote) = plain_sign(letter, &QUOTES) else {
        let is_text = quoting.is_some_and(|open| open.is_straight && open.quote == "'");
        return match letter {
            '\\' if quoting.is_some() && after.starts_with(['\\', '"', '\'']) => Step::keep(2),
            _ if letter.is_ascii() || is_text => Step::keep(length),
            _ => Step { length, replacement: plain_sign(letter, &LOOKALIKES) },
        };
    };
    let is_apostrophe =
        quote == "'" && before.is_some_and(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric);
    if is_apostrophe {
        return Step::keep(length);
    }
    match *quoting {
        None => *quoting = Some(Quoting { quote, is_straight: letter.is_ascii() && is_on_line(letter, after) }),
        Some(open) if open.quote == quote && (letter.is_ascii() || !open.is_straight || after.starts_with(").")) => {
            *quoting = None;
        }
        Some(open) if open.is_straight => return Step::keep(length),
        // In a comp's form a single quote has no partner, so this may be no string at all.
        Some(_) => {}
    }
    Step::replace(length, quote)
}

/// The sign in a table that a letter is, or stands for.
fn plain_sign(letter: char, table: &[(&'static str, &[char])]) -> Option<&'static str> {
    let (plain, _) = table.iter().find(|(plain, others)| plain.starts_with(letter) || others.contains(&letter))?;
    Some(plain)
}

/// Whether a text has a letter before the end of its first line.
fn is_on_line(letter: char, text: &str) -> bool {
    text.chars().find(|next| [letter, '\n', '\r'].contains(next)) == Some(letter)
}
