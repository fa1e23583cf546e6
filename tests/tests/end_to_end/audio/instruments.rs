//! The General MIDI instruments.

use super::*;

const PROGRAMS: &str = "
    piano bright_acoustic_piano electric_grand_piano honky_tonk_piano epiano1 epiano2 harpsichord clavinet celesta
    glockenspiel music_box vibraphone marimba xylophone tubular_bells dulcimer drawbar_organ percussive_organ
    rock_organ church_organ reed_organ accordion harmonica bandoneon acoustic_guitar_nylon acoustic_guitar_steel
    electric_guitar_jazz electric_guitar_clean electric_guitar_muted overdriven_guitar distortion_guitar
    guitar_harmonics acoustic_bass electric_bass_finger electric_bass_pick fretless_bass slap_bass_1 slap_bass_2
    synth_bass_1 synth_bass_2 violin viola cello contrabass tremolo_strings pizzicato_strings orchestral_harp timpani
    string_ensemble_1 string_ensemble_2 synth_strings_1 synth_strings_2 choir_aahs voice_oohs synth_choir
    orchestra_hit trumpet trombone tuba muted_trumpet french_horn brass_section synth_brass_1 synth_brass_2
    soprano_sax alto_sax tenor_sax baritone_sax oboe english_horn bassoon clarinet piccolo flute recorder pan_flute
    blown_bottle shakuhachi whistle ocarina lead_1_square lead_2_sawtooth lead_3_calliope lead_4_chiff lead_5_charang
    lead_6_voice lead_7_fifths lead_8_bass_lead pad_new_age pad_warm pad_poly pad_choir pad_bowed pad_metallic
    pad_halo pad_sweep fx_rain fx_soundtrack fx_crystal fx_atmosphere fx_brightness fx_goblins fx_echoes fx_sci_fi
    sitar banjo shamisen koto kalimba bagpipe fiddle shanai tinkle_bell agogo steel_drums woodblock taiko_drum
    melodic_tom synth_drum reverse_cymbal guitar_fret_noise breath_noise seashore bird_tweet telephone helicopter
    applause gunshot";

/// From here on the programs are drums and sound effects.
const FIRST_UNPITCHED_PROGRAM: usize = 116;

/// One second of a note, and then silence.
fn note(name: &str, key: u8, seconds: f64) -> Vec<f32> {
    sound(&format!("note({key}).s('{name}').slow(4).clip(1/8)"), seconds)
}

#[test]
fn every_program_has_a_patch_that_is_in_tune_balanced_and_ends() {
    let names = PROGRAMS.split_whitespace().collect::<Vec<_>>();
    let plain = note("triangle", 57, 1.0);
    assert_eq!(names.len(), 128);
    for (program, name) in names.into_iter().enumerate() {
        let wave = note(&format!("gm_{name}"), 57, 3.0);
        let loudest = wave.chunks(at(0.25)).map(rms).fold(0.0, f64::max);
        assert!((0.035..0.17).contains(&loudest) && peak(&wave) < 0.65 && duration(&wave) < 2.9, "{name}: {loudest}");
        assert!(difference(&plain, &wave) > 0.1, "{name}");
        if program < FIRST_UNPITCHED_PROGRAM {
            let piece = &wave[at(0.03)..at(0.18)];
            // The level of the first four harmonics of a pitch that is so many semitones off.
            let comb = |semitones: f64| -> f64 {
                let pitch = 220.0 * (semitones / 12.0).exp2();
                (1..5).map(|harmonic| amplitude(piece, pitch * f64::from(harmonic))).sum()
            };
            assert!(comb(0.0) > 1.5 * comb(-1.0).max(comb(1.0)), "{name}");
        }
    }
}

#[test]
fn what_is_struck_dies_away_and_what_is_blown_or_bowed_holds() {
    let kept = |name: &str| {
        let wave = note(name, 60, 1.0);
        rms(&wave[at(0.7)..]) / rms(&wave[..at(0.3)])
    };
    for name in
        ["piano", "gm_marimba", "gm_acoustic_guitar_nylon", "gm_electric_bass_finger", "gm_banjo", "gm_woodblock"]
    {
        assert!(kept(name) < 0.4, "{name}");
    }
    for name in ["gm_drawbar_organ", "gm_violin", "gm_choir_aahs", "gm_trumpet", "gm_oboe", "gm_flute", "gm_pad_warm"] {
        assert!(kept(name) > 0.7, "{name}");
    }
    let clarinet = note("gm_clarinet", 57, 1.0);
    assert!(amplitude(&clarinet, 660.0) > 4.0 * amplitude(&clarinet, 440.0));
    assert!(brightness(&note("gm_trumpet", 60, 1.0)) > 1.5 * brightness(&note("gm_flute", 60, 1.0)));
}

#[test]
fn the_piano_is_in_tune_everywhere_and_brighter_when_struck_hard() {
    for key in [21, 36, 60, 84, 108] {
        let wave = note("piano", key, 0.8);
        let hertz = 440.0 * ((f64::from(key) - 69.0) / 12.0).exp2();
        assert!(
            amplitude(&wave, hertz) > amplitude(&wave, hertz * 1.012).max(amplitude(&wave, hertz / 1.012)),
            "{key}"
        );
        assert!((0.1..0.5).contains(&peak(&wave)), "{key}");
    }
    let brightness_at = |velocity| brightness(&sound(&format!("note(60).piano().velocity({velocity})"), 0.3));
    assert!(brightness_at(1.2) > 1.2 * brightness_at(0.3));
    assert_near(duration(&note("piano", 60, 2.0)), 1.22, 0.03);
    assert_near(duration(&sound(r#"note("c4 ~").piano().release(0.7)"#, 2.0)), 1.7, 0.03);
}

#[test]
fn an_unknown_name_plays_a_word_of_it_or_something_plain() {
    assert_same_sound(&note("recorder_bass_sus", 60, 0.2), &note("gm_recorder", 60, 0.2));
    assert_same_sound(&note("nothing", 60, 0.2), &note("triangle", 60, 0.2));
    let knock = play("nothing", BEAT);
    assert!(peak(&knock.left) > 0.1 && duration(&knock.left) < 0.3 && note_ons(&knock) == [(0, 36)]);
}

#[test]
fn a_new_instance_plays_drums_bass_and_a_tune_with_room_to_spare() {
    let mut host = new_instance(48_000.0);
    host.run(12 * CYCLE, &[512]).unwrap();
    let recording = &host.recording;
    assert_eq!(note_ons(recording)[0].0, 0);
    assert!([0, 1, 9].iter().all(|channel| recording.notes.iter().any(|note| note.channel == *channel)));
    for bar in recording.left.chunks(CYCLE).chain(recording.right.chunks(CYCLE)) {
        assert!((0.3..0.9).contains(&peak(bar)), "{}", peak(bar));
    }
}
