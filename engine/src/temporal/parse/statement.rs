//! Parses definitions, processes and the statements in them.

use super::{Parsed, Parser, UNITS};
use crate::diagnostic::{Diagnostic, Site};
use crate::limits::PARAMETERS;
use crate::temporal::syntax::{Definition, Form, Parameter, Source, Statement, Word};
use crate::temporal::token::Kind;

impl<'t> Parser<'t> {
    /// Adds a process or a definition to the source.
    pub(super) fn part(&mut self, source: &mut Source<'t>) -> Parsed<()> {
        if self.next.text == "process" && self.after_next().text != "(" {
            source.processes.push(self.process()?);
        } else {
            source.definitions.push(self.definition()?);
        }
        Ok(())
    }

    fn process(&mut self) -> Parsed<Vec<Statement<'t>>> {
        self.expect("process")?;
        // A process may have a name, which nothing reads.
        if self.next.kind == Kind::Name {
            self.take();
        }
        self.expect(":")?;
        let statements = self.block()?;
        for statement in &statements {
            if statement.is_emitted
                && let Some(name) = statement.target
            {
                let error = Diagnostic::new(name.site, "only a temporal function can emit");
                return Err(error.with_help("every name that a process binds can be read already"));
            }
        }
        Ok(statements)
    }

    fn definition(&mut self) -> Parsed<Definition<'t>> {
        let name = self.word("a name")?;
        let parameters = self.parameters()?;
        self.expect("=")?;
        let output = self.last_expression()?;
        if !self.accept("|>") {
            if !self.may_end_definition() {
                return Err(self.unexpected("`|>` or the end of the definition"));
            }
            return Ok(Definition { name, parameters, output, init: None, update: Vec::new() });
        }
        let open = self.expect("{")?;
        let init = self.init()?;
        let update = self.statements(open)?;
        let definition = Definition { name, parameters, output, init, update };
        if !definition.is_temporal() {
            let error = Diagnostic::new(name.site, format!("`{}` has no time source", name.text));
            return Err(error.with_help("give it a clock, as in `dt=10ms`, or a trigger parameter, as in `hit!`"));
        }
        Ok(definition)
    }

    fn may_end_definition(&self) -> bool {
        self.next.begins_line || matches!(self.next.kind, Kind::End | Kind::Name) || self.next.text == ";"
    }

    fn parameters(&mut self) -> Parsed<Vec<Parameter<'t>>> {
        let open = self.expect("(")?;
        let parameters = self.comma_separated(open, ")", Self::parameter)?;
        if let Some(extra) = parameters.get(PARAMETERS) {
            let message = format!("a function can have at most {PARAMETERS} parameters");
            return Err(Diagnostic::new(extra.name.site, message));
        }
        Ok(parameters)
    }

    fn parameter(&mut self) -> Parsed<Parameter<'t>> {
        let name = self.word("a parameter's name")?;
        // In `reset!=_`, the trigger's mark and the `=` are one token.
        if self.accept("!=") {
            return Ok(Parameter { name, is_trigger: true, default: Some(self.expression()?) });
        }
        let is_trigger = self.accept("!");
        let default = if self.accept("=") { Some(self.expression()?) } else { None };
        Ok(Parameter { name, is_trigger, default })
    }

    /// The statements of `init: { ... }`, if that comes next.
    fn init(&mut self) -> Parsed<Option<Vec<Statement<'t>>>> {
        let is_next = self.next.text == "init" && matches!(self.after_next().text, ":" | "{");
        if !is_next {
            return Ok(None);
        }
        self.take();
        self.expect(":")?;
        Ok(Some(self.block()?))
    }

    /// Statements in braces.
    fn block(&mut self) -> Parsed<Vec<Statement<'t>>> {
        let open = self.expect("{")?;
        self.statements(open)
    }

    /// Statements up to the partner of the brace at `open`.
    fn statements(&mut self, open: Site) -> Parsed<Vec<Statement<'t>>> {
        let mut statements = Vec::new();
        while !self.accept("}") {
            if self.accept(";") {
                continue;
            }
            let is_label = self.next.kind == Kind::Name && self.after_next().text == ":";
            if is_label && self.next.text == "init" {
                return Err(Diagnostic::new(self.next.site, "`init` can only come first in a function's block"));
            }
            // A label that begins a line belongs to a lane or to another process.
            if (is_label && self.next.begins_line) || self.next.kind == Kind::End {
                return Err(self.unclosed(open));
            }
            statements.push(self.statement()?);
        }
        Ok(statements)
    }

    fn statement(&mut self) -> Parsed<Statement<'t>> {
        if self.next.kind == Kind::Name && self.after_next().text == "(" {
            return Ok(Statement { target: None, is_emitted: false, value: self.operation()? });
        }
        let is_emitted = self.after_next().kind == Kind::Name && self.accept("emit");
        let target = self.word("an assignment or a call")?;
        if !self.accept("=") {
            return Err(self.missing_equals(target));
        }
        let value = self.last_expression()?;
        if matches!(value.form, Form::Text(_)) {
            let error = Diagnostic::new(value.site, "a name cannot hold text");
            return Err(error.with_help("mini-notation goes in double quotes"));
        }
        Ok(Statement { target: Some(target), is_emitted, value })
    }

    fn missing_equals(&self, target: Word) -> Diagnostic {
        let error = Diagnostic::new(target.site, format!("expected `=` after `{}`", target.text));
        match target.text {
            "const" | "let" | "var" => error.with_help("temporal code binds a name with `=` alone"),
            unit if UNITS.contains(&unit) => error.with_help("a unit touches its number, as in `10ms`"),
            _ if self.next.text == "." => self.unexpected("`=`"),
            _ => error,
        }
    }
}
