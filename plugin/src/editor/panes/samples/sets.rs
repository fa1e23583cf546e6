//! The named sets, and the other packs that the project's scores name.

use std::sync::{Arc, Weak};

use egui::{Align, Layout, RichText, Ui};

use crate::editor::action::{Action, SampleAction};
use crate::editor::theme;
use crate::editor::worker::Worker;
use crate::packs::{Cache, Depot, Holding, Set, Source, holding};
use crate::samples::Inventory;
use crate::store::Snapshot;

/// How much of a pack is on this computer.
struct Held {
    source: Source,
    holding: Holding,
}

#[derive(Default)]
pub struct Sets {
    /// It looks at the cache, which may be on a slow disk.
    surveyor: Option<Worker<Cache, Vec<Held>>>,
    /// The cache is looked at again whenever the loader has listed anew.
    surveyed: Weak<Inventory>,
    held: Vec<Held>,
}

fn survey(cache: &Cache) -> Vec<Held> {
    let index = cache.index();
    index.packs.iter().map(|pack| Held { source: pack.source.clone(), holding: holding(pack, &index) }).collect()
}

fn about(set: Set) -> String {
    format!("{}. {} in all. Licence: {}.", set.summary(), set.size(), set.licence())
}

impl Sets {
    pub fn is_busy(&self) -> bool {
        self.surveyor.as_ref().is_some_and(Worker::is_busy)
    }

    pub fn update(&mut self) {
        if let Some(held) = self.surveyor.as_mut().and_then(Worker::answer) {
            self.held = held;
        }
    }

    pub fn show(&mut self, ui: &mut Ui, snapshot: &Snapshot, depot: &Depot, actions: &mut Vec<Action>) {
        let inventory = Arc::downgrade(&snapshot.samples.inventory);
        if !self.is_busy() && !self.surveyed.ptr_eq(&inventory) {
            self.surveyed = inventory;
            let surveyor = self.surveyor.get_or_insert_with(|| Worker::new("packs", |cache, _| survey(&cache)));
            surveyor.ask(depot.cache.clone());
        }
        let palette = theme::palette(ui);
        ui.heading("Packs");
        theme::prose(ui, "Only the files that a score plays are downloaded.", palette.faint);
        for set in Set::ALL {
            let mut is_used = snapshot.sources.sets.contains(&set);
            ui.horizontal(|ui| {
                let name = RichText::new(set.name()).font(theme::CODE);
                ui.visuals_mut().widgets.inactive.bg_fill = palette.outline;
                if ui.checkbox(&mut is_used, name).accessible_name(format!("Use {}", set.name())).changed() {
                    let action = if is_used { SampleAction::Use(vec![set]) } else { SampleAction::Leave(set) };
                    actions.push(Action::Samples(action));
                }
                self.get_all_button(ui, Source::Set(set), actions);
            });
            theme::prose(ui, &about(set), palette.faint);
            self.state(ui, &Source::Set(set));
        }
        for source in snapshot.samples.inventory.packs().filter(|source| matches!(source, Source::Web(_))) {
            theme::prose(ui, &format!("`{source}`"), palette.text);
            self.state(ui, source);
            ui.horizontal(|ui| {
                if self.holding(source).is_some() {
                    let button = ui.button("Update").accessible_name(format!("Update {source}"));
                    if button.on_hover_text("Fetch its list of sounds again").clicked() {
                        actions.push(Action::Samples(SampleAction::Renew(source.clone())));
                    }
                }
                self.get_all_button(ui, source.clone(), actions);
            });
        }
    }

    fn holding(&self, source: &Source) -> Option<Holding> {
        self.held.iter().find(|held| held.source == *source).map(|held| held.holding)
    }

    fn state(&self, ui: &mut Ui, source: &Source) {
        ui.label(self.holding(source).map_or("Not on this computer".to_owned(), |holding| format!("Here: {holding}")));
    }

    fn get_all_button(&self, ui: &mut Ui, source: Source, actions: &mut Vec<Action>) {
        if self.holding(&source).is_some_and(|holding| holding.is_whole) {
            return;
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let button = ui.button("Get all").accessible_name(format!("Get all of {source}"));
            if button.on_hover_text("Download every file, for a stage with no internet").clicked() {
                actions.push(Action::Samples(SampleAction::GetAll(source)));
            }
        });
    }
}

/// The line in which a new instance offers the sets. Returns whether the user has answered.
pub fn offer(ui: &mut Ui, actions: &mut Vec<Action>) -> bool {
    let palette = theme::palette(ui);
    let mut is_answered = false;
    ui.horizontal_wrapped(|ui| {
        ui.label("Download real sounds as they are needed:");
        for set in Set::ALL {
            let button = ui.button(format!("{} · {} · {}", set.name(), set.size(), set.short_licence()));
            if button.accessible_name(format!("Take {}", set.name())).on_hover_text(about(set)).clicked() {
                actions.push(Action::Samples(SampleAction::Use(vec![set])));
                is_answered = true;
            }
        }
        if ui.button(RichText::new("All three").color(palette.accent)).clicked() {
            actions.push(Action::Samples(SampleAction::Use(Set::ALL.into())));
            is_answered = true;
        }
        is_answered |= ui.button("Not now").on_hover_text("They stay on offer in the Samples pane").clicked();
    });
    is_answered
}
