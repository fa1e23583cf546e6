//! The small tools that threads share: a stack size, a flag, a lock, and the last defence against a panic.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{MutexGuard, PoisonError};

/// The stack of a thread that queries scores: room for the deepest query, many times over.
pub const QUERY_STACK: usize = 4 << 20;

/// A flag that any thread can set or read without waiting.
#[derive(Default)]
pub struct Switch(AtomicBool);

impl Switch {
    pub fn set(&self, is_on: bool) {
        self.0.store(is_on, Ordering::Relaxed);
    }

    pub fn is_on(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// Turns the switch off, and says whether it was on.
    pub fn take(&self) -> bool {
        self.is_on() && self.0.swap(false, Ordering::Relaxed)
    }
}

/// A panic under the lock must not put the user's text out of reach, so poisoning is ignored.
#[expect(clippy::disallowed_types, reason = "whatever holds a lock says why it may")]
pub fn lock<T>(mutex: &std::sync::Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// `None` if the work panicked, which in a call from the host would otherwise abort the DAW. Whatever the work was
/// changing may be half changed, and is for the caller to replace.
pub fn attempt<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}
