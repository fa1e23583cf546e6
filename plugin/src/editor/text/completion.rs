//! The list of suggestions under the cursor.

use egui::{Align2, Area, Button, Frame, Id, Key, Order, Rect, RichText, Ui, vec2};
use rockpool_engine::{Completions, Suggestion};

use super::buffer::Buffer;
use crate::editor::theme;

const ROWS: usize = 7;
const WIDTH: f32 = 320.0;

/// Points that the list and its explanation may need.
const HEIGHT: f32 = 250.0;

pub struct Completion {
    offer: Completions,
    chosen: usize,
    /// The arrows were used, so Enter is meant for the list.
    is_browsed: bool,
}

impl Completion {
    pub fn new(offer: Completions) -> Self {
        Self { offer, chosen: 0, is_browsed: false }
    }

    pub fn is_for(&self, buffer: &Buffer) -> bool {
        buffer.selection.range() == (self.offer.range.end..self.offer.range.end)
    }

    /// Returns whether the key moved the choice.
    pub fn browse(&mut self, key: Key) -> bool {
        let count = self.offer.suggestions.len();
        let step = match key {
            Key::ArrowDown => 1,
            Key::ArrowUp => count - 1,
            _ => return false,
        };
        self.chosen = (self.chosen + step) % count;
        self.is_browsed = true;
        true
    }

    pub fn is_accepted_by(&self, key: Key) -> bool {
        key == Key::Tab || (key == Key::Enter && (self.is_browsed || self.offer.is_needed))
    }

    pub fn accept(&self, buffer: &mut Buffer) {
        buffer.replace(self.offer.range.clone(), &self.offer.suggestions[self.chosen].word);
    }

    /// Returns whether a suggestion was clicked, which is then the chosen one.
    pub fn show(&mut self, ui: &Ui, word: Rect) -> bool {
        let palette = theme::palette(ui);
        let is_above = word.bottom() + HEIGHT > ui.ctx().content_rect().bottom();
        let (pivot, corner) =
            if is_above { (Align2::LEFT_BOTTOM, word.left_top()) } else { (Align2::LEFT_TOP, word.left_bottom()) };
        let area = Area::new(Id::unique("completion")).order(Order::Foreground).fade_in(false);
        let mut clicked = None;
        area.pivot(pivot).fixed_pos(corner - vec2(14.0, 0.0)).show(ui.ctx(), |ui| {
            Frame::popup(ui.style()).show(ui, |ui| {
                ui.set_width(WIDTH);
                ui.spacing_mut().item_spacing.y = 0.0;
                ui.spacing_mut().button_padding.y = 2.0;
                let suggestions = &self.offer.suggestions;
                let first_shown = self.chosen.saturating_sub(ROWS - 1);
                for (index, suggestion) in suggestions.iter().enumerate().skip(first_shown).take(ROWS) {
                    if row(ui, suggestion, index == self.chosen) {
                        clicked = Some(index);
                    }
                }
                let Suggestion { topic, definition, .. } = &suggestions[self.chosen];
                let comment = definition.as_ref().map(|definition| definition.comment.as_str());
                if let Some(summary) =
                    topic.map(|topic| topic.summary).or(comment).filter(|summary| !summary.is_empty())
                {
                    ui.add_space(6.0);
                    theme::prose(ui, summary, palette.faint);
                }
            })
        });
        self.chosen = clicked.unwrap_or(self.chosen);
        clicked.is_some()
    }
}

/// Shows a word with its parameters, or else with its kind. Returns whether it was clicked.
fn row(ui: &mut Ui, suggestion: &Suggestion, is_chosen: bool) -> bool {
    let defined = suggestion.definition.as_ref().map(|definition| definition.usage.as_str());
    let usage = suggestion.topic.map(|topic| topic.usage.as_str()).or(defined).unwrap_or_default();
    let detail = usage.find('(').map_or(suggestion.detail, |open| &usage[open..]);
    let button = Button::selectable(is_chosen, RichText::new(&suggestion.word).monospace());
    let button = button.right_text(RichText::new(detail).small().color(theme::palette(ui).faint)).truncate();
    ui.add(button.min_size(vec2(WIDTH, 0.0))).accessible_name(&suggestion.word).clicked()
}
