//! Notes what a plugin asks of its host, and each time that it breaks its format's rules in doing so.

use std::cell::Cell;
use std::collections::HashSet;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use crate::WindowSize;

/// Something that a plugin has told its host. A parameter goes by its id.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Call {
    /// A gesture begins.
    Begin(u32),
    /// A parameter is moved. A stepped parameter's value counts its steps.
    Set(u32, f64),
    /// A gesture ends.
    End(u32),
    /// The project has changed.
    Modified,
    /// The parameters' values are to be read again.
    Rescan,
    /// The plugin is to be activated again.
    Restart,
    /// The window is to have this size.
    Resize(WindowSize),
}

/// The threads on which a format allows a call.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Thread {
    Main,
    Audio,
    NotAudio,
}

thread_local!(static IS_PROCESSING: Cell<bool> = const { Cell::new(false) });

/// Makes this thread count as the audio thread while `work` runs.
pub(crate) fn on_audio_thread<T>(work: impl FnOnce() -> T) -> T {
    IS_PROCESSING.set(true);
    let result = work();
    IS_PROCESSING.set(false);
    result
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) struct Monitor {
    main_thread: ThreadId,
    calls: Mutex<Vec<Call>>,
    /// The parameters whose gestures have begun and not ended.
    held: Mutex<HashSet<u32>>,
    violations: Mutex<Vec<String>>,
}

impl Monitor {
    /// The thread that calls this counts as the main thread.
    pub fn new() -> Self {
        let main_thread = thread::current().id();
        Self { main_thread, calls: Mutex::default(), held: Mutex::default(), violations: Mutex::default() }
    }

    pub fn is_on(&self, allowed: Thread) -> bool {
        match allowed {
            Thread::Main => !IS_PROCESSING.get() && thread::current().id() == self.main_thread,
            Thread::Audio => IS_PROCESSING.get(),
            Thread::NotAudio => !IS_PROCESSING.get(),
        }
    }

    pub fn check_thread(&self, name: &str, allowed: Thread) {
        if !self.is_on(allowed) {
            self.add_violation(format!("{name} was called on the wrong thread; it is for {allowed:?}"));
        }
    }

    pub fn record(&self, call: Call) {
        let mut held = lock(&self.held);
        let is_in_turn = match call {
            Call::Begin(id) => held.insert(id),
            Call::Set(id, _) => held.contains(&id),
            Call::End(id) => held.remove(&id),
            _ => true,
        };
        if !is_in_turn {
            self.add_violation(format!("{call:?} is out of its turn in a gesture"));
        }
        lock(&self.calls).push(call);
    }

    pub fn add_violation(&self, what: String) {
        lock(&self.violations).push(what);
    }

    pub fn take_calls(&self) -> Vec<Call> {
        std::mem::take(&mut lock(&self.calls))
    }

    /// Fails from the first violation on.
    pub fn check_rules(&self) -> Result<()> {
        let violations = lock(&self.violations);
        ensure!(
            violations.is_empty(),
            "the plugin broke its format's rules: {:?}",
            &violations[..violations.len().min(5)]
        );
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn passes(work: impl FnOnce(&Monitor)) -> bool {
        let monitor = Monitor::new();
        work(&monitor);
        monitor.check_rules().is_ok()
    }

    #[test]
    fn a_call_for_the_main_thread_fails_on_another_and_during_a_buffer() {
        let call = |monitor: &Monitor| monitor.check_thread("rescan", Thread::Main);
        assert!(passes(call));
        assert!(!passes(|monitor| on_audio_thread(|| call(monitor))));
        assert!(!passes(|monitor| thread::scope(|scope| _ = scope.spawn(|| call(monitor)))));
    }

    #[test]
    fn a_value_outside_a_gesture_fails() {
        let recorded = |calls: &[Call]| {
            passes(|monitor| {
                for call in calls {
                    monitor.record(*call);
                }
            })
        };
        assert!(recorded(&[Call::Begin(1), Call::Set(1, 0.5), Call::End(1)]));
        assert!(!recorded(&[Call::Begin(1), Call::End(1), Call::Set(1, 0.5)]));
    }
}
