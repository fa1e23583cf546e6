//! The capacities of the engine that a score can meet, each with its reason.

/// The length of a score: room for several thousand lines. This bounds the time and the stack that parsing can take.
pub(crate) const SCORE_BYTES: usize = 512 * 1024;

/// Brackets within brackets. An alternation takes two nodes a level, so this many stay under [`DEPTH`].
pub(crate) const NESTING: usize = 128;

/// The bytes between each bracket that might begin a function's parameters and its partner, all added up. The parser
/// reads those once more for each such bracket.
pub(crate) const REREAD_BYTES: usize = 8 * SCORE_BYTES;

/// Bytes of a name in temporal code or in a form, which is hashed or copied for each use.
pub(crate) const NAME_BYTES: usize = 256;

/// Patterns within patterns plus calls within calls. The deepest query must fit the stack of a host's audio thread,
/// which is 512 KiB on macOS, and a level takes up to about 900 bytes.
pub(crate) const DEPTH: u32 = 300;

/// Every lane is queried in every window, so their number bounds the work of a buffer.
pub(crate) const LANES: usize = 2048;

/// The lanes that have a switch. Any others always play.
pub const SWITCHES: usize = 8;

/// The deleted lanes, and likewise sliders, whose places are remembered in case they come back.
pub(crate) const FORMER_HOLDERS: usize = 32;

/// The latest key strokes that `midikeys` knows of: three full chords, for functions such as `off` that look back.
pub(crate) const STROKES: usize = 32;

/// Notices of one score. More would go unread, and each takes a pass over the text to locate.
pub(crate) const NOTICES: usize = 32;

/// Calls of one score that load or rename sounds. A player goes through all of them for each edit.
pub(crate) const SAMPLE_CALLS: usize = 256;

/// Lines that `print` writes in one evaluation, and the bytes of each. A loop could otherwise flood the log.
pub(crate) const PRINTED_LINES: usize = 100;
pub(crate) const PRINTED_BYTES: usize = 1000;

/// Fields of one record. Looking one up walks them all.
pub(crate) const FIELDS: usize = 2048;

/// Variables of one function or block. Each call makes room for them all.
pub(crate) const VARIABLES: usize = 512;

/// Variables, arrays and objects of the compiled score that one query may change. Reading any walks them all.
pub(crate) const PATCHES: usize = 64;

/// The cycles for which a table that a lane fills, such as a Markov chain's, is worked out while compiling: over half an
/// hour at 120 BPM.
pub(crate) const REMEMBERED_CYCLES: i64 = 1024;

/// The values of an argument that are tried while compiling, and the steps of all such tries in a score: a few
/// milliseconds. Past either, queries are only slower.
pub(crate) const FORESEEN_VALUES: usize = 128;
pub(crate) const FORESIGHT_STEPS: usize = 200_000;

/// A Euclidean rhythm is worked out in a buffer of this length on the stack.
pub(crate) const EUCLID_STEPS: usize = 4096;

/// Scores are queried in windows on a fixed grid, so that what plays does not depend on the buffer size. At this size
/// a signal that shapes structure is read often enough to give Strudel's results.
pub const WINDOWS_A_CYCLE: i64 = 96;

/// The shortest tick of a temporal clock, in milliseconds. A faster clock would be audio, which is the synth's work.
pub(crate) const SHORTEST_DT: f64 = 1.0;

/// Calls of temporal functions, nested ones too. Each instant looks at every one's clock.
pub(crate) const INSTANCES: usize = 256;

/// Names that processes bind. The editor is sent each one's value with every buffer.
pub const BOUND_NAMES: usize = 256;

/// Patterns that processes read. Each is queried in every window.
pub(crate) const FEEDS: usize = 256;

/// The longest delay: four seconds at the shortest `dt`. One whose length can change has room for this many.
pub(crate) const DELAY_TICKS: usize = 4096;

/// The numbers that processes hold, and the pieces of state among them that an evaluation hands on. A player has the
/// memory for them from the start.
pub(crate) const REGISTERS: usize = 32_768;
pub(crate) const KEPT_STATES: usize = 8192;

/// Operations of the processes, with every call written out. An instant runs each at most once.
pub(crate) const OPERATIONS: usize = 16_384;

/// The numbers that the operations of the processes copy, which a list multiplies.
pub(crate) const COPIED_NUMBERS: usize = 8 * REGISTERS;

/// Parameters of one temporal function. A call looks each named argument up among them.
pub(crate) const PARAMETERS: usize = 64;

/// Temporal expressions that are compiled. Functions that each call the last twice would otherwise never be done.
pub(crate) const EXPRESSIONS: usize = 500_000;

/// The latest triggers of the rhythms that patterns read, which `late` and its like can still reach.
pub(crate) const HITS: usize = 256;

/// The lines that one `print` of temporal code may write at once.
pub(crate) const PRINT_BURST: f64 = 50.0;
/// The lines that one `print` of temporal code may write each second, once its burst is used up.
pub(crate) const PRINT_RATE: f64 = 20.0;

/// Performances of one score.
pub(crate) const PERFORMANCES: usize = 32;

/// The cells that all performances share as they play.
pub(crate) const CELLS: usize = 65_536;
/// The cells of one score's definitions of comps.
pub(crate) const CONSTANTS: usize = 200_000;

/// Evaluations whose definitions can be in use at once. Each has a bit of a `u128`.
pub(crate) const VERSIONS: usize = 127;

/// Calls within calls while one rule expands, and the values that wait for them.
pub(crate) const COMP_CALLS: usize = 1024;
pub(crate) const COMP_OPERANDS: usize = 4096;

/// Comps of a performance that wait for another to end. A level takes about 8 of the [`CELLS`].
pub(crate) const COMP_DEPTH: u16 = 4096;

/// Parts of a performance that play at once. Each instant looks at them all.
pub(crate) const BRANCHES: usize = 256;

/// The steps that a performance may take in a grain of time: under a millisecond's work. Counting by grains, and not by
/// instants, also stops recursion whose lengths shrink towards nothing.
pub(crate) const GRAIN_STEPS: usize = 40_000;
pub(crate) const GRAINS_A_BEAT: f64 = 24.0;

/// Pieces of mini-notation with `<...>` and the like whose turns a performance counts. Past this, the piece that has
/// gone unplayed for longest starts over.
pub(crate) const TURNS: usize = 64;

/// The literals that a performance remembers, so that `off` and `rev` find what was played.
pub(crate) const HISTORY: usize = 512;
/// The beats for which a performance remembers a literal.
pub(crate) const REMEMBERED_BEATS: f64 = 64.0;

/// Places in performances that are kept, in all.
pub(crate) const RUNS: usize = 4 * PERFORMANCES;
/// Places of each role that are kept for one performance.
pub(crate) const RUNS_A_ROLE: usize = 4;

/// Places that are kept, in all, so that no seek in the first beats of a song has far to go.
pub(crate) const MILESTONES: usize = 2 * PERFORMANCES;
/// Milestones of one performance.
pub(crate) const OWN_MILESTONES: usize = 16;
/// The beats at the start of a song that milestones cover.
pub(crate) const MILESTONE_BEATS: usize = 1024;

/// Steps of catching up for each second of audio. It leaves most of a buffer's time to the host.
pub(crate) const CATCH_UP_RATE: f64 = 10e6;

/// The seconds of the shortest buffer that gets the whole [`CATCH_UP_RATE`]. A shorter one has less room for the
/// system's own delays, so the rate falls with its length, to a third.
pub(crate) const FULL_RATE_BUFFER_SECONDS: f64 = 0.004;

/// Steps after which catching up is given up.
pub(crate) const CATCH_UP_STEPS: usize = 100_000_000;

/// The moves and marks of a tile or of one frame of a drawing, with every repetition written out.
pub(crate) const TILE_STEPS: usize = 500_000;

/// The moves and marks of a tile that becomes a pattern in the middle of a query, in memory that the audio thread has
/// already.
pub(crate) const LIVE_TILE_STEPS: usize = 512;

/// Triangles of one frame. They take about 50 MB.
pub(crate) const TRIANGLES: usize = 2_000_000;

/// Calls of `draw` in one score.
pub(crate) const DRAWINGS: usize = 64;
/// The sides that the circles of a drawing can have.
pub(crate) const SIDES: std::ops::RangeInclusive<usize> = 3..=128;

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

    /// For playing a few cycles while compiling, to find notices or try a function out: a few milliseconds at most.
    pub const REHEARSAL: Self = Self { steps: 50_000, ..Self::LIVE };

    /// For trying one function on the values of its argument. With no room for an event, a try that queries fails.
    pub const FORESIGHT: Self = Self { steps: 10_000, events: 0, ..Self::LIVE };

    /// For the mini-notation of one literal.
    pub const LITERAL: Self = Self { events: 1024, slots: 2048, ..Self::LIVE };

    /// For one frame of the drawings: a scene that never ends is refused within a second.
    pub const FRAME: Self = Self { steps: 10_000_000, depth: DEPTH, events: 100_000, slots: 2_000_000 };

    /// For queries of many cycles at once, away from the audio thread.
    pub const OFFLINE: Self = Self { steps: 100_000_000, depth: DEPTH, events: 2_000_000, slots: 8_000_000 };

    /// The most steps for one query of so many cycles: what a player would have for them, or a fraction of a second's.
    pub fn steps_for(cycles: f64) -> usize {
        const LEAST: usize = 20_000_000;
        LEAST.max((cycles * WINDOWS_A_CYCLE as f64 * Self::LIVE.steps as f64) as usize)
    }
}

/// Brackets and operators within one another in a Tidal score. Each `$` of a chain is a level.
pub(crate) const TIDAL_NESTING: usize = 512;

/// The items of a list that Haskell would make endless, such as `[0 ..]`.
pub(crate) const ENDLESS_ITEMS: usize = 1024;

/// The evaluations of a Tidal performance whose launches are remembered, for transitions, `once` and `trigger`.
pub(crate) const TIMED_EVALUATIONS: usize = 64;
