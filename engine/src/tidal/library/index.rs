//! Finds declarations by name.
//!
//! The index is built on first use, which is while compiling. So the audio thread only ever reads it.

use std::sync::LazyLock;

use hashbrown::HashMap;

use super::controls::SUFFIXES;
use super::{Declaration, FAMILIES, Form, Parameter, Parameters};

/// More than the names of any declaration, and than the suffixes of a parameter.
const VARIANTS: usize = 64;

/// What to write in place of a name that is often tried.
const ADVICE: &[(&[&str], &str)] = &[
    (&["cycle'", "scaleP"], "this is from a version of Tidal before 1.10"),
    (&["late", "early"], "Tidal moves a pattern in time with `~>` and `<~`, as in `0.25 ~> s \"bd\"`"),
    (&["setcpm", "bps"], "set the tempo with `setcps`"),
    (&["#-", "*-", "+-", "$-"], "a negative number needs brackets, as in `speed (-1)`"),
    (&["|=|"], "write `#`"),
];

/// A declaration, by one of its names.
#[derive(Clone, Copy)]
pub(super) struct Callee {
    pub declaration: &'static Declaration,
    /// The declaration's place among all of them.
    number: usize,
    /// The place of the name among the declaration's. For a parameter, it is that of its suffix.
    pub variant: usize,
}

struct Index {
    declarations: Vec<&'static Declaration>,
    by_name: HashMap<&'static str, Callee>,
}

static INDEX: LazyLock<Index> = LazyLock::new(|| {
    let declarations: Vec<_> = FAMILIES.iter().flat_map(|(_, family)| *family).collect();
    let mut by_name = HashMap::new();
    for (number, &declaration) in declarations.iter().enumerate() {
        for (place, name) in declaration.names.iter().enumerate() {
            let variant = if matches!(declaration.form, Form::Control(_)) { 0 } else { place };
            by_name.insert(*name, Callee { declaration, number, variant });
        }
    }
    Index { declarations, by_name }
});

impl Callee {
    pub fn named(name: &str) -> Option<Self> {
        INDEX.by_name.get(name).copied().or_else(|| {
            SUFFIXES.iter().enumerate().find_map(|(variant, suffix)| {
                let plain = INDEX.by_name.get(name.strip_suffix(suffix.text)?)?;
                matches!(plain.declaration.form, Form::Control(_)).then_some(Self { variant, ..*plain })
            })
        })
    }

    /// The number that a function value knows it by.
    pub fn index(self) -> usize {
        self.number * VARIANTS + self.variant
    }

    pub fn at(index: usize) -> Option<Self> {
        let number = index / VARIANTS;
        Some(Self { declaration: INDEX.declarations.get(number)?, number, variant: index % VARIANTS })
    }

    pub fn name(self) -> &'static str {
        let place = if matches!(self.declaration.form, Form::Control(_)) { 0 } else { self.variant };
        self.declaration.names.get(place).copied().unwrap_or_default()
    }

    pub fn parameters(self) -> Parameters {
        match self.declaration.form {
            Form::Control(_) => SUFFIXES.get(self.variant).map_or(&[], |suffix| suffix.parameters),
            _ => self.declaration.parameters,
        }
    }
}

pub(crate) fn knows(name: &str) -> bool {
    Callee::named(name).is_some()
}

/// Whether the name can only begin a statement, as `d1` and `hush` do.
pub(crate) fn is_action(name: &str) -> bool {
    // These are also likely names for a value of the score's own.
    let is_common = matches!(name, "p" | "all" | "first" | "list" | "getcps" | "getnow");
    !is_common && Callee::named(name).is_some_and(|callee| matches!(callee.declaration.form, Form::Action(_)))
}

pub(in crate::tidal) fn takes_text(name: &str, place: usize) -> bool {
    Callee::named(name).is_some_and(|callee| {
        matches!(callee.parameters().get(place), Some(Parameter::Text(_) | Parameter::ListOrText(_)))
    })
}

pub(in crate::tidal) fn names() -> impl Iterator<Item = &'static str> {
    INDEX.declarations.iter().flat_map(|declaration| declaration.names).copied()
}

pub(in crate::tidal) fn advice(name: &str) -> Option<&'static str> {
    ADVICE.iter().find(|(names, _)| names.contains(&name)).map(|(_, advice)| *advice)
}

/// What the reference says of one function.
pub(crate) struct Entry {
    pub family: &'static str,
    pub names: &'static [&'static str],
    pub usage: String,
    pub doc: &'static str,
    pub example: &'static str,
}

impl Parameter {
    pub(super) fn name(self) -> &'static str {
        let (Self::Number(name)
        | Self::Word(name)
        | Self::Text(name)
        | Self::Numbers(name)
        | Self::Truths(name)
        | Self::Events(name)
        | Self::Function(name)
        | Self::List(name)
        | Self::ListOrText(name)
        | Self::Any(name)) = self;
        name
    }
}

pub(super) fn usage(name: &str, parameters: Parameters) -> String {
    let mut words: Vec<&str> = parameters.iter().map(|parameter| parameter.name()).collect();
    let is_operator = !name.starts_with(|letter: char| letter.is_alphabetic() || letter == '_');
    words.insert(usize::from(is_operator).min(words.len()), name);
    words.join(" ")
}

pub(crate) fn entries() -> impl Iterator<Item = Entry> {
    FAMILIES.iter().flat_map(|(family, declarations)| {
        declarations.iter().map(|&Declaration { names, parameters, doc, example, .. }| Entry {
            family,
            names,
            usage: usage(names.first().unwrap_or(&""), parameters),
            doc,
            example,
        })
    })
}
