//! Runs a score's processes as a player would, on the same samples, but from tick to tick and with no sound.

use rockpool_engine::{Inputs, Motion, Processes, Reads, Remark, Score, Scratch, Span, Stretch, Takeover, Time};

use super::clock::{Ruler, Steady};
use super::settings::Settings;
use super::ticker::{Tick, Ticker};
use crate::units::{Beats, Bpm, Cycles, SampleRate, Samples};

/// The transport of a forecast that is asked before it has been started. A cycle is one sample, so ticking to any
/// place in a song costs next to nothing.
const UNSTARTED: Steady =
    Steady { cycle: Cycles::ZERO, tempo: Bpm(60.0), bar_beats: Beats::ONE, sample_rate: SampleRate(1.0) };

/// A span in which one score plays.
#[derive(Clone, Copy)]
pub struct Leg<'a> {
    pub score: &'a Score,
    pub span: Span,
    /// When the next score takes over.
    pub launch: Option<Time>,
    pub inputs: &'a Inputs,
}

/// Something that a query finds in a leg.
pub trait Timed {
    fn begin(&self) -> Time;
}

impl Timed for Time {
    fn begin(&self) -> Time {
        *self
    }
}

pub struct Forecast {
    ticker: Ticker,
    ruler: Ruler,
    /// Playing starts with the next leg.
    is_starting: bool,
}

impl Default for Forecast {
    fn default() -> Self {
        Self { ticker: Ticker::default(), ruler: Ruler::steady(UNSTARTED, &Settings::default()), is_starting: true }
    }
}

impl Forecast {
    pub fn start(&mut self, transport: Steady, settings: &Settings) {
        self.ruler = Ruler::steady(transport, settings);
        self.is_starting = true;
    }

    /// Goes on from where a player is. A clock that stands has no ruler. This does not allocate.
    pub(super) fn resume(&mut self, ticker: &Ticker, ruler: Option<Ruler>) {
        self.ticker.copy_from(ticker);
        self.ruler = ruler.unwrap_or(self.ruler);
        self.is_starting = false;
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.ticker.copy_from(&other.ticker);
        self.ruler = other.ruler;
        self.is_starting = other.is_starting;
    }

    pub fn processes(&self) -> &Processes {
        self.ticker.driver.processes()
    }

    /// The cycle at which the forecast started. What the processes held before that is not known.
    pub fn outset(&self) -> Cycles {
        self.ruler.passed()
    }

    /// Goes through a leg, which must not lie before the last one.
    ///
    /// `query` adds all that it finds in the leg to `found`, and says what it read. Each time that a tick changes
    /// what was read, `query` is called again, and its new items take the place of the old from that tick on.
    pub fn play<T: Timed>(
        &mut self,
        leg: Leg,
        scratch: &mut Scratch,
        found: &mut Vec<T>,
        mut remark: impl FnMut(Remark),
        mut query: impl FnMut(&Processes, &mut Scratch, &mut Vec<T>) -> Reads,
    ) {
        self.begin(&leg);
        if !leg.score.has_processes() {
            query(self.processes(), scratch, found);
            return;
        }
        // A tick on the sample of a launch is the next score's.
        let end = leg.launch.map_or(Samples::NEVER, |launch| self.ruler.sample(launch.into()));
        let first = self.ruler.sample(leg.span.begin.into());
        while self.tick(&leg, first.next().min(end), scratch, &mut remark).is_some() {}

        let mut from = leg.span.begin;
        while from < leg.span.end {
            let earlier = found.len();
            let reads = query(self.processes(), scratch, found);
            let until = loop {
                match self.tick(&leg, end, scratch, &mut remark) {
                    Some(cut) if self.processes().changed(&reads) => break cut.max(from),
                    Some(_) => {}
                    None => break leg.span.end,
                }
            };
            for _outdated in found.extract_if(earlier.., |item| !(from..until).contains(&item.begin())) {}
            from = until;
        }
    }

    /// Goes through a leg for the sake of the state alone. `query` may move the performances on.
    pub fn pass(&mut self, leg: Leg, scratch: &mut Scratch, mut query: impl FnMut(&Processes, &mut Scratch)) {
        let finding_nothing = |processes: &Processes, scratch: &mut Scratch, _: &mut Vec<Time>| {
            query(processes, scratch);
            Reads::default()
        };
        self.play(leg, scratch, &mut Vec::new(), |_| (), finding_nothing);
    }

    /// Goes on to a cycle, and through any tick there.
    pub fn reach(&mut self, score: &Score, cycle: Time, inputs: &Inputs, scratch: &mut Scratch) {
        self.pass(Leg { score, span: Span::new(cycle, cycle), launch: None, inputs }, scratch, |_, _| ());
    }

    fn begin(&mut self, leg: &Leg) {
        // Most legs change nothing for the driver, and there can be a thousand in a cycle.
        if !self.is_starting && self.ticker.driver.plays(leg.score) && !leg.score.has_performances() {
            return;
        }
        let progress = self.ruler.progress(leg.span.begin.into());
        let motion = if self.is_starting { Motion::Started(None) } else { Motion::Continued };
        let mut stretch = Stretch::new(leg.score, leg.inputs, progress, motion);
        stretch.takeover = Takeover::At(leg.span.begin);
        self.ticker.begin(&stretch);
        self.is_starting = false;
    }

    /// Runs the next tick if it comes before this sample and bears on the leg. Gives the time from which it holds.
    fn tick(&mut self, leg: &Leg, before: Samples, scratch: &mut Scratch, remark: impl FnMut(Remark)) -> Option<Time> {
        let sample = self.ticker.due(&self.ruler);
        if sample >= before {
            return None;
        }
        let passed = self.ruler.reach(sample.previous());
        let cut = time_just_after(passed);
        if cut >= leg.span.end {
            return None;
        }
        self.ticker.tick(leg.score, Tick { ruler: &self.ruler, sample, passed }, leg.inputs, scratch, remark);
        Some(cut)
    }
}

/// An exact time that is later than `cycle` by far less than a sample.
fn time_just_after(Cycles(cycle): Cycles) -> Time {
    const GRAINS_A_CYCLE: i64 = 1 << 36;
    let grains = (cycle.rem_euclid(1.0) * GRAINS_A_CYCLE as f64) as i64;
    Time::from(cycle.floor() as i64) + Time::new(grains + 1, GRAINS_A_CYCLE)
}
