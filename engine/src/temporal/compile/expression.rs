//! Compiles expressions.

use super::{Compiled, Compiler, Known, Operand, Scope, USUAL_BEAT};
use crate::diagnostic::Site;
use crate::limits::{DELAY_TICKS, DEPTH, EXPRESSIONS};
use crate::temporal::builtins::{Function, OPERATORS};
use crate::temporal::program::{Input, Op, Register, Shape};
use crate::temporal::registers::finite;
use crate::temporal::syntax::{Expr, Form, Word};

fn sources<'o, 't: 'o>(operands: impl IntoIterator<Item = &'o Operand<'t>>) -> Vec<Register> {
    let mut all: Vec<_> = operands.into_iter().flat_map(|operand| operand.sources.iter().copied()).collect();
    all.sort_unstable();
    all.dedup();
    all
}

/// Whether an operator or function of these gives a multiple of the beat.
fn gives_beats(name: &str, operands: [&Operand; 2]) -> bool {
    match (name, operands.map(|operand| operand.shape == Shape::Beats)) {
        ("*", [left, right]) => left != right,
        ("/", [left, right]) => left && !right,
        ("+" | "-" | "%" | "min" | "max" | "fmod" | "abs", [left, right]) => left && right,
        _ => false,
    }
}

impl<'t> Compiler<'_, '_, '_, 't> {
    pub(super) fn expression(&mut self, expr: &Expr<'t>, scope: &mut Scope<'t>) -> Compiled<Operand<'t>> {
        self.context.expressions += 1;
        if self.context.expressions > EXPRESSIONS || self.depth > 2 * DEPTH {
            let message = "the temporal code is too large or too deep, with every call written out";
            return Err(self.overrun(expr.site, message));
        }
        self.note((std::mem::discriminant(&expr.form), expr.children().len()));
        self.depth += 1;
        let operand = self.form(expr, scope);
        self.depth -= 1;
        self.check_size(expr.site).and(operand)
    }

    /// An expression that must be no list.
    pub(super) fn number(&mut self, expr: &Expr<'t>, scope: &mut Scope<'t>) -> Compiled<Operand<'t>> {
        let operand = self.expression(expr, scope)?;
        self.check_number(&operand, expr.site).map(|()| operand)
    }

    pub(super) fn check_number(&self, operand: &Operand, site: Site) -> Compiled<()> {
        if let Shape::List(..) = operand.shape {
            self.misfit(
                self.error(site, "expected a number, found a list").with_help("pick an item, as in `list[0]`"),
            )?;
        }
        Ok(())
    }

    fn form(&mut self, expr: &Expr<'t>, scope: &mut Scope<'t>) -> Compiled<Operand<'t>> {
        match &expr.form {
            Form::Number(number) => Ok(self.literal(*number)),
            Form::Trigger(fires) => Ok(Operand { shape: Shape::Trigger, ..self.literal(u8::from(*fires).into()) }),
            Form::Beats(beats) => {
                let beats = self.literal(*beats);
                let known = Some(Known { value: USUAL_BEAT, follows_tempo: true });
                let beat = Operand { shape: Shape::Beats, known, ..self.tap(Input::Beat) };
                Ok(self.binary("*", &beats, &beat))
            }
            Form::Name(name) => self.name(Word { text: name, site: expr.site }, scope),
            Form::Notation(text) => self.notation(text, expr.site),
            Form::Text(_) => {
                Err(self.error(expr.site, "only `print` takes text").with_help("mini-notation goes in double quotes"))
            }
            Form::List(items) => {
                let items = items.iter().map(|item| self.expression(item, scope)).collect::<Compiled<Vec<_>>>()?;
                self.list(&items, expr.site)
            }
            Form::Index(pair) => {
                let [list, index] = &**pair;
                let items = self.expression(list, scope)?;
                let index = self.number(index, scope)?;
                let shape = self.item_shape(&items, list.site)?;
                let to = self.registers(shape.width());
                let width = shape.width() as u16;
                self.block.push(Op::Index { to, list: items.register, index: index.register, width });
                Ok(Operand::new(to, shape, sources([&items, &index])))
            }
            Form::Emitted(instance, name) => self.expression(instance, scope).and_then(|it| self.emitted(it, *name)),
            Form::Binary(sign, pair) => {
                let [left, right] = &**pair;
                let left = self.number(left, scope)?;
                let right = self.number(right, scope)?;
                Ok(self.binary(sign, &left, &right))
            }
            Form::Select(options, choice) => self.select(options, choice, expr.site, scope),
            Form::Delay(value, ticks) => self.delay(value, ticks.as_deref(), scope),
            Form::Call(name, arguments) => self.call(*name, arguments, expr.site, scope),
        }
    }

    pub(super) fn literal(&mut self, value: f64) -> Operand<'t> {
        self.note(value.to_bits());
        let known = Some(Known { value, follows_tempo: false });
        Operand { known, ..Operand::new(self.constant(value), Shape::Number, Vec::new()) }
    }

    pub(super) fn binary(&mut self, sign: &str, left: &Operand<'t>, right: &Operand<'t>) -> Operand<'t> {
        let function = OPERATORS.iter().find(|(own, ..)| *own == sign).map(|(.., function)| *function);
        self.apply(sign, function.unwrap_or(|_, _| 0.0), [left, right])
    }

    pub(super) fn apply(&mut self, name: &str, function: Function, operands: [&Operand<'t>; 2]) -> Operand<'t> {
        self.note(name);
        let [left, right] = operands;
        let known = left.known.zip(right.known).map(|(left, right)| Known {
            value: finite(function(left.value, right.value)),
            follows_tempo: left.follows_tempo || right.follows_tempo,
        });
        if let Some(Known { value, follows_tempo: false }) = known {
            return self.literal(value);
        }
        let to = self.registers(1);
        self.block.push(Op::Apply { to, function, arguments: [left.register, right.register] });
        let shape = if gives_beats(name, operands) { Shape::Beats } else { Shape::Number };
        Operand { known, ..Operand::new(to, shape, sources(operands)) }
    }

    fn common_shape(&self, operands: &[Operand], site: Site) -> Compiled<Shape> {
        let first = operands.first().map_or(Shape::Number, |first| first.shape.clone());
        let common = operands.iter().try_fold(first.clone(), |shape, operand| shape.joined(&operand.shape));
        if common.is_none() {
            self.misfit(self.error(site, "these must be all numbers, or all lists of one kind"))?;
        }
        Ok(common.unwrap_or(first))
    }

    pub(super) fn list(&mut self, items: &[Operand<'t>], site: Site) -> Compiled<Operand<'t>> {
        let item = self.common_shape(items, site)?;
        // An empty list has room for the 0 that any index gives.
        let width = item.width();
        let shape = Shape::List(items.len().max(1), item.into());
        let list = self.registers(shape.width());
        self.check_size(site)?;
        self.preset(list.into(), items.len() as f64);
        for (register, item) in (usize::from(list) + 1..).step_by(width).zip(items) {
            match item.fixed() {
                Some(value) => self.preset(register, value),
                None => self.copy(register as Register, item),
            }
        }
        Ok(Operand::new(list, shape, sources(items)))
    }

    pub(super) fn item_shape(&self, list: &Operand, site: Site) -> Compiled<Shape> {
        match &list.shape {
            Shape::List(_, item) => Ok((**item).clone()),
            _ => self.misfit(self.error(site, "expected a list, found a number")).map(|()| Shape::Number),
        }
    }

    fn emitted(&mut self, instance: Operand<'t>, name: Word<'t>) -> Compiled<Operand<'t>> {
        self.note(name.text);
        if let Some((_, value)) = instance.emits.iter().find(|(own, _)| *own == name.text) {
            return Ok(value.clone());
        }
        let error = self.error(name.site, format!("this emits no `{}`", name.text));
        let error = error.with_help(format!("a temporal function publishes it with `emit {} = ...`", name.text));
        self.misfit(error.suggesting(name.text, instance.emits.iter().map(|(own, _)| *own))).map(|()| instance)
    }

    fn select(
        &mut self,
        options: &[Expr<'t>],
        choice: &Expr<'t>,
        site: Site,
        scope: &mut Scope<'t>,
    ) -> Compiled<Operand<'t>> {
        let choice = self.number(choice, scope)?;
        let options = options.iter().map(|option| self.apart(|this| this.expression(option, scope)));
        let (blocks, options): (Vec<_>, Vec<_>) = options.collect::<Compiled<_>>()?;
        let shape = self.common_shape(&options, site)?;
        let to = self.registers(shape.width());

        // A jump for each option. Then each one's block, a copy of its value, and a jump to the end.
        self.block.push(Op::Choose { index: choice.register, count: options.len() as u16 });
        let mut before = 0;
        for (later, block) in (0..blocks.len()).rev().zip(&blocks) {
            self.block.push(Op::Jump { over: (later + before) as u16 });
            before += block.len() + 2;
        }
        for (block, option) in blocks.into_iter().zip(&options) {
            before -= block.len() + 2;
            self.block.extend(block);
            self.copy(to, option);
            self.block.push(Op::Jump { over: before as u16 });
        }
        Ok(Operand::new(to, shape, sources(options.iter().chain([&choice]))))
    }

    fn delay(&mut self, value: &Expr<'t>, ticks: Option<&Expr<'t>>, scope: &mut Scope<'t>) -> Compiled<Operand<'t>> {
        let site = ticks.unwrap_or(value).site;
        let value = self.expression(value, scope)?;
        let ticks = ticks.map(|ticks| self.number(ticks, scope)).transpose()?.unwrap_or_else(|| self.literal(1.0));
        if ticks.known.is_some_and(|known| !(0.0..=DELAY_TICKS as f64).contains(&known.value.trunc())) {
            return Err(self.error(site, format!("a delay is from 0 to {DELAY_TICKS} ticks")));
        }
        let capacity = 1 + ticks.fixed().map_or(if self.is_trial { 0 } else { DELAY_TICKS }, |ticks| ticks as usize);
        let width = value.shape.width();
        let line = self.kept((self.owner, "delay", width), 1 + capacity * width);
        let to = self.registers(width);
        let from = value.register;
        let capacity = capacity as u16;
        let width = width as u16;
        self.block.push(Op::Delay { to, from, ticks: ticks.register, line, capacity, width });
        // A change of length is no tick of the value.
        Ok(Operand::new(to, value.shape, value.sources))
    }
}
