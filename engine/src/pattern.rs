//! Patterns: a graph of nodes in an arena, which maps a span of time to events.
//!
//! A [`Machine`] both builds nodes and queries them, because a query may build: `fast("<1 2>")` makes a new node for
//! each speed that it meets. Nothing in this module allocates when the machine's [`Scratch`] is a live one.

mod arena;
mod bound;
mod build;
mod code;
mod edges;
mod effects;
mod euclid;
mod foresight;
mod function;
mod inputs;
mod join;
mod lift;
mod machine;
pub(crate) mod plain;
mod problem;
mod query;
mod random;
mod rations;
mod record;
mod shared;
mod steps;
mod text;
mod tiles;
mod value;

pub(crate) use arena::{Arena, Memory, Slice, partly_resident, resident};
pub(crate) use bound::Bound;
pub(crate) use build::common_steps;
pub(crate) use code::{Binary, Code, Expr, Lambda, Logical, Loop, Unary};
pub(crate) use edges::{Grid, Want};
pub(crate) use effects::{Drawing, Effects, Methods, Settings, Statement, Tempo};
pub(crate) use euclid::{Rhythm, euclid};
pub(crate) use foresight::find_grids;
pub(crate) use function::{Args, Body, Function, FunctionId, Plain, Tag};
pub use inputs::{Inputs, KNOBS, Reads};
pub(crate) use inputs::{Live, MIDI_NUMBERS, Performer, Slider};
pub(crate) use machine::Machine;
pub use machine::Scratch;
pub use problem::Fault;
pub(crate) use problem::{Kind, Outcome, Problem, Resource};
pub(crate) use rations::Account;
pub(crate) use record::{Field, Record};
pub(crate) use shared::Slot;
pub(crate) use text::Text;
use tiles::Placed;
pub(crate) use value::{List, Value, parse_number};

use crate::diagnostic::Site;
use crate::time::{Span, Time};

/// A node of the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pattern(u32);

/// A value that is active for a while.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Event {
    /// The event from its onset to its end. A continuous value has none.
    pub whole: Option<Span>,
    /// The piece of it that the query saw.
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

/// The words of the score that made an event, as a tree of [`Origin`]s.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Source(pub Option<u32>);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Origin {
    Word(Site),
    Both(Source, Source),
}

/// Where the wholes come from when each event of a pattern is replaced by a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Join {
    Inner,
    Outer,
    /// The intersection of both wholes.
    Mix,
    /// A cycle of the inner pattern is fitted into each outer event.
    Squeeze,
    /// The inner pattern begins its present cycle again at each outer event, and is cut where that ends.
    Reset,
    /// The same, but it begins at its cycle 0.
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
    Live(Live),
    Stack(List),
    /// [`Step`]s in order, which may leave gaps.
    Sequence(Slice),
    /// A tile's phrases in order of time, once or else again after each period, which is above zero.
    Tiles(Slice, Option<Time>),
    /// The factor is above zero.
    Fast(Time, Pattern),
    Late(Time, Pattern),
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
        /// That of every pattern that the function makes.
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

/// A node, with what is known about it without a query.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub node: Node,
    /// How many steps a cycle counts as, for `pace`.
    pub steps: Option<Time>,
    /// The call that built it, to blame when its function fails.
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
