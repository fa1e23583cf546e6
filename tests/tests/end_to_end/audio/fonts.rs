//! SoundFonts, each made for its case. Generators go by their numbers in the specification.

use std::fs;

use proptest::prelude::*;
use rockpool_fixtures::{Font, Recording, Zone};
use rockpool_host::Host;
use serde_json::json;

use super::*;
use crate::support::{seeded_cases, state_of};

const VIBRATO_DEPTH: u16 = 6;
const CUTOFF: u16 = 8;
const PAN: u16 = 17;
const VIBRATO_RATE: u16 = 24;
const ATTACK: u16 = 34;
const HOLD: u16 = 35;
const DECAY: u16 = 36;
const SUSTAIN: u16 = 37;
const RELEASE: u16 = 38;
const KEYS: u16 = 43;
const VELOCITIES: u16 = 44;
const ATTENUATION: u16 = 48;
const COARSE_TUNE: u16 = 51;
const FINE_TUNE: u16 = 52;
const LOOP_MODE: u16 = 54;
const CENTS_PER_KEY: u16 = 56;
const CLASS: u16 = 57;
const ROOT_KEY: u16 = 58;

/// The level of a recording below, at a gain of 1.
const FULL: f64 = 0.5 * 0.5;

/// Its recordings are sines of 480 and 1,200 Hz at key 60. They last 0.2 s, and can loop in their first half.
fn font(zones: Vec<Zone>) -> Font {
    let sine = |hertz: f64| Recording {
        levels: (0..9600).map(|frame| (0.5 * (TAU * hertz * f64::from(frame) / RATE).sin()) as f32).collect(),
        root: 60,
        looped: 1200..3600,
    };
    let mut font = Font { recordings: vec![sine(480.0), sine(1200.0)], ..Font::default() };
    font.add("Glass Harp", 0, zones);
    font
}

fn looping(recording: u16) -> Zone {
    Zone::of(recording).set(LOOP_MODE, 1)
}

fn play_bytes(font: &[u8], text: &str, seconds: f64, sizes: &[usize]) -> Host {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("own.sf2");
    fs::write(&path, font).unwrap();
    let mut host = new_instance(RATE);
    host.restore(&state_of(&json!({ "format": 2, "scenes": [{ "text": text }], "sample_folders": [path] }))).unwrap();
    host.run(at(seconds), sizes).unwrap();
    host
}

/// The left channel of two seconds of notes that are played on the font's preset.
fn heard(font: &Font, notes: &str) -> Vec<f32> {
    play_bytes(&font.bytes(), &format!("{notes}.s('glass_harp').gain(1)"), 2.0, &[512]).recording.left.clone()
}

/// The level round a time, in decibels from [`FULL`].
fn level_at(wave: &[f32], seconds: f64) -> f64 {
    decibels(rms(&wave[at(seconds) - 100..at(seconds) + 100]) * 2f64.sqrt() / FULL)
}

#[test]
fn a_preset_answers_to_its_name_and_to_its_program() {
    let mut font = font(vec![looping(0)]);
    font.add("Other", 73, vec![looping(1)]);
    for (name, hertz) in
        [("glass_harp", 480.0), ("piano", 480.0), ("gm_piano", 480.0), ("gm_flute", 1200.0), ("OTHER", 1200.0)]
    {
        let host = play_bytes(&font.bytes(), &format!("note(60).s('{name}').gain(1)"), 1.0, &[512]);
        assert_near(amplitude(&host.recording.left[at(0.5)..], hertz), FULL, 1e-3);
    }
    let missing = "note(60).s('gm_tuba')";
    assert_same_sound(&play_bytes(&font.bytes(), missing, 0.2, &[512]).recording.left, &sound(missing, 0.2));
}

#[test]
fn key_and_velocity_choose_the_zones_and_all_of_them_sound() {
    let font = font(vec![
        Zone::default().set(LOOP_MODE, 1).set(CENTS_PER_KEY, 0),
        Zone::of(0).range(KEYS, 0, 60),
        Zone::of(1).range(KEYS, 60, 127).range(VELOCITIES, 0, 63),
    ]);
    for (note, levels) in [("note(59)", [0.9, 0.0]), ("note(60)", [0.9, 0.0]), ("note(61)", [0.0, 0.9])] {
        let velocity = if note == "note(61)" { 0.45 } else { 0.9 };
        let wave = heard(&font, &format!("{note}.velocity({velocity})"));
        for (hertz, level) in [480.0, 1200.0].into_iter().zip(levels) {
            assert_near(amplitude(&wave[at(0.5)..at(1.5)], hertz), FULL * level * velocity / 0.9, 1e-3);
        }
    }
    let both = heard(&font, "note(60).velocity(0.4)");
    assert!([480.0, 1200.0].iter().all(|hertz| amplitude(&both[at(0.5)..at(1.5)], *hertz) > 0.39 * FULL));
}

#[test]
fn velocity_sets_the_level_as_for_any_sound_and_the_font_balances_its_layers() {
    let deaf = looping(1).modulate(0x502, ATTENUATION, 0);
    let wave = heard(&font(vec![looping(0), deaf]), "note(60).velocity(0.5)");
    assert_near(amplitude(&wave[at(0.5)..at(1.5)], 1200.0), FULL / 2.0, 1e-3);
    assert_near(amplitude(&wave[at(0.5)..at(1.5)], 480.0), FULL / 8.0, 1e-3);
}

#[test]
fn tuning_adds_up_over_the_preset_the_instrument_and_the_note() {
    let mut font = font(vec![looping(0).set(ROOT_KEY, 48).set(COARSE_TUNE, -2).set(FINE_TUNE, 30)]);
    font.presets[0].zones = vec![Zone::of(0).set(FINE_TUNE, 20).set(ROOT_KEY, 5)];
    for (notes, semitones) in [("note(50)", 0.5), ("note(61.5)", 12.0), ("n(0)", -1.5), ("note(50).speed(2)", 12.5)] {
        assert_near(pitch(&heard(&font, notes)[at(0.1)..at(1.9)]), 480.0 * (semitones / 12f64).exp2(), 0.01);
    }
}

#[test]
fn a_loop_has_no_seam_and_may_be_left_when_the_note_ends() {
    let with_mode =
        |mode| heard(&font(vec![Zone::of(0).set(LOOP_MODE, mode).set(RELEASE, 8000)]), "note(60).clip(0.25)");
    assert_near(duration(&with_mode(0)), 0.2, 1e-3);
    assert_near(duration(&with_mode(1)), 2.0, 1e-3);
    assert_near(duration(&with_mode(3)), 0.65, 2e-3);
    let wave = heard(&font(vec![looping(0)]), "note(60.3)");
    assert!(f64::from(largest_step(&wave[at(0.01)..])) < 1.01 * FULL * TAU * 489.0 / RATE);
}

#[test]
fn the_volume_envelope_rises_in_amplitude_and_falls_in_decibels() {
    // A quarter of a second each, and then 96 dB a second.
    let zone = looping(0).set(ATTACK, -2400).set(HOLD, -2400).set(DECAY, 0).set(SUSTAIN, 250).set(RELEASE, 0);
    let font = font(vec![zone]);
    let wave = heard(&font, "note(60).clip(0.5)");
    for (seconds, level) in [(0.125, -6.0), (0.4, 0.0), (0.625, -12.0), (0.9, -24.0), (1.25, -48.0)] {
        assert_near(level_at(&wave, seconds), level, 0.2);
    }
    assert!((1.6..1.8).contains(&duration(&wave)));

    let own = heard(&font, "note(60).clip(0.5).attack(0.01).release(0.05)");
    assert_near(level_at(&own, 0.05), 0.0, 0.2);
    assert_near(duration(&own), 1.05, 2e-3);
}

#[test]
fn a_zone_has_its_level_its_pan_its_filter_and_its_vibrato() {
    let level = |zone: Zone, notes| level_at(&heard(&font(vec![zone]), notes), 1.0);
    assert_near(level(looping(0).set(ATTENUATION, 150), "note(60)"), -6.0, 0.1);
    assert_near(level(looping(0).set(PAN, -500), "note(60)"), 3.0, 0.1);
    // 7,051 cents are 480 Hz. The modulator takes two octaves off that at the highest velocity.
    assert_near(level(looping(0).set(CUTOFF, 7051), "note(60)"), -3.0, 0.1);
    assert_near(level(looping(0).set(CUTOFF, 7051).modulate(2, CUTOFF, -2400), "note(60).velocity(1)"), -24.1, 0.2);

    // -3,638 cents are 1 Hz.
    let wave = heard(&font(vec![looping(0).set(VIBRATO_DEPTH, 1200).set(VIBRATO_RATE, -3638)]), "note(60)");
    assert_near(pitch(&wave[at(0.245)..at(0.255)]), 955.0, 8.0);
    assert_near(pitch(&wave[at(0.74)..at(0.76)]), 243.0, 4.0);
}

#[test]
fn a_note_ends_those_of_its_class_and_goes_through_the_scores_effects() {
    let zone = |recording, key| looping(recording).range(KEYS, key, key).set(CENTS_PER_KEY, 0).set(CLASS, 1);
    let font = font(vec![zone(0, 46), zone(1, 42)]);
    let wave = heard(&font, "note(\"46 42\").clip(2)");
    assert!(amplitude(&wave[at(1.1)..], 480.0) < 1e-4 && amplitude(&wave[at(1.1)..], 1200.0) > 0.9 * FULL);
    assert!(level_at(&heard(&font, "note(42).lpf(300)"), 1.0) < -20.0);
}

#[test]
fn the_buffer_size_makes_no_difference() {
    let font = font(vec![looping(0).set(CUTOFF, 8000).set(RELEASE, -1200), looping(1).set(VIBRATO_DEPTH, 50)]).bytes();
    let text = "note(\"60 [63 70]*3 41\").s('piano')";
    let [first, second] = [[512].as_slice(), &[1, 37, 4000]].map(|sizes| play_bytes(&font, text, 2.5, sizes));
    assert_same_sound(&first.recording.left, &second.recording.left);
}

proptest! {
    #![proptest_config(seeded_cases(40, 19))]

    #[test]
    fn no_setting_and_no_damage_gives_a_sound_that_is_not_finite_or_never_ends(
        settings in prop::collection::vec((0..60u16, prop_oneof![Just(i16::MIN), Just(i16::MAX), any::<i16>()]), 0..12),
        damage in prop::collection::vec((1..400usize, any::<u8>()), 0..4),
    ) {
        let zone = settings.into_iter().fold(looping(0), |zone, (generator, amount)| zone.set(generator, amount));
        let mut bytes = font(vec![zone]).bytes();
        for (from_end, byte) in damage {
            let place = bytes.len() - from_end;
            bytes[place] = byte;
        }
        let host = play_bytes(&bytes, "note(\"<[0, 60, 127] ~!9>\").clip(0.05).release(0.05).s('piano')", 1.0, &[512]);
        prop_assert!(peak(&host.recording.left) <= 1.0 && duration(&host.recording.left) < 0.5);
    }
}
