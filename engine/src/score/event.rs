//! The result of a query, as views into the score and the scratch memory. Reading them never allocates.

use std::cell::Cell;
use std::fmt;
use std::ops::Range;

use crate::diagnostic::Site;
use crate::hash;
use crate::library::ROUTE;
use crate::pattern::{self, Fault, Memory, Origin, Problem, Reads, Record, Source};
use crate::texts::Texts;
use crate::time::Span;

/// What one lane gave for one span.
#[derive(Clone, Copy)]
pub struct Answer<'a> {
    pub(super) memory: Memory<'a>,
    pub(super) events: &'a [pattern::Event],
    pub(super) fault: Option<Fault>,
    pub(super) reads: Reads,
    pub(super) steps: usize,
    pub(super) source: &'a Texts,
    pub(super) lane: Site,
}

impl<'a> Answer<'a> {
    /// The events, fragments and continuous ones included.
    pub fn events(&self) -> impl Iterator<Item = Event<'a>> + use<'a> {
        let Self { memory, source, .. } = *self;
        self.events.iter().map(move |event| Event { memory, source, event })
    }

    /// What went wrong, if anything did. There are then no events, unless it is only that a performance has stopped.
    pub fn fault(&self) -> Option<Fault> {
        self.fault
    }

    /// A fault for an event of this answer that cannot be played. It points at `word` if the event was made from
    /// that word of the score, and otherwise at the lane.
    pub fn blame(&self, event: &Event, word: Option<&str>, reason: &'static str) -> Fault {
        let mut site = self.lane;
        event.sites(|found| {
            if word.is_some() && self.source.text().get(found.range()) == word {
                site = found;
            }
        });
        Fault { problem: Problem::Invalid(reason), site }
    }

    /// The steps of work that a recalled answer took. For any other it is 0.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// The inputs that this answer depends on.
    #[inline]
    pub fn reads(&self) -> Reads {
        self.reads
    }
}

/// A value that is active for a while.
#[derive(Clone, Copy)]
pub struct Event<'a> {
    memory: Memory<'a>,
    source: &'a Texts,
    event: &'a pattern::Event,
}

impl<'a> Event<'a> {
    /// The event from its onset to its end. A continuous value has none.
    pub fn whole(&self) -> Option<Span> {
        self.event.whole
    }

    /// The piece of the whole that the query saw.
    pub fn part(&self) -> Span {
        self.event.part
    }

    /// Whether this piece is the start of the event. Only such a piece makes a sound.
    pub fn has_onset(&self) -> bool {
        self.event.has_onset()
    }

    /// What the event is.
    pub fn value(&self) -> Value<'a> {
        Value::new(self.memory, self.event.value)
    }

    /// Where `midi` or `synth` has sent the event.
    pub fn route(&self) -> Route<'a> {
        match self.memory.get_named(self.event.context, ROUTE) {
            pattern::Value::Record(options) => Route::Midi(Controls::new(self.memory, options)),
            pattern::Value::Bool(false) => Route::Synth,
            _ => Route::Everywhere,
        }
    }

    /// Calls `visit` with the bytes of each word of the score that made this event, in no promised order. Those of
    /// the prelude are left out.
    pub fn sources(&self, mut visit: impl FnMut(Range<usize>)) {
        self.sites(|site| {
            if let Some(range) = self.source.in_score(site) {
                visit(range);
            }
        });
    }

    /// As [`Self::sources`], for the words of the prelude.
    pub fn prelude_sources(&self, mut visit: impl FnMut(Range<usize>)) {
        self.sites(|site| {
            if self.source.is_in_prelude(site) {
                visit(self.source.written(site.range()).range);
            }
        });
    }

    /// A number that two events share if they were made of the same words, wherever those stand in the text.
    pub fn words_key(&self) -> u64 {
        let mut key = 0u64;
        self.sites(|site| key = key.wrapping_add(hash::key(self.source.text().get(site.range()).unwrap_or_default())));
        key
    }

    fn sites(&self, mut visit: impl FnMut(Site)) {
        // A script can join an event's words with themselves over and over, so only so many are followed.
        const MOST: usize = 512;
        fn walk(memory: Memory, source: Source, left: &mut usize, visit: &mut impl FnMut(Site)) {
            if *left == 0 {
                return;
            }
            let Some(origin) = memory.origin(source) else { return };
            *left -= 1;
            match origin {
                Origin::Word(site) => visit(site),
                Origin::Both(first, second) => {
                    walk(memory, first, left, visit);
                    walk(memory, second, left, visit);
                }
            }
        }
        let mut left = MOST;
        walk(self.memory, self.event.source, &mut left, &mut visit);
    }
}

/// Where an event is to be played.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Route<'a> {
    /// On the synth and by MIDI.
    Everywhere,
    /// By MIDI alone, with the options that `midi` was given.
    Midi(Controls<'a>),
    /// On the synth alone.
    Synth,
}

/// The value of an event.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Value<'a> {
    /// True or false.
    Bool(bool),
    /// A number, which may be infinite or NaN.
    Number(f64),
    /// A word, such as a note name or a sound.
    Text(&'a str),
    /// Several values, as `bd:3` makes.
    List(List<'a>),
    /// Named values, as `note` and `gain` make.
    Controls(Controls<'a>),
    /// A pattern, a function or nothing: none of them can be played.
    Opaque,
}

impl<'a> Value<'a> {
    fn new(memory: Memory<'a>, value: pattern::Value) -> Self {
        match memory.settled(value) {
            pattern::Value::Bool(truth) => Self::Bool(truth),
            pattern::Value::Number(number) => Self::Number(number),
            pattern::Value::Text(text) => Self::Text(memory.text(text)),
            pattern::Value::List(list) => Self::List(List { memory, list }),
            pattern::Value::Record(record) => Self::Controls(Controls { memory, record }),
            _ => Self::Opaque,
        }
    }
}

/// Values in order.
#[derive(Clone, Copy)]
pub struct List<'a> {
    memory: Memory<'a>,
    list: pattern::List,
}

impl<'a> List<'a> {
    /// The values.
    pub fn iter(&self) -> impl Iterator<Item = Value<'a>> + use<'a> {
        let memory = self.memory;
        memory.items(self.list).iter().map(move |item| Value::new(memory, *item))
    }
}

impl fmt::Debug for List<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        show(Value::List(*self), formatter, &Cell::new(SHOWN))
    }
}

/// Values by name. The names of controls are Strudel's canonical ones: `lpf` sets `cutoff`.
#[derive(Clone, Copy)]
pub struct Controls<'a> {
    memory: Memory<'a>,
    record: Record,
}

impl<'a> Controls<'a> {
    pub(super) fn new(memory: Memory<'a>, record: Record) -> Self {
        Self { memory, record }
    }

    /// The value under `name`.
    pub fn get(&self, name: &str) -> Option<Value<'a>> {
        self.memory.get_named(self.record, name).given().map(|value| Value::new(self.memory, value))
    }

    /// Each name once, with its value, in no promised order.
    pub fn iter(&self) -> impl Iterator<Item = (&'a str, Value<'a>)> + use<'a> {
        let Self { memory, record } = *self;
        let shown = memory.chain(record).filter(move |field| !field.value.is_nullish() && !memory.is_hidden(field.key));
        shown.map(move |field| (memory.text(field.key), Value::new(memory, field.value)))
    }
}

impl fmt::Debug for Controls<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        show(Value::Controls(*self), formatter, &Cell::new(SHOWN))
    }
}

/// A script's array can hold itself, so `Debug` shows only this many lists and controls within one.
const SHOWN: usize = 64;

fn show(value: Value, formatter: &mut fmt::Formatter, left: &Cell<usize>) -> fmt::Result {
    let inner = |value| {
        fmt::from_fn(move |formatter| {
            let name = match value {
                Value::List(_) => "List",
                Value::Controls(_) => "Controls",
                plain => return fmt::Debug::fmt(&plain, formatter),
            };
            if left.get() == 0 {
                return formatter.debug_tuple(name).finish_non_exhaustive();
            }
            left.set(left.get() - 1);
            formatter.debug_tuple(name).field(&fmt::from_fn(|formatter| show(value, formatter, left))).finish()
        })
    };
    match value {
        Value::List(list) => formatter.debug_list().entries(list.iter().map(inner)).finish(),
        Value::Controls(controls) => {
            formatter.debug_map().entries(controls.iter().map(|(name, value)| (name, inner(value)))).finish()
        }
        plain => fmt::Debug::fmt(&plain, formatter),
    }
}
