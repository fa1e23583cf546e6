//! Makes texts in an arena, each only once.

use std::hash::BuildHasher;
use std::ops::Range;

use super::{Arena, Memory};
use crate::pattern::{Outcome, Slice, Text};

/// Fills the room that is left beside a text which may grow. No UTF-8 has this byte.
const SPARE: u8 = 0xff;

/// Two texts as one, and what it took to make it.
pub(in crate::pattern::machine) struct Joined {
    pub text: Text,
    pub copied_bytes: usize,
}

impl Arena {
    /// Where the next text will start. Add to it with `write` or `copy`, then [`Self::finish_text`].
    pub fn begin_text(&self) -> u32 {
        self.bytes.end()
    }

    pub fn write(&mut self, piece: &str) -> Outcome<()> {
        self.bytes.extend(piece.bytes()).map(drop)
    }

    pub fn copy(&mut self, base: &Self, text: Text, bytes: Range<usize>) -> Outcome<()> {
        for index in self.place_of(base, text).indices().take(bytes.end).skip(bytes.start) {
            self.bytes.push(self.byte(base, index))?;
        }
        Ok(())
    }

    pub fn finish_text(&mut self, base: &Self, start: u32) -> Outcome<Text> {
        self.intern(base, Slice { start, len: self.bytes.end() - start }, start)
    }

    /// Writes the shorter of two texts into the room beside the longer, so that the result shares that one's bytes.
    /// If there is no room, both are copied to a place that has some.
    pub(in crate::pattern::machine) fn join(&mut self, base: &Self, left: Text, right: Text) -> Outcome<Joined> {
        let first = self.place_of(base, left);
        let second = self.place_of(base, right);
        let len = first.len + second.len;
        let grows_at_end = first.len >= second.len;
        let (start, added, room) = if grows_at_end {
            (first.start, second, Slice { start: first.indices().end, len: second.len })
        } else {
            let start = second.start.wrapping_sub(first.len);
            (start, first, Slice { start, len: first.len })
        };
        let mark = self.bytes.end();
        if self.is_spare(room) {
            for (from, to) in added.indices().zip(room.indices()) {
                self.bytes.set(to, self.byte(base, from));
            }
            let text = self.intern(base, Slice { start, len }, mark)?;
            return Ok(Joined { text, copied_bytes: added.len as usize });
        }
        let spare = |is_wanted: bool| std::iter::repeat_n(SPARE, if is_wanted { len as usize / 2 } else { 0 });
        let start = self.bytes.extend(spare(!grows_at_end))?.indices().end;
        self.copy(base, left, 0..usize::MAX)?;
        self.copy(base, right, 0..usize::MAX)?;
        self.bytes.extend(spare(grows_at_end))?;
        Ok(Joined { text: self.intern(base, Slice { start, len }, mark)?, copied_bytes: len as usize })
    }

    fn is_spare(&mut self, room: Slice) -> bool {
        let bytes = self.bytes.items_mut(room);
        bytes.len() == room.len as usize && bytes.iter().all(|byte| *byte == SPARE)
    }

    fn place_of(&self, base: &Self, text: Text) -> Slice {
        self.texts.from(&base.texts, text.0).first().copied().unwrap_or_default()
    }

    fn byte(&self, base: &Self, index: u32) -> u8 {
        self.bytes.from(&base.bytes, index).first().copied().unwrap_or_default()
    }

    /// The text that has these bytes. If there is one already, the bytes from `mark` on are given back.
    fn intern(&mut self, base: &Self, slice: Slice, mark: u32) -> Outcome<Text> {
        let bytes = self.bytes.slice(&base.bytes, slice);
        if let Some(known) = (Memory { base, top: self }).find(bytes) {
            self.bytes.items.truncate((mark - self.bytes.first) as usize);
            return Ok(known);
        }
        let hash = self.hasher.hash_one(bytes);
        let text = Text(self.texts.push(slice)?);
        self.index.insert_unique(hash, (hash, text), |(hash, _)| *hash);
        Ok(text)
    }
}
