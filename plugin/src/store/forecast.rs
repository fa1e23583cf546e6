//! Shares the audio thread's latest forecast among the editor and its workers.

#![expect(clippy::disallowed_types, reason = "the lock is round the reading end, and the audio thread has the other")]

use std::sync::{Arc, Mutex};

use rockpool_engine::{Score, Standing};
use triple_buffer::Output;

use crate::player::Forecast;
use crate::threads::lock;

/// Where the processes and performances were at the end of the last buffer that an editor watched.
#[derive(Clone)]
pub struct LatestForecast(Arc<Mutex<Output<Forecast>>>);

impl LatestForecast {
    pub(super) fn new(forecasts: Output<Forecast>) -> Self {
        Self(Arc::new(Mutex::new(forecasts)))
    }

    pub fn copy_to(&self, forecast: &mut Forecast) {
        forecast.copy_from(lock(&self.0).read());
    }

    /// Where a score's performances are. There are none unless that score was playing.
    pub fn standings(&self, score: &Score) -> Vec<Standing> {
        score.standings(lock(&self.0).read().processes())
    }
}
