use super::*;
use crate::editor::window::guard::PanicGuard;
use crate::editor::worker::Worker;
use crate::threads::attempt;

#[test]
fn a_panic_in_a_frame_ends_the_notes_says_so_and_keeps_the_text() {
    let mut rig = Rig::new("60");
    assert_eq!(rig.beats(), [Some(60)]);
    let handle = rig.handle.clone();
    let daw = rig.daw.clone();
    let show = move |ui: &mut egui::Ui, guard: &mut PanicGuard| {
        with_host(&handle, &daw, |host| guard.show(ui, &handle.store, host));
    };
    let mut editor = Harness::builder().with_size([1000.0, 700.0]).build_ui_state(show, PanicGuard::default());
    editor.get_by_role(Role::MultilineTextInput).focus();
    editor.run_steps(2);
    // The first edit tells the host, from deep in the frame, and this host then panics.
    attempt(|| rig.daw.lock().map(|_held| panic!("poisoned on purpose")).is_ok());
    editor.event(Event::Paste("61 ".to_owned()));
    editor.run_steps(3);
    editor.get_by_label_contains("The editor failed");
    assert!(rig.store().save()[DOCUMENT].contains("\"draft\":\"61 60\""));
    assert_eq!((rig.beats(), rig.audio.keys_and_alarms().0), ([None], 0));
    assert_eq!(rig.beats(), [None, None, Some(60)]);

    rig.daw.clear_poison();
    editor.get_by_label("Open the editor again").click();
    editor.run_steps(3);
    assert_eq!(editor.get_by_role(Role::MultilineTextInput).value().unwrap(), "61 60");
}

#[test]
fn a_panic_of_a_worker_reaches_the_frame() {
    let mut worker = Worker::<(), ()>::new("test", |(), _| panic!("on purpose"));
    worker.ask(());
    let waited = attempt(|| {
        while worker.is_busy() {
            worker.answer();
        }
    });
    assert_eq!(waited, None);
}

#[test]
fn a_damaged_state_and_a_text_that_is_too_long_are_explained() {
    let mut rig = Rig::new("60");
    rig.store().load_damaged(r#"{\"text\":\"61 62"#);
    rig.settle();
    assert_eq!(rig.text(), "61 62");
    rig.shows("The saved state was damaged");

    rig.store().load(&state_with(&"a ".repeat(2 << 20)));
    rig.editor.run_steps(2);
    rig.shows("far too long");
}

#[test]
fn pasted_text_plays_as_clean_text_does_and_its_errors_are_in_their_columns() {
    let mut rig = Rig::new("");
    // As in the real window. The harness would take a box in place of an emoji for a failure.
    rig.editor.ctx.set_missing_glyph_policy(egui::MissingGlyphPolicy::Tofu);
    rig.evaluate("\u{feff}```js\r\n// café 🥁\r\nnote(“6\u{200b}1”)\u{a0}.fast(4)\r\n```");
    assert_eq!(rig.beats(), [Some(61)]);
    rig.evaluate("/* 🥁é */ note(“61”).fsat(4)");
    rig.shows("Line 1, column 21: ");
}
