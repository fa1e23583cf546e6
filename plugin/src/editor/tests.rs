//! The whole editor, with a real store and player, and a host that notes each gesture.

#![expect(clippy::disallowed_types, reason = "the fake host is never on an audio thread")]

mod controls;
mod failing;
mod files;
mod playing;
mod prelude;
mod routing;
mod samples;
mod stage;
mod tidal;
mod typing;

use std::sync::{Arc, Mutex};

use egui::accesskit::Role;
use egui::{Event, Key, Modifiers, Pos2, Shape, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::host::{Edit, Host};
use super::preferences::Preferences;
use super::view::View;
use crate::document::{DOCUMENT, Document, Sheet};
use crate::handle::Handle;
use crate::packs::Depot;
use crate::params::Control;
use crate::store::tests::Audio;
use crate::store::{Fields, Store};

type Daw = Mutex<Vec<Edit>>;

/// Does something with a host that takes each edit at once.
fn with_host<T>(handle: &Handle, daw: &Daw, work: impl FnOnce(&Host) -> T) -> T {
    let tell = |edit: Edit| {
        daw.lock().unwrap().push(edit);
        edit.apply(&handle.controls);
    };
    work(&Host { controls: &handle.controls, tell: &tell })
}

fn state_with(text: &str) -> Fields {
    Fields::from([(DOCUMENT.to_owned(), Document::new(text).write())])
}

struct Rig {
    editor: Harness<'static, View>,
    audio: Audio,
    handle: Arc<Handle>,
    daw: Arc<Daw>,
}

fn window(view: View, handle: &Arc<Handle>, daw: &Arc<Daw>) -> Harness<'static, View> {
    let handle = handle.clone();
    let daw = daw.clone();
    let size = Preferences::read(&handle.store.editor_settings()).size;
    let show = move |ui: &mut egui::Ui, view: &mut View| {
        with_host(&handle, &daw, |host| view.show(ui, &handle.store, host));
    };
    let mut editor = Harness::builder().with_size(size).with_step_dt(0.05).build_ui_state(show, view);
    editor.get_by_role(Role::MultilineTextInput).focus();
    editor.run_steps(2);
    editor
}

impl Rig {
    fn new(text: &str) -> Self {
        Self::with_depot(text, Depot::nowhere())
    }

    fn with_depot(text: &str, depot: Depot) -> Self {
        let (audio, store) = Audio::with_depot(text, depot);
        let daw = Arc::default();
        let handle = Arc::new(Handle::new(store));
        Self { editor: window(View::default(), &handle, &daw), audio, handle, daw }
    }

    fn store(&self) -> &Store {
        &self.handle.store
    }

    fn scene(&self) -> usize {
        self.handle.controls.scene()
    }

    fn set(&self, control: Control, position: f32) {
        with_host(&self.handle, &self.daw, |host| host.set(control, position));
    }

    fn choose(&self, control: Control, place: usize) {
        with_host(&self.handle, &self.daw, |host| host.choose(control, place));
    }

    fn close(&mut self) -> View {
        let mut view = std::mem::take(self.editor.state_mut());
        with_host(&self.handle, &self.daw, |host| view.close(self.store(), host));
        view
    }

    fn reopen(&mut self, view: View) {
        self.editor = window(view, &self.handle, &self.daw);
    }

    /// Draws until no other thread owes the editor anything.
    fn settle(&mut self) {
        self.editor.run_steps(3);
        while self.editor.state().is_busy() {
            std::thread::yield_now();
            self.editor.step();
        }
        self.editor.run_steps(2);
    }

    /// Plays so many beats with the parameters as they are, and gives the last key of each.
    fn beats<const N: usize>(&mut self) -> [Option<u8>; N] {
        self.audio.settings = self.store().remote.complete(self.handle.controls.settings());
        [(); N].map(|()| self.audio.beat())
    }

    /// Plays on by so many thousandths of a beat, and lets the editor catch up.
    fn advance(&mut self, thousandths: usize) {
        self.audio.settings = self.store().remote.complete(self.handle.controls.settings());
        for _ in 0..thousandths / 10 {
            _ = self.audio.play(10);
        }
        self.settle();
    }

    fn click(&mut self, label: &str) {
        self.editor.get_by_label(label).click();
        self.editor.run_steps(3);
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.editor.key_press_modifiers(modifiers, key);
        self.editor.run_steps(2);
    }

    /// All in one frame, as on a busy machine.
    fn type_keys(&mut self, typed: &str) {
        let key =
            |key| Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers: Modifiers::NONE };
        self.editor.input_mut().events.extend(typed.chars().map(|letter| match letter {
            '\n' => key(Key::Enter),
            '\t' => key(Key::Tab),
            '←' => key(Key::ArrowLeft),
            '↑' => key(Key::ArrowUp),
            '↓' => key(Key::ArrowDown),
            '⌫' => key(Key::Backspace),
            '⎋' => key(Key::Escape),
            _ => Event::Text(letter.to_string()),
        }));
        self.editor.run_steps(2);
    }

    fn replace(&mut self, text: &str) {
        self.press(Modifiers::COMMAND, Key::A);
        self.editor.event(Event::Paste(text.to_owned()));
        self.editor.run_steps(2);
    }

    fn evaluate(&mut self, text: &str) {
        self.replace(text);
        self.press(Modifiers::CTRL, Key::Enter);
    }

    fn text(&self) -> String {
        self.editor.get_by_role(Role::MultilineTextInput).value().unwrap_or_default()
    }

    #[track_caller]
    fn shows(&self, words: &str) {
        assert!(self.editor.query_all_by_label_contains(words).next().is_some(), "nothing says {words:?}");
    }

    /// The first place at which these words were painted.
    fn painted(&self, words: &str) -> Option<Pos2> {
        self.editor.output().shapes.iter().find_map(|clipped| {
            let Shape::Text(text) = &clipped.shape else { return None };
            let before = text.galley.text().split_once(words)?.0.chars().count();
            Some(
                text.pos
                    + text.galley.pos_from_cursor(egui::text::CCursor::new(before)).center().to_vec2()
                    + vec2(3.0, 0.0),
            )
        })
    }

    /// Since they were last asked for, but for those that only mark the project as modified.
    fn gestures(&self) -> String {
        let controls = &self.handle.controls;
        let word = |edit| match edit {
            Edit::Begin(Control::Revision) | Edit::Set(Control::Revision, _) | Edit::End(Control::Revision) => None,
            Edit::Modified => None,
            Edit::Begin(control) => Some(format!("begin {}, ", controls.get(control).title())),
            Edit::Set(control, position) => Some(format!("{}, ", controls.get(control).describe(position))),
            Edit::End(_) => Some("end; ".to_owned()),
        };
        let all: String = self.daw.lock().unwrap().drain(..).filter_map(word).collect();
        all.trim_end_matches("; ").to_owned()
    }

    fn modifications(&self) -> usize {
        self.handle.controls.get(Control::Revision).place()
    }
}
