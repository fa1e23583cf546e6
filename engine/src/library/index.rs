//! Finds declarations by name.
//!
//! The index is built on first use, which is while compiling. So the audio thread only ever reads it.

use std::sync::LazyLock;

use hashbrown::HashMap;

use super::{Declaration, Form, all_declarations, javascript};

#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// The declaration's place in [`declarations`].
    pub number: usize,
    pub declaration: &'static Declaration,
}

type ByName = HashMap<&'static str, Entry>;

struct Index {
    declarations: Vec<&'static Declaration>,
    functions: ByName,
    pattern_methods: ByName,
    tile_methods: ByName,
}

static INDEX: LazyLock<Index> = LazyLock::new(|| {
    javascript::prepare();
    Index {
        declarations: all_declarations().collect(),
        functions: by_name(Declaration::is_function),
        pattern_methods: by_name(Declaration::is_pattern_method),
        tile_methods: by_name(Declaration::is_tile_method),
    }
});

fn by_name(is_wanted: fn(&Declaration) -> bool) -> ByName {
    let mut entries = ByName::new();
    for (number, declaration) in all_declarations().enumerate() {
        if is_wanted(declaration) {
            for name in declaration.names {
                entries.insert(name, Entry { number, declaration });
            }
        }
    }
    entries
}

pub(super) fn declarations() -> &'static [&'static Declaration] {
    &INDEX.declarations
}

pub(super) fn function(name: &str) -> Option<Entry> {
    INDEX.functions.get(name).copied()
}

pub(super) fn function_form(name: &str) -> Option<Form> {
    function(name).map(|entry| entry.declaration.form)
}

/// A method of patterns. In Strudel `_fast` is `fast` for plain arguments, and `_scope` is `scope` drawn in the text.
pub(super) fn method(name: &str) -> Option<Entry> {
    INDEX.pattern_methods.get(name.strip_prefix('_').unwrap_or(name)).copied()
}

pub(super) fn tile_method(name: &str) -> Option<Entry> {
    INDEX.tile_methods.get(name).copied()
}

/// The key that a control sets first, as `cutoff` for `lpf`.
pub(crate) fn control_key(name: &str) -> Option<&'static str> {
    if let Form::Control(keys) = function_form(name)? { keys.first().copied() } else { None }
}

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    declarations().iter().flat_map(|declaration| declaration.names).copied().chain(javascript::names())
}
