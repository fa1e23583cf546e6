//! When a change of scene takes effect.

use rockpool_host::Reporting;

use crate::support::{BEAT, CYCLE, keys, note_offs, note_ons, stop, with_scenes};

const SCENES: [&str; 2] = ["note(run(8).add(60))", "note(run(8).add(70))"];

#[test]
fn a_scene_lands_on_the_launch_boundary_in_phase() {
    for (launch, first_new) in [("Now", 3), ("Beat", 4), ("Cycle", 8)] {
        for sizes in [[1], [512], [8192]] {
            let mut host = with_scenes(&SCENES);
            host.automate("Launch", 0, launch).unwrap();
            host.automate("Scene", BEAT + 100, 2).unwrap();
            host.run(CYCLE + BEAT, &sizes).unwrap();
            let expected =
                (0..10).map(|step| (step * BEAT / 2, if step < first_new { 60 } else { 70 } + step as u8 % 8));
            assert_eq!(note_ons(&host.recording), expected.collect::<Vec<_>>(), "{launch} {sizes:?}");
            let ends: Vec<_> = note_offs(&host.recording).into_iter().map(|(sample, _)| sample).collect();
            assert_eq!(ends, (1..10).map(|step| step * BEAT / 2).collect::<Vec<_>>());
        }
    }
}

#[test]
fn automation_on_a_bar_line_switches_there_and_a_sample_later_waits() {
    // The bar line lies between two samples.
    let line = (4.0 * 60.0 * 48_000.0 / 133.0_f64).ceil() as usize;
    for (sample, expected) in [(line - 1, [60, 70, 70]), (line, [60, 70, 70]), (line + 1, [60, 60, 70])] {
        let mut host = with_scenes(&["60", "70"]);
        host.transport.set_tempo(133.0);
        host.automate("Scene", sample, 2).unwrap();
        host.run(2 * line + 1, &[512]).unwrap();
        assert_eq!(keys(&host.recording), expected);
        assert_eq!(note_ons(&host.recording)[1].0, line);
    }
}

#[test]
fn automation_that_comes_only_with_the_next_buffer_still_switches_on_that_bar() {
    for (sample, expected) in [(96_256, vec![(CYCLE, 60), (96_256, 70)]), (96_768, vec![(CYCLE, 60)])] {
        let mut host = with_scenes(&["60", "70"]);
        host.automate("Scene", sample, 2).unwrap();
        host.run(CYCLE + BEAT, &[512]).unwrap();
        assert_eq!(note_ons(&host.recording)[1..], expected);
        assert_eq!(note_offs(&host.recording).contains(&(sample, 60)), sample == 96_256);
        stop(&mut host);
    }
}

#[test]
fn beats_are_counted_from_the_bar_line() {
    let mut host = with_scenes(&["60*7", "70*7", "80*7"]);
    host.transport.set_metre(7, 8);
    host.automate("Launch", 0, "Beat").unwrap();
    host.automate("Scene", 3 * BEAT + 100, 2).unwrap();
    host.automate("Scene", 7 * BEAT / 2 + 100, 3).unwrap();
    host.run(5 * BEAT, &[512]).unwrap();
    assert_eq!(keys(&host.recording), [60, 60, 60, 60, 60, 60, 60, 70, 70, 80]);
}

#[test]
fn the_old_scenes_notes_keep_their_length_and_an_empty_scene_is_silent() {
    let mut host = with_scenes(&["note(60).clip(1.5)"]);
    host.automate("Scene", 10, 8).unwrap();
    host.run(3 * CYCLE, &[512]).unwrap();
    assert_eq!(note_ons(&host.recording), [(0, 60)]);
    assert_eq!(note_offs(&host.recording), [(6 * BEAT, 60)]);
}

#[test]
fn a_scene_that_is_taken_back_before_its_launch_never_plays() {
    let mut host = with_scenes(&["60", "70"]);
    host.automate("Scene", BEAT, 2).unwrap();
    host.automate("Scene", CYCLE, 1).unwrap();
    host.run(CYCLE + 1, &[512]).unwrap();
    assert_eq!(keys(&host.recording), [60, 60]);
}

#[test]
fn a_scene_lands_at_once_while_the_host_is_stopped_and_at_the_seam_of_a_loop_without_a_boundary() {
    let mut host = with_scenes(&SCENES);
    host.transport.playing = false;
    host.transport.seek(1.0);
    host.automate("Scene", 10, 2).unwrap();
    host.run(100, &[64]).unwrap();
    host.transport.playing = true;
    host.transport.looped = Some(1.0..2.0);
    host.transport.seam_reporting = Reporting::Late;
    host.automate("Scene", 200, 1).unwrap();
    host.run(2 * BEAT, &[700]).unwrap();
    assert_eq!(keys(&host.recording), [72, 73, 62, 63]);
}
