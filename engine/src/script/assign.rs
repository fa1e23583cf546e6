//! Gives values to variables and members, and takes lists and objects apart.

use super::evaluate::Frame;
use super::operators;
use crate::pattern::{Args, Machine, Outcome, Problem, Record, Slice, Text, Value, Wanted};
use crate::script_tree::{Code, Expr};

/// A member that is read or changed: `owner[key]`.
#[derive(Clone, Copy)]
struct Place {
    owner: Value,
    key: Value,
}

impl Machine<'_> {
    #[inline(never)]
    pub(super) fn evaluate_change(&mut self, code: Code, frame: Frame) -> Outcome<Value> {
        match self.memory().expr(code) {
            Expr::Assign { target, value, site } => {
                let value = self.evaluate(value, frame)?;
                let value = self.share(value)?;
                self.blaming(site, |machine| machine.give(target, value, frame))?;
                Ok(value)
            }
            Expr::Update { target, operator, value, old, site } => self.blaming(site, |machine| {
                let place = machine.place(target, frame)?;
                let before = match place {
                    Some(Place { owner, key }) => machine.member(owner, key)?,
                    None => machine.evaluate(target, frame)?,
                };
                let operand = machine.evaluate(value, frame)?;
                let after = operators::binary(machine, operator, before, operand)?;
                match place {
                    Some(Place { owner, key }) => machine.set_member(owner, key, after)?,
                    None => machine.give(target, after, frame)?,
                }
                Ok(if old { before } else { after })
            }),
            Expr::Delete(target) => {
                if let Some(Place { owner, key }) = self.place(target, frame)? {
                    self.delete_member(owner, key)?;
                }
                Ok(Value::Bool(true))
            }
            _ => Ok(Value::Undefined),
        }
    }

    /// The place that a target names, if it is a member.
    fn place(&mut self, target: Code, frame: Frame) -> Outcome<Option<Place>> {
        let Expr::Member { object, key, .. } = self.memory().expr(target) else { return Ok(None) };
        let owner = self.evaluate_owner(object, frame)?;
        if owner == Value::Dropped {
            return Ok(Some(Place { owner, key: Value::Undefined }));
        }
        Ok(Some(Place { owner, key: self.evaluate(key, frame)? }))
    }

    /// Evaluates something that may be about to be changed. A list or record inside an event's value, as in
    /// `event.value.note = 60`, first becomes an array or object of its owner's.
    pub(super) fn evaluate_owner(&mut self, code: Code, frame: Frame) -> Outcome<Value> {
        let Expr::Member { site, .. } = self.memory().expr(code) else { return self.evaluate(code, frame) };
        self.nested(|machine| match machine.place(code, frame)? {
            None | Some(Place { owner: Value::Dropped, .. }) => Ok(Value::Dropped),
            Some(Place { owner, key }) => machine.blaming(site, |machine| {
                let found = machine.member(owner, key)?;
                let shared = machine.share(found)?;
                if shared != found && machine.can_change(owner) {
                    machine.set_member(owner, key, shared)?;
                }
                Ok(shared)
            }),
        })
    }

    /// Gives a value to a target: a variable, a member, or a list or object of targets.
    pub(super) fn give(&mut self, target: Code, value: Value, frame: Frame) -> Outcome<()> {
        let slot = match self.memory().expr(target) {
            Expr::Local { hops, index } => self.local(frame, hops, index)?,
            Expr::Global(slot, _) => slot,
            Expr::Constant(_) => return Ok(()),
            Expr::Missing(..) => return self.evaluate(target, frame).map(drop),
            Expr::Free { name, .. } => return self.give_free(target, name, value, frame),
            _ => return self.nested(|machine| machine.give_parts(target, value, frame)),
        };
        let value = self.share(value)?;
        self.store(slot, value)
    }

    /// As in JavaScript, a bare name can be changed only once something has defined it.
    #[inline(never)]
    fn give_free(&mut self, target: Code, name: Text, value: Value, frame: Frame) -> Outcome<()> {
        if self.window_field(name)?.is_none() {
            self.evaluate(target, frame)?;
        }
        self.set_member(self.window(), Value::Text(name), value)
    }

    #[inline(never)]
    fn give_parts(&mut self, target: Code, value: Value, frame: Frame) -> Outcome<()> {
        match self.memory().expr(target) {
            Expr::Default { target, value: default } => {
                let value = if value == Value::Undefined { self.evaluate(default, frame)? } else { value };
                self.give(target, value, frame)
            }
            Expr::List(targets, site) => {
                let items = self.blaming(site, |machine| machine.iterate(value))?;
                self.bind_items(targets, Args::Many(items), frame)
            }
            Expr::Record(_, site) if value.is_nullish() => {
                self.blaming(site, |_| Err(Problem::expected(Wanted::Object, value)))
            }
            Expr::Record(targets, _) => self.bind_fields(targets, value, frame),
            _ => match self.place(target, frame)? {
                Some(Place { owner, key }) => self.set_member(owner, key, value),
                None => Ok(()),
            },
        }
    }

    pub(super) fn bind_items(&mut self, targets: Slice, items: Args, frame: Frame) -> Outcome<()> {
        self.spend(targets.len as usize / 2)?;
        for (index, target) in targets.indices().map(Code).enumerate() {
            match self.memory().expr(target) {
                Expr::Spread(target, _) => {
                    let (_, rest) = items.to_list(self)?.split_at(index);
                    self.give(target, Value::List(rest), frame)?;
                }
                _ => self.give(target, items.raw(self, index), frame)?,
            }
        }
        Ok(())
    }

    fn bind_fields(&mut self, targets: Slice, object: Value, frame: Frame) -> Outcome<()> {
        self.spend(targets.len as usize)?;
        let last = targets.indices().last().map(|last| self.memory().expr(Code(last)));
        let has_rest = matches!(last, Some(Expr::Spread(..)));
        let mut rest = if has_rest { self.fields_of(object)? } else { Record::EMPTY };
        for code in targets.indices().map(Code) {
            match self.memory().expr(code) {
                Expr::Field { key, value: target } => {
                    let key = self.evaluate(key, frame)?;
                    let key = self.text_of(key)?;
                    rest = self.without_field(rest, key)?;
                    let value = self.member(object, Value::Text(key))?;
                    self.give(target, value, frame)?;
                }
                Expr::Spread(target, _) => self.give(target, Value::Record(rest), frame)?,
                _ => {}
            }
        }
        Ok(())
    }
}
