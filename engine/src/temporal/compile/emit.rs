//! Gives out registers and keys, and puts operations in their places.

use std::hash::{Hash, Hasher};

use super::operand::Operand;
use super::{Compiled, Compiler, Scope};
use crate::diagnostic::Site;
use crate::hash::{KeyPart, key};
use crate::limits::{COPIED_NUMBERS, KEPT_STATES, OPERATIONS, REGISTERS};
use crate::temporal::builtins::{Function, truth};
use crate::temporal::program::{BRIEF_MILLISECONDS, Kept, Op, Register};
use crate::temporal::shape::Shape;
use crate::temporal::syntax::Word;

/// Lets a value through where the gate is not 0.
pub(super) const GATE: Function = |gate, value| if gate == 0.0 { 0.0 } else { value };

/// Makes operations run only where a register is not 0.
pub(super) fn guarded(condition: Register, mut ops: Vec<Op>) -> Vec<Op> {
    if !ops.is_empty() {
        ops.insert(0, Op::Skip { unless: condition, over: ops.len() as u16 });
    }
    ops
}

/// Operations that have no place in the program yet, and what compiling them gave.
pub(super) struct Block<T> {
    pub ops: Vec<Op>,
    pub result: T,
}

/// A value that is worked out once, and then whenever one of its sources ticks.
pub(super) struct Reaction<'t> {
    pub value: Operand<'t>,
    /// The flag that is set when the value is worked out.
    pub flag: Register,
}

impl<'t> Compiler<'_, '_, '_, 't> {
    /// Fails if the program has outgrown a limit. This comes after each expression and statement, so what is handed out
    /// past a limit is never used.
    pub(super) fn check_size(&self, site: Site) -> Compiled<()> {
        let program = &self.program;
        if program.initial_values.len() > REGISTERS {
            let error = self.overrun(site, format!("the processes hold more than {REGISTERS} numbers"));
            return Err(error.with_help("shorten a delay or a list"));
        }
        let operations = program.code.len() + self.block.len();
        if operations > OPERATIONS || program.kept.len() > KEPT_STATES || self.copied_numbers > COPIED_NUMBERS {
            return Err(self.overrun(site, "the processes are too large, with every call written out"));
        }
        Ok(())
    }

    /// Adds `width` registers that start at 0, and gives the first.
    pub(super) fn new_registers(&mut self, width: usize) -> Register {
        let first = self.program.initial_values.len();
        // One register past the limit is enough for `check_size` to notice.
        let end = first.saturating_add(width).min(REGISTERS + 1);
        self.program.initial_values.resize(end, 0.0);
        Register::at(first)
    }

    /// Sets the value with which the register at this index starts.
    pub(super) fn preset(&mut self, index: usize, value: f64) {
        if let Some(initial) = self.program.initial_values.get_mut(index) {
            *initial = value;
        }
    }

    /// A register that always holds this value.
    pub(super) fn constant(&mut self, value: f64) -> Register {
        if let Some(register) = self.constants.get(&value.to_bits()) {
            return *register;
        }
        let register = self.new_registers(1);
        self.preset(register.index(), value);
        self.constants.insert(value.to_bits(), register);
        register
    }

    /// A key that differs each time that it is asked for, so that things of one name match in their order.
    pub(super) fn unique_key(&mut self, name: impl KeyPart) -> u64 {
        let name = key(name);
        let uses = self.key_uses.entry(name).or_default();
        let earlier_uses = *uses;
        *uses += 1;
        key((name, earlier_uses))
    }

    /// Adds registers that outlive an evaluation, and gives the first.
    pub(super) fn kept_registers(&mut self, name: impl KeyPart, width: usize) -> Register {
        let key = self.unique_key(name);
        let start = self.new_registers(width);
        self.program.kept.push(Kept { key, start, width: width as u16 });
        start
    }

    /// Adds a flag that is set until the operation of [`Self::clearing`] runs.
    pub(super) fn pending_flag(&mut self, name: impl KeyPart) -> Register {
        let register = self.kept_registers(("pending", name), 1);
        self.preset(register.index(), BRIEF_MILLISECONDS);
        register
    }

    /// The operation that sets a flag to 0.
    pub(super) fn clearing(&mut self, flag: Register) -> Op {
        Op::Copy { to: flag, from: self.constant(0.0), width: 1 }
    }

    pub(super) fn copy(&mut self, to: Register, from: &Operand) {
        let width = from.shape.width();
        self.copied_numbers = self.copied_numbers.saturating_add(width);
        self.block.push(Op::Copy { to, from: from.register, width: width as u16 });
    }

    /// A register that is worked out at every instant.
    pub(super) fn apply_always(&mut self, function: Function, left: Register, right: Register) -> Register {
        let to = self.new_registers(1);
        self.program.code.push(Op::Apply { to, function, left, right });
        to
    }

    /// A register that is 1 at the instants when a flag is set, and otherwise 0.
    pub(super) fn trigger(&mut self, flag: Register) -> Register {
        self.apply_always(|flag, _| truth(flag != 0.0), flag, flag)
    }

    /// Sets `to`, at every instant, to the first of the flags that is set, or else to `fallback`.
    pub(super) fn gather(&mut self, to: Register, flags: &[Register], fallback: Register) {
        if flags.is_empty() {
            self.program.code.push(Op::Either { to, first: fallback, second: fallback });
        }
        let mut so_far = fallback;
        for flag in flags.iter().rev() {
            self.program.code.push(Op::Either { to, first: *flag, second: so_far });
            so_far = to;
        }
    }

    /// Compiles something into a block of its own.
    pub(super) fn in_new_block<T>(&mut self, work: impl FnOnce(&mut Self) -> Compiled<T>) -> Compiled<Block<T>> {
        let outer_block = std::mem::take(&mut self.block);
        let result = work(self);
        let ops = std::mem::replace(&mut self.block, outer_block);
        Ok(Block { ops, result: result? })
    }

    /// Adds to the fingerprint of the statement that is being compiled.
    pub(super) fn add_to_fingerprint(&mut self, meaning: impl Hash) {
        meaning.hash(&mut self.fingerprint);
    }

    /// Compiles something so that it runs once, and then whenever one of its sources ticks.
    pub(super) fn react(&mut self, work: impl FnOnce(&mut Self) -> Compiled<Operand<'t>>) -> Compiled<Reaction<'t>> {
        let outer_fingerprint = std::mem::take(&mut self.fingerprint);
        let Block { mut ops, result: value } = self.in_new_block(work)?;
        let fingerprint = self.fingerprint.finish();
        self.fingerprint = outer_fingerprint;

        let pending = self.pending_flag((self.statement_key, fingerprint));
        let flag = self.new_registers(1);
        self.gather(flag, &value.sources, pending);
        ops.push(self.clearing(pending));
        self.program.code.extend(guarded(flag, ops));
        Ok(Reaction { value, flag })
    }

    /// A value as it is seen from outside what sets it: it ticks with this flag, and a trigger lasts only that long.
    pub(super) fn ticking(&mut self, mut operand: Operand<'t>, flag: Register) -> Operand<'t> {
        if operand.shape == Shape::Trigger {
            operand.register = self.apply_always(GATE, flag, operand.register);
        }
        operand.sources = vec![flag];
        operand
    }

    /// Adds a variable to a scope.
    pub(super) fn declare(&mut self, scope: &mut Scope<'t>, name: &'t str, shape: Shape) -> Operand<'t> {
        let register = self.kept_registers((scope.key, name), shape.width());
        let mut variable = Operand::new(register, shape, Vec::new());
        if let Some(flag) = scope.flag {
            variable.sources.push(flag);
        }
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
        let mut variable = match scope.names.get(name.text) {
            Some(variable) => variable.clone(),
            None => self.declare(scope, name.text, value.shape.clone()),
        };
        match variable.shape.joined(&value.shape) {
            Some(shape) if shape.width() == variable.shape.width() => variable.shape = shape,
            _ => {
                let error = self.error(name.site, format!("this does not fit what `{}` first held", name.text));
                let help = "a name holds a number, or else lists no longer than its first";
                self.fail_unless_trial(error.with_help(help))?;
            }
        }
        self.copy(variable.register, value);
        variable.emits = value.emits.clone();
        scope.names.insert(name.text, variable.clone());
        Ok(variable)
    }
}
