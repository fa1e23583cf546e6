//! Tiles as values, and tiles of notes as patterns.

use super::{Args, Event, Machine, Node, Outcome, Pattern, Plain, Problem, Slice, Value, Want, Wanted};
use crate::diagnostic::{Reason, Site};
use crate::tile::{Music, Phrase, Shape, Term, TermEvaluator, TermId, Terms};
use crate::time::{Span, Time};

const TURNS_A_STEP: usize = 2;

/// One of a tile's phrases, in their order of time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Placed {
    pub phrase: Phrase<Pattern>,
    /// When this phrase and all before it have ended, so that a query can search for the first that sounds.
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
        self.spend(1)?;
        self.arena().terms.push(term).map(TermId)
    }

    /// The value of a pattern at an instant. Of several events the last counts.
    pub fn value_at(&mut self, pattern: Pattern, time: Time) -> Outcome<Option<Value>> {
        let mark = self.mark();
        let site = self.site;
        let instant = self.instant.take();
        let song = self.song;
        let before_start = self.before_start;
        self.query_song(pattern, Span::new(time, time), Want::All)?;
        let value = self.events_from(mark).last().map(|event| event.value);
        self.discard(mark);
        self.song = song;
        self.before_start = before_start;
        self.site = site;
        self.instant = instant;
        Ok(value)
    }

    /// As [`Self::value_at`], as a number. A rest is 0, and a word that is no note is 1.
    pub fn number_at(&mut self, pattern: Pattern, time: Time) -> Outcome<f64> {
        let Some(value) = self.value_at(pattern, time)? else { return Ok(0.0) };
        Ok(self.gist(value).unwrap_or(1.0))
    }

    /// A tile of notes as a pattern. `transpose` moves a pattern's notes by so many semitones.
    pub fn tiled(&mut self, term: TermId, period: Option<Time>, transpose: Plain) -> Outcome<Pattern> {
        let mut evaluator =
            self.scratch.tile_evaluator.take().ok_or(Problem::Invalid("a tile cannot be played here"))?;
        let start = self.arena().phrases.end();
        let turns = self.place_phrases(&mut evaluator, term, transpose);
        self.scratch.tile_evaluator = Some(evaluator);
        self.pay(turns?)?;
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

    /// Adds a tile's phrases to the arena, in no order, and says how many turns of work reading them took.
    fn place_phrases(
        &mut self,
        evaluator: &mut TermEvaluator<Music, Value>,
        term: TermId,
        transpose: Plain,
    ) -> Outcome<usize> {
        evaluator.sheet.clear();
        let tile = evaluator.work(self, term, None)?;
        evaluator.sheet.read(tile.drawing, |semitones, &Phrase { pattern, place, end, window }| {
            let mut pattern = self.pattern(pattern)?;
            if semitones.0 != 0.0 {
                pattern = transpose(self, Args::One(Value::Number(semitones.0)), pattern)?;
            }
            self.spend(4)?;
            self.arena().phrases.push(Placed { phrase: Phrase { pattern, place, end, window }, latest: end })?;
            Ok(())
        })
    }

    /// Copy `k` lies at `k` periods. Every copy that has anything in the span is queried.
    #[inline(never)]
    pub(super) fn query_tiles(&mut self, slice: Slice, period: Option<Time>, span: &Span, want: Want) -> Outcome<()> {
        let phrases = self.memory().phrases(slice);
        let mark = self.mark();
        let (Some(first), Some(last)) = (phrases.first(), phrases.last()) else { return Ok(()) };
        let copies = match period {
            Some(period) => {
                let earliest = ((span.begin - last.latest) / period).cycle() + 1;
                let latest = ((span.end - first.phrase.window.begin) / period).cycle();
                earliest..=latest
            }
            None => 0..=0,
        };
        for copy in copies {
            self.spend(1)?;
            let offset = period.unwrap_or_default() * copy.into();
            let own = span.map(|time| time - offset);
            let phrases = self.memory().phrases(slice);
            let near = phrases.partition_point(|placed| placed.latest <= own.begin)
                ..phrases.partition_point(|placed| placed.phrase.window.begin <= own.end);
            self.spend(near.len() / 8)?;
            for index in near {
                if let Some(&Placed { phrase, .. }) = self.memory().phrases(slice).get(index)
                    && phrase.end > own.begin
                {
                    self.query_phrase(&phrase, offset, own, want)?;
                }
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
            let mut compared = 0;
            let mut is_repeated = false;
            for rival in earlier.take_while(|other| other.whole == event.whole && other.part == event.part) {
                compared += 1;
                if self.is_alike(rival.value, event.value) {
                    is_repeated = true;
                    break;
                }
            }
            if !is_repeated {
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

    /// Whether two values are the same note. A note's name and its number are.
    fn is_alike(&self, a: Value, b: Value) -> bool {
        let memory = self.memory();
        let is_same = |a, b| match (a, b) {
            (Value::List(a), Value::List(b)) => self.spend(a.len() / 16).is_ok() && memory.items(a) == memory.items(b),
            _ => a == b || self.numeral(a).is_ok_and(|a| self.numeral(b) == Ok(a)),
        };
        let (Value::Record(a), Value::Record(b)) = (a, b) else { return is_same(a, b) };
        memory.field_count(a) == memory.field_count(b)
            && memory.chain(a).all(|field| self.lookup(b, field.key).is_ok_and(|other| is_same(field.value, other)))
    }
}
