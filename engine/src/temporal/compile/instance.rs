//! Compiles one call of a temporal function, which has its own state and its own clock.

use std::collections::HashSet;
use std::rc::Rc;

use super::call::{Call, Pairing};
use super::emit::{Block, GATE, Reaction, guarded};
use super::operand::{Emitted, Operand};
use super::{Compiled, Compiler, Scope};
use crate::diagnostic::Site;
use crate::hash::key;
use crate::limits::INSTANCES;
use crate::temporal::builtins::truth;
use crate::temporal::clock::is_too_short;
use crate::temporal::program::{Clock, Measure, Op, Register};
use crate::temporal::shape::Shape;
use crate::temporal::syntax::{Definition, Form, Statement};

/// What an instance does when it ticks.
struct Tick {
    /// The flag that is set when the instance ticks.
    flag: Register,
    /// The operations that have not been put into the program yet.
    ops: Vec<Op>,
}

/// What makes an instance tick.
#[derive(Default)]
struct TimeSources {
    /// A flag for each trigger parameter.
    triggers: Vec<Register>,
    /// Where the instance's `dt` is written, if it has a clock.
    dt_site: Option<Site>,
}

/// What a statement does with its name if its value is an instance.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Assignment {
    /// The name holds the value that the instance had when the statement ran.
    Copies,
    /// The name goes on following the instance.
    Follows,
}

/// The names that these statements assign to.
fn targets<'s, 't: 's>(statements: impl IntoIterator<Item = &'s Statement<'t>>) -> HashSet<&'t str> {
    statements.into_iter().filter_map(Statement::target_name).collect()
}

impl<'t> Compiler<'_, '_, '_, 't> {
    pub(super) fn instance(&mut self, call: &Call<'_, 't>, caller: &mut Scope<'t>) -> Compiled<Operand<'t>> {
        self.instance_count += 1;
        if self.instance_count > INSTANCES {
            let message = format!("a score can have at most {INSTANCES} instances of temporal functions");
            return Err(self.error(call.site, message));
        }
        // A new body or argument takes effect at the instance's next tick, so the caller need not run again for it.
        let caller_fingerprint = self.fingerprint.clone();
        let caller_key = self.statement_key;

        let definition = call.callee.definition;
        let key = self.unique_key((caller_key, definition.name.text));
        let flag = self.new_registers(1);
        let mut scope = Scope { key, flag: Some(flag), ..Scope::default() };
        let assigned = targets(definition.statements());
        let Block { ops, result: sources } =
            self.in_new_block(|compiler| compiler.parameters(call, &assigned, caller, &mut scope, flag))?;
        scope.state_names = assigned;
        let tick = Tick { flag, ops };
        let output = self.in_callee(call, |compiler| compiler.body(definition, &sources, tick, &mut scope));

        self.fingerprint = caller_fingerprint;
        self.statement_key = caller_key;
        output
    }

    /// Gives each parameter its value in the instance's scope. `assigned` has the names that the body assigns to.
    fn parameters(
        &mut self,
        call: &Call<'_, 't>,
        assigned: &HashSet<&str>,
        caller: &mut Scope<'t>,
        scope: &mut Scope<'t>,
        instance_flag: Register,
    ) -> Compiled<TimeSources> {
        let mut sources = TimeSources::default();
        for &pairing in &call.pairings {
            let name = pairing.parameter.name;
            if pairing.parameter.is_trigger {
                let Reaction { value, flag } =
                    self.react(|compiler| compiler.argument(call, pairing, caller, scope))?;
                let fires = match value.onset {
                    Some(onset) => onset,
                    None => self.apply_always(GATE, value.register, flag),
                };
                let register = self.trigger(fires);
                scope.names.insert(name.text, Operand::new(register, Shape::Trigger, vec![instance_flag]));
                sources.triggers.push(fires);
                continue;
            }
            let value = self.argument(call, pairing, caller, scope)?;
            let known = if assigned.contains(name.text) { None } else { value.known };
            let variable = self.assign(scope, name, &value)?;
            scope.names.insert(name.text, Operand { known, ..variable });
            if pairing.parameter.is_clock() {
                let site = self.dt_site(call, pairing);
                if known.is_some_and(|known| is_too_short(known.value)) {
                    let error = self.error(site, "a `dt` must be at least 1 ms");
                    return Err(error.with_help("a plain number is milliseconds, and beats are judged at 120 BPM"));
                }
                sources.dt_site = Some(site);
            }
        }
        Ok(sources)
    }

    /// The place in the score that gives a `dt` its value.
    fn dt_site(&self, call: &Call, dt: Pairing) -> Site {
        let site = match (dt.given, &dt.parameter.default) {
            (Some(given), _) => given.site,
            (None, Some(default)) if !call.callee.is_standard => default.site,
            (None, _) => call.site,
        };
        self.site_in_score(site)
    }

    /// Puts all that the instance does at a tick into the program, and gives its output.
    fn body(
        &mut self,
        definition: &Definition<'t>,
        sources: &TimeSources,
        mut tick: Tick,
        scope: &mut Scope<'t>,
    ) -> Compiled<Operand<'t>> {
        let is_new = self.pending_flag(scope.key);
        let clock_flag = self.new_registers(1);
        let mut source_flags = Vec::new();
        if sources.dt_site.is_some() {
            source_flags.push(clock_flag);
        }
        source_flags.extend_from_slice(&sources.triggers);
        self.gather(tick.flag, &source_flags, is_new);

        self.init_statements(definition, &mut tick, scope)?;
        let mut is_update = None;
        if definition.init.is_some() {
            is_update = Some(self.update_condition(is_new, sources, &mut tick));
        }
        self.update_statements(definition, is_update, &mut tick, scope)?;
        let output = self.output(definition, &mut tick, scope)?;
        if let Some(site) = sources.dt_site {
            self.add_clock(clock_flag, site, &mut tick, scope);
        }
        tick.ops.push(self.clearing(is_new));
        self.program.code.extend(guarded(tick.flag, tick.ops));

        let emits = self.emits(definition, tick.flag, scope);
        Ok(Operand { emits, ..self.ticking(output, tick.flag) })
    }

    fn init_statements(&mut self, definition: &Definition<'t>, tick: &mut Tick, scope: &mut Scope<'t>) -> Compiled<()> {
        let updated = targets(&definition.update);
        for statement in definition.init.iter().flatten() {
            // Each statement has its own flag, so that an evaluation sets only the variables that are new.
            let pending = self.pending_flag((scope.key, statement.target_name()));
            let assignment = match statement.target_name() {
                Some(name) if !updated.contains(name) => Assignment::Follows,
                _ => Assignment::Copies,
            };
            self.in_tick(tick, Some(pending), |compiler| {
                compiler.statement(statement, assignment, scope)?;
                let done = compiler.clearing(pending);
                compiler.block.push(done);
                Ok(())
            })?;
        }
        Ok(())
    }

    /// A register that is not 0 if a tick is an update, for a function that has `init`. Its start is no update unless
    /// a trigger comes with it.
    fn update_condition(&mut self, is_new: Register, sources: &TimeSources, tick: &mut Tick) -> Register {
        let to = self.new_registers(1);
        tick.ops.push(Op::Apply { to, function: |is_new, _| truth(is_new == 0.0), left: is_new, right: is_new });
        for fires in &sources.triggers {
            tick.ops.push(Op::Apply { to, function: f64::max, left: to, right: *fires });
        }
        to
    }

    /// A tick that is no update only sets the names that `init` did not.
    fn update_statements(
        &mut self,
        definition: &Definition<'t>,
        is_update: Option<Register>,
        tick: &mut Tick,
        scope: &mut Scope<'t>,
    ) -> Compiled<()> {
        let initialised = targets(definition.init.iter().flatten());
        for statement in &definition.update {
            let waits_for_update = statement.target_name().is_none_or(|name| initialised.contains(name));
            let condition = if waits_for_update { is_update } else { None };
            self.in_tick(tick, condition, |compiler| compiler.statement(statement, Assignment::Copies, scope))?;
        }
        Ok(())
    }

    /// Compiles the function's result, which is kept from one tick to the next.
    fn output(&mut self, definition: &Definition<'t>, tick: &mut Tick, scope: &mut Scope<'t>) -> Compiled<Operand<'t>> {
        self.statement_key = key((scope.key, "output"));
        self.in_tick(tick, None, |compiler| {
            let value = compiler.expression(&definition.output, scope)?;
            let register = compiler.kept_registers(compiler.statement_key, value.shape.width());
            compiler.copy(register, &value);
            Ok(Operand::new(register, value.shape, Vec::new()))
        })
    }

    /// Adds a clock that sets `clock_flag`, and that the tick winds with the instance's `dt`.
    fn add_clock(&mut self, clock_flag: Register, site: Site, tick: &mut Tick, scope: &Scope<'t>) {
        let Some(dt) = scope.names.get("dt") else { return };
        let is_in_beats = dt.shape == Shape::Beats;
        let measure = if is_in_beats { Measure::Beats } else { Measure::Seconds };
        let schedule = self.kept_registers((scope.key, "clock", is_in_beats), Clock::SCHEDULE_WIDTH);
        tick.ops.push(Op::Wind { clock: self.program.clocks.len() as u16, dt: dt.register, flag: tick.flag });
        self.program.clocks.push(Clock { schedule, measure, flag: clock_flag, site });
    }

    /// The variables that the instance emits, as its caller sees them.
    fn emits(&mut self, definition: &Definition<'t>, instance_flag: Register, scope: &Scope<'t>) -> Rc<[Emitted<'t>]> {
        let mut emits = Vec::new();
        for statement in definition.statements() {
            if statement.is_emitted
                && let Some(name) = statement.target_name()
                && let Some(variable) = scope.names.get(name)
            {
                let value = self.ticking(variable.clone(), instance_flag);
                emits.push(Emitted { name, value });
            }
        }
        emits.into()
    }

    /// Adds operations to a tick, which run only where any `condition` is not 0. An instance that is nested here runs
    /// between the tick's earlier operations and these.
    fn in_tick<T>(
        &mut self,
        tick: &mut Tick,
        condition: Option<Register>,
        work: impl FnOnce(&mut Self) -> Compiled<T>,
    ) -> Compiled<T> {
        let nested_start = self.program.code.len();
        let Block { ops, result } = self.in_new_block(work)?;
        if self.program.code.len() > nested_start {
            let earlier_ops = guarded(tick.flag, std::mem::take(&mut tick.ops));
            self.program.code.splice(nested_start..nested_start, earlier_ops);
        }
        match condition {
            Some(condition) => tick.ops.extend(guarded(condition, ops)),
            None => tick.ops.extend(ops),
        }
        Ok(result)
    }

    fn statement(&mut self, statement: &Statement<'t>, assignment: Assignment, scope: &mut Scope<'t>) -> Compiled<()> {
        self.statement_key = key((scope.key, statement.target_name()));
        let value = self.expression(&statement.value, scope)?;
        let Some(target) = statement.target else { return Ok(()) };
        let is_call = matches!(statement.value.form, Form::Call { .. });
        let ticks_by_itself = value.sources.iter().any(|source| Some(*source) != scope.flag);
        let is_instance = is_call && ticks_by_itself && self.block.is_empty();
        if assignment == Assignment::Follows && is_instance {
            scope.names.insert(target.text, value);
        } else {
            self.assign(scope, target, &value)?;
        }
        Ok(())
    }
}
