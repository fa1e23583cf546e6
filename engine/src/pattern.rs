//! The pattern model: one type, one query, and a few primitives.
//!
//! A [`Pattern`] answers one question, [`Machine::query`]: which [`Event`]s are active in this span of cycles? Asked
//! for the span from 1/4 to 1, the pattern `"a [b c]"` answers:
//!
//! | value | whole      | part       |                                                          |
//! |-------|------------|------------|----------------------------------------------------------|
//! | a     | 0 .. 1/2   | 1/4 .. 1/2 | It began before the span, so this piece makes no sound.  |
//! | b     | 1/2 .. 3/4 | 1/2 .. 3/4 | The part begins where the whole does. That is an onset.  |
//! | c     | 3/4 .. 1   | 3/4 .. 1   | So is this.                                              |
//!
//! A pattern is a graph of [`Node`]s, none of which has any state. Most nodes change the span on its way down, and the
//! events on their way back up: `Fast(2, x)` asks `x` for twice the times, and halves those of the answer.
//!
//! | Module                            | Job                                                       |
//! |-----------------------------------|-----------------------------------------------------------|
//! | `build`                           | Makes nodes of plain arguments                            |
//! | `lift`                            | Lets any of those arguments be a pattern                  |
//! | `query`                           | Queries the nodes that make events or move them in time   |
//! | `join`                            | Queries the nodes that combine patterns                   |
//! | `edges`, `foresight`              | Spare a query for onsets the events that have none        |
//! | `steps`, `euclid`, `random`       | Patterns of counted steps, of even pulses and of chance   |
//! | `inputs`, `bound`, `tiles`        | Patterns of knobs and keys, of bound names and of tiles   |
//! | `launches`                        | When Tidal's transitions began                            |
//! | `recall`                          | Asks again for notes that have begun                      |
//! | `plain`                           | The functions that mini-notation and the library share    |
//! | `machine`                         | The memory that all this works in, and the meter          |
//!
//! A [`Machine`] both builds nodes and queries them, because a query may build: `fast("<1 2>")` makes a new node for
//! each speed that it meets. Nothing in this module allocates when the machine's [`Scratch`] is a live one.

mod bound;
mod build;
mod edges;
mod euclid;
mod foresight;
mod inputs;
mod join;
mod launches;
mod lift;
mod machine;
pub(crate) mod plain;
mod query;
mod random;
mod recall;
mod steps;
mod tiles;

pub(crate) use bound::Bound;
pub(crate) use build::common_steps;
pub(crate) use edges::{Grid, Want};
pub(crate) use euclid::{Rhythm, euclid};
pub(crate) use foresight::find_grids;
pub use inputs::{Inputs, KNOBS, Reads, Stroke};
pub(crate) use inputs::{KnobRange, Live, MIDI_CHANNELS, MIDI_NUMBERS, Performer, Slider};
pub(crate) use machine::{Arena, Machine, Memory, Outcome, Problem, Resource, Wanted};
pub(crate) use machine::{Args, Body, ERROR_NAME, Function, HIDDEN, Methods, Plain, Tag};
pub use machine::{Fault, Scratch};
use random::Draws;
pub(crate) use recall::Recall;
use tiles::Placed;

use crate::diagnostic::Site;
use crate::time::{Span, Time};
// Whoever works with patterns works with their values too.
pub(crate) use crate::value::{FunctionId, Kind, List, Pattern, Record, Slice, Slot, Text, Value, parse_number};

/// A value that is active for a while.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Event {
    /// The event from its onset to its end. A continuous value has none.
    pub whole: Option<Span>,
    /// The piece of the whole that the query saw.
    pub part: Span,
    pub value: Value,
    pub source: Source,
    /// What travels with the event besides its value: its scale, its tags, and whatever a script puts there.
    pub context: Record,
}

impl Event {
    pub fn new(whole: Option<Span>, part: Span, value: Value) -> Self {
        Self { whole, part, value, source: Source::default(), context: Record::EMPTY }
    }

    pub fn has_onset(&self) -> bool {
        self.whole.is_some_and(|whole| whole.begin == self.part.begin)
    }

    pub fn whole_or_part(&self) -> Span {
        self.whole.unwrap_or(self.part)
    }
}

/// The primitives. Every library function is made of these.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Node {
    Silence,
    /// One event a cycle. As an argument, a `constant` one stands for its plain value.
    Atom {
        value: Value,
        source: Source,
        constant: bool,
    },
    /// A continuous value that never changes.
    Steady(Value),
    /// A continuous number, sampled once a query.
    Signal(fn(&Machine, Span) -> f64),
    /// Something outside the pattern: a knob, the keys, a bound name or a performance.
    Live(Live),
    /// Patterns that play at once.
    Stack(List),
    /// [`Step`]s in order, which may leave gaps.
    Sequence(Slice),
    /// As `Sequence`, but a whole that began in an earlier cycle keeps the place that it had there, as in Tidal.
    Anchored(Slice),
    /// A tile's phrases in order of time, once or else again after each period, which is above zero.
    Tiles(Slice, Option<Time>),
    /// Fits so many of the pattern's cycles into one. The factor is above zero.
    Fast(Time, Pattern),
    /// Plays the pattern so many cycles later.
    Late(Time, Pattern),
    /// Plays each cycle backwards.
    Reverse(Pattern),
    /// Stretches this part of each cycle, which is not empty, over the whole cycle.
    Zoom(Span, Pattern),
    /// Plays each cycle of the pattern this many times.
    Repeat(Time, Pattern),
    /// Plays `then` in the cycles whose number is `phase` modulo `period`, which is above zero.
    Every {
        period: i64,
        phase: i64,
        then: Pattern,
        otherwise: Pattern,
    },
    /// Changes each value, and drops the event if the result says so.
    Map {
        pattern: Pattern,
        function: Function,
        source: Source,
    },
    /// Combines the values of events that overlap, and drops the event if the result says so.
    Apply {
        side: Side,
        left: Pattern,
        right: Pattern,
        function: Function,
    },
    /// Replaces each event by the pattern that the function makes of its value.
    Bind {
        join: Join,
        pattern: Pattern,
        function: Function,
        /// The grid that every pattern which the function makes lies on.
        inner: Grid,
    },
    /// For a change that needs more of an event than its value.
    Events {
        pattern: Pattern,
        change: Change,
        captured: Value,
        /// The change leaves each whole and part as it is.
        keeps_times: bool,
    },
    /// For the few functions that no other node can express.
    Custom {
        pattern: Pattern,
        query: Query,
        captured: Value,
        /// Each event has the whole and the part of one of the pattern's.
        keeps_times: bool,
    },
}

/// Where the wholes come from when each event of a pattern is replaced by a pattern.
///
/// If an outer event lasts from 0 to 1/2, and its inner pattern is `"a b c"`, the wholes are:
///
/// | join    | a        | b          | c          |
/// |---------|----------|------------|------------|
/// | Inner   | 0 .. 1/3 | 1/3 .. 2/3 |            |
/// | Outer   | 0 .. 1/2 | 0 .. 1/2   |            |
/// | Mix     | 0 .. 1/3 | 1/3 .. 1/2 |            |
/// | Squeeze | 0 .. 1/6 | 1/6 .. 1/3 | 1/3 .. 1/2 |
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Join {
    /// The inner event's whole.
    Inner,
    /// The outer event's whole.
    Outer,
    /// The intersection of both wholes.
    Mix,
    /// A cycle of the inner pattern is fitted into each outer event.
    Squeeze,
    /// The inner pattern begins its present cycle again at each outer event, and is cut where that ends.
    Reset,
    /// As `Reset`, but the inner pattern begins at its cycle 0.
    Restart,
    /// In each cycle the inner patterns follow one another, each as long as its steps.
    Steps,
}

/// Which of two combined patterns gives the wholes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
    Both,
}

/// A place in each cycle of a sequence, into which one cycle of a pattern is fitted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub place: Span,
    pub pattern: Pattern,
}

/// Changes or drops an event, given the value that its node captured.
pub(crate) type Change = fn(&mut Machine, Value, Event) -> Outcome<Option<Event>>;

/// Pushes the events of a span, given the pattern and the value that its node captured.
pub(crate) type Query = fn(&mut Machine, Pattern, Value, Span) -> Outcome<()>;

/// A node, with what is known about it without a query.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub node: Node,
    /// How many steps a cycle counts as, for `pace`.
    pub steps: Option<Time>,
    /// The call that built the node, to blame when its function fails.
    pub site: Site,
    /// The longest path to a leaf.
    pub depth: u32,
    /// Every event has a whole, and none depends on where a query begins or ends.
    pub discrete: bool,
    pub grid: Grid,
}

impl Entry {
    const SILENCE: Self = Self {
        node: Node::Silence,
        steps: None,
        site: Site { start: 0, end: 0 },
        depth: 0,
        discrete: true,
        grid: Grid::CYCLES,
    };
}

/// The words of the score that made an event, as a tree of [`Origin`]s.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Source(pub Option<u32>);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Origin {
    Word(Site),
    Both(Source, Source),
}
