//! Turns a host's reports into cycles, one stretch of a buffer at a time.

mod bars;
mod looping;
mod metre;
mod pace;
mod playhead;
mod rounding;
mod ruler;
mod tempo;
mod transport;

use metre::Metre;
use pace::slack;
use playhead::{Playhead, Step};
pub(super) use ruler::Ruler;
pub use transport::Transport;

use super::{ClockMode, CycleLength, Place, Settings};

/// Positions this many beats apart count as the same place: it is the coarsest step that a host may round to.
const NEAR: f64 = 1.0 / 96.0;

/// How a stretch follows from the one before. `resume` is the cycle after which notes play.
#[derive(Clone, Copy, Debug)]
pub(super) enum Motion {
    /// Playing began, or the position jumped.
    Jumped { resume: f64 },
    /// The song goes on, but its cycles are counted anew. `old` counts as before.
    Recounted { resume: f64, old: Ruler },
    /// The cycles go on, perhaps after a small correction. A change that was meant for any cycle after `tardy` may
    /// only have been reported now.
    Continued { tardy: f64 },
}

impl Motion {
    /// Whether the song is now somewhere else. A clock that counts on only skips ahead.
    pub fn is_seek(&self, ruler: &Ruler, mode: ClockMode) -> bool {
        match self {
            Self::Jumped { .. } => mode == ClockMode::Song,
            Self::Recounted { old, .. } => old.laps != ruler.laps,
            Self::Continued { .. } => false,
        }
    }
}

pub(super) struct Clock {
    playhead: Playhead,
    metre: Metre,
    /// The buffer's report, until its first stretch.
    report: Option<Transport>,
    /// The host is stopped, and the clock runs by itself.
    free: bool,
    /// The host has split a buffer, so its automation does not wait for the next one.
    splits: bool,
    /// The ruler of the next stretch if nothing changes, while playing.
    expected: Option<Ruler>,
}

impl Clock {
    pub fn new(sample_rate: f64) -> Self {
        let playhead = Playhead::new(sample_rate);
        let metre = Metre::new();
        Self { playhead, metre, report: None, free: false, splits: false, expected: None }
    }

    /// Forgets the position, but not the song's bars.
    pub fn restart(&mut self, sample_rate: f64) {
        self.playhead = Playhead::new(sample_rate);
        self.expected = None;
    }

    pub fn cycles_per_second(&self, ruler: &Ruler) -> f64 {
        self.playhead.beats_per_second() / ruler.cycle_beats()
    }

    /// That of the next stretch if nothing changes. There is none while the clock is stopped.
    pub fn ruler(&self) -> Option<&Ruler> {
        self.expected.as_ref()
    }

    pub fn place(&self) -> Option<Place> {
        self.expected.as_ref().map(Ruler::place)
    }

    /// Takes the report for a buffer, which [`Self::advance`] then goes through.
    pub fn report(&mut self, transport: Transport, frames: usize, mode: ClockMode) {
        let mut transport = transport.credible();
        self.metre.vet(&mut transport);
        self.splits |= transport.split;
        if self.free && transport.playing {
            self.playhead.stop();
            self.expected = None;
        }
        self.free = mode == ClockMode::Free && !transport.playing;
        if self.free {
            let Transport { tempo, bar_beats, .. } = transport;
            let kept = if self.playhead.is_running() {
                Transport { tempo, bar_beats, ..Transport::default() }
            } else {
                transport
            };
            transport = Transport { playing: true, looped: None, ..kept };
        }
        self.playhead.report(&transport, frames);
        self.report = Some(transport);
    }

    /// Goes on by `frames` samples, or by fewer if the loop ends sooner. Says by how many, and how if it moves at all.
    pub fn advance(&mut self, frames: usize, settings: &Settings) -> (usize, Option<(Ruler, Motion)>) {
        let (frames, step) = self.playhead.advance(frames);
        let report = self.report.take();
        let Step::Moving { pace, resume } = step else {
            self.expected = self.expected.filter(|_| matches!(step, Step::Held));
            return (frames, None);
        };
        let beats = pace.beats(0);
        let gap_beats = self.playhead.gap_beats();
        // A report from the other side of a loop's seam says nothing about the bars here.
        let report = report.filter(|report| report.beats.is_none_or(|reported| (reported - beats).abs() <= 2.0 * NEAR));
        let recounted = self.metre.follow(beats, resume.is_none().then_some(gap_beats), &report.unwrap_or_default());
        if !self.free {
            self.metre.remember(beats);
        }

        let counting_on = self.expected.filter(|_| settings.clock != ClockMode::Song);
        let (laps, lap_beats) = counting_on.map_or((0.0, 0.0), |old| (old.laps, old.lap_beats));
        let mut ruler =
            Ruler { pace, bars: self.metre.bars(), cycle: settings.cycle, laps, lap_beats, swing: settings.swing };
        let motion = match (self.expected, resume) {
            (Some(old), None) if old.cycle != ruler.cycle || old.laps != laps => {
                Motion::Recounted { resume: ruler.reach(-1), old }
            }
            (Some(old), None) if recounted && matches!(ruler.cycle, CycleLength::Bars(_)) => {
                Motion::Recounted { resume: resume_on_new_bars(&old, &ruler, gap_beats), old }
            }
            (Some(_), None) => self.continued(&ruler, report.is_some()),
            (old, _) => {
                // Unless the host has said where its loop ends, the last buffer may have gone past that.
                let overshoot = if report.is_some_and(|report| report.looped.is_none()) { gap_beats } else { 0.0 };
                if old.is_some_and(|old| settings.clock != ClockMode::Song && count_on(&old, &mut ruler, overshoot)) {
                    self.continued(&ruler, report.is_some())
                } else {
                    Motion::Jumped { resume: ruler.cycle_at(resume.unwrap_or(pace.reach(-1))) }
                }
            }
        };
        self.expected = Some(Ruler { pace: pace.after(frames), ..ruler });
        (frames, Some((ruler, motion)))
    }

    /// Automation is as late as the host's rounding makes it, or by up to a buffer if the host never splits one.
    fn continued(&self, ruler: &Ruler, starts_buffer: bool) -> Motion {
        let samples = if starts_buffer && !self.splits { self.playhead.gap().max(1) as i64 } else { 1 };
        let tardy = ruler.pace.reach(-samples).min(ruler.pace.reach(-1) - self.playhead.doubt());
        Motion::Continued { tardy: ruler.cycle_at(tardy) }
    }
}

/// A bar that starts early may be reported up to `gap` beats late, and its first notes are then still to be played.
fn resume_on_new_bars(old: &Ruler, ruler: &Ruler, gap: f64) -> f64 {
    let beats = ruler.pace.beats(0);
    let line = ruler.bars.at(beats + NEAR).line;
    let is_new = beats - line <= gap && !old.bars.has_line(line);
    if is_new { ruler.cycle_at(line - slack(line)).min(ruler.reach(-1)) } else { ruler.reach(-1) }
}

/// Adds the laps that keep `ruler` from going back behind `old`: whole cycles, or whole bars if a cycle has several.
/// Returns whether it then goes on where `old` was, give or take an `overshoot` in beats.
fn count_on(old: &Ruler, ruler: &mut Ruler, overshoot: f64) -> bool {
    let lap = if let CycleLength::Bars(bars) = ruler.cycle { 1.0 / f64::from(bars) } else { 1.0 };
    let behind = (old.now() - ruler.now()) / lap;
    let lap_beats = lap * ruler.cycle_beats();
    let whole = (behind + NEAR / lap_beats).floor();
    let seamless = whole >= 1.0 && (behind - whole) * lap_beats <= overshoot + NEAR;
    let added = if seamless { whole } else { behind.ceil().max(0.0) };
    (ruler.laps, ruler.lap_beats) = (ruler.laps + added * lap, ruler.lap_beats + added * lap_beats);
    seamless
}
