//! Every habit at once, in random songs.

use std::collections::BTreeMap;
use std::ops::Range;

use proptest::prelude::*;
use proptest::sample::{select, subsequence};

use rockpool_host::Reporting::{self, Early, Event, Late, Split};

use rockpool_host::{Metre, Tempo};

use super::*;
use crate::support::{load_score, seeded_cases};

/// The notes of [`SCORE`], with their keys and their rhythm passed through a process.
const RELAYED: &str = "const steps = run(21).add(40).slow(3)
    relay(hit!) = hit
    process: { key = steps  pulse = relay(steps) }
    note(key).struct(pulse)";

/// A song, and the habits of the host that plays it. Positions are counted in sixteenth notes.
#[derive(Debug)]
struct Song {
    rate: f64,
    tempo: f64,
    buffer_sizes: Vec<usize>,
    /// The tempo that the song steps to at each of these positions.
    tempos: BTreeMap<u8, f64>,
    metres: Vec<MetreChange>,
    looped: Option<Range<u8>>,
    seam_reporting: Reporting,
    change_reporting: Reporting,
    habits: Vec<Habit>,
    seeks: Vec<i8>,
}

#[derive(Debug)]
struct MetreChange {
    /// How long the metre before this one lasts.
    after_bars: u8,
    count: u16,
    unit: u16,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Habit {
    Rounds,
    Automates,
    AdjoinsBuffers,
    PlaysRelayedScore,
}

const HABITS: &[Habit] = &[Habit::Rounds, Habit::Automates, Habit::AdjoinsBuffers, Habit::PlaysRelayedScore];

fn any_buffer_size() -> impl Strategy<Value = usize> {
    prop_oneof![1..64usize, 64..4096usize, select(&[256, 500, 512, 1000])]
}

fn any_metre_change() -> impl Strategy<Value = MetreChange> {
    let metre = select(&[(3, 4), (7, 8), (4, 4), (5, 4)]);
    (1..3u8, metre).prop_map(|(after_bars, (count, unit))| MetreChange { after_bars, count, unit })
}

prop_compose! {
    fn any_song()(
        rate in select(&[22_050.0, 44_100.0, 48_000.0]),
        tempo in select(&[120.0, 120.1, 133.0, 174.0, 240.0]),
        buffer_sizes in prop::collection::vec(any_buffer_size(), 1..4),
        tempos in prop::collection::btree_map(1..40u8, 90.0..250.0f64, 0..3),
        metres in prop::collection::vec(any_metre_change(), 0..3),
        looped in prop::option::of((0..16u8, 4..24u8).prop_map(|(start, length)| start..start + length)),
        seam_reporting in select(&[Split, Event, Late, Early]),
        change_reporting in select(&[Split, Event, Late]),
        habits in subsequence(HABITS, 0..=HABITS.len()),
        seeks in prop::collection::vec(-16..48i8, 0..3),
    ) -> Song {
        Song { rate, tempo, buffer_sizes, tempos, metres, looped, seam_reporting, change_reporting, habits, seeks }
    }
}

fn beats(sixteenths: impl Into<f64>) -> f64 {
    sixteenths.into() / 4.0
}

impl Song {
    fn host(&self) -> Host {
        let mut host = host_at(self.rate, self.tempo);
        let transport = &mut host.transport;
        transport.tempos = self.tempos.iter().map(|(position, bpm)| Tempo::at(beats(*position), *bpm)).collect();
        // A position from before the loop would come with the metre of its end, which no host would say.
        if self.seam_reporting != Early {
            for change in &self.metres {
                let last = *transport.metres.last().unwrap();
                let beat = last.beat + f64::from(change.after_bars) * last.bar_beats();
                transport.metres.push(Metre::at(beat, change.count, change.unit));
            }
        }
        transport.looped = self.looped.as_ref().map(|looped| beats(looped.start)..beats(looped.end));
        transport.seam_reporting = self.seam_reporting;
        transport.change_reporting = self.change_reporting;
        if self.habits.contains(&Habit::PlaysRelayedScore) {
            load_score(&mut host, RELAYED);
            host.automate("Output", 0, "MIDI only").unwrap();
        }
        if self.habits.contains(&Habit::Rounds) {
            host.transport.distort = rounded;
        }
        if self.habits.contains(&Habit::Automates) {
            keep_automating(&mut host, 300_000);
        }
        host.adjoining_buffers = self.habits.contains(&Habit::AdjoinsBuffers);
        host
    }

    /// Whether a seek over so many beats can be told from a correction, a seam and a position that is given early.
    fn is_clear_seek(&self, distance: f64) -> bool {
        let loop_beats = self.looped.as_ref().map_or(0.0, |looped| beats(looped.end - looped.start));
        distance >= 0.02 && (distance - loop_beats).abs() >= 0.02 && self.seam_reporting != Early
    }

    fn play_and_check(&self) {
        let sizes = &self.buffer_sizes;
        let mut host = self.host();
        host.run(200_000, sizes).unwrap();
        for seek in &self.seeks {
            let target = beats(*seek);
            if self.is_clear_seek((target - host.transport.beats()).abs()) {
                host.transport.seek(target);
                host.run(40_000, sizes).unwrap();
            }
        }
        // What is told late can only be followed late.
        let lateness = if self.change_reporting == Late { 3 * sizes.iter().max().unwrap() } else { 0 };
        host.transport.looped = None;
        host.run(lateness, sizes).unwrap();
        // The host stops between two notes, where no tolerance can change their number.
        while !(0.3..0.7).contains(&(7.0 * host.transport.bars(host.transport.beats())).rem_euclid(1.0)) {
            host.run(200, sizes).unwrap();
        }
        let rounding = if self.habits.contains(&Habit::Rounds) { 2 } else { 1 };
        assert_locked(&mut host, lateness + rounding, "");
    }
}

proptest! {
    #![proptest_config(seeded_cases(96, 6))]

    #[test]
    fn each_note_plays_once_and_on_time(song in any_song()) {
        song.play_and_check();
    }
}
