//! Recognises Tidal's Haskell in a score that did not compile, and shows how to write it here.

use std::iter::Peekable;
use std::ops::Range;
use std::vec::IntoIter;

use crate::diagnostic::{Diagnostic, Site};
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
    let rewritten = text.get(statement.clone()).filter(|it| it.len() <= LONGEST).and_then(rewritten);
    let help = rewritten.filter(|it| compiles(it)).map_or(EXAMPLE.to_owned(), |it| format!("write `{it}`"));
    let line = scan::line_at(text, statement.start);
    Some(Diagnostic::new(Site::new(statement.start..line.end), "this is Tidal's Haskell syntax").with_help(help))
}

/// A line that begins as `d1 $` or `sound "bd"` does, and the indented lines after it.
fn first_statement(text: &str) -> Option<Range<usize>> {
    let skeleton = scan::skeleton(text);
    let mut start = 0;
    let mut lines = skeleton.split_inclusive('\n');
    let first = lines.find(|line| {
        start += line.len();
        let (name, rest) = line.trim_start().split_at(word(line.trim_start()));
        let is_applied = (name == "p" || library::knows(name)) && rest.starts_with(' ');
        let has_dollar = rest.trim_start().starts_with('$') || rest.contains(" $ ");
        let has_brackets = rest.starts_with(" (") && rest.contains(" \"");
        (is_channel(name) && (has_dollar || has_brackets))
            || (is_applied && (has_dollar || rest.trim_start().starts_with('"')))
    })?;
    let is_next = |line: &str| line.split_whitespace().next().is_some_and(is_channel);
    let more = lines
        .take_while(|line| line.starts_with([' ', '\t', '#', ']', ',']) && !is_next(line))
        .map(str::len)
        .sum::<usize>();
    Some(start - first.trim_start().len()..start + more)
}

fn is_channel(name: &str) -> bool {
    name == "once" || name.strip_prefix('d').is_some_and(|number| number.parse::<u8>().is_ok())
}

/// The bytes of the name or the whole number that a text begins with.
fn word(text: &str) -> usize {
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
            Some(_) => word(rest).max(run(|letter| "$#|+-*/<>~.".contains(letter))),
        };
        let (token, after) = rest.split_at_checked(length).filter(|_| length > 0)?;
        tokens.push(token);
        rest = after;
    }
}

fn rewritten(statement: &str) -> Option<String> {
    let tokens = tokens(statement).filter(|tokens| !tokens.iter().any(|it| FALSE_FRIENDS.contains(it)))?;
    let (label, body) = match tokens.as_slice() {
        ["p", name, "$", body @ ..] => {
            (Some(name.trim_matches('"')).filter(|it| !it.starts_with(char::is_numeric)), body)
        }
        [name, "$", body @ ..] | [name, body @ ..] if is_channel(name) => {
            (Some(*name).filter(|name| *name != "once"), body)
        }
        body => (None, body),
    };
    let mut reader = Reader(Vec::from(body).into_iter().peekable());
    let code = reader.expression()?.written();
    reader.0.peek().is_none().then(|| format!("{}: {code}", label.unwrap_or("$")))
}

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
    fn of(self, argument: String) -> Option<Self> {
        let Self::Call(name, mut arguments) = self else { return None };
        if library::is_source(&name) {
            arguments.push(argument);
            return Some(Self::Call(name, arguments));
        }
        Some(Self::Other(format!("{argument}.{name}({})", arguments.join(", "))))
    }

    fn joined(left: String, operator: &str, right: Self) -> Option<Self> {
        let method = |table: &[(&str, &'static str)], sign| table.iter().find(|it| it.0 == sign).map(|it| it.1);
        if let Some(shift) = method(&SHIFTS, operator) {
            return Some(Self::Other(format!("{}.{shift}({left})", right.written())));
        }
        if operator == "#" {
            return Some(Self::Other(format!("{left}.{}", right.written())));
        }
        let name = method(&OPERATORS, operator.trim_matches('|'))?;
        let right = right.written();
        Some(Self::Other(match (operator.starts_with('|'), operator.ends_with('|')) {
            (false, false) if left.parse::<f64>().is_ok() => format!("{left}{operator}{right}"),
            (true, false) => format!("{left}.{name}({right})"),
            (false, true) => format!("{left}.{name}.out({right})"),
            _ => format!("{left}.{name}.mix({right})"),
        }))
    }
}

struct Reader<'a>(Peekable<IntoIter<&'a str>>);

fn is_operand(token: &&str) -> bool {
    token.starts_with(|letter: char| letter.is_ascii_alphanumeric() || "\"([".contains(letter))
}

impl<'a> Reader<'a> {
    fn operator(&mut self) -> Option<&'a str> {
        self.0.next_if(|token| !is_operand(token) && ![")", "]", ","].contains(token))
    }

    fn expression(&mut self) -> Option<Code> {
        let left = self.application()?;
        self.chain(left)
    }

    fn chain(&mut self, mut left: Code) -> Option<Code> {
        while let Some(operator) = self.operator() {
            left = match (operator, self.0.peek()) {
                ("$", _) => left.of(self.expression()?.written())?,
                (".", _) => {
                    let inner = self.expression()?.of("x".to_owned())?;
                    Code::Other(format!("x => {}", left.of(inner.written())?.written()))
                }
                (_, Some(&")")) => {
                    Code::Call(SHIFTS.iter().find(|it| it.0 == operator)?.1.into(), vec![left.written()])
                }
                _ => Code::joined(left.written(), operator, self.application()?)?,
            };
        }
        Some(left)
    }

    fn application(&mut self) -> Option<Code> {
        let mut code = self.atom()?;
        while let (Code::Call(_, arguments), true) = (&mut code, self.0.peek().is_some_and(is_operand)) {
            arguments.push(self.atom()?.written());
        }
        Some(code)
    }

    fn atom(&mut self) -> Option<Code> {
        let (code, close) = match self.0.next().filter(is_operand)? {
            "(" if self.0.next_if_eq(&"-").is_some() => (Code::Other(format!("-{}", self.atom()?.written())), ")"),
            "(" if self.0.peek().is_some_and(is_operand) => (self.expression()?, ")"),
            "(" => (Code::Other(format!("x => {}", self.chain(Code::Other("x".to_owned()))?.written())), ")"),
            "[" => {
                let mut items = vec![self.expression()?.written()];
                while self.0.next_if_eq(&",").is_some() {
                    items.push(self.expression()?.written());
                }
                (Code::List(items), "]")
            }
            name if name.starts_with(char::is_alphabetic) => return Some(Code::Call(name.to_owned(), Vec::new())),
            literal => return Some(Code::Other(literal.to_owned())),
        };
        self.0.next_if_eq(&close).map(|_| code)
    }
}
