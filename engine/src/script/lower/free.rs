//! Lowers the names that no declaration explains: built-in ones, those of `window`, a browser's, and slips.

use std::collections::HashSet;
use std::ops::Range;

use oxc_ast::ast::{Expression, MemberExpression};

use super::names::Use;
use super::{Lowered, Lowering, site};
use crate::diagnostic::Site;
use crate::foreign::{self, Lack};
use crate::pattern::Value;
use crate::scan::{self, Piece, is_name_letter};
use crate::script::Script;
use crate::script_tree::{Absence, Expr};

const WINDOW: [&str; 2] = ["window", "globalThis"];

/// What a text does anywhere in it, and which changes the meaning of names everywhere.
#[derive(Default)]
#[expect(clippy::struct_excessive_bools, reason = "each is found, and read, apart from the others")]
pub(super) struct Mentions<'t> {
    /// The names that it assigns to, as in `window.name = ...`.
    pub window_names: HashSet<&'t str>,
    /// The bytes from each comment `mini-off` to the next `mini-on`, where no string is mini-notation.
    plain_text: Vec<Range<usize>>,
    pub starts_hydra: bool,
    pub imports: bool,
    /// It makes a `Map` or a `Set`, whose `set` and `add` change something, as a pattern's do not.
    pub collections: bool,
    /// It has a name that only a browser knows. This is found while lowering.
    pub browser: bool,
}

impl<'t> Mentions<'t> {
    pub fn of(Script { text, score_start, .. }: Script<'t>) -> Self {
        let skeleton = scan::skeleton(text);
        let mut mentions = Self::default();
        mentions.find_plain_text(text, 0..score_start);
        mentions.find_plain_text(text, score_start..text.len());
        let mut start = 0;
        let mut follows_window = false;
        for piece in skeleton.split_inclusive(|letter| !is_name_letter(letter)) {
            let word = piece.trim_end_matches(|letter| !is_name_letter(letter));
            let end = start + word.len();
            let is_member = skeleton.get(..start).is_some_and(|before| before.ends_with('.'));
            let after = if word.is_empty() { "" } else { skeleton.get(end..).unwrap_or_default().trim_start() };
            if follows_window && assigns(after) {
                mentions.window_names.extend(text.get(start..end));
            }
            if !is_member {
                mentions.starts_hydra |= word == "initHydra";
                mentions.collections |= matches!(word, "Map" | "Set");
                mentions.imports |= word == "import" || (after.starts_with('(') && foreign::brings_code(word));
            }
            follows_window = WINDOW.contains(&word) && piece.ends_with('.');
            start += piece.len();
        }
        mentions
    }

    fn find_plain_text(&mut self, text: &str, within: Range<usize>) {
        let mut at = within.start;
        let mut begun = None;
        for Piece { length, first } in scan::pieces(text.get(within.clone()).unwrap_or_default()) {
            let comment = if first.is_none() { text.get(at..at + length).unwrap_or_default() } else { "" };
            match comment.trim_matches(['/', '*', ' ']) {
                "mini-off" => begun = begun.or(Some(at)),
                "mini-on" => self.plain_text.extend(begun.take().map(|start| start..at)),
                _ => {}
            }
            at += length;
        }
        self.plain_text.extend(begun.map(|start| start..within.end));
    }

    pub fn is_plain_text(&self, site: Site) -> bool {
        let at = site.range().start;
        let next = self.plain_text.partition_point(|range| range.end <= at);
        self.plain_text.get(next).is_some_and(|range| range.contains(&at))
    }
}

fn assigns(after_name: &str) -> bool {
    let rest = after_name.trim_start_matches(['?', '|']);
    rest.starts_with('=') && !rest.starts_with("==")
}

impl<'t> Lowering<'_, '_, 't> {
    pub(super) fn missing(&mut self, lack: Lack, site: Site) -> Expr {
        self.mentions.browser = true;
        Expr::Missing(Absence::Foreign(lack), site)
    }

    /// The same for a part of the language that has a word of its own.
    pub(super) fn missing_word(&mut self, word: &str, site: Site) -> Expr {
        self.missing(Lack::named(word).unwrap_or(Lack::Browser), site)
    }

    /// A name that is neither a variable nor a comp.
    pub(super) fn free_name(&mut self, name: &'t str, site: Site, usage: Use) -> Lowered<Expr> {
        let is_given = self.mentions.window_names.contains(name);
        let steers_hydra = usage == Use::Assign && foreign::is_hydra_setting(name);
        if self.mentions.starts_hydra && !is_given && (steers_hydra || foreign::is_hydra_name(name)) {
            return Ok(self.missing(Lack::PICTURES, site));
        }
        let otherwise = match self.known_value(name, site)? {
            Some(value) if is_given => Expr::Constant(value),
            Some(value) if usage == Use::Read => return Ok(Expr::Constant(value)),
            Some(value) => return self.hide_builtin(name, value, site),
            None if is_given => Expr::Missing(Absence::NotYet, site),
            None if let Some(of_score) = self.name_of_score(name, site) => return Ok(of_score),
            None if let Some(lack) = Lack::named(name) => self.missing(lack, site),
            None if self.mentions.imports => self.missing(Lack::Imported, site),
            None => {
                self.doubt_name(name, site, usage);
                Expr::Missing(Absence::Unknown, site)
            }
        };
        self.through_window(name, otherwise, site)
    }

    fn known_value(&mut self, name: &str, site: Site) -> Lowered<Option<Value>> {
        if WINDOW.contains(&name) { Ok(Some(self.machine.window())) } else { self.builtin(name, site) }
    }

    fn through_window(&mut self, name: &str, otherwise: Expr, site: Site) -> Lowered<Expr> {
        let name = self.with(|machine| machine.text(name))?;
        Ok(Expr::Free { name, otherwise: self.store(otherwise)?, site })
    }

    /// A name under `typeof`, where it is no mistake if nothing has it.
    pub(super) fn tested_name(&mut self, name: &'t str, site: Site) -> Lowered<Expr> {
        if self.is_declared(name) || self.comps.contains_key(name) {
            return self.name(name, site, Use::Read);
        }
        let otherwise = match self.known_value(name, site)? {
            Some(value) => Expr::Constant(value),
            None => self.name_of_score(name, site).unwrap_or(Expr::NOTHING),
        };
        self.through_window(name, otherwise, site)
    }

    /// The `name` of `window.name`.
    pub(super) fn window_name(&self, member: &MemberExpression<'t>) -> Option<&'t str> {
        let MemberExpression::StaticMemberExpression(dotted) = member else { return None };
        let object = dotted.object.get_identifier_reference()?.name.as_str();
        (WINDOW.contains(&object) && !self.is_declared(object)).then_some(dotted.property.name.as_str())
    }

    /// `window.name`, where it is read. If it `is_needed` for a call or a member, an unknown one is the browser's.
    pub(super) fn of_window(&mut self, name: &'t str, site: Site, is_needed: bool) -> Lowered<Expr> {
        let is_given = self.mentions.window_names.contains(name);
        let otherwise = match self.known_value(name, site)? {
            Some(value) => Expr::Constant(value),
            None if is_given && is_needed => Expr::Missing(Absence::NotYet, site),
            None if is_given => Expr::NOTHING,
            None if let Some(lack) = Lack::named(name) => self.missing(lack, site),
            None if is_needed => self.missing(Lack::Browser, site),
            None => Expr::NOTHING,
        };
        self.through_window(name, otherwise, site)
    }

    /// What a chain of calls and members lacks, if it begins with a name of the browser's. The rest of it is not read,
    /// since it is in the browser's words too.
    pub(super) fn foreign_chain(&mut self, mut link: &Expression<'t>) -> Option<Expr> {
        let first = loop {
            link = match link {
                Expression::CallExpression(call) => &call.callee,
                Expression::StaticMemberExpression(member) => &member.object,
                Expression::AwaitExpression(awaited) => &awaited.argument,
                Expression::Identifier(first) => break first,
                _ => return None,
            };
        };
        let name = first.name.as_str();
        let is_own = self.is_declared(name) || self.comps.contains_key(name) || self.later.contains_key(name);
        if is_own || self.mentions.window_names.contains(name) {
            return None;
        }
        let lack = match Lack::named(name) {
            _ if self.mentions.starts_hydra && foreign::is_hydra_name(name) => Lack::PICTURES,
            // `Promise.all` and `Promise.resolve` are built in.
            Some(lack) if name != "Promise" => lack,
            _ => return None,
        };
        Some(self.missing(lack, site(&**first)))
    }
}
