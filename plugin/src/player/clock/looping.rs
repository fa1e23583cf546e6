//! The host's loop, and the ways in which hosts report its seam.
//!
//! The playhead wraps on the loop's exact sample, whether or not the host says anything there.

use super::NEAR;
use super::pace::slack;
use super::transport::Loop;
use crate::units::Beats;

/// Which of the two was the first to go back to the loop's start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Leader {
    #[default]
    Host,
    Playhead,
}

/// What a host does with the buffer that the loop ends in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Seam {
    #[default]
    Exact,
    /// The host finishes the buffer, and only then goes back to the loop's very start.
    Overrun,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Looping {
    pub range: Option<Loop>,
    /// The playhead will wrap when it reaches the end.
    is_armed: bool,
    /// The last report came from the far side of the seam.
    has_host_wrapped: bool,
    /// The playhead has wrapped since the last report.
    has_wrapped: bool,
    /// Who led at the last seam.
    leader: Leader,
    seam: Seam,
}

impl Looping {
    /// Where a report lies as seen from the count, if it is no more than `near` from it, across the seam or not.
    pub fn place(&mut self, reported: Beats, counted: Beats, near: Beats, longest_buffer: Beats) -> Option<Beats> {
        let has_wrapped = std::mem::take(&mut self.has_wrapped);
        let is_near = |position: Beats| (position - counted).abs() <= near;
        self.has_host_wrapped = false;
        let half_turn = self.range.map_or(Beats::INFINITY, |range| range.length() / 2.0);
        if (reported - counted).abs() <= near.min(half_turn) {
            return Some(reported);
        }
        let range = self.range?;

        let a_turn_later = reported + range.end - range.start;
        let is_at_end = (range.end - longest_buffer - near..=range.end + near).contains(&counted);
        if is_at_end && is_near(a_turn_later) {
            self.has_host_wrapped = true;
            return Some(a_turn_later);
        }

        // After a late change of tempo, the host may need several buffers to reach the seam.
        let a_turn_earlier = reported - range.length();
        let is_waiting = has_wrapped || (self.leader == Leader::Playhead && counted <= range.start + near);
        if is_waiting && is_near(a_turn_earlier) && reported <= range.end + NEAR {
            return Some(a_turn_earlier);
        }
        if is_near(reported) {
            return Some(reported);
        }

        let answers_a_wrap = has_wrapped && self.leader == Leader::Playhead;
        if !answers_a_wrap {
            return None;
        }
        self.seam = if self.starts_at(reported) { Seam::Overrun } else { Seam::Exact };
        (self.seam == Seam::Overrun).then_some(reported)
    }

    /// Whether a report, which lies so many samples from the count, is exact though it may look rounded. A host that
    /// splits its buffer at the seam makes each turn a whole number of samples, and the count must not drift from that.
    pub fn restarts_at(&self, reported: Beats, samples_off: f64) -> bool {
        let has_split = self.leader == Leader::Host && samples_off <= 2.5;
        self.starts_at(reported) && (self.seam == Seam::Overrun || has_split)
    }

    fn starts_at(&self, position: Beats) -> bool {
        self.range.is_some_and(|range| (position - range.start).abs() <= slack(range.start))
    }

    /// Decides whether the playhead is in the loop. To run a little past the end counts, but not to jump there.
    pub fn arm(&mut self, position: Beats, has_jumped: bool) {
        self.is_armed = self.range.is_some_and(|Loop { end, .. }| {
            let has_run_past = self.has_host_wrapped || (self.is_armed && position <= end + NEAR);
            position < end - slack(end) || (has_run_past && !has_jumped)
        });
    }

    /// The loop, if the playhead is in it.
    pub fn armed(&self) -> Option<Loop> {
        if self.is_armed { self.range } else { None }
    }

    /// The next report is too late to be the host's answer to the last seam.
    pub fn forget_wrap(&mut self) {
        self.has_wrapped = false;
    }

    /// Notes that the playhead wraps, and says whether it must wait for the host to follow.
    pub fn wrap(&mut self) -> bool {
        self.has_wrapped = true;
        self.leader = if self.has_host_wrapped { Leader::Host } else { Leader::Playhead };
        self.has_host_wrapped = false;
        self.leader == Leader::Playhead && self.seam == Seam::Overrun
    }
}
