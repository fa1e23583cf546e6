//! The audio thread's end of a store.
//!
//! Scores cross in a triple buffer. A ring would fill up while the host is not processing, and then refuse the newest
//! scores; here the newest always wins. The audio thread swaps the old scores into the slot that the new ones came in,
//! and a later write frees them on the writer's thread.

#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::indexing_slicing))]

use std::sync::Arc;
use std::time::Instant;

use nice_plug::util::permit_alloc;
use rockpool_engine::Fault;
use rtrb::Producer;
use triple_buffer::{Input, Output};

use super::Reading;
use super::printing::{Logged, Printed};
use crate::instrument::Instrument;
use crate::limits::{RECOVERIES, UNKNOWN_SOUNDS};
use crate::player::{Block, Change, ClockMode, Due, Forecast, Listener, Position, Settings, Transport, UnknownSound};
use crate::synth;
use crate::threads::{Switch, attempt};

/// What the editor and the host ask of the audio thread. None of it is a parameter, or is saved.
#[derive(Default)]
pub struct Remote {
    /// An editor is open, and wants readings.
    pub watch: Switch,
    /// The clock is to run until the host starts.
    pub audition: Switch,
    pub silence: Switch,
    /// The host is bouncing, and will wait for each buffer.
    pub offline: Switch,
    /// The audio thread has panicked since it was last sent scores.
    pub(super) has_failed: Switch,
}

/// Counts the times that a store has sent its scores.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Serial(pub(super) u64);

/// What the audio thread last reported.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Status {
    pub launched: Serial,
    pub position: Position,
    pub findings: Findings,
}

/// What playing a score has shown about it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Findings {
    /// The latest.
    pub fault: Option<Fault>,
    pub(super) sounds: [Option<UnknownSound>; UNKNOWN_SOUNDS],
}

impl Findings {
    /// Keeps the first use of each name.
    pub fn add_sound(&mut self, sound: UnknownSound) {
        if let Some(place) = self.sounds.iter_mut().find(|known| known.is_none_or(|known| known.has_name_of(&sound))) {
            place.get_or_insert(sound);
        }
    }

    pub fn forget_sounds(&mut self) {
        self.sounds = Default::default();
    }
}

pub struct Link {
    pub(super) scores: Output<(Serial, Change)>,
    pub(super) reports: Input<Status>,
    pub(super) launched: Serial,
    pub(super) remote: Arc<Remote>,
    pub(super) reading: Reading,
    pub(super) readings: Input<Reading>,
    pub(super) forecasts: Input<Forecast>,
    pub(super) printing: Producer<Printed>,
    pub(super) failures: u8,
}

impl Link {
    /// Plays a buffer with the newest scores, as the editor asks.
    ///
    /// If that panics, every note ends, and the score is silent until scores are next sent. The other scenes still play.
    pub fn play(
        &mut self,
        instrument: &mut Instrument,
        (frames, transport): (usize, Transport),
        settings: impl FnOnce() -> Settings,
        outputs: &mut [synth::Output],
        listener: &mut impl Listener,
    ) {
        // Loading sets the parameters and then the scores, so in this order no new score meets old parameters.
        if self.scores.update() {
            self.failures = 0;
            self.remote.has_failed.set(false);
        }
        if self.failures < RECOVERIES {
            if attempt(|| self.play_unguarded(instrument, (frames, transport), settings, outputs, listener)).is_some() {
                return;
            }
            self.failures += 1;
            self.remote.has_failed.set(true);
            // A panic has allocated already, and only new memory can be trusted.
            permit_alloc(|| attempt(|| instrument.rebuild()));
        }
        for channel in outputs.iter_mut().flatten() {
            channel.fill(0.0);
        }
        attempt(|| instrument.let_go(frames.saturating_sub(1), listener));
    }

    fn play_unguarded(
        &mut self,
        instrument: &mut Instrument,
        (frames, transport): (usize, Transport),
        settings: impl FnOnce() -> Settings,
        outputs: &mut [synth::Output],
        listener: &mut impl Listener,
    ) {
        let Remote { watch, audition, silence, offline, .. } = &*self.remote;
        instrument.set_offline(offline.is_on());
        let began = watch.is_on().then(Instant::now);
        let changes = std::slice::from_mut(&mut self.scores.output_buffer_mut().1);
        let mut settings = settings();
        if transport.playing {
            audition.take();
        } else if audition.is_on() {
            settings.clock = ClockMode::Free;
        }
        if silence.take() {
            instrument.silence();
        }
        let listener = &mut Logged(listener, began.map(|_| &mut self.printing));
        instrument.process(Block { frames, transport, settings: &settings, changes }, outputs, listener);
        if let Some(began) = began {
            self.reading.take(began, instrument, transport, outputs, frames);
            self.readings.write(self.reading);
            instrument.player().foresee(self.forecasts.input_buffer_mut());
            self.forecasts.publish();
        }
    }

    /// Tells the editor that nothing plays any more.
    pub fn rest(&mut self, position: Position, findings: Findings) {
        (self.reading.levels, self.reading.load) = Default::default();
        self.readings.write(self.reading);
        self.report(Position { place: None, launch: None, ..position }, findings);
    }

    /// Reports on a buffer.
    pub fn report(&mut self, position: Position, findings: Findings) {
        if let (serial, Change { due: Due::Done, .. }) = self.scores.output_buffer() {
            self.launched = *serial;
        }
        self.reports.write(Status { launched: self.launched, position, findings });
    }
}
