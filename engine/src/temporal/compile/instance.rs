//! Compiles one call of a temporal function, which has its own state and its own clock.

use std::collections::HashSet;

use super::call::Call;
use super::emit::{GATE, guarded};
use super::{Compiled, Compiler, Operand, Scope};
use crate::diagnostic::Site;
use crate::hash::key;
use crate::limits::INSTANCES;
use crate::temporal::builtins::truth;
use crate::temporal::clock::is_too_short;
use crate::temporal::program::{Clock, Op, Register, Shape};
use crate::temporal::syntax::{Definition, Form, Statement};

/// The operations of a tick that have not been put into the program yet.
struct Tick {
    flag: Register,
    ops: Vec<Op>,
}

/// What a call's arguments leave behind.
#[derive(Default)]
struct Sources {
    /// A flag for each trigger parameter.
    triggers: Vec<Register>,
    /// Where its `dt` was written.
    clock: Option<Site>,
}

fn targets<'s, 't: 's>(statements: impl IntoIterator<Item = &'s Statement<'t>>) -> HashSet<&'t str> {
    statements.into_iter().filter_map(|statement| Some(statement.target?.text)).collect()
}

impl<'t> Compiler<'_, '_, '_, 't> {
    pub(super) fn instance(&mut self, call: &Call<'_, '_, 't>, caller: &mut Scope<'t>) -> Compiled<Operand<'t>> {
        self.instances += 1;
        if self.instances > INSTANCES {
            return Err(
                self.error(call.site, format!("a score can have at most {INSTANCES} instances of temporal functions"))
            );
        }
        // A new body or argument takes effect at the instance's next tick, so the caller need not run again for it.
        let fingerprint = self.fingerprint.clone();
        let owner = self.owner;
        let key = self.unique((owner, call.definition.name.text));
        let flag = self.registers(1);
        let mut own = Scope { key, flag: Some(flag), ..Scope::default() };
        let assigned = targets(call.definition.statements());
        let (ops, sources) = self.apart(|this| this.parameters(call, &assigned, caller, &mut own, flag))?;
        own.state = assigned;
        let output = self.inside(call, |this| this.body(call.definition, &sources, Tick { flag, ops }, &mut own));
        self.fingerprint = fingerprint;
        self.owner = owner;
        output
    }

    fn parameters(
        &mut self,
        call: &Call<'_, '_, 't>,
        assigned: &HashSet<&str>,
        caller: &mut Scope<'t>,
        own: &mut Scope<'t>,
        flag: Register,
    ) -> Compiled<Sources> {
        let mut sources = Sources::default();
        for given @ (parameter, written) in call.definition.parameters.iter().zip(call.arguments.iter().copied()) {
            let name = parameter.name;
            if parameter.is_trigger {
                let (value, ticks) = self.react(|this| this.argument(call, given, [caller, own]))?;
                let fires = value.onset.unwrap_or_else(|| self.always(GATE, [value.register, ticks]));
                let register = self.trigger(fires);
                own.names.insert(name.text, Operand::new(register, Shape::Trigger, vec![flag]));
                sources.triggers.push(fires);
                continue;
            }
            let value = self.argument(call, given, [caller, own])?;
            let known = value.known.filter(|_| !assigned.contains(name.text));
            let variable = Operand { known, ..self.assign(own, name, &value)? };
            own.names.insert(name.text, variable);
            if parameter.is_clock() {
                let default = parameter.default.as_ref().filter(|_| !call.is_standard);
                let site = *sources.clock.insert(self.site(written.or(default).map_or(call.site, |dt| dt.site)));
                if known.is_some_and(|known| is_too_short(known.value)) {
                    let error = self.error(site, "a `dt` must be at least 1 ms");
                    return Err(error.with_help("a plain number is milliseconds, and beats are judged at 120 BPM"));
                }
            }
        }
        Ok(sources)
    }

    fn body(
        &mut self,
        definition: &Definition<'t>,
        sources: &Sources,
        mut tick: Tick,
        own: &mut Scope<'t>,
    ) -> Compiled<Operand<'t>> {
        let flag = tick.flag;
        let is_new = self.pending(own.key);
        let due = self.registers(1);
        let ticks: Vec<_> = sources.clock.map(|_| due).into_iter().chain(sources.triggers.iter().copied()).collect();
        self.gather(flag, &ticks, is_new);

        let init = definition.init.as_deref();
        let updated = targets(&definition.update);
        for statement in init.unwrap_or_default() {
            // An evaluation sets only the variables that are new.
            let pending = self.pending((own.key, statement.target.map(|target| target.text)));
            let is_live = statement.target.is_some_and(|target| !updated.contains(target.text));
            self.in_tick(&mut tick, Some(pending), |this| {
                this.statement(statement, is_live, own)?;
                let done = this.clear(pending);
                this.block.push(done);
                Ok(())
            })?;
        }
        // With `init`, the start is no update unless a trigger comes with it. It only sets what `init` did not.
        let is_update = init.map(|_| {
            let to = self.registers(1);
            tick.ops.push(Op::Apply { to, function: |is_new, _| truth(is_new == 0.0), arguments: [is_new; 2] });
            tick.ops.extend(sources.triggers.iter().map(|fires| Op::Apply {
                to,
                function: f64::max,
                arguments: [to, *fires],
            }));
            to
        });
        let initialised = targets(init.unwrap_or_default());
        for statement in &definition.update {
            let waits = statement.target.is_none_or(|target| initialised.contains(target.text));
            self.in_tick(&mut tick, is_update.filter(|_| waits), |this| this.statement(statement, false, own))?;
        }

        self.owner = key((own.key, "output"));
        let output = self.in_tick(&mut tick, None, |this| {
            let value = this.expression(&definition.output, own)?;
            let register = this.kept(this.owner, value.shape.width());
            this.copy(register, &value);
            Ok(Operand::new(register, value.shape, Vec::new()))
        })?;
        if let Some((site, dt)) = sources.clock.zip(own.names.get("dt")) {
            let in_beats = dt.shape == Shape::Beats;
            let state = self.kept((own.key, "clock", in_beats), 3);
            tick.ops.push(Op::Wind { clock: self.program.clocks.len() as u16, dt: dt.register, flag });
            self.program.clocks.push(Clock { state, in_beats, flag: due, site });
        }
        tick.ops.push(self.clear(is_new));
        self.program.code.extend(guarded(flag, tick.ops));

        let emitted = definition
            .statements()
            .filter(|it| it.is_emitted)
            .filter_map(|it| own.names.get_key_value(it.target?.text));
        let emits = emitted.map(|(name, value)| (*name, self.ticking(value.clone(), flag))).collect();
        Ok(Operand { emits, ..self.ticking(output, flag) })
    }

    /// Adds to a tick. An instance that is nested here runs between the tick's earlier operations and these.
    fn in_tick<T>(
        &mut self,
        tick: &mut Tick,
        condition: Option<Register>,
        work: impl FnOnce(&mut Self) -> Compiled<T>,
    ) -> Compiled<T> {
        let mark = self.program.code.len();
        let (ops, made) = self.apart(work)?;
        if self.program.code.len() > mark {
            self.program.code.splice(mark..mark, guarded(tick.flag, std::mem::take(&mut tick.ops)));
        }
        match condition {
            Some(condition) => tick.ops.extend(guarded(condition, ops)),
            None => tick.ops.extend(ops),
        }
        Ok(made)
    }

    /// A name that `is_live`, and is given an instance, goes on following it.
    fn statement(&mut self, statement: &Statement<'t>, is_live: bool, own: &mut Scope<'t>) -> Compiled<()> {
        self.owner = key((own.key, statement.target.map(|target| target.text)));
        let value = self.expression(&statement.value, own)?;
        let Some(target) = statement.target else { return Ok(()) };
        let is_instance =
            matches!(statement.value.form, Form::Call(..)) && value.sources.iter().any(|it| Some(*it) != own.flag);
        if is_live && is_instance && self.block.is_empty() {
            own.names.insert(target.text, value);
            return Ok(());
        }
        self.assign(own, target, &value).map(drop)
    }
}
