//! The searchable reference, and how one entry of it is shown anywhere.

mod crib;

use std::sync::LazyLock;

use egui::{Button, CollapsingHeader, Event, RichText, ScrollArea, TextEdit, Ui, vec2};
use rockpool_engine::{Topic, topics};

use super::action::Action;
use super::colours::snippet;
use super::theme::{self, prose};
use crib::{CODE, SIGNS, Sign};

pub static TOPICS: LazyLock<Vec<Topic>> = LazyLock::new(|| topics().collect());

/// More would be found by typing on.
const MOST_FOUND: usize = 40;

pub fn sign(symbol: &str) -> Option<&'static Sign> {
    SIGNS.iter().find(|sign| sign.symbols.contains(&symbol))
}

fn usage(ui: &Ui, topic: &Topic) -> RichText {
    RichText::new(&topic.usage).monospace().color(theme::palette(ui).function)
}

fn summary(ui: &mut Ui, topic: &Topic) {
    prose(ui, topic.summary, theme::palette(ui).text);
    if topic.names.len() > 1 {
        prose(ui, &format!("Also `{}`", topic.names[1..].join("`, `")), theme::palette(ui).faint);
    }
}

pub fn describe(ui: &mut Ui, topic: &Topic) {
    ui.label(usage(ui, topic));
    summary(ui, topic);
    if let Some(example) = topic.example {
        ui.label(snippet(example, theme::SNIPPET, theme::palette(ui)));
    }
}

#[derive(Default)]
pub struct Reference {
    query: String,
}

impl Reference {
    pub fn show(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let field = TextEdit::singleline(&mut self.query).hint_text("Search: a name, or what it does");
        ui.add(field.margin(vec2(8.0, 5.0)).desired_width(f32::INFINITY)).accessible_name("Search");
        let query = self.query.trim().to_lowercase();
        ScrollArea::vertical().id_salt(&query).auto_shrink(false).show(ui, |ui| {
            if !query.is_empty() {
                return search(ui, &query, actions);
            }
            CollapsingHeader::new("Mini-notation").default_open(true).show_unindented(ui, |ui| {
                for sign in &SIGNS {
                    crib_row(ui, sign, actions);
                }
                ui.horizontal_wrapped(|ui| CODE.iter().for_each(|it| symbol(ui, it, actions)));
            });
            for family in TOPICS.chunk_by(|a, b| a.family == b.family) {
                fold(ui, family[0].family)
                    .show_unindented(ui, |ui| family.iter().for_each(|it| entry(ui, it, actions)));
            }
        });
    }
}

/// A header does not wrap by itself, and a long one would widen the pane.
fn fold(ui: &Ui, title: &str) -> CollapsingHeader {
    let mut job = theme::styled(title, theme::palette(ui).text);
    job.wrap.max_width = ui.available_width() - 40.0;
    CollapsingHeader::new(ui.painter().layout_job(job)).id_salt(title)
}

fn search(ui: &mut Ui, query: &str, actions: &mut Vec<Action>) {
    let mentions = |text: String| query.split_whitespace().all(|word| text.to_lowercase().contains(word));
    let rank = |topic: &Topic| {
        let names = topic
            .names
            .iter()
            .filter_map(|name| Some((name.to_lowercase().find(query)?.min(1), name.len() > query.len())));
        names
            .min()
            .or_else(|| mentions(format!("{} {} {}", topic.usage, topic.summary, topic.family)).then_some((2, true)))
    };
    let signs: Vec<_> =
        SIGNS.iter().filter(|sign| sign.symbols.contains(&query) || mentions(sign.meaning.to_owned())).collect();
    let mut found: Vec<_> = TOPICS.iter().filter_map(|topic| Some((rank(topic)?, topic))).collect();
    found.sort_by_key(|(rank, _)| *rank);
    if signs.is_empty() && found.is_empty() {
        ui.weak("Nothing has that name or description.");
    }
    for sign in signs {
        crib_row(ui, sign, actions);
    }
    for (_, topic) in found.into_iter().take(MOST_FOUND) {
        entry(ui, topic, actions);
    }
}

fn insert(text: &str) -> Action {
    Action::Press(Event::Paste(text.to_owned()))
}

fn symbol(ui: &mut Ui, symbol: &str, actions: &mut Vec<Action>) {
    let button = Button::new(RichText::new(symbol.trim()).monospace().color(theme::palette(ui).sign));
    let response = ui.add(button.min_size(vec2(26.0, 24.0))).accessible_name(format!("Insert {}", symbol.trim()));
    actions.extend(response.on_hover_text("Insert at the cursor").clicked().then(|| insert(symbol)));
}

fn example(ui: &mut Ui, example: &'static str, actions: &mut Vec<Action>) {
    let button = Button::new(snippet(example, theme::SNIPPET, theme::palette(ui))).fill(theme::palette(ui).water);
    let response = ui.add(button.wrap()).on_hover_text("Add to the score, as a lane");
    actions.extend(response.clicked().then_some(Action::Example(example)));
}

fn crib_row(ui: &mut Ui, sign: &Sign, actions: &mut Vec<Action>) {
    ui.horizontal_top(|ui| {
        let left = ui.cursor().left();
        ui.spacing_mut().item_spacing = vec2(3.0, 2.0);
        for it in sign.symbols {
            symbol(ui, it, actions);
        }
        ui.add_space(left + 64.0 - ui.cursor().left());
        ui.vertical(|ui| {
            prose(ui, sign.meaning, theme::palette(ui).text);
            example(ui, sign.example, actions);
        });
    });
}

fn entry(ui: &mut Ui, topic: &'static Topic, actions: &mut Vec<Action>) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        ui.spacing_mut().interact_size.y = 0.0;
        let name =
            ui.add(Button::new(usage(ui, topic)).frame(false).wrap()).on_hover_text("Insert its name at the cursor");
        actions.extend(name.clicked().then(|| insert(topic.names[0])));
        summary(ui, topic);
        if let Some(it) = topic.example {
            example(ui, it, actions);
        }
        for (title, words) in &topic.words {
            fold(ui, title).show_unindented(ui, |ui| {
                ui.horizontal_wrapped(|ui| {
                    for word in words {
                        actions.extend(ui.small_button(word).clicked().then(|| insert(word)));
                    }
                })
            });
        }
    });
    ui.add_space(6.0);
}
