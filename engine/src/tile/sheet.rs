//! Sets of marks that moves act on, whatever the marks are. Acting and joining take one step, since a move reaches its
//! marks only when they are read. A mark may be read twice; whoever reads it knows when two are the same.

use super::algebra::{Drawings, Move};
use super::term::TOO_LARGE;
use crate::diagnostic::Reason;

pub(crate) type Set = Option<u32>;

#[derive(Debug)]
enum Node<M, K> {
    Mark(K),
    Beside { first: Set, by: M, second: u32 },
}

#[derive(Debug)]
pub(crate) struct Sheet<M, K> {
    nodes: Vec<Node<M, K>>,
    /// While reading: the sets that are still to come.
    waiting: Vec<(u32, M)>,
    room: usize,
}

impl<M: Move, K> Sheet<M, K> {
    /// It has memory for `reserved` nodes now, and grows up to `room`.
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

    /// Gives each mark with the move that leads to it, in the order in which they were drawn. Says how many moves it made.
    pub fn read<E: From<&'static Reason>>(
        &mut self,
        set: Set,
        mut visit: impl FnMut(&M, &K) -> Result<(), E>,
    ) -> Result<usize, E> {
        let mut moves = 0;
        self.waiting.clear();
        self.waiting.extend(set.map(|index| (index, M::STAY)));
        while let Some((mut index, at)) = self.waiting.pop() {
            while let Some(Node::Beside { first, by, second }) = self.nodes.get(index as usize) {
                self.waiting.push((*second, at.then(by)));
                index = first.unwrap_or(u32::MAX);
                moves = moves + 1;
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
        second.map_or(Ok(first), |second| self.add(Node::Beside { first, by: *by, second }))
    }
}
