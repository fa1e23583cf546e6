//! Connects temporal code to what changes outside it: patterns, and the host's inputs.

use std::ops::Range;

use super::operand::{Operand, USUAL_BEAT_MILLISECONDS};
use super::{Compiled, Compiler, Scope};
use crate::diagnostic::Site;
use crate::limits::FEEDS;
use crate::notation;
use crate::pattern::{KNOBS, KnobRange, MIDI_NUMBERS, Machine, Pattern};
use crate::temporal::program::{Feed, Input, Tap};
use crate::temporal::shape::Shape;
use crate::temporal::syntax::{Expr, Form};
use crate::time::{Span, Time};

/// Whether a pattern's first cycles have events, and none that stands for a number.
fn is_only_rhythm(machine: &mut Machine, pattern: Pattern) -> bool {
    const CYCLES: i64 = 8;
    if machine.query(pattern, Span::new(Time::ZERO, CYCLES.into())).is_err() {
        return false;
    }
    let event_count = machine.mark();
    let mut events = (0..event_count).filter_map(|index| machine.event(index));
    event_count > 0 && events.all(|event| machine.gist(event.value).is_none())
}

/// An end of a knob's range as the editor shows it, which is in beats if it is written in beats.
fn shown_end(end: &Operand) -> Option<f64> {
    let value = end.known?.value;
    Some(if end.shape == Shape::Beats { value / USUAL_BEAT_MILLISECONDS } else { value })
}

fn shown_range(low: &Operand, high: &Operand) -> Option<KnobRange> {
    Some(KnobRange { low: shown_end(low)?, high: shown_end(high)? })
}

impl<'t> Compiler<'_, '_, '_, 't> {
    /// Compiles mini-notation. `site` includes its quotes, and `text` does not.
    pub(super) fn notation(&mut self, text: &str, site: Site) -> Compiled<Operand<'t>> {
        let text_offset = site.start as usize + 1;
        if self.is_trial() {
            if self.context.tried_notation.insert(site.start) {
                // It is read aside, since its notices would come again with each call.
                self.context.machine.aside(|machine| notation::pattern(machine, text, text_offset))?;
            }
            return Ok(Operand { known: None, ..self.literal(0.0) });
        }
        self.add_to_fingerprint(text);
        self.context.machine.spend(text.len() / 4).map_err(|problem| problem.at(site))?;
        let pattern = notation::pattern(self.context.machine, text, text_offset)?;
        self.feed(pattern, site)
    }

    /// The value of a pattern, which is a trigger if the pattern is only a rhythm.
    pub(super) fn feed(&mut self, pattern: Pattern, site: Site) -> Compiled<Operand<'t>> {
        if self.program.feeds.len() == FEEDS {
            return Err(self.error(site, format!("the processes can read at most {FEEDS} patterns")));
        }
        let value = self.kept_registers((self.statement_key, "pattern"), 1);
        let cursor = self.kept_registers((self.statement_key, "place"), Feed::CURSOR_WIDTH);
        let flag = self.new_registers(1);
        let onset = self.new_registers(1);
        // NaN marks a feed that has yet to query its pattern.
        self.preset(cursor.index(), f64::NAN);
        self.program.feeds.push(Feed { pattern, value, flag, onset, cursor, site });

        let is_trigger = !self.is_trial() && self.context.machine.aside(|machine| is_only_rhythm(machine, pattern));
        let operand = if is_trigger {
            Operand::new(self.trigger(onset), Shape::Trigger, vec![onset])
        } else {
            Operand::new(value, Shape::Number, vec![flag])
        };
        Ok(Operand { onset: Some(onset), ..operand })
    }

    /// The value of an input. All that read the same input share one tap.
    pub(super) fn tap(&mut self, input: Input) -> Operand<'t> {
        let tap = match self.program.taps.iter().find(|tap| tap.input == input) {
            Some(tap) => *tap,
            None => self.add_tap(input),
        };
        Operand::new(tap.value, Shape::Number, vec![tap.flag])
    }

    fn add_tap(&mut self, input: Input) -> Tap {
        let value = self.kept_registers(input, 1);
        let flag = self.new_registers(1);
        let reads = &mut self.program.reads;
        match input {
            Input::Knob(index) => reads.knobs |= 1 << index,
            Input::Controller(index) => reads.controllers |= 1 << index,
            Input::Bend => reads.bend = true,
            Input::Beat => reads.tempo = true,
            Input::Key | Input::Velocity | Input::Held => reads.keys = true,
        }
        let tap = Tap { input, value, flag };
        self.program.taps.push(tap);
        tap
    }

    /// The number of a knob or a controller, if the operand is a fixed whole number among those that are allowed.
    fn input_number(&self, operand: &Operand, allowed: Range<usize>) -> Option<u8> {
        // A trial does not know a function's arguments, so any number will do for one.
        if self.is_trial() && operand.known.is_none() {
            return Some(allowed.start as u8);
        }
        let number = operand.fixed()?;
        let is_allowed = number.fract() == 0.0 && number >= 0.0 && allowed.contains(&(number as usize));
        if is_allowed { Some(number as u8) } else { None }
    }

    /// Compiles `cc(number)`.
    pub(super) fn controller(&mut self, number: &Operand, site: Site) -> Compiled<Operand<'t>> {
        let Some(number) = self.input_number(number, 0..MIDI_NUMBERS) else {
            return Err(self.error(site, "a controller's number is a fixed whole number from 0 to 127"));
        };
        Ok(self.tap(Input::Controller(number)))
    }

    /// Compiles `knob(number, low?, high?, label?)`.
    pub(super) fn knob(&mut self, arguments: &[&Expr<'t>], site: Site, scope: &mut Scope<'t>) -> Compiled<Operand<'t>> {
        const LABEL_POSITION: usize = 3;
        let label = match arguments.get(LABEL_POSITION) {
            Some(label) => Some(self.knob_label(label)?),
            None => None,
        };
        let numbers = self.numbers(arguments.get(..LABEL_POSITION).unwrap_or(arguments), scope)?;
        let Some(number) = numbers.first().and_then(|first| self.input_number(first, 1..KNOBS + 1)) else {
            return Err(self.error(site, "a knob's number is a fixed whole number from 1 to 16"));
        };
        let index = number - 1;
        let mut value = self.tap(Input::Knob(index));
        let mut range = None;
        match numbers.as_slice() {
            [_] => {}
            [_, low, high] => {
                value = self.between(&value, low, high);
                range = shown_range(low, high);
            }
            _ => return Err(self.error(site, "a knob's range needs both ends, as in `knob(1, 200, 4000)`")),
        }
        if !self.is_trial() {
            // The score finds its knobs among the nodes.
            let machine = &mut *self.context.machine;
            machine.site = site;
            machine.declare_knob(index, label, range).map_err(|problem| problem.at(site))?;
        }
        Ok(value)
    }

    fn knob_label(&self, label: &Expr<'t>) -> Compiled<&'t str> {
        match label.form {
            Form::Text(text) | Form::Notation(text) => Ok(text),
            _ => Err(self.error(label.site, "a knob's label is text in single quotes")),
        }
    }
}
