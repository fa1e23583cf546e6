//! Lowers what is quoted.

use super::call::argument_count;
use super::{Lowering, Position};
use crate::comp::book::Op;
use crate::comp::builtins::APPEND;
use crate::comp::cell::{Cell, Ref};
use crate::comp::notes::first_word;
use crate::comp::read::{Datum, Parsed, Shape};
use crate::diagnostic::{Diagnostic, Site};
use crate::hash::key;
use crate::notation;
use crate::time::{Span, Time};

/// The signs without which mini-notation is the same in every cycle.
const VARYING: [char; 6] = ['<', '{', '/', '?', '|', '.'];

/// The cycles of such mini-notation in which every word is checked.
const CHECKED_CYCLES: i64 = 16;

impl<'t> Lowering<'_, '_, 't> {
    /// Lowers a datum as a constant that stands for itself.
    pub(super) fn quotation(&mut self, datum: &Datum<'t>, site: Site) -> Parsed<()> {
        let value = self.quoted(datum)?;
        self.constant(value, site);
        Ok(())
    }

    fn quoted(&mut self, datum: &Datum<'t>) -> Parsed<Ref> {
        let cell = match &datum.shape {
            Shape::Truth(holds) => return Ok(Ref::truth(*holds)),
            Shape::Number(number) => Cell::Number(*number),
            Shape::Name(".") => return Err(datum.error("a quoted list cannot have a dot")),
            Shape::Name(name) => Cell::Symbol { key: key(name), scale: (self.scales)(name).unwrap_or_default() },
            Shape::Text(text) => self.notation(text, datum.site)?,
            Shape::List(items) => {
                let items = items.iter().map(|item| self.quoted(item)).collect::<Parsed<Vec<_>>>()?;
                return self.with_space(datum.site, |space, _| space.list(&items));
            }
        };
        self.add(cell, datum.site)
    }

    fn notation(&mut self, text: &str, site: Site) -> Parsed<Cell> {
        let machine = &mut *self.notation;
        let varies = text.contains(VARYING);
        let pattern = notation::pattern(machine, text, site.start as usize + 1)?;
        let checked_cycles = if varies { CHECKED_CYCLES } else { 1 };
        machine.query(pattern, Span::new(Time::ZERO, checked_cycles.into())).map_err(|problem| problem.at(site))?;
        let mut events = (0..machine.mark()).filter_map(|index| machine.event(index));
        if let Some(stray) = events.find(|event| machine.number(event.value).is_err()) {
            let word = first_word(machine.memory(), stray.source).unwrap_or(site);
            let error = Diagnostic::new(word, "mini-notation in a comp has only degrees of the scale");
            return Err(error.with_help("for example: (literal 2 \"0 [2 4] ~ -1\")"));
        }
        machine.discard(0);
        Ok(Cell::Notation { pattern, key: key((self.form_name, text)) as u32, varies })
    }

    /// Lowers what follows a backtick.
    pub(super) fn template(&mut self, datum: &Datum<'t>) -> Parsed<()> {
        let site = datum.site;
        if let Some([inserted]) = datum.after("unquote") {
            return self.expression(inserted, Position::Inner);
        }
        let Some(items) = datum.list() else { return self.quotation(datum, site) };
        if items.iter().all(|item| item.after("unquote-splicing").is_none()) {
            return self.template_list(items, site);
        }
        self.derived(&APPEND, site)?;
        for item in items {
            match item.after("unquote-splicing") {
                Some([spliced]) => self.expression(spliced, Position::Inner)?,
                _ => self.template_list(std::slice::from_ref(item), site)?,
            }
        }
        self.emit(Op::Call { arguments: argument_count(items.len(), site)?, is_tail: false }, site);
        Ok(())
    }

    fn template_list(&mut self, items: &[Datum<'t>], site: Site) -> Parsed<()> {
        let mark = self.mark();
        for item in items {
            self.template(item)?;
        }
        self.builtin("list", mark, items.len(), site)
    }
}
