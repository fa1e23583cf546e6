//! Reads the statements of one block, and keeps track of Haskell's layout.
//!
//! It takes more than GHC does where the meaning is plain: several statements with no `do`, and a line that begins with
//! an operator however it is indented.

mod brackets;
mod definition;
mod expression;
mod fixity;

use super::lex::{Kind, Token};
use super::library;
use super::syntax::Statement;
use crate::diagnostic::{Diagnostic, Site};
use crate::limits::TIDAL_NESTING;
pub(super) use fixity::Fixities;

type Parsed<T> = Result<T, Diagnostic>;

/// Where the item that is being read ends.
#[derive(Clone, Copy)]
enum Layout {
    /// At its closing bracket.
    Bracketed,
    /// Before a line that can only be a new statement.
    Top,
    /// Also before a line that begins at this column or to its left.
    Column(usize),
}

struct Parser<'p, 't> {
    tokens: &'p [Token<'t>],
    at: usize,
    layout: Layout,
    /// The first token of the item that is being read, which the layout cannot cut off.
    item_start: usize,
    depth: usize,
    fixities: &'p mut Fixities<'t>,
}

/// `tokens` are a block's, without comments.
pub(super) fn statements<'t>(tokens: &[Token<'t>], fixities: &mut Fixities<'t>) -> Parsed<Vec<Statement<'t>>> {
    let mut parser = Parser { tokens, at: 0, layout: Layout::Top, item_start: 0, depth: 0, fixities };
    let mut statements = Vec::new();
    while let Some(first) = parser.next_token() {
        parser.item_start = parser.at;
        statements.extend(parser.statement(first).map_err(Diagnostic::while_parsing)?);
        if parser.next_token().is_some_and(|next| !next.begins_line) && !parser.eat(";") {
            return Err(parser.unexpected("the end of the line").while_parsing());
        }
    }
    Ok(statements)
}

impl<'t> Parser<'_, 't> {
    fn statement(&mut self, first: Token<'t>) -> Parsed<Option<Statement<'t>>> {
        match first.text {
            "import" => self.skip_line(),
            ":" => {
                self.skip_line();
                let is_bracket = matches!(self.tokens.get(self.at - 1), Some(last) if last.is("{") || last.is("}"));
                return Ok((!is_bracket).then(|| Statement::Command(self.since(first.site))));
            }
            "data" | "newtype" | "type" => {
                return Err(Diagnostic::new(first.site, "a score cannot have types of its own"));
            }
            "let" => return self.let_statement().map(Some),
            _ if self.begins_definition() => return self.top_definitions().map(Statement::Define).map(Some),
            _ => return Ok(Some(Statement::Run(self.expression_with_where()?.statement()))),
        }
        Ok(None)
    }

    fn skip_line(&mut self) {
        self.at += 1;
        while self.next_token().is_some_and(|token| !token.begins_line) {
            self.at += 1;
        }
    }

    /// The next token, even if the layout has ended the item.
    fn next_token(&self) -> Option<Token<'t>> {
        self.tokens.get(self.at).copied()
    }

    /// The next token of the item.
    fn peek(&self) -> Option<Token<'t>> {
        let token = self.next_token()?;
        let is_cut_off = token.begins_line && self.at != self.item_start && self.ends_item(&token);
        (!is_cut_off).then_some(token)
    }

    fn ends_item(&self, token: &Token) -> bool {
        let last = self.at.checked_sub(1).and_then(|last| self.tokens.get(last));
        let is_unfinished = last.is_some_and(|last| matches!(last.kind, Kind::Operator | Kind::Sign | Kind::Keyword));
        let goes_on = matches!(token.kind, Kind::Operator | Kind::Sign | Kind::Close)
            || matches!(token.text, "then" | "else" | "of" | "in" | "where");
        match self.layout {
            Layout::Bracketed => false,
            _ if token.is(":") && token.column == 0 => true,
            _ if is_unfinished || goes_on => false,
            _ if library::is_action(token.text) => true,
            Layout::Column(column) => token.column <= column,
            Layout::Top => matches!(token.text, "let" | "do" | "import" | "all" | "p") || self.begins_definition(),
        }
    }

    fn sees(&self, text: &str) -> bool {
        self.peek().is_some_and(|token| token.is(text))
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.sees(text);
        self.at += usize::from(is_there);
        is_there
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    fn last_site(&self) -> Site {
        self.tokens.get(self.at.saturating_sub(1)).map(|token| token.site).unwrap_or_default()
    }

    fn since(&self, first: Site) -> Site {
        Site { start: first.start, end: self.last_site().end.max(first.end) }
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        let Some(found) = self.peek() else {
            let last = self.tokens.get(self.at.saturating_sub(1)).map_or("", |token| token.text);
            let error = Diagnostic::new(self.last_site(), format!("expected {wanted} after `{last}`"));
            return error.with_help("a blank line ends a block, so keep the lines of one pattern together");
        };
        let error = |message: &str| Diagnostic::new(found.site, message);
        match (found.kind, found.text) {
            (Kind::UnclosedText, _) => error("this `\"` is never closed").with_help("add `\"` before the line ends"),
            (Kind::Close, close)
                if matches!(self.layout, Layout::Top) && self.depth <= 1 && wanted.contains("line") =>
            {
                error(&format!("this `{close}` closes nothing"))
            }
            (Kind::Unknown, "'") => error("Tidal has no text in single quotes").with_help("use double quotes"),
            (_, "//") => error("a comment in Tidal begins with `--`"),
            (_, text) => error(&format!("expected {wanted}, found `{}`", text.escape_debug())),
        }
    }

    fn nested<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= TIDAL_NESTING {
            return Err(Diagnostic::new(self.last_site(), "this is nested too deeply"));
        }
        self.depth += 1;
        let read = inside(self);
        self.depth -= 1;
        read
    }

    fn laid_out<T>(&mut self, layout: Layout, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = std::mem::replace(&mut self.layout, layout);
        let read = self.nested(inside);
        self.layout = outer;
        read
    }

    /// The items after `do`, `let`, `where` or `of`: in braces, or else lined up.
    fn items(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<()>) -> Parsed<()> {
        let first = self.next_token().ok_or_else(|| self.unexpected("more"))?;
        if first.is("{") {
            self.item_start = self.at;
            return self.bracketed(|parser| {
                loop {
                    while parser.eat(";") {}
                    if parser.peek().is_none_or(|token| token.kind == Kind::Close) {
                        return Ok(());
                    }
                    parser.lined_up(&mut item)?;
                }
            });
        }
        self.lined_up(&mut item)
    }

    fn lined_up(&mut self, item: &mut impl FnMut(&mut Self) -> Parsed<()>) -> Parsed<()> {
        let column = self.next_token().map_or(0, |first| first.column);
        self.laid_out(Layout::Column(column), |parser| {
            loop {
                parser.item_start = parser.at;
                item(parser)?;
                let mut is_separated = false;
                while parser.eat(";") {
                    is_separated = true;
                }
                let Some(next) = parser.next_token() else { return Ok(()) };
                let is_in_line = if next.begins_line { next.column >= column } else { is_separated };
                if !is_in_line || matches!(next.kind, Kind::Close | Kind::Sign) || next.is("in") || next.is("where") {
                    return Ok(());
                }
            }
        })
    }
}
