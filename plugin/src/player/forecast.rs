//! Runs a score's processes as a player would, on the same samples, but from tick to tick and with no sound.

use rockpool_engine::{Inputs, Processes, Reads, Remark, Score, Scratch, Span, Time};

use super::clock::Ruler;
use super::ticker::Ticker;
use super::{ScoreId, Settings};

/// A transport that starts at a cycle, and keeps its tempo and metre.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Steady {
    pub cycle: f64,
    pub bpm: f64,
    pub bar_beats: f64,
    pub sample_rate: f64,
}

/// A span in which one score plays.
#[derive(Clone, Copy)]
pub struct Leg<'a> {
    pub score: &'a Score,
    pub span: Span,
    /// When the next score takes over.
    pub launch: Option<Time>,
    pub inputs: &'a Inputs,
}

pub struct Forecast {
    ticker: Ticker,
    ruler: Ruler,
}

impl Default for Forecast {
    fn default() -> Self {
        Self { ticker: Ticker::new(), ruler: Ruler::steady(0.0, 1.0, 1.0, &Settings::default()) }
    }
}

impl Forecast {
    pub fn start(&mut self, Steady { cycle, bpm, bar_beats, sample_rate }: Steady, settings: &Settings) {
        let beats = cycle * settings.cycle.beats(bar_beats);
        self.ruler = Ruler::steady(beats, bpm / 60.0 / sample_rate, bar_beats, settings);
        self.ticker.start(sample_rate);
    }

    /// A clock that stands has no ruler. This does not allocate.
    pub(super) fn resume(&mut self, ticker: &Ticker, ruler: Option<Ruler>) {
        self.ticker.copy_from(ticker);
        self.ruler = ruler.unwrap_or(self.ruler);
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.resume(&other.ticker, Some(other.ruler));
    }

    pub fn processes(&self) -> &Processes {
        &self.ticker.processes
    }

    /// The cycle at which it started. It does not know what the processes held before.
    pub fn outset(&self) -> f64 {
        self.ruler.reach(-1)
    }

    /// Goes through a leg, which must not lie before the last one.
    ///
    /// `query` adds all that it finds in the leg, and says what it read. It is called again each time that a tick
    /// changes that, and of each call only the items are kept that `begin` before the next.
    pub fn play<T>(
        &mut self,
        leg: Leg,
        scratch: &mut Scratch,
        (found, begin): (&mut Vec<T>, fn(&T) -> Time),
        mut remark: impl FnMut(Remark),
        mut query: impl FnMut(&Processes, &mut Scratch, &mut Vec<T>) -> Reads,
    ) {
        let is_new = self.ticker.score() != Some(ScoreId::of(leg.score));
        if is_new || leg.score.has_performances() {
            self.ticker.pass(leg.span.begin.to_f64(), &self.ruler);
        }
        if is_new {
            self.ticker.launch(leg.score, self.ticker.score().map(|_| leg.span.begin));
        }
        if !leg.score.has_processes() {
            query(&self.ticker.processes, scratch, found);
            return;
        }
        // A tick on the sample of a launch is the next score's.
        let sample = |time: Time| self.ruler.sample(time.to_f64());
        let first = sample(leg.span.begin);
        let end = leg.launch.map_or(i64::MAX, sample);
        while self.tick(&leg, first.saturating_add(1).min(end), scratch, &mut remark).is_some() {}
        let mut from = leg.span.begin;
        while from < leg.span.end {
            let mark = found.len();
            let reads = query(&self.ticker.processes, scratch, found);
            let until = loop {
                match self.tick(&leg, end, scratch, &mut remark) {
                    Some(_) if !self.ticker.processes.changed(&reads) => {}
                    cut => break cut.unwrap_or(leg.span.end).max(from),
                }
            };
            found.extract_if(mark.., |item| !(from..until).contains(&begin(item))).for_each(drop);
            from = until;
        }
    }

    /// Goes on to a cycle, and through any tick there.
    pub fn reach(&mut self, score: &Score, cycle: Time, inputs: &Inputs, scratch: &mut Scratch) {
        let leg = Leg { score, span: Span::new(cycle, cycle), launch: None, inputs };
        self.play(leg, scratch, (&mut Vec::new(), |time| *time), |_| (), |_, _, _| Reads::default());
    }

    /// Runs the next tick if it comes before this sample, and bears on the leg. Gives the time from which it does.
    fn tick(&mut self, leg: &Leg, before: i64, scratch: &mut Scratch, remark: impl FnMut(Remark)) -> Option<Time> {
        const GRAIN: i64 = 1 << 36;
        let sample = Some(self.ticker.due(&self.ruler)).filter(|sample| *sample < before)?;
        let passed = self.ruler.reach(sample - 1);
        let cut =
            Time::from(passed.floor() as i64) + Time::new((passed.rem_euclid(1.0) * GRAIN as f64) as i64 + 1, GRAIN);
        (cut < leg.span.end).then(|| {
            self.ticker.tick(leg.score, (&self.ruler, sample), passed, leg.inputs, scratch, remark);
            cut
        })
    }
}
