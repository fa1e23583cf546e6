use std::collections::HashSet;

use rockpool_host::{Host, Recording};
pub use rockpool_host::{document_in, state_of, with_length};

/// Samples in a cycle at 48 kHz and 120 BPM.
pub const CYCLE: usize = 96_000;
pub const BEAT: usize = CYCLE / 4;

/// On the first channel.
pub const CENTRED: [u8; 3] = [0xE0, 0, 64];
pub const NO_PRESSURE: [u8; 3] = [0xD0, 0, 0];

pub fn new_instance(rate: f64) -> Host {
    Host::load_built(crate::FORMAT, rate).unwrap()
}

pub fn load_score(host: &mut Host, text: &str) {
    host.load_scenes(&[text]).unwrap();
}

pub fn with_scenes(texts: &[&str]) -> Host {
    let mut host = new_instance(48_000.0);
    host.load_scenes(texts).unwrap();
    host
}

pub fn playing_at(rate: f64, text: &str) -> Host {
    let mut host = new_instance(rate);
    load_score(&mut host, text);
    host
}

pub fn playing(text: &str) -> Host {
    playing_at(48_000.0, text)
}

pub fn play(text: &str, frames: usize) -> Recording {
    let mut host = playing(text);
    host.run(frames, &[512]).unwrap();
    host.recording.clone()
}

/// The sample and key of each note-on.
pub fn ons(recording: &Recording) -> Vec<(usize, u8)> {
    recording.notes.iter().filter(|note| note.velocity.is_some()).map(|note| (note.sample, note.key)).collect()
}

pub fn keys(recording: &Recording) -> Vec<u8> {
    ons(recording).into_iter().map(|(_, key)| key).collect()
}

pub fn offs(recording: &Recording) -> Vec<(usize, u8)> {
    recording.notes.iter().filter(|note| note.velocity.is_none()).map(|note| (note.sample, note.key)).collect()
}

pub fn peak(samples: &[f32]) -> f32 {
    assert!(samples.iter().all(|sample| sample.is_finite()));
    samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}

/// Stops the host, and checks that the MIDI was in order and that each key went down and up in turn.
#[track_caller]
pub fn stop(host: &mut Host) {
    host.transport.playing = false;
    host.run(64, &[64]).unwrap();
    assert_none_hangs(host);
}

#[track_caller]
pub fn assert_none_hangs(host: &Host) {
    let notes = &host.recording.notes;
    let mut down = HashSet::new();
    assert!(notes.is_sorted_by_key(|note| note.sample));
    for note in notes {
        let key = (note.channel, note.key);
        assert!(if note.velocity.is_some() { down.insert(key) } else { down.remove(&key) }, "{note:?}");
    }
    assert!(down.is_empty(), "stuck: {down:?}");
    let last = |status: u8, matches: fn(&[u8; 3]) -> bool| {
        host.recording.messages.iter().map(|(.., bytes)| *bytes).rfind(|bytes| bytes[0] == status && matches(bytes))
    };
    assert!(last(0xB0, |bytes| bytes[1] == 64).is_none_or(|pedal| pedal[2] < 64), "the pedal is stuck");
    assert!(last(0xE0, |_| true).is_none_or(|wheel| wheel == CENTRED), "the wheel is stuck");
    assert!(last(0xD0, |_| true).is_none_or(|pressure| pressure == NO_PRESSURE), "the pressure is stuck");
}
