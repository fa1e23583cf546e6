//! Runs code: while compiling for the values of definitions, and on the audio thread to expand a rule.
//!
//! It has stacks of its own, so deep recursion takes none of the thread's, and a tail call takes none at all.

use super::book::{Form, Op};
use super::builtins::{self, BUILTINS, Call};
use super::cell::{Cell, Ref};
use super::context::Context;
use super::heap::Space;
use super::trouble::{ARGUMENTS, Done, ENDLESS_CALLS, NO_LIST, NO_PROCEDURE, Trouble};
use crate::allocation::resident;
use crate::limits::{COMP_CALLS, COMP_OPERANDS};

#[derive(Clone, Copy, Debug)]
struct Place {
    code: Ref,
    next: u32,
    scope: Ref,
}

#[derive(Debug)]
pub(super) struct Evaluator {
    operands: Vec<Ref>,
    callers: Vec<Place>,
    pub context: Context,
}

impl Evaluator {
    pub fn new() -> Self {
        Self { operands: resident(COMP_OPERANDS), callers: resident(COMP_CALLS), context: Context::new() }
    }

    /// Runs a statement's code. What it performs is then in the context.
    pub fn state(&mut self, space: &mut Space, code: Ref) -> Result<Ref, Trouble> {
        self.context.requests.clear();
        self.context.may_perform = true;
        let outcome = self.run(space, code, Ref::NIL);
        self.context.may_perform = false;
        outcome
    }

    /// The same as [`Self::run`], with no work if the result is known.
    pub fn expand(&mut self, space: &mut Space, code: Ref, scope: Ref) -> Result<Ref, Trouble> {
        let known = space.view().code(code).and_then(|it| it.expansion).filter(|_| code.tier() == space.today.0);
        known.map_or_else(|| self.run(space, code, scope), |comp| Ok(comp.within(code.tier())))
    }

    /// Runs code that takes no arguments.
    pub fn run(&mut self, space: &mut Space, code: Ref, scope: Ref) -> Result<Ref, Trouble> {
        self.operands.clear();
        self.callers.clear();
        let mut place = self.enter(space, code, scope, 0).map_err(|reason| Trouble { reason, code, site: None })?;
        loop {
            let Place { code, next, .. } = place;
            let book = space.book(place.code.tier());
            place.next += 1;
            match self.perform(space, book.code.get(next as usize).copied().unwrap_or(Op::Return), &mut place) {
                Ok(None) => {}
                Ok(Some(value)) => return Ok(value),
                Err(reason) => return Err(Trouble { reason, code, site: book.sites.get(next as usize).copied() }),
            }
        }
    }

    /// Gives the result once the outermost code returns.
    #[inline(always)]
    fn perform(&mut self, space: &mut Space, op: Op, place: &mut Place) -> Done<Option<Ref>> {
        self.context.spend(1)?;
        let tier = place.code.tier();
        match op {
            Op::Constant(value) => self.push(value.within(tier))?,
            Op::Local(hops) => {
                self.context.spend(usize::from(hops) / 2)?;
                self.push(space.view().items(place.scope).nth(hops.into()).unwrap_or(Ref::NIL))?;
            }
            Op::Global(index) => {
                let book = space.book(tier);
                let (today, newest) = space.today;
                let name = book.names.get(index as usize);
                // A name that the text has lost keeps its last meaning, so that renaming a rule stops nothing.
                match name.filter(|_| tier != today).and_then(|name| newest.named(name.key)) {
                    Some(form) => self.look_up(space, today, Some(form), place)?,
                    None => self.look_up(space, tier, name.and_then(|it| book.forms.get(it.form as usize)), place)?,
                }
            }
            Op::Earlier(form) => self.look_up(space, tier, space.book(tier).forms.get(form as usize), place)?,
            Op::Procedure(code) => {
                self.push(space.add(Cell::Procedure { code: code.within(tier), scope: place.scope })?)?;
            }
            Op::Kin(code) => place.scope = self.with_kin(space, code.within(tier), place.scope)?,
            Op::Bind => place.scope = space.add(Cell::Pair(self.pop(), place.scope))?,
            Op::Unbind(count) => {
                place.scope = (0..count).fold(place.scope, |it, _| space.view().pair(it).map_or(it, |(_, rest)| rest));
            }
            Op::Drop => drop(self.pop()),
            Op::Call { arguments, is_tail } => self.call(space, arguments.into(), is_tail, place)?,
            Op::Builtin { index, arguments } => {
                let result = self.builtin(space, index, arguments.into(), place.code)?;
                self.push(result)?;
            }
            Op::Return => match self.callers.pop() {
                Some(caller) => *place = caller,
                None => return Ok(Some(self.pop())),
            },
            Op::Jump(to) => place.next = to,
            Op::Unless(to) if self.pop() == Ref::FALSE => place.next = to,
            Op::Unless(_) => {}
            Op::Or(to) if self.operands.pop_if(|value| *value == Ref::FALSE).is_none() => place.next = to,
            Op::Or(_) => {}
        }
        Ok(None)
    }

    fn push(&mut self, value: Ref) -> Done<()> {
        if self.operands.len() >= COMP_OPERANDS {
            return Err(&ENDLESS_CALLS);
        }
        self.operands.push(value);
        Ok(())
    }

    fn pop(&mut self) -> Ref {
        self.operands.pop().unwrap_or(Ref::NIL)
    }

    fn go(&mut self, callee: Place, is_tail: bool, place: &mut Place) -> Done<()> {
        if self.callers.len() >= COMP_CALLS {
            return Err(&ENDLESS_CALLS);
        }
        let caller = std::mem::replace(place, callee);
        self.callers.extend((!is_tail).then_some(caller));
        Ok(())
    }

    fn look_up(&mut self, space: &mut Space, tier: u8, form: Option<&Form>, place: &mut Place) -> Done<()> {
        let form = form.ok_or(&NO_PROCEDURE)?;
        match form.value {
            Some(value) => self.push(value.within(tier)),
            None => self.enter(space, form.code.within(tier), Ref::NIL, 0).and_then(|it| self.go(it, false, place)),
        }
    }

    fn call(&mut self, space: &mut Space, mut arguments: usize, is_tail: bool, place: &mut Place) -> Done<()> {
        loop {
            let under = self.operands.len().checked_sub(arguments + 1).ok_or(&NO_PROCEDURE)?;
            match space.view().get(self.operands.remove(under)) {
                Cell::Procedure { code, scope } => {
                    return self.enter(space, code, scope, arguments).and_then(|it| self.go(it, is_tail, place));
                }
                // What is to be applied is the first argument, so it now lies under the others.
                Cell::Builtin(builtins::APPLY) if arguments >= 2 => {
                    let list = Some(self.pop()).filter(|it| *it == Ref::NIL || space.view().pair(*it).is_some());
                    space.view().items(list.ok_or(&NO_LIST)?).try_for_each(|item| self.push(item))?;
                    arguments = self.operands.len() - under - 1;
                    self.context.spend(1 + arguments)?;
                }
                Cell::Builtin(index) => {
                    return self.builtin(space, index, arguments, place.code).and_then(|result| self.push(result));
                }
                _ => return Err(&NO_PROCEDURE),
            }
        }
    }

    /// Takes so many arguments from the stack.
    fn enter(&mut self, space: &mut Space, at: Ref, mut scope: Ref, arguments: usize) -> Done<Place> {
        let code = *space.view().code(at).ok_or(&NO_PROCEDURE)?;
        if code.kin > 0 {
            scope = self.with_kin(space, at, scope)?;
        }
        let first = self.operands.len().saturating_sub(arguments);
        let given = self.operands.get(first..).and_then(|given| given.split_at_checked(code.parameters.into()));
        let (named, rest) = given.filter(|(_, rest)| code.has_rest || rest.is_empty()).ok_or(&ARGUMENTS)?;
        let rest = code.has_rest.then(|| space.list(rest)).transpose()?;
        scope = named.iter().chain(&rest).try_fold(scope, |scope, value| space.add(Cell::Pair(*value, scope)))?;
        self.operands.truncate(first);
        Ok(Place { code: at, next: code.entry, scope })
    }

    /// Each call binds the kin anew, since no cell can refer to itself.
    fn with_kin(&mut self, space: &mut Space, at: Ref, outer: Ref) -> Done<Ref> {
        let code = *space.view().code(at).ok_or(&NO_PROCEDURE)?;
        self.context.spend(code.kin.into())?;
        let first = at.index().saturating_sub(code.place.into());
        (first..first + usize::from(code.kin)).try_fold(outer, |scope, index| {
            let procedure = space.add(Cell::Procedure { code: Ref::new(at.tier(), index), scope: outer })?;
            space.add(Cell::Pair(procedure, scope))
        })
    }

    fn builtin(&mut self, space: &mut Space, index: u8, count: usize, origin: Ref) -> Done<Ref> {
        let builtin = BUILTINS.get(usize::from(index)).filter(|it| it.takes(count)).ok_or(&ARGUMENTS)?;
        let first = self.operands.len().saturating_sub(count);
        let arguments = self.operands.get(first..).unwrap_or_default();
        let result = (builtin.run)(&mut Call { space, context: &mut self.context, arguments, origin })?;
        self.operands.truncate(first);
        Ok(result)
    }
}
