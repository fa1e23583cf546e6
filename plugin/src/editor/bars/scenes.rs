//! The row of tabs, and which scene or prelude the editor shows.

use egui::text::{CCursor, CCursorRange};
use egui::{Button, Id, Key, Response, RichText, TextEdit, Ui, vec2};

use crate::document::Sheet;
use crate::editor::action::{Action, shortcut};
use crate::editor::host::Host;
use crate::editor::theme;
use crate::limits::SCENE_NAME_LETTERS;
use crate::params::Control;
use crate::player::SCENES;
use crate::store::{Setup, Snapshot};

/// Points of a tab that has no name, of a letter of a name, and of what follows the tabs in their row.
const TAB_WIDTH: f32 = 25.0;
const LETTER_WIDTH: f32 = 7.5;
const REST_WIDTH: f32 = 310.0;

/// Points of the prelude's tab. Where there is no room for them, it has only its first letter.
const PRELUDE_WIDTH: f32 = 62.0;

#[derive(Default)]
pub struct Tabs {
    shown: usize,
    /// The text is the prelude's, beside the lanes and knobs of the scene on show.
    shows_prelude: bool,
    /// The scene on show has been edited, or was picked to be, so it stays though the host may choose another.
    is_pinned: bool,
    /// The keys go into the text, so it stays too.
    is_held: bool,
    naming: Option<Naming>,
}

/// A name that is being typed.
struct Naming {
    scene: usize,
    name: String,
    is_focused: bool,
}

impl Tabs {
    /// Gives the scene to show in this frame.
    pub fn turn(&mut self, host: &Host) -> usize {
        if self.shows_prelude || (!self.is_pinned && !self.is_held) {
            self.shown = host.scene();
        }
        self.shown
    }

    pub fn sheet(&self) -> Sheet {
        if self.shows_prelude { Sheet::Prelude } else { Sheet::Scene(self.shown) }
    }

    /// Keeps a sheet on show, so that automation cannot take the text from under the cursor.
    pub fn pin(&mut self, sheet: Sheet) {
        self.shows_prelude = sheet == Sheet::Prelude;
        if let Sheet::Scene(scene) = sheet {
            self.shown = scene;
            self.is_pinned = true;
        }
    }

    /// Follows the host again, if it has chosen the scene that is on show.
    pub fn unpin(&mut self, host: &Host) {
        self.is_pinned &= self.shown != host.scene();
    }

    pub fn hold(&mut self, is_held: bool) {
        self.is_held = is_held;
    }

    pub fn turn_to(&mut self, scene: usize) {
        self.shown = scene;
        self.is_pinned = false;
        self.shows_prelude = false;
    }

    pub fn choose(&mut self, scene: usize, host: &Host) {
        self.turn_to(scene);
        host.choose(Control::Scene, scene);
    }

    pub fn ask_for_name(&mut self, scene: usize, snapshot: &Snapshot) {
        self.naming = Some(Naming { scene, name: snapshot.names[scene].clone(), is_focused: false });
    }

    /// A line is under the scene that plays, and one of another colour under a scene that waits.
    pub fn show(&mut self, ui: &mut Ui, snapshot: &Snapshot, host: &Host, actions: &mut Vec<Action>) {
        let palette = theme::palette(ui);
        let position = snapshot.position;
        let playing = if position.place.is_some() { position.scene } else { host.scene() };
        ui.spacing_mut().item_spacing.x = 1.0;
        self.prelude_tab(ui, snapshot, actions);
        let letters = letters_that_fit(&snapshot.names, ui.available_width());
        for scene in 0..SCENES {
            if self.naming.as_ref().is_some_and(|naming| naming.scene == scene) {
                self.naming = self.naming.take().and_then(|naming| naming.show(ui, actions));
                continue;
            }
            let number = (scene + 1).to_string();
            let name = &snapshot.names[scene];
            let title = format!("{number} {name:.letters$}");
            let response = self
                .tab(ui, Sheet::Scene(scene), title.trim_end(), snapshot)
                .accessible_name(format!("Scene {number}"));
            if scene == playing || scene == host.scene() {
                let rect = response.rect;
                let colour = if scene == playing { palette.accent } else { palette.notice };
                ui.painter().hline(rect.x_range().shrink(5.0), rect.bottom() - 1.0, (2.0, colour));
            }
            if response.secondary_clicked() {
                self.pin(Sheet::Scene(scene));
            }
            if response.double_clicked() {
                self.ask_for_name(scene, snapshot);
            } else if response.clicked() {
                actions.push(Action::Scene(scene));
            }
            let called = if name.is_empty() { format!("scene {number}") } else { name.clone() };
            response.on_hover_text(format!(
                "Play {called} ({})\nRight-click to edit it while another plays.\nDouble-click to name it.",
                shortcut(&number)
            ));
        }
    }

    fn prelude_tab(&self, ui: &mut Ui, snapshot: &Snapshot, actions: &mut Vec<Action>) {
        let has_room = ui.available_width() >= PRELUDE_WIDTH + TAB_WIDTH * SCENES as f32 + REST_WIDTH;
        let tab =
            self.tab(ui, Sheet::Prelude, if has_room { "Prelude" } else { "P" }, snapshot).accessible_name("Prelude");
        let tab = tab.on_hover_text(format!("The prelude: definitions that every scene can use ({})", shortcut("0")));
        if tab.clicked() || tab.secondary_clicked() {
            actions.push(Action::Prelude);
        }
    }

    fn tab(&self, ui: &mut Ui, sheet: Sheet, title: &str, snapshot: &Snapshot) -> Response {
        let palette = theme::palette(ui);
        let colour = match sheet {
            Sheet::Scene(scene) if snapshot.left_behind[scene].is_some() => palette.error,
            _ if snapshot.filled[sheet.index()] => palette.text,
            _ => palette.faint.gamma_multiply(0.7),
        };
        let tab = Button::new(RichText::new(title).color(colour)).min_size(vec2(TAB_WIDTH, 26.0));
        ui.add(tab.frame_when_inactive(sheet == self.sheet()))
    }
}

/// How many letters of each name there is room for in a row of so many points.
fn letters_that_fit(names: &[String; SCENES], width: f32) -> usize {
    let room = ((width - REST_WIDTH - TAB_WIDTH * SCENES as f32) / LETTER_WIDTH) as usize;
    let fits = |letters: &usize| names.iter().map(|name| name.chars().take(*letters).count()).sum::<usize>() <= room;
    (0..=SCENE_NAME_LETTERS).rfind(fits).unwrap_or(0)
}

impl Naming {
    /// Gives itself back until the name is taken, with Enter or a click elsewhere, or is dropped with Escape.
    fn show(mut self, ui: &mut Ui, actions: &mut Vec<Action>) -> Option<Self> {
        let id = Id::unique("scene name");
        if !self.is_focused {
            let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
            let all = CCursorRange::two(CCursor::new(0), CCursor::new(self.name.chars().count()));
            state.cursor.set_char_range(Some(all));
            state.store(ui.ctx(), id);
            ui.memory_mut(|memory| memory.request_focus(id));
            self.is_focused = true;
        }
        let field = TextEdit::singleline(&mut self.name).id(id).char_limit(SCENE_NAME_LETTERS).desired_width(90.0);
        ui.add(field.hint_text("Name")).accessible_name("The scene's name");
        if ui.memory(|memory| memory.has_focus(id)) {
            return Some(self);
        }
        if !ui.input(|input| input.key_pressed(Key::Escape)) {
            actions.push(Action::SetUp(Setup::SceneName { scene: self.scene, name: self.name }));
        }
        None
    }
}
