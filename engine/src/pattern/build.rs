//! Builds patterns from plain arguments.

use super::{
    Args, Entry, Function, Join, List, Machine, Memory, Node, Origin, Outcome, Pattern, Problem, Resource, Wanted,
};
use super::{Change, Grid, Live, Query, Side, Slice, Source, Step, Value};
use crate::diagnostic::Site;
use crate::limits;
use crate::time::{Span, Time};

impl Machine<'_> {
    /// Adds a node. One that no query could reach the bottom of is refused here, where the call can be blamed.
    pub fn node(&mut self, node: Node) -> Outcome<Pattern> {
        self.spend(1)?;
        let entry = describe(self.memory(), node, self.site);
        if entry.depth >= limits::DEPTH {
            return Err(Problem::Overrun(Resource::Depth));
        }
        self.arena().nodes.push(entry).map(Pattern)
    }

    pub fn steps(&self, pattern: Pattern) -> Option<Time> {
        self.memory().entry(pattern).steps
    }

    pub fn with_steps(&mut self, pattern: Pattern, steps: Option<Time>) -> Outcome<Pattern> {
        let entry = *self.memory().entry(pattern);
        if entry.steps == steps { Ok(pattern) } else { self.arena().nodes.push(Entry { steps, ..entry }).map(Pattern) }
    }

    pub fn silence(&mut self) -> Outcome<Pattern> {
        self.node(Node::Silence)
    }

    pub fn pure(&mut self, value: Value) -> Outcome<Pattern> {
        self.node(Node::Atom { value, source: Source::default(), constant: true })
    }

    /// A value that was written at `site`.
    pub fn word(&mut self, value: Value, site: Site) -> Outcome<Pattern> {
        let source = self.source(site)?;
        self.node(Node::Atom { value, source, constant: true })
    }

    pub fn source(&mut self, word: Site) -> Outcome<Source> {
        Ok(Source(Some(self.arena().origins.push(Origin::Word(word))?)))
    }

    /// A pattern as it is, and a plain value as that value once a cycle. `null` is silence.
    pub fn pattern(&mut self, value: Value) -> Outcome<Pattern> {
        match value {
            Value::Undefined | Value::Function(_) | Value::Tile(_) => Err(Problem::expected(Wanted::Pattern, value)),
            Value::Null => self.silence(),
            other => self.reify(other),
        }
    }

    /// As [`Self::pattern`], for where a function or nothing is a value like any other.
    pub fn reify(&mut self, value: Value) -> Outcome<Pattern> {
        match self.memory().settled(value) {
            Value::Pattern(pattern) => Ok(pattern),
            plain => self.pure(plain),
        }
    }

    /// As [`Self::pattern`], but a list is a sequence.
    pub fn subsequence(&mut self, value: Value) -> Outcome<Pattern> {
        match self.memory().settled(value) {
            Value::List(items) => self.nested(|machine| machine.fastcat(items)),
            other => self.pattern(other),
        }
    }

    /// The plain value that an argument stands for, unless it changes in time.
    pub fn constant(&self, value: Value) -> Option<(Value, Source)> {
        let Value::Pattern(pattern) = value else { return Some((value, Source::default())) };
        match self.memory().entry(pattern).node {
            Node::Atom { value, source, constant: true } => Some((value, source)),
            _ => None,
        }
    }

    /// The plain value that an argument stands for, or else the argument.
    pub fn plain(&self, value: Value) -> Value {
        self.memory().settled(self.constant(value).map_or(value, |(value, _)| value))
    }

    pub fn patterns(&mut self, items: List) -> Outcome<List> {
        self.list(items.len(), |machine, index| {
            machine.subsequence(machine.memory().item(items, index)).map(Value::Pattern)
        })
    }

    pub fn stack(&mut self, items: List) -> Outcome<Pattern> {
        let layers = self.patterns(items)?;
        match *self.memory().items(layers) {
            [Value::Pattern(only)] => Ok(only),
            _ => self.node(Node::Stack(layers)),
        }
    }

    pub fn overlay(&mut self, first: Pattern, second: Pattern) -> Outcome<Pattern> {
        let layers = self.list_of(&[Value::Pattern(first), Value::Pattern(second)])?;
        self.node(Node::Stack(layers))
    }

    /// A cycle divided into `count` equal places, each with the pattern that `fill` gives or else a gap.
    pub fn grid(&mut self, count: usize, mut fill: impl FnMut(Memory, usize) -> Option<Pattern>) -> Outcome<Pattern> {
        self.spend(count)?;
        let start = self.arena().steps.end();
        for index in 0..count {
            if let Some(pattern) = fill(self.memory(), index) {
                let edge = |index: usize| Time::new(index as i64, count as i64);
                self.arena().steps.push(Step { place: Span::new(edge(index), edge(index + 1)), pattern })?;
            }
        }
        let len = self.arena().steps.end() - start;
        let grid = self.node(Node::Sequence(Slice { start, len }))?;
        self.with_steps(grid, Some((count as i64).into()))
    }

    /// A cycle divided in proportion to the weights.
    pub fn weighted(&mut self, parts: &[(Time, Pattern)]) -> Outcome<Pattern> {
        if let [(_, only)] = parts {
            return Ok(*only);
        }
        self.spend(parts.len())?;
        let total = parts.iter().fold(Time::ZERO, |total, (weight, _)| total + *weight);
        let start = self.arena().steps.end();
        let mut reached = Time::ZERO;
        for &(weight, pattern) in parts {
            let place = Span::new(reached / total, (reached + weight) / total);
            reached = reached + weight;
            if place.begin < place.end {
                self.arena().steps.push(Step { place, pattern })?;
            }
        }
        let len = self.arena().steps.end() - start;
        self.node(Node::Sequence(Slice { start, len }))
    }

    pub fn fastcat(&mut self, items: List) -> Outcome<Pattern> {
        let patterns = self.patterns(items)?;
        if let [Value::Pattern(only)] = *self.memory().items(patterns) {
            return Ok(only);
        }
        self.grid(patterns.len(), |memory, index| memory.item(patterns, index).as_pattern())
    }

    /// One pattern a cycle in turn: in cycle `q`, pattern `q mod n` plays its own cycle `floor(q / n)`.
    pub fn slowcat(&mut self, items: List) -> Outcome<Pattern> {
        let patterns = self.patterns(items)?;
        let steps = common_steps(self.memory(), patterns);
        let sequence = self.fastcat(patterns)?;
        let slowed = self.slow((items.len() as i64).into(), sequence)?;
        self.with_steps(slowed, steps)
    }

    /// A factor of zero or less gives silence.
    pub fn fast(&mut self, factor: Time, pattern: Pattern) -> Outcome<Pattern> {
        if factor <= Time::ZERO {
            return self.silence();
        }
        if factor == Time::ONE { Ok(pattern) } else { self.node(Node::Fast(factor, pattern)) }
    }

    pub fn slow(&mut self, factor: Time, pattern: Pattern) -> Outcome<Pattern> {
        self.fast(Time::ONE / factor, pattern)
    }

    pub fn late(&mut self, offset: Time, pattern: Pattern) -> Outcome<Pattern> {
        if offset == Time::ZERO { Ok(pattern) } else { self.node(Node::Late(offset, pattern)) }
    }

    /// Fits each cycle into a part of itself. A part that is empty, or not inside the cycle, gives silence.
    pub fn compress(&mut self, place: Span, pattern: Pattern) -> Outcome<Pattern> {
        if place.begin >= place.end || place.begin < Time::ZERO || place.end > Time::ONE {
            return self.silence();
        }
        self.placed(place, pattern)
    }

    /// As [`Self::compress`], but what lies past the end of the cycle is cut off.
    pub fn placed(&mut self, place: Span, pattern: Pattern) -> Outcome<Pattern> {
        let steps = self.arena().steps.extend([Step { place, pattern }])?;
        self.node(Node::Sequence(steps))
    }

    pub fn zoom(&mut self, view: Span, pattern: Pattern) -> Outcome<Pattern> {
        if view.begin >= view.end {
            return self.gap(Time::ZERO);
        }
        let zoomed = self.node(Node::Zoom(view, pattern))?;
        self.scaled_steps(zoomed, pattern, view.length())
    }

    /// `pattern` with the steps of `model`, times a factor.
    pub fn scaled_steps(&mut self, pattern: Pattern, model: Pattern, factor: Time) -> Outcome<Pattern> {
        self.with_steps(pattern, self.steps(model).map(|steps| steps * factor))
    }

    pub fn repeat_cycles(&mut self, times: Time, pattern: Pattern) -> Outcome<Pattern> {
        if times <= Time::ZERO { self.silence() } else { self.node(Node::Repeat(times, pattern)) }
    }

    /// A signal whose value is the time, in cycles.
    pub fn time_signal(&mut self) -> Outcome<Pattern> {
        self.node(Node::Signal(|_, span| span.begin.to_f64()))
    }

    pub fn map(&mut self, pattern: Pattern, function: Function) -> Outcome<Pattern> {
        self.node(Node::Map { pattern, function, source: Source::default() })
    }

    pub fn apply(&mut self, side: Side, left: Pattern, right: Pattern, function: Function) -> Outcome<Pattern> {
        self.node(Node::Apply { side, left, right, function })
    }

    pub fn bind(&mut self, join: Join, pattern: Pattern, function: Function) -> Outcome<Pattern> {
        self.bind_on(Grid::UNKNOWN, join, pattern, function)
    }

    /// As [`Self::bind`], with the promise that every pattern which the function makes lies on this grid.
    pub fn bind_on(&mut self, inner: Grid, join: Join, pattern: Pattern, function: Function) -> Outcome<Pattern> {
        let site = self.site;
        let bound = self.node(Node::Bind { join, pattern, function, inner })?;
        if join != Join::Steps {
            return Ok(bound);
        }
        // A stepwise bind's steps may differ from cycle to cycle. The first cycle's stand for them all.
        let first = self.step_cycle(pattern, &function, site, Time::ZERO)?;
        self.site = site;
        self.with_steps(bound, self.steps(first))
    }

    /// Plays a pattern of patterns.
    pub fn join(&mut self, join: Join, patterns: Pattern) -> Outcome<Pattern> {
        self.bind(join, patterns, Function::new(|machine, _, inner| Ok(inner.get(machine, 0))))
    }

    /// Changes or drops each event. The change must leave it where it is in time.
    pub fn map_events(&mut self, pattern: Pattern, captured: Value, change: Change) -> Outcome<Pattern> {
        self.node(Node::Events { pattern, change, captured, keeps_times: true })
    }

    /// As [`Self::map_events`], for a change that may move an event.
    pub fn move_events(&mut self, pattern: Pattern, captured: Value, change: Change) -> Outcome<Pattern> {
        self.node(Node::Events { pattern, change, captured, keeps_times: false })
    }

    /// A pattern that has a query of its own.
    pub fn custom(&mut self, pattern: Pattern, captured: Value, query: Query) -> Outcome<Pattern> {
        self.node(Node::Custom { pattern, query, captured, keeps_times: false })
    }

    /// As [`Self::custom`], for a query that gives each event the whole and the part of one of the pattern's.
    pub fn custom_in_place(&mut self, pattern: Pattern, captured: Value, query: Query) -> Outcome<Pattern> {
        self.node(Node::Custom { pattern, query, captured, keeps_times: true })
    }

    /// The events of `pattern` where `gate` is true, with the wholes of either side.
    pub fn gated(&mut self, side: Side, pattern: Pattern, gate: Pattern) -> Outcome<Pattern> {
        self.apply(side, pattern, gate, Function::new(super::plain::keep_if))
    }

    /// `pattern` sampled by `count` events a cycle.
    pub fn segment(&mut self, count: Time, pattern: Pattern) -> Outcome<Pattern> {
        let pulse = self.pure(Value::Bool(true))?;
        let pulses = self.fast(count, pulse)?;
        let sampled = self.gated(Side::Right, pattern, pulses)?;
        self.with_steps(sampled, Some(count))
    }

    /// Calls a function of the score that turns one pattern into another.
    pub fn transform(&mut self, function: Value, pattern: Pattern) -> Outcome<Pattern> {
        let result = self.invoke(function, Args::One(Value::Pattern(pattern)))?;
        self.pattern(result)
    }
}

/// Works out what is known of a node without a query, from what is known of its children.
fn describe(memory: Memory, node: Node, site: Site) -> Entry {
    let grid = Grid::of(&node, memory);
    let leaf = |steps, discrete| Entry { node, steps, site, depth: 0, discrete, grid };
    let above = |entry: Entry, child: Pattern| {
        let child = memory.entry(child);
        Entry { depth: entry.depth.max(child.depth + 1), discrete: entry.discrete && child.discrete, ..entry }
    };
    let around = |child: Pattern| above(leaf(memory.entry(child).steps, true), child);
    match node {
        Node::Silence | Node::Atom { .. } | Node::Live(Live::Slider { .. } | Live::Keys) => leaf(Some(Time::ONE), true),
        Node::Live(Live::Performance(_)) => leaf(None, true),
        Node::Steady(_) | Node::Signal(_) | Node::Live(_) => leaf(None, false),
        Node::Stack(layers) => memory.patterns(layers).fold(leaf(common_steps(memory, layers), true), above),
        Node::Sequence(steps) | Node::Anchored(steps) => {
            memory.steps(steps).iter().map(|step| step.pattern).fold(leaf(None, true), above)
        }
        Node::Tiles(phrases, _) => {
            memory.phrases(phrases).iter().map(|placed| placed.phrase.pattern).fold(leaf(None, true), above)
        }
        Node::Fast(_, pattern)
        | Node::Late(_, pattern)
        | Node::Reverse(pattern)
        | Node::Zoom(_, pattern)
        | Node::Repeat(_, pattern)
        | Node::Events { pattern, .. }
        | Node::Map { pattern, .. } => around(pattern),
        Node::Every { then, otherwise, .. } => Entry { steps: None, ..above(around(otherwise), then) },
        Node::Apply { side: Side::Left, left: leader, right: follower, .. }
        | Node::Apply { side: Side::Right, left: follower, right: leader, .. } => {
            Entry { discrete: memory.entry(leader).discrete, ..above(around(leader), follower) }
        }
        Node::Apply { side: Side::Both, left, right, .. } => {
            let steps = memory.entry(left).steps.into_iter().chain(memory.entry(right).steps).reduce(Time::lcm);
            Entry { steps, ..above(around(left), right) }
        }
        Node::Bind { join: Join::Outer, pattern, .. } | Node::Custom { pattern, .. } => {
            Entry { discrete: false, ..around(pattern) }
        }
        Node::Bind { pattern, .. } => Entry { steps: None, discrete: false, ..around(pattern) },
    }
}

/// The least common multiple of the steps of those patterns that have a count.
pub(crate) fn common_steps(memory: Memory, patterns: List) -> Option<Time> {
    memory.patterns(patterns).filter_map(|pattern| memory.entry(pattern).steps).reduce(Time::lcm)
}
