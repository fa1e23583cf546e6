//! `rockpool render`: WAV, MIDI and SVG files.

use std::fs;

use midly::{MetaMessage, MidiMessage, Smf, TrackEventKind};

use crate::folder::Folder;

#[test]
fn render_writes_exactly_the_cycles_asked_for_at_any_block_size() {
    let folder = Folder::new();
    for block in [1, 512, 100_000] {
        let options =
            format!("--cycles 1.5 --bpm 90 --rate 44100 --block {block} --wav {block}.wav --midi {block}.mid");
        folder.listing(&format!("render - {options}"), "~ bd, 60/4");
        assert!(folder.read(&format!("{block}.wav")) == folder.read("1.wav"));
        let midi = folder.midi(&format!("{block}.mid"));
        assert_eq!(midi.microseconds_a_beat, 666_667);
        assert_eq!(midi.note_ons, [(0.0, 60), (2.0, 36)]);
        assert_eq!(midi.note_offs, [(4.0, 36), (6.0, 60)]);
    }
    let mut wav = hound::WavReader::open(folder.path().join("1.wav")).unwrap();
    assert_eq!((wav.spec().channels, wav.spec().sample_rate, wav.duration()), (2, 44_100, 176_400));
    assert!(wav.samples::<f32>().any(|sample| sample.unwrap() > 0.3));
}

#[test]
fn render_follows_the_scores_tempo_unless_it_is_given_one() {
    let folder = Folder::new();
    for (option, tempo) in [("", 400_000), ("--bpm 60", 1_000_000)] {
        let run = folder.run(&format!("render - --cycles 1 --midi a.mid {option}"), "setcpm(150/4)\ns(\"bd\")");
        assert_eq!(run.status, 0);
        assert_eq!(folder.midi("a.mid").microseconds_a_beat, tempo);
    }
}

#[test]
fn render_follows_cps_from_event_to_event_at_any_block_size_unless_it_is_given_a_tempo() {
    let folder = Folder::new();
    let score = r#"note("c*2").s("one").clip(0.5).attack(0).release(0).cps("<0.5 1 0.7>")"#;
    let onsets = |options: &str| {
        folder.listing(&format!("render - --cycles 4 --wav a.wav --midi a.mid {options}"), score);
        let left = folder.left("a.wav");
        let starts = (0..left.len())
            .filter(|at| left[*at] != 0.0 && left[at.saturating_sub(9)..*at].iter().all(|level| *level == 0.0));
        (starts.collect::<Vec<_>>(), left.len())
    };
    for block in [1, 500, 100_000] {
        let expected = vec![0, 48_000, 96_000, 120_000, 144_000, 178_286, 212_572, 260_572];
        assert_eq!(onsets(&format!("--block {block}")), (expected, 308_572), "in blocks of {block}");
    }
    let midi = folder.midi("a.mid");
    assert!(midi.note_ons.iter().map(|(beat, _)| beat.round()).eq([0.0, 2.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.0]));
    assert_eq!(midi.tempos, [(0.0, 500_000), (4.0, 250_000), (8.0, 357_143), (12.0, 500_000)]);
    assert_eq!(onsets("--bpm 120").0, (0..8).map(|note| note * 48_000).collect::<Vec<_>>());

    let run = folder.run("render - --cycles 2 --midi a.mid", r#"note("c").cps("<1 0>")"#);
    assert!(run.status == 0 && run.err.contains("passed over, first at cycle 1"), "{run:?}");
}

#[test]
fn a_banks_short_name_plays_the_same_drums_and_samples() {
    let folder = Folder::new();
    let sound = |options, bank| folder.play(options, &format!(r#"s("bd sd").bank("{bank}")"#)).quiet().left;
    for (short, long) in [("RZ1", "CasioRZ1"), ("Serge", "SergeModular"), ("percysyn", "AJKPercusyn")] {
        let built_in = |bank| folder.play("", &format!(r#"s("bd").bank("{bank}")"#)).left;
        assert!(built_in(short) == built_in(long) && built_in(short) != built_in("RolandR8"), "{short}");
    }
    let built_in = sound("", "RZ1");
    for drum in ["bd", "sd"] {
        folder.play("", "note(70).s('sine')");
        folder.write(&format!("kit/CasioRZ1_{drum}/a.wav"), folder.read("out.wav"));
    }
    assert!(sound("--samples kit", "RZ1") == sound("--samples kit", "CasioRZ1"));
    assert!(sound("--samples kit", "RZ1") != built_in);
}

#[test]
fn a_midi_file_has_the_channel_messages() {
    let folder = Folder::new();
    folder.listing("render - --cycles 1 --midi a.mid", r#"control("74:1").progNum(5).midibend(-1).miditouch(0.5)"#);
    let bytes = folder.read("a.mid");
    let messages = Smf::parse(&bytes).unwrap().tracks.remove(1).into_iter().filter_map(|event| match event.kind {
        TrackEventKind::Midi { message, .. } => Some(message),
        _ => None,
    });
    assert!(messages.eq([
        MidiMessage::Controller { controller: 74.into(), value: 127.into() },
        MidiMessage::ProgramChange { program: 5.into() },
        MidiMessage::PitchBend { bend: midly::PitchBend::min_raw_value() },
        MidiMessage::ChannelAftertouch { vel: 64.into() },
        // The file ends as a stop does.
        MidiMessage::PitchBend { bend: midly::PitchBend::mid_raw_value() },
        MidiMessage::ChannelAftertouch { vel: 0.into() },
    ]));
}

#[test]
fn a_midi_file_has_a_complete_track_for_each_lane() {
    let folder = Folder::new();
    folder.listing("render - --cycles 1 --midi a.mid", "bass: note(60)\n_$: note(61)\n$: note(60).fast(2)");
    let bytes = folder.read("a.mid");
    let told = |track: &Vec<midly::TrackEvent>| {
        let TrackEventKind::Meta(MetaMessage::TrackName(name)) = track[0].kind else { panic!("no name") };
        let messages = track.iter().filter(|event| matches!(event.kind, TrackEventKind::Midi { .. }));
        format!("{} {}", String::from_utf8_lossy(name), messages.count())
    };
    assert_eq!(
        Smf::parse(&bytes).unwrap().tracks.iter().map(told).collect::<Vec<_>>(),
        ["Rockpool 0", "bass 2", "Lane 3 4"]
    );
}

#[test]
fn the_timeline_is_drawn_with_its_edits_and_a_name_stays_text() {
    let folder = Folder::new();
    folder.write("next", "s(pure('<a>&\"'))");
    assert_eq!(folder.run("render - --cycles 2 --svg a.svg --edit 1/2:next", "bd").status, 0);
    let picture = folder.read_text("a.svg");
    assert!(picture.starts_with("<svg xmlns=\"http://www.w3.org/2000/svg\"") && picture.ends_with("</svg>\n"));
    assert!(picture.contains(">bd</text>") && picture.contains(">&#60;a&#62;&#38;&#34;</text>"), "{picture}");
    assert!(picture.contains("<polygon"), "the edit tears both notes");
    assert_eq!(folder.run("render - --cycles 2000 --svg a.svg", "bd").status, 2);
}

#[test]
fn samples_are_played_and_what_is_unknown_missing_or_broken_gets_one_notice_each() {
    let folder = Folder::new();
    fs::create_dir_all(folder.path().join("kit/blip")).unwrap();
    folder.listing("render - --cycles 1/4 --wav kit/blip/a.wav", "note(69).s('sine').clip(0.1)");
    folder.write("kit/bad.flac", "fLaC");
    folder.listing("render - --cycles 1/4 --wav out.wav --samples kit --block 1", "s('blip').gain(1)");
    let samples_of = |name| -> Vec<f32> {
        let reader = hound::WavReader::open(folder.path().join(name)).unwrap();
        reader.into_samples().map(Result::unwrap).collect()
    };
    let recorded = samples_of("kit/blip/a.wav");
    let played = samples_of("out.wav");
    assert!(played.len() == recorded.len() && played[100] != 0.0);
    assert!(recorded.iter().zip(&played).all(|(recorded, played)| (recorded - played).abs() < 1e-6));

    // Only a command that plays the score finds the unknown name.
    for (command, plays) in [("render - --cycles 2", 1), ("check -", 1), ("preset - --out a.vstpreset", 0)] {
        let run = folder.run(&format!("{command} --samples kit --samples gone"), "blip bad*2\nzap:1 zap gm_flute");
        let count = |words| run.err.matches(words).count();

        assert_eq!((run.status, count("notice"), count("sample folder gone")), (0, 2 + plays, 1), "{run:?}");
        assert_eq!(
            [count("bad.flac"), count("no sound named `zap`"), count("<stdin>:2:1")],
            [1, plays, plays],
            "{run:?}"
        );
    }
    let state = String::from_utf8_lossy(&folder.read("a.vstpreset")).replace('\\', "");
    assert!(state.contains("sample_folders") && state.contains("gone\"]") && !state.contains("\"gone"), "{state}");
}
