//! The running state of a score's temporal functions. Nothing here allocates but [`Processes::new`].

mod tick;

use atomic_refcell::AtomicRefCell;

use super::now::Moment;
use super::program::Program;
use super::registers::Registers;
use super::tap::Strike;
use crate::comp::Performances;
use crate::pattern::{Bound, Inputs, Reads};
use crate::time::Time;

/// What a score's processes have counted and remembered, and where its performances are. One serves score after score,
/// and hands on what they share.
///
/// A [`Driver`](crate::Driver) owns them, and keeps them in step with a song.
#[derive(Debug)]
pub struct Processes {
    registers: Registers,
    pub(crate) bound: Bound,
    /// A query moves the performances on. The cell never waits: it refuses a second thread.
    pub(crate) performances: AtomicRefCell<Performances>,
    /// The inputs at the last tick that they had changed for.
    seen_inputs: Inputs,
    /// The inputs that the program's taps and feeds read.
    reads: Reads,
    /// Whether the program that was launched last has any code.
    has_code: bool,
    /// The earliest time in each measure at which a clock or a feed is due.
    next_due: Moment,
    pending: Pending,
}

/// What has happened since the last tick.
#[derive(Clone, Copy, Debug, Default)]
struct Pending {
    /// When the program starts, if it has yet to run.
    launch: Option<Launch>,
    /// The cycles have jumped.
    has_jumped: bool,
    /// An input has changed that taps or feeds read.
    has_new_inputs: bool,
    /// The note that has come in.
    strike: Option<Strike>,
}

impl Pending {
    /// Whether a pattern may answer differently than at the last tick, so that every feed must query its own.
    fn unsettles_feeds(&self) -> bool {
        self.launch.is_some() || self.has_jumped || self.has_new_inputs
    }
}

#[derive(Clone, Copy, Debug)]
enum Launch {
    AtOnce,
    AtCycle(f64),
}

impl Default for Processes {
    fn default() -> Self {
        Self::new()
    }
}

impl Processes {
    /// Takes a few megabytes now, and never allocates again.
    pub fn new() -> Self {
        Self {
            registers: Registers::new(),
            bound: Bound::new(),
            performances: AtomicRefCell::new(Performances::new()),
            seen_inputs: Inputs::default(),
            reads: Reads::default(),
            has_code: false,
            next_due: Moment::NEVER,
            pending: Pending::default(),
        }
    }

    /// Becomes a copy of another, without allocating.
    pub fn copy_from(&mut self, other: &Self) {
        self.registers.copy_from(&other.registers);
        self.bound.copy_from(&other.bound);
        if let Ok(performances) = &other.performances.try_borrow() {
            self.performances.get_mut().copy_from(performances);
        }
        self.seen_inputs = other.seen_inputs;
        self.reads = other.reads;
        self.has_code = other.has_code;
        self.next_due = other.next_due;
        self.pending = other.pending;
    }

    /// Forgets all state, so that the next launch starts from `init`.
    pub(crate) fn forget(&mut self) {
        self.registers.forget();
        self.performances.get_mut().reset();
        self.bound.forget_hits();
        self.pending.strike = None;
        self.next_due = Moment::NEVER;
    }

    /// Takes note that the cycles have jumped. State runs on, and patterns are followed from their new place.
    pub(crate) fn note_jump(&mut self) {
        self.bound.forget_hits();
        self.bound.launches.forget();
        self.pending.has_jumped = true;
        if self.pending.launch.is_some() {
            self.pending.launch = Some(Launch::AtOnce);
        }
    }

    pub(crate) fn note_strike(&mut self, strike: Strike) {
        self.pending.strike = if self.has_code { Some(strike) } else { None };
    }

    /// Makes a tick due at once if an input has changed that the processes read.
    pub(crate) fn note_inputs(&mut self, inputs: &Inputs) {
        self.pending.has_new_inputs |= self.reads.differ(&self.seen_inputs, inputs);
    }

    /// The earliest time in each measure at which something is due. It is infinite where nothing is.
    pub(crate) fn next_tick(&self) -> Moment {
        if !self.has_code {
            return Moment::NEVER;
        }
        let Pending { launch, has_jumped, has_new_inputs, strike } = self.pending;
        match launch {
            Some(Launch::AtOnce) => Moment { cycles: f64::NEG_INFINITY, ..Moment::NEVER },
            Some(Launch::AtCycle(cycles)) => Moment { cycles, ..Moment::NEVER },
            None if has_jumped || has_new_inputs || strike.is_some() => Moment::AT_ONCE,
            None => self.next_due,
        }
    }

    /// Whether queries that read these might answer differently since the last tick.
    pub fn changed(&self, reads: &Reads) -> bool {
        self.bound.changed(reads)
    }

    /// The value of one of [`Score::bound`](crate::Score::bound). A rhythm's is the number of its triggers so far.
    pub fn value(&self, index: usize) -> f64 {
        self.bound.value(index)
    }

    /// Changes to another program, which first runs at this cycle or else at once.
    pub(crate) fn launch(&mut self, program: &Program, cycle: Option<Time>) {
        self.registers.adopt(program);
        self.bound.rename(std::iter::empty());
        self.pending.launch = match cycle {
            Some(cycle) => Some(Launch::AtCycle(cycle.to_f64())),
            None => Some(Launch::AtOnce),
        };
        self.reads = program.reads;
        self.has_code = !program.is_empty();
    }
}
