//! Turns scores and a host's transport into notes on exact samples. No plugin, audio or file is known here.
//!
//! Everything here runs on the audio thread.

#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::indexing_slicing))]

mod clock;
mod cue;
mod cueing;
mod following;
mod forecast;
mod grid;
mod keyboard;
mod knobs;
mod late_keys;
mod launches;
mod messages;
mod midi;
mod note;
mod nudged;
mod port;
mod position;
mod preview;
mod reader;
mod restarts;
mod scenes;
mod schedule;
mod settings;
mod shortfall;
mod sinks;
mod sound;
mod sounding;
mod stretch;
mod subject;
mod ticker;
pub mod tone;
mod trail;
mod windows;

use std::ops::Range;

use rockpool_engine::{Inputs, Processes};

use crate::limits::{CATCH_UP_TICKS, RINGING_BEATS};
use crate::units::{Beats, Cycles, SampleRate, Samples, Seconds};
use clock::{Clock, Continuity, Movement, Ruler};
pub use clock::{Loop, Steady, Transport};
use cue::Cue;
pub use cue::DRUM_CHANNEL;
use following::{Following, Started};
pub use forecast::{Forecast, Leg, Timed};
pub use grid::{window, window_at, window_index};
use keyboard::{Keyboard, News};
use knobs::{Knobs, LONGEST_ECHO};
pub use launches::{Launched, Launches};
pub use midi::{Aspect, Incoming, Key, Message, Midi, SYSEX_START, seven_bits};
pub use position::{Grid, Position};
pub use preview::Preview;
use restarts::{Restarts, Situation};
pub use scenes::{Change, Due, Scenes};
use schedule::{Happening, Schedule};
pub use settings::{ClockMode, CycleLength, Follow, Launch, Output, Outputs, SCENES, Settings};
pub use shortfall::Shortfall;
use sinks::Sinks;
pub use sinks::{Listener, NoteId, Origin, Voices};
pub use sound::*;
use sounding::Sounding;
use stretch::Stretch;

/// What holds for one buffer.
pub struct Block<'a> {
    pub frames: usize,
    pub transport: Transport,
    pub settings: &'a Settings,
    /// Scores that are to take over, in order.
    pub changes: &'a mut [Change],
}

pub struct Player {
    clock: Clock,
    schedule: Schedule,
    sounding: Sounding,
    following: Following,
    keyboard: Keyboard,
    knobs: Knobs,
    restarts: Restarts,
    inputs: Inputs,
    /// The samples that were played before this buffer.
    played: u64,
    /// The next buffer is to end every note.
    is_silencing: bool,
    /// The beat that the song last jumped to, as the scene counts.
    landing: Beats,
    /// See [`Position::outset`].
    outset: Option<Beats>,
    /// Nobody is waiting for the buffers, so a performance catches up at once and a lane may be denser.
    is_offline: bool,
}

impl Player {
    pub fn new(scenes: Scenes, sample_rate: SampleRate) -> Self {
        Self {
            clock: Clock::new(sample_rate),
            schedule: Schedule::new(scenes),
            sounding: Sounding::new(),
            following: Following::new(),
            keyboard: Keyboard::new(),
            knobs: Knobs::default(),
            restarts: Restarts::default(),
            inputs: Inputs::default(),
            played: 0,
            is_silencing: false,
            landing: Beats::ZERO,
            outset: Some(Beats::ZERO),
            is_offline: false,
        }
    }

    /// Forgets the position and the held keys. No MIDI can be sent from here, so the next buffer releases the notes.
    pub fn restart(&mut self, sample_rate: SampleRate) {
        self.clock.restart(sample_rate);
        self.sounding.restart();
        self.following.restart();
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
        let new = Self::new(self.schedule.lineup().others(), self.clock.sample_rate());
        let old = std::mem::replace(self, new);
        self.sounding = old.sounding;
        self.restarts = old.restarts;
        self.is_offline = old.is_offline;
    }

    /// Lifts every key and pedal, whatever became of their notes.
    pub fn let_go(&mut self, offset: usize, listener: &mut impl Listener) {
        self.sounding.let_go(offset, listener);
    }

    pub fn position(&self) -> Position {
        self.schedule.position(self.clock.place(), self.outset)
    }

    /// Takes the launches that a project has saved, in place of those that it remembers.
    pub fn load_launches(&mut self, launches: &Launches) {
        self.restarts.load(launches);
    }

    /// Where scenes were launched, if that has changed since the last call.
    pub fn take_launches(&mut self) -> Option<&Launches> {
        self.restarts.take_news()
    }

    pub fn inputs(&self) -> &Inputs {
        &self.inputs
    }

    pub fn processes(&self) -> &Processes {
        self.schedule.ticker.driver.processes()
    }

    /// Makes a forecast go on from here.
    pub fn foresee(&self, forecast: &mut Forecast) {
        let ruler = self.clock.ruler().map(|ruler| ruler.held(self.inputs.cycles_per_second));
        forecast.resume(&self.schedule.ticker, ruler);
    }

    pub fn play(&mut self, mut block: Block, listener: &mut impl Listener, voices: &mut impl Voices) {
        let frames = block.frames;
        let sample_rate = self.clock.sample_rate();
        let mut sinks = Sinks { listener, voices, played: self.played, sample_rate, is_offline: self.is_offline };
        if frames > 0 {
            self.begin_buffer(&block, &mut sinks);
        }
        let mut done = 0;
        while let Some((offset, message)) = sinks.listener.incoming() {
            done = self.play_until(done, offset.min(frames), &mut block, &mut sinks);
            self.keyboard.receive(message, &mut self.inputs);
        }
        self.play_until(done, frames, &mut block, &mut sinks);
        self.sounding.finish(sinks.listener);
        self.played += frames as u64;
        if frames > 0
            && let Some(Beats(beat)) = self.likely_seek(block.transport.credible(), block.settings)
        {
            self.schedule.ticker.driver.end_buffer(beat, &self.inputs);
        }
    }

    fn begin_buffer(&mut self, block: &Block, sinks: &mut Sinks<impl Listener, impl Voices>) {
        let Block { frames, transport, settings, .. } = *block;
        self.knobs.expect(block.changes, self.played + sinks.sample_rate.samples_in(LONGEST_ECHO) as u64);
        self.hear_knobs(block);
        self.inputs.seed = settings.seed;
        self.clock.report(transport, frames, settings.clock);
        if !transport.playing {
            self.outset = self.restarts.outset_beat(transport.beats.unwrap_or_default(), settings);
        }
        let Seconds(length) = Samples::from(frames).duration(sinks.sample_rate);
        self.schedule.ticker.driver.begin_buffer(if self.is_offline { f64::INFINITY } else { length });
        self.sounding.begin(settings, sinks);
        if self.is_silencing {
            self.is_silencing = false;
            self.sounding.silence(sinks);
            self.schedule.nudged.clear();
        }
    }

    fn hear_knobs(&mut self, block: &Block) {
        self.knobs.update(&mut self.inputs.knobs, &block.settings.knobs, block.changes, self.played);
    }

    /// Where the song will most likely be played from next, as the scene counts its beats.
    fn likely_seek(&self, transport: Transport, settings: &Settings) -> Option<Beats> {
        let own_beat = |beat: Beats| Some(beat - self.restarts.outset_beat(beat, settings)?);
        if !transport.playing {
            return own_beat(transport.beats?);
        }
        if settings.clock != ClockMode::Song {
            return None;
        }
        // Not every host says where its loop is.
        transport.looped.map_or(Some(self.landing), |looped| own_beat(looped.start))
    }

    /// Plays from the offset `done` up to the offset `end`, and gives the offset that has then been reached.
    fn play_until(
        &mut self,
        mut done: usize,
        end: usize,
        block: &mut Block,
        sinks: &mut Sinks<impl Listener, impl Voices>,
    ) -> usize {
        while done < end {
            done += self.advance(done, end - done, block, sinks);
        }
        done
    }

    /// Plays one stretch from the offset `first`, of at most `frames` samples, and gives its length.
    fn advance(
        &mut self,
        first: usize,
        frames: usize,
        block: &mut Block,
        sinks: &mut Sinks<impl Listener, impl Voices>,
    ) -> usize {
        let (frames, movement) = self.clock.advance(frames, block.settings);
        let is_loading = block.changes.iter().any(|change| change.due == Due::Now);
        let movement = movement.map(|movement| self.place(movement, block, is_loading));
        let is_broken_off = movement.is_none_or(|movement| movement.landing().is_some());
        if is_broken_off || is_loading {
            self.sounding.release_all(first, sinks);
            self.schedule.nudged.clear();
            self.inputs.forget_strokes();
        }
        let keys = self.keyboard.take_news();
        self.following.look_at(&self.inputs, block.settings.follow, sinks.played + first as u64);
        let Some(movement) = movement else {
            self.stand(first..first + frames, block, sinks);
            return frames;
        };
        if movement.landing().is_some() {
            sinks.voices.start_afresh(first);
        }
        self.follow(&movement);
        sinks.voices.set_tempo(first, self.inputs.cycles_per_second);
        let ruler = movement.ruler;
        keys.stamp(&mut self.inputs, || ruler.first_time());
        if self.schedule.begin(&movement, &self.inputs, &keys, block.settings, block.changes) {
            self.launched(Cycles::INFINITY, first, block, sinks);
            self.limit_ringing(ruler.start(), &ruler);
        }
        self.play_stretch(Stretch { ruler, first, last: first + frames - 1 }, &keys, block, sinks);
        frames
    }

    /// Counts a stretch's cycles from where its scene began.
    fn place(&mut self, movement: Movement, block: &Block, is_loading: bool) -> Movement {
        let scene = self.schedule.lineup().scene();
        let situation = Situation { scene, is_host_playing: block.transport.playing, is_loading };
        let placed = self.restarts.place(movement, block.settings, situation);
        if placed.is_replayed || placed.ruler.outset != movement.ruler.outset {
            self.clock.count_from(placed.ruler.outset);
        }
        placed
    }

    /// Goes through offsets in which the clock stands.
    fn stand(&mut self, offsets: Range<usize>, block: &mut Block, sinks: &mut Sinks<impl Listener, impl Voices>) {
        self.sounding.pause(offsets.start, sinks.listener);
        if self.schedule.stand(&self.inputs, block.settings, block.changes) {
            self.launched(Cycles::INFINITY, offsets.start, block, sinks);
        }
        while let Some(offset) = self.following.due(sinks).filter(|offset| *offset < offsets.end) {
            self.move_notes(offset.max(offsets.start), block.settings, sinks);
        }
    }

    /// Brings what the player keeps in cycles and beats up to date with the clock.
    fn follow(&mut self, movement: &Movement) {
        let ruler = &movement.ruler;
        if let Continuity::Recounted { old, .. } = &movement.continuity {
            self.sounding.carry(old, ruler);
            self.inputs.forget_strokes();
        }
        if let Some(cycle) = movement.landing() {
            self.landing = cycle.to_beats(ruler.cycle_beats()) + ruler.first_beat();
        }
        self.inputs.cycles_per_second = self.clock.cycles_per_second(ruler);
    }

    /// Plays a stretch, with a pause at each sample where notes that sound are to be moved.
    fn play_stretch(
        &mut self,
        mut stretch: Stretch,
        keys: &News,
        block: &mut Block,
        sinks: &mut Sinks<impl Listener, impl Voices>,
    ) {
        let settings = block.settings;
        let mut offset = stretch.first;
        self.catch_up(&stretch);
        loop {
            let pause = self.following.due(sinks).filter(|pause| *pause <= stretch.last);
            if pause.is_some_and(|pause| pause <= offset) {
                self.move_notes(offset, settings, sinks);
                continue;
            }
            let last = pause.map_or(stretch.last, |pause| pause - 1);
            let length = (last + 1 - stretch.first).into();
            let happening = self.schedule.next(&stretch.ruler, length, &self.inputs, settings, block.changes, sinks);
            let due =
                happening.as_ref().map_or(last, |happening| stretch.offset(happening.cycle()).min(last).max(offset));
            self.sounding.release_due(&stretch, offset, due, sinks);
            offset = due;
            match (happening, pause) {
                (Some(Happening::Cue(mut cue)), _) => self.start(&mut cue, offset, settings, sinks),
                (Some(Happening::Launched(cycle)), _) => {
                    self.launched(cycle, offset, block, sinks);
                    self.limit_ringing(cycle, &stretch.ruler);
                }
                (Some(Happening::NewScene(cycle)), _) => {
                    self.launched(cycle, offset, block, sinks);
                    self.limit_ringing(cycle, &stretch.ruler);
                    if self.count_anew(&mut stretch, cycle, settings) && offset == stretch.first {
                        keys.stamp(&mut self.inputs, || stretch.ruler.first_time());
                    }
                }
                (None, Some(pause)) => offset = pause,
                (None, None) => return self.schedule.ticker.end(&stretch.ruler, stretch.length()),
            }
        }
    }

    fn catch_up(&mut self, stretch: &Stretch) {
        let most_ticks = if self.is_offline { usize::MAX } else { CATCH_UP_TICKS * (stretch.last + 1 - stretch.first) };
        self.schedule.catch_up(&stretch.ruler, &self.inputs, most_ticks);
    }

    /// Gives the scene that was launched at `cycle` a count of its own, or the song's. Returns whether that is new.
    fn count_anew(&mut self, stretch: &mut Stretch, cycle: Cycles, settings: &Settings) -> bool {
        let old = stretch.ruler;
        let outset = self.restarts.launch(&old, cycle, settings);
        if !settings.restart && outset == old.outset {
            return false;
        }
        stretch.ruler = old.counting_from(outset);
        self.clock.count_from(outset);
        self.sounding.carry(&old, &stretch.ruler);
        self.inputs.forget_strokes();
        let time = stretch.ruler.carry(&old, cycle).to_time().unwrap_or_default();
        self.schedule.count_anew(&stretch.ruler, time, &self.inputs, settings);
        self.catch_up(stretch);
        true
    }

    fn start(
        &mut self,
        cue: &mut Cue,
        offset: usize,
        settings: &Settings,
        sinks: &mut Sinks<impl Listener, impl Voices>,
    ) {
        let id = self.sounding.start(cue, offset, settings, sinks);
        if let Some((id, trail)) = id.zip(cue.trail) {
            let (subject, _) = self.schedule.subject(&self.inputs, settings);
            self.following.add(Started { id, onset: cue.onset, trail }, offset, subject, &self.sounding, sinks);
        }
    }

    fn move_notes(&mut self, offset: usize, settings: &Settings, sinks: &mut Sinks<impl Listener, impl Voices>) {
        let (subject, scratch) = self.schedule.subject(&self.inputs, settings);
        self.following.update(offset, subject, scratch, &mut self.sounding, sinks);
    }

    /// The old score's notes ring on, unless it should have ended before they began.
    fn launched(&mut self, cycle: Cycles, offset: usize, block: &Block, sinks: &mut Sinks<impl Listener, impl Voices>) {
        self.sounding.release_since(cycle, offset, sinks);
        self.schedule.nudged.lose_trails();
        self.hear_knobs(block);
        self.following.look_at(&self.inputs, block.settings.follow, sinks.played + offset as u64);
        sinks.voices.start_afresh(offset);
        sinks.listener.score_changed();
    }

    /// After a launch at `cycle`, no edit can reach the old score's notes, so they must end by themselves.
    fn limit_ringing(&mut self, cycle: Cycles, ruler: &Ruler) {
        self.sounding.end_by(cycle + RINGING_BEATS.to_cycles(ruler.cycle_beats()));
    }
}

#[cfg(test)]
mod tests;
