//! The names that a text defines, as far as its tokens show, for the completions and the hover of other texts too.

use super::Analysis;
use super::token::{Part, Token, TokenKind};
use crate::language::Language;

/// The bytes of a comment that are kept. More would not fit a tooltip.
const COMMENT_BYTES: usize = 400;

/// The tokens that are searched for the end of a list of parameters, and of the names that a declaration takes apart.
const LONGEST_HEAD: usize = 200;

/// A name that a text defines.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Definition {
    /// The name itself.
    pub name: String,
    /// The name with its parameters, if it is a function. That of a method begins with a dot.
    pub usage: String,
    /// The comment that stands just before it, as one line. It is empty if there is none.
    pub comment: String,
    /// Whether it comes from the prelude, and not from the text that is being edited.
    pub is_in_prelude: bool,
    pub(super) part: Part,
}

impl Definition {
    pub(super) fn is_method(&self) -> bool {
        self.usage.starts_with('.')
    }
}

/// How a name is called.
#[derive(Clone, Copy, PartialEq)]
enum Call {
    Function,
    Method,
    /// A method whose last parameter is the pattern.
    Registered,
}

/// A defined name, and the tokens of its value.
struct Head<'a> {
    name: &'a str,
    call: Call,
    value: &'a [&'a Token],
}

impl Analysis {
    /// The names that the text defines outside any function or block, and the methods that it registers.
    pub fn definitions(&self) -> Vec<Definition> {
        if self.language == Language::Tidal {
            return self.tidal_definitions();
        }
        let code: Vec<&Token> = self.tokens.iter().filter(|token| token.kind != TokenKind::Comment).collect();
        let mut definitions = Vec::new();
        let mut depth = 0usize;
        for (index, token) in code.iter().enumerate() {
            let rest = code.get(index..).unwrap_or_default();
            if depth == 0 || token.part == Part::Form {
                for head in self.heads(rest) {
                    let comment = self.comment_before(token);
                    let usage = self.usage(&head);
                    let name = head.name.to_owned();
                    definitions.push(Definition { name, usage, comment, is_in_prelude: false, part: token.part });
                }
            }
            match token.kind {
                TokenKind::Open if !token.is_notation => depth += 1,
                TokenKind::Close if !token.is_notation => depth = depth.saturating_sub(1),
                _ => {}
            }
        }
        definitions
    }

    /// What the tokens begin to define.
    fn heads<'a>(&'a self, tokens: &'a [&'a Token]) -> Vec<Head<'a>> {
        let Some(first) = tokens.first() else { return Vec::new() };
        let words: Vec<&str> = tokens.iter().take(6).map(|token| self.word(token)).collect();
        let head =
            |name, call, skipped: usize| vec![Head { name, call, value: tokens.get(skipped..).unwrap_or_default() }];
        let begins_line = || self.line_before(first.range.start).trim().is_empty();
        match (first.part, words.as_slice()) {
            (Part::Form, &[name, ..]) if first.kind == TokenKind::Label => head(name, Call::Function, tokens.len()),
            (Part::Definition, &[name, "(", ..]) if self.line_before(first.range.start).is_empty() => {
                vec![Head { name, call: Call::Function, value: tokens }]
            }
            (Part::Script, &["const" | "let" | "var", "{" | "[", ..]) => self.taken_apart(tokens),
            (Part::Script, &["const" | "let" | "var", name, "=", ..]) => head(name, Call::Function, 3),
            (Part::Script, &[",", name, "=", next, ..]) if !matches!(next, "=" | ">") => head(name, Call::Function, 3),
            (Part::Script, &["let" | "var" | "class", name, ..]) => head(name, Call::Function, tokens.len()),
            (Part::Script, &["function", name, "(", ..]) if name != "(" && begins_line() => {
                head(name, Call::Function, 0)
            }
            (Part::Script, &["window" | "globalThis", ".", name, "=", ..]) => head(name, Call::Function, 4),
            (Part::Script, &["Pattern", ".", "prototype", ".", name, "="]) => head(name, Call::Method, 6),
            (Part::Script, &["register", "(", "\"", name, "\"", ","]) => head(name, Call::Registered, 6),
            (Part::Script, &["register", "(", name, ",", ..]) if name.starts_with('\'') => {
                head(name.trim_matches('\''), Call::Registered, 4)
            }
            _ => Vec::new(),
        }
    }

    /// The names of `const { a, b } = ...`.
    fn taken_apart<'a>(&'a self, tokens: &'a [&'a Token]) -> Vec<Head<'a>> {
        let pattern = tokens.iter().take(LONGEST_HEAD).take_while(|token| self.word(token) != "=");
        let names = pattern.filter(|token| token.kind == TokenKind::Name);
        names.map(|token| Head { name: self.word(token), call: Call::Function, value: &[] }).collect()
    }

    fn usage(&self, Head { name, call, value }: &Head) -> String {
        let dot = if *call == Call::Function { "" } else { "." };
        let Some(mut parameters) = self.parameters(value) else { return format!("{dot}{name}") };
        if *call == Call::Registered {
            parameters.pop();
        }
        format!("{dot}{name}({})", parameters.join(", "))
    }

    /// The parameters of the function that the tokens begin with, if they do.
    fn parameters(&self, tokens: &[&Token]) -> Option<Vec<&str>> {
        let word = |index: usize| tokens.get(index).map_or("", |token| self.word(token));
        let is_arrow = |index: usize| word(index) == "=" && word(index + 1) == ">";
        let first = usize::from(word(0) == "async");
        if is_arrow(first + 1) {
            return Some(vec![word(first)]);
        }
        let is_declared = word(first) == "function" || tokens.first()?.part == Part::Definition;
        let open = (first..=first + if is_declared { 2 } else { 0 }).find(|index| word(*index) == "(")?;
        let mut parameters = Vec::new();
        let mut start = tokens.get(open)?.range.end;
        let mut depth = 0usize;
        for (index, token) in tokens.iter().enumerate().skip(open + 1).take(LONGEST_HEAD) {
            let ends_list = depth == 0 && token.kind == TokenKind::Close;
            if ends_list || (depth == 0 && !token.is_notation && self.word(token) == ",") {
                parameters.push(self.slice(start..token.range.start).trim());
                start = token.range.end;
            }
            match token.kind {
                _ if ends_list => {
                    parameters.retain(|parameter| !parameter.is_empty());
                    return (is_declared || is_arrow(index + 1)).then_some(parameters);
                }
                TokenKind::Open => depth += 1,
                TokenKind::Close => depth -= 1,
                _ => {}
            }
        }
        None
    }

    /// The comments that fill the lines just above a token's own.
    pub(super) fn comment_before(&self, token: &Token) -> String {
        let mut next = token.range.start - self.line_before(token.range.start).len();
        let mut comments = Vec::new();
        for earlier in self.tokens_before(next).iter().rev() {
            let is_just_above = self.slice(earlier.range.end..next).matches('\n').count() <= 1;
            if earlier.kind != TokenKind::Comment
                || !is_just_above
                || !self.line_before(earlier.range.start).trim().is_empty()
            {
                break;
            }
            comments.push(self.word(earlier));
            next = earlier.range.start;
        }
        let lines = comments
            .into_iter()
            .rev()
            .flat_map(str::lines)
            .map(|line| line.trim_matches(['/', '*', ';', '-', '{', '}', ' ', '\t']));
        let prose = lines.filter(|line| !line.is_empty()).take_while(|line| !line.starts_with("@example"));
        let mut comment = prose.collect::<Vec<_>>().join(" ");
        comment.truncate(comment.floor_char_boundary(COMMENT_BYTES));
        comment
    }
}
