//! Follows the song's bar lines through changes of metre.
//!
//! Hosts say little about bars, and some of it is wrong. So the bars are counted on from the last known line, the
//! host's word is taken where it holds up, and the changes that were played through are remembered for the next jump.

use super::bars::Bars;
use super::{NEAR, Transport};
use crate::limits::{BAR_BEATS, METRE_CHANGES};

pub struct Metre {
    bars: Bars,
    /// The runs of bars that have been met, each from its earliest known line, in order.
    known: Vec<Bars>,
    /// The host has named a bar line that was none. Ardour gives four beats to every bar, whatever the metre, and
    /// others always say 0, so from then on a multiple of four is not believed.
    doubted: bool,
    /// The last bar line that the host named, and at which position, unless there was a jump since.
    last_told: Option<(f64, f64)>,
    /// The number that the host gives the song's first bar.
    first_number: f64,
}

impl Metre {
    pub fn new() -> Self {
        let known = Vec::with_capacity(METRE_CHANGES);
        Self { bars: Bars::from_start(4.0), known, doubted: false, last_told: None, first_number: 0.0 }
    }

    pub fn bars(&self) -> Bars {
        self.bars
    }

    /// Takes out of a report a bar that is not to be believed.
    pub fn vet(&mut self, transport: &mut Transport) {
        let length = transport.bar_beats.unwrap_or(self.bars.length);
        let told = transport.bar_start.zip(transport.beats).filter(|&(line, beats)| {
            let plain = Bars::from_start(length).at(beats);
            // In a split buffer the bar is worked out as if the metre had never changed.
            let recomputed = transport.split
                && (line - plain.line).abs() <= NEAR
                && transport.bar_number.is_none_or(|number| number == plain.number);
            let fits = (-NEAR..length + NEAR).contains(&(beats - line));
            let judged = !recomputed && beats >= 0.0;
            self.doubted |= judged && !fits;
            judged && fits
        });
        transport.bar_start = told.map(|(line, _)| line);
    }

    /// Moves to `beats`. Unless that is a jump, `gap` is the beats since the report before.
    ///
    /// Returns whether the bars so far were given up, so that their count is not continuous.
    pub fn follow(&mut self, beats: f64, gap: Option<f64>, report: &Transport) -> bool {
        let is_recent = |line: f64| gap.is_some_and(|gap| beats - line <= gap + NEAR);
        let this_bar = self.bars.at(beats + NEAR);
        let counted = match report.bar_beats {
            _ if gap.is_none() => None,
            Some(length) if length != self.bars.length => {
                is_recent(this_bar.line).then_some(Bars { length, ..this_bar })
            }
            _ => Some(self.bars),
        };
        self.bars = counted.unwrap_or_else(|| self.recall(beats, report.bar_beats));

        self.last_told = self.last_told.filter(|_| gap.is_some());
        if let Some(line) = report.bar_start {
            // A new bar cannot have begun while the host was still naming the old one.
            let is_backdated = |(last, then): (f64, f64)| (line - last).abs() > NEAR && line < then - NEAR;
            self.doubted |= self.last_told.replace((line, beats)).is_some_and(is_backdated) && counted.is_some();
            if !(self.doubted && line % 4.0 == 0.0) {
                self.adopt(line, report.bar_number);
            }
        }
        counted != Some(self.bars)
    }

    /// Remembers the bars at `beats`. What was known of later ones is dropped if they contradict it.
    pub fn remember(&mut self, beats: f64) {
        let bar = self.bars.at(beats + NEAR);
        let mut place = self.known.partition_point(|run| run.line <= bar.line + NEAR);
        if self.known.iter().take(place).next_back().is_some_and(|run| run.agrees_with(&bar)) {
            return;
        }
        if let Some(next) = self.known.get_mut(place).filter(|next| next.agrees_with(&bar)) {
            *next = bar;
            return;
        }
        place = self.known.partition_point(|run| run.line < bar.line - NEAR);
        self.known.truncate(place.min(METRE_CHANGES - 1));
        self.known.push(bar);
    }

    /// The best guess at the bars around `beats`.
    fn recall(&self, beats: f64, length: Option<f64>) -> Bars {
        let place = self.known.partition_point(|run| run.line <= beats + NEAR);
        let before = self.known.iter().take(place).next_back();
        let after = self.known.get(place);
        let fitting = before.into_iter().chain(after).find(|run| length.is_none_or(|length| run.length == length));
        fitting.copied().unwrap_or(Bars::from_start(length.unwrap_or(self.bars.length)))
    }

    /// VST3 has no bar number, and some CLAP hosts leave it at 0. Then it is estimated from the bars so far.
    fn adopt(&mut self, line: f64, number: Option<f64>) {
        let at_start = line.abs() <= NEAR;
        self.first_number = number.filter(|_| at_start).unwrap_or(self.first_number);
        let number = number.map(|number| number - self.first_number);
        let number = number.filter(|number| at_start || BAR_BEATS.contains(&(line / number)));
        let estimate = || match self.bars.has_line(line) {
            true => self.bars.count(line).round(),
            false => self.recall(line, None).count(line).ceil(),
        };
        let told = Bars { line, number: number.unwrap_or_else(estimate), ..self.bars };
        if !self.bars.agrees_with(&told) {
            self.bars = told;
        }
    }
}
