//! Where nodes and values live.
//!
//! There are two tiers. Compiling fills an [`Arena`], which then never changes. A query stacks a second arena on it,
//! whose indices carry on from the first one's, and which is emptied for the next query. Nothing is freed singly.

mod texts;

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::{Field, Function, Methods, Outcome, Problem, Resource};
use crate::allocation::Allocation;
use crate::limits::PATCHES;
use crate::pattern::{
    Entry, FunctionId, List, Origin, Pattern, Placed, Record, Slice, Slot, Source, Step, Text, Value,
};
use crate::regex::Instruction;
use crate::script_tree::{Code, Expr};
use crate::settings::Settings;
use crate::tidal_tree::{Phrase, PhraseId};
use crate::tile::{Term, TermId};
pub(super) use texts::Joined;

const FULL: Problem = Problem::Overrun(Resource::Memory);

/// One tier's items of one kind.
#[derive(Debug)]
pub(crate) struct Pool<T> {
    items: Vec<T>,
    /// The index of the first item: the length of the tier below.
    first: u32,
    limit: usize,
}

impl<T: Copy> Pool<T> {
    fn new(limit: usize, allocation: Allocation) -> Self {
        Self { items: allocation.vector(limit), first: 0, limit }
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn items_mut(&mut self, slice: Slice) -> &mut [T] {
        let start = slice.start.wrapping_sub(self.first) as usize;
        self.items.get_mut(start..).and_then(|rest| rest.get_mut(..slice.len as usize)).unwrap_or_default()
    }

    /// The index that the next item will have.
    pub fn end(&self) -> u32 {
        self.first + self.items.len() as u32
    }

    pub fn push(&mut self, item: T) -> Outcome<u32> {
        if self.items.len() >= self.limit {
            return Err(FULL);
        }
        self.items.push(item);
        Ok(self.end() - 1)
    }

    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) -> Outcome<Slice> {
        let start = self.end();
        for item in items {
            self.push(item)?;
        }
        Ok(Slice { start, len: self.end() - start })
    }

    /// Whether an index is in this tier, and not the one below.
    pub fn holds(&self, index: u32) -> bool {
        index >= self.first
    }

    /// Overwrites an item, and says whether it could: only those of this tier can change.
    pub fn set(&mut self, index: u32, item: T) -> bool {
        let Some(index) = index.checked_sub(self.first) else { return false };
        let Some(slot) = self.items.get_mut(index as usize) else { return false };
        *slot = item;
        true
    }

    fn stack_on(&mut self, base: &Self) {
        self.items.clear();
        self.first = base.end();
    }

    /// The items from `index` to the end of its tier.
    fn from<'a>(&'a self, base: &'a Self, index: u32) -> &'a [T] {
        let tier = if index < self.first { base } else { self };
        tier.items.get(index.wrapping_sub(tier.first) as usize..).unwrap_or_default()
    }

    fn slice<'a>(&'a self, base: &'a Self, slice: Slice) -> &'a [T] {
        self.from(base, slice.start).get(..slice.len as usize).unwrap_or_default()
    }
}

#[derive(Debug)]
pub(crate) struct Arena {
    pub nodes: Pool<Entry>,
    pub steps: Pool<Step>,
    pub values: Pool<Value>,
    pub fields: Pool<Field>,
    pub functions: Pool<Function>,
    pub origins: Pool<Origin>,
    pub code: Pool<Expr>,
    pub tidal_code: Pool<Phrase>,
    pub regexes: Pool<Instruction>,
    pub terms: Pool<Term<Value>>,
    pub phrases: Pool<Placed>,
    pub settings: Settings,
    pub builtin_methods: Option<Methods>,
    /// Slots of the tier below, each with the value that stands in for its own.
    patches: Vec<(Slot, Value)>,
    bytes: Pool<u8>,
    texts: Pool<Slice>,
    /// Finds a text by its bytes, so that equal texts have equal ids.
    index: HashTable<(u64, Text)>,
    hasher: DefaultHashBuilder,
}

impl Arena {
    /// An arena that grows as it is filled, up to `slots` items of each kind.
    pub fn growing(slots: usize) -> Self {
        Self::new(slots, Allocation::OnDemand)
    }

    /// An arena that has all of its memory already.
    pub fn reserved(slots: usize) -> Self {
        Self::new(slots, Allocation::UpFront)
    }

    fn new(slots: usize, allocation: Allocation) -> Self {
        // A query needs less of some kinds: nodes are large, texts are seldom made, tiles more so, and code never is.
        let is_for_queries = allocation == Allocation::UpFront;
        let few = if is_for_queries { slots / 4 } else { slots };
        let rare = if is_for_queries { slots / 16 } else { slots };
        let code = if is_for_queries { 0 } else { slots };
        Self {
            nodes: Pool::new(few, allocation),
            steps: Pool::new(slots, allocation),
            values: Pool::new(slots, allocation),
            fields: Pool::new(slots, allocation),
            functions: Pool::new(few, allocation),
            origins: Pool::new(slots, allocation),
            code: Pool::new(code, allocation),
            tidal_code: Pool::new(code, allocation),
            regexes: Pool::new(code, allocation),
            terms: Pool::new(rare, allocation),
            phrases: Pool::new(rare, allocation),
            settings: Settings::default(),
            builtin_methods: None,
            patches: allocation.vector(PATCHES),
            bytes: Pool::new(slots * 4, allocation),
            texts: Pool::new(few, allocation),
            index: HashTable::with_capacity(allocation.initial_capacity(few)),
            hasher: DefaultHashBuilder::default(),
        }
    }

    /// Empties this arena and makes it the tier above `base`.
    pub fn stack_on(&mut self, base: &Self) {
        self.nodes.stack_on(&base.nodes);
        self.steps.stack_on(&base.steps);
        self.values.stack_on(&base.values);
        self.fields.stack_on(&base.fields);
        self.functions.stack_on(&base.functions);
        self.origins.stack_on(&base.origins);
        self.code.stack_on(&base.code);
        self.tidal_code.stack_on(&base.tidal_code);
        self.regexes.stack_on(&base.regexes);
        self.terms.stack_on(&base.terms);
        self.phrases.stack_on(&base.phrases);
        self.settings = base.settings;
        self.builtin_methods = base.builtin_methods;
        self.patches.clear();
        self.bytes.stack_on(&base.bytes);
        self.texts.stack_on(&base.texts);
        if !self.index.is_empty() {
            self.index.clear();
        }
    }

    /// The value that stands in for that of a slot in the tier below.
    pub fn patch(&self, slot: Slot) -> Option<Value> {
        self.patches.iter().find(|(patched, _)| *patched == slot).map(|(_, value)| *value)
    }

    /// The slots of the tier below that have been written to.
    pub fn patched_slots(&self) -> impl Iterator<Item = Slot> {
        self.patches.iter().map(|(slot, _)| *slot)
    }

    pub fn has_patches(&self) -> bool {
        !self.patches.is_empty()
    }

    pub fn set_patch(&mut self, slot: Slot, value: Value) -> Outcome<()> {
        self.patches.retain(|(patched, _)| *patched != slot);
        if self.patches.len() >= PATCHES {
            return Err(FULL);
        }
        self.patches.push((slot, value));
        Ok(())
    }

    /// Reads this arena alone, with no other stacked on it.
    pub fn memory(&self) -> Memory<'_> {
        Memory { base: self, top: self }
    }
}

/// Reads both tiers. An index that is in neither reads as something empty, so that no mistake here can panic.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Memory<'a> {
    pub base: &'a Arena,
    pub top: &'a Arena,
}

impl<'a> Memory<'a> {
    pub fn entry(self, pattern: Pattern) -> &'a Entry {
        self.top.nodes.from(&self.base.nodes, pattern.0).first().unwrap_or(&Entry::SILENCE)
    }

    pub fn steps(self, steps: Slice) -> &'a [Step] {
        self.top.steps.slice(&self.base.steps, steps)
    }

    pub fn term(self, term: TermId) -> &'a Term<Value> {
        self.top.terms.from(&self.base.terms, term.0).first().unwrap_or(&Term::NOTHING)
    }

    pub fn phrases(self, phrases: Slice) -> &'a [Placed] {
        self.top.phrases.slice(&self.base.phrases, phrases)
    }

    pub fn items(self, list: List) -> &'a [Value] {
        self.top.values.slice(&self.base.values, list.0)
    }

    pub fn patterns(self, list: List) -> impl Iterator<Item = Pattern> {
        self.items(list).iter().filter_map(|item| item.as_pattern())
    }

    /// The field that was set last.
    pub fn field(self, record: Record) -> Option<&'a Field> {
        self.top.fields.from(&self.base.fields, record.0?).first()
    }

    pub fn function(self, function: FunctionId) -> Option<Function> {
        self.top.functions.from(&self.base.functions, function.0).first().copied()
    }

    pub fn origin(self, source: Source) -> Option<Origin> {
        self.top.origins.from(&self.base.origins, source.0?).first().copied()
    }

    pub fn expr(self, code: Code) -> Expr {
        self.top.code.from(&self.base.code, code.0).first().copied().unwrap_or(Expr::NOTHING)
    }

    pub fn phrase(self, phrase: PhraseId) -> Phrase {
        self.top.tidal_code.from(&self.base.tidal_code, phrase.0).first().copied().unwrap_or(Phrase::NOTHING)
    }

    /// The program of a regular expression, and whatever follows it.
    pub fn regex(self, start: u32) -> &'a [Instruction] {
        self.top.regexes.from(&self.base.regexes, start)
    }

    /// The text that has these bytes, if there is one already.
    pub fn find(self, bytes: &[u8]) -> Option<Text> {
        [self.base, self.top].into_iter().filter(|tier| !tier.index.is_empty()).find_map(|tier| {
            let found = tier.index.find(tier.hasher.hash_one(bytes), |(_, text)| self.bytes(*text) == bytes);
            found.map(|(_, text)| *text)
        })
    }

    pub fn bytes(self, text: Text) -> &'a [u8] {
        let slice = self.top.texts.from(&self.base.texts, text.0).first().copied().unwrap_or_default();
        self.top.bytes.slice(&self.base.bytes, slice)
    }
}
