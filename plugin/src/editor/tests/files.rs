use std::fs;
use std::path::Path;

use midly::{MetaMessage, Smf, TrackEventKind};

use super::*;

impl Rig {
    /// Types a whole path into the file dialog's field for a name.
    fn choose_file(&mut self, path: &Path) {
        self.editor.run_steps(2);
        self.replace(path.to_str().unwrap());
        self.press(Modifiers::NONE, Key::Enter);
    }
}

#[test]
fn a_preset_replaces_the_text_and_undo_brings_that_back_even_in_another_window() {
    let mut rig = Rig::new("60");
    rig.type_keys("61 ");
    rig.click("Presets");
    rig.click("Nocturne");
    assert!(rig.store().score(0).text().contains("piano"));
    let view = rig.close();
    rig.reopen(view);
    rig.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(rig.text(), "61 60");
}

#[test]
fn a_preset_is_shown_from_its_top() {
    let mut rig = Rig::new("");
    let top = |rig: &Rig| rig.editor.get_by_role(Role::MultilineTextInput).rect().top();
    let unscrolled = top(&rig);
    rig.replace(&"bd\n".repeat(500));
    rig.editor.run_steps(3);
    assert!(top(&rig) < -5000.0);
    rig.click("Presets");
    rig.click("Undertow");
    rig.editor.run_steps(3);
    assert_eq!(top(&rig), unscrolled);
}

#[test]
fn what_a_host_replaces_can_be_undone_though_the_editor_was_never_open() {
    let mut rig = Rig::new("mine");
    rig.close();
    for preset in 0..40 {
        rig.store().load(&state_with(&format!("é{preset}")));
    }
    rig.reopen(View::default());
    rig.store().load(&state_with("last"));
    rig.editor.run_steps(2);
    assert_eq!(rig.text(), "last");
    for _ in 0..40 {
        rig.press(Modifiers::COMMAND, Key::Z);
    }
    assert_eq!(rig.text(), "mine");
}

#[test]
fn a_score_is_saved_and_opened_and_no_file_is_replaced_unasked() {
    let mut rig = Rig::new("60 // é");
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("song.strudel");
    rig.press(Modifiers::COMMAND, Key::S);
    rig.choose_file(&folder.path().join("song"));
    assert_eq!(fs::read_to_string(&path).unwrap(), "60 // é");

    rig.press(Modifiers::COMMAND, Key::S);
    rig.editor.run_steps(2);
    rig.type_keys("copy\n");
    assert!(folder.path().join("copy.strudel").exists());

    fs::write(&path, b"\xef\xbb\xbf61\r\n62").unwrap();
    for label in ["File", "Save the score…", "Save", "Keep it", "File", "Open a score…"] {
        rig.click(label);
    }
    rig.choose_file(&path);
    assert_eq!((rig.text().as_str(), rig.store().score(0).lanes()), ("61\n62", 2));
    rig.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(rig.text(), "60 // é");

    fs::write(&path, [0; 9]).unwrap();
    rig.press(Modifiers::COMMAND, Key::O);
    rig.choose_file(&path);
    rig.shows("it is not text");
    assert_eq!(rig.text(), "60 // é");
}

#[test]
fn exports_follow_the_parameters_and_leave_the_music_alone() {
    let mut rig = Rig::new("low: note(40)\n$: note(60)\nhigh: note(80)");
    let folder = tempfile::tempdir().unwrap();
    rig.choose(Control::Lane(1), 0);
    rig.choose(Control::Cycle, 1);
    rig.beats::<1>();
    rig.click("Export");
    for (button, name) in [("MIDI file…", "a"), ("WAV file…", "a"), ("WAV file…", "missing/a")] {
        rig.click(button);
        rig.choose_file(&folder.path().join(name));
        rig.settle();
        rig.shows(if name == "a" { "Exported" } else { "Cannot export" });
    }
    let bytes = fs::read(folder.path().join("a.mid")).unwrap();
    let tracks = Smf::parse(&bytes).unwrap().tracks;
    let names = tracks.iter().map(|track| track[0].kind);
    assert!(
        names.eq(["Rockpool", "low", "high"].map(|name| TrackEventKind::Meta(MetaMessage::TrackName(name.as_bytes()))))
    );
    assert_eq!(
        (tracks[0][1].kind, tracks[1].len()),
        (TrackEventKind::Meta(MetaMessage::Tempo(500_000.into())), 2 + 2 * 8)
    );
    let mut sound = hound::WavReader::open(folder.path().join("a.wav")).unwrap();
    assert_eq!((sound.spec().sample_rate, sound.duration()), (2000, 8 * 2000));
    assert!(sound.samples::<f32>().any(|sample| sample.unwrap() > 0.1));
    assert_eq!(rig.beats(), [None, Some(80)]);
}

#[test]
fn a_cancelled_export_leaves_no_file() {
    let mut rig = Rig::new("note(\"[30 .. 90]*99\").release(9)");
    let folder = tempfile::tempdir().unwrap();
    rig.click("Export");
    rig.click("Cycles");
    rig.replace("4000");
    rig.click("WAV file…");
    rig.choose_file(&folder.path().join("a"));
    rig.shows("Exporting");
    rig.click("Cancel the export");
    rig.settle();
    rig.shows("cancelled");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}
