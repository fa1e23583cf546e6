//! Runs code: while compiling for the values of definitions, and on the audio thread to expand a rule.
//!
//! It has stacks of its own, so deep recursion takes none of the thread's, and a tail call takes none at all.

use super::book::{Form, Op};
use super::builtins::{self, BUILTINS, Call};
use super::cell::{Cell, Ref, Tier};
use super::context::Context;
use super::failure::{ARGUMENT_COUNT, ENDLESS_CALLS, Failure, Fallible, NO_LIST, NO_PROCEDURE};
use super::view::Space;
use crate::allocation::resident;
use crate::limits::{COMP_CALLS, COMP_OPERANDS};

/// Where some code is running.
#[derive(Clone, Copy, Debug)]
struct Place {
    code: Ref,
    /// The index of the next operation in the code's book.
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
    pub fn run_statement(&mut self, space: &mut Space, code: Ref) -> Result<Ref, Failure> {
        self.context.requests.clear();
        self.context.may_perform = true;
        let outcome = self.run(space, code, Ref::NIL);
        self.context.may_perform = false;
        outcome
    }

    /// The same as [`Self::run`], with no work if the result is known.
    pub fn expand(&mut self, space: &mut Space, code: Ref, scope: Ref) -> Result<Ref, Failure> {
        if code.tier() == space.current.tier
            && let Some(comp) = space.view().code(code).and_then(|code| code.expansion)
        {
            return Ok(comp.within(code.tier()));
        }
        self.run(space, code, scope)
    }

    /// Runs code that takes no arguments.
    pub fn run(&mut self, space: &mut Space, code: Ref, scope: Ref) -> Result<Ref, Failure> {
        self.operands.clear();
        self.callers.clear();
        let mut place = self.enter(space, code, scope, 0).map_err(|reason| Failure { reason, code, site: None })?;
        loop {
            let Place { code, next, .. } = place;
            let book = space.book(place.code.tier());
            place.next += 1;
            let op = book.code.get(next as usize).copied().unwrap_or(Op::Return);
            match self.execute(space, op, &mut place) {
                Ok(None) => {}
                Ok(Some(value)) => return Ok(value),
                Err(reason) => return Err(Failure { reason, code, site: book.sites.get(next as usize).copied() }),
            }
        }
    }

    /// Carries out one operation. Gives the result once the outermost code returns.
    #[inline(always)]
    fn execute(&mut self, space: &mut Space, op: Op, place: &mut Place) -> Fallible<Option<Ref>> {
        self.context.spend(1)?;
        let tier = place.code.tier();
        match op {
            Op::Constant(value) => self.push(value.within(tier))?,
            Op::Local(hops) => {
                self.context.spend(usize::from(hops) / 2)?;
                self.push(space.view().items(place.scope).nth(hops.into()).unwrap_or(Ref::NIL))?;
            }
            Op::Global(index) => self.push_global(space, index, place)?,
            Op::Earlier(form) => self.push_value_of(space, tier, space.book(tier).forms.get(form as usize), place)?,
            Op::Procedure(code) => {
                self.push(space.add(Cell::Procedure { code: code.within(tier), scope: place.scope })?)?;
            }
            Op::BindGroup(code) => place.scope = self.bind_group(space, code.within(tier), place.scope)?,
            Op::Bind => place.scope = space.add(Cell::Pair(self.pop(), place.scope))?,
            Op::Unbind(count) => {
                for _ in 0..count {
                    if let Some((_, outer)) = space.view().pair(place.scope) {
                        place.scope = outer;
                    }
                }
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
            Op::Unless(to) => {
                if self.pop() == Ref::FALSE {
                    place.next = to;
                }
            }
            Op::Or(to) => {
                let was_false = self.operands.pop_if(|value| *value == Ref::FALSE).is_some();
                if !was_false {
                    place.next = to;
                }
            }
        }
        Ok(None)
    }

    fn push(&mut self, value: Ref) -> Fallible<()> {
        if self.operands.len() >= COMP_OPERANDS {
            return Err(&ENDLESS_CALLS);
        }
        self.operands.push(value);
        Ok(())
    }

    fn pop(&mut self) -> Ref {
        self.operands.pop().unwrap_or(Ref::NIL)
    }

    /// Goes on in the callee. A tail call does not come back to the caller.
    fn go(&mut self, callee: Place, is_tail: bool, place: &mut Place) -> Fallible<()> {
        if self.callers.len() >= COMP_CALLS {
            return Err(&ENDLESS_CALLS);
        }
        if !is_tail {
            self.callers.push(*place);
        }
        *place = callee;
        Ok(())
    }

    /// A name that the current text has lost keeps its last meaning, so that renaming a rule stops nothing.
    #[inline(always)]
    fn push_global(&mut self, space: &mut Space, index: u32, place: &mut Place) -> Fallible<()> {
        let tier = place.code.tier();
        let book = space.book(tier);
        let current = space.current;
        let name = book.names.get(index as usize).ok_or(&NO_PROCEDURE)?;
        if tier != current.tier
            && let Some(form) = current.book.named(name.key)
        {
            return self.push_value_of(space, current.tier, Some(form), place);
        }
        self.push_value_of(space, tier, book.forms.get(name.form as usize), place)
    }

    /// Pushes the value of a form of the book at `tier`, or goes to the code that works it out.
    fn push_value_of(&mut self, space: &mut Space, tier: Tier, form: Option<&Form>, place: &mut Place) -> Fallible<()> {
        let form = form.ok_or(&NO_PROCEDURE)?;
        if let Some(value) = form.value {
            return self.push(value.within(tier));
        }
        let callee = self.enter(space, form.code.within(tier), Ref::NIL, 0)?;
        self.go(callee, false, place)
    }

    fn call(&mut self, space: &mut Space, mut arguments: usize, is_tail: bool, place: &mut Place) -> Fallible<()> {
        loop {
            let under = self.operands.len().checked_sub(arguments + 1).ok_or(&NO_PROCEDURE)?;
            match space.view().get(self.operands.remove(under)) {
                Cell::Procedure { code, scope } => {
                    let callee = self.enter(space, code, scope, arguments)?;
                    return self.go(callee, is_tail, place);
                }
                // What is to be applied is the first argument, so it now lies under the others.
                Cell::Builtin(builtins::APPLY) if arguments >= 2 => {
                    self.spread_last(space)?;
                    arguments = self.operands.len() - under - 1;
                    self.context.spend(1 + arguments)?;
                }
                Cell::Builtin(index) => {
                    let result = self.builtin(space, index, arguments, place.code)?;
                    return self.push(result);
                }
                _ => return Err(&NO_PROCEDURE),
            }
        }
    }

    /// Puts the items of the list on top of the stack in its place.
    fn spread_last(&mut self, space: &Space) -> Fallible<()> {
        let list = self.pop();
        if list != Ref::NIL && space.view().pair(list).is_none() {
            return Err(&NO_LIST);
        }
        for item in space.view().items(list) {
            self.push(item)?;
        }
        Ok(())
    }

    /// Takes so many arguments from the stack, and gives the start of the code with its parameters bound to them.
    fn enter(&mut self, space: &mut Space, at: Ref, mut scope: Ref, arguments: usize) -> Fallible<Place> {
        let code = *space.view().code(at).ok_or(&NO_PROCEDURE)?;
        if code.group_size > 0 {
            scope = self.bind_group(space, at, scope)?;
        }
        let first = self.operands.len().saturating_sub(arguments);
        let given = self.operands.get(first..).unwrap_or_default();
        let (named, further) = given.split_at_checked(code.parameters.into()).ok_or(&ARGUMENT_COUNT)?;
        if !code.has_rest && !further.is_empty() {
            return Err(&ARGUMENT_COUNT);
        }
        for value in named {
            scope = space.add(Cell::Pair(*value, scope))?;
        }
        if code.has_rest {
            let rest = space.list(further)?;
            scope = space.add(Cell::Pair(rest, scope))?;
        }
        self.operands.truncate(first);
        Ok(Place { code: at, next: code.entry, scope })
    }

    /// Each call binds the procedures of a group anew, since no cell can refer to itself.
    fn bind_group(&mut self, space: &mut Space, at: Ref, outer: Ref) -> Fallible<Ref> {
        let code = *space.view().code(at).ok_or(&NO_PROCEDURE)?;
        self.context.spend(code.group_size.into())?;
        let first = at.index().saturating_sub(code.place_in_group.into());
        let mut scope = outer;
        for index in first..first + usize::from(code.group_size) {
            let procedure = space.add(Cell::Procedure { code: Ref::new(at.tier(), index), scope: outer })?;
            scope = space.add(Cell::Pair(procedure, scope))?;
        }
        Ok(scope)
    }

    fn builtin(&mut self, space: &mut Space, index: u8, count: usize, origin: Ref) -> Fallible<Ref> {
        let builtin = BUILTINS.get(usize::from(index)).filter(|builtin| builtin.takes(count)).ok_or(&ARGUMENT_COUNT)?;
        let first = self.operands.len().saturating_sub(count);
        let arguments = self.operands.get(first..).unwrap_or_default();
        let result = (builtin.run)(&mut Call { space, context: &mut self.context, arguments, origin })?;
        self.operands.truncate(first);
        Ok(result)
    }
}
