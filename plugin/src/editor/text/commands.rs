//! The edits that know about lines, brackets and lanes.

use std::ops::Range;

use rockpool_engine::{comp_forms, compile, is_bare};

use super::buffer::{Buffer, Selection};
use crate::editor::syntax::{Kind, Part};

const INDENT: &str = "  ";

fn indentation(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

impl Buffer {
    fn indentation_at(&self, at: usize) -> &str {
        indentation(&self.text()[self.line(at).start..at])
    }

    /// A closing bracket that begins a line goes under the line of its partner, and a dot that does is indented.
    pub fn type_text(&mut self, typed: &str) {
        let range = self.selection.range();
        let line = self.line(self.selection.range().start);
        let is_notation = self.syntax().is_notation_at(self.text(), range.start);
        let indent = match typed {
            _ if line.start == 0 || line.start + self.indentation_at(range.start).len() != range.start => None,
            ")" | "]" | "}" | ">" if is_notation || typed != ">" => {
                self.syntax().enclosing(range.start, is_notation).map(|open| self.indentation_at(open.range.start))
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
        if let Some(column) = self.syntax().form_column(self.text(), start) {
            return self.type_over(start..end, &format!("\n{}", " ".repeat(column)));
        }
        let line = self.line(start);
        let indent = self.indentation_at(start);
        let open = self.syntax().enclosing(start, self.syntax().is_notation_at(self.text(), start));
        let deeper = if open.is_some_and(|open| open.range.start >= line.start) { INDENT } else { "" };
        let is_empty_pair = open.is_some_and(|open| open.range.end == start)
            && self.syntax().within(end..end + 1).iter().any(|token| token.kind == Kind::Close);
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
            self.change_lines(|line| (0..0, if line.is_empty() { "" } else { INDENT }));
        }
    }

    pub fn outdent(&mut self) {
        self.change_lines(|line| {
            (0..if line.starts_with('\t') { 1 } else { indentation(line).len().min(INDENT.len()) }, "")
        });
    }

    pub fn toggle_comment(&mut self) {
        let lines = self.text()[self.selected_lines()].split('\n').filter(|line| !line.trim().is_empty());
        let margin = lines.clone().map(|line| indentation(line).len()).min();
        let has_forms = self.syntax().tokens.iter().any(|token| token.part == Part::Form);
        let sign = |line: &str| {
            let line = &line[indentation(line).len()..];
            let rest = line.strip_prefix("//").or(has_forms.then(|| line.trim_start_matches(';')))?;
            (rest != line).then(|| line.len() - rest.strip_prefix(' ').unwrap_or(rest).len())
        };
        let are_comments = lines.clone().all(|line| sign(line).is_some());
        self.change_lines(|line| match (margin, indentation(line).len()) {
            (None, at) => (at..at, "// "),
            _ if line.trim().is_empty() => (0..0, ""),
            (_, at) if are_comments => (at..at + sign(line).unwrap_or_default(), ""),
            (Some(margin), _) => (margin..margin, "// "),
        });
    }

    /// Adds a whole score at the end, so that both play.
    pub fn add_example(&mut self, example: &str) {
        let own = self.text().trim_end();
        let is_silent = self.syntax().tokens.iter().all(|token| token.kind == Kind::Comment);
        let (own, example) = match (self.syntax().is_bare, is_bare(example)) {
            (true, true) => (own.to_owned(), example.to_owned()),
            _ => (if is_silent { own.to_owned() } else { labelled(own) }, labelled(example)),
        };
        let whole = format!("{own}{}{example}\n", if own.is_empty() { "" } else { "\n" });
        self.replace(0..self.text().len(), &whole);
        self.selection = Selection::at(whole.len() - 1);
    }

    /// A selection that ends at the start of a line leaves that line out.
    fn selected_lines(&self) -> Range<usize> {
        let Range { start, end } = self.selection.range();
        self.line(start).start..self.line(end - usize::from(self.text()[start..end].ends_with('\n'))).end
    }

    /// Replaces a part of each selected line, in one step. The selection stays on its letters.
    fn change_lines(&mut self, change: impl Fn(&str) -> (Range<usize>, &'static str)) {
        let lines = self.selected_lines();
        let old = [self.selection.anchor, self.selection.head];
        let mut text = Vec::new();
        let mut start = lines.start;
        let mut new = old;
        for line in self.text()[lines.clone()].split('\n') {
            let (gone, added) = change(line);
            text.push([&line[..gone.start], added, &line[gone.end..]].concat());
            for (new, old) in new.iter_mut().zip(old).filter(|(_, old)| *old >= start + gone.start) {
                *new = *new + added.len() - gone.len().min(old - start - gone.start);
            }
            start += line.len() + 1;
        }
        self.replace(lines, &text.join("\n"));
        self.selection = Selection { anchor: new[0], head: new[1] };
    }
}

/// The score as code in which each lane has a label. One that does not compile is left as it is.
fn labelled(text: &str) -> String {
    let (Ok(score), mut changed, is_bare) = (compile(text), text.to_owned(), is_bare(text)) else {
        return text.to_owned();
    };
    let lanes = (0..score.lanes()).rev().filter(|lane| score.lane_label(*lane).is_none());
    let forms = comp_forms(text);
    let ranges = lanes.filter_map(|lane| score.lane_range(lane)).filter(|range| !forms.contains(range));
    for (lane, range) in ranges.filter_map(|it| Some((text.get(it.clone())?, it))) {
        let quote = if !is_bare {
            ""
        } else if lane.contains('\n') {
            "`"
        } else {
            "\""
        };
        changed.replace_range(range, &format!("$: {quote}{lane}{quote}"));
    }
    changed
}
