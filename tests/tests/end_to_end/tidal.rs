//! A Tidal score in a host.

use rockpool_host::Input;
use serde_json::json;

use crate::support::{BEAT, CYCLE, document_in, new_instance, note_offs, note_ons, playing, state_of, stop};

#[test]
fn a_project_reopens_playing_the_blocks_that_were_running_with_its_transitions_over() {
    let running = "d1 $ n 0 # s \"midi\"\n\n-- evaluation 1 of performance 0000002a\n\nd2 $ n \"~ 4\" # s \"midi\"\n\n\
        -- evaluation 2 of performance 0000002a\n\njumpIn 1 8 $ n 7 # s \"midi\"";
    let scenes = json!([{ "text": running, "draft": "d1 $ n 12 # s \"midi\"\n\nhush" }]);
    let mut host = new_instance(48_000.0);
    host.restore(&state_of(&json!({ "format": 2, "scenes": scenes }))).unwrap();
    let saved = host.save().unwrap();
    assert_eq!(document_in(&saved)["scenes"], scenes);

    let mut reopened = new_instance(48_000.0);
    reopened.restore(&saved).unwrap();
    reopened.run(CYCLE, &[512]).unwrap();
    assert_eq!(note_ons(&reopened.recording), [(0, 67), (2 * BEAT, 64)]);
    assert!(reopened.recording.left.iter().all(|sample| *sample == 0.0));
}

#[test]
fn a_nudged_note_starts_and_ends_late_in_any_buffers_and_a_stop_drops_it() {
    for sizes in [[1], [333], [8192]] {
        let mut host = playing(r#"d1 $ n "0 1 2 3" # s "midi" # legato 0.5 # nudge "0.625 0.0625 0 1""#);
        host.run(CYCLE, &sizes).unwrap();
        assert_eq!(note_ons(&host.recording), [(BEAT + 3000, 61), (BEAT + 6000, 60), (2 * BEAT, 62)]);
        assert_eq!(note_offs(&host.recording), [(39_000, 61), (42_000, 60), (60_000, 62)]);
        stop(&mut host);
        host.transport.playing = true;
        host.run(BEAT + 1000, &sizes).unwrap();
        assert_eq!(note_ons(&host.recording).len(), 3);
    }
}

#[test]
fn a_score_reads_a_knob_and_a_controller() {
    let mut host = playing(r#"d1 $ n (segment 4 $ 12 * knob 2 + 24 * cF 0 "74") # s "midi""#);
    host.automate("Knob 2", 0, 0).unwrap();
    host.automate("Knob 2", BEAT / 2, 1).unwrap();
    host.send(BEAT + 100, Input::Midi([0xB0, 74, 127]));
    host.run(3 * BEAT, &[512]).unwrap();
    assert_eq!(note_ons(&host.recording), [(0, 60), (BEAT, 72), (2 * BEAT, 96)]);
}
