//! Queries of the nodes that make events or move them in time.
//!
//! Events are a stack: a query pushes what it finds, and a parent node then edits those in place. The arms of `enter`
//! are functions that are never inlined, so that a level of recursion takes only the stack that its own node needs.

use super::join::Callback;
use super::{Event, Grid, Join, List, Machine, Node, Outcome, Pattern, Slice, Source, Step, Value, Want};
use crate::time::{Span, Time};

/// What it costs to move a span whose times are unwieldy.
const UNWIELDY_STEPS: usize = 16;

impl Machine<'_> {
    /// Queries a lane for a span of the song.
    pub fn query_song(&mut self, pattern: Pattern, span: Span, want: Want) -> Outcome<()> {
        self.song = span;
        self.before_start = span.begin < Time::ZERO;
        if self.before_start && span.end > Time::ZERO {
            self.search(pattern, &Span::new(span.begin, Time::ZERO), want)?;
            return self.query_song(pattern, Span::new(Time::ZERO, span.end), want);
        }
        self.search(pattern, &span, want)
    }

    /// Pushes the events of `pattern` that are active in `span`.
    pub fn query(&mut self, pattern: Pattern, span: Span) -> Outcome<()> {
        self.search(pattern, &span, Want::All)
    }

    /// As [`Self::query`], for only the events that are wanted.
    pub(super) fn search(&mut self, pattern: Pattern, span: &Span, want: Want) -> Outcome<()> {
        if span.begin.is_unwieldy() || span.end.is_unwieldy() {
            self.spend(UNWIELDY_STEPS)?;
        }
        if self.memory().entry(pattern).grid.misses(span, want) {
            return self.spend(1);
        }
        let mark = self.mark();
        self.nested(|machine| machine.enter(pattern, span, want))?;
        if want != Want::All && self.mark() > mark {
            self.sift(mark, want);
        }
        Ok(())
    }

    /// Drops the events from `mark` on that are not wanted.
    #[inline(never)]
    fn sift(&mut self, mark: usize, want: Want) {
        let start = mark.min(self.mark());
        for _unwanted in self.scratch.events.extract_if(start.., |event| !want.admits(event)) {}
    }

    #[inline(always)]
    fn enter(&mut self, pattern: Pattern, span: &Span, want: Want) -> Outcome<()> {
        let entry = self.memory().entry(pattern);
        let site = entry.site;
        match entry.node {
            Node::Silence => Ok(()),
            Node::Atom { value, source, .. } => self.query_atom(value, source, span),
            Node::Steady(value) => self.continuous(value, span),
            Node::Signal(signal) => self.continuous(Value::Number(signal(self, *span)), span),
            Node::Live(live) => self.query_live(&live, span),
            Node::Stack(layers) => self.query_stack(layers, span, want),
            Node::Sequence(steps) => self.query_sequence(steps, span, want, Self::query_fitted),
            Node::Anchored(steps) => self.query_sequence(steps, span, want, Self::query_anchored),
            Node::Tiles(phrases, period) => self.query_tiles(phrases, period, span, want),
            Node::Fast(factor, pattern) => self.query_fast(factor, pattern, span, want),
            Node::Late(offset, pattern) => self.query_late(offset, pattern, span, want),
            Node::Reverse(pattern) => self.query_reverse(pattern, span, want),
            Node::Zoom(view, pattern) => self.query_zoom(&view, pattern, span),
            Node::Repeat(times, pattern) => self.query_repeat(times, pattern, span, want),
            Node::Every { period, phase, then, otherwise } => {
                self.query_every(period, phase, then, otherwise, span, want)
            }
            Node::Map { pattern, function, source } => {
                self.query_map(pattern, Callback { function: &function, site }, source, span, want)
            }
            Node::Apply { side, left, right, function } => {
                self.query_apply(side, left, right, Callback { function: &function, site }, span, want)
            }
            Node::Bind { join, pattern, function, inner } => {
                // An inner part that strays could land on the outer event's edge.
                let may_stray = inner == Grid::UNKNOWN && join != Join::Inner;
                let want = if may_stray { Want::All } else { want };
                self.query_bind(join, pattern, Callback { function: &function, site }, span, want)
            }
            Node::Events { pattern, change, captured, keeps_times } => {
                let want = if keeps_times { want } else { Want::All };
                self.query_events(pattern, Callback { function: change, site }, captured, span, want)
            }
            Node::Custom { pattern, query, captured, .. } => {
                self.site = site;
                query(self, pattern, captured, *span)
            }
        }
    }

    /// Queries a pattern whose cycles go by so many times as fast as the present one's.
    #[inline(always)]
    pub(super) fn at_pace(&mut self, factor: f64, query: impl FnOnce(&mut Self) -> Outcome<()>) -> Outcome<()> {
        let outer = self.pace;
        self.pace *= factor;
        query(self)?;
        self.pace = outer;
        Ok(())
    }

    /// Which of so many turns a cycle is. See [`Self::before_start`] for the cycles that have no turn.
    pub fn turn(&self, cycle: i64, turns: i64) -> Option<i64> {
        cycle
            .checked_rem_euclid(turns)
            .filter(|turn| cycle >= 0 || *turn == 0 || self.before_start || self.settings().is_tidal)
    }

    /// Queries the cycle of `pattern` that starts at `cycle`, as if it filled `place`.
    pub(super) fn query_fitted(
        &mut self,
        pattern: Pattern,
        cycle: Time,
        place: Span,
        span: Span,
        want: Want,
    ) -> Outcome<()> {
        let mark = self.mark();
        let length = place.length();
        let inner = span.map(|time| (time - place.begin) / length + cycle);
        self.scaling_time(|| length.to_f64().recip(), |machine| machine.search(pattern, &inner, want))?;
        self.retime(mark, |span| span.map(|time| (time - cycle) * length + place.begin))
    }

    /// As [`Self::query_fitted`], but each whole is fitted into the place of the cycle in which it begins.
    fn query_anchored(&mut self, pattern: Pattern, cycle: Time, place: Span, span: Span, want: Want) -> Outcome<()> {
        let mark = self.mark();
        // A whole that is moved may come to end in the span.
        self.query_fitted(pattern, cycle, place, span, if want == Want::Ends { Want::All } else { want })?;
        self.anchor(mark, place);
        Ok(())
    }

    #[inline(never)]
    fn anchor(&mut self, mark: usize, place: Span) {
        let is_elsewhere = |whole: &&mut Span| !(place.begin..place.end).contains(&whole.begin);
        for whole in self.events_from(mark).iter_mut().filter_map(|event| event.whole.as_mut()).filter(is_elsewhere) {
            let cycles_away = ((whole.begin - place.begin) / place.length()).floor();
            let shift = cycles_away * (Time::ONE - place.length());
            *whole = whole.map(|time| time + shift);
        }
    }

    /// Moves the whole and the part of each event from `mark` on.
    #[inline(never)]
    pub fn retime(&mut self, mark: usize, change: impl Fn(Span) -> Span) -> Outcome<()> {
        self.spend(self.mark().saturating_sub(mark))?;
        let mut unwieldy = 0;
        for event in self.scratch.events.iter_mut().skip(mark) {
            unwieldy += usize::from(event.part.end.is_unwieldy());
            event.part = change(event.part);
            event.whole = event.whole.map(&change);
        }
        self.spend(unwieldy * UNWIELDY_STEPS)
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
    fn query_stack(&mut self, layers: List, span: &Span, want: Want) -> Outcome<()> {
        (0..layers.len()).try_for_each(|index| match self.memory().item(layers, index) {
            Value::Pattern(layer) => self.search(layer, span, want),
            _ => Ok(()),
        })
    }

    #[inline(never)]
    fn query_sequence(
        &mut self,
        steps: Slice,
        span: &Span,
        want: Want,
        query_step: impl Fn(&mut Self, Pattern, Time, Span, Span, Want) -> Outcome<()>,
    ) -> Outcome<()> {
        for piece in span.cycles() {
            self.spend(1)?;
            let cycle = piece.begin.floor();
            let phase = piece.begin.phase();
            let mut index = first_after(self.memory().steps(steps), phase);
            while let Some(step) = self.memory().steps(steps).get(index).copied() {
                let place = step.place.map(|time| time + cycle);
                let Some(part) = place.intersect(piece) else { break };
                query_step(self, step.pattern, cycle, place, part, want)?;
                index += 1;
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn query_fast(&mut self, factor: Time, pattern: Pattern, span: &Span, want: Want) -> Outcome<()> {
        let mark = self.mark();
        let inner = span.map(|time| time * factor);
        let pace = factor.to_f64();
        self.at_pace(pace, |machine| machine.scaling_time(|| pace, |machine| machine.search(pattern, &inner, want)))?;
        self.retime(mark, |span| span.map(|time| time / factor))
    }

    #[inline(never)]
    pub(super) fn query_late(&mut self, offset: Time, pattern: Pattern, span: &Span, want: Want) -> Outcome<()> {
        let mark = self.mark();
        self.search(pattern, &span.map(|time| time - offset), want)?;
        self.retime(mark, |span| span.map(|time| time + offset))
    }

    #[inline(never)]
    fn query_reverse(&mut self, pattern: Pattern, span: &Span, want: Want) -> Outcome<()> {
        span.cycles().try_for_each(|piece| {
            let mark = self.mark();
            let cycle = piece.begin.floor();
            let mirror = cycle + cycle + Time::ONE;
            let reflect = |span: Span| Span::new(mirror - span.end, mirror - span.begin);
            self.search(pattern, &reflect(piece), want.reversed())?;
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
            let inner = in_cycle(piece, |time| time * view.length() + view.begin);
            self.scaling_time(|| view.length().to_f64(), |machine| machine.query(pattern, inner))?;
            self.spend(self.mark().saturating_sub(mark))?;
            let back = |span| in_cycle(span, |time| (time - view.begin) / view.length());
            for event in self.events_from(mark) {
                let had_onset = event.has_onset();
                event.whole = event.whole.map(back);
                event.part = back(event.part);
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
    fn query_repeat(&mut self, times: Time, pattern: Pattern, span: &Span, want: Want) -> Outcome<()> {
        span.cycles().try_for_each(|piece| {
            let cycle = piece.begin.floor();
            let offset = cycle - (cycle / times).floor();
            self.at_pace(times.to_f64().recip(), |machine| machine.query_late(offset, pattern, &piece, want))
        })
    }

    #[inline(never)]
    fn query_every(
        &mut self,
        period: i64,
        phase: i64,
        then: Pattern,
        otherwise: Pattern,
        span: &Span,
        want: Want,
    ) -> Outcome<()> {
        span.cycles().try_for_each(|piece| {
            let Some(turn) = self.turn(piece.begin.cycle(), period) else { return Ok(()) };
            self.search(if turn == phase { then } else { otherwise }, &piece, want)
        })
    }
}

/// The first step that ends after `phase`. Among even steps it is found at once.
fn first_after(steps: &[Step], phase: Time) -> usize {
    let even = (phase * (steps.len() as i64).into()).cycle() as usize;
    match steps.get(even) {
        Some(step) if (step.place.begin..step.place.end).contains(&phase) => even,
        _ => steps.partition_point(|step| step.place.end <= phase),
    }
}
