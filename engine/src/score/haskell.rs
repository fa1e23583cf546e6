//! Recognises Tidal's Haskell in a score that did not compile, and shows how to write it here.

use std::iter::Peekable;
use std::ops::Range;
use std::vec::IntoIter;

use crate::diagnostic::{Diagnostic, DiagnosticKind, Site};
use crate::{library, scan};

/// Bytes of a statement. A longer one would not be read in a message, and this bounds the recursion.
const LONGEST: usize = 1000;

const EXAMPLE: &str = "for `d1 $ fast 2 $ s \"bd sd\" # room 0.3`, write `d1: s(\"bd sd\").room(0.3).fast(2)`";

/// Tidal's operators between patterns. Its bars say which side gives the rhythm.
const OPERATORS: [(&str, &str); 6] =
    [("+", "add"), ("-", "sub"), ("*", "mul"), ("/", "div"), (">", "set"), ("<", "keep")];
const SHIFTS: [(&str, &str); 2] = [("<~", "early"), ("~>", "late")];

/// Functions that have the same name in both languages, and another meaning.
const FALSE_FRIENDS: [&str; 1] = ["scale"];

/// The error for the first statement of Tidal, if the text has one. `compiles` tries a rewritten one out.
pub(super) fn error(text: &str, compiles: impl Fn(&str) -> bool) -> Option<Diagnostic> {
    let statement = first_statement(text)?;
    let help = match text.get(statement.clone()).and_then(rewritten) {
        Some(code) if compiles(&code) => format!("write `{code}`"),
        _ => EXAMPLE.to_owned(),
    };
    let first_line = Site::new(statement.start..scan::line_at(text, statement.start).end);
    Some(Diagnostic::new(first_line, "this is Tidal's Haskell syntax").of_kind(DiagnosticKind::Syntax).with_help(help))
}

/// The first line that begins a statement of Tidal, and the indented lines after it.
fn first_statement(text: &str) -> Option<Range<usize>> {
    let skeleton = scan::skeleton(text);
    let mut lines = skeleton.split_inclusive('\n');
    let mut end = 0;
    let start = loop {
        let line = lines.next()?;
        end += line.len();
        if begins_statement(line.trim_start()) {
            break end - line.trim_start().len();
        }
    };
    for line in lines.take_while(|line| continues_statement(line)) {
        end += line.len();
    }
    Some(start..end)
}

/// Whether a line begins as `d1 $` or `sound "bd"` does.
fn begins_statement(line: &str) -> bool {
    let (name, rest) = line.split_at(word_length(line));
    let is_applied = (name == "p" || library::knows(name)) && rest.starts_with(' ');
    let has_dollar = rest.trim_start().starts_with('$') || rest.contains(" $ ");
    let has_brackets = rest.starts_with(" (") && rest.contains(" \"");
    let has_string = rest.trim_start().starts_with('"');
    (is_channel(name) && (has_dollar || has_brackets)) || (is_applied && (has_dollar || has_string))
}

fn continues_statement(line: &str) -> bool {
    let begins_next = line.split_whitespace().next().is_some_and(is_channel);
    line.starts_with([' ', '\t', '#', ']', ',']) && !begins_next
}

fn is_channel(name: &str) -> bool {
    name == "once" || name.strip_prefix('d').is_some_and(|number| number.parse::<u8>().is_ok())
}

/// The bytes of the name or the whole number that a text begins with.
fn word_length(text: &str) -> usize {
    text.find(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_').unwrap_or(text.len())
}

fn tokens(mut rest: &str) -> Option<Vec<&str>> {
    let mut tokens = Vec::new();
    loop {
        rest = rest.trim_start();
        let run = |goes_on: fn(char) -> bool| rest.find(|letter| !goes_on(letter)).unwrap_or(rest.len());
        let length = match rest.chars().next() {
            None => return Some(tokens),
            Some('-') if rest.starts_with("--") => {
                rest = rest.get(run(|letter| letter != '\n')..)?;
                continue;
            }
            Some('"') => rest.get(1..)?.find('"')? + 2,
            Some('(' | ')' | '[' | ']' | ',') => 1,
            Some('0'..='9') => run(|letter| letter.is_ascii_digit() || letter == '.'),
            Some(_) => word_length(rest).max(run(|letter| "$#|+-*/<>~.".contains(letter))),
        };
        if length == 0 {
            return None;
        }
        let (token, after) = rest.split_at_checked(length)?;
        tokens.push(token);
        rest = after;
    }
}

/// A statement of Tidal as a lane of JavaScript, if it is simple enough.
fn rewritten(statement: &str) -> Option<String> {
    if statement.len() > LONGEST {
        return None;
    }
    let tokens = tokens(statement)?;
    if tokens.iter().any(|token| FALSE_FRIENDS.contains(token)) {
        return None;
    }
    let (label, body) = match tokens.as_slice() {
        ["p", name, "$", body @ ..] => {
            let name = name.trim_matches('"');
            (if name.starts_with(char::is_numeric) { "$" } else { name }, body)
        }
        ["once", "$", body @ ..] | ["once", body @ ..] => ("$", body),
        [name, "$", body @ ..] | [name, body @ ..] if is_channel(name) => (*name, body),
        body => ("$", body),
    };
    let mut parser = HaskellParser { tokens: Vec::from(body).into_iter().peekable() };
    let code = parser.expression()?.written();
    if parser.tokens.peek().is_some() {
        return None;
    }
    Some(format!("{label}: {code}"))
}

/// The method that a table has for an operator.
fn method_for(sign: &str, table: &[(&str, &'static str)]) -> Option<&'static str> {
    let (_, method) = table.iter().find(|(own, _)| *own == sign)?;
    Some(method)
}

/// A piece of JavaScript.
enum Code {
    /// A name, with the arguments that it has so far.
    Call(String, Vec<String>),
    /// The items of a list.
    List(Vec<String>),
    Other(String),
}

impl Code {
    fn written(self) -> String {
        match self {
            Self::Call(name, arguments) if arguments.is_empty() => name,
            Self::Call(name, arguments) => format!("{name}({})", arguments.join(", ")),
            Self::List(items) => items.join(", "),
            Self::Other(code) => code,
        }
    }

    /// This function, called on a last argument.
    fn called_on(self, argument: String) -> Option<Self> {
        let Self::Call(name, mut arguments) = self else { return None };
        if library::is_source(&name) {
            arguments.push(argument);
            return Some(Self::Call(name, arguments));
        }
        Some(Self::Other(format!("{argument}.{name}({})", arguments.join(", "))))
    }

    fn joined(left: String, operator: &str, right: Self) -> Option<Self> {
        if let Some(shift) = method_for(operator, &SHIFTS) {
            return Some(Self::Other(format!("{}.{shift}({left})", right.written())));
        }
        if operator == "#" {
            return Some(Self::Other(format!("{left}.{}", right.written())));
        }
        let name = method_for(operator.trim_matches('|'), &OPERATORS)?;
        let right = right.written();
        Some(Self::Other(match (operator.starts_with('|'), operator.ends_with('|')) {
            (false, false) if left.parse::<f64>().is_ok() => format!("{left}{operator}{right}"),
            (true, false) => format!("{left}.{name}({right})"),
            (false, true) => format!("{left}.{name}.out({right})"),
            _ => format!("{left}.{name}.mix({right})"),
        }))
    }
}

struct HaskellParser<'a> {
    tokens: Peekable<IntoIter<&'a str>>,
}

fn is_operand(token: &&str) -> bool {
    token.starts_with(|letter: char| letter.is_ascii_alphanumeric() || "\"([".contains(letter))
}

impl<'a> HaskellParser<'a> {
    fn operator(&mut self) -> Option<&'a str> {
        self.tokens.next_if(|token| !is_operand(token) && ![")", "]", ","].contains(token))
    }

    fn expression(&mut self) -> Option<Code> {
        let left = self.application()?;
        self.chain(left)
    }

    fn chain(&mut self, mut left: Code) -> Option<Code> {
        while let Some(operator) = self.operator() {
            left = match (operator, self.tokens.peek()) {
                ("$", _) => left.called_on(self.expression()?.written())?,
                (".", _) => {
                    let inner = self.expression()?.called_on("x".to_owned())?;
                    Code::Other(format!("x => {}", left.called_on(inner.written())?.written()))
                }
                (_, Some(&")")) => Code::Call(method_for(operator, &SHIFTS)?.to_owned(), vec![left.written()]),
                _ => Code::joined(left.written(), operator, self.application()?)?,
            };
        }
        Some(left)
    }

    fn application(&mut self) -> Option<Code> {
        let mut code = self.atom()?;
        while let Code::Call(_, arguments) = &mut code
            && self.tokens.peek().is_some_and(is_operand)
        {
            arguments.push(self.atom()?.written());
        }
        Some(code)
    }

    fn atom(&mut self) -> Option<Code> {
        let (code, close) = match self.tokens.next().filter(is_operand)? {
            "(" if self.tokens.next_if_eq(&"-").is_some() => (Code::Other(format!("-{}", self.atom()?.written())), ")"),
            "(" if self.tokens.peek().is_some_and(is_operand) => (self.expression()?, ")"),
            "(" => (Code::Other(format!("x => {}", self.chain(Code::Other("x".to_owned()))?.written())), ")"),
            "[" => {
                let mut items = vec![self.expression()?.written()];
                while self.tokens.next_if_eq(&",").is_some() {
                    items.push(self.expression()?.written());
                }
                (Code::List(items), "]")
            }
            name if name.starts_with(char::is_alphabetic) => return Some(Code::Call(name.to_owned(), Vec::new())),
            literal => return Some(Code::Other(literal.to_owned())),
        };
        self.tokens.next_if_eq(&close)?;
        Some(code)
    }
}
