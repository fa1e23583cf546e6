//! Names the cause where a pasted text is ambiguous, or was never a score.

use std::ops::Range;

use crate::diagnostic::{Diagnostic, Site};
use crate::scan;
use crate::tidy::Tidied;

const OUTSIDE: &str = "this is outside the Markdown code fence";
const OUTSIDE_HELP: &str = "all of the text is read as the score; delete what is only prose";

const LINK_HELP: &str = "a link plays only if it is the whole text; open it, and copy the code that it shows";

/// What gives a text's origin away, and what to do about it.
const TRACES: [(&[&str], &str); 4] = [
    (
        &["â€", "Â", "ï»¿"],
        "the text was decoded with the wrong encoding on its way here; copy it again from its source",
    ),
    (&["&quot;", "&lt;", "&gt;", "&amp;", "&nbsp;", "&#"], "this is HTML; copy the score from the page as it is shown"),
    (&["\\rtf"], "this is a rich text document; save it as plain text"),
    (&["strudel.cc/"], LINK_HELP),
];

/// What was guessed at in a score that compiled.
pub(super) fn notices(source: &Tidied) -> Vec<Diagnostic> {
    let mut notices = Vec::from_iter(stray_link(source.text()));
    if source.fences().next().is_none() && source.invisibles().next().is_none() {
        return notices;
    }
    let code = scan::without_comments(source.text());
    if let Some(notice) = source.invisibles().find_map(|(at, invisible)| inside_word(&code, at, invisible)) {
        notices.push(notice);
    }
    if let Some(prose) = outside_fences(source, &code).into_iter().next() {
        notices.push(Diagnostic::new(Site::new(prose), OUTSIDE).with_help(OUTSIDE_HELP));
    }
    notices
}

/// To JavaScript, an address on a line of its own is a label and a comment.
fn stray_link(text: &str) -> Option<Diagnostic> {
    const LABEL: &str = "https:";
    let mut starts = text
        .match_indices("\nhttps://")
        .map(|(at, _)| at + 1)
        .chain(text.starts_with("https://").then_some(0))
        .peekable();
    starts.peek()?;
    let skeleton = scan::skeleton(text);
    let start = starts.find(|start| skeleton.get(*start..).is_some_and(|rest| rest.starts_with(LABEL)))?;
    let notice = Diagnostic::new(Site::new(scan::line_at(text, start)), "this link is read as the name of a lane");
    Some(notice.with_help(LINK_HELP))
}

/// The notice for an invisible character that was taken out at a byte, if that joined two letters.
fn inside_word(code: &str, at: usize, invisible: char) -> Option<Diagnostic> {
    let (before, after) = code.split_at_checked(at)?;
    let last = before.chars().next_back()?;
    let next = after.chars().next()?;
    if !last.is_alphanumeric() || !next.is_alphanumeric() {
        return None;
    }
    let message = format!("there is an invisible character, U+{:04X}, inside this word", u32::from(invisible));
    let site = Site::new(at - last.len_utf8()..at + next.len_utf8());
    Some(Diagnostic::new(site, message).with_help("it is ignored; type a space if these are two words"))
}

/// Helps with an error that the text's origin explains.
pub(super) fn advised(error: Diagnostic, source: &Tidied) -> Diagnostic {
    let text = source.text();
    let at = error.range.start;
    let line = text.get(scan::line_at(text, at)).unwrap_or_default();
    let outside = outside_fences(source, &scan::without_comments(text));
    if outside.iter().any(|prose| (prose.start..=prose.end).contains(&at)) {
        return error.with_help(format!("{OUTSIDE}, and {OUTSIDE_HELP}"));
    }
    if let Some((_, help)) = TRACES.iter().find(|(traces, _)| traces.iter().any(|trace| line.contains(trace))) {
        return error.with_help(*help);
    }
    if line.trim().strip_prefix('`').is_some_and(|rest| rest.ends_with('`') && rest.contains('"')) {
        return error.with_help("backticks hold mini-notation; if these are Markdown's, delete them");
    }
    match text.get(at..).and_then(|rest| rest.chars().next()) {
        Some(sign) if !sign.is_ascii() && !sign.is_alphanumeric() => error.with_help(format!(
            "a word processor or a chat may have put `{sign}` (U+{:04X}) in place of what was typed",
            u32::from(sign)
        )),
        _ => error,
    }
}

/// What stands before, between and after fenced blocks in `code`, which is the text without its comments.
fn outside_fences(source: &Tidied, code: &str) -> Vec<Range<usize>> {
    let fences: Vec<_> = source.fences().collect();
    // A fence alone may as well close a block as open one.
    if fences.is_empty() || fences.len() % 2 == 1 {
        return Vec::new();
    }
    let edges = [&[0], fences.as_slice(), &[code.len()]].concat();
    let mut outside = Vec::new();
    for &[start, end] in edges.as_chunks().0 {
        let prose = code.get(start..end).unwrap_or_default().trim_start();
        if !prose.is_empty() {
            let start = end - prose.len();
            outside.push(start..start + prose.trim_end().len());
        }
    }
    outside
}
