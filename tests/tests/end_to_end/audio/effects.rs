//! The effects that each note has to itself.

use super::*;

/// The decibels by which an effect changes a quiet sine.
fn response(effect: &str, hertz: f64) -> f64 {
    let wave = sound(&format!("freq({hertz}).s('sine').sustain(1).gain(0.1).{effect}"), 0.4);
    decibels(amplitude(&wave[at(0.1)..], hertz) / 0.03)
}

#[test]
fn each_filter_has_its_pass_band_slope_and_peak() {
    for (filter, passed, stopped, slope) in [
        ("lpf(200)", 30.0, [1600.0, 3200.0], 12.0),
        ("lpf(200).ftype('24db')", 30.0, [1200.0, 2400.0], 24.0),
        ("lpf(200).ftype('ladder').lpq(0)", 30.0, [1600.0, 3200.0], 24.0),
        ("hpf(2000)", 14_000.0, [250.0, 125.0], 12.0),
        ("hpf(2000).ftype(2)", 14_000.0, [400.0, 200.0], 24.0),
        ("bpf(1000)", 1000.0, [125.0, 62.5], 6.0),
    ] {
        assert_near(response(filter, passed), 0.0, 0.5);
        assert_near(response(filter, stopped[0]) - response(filter, stopped[1]), slope, 0.7);
    }
    for filter in ["lpf(400).lpq(12)", r#"hpf("400:12")"#, "lpf(400).lpq(12).ftype('24db')"] {
        assert_near(response(filter, 400.0), 12.0, 0.2);
    }
    assert_near(response("bpf(1000).bpq(10)", 1051.0), -3.0, 0.2);
    assert!(response("lpf(400).ftype(1).lpq(25)", 400.0) > response("lpf(400).ftype(1).lpq(0)", 400.0) + 20.0);
}

#[test]
fn a_filters_envelope_moves_it_by_octaves_from_its_anchor() {
    // A narrow band passes a sine at 2 kHz when it gets there.
    for (sweep, seconds) in [
        ("bpf(500).bpenv(4).bpattack(0.8)", 0.4),
        ("bpf(1000).bpenv(4).bpdecay(0.8)", 0.6),
        ("bpf(1000).bpenv(-4).bpattack(0.8)", 0.6),
        ("bpf(4000).bpenv(4).bpattack(0.8).fanchor(0.5)", 0.2),
        ("bpf(1000).bpenv(2).bprelease(0.6).clip(0.1).release(2)", 0.5),
    ] {
        let wave = sound(&format!("freq(2000).{STEADY}.bpq(20).{sweep}"), 1.0);
        let (loudest, _) = wave.chunks(at(0.01)).map(peak).enumerate().max_by(|(_, a), (_, b)| a.total_cmp(b)).unwrap();
        assert_near(loudest as f64 * 0.01, seconds, 0.015);
    }
    for filter in ["lpf(200).lpenv(5)", "lpf(200).lpenv(5).ftype('ladder')", "hpf(200).hpenv(5)"] {
        let wave = sound(&format!("note(36).s('sawtooth').{filter}"), 0.5);
        assert!(brightness(&wave[..at(0.03)]) > 1.5 * brightness(&wave[at(0.2)..]), "{filter}");
    }
}

#[test]
fn a_vowel_has_its_formants() {
    assert!(response("vowel('a')", 730.0) > response("vowel('i')", 730.0) + 15.0);
    assert!(response("vowel('i')", 2250.0) > response("vowel('o')", 2250.0) + 15.0);
    assert!(response("vowel('u')", 320.0) > response("vowel('a')", 320.0) + 15.0);
}

#[test]
fn crush_leaves_few_levels_and_coarse_holds_samples() {
    let mut levels: Vec<_> = sound(&format!("freq(100).{STEADY}.crush(4)"), 0.1)
        .iter()
        .map(|sample| (sample * 1000.0).round() as i32)
        .collect();
    levels.sort_unstable();
    levels.dedup();
    assert_eq!(levels, [-250, -125, 0, 125, 250]);
    let held = sound(&format!("freq(1010).{STEADY}.coarse(5)"), 0.1);
    assert!(held.chunks(5).all(|run| largest_step(run) == 0.0) && largest_step(&held) > 0.1);
}

#[test]
fn distortion_adds_harmonics_and_no_offset() {
    let third = |effect: &str| {
        let wave = sound(&format!("freq(200).{STEADY}.{effect}"), 0.6);
        assert!(amplitude(&wave[at(0.3)..], 0.0) < 0.005, "{effect}");
        amplitude(&wave, 600.0) / amplitude(&wave, 200.0)
    };
    assert!(third("distort(0)") < 1e-4 && third("shape(0)") < 1e-4);
    assert!(third("shape(0.4)") > 0.03 && third("shape(0.9)") > 3.0 * third("shape(0.4)"));
    let kinds = ["distort", "soft", "hard", "cubic", "diode", "asym", "fold", "sinefold", "chebyshev"];
    assert!(kinds.iter().all(|kind| third(&format!("{kind}(2)")) > 0.05));
    assert_all_differ(&kinds.map(|kind| sound(&format!("freq(200).{STEADY}.{kind}(2)"), 0.1)), 0.02);
    assert_near(response(r#"distort("3:0.25")"#, 200.0) - response("distort(3)", 200.0), -12.04, 0.01);
}

#[test]
fn gain_comes_before_distortion_and_postgain_after() {
    let level = |controls: &str| peak(&sound(&format!("freq(200).s('sine').sustain(1).{controls}"), 0.1));
    assert_near(level("velocity(0.5).postgain(0.5)"), 0.3 * 0.8 * 0.25, 1e-4);
    assert_near(level("hard(5).gain(0.1).postgain(0.5)"), 0.5, 1e-4);
}

#[test]
fn a_tremolo_has_its_rate_and_depth_and_runs_on_through_notes() {
    for (tremolo, hertz) in [("tremolo(5)", 5.0), ("tremolosync(6)", 3.0)] {
        let wave = sound(&format!(r#"freq("2000*7").{STEADY}.{tremolo}.tremolodepth(0.8).tremoloshape('sine')"#), 1.0);
        for (turns, level) in [(0.25, 1.0), (0.75, 0.2), (1.25, 1.0), (2.5, 0.6)] {
            assert_near(peak(&wave[at(turns / hertz) - 12..][..24]) / 0.3, level, 0.02);
        }
    }
    let chopped = sound(&format!("freq(103).{STEADY}.tremolo(7).tremoloshape('square')"), 1.0);
    assert_audible(&chopped[..at(0.07)]);
    assert_eq!(peak(&chopped[at(0.08)..at(0.14)]), 0.0);
    assert!(largest_step(&chopped) < 0.008);
}

#[test]
fn a_phaser_sweeps_a_notch_round_its_centre() {
    let wave = sound(&format!("freq(1500).{STEADY}.phaser(2).phasercenter(1500)"), 0.6);
    let level = |seconds| peak(&wave[at(seconds) - 24..][..48]);
    assert!(level(0.25) < 0.02 && level(0.5) < 0.02 && level(0.125) > 0.2 && level(0.375) > 0.2);
    assert_near(response("phaser(2).phaserdepth(0)", 1000.0), 0.0, 0.01);
}

#[test]
fn a_note_cuts_the_last_one_of_its_group_and_no_other() {
    for (groups, left) in [("1", 0.0), ("1 2", 0.3), ("0", 0.3)] {
        let wave = sound(&format!(r#"freq("110 330").{STEADY}.clip(2).cut("{groups}")"#), 1.5);
        assert_near(amplitude(&wave[at(1.02)..], 110.0), left, 0.001);
        assert_near(amplitude(&wave[at(1.02)..], 330.0), 0.3, 0.001);
        assert!(largest_step(&wave) < 0.025);
    }
}

#[test]
fn pan_keeps_the_power() {
    for (pan, left, right) in [(0.0, 0.424, 0.0), (0.5, 0.3, 0.3), (1.0, 0.0, 0.424)] {
        let recording = play(&format!("note(69).s('sine').sustain(1).gain(1).pan({pan})"), 4800);
        assert_near(peak(&recording.left), left, 0.001);
        assert_near(peak(&recording.right), right, 0.001);
    }
}
