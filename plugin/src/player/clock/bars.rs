//! A run of bars of one length.

use super::NEAR;
use crate::units::Beats;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bars {
    /// The position of one bar line.
    pub line: Beats,
    /// The number, from 0, of the bar that starts at `line`.
    pub number: f64,
    pub length: Beats,
}

impl Bars {
    /// The bars of a song that has never had another metre.
    pub fn from_start(length: Beats) -> Self {
        Self { line: Beats::ZERO, number: 0.0, length }
    }

    /// A position in bars.
    pub fn count(&self, beats: Beats) -> f64 {
        self.number + (beats - self.line) / self.length
    }

    pub fn beats(&self, count: f64) -> Beats {
        self.line + self.length * (count - self.number)
    }

    /// The same bars, from the last line that is not after `beats`.
    pub fn at(&self, beats: Beats) -> Self {
        let number = self.count(beats).floor();
        Self { line: self.beats(number), number, ..*self }
    }

    pub fn has_line(&self, beats: Beats) -> bool {
        let nearest_line = self.beats(self.count(beats).round());
        (beats - nearest_line).abs() <= NEAR
    }

    pub fn agrees_with(&self, other: &Self) -> bool {
        self.length == other.length && (self.beats(other.number) - other.line).abs() <= NEAR
    }
}
