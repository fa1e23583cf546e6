//! Saving and loading a project.

use rockpool_host::FORMAT_1;
use serde_json::{Value, json};

use crate::support::{
    CYCLE, assert_audible, document_in, keys, load_score, new_instance, note_offs, note_ons, peak, playing, state_of,
    stop, with_length, with_scenes,
};

#[test]
fn a_saved_project_plays_the_same_with_the_editor_never_opened() {
    let text = "// été 🌊\n$: note(\"0 7\".add(knob(3, 40, 80))).s(\"square\")";
    let mut first = playing(text);
    first.automate("Knob 3", 0, 0.25).unwrap();
    first.run(CYCLE, &[512]).unwrap();
    let saved = first.save().unwrap();

    let mut second = new_instance(48_000.0);
    second.restore(&saved).unwrap();
    second.run(CYCLE, &[512]).unwrap();
    assert_eq!(note_ons(&second.recording), [(0, 50), (CYCLE / 2, 57)]);
    assert_audible(&second.recording.left);
    assert!(second.recording == first.recording);
    assert_eq!(document_in(&second.save().unwrap()), json!({ "format": 1, "scenes": [{ "text": text }] }));
}

#[test]
fn a_prelude_is_saved_with_the_project_and_found_again_in_a_state_that_is_cut_short() {
    let document =
        json!({ "format": 2, "scenes": [{ "text": "note(root)" }], "prelude": "const root = 50", "mpe": false });
    let whole = state_of(&document);
    let json = String::from_utf8_lossy(&whole[8..]).into_owned();
    let cut = with_length(&json.as_bytes()[..json.find("mpe").unwrap()]);
    for state in [whole, cut] {
        let mut host = new_instance(48_000.0);
        let _ = host.restore(&state);
        host.run(CYCLE, &[512]).unwrap();
        assert_eq!(note_ons(&host.recording), [(0, 50)]);
        assert_eq!(document_in(&host.save().unwrap())["prelude"], "const root = 50");
    }
}

#[test]
fn parameters_are_saved_and_those_that_a_state_leaves_out_are_reset() {
    let mut first = with_scenes(&["1", "60 61"]);
    for (name, value) in [("Scene", "2"), ("Transpose", "-12"), ("Cycle", "2 beats")] {
        first.automate(name, 0, value).unwrap();
    }
    first.run(1, &[1]).unwrap();
    let mut second = new_instance(48_000.0);
    second.restore(&first.save().unwrap()).unwrap();
    second.run(CYCLE / 2, &[512]).unwrap();
    load_score(&mut second, "70 71");
    second.run(1, &[1]).unwrap();
    assert_eq!(note_ons(&second.recording), [(0, 48), (CYCLE / 4, 49), (CYCLE / 2, 71)]);
}

#[test]
fn parameters_that_were_saved_out_of_range_are_brought_into_it() {
    let state = br#"{"version":"0.1.0","params":{"scene":{"i32":-7},"cycle":{"f32":0.0},"transpose":{"i32":2147483647},
        "swing":{"f32":1e30},"volume":{"f32":1e30}},
        "fields":{"document":"{\"format\":1,\"scenes\":[{\"text\":\"12\"}]}"}}"#;
    let mut host = new_instance(48_000.0);
    host.restore(&with_length(state)).unwrap();
    host.run(CYCLE + 1, &[512]).unwrap();
    assert_eq!(note_ons(&host.recording), [(0, 60), (CYCLE, 60)]);
    assert_audible(&host.recording.left);
    assert!(peak(&host.recording.left) <= 1.0);
}

#[test]
fn format_1_opens_whole_and_is_saved_again_as_it_was() {
    let mut host = new_instance(48_000.0);
    host.restore(&with_length(FORMAT_1.as_bytes())).unwrap();
    let saved = host.save().unwrap();
    assert_eq!(document_in(&saved), document_in(&with_length(FORMAT_1.as_bytes())));
    let parameters = |json: &[u8]| serde_json::from_slice::<Value>(json).unwrap()["params"].take();
    let mut expected = parameters(FORMAT_1.as_bytes());
    // It gains the parameters that came later, set to play as it did.
    expected["follow"] = json!({ "i32": 1 });
    expected["restart"] = json!({ "bool": false });
    expected["outputs"] = json!({ "i32": 0 });
    assert_eq!(parameters(&saved[8..]), expected);
}

#[test]
fn every_scene_of_format_1_plays_as_it_did() {
    let played = (1..=8).map(|scene| {
        let mut host = new_instance(48_000.0);
        host.restore(&with_length(FORMAT_1.as_bytes())).unwrap();
        host.automate("Scene", 0, scene).unwrap();
        host.run(CYCLE, &[512]).unwrap();
        keys(&host.recording)
    });
    // The last scene does not compile.
    let expected: [&[u8]; 8] =
        [&[62, 63, 62, 63], &[64, 65, 64, 65], &[77, 77], &[67, 68], &[62, 64], &[65, 62, 65], &[4], &[]];
    assert_eq!(played.collect::<Vec<_>>(), expected);
}

#[test]
fn a_score_that_is_loaded_during_playback_takes_over_at_once() {
    let mut host = playing("60");
    host.run(30_000, &[512]).unwrap();
    load_score(&mut host, "70*4");
    host.run(CYCLE - 29_999, &[512]).unwrap();
    assert_eq!(note_ons(&host.recording), [(0, 60), (48_000, 70), (72_000, 70), (CYCLE, 70)]);
    assert_eq!(note_offs(&host.recording)[0], (30_000, 60));
    stop(&mut host);
}

#[test]
fn the_last_of_many_loads_plays_even_if_the_host_was_not_processing() {
    let mut host = new_instance(48_000.0);
    for round in 0..4 {
        for key in 0..50 {
            load_score(&mut host, &(round + key).to_string());
        }
        host.run(CYCLE, &[8192]).unwrap();
    }
    assert_eq!(note_ons(&host.recording), [(0, 49), (CYCLE, 50), (2 * CYCLE, 51), (3 * CYCLE, 52)]);
}

#[test]
fn what_cannot_be_played_or_understood_is_silent_and_saved_again() {
    let broken = json!({ "format": 1, "scenes": [{ "text": "note(\"c\").notYetInvented()" }] });
    let newer = json!({ "format": 9, "scenes": [{ "text": "~", "name": "A" }, { "text": "b" }], "folders": ["x"] });
    let unreadable = json!({ "format": 9, "scenes": { "first": "bd sd" } });
    for (document, place) in [(broken, ""), (newer, ""), (unreadable, "/unreadable")] {
        let mut host = new_instance(48_000.0);
        host.restore(&state_of(&document)).unwrap();
        host.run(1000, &[500]).unwrap();
        assert_eq!(host.recording.notes, []);
        assert_eq!(peak(&host.recording.left), 0.0);
        assert_eq!(document_in(&host.save().unwrap()).pointer(place), Some(&document));
    }
}
