//! The words that could stand at a cursor.

mod ranking;
mod suggestion;

use std::ops::Range;

use suggestion::{SCALE, chords, functions, methods, scales};
pub use suggestion::{Sounds, Suggestion};

use super::token::{Part, Token, TokenKind};
use super::{Analysis, Definition};
use crate::comp::token::is_word_letter;
use crate::language::Language;
use crate::pitch::note_number;
use crate::scan::is_name_letter;

/// The signs that go on with the name of a note, a chord or a scale.
const MUSICAL_SIGNS: &str = ":#^+-";

/// Why completions are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Request {
    /// The text has just been edited. There are completions only for a word that has been begun and is not whole.
    Typed,
    /// The user has asked for them.
    Asked,
}

/// What could replace the word before a cursor.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Completions {
    /// What has been typed of the word.
    pub range: Range<usize>,
    /// The best first. There is at least one.
    pub suggestions: Vec<Suggestion>,
    /// What was typed is an unfinished method, so the line cannot be meant to end here.
    pub is_needed: bool,
}

/// Every word that fits a place, whatever has been typed of it.
struct Candidates {
    /// The first byte of what has been typed.
    start: usize,
    words: Vec<Suggestion>,
    are_methods: bool,
}

impl Candidates {
    fn from(start: usize, words: impl Iterator<Item = Suggestion>) -> Self {
        Self { start, words: words.collect(), are_methods: false }
    }
}

impl Analysis {
    /// The words that could stand at a cursor, unless there are none.
    pub fn completions(&self, cursor: usize, request: Request, sounds: &dyn Sounds) -> Option<Completions> {
        let at = self.place(cursor);
        let Candidates { start, words, are_methods } = self.candidates(at, request, sounds)?;
        let typed = self.slice(start..at);
        let follows_root = self.slice(0..at).ends_with(':') && words.first().is_some_and(|first| first.detail == SCALE);
        let suggestions = ranking::best(words, typed);
        let is_whole = suggestions.first()?.word == typed;
        if request == Request::Typed {
            let is_begun = !typed.is_empty() || follows_root;
            let is_note = self.language == Language::Notation && note_number(typed).is_some();
            let is_settled = is_whole && suggestions.len() == 1;
            if !is_begun || is_note || is_settled || typed.starts_with(char::is_numeric) {
                return None;
            }
        }
        Some(Completions { range: start..at, suggestions, is_needed: are_methods && !is_whole })
    }

    fn candidates(&self, at: usize, request: Request, sounds: &dyn Sounds) -> Option<Candidates> {
        let reaching = self.tokens_before(at).last().filter(|token| token.range.end >= at);
        if reaching.is_some_and(|token| token.kind == TokenKind::Comment) {
            return None;
        }
        if self.language == Language::Tidal {
            return self.tidal_words(at, sounds).map(|(start, words)| Candidates::from(start, words.into_iter()));
        }
        let part = self.part_at(at);
        let form_word = self.run_start(at, is_word_letter);
        if part == Part::Form || self.begins_first_form(form_word) {
            self.in_form(form_word..at)
        } else if reaching.is_some_and(|token| self.is_inside_text(token, at)) || self.is_notation_at(at) {
            self.in_quotes(at, request, sounds)
        } else {
            self.in_code(at, part)
        }
    }

    /// The first byte of the letters before a place that `go_on`.
    fn run_start(&self, at: usize, goes_on: impl Fn(char) -> bool) -> usize {
        self.slice(0..at).trim_end_matches(goes_on).len()
    }

    /// Nothing else begins a line with a bracket, so that is how a form is known before it has its keyword.
    fn begins_first_form(&self, word: usize) -> bool {
        if self.line_before(word) != "(" {
            return false;
        }
        let outer = match self.language {
            Language::Notation => self.open_notation_bracket(word - 1),
            Language::Strudel | Language::Tidal => self.open_code_bracket(word - 1),
        };
        outer.is_none()
    }

    /// Whether a place, which this token reaches, is inside plain text.
    fn is_inside_text(&self, token: &Token, at: usize) -> bool {
        let is_after_closing_quote = at > token.range.start + 1 && self.slice(0..at).ends_with(['\'', '’']);
        token.kind == TokenKind::Text && !is_after_closing_quote
    }

    /// Nothing is offered for a name that is being defined, or in mini-notation, which has only numbers.
    fn in_form(&self, word: Range<usize>) -> Option<Candidates> {
        if self.slice(0..word.start).ends_with('\'') {
            let symbols = scales().map(|scale| Suggestion { word: scale.word.replace(':', "-"), ..scale });
            return Some(Candidates::from(word.start, symbols));
        }
        if let Some(token) = self.tokens_within(word.clone()).first()
            && token.part == Part::Form
            && (token.is_notation || matches!(token.kind, TokenKind::Label | TokenKind::Number))
        {
            return None;
        }
        let is_name =
            |token: &Token| token.part == Part::Form && matches!(token.kind, TokenKind::Label | TokenKind::Name);
        let of_prelude = self.defined(|definition| definition.is_in_prelude && definition.part == Part::Form);
        let all = self.own_names(word.start, is_name).chain(of_prelude).chain(functions(Part::Form));
        // A sign may be the beginning of a number.
        Some(Candidates::from(word.start, all.filter(|name| name.word.starts_with(char::is_alphabetic))))
    }

    /// In mini-notation or plain text, the function round it says what kind of word is wanted.
    fn in_quotes(&self, at: usize, request: Request, sounds: &dyn Sounds) -> Option<Candidates> {
        let function = self.open_code_bracket(at).and_then(|open| self.tokens_before(open.range.start).last());
        let start = self.run_start(at, is_name_letter);
        let musical_start = self.run_start(at, |letter| is_name_letter(letter) || MUSICAL_SIGNS.contains(letter));
        let musical_word = self.slice(musical_start..at);
        let is_bare = self.language == Language::Notation;
        Some(match function.map_or("", |function| self.word(function)) {
            "scale" | "perform" => {
                let (root, kind) = musical_word.split_once(':').unwrap_or((musical_word, ""));
                let start = if note_number(root).is_some() { at - kind.len() } else { musical_start };
                Candidates::from(start, scales())
            }
            "chord" => Candidates::from(musical_start, chords(chord_root(musical_word)?)),
            "bank" => Candidates::from(start, sounds.banks().into_iter()),
            "s" | "sound" => Candidates::from(start, sounds.sounds().into_iter()),
            // A line's first word may be the beginning of code.
            _ if is_bare && self.line_before(start).is_empty() => {
                Candidates::from(start, sounds.sounds().into_iter().chain(functions(Part::Script)))
            }
            _ if is_bare || request == Request::Asked => Candidates::from(start, sounds.sounds().into_iter()),
            _ => return None,
        })
    }

    fn in_code(&self, at: usize, part: Part) -> Option<Candidates> {
        let start = self.run_start(at, is_name_letter);
        let last_word = self.tokens_before(start).last().map(|token| self.word(token));
        if matches!(last_word, Some("const" | "let" | "var" | "function")) {
            return None;
        }
        if self.slice(0..start).ends_with('.') {
            let own = self.defined(|definition| definition.is_method() && part == Part::Script);
            return Some(Candidates { start, words: own.chain(methods(part)).collect(), are_methods: true });
        }
        let own = self.own_names(start, |token| self.is_name_for(token, part));
        let defined = self.defined(|definition| match definition.part {
            Part::Definition => part.is_temporal(),
            Part::Form => !part.is_temporal() && definition.name.chars().all(is_name_letter),
            _ => !definition.is_method(),
        });
        Some(Candidates::from(start, defined.chain(own).chain(functions(part))))
    }

    /// The names that the text and its prelude define.
    fn defined(&self, fits: impl Fn(&Definition) -> bool) -> impl Iterator<Item = Suggestion> {
        self.known_definitions().filter(move |definition| fits(definition)).map(Suggestion::of_definition)
    }

    /// Whether a token is a name that code in this part can use.
    fn is_name_for(&self, token: &Token, part: Part) -> bool {
        match (token.part, token.kind) {
            (Part::Form, TokenKind::Label) => !part.is_temporal() && self.word(token).chars().all(is_name_letter),
            (Part::Form, _) => false,
            (Part::Definition, TokenKind::Name) => part.is_temporal(),
            // A temporal function is defined at the start of a line.
            (Part::Definition, TokenKind::Function) => {
                part.is_temporal() && self.line_before(token.range.start).is_empty()
            }
            (_, kind) => kind == TokenKind::Name,
        }
    }

    /// The text's own names, but for the one that is being typed at the byte `typed`.
    fn own_names(&self, typed: usize, is_name: impl Fn(&Token) -> bool) -> impl Iterator<Item = Suggestion> {
        let names = self.tokens.iter().filter(move |token| token.range.start != typed && is_name(token));
        names.map(|token| Suggestion::new(self.word(token), "in this score"))
    }
}

/// The note that the name of a chord begins with.
fn chord_root(chord: &str) -> Option<&str> {
    let after_letter = chord.strip_prefix(|letter| ('A'..='G').contains(&letter))?;
    let quality = after_letter.strip_prefix(['#', 'b']).unwrap_or(after_letter);
    chord.strip_suffix(quality)
}
