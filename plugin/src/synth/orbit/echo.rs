//! The delay. A new time is faded to, so it neither clicks nor bends the pitch of the echoes.

use super::SILENT;
use crate::limits::LONGEST_ECHO;
use crate::player::tone::Echo;
use crate::synth::moment::Pace;
use crate::synth::{Frame, added, scaled, size};

/// The seconds that a change of time or feedback takes.
const CHANGE: f32 = 0.02;

pub(super) struct Delay {
    line: Vec<Frame>,
    /// Where the next frame goes, and how many frames before that count. None do while it is idle.
    head: usize,
    filled: usize,
    /// Frames since anything above silence went in.
    quiet: usize,
    asked: Option<Echo>,
    /// In samples: the time that is asked for, the one that is faded to and the one before.
    wanted: usize,
    time: usize,
    earlier: usize,
    /// What is left of the earlier time, and how much of that goes in a sample.
    blend: f32,
    step: f32,
    feedback: f32,
}

impl Delay {
    pub fn new(rate: f32) -> Self {
        let line = vec![[0.0; 2]; (LONGEST_ECHO * f64::from(rate)) as usize + 1];
        let (head, filled, quiet, asked, wanted, time, earlier, blend, feedback) = Default::default();
        Self { line, head, filled, quiet, asked, wanted, time, earlier, blend, step: 1.0 / (CHANGE * rate), feedback }
    }

    pub fn restart(&mut self) {
        self.head = 0;
        self.filled = 0;
    }

    pub fn set(&mut self, echo: Echo) {
        self.asked = Some(echo);
    }

    pub fn is_idle(&self) -> bool {
        self.filled == 0
    }

    /// Works out the time at this tempo. One that is too long is halved, which keeps it on the beat.
    pub fn follow(&mut self, pace: Pace) {
        let Some(Echo { time, is_synced, .. }) = self.asked else { return };
        let seconds = if is_synced { time / pace.cycles_per_second } else { time };
        let mut samples = (seconds * f64::from(pace.rate)).round();
        while samples >= self.line.len() as f64 {
            samples = (samples / 2.0).round();
        }
        self.wanted = (samples as usize).max(1);
    }

    #[inline]
    pub fn next(&mut self, input: Frame) -> Frame {
        if self.is_idle() && input == [0.0; 2] { input } else { self.work(input) }
    }

    fn work(&mut self, input: Frame) -> Frame {
        let feedback = self.asked.map_or(0.0, |echo| echo.feedback);
        if self.is_idle() {
            self.time = self.wanted;
            self.blend = 0.0;
            self.feedback = feedback;
            self.quiet = 0;
        } else if self.blend == 0.0 && self.time != self.wanted {
            (self.earlier, self.time, self.blend) = (self.time, self.wanted, 1.0);
        }
        self.blend = (self.blend - self.step).max(0.0);
        self.feedback = feedback.max(self.feedback - self.step).min(self.feedback + self.step);

        let mut output = self.ago(self.time);
        if self.blend > 0.0 {
            output = added(scaled(output, 1.0 - self.blend), self.ago(self.earlier), self.blend);
        }
        let kept = added(input, output, self.feedback);
        if let Some(place) = self.line.get_mut(self.head) {
            *place = kept;
        }
        self.head = if self.head + 1 == self.line.len() { 0 } else { self.head + 1 };
        self.filled = self.line.len().min(self.filled + 1);
        self.quiet = if size(kept) > SILENT { 0 } else { self.quiet + 1 };
        if self.quiet > self.time && self.blend == 0.0 {
            self.restart();
        }
        output
    }

    fn ago(&self, samples: usize) -> Frame {
        let place = self.head.checked_sub(samples).unwrap_or_else(|| self.head + self.line.len() - samples);
        self.line.get(place).filter(|_| samples <= self.filled).copied().unwrap_or_default()
    }
}
