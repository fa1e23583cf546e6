//! Sets of marks that moves act on, whatever the marks are. Acting and joining take one step, since a move reaches its
//! marks only when they are read. A mark may be read twice; whoever reads it knows when two are the same.

use super::algebra::{Drawings, Move};
use super::term::TOO_LARGE;
use crate::diagnostic::Reason;

/// The index of a set's node on its sheet, or `None` for the empty set.
pub(crate) type Set = Option<u32>;

/// An index that no node has.
const NO_NODE: u32 = u32::MAX;

#[derive(Debug)]
enum Node<M, K> {
    Mark(K),
    Beside { first: Set, by: M, second: u32 },
}

/// A node that is still to be read, and the move that leads to it.
#[derive(Debug)]
struct Waiting<M> {
    index: u32,
    at: M,
}

#[derive(Debug)]
pub(crate) struct Sheet<M, K> {
    nodes: Vec<Node<M, K>>,
    /// While reading: the sets that are still to come.
    waiting: Vec<Waiting<M>>,
    /// The most nodes.
    room: usize,
}

impl<M: Move, K> Sheet<M, K> {
    /// A sheet that has memory for `reserved` nodes now, and grows up to `room`.
    pub fn new(room: usize, reserved: usize) -> Self {
        Self { nodes: Vec::with_capacity(reserved), waiting: Vec::with_capacity(reserved), room }
    }

    pub fn clear(&mut self) {
        self.nodes.clear();
    }

    pub fn mark(&mut self, mark: K) -> Result<Set, &'static Reason> {
        self.add(Node::Mark(mark))
    }

    #[inline]
    fn add(&mut self, node: Node<M, K>) -> Result<Set, &'static Reason> {
        if self.nodes.len() >= self.room {
            return Err(&TOO_LARGE);
        }
        self.nodes.push(node);
        Ok(Some(self.nodes.len() as u32 - 1))
    }

    /// Visits each mark with the move that leads to it, in the order in which they were drawn. Returns how many moves
    /// that took.
    pub fn read<E: From<&'static Reason>>(
        &mut self,
        set: Set,
        mut visit: impl FnMut(&M, &K) -> Result<(), E>,
    ) -> Result<usize, E> {
        let mut moves = 0;
        self.waiting.clear();
        if let Some(index) = set {
            self.waiting.push(Waiting { index, at: M::STAY });
        }
        while let Some(Waiting { mut index, at }) = self.waiting.pop() {
            while let Some(Node::Beside { first, by, second }) = self.nodes.get(index as usize) {
                self.waiting.push(Waiting { index: *second, at: at.then(by) });
                index = first.unwrap_or(NO_NODE);
                moves += 1;
            }
            // Sets are shared, so a few nodes can stand for any number of moves.
            if moves > 4 * self.room {
                return Err((&TOO_LARGE).into());
            }
            if let Some(Node::Mark(mark)) = self.nodes.get(index as usize) {
                visit(&at, mark)?;
            }
        }
        Ok(moves)
    }
}

impl<M: Move, K> Drawings for Sheet<M, K> {
    type Move = M;
    type Set = Set;
    type Full = &'static Reason;
    const EMPTY: Set = None;

    #[inline]
    fn beside(&mut self, first: Set, by: &M, second: Set) -> Result<Set, Self::Full> {
        match second {
            Some(second) => self.add(Node::Beside { first, by: *by, second }),
            None => Ok(first),
        }
    }
}
