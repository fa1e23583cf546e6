//! The text area. egui draws the letters and takes the mouse; the editing is our own.

mod buffer;
mod commands;
mod completion;
mod decor;
mod examples;
mod history;
mod keys;
mod page;
pub mod scenes;
mod selection;
mod sounds;

use std::ops::Range;
use std::sync::Arc;

use egui::text::CCursor;
use egui::text_edit::{TextEditOutput, TextEditState};
use egui::{
    Event, EventFilter, Frame, Galley, Id, Margin, PopupAnchor, ScrollArea, Shape, TextBuffer, TextEdit, Tooltip, Ui,
    vec2,
};

pub use buffer::Buffer;
use completion::Completion;
pub use decor::{Decor, Light};
use decor::{Decorator, GUTTER};
use keys::{Cursor, KeyHandler};
use page::Page;
pub use selection::Selection;

use super::feedback::checker::Typing;
use super::feedback::follow::is_word_letter;
use super::theme::{self, colours, help};
use super::time::{self, LONG_AGO};
use crate::document::Sheet;
use crate::units::Seconds;

/// Bytes either side of the view that get colours. They move in steps this long, so most frames reuse their layout.
const COLOURED: usize = 4096;

/// Seconds for which the pointer must rest on a word.
const HOVER: f32 = 0.45;

const RIGHT_MARGIN: f32 = 14.0;

/// What is to be scrolled to.
#[derive(Clone, Copy)]
pub enum Reveal {
    Cursor,
    Byte(usize),
}

/// One sheet's text, with its cursor and its suggestions.
pub struct Text {
    pub buffer: Buffer,
    /// Keys from a menu, which count even if the text has no focus.
    pub sent: Vec<Event>,
    pub reveals: Option<Reveal>,
    cursor: Cursor,
    completion: Option<Completion>,
    /// The bytes that get colours.
    coloured: Range<usize>,
    typed_at: Seconds,
}

/// The text area's id. All scenes share it, so the focus stays when another is shown.
pub fn id() -> Id {
    Id::unique("score")
}

impl Text {
    pub fn new(text: &str) -> Self {
        Self {
            buffer: Buffer::new(text),
            sent: Vec::new(),
            reveals: None,
            cursor: Cursor::default(),
            completion: None,
            coloured: 0..2 * COLOURED,
            typed_at: LONG_AGO,
        }
    }

    /// Ends the typing for an evaluation, which may have failed at a byte. The cursor stays where it is.
    pub fn settle(&mut self, error: Option<usize>) {
        self.buffer.pause();
        self.completion = None;
        self.reveals = error.map(Reveal::Byte);
    }

    pub fn typing(&self, ui: &Ui) -> Typing {
        if self.completion.is_some() { Typing::Choosing } else { Typing::Idle(time::now(ui) - self.typed_at) }
    }

    /// Takes this frame's keys. `ui` must be the one that the text is then shown in.
    pub fn edit(&mut self, ui: &Ui, samples: &[String]) {
        if ui.memory(|memory| memory.has_focus(id())) {
            ui.input_mut(|input| self.sent.extend(input.events.extract_if(.., |event| keys::is_for_text(event))));
        }
        let Self { buffer, cursor, completion, coloured, .. } = self;
        let lay_out = &|buffer: &Buffer| layout(ui, buffer, coloured.clone(), ui.available_width());
        let mut handler = KeyHandler { ui, buffer, cursor, completion, samples, lay_out };
        for event in self.sent.drain(..) {
            if handler.take(&event) {
                self.reveals = Some(Reveal::Cursor);
                self.typed_at = time::now(ui);
            }
        }
    }

    pub fn show(&mut self, ui: &mut Ui, sheet: Sheet, decor: &Decor) {
        let size = ui.available_size();
        ScrollArea::vertical().id_salt(sheet).auto_shrink(false).show(ui, |ui| {
            let ground = ui.painter().add(Shape::Noop);
            let has_focus = ui.memory(|memory| memory.has_focus(id()));
            let mut state = TextEditState::default();
            state.cursor.set_char_range(Some(self.cursor.of(&self.buffer)));
            state.store(ui.ctx(), id());
            let mut text = self.buffer.text().to_owned();
            let galley = layout(ui, &self.buffer, self.coloured.clone(), size.x);
            let mut layouter = |_: &Ui, _: &dyn TextBuffer, _: f32| galley.clone();
            let frame =
                Frame::NONE.inner_margin(Margin { left: GUTTER as i8, right: RIGHT_MARGIN as i8, top: 10, bottom: 10 });
            let filter = EventFilter { tab: true, horizontal_arrows: true, vertical_arrows: true, escape: true };
            let edit = TextEdit::multiline(&mut text).id(id()).font(theme::CODE).frame(frame).event_filter(filter);
            let output = edit.desired_width(size.x).min_size(size).layouter(&mut layouter).show(ui);
            output.response.response.clone().accessible_name("Score");

            let page = Page::new(&galley, output.galley_pos, ui.clip_rect().y_range());
            let decorator = Decorator {
                painter: ui.painter(),
                page: &page,
                across: ui.clip_rect().x_range(),
                palette: theme::palette(ui),
            };
            ui.painter().set(ground, decorator.ground(decor, &self.buffer, has_focus));
            decorator.gutter(decor, self.buffer.selection.head);
            decorator.marks(&decor.marks);
            self.explain(ui, &output, &page, decor);
            self.follow_view(ui, &output, &page);
            self.complete(ui, &page, has_focus);
            // A screen reader sets the text directly.
            if output.response.changed() {
                self.buffer.set(&text);
            }
        });
    }

    fn follow_view(&mut self, ui: &Ui, output: &TextEditOutput, page: &Page) {
        if output.response.has_focus()
            && let Some(range) = output.state.cursor.char_range()
            && range != self.cursor.of(&self.buffer)
        {
            self.cursor.set(range, &mut self.buffer);
            ui.request_repaint();
        }
        if let Some(reveal) = self.reveals.take() {
            let cursor = output.galley.pos_from_cursor(match reveal {
                Reveal::Cursor => self.cursor.of(&self.buffer).primary,
                Reveal::Byte(at) => CCursor::new(self.buffer.text().get(..at).unwrap_or_default().chars().count()),
            });
            ui.scroll_to_rect(cursor.translate(output.galley_pos.to_vec2()).expand2(vec2(0.0, cursor.height())), None);
        }
        let Range { start, end } = page.bytes();
        let coloured = (start / COLOURED).saturating_sub(1) * COLOURED..(end / COLOURED + 2) * COLOURED;
        if coloured != self.coloured {
            self.coloured = coloured;
            ui.request_repaint();
        }
    }

    fn complete(&mut self, ui: &Ui, page: &Page, has_focus: bool) {
        let Some(completion) = &mut self.completion else { return };
        if !has_focus || !completion.is_for(&self.buffer) {
            self.completion = None;
            return;
        }
        let head = self.buffer.selection.head;
        let word = self.buffer.text()[..head].trim_end_matches(is_word_letter).len()..head;
        let Some((place, _)) = page.boxes(&word).last() else { return };
        if completion.show(ui, place) {
            completion.accept(&mut self.buffer);
            self.completion = None;
        }
    }

    /// Shows what there is to say about the word under the pointer.
    fn explain(&self, ui: &Ui, output: &TextEditOutput, page: &Page, decor: &Decor) {
        // A pointer that was left where it clicked, or has lain there since before the last key, asks nothing.
        let rests = ui.input(|input| {
            let idle = input.pointer.time_since_last_click().min((input.time - self.typed_at.0) as f32);
            (HOVER..idle).contains(&input.pointer.time_since_last_movement()) && !input.pointer.any_down()
        });
        if !rests || self.completion.is_some() {
            return;
        }
        let Some(at) = output.response.hover_pos().and_then(|pointer| page.byte_at(pointer)) else { return };
        let Some(token) = self.buffer.analysis().token_at(at) else { return };
        let Some((rect, _)) = page.boxes(&token.range).next() else { return };
        let marks: Vec<_> =
            decor.marks.iter().filter(|mark| mark.range.as_ref().is_some_and(|range| range.contains(&at))).collect();
        let hover = self.buffer.analysis().hover(at);
        if marks.is_empty() && hover.is_none() {
            return;
        }
        let tooltip = Tooltip::always_open(ui.ctx().clone(), ui.layer_id(), id(), PopupAnchor::ParentRect(rect));
        tooltip.width(380.0).show(|ui| {
            for mark in &marks {
                theme::prose(ui, &mark.message, mark.severity.colour(theme::palette(ui)));
            }
            let Some(hover) = hover else { return };
            if let Some(definition) = &hover.definition {
                help::describe_definition(ui, definition);
            }
            for topic in &hover.topics {
                help::describe(ui, topic);
            }
            if let Some(sign) = hover.sign {
                help::describe_sign(ui, sign);
            }
        });
    }
}

fn layout(ui: &Ui, buffer: &Buffer, coloured: Range<usize>, width: f32) -> Arc<Galley> {
    let mut job = colours::coloured(buffer.analysis(), coloured, theme::CODE, theme::palette(ui));
    job.wrap.max_width = (width - GUTTER - RIGHT_MARGIN).max(GUTTER);
    ui.fonts_mut(|fonts| fonts.layout_job(job))
}

#[cfg(test)]
mod tests;
