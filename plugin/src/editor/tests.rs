use std::cell::{Cell, RefCell};

use egui::accesskit::Role;
use egui::{Event, Key, Modifiers, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use nice_plug::params::persist::PersistentField;

use super::marks::{marks, moved};
use super::*;
use crate::store::tests::Audio;
use crate::store::{Document, Store};

#[derive(Default)]
struct FakeHost {
    gestures: RefCell<Vec<(usize, Gesture)>>,
    modifications: Cell<usize>,
    scene: Cell<usize>,
}

impl Host for FakeHost {
    fn knobs(&self) -> [f32; KNOBS] {
        [0.5; KNOBS]
    }

    fn turn(&self, knob: usize, gesture: Gesture) {
        self.gestures.borrow_mut().push((knob, gesture));
    }

    fn scene(&self) -> usize {
        self.scene.get()
    }

    fn choose_scene(&self, scene: usize) {
        self.scene.set(scene);
    }

    fn mark_modified(&self) {
        self.modifications.set(self.modifications.get() + 1);
    }
}

fn open<'a>(store: &'a Store, host: &'a FakeHost) -> Harness<'a, View> {
    let show = |ui: &mut egui::Ui, view: &mut View| view.show(ui, store, host);
    let mut editor = Harness::builder().with_size(SIZE).build_ui_state(show, View::default());
    editor.get_by_role(Role::MultilineTextInput).focus();
    editor.run_steps(2);
    editor
}

fn replace_text(editor: &mut Harness<View>, text: &str) {
    editor.key_press_modifiers(Modifiers::COMMAND, Key::A);
    editor.event(Event::Text(text.to_owned()));
    editor.run_steps(2);
}

fn press_ctrl_enter(editor: &mut Harness<View>) {
    editor.key_press_modifiers(Modifiers::CTRL, Key::Enter);
    editor.run_steps(2);
}

#[test]
fn typing_keeps_a_draft_and_ctrl_enter_plays_it() {
    let ((mut audio, store), host) = (Audio::with_store("60*4"), FakeHost::default());
    let mut editor = open(&store, &host);
    replace_text(&mut editor, "// pasted\r\n72*4");
    editor.get_by_label("Edited, not evaluated");
    assert_eq!([(); 5].map(|()| audio.beat()), [Some(60); 5]);

    press_ctrl_enter(&mut editor);
    editor.get_by_label("Waiting for its launch");
    assert_eq!(store.snapshot(0).score.text(), "// pasted\n72*4");
    assert_eq!([(); 4].map(|()| audio.beat().unwrap()), [60, 60, 60, 72]);
    editor.run_steps(2);
    editor.get_by_label("Playing cycle 2");
}

#[test]
fn an_error_is_shown_in_place_and_the_last_good_score_plays_on() {
    let ((mut audio, store), host) = (Audio::with_store("60"), FakeHost::default());
    let mut editor = open(&store, &host);
    replace_text(&mut editor, "// é\nnote(\"c\").fsat(2)");
    editor.get_by_label("Evaluate").click();
    editor.run_steps(3);
    editor.get_by_label("Line 2, column 11: unknown function `fsat` - did you mean `fast`?");
    let snapshot = store.snapshot(0);
    assert_eq!(&snapshot.text[marks(&snapshot)[0].range.clone().unwrap()], "fsat");
    assert_eq!(audio.beat(), Some(60));

    replace_text(&mut editor, "note(\"c\").fast(2)");
    press_ctrl_enter(&mut editor);
    assert!(editor.query_by_label_contains("unknown function").is_none());
}

#[test]
fn a_fault_of_the_playing_score_is_shown() {
    let ((mut audio, store), host) = (Audio::with_store("bd\nhh*1e9"), FakeHost::default());
    audio.beat();
    open(&store, &host).get_by_label_contains("Line 2, column 1: not played: this overran its budget");
}

#[test]
fn the_first_edit_after_each_save_marks_the_project_as_modified() {
    let ((_, store), host) = (Audio::with_store("60"), FakeHost::default());
    let mut editor = open(&store, &host);
    assert_eq!(host.modifications.get(), 0);
    replace_text(&mut editor, "a");
    replace_text(&mut editor, "b");
    assert_eq!(host.modifications.get(), 1);
    store.map(|_| ());
    replace_text(&mut editor, "c");
    assert_eq!(host.modifications.get(), 2);
}

#[test]
fn a_preset_that_the_host_loads_appears_in_the_open_editor() {
    let ((_, store), host) = (Audio::with_store("a long first score"), FakeHost::default());
    let mut editor = open(&store, &host);
    store.set(Document::new("é").write());
    editor.run_steps(2);
    assert_eq!(shown(&editor), "é");
}

#[test]
fn dragging_a_knob_is_one_gesture_even_if_the_window_closes() {
    for closes in [false, true] {
        let ((_, store), host) = (Audio::with_store(""), FakeHost::default());
        let mut editor = open(&store, &host);
        let centre = editor.get_by_label("Knob 3").rect().center();
        editor.hover_at(centre);
        editor.drag_at(centre);
        editor.hover_at(centre - vec2(0.0, 40.0));
        editor.run_steps(2);
        if closes {
            editor.state_mut().close(&host);
        } else {
            editor.drop_at(centre - vec2(0.0, 40.0));
            editor.run_steps(2);
        }
        assert_eq!(*host.gestures.borrow(), [(2, Gesture::Begin), (2, Gesture::Set(0.75)), (2, Gesture::End)]);
    }
}

fn shown(editor: &Harness<View>) -> String {
    editor.get_by_role(Role::MultilineTextInput).value().unwrap_or_default()
}

#[test]
fn a_click_on_a_tab_chooses_its_scene_and_a_right_click_only_shows_it() {
    let ((_, store), host) = (Audio::with_store("first"), FakeHost::default());
    store.edit(1, "second");
    store.edit(2, "third");
    let mut editor = open(&store, &host);
    editor.get_by_label("Scene 2").click();
    editor.run_steps(3);
    assert_eq!((host.scene.get(), shown(&editor).as_str()), (1, "second"));
    editor.get_by_label("Scene 3").click_secondary();
    editor.run_steps(3);
    press_ctrl_enter(&mut editor);
    assert_eq!((host.scene.get(), shown(&editor).as_str(), store.snapshot(2).score.text()), (1, "third", "third"));
}

#[test]
fn the_editor_follows_automation_of_the_scene_except_during_an_edit() {
    let ((_, store), host) = (Audio::with_store("first"), FakeHost::default());
    store.edit(1, "second");
    let mut editor = open(&store, &host);
    replace_text(&mut editor, "typing");
    host.scene.set(1);
    editor.run_steps(2);
    assert_eq!(shown(&editor), "typing");
    host.scene.set(0);
    press_ctrl_enter(&mut editor);
    host.scene.set(1);
    editor.run_steps(2);
    assert_eq!(shown(&editor), "second");
}

#[test]
fn evaluating_a_slider_moves_its_knob_in_one_gesture() {
    let ((_, store), host) = (Audio::with_store(""), FakeHost::default());
    let mut editor = open(&store, &host);
    replace_text(&mut editor, "note(slider(50, 40, 80)).gain(knob(1))");
    press_ctrl_enter(&mut editor);
    assert_eq!(*host.gestures.borrow(), [(1, Gesture::Begin), (1, Gesture::Set(0.25)), (1, Gesture::End)]);
}

#[test]
fn a_mark_follows_its_word_through_an_edit() {
    assert_eq!(moved(3..5, "bd sd", "bd sd hh"), Some(3..5));
    assert_eq!(moved(3..5, "bd sd", "é bd sd"), Some(6..8));
    assert_eq!(moved(3..5, "bd sd", "sd"), Some(0..2));
    assert_eq!(moved(3..5, "bd sd", "bd cp"), None);
    assert_eq!(moved(3..5, "bd sd", ""), None);
}

#[test]
fn an_unknown_sound_gets_one_notice_until_a_folder_that_has_it_is_added() {
    let ((mut audio, store), host) = (Audio::with_store("bd\nzap*4\nZap*4"), FakeHost::default());
    let messages = || marks(&store.snapshot(0)).into_iter().map(|mark| mark.message).collect::<Vec<_>>();
    let _ = [audio.beat(), audio.beat()];
    assert!(matches!(&messages()[..], [only] if only.starts_with("Line 2, column 1: there is no sound named `zap`")));

    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("zap.wav"), "broken").unwrap();
    let mut editor = open(&store, &host);
    editor.get_by_label("Samples").click();
    editor.run_steps(2);
    editor.get_by_role(Role::TextInput).focus();
    editor.event(Event::Text(format!(" \"{}\" ", folder.path().display())));
    editor.run_steps(2);
    editor.key_press(Key::Enter);
    editor.run_steps(2);
    assert_eq!(
        (store.snapshot(0).sample_folders, host.modifications.get()),
        (vec![folder.path().display().to_string()], 1)
    );

    // Loading a state waits for the samples.
    store.set(store.map(Clone::clone));
    audio.beat();
    assert!(matches!(&messages()[..], [only] if only.contains("zap.wav: it is damaged")), "{:?}", messages());
    editor.get_by_label("Remove").click();
    editor.run_steps(2);
    assert!(store.snapshot(0).sample_folders.is_empty());
}

#[test]
fn a_preset_never_opens_over_a_users_work() {
    let ((_, store), host) = (Audio::with_store("60"), FakeHost::default());
    for scene in 2..8 {
        store.edit(scene, "a draft");
    }
    let mut editor = open(&store, &host);
    for (name, word) in [("Nocturne", "piano"), ("Arcade", "pulse")] {
        editor.get_by_label("Presets").click();
        editor.run_steps(2);
        editor.get_by_label(name).click();
        editor.run_steps(2);
        assert!(host.scene.get() == 1 && store.snapshot(1).score.text().contains(word));
    }
    store.edit(1, "mine now");
    assert_eq!((store.snapshot(0).spare_scene, store.snapshot(0).text.as_str()), (None, "60"));
}
