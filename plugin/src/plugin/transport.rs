//! Translates nice-plug's transport into the player's.

use nice_plug::prelude::Transport as HostTransport;

use crate::player::{Loop, Transport};
use crate::units::{Beats, Bpm, Seconds};

/// Only what the host said: nice-plug's own estimates assume that the tempo and the metre have never changed.
pub fn reported(host: &HostTransport, is_split: bool) -> Transport {
    let seconds_by_samples = host.pos_samples.map(|samples| samples as f64 / f64::from(host.sample_rate));
    Transport {
        playing: host.playing,
        beats: host.pos_beats.map(Beats),
        seconds: host.pos_seconds.or(seconds_by_samples).map(Seconds),
        tempo: host.tempo.map(Bpm),
        bar_beats: bar_beats(host),
        bar_unit: host.time_sig_denominator,
        bar_start: host.bar_start_pos_beats.map(Beats),
        bar_number: host.bar_number.map(f64::from),
        looped: host.loop_range_beats.map(|(start, end)| Loop { start: Beats(start), end: Beats(end) }),
        split: is_split,
    }
}

fn bar_beats(host: &HostTransport) -> Option<Beats> {
    Some(Beats::of_bar(host.time_sig_numerator?.into(), host.time_sig_denominator?.into()))
}
