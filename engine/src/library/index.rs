//! Finds declarations by name.
//!
//! The index is built on first use, which is while compiling. So the audio thread only ever reads it.

use std::sync::LazyLock;

use hashbrown::HashMap;

use super::{Declaration, FAMILIES, Form, controls, javascript};

/// A declaration and its number.
type Found = (usize, &'static Declaration);

struct Index {
    declarations: Vec<&'static Declaration>,
    functions: HashMap<&'static str, Found>,
    methods: HashMap<&'static str, Found>,
    of_tiles: HashMap<&'static str, Found>,
}

static INDEX: LazyLock<Index> = LazyLock::new(|| {
    let declarations: Vec<_> = FAMILIES.iter().flat_map(|(_, family)| *family).chain(controls::numbered()).collect();
    let named = |wanted: fn(&Declaration) -> bool| {
        let found = declarations.iter().copied().enumerate().filter(|(_, declaration)| wanted(declaration));
        found.flat_map(|found| found.1.names.iter().map(move |name| (*name, found))).collect()
    };
    let [functions, methods, of_tiles] =
        [Declaration::is_function, Declaration::is_method, Declaration::is_of_tiles].map(named);
    Index { declarations, functions, methods, of_tiles }
});

pub(super) fn declarations() -> &'static [&'static Declaration] {
    &INDEX.declarations
}

pub(super) fn function(name: &str) -> Option<Found> {
    INDEX.functions.get(name).copied()
}

/// In Strudel `_fast` is `fast` for plain arguments, and `_scope` is `scope` drawn in the text.
pub(super) fn method(name: &str) -> Option<Found> {
    INDEX.methods.get(name.strip_prefix('_').unwrap_or(name)).copied()
}

pub(super) fn tile_method(name: &str) -> Option<Found> {
    INDEX.of_tiles.get(name).copied()
}

/// The key that a control sets first, as `cutoff` for `lpf`.
pub(super) fn control_key(name: &str) -> Option<&'static str> {
    if let Form::Control(keys) = function(name)?.1.form { keys.first().copied() } else { None }
}

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    declarations().iter().flat_map(|declaration| declaration.names).copied().chain(javascript::names())
}
