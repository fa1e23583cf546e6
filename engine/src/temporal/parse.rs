//! Reads definitions and processes. Line breaks are white space, but a call's or an index's bracket begins no line.

mod expression;
mod parts;

use super::syntax::{Definition, Form, Parameter, Source, Statement, Word};
use super::token::{self, Kind, Token};
use crate::diagnostic::{Diagnostic, LONG_NAME, Site};
use crate::limits::{NAME_BYTES, PARAMETERS};
pub(crate) use expression::UNITS;
pub(crate) use parts::begins_temporal;
pub(crate) use parts::{Split, has_parts, split};

type Parsed<T> = Result<T, Diagnostic>;

#[derive(Clone, Copy)]
struct Reader<'t> {
    text: &'t str,
    next: Token<'t>,
    /// Where the last token ended.
    end: u32,
    depth: usize,
}

impl<'t> Reader<'t> {
    fn new(text: &'t str, offset: usize) -> Self {
        Self { text, next: token::at(text, offset), end: offset as u32, depth: 0 }
    }

    fn take(&mut self) -> Token<'t> {
        self.end = self.next.site.end;
        std::mem::replace(&mut self.next, token::at(self.text, self.end as usize))
    }

    fn after_next(&self) -> Token<'t> {
        token::at(self.text, self.next.site.end as usize)
    }

    fn accept(&mut self, text: &str) -> bool {
        (self.next.text == text).then(|| self.take()).is_some()
    }

    fn expect(&mut self, text: &str) -> Parsed<Site> {
        if self.next.text == text { Ok(self.take().site) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    /// Takes the partner of the bracket at `open`. One that is missing is noticed far from the mistake.
    fn close(&mut self, open: Site, bracket: &str) -> Parsed<()> {
        if self.next.kind == Kind::End || (self.next.text != bracket && self.next.begins_line) {
            return Err(self.unclosed(open));
        }
        self.expect(bracket).map(drop)
    }

    fn unclosed(&self, open: Site) -> Diagnostic {
        let sign = self.text.get(open.range()).unwrap_or_default();
        Diagnostic::new(open, format!("this `{sign}` is never closed"))
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        let Token { kind, text, site, .. } = self.next;
        match (kind, text) {
            (Kind::End, _) => {
                let last = Site { start: self.end.saturating_sub(1), end: self.end };
                Diagnostic::new(last, format!("expected {wanted} after this"))
            }
            (Kind::Sign, "\"" | "'" | "`") => self.unclosed(site),
            (Kind::Sign, ".") => Diagnostic::new(site, "temporal code has no methods")
                .with_help("make the pattern with `const` outside the process, and use its name here"),
            _ => {
                let shown: String = text.chars().take(30).collect();
                Diagnostic::new(site, format!("expected {wanted}, found `{shown}`"))
            }
        }
    }

    fn word(&mut self, wanted: &str) -> Parsed<Word<'t>> {
        if self.next.kind != Kind::Name || self.next.text == "_" {
            return Err(self.unexpected(wanted));
        }
        let Token { text, site, .. } = self.take();
        if text.len() > NAME_BYTES { Err(LONG_NAME.at(site)) } else { Ok(Word { text, site }) }
    }

    /// Items with commas between them, up to a closing bracket.
    fn listed<T>(&mut self, open: Site, close: &str, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while self.next.text != close {
            items.push(item(self)?);
            if !self.accept(",") {
                break;
            }
        }
        self.close(open, close).map(|()| items)
    }

    fn part(&mut self, source: &mut Source<'t>) -> Parsed<()> {
        if self.next.text != "process" || self.after_next().text == "(" {
            return self.definition().map(|definition| source.definitions.push(definition));
        }
        self.take();
        if self.next.kind == Kind::Name {
            self.take();
        }
        self.expect(":")?;
        let statements = self.expect("{").and_then(|open| self.statements(open))?;
        if let Some(name) = statements.iter().find_map(|it| it.target.filter(|_| it.is_emitted)) {
            return Err(Diagnostic::new(name.site, "only a temporal function can emit")
                .with_help("every name that a process binds can be read already"));
        }
        source.processes.push(statements);
        Ok(())
    }

    fn definition(&mut self) -> Parsed<Definition<'t>> {
        let name = self.word("a name")?;
        let parameters = self.expect("(").and_then(|open| self.listed(open, ")", Self::parameter))?;
        if let Some(extra) = parameters.get(PARAMETERS) {
            return Err(Diagnostic::new(
                extra.name.site,
                format!("a function can have at most {PARAMETERS} parameters"),
            ));
        }
        self.expect("=")?;
        let mut definition =
            Definition { name, parameters, output: self.last_expression()?, init: None, update: vec![] };
        if self.accept("|>") {
            let open = self.expect("{")?;
            if self.next.text == "init" && matches!(self.after_next().text, ":" | "{") {
                self.take();
                self.expect(":")?;
                definition.init = Some(self.expect("{").and_then(|open| self.statements(open))?);
            }
            definition.update = self.statements(open)?;
            if !definition.is_temporal() {
                return Err(Diagnostic::new(name.site, format!("`{}` has no time source", name.text))
                    .with_help("give it a clock, as in `dt=10ms`, or a trigger parameter, as in `hit!`"));
            }
        } else if !(self.next.begins_line || matches!(self.next.kind, Kind::End | Kind::Name) || self.next.text == ";")
        {
            return Err(self.unexpected("`|>` or the end of the definition"));
        }
        Ok(definition)
    }

    fn parameter(&mut self) -> Parsed<Parameter<'t>> {
        let name = self.word("a parameter's name")?;
        let (is_trigger, has_default) =
            if self.accept("!=") { (true, true) } else { (self.accept("!"), self.accept("=")) };
        Ok(Parameter { name, is_trigger, default: has_default.then(|| self.expression()).transpose()? })
    }

    fn statements(&mut self, open: Site) -> Parsed<Vec<Statement<'t>>> {
        let mut statements = Vec::new();
        while !self.accept("}") {
            match self.after_next().text {
                _ if self.accept(";") => {}
                ":" if self.next.text == "init" => {
                    return Err(Diagnostic::new(self.next.site, "`init` can only come first in a function's block"));
                }
                // A lane or another process.
                ":" if self.next.kind == Kind::Name && self.next.begins_line => return Err(self.unclosed(open)),
                _ if self.next.kind == Kind::End => return Err(self.unclosed(open)),
                _ => statements.push(self.statement()?),
            }
        }
        Ok(statements)
    }

    fn statement(&mut self) -> Parsed<Statement<'t>> {
        if self.next.kind == Kind::Name && self.after_next().text == "(" {
            return Ok(Statement { target: None, is_emitted: false, value: self.operation(0)? });
        }
        let is_emitted = self.after_next().kind == Kind::Name && self.accept("emit");
        let target = self.word("an assignment or a call")?;
        if !self.accept("=") {
            let error = Diagnostic::new(target.site, format!("expected `=` after `{}`", target.text));
            return Err(match target.text {
                "const" | "let" | "var" => error.with_help("temporal code binds a name with `=` alone"),
                unit if UNITS.contains(&unit) => error.with_help("a unit touches its number, as in `10ms`"),
                _ if self.next.text == "." => self.unexpected("`=`"),
                _ => error,
            });
        }
        let value = self.last_expression()?;
        if matches!(value.form, Form::Text(_)) {
            return Err(
                Diagnostic::new(value.site, "a name cannot hold text").with_help("mini-notation goes in double quotes")
            );
        }
        Ok(Statement { target: Some(target), is_emitted, value })
    }
}
