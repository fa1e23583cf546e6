//! Limits how fast the notes of dense lanes start voices.

use crate::limits::{DENSE_VOICE_BURST, DENSE_VOICE_RATE, LIVE_DENSE_VOICE_RATE};
use crate::units::SampleRate;

#[derive(Default)]
pub(super) struct DenseVoices {
    /// The sample of the last dense note, counted from the player's first.
    last_sample: u64,
    /// The samples by which the voices of such notes were then ahead of their rate.
    lead: f64,
}

impl DenseVoices {
    /// Whether a dense note on this sample gets a voice.
    pub fn admit(&mut self, sample: u64, sample_rate: SampleRate, is_offline: bool) -> bool {
        let voices_a_second = if is_offline { DENSE_VOICE_RATE } else { LIVE_DENSE_VOICE_RATE };
        let spacing = sample_rate.0 / voices_a_second;
        let elapsed = sample.saturating_sub(self.last_sample) as f64;
        self.last_sample = sample;
        self.lead = (self.lead - elapsed).max(0.0);
        let is_admitted = self.lead < DENSE_VOICE_BURST * spacing;
        if is_admitted {
            self.lead += spacing;
        }
        is_admitted
    }
}
