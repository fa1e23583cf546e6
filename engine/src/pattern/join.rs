//! Queries of the nodes that combine patterns: the functor, the applicatives and the binds.

use super::{Args, Change, Event, Function, Join, Machine, Origin, Outcome, Pattern, Side, Source, Value, Want};
use crate::diagnostic::Site;
use crate::time::Span;

/// What a node calls for each event, and the call that built the node, which is blamed if that fails.
#[derive(Clone, Copy)]
pub(super) struct Callback<F> {
    pub function: F,
    pub site: Site,
}

impl Machine<'_> {
    #[inline(never)]
    pub(super) fn query_map(
        &mut self,
        pattern: Pattern,
        Callback { function, site }: Callback<&Function>,
        source: Source,
        span: &Span,
        want: Want,
    ) -> Outcome<()> {
        let mark = self.mark();
        self.search(pattern, span, want)?;
        self.edit(mark, |machine, index| {
            let Some(&Event { value, source: own, .. }) = machine.scratch.events.get(index) else { return Ok(false) };
            let value = machine.call_at(site, function, Args::One(value))?;
            let source = machine.both(own, source)?;
            if let Some(event) = machine.scratch.events.get_mut(index) {
                event.value = value;
                event.source = source;
            }
            Ok(!matches!(value, Value::Dropped))
        })
    }

    #[inline(never)]
    pub(super) fn query_apply(
        &mut self,
        side: Side,
        left: Pattern,
        right: Pattern,
        Callback { function, site }: Callback<&Function>,
        span: &Span,
        want: Want,
    ) -> Outcome<()> {
        let (leader, follower) = if side == Side::Right { (right, left) } else { (left, right) };
        // A signal is sampled over the leading event's whole, so that all its fragments agree. Discrete events come
        // out the same from the part alone, which spares a long note a query of its whole length in every window.
        let discrete = self.memory().entry(follower).discrete;
        let of_leader = if side == Side::Both { Want::All } else { want };
        self.expand_wanted(leader, span, of_leader, |machine, lead| {
            let mark = machine.mark();
            let asked = match side {
                _ if discrete => lead.part,
                Side::Both => *span,
                Side::Left | Side::Right => lead.whole_or_part(),
            };
            let of_follower = if side == Side::Both { want.within(lead) } else { Want::All };
            match lead.whole {
                Some(whole) if side == Side::Both && !discrete && machine.settings().is_tidal => {
                    machine.query_as_tidal_follower(follower, span, &whole)?;
                }
                _ => machine.search(follower, &asked, of_follower)?,
            }
            machine.rewrite(mark, |machine, other| {
                let Some(part) = lead.part.intersect(other.part) else { return Ok(None) };
                let whole = if side == Side::Both { common_whole(lead, &other) } else { lead.whole };
                let (left, right) = if side == Side::Right { (&other, lead) } else { (lead, &other) };
                let value = machine.call_at(site, function, Args::Two(left.value, right.value))?;
                if value == Value::Dropped {
                    return Ok(None);
                }
                machine.descended(Event::new(whole, part, value), left, right).map(Some)
            })
        })
    }

    /// Where both sides give the rhythm, Tidal reads signals in the span, but events in the whole that they meet.
    #[inline(never)]
    fn query_as_tidal_follower(&mut self, follower: Pattern, span: &Span, whole: &Span) -> Outcome<()> {
        let mark = self.mark();
        self.search(follower, span, Want::All)?;
        let found = self.events_from(mark);
        if !found.is_empty() && found.iter().all(|event| event.whole.is_none()) {
            return Ok(());
        }
        self.rewrite(mark, |_, event| Ok(event.whole.is_none().then_some(event)))?;
        let mark = self.mark();
        self.search(follower, whole, Want::All)?;
        self.rewrite(mark, |_, event| Ok(event.whole.map(|_| event)))
    }

    #[inline(never)]
    pub(super) fn query_bind(
        &mut self,
        join: Join,
        pattern: Pattern,
        Callback { function, site }: Callback<&Function>,
        span: &Span,
        want: Want,
    ) -> Outcome<()> {
        if join == Join::Steps {
            return self.query_steps(pattern, Callback { function, site }, span, want);
        }
        let of_outer = if join == Join::Outer { want } else { Want::All };
        self.expand_wanted(pattern, span, of_outer, |machine, outer| {
            let made = machine.call_at(site, function, Args::One(outer.value))?;
            let mark = machine.mark();
            let inner = machine.pattern(made)?;
            let want = if join == Join::Inner { want } else { want.within(outer) };
            match (join, outer.whole) {
                (Join::Squeeze, Some(whole)) => {
                    machine.query_fitted(inner, whole.begin.floor(), whole, outer.part, want)?;
                }
                (Join::Reset, Some(whole)) => machine.query_late(whole.begin.phase(), inner, &outer.part, want)?,
                (Join::Restart, Some(whole)) => {
                    machine.at_pace(0.0, |machine| machine.query_late(whole.begin, inner, &outer.part, want))?;
                }
                (Join::Squeeze | Join::Reset | Join::Restart, None) => {}
                _ => machine.search(inner, &outer.part, want)?,
            }
            machine.join_events(join, outer, mark)
        })
    }

    #[inline(never)]
    fn query_steps(&mut self, pattern: Pattern, call: Callback<&Function>, span: &Span, want: Want) -> Outcome<()> {
        span.cycles().try_for_each(|piece| {
            let played = self.step_cycle(pattern, call.function, call.site, piece.begin.floor())?;
            self.search(played, &piece, want)
        })
    }

    /// Joins the events from `mark` on to the one that they came of. Its stack is not held while they are searched for.
    #[inline(never)]
    fn join_events(&mut self, join: Join, outer: &Event, mark: usize) -> Outcome<()> {
        self.rewrite(mark, |machine, inner| {
            let whole = match join {
                Join::Inner => inner.whole,
                Join::Outer => outer.whole,
                _ => common_whole(outer, &inner),
            };
            let (strong, weak) = match join {
                Join::Inner | Join::Outer | Join::Mix => (&inner, outer),
                _ => (outer, &inner),
            };
            machine.descended(Event { whole, ..inner }, strong, weak).map(Some)
        })
    }

    #[inline(never)]
    pub(super) fn query_events(
        &mut self,
        pattern: Pattern,
        Callback { function: change, site }: Callback<Change>,
        captured: Value,
        span: &Span,
        want: Want,
    ) -> Outcome<()> {
        let mark = self.mark();
        self.search(pattern, span, want)?;
        self.rewrite(mark, |machine, event| {
            machine.site = site;
            change(machine, captured, event)
        })
    }

    /// `event` with the sources and contexts of the two that it was made from. Where those clash, `strong` wins.
    #[inline]
    pub fn descended(&mut self, event: Event, strong: &Event, weak: &Event) -> Outcome<Event> {
        let source = self.both(strong.source, weak.source)?;
        let context = self.overridden(weak.context, strong.context)?;
        Ok(Event { source, context, ..event })
    }

    /// Replaces each event of `pattern` by whatever `replace` pushes.
    #[inline(always)]
    pub fn expand(
        &mut self,
        pattern: Pattern,
        span: &Span,
        replace: impl FnMut(&mut Self, &Event) -> Outcome<()>,
    ) -> Outcome<()> {
        self.expand_wanted(pattern, span, Want::All, replace)
    }

    #[inline(always)]
    fn expand_wanted(
        &mut self,
        pattern: Pattern,
        span: &Span,
        want: Want,
        mut replace: impl FnMut(&mut Self, &Event) -> Outcome<()>,
    ) -> Outcome<()> {
        let start = self.mark();
        self.search(pattern, span, want)?;
        let end = self.mark();
        for index in start..end {
            let Some(event) = self.scratch.events.get(index).copied() else { break };
            replace(self, &event)?;
        }
        // Queries only ever push, so the events from `start` to `end` are still there.
        self.remove_events(start..end);
        Ok(())
    }

    /// Calls a node's function, and leaves `site` to be blamed if it fails.
    #[inline]
    pub(super) fn call_at(&mut self, site: Site, function: &Function, arguments: Args) -> Outcome<Value> {
        self.site = site;
        self.call(function, arguments).map(|value| self.memory().settled(value))
    }

    /// The words of two sources together.
    #[inline]
    pub fn both(&mut self, first: Source, second: Source) -> Outcome<Source> {
        match (first.0, second.0) {
            (None, _) => Ok(second),
            (_, None) => Ok(first),
            _ => self.arena().origins.push(Origin::Both(first, second)).map(|index| Source(Some(index))),
        }
    }
}

fn common_whole(first: &Event, second: &Event) -> Option<Span> {
    first.whole?.intersect(second.whole?)
}
