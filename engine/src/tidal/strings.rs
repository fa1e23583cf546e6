//! A string is mini-notation or plain text, by what it is given to.
//!
//! Each is built as a pattern, and the compilation keeps its spelling for the functions that want text. So a string
//! that is no mini-notation is a mistake only once it is used as a pattern.

use super::mistakes::{self, NOT_NOTATION, NOTATION_TOO_LATE};
use super::notation;
use super::words::{self, Reading};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Site};
use crate::effects::WrittenString;
use crate::notation::{Dialect, Place};
use crate::pattern::{List, Machine, Origin, Outcome, Pattern, Problem, Source, Text, Value};

/// The pattern that stands for a string whose text starts at byte `offset` of the score.
pub(super) fn written(machine: &mut Machine, text: &str, offset: usize) -> Result<Pattern, Diagnostic> {
    let (pattern, mistake) = match notation::pattern(machine, text, Place::From(offset), Dialect::Tidal) {
        Ok(pattern) => (pattern, None),
        Err(mistake) if mistake.kind == DiagnosticKind::Overrun => return Err(mistake),
        Err(mistake) => {
            machine.site = Site::new(mistake.range.clone());
            (failing(machine).map_err(|problem| machine.explain(problem))?, Some(mistake))
        }
    };
    if let Some(effects) = machine.effects() {
        effects.strings.insert(pattern.0, WrittenString { text: text.to_owned(), offset, mistake });
    }
    Ok(pattern)
}

fn failing(machine: &mut Machine) -> Outcome<Pattern> {
    let nothing = machine.silence()?;
    machine.custom(nothing, Value::Undefined, |_, _, _, _| Err((&NOT_NOTATION).into()))
}

fn spelling<'m>(machine: &'m mut Machine, value: Value) -> Option<&'m WrittenString> {
    machine.effects()?.strings.get(&value.as_pattern()?.0)
}

fn reported(machine: &mut Machine, mistake: Diagnostic) -> Problem {
    mistakes::detailed(machine, &NOT_NOTATION, |_| mistake)
}

/// Refuses a string that is no mini-notation.
pub(super) fn check(machine: &mut Machine, value: Value) -> Outcome<()> {
    let mistake = spelling(machine, value).and_then(|string| string.mistake.clone());
    mistake.map_or(Ok(()), |mistake| Err(reported(machine, mistake)))
}

/// A problem that a query has met at the machine's site, in the parser's own words if it is one of a string.
pub(super) fn explained(machine: &mut Machine, problem: Problem) -> Problem {
    let place = machine.site.range();
    let strings = machine.effects().into_iter().flat_map(|effects| effects.strings.values());
    let mistake = strings.filter_map(|string| string.mistake.as_ref()).find(|mistake| mistake.range == place).cloned();
    mistake.map_or(problem, |mistake| reported(machine, mistake))
}

/// A value that is to be read as notes or numbers. As in Tidal, those need no space between them, so `bd` is two.
pub(super) fn with_numbers_apart(machine: &mut Machine, value: Value, reading: Reading) -> Outcome<Value> {
    check(machine, value)?;
    let (Value::Pattern(whole_words), Reading::Note | Reading::Number) = (value, reading) else { return Ok(value) };
    let site = machine.site;
    if spelling(machine, value).is_none() || words::check(machine, whole_words, reading).is_ok() {
        return Ok(value);
    }
    let word = machine.site;
    let Some(WrittenString { text, offset, .. }) = spelling(machine, value).cloned() else { return Ok(value) };
    let apart = notation::pattern(machine, &text, Place::From(offset), Dialect::TidalNumbers).ok();
    let apart = apart.filter(|apart| words::check(machine, *apart, reading).is_ok());
    if apart.is_some() {
        machine.site = word;
        machine
            .notice("as in Tidal, this word is read as several notes or numbers", "the name of a sound goes with `s`");
    }
    machine.site = site;
    Ok(apart.map_or(value, Value::Pattern))
}

/// The text of a string, or of a single word.
pub(super) fn text(machine: &mut Machine, value: Value) -> Outcome<Option<Text>> {
    if let Some(text) = spelling(machine, value).map(|string| string.text.clone()) {
        return machine.text(&text).map(Some);
    }
    Ok(if let Value::Text(text) = machine.plain(value) { Some(text) } else { None })
}

/// A text as Haskell has it: a list of its letters.
pub(super) fn letters(machine: &mut Machine, text: Text) -> Outcome<List> {
    let count = machine.read(text)?.chars().count();
    let mut at = 0;
    machine.list(count, |machine, _| {
        let start = at;
        at += machine.memory().letter(text, at).map_or(0, char::len_utf8);
        machine.subtext(text, start..at).map(Value::Text)
    })
}

/// A list of letters as one text. Any other value stays as it is.
pub(super) fn joined(machine: &mut Machine, value: Value) -> Outcome<Value> {
    let Value::List(items) = value else { return Ok(value) };
    let is_letter =
        |item: &Value| matches!(item, Value::Text(text) if machine.memory().word(*text).chars().count() == 1);
    machine.spend(items.len())?;
    if items.len() == 0 || !machine.memory().items(items).iter().all(is_letter) {
        return Ok(value);
    }
    machine.compose(|machine| machine.write_joined(items, |_| Ok(()))).map(Value::Text)
}

/// The pattern of a text that the score has put together. While it plays, only a single word can be read.
pub(super) fn parsed(machine: &mut Machine, text: Text) -> Outcome<Pattern> {
    if machine.effects().is_none() {
        let is_word = machine.read(text)?.chars().all(|letter| letter.is_alphanumeric() || "_:.-".contains(letter));
        return if is_word { machine.pure(Value::Text(text)) } else { Err((&NOTATION_TOO_LATE).into()) };
    }
    machine.spend(machine.memory().bytes(text).len())?;
    let text = machine.memory().text(text).to_owned();
    notation::pattern(machine, &text, Place::Computed(machine.site), Dialect::Tidal).map_err(|mistake| {
        let start: String = text.chars().take(40).collect();
        reported(machine, Diagnostic { message: format!("{}, in \"{start}\"", mistake.message), ..mistake })
    })
}

/// Keeps what [`columns`] needs, once every string has been built.
pub(super) fn note_starts(machine: &mut Machine) -> Outcome<()> {
    let strings = machine.effects().into_iter().flat_map(|effects| effects.strings.values());
    let mut starts: Vec<usize> = strings.map(|string| string.offset).collect();
    starts.sort_unstable();
    let starts: Vec<Value> = starts.into_iter().map(Value::count).collect();
    machine.arena().settings.string_starts = machine.list_of(&starts)?;
    Ok(())
}

/// How far into their strings the first words of an event stand. Tidal puts events in that order when it sorts them.
pub(super) fn columns(machine: &Machine, source: Source) -> [u32; 3] {
    const MOST_VISITS: usize = 16;
    let starts = machine.memory().items(machine.settings().string_starts);
    let mut columns = [0; 3];
    let mut free = columns.iter_mut();
    let mut waiting = [source; MOST_VISITS + 1];
    let mut count = 1usize;
    machine.owe(1);
    for _ in 0..MOST_VISITS {
        let Some(last) = count.checked_sub(1) else { break };
        count = last;
        match waiting.get(last).and_then(|source| machine.memory().origin(*source)) {
            Some(Origin::Word(site)) => {
                let is_before = |start: &Value| matches!(start, Value::Number(start) if *start <= site.start.into());
                let string = starts.get(starts.partition_point(is_before).wrapping_sub(1));
                let start = if let Some(Value::Number(start)) = string { *start as u32 } else { 0 };
                let Some(column) = free.next() else { break };
                *column = 1 + site.start - start;
            }
            Some(Origin::Both(first, second)) => {
                let Some([later, sooner]) = waiting.get_mut(last..last + 2) else { break };
                *later = second;
                *sooner = first;
                count += 2;
            }
            None => {}
        }
    }
    columns
}
