//! A monoid of moves that acts on sets of drawings, and their semi-direct product.

/// A monoid. Most of its elements have an inverse.
pub(crate) trait Move: Copy {
    const STAY: Self;

    /// This move, and then one from where it ends.
    fn then(&self, next: &Self) -> Self;

    fn inverse(&self) -> Option<Self>;
}

/// Sets of drawings, and how moves act on them. A set is a handle, so this can say that it has no more room.
pub(crate) trait Drawings {
    type Move: Move;
    type Set: Copy;
    type Full;
    const EMPTY: Self::Set;

    /// The union of `first`, and of `second` as it is drawn after a move.
    fn beside(&mut self, first: Self::Set, by: &Self::Move, second: Self::Set) -> Result<Self::Set, Self::Full>;

    fn act(&mut self, by: &Self::Move, set: Self::Set) -> Result<Self::Set, Self::Full> {
        self.beside(Self::EMPTY, by, set)
    }
}

/// What is drawn from a position, and where the next tile starts.
#[derive(Debug)]
pub(crate) struct Tile<D: Drawings> {
    pub moves: D::Move,
    pub drawing: D::Set,
}

impl<D: Drawings> Clone for Tile<D> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<D: Drawings> Copy for Tile<D> {}

impl<D: Drawings> Tile<D> {
    pub const NOTHING: Self = Self { moves: D::Move::STAY, drawing: D::EMPTY };

    /// The product.
    #[inline]
    pub fn then(&self, next: &Self, sets: &mut D) -> Result<Self, D::Full> {
        Ok(Self { moves: self.moves.then(&next.moves), drawing: sets.beside(self.drawing, &self.moves, next.drawing)? })
    }

    /// The same drawing, with the way back to its start. Unlike an inverse, there always is one.
    pub fn reset(&self) -> Self {
        Self { moves: D::Move::STAY, drawing: self.drawing }
    }

    /// The same drawing, from its end to its start.
    pub fn inverse(&self, sets: &mut D) -> Result<Option<Self>, D::Full> {
        let Some(moves) = self.moves.inverse() else { return Ok(None) };
        Ok(Some(Self { moves, drawing: sets.act(&moves, self.drawing)? }))
    }

    /// The product of so many copies, by squaring.
    pub fn times(&self, count: u32, sets: &mut D) -> Result<Self, D::Full> {
        let mut product = Self::NOTHING;
        for bit in (0..u32::BITS - count.leading_zeros()).rev() {
            product = product.then(&product, sets)?;
            if (count >> bit) & 1 == 1 {
                product = product.then(self, sets)?;
            }
        }
        Ok(product)
    }

    /// The natural order: this makes the same move as `other`, and draws all that it does.
    #[cfg_attr(not(test), expect(dead_code, reason = "no score compares tiles; the laws are stated with it"))]
    pub fn is_below(
        &self,
        other: &Self,
        sets: &mut D,
        same: fn(&mut D, &Self, &Self) -> bool,
    ) -> Result<bool, D::Full> {
        let both = self.reset().then(other, sets)?;
        Ok(same(sets, self, &both))
    }
}
