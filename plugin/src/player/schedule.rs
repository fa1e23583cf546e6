//! Decides what happens next: a cue starts, the processes tick, or another score is launched.
//!
//! One mark says how far the cycles have been played. It only moves back in a jump, in a recount, or for a scene that
//! is asked for late. So however the clock is corrected, and however often a window is queried, each cue has one turn.

use rockpool_engine::{Inputs, Motion, Remark, Scratch, Stretch, Strike, Takeover, Time};

use super::clock::{Continuity, Movement, Outset, Ruler};
use super::cue::Cue;
use super::grid::window_at;
use super::keyboard::News;
use super::late_keys::LateKeys;
use super::nudged::Nudged;
use super::position::{Place, Position};
use super::scenes::{Change, Due, Lineup, Scenes};
use super::settings::{Launch, Settings};
use super::sinks::{Listener, Sinks, Voices};
use super::subject::Subject;
use super::ticker::{Tick, Ticker};
use super::windows::Windows;
use crate::limits::LONGEST_PRE_ROLL;
use crate::units::{Beats, Cycles, Samples, Seconds};

#[expect(clippy::large_enum_variant, reason = "a box would be allocated on the audio thread")]
pub(super) enum Happening {
    Cue(Cue),
    /// Another score plays from this cycle on.
    Launched(Cycles),
    /// Likewise, and it is another scene's.
    NewScene(Cycles),
}

impl Happening {
    pub fn cycle(&self) -> Cycles {
        match self {
            Self::Cue(cue) => cue.start(),
            Self::Launched(cycle) | Self::NewScene(cycle) => *cycle,
        }
    }
}

/// How far cues can be played before something else has to happen.
#[derive(Clone, Copy)]
struct Horizon {
    /// The sample of the next tick, if that is in the stretch.
    tick: Option<Samples>,
    /// The next launch, if that is in the stretch and no later than the tick.
    launch: Option<Time>,
    /// The last cycle before the tick, or else the last of the stretch.
    reach: Cycles,
}

impl Horizon {
    fn includes(&self, onset: Cycles) -> bool {
        match self.launch {
            Some(launch) => onset < launch.into(),
            None => onset <= self.reach,
        }
    }
}

pub(super) struct Schedule {
    lineup: Lineup,
    windows: Windows,
    late_keys: LateKeys,
    pub nudged: Nudged,
    pub ticker: Ticker,
    scratch: Scratch,
    /// Every onset up to this cycle has had its turn.
    passed: Cycles,
    /// The cycle at which `passed` was last set by a start, a jump or a recount.
    resumed: Cycles,
    /// The scene that the settings named last, which may not play yet.
    asked_scene: usize,
    /// The next launch, if one waits.
    launch: Option<Time>,
}

impl Schedule {
    pub fn new(scenes: Scenes) -> Self {
        let lineup = Lineup::new(scenes);
        let mut ticker = Ticker::default();
        ticker.launch(lineup.score(), Takeover::AtOnce);
        Self {
            lineup,
            windows: Windows::new(),
            late_keys: LateKeys::new(),
            nudged: Nudged::new(),
            ticker,
            scratch: Scratch::live(),
            passed: Cycles::ZERO,
            resumed: Cycles::ZERO,
            asked_scene: 0,
            launch: None,
        }
    }

    pub fn position(&self, place: Option<Place>, outset: Option<Beats>) -> Position {
        let launch = if place.is_some() { self.launch.map(Cycles::from) } else { None };
        Position { scene: self.lineup.scene(), score: Some(self.lineup.score().id()), place, launch, outset }
    }

    pub fn lineup(&self) -> &Lineup {
        &self.lineup
    }

    /// Goes through a stretch in which the clock stands. Returns whether another score has taken over.
    pub fn stand(&mut self, inputs: &Inputs, settings: &Settings, changes: &mut [Change]) -> bool {
        let has_launched = self.launch_at_once(settings.scene, changes);
        if has_launched {
            self.ticker.launch(self.lineup.score(), Takeover::AtOnce);
        }
        self.windows.refresh(inputs, settings);
        self.asked_scene = settings.scene;
        has_launched
    }

    /// Gets ready for a stretch in which the clock moves. Returns whether another score plays from its start.
    pub fn begin(
        &mut self,
        movement: &Movement,
        inputs: &Inputs,
        keys: &News,
        settings: &Settings,
        changes: &mut [Change],
    ) -> bool {
        // A scene that counts its cycles anew needs an exact time to count from.
        let counts_anew = settings.restart || movement.ruler.outset != Outset::default();
        let needs_time = counts_anew && settings.scene != self.lineup.scene();
        let cannot_wait = movement.landing().is_some()
            || (settings.launch == Launch::Now && !needs_time)
            || changes.iter().any(|change| change.due == Due::Now);
        let has_launched = cannot_wait && self.launch_at_once(movement.scene.unwrap_or(settings.scene), changes);
        self.windows.refresh(inputs, settings);
        self.late_keys.press(keys.pressed);
        self.begin_processes(movement, inputs, keys.strike, settings);
        self.launch = self.plan_launch(movement, settings, changes);
        self.asked_scene = settings.scene;
        has_launched
    }

    /// Returns whether another score plays.
    fn launch_at_once(&mut self, scene: usize, changes: &mut [Change]) -> bool {
        let has_launched = self.lineup.launch(scene, changes, None);
        if has_launched {
            self.windows.forget(None);
            self.late_keys.start_after(self.passed);
        }
        has_launched
    }

    fn begin_processes(&mut self, movement: &Movement, inputs: &Inputs, strike: Option<Strike>, settings: &Settings) {
        let Movement { ruler, continuity, is_replayed, .. } = movement;
        let passed = match continuity {
            Continuity::Recounted { resume, .. } => *resume,
            Continuity::Started { resume } | Continuity::Jumped { resume } if *is_replayed => *resume,
            _ => self.passed,
        };
        let motion = match continuity {
            Continuity::Started { resume } => Motion::Started(meant_start(ruler, *resume)),
            Continuity::Continued { .. } => Motion::Continued,
            _ if movement.is_seek(settings.clock) => Motion::Sought,
            _ => Motion::Recounted,
        };
        let mut stretch = Stretch::new(self.lineup.score(), inputs, ruler.progress(passed), motion);
        stretch.strike = strike;
        if *is_replayed {
            return self.ticker.replay(stretch, ruler);
        }
        // A preset cannot wait, but a performance that began off the beat would stay off it.
        if motion == Motion::Continued && settings.launch != Launch::Now && !self.ticker.driver.plays(stretch.score) {
            stretch.takeover = Takeover::PerformingFrom(ruler.boundary(passed, settings.launch));
        }
        self.ticker.align(ruler);
        self.ticker.begin(&stretch);
    }

    /// Goes on at `time` of a ruler that counts anew, with a scene that has just been launched there.
    pub fn count_anew(&mut self, ruler: &Ruler, time: Time, inputs: &Inputs, settings: &Settings) {
        self.resume_after(Cycles::from(time).just_before());
        self.windows.forget(Some(time));
        let stretch =
            Stretch::new(self.lineup.score(), inputs, ruler.progress(self.passed), Motion::Started(Some(time)));
        if settings.restart {
            self.ticker.replay(stretch, ruler);
        } else {
            self.ticker.begin(&stretch);
        }
    }

    /// Lets processes that are behind run at most so many ticks.
    pub fn catch_up(&mut self, ruler: &Ruler, inputs: &Inputs, most_ticks: usize) {
        if !self.ticker.is_behind() {
            return;
        }
        self.ticker.catch_up(self.lineup.score(), ruler, inputs, &mut self.scratch, most_ticks);
        if !self.ticker.is_behind() {
            self.windows.forget(None);
        }
    }

    fn resume_after(&mut self, cycle: Cycles) {
        self.resumed = cycle;
        self.late_keys.start_after(cycle);
        self.go_to(cycle);
    }

    /// Moves the mark back if it has to be, and gives the time of the next launch.
    fn plan_launch(&mut self, movement: &Movement, settings: &Settings, changes: &[Change]) -> Option<Time> {
        let ruler = &movement.ruler;
        let is_scene_waiting = settings.scene != self.lineup.scene();
        match movement.continuity {
            Continuity::Started { resume } | Continuity::Jumped { resume } | Continuity::Recounted { resume, .. } => {
                self.resume_after(resume);
            }
            Continuity::Continued { tardy } if is_scene_waiting && settings.launch == Launch::Now => {
                return Some(time_for_now(ruler, tardy.max(self.resumed)));
            }
            // A host that sends automation late would make a scene wait for the boundary after the one that was meant.
            Continuity::Continued { tardy } if is_scene_waiting && settings.scene != self.asked_scene => {
                let meant = ruler.boundary(tardy.max(self.resumed), settings.launch);
                if Cycles::from(meant) <= self.passed {
                    self.go_to(Cycles::from(meant).just_before());
                    return Some(meant);
                }
            }
            Continuity::Continued { .. } => {}
        }
        if is_scene_waiting || changes.iter().any(|change| change.due == Due::AtLaunch) {
            return Some(ruler.boundary(self.passed, settings.launch));
        }
        first_time(changes)
    }

    /// The next thing that happens in the first `length` samples of a stretch, which must be at least one.
    ///
    /// On one sample a launch comes first, then the tick, and then the cues.
    pub fn next(
        &mut self,
        ruler: &Ruler,
        length: Samples,
        inputs: &Inputs,
        settings: &Settings,
        changes: &mut [Change],
        sinks: &mut Sinks<impl Listener, impl Voices>,
    ) -> Option<Happening> {
        if self.late_keys.has_work() {
            let subject = subject(&self.lineup, &self.ticker, inputs, settings);
            let is_keyed =
                |lane: &usize| self.windows.has_read_keys(*lane) && settings.plays(subject.score.lane_place(*lane));
            let lanes = (0..subject.score.lanes()).filter(is_keyed);
            self.late_keys.look_back(subject, lanes, self.passed, &mut self.scratch, sinks);
        }
        if let Some(cue) = self.late_keys.pop() {
            return Some(Happening::Cue(cue));
        }
        loop {
            let horizon = self.horizon(ruler, length);
            let Horizon { tick, launch, reach } = horizon;
            let is_due = |cycle: Cycles| horizon.includes(cycle);
            if self.windows.is_stale() || self.windows.next_begin().is_some_and(is_due) {
                let subject = subject(&self.lineup, &self.ticker, inputs, settings);
                self.windows.take(subject, self.passed, &mut self.scratch, sinks);
                continue;
            }
            let next_onset = self.windows.next_onset();
            if let Some(cue) = self.nudged.pop(|start| is_due(start) && start <= next_onset) {
                if settings.plays(cue.place) {
                    return Some(Happening::Cue(cue));
                }
                continue;
            }
            if let Some(cue) = self.windows.pop(is_due) {
                self.late_keys.remember(&cue);
                let Some(cue) = self.nudged.hold(cue) else { continue };
                return Some(Happening::Cue(cue));
            }
            if let Some(time) = launch {
                let Some(launched) = self.launch_at(time, settings, changes) else { continue };
                return Some(launched);
            }
            let score = self.lineup.score();
            self.passed = self.passed.max(reach);
            let sample = tick?;
            let tick = Tick { ruler, sample, passed: self.passed };
            self.ticker.tick(score, tick, inputs, &mut self.scratch, |remark| match remark {
                Remark::Printed { line, text } => sinks.listener.printed(score, line, text),
                Remark::Fault(fault) => sinks.listener.fault(score, fault),
            });
            self.windows.refresh_names(self.ticker.driver.processes());
        }
    }

    /// Gives `None` if the score that plays is still the same.
    fn launch_at(&mut self, time: Time, settings: &Settings, changes: &mut [Change]) -> Option<Happening> {
        let is_new_scene = settings.scene != self.lineup.scene();
        let has_launched = self.lineup.launch(settings.scene, changes, Some(time));
        self.launch = first_time(changes);
        self.windows.forget(Some(time));
        if !has_launched {
            return None;
        }
        self.ticker.launch(self.lineup.score(), Takeover::At(time));
        self.late_keys.start_after(Cycles::from(time).just_before());
        Some(if is_new_scene { Happening::NewScene(time.into()) } else { Happening::Launched(time.into()) })
    }

    /// What a query would now be made of, and the memory for one.
    pub fn subject<'a>(&'a mut self, inputs: &'a Inputs, settings: &'a Settings) -> (Subject<'a>, &'a mut Scratch) {
        (subject(&self.lineup, &self.ticker, inputs, settings), &mut self.scratch)
    }

    fn horizon(&self, ruler: &Ruler, length: Samples) -> Horizon {
        let due = if self.ticker.is_behind() { Samples::NEVER } else { self.ticker.due(ruler) };
        let tick = if due < length { Some(due) } else { None };
        let last_sample = tick.unwrap_or(length.previous());
        let launch = self.launch.filter(|time| Cycles::from(*time) <= ruler.reach(last_sample));
        let reach = match tick {
            // What is overdue falls on the first sample, so it waits for that sample's tick.
            Some(Samples::ZERO) => -Cycles::INFINITY,
            Some(sample) => ruler.reach(sample.previous()),
            None => ruler.reach(length.previous()),
        };
        Horizon { tick, launch, reach }
    }

    fn go_to(&mut self, passed: Cycles) {
        self.passed = passed;
        self.nudged.clear();
        self.windows.seek(passed);
    }
}

fn subject<'a>(lineup: &'a Lineup, ticker: &'a Ticker, inputs: &'a Inputs, settings: &'a Settings) -> Subject<'a> {
    let processes = ticker.driver.processes();
    Subject { score: lineup.score(), keys: lineup.keys(), processes, is_behind: ticker.is_behind(), inputs, settings }
}

/// The time of a launch that is to be now. If a beat after `tardy` has just passed or is all but here, that was meant.
fn time_for_now(ruler: &Ruler, tardy: Cycles) -> Time {
    const ROUNDING: Seconds = Seconds(0.001);
    let beat = ruler.boundary(tardy, Launch::Beat);
    let is_meant = ruler.sample(beat.into()).to_f64() <= ruler.sample_rate.samples_in(ROUNDING);
    if is_meant { beat } else { ruler.first_time() }
}

/// The place where playing was meant to start, if that is a little after `resume`.
///
/// A host may start early: by part of a sample, or by its latency. The processes wait for the place that was meant, or
/// a metronome would fire twice, and playing would differ from a bounce.
fn meant_start(ruler: &Ruler, resume: Cycles) -> Option<Time> {
    const UNDER_A_SIXTEENTH: Beats = Beats(0.249);
    let beat = ruler.boundary(resume, Launch::Beat);
    let is_soon = ruler.sample(beat.into()).to_f64() <= ruler.sample_rate.samples_in(LONGEST_PRE_ROLL);
    let distance = (Cycles::from(beat) - resume).to_beats(ruler.cycle_beats());
    if is_soon && distance < UNDER_A_SIXTEENTH {
        return Some(beat);
    }
    let next_window = window_at(resume.to_time()?).end;
    (ruler.sample(next_window.into()) <= Samples::ONE).then_some(next_window)
}

/// The time of the first change that is due at a time of its own.
fn first_time(changes: &[Change]) -> Option<Time> {
    changes.iter().filter_map(|change| if let Due::At(time) = change.due { Some(time) } else { None }).min()
}
