//! The words that could stand at the cursor.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::LazyLock;

use rockpool_engine::{Topic, note_number, topic};

use super::buffer::Buffer;
use crate::editor::reference::TOPICS;
use crate::editor::syntax::{Kind, Part, Token, is_form_letter, is_name_letter};
use crate::player::{bank_names, sound_names};

/// More would not be scrolled through.
const MOST: usize = 60;

/// What public scores use most comes first, in this order.
const COMMON: &str = "note s room sound gain n clip scale lpf slow add stack voicing chord bank struct color release speed \
    velocity transpose delay range pan hpf fast layer attack sustain sine off decay late jux every rev sometimes mask \
    degradeBy ply segment knob euclid rand";

#[derive(Clone)]
pub struct Suggestion {
    pub word: String,
    pub kind: &'static str,
    pub topic: Option<&'static Topic>,
}

pub struct Offer {
    /// What has been typed of the word.
    pub range: Range<usize>,
    /// The best first. There is at least one.
    pub suggestions: Vec<Suggestion>,
    /// What was typed is an unfinished method, so Enter cannot be meant to end the line.
    pub is_needed: bool,
}

/// The first list of words in a function's reference.
fn listed(function: &str) -> Vec<String> {
    topic(function).into_iter().flatten().flat_map(|topic| topic.words).next().unwrap_or_default().1
}

static SCALES: LazyLock<Vec<String>> = LazyLock::new(|| listed("scale"));
static CHORDS: LazyLock<Vec<String>> = LazyLock::new(|| listed("voicing"));

fn plain((word, kind): (String, &'static str)) -> Suggestion {
    Suggestion { word, kind, topic: None }
}

/// The names that pattern code shares with temporal code.
const SHARED: [&str; 5] = ["knob", "cc", "keys", "bend", "print"];

/// Whether a topic is about a name that is known in this part of a score.
pub fn is_known(topic: &Topic, part: Part) -> bool {
    match part {
        Part::Form => topic.is_comp,
        _ if topic.is_comp => false,
        _ => topic.is_temporal == part.is_temporal() || SHARED.contains(&topic.names[0]) || topic.names[0] == "process",
    }
}

fn functions(is_method: bool, part: Part) -> impl Iterator<Item = Suggestion> {
    let fits = move |topic: &&Topic| if is_method { !topic.is_temporal } else { !topic.usage.starts_with('.') };
    let topics = TOPICS.iter().filter(move |topic| is_known(topic, part)).filter(fits);
    topics.flat_map(|topic| {
        topic.names.iter().map(|name| Suggestion { word: (*name).to_owned(), kind: "", topic: Some(topic) })
    })
}

/// Unless it `is_asked` for, there is an offer only once a word has been begun.
pub fn offer(buffer: &Buffer, samples: &[String], is_asked: bool) -> Option<Offer> {
    let text = buffer.text();
    let syntax = buffer.syntax();
    let at = buffer.selection.head;
    let back = |goes_on: &dyn Fn(char) -> bool| text[..at].trim_end_matches(goes_on).len();
    let last = syntax.before(at).last();
    if last.is_some_and(|token| token.kind == Kind::Comment && token.range.end >= at) {
        return None;
    }
    let is_text = last.is_some_and(|token| {
        let is_closed = at > token.range.start + 1 && text[..at].ends_with(['\'', '’']);
        token.kind == Kind::Text && token.range.end >= at && !is_closed
    });
    let mut start = back(&is_name_letter);
    let mut is_method = false;
    let part = syntax.part_at(text, at);
    let word = back(&is_form_letter);
    // Nothing else begins with a bracket, so that is how the first form is known.
    let begins_form = text[buffer.line(at).start..word] == *"(" && syntax.enclosing(word - 1, syntax.is_bare).is_none();
    let candidates: Vec<_> = if part == Part::Form || begins_form {
        start = word;
        in_form(buffer, start..at)?
    } else if is_text || syntax.is_notation_at(text, at) {
        let open = syntax.enclosing(at, false).and_then(|open| syntax.before(open.range.start).last());
        let chunk = back(&|letter| is_name_letter(letter) || ":#^+-".contains(letter));
        let sounds = || samples.iter().map(|name| (name.clone(), "sample")).chain(sound_names()).map(plain);
        match open.map_or("", |function| &text[function.range.clone()]) {
            "scale" | "perform" => {
                let (root, kind) = text[chunk..at].split_once(':').unwrap_or((&text[chunk..at], ""));
                start = if note_number(root).is_some() { at - kind.len() } else { chunk };
                SCALES.iter().map(|name| plain((name.clone(), "scale"))).collect()
            }
            "chord" => {
                let rest = text[chunk..at].strip_prefix(|letter| ('A'..='G').contains(&letter))?;
                let root = &text[chunk..at - rest.strip_prefix(['#', 'b']).unwrap_or(rest).len()];
                start = chunk;
                CHORDS.iter().map(|name| plain((name.replacen('C', root, 1), "chord"))).collect()
            }
            "bank" => {
                let own = samples.iter().filter_map(|name| Some((name.rsplit_once('_')?.0.to_owned(), "samples")));
                own.chain(bank_names()).map(plain).collect()
            }
            "s" | "sound" => sounds().collect(),
            // A score's first word may be the beginning of code.
            _ if syntax.is_bare && text[buffer.line(at).start..start].is_empty() => {
                sounds().chain(functions(false, Part::Script)).collect()
            }
            _ if is_asked || syntax.is_bare => sounds().collect(),
            _ => return None,
        }
    } else {
        let declares = syntax
            .before(start)
            .last()
            .is_some_and(|it| ["const", "let", "var", "function"].contains(&&text[it.range.clone()]));
        is_method = text[..start].ends_with('.');
        let is_temporal = part.is_temporal();
        let is_own = |token: &&Token| match token.kind {
            kind if token.part == Part::Form => {
                kind == Kind::Label && !is_temporal && text[token.range.clone()].chars().all(is_name_letter)
            }
            Kind::Name => is_temporal || token.part != Part::Definition,
            Kind::Function => {
                is_temporal
                    && token.part == Part::Definition
                    && buffer.line(token.range.start).start == token.range.start
            }
            _ => false,
        };
        let own = syntax.tokens.iter().filter(is_own).filter(|it| it.range.start != start && !is_method);
        let own = own.map(|it| plain((text[it.range.clone()].to_owned(), "in this score")));
        own.chain(functions(is_method, part)).filter(|_| !declares).collect()
    };
    let typed = &text[start..at];
    let is_plain = typed.starts_with(char::is_numeric) || (syntax.is_bare && note_number(typed).is_some());
    let is_begun =
        !typed.is_empty() || text[..at].ends_with(':') && candidates.first().is_some_and(|it| it.kind == "scale");
    let suggestions = ranked(candidates, typed);
    let is_whole = suggestions.first()?.word == typed;
    let is_wanted = is_asked || (is_begun && !is_plain && !(is_whole && suggestions.len() == 1));
    is_wanted.then_some(Offer { range: start..at, suggestions, is_needed: is_method && !is_whole })
}

/// Nothing is offered for a name that is being defined, or in mini-notation, which has only numbers.
fn in_form(buffer: &Buffer, word: Range<usize>) -> Option<Vec<Suggestion>> {
    let text = buffer.text();
    let syntax = buffer.syntax();
    if text[..word.start].ends_with('\'') {
        return Some(SCALES.iter().map(|name| plain((name.replace(':', "-"), "scale"))).collect());
    }
    let token = syntax.within(word.clone()).first().filter(|token| token.part == Part::Form);
    if token.is_some_and(|it| it.is_notation || matches!(it.kind, Kind::Label | Kind::Number)) {
        return None;
    }
    let is_own = |it: &&Token| it.part == Part::Form && matches!(it.kind, Kind::Label | Kind::Name);
    let own = syntax.tokens.iter().filter(is_own).filter(|it| it.range.start != word.start);
    let own = own.map(|it| plain((text[it.range.clone()].to_owned(), "in this score")));
    // A sign may be the beginning of a number.
    Some(own.chain(functions(false, Part::Form)).filter(|it| it.word.starts_with(char::is_alphabetic)).collect())
}

/// The word itself, then those that begin with it, then those that have it inside. Within those, the score's own
/// names come first, and then the common functions.
fn ranked(mut candidates: Vec<Suggestion>, typed: &str) -> Vec<Suggestion> {
    const SHORTEST_INSIDE: usize = 3;
    let lower = typed.to_lowercase();
    let mut seen = HashSet::new();
    let rank = |Suggestion { word, .. }: &Suggestion| match word.to_lowercase().find(&lower)? {
        _ if word == typed => Some(0),
        _ if word.starts_with(typed) => Some(1),
        0 => Some(2),
        _ => (typed.len() >= SHORTEST_INSIDE).then_some(3),
    };
    candidates.retain(|it| rank(it).is_some() && seen.insert(it.word.clone()));
    let rarity = |it: &Suggestion| it.topic.map(|_| COMMON.split(' ').take_while(|word| *word != it.word).count());
    candidates.sort_by_cached_key(|it| (rank(it), rarity(it)));
    candidates.truncate(MOST);
    candidates
}
