//! Keeps lanes that run away from spending their whole budget in every window, and again for every move of a knob.
//!
//! A lane that has overrun is a suspect. Suspects share a small budget, and now and then one is tried on a whole one.
//! Only steps and windows are counted, never the time that passes, so a bounce plays what was heard.

use crate::allocation::Allocation;
use crate::limits::{Budget, FEEDS, LANES, WINDOWS_A_CYCLE};
use crate::time::Span;

/// The steps that all suspects share in a window, and the least that one has. Where that is too few, they take turns.
const SHARED: usize = Budget::LIVE.steps / 4;
const LEAST: usize = 250;

/// An overrun that is found in fewer steps does no harm. Most lanes never need so many.
const MODEST: usize = 2000;

/// Once lanes have wasted so many whole budgets in a window, the rest have twice what they usually need.
const OVERRUNS_A_WINDOW: u32 = 3;

/// After so many overruns in a window, a lane that overruns that smaller ration is a suspect too.
const CROWD: u32 = 16;

/// Windows, for each suspect that there is, until one is tried again.
const WAIT: u64 = 24;

/// Windows without an overrun after which a lane is no suspect.
const PARDON: u64 = 4 * WINDOWS_A_CYCLE as u64;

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
    index: usize,
    is_whole: bool,
}

#[derive(Clone, Copy, Debug, Default)]
struct History {
    /// The most steps of a query that came to an end.
    usual: usize,
    /// Of a suspect: the last windows in which it overran a whole budget, and any.
    overran: Option<[u64; 2]>,
}

#[derive(Debug)]
pub(crate) struct Rations {
    score: u64,
    histories: Vec<History>,
    suspects: usize,
    /// The span that was asked for last, and how many have been.
    span: Option<Span>,
    window: u64,
    /// Of lanes that were no suspects, or were on trial.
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
        if std::mem::replace(&mut self.score, score) != score {
            self.histories.clear();
            self.suspects = 0;
            self.overruns = 0;
        }
    }

    /// For a query that would have `whole` steps if no lane ran away.
    #[inline]
    pub fn give(&mut self, account: Account, span: Span, whole: usize) -> Ration {
        if self.span.replace(span) != Some(span) {
            self.window = self.window + 1;
            self.overruns = 0;
        }
        let index = match account {
            Account::Lane(lane) => lane,
            Account::Feed(feed) => LANES + feed,
        };
        if self.suspects == 0 {
            return Ration { steps: whole, index, is_whole: true };
        }
        let History { usual, overran } = self.histories.get(index).copied().unwrap_or_default();
        let windows = ((span.length().to_f64() * WINDOWS_A_CYCLE as f64).round() as usize).max(1);
        let (steps, is_whole) = match overran {
            None if self.overruns < OVERRUNS_A_WINDOW => (whole, true),
            None if self.overruns < CROWD => (MODEST.saturating_mul(windows).max(2 * usual), false),
            None => (MODEST.max(2 * usual), false),
            Some([tried, _]) if self.overruns == 0 && self.window - tried >= WAIT * self.suspects as u64 => {
                (Budget::LIVE.steps.saturating_mul(windows), true)
            }
            Some([_, last]) => {
                let turns = (self.suspects * LEAST).div_ceil(SHARED) as u64;
                let has_turn = last != self.window && (index as u64).wrapping_add(self.window).is_multiple_of(turns);
                let share = if has_turn { LEAST.max(SHARED / self.suspects) } else { 0 };
                (share.max(SHARED.min(2 * usual)).saturating_mul(windows), false)
            }
        };
        Ration { steps: steps.min(whole), index, is_whole }
    }

    /// Takes note of what a query did with its ration.
    #[inline]
    pub fn settle(&mut self, Ration { index, is_whole, .. }: Ration, spent: usize, is_overrun: bool) {
        if index >= self.histories.len() {
            self.histories.resize((index + 1).min(LANES + FEEDS), History::default());
        }
        let Some(History { usual, overran }) = self.histories.get_mut(index) else { return };
        let now = self.window;
        let was_suspect = overran.is_some();
        if !is_overrun {
            *usual = spent.max(*usual);
            *overran = overran.filter(|[_, last]| now - last < PARDON && !(is_whole && spent > MODEST));
        } else if is_whole && spent > MODEST {
            (*overran, self.overruns) = (Some([now; 2]), self.overruns + 1);
        } else if !was_suspect && !is_whole && spent >= MODEST {
            (*overran, self.overruns) = ((self.overruns >= CROWD).then_some([now; 2]), self.overruns + 1);
        } else {
            *overran = overran.map(|[tried, _]| [tried, now]);
        }
        self.suspects = self.suspects + usize::from(overran.is_some()) - usize::from(was_suspect);
    }
}
