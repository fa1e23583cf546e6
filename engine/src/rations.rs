//! Keeps lanes that run away from spending their whole budget in every window, and again for every move of a knob.
//!
//! A lane that has overrun is a suspect. Suspects share a small budget, and now and then one is tried on a whole one.
//! Only steps and windows are counted, never the time that passes, so a bounce plays what was heard.

use crate::allocation::Allocation;
use crate::limits::{Budget, FEEDS, LANES, WINDOWS_A_CYCLE};
use crate::time::Span;

/// The steps that all suspects share in a window.
const SHARED_STEPS: usize = Budget::LIVE.steps / 4;

/// The fewest steps that a suspect is given. Where the shared steps do not go round, suspects take turns.
const LEAST_STEPS: usize = 250;

/// An overrun that is found in fewer steps does no harm. Most lanes never need so many.
const HARMLESS_STEPS: usize = 2000;

/// Once lanes have wasted so many whole budgets in a window, the rest have twice what they usually need.
const OVERRUNS_A_WINDOW: u32 = 3;

/// After so many overruns in a window, a lane that overruns that smaller ration is a suspect too.
const MANY_OVERRUNS: u32 = 16;

/// Windows, for each suspect that there is, until one is tried again.
const RETRY_WINDOWS: u64 = 24;

/// Windows without an overrun after which a lane is no suspect.
const CLEARING_WINDOWS: u64 = 4 * WINDOWS_A_CYCLE as u64;

/// Whose query it is.
#[derive(Clone, Copy)]
pub(crate) enum Account {
    Lane(usize),
    Feed(usize),
}

/// The steps that one query may take.
#[derive(Clone, Copy)]
pub(crate) struct Ration {
    pub steps: usize,
    /// The place of the account's history.
    index: usize,
    /// The ration is a whole budget, with nothing cut.
    is_whole: bool,
}

#[derive(Clone, Copy, Debug, Default)]
struct History {
    /// The most steps of a query that came to an end.
    usual: usize,
    suspicion: Option<Suspicion>,
}

/// When a suspect last overran, in windows.
#[derive(Clone, Copy, Debug)]
struct Suspicion {
    /// The window in which it last overran a whole budget, or became a suspect.
    last_trial: u64,
    /// The window in which it last overran any ration.
    last_overrun: u64,
}

#[derive(Debug)]
pub(crate) struct Rations {
    /// The id of the score that the histories belong to.
    score: u64,
    histories: Vec<History>,
    suspects: usize,
    /// The span that was asked for last.
    span: Option<Span>,
    /// How many spans have been asked for.
    window: u64,
    /// The overruns in this window by lanes that were no suspects, or were on trial.
    overruns: u32,
}

impl Rations {
    pub fn new(allocation: Allocation) -> Self {
        let histories = allocation.vector(LANES + FEEDS);
        Self { score: 0, histories, suspects: 0, span: None, window: 0, overruns: 0 }
    }

    /// Another score starts with no suspects.
    #[inline]
    pub fn serve(&mut self, score: u64) {
        if self.score != score {
            self.score = score;
            self.histories.clear();
            self.suspects = 0;
            self.overruns = 0;
        }
    }

    /// The ration of a query that would have `whole` steps if no lane ran away.
    #[inline]
    pub fn give(&mut self, account: Account, span: Span, whole: usize) -> Ration {
        if self.span != Some(span) {
            self.span = Some(span);
            self.window += 1;
            self.overruns = 0;
        }
        let index = match account {
            Account::Lane(lane) => lane,
            Account::Feed(feed) => LANES + feed,
        };
        if self.suspects == 0 {
            return Ration { steps: whole, index, is_whole: true };
        }
        let History { usual, suspicion } = self.histories.get(index).copied().unwrap_or_default();
        let windows = ((span.length().to_f64() * WINDOWS_A_CYCLE as f64).round() as usize).max(1);
        let (steps, is_whole) = match suspicion {
            None if self.overruns < OVERRUNS_A_WINDOW => (whole, true),
            None if self.overruns < MANY_OVERRUNS => (HARMLESS_STEPS.saturating_mul(windows).max(2 * usual), false),
            None => (HARMLESS_STEPS.max(2 * usual), false),
            Some(suspicion) if self.is_trial_due(suspicion) => (Budget::LIVE.steps.saturating_mul(windows), true),
            Some(Suspicion { last_overrun, .. }) => {
                let turns = (self.suspects * LEAST_STEPS).div_ceil(SHARED_STEPS) as u64;
                let has_turn =
                    last_overrun != self.window && (index as u64).wrapping_add(self.window).is_multiple_of(turns);
                let share = if has_turn { LEAST_STEPS.max(SHARED_STEPS / self.suspects) } else { 0 };
                (share.max(SHARED_STEPS.min(2 * usual)).saturating_mul(windows), false)
            }
        };
        Ration { steps: steps.min(whole), index, is_whole }
    }

    #[inline]
    fn is_trial_due(&self, suspicion: Suspicion) -> bool {
        self.overruns == 0 && self.window - suspicion.last_trial >= RETRY_WINDOWS * self.suspects as u64
    }

    /// Takes note of what a query did with its ration.
    #[inline]
    pub fn settle(&mut self, Ration { index, is_whole, .. }: Ration, spent: usize, is_overrun: bool) {
        if index >= self.histories.len() {
            self.histories.resize((index + 1).min(LANES + FEEDS), History::default());
        }
        let Some(history) = self.histories.get_mut(index) else { return };
        let now = self.window;
        let from_now = Suspicion { last_trial: now, last_overrun: now };
        let was_suspect = history.suspicion.is_some();
        let was_trial = is_whole && spent > HARMLESS_STEPS;
        if !is_overrun {
            history.usual = spent.max(history.usual);
            if history.suspicion.is_some_and(|suspicion| was_trial || now - suspicion.last_overrun >= CLEARING_WINDOWS)
            {
                history.suspicion = None;
            }
        } else if was_trial {
            history.suspicion = Some(from_now);
            self.overruns += 1;
        } else if let Some(suspicion) = &mut history.suspicion {
            suspicion.last_overrun = now;
        } else if !is_whole && spent >= HARMLESS_STEPS {
            if self.overruns >= MANY_OVERRUNS {
                history.suspicion = Some(from_now);
            }
            self.overruns += 1;
        }
        match (was_suspect, history.suspicion.is_some()) {
            (false, true) => self.suspects += 1,
            (true, false) => self.suspects -= 1,
            _ => {}
        }
    }
}
