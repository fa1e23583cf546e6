//! Queries of the nodes that make events or move them in time.
//!
//! Events are a stack: a query pushes what it finds, and a parent node then edits those in place. The arms of `query`
//! are functions that are never inlined, so that a level of recursion takes only the stack that its own node needs.

use std::ops::Range;

use super::{Event, List, Machine, Node, Outcome, Pattern, Slice, Source, Value};
use crate::time::{Span, Time};

impl Machine<'_> {
    /// Queries a lane for a span of the song.
    pub fn query_song(&mut self, pattern: Pattern, span: Span) -> Outcome<()> {
        (self.song, self.before_start) = (span, span.begin < Time::ZERO);
        if self.before_start && span.end > Time::ZERO {
            self.query(pattern, Span::new(span.begin, Time::ZERO))?;
            return self.query_song(pattern, Span::new(Time::ZERO, span.end));
        }
        self.query(pattern, span)
    }

    /// Pushes the events of `pattern` that are active in `span`.
    pub fn query(&mut self, pattern: Pattern, span: Span) -> Outcome<()> {
        self.nested(|machine| {
            let entry = machine.memory().entry(pattern);
            let site = entry.site;
            match entry.node {
                Node::Silence => Ok(()),
                Node::Atom { value, source, .. } => machine.query_atom(value, source, &span),
                Node::Steady(value) => machine.continuous(value, &span),
                Node::Signal(signal) => machine.continuous(Value::Number(signal(machine, span)), &span),
                Node::Live(live) => machine.query_live(&live, &span),
                Node::Stack(layers) => machine.query_stack(layers, &span),
                Node::Sequence(steps) => machine.query_sequence(steps, &span),
                Node::Tiles(phrases, period) => machine.query_tiles(phrases, period, &span),
                Node::Fast(factor, pattern) => machine.query_fast(factor, pattern, &span),
                Node::Late(offset, pattern) => machine.query_late(offset, pattern, &span),
                Node::Reverse(pattern) => machine.query_reverse(pattern, &span),
                Node::Zoom(view, pattern) => machine.query_zoom(&view, pattern, &span),
                Node::Repeat(times, pattern) => machine.query_repeat(times, pattern, &span),
                Node::Every { period, phase, then, otherwise } => span.cycles().try_for_each(|piece| {
                    let turn = machine.turn(piece.begin.cycle(), period);
                    turn.map_or(Ok(()), |turn| machine.query(if turn == phase { then } else { otherwise }, piece))
                }),
                Node::Map { pattern, function, source } => machine.query_map(pattern, &function, source, site, &span),
                Node::Apply { side, left, right, function } => {
                    machine.query_apply(side, (left, right), &function, site, &span)
                }
                Node::Bind { join, pattern, function } => machine.query_bind(join, pattern, &function, site, &span),
                Node::Events { pattern, change, captured } => {
                    machine.query_events(pattern, change, captured, site, &span)
                }
                Node::Custom { pattern, query, captured } => {
                    machine.site = site;
                    query(machine, pattern, captured, span)
                }
            }
        })
    }

    #[inline(always)]
    pub(super) fn at_pace(&mut self, factor: f64, query: impl FnOnce(&mut Self) -> Outcome<()>) -> Outcome<()> {
        let outer = self.pace;
        self.pace *= factor;
        query(self).map(|()| self.pace = outer)
    }

    /// Which of so many turns a cycle is. See [`Self::before_start`] for those that are none.
    pub fn turn(&self, cycle: i64, turns: i64) -> Option<i64> {
        cycle.checked_rem_euclid(turns).filter(|turn| cycle >= 0 || *turn == 0 || self.before_start)
    }

    /// How many events are on the stack.
    pub fn mark(&self) -> usize {
        self.scratch.events.len()
    }

    pub fn event(&self, index: usize) -> Option<Event> {
        self.scratch.events.get(index).copied()
    }

    pub fn events_from(&mut self, mark: usize) -> &mut [Event] {
        self.scratch.events.get_mut(mark..).unwrap_or_default()
    }

    /// Drops the events from `mark` on.
    pub fn discard(&mut self, mark: usize) {
        self.scratch.events.truncate(mark);
    }

    pub fn remove_events(&mut self, indices: Range<usize>) {
        let end = indices.end.min(self.mark());
        self.scratch.events.drain(indices.start.min(end)..end);
    }

    /// Puts the events from `mark` on in order of time. It inserts each, since the standard stable sort allocates.
    pub fn sort_events(&mut self, mark: usize) -> Outcome<()> {
        for sorted in 1..self.mark().saturating_sub(mark) {
            let Some((next, before)) = self.events_from(mark).get(..=sorted).and_then(<[_]>::split_last) else { break };
            let place = before.partition_point(|event| (event.part, event.whole) <= (next.part, next.whole));
            self.spend(1 + (sorted - place) / 8)?;
            self.events_from(mark).get_mut(place..=sorted).unwrap_or_default().rotate_right(1);
        }
        Ok(())
    }

    /// Queries the cycle of `pattern` that starts at `cycle`, as if it filled `place`.
    pub(super) fn query_fitted(&mut self, pattern: Pattern, cycle: Time, place: Span, span: Span) -> Outcome<()> {
        let (mark, length) = (self.mark(), place.length());
        self.query(pattern, span.map(|time| (time - place.begin) / length + cycle))?;
        self.retime(mark, |span| span.map(|time| (time - cycle) * length + place.begin))
    }

    #[inline(never)]
    pub fn retime(&mut self, mark: usize, change: impl Fn(Span) -> Span) -> Outcome<()> {
        self.spend(self.mark().saturating_sub(mark))?;
        for event in self.scratch.events.iter_mut().skip(mark) {
            event.part = change(event.part);
            event.whole = event.whole.map(&change);
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn continuous(&mut self, value: Value, span: &Span) -> Outcome<()> {
        self.emit(Event::new(None, *span, value))
    }

    #[inline(never)]
    pub(super) fn query_atom(&mut self, value: Value, source: Source, span: &Span) -> Outcome<()> {
        span.cycles().try_for_each(|part| {
            let cycle = part.begin.cycle();
            self.emit(Event { source, ..Event::new(Some(Span::new(cycle.into(), (cycle + 1).into())), part, value) })
        })
    }

    #[inline(never)]
    fn query_stack(&mut self, layers: List, span: &Span) -> Outcome<()> {
        (0..layers.len()).try_for_each(|index| match self.memory().item(layers, index) {
            Value::Pattern(layer) => self.query(layer, *span),
            _ => Ok(()),
        })
    }

    #[inline(never)]
    fn query_sequence(&mut self, steps: Slice, span: &Span) -> Outcome<()> {
        for piece in span.cycles() {
            self.spend(1)?;
            let (cycle, phase) = (piece.begin.floor(), piece.begin.phase());
            let mut index = self.memory().steps(steps).partition_point(|step| step.place.end <= phase);
            while let Some(step) = self.memory().steps(steps).get(index).copied() {
                let place = step.place.map(|time| time + cycle);
                let Some(part) = place.intersect(piece) else { break };
                self.query_fitted(step.pattern, cycle, place, part)?;
                index += 1;
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn query_fast(&mut self, factor: Time, pattern: Pattern, span: &Span) -> Outcome<()> {
        let mark = self.mark();
        self.at_pace(factor.to_f64(), |machine| machine.query(pattern, span.map(|time| time * factor)))?;
        self.retime(mark, |span| span.map(|time| time / factor))
    }

    #[inline(never)]
    pub(super) fn query_late(&mut self, offset: Time, pattern: Pattern, span: &Span) -> Outcome<()> {
        let mark = self.mark();
        self.query(pattern, span.map(|time| time - offset))?;
        self.retime(mark, |span| span.map(|time| time + offset))
    }

    #[inline(never)]
    fn query_reverse(&mut self, pattern: Pattern, span: &Span) -> Outcome<()> {
        span.cycles().try_for_each(|piece| {
            let (mark, cycle) = (self.mark(), piece.begin.floor());
            let mirror = cycle + cycle + Time::ONE;
            let reflect = |span: Span| Span::new(mirror - span.end, mirror - span.begin);
            self.query(pattern, reflect(piece))?;
            self.retime(mark, reflect)
        })
    }

    #[inline(never)]
    fn query_zoom(&mut self, view: &Span, pattern: Pattern, span: &Span) -> Outcome<()> {
        // As in Strudel, a span stays in the cycle that it begins in.
        fn in_cycle(span: Span, change: impl Fn(Time) -> Time) -> Span {
            let cycle = span.begin.floor();
            span.map(|time| change(time - cycle) + cycle)
        }
        span.cycles().try_for_each(|piece| {
            let mark = self.mark();
            self.query(pattern, in_cycle(piece, |time| time * view.length() + view.begin))?;
            self.spend(self.mark().saturating_sub(mark))?;
            let back = |span| in_cycle(span, |time| (time - view.begin) / view.length());
            for event in self.events_from(mark) {
                let had_onset = event.has_onset();
                (event.whole, event.part) = (event.whole.map(back), back(event.part));
                // That misplaces a whole from an earlier cycle, which may now begin just where this query does. It
                // must not sound because of that, so it is made to begin a hair later.
                let at_edge = event.part.begin == piece.begin && piece.begin.phase() != Time::ZERO;
                if at_edge && !had_onset && event.has_onset() {
                    event.whole = event.whole.map(|whole| Span { begin: whole.begin + Time::new(1, 1 << 30), ..whole });
                }
            }
            Ok(())
        })
    }

    #[inline(never)]
    fn query_repeat(&mut self, times: Time, pattern: Pattern, span: &Span) -> Outcome<()> {
        span.cycles().try_for_each(|piece| {
            let cycle = piece.begin.floor();
            let offset = cycle - (cycle / times).floor();
            self.at_pace(times.to_f64().recip(), |machine| machine.query_late(offset, pattern, &piece))
        })
    }
}
