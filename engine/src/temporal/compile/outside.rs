//! Resolves names, and connects temporal code to patterns, to the script's constants and to the host's inputs.

use super::{Compiled, Compiler, Operand, Scope, USUAL_BEAT};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Site};
use crate::limits::{FEEDS, NESTING};
use crate::notation;
use crate::pattern::{KNOBS, KnobRange, MIDI_NUMBERS, Machine, Pattern, Value};
use crate::temporal::builtins::CONSTANTS;
use crate::temporal::program::{Feed, Input, Shape, Tap};
use crate::temporal::registers::finite;
use crate::temporal::syntax::{Expr, Form, Word};
use crate::time::{Span, Time};

/// The rest of the score, once its script has run.
pub(crate) trait Outside {
    /// What the script has under a top-level name.
    fn defined(&self, machine: &Machine, name: &str) -> Option<Value>;
    /// A pattern of the library that needs no call, such as `rand`.
    fn signal(&self, machine: &mut Machine, name: &str) -> Option<Pattern>;
    /// Whether the script or the library has this name.
    fn knows(&self, name: &str) -> bool;
    /// Where the script first reads a name that a process binds.
    fn first_read(&self, name: &str) -> Option<Site>;
}

/// Whether a pattern's first cycles have events, and none that stands for a number.
fn is_only_rhythm(machine: &mut Machine, pattern: Pattern) -> bool {
    const CYCLES: i64 = 8;
    let found = machine.query(pattern, Span::new(Time::ZERO, CYCLES.into())).map_or(0, |()| machine.mark());
    found > 0 && (0..found).filter_map(|index| machine.event(index)).all(|it| machine.gist(it.value).is_none())
}

fn whole(operand: &Operand, numbers: std::ops::Range<usize>) -> Option<u8> {
    operand.fixed().filter(|it| it.fract() == 0.0 && *it >= 0.0 && numbers.contains(&(*it as usize))).map(|it| it as u8)
}

impl<'t> Compiler<'_, '_, '_, 't> {
    pub(super) fn name(&mut self, name: Word<'t>, scope: &mut Scope<'t>) -> Compiled<Operand<'t>> {
        let own = scope.names.get(name.text).cloned();
        if let Some(own) =
            own.or_else(|| scope.state.contains(name.text).then(|| self.declare(scope, name.text, Shape::Number)))
        {
            self.note((name.text, &own.shape));
            return Ok(own);
        }
        self.note(name.text);
        let outside = self.context.outside;
        if !self.is_in_standard() {
            if let Some(value) = outside.defined(self.context.machine, name.text) {
                return self.imported(value, name, 0);
            }
            if self.context.bound.contains(name.text) {
                return Err(if self.calls.is_empty() {
                    self.error(name.site, format!("`{}` is used before it is bound", name.text))
                } else {
                    let message = format!("a function cannot see `{}`, which a process binds", name.text);
                    self.error(name.site, message).with_help("pass it as an argument")
                });
            }
        }
        match (name.text, CONSTANTS.iter().find(|(own, _)| *own == name.text)) {
            (_, Some((_, value))) => Ok(self.literal(*value)),
            ("bend", _) => Ok(self.tap(Input::Bend)),
            ("keys", _) => {
                let emits = [("velocity", self.tap(Input::Velocity)), ("held", self.tap(Input::Held))].into();
                let key = self.tap(Input::Key);
                Ok(Operand { onset: key.sources.first().copied(), emits, ..key })
            }
            _ => match outside.signal(self.context.machine, name.text) {
                Some(signal) => self.feed(signal, name.site),
                None => Err(self.unknown(name, scope)),
            },
        }
    }

    fn unknown(&self, Word { text, site }: Word, scope: &Scope) -> Diagnostic {
        if self.definition(text).is_some() {
            let error = self.error(site, format!("`{text}` is a function")).of_kind(DiagnosticKind::MisusedFunction);
            return error.with_help(format!("call it, as in `{text}()`"));
        }
        // Sorted, so that a tie is always settled the same way.
        let mut known: Vec<_> = scope.names.keys().chain(&scope.state).copied().collect();
        known.sort_unstable();
        let unknown = self.error(site, format!("unknown name `{text}`")).of_kind(DiagnosticKind::UnknownName);
        unknown.suggesting(text, known.into_iter())
    }

    fn imported(&mut self, value: Value, name: Word, depth: usize) -> Compiled<Operand<'t>> {
        let machine = &*self.context.machine;
        self.context.expressions += 1;
        match machine.memory().settled(value) {
            Value::Pattern(pattern) => self.feed(pattern, name.site),
            Value::List(list) if depth < NESTING => {
                let items = machine.memory().items(list).to_vec();
                let items = items.into_iter().map(|item| self.imported(item, name, depth + 1));
                items.collect::<Compiled<Vec<_>>>().and_then(|items| self.list(&items, name.site))
            }
            plain => match machine.numeral(plain) {
                Ok(number) => Ok(self.literal(finite(number))),
                Err(_) => Err(self
                    .error(name.site, format!("temporal code cannot read `{}`", name.text))
                    .with_help("it can read a script's numbers, patterns, and lists of those")),
            },
        }
    }

    pub(super) fn notation(&mut self, text: &str, site: Site) -> Compiled<Operand<'t>> {
        if self.is_trial {
            if self.context.tried.insert(site.start) {
                // Its notices would come again with each call.
                let read = |machine: &mut Machine| notation::pattern(machine, text, site.start as usize + 1).map(drop);
                self.context.machine.aside(read)?;
            }
            return Ok(Operand { known: None, ..self.literal(0.0) });
        }
        self.note(text);
        self.context.machine.spend(text.len() / 4).map_err(|problem| problem.at(site))?;
        notation::pattern(self.context.machine, text, site.start as usize + 1).and_then(|it| self.feed(it, site))
    }

    fn feed(&mut self, pattern: Pattern, site: Site) -> Compiled<Operand<'t>> {
        if self.program.feeds.len() == FEEDS {
            return Err(self.error(site, format!("the processes can read at most {FEEDS} patterns")));
        }
        let value = self.kept((self.owner, "pattern"), 1);
        let place = self.kept((self.owner, "place"), 2);
        let [flag, onset] = [(); 2].map(|()| self.registers(1));
        self.preset(place.into(), f64::NAN);
        self.program.feeds.push(Feed { pattern, value, flag, onset, place, site });
        let operand = if !self.is_trial && self.context.machine.aside(|machine| is_only_rhythm(machine, pattern)) {
            Operand::new(self.trigger(onset), Shape::Trigger, vec![onset])
        } else {
            Operand::new(value, Shape::Number, vec![flag])
        };
        Ok(Operand { onset: Some(onset), ..operand })
    }

    pub(super) fn tap(&mut self, input: Input) -> Operand<'t> {
        let tap = self.program.taps.iter().find(|tap| tap.input == input).copied().unwrap_or_else(|| {
            let tap = Tap { input, value: self.kept(input, 1), flag: self.registers(1) };
            let reads = &mut self.program.reads;
            match input {
                Input::Knob(index) => reads.knobs |= 1 << index,
                Input::Controller(index) => reads.controllers |= 1 << index,
                Input::Bend => reads.bend = true,
                Input::Beat => reads.tempo = true,
                Input::Key | Input::Velocity | Input::Held => reads.keys = true,
            }
            self.program.taps.push(tap);
            tap
        });
        Operand::new(tap.value, Shape::Number, vec![tap.flag])
    }

    pub(super) fn controller(&mut self, number: &Operand, site: Site) -> Compiled<Operand<'t>> {
        let number = whole(number, 0..MIDI_NUMBERS).or((self.is_trial && number.known.is_none()).then_some(0));
        let number =
            number.ok_or_else(|| self.error(site, "a controller's number is a fixed whole number from 0 to 127"))?;
        Ok(self.tap(Input::Controller(number)))
    }

    pub(super) fn knob(&mut self, arguments: &[&Expr<'t>], site: Site, scope: &mut Scope<'t>) -> Compiled<Operand<'t>> {
        let label = match arguments.get(3).map(|label| (&label.form, label.site)) {
            Some((Form::Text(label) | Form::Notation(label), _)) => Some(*label),
            Some((_, site)) => return Err(self.error(site, "a knob's label is text in single quotes")),
            None => None,
        };
        let numbers = arguments.iter().take(3).map(|it| self.number(it, scope)).collect::<Compiled<Vec<_>>>()?;
        let number = numbers
            .first()
            .and_then(|it| whole(it, 1..KNOBS + 1).or((self.is_trial && it.known.is_none()).then_some(1)));
        let index = number.ok_or_else(|| self.error(site, "a knob's number is a fixed whole number from 1 to 16"))? - 1;
        let position = self.tap(Input::Knob(index));
        let (value, range) = match numbers.as_slice() {
            [_] => (position, None),
            [_, low, high] => {
                // The editor shows a range of beats as that.
                let shown = |end: &Operand| {
                    end.known.map(|it| it.value / if end.shape == Shape::Beats { USUAL_BEAT } else { 1.0 })
                };
                (
                    self.between(&position, low, high),
                    shown(low).zip(shown(high)).map(|(low, high)| KnobRange { low, high }),
                )
            }
            _ => return Err(self.error(site, "a knob's range needs both ends, as in `knob(1, 200, 4000)`")),
        };
        if !self.is_trial {
            // The score finds its knobs among the nodes.
            let machine = &mut *self.context.machine;
            machine.site = site;
            machine.declare_knob(index, label, range).map_err(|problem| problem.at(site))?;
        }
        Ok(value)
    }
}
