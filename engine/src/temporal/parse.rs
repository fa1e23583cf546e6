//! Parses temporal code. Line breaks are white space, but a call's or an index's bracket begins no line.

mod expression;
mod parts;
mod statement;

use super::syntax::Word;
use super::token::{self, Kind, Token};
use crate::diagnostic::{Diagnostic, LONG_NAME, Site};
use crate::limits::NAME_BYTES;
pub(crate) use expression::UNITS;
pub(crate) use parts::{Split, begins_temporal, has_parts, split};

type Parsed<T> = Result<T, Diagnostic>;

/// A place in a score's tokens. A copy can look ahead without moving the original.
#[derive(Clone, Copy)]
struct Parser<'t> {
    text: &'t str,
    next: Token<'t>,
    /// The byte at which the token that was taken last ends.
    last_end: u32,
    /// How deep in the tree of an expression the parser is.
    depth: usize,
}

impl<'t> Parser<'t> {
    fn new(text: &'t str, offset: usize) -> Self {
        Self { text, next: token::at(text, offset), last_end: offset as u32, depth: 0 }
    }

    fn take(&mut self) -> Token<'t> {
        let taken = self.next;
        self.last_end = taken.site.end;
        self.next = token::at(self.text, self.last_end as usize);
        taken
    }

    fn after_next(&self) -> Token<'t> {
        token::at(self.text, self.next.site.end as usize)
    }

    /// Takes the next token if it is this text, and says whether it was.
    fn accept(&mut self, text: &str) -> bool {
        let is_next = self.next.text == text;
        if is_next {
            self.take();
        }
        is_next
    }

    fn expect(&mut self, text: &str) -> Parsed<Site> {
        if self.next.text != text {
            return Err(self.unexpected(&format!("`{text}`")));
        }
        Ok(self.take().site)
    }

    /// Takes the partner of the bracket at `open`. A missing partner is noticed far from the mistake, so the error
    /// points at `open`.
    fn close(&mut self, open: Site, bracket: &str) -> Parsed<()> {
        if self.next.kind == Kind::End || (self.next.text != bracket && self.next.begins_line) {
            return Err(self.unclosed(open));
        }
        self.expect(bracket)?;
        Ok(())
    }

    fn unclosed(&self, open: Site) -> Diagnostic {
        let sign = self.text.get(open.range()).unwrap_or_default();
        Diagnostic::new(open, format!("this `{sign}` is never closed"))
    }

    /// The error for a next token that is not what was wanted.
    fn unexpected(&self, wanted: &str) -> Diagnostic {
        const SHOWN_LETTERS: usize = 30;
        let Token { kind, text, site, .. } = self.next;
        match (kind, text) {
            (Kind::End, _) => {
                let last_byte = Site { start: self.last_end.saturating_sub(1), end: self.last_end };
                Diagnostic::new(last_byte, format!("expected {wanted} after this"))
            }
            (Kind::Sign, "\"" | "'" | "`") => self.unclosed(site),
            (Kind::Sign, ".") => Diagnostic::new(site, "temporal code has no methods")
                .with_help("make the pattern with `const` outside the process, and use its name here"),
            _ => {
                let shown: String = text.chars().take(SHOWN_LETTERS).collect();
                Diagnostic::new(site, format!("expected {wanted}, found `{shown}`"))
            }
        }
    }

    /// Takes a name. `wanted` says in an error what the name is for.
    fn word(&mut self, wanted: &str) -> Parsed<Word<'t>> {
        if self.next.kind != Kind::Name || self.next.text == "_" {
            return Err(self.unexpected(wanted));
        }
        let Token { text, site, .. } = self.take();
        if text.len() > NAME_BYTES {
            return Err(LONG_NAME.at(site));
        }
        Ok(Word { text, site })
    }

    /// Takes items with commas between them, and the partner of the bracket at `open`.
    fn comma_separated<T>(
        &mut self,
        open: Site,
        bracket: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while self.next.text != bracket {
            items.push(item(self)?);
            if !self.accept(",") {
                break;
            }
        }
        self.close(open, bracket)?;
        Ok(items)
    }
}
