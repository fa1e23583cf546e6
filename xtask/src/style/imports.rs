//! Finds sibling modules that import one another, directly or through others. A module and its parent may.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::UseTree;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};

use super::{Finding, SourceFile};

/// The names from a crate's root down to a module or an item.
type ModulePath = Vec<String>;

/// A place where one module names something inside its sibling.
struct Import<'a> {
    from: ModulePath,
    to: ModulePath,
    file: &'a Path,
    line: usize,
}

/// Gives one finding for each pair of siblings whose import is part of a cycle.
pub(super) fn cycles(files: &[SourceFile]) -> Vec<Finding> {
    let modules: BTreeMap<_, _> = files.iter().filter_map(|file| Some((module_of(&file.path)?, file))).collect();
    let mut imports: Vec<Import> = Vec::new();
    for (module, file) in &modules {
        let mut collector = Collector { module, mentions: Vec::new() };
        collector.visit_file(&file.syntax);
        for Mention { path, line } in collector.mentions {
            let shared = module.iter().zip(&path).take_while(|(own, other)| own == other).count();
            let (Some(from), Some(to)) = (module.get(..=shared), path.get(..=shared)) else { continue };
            let is_new = !imports.iter().any(|import| import.from == from && import.to == to);
            if is_new && modules.contains_key(to) {
                imports.push(Import { from: from.to_vec(), to: to.to_vec(), file: &file.path, line });
            }
        }
    }
    let in_cycles = imports.iter().filter(|import| leads(&imports, &import.to, &import.from));
    let findings = in_cycles.map(|import| Finding {
        file: import.file.to_owned(),
        line: import.line,
        advice: format!("`{}` imports `{}`, which leads back to it", import.from.join("::"), import.to.join("::")),
    });
    findings.collect()
}

/// The module that a file under `src` holds. Tests may import anything, so they have none.
fn module_of(file: &Path) -> Option<ModulePath> {
    let file = file.with_extension("");
    let names = file.iter().map(|name| name.to_string_lossy().into_owned());
    let module: ModulePath = names.skip_while(|name| name != "src").skip(1).collect();
    (!module.is_empty() && !module.iter().any(|name| name == "tests")).then_some(module)
}

fn leads(imports: &[Import], start: &ModulePath, goal: &ModulePath) -> bool {
    let mut seen = BTreeSet::from([start]);
    let mut pending = vec![start];
    while let Some(module) = pending.pop() {
        let next = imports.iter().filter(|import| import.from == *module).map(|import| &import.to);
        pending.extend(next.filter(|module| seen.insert(module)));
    }
    seen.contains(goal)
}

/// A path that begins with `crate` or `super`, as it reads from the crate's root.
struct Mention {
    path: ModulePath,
    line: usize,
}

struct Collector<'a> {
    module: &'a ModulePath,
    mentions: Vec<Mention>,
}

impl Collector<'_> {
    fn mention(&mut self, written: &[String], place: &impl Spanned) {
        let levels_up = written.iter().take_while(|name| *name == "super").count();
        let path = match written {
            [first, rest @ ..] if first == "crate" => rest.to_vec(),
            _ if levels_up > 0 => {
                let ancestor = &self.module[..self.module.len().saturating_sub(levels_up)];
                [ancestor, &written[levels_up..]].concat()
            }
            _ => return,
        };
        self.mentions.push(Mention { path, line: place.span().start().line });
    }

    fn mention_tree(&mut self, prefix: &[String], tree: &UseTree) {
        let joined = |name: &syn::Ident| [prefix, &[name.to_string()]].concat();
        match tree {
            UseTree::Path(path) => self.mention_tree(&joined(&path.ident), &path.tree),
            UseTree::Name(name) => self.mention(&joined(&name.ident), tree),
            UseTree::Rename(rename) => self.mention(&joined(&rename.ident), tree),
            UseTree::Glob(_) => self.mention(prefix, tree),
            UseTree::Group(group) => {
                for item in &group.items {
                    self.mention_tree(prefix, item);
                }
            }
        }
    }
}

impl<'ast> Visit<'ast> for Collector<'_> {
    fn visit_item_use(&mut self, item: &'ast syn::ItemUse) {
        self.mention_tree(&[], &item.tree);
    }

    fn visit_path(&mut self, path: &'ast syn::Path) {
        let written: Vec<_> = path.segments.iter().map(|segment| segment.ident.to_string()).collect();
        self.mention(&written, path);
        visit::visit_path(self, path);
    }

    /// A module inside a file is its tests, which may import anything.
    fn visit_item_mod(&mut self, _: &'ast syn::ItemMod) {}
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::style::parsed;

    fn files_in_cycles(files: &[(&str, &str)]) -> Vec<String> {
        let files: Vec<_> = files.iter().map(|(path, text)| parsed(path, text)).collect();
        cycles(&files).iter().map(|finding| finding.file.display().to_string()).collect()
    }

    #[test]
    fn a_cycle_through_three_siblings_and_a_child_is_found() {
        let files = [
            ("src/a.rs", "use crate::{b::B, d};"),
            ("src/b.rs", ""),
            ("src/b/inner.rs", "fn f() { super::super::c::g() }"),
            ("src/c.rs", "use super::a::*;"),
            ("src/d.rs", ""),
        ];
        assert_eq!(files_in_cycles(&files), ["src/a.rs", "src/b/inner.rs", "src/c.rs"]);
    }

    #[test]
    fn a_child_may_import_its_parent_and_tests_may_import_anything() {
        let files = [
            ("src/a.rs", "use crate::b; use crate::a::inner::I;"),
            ("src/a/inner.rs", "use super::A;"),
            ("src/b.rs", "mod tests { use crate::a; }"),
            ("src/b/tests.rs", "use crate::a;"),
        ];
        assert_eq!(files_in_cycles(&files), [""; 0]);
    }
}
