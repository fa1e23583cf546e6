//! Decides what happens next: a cue starts, the processes tick, or another score is launched.
//!
//! One mark says how far the cycles have been played. It only moves back in a jump, in a recount, or for a scene that
//! is asked for late. So however the clock is corrected, and however often a window is queried, each cue has one turn.

use rockpool_engine::{Inputs, Remark, Scratch, Time};

use super::clock::{Motion, Ruler};
use super::cue::Cue;
use super::scenes::{Change, Due, Scenes, Stage};
use super::sounding::Sinks;
use super::ticker::Ticker;
use super::windows::{Subject, Windows, window_at};
use super::{Launch, Listener, Place, Position, ScoreId, Settings, Voices};
use crate::limits::LONGEST_PRE_ROLL;

#[expect(clippy::large_enum_variant, reason = "a box would be allocated on the audio thread")]
pub(super) enum Happening {
    Cue(Cue),
    /// Another score plays from this cycle on.
    Launched(f64),
}

pub(super) struct Schedule {
    stage: Stage,
    windows: Windows,
    pub ticker: Ticker,
    scratch: Scratch,
    /// Every onset up to this cycle has had its turn.
    passed: f64,
    /// Where `passed` started from.
    resumed: f64,
    /// The scene that the settings named last, which may not play yet.
    asked: usize,
    /// The next launch, if one waits.
    launch: Option<Time>,
}

impl Schedule {
    pub fn new(scenes: Scenes) -> Self {
        let stage = Stage::new(scenes);
        let windows = Windows::new();
        let mut ticker = Ticker::new();
        let scratch = Scratch::live();
        ticker.launch(stage.score(), None);
        Self { stage, windows, ticker, scratch, passed: 0.0, resumed: 0.0, asked: 0, launch: None }
    }

    pub fn position(&self, place: Option<Place>) -> Position {
        let launch = self.launch.filter(|_| place.is_some()).map(Time::to_f64);
        Position { scene: self.scene(), score: ScoreId::of(self.stage.score()), place, launch }
    }

    pub fn stage(&self) -> &Stage {
        &self.stage
    }

    fn scene(&self) -> usize {
        self.stage.scene()
    }

    /// Gets ready for a stretch, in which the clock may stand. Returns whether another score plays from its start.
    pub fn begin(
        &mut self,
        moving: Option<&(Ruler, Motion)>,
        inputs: &Inputs,
        settings: &Settings,
        changes: &mut [Change],
    ) -> bool {
        let at_once = matches!(moving, None | Some((_, Motion::Jumped { .. })))
            || settings.launch == Launch::Now
            || changes.iter().any(|change| change.due == Due::Now);
        match moving {
            Some((ruler, Motion::Recounted { resume, .. })) => self.ticker.pass(*resume, ruler),
            Some((ruler, _)) => self.ticker.pass(self.passed, ruler),
            None => {}
        }
        let launched = at_once && self.stage.launch(settings.scene, changes, None);
        if launched {
            self.windows.forget(None);
            // A preset cannot wait, but a performance that began off the beat would stay off it.
            if let Some((ruler, Motion::Continued { .. })) = moving.filter(|_| settings.launch != Launch::Now) {
                self.ticker.processes.defer(ruler.boundary(self.passed, settings.launch));
            }
            self.ticker.launch(self.stage.score(), None);
        }
        self.windows.refresh(inputs, settings);
        let newly_asked = std::mem::replace(&mut self.asked, settings.scene) != settings.scene;
        let Some((ruler, motion)) = moving else { return launched };
        if motion.is_seek(ruler, settings.clock) {
            self.ticker.processes.seek();
        }
        self.ticker.begin(ruler, !matches!(motion, Motion::Continued { .. }), inputs);

        match *motion {
            Motion::Jumped { resume } | Motion::Recounted { resume, .. } => {
                self.resumed = resume;
                self.go_to(resume);
            }
            // A host that sends automation late would make a scene wait for the boundary after the one that was meant.
            Motion::Continued { tardy } if newly_asked && settings.scene != self.scene() => {
                let meant = ruler.boundary(tardy.max(self.resumed), settings.launch);
                if meant.to_f64() <= self.passed {
                    self.go_to(meant.to_f64().next_down());
                    self.launch = Some(meant);
                    return launched;
                }
            }
            Motion::Continued { .. } => {}
        }
        let waits = settings.scene != self.scene() || changes.iter().any(|change| change.due == Due::AtLaunch);
        self.launch = waits.then(|| ruler.boundary(self.passed, settings.launch)).or_else(|| first_time(changes));
        launched
    }

    /// Starts the processes from `init`, in a stretch that has been begun.
    ///
    /// A host may start before the place that was meant: by part of a sample, or by its latency. They wait for that
    /// place, or a metronome would fire twice, and playing would differ from a bounce.
    pub fn start(&mut self, ruler: &Ruler, sample_rate: f64) {
        const SIXTEENTH: f64 = 0.249;
        let wait = |time: &Time| ruler.sample(time.to_f64());
        let beat = Some(ruler.boundary(self.passed, Launch::Beat)).filter(|beat| {
            wait(beat) as f64 <= LONGEST_PRE_ROLL * sample_rate
                && (beat.to_f64() - self.passed) * ruler.cycle_beats() < SIXTEENTH
        });
        let line = Time::from_f64(self.passed).map(|passed| window_at(passed).end).filter(|line| wait(line) <= 1);
        self.ticker.start(sample_rate);
        self.ticker.launch(self.stage.score(), beat.or(line));
    }

    /// The next thing that happens in a stretch of so many samples. Once there is none, the stretch is over.
    ///
    /// On one sample a launch comes first, then the tick, and then the cues.
    pub fn next(
        &mut self,
        (ruler, frames): (&Ruler, usize),
        inputs: &Inputs,
        settings: &Settings,
        changes: &mut [Change],
        sinks: &mut Sinks<impl Listener, impl Voices>,
    ) -> Option<Happening> {
        loop {
            let score = self.stage.score();
            let last = frames as i64 - 1;
            let tick = Some(self.ticker.due(ruler)).filter(|tick| *tick <= last);
            let launch = self.launch.filter(|time| time.to_f64() <= ruler.reach(tick.unwrap_or(last)));
            // What is overdue falls on the first sample, so it waits for that sample's tick.
            let reach = if tick == Some(0) { f64::NEG_INFINITY } else { ruler.reach(tick.unwrap_or(last + 1) - 1) };
            let is_due = |cycle: f64| launch.map_or(cycle <= reach, |launch| cycle < launch.to_f64());
            if self.windows.is_stale() || self.windows.next_begin().is_some_and(is_due) {
                let subject = Subject { score, processes: &self.ticker.processes, inputs, settings };
                self.windows.take(subject, self.passed, &mut self.scratch, sinks);
                continue;
            }
            if let Some(cue) = self.windows.pop(is_due) {
                return Some(Happening::Cue(cue));
            }
            if let Some(time) = launch {
                let launched = self.stage.launch(settings.scene, changes, launch);
                self.launch = first_time(changes);
                self.windows.forget(launch);
                if launched {
                    self.ticker.launch(self.stage.score(), launch);
                    return Some(Happening::Launched(time.to_f64()));
                }
                continue;
            }
            self.passed = self.passed.max(reach);
            let Some(tick) = tick else {
                self.ticker.end(ruler, frames);
                return None;
            };
            self.ticker.tick(score, (ruler, tick), self.passed, inputs, &mut self.scratch, |remark| match remark {
                Remark::Printed { line, text } => sinks.listener.printed(score, line, text),
                Remark::Fault(fault) => sinks.listener.fault(score, fault),
            });
            self.windows.refresh_names(&self.ticker.processes);
        }
    }

    fn go_to(&mut self, passed: f64) {
        self.passed = passed;
        self.windows.seek(passed);
    }
}

fn first_time(changes: &[Change]) -> Option<Time> {
    changes.iter().filter_map(|change| if let Due::At(time) = change.due { Some(time) } else { None }).min()
}
