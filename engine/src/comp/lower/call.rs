//! Lowers calls.

use std::ops::RangeInclusive;

use super::{KnobUse, Lowering, Position};
use crate::comp::book::Op;
use crate::comp::builtins::{self, ANY, APPLY, Builtin, Call};
use crate::comp::cell::Ref;
use crate::comp::failure::{Fallible, NO_PROCEDURE};
use crate::comp::help;
use crate::comp::read::{Datum, Parsed, Shape};
use crate::diagnostic::{Diagnostic, Site};
use crate::limits::COMP_OPERANDS;
use crate::pattern::KnobRange;
use crate::time::Time;

impl<'t> Lowering<'_, '_, 't> {
    pub(super) fn call(
        &mut self,
        head: &Datum<'t>,
        arguments: &[Datum<'t>],
        site: Site,
        position: Position,
    ) -> Parsed<()> {
        let name = head.name().unwrap_or_default();
        if let Some((index, builtin)) = builtins::find(name)
            && index != APPLY
            && !self.is_defined(name)
        {
            return self.call_builtin(builtin, arguments, site);
        }
        if !self.scope.contains(&name)
            && let Some(wanted) = self.global(name).and_then(|global| global.arguments.as_ref())
        {
            check_count(name, wanted, arguments.len(), site)?;
        }
        if !matches!(head.shape, Shape::Name(_) | Shape::List(_)) {
            return Err(NO_PROCEDURE.at(site));
        }
        self.expression(head, Position::Inner)?;
        self.operands(arguments)?;
        let arguments = argument_count(arguments.len(), site)?;
        self.emit(Op::Call { arguments, is_tail: position == Position::Tail }, site);
        Ok(())
    }

    fn call_builtin(&mut self, builtin: &Builtin, mut arguments: &[Datum<'t>], site: Site) -> Parsed<()> {
        check_count(builtin.name, &builtin.arguments, arguments.len(), site)
            .map_err(|error| Diagnostic { help: help::usage(builtin.name), ..error })?;
        let is_knob = builtin.name == "knob";
        // Only the editor needs a knob's label, so it is not evaluated.
        let label = if is_knob && arguments.len() == 4 { arguments.split_off_last() } else { None };
        let mark = self.mark();
        self.operands(arguments)?;
        if is_knob {
            let label = self.knob_label(label)?;
            if let Some(constants) = self.constants(mark, arguments.len()) {
                self.note_knob(builtin, &constants, label, site)?;
            }
        }
        self.builtin(builtin.name, mark, arguments.len(), site)
    }

    /// The index of the next operation that is emitted.
    pub(super) fn mark(&self) -> usize {
        self.draft.ops.len()
    }

    /// The so many arguments that were emitted since `mark`, if all are constant.
    fn constants(&self, mark: usize, count: usize) -> Option<Vec<Ref>> {
        let ops = self.draft.ops.get(mark..).filter(|ops| ops.len() == count)?;
        ops.iter().map(|emitted| if let Op::Constant(value) = emitted.op { Some(value) } else { None }).collect()
    }

    /// Calls a built-in function with the so many arguments that were emitted since `mark`.
    ///
    /// It is called now if they are constant, so that a mistake in a literal is found when it is written.
    pub(super) fn builtin(&mut self, name: &str, mark: usize, count: usize, site: Site) -> Parsed<()> {
        let Some((index, builtin)) = builtins::find(name) else { return Ok(()) };
        if builtin.is_pure()
            && let Some(constants) = self.constants(mark, count)
        {
            self.draft.ops.truncate(mark);
            let value = self.run_now(builtin, &constants, self.draft.at, site)?;
            self.constant(value, site);
        } else {
            self.emit(Op::Builtin { index, arguments: argument_count(count, site)? }, site);
        }
        Ok(())
    }

    fn run_now(&mut self, builtin: &Builtin, arguments: &[Ref], origin: Ref, site: Site) -> Parsed<Ref> {
        self.with_space(site, |space, context| (builtin.run)(&mut Call { space, context, arguments, origin }))
    }

    /// A knob with no label of its own has the name of its form.
    fn knob_label(&self, label: Option<&Datum<'t>>) -> Parsed<&'t str> {
        let Some(label) = label else { return Ok(self.form_name) };
        match (&label.shape, label.after("quote")) {
            (Shape::Text(text), _) | (_, Some([Datum { shape: Shape::Name(text), .. }])) => Ok(text),
            _ => Err(label.error("a knob's label is a word with a quote, as in `'steer`")),
        }
    }

    /// Checks the constant arguments of `knob` by calling it, and notes the knob for the editor.
    fn note_knob(&mut self, knob: &Builtin, arguments: &[Ref], label: &str, site: Site) -> Parsed<()> {
        self.run_now(knob, arguments, Ref::NIL, site)?;
        let numbers = self.with_space(site, |space, _| {
            let number = |argument: &Ref| space.view().number(*argument).map(Time::to_f64);
            arguments.iter().map(number).collect::<Fallible<Vec<_>>>()
        })?;
        let Some((number, ends)) = numbers.split_first() else { return Ok(()) };
        let range = match *ends {
            [low, high] => Some(KnobRange { low, high }),
            _ => None,
        };
        self.knobs.push(KnobUse { index: *number as u8 - 1, range, label: label.to_owned(), site });
        Ok(())
    }
}

fn check_count(name: &str, wanted: &RangeInclusive<usize>, given: usize, site: Site) -> Parsed<()> {
    if wanted.contains(&given) {
        return Ok(());
    }
    let least = *wanted.start();
    let most = *wanted.end();
    let count = match most {
        ANY => format!("at least {least}"),
        _ if least == most => least.to_string(),
        _ => format!("{least} to {most}"),
    };
    let plural = if least == 1 && matches!(most, 1 | ANY) { "" } else { "s" };
    Err(Diagnostic::new(site, format!("`{name}` takes {count} argument{plural}, not {given}")))
}

/// The number of a call's arguments, if the evaluator's stack has room for them.
pub(super) fn argument_count(count: usize, site: Site) -> Parsed<u16> {
    const MOST: usize = COMP_OPERANDS / 2;
    match u16::try_from(count) {
        Ok(fitting) if count <= MOST => Ok(fitting),
        _ => Err(Diagnostic::new(site, format!("a call can have at most {MOST} arguments"))),
    }
}
