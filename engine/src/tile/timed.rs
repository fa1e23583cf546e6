//! The timed extension: moves in time act on a tile that depends on time, in any medium.
//!
//! A picture is worked out for one instant, and what is cut away there neither draws nor moves. Music is worked out
//! for all time at once, and each of its marks keeps the clock that it was made by.

use super::algebra::{Move, Tile};
use super::sheet::Sheet;
use super::term::{Atom, Colour, MIXED, Media, NO_INVERSE, Shape, TOO_LARGE, Term, TermId};
use crate::allocation::Allocation;
use crate::diagnostic::{Reason, Site};
use crate::time::{Span, Time};

/// A move in time, from a tile's own to the song's, which is only defined in a window of the song.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clock {
    start: Time,
    pace: Time,
    pub window: Span,
}

impl Clock {
    const SONG: Self = Self { start: Time::ZERO, pace: Time::ONE, window: Span::ALWAYS };

    pub fn song_time(&self, own: Time) -> Time {
        self.start + if self.pace == Time::ONE { own } else { self.pace * own }
    }

    fn own_time(&self, song: Time) -> Time {
        if self.pace == Time::ONE { song - self.start } else { (song - self.start) / self.pace }
    }

    fn after(self, length: Time) -> Self {
        if length == Time::ZERO { self } else { Self { start: self.song_time(length), ..self } }
    }

    /// Windows intersect, and may then be empty.
    fn cut(self, own: Span) -> Self {
        let Span { begin, end } = own.map(|time| self.song_time(time));
        Self { window: Span::new(self.window.begin.max(begin), self.window.end.min(end)), ..self }
    }
}

/// What a part of a tile takes over from those round it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Setting {
    pub clock: Clock,
    pub colour: Colour,
}

/// What gives atoms their meaning.
pub(crate) trait Medium<V> {
    type Move: Move;
    type Mark;
    const MEDIA: Media;

    /// An atom of another medium does nothing.
    fn atom(atom: &Atom<V>, setting: &Setting) -> (Self::Move, Option<Self::Mark>);
}

/// Whoever keeps the terms, and can call the score's functions.
pub(crate) trait Terms<V> {
    type Error;

    fn term(&self, id: TermId) -> &Term<V>;
    fn animate(&mut self, function: V, time: Time, site: Site) -> Result<TermId, Self::Error>;
    fn refuse(&mut self, reason: &'static Reason, site: Site) -> Self::Error;
    /// Pays for so many rounds of work. This fails if there is no time left for them.
    fn pay(&mut self, turns: usize) -> Result<(), Self::Error>;
}

pub(super) type SheetOf<M, V> = Sheet<<M as Medium<V>>::Move, <M as Medium<V>>::Mark>;
pub(super) type TileOf<M, V> = Tile<SheetOf<M, V>>;

#[derive(Clone, Copy, Debug)]
enum Task {
    /// Multiplies so many copies of a term on to the tile so far.
    Add { term: TermId, copies: u32, setting: Setting },
    /// The tile so far is what this term has inside it. The one before it is waiting.
    Close(TermId),
}

impl Task {
    fn once(term: TermId, setting: Setting) -> Self {
        Self::Add { term, copies: 1, setting }
    }
}

/// Works terms out. It has stacks of its own, so no term is too deep for the thread's.
pub(crate) struct TermEvaluator<M: Medium<V>, V> {
    pub sheet: SheetOf<M, V>,
    tasks: Vec<Task>,
    /// The tiles that wait for a `Task::Close`, innermost last.
    outer: Vec<TileOf<M, V>>,
    /// The most steps of a tile.
    room: usize,
}

impl<M: Medium<V>, V> std::fmt::Debug for TermEvaluator<M, V> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("TermEvaluator")
    }
}

impl<M: Medium<V>, V: Copy> TermEvaluator<M, V> {
    /// An evaluator for tiles of at most `room` steps.
    pub fn new(room: usize, allocation: Allocation) -> Self {
        // A mark takes one node, and another to join it on. A reset or an inverse round it takes one or two more.
        let nodes = 4 * room;
        let reserved = allocation.initial_capacity(nodes);
        let tasks = Vec::with_capacity(reserved);
        let outer = Vec::with_capacity(reserved);
        Self { sheet: Sheet::new(nodes, reserved), tasks, outer, room }
    }

    /// The tile that a term stands for: at an instant, or else over all time. Earlier tiles stay on the sheet.
    pub fn work<T: Terms<V>>(
        &mut self,
        terms: &mut T,
        root: TermId,
        now: Option<Time>,
    ) -> Result<TileOf<M, V>, T::Error> {
        self.tasks.clear();
        self.outer.clear();
        self.tasks.push(Task::once(root, Setting { clock: Clock::SONG, colour: None }));
        let mut tile = Tile::NOTHING;
        let mut steps = terms.term(root).steps as usize;
        let whole = terms.term(root).site;
        // A term can be wrapped any number of times, which adds work but no steps.
        let mut turns = 0;
        while let Some(task) = self.tasks.pop() {
            turns += 1;
            if steps > self.room || turns > 16 * self.room || self.tasks.len() + 3 > 4 * self.room {
                return Err(terms.refuse(&TOO_LARGE, whole));
            }
            let (Task::Add { term: id, .. } | Task::Close(id)) = task;
            let term = terms.term(id);
            let site = term.site;
            let outcome = match (task, term.shape) {
                _ if term.media.shared(M::MEDIA).is_none() => Err(&MIXED),
                (Task::Close(_), shape) => self.close(&shape, &mut tile),
                (Task::Add { copies: 0, .. }, _) => Ok(()),
                (Task::Add { copies: copies @ 2.., setting, .. }, _) => {
                    let later = Setting { clock: setting.clock.after(term.length), ..setting };
                    self.tasks.push(Task::Add { term: id, copies: copies - 1, setting: later });
                    self.tasks.push(Task::once(id, setting));
                    Ok(())
                }
                (Task::Add { setting, .. }, Shape::Animate(function, _)) => {
                    let frame = terms.animate(function, setting.clock.own_time(now.unwrap_or_default()), site)?;
                    steps += terms.term(frame).steps as usize;
                    self.tasks.push(Task::once(frame, setting));
                    Ok(())
                }
                (Task::Add { setting, .. }, _) => self.open(terms, id, setting, now, &mut tile),
            };
            outcome.map_err(|reason| terms.refuse(reason, site))?;
        }
        terms.pay(turns)?;
        Ok(tile)
    }

    /// The product is associative, so a part is multiplied straight on unless something has to be done to it first.
    #[inline]
    fn open(
        &mut self,
        terms: &impl Terms<V>,
        id: TermId,
        setting: Setting,
        now: Option<Time>,
        tile: &mut TileOf<M, V>,
    ) -> Result<(), &'static Reason> {
        let term = terms.term(id);
        let clock = setting.clock;
        let timed = |inner, clock| Task::once(inner, Setting { clock, ..setting });
        // Works the inside of this term out as a tile of its own, for `close` to change.
        let mut apart = |tasks: &mut Vec<Task>, task| {
            self.outer.push(std::mem::replace(tile, Tile::NOTHING));
            tasks.extend([Task::Close(id), task]);
        };
        match term.shape {
            Shape::Atom(ref atom) => {
                let (moves, mark) = M::atom(atom, &setting);
                let drawing = match mark {
                    Some(mark) => self.sheet.mark(mark)?,
                    None => None,
                };
                *tile = tile.then(&Tile { moves, drawing }, &mut self.sheet)?;
            }
            Shape::Wait(_) | Shape::Animate(..) => {}
            Shape::Then(first, second) => {
                self.tasks.extend([timed(second, clock.after(terms.term(first).length)), timed(first, clock)]);
            }
            Shape::Times(inner, count) if term.is_timed || count == 0 => {
                self.tasks.push(Task::Add { term: inner, copies: count, setting });
            }
            Shape::Times(inner, _) | Shape::Reset(inner) => apart(&mut self.tasks, timed(inner, clock)),
            Shape::Inverse(inner) => apart(&mut self.tasks, timed(inner, clock.after(term.length))),
            Shape::Stretch(inner, factor) => {
                self.tasks.push(timed(inner, Clock { pace: clock.pace * factor, ..clock }));
            }
            Shape::Cut(inner, window) => {
                let clock = clock.cut(window);
                let is_shown = now.is_none_or(|now| (clock.window.begin..clock.window.end).contains(&now));
                if is_shown {
                    self.tasks.push(timed(inner, clock));
                }
            }
            Shape::Paint(inner, colour) => self.tasks.push(Task::once(inner, Setting { colour, ..setting })),
        }
        Ok(())
    }

    fn close(&mut self, shape: &Shape<V>, tile: &mut TileOf<M, V>) -> Result<(), &'static Reason> {
        let closed = match *shape {
            Shape::Times(_, count) => tile.times(count, &mut self.sheet)?,
            Shape::Inverse(_) => tile.inverse(&mut self.sheet)?.ok_or(&NO_INVERSE)?,
            _ => tile.reset(),
        };
        *tile = self.outer.pop().unwrap_or(Tile::NOTHING).then(&closed, &mut self.sheet)?;
        Ok(())
    }
}
