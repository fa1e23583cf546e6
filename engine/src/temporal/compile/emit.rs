//! Gives out registers and keys, and puts operations in their places.

use std::hash::{Hash, Hasher};

use super::{Compiled, Compiler, Operand, Scope};
use crate::diagnostic::Site;
use crate::hash::{KeyPart, key};
use crate::limits::{COPIED_NUMBERS, KEPT_STATES, OPERATIONS, REGISTERS};
use crate::temporal::builtins::{Function, truth};
use crate::temporal::program::{BRIEF, Kept, Op, Register, Shape};
use crate::temporal::syntax::Word;

/// The second where the first is not 0.
pub(super) const GATE: Function = |gate, value| if gate == 0.0 { 0.0 } else { value };

/// Operations that run only where a register is not 0.
pub(super) fn guarded(unless: Register, ops: Vec<Op>) -> impl Iterator<Item = Op> {
    (!ops.is_empty()).then_some(Op::Skip { unless, over: ops.len() as u16 }).into_iter().chain(ops)
}

impl<'t> Compiler<'_, '_, '_, 't> {
    /// What is handed out past a limit is never used, since this comes after each expression and statement.
    pub(super) fn check_size(&self, site: Site) -> Compiled<()> {
        let program = &self.program;
        if program.image.len() > REGISTERS {
            let error = self.overrun(site, format!("the processes hold more than {REGISTERS} numbers"));
            return Err(error.with_help("shorten a delay or a list"));
        }
        let operations = program.code.len() + self.block.len();
        if operations > OPERATIONS || program.kept.len() > KEPT_STATES || self.copied > COPIED_NUMBERS {
            return Err(self.overrun(site, "the processes are too large, with every call written out"));
        }
        Ok(())
    }

    pub(super) fn registers(&mut self, width: usize) -> Register {
        let first = self.program.image.len();
        self.program.image.resize(first.saturating_add(width).min(REGISTERS + 1), 0.0);
        first as Register
    }

    pub(super) fn preset(&mut self, register: usize, value: f64) {
        if let Some(place) = self.program.image.get_mut(register) {
            *place = value;
        }
    }

    pub(super) fn constant(&mut self, value: f64) -> Register {
        self.constants.get(&value.to_bits()).copied().unwrap_or_else(|| {
            let register = self.registers(1);
            self.preset(register.into(), value);
            self.constants.insert(value.to_bits(), register);
            register
        })
    }

    /// A key that differs each time that it is asked for, so that things of one name match in their order.
    pub(super) fn unique(&mut self, name: impl KeyPart) -> u64 {
        let name = key(name);
        key((name, *self.uses.entry(name).and_modify(|uses| *uses += 1).or_default()))
    }

    /// Registers that outlive an evaluation.
    pub(super) fn kept(&mut self, name: impl KeyPart, width: usize) -> Register {
        let key = self.unique(name);
        let start = self.registers(width);
        self.program.kept.push(Kept { key, start, width: width as u16 });
        start
    }

    /// A flag that is set until [`Self::clear`].
    pub(super) fn pending(&mut self, name: impl KeyPart) -> Register {
        let register = self.kept(("pending", name), 1);
        self.preset(register.into(), BRIEF);
        register
    }

    pub(super) fn clear(&mut self, to: Register) -> Op {
        Op::Copy { to, from: self.constant(0.0), width: 1 }
    }

    pub(super) fn copy(&mut self, to: Register, from: &Operand) {
        self.copied = self.copied.saturating_add(from.shape.width());
        self.block.push(Op::Copy { to, from: from.register, width: from.shape.width() as u16 });
    }

    /// Something that is worked out at every instant.
    pub(super) fn always(&mut self, function: Function, arguments: [Register; 2]) -> Register {
        let to = self.registers(1);
        self.program.code.push(Op::Apply { to, function, arguments });
        to
    }

    /// 1 at the instants when a flag is set, and otherwise 0.
    pub(super) fn trigger(&mut self, flag: Register) -> Register {
        self.always(|flag, _| truth(flag != 0.0), [flag; 2])
    }

    /// Sets a flag, at every instant, to the first of these that is set.
    pub(super) fn gather(&mut self, to: Register, flags: &[Register], last: Register) {
        let mut so_far = last;
        for flag in flags.iter().rev().chain(flags.is_empty().then_some(&last)) {
            self.program.code.push(Op::Either { to, flags: [*flag, so_far] });
            so_far = to;
        }
    }

    /// The operations of something, as a block of their own.
    pub(super) fn apart<T>(&mut self, work: impl FnOnce(&mut Self) -> Compiled<T>) -> Compiled<(Vec<Op>, T)> {
        let outer = std::mem::take(&mut self.block);
        let made = work(self);
        Ok((std::mem::replace(&mut self.block, outer), made?))
    }

    /// Adds to the fingerprint of the statement that is being compiled.
    pub(super) fn note(&mut self, meaning: impl Hash) {
        meaning.hash(&mut self.fingerprint);
    }

    /// Makes something run once, and then whenever one of its sources ticks. Gives it, and the flag that says so.
    pub(super) fn react(
        &mut self,
        work: impl FnOnce(&mut Self) -> Compiled<Operand<'t>>,
    ) -> Compiled<(Operand<'t>, Register)> {
        let outer = std::mem::take(&mut self.fingerprint);
        let (mut ops, operand) = self.apart(work)?;
        let fingerprint = std::mem::replace(&mut self.fingerprint, outer).finish();
        let pending = self.pending((self.owner, fingerprint));
        let flag = self.registers(1);
        self.gather(flag, &operand.sources, pending);
        ops.push(self.clear(pending));
        self.program.code.extend(guarded(flag, ops));
        Ok((operand, flag))
    }

    /// A value as it is seen from outside what sets it: it ticks with this flag, and a trigger lasts only that long.
    pub(super) fn ticking(&mut self, operand: Operand<'t>, flag: Register) -> Operand<'t> {
        let is_trigger = operand.shape == Shape::Trigger;
        let register = if is_trigger { self.always(GATE, [flag, operand.register]) } else { operand.register };
        Operand { register, sources: vec![flag], ..operand }
    }

    pub(super) fn declare(&mut self, scope: &mut Scope<'t>, name: &'t str, shape: Shape) -> Operand<'t> {
        let register = self.kept((scope.key, name), shape.width());
        let variable = Operand::new(register, shape, scope.flag.into_iter().collect());
        scope.names.insert(name, variable.clone());
        variable
    }

    /// Sets a variable, which has the size of its first value for good.
    pub(super) fn assign(
        &mut self,
        scope: &mut Scope<'t>,
        name: Word<'t>,
        value: &Operand<'t>,
    ) -> Compiled<Operand<'t>> {
        let old = scope.names.get(name.text).cloned();
        let old = old.unwrap_or_else(|| self.declare(scope, name.text, value.shape.clone()));
        let shape = old.shape.joined(&value.shape).filter(|shape| shape.width() == old.shape.width());
        if shape.is_none() {
            let error = self.error(name.site, format!("this does not fit what `{}` first held", name.text));
            self.misfit(error.with_help("a name holds a number, or else lists no longer than its first"))?;
        }
        self.copy(old.register, value);
        let variable = Operand { shape: shape.unwrap_or(old.shape), emits: value.emits.clone(), ..old };
        scope.names.insert(name.text, variable.clone());
        Ok(variable)
    }
}
