use super::*;

impl Rig {
    fn lit(&self) -> String {
        let text = self.text();
        let lights = self.editor.state().live().decor.lights.iter();
        lights.map(|light| format!("{}@{}", &text[light.word.clone()], light.word.start)).collect::<Vec<_>>().join(" ")
    }

    /// The pitch of the note on the timeline that starts on each of these cycles.
    fn drawn<const N: usize>(&self, cycles: [i64; N]) -> [Option<f64>; N] {
        let notes = self.editor.state().live().timeline.notes();
        cycles.map(|cycle| notes.iter().find(|note| note.whole.begin == cycle.into()).map(|note| note.preview.pitch))
    }
}

#[test]
fn sounding_words_are_lit_in_time_and_stay_lit_through_an_edit() {
    let mut rig = Rig::new("$: note(\"60 62 ~ 64\").gain(\"<1 0.5>\")");
    rig.settle();
    assert_eq!(rig.lit(), "");
    rig.advance(980);
    assert_eq!(rig.lit(), "60@9 1@29");
    rig.advance(40);
    assert_eq!(rig.lit(), "62@12 1@29");
    rig.replace("// é\n$: note(\"60 61 62 ~ 64\").gain(\"<0.9 0.5>\")");
    assert_eq!(rig.lit(), "62@21");

    // The old score is still the one that sounds.
    rig.press(Modifiers::CTRL, Key::Enter);
    rig.advance(2100);
    assert_eq!(rig.lit(), "64@26");
    rig.advance(1800);
    assert_eq!(rig.lit(), "61@18 0.5@42");
    rig.audio.is_stopped = true;
    rig.advance(10);
    assert_eq!(rig.lit(), "");
}

#[test]
fn the_timeline_keeps_the_past_and_shows_what_is_to_come() {
    let mut rig = Rig::new("note(knob(1, 50, 70)).segment(1)");
    rig.advance(10);
    rig.advance(1000);
    assert_eq!(rig.drawn([0, 1, 2]), [Some(60.0); 3]);
    rig.set(Control::Knob(0), 1.0);
    rig.advance(10);
    assert_eq!(rig.drawn([0, 1, 2]), [60.0, 70.0, 70.0].map(Some));
    rig.evaluate("<40 41 42>");
    rig.advance(10);
    assert_eq!(rig.drawn([0, 1, 2]), [60.0, 41.0, 42.0].map(Some));
}

#[test]
fn a_row_goes_once_its_score_is_out_of_sight() {
    let mut rig = Rig::new("cb");
    rig.advance(10);
    rig.advance(1000);
    rig.evaluate("60");
    for has_row in [true, true, true, false] {
        rig.settle();
        assert_eq!(rig.painted("cb").is_some(), has_row);
        for _ in 0..3 {
            rig.advance(1000);
        }
    }
}

#[test]
fn looking_ahead_changes_no_note() {
    let text = "note(irand(40).add(40)).segment(4).degradeBy(sine).sometimes(x => x.add(note(Math.random() * 9)))";
    let mut rig = Rig::new(text);
    let (mut unwatched, _store) = Audio::with_store(text);
    for _ in 0..16 {
        rig.settle();
        assert_eq!(rig.beats(), [unwatched.beat()]);
    }
}

#[test]
fn faults_notices_and_printed_lines_are_in_the_log() {
    let mut rig = Rig::new("");
    rig.evaluate("print('sum', 1 + 2)\n$: s(\"hh*1e9\")\n$: s(\"zap*4\")\n$: s(\"Zap*4\")");
    rig.shows("Line 1: sum 3");
    rig.beats::<1>();
    rig.click("Log");
    rig.shows("Line 2, column 4: not played: this overran its budget");
    assert_eq!(rig.editor.get_all_by_label_contains("no sound named").count(), 1);
    assert_eq!(rig.editor.get_all_by_label_contains("sum 3").count(), 1);
}

#[test]
fn the_notice_for_a_tempo_sets_the_cycle() {
    let mut rig = Rig::new("setcpm(60); print(1); s('bd')");
    rig.shows("120 BPM");
    rig.click("Set Cycle to 2 beats");
    assert_eq!(rig.gestures(), "begin Cycle, 2 beats, end");
}

#[test]
fn audition_plays_until_the_host_starts_or_the_window_closes() {
    let mut rig = Rig::new("60 61 62 63");
    rig.audio.is_stopped = true;
    assert_eq!(rig.beats(), [None]);
    rig.click("Audition");
    assert_eq!(rig.beats(), [Some(60), Some(61)]);
    rig.audio.is_stopped = false;
    assert_eq!(rig.beats(), [Some(60)]);
    rig.audio.is_stopped = true;
    assert_eq!(rig.beats(), [None]);
    rig.press(Modifiers::COMMAND, Key::L);
    assert_eq!(rig.beats(), [Some(61)]);
    rig.close();
    assert_eq!((rig.beats(), rig.audio.keys_and_alarms().0, rig.gestures().as_str()), ([None], 0, ""));
}

#[test]
fn panic_ends_every_note_and_echo_and_the_score_goes_on() {
    let mut rig = Rig::new("note(\"[60,64]\").s('sine').room(1).size(9)");
    rig.beats::<1>();
    let level = |rig: &Rig| rig.store().snapshot(0).reading.levels[0];
    let loud = level(&rig);
    assert!(loud > 0.1 && rig.audio.keys_and_alarms() == (2, 0));
    rig.click("Panic");
    assert_eq!((rig.beats(), rig.audio.keys_and_alarms()), ([None; 3], (0, 16)));
    assert!(level(&rig) < loud / 300.0);
    assert!(rig.beats::<1>()[0].is_some());
    rig.settle();
    rig.shows(&format!(
        "Level {:.0} dB",
        20.0 * rig.store().snapshot(0).reading.levels.into_iter().fold(0.0, f32::max).log10()
    ));
}

#[test]
fn nothing_is_measured_for_a_closed_editor() {
    let mut rig = Rig::new("60");
    let view = rig.close();
    rig.beats::<1>();
    let reading = rig.store().snapshot(0).reading;
    assert!(reading.levels == [0.0; 2] && reading.load == 0.0 && !view.is_busy());
}

#[test]
fn processes_are_traced_logged_and_foreseen_without_being_disturbed() {
    let score = "process: { k = 60 + count(\"x\")  m = metronome(2b)\n print('now', k) }\n$: note(k).segment(1)";
    let mut rig = Rig::new(score);
    rig.settle();
    assert_eq!(rig.drawn([-1, 0, 1, 2]), [None, Some(61.0), Some(62.0), Some(63.0)]);
    rig.advance(10);
    for words in ["k: 61", "Line 2: now 61"] {
        rig.shows(words);
    }
    assert_eq!(rig.lit(), "k@11");
    rig.advance(1990);
    rig.shows("m: _");
    rig.audio.play(10);
    rig.editor.step();
    rig.shows("m: !");

    rig.evaluate(&score.replace("60", "70"));
    rig.advance(10);
    assert_eq!(rig.drawn([0, 1, 2]), [61.0, 72.0, 73.0].map(Some));
    assert_eq!(rig.beats(), [None, Some(72)]);
    rig.settle();
    for words in ["k: 72", "Line 2: now 72"] {
        rig.shows(words);
    }
}

#[test]
fn a_performance_is_lit_and_foreseen_and_shows_its_depth_and_its_old_versions() {
    let score = "(define (step) (literal 4 \"0\"))\n(define (arch) (after step (tra 1 arch) step))\n(perform arch)";
    let mut rig = Rig::new(score);
    rig.settle();
    assert_eq!(rig.drawn([0, 1, 2]), [60.0, 62.0, 64.0].map(Some));
    rig.advance(1000);
    assert_eq!(rig.lit(), "step@9 0@27 arch@41");
    rig.shows("depth 1");

    rig.evaluate(&score.replace('0', "7"));
    rig.advance(10);
    assert_eq!(rig.drawn([0, 1, 2]), [60.0, 74.0, 76.0].map(Some));
    assert_eq!(rig.beats(), [None, None, Some(74)]);
    rig.advance(10);
    for words in ["depth 2", "old step"] {
        rig.shows(words);
    }

    rig.evaluate(&score.replace("step (tra 1 arch) step", "arch"));
    rig.beats::<8>();
    rig.settle();
    rig.shows("the performance stopped in arch");
    assert!(rig.editor.query_by_label("stopped").is_some());
}
