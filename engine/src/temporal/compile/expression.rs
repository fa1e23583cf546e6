//! Compiles expressions.

use super::operand::{Known, Operand, USUAL_BEAT_MILLISECONDS, sources_of};
use super::{Compiled, Compiler, Scope};
use crate::diagnostic::Site;
use crate::limits::{DELAY_TICKS, DEPTH, EXPRESSIONS};
use crate::temporal::builtins::{Function, Operator, truth};
use crate::temporal::program::{Input, Op, Register};
use crate::temporal::registers::finite;
use crate::temporal::shape::{Shape, item_index};
use crate::temporal::syntax::{Expr, Form, Word};

/// Whether the operator or function of this name gives a multiple of the beat for these operands.
fn gives_beats(name: &str, left: &Operand, right: &Operand) -> bool {
    let left_is_beats = left.shape == Shape::Beats;
    let right_is_beats = right.shape == Shape::Beats;
    match name {
        "*" => left_is_beats != right_is_beats,
        "/" => left_is_beats && !right_is_beats,
        "+" | "-" | "%" | "min" | "max" | "fmod" | "abs" => left_is_beats && right_is_beats,
        _ => false,
    }
}

/// The result of a function, if both of its operands are known.
fn known_result(function: Function, left: &Operand, right: &Operand) -> Option<Known> {
    let left = left.known?;
    let right = right.known?;
    let value = finite(function(left.value, right.value));
    Some(Known { value, follows_tempo: left.follows_tempo || right.follows_tempo })
}

impl<'t> Compiler<'_, '_, '_, 't> {
    pub(super) fn expression(&mut self, expr: &Expr<'t>, scope: &mut Scope<'t>) -> Compiled<Operand<'t>> {
        self.context.expression_count += 1;
        if self.context.expression_count > EXPRESSIONS || self.depth > 2 * DEPTH {
            let message = "the temporal code is too large or too deep, with every call written out";
            return Err(self.overrun(expr.site, message));
        }
        self.add_to_fingerprint((std::mem::discriminant(&expr.form), expr.children().len()));
        self.depth += 1;
        let result = self.form(expr, scope);
        self.depth -= 1;
        // A program that is too large is reported before any other error.
        self.check_size(expr.site)?;
        result
    }

    /// Compiles an expression that must be no list.
    pub(super) fn number(&mut self, expr: &Expr<'t>, scope: &mut Scope<'t>) -> Compiled<Operand<'t>> {
        let operand = self.expression(expr, scope)?;
        self.check_number(&operand, expr.site)?;
        Ok(operand)
    }

    pub(super) fn numbers(&mut self, exprs: &[&Expr<'t>], scope: &mut Scope<'t>) -> Compiled<Vec<Operand<'t>>> {
        exprs.iter().map(|expr| self.number(expr, scope)).collect()
    }

    pub(super) fn check_number(&self, operand: &Operand, site: Site) -> Compiled<()> {
        if !operand.shape.is_list() {
            return Ok(());
        }
        let error = self.error(site, "expected a number, found a list");
        self.fail_unless_trial(error.with_help("pick an item, as in `list[0]`"))
    }

    fn form(&mut self, expr: &Expr<'t>, scope: &mut Scope<'t>) -> Compiled<Operand<'t>> {
        let site = expr.site;
        match &expr.form {
            Form::Number(number) => Ok(self.literal(*number)),
            Form::Beats(beats) => Ok(self.beats(*beats)),
            Form::Trigger { fires } => Ok(Operand { shape: Shape::Trigger, ..self.literal(truth(*fires)) }),
            Form::Name(text) => self.name(Word { text, site }, scope),
            Form::Notation(text) => self.notation(text, site),
            Form::Text(_) => {
                let error = self.error(site, "only `print` takes text");
                Err(error.with_help("mini-notation goes in double quotes"))
            }
            Form::List(exprs) => {
                let mut items = Vec::new();
                for item in exprs {
                    items.push(self.expression(item, scope)?);
                }
                self.list(&items, site)
            }
            Form::Index { list, index } => self.index(list, index, scope),
            Form::Emitted { instance, name } => {
                let instance = self.expression(instance, scope)?;
                self.emitted(instance, *name)
            }
            Form::Binary { sign, left, right } => {
                let left = self.number(left, scope)?;
                let right = self.number(right, scope)?;
                Ok(self.binary(sign, &left, &right))
            }
            Form::Select { options, choice } => self.select(options, choice, site, scope),
            Form::Delay { value, ticks } => self.delay(value, ticks.as_deref(), scope),
            Form::Call { name, arguments } => self.call(*name, arguments, site, scope),
        }
    }

    pub(super) fn literal(&mut self, value: f64) -> Operand<'t> {
        self.add_to_fingerprint(value.to_bits());
        let register = self.constant(value);
        let known = Some(Known { value, follows_tempo: false });
        Operand { known, ..Operand::new(register, Shape::Number, Vec::new()) }
    }

    /// The milliseconds of so many beats, at the tempo of the moment.
    fn beats(&mut self, count: f64) -> Operand<'t> {
        let count = self.literal(count);
        let known = Some(Known { value: USUAL_BEAT_MILLISECONDS, follows_tempo: true });
        let beat = Operand { shape: Shape::Beats, known, ..self.tap(Input::Beat) };
        self.binary("*", &count, &beat)
    }

    pub(super) fn binary(&mut self, sign: &str, left: &Operand<'t>, right: &Operand<'t>) -> Operand<'t> {
        let function: Function = match Operator::find(sign) {
            Some(operator) => operator.function,
            // The parser and the compiler use no sign that is not an operator's.
            None => |_, _| 0.0,
        };
        self.apply(sign, function, left, right)
    }

    /// Applies the operator or function of this name. A result that depends on nothing is worked out now.
    pub(super) fn apply(
        &mut self,
        name: &str,
        function: Function,
        left: &Operand<'t>,
        right: &Operand<'t>,
    ) -> Operand<'t> {
        self.add_to_fingerprint(name);
        let known = known_result(function, left, right);
        if let Some(Known { value, follows_tempo: false }) = known {
            return self.literal(value);
        }
        let to = self.new_registers(1);
        self.block.push(Op::Apply { to, function, left: left.register, right: right.register });
        let shape = if gives_beats(name, left, right) { Shape::Beats } else { Shape::Number };
        Operand { known, ..Operand::new(to, shape, sources_of([left, right])) }
    }

    /// The shape that holds each of the operands.
    fn common_shape(&self, operands: &[Operand], site: Site) -> Compiled<Shape> {
        let Some(first) = operands.first() else { return Ok(Shape::Number) };
        let mut common = first.shape.clone();
        for operand in operands {
            let Some(joined) = common.joined(&operand.shape) else {
                self.fail_unless_trial(self.error(site, "these must be all numbers, or all lists of one kind"))?;
                return Ok(first.shape.clone());
            };
            common = joined;
        }
        Ok(common)
    }

    pub(super) fn list(&mut self, items: &[Operand<'t>], site: Site) -> Compiled<Operand<'t>> {
        let item_shape = self.common_shape(items, site)?;
        let item_width = item_shape.width();
        // An empty list has room for the 0 that any index gives.
        let shape = Shape::List { capacity: items.len().max(1), item: item_shape.into() };
        let list = self.new_registers(shape.width());
        self.check_size(site)?;
        self.preset(list.index(), items.len() as f64);
        for (position, item) in items.iter().enumerate() {
            let index = item_index(list.index(), position, item_width);
            match item.fixed() {
                Some(value) => self.preset(index, value),
                None => self.copy(Register::at(index), item),
            }
        }
        Ok(Operand::new(list, shape, sources_of(items)))
    }

    /// The shape of a list's items. It fails if the operand is no list.
    pub(super) fn item_shape(&self, list: &Operand, site: Site) -> Compiled<Shape> {
        if let Shape::List { item, .. } = &list.shape {
            return Ok(item.as_ref().clone());
        }
        self.fail_unless_trial(self.error(site, "expected a list, found a number"))?;
        Ok(Shape::Number)
    }

    /// Compiles `list[index]`.
    fn index(&mut self, list: &Expr<'t>, index: &Expr<'t>, scope: &mut Scope<'t>) -> Compiled<Operand<'t>> {
        let items = self.expression(list, scope)?;
        let index = self.number(index, scope)?;
        let shape = self.item_shape(&items, list.site)?;
        let width = shape.width();
        let to = self.new_registers(width);
        self.block.push(Op::Index { to, list: items.register, index: index.register, width: width as u16 });
        Ok(Operand::new(to, shape, sources_of([&items, &index])))
    }

    /// Compiles `instance::name`.
    fn emitted(&mut self, instance: Operand<'t>, name: Word<'t>) -> Compiled<Operand<'t>> {
        self.add_to_fingerprint(name.text);
        if let Some(emitted) = instance.emits.iter().find(|emitted| emitted.name == name.text) {
            return Ok(emitted.value.clone());
        }
        let help = format!("a temporal function publishes it with `emit {} = ...`", name.text);
        let error = self.error(name.site, format!("this emits no `{}`", name.text)).with_help(help);
        let known = instance.emits.iter().map(|emitted| emitted.name);
        self.fail_unless_trial(error.suggesting(name.text, known))?;
        Ok(instance)
    }

    /// Compiles `first; second ? choice`. Only the chosen option's operations run.
    fn select(
        &mut self,
        options: &[Expr<'t>],
        choice: &Expr<'t>,
        site: Site,
        scope: &mut Scope<'t>,
    ) -> Compiled<Operand<'t>> {
        /// An option's block ends with a copy of its value, and a jump to the end.
        const CLOSING_OPS: usize = 2;
        let choice = self.number(choice, scope)?;
        let mut blocks = Vec::new();
        let mut values = Vec::new();
        for option in options {
            let block = self.in_new_block(|compiler| compiler.expression(option, scope))?;
            blocks.push(block.ops);
            values.push(block.result);
        }
        let shape = self.common_shape(&values, site)?;
        let to = self.new_registers(shape.width());

        // First comes a jump to each option's block, and then come the blocks.
        self.block.push(Op::Choose { index: choice.register, count: blocks.len() as u16 });
        let mut earlier_ops = 0;
        for (position, block) in blocks.iter().enumerate() {
            let later_jumps = blocks.len() - 1 - position;
            self.block.push(Op::Jump { over: (later_jumps + earlier_ops) as u16 });
            earlier_ops += block.len() + CLOSING_OPS;
        }
        let mut later_ops = earlier_ops;
        for (block, value) in blocks.into_iter().zip(&values) {
            later_ops -= block.len() + CLOSING_OPS;
            self.block.extend(block);
            self.copy(to, value);
            self.block.push(Op::Jump { over: later_ops as u16 });
        }
        Ok(Operand::new(to, shape, sources_of(values.iter().chain([&choice]))))
    }

    /// Compiles `'(value, ticks?)`.
    fn delay(&mut self, value: &Expr<'t>, ticks: Option<&Expr<'t>>, scope: &mut Scope<'t>) -> Compiled<Operand<'t>> {
        let site = ticks.unwrap_or(value).site;
        let value = self.expression(value, scope)?;
        let ticks = match ticks {
            Some(ticks) => self.number(ticks, scope)?,
            None => self.literal(1.0),
        };
        if let Some(known) = ticks.known
            && !(0.0..=DELAY_TICKS as f64).contains(&known.value.trunc())
        {
            return Err(self.error(site, format!("a delay is from 0 to {DELAY_TICKS} ticks")));
        }
        let most_ticks = match ticks.fixed() {
            Some(fixed) => fixed as usize,
            None if self.is_trial() => 0,
            None => DELAY_TICKS,
        };
        let capacity = 1 + most_ticks;
        let width = value.shape.width();
        let line = self.kept_registers((self.statement_key, "delay", width), 1 + capacity * width);
        let to = self.new_registers(width);
        self.block.push(Op::Delay {
            to,
            from: value.register,
            ticks: ticks.register,
            line,
            capacity: capacity as u16,
            width: width as u16,
        });
        // A change of length is no tick of the value.
        Ok(Operand::new(to, value.shape, value.sources))
    }
}
