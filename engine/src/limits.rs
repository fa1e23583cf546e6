//! Every capacity of the engine, with its reason.

/// Room for several thousand lines. It bounds the time and the stack that parsing can take.
pub(crate) const SCORE_BYTES: usize = 512 * 1024;

/// Brackets within brackets. An alternation takes two nodes a level, so this many stay under [`DEPTH`].
pub(crate) const NESTING: usize = 128;

/// Patterns within patterns plus calls within calls. The deepest query must fit the stack of a host's audio thread,
/// which is 512 KiB on macOS, and a level takes up to about 900 bytes.
pub(crate) const DEPTH: u32 = 300;

/// Every lane is queried in every window, so their number bounds the work of a buffer.
pub(crate) const LANES: usize = 2048;

/// More notices than this would go unread, and each takes a pass over the text to locate.
pub(crate) const NOTICES: usize = 32;

/// Lines that `print` writes in one evaluation, and the bytes of each. A loop could otherwise flood the log.
pub(crate) const PRINTED_LINES: usize = 100;
pub(crate) const PRINTED_BYTES: usize = 1000;

/// Fields of one record. Looking one up walks them all.
pub(crate) const FIELDS: usize = 2048;

/// Variables of one function or block. Each call makes room for them all.
pub(crate) const VARIABLES: usize = 512;

/// Variables, arrays and objects of the compiled score that one query may change. Reading any walks them all.
pub(crate) const PATCHES: usize = 64;

/// A Euclidean rhythm is worked out in a buffer of this length on the stack.
pub(crate) const EUCLID_STEPS: usize = 4096;

/// What one compilation, or one query of one lane, may use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    /// Nodes visited, events moved and expressions evaluated.
    pub steps: usize,
    /// Levels of recursion.
    pub depth: u32,
    /// Events held at once.
    pub events: usize,
    /// Items of each kind in the arena.
    pub slots: usize,
}

impl Budget {
    /// For the audio thread: far more than a busy lane needs in a window, yet spent in a few milliseconds at most.
    pub const LIVE: Self = Self { steps: 20_000, depth: DEPTH, events: 4096, slots: 16_384 };

    /// For compiling, on a large stack of its own: a score that never ends is refused within a second.
    pub const COMPILE: Self = Self { steps: 5_000_000, depth: 4096, events: 100_000, slots: 1_000_000 };

    /// For playing a few cycles while compiling, to find notices or try a function out. It adds a few milliseconds at most.
    pub const REHEARSAL: Self = Self { steps: 50_000, ..Self::LIVE };

    /// For queries of many cycles at once, away from the audio thread.
    pub const OFFLINE: Self = Self { steps: 100_000_000, depth: DEPTH, events: 2_000_000, slots: 8_000_000 };
}
