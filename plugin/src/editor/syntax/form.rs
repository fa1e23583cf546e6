//! The tokens of the forms of comps, and where a new line in one begins.

use super::{Kind, Part, Syntax, comment, run};

const KEYWORDS: [&str; 13] =
    ["define", "lambda", "let", "let*", "letrec", "begin", "if", "cond", "else", "and", "or", "quote", "quasiquote"];

/// The keywords whose later lines are indented, and not set under their first operand.
const BODIES: [&str; 6] = ["define", "lambda", "let", "let*", "letrec", "begin"];

pub fn is_form_letter(letter: char) -> bool {
    !letter.is_whitespace() && !"()[]\";'`,".contains(letter)
}

impl Syntax {
    /// From `at` to the end of the text.
    pub(super) fn add_form(&mut self, text: &str, mut at: usize) {
        self.part = Part::Form;
        // The last three tokens that are no comments, the nearest first.
        let mut before = [""; 3];
        while let Some((gap, first)) = text[at..].char_indices().find(|(_, letter)| !letter.is_whitespace()) {
            at += gap;
            let rest = &text[at..];
            let (length, kind) = comment(rest).unwrap_or_else(|| match first {
                ';' => (run(rest, |letter| letter != '\n'), Kind::Comment),
                '#' if rest.starts_with("#|") => {
                    (rest[2..].find("|#").map_or(rest.len(), |end| end + 4), Kind::Comment)
                }
                '(' | '[' => (1, Kind::Open),
                ')' | ']' => (1, Kind::Close),
                '"' => (1, Kind::Quote),
                '\'' if rest[1..].starts_with(is_form_letter) => (1 + run(&rest[1..], is_form_letter), Kind::Text),
                '\'' | '`' | ',' => (1 + usize::from(rest.starts_with(",@")), Kind::Keyword),
                _ => of_word(&rest[..run(rest, is_form_letter)], before),
            });
            if kind != Kind::Comment {
                before = [&rest[..length], before[0], before[1]];
            }
            at = self.add(at, (length, kind), false);
            if kind == Kind::Quote {
                let end = at + run(&text[at..], |letter| !"\"\n".contains(letter));
                self.add_notation(&text[..end], at);
                at = if text[end..].starts_with('"') { self.add(end, (1, Kind::Quote), true) } else { end };
            }
        }
    }

    /// If a byte is inside a form or at its end: the column at which a line that begins there starts.
    pub fn form_column(&self, text: &str, at: usize) -> Option<usize> {
        self.before(at).last().filter(|last| last.part == Part::Form)?;
        let Some(open) = self.enclosing(at, false) else { return Some(0) };
        let column = |byte: usize| text[..byte].chars().rev().take_while(|letter| *letter != '\n').count();
        Some(match self.within(open.range.end..at) {
            [head, ..] if BODIES.contains(&&text[head.range.clone()]) => column(open.range.start) + 2,
            [head, ..] if !matches!(head.kind, Kind::Function | Kind::Keyword) => column(open.range.start) + 1,
            [head, first, ..] if !text[head.range.end..first.range.start].contains('\n') => column(first.range.start),
            _ => column(open.range.start) + 2,
        })
    }
}

fn of_word(word: &str, before: [&str; 3]) -> (usize, Kind) {
    let is_number = word.trim_start_matches(['+', '-', '.']).starts_with(|letter: char| letter.is_ascii_digit());
    let kind = match before {
        _ if is_number || word.starts_with('#') => Kind::Number,
        ["define", "(", _] | ["(", "define", "("] => Kind::Label,
        ["(" | "[", ..] if KEYWORDS.contains(&word) => Kind::Keyword,
        ["(", ..] => Kind::Function,
        _ => Kind::Name,
    };
    (word.len(), kind)
}
