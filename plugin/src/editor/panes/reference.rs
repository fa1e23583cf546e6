//! The searchable reference.

use std::sync::LazyLock;

use egui::{Button, CollapsingHeader, Event, RichText, ScrollArea, TextEdit, Ui, vec2};
use rockpool_engine::{Language, NOTATION_SIGNS, NotationSign, Topic, tidal_topics, topics};

use crate::editor::action::Action;
use crate::editor::theme::colours::snippet;
use crate::editor::theme::help::{summary, usage};
use crate::editor::theme::{self, prose};

static TOPICS: LazyLock<Vec<Topic>> = LazyLock::new(|| topics().collect());
static TIDAL_TOPICS: LazyLock<Vec<Topic>> = LazyLock::new(|| tidal_topics().collect());

/// The topics that a search lists. More would be found by typing on.
const MOST_FOUND: usize = 40;

/// The signs of code that some keyboards hide.
const CODE_SIGNS: [&str; 6] = ["$: ", "\"", "'", "`", " => ", "#"];

/// How a topic fits a search, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    WholeName,
    StartOfName,
    InsideName,
    Description,
}

#[derive(Default)]
pub struct Reference {
    query: String,
}

impl Reference {
    pub fn show(&mut self, ui: &mut Ui, language: Language, actions: &mut Vec<Action>) {
        let topics = if language == Language::Tidal { &TIDAL_TOPICS } else { &TOPICS };
        let field = TextEdit::singleline(&mut self.query).hint_text("Search: a name, or what it does");
        ui.add(field.margin(vec2(8.0, 5.0)).desired_width(f32::INFINITY)).accessible_name("Search");
        let query = self.query.trim().to_lowercase();
        ScrollArea::vertical().id_salt(&query).auto_shrink(false).show(ui, |ui| {
            if !query.is_empty() {
                return search(ui, topics, &query, actions);
            }
            CollapsingHeader::new("Mini-notation").default_open(true).show_unindented(ui, |ui| {
                for sign in NOTATION_SIGNS {
                    sign_row(ui, sign, actions);
                }
                ui.horizontal_wrapped(|ui| {
                    for sign in CODE_SIGNS {
                        symbol(ui, sign, actions);
                    }
                });
            });
            for family in topics.chunk_by(|a, b| a.family == b.family) {
                fold(ui, family[0].family).show_unindented(ui, |ui| {
                    for topic in family {
                        entry(ui, topic, actions);
                    }
                });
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

fn search(ui: &mut Ui, topics: &'static [Topic], query: &str, actions: &mut Vec<Action>) {
    let mentions = |text: String| query.split_whitespace().all(|word| text.to_lowercase().contains(word));
    let name_fit = |name: &str| match name.to_lowercase().find(query)? {
        0 if name.len() > query.len() => Some(Fit::StartOfName),
        0 => Some(Fit::WholeName),
        _ => Some(Fit::InsideName),
    };
    let rank = |topic: &Topic| {
        if let Some(best) = topic.names.iter().filter_map(|name| name_fit(name)).min() {
            return Some(best);
        }
        let description = format!("{} {} {}", topic.usage, topic.summary, topic.family);
        if mentions(description) { Some(Fit::Description) } else { None }
    };
    let signs: Vec<_> = NOTATION_SIGNS
        .iter()
        .filter(|sign| sign.symbols.contains(&query) || mentions(sign.meaning.to_owned()))
        .collect();
    let mut found: Vec<_> = topics.iter().filter_map(|topic| Some((rank(topic)?, topic))).collect();
    found.sort_by_key(|(rank, _)| *rank);
    if signs.is_empty() && found.is_empty() {
        ui.weak("Nothing has that name or description.");
    }
    for sign in signs {
        sign_row(ui, sign, actions);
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
    if response.on_hover_text("Insert at the cursor").clicked() {
        actions.push(insert(symbol));
    }
}

fn example(ui: &mut Ui, example: &'static str, actions: &mut Vec<Action>) {
    let button = Button::new(snippet(example, theme::SNIPPET, theme::palette(ui))).fill(theme::palette(ui).background);
    let response = ui.add(button.wrap()).on_hover_text("Add to the score, as a lane");
    if response.clicked() {
        actions.push(Action::Example(example));
    }
}

fn sign_row(ui: &mut Ui, sign: &NotationSign, actions: &mut Vec<Action>) {
    ui.horizontal_top(|ui| {
        let left = ui.cursor().left();
        ui.spacing_mut().item_spacing = vec2(3.0, 2.0);
        for spelling in sign.symbols {
            symbol(ui, spelling, actions);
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
        if name.clicked() {
            actions.push(insert(topic.names[0]));
        }
        summary(ui, topic);
        if let Some(score) = topic.example {
            example(ui, score, actions);
        }
        for (title, words) in &topic.words {
            fold(ui, title).show_unindented(ui, |ui| word_buttons(ui, words, actions));
        }
    });
    ui.add_space(6.0);
}

fn word_buttons(ui: &mut Ui, words: &[String], actions: &mut Vec<Action>) {
    ui.horizontal_wrapped(|ui| {
        for word in words {
            if ui.small_button(word).clicked() {
                actions.push(insert(word));
            }
        }
    });
}
