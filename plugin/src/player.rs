//! Turns scores and a host's transport into notes on exact samples. It knows nothing of plugins, audio or files.
//!
//! Everything here runs on the audio thread.

#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::indexing_slicing))]

mod clock;
mod cue;
mod forecast;
mod keyboard;
mod midi;
mod note;
mod port;
mod position;
mod preview;
mod reader;
mod scenes;
mod schedule;
mod settings;
mod sound;
mod sounding;
mod ticker;
pub mod tone;
mod windows;

use std::fmt::Display;

use rockpool_engine::{Fault, Inputs, Processes, Score};

use crate::limits::RINGING_BEATS;
pub use clock::Transport;
use clock::{Clock, Motion, Ruler};
pub use forecast::{Forecast, Leg, Steady};
use keyboard::Keyboard;
pub use midi::{Incoming, Key, Message, Midi};
pub use position::{Grid, Place, Position, ScoreId};
pub use preview::Preview;
pub use scenes::{Change, Due, Scenes};
use schedule::{Happening, Schedule};
pub use settings::{ClockMode, CycleLength, Launch, Output, SCENES, SWITCHED_LANES, Settings};
pub use sound::{Drum, Kit, NameKey, SampleChoice, Sound, UnknownSound, Wave, bank_names, sound_names};
pub use sounding::NoteId;
use sounding::{Sinks, Sounding};
use tone::Tone;
pub use windows::{window, window_at};

/// The beats of a bar in 4/4, which is assumed where no host says otherwise.
pub const COMMON_BAR: f64 = 4.0;

/// A player's MIDI ports, and whoever is told of its faults. Offsets are samples from the start of the buffer, and
/// never go back.
pub trait Listener {
    /// The next message that came in with this buffer, and its offset.
    fn incoming(&mut self) -> Option<(usize, Incoming)> {
        None
    }
    /// Returns whether the message was delivered.
    fn midi(&mut self, offset: usize, message: Midi) -> bool;
    fn fault(&mut self, score: &Score, fault: Fault);
    /// What temporal code wrote on a line of the score.
    fn printed(&mut self, _: &Score, _line: usize, _: &dyn Display) {}
    /// Each time that a note has a name which is neither built in nor a sample.
    fn unknown_sound(&mut self, _: &Score, _: UnknownSound) {}
    /// The samples were read anew, so a sound that was unknown may not be any more.
    fn samples_changed(&mut self) {}
    /// Another score took over, so the faults so far were not its own.
    fn score_changed(&mut self) {}
}

/// Makes a player's notes heard.
pub trait Voices {
    fn start(&mut self, offset: usize, id: NoteId, tone: &Tone);
    fn release(&mut self, offset: usize, id: NoteId);
    /// Ends the long samples among these voices, which would play on past their notes.
    fn hush(&mut self, offset: usize, is_ended: impl Fn(NoteId) -> bool);
    fn set_tempo(&mut self, offset: usize, cycles_per_second: f64);
    fn has_sample(&self, choice: SampleChoice) -> bool;
}

/// What holds for one buffer.
pub struct Block<'a> {
    pub frames: usize,
    pub transport: Transport,
    pub settings: &'a Settings,
    /// Scores that are to take over, in order.
    pub changes: &'a mut [Change],
}

/// A part of a buffer in which time runs on and no input changes.
struct Stretch {
    ruler: Ruler,
    /// The offsets of its first and last samples.
    first: usize,
    last: usize,
}

impl Stretch {
    /// The offset of the first sample at or after `cycle`. What is overdue happens at once.
    fn offset(&self, cycle: f64) -> usize {
        self.first.saturating_add(self.ruler.sample(cycle).max(0) as usize)
    }
}

pub struct Player {
    clock: Clock,
    schedule: Schedule,
    sounding: Sounding,
    keyboard: Keyboard,
    inputs: Inputs,
    sample_rate: f64,
    /// Samples before this buffer.
    played: u64,
    is_silencing: bool,
    /// The beat that the song last jumped to.
    landing: f64,
    /// Nobody is waiting for the buffers, so a performance catches up at once and a lane may be denser.
    is_offline: bool,
}

impl Player {
    pub fn new(scenes: Scenes, sample_rate: f64) -> Self {
        let clock = Clock::new(sample_rate);
        let schedule = Schedule::new(scenes);
        let sounding = Sounding::new();
        Self {
            clock,
            schedule,
            sounding,
            keyboard: Keyboard::UP,
            inputs: Inputs::default(),
            sample_rate,
            played: 0,
            is_silencing: false,
            landing: 0.0,
            is_offline: false,
        }
    }

    /// Forgets the position and the held keys. No MIDI can be sent from here, so the next buffer releases the notes.
    pub fn restart(&mut self, sample_rate: f64) {
        self.sample_rate = sample_rate;
        self.clock.restart(sample_rate);
        self.sounding.restart();
        self.keyboard.release(&mut self.inputs);
    }

    pub fn set_offline(&mut self, is_offline: bool) {
        if is_offline != self.is_offline {
            self.is_offline = is_offline;
            self.sounding.restart();
        }
    }

    /// Lets go of the held keys, and makes the next buffer end every note. The score plays on.
    pub fn silence(&mut self) {
        self.keyboard.release(&mut self.inputs);
        self.is_silencing = true;
    }

    /// Starts afresh, with silence in place of the score that plays. Only what MIDI was sent is kept. This allocates.
    pub fn rebuild(&mut self) {
        let new = Self::new(self.schedule.stage().others(), self.sample_rate);
        let old = std::mem::replace(self, new);
        self.sounding = old.sounding;
        self.is_offline = old.is_offline;
    }

    /// Lifts every key and pedal, whatever became of their notes.
    pub fn let_go(&mut self, offset: usize, listener: &mut impl Listener) {
        self.sounding.let_go(offset, listener);
    }

    pub fn position(&self) -> Position {
        self.schedule.position(self.clock.place())
    }

    pub fn inputs(&self) -> &Inputs {
        &self.inputs
    }

    pub fn processes(&self) -> &Processes {
        &self.schedule.ticker.processes
    }

    /// Makes a forecast go on from here.
    pub fn foresee(&self, forecast: &mut Forecast) {
        let held = |ruler: &Ruler| ruler.held(self.inputs.cycles_per_second * ruler.cycle_beats() / self.sample_rate);
        forecast.resume(&self.schedule.ticker, self.clock.ruler().map(held));
    }

    pub fn play(&mut self, mut block: Block, listener: &mut impl Listener, voices: &mut impl Voices) {
        let frames = block.frames;
        let settings = block.settings;
        let mut sinks =
            Sinks { listener, voices, played: self.played, sample_rate: self.sample_rate, is_offline: self.is_offline };
        if frames > 0 {
            self.inputs.knobs = settings.knobs;
            self.inputs.seed = settings.seed;
            self.clock.report(block.transport, frames, settings.clock);
            let seconds = if self.is_offline { f64::INFINITY } else { frames as f64 / self.sample_rate };
            self.schedule.ticker.processes.allow(seconds);
            self.sounding.begin(settings, &mut sinks);
            if std::mem::take(&mut self.is_silencing) {
                self.sounding.silence(&mut sinks);
            }
        }
        let mut done = 0;
        loop {
            let incoming = sinks.listener.incoming();
            let until = incoming.map_or(frames, |(offset, _)| offset.min(frames));
            while done < until {
                done += self.play_stretch(done, until - done, &mut block, &mut sinks);
            }
            let Some((_, message)) = incoming else { break };
            self.keyboard.receive(message, &mut self.inputs);
        }
        self.sounding.finish(sinks.listener);
        self.played += frames as u64;
        if let Some(beat) = self.likely_seek(block.transport.credible(), settings).filter(|_| frames > 0) {
            self.schedule.ticker.processes.prepare(beat, &self.inputs);
        }
    }

    /// The beat that the song will most likely be played from next. Not every host says where its loop is.
    fn likely_seek(&self, transport: Transport, settings: &Settings) -> Option<f64> {
        let again = transport.looped.map_or(self.landing, |(start, _)| start);
        if transport.playing { (settings.clock == ClockMode::Song).then_some(again) } else { transport.beats }
    }

    /// Plays from the offset `first` for at most `frames` samples, and says for how many.
    fn play_stretch(
        &mut self,
        first: usize,
        frames: usize,
        Block { settings, changes, .. }: &mut Block,
        sinks: &mut Sinks<impl Listener, impl Voices>,
    ) -> usize {
        let was_running = self.clock.ruler().is_some();
        let (frames, moving) = self.clock.advance(frames, settings);
        let is_broken_off = matches!(moving, None | Some((_, Motion::Jumped { .. })));
        let is_loading = changes.iter().any(|change| change.due == Due::Now);
        if is_broken_off || is_loading {
            self.sounding.release_all(first, sinks);
        }
        if let Some((ruler, Motion::Recounted { old, .. })) = &moving {
            self.sounding.carry(old, ruler);
        }
        if let Some((ruler, motion)) = &moving {
            if let Motion::Jumped { resume } = motion {
                self.landing = resume * ruler.cycle_beats() + ruler.first_beat();
            }
            self.inputs.cycles_per_second = self.clock.cycles_per_second(ruler);
            sinks.voices.set_tempo(first, self.inputs.cycles_per_second);
        }
        if self.schedule.begin(moving.as_ref(), &self.inputs, settings, changes) {
            self.launched(f64::INFINITY, first, sinks);
            if let Some((ruler, _)) = &moving {
                self.limit_ringing(ruler.start(), ruler);
            }
        }
        let struck = self.keyboard.struck.take();
        let Some((ruler, _)) = moving else { return frames };
        if !was_running {
            self.schedule.start(&ruler, self.sample_rate);
        }
        if let Some((key, velocity)) = struck {
            self.schedule.ticker.processes.strike(key, velocity);
        }

        let stretch = Stretch { ruler, first, last: first + frames - 1 };
        let mut offset = first;
        while let Some(happening) = self.schedule.next((&ruler, frames), &self.inputs, settings, changes, sinks) {
            let (Happening::Cue(cue::Cue { onset: cycle, .. }) | Happening::Launched(cycle)) = happening;
            let due = stretch.offset(cycle).min(stretch.last).max(offset);
            self.sounding.release_due(&stretch, offset, due, sinks);
            offset = due;
            match happening {
                Happening::Cue(cue) => self.sounding.start(&cue, offset, settings, sinks),
                Happening::Launched(cycle) => {
                    self.launched(cycle, offset, sinks);
                    self.limit_ringing(cycle, &ruler);
                }
            }
        }
        self.sounding.release_due(&stretch, offset, stretch.last, sinks);
        frames
    }

    /// The old score's notes ring on, unless it should have ended before they began.
    fn launched(&mut self, cycle: f64, offset: usize, sinks: &mut Sinks<impl Listener, impl Voices>) {
        self.sounding.release_since(cycle, offset, sinks);
        sinks.listener.score_changed();
    }

    /// After a launch at `cycle`, no edit can reach the old score's notes, so they must end by themselves.
    fn limit_ringing(&mut self, cycle: f64, ruler: &Ruler) {
        self.sounding.end_by(cycle + RINGING_BEATS / ruler.cycle_beats());
    }
}

#[cfg(test)]
mod tests;
