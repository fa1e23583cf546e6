//! Finds the grid of a bind such as `fast("<1 2>")`, by trying its function on every value that it can be given.
//!
//! A try that queries, reads an input, draws a number or changes a variable could come out differently next time, and
//! so shows nothing.

use super::{Arena, Args, Entry, Function, Grid, Inputs, Join, Machine, Node, Outcome, Pattern, Problem};
use super::{Reads, Scratch, Value};
use crate::limits::{Budget, FORESEEN_VALUES, FORESIGHT_STEPS};

const UNFORESEEN: Problem = Problem::Invalid("these values cannot be listed");

/// Fills in the grids of a whole compiled score, in which no function changes a variable. One pass is enough, since a
/// node comes after its children.
pub(crate) fn find_grids(arena: &mut Arena) {
    let inputs = Inputs::default();
    let mut scratch = Scratch::growing(Budget::FORESIGHT);
    let mut steps = 0;
    for index in 0..arena.nodes.end() {
        let mut entry = *arena.memory().entry(Pattern(index));
        if entry.grid != Grid::UNKNOWN {
            continue;
        }
        steps += match entry.node {
            Node::Sequence(places) | Node::Anchored(places) => places.len as usize / 4,
            Node::Stack(layers) => layers.len() / 4,
            _ => 1,
        };
        if steps > FORESIGHT_STEPS {
            return;
        }
        if let Node::Bind { join, pattern, function, inner: inner @ Grid::UNKNOWN } = &mut entry.node
            && *join != Join::Steps
        {
            let mut machine = Machine::new(arena, &mut scratch, &inputs, None);
            if let Ok(made) = machine.possible_patterns(*pattern, function)
                && !machine.has_history()
                && machine.reads == Reads::default()
            {
                *inner = machine.memory().common_grid(made);
            }
            steps += Budget::FORESIGHT.steps - machine.steps_left.get();
        }
        let grid = Grid::of(&entry.node, arena.memory());
        arena.nodes.set(index, Entry { grid, ..entry });
    }
}

impl Machine<'_> {
    /// Every pattern that a bind can play.
    fn possible_patterns(&mut self, outer: Pattern, function: &Function) -> Outcome<Vec<Pattern>> {
        let mut patterns = Vec::new();
        for value in self.values(&[outer])? {
            let made = self.call_at(self.site, function, Args::One(value))?;
            patterns.push(self.pattern(made)?);
        }
        Ok(patterns)
    }

    /// Every value that the events of these patterns can have, and perhaps more.
    fn values(&mut self, patterns: &[Pattern]) -> Outcome<Vec<Value>> {
        let mut values = Vec::new();
        for pattern in patterns {
            for value in self.nested(|machine| machine.values_of(*pattern))? {
                self.spend(1 + values.len() / 16)?;
                if value != Value::Dropped && !values.contains(&value) {
                    values.push(value);
                }
            }
        }
        if values.len() > FORESEEN_VALUES { Err(UNFORESEEN) } else { Ok(values) }
    }

    fn values_of(&mut self, pattern: Pattern) -> Outcome<Vec<Value>> {
        let below = match self.memory().entry(pattern).node {
            Node::Atom { value, .. } | Node::Steady(value) => return Ok(vec![value]),
            Node::Silence => Vec::new(),
            Node::Stack(layers) => self.memory().patterns(layers).collect(),
            Node::Sequence(steps) | Node::Anchored(steps) => {
                self.memory().steps(steps).iter().map(|step| step.pattern).collect()
            }
            Node::Fast(_, pattern)
            | Node::Late(_, pattern)
            | Node::Reverse(pattern)
            | Node::Zoom(_, pattern)
            | Node::Repeat(_, pattern) => vec![pattern],
            Node::Every { then, otherwise, .. } => vec![then, otherwise],
            Node::Bind { join, pattern, function, .. } if join != Join::Steps => {
                self.possible_patterns(pattern, &function)?
            }
            Node::Map { pattern, function, .. } => {
                let values = self.values(&[pattern])?.into_iter();
                return values.map(|value| self.call_at(self.site, &function, Args::One(value))).collect();
            }
            Node::Apply { left, right, function, .. } => {
                let left = self.values(&[left])?;
                let right = self.values(&[right])?;
                let pairs = left.iter().flat_map(|left| right.iter().map(|right| Args::Two(*left, *right)));
                return pairs.map(|pair| self.call_at(self.site, &function, pair)).collect();
            }
            _ => return Err(UNFORESEEN),
        };
        self.spend(below.len() / 16)?;
        self.values(&below)
    }
}
