//! Patterns that are put together by their numbers of steps.

use super::{Args, Event, Function, List, Machine, Node, Outcome, Pattern, Slice, Step, Value};
use crate::diagnostic::Site;
use crate::time::{Span, Time};

impl Machine<'_> {
    /// One cycle of each pattern in turn, each as long as its steps. A pattern that has no count takes the mean of the
    /// others.
    pub fn stepcat(&mut self, patterns: List) -> Outcome<Pattern> {
        self.spend(patterns.len())?;
        let part = |machine: &Self, index| machine.memory().item(patterns, index).as_pattern();
        let mut sum = Time::ZERO;
        let mut counted = 0i64;
        for steps in (0..patterns.len()).filter_map(|index| self.steps(part(self, index)?)) {
            sum = sum + steps;
            counted += 1;
        }
        if patterns.len() == 0 {
            return self.gap(Time::ZERO);
        }
        if patterns.len() == 1 || counted == 0 {
            return self.fastcat(patterns);
        }
        let mean = sum / counted.into();
        let total = mean * (patterns.len() as i64).into();
        let mut reached = Time::ZERO;
        let start = self.arena().steps.end();
        for index in 0..patterns.len() {
            let Some(pattern) = part(self, index) else { continue };
            let begin = reached;
            reached = reached + self.steps(pattern).unwrap_or(mean);
            if begin < reached {
                self.arena().steps.push(Step { place: Span::new(begin / total, reached / total), pattern })?;
            }
        }
        let len = self.arena().steps.end() - start;
        let sequence = self.node(Node::Sequence(Slice { start, len }))?;
        self.with_steps(sequence, Some(total))
    }

    /// Silence that counts as so many steps.
    pub fn gap(&mut self, steps: Time) -> Outcome<Pattern> {
        let silence = self.silence()?;
        self.with_steps(silence, Some(steps))
    }

    /// What a stepwise bind plays in one cycle: the cycle is cut at the edges of the events, and the patterns that
    /// the function makes for each piece follow one another by their steps.
    pub(super) fn step_cycle(
        &mut self,
        pattern: Pattern,
        function: &Function,
        site: Site,
        cycle: Time,
    ) -> Outcome<Pattern> {
        let start = self.mark();
        let end = cycle + Time::ONE;
        self.query(pattern, Span::new(cycle, end))?;
        self.rewrite(start, |machine, event| {
            let made = machine.call_at(site, function, Args::One(event.value))?;
            Ok(Some(Event { value: Value::Pattern(machine.pattern(made)?), ..event }))
        })?;
        let count = self.mark() - start;
        let pieces = self.gathered(|machine, pieces| {
            let mut begin = cycle;
            while begin < end {
                machine.spend(count + 1)?;
                let edges = machine.events_from(start).iter().flat_map(|event| [event.part.begin, event.part.end]);
                let piece = Span::new(begin, edges.filter(|edge| *edge > begin).min().unwrap_or(end));
                let layers = machine.sifted(count, |machine, index| {
                    let Some(event) = machine.event(start + index) else { return Ok(None) };
                    Ok(event.part.intersect(piece).is_some().then_some(event.value))
                })?;
                let stacked = machine.stack(layers)?;
                machine.push(pieces, Value::Pattern(stacked))?;
                begin = piece.end;
            }
            Ok(())
        })?;
        self.discard(start);
        self.stepcat(pieces)
    }
}
