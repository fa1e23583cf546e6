//! Lowers calls.

use std::ops::RangeInclusive;

use super::{KnobUse, Lowering};
use crate::comp::book::Op;
use crate::comp::builtins::{self, ANY, APPLY, Call};
use crate::comp::cell::Ref;
use crate::comp::help;
use crate::comp::read::{Datum, Parsed, Shape};
use crate::diagnostic::{Diagnostic, Site};
use crate::limits::COMP_OPERANDS;

fn count(name: &str, wanted: &RangeInclusive<usize>, given: usize, site: Site) -> Parsed<()> {
    let least = *wanted.start();
    let most = *wanted.end();
    let count = match most {
        _ if wanted.contains(&given) => return Ok(()),
        ANY => format!("at least {least}"),
        _ if least == most => least.to_string(),
        _ => format!("{least} to {most}"),
    };
    let plural = if least == 1 && matches!(most, 1 | ANY) { "" } else { "s" };
    Err(Diagnostic::new(site, format!("`{name}` takes {count} argument{plural}, not {given}")))
}

impl<'t> Lowering<'_, '_, 't> {
    pub(super) fn call(&mut self, head: &Datum<'t>, arguments: &[Datum<'t>], site: Site, is_tail: bool) -> Parsed<()> {
        let name = head.name().unwrap_or_default();
        match builtins::find(name).filter(|_| !self.is_defined(name)) {
            Some((index, builtin)) if index != APPLY => {
                count(name, &builtin.arguments, arguments.len(), site)
                    .map_err(|error| Diagnostic { help: help::usage(name), ..error })?;
                let (mark, (arguments, label)) = match arguments {
                    [numbers @ .., label] if name == "knob" && numbers.len() == 3 => {
                        (self.mark(), (numbers, Some(label)))
                    }
                    _ => (self.mark(), (arguments, None)),
                };
                arguments.iter().try_for_each(|argument| self.expression(argument, false))?;
                if name == "knob" {
                    self.note_knob(mark, arguments.len(), label, site)?;
                }
                self.builtin(name, mark, arguments.len(), site)
            }
            _ => {
                let global = self.globals.get(name).filter(|_| self.borrower.is_none() && !self.scope.contains(&name));
                if let Some(wanted) = global.and_then(|global| global.arguments.as_ref()) {
                    count(name, wanted, arguments.len(), site)?;
                }
                if !matches!(head.shape, Shape::Name(_) | Shape::List(_)) {
                    return Err(crate::comp::trouble::NO_PROCEDURE.at(site));
                }
                [head].into_iter().chain(arguments).try_for_each(|item| self.expression(item, false))?;
                self.emit(Op::Call { arguments: operands(arguments.len(), site)?, is_tail }, site);
                Ok(())
            }
        }
    }

    pub(super) fn mark(&self) -> usize {
        self.draft.ops.len()
    }

    /// The so many arguments that were emitted since `mark`, if all are constant.
    fn constants(&self, mark: usize, count: usize) -> Option<Vec<Ref>> {
        let ops = self.draft.ops.get(mark..).filter(|ops| ops.len() == count)?;
        ops.iter().map(|(op, _)| if let Op::Constant(value) = op { Some(*value) } else { None }).collect()
    }

    /// Calls a function now if its arguments are constant, so that a mistake in a literal is found when it is written.
    pub(super) fn builtin(&mut self, name: &str, mark: usize, count: usize, site: Site) -> Parsed<()> {
        let Some((index, builtin)) = builtins::find(name) else { return Ok(()) };
        let Some(arguments) = self.constants(mark, count).filter(|_| builtin.is_pure()) else {
            self.emit(Op::Builtin { index, arguments: operands(count, site)? }, site);
            return Ok(());
        };
        self.draft.ops.truncate(mark);
        let origin = self.draft.at;
        let arguments = arguments.as_slice();
        let value = self.with(site, |space, context| (builtin.run)(&mut Call { space, context, arguments, origin }))?;
        self.constant(value, site)
    }

    fn note_knob(&mut self, mark: usize, count: usize, label: Option<&Datum<'t>>, site: Site) -> Parsed<()> {
        let label = match label.map(|label| (label, &label.shape, label.after("quote"))) {
            None => self.form.1,
            Some((_, Shape::Text(text), _) | (_, _, Some([Datum { shape: Shape::Name(text), .. }]))) => text,
            Some((other, ..)) => return Err(other.error("a knob's label is a word with a quote, as in `'steer`")),
        };
        let (Some(arguments), Some((_, knob))) = (self.constants(mark, count), builtins::find("knob")) else {
            return Ok(());
        };
        let numbers = self.with(site, |space, context| {
            (knob.run)(&mut Call { space, context, arguments: &arguments, origin: Ref::NIL })?;
            arguments.iter().map(|it| space.view().number(*it).map(|it| it.to_f64())).collect::<Result<Vec<_>, _>>()
        })?;
        if let [number, range @ ..] = numbers.as_slice() {
            let index = *number as u8 - 1;
            let range = match *range {
                [low, high] => Some(crate::pattern::KnobRange { low, high }),
                _ => None,
            };
            self.knobs.push(KnobUse { index, range, label: label.to_owned(), site });
        }
        Ok(())
    }
}

pub(super) fn operands(count: usize, site: Site) -> Parsed<u16> {
    let fits = u16::try_from(count).ok().filter(|_| count <= COMP_OPERANDS / 2);
    fits.ok_or_else(|| Diagnostic::new(site, format!("a call can have at most {} arguments", COMP_OPERANDS / 2)))
}
