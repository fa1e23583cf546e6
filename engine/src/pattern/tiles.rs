//! Tiles as values, and tiles of notes as patterns.

use super::{Args, Event, Machine, Node, Outcome, Pattern, Plain, Problem, Slice, Value, Want, Wanted};
use crate::diagnostic::{Reason, Site};
use crate::tile::{Phrase, Shape, Term, TermId, Terms};
use crate::time::{Span, Time};

const TURNS_A_STEP: usize = 2;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Placed {
    pub phrase: Phrase<Pattern>,
    /// When it and all before it have ended, so that a query can search for its first.
    latest: Time,
}

impl Terms<Value> for Machine<'_> {
    type Error = Problem;

    fn term(&self, id: TermId) -> &Term<Value> {
        self.memory().term(id)
    }

    fn animate(&mut self, function: Value, time: Time, site: Site) -> Outcome<TermId> {
        self.site = site;
        self.instant = Some(time);
        let frame = self.invoke(function, Args::One(Value::time(time)))?;
        self.site = site;
        self.tile(frame)
    }

    fn refuse(&mut self, reason: &'static Reason, site: Site) -> Problem {
        self.site = site;
        Problem::Refused(reason)
    }

    fn pay(&mut self, turns: usize) -> Outcome<()> {
        self.spend(turns / TURNS_A_STEP)
    }
}

impl Machine<'_> {
    pub fn tile(&self, value: Value) -> Outcome<TermId> {
        if let Value::Tile(term) = value { Ok(term) } else { Err(Problem::expected(Wanted::Tile, value)) }
    }

    pub fn add_term(&mut self, shape: Shape<Value>) -> Outcome<TermId> {
        let term = Term::new(shape, self.site, |id| *self.memory().term(id)).map_err(Problem::Refused)?;
        self.spend(1).and(self.arena().terms.push(term)).map(TermId)
    }

    /// The value of a pattern at an instant. Of several events the last counts.
    pub fn value_at(&mut self, pattern: Pattern, time: Time) -> Outcome<Option<Value>> {
        let mark = self.mark();
        let site = self.site;
        let instant = self.instant.take();
        let around = (self.song, self.before_start);
        self.query_song(pattern, Span::new(time, time), Want::All)?;
        let value = self.events_from(mark).last().map(|event| event.value);
        self.discard(mark);
        (self.song, self.before_start) = around;
        self.site = site;
        self.instant = instant;
        Ok(value)
    }

    /// The same as a number. A rest is 0, and a word that is no note is 1.
    pub fn number_at(&mut self, pattern: Pattern, time: Time) -> Outcome<f64> {
        Ok(self.value_at(pattern, time)?.map_or(0.0, |value| self.gist(value).unwrap_or(1.0)))
    }

    /// A tile of notes as a pattern. `transpose` moves a pattern's notes by so many semitones.
    pub fn tiled(&mut self, term: TermId, period: Option<Time>, transpose: Plain) -> Outcome<Pattern> {
        let mut evaluator =
            self.scratch.tile_evaluator.take().ok_or(Problem::Invalid("a tile cannot be played here"))?;
        let start = self.arena().phrases.end();
        evaluator.sheet.clear();
        let placed = evaluator.work(self, term, None).and_then(|tile| {
            evaluator.sheet.read(tile.drawing, |semitones, &Phrase { pattern, place, end, window }| {
                let mut pattern = self.pattern(pattern)?;
                if semitones.0 != 0.0 {
                    pattern = transpose(self, Args::One(Value::Number(semitones.0)), pattern)?;
                }
                let placed = Placed { phrase: Phrase { pattern, place, end, window }, latest: end };
                self.spend(4).and(self.arena().phrases.push(placed)).map(drop)
            })
        });
        self.scratch.tile_evaluator = Some(evaluator);
        self.pay(placed?)?;
        let slice = Slice { start, len: self.arena().phrases.end() - start };
        let all = self.arena().phrases.items_mut(slice);
        let mut latest = Span::ALWAYS.begin;
        all.sort_unstable_by_key(|Placed { phrase, .. }| (phrase.window, phrase.pattern.0));
        for placed in all {
            latest = latest.max(placed.latest);
            placed.latest = latest;
        }
        self.node(Node::Tiles(slice, period))
    }

    /// Copy `k` lies at `k` periods. Every copy that has anything in the span is queried.
    #[inline(never)]
    pub(super) fn query_tiles(&mut self, slice: Slice, period: Option<Time>, span: &Span, want: Want) -> Outcome<()> {
        let phrases = self.memory().phrases(slice);
        let mark = self.mark();
        let Some((first, last)) = phrases.first().zip(phrases.last()) else { return Ok(()) };
        let copies = period.map_or(0..=0, |period| {
            ((span.begin - last.latest) / period).cycle() + 1
                ..=((span.end - first.phrase.window.begin) / period).cycle()
        });
        for copy in copies {
            self.spend(1)?;
            let offset = period.unwrap_or_default() * copy.into();
            let own = span.map(|time| time - offset);
            let phrases = self.memory().phrases(slice);
            let near = phrases.partition_point(|it| it.latest <= own.begin)
                ..phrases.partition_point(|it| it.phrase.window.begin <= own.end);
            self.spend(near.len() / 8)?;
            for index in near {
                let sounding = self.memory().phrases(slice).get(index).filter(|it| it.phrase.end > own.begin).copied();
                sounding.map_or(Ok(()), |it| self.query_phrase(&it.phrase, offset, own, want))?;
            }
        }
        self.make_distinct(mark)
    }

    fn query_phrase(&mut self, phrase: &Phrase<Pattern>, offset: Time, span: Span, want: Want) -> Outcome<()> {
        let Some(part) = Span::new(phrase.window.begin, phrase.end).intersect(span) else { return Ok(()) };
        let mark = self.mark();
        let Phrase { place, window, .. } = *phrase;
        self.at_pace(0.0, |machine| machine.query_fitted(phrase.pattern, Time::ZERO, place, part, want))?;
        self.rewrite(mark, |_, event| {
            let part = match event.whole {
                Some(whole) => (window.begin..window.end).contains(&whole.begin).then_some(event.part),
                None => event.part.intersect(window),
            };
            let late = |span: Span| span.map(|time| time + offset);
            Ok(part.map(|part| Event { whole: event.whole.map(late), part: late(part), ..event }))
        })
    }

    /// A tile's notes are a set, so one that it has twice sounds once.
    fn make_distinct(&mut self, mark: usize) -> Outcome<()> {
        self.sort_events(mark)?;
        let mut kept = mark;
        for index in mark..self.mark() {
            let Some(event) = self.event(index) else { break };
            let earlier = (mark..kept).rev().filter_map(|index| self.event(index));
            let rivals = earlier.take_while(|it| (it.whole, it.part) == (event.whole, event.part));
            let mut compared = 0;
            if !rivals.inspect(|_| compared += 1).any(|rival| self.is_alike(rival.value, event.value)) {
                if let Some(slot) = self.events_from(kept).first_mut() {
                    *slot = event;
                }
                kept += 1;
            }
            self.spend(compared)?;
        }
        self.discard(kept);
        Ok(())
    }

    /// A note's name and its number are the same.
    fn is_alike(&self, a: Value, b: Value) -> bool {
        let memory = self.memory();
        let is_same = |a, b| match (a, b) {
            (Value::List(a), Value::List(b)) => self.spend(a.len() / 16).is_ok() && memory.items(a) == memory.items(b),
            _ => a == b || self.numeral(a).is_ok_and(|a| self.numeral(b) == Ok(a)),
        };
        let (Value::Record(a), Value::Record(b)) = (a, b) else { return is_same(a, b) };
        memory.field_count(a) == memory.field_count(b)
            && memory.chain(a).all(|it| self.lookup(b, it.key).is_ok_and(|other| is_same(it.value, other)))
    }
}
