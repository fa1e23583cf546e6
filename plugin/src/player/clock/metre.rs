//! Follows the song's bar lines through changes of metre.
//!
//! Hosts say little about bars, and some of it is wrong. So the bars are counted on from the last known line, the
//! host's word is taken where it holds up, and the changes that were played through are remembered for the next jump.

use super::NEAR;
use super::bars::Bars;
use super::transport::Transport;
use crate::limits::{BAR_BEATS, METRE_CHANGES};
use crate::units::Beats;

/// A bar line that the host named.
#[derive(Clone, Copy)]
struct ToldLine {
    line: Beats,
    /// The song position at which the host named it.
    told_at: Beats,
}

pub struct Metre {
    bars: Bars,
    /// The runs of bars that have been met, each from its earliest known line, in order.
    known: Vec<Bars>,
    /// The host has named a bar line that was none. Ardour gives four beats to every bar, whatever the metre, and
    /// others always say 0, so from then on a multiple of four is not believed.
    is_doubted: bool,
    /// The last bar line that the host named, unless there was a jump since.
    last_told: Option<ToldLine>,
    /// The number that the host gives the song's first bar.
    first_number: f64,
}

impl Metre {
    pub fn new() -> Self {
        Self {
            bars: Bars::from_start(Beats::COMMON_BAR),
            known: Vec::with_capacity(METRE_CHANGES),
            is_doubted: false,
            last_told: None,
            first_number: 0.0,
        }
    }

    pub fn bars(&self) -> Bars {
        self.bars
    }

    /// Takes out of a report a bar that is not to be believed.
    pub fn vet(&mut self, transport: &mut Transport) {
        let (Some(line), Some(position)) = (transport.bar_start.take(), transport.beats) else { return };
        let length = transport.bar_beats.unwrap_or(self.bars.length);
        // In a split buffer the bar is worked out as if the metre had never changed.
        let plain = Bars::from_start(length).at(position);
        let is_made_up = transport.split
            && (line - plain.line).abs() <= NEAR
            && transport.bar_number.is_none_or(|number| number == plain.number);
        if is_made_up || position < Beats::ZERO {
            return;
        }
        if (-NEAR..length + NEAR).contains(&(position - line)) {
            transport.bar_start = Some(line);
        } else {
            self.is_doubted = true;
        }
    }

    /// Moves to `position`. Unless that is a jump, `gap` is the distance from the report before.
    ///
    /// Returns whether the bars so far were given up, so that their count is not continuous.
    pub fn follow(&mut self, position: Beats, gap: Option<Beats>, report: &Transport) -> bool {
        let counted = gap.and_then(|gap| self.counted_on(position, gap, report.bar_beats));
        self.bars = counted.unwrap_or_else(|| self.recall(position, report.bar_beats));
        if gap.is_none() {
            self.last_told = None;
        }
        if let Some(line) = report.bar_start {
            // A new bar cannot have begun while the host was still naming the old one.
            let is_backdated =
                self.last_told.is_some_and(|last| (line - last.line).abs() > NEAR && line < last.told_at - NEAR);
            self.last_told = Some(ToldLine { line, told_at: position });
            self.is_doubted |= is_backdated && counted.is_some();
            let is_suspect = self.is_doubted && line.0 % 4.0 == 0.0;
            if !is_suspect {
                self.adopt(line, report.bar_number);
            }
        }
        counted != Some(self.bars)
    }

    /// The bars so far, with a new length if one was reported. `None` if no bar line since the last report explains it.
    fn counted_on(&self, position: Beats, gap: Beats, length: Option<Beats>) -> Option<Bars> {
        let Some(length) = length.filter(|length| *length != self.bars.length) else { return Some(self.bars) };
        let this_bar = self.bars.at(position + NEAR);
        let has_just_begun = position - this_bar.line <= gap + NEAR;
        has_just_begun.then_some(Bars { length, ..this_bar })
    }

    /// Remembers the bars at `position`. What was known of later ones is dropped if they contradict it.
    pub fn remember(&mut self, position: Beats) {
        let bar = self.bars.at(position + NEAR);
        let begun = self.known.partition_point(|run| run.line <= bar.line + NEAR);
        if self.known.iter().take(begun).next_back().is_some_and(|run| run.agrees_with(&bar)) {
            return;
        }
        if let Some(next) = self.known.get_mut(begun)
            && next.agrees_with(&bar)
        {
            *next = bar;
            return;
        }
        let earlier = self.known.partition_point(|run| run.line < bar.line - NEAR);
        self.known.truncate(earlier.min(METRE_CHANGES - 1));
        self.known.push(bar);
    }

    /// The best guess at the bars around `position`.
    fn recall(&self, position: Beats, length: Option<Beats>) -> Bars {
        let begun = self.known.partition_point(|run| run.line <= position + NEAR);
        let before = self.known.iter().take(begun).next_back();
        let after = self.known.get(begun);
        let fitting = before.into_iter().chain(after).find(|run| length.is_none_or(|length| run.length == length));
        fitting.copied().unwrap_or(Bars::from_start(length.unwrap_or(self.bars.length)))
    }

    /// Takes the host's word that a bar begins at `line`.
    fn adopt(&mut self, line: Beats, host_number: Option<f64>) {
        let is_first = line.abs() <= NEAR;
        if is_first && let Some(number) = host_number {
            self.first_number = number;
        }
        // VST3 has no bar number, and some CLAP hosts leave it at 0. Then it is estimated from the bars so far.
        let number = match host_number.map(|number| number - self.first_number) {
            Some(number) if is_first || BAR_BEATS.contains(&(line / number)) => number,
            _ if self.bars.has_line(line) => self.bars.count(line).round(),
            _ => self.recall(line, None).count(line).ceil(),
        };
        let told = Bars { line, number, ..self.bars };
        if !self.bars.agrees_with(&told) {
            self.bars = told;
        }
    }
}
