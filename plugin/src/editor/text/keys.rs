//! What each key does to the text. All are handled here, in their order, and egui's own editing sees none.

use std::sync::Arc;

use egui::text::{CCursor, CCursorRange};
use egui::{Event, Galley, Key, Modifiers, Ui};
use rockpool_engine::{Request, linked_score};

use super::buffer::Buffer;
use super::completion::Completion;
use super::selection::Selection;
use super::sounds::KnownSounds;
use crate::editor::feedback::follow::is_word_letter;

/// Rows that Page Up and Page Down move by.
const PAGE: usize = 15;

pub fn is_for_text(event: &Event) -> bool {
    matches!(event, Event::Text(_) | Event::Paste(_) | Event::Cut | Event::Copy | Event::Key { .. })
}

/// The selection as egui counts it, which also remembers the column while the cursor goes up and down.
#[derive(Default)]
pub struct Cursor(CCursorRange);

impl Cursor {
    pub fn of(&mut self, buffer: &Buffer) -> CCursorRange {
        let letters = |bytes: usize| CCursor::new(buffer.text()[..bytes].chars().count());
        let secondary = letters(buffer.selection.anchor);
        let primary = letters(buffer.selection.head);
        if secondary.index != self.0.secondary.index || primary.index != self.0.primary.index {
            self.0 = CCursorRange { primary, secondary, h_pos: None };
        }
        self.0
    }

    pub fn set(&mut self, range: CCursorRange, buffer: &mut Buffer) {
        let text = buffer.text();
        let bytes = |cursor: CCursor| text.char_indices().nth(cursor.index.0).map_or(text.len(), |(at, _)| at);
        self.0 = range;
        buffer.selection = Selection { anchor: bytes(range.secondary), head: bytes(range.primary) };
    }
}

/// Lays a text out as it is shown, so that the cursor can move by rows.
type LayOut<'a> = dyn Fn(&Buffer) -> Arc<Galley> + 'a;

pub struct KeyHandler<'a> {
    pub ui: &'a Ui,
    pub buffer: &'a mut Buffer,
    pub cursor: &'a mut Cursor,
    pub completion: &'a mut Option<Completion>,
    pub samples: &'a [String],
    pub lay_out: &'a LayOut<'a>,
}

impl KeyHandler<'_> {
    /// Returns whether the event did anything.
    pub fn take(&mut self, event: &Event) -> bool {
        match event {
            Event::Text(typed) | Event::Paste(typed) if typed.is_empty() => return false,
            // In a comment or a string, a link is meant as a link. The window gives what Ctrl+V pastes as text.
            Event::Text(pasted) | Event::Paste(pasted)
                if self.is_line_blank()
                    && let Some(Ok(score)) = linked_score(pasted) =>
            {
                self.buffer.type_text(&score);
                *self.completion = None;
            }
            Event::Text(typed) | Event::Paste(typed) => {
                self.buffer.type_text(typed);
                let is_letter = typed.chars().count() == 1
                    && typed.starts_with(|letter| is_word_letter(letter) || ":#^-".contains(letter));
                *self.completion = if is_letter { self.suggestions(Request::Typed) } else { None };
            }
            Event::Copy | Event::Cut => {
                let range = self.buffer.selection.range();
                if !range.is_empty() {
                    self.ui.copy_text(self.buffer.text()[range.clone()].to_owned());
                }
                if *event == Event::Cut {
                    self.buffer.replace(range, "");
                }
            }
            Event::Key { key, pressed: true, modifiers, .. } => {
                return self.complete(*key, *modifiers) || self.press(*key, *modifiers);
            }
            _ => return false,
        }
        true
    }

    /// Whether nothing stands before the selection on its line.
    fn is_line_blank(&self) -> bool {
        let start = self.buffer.selection.range().start;
        self.buffer.text()[self.buffer.line(start).start..start].trim().is_empty()
    }

    fn suggestions(&self, request: Request) -> Option<Completion> {
        let sounds = KnownSounds { samples: self.samples };
        self.buffer.analysis().completions(self.buffer.selection.head, request, &sounds).map(Completion::new)
    }

    /// Returns whether the list of suggestions took the key.
    fn complete(&mut self, key: Key, modifiers: Modifiers) -> bool {
        let Some(completion) = self.completion.as_mut() else { return false };
        if !modifiers.is_none() || !completion.is_for(self.buffer) {
            return false;
        }
        if completion.is_accepted_by(key) {
            completion.accept(self.buffer);
        } else if key != Key::Escape {
            return completion.browse(key);
        }
        *self.completion = None;
        true
    }

    fn press(&mut self, key: Key, held: Modifiers) -> bool {
        let is_command = held.command && !held.alt;
        let was_suggesting = self.completion.is_some();
        match key {
            Key::Z if is_command && !held.shift => self.buffer.undo(),
            Key::Y | Key::Z if is_command => self.buffer.redo(),
            Key::K | Key::Slash if is_command => self.buffer.toggle_comment(),
            Key::Space if held.ctrl => {}
            Key::Enter => self.buffer.break_line(),
            Key::Tab if held.shift => self.buffer.outdent(),
            Key::Tab => self.buffer.indent(),
            Key::Escape => self.ui.memory_mut(|memory| memory.stop_text_input()),
            Key::Backspace => self.delete(Key::ArrowLeft, held),
            Key::Delete if !held.shift => self.delete(Key::ArrowRight, held),
            Key::PageUp | Key::PageDown => {
                let arrow = if key == Key::PageUp { Key::ArrowUp } else { Key::ArrowDown };
                self.go(arrow, Modifiers { shift: held.shift, ..Modifiers::NONE }, PAGE);
            }
            Key::ArrowLeft | Key::ArrowRight | Key::ArrowUp | Key::ArrowDown | Key::Home | Key::End => {
                self.go(key, held, 1);
            }
            Key::A | Key::E if is_command || held.ctrl && !held.alt => self.go(key, held, 1),
            _ => return false,
        }
        *self.completion = match key {
            Key::Space => self.suggestions(Request::Asked),
            Key::Backspace if was_suggesting => self.suggestions(Request::Typed),
            _ => None,
        };
        true
    }

    fn go(&mut self, key: Key, held: Modifiers, times: usize) {
        let galley = (self.lay_out)(self.buffer);
        let mut range = self.cursor.of(self.buffer);
        for _ in 0..times {
            range.on_key_press(self.ui.os(), &galley, &held, key);
        }
        self.cursor.set(range, self.buffer);
    }

    /// Deletes the selection, or else what the arrow would pass over.
    fn delete(&mut self, arrow: Key, held: Modifiers) {
        let before = self.buffer.selection;
        if before.range().is_empty() {
            self.go(arrow, Modifiers { shift: true, ..held }, 1);
            let range = self.buffer.selection.range();
            self.buffer.selection = before;
            self.buffer.type_over(range, "");
        } else {
            self.buffer.replace(before.range(), "");
        }
    }
}
