//! The edits that know about lines and brackets.

use std::ops::Range;

use rockpool_engine::TokenKind;

use rockpool_engine::Language;

use super::buffer::Buffer;
use super::selection::Selection;

const INDENT: &str = "  ";
const COMMENT: &str = "// ";
const TIDAL_COMMENT: &str = "-- ";

fn indentation(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// What to do to one line: these of its bytes give way to a text.
struct LineEdit {
    gone: Range<usize>,
    added: &'static str,
}

impl LineEdit {
    const NONE: Self = Self { gone: 0..0, added: "" };

    fn insert(at: usize, added: &'static str) -> Self {
        Self { gone: at..at, added }
    }

    fn remove(gone: Range<usize>) -> Self {
        Self { gone, added: "" }
    }
}

impl Buffer {
    fn indentation_at(&self, at: usize) -> &str {
        indentation(&self.text()[self.line(at).start..at])
    }

    /// A closing bracket that begins a line goes under the line of its partner, and a dot that does is indented.
    pub fn type_text(&mut self, typed: &str) {
        let range = self.selection.range();
        let line = self.line(range.start);
        let is_notation = self.analysis().is_notation_at(range.start);
        let begins_later_line = line.start > 0 && line.start + self.indentation_at(range.start).len() == range.start;
        let indent = match typed {
            _ if !begins_later_line => None,
            ")" | "]" | "}" | ">" if is_notation || typed != ">" => {
                self.analysis().open_bracket(range.start).map(|open| self.indentation_at(open.range.start))
            }
            "." if !is_notation && line.start == range.start => Some(INDENT),
            _ => None,
        };
        match indent.map(|indent| format!("{indent}{typed}")) {
            Some(indented) => self.type_over(line.start..range.end, &indented),
            None if typed.chars().count() == 1 => self.type_over(range, typed),
            None => self.replace(range, &typed.replace("\r\n", "\n").replace('\r', "\n")),
        }
    }

    /// Keeps the indentation, with one level more inside a bracket that this line has opened. A form is set as
    /// Scheme is.
    pub fn break_line(&mut self) {
        let Range { start, end } = self.selection.range();
        if let Some(column) = self.analysis().form_column(start) {
            return self.type_over(start..end, &format!("\n{}", " ".repeat(column)));
        }
        let line = self.line(start);
        let indent = self.indentation_at(start);
        let open = self.analysis().open_bracket(start);
        let deeper = if open.is_some_and(|open| open.range.start >= line.start) { INDENT } else { "" };
        let is_empty_pair = open.is_some_and(|open| open.range.end == start)
            && self.analysis().token_at(end).is_some_and(|token| token.kind == TokenKind::Close);
        let first = format!("\n{indent}{deeper}");
        let second = format!("\n{indent}");
        if line.start + indent.len() == start && end == line.end && !indent.is_empty() {
            // A second Enter ends an indented passage.
            let inside = if open.is_some() { second } else { "\n".to_owned() };
            self.type_over(line.start..end, &inside);
        } else if is_empty_pair {
            self.replace(start..end, &format!("{first}{second}"));
            self.selection = Selection::at(start + first.len());
        } else {
            self.type_over(start..end, &first);
        }
    }

    pub fn indent(&mut self) {
        if self.selection.range().is_empty() {
            self.type_over(self.selection.range(), INDENT);
        } else {
            self.change_lines(|line| if line.is_empty() { LineEdit::NONE } else { LineEdit::insert(0, INDENT) });
        }
    }

    pub fn outdent(&mut self) {
        self.change_lines(|line| {
            let bytes = if line.starts_with('\t') { 1 } else { indentation(line).len().min(INDENT.len()) };
            LineEdit::remove(0..bytes)
        });
    }

    pub fn toggle_comment(&mut self) {
        let lines = self.text()[self.selected_lines()].split('\n').filter(|line| !line.trim().is_empty());
        let margin = lines.clone().map(|line| indentation(line).len()).min();
        let has_forms = !self.analysis().forms().is_empty();
        let comment = if self.analysis().language() == Language::Tidal { TIDAL_COMMENT } else { COMMENT };
        // The bytes of the sign that makes a line a comment, with a space after it.
        let sign = |line: &str| {
            let line = &line[indentation(line).len()..];
            let rest = match line.strip_prefix(comment.trim_end()) {
                Some(rest) => rest,
                None if has_forms && line.starts_with(';') => line.trim_start_matches(';'),
                None => return None,
            };
            Some(line.len() - rest.strip_prefix(' ').unwrap_or(rest).len())
        };
        let are_comments = lines.clone().all(|line| sign(line).is_some());
        self.change_lines(|line| {
            let indent = indentation(line).len();
            match margin {
                // Only blank lines are selected.
                None => LineEdit::insert(indent, comment),
                Some(_) if line.trim().is_empty() => LineEdit::NONE,
                Some(_) if are_comments => LineEdit::remove(indent..indent + sign(line).unwrap_or_default()),
                Some(margin) => LineEdit::insert(margin, comment),
            }
        });
    }

    /// A selection that ends at the start of a line leaves that line out.
    fn selected_lines(&self) -> Range<usize> {
        let Range { start, end } = self.selection.range();
        let last = if self.text()[start..end].ends_with('\n') { end - 1 } else { end };
        self.line(start).start..self.line(last).end
    }

    /// Replaces a part of each selected line, in one step. The selection stays on its letters.
    fn change_lines(&mut self, change: impl Fn(&str) -> LineEdit) {
        let lines = self.selected_lines();
        let old = self.selection;
        let mut new = old;
        let mut text = Vec::new();
        let mut start = lines.start;
        for line in self.text()[lines.clone()].split('\n') {
            let LineEdit { gone, added } = change(line);
            text.push([&line[..gone.start], added, &line[gone.end..]].concat());
            let edited = start + gone.start;
            let moved = |place: usize, old_place: usize| match old_place.checked_sub(edited) {
                Some(distance) => place + added.len() - gone.len().min(distance),
                None => place,
            };
            new = Selection { anchor: moved(new.anchor, old.anchor), head: moved(new.head, old.head) };
            start += line.len() + 1;
        }
        self.replace(lines, &text.join("\n"));
        self.selection = new;
    }
}
