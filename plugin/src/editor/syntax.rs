//! Splits a score into tokens, for colours, brackets and help. It takes any text, finished or not.

mod form;

use std::ops::Range;

use rockpool_engine::{Tidied, begins_temporal, comp_forms, is_bare};

pub use form::is_form_letter;

const KEYWORDS: [&str; 29] = [
    "const",
    "let",
    "var",
    "function",
    "return",
    "if",
    "else",
    "for",
    "of",
    "in",
    "while",
    "do",
    "switch",
    "case",
    "default",
    "break",
    "continue",
    "throw",
    "new",
    "typeof",
    "instanceof",
    "delete",
    "await",
    "async",
    "this",
    "true",
    "false",
    "null",
    "undefined",
];

const TEMPORAL_KEYWORDS: [&str; 3] = ["process", "init", "emit"];

/// The kind of top-level statement that a token is in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Part {
    #[default]
    Script,
    /// Of temporal code.
    Definition,
    Process,
    /// Of comps.
    Form,
}

impl Part {
    pub fn is_temporal(self) -> bool {
        matches!(self, Self::Definition | Self::Process)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Comment,
    Keyword,
    /// The name of a lane, or the one that a form defines.
    Label,
    /// A name that is called, or follows a dot.
    Function,
    Name,
    Number,
    /// In single quotes.
    Text,
    /// One that begins or ends mini-notation.
    Quote,
    /// Of mini-notation.
    Word,
    Rest,
    Sign,
    Open,
    Close,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    pub range: Range<usize>,
    pub kind: Kind,
    pub is_notation: bool,
    pub part: Part,
}

/// The tokens of a text, in order. White space has none.
#[derive(Default)]
pub struct Syntax {
    pub tokens: Vec<Token>,
    pub is_bare: bool,
    /// That of the last token.
    part: Part,
}

pub fn is_name_letter(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '_' | '$')
}

fn run(text: &str, goes_on: impl Fn(char) -> bool) -> usize {
    text.find(|letter| !goes_on(letter)).unwrap_or(text.len())
}

fn comment(rest: &str) -> Option<(usize, Kind)> {
    let length = match rest.as_bytes() {
        [b'/', b'/', ..] => run(rest, |letter| letter != '\n'),
        [b'/', b'*', ..] => rest[2..].find("*/").map_or(rest.len(), |end| end + 4),
        _ => return None,
    };
    Some((length, Kind::Comment))
}

/// What lies between a quote and its partner, or the end of the line if it has none.
fn quoted(rest: &str, quote: char) -> &str {
    let mut is_escaped = false;
    let end = rest.find(|letter: char| {
        let ends = !is_escaped && (letter == quote || (letter == '\n' && quote != '`'));
        is_escaped = !is_escaped && letter == '\\';
        ends
    });
    &rest[..end.unwrap_or(rest.len())]
}

fn of_notation(rest: &str, first: char) -> (usize, Kind) {
    let is_numeral = |text: &str| text.starts_with(|letter: char| letter.is_ascii_digit());
    let word = |from: usize| from + run(&rest[from..], |letter| letter.is_alphanumeric() || "_#.-^+".contains(letter));
    match first {
        '[' | '<' | '{' | '(' => (1, Kind::Open),
        ']' | '>' | '}' | ')' => (1, Kind::Close),
        '-' | '.' if is_numeral(rest[1..].trim_start_matches('.')) && !rest.starts_with("..") => {
            (word(1), Kind::Number)
        }
        '.' if rest.starts_with("..") => (2, Kind::Sign),
        '~' | '-' => (1, Kind::Rest),
        _ if first.is_alphanumeric() => (word(0), if is_numeral(rest) { Kind::Number } else { Kind::Word }),
        _ => (first.len_utf8(), Kind::Sign),
    }
}

impl Syntax {
    pub fn new(text: &str) -> Self {
        let source = Tidied::new(text);
        let text = source.text();
        let mut syntax = Self { is_bare: is_bare(text), ..Self::default() };
        if syntax.is_bare {
            syntax.add_notation(text, 0);
        } else {
            syntax.add_code(text);
        }
        for token in &mut syntax.tokens {
            token.range = source.written_range(token.range.clone());
        }
        // One written sign can stand for several, as `…` does.
        syntax.tokens.dedup_by(|token, last| token.range.start < last.range.end);
        syntax
    }

    fn add(&mut self, at: usize, (length, kind): (usize, Kind), is_notation: bool) -> usize {
        self.tokens.push(Token { range: at..at + length, kind, is_notation, part: self.part });
        at + length
    }

    /// From `at` to the end of the text.
    fn add_notation(&mut self, text: &str, mut at: usize) {
        while let Some((gap, first)) = text[at..].char_indices().find(|(_, letter)| !letter.is_whitespace()) {
            let rest = &text[at + gap..];
            at = self.add(at + gap, comment(rest).unwrap_or_else(|| of_notation(rest, first)), true);
        }
    }

    fn add_code(&mut self, text: &str) {
        let mut at = 0;
        let mut depth = 0usize;
        let mut forms = comp_forms(text).into_iter().peekable();
        while let Some((gap, first)) = text[at..].char_indices().find(|(_, letter)| !letter.is_whitespace()) {
            let follows = at == 0 || self.part == Part::Form || text[..at].ends_with(';');
            let begins_statement = depth == 0 && (follows || text[at..at + gap].contains('\n'));
            at += gap;
            if let Some(form) = forms.next_if(|form| form.start <= at) {
                self.add_form(&text[..form.end.max(at)], at);
                at = form.end.max(at);
                depth = 0;
                continue;
            }
            let rest = &text[at..];
            if begins_statement && comment(rest).is_none() {
                self.part = self.part_from(text, at);
            }
            let is_temporal = self.part.is_temporal();
            let token = comment(rest).unwrap_or_else(|| match first {
                '\'' if is_temporal && rest.starts_with("'(") => (1, Kind::Keyword),
                '|' if is_temporal && rest.starts_with("|>") => (2, Kind::Keyword),
                '!' if is_temporal && !rest.starts_with("!=") => (1, Kind::Number),
                '"' | '`' => (1, Kind::Quote),
                '\'' => {
                    let end = 1 + quoted(&rest[1..], first).len();
                    (end + usize::from(rest[end..].starts_with(first)), Kind::Text)
                }
                '(' | '[' | '{' => (1, Kind::Open),
                ')' | ']' | '}' => (1, Kind::Close),
                _ if rest.strip_prefix('.').unwrap_or(rest).starts_with(|letter: char| letter.is_ascii_digit()) => {
                    (run(rest, |letter| letter.is_ascii_alphanumeric() || letter == '.'), Kind::Number)
                }
                _ if is_name_letter(first) => {
                    let (name, after) = rest.split_at(run(rest, is_name_letter));
                    let kind = match after.chars().next() {
                        _ if text[..at].ends_with('.') && !text[..at].ends_with("..") => Kind::Function,
                        _ if is_temporal && name == "_" => Kind::Number,
                        _ if is_temporal && TEMPORAL_KEYWORDS.contains(&name) => Kind::Keyword,
                        _ if !is_temporal && KEYWORDS.contains(&name) => Kind::Keyword,
                        Some(':') if begins_statement => Kind::Label,
                        Some('(') => Kind::Function,
                        _ => Kind::Name,
                    };
                    (name.len(), kind)
                }
                _ => (first.len_utf8(), Kind::Sign),
            });
            at = self.add(at, token, false);
            match token.1 {
                Kind::Open => depth += 1,
                Kind::Close => depth = depth.saturating_sub(1),
                Kind::Quote => {
                    let end = at + quoted(&text[at..], first).len();
                    self.add_notation(&text[..end], at);
                    at = if text[end..].starts_with(first) { self.add(end, (1, Kind::Quote), true) } else { end };
                }
                _ => {}
            }
        }
    }

    /// The part that goes on, or begins, with a line or after a `;` at the top level.
    fn part_from(&self, text: &str, at: usize) -> Part {
        let last = self.tokens.iter().rfind(|token| token.kind != Kind::Comment);
        let is_unfinished =
            last.is_some_and(|it| matches!(it.kind, Kind::Sign | Kind::Keyword) && &text[it.range.clone()] != ";");
        let rest = &text[at..];
        // After a `;`, only a `?` tells a selector from the next statement.
        let is_option = last.is_some_and(|it| &text[it.range.clone()] == ";")
            && !rest.starts_with('$')
            && rest.chars().take(200).take_while(|letter| !"\n\"".contains(*letter)).any(|letter| letter == '?');
        match &rest[..run(rest, is_name_letter)] {
            name if begins_temporal(rest) => {
                if name == "process" {
                    Part::Process
                } else {
                    Part::Definition
                }
            }
            _ if self.part == Part::Form => Part::Script,
            _ if is_unfinished || is_option || rest.starts_with(|letter| "|?;+-*/%<>=&{".contains(letter)) => self.part,
            _ => Part::Script,
        }
    }

    /// The part of what is typed at a byte.
    pub fn part_at(&self, text: &str, at: usize) -> Part {
        let Some(last) = self.before(at).last() else { return Part::Script };
        let is_same_line = text.get(last.range.end..at).is_none_or(|gap| !gap.contains('\n'));
        let is_open = self.enclosing(at, false).is_some();
        if is_open || (is_same_line && last.part != Part::Form) { last.part } else { Part::Script }
    }

    /// The tokens that begin before a byte.
    pub fn before(&self, at: usize) -> &[Token] {
        &self.tokens[..self.tokens.partition_point(|token| token.range.start < at)]
    }

    /// Those that have a byte in this range.
    pub fn within(&self, range: Range<usize>) -> &[Token] {
        let before = self.before(range.end);
        &before[before.partition_point(|token| token.range.end <= range.start)..]
    }

    /// The bracket that is still open at a byte. Those of a string that has ended do not count.
    pub fn enclosing(&self, at: usize, is_notation: bool) -> Option<&Token> {
        let before = self.before(at).iter().rev();
        unmatched(
            before.take_while(|it| !is_notation || it.is_notation && it.kind != Kind::Quote),
            is_notation,
            Kind::Open,
        )
    }

    /// The bracket beside the cursor, and its partner if it has one of its own shape.
    pub fn brackets(&self, text: &str, cursor: usize) -> Option<(usize, Option<usize>)> {
        let beside = self.within(cursor.saturating_sub(1)..cursor + 1);
        let Token { range, kind, is_notation, .. } =
            beside.iter().find(|it| matches!(it.kind, Kind::Open | Kind::Close))?;
        let partner = if *kind == Kind::Close {
            self.enclosing(range.start, *is_notation)
        } else {
            let after = self.within(range.end..text.len()).iter();
            unmatched(
                after.take_while(|it| !is_notation || it.is_notation && it.kind != Kind::Quote),
                *is_notation,
                Kind::Close,
            )
        };
        let fits = |other: &usize| {
            let pair = [range.start.min(*other), range.start.max(*other)].map(|at| text.as_bytes()[at]);
            [b"()", b"[]", b"{}", b"<>"].contains(&&pair)
        };
        Some((range.start, partner.map(|it| it.range.start).filter(fits)))
    }

    /// Whether a byte is in mini-notation. A string's first quote is code, and its last is not.
    pub fn is_notation_at(&self, text: &str, at: usize) -> bool {
        let is_open = |quote: &Token| {
            !quote.is_notation && (text[quote.range.clone()] == *"`" || !text[quote.range.end..at].contains('\n'))
        };
        let last = self.before(at).iter().rfind(|token| token.kind == Kind::Quote || !token.is_notation);
        self.is_bare || last.is_some_and(|token| token.kind == Kind::Quote && is_open(token))
    }
}

/// The first bracket of a kind that no bracket before it accounts for.
fn unmatched<'a>(tokens: impl Iterator<Item = &'a Token>, is_notation: bool, kind: Kind) -> Option<&'a Token> {
    let mut depth = 0;
    tokens.filter(|token| token.is_notation == is_notation && matches!(token.kind, Kind::Open | Kind::Close)).find(
        |token| {
            depth += if token.kind == kind { -1 } else { 1 };
            depth < 0
        },
    )
}
