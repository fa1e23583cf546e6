//! Mini-notation: text to a syntax tree, and the tree to a pattern.

mod build;
mod parse;
mod syntax;
mod tidal_words;

use crate::diagnostic::{Diagnostic, Site};
use crate::pattern::{Machine, Outcome, Pattern, Problem, Text};
use crate::scan;
pub(crate) use syntax::{Dialect, Draw, Place, Sequence, Step, Suffix, Term};
pub(crate) use tidal_words::word_length as tidal_word_length;

/// The pattern that `text` describes. The text stands at byte `offset` of the score.
pub(crate) fn pattern(machine: &mut Machine, text: &str, offset: usize) -> Result<Pattern, Diagnostic> {
    let text = scan::without_comments(text);
    let term = tree(machine, &text, Place::From(offset), Dialect::Strudel)?;
    build::build(machine, &term, None).map_err(|problem| problem.at(machine.site))
}

/// The syntax tree of a text that has no comments. It leaves the whole text to be blamed.
pub(crate) fn tree<'t>(
    machine: &mut Machine,
    text: &'t str,
    place: Place,
    dialect: Dialect,
) -> Result<Term<'t>, Diagnostic> {
    let (term, notices) = parse::parse(text, place, dialect).map_err(Diagnostic::while_parsing)?;
    if let Some(effects) = machine.effects() {
        for notice in notices {
            effects.notice(notice);
        }
    }
    machine.site = match place {
        Place::From(offset) => Site::new(offset..offset + text.len()),
        Place::Computed(call) => call,
    };
    Ok(term)
}

/// The pattern of a text that a script put together. All of it is blamed on the call that is running.
///
/// Parsing allocates, so this is refused on the audio thread.
pub(crate) fn computed(machine: &mut Machine, text: Text) -> Outcome<Pattern> {
    if machine.effects().is_none() {
        return Err(Problem::Invalid(
            "mini-notation cannot be read while the score plays; write the patterns out, and choose with `pick`",
        ));
    }
    machine.spend(machine.memory().bytes(text).len())?;
    let site = machine.site;
    let text = scan::without_comments(machine.memory().text(text));
    match parse::parse(&text, Place::From(0), Dialect::Strudel) {
        Ok((term, _)) => build::build(machine, &term, Some(site)),
        Err(error) => {
            let near: String = text.get(error.range.start..).unwrap_or_default().chars().take(20).collect();
            let message = format!("{}, in the mini-notation at `{near}`", error.message);
            if let Some(effects) = machine.effects() {
                effects.error = Some(Diagnostic { message, range: site.range(), ..error.while_parsing() });
            }
            Err(Problem::Reported)
        }
    }
}

/// Whether `text`, which has no comments, is well formed.
pub(crate) fn parses(text: &str) -> bool {
    parse::parse(text, Place::From(0), Dialect::Strudel).is_ok()
}
