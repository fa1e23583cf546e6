//! What each key does to the text. All are handled here, in their order, and egui's own editing sees none.

use std::sync::Arc;

use egui::text::{CCursor, CCursorRange};
use egui::{Event, Galley, Key, Modifiers, Ui};

use super::buffer::{Buffer, Selection};
use super::completion::Completion;
use super::suggest::offer;
use crate::editor::syntax::is_name_letter;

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
        let [secondary, primary] = [buffer.selection.anchor, buffer.selection.head].map(letters);
        if [secondary.index, primary.index] != [self.0.secondary.index, self.0.primary.index] {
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

pub struct Typist<'a> {
    pub ui: &'a Ui,
    pub buffer: &'a mut Buffer,
    pub cursor: &'a mut Cursor,
    pub completion: &'a mut Option<Completion>,
    pub samples: &'a [String],
    pub lay_out: &'a dyn Fn(&Buffer) -> Arc<Galley>,
}

impl Typist<'_> {
    /// Returns whether the event did anything.
    pub fn take(&mut self, event: &Event) -> bool {
        match event {
            Event::Text(typed) | Event::Paste(typed) if typed.is_empty() => return false,
            Event::Text(typed) | Event::Paste(typed) => {
                self.buffer.type_text(typed);
                let is_letter =
                    typed.chars().count() == 1 && typed.starts_with(|it| is_name_letter(it) || ":#^-".contains(it));
                self.suggest(is_letter, false);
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

    fn suggest(&mut self, is_due: bool, is_asked: bool) {
        *self.completion = is_due.then(|| offer(self.buffer, self.samples, is_asked)).flatten().map(Completion::new);
    }

    /// Returns whether the list of suggestions took the key.
    fn complete(&mut self, key: Key, modifiers: Modifiers) -> bool {
        let Some(completion) = self.completion.as_mut().filter(|it| modifiers.is_none() && it.is_for(self.buffer))
        else {
            return false;
        };
        if completion.browse(key) {
            return true;
        }
        let ended = self.completion.take_if(|completion| key == Key::Escape || completion.is_accepted_by(key));
        ended.map(|completion| (key != Key::Escape).then(|| completion.accept(self.buffer))).is_some()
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
        self.suggest(key == Key::Space || (key == Key::Backspace && was_suggesting), key == Key::Space);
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

    /// The selection, or else what the arrow would pass over.
    fn delete(&mut self, arrow: Key, held: Modifiers) {
        let before = self.buffer.selection;
        if before.range().is_empty() {
            self.go(arrow, Modifiers { shift: true, ..held }, 1);
            let range = std::mem::replace(&mut self.buffer.selection, before).range();
            self.buffer.type_over(range, "");
        } else {
            self.buffer.replace(before.range(), "");
        }
    }
}
