//! Folders as people have them, paths in a score, and aliases.

use rockpool_fixtures::{Font, Recording, Zone, level_wav, wav};
use serde_json::json;

use crate::folder::Folder;

/// The files have the levels 1, 2, 3 and so on.
fn with_files(names: &[&str]) -> Folder {
    let folder = Folder::new();
    for (name, level) in names.iter().zip(1u8..) {
        folder.write(&format!("kit/{name}"), level_wav(f32::from(level) / 100.0));
    }
    folder
}

#[test]
fn a_folder_at_any_depth_is_a_sound() {
    let folder = with_files(&[
        "My Pack/Drums/Kicks/a.wav",
        "My Pack/Drums/Kicks/b.WAV",
        "My Pack/Dry/Snares/a.wav",
        "My Pack/Wet/Snares/a.wav",
        "My Pack/hats/a.wav",
        "hats/a.wav",
        "My Pack/saw/a.wav",
        "__MACOSX/Kicks/a.wav",
        "My Pack/Drums/Kicks/a.caf",
    ]);
    let played =
        folder.play("--samples kit", "s(\"kicks kicks:1 drums_kicks snares dry_snares wet_snares my_pack_hats hats\")");
    assert_eq!(played.quiet().levels(8), [1, 2, 1, 3, 3, 4, 5, 6]);
    assert_eq!(folder.play("--samples kit", "s(\"snares kicks:2\").bank('wet')").levels(2), [4, 9]);
    assert!(folder.play("--samples kit", "s('saw')").left == folder.play("", "s('saw')").left);
}

#[test]
fn every_file_has_a_name_that_can_be_typed() {
    let names = [
        "Amen Break 170bpm.wav",
        "cafe\u{301}.wav",
        "กลองใหญ่.wav",
        "a b.wav",
        "a_b.wav",
        "07.wav",
        "Hi-Hat.wav",
        "🥁.wav",
    ];
    let played =
        with_files(&names).play("--samples kit", "s(\"amen_break_170bpm café กลองใหญ่ a_b_2 a_b 07 hi-hat sound\")");
    assert_eq!(played.quiet().levels(8), [1, 2, 3, 4, 5, 6, 7, 8]);
}

#[test]
fn a_folders_own_map_counts_and_finds_the_files_beside_it() {
    let folder = with_files(&["raw/a.wav", "raw/b c.wav", "machines/x/d.wav", "café.wav"]);
    let base = "https://example.org/ann/kit/main/machines/";
    let map = json!({ "_base": base, "zap": ["raw/b%20c.wav", "raw/a.wav"], "pop": "x/d.wav", "keys": { "c3": "raw/a.wav" } });
    folder.write("kit/strudel.json", map.to_string());
    for arguments in ["--samples kit", "--samples kit/strudel.json"] {
        let played = folder.play(arguments, "s(\"zap zap:1 pop keys\")").quiet();
        assert_eq!(played.levels(4), [2, 1, 3, 1]);
    }
    let from_windows: Vec<_> =
        "\u{feff}{ \"zap\": \"cafe\u{301}.wav\" }".encode_utf16().flat_map(u16::to_le_bytes).collect();
    folder.write("kit/strudel.json", from_windows);
    assert_eq!(folder.play("--samples kit", "s('zap')").quiet().levels(1), [4]);
    folder.write("kit/strudel.json", "{ \"zap\": ");
    assert_eq!(folder.play("--samples kit", "s('raw')").saying("strudel.json").saying("line 1").levels(1), [1]);
}

#[test]
fn a_path_in_a_score_starts_from_the_scores_folder() {
    let folder = with_files(&["zap/a.wav", "pop.wav"]);
    let whole = folder.path().join("kit").display().to_string().replace('\\', "/");
    for call in
        ["samples('kit')", "samples({ zap: 'zap/a.wav', pop: ['pop.wav'] }, './kit/')", &format!("samples('{whole}')")]
    {
        assert_eq!(folder.play("", &format!("{call}; s(\"zap pop\")")).quiet().levels(2), [1, 2], "{call}");
    }
    folder.write("songs/a.strudel", "samples('../kit'); s('zap')");
    assert_eq!(folder.run("check songs/a.strudel", "").err, "");
    folder.play("", "\n  samples('gone'); s('sine')").saying("cannot read the sample folder").saying("2:3");
    folder.play("", "samples('//server/kit'); s('sine')").saying("is on another computer");
}

#[test]
fn aliases_name_samples_and_built_in_sounds() {
    let folder = with_files(&["Big_bd/a.wav", "Big_sd/a.wav"]);
    for (calls, pattern) in [
        ("aliasBank('Big', 'b')", "s(\"bd sd\").bank('b')"),
        ("aliasBank({ Big: ['x', 'b'] })", "s(\"b_bd x_sd\")"),
        ("soundAlias('big_bd', 'Boom'); soundAlias('Big_sd', 'bd')", "s(\"boom bd\")"),
    ] {
        assert_eq!(folder.play("--samples kit", &format!("{calls}; {pattern}")).quiet().levels(2), [1, 2], "{calls}");
    }
    for (aliased, plain) in [
        ("soundAlias('sawtooth', 'buzz'); note('c3').s('buzz')", "note('c3').s('sawtooth')"),
        ("aliasBank('RolandTR808', 'eight'); s('bd').bank('eight')", "s('bd').bank('RolandTR808')"),
    ] {
        assert!(folder.play("", aliased).quiet().left == folder.play("", plain).left, "{aliased}");
    }
    folder.play("", "soundAlias('nothing', 'x'); s('sine')").saying("no sound named `nothing`");
    let doubling = "aliasBank('big', Array.from({ length: 60 }, (_, place) => 'big_' + place)); s('sine')";
    folder.play("--samples kit", doubling).saying("too many names");
}

#[test]
fn a_wavetable_repeats_its_first_wave_at_the_notes_pitch() {
    let folder = Folder::new();
    let first = (0..2048u16).map(|frame| if frame < 1024 { 0.5 } else { -0.5 });
    folder.write("table.wav", wav(&first.chain([0.9; 2048]).collect::<Vec<_>>()));
    let played = folder.play("", "samples({ wt_own: 'table.wav' }); freq(100).s('wt_own')").quiet();
    let rises = played.left.windows(2).filter(|pair| pair[0] < 0.0 && pair[1] >= 0.0).count();
    assert!((199..=200).contains(&rises), "{rises}");
}

#[test]
fn what_is_passed_over_in_a_folder_is_named() {
    let folder = with_files(&["a.wav", "voice/b.m4a"]);
    #[cfg(unix)]
    std::os::unix::fs::symlink("..", folder.path().join("kit/voice/up")).unwrap();
    folder.play("--samples kit", "s('a')").saying("b.m4a is left out");
    folder.write("empty/read me.txt", "");
    folder.play("--samples empty", "s('bd')").saying("has no sounds");
    folder.write("font.sf2", "RIFF");
    folder.play("--samples font.sf2", "s('piano')").saying("font.sf2: it is damaged");
}

#[test]
fn a_note_that_a_font_cannot_play_in_full_gets_a_notice() {
    const KEYS: u16 = 43;
    let folder = Folder::new();
    let recording = Recording { levels: vec![0.1; 4800], root: 60, looped: 0..0 };
    let mut font = Font { recordings: vec![recording], ..Font::default() };
    font.add("Thick", 0, vec![Zone::of(0).range(KEYS, 60, 60); 9]);
    folder.write("own.sf2", font.bytes());
    let played = folder.play("--samples own.sf2", "note(60).s('thick')");
    assert_eq!(played.saying("more than 8 layers").levels(1), [40]);
    folder.play("--samples own.sf2", "note(61).s('thick')").saying("`thick` has no recording for this note");
}
