//! What a score may call: a file for each family, and in it one [`Declaration`] for each function.
//!
//! [`index`] finds a declaration by name, [`callee`] makes a function value of it, and [`call`] runs it as its [`Form`]
//! says. [`arguments`], [`alignment`] and [`haps`] hold what several families share.

mod alignment;
mod arguments;
mod arpeggio;
mod call;
mod callee;
mod chance;
mod choice;
mod comps;
mod conditions;
mod controls;
mod define;
mod drawing;
mod events;
mod haps;
mod helpers;
mod host;
mod ignored;
mod index;
mod javascript;
mod joins;
mod layers;
mod midi_in;
mod midi_out;
mod numbers;
mod operators;
mod packs;
mod queries;
mod random;
mod reference;
mod rhythm;
mod sampling;
mod signals;
mod sources;
mod spans;
mod stepwise;
mod tiles;
mod timing;
mod tonal;
mod utilities;

use crate::pattern::{Args, Body, List, Machine, Outcome, Pattern, Plain, Value};
use crate::sample_call::SampleFunction;
use crate::script::Builtins;
use crate::tile::TermId;
pub(crate) use comps::{comp_value, performance};
pub(crate) use host::tempo_advice;
pub(crate) use index::control_key;
pub(crate) use midi_out::ROUTE;
pub use reference::{Topic, topic, topics};
pub(crate) use spans::ribbon;
pub(crate) use tonal::scale_bits;

pub(crate) const BUILTINS: Builtins = Builtins {
    value: call::value,
    method: call::method,
    is_early: |name| matches!(name, "knob" | "slider" | "mini" | "perform") || drawing::is_atom(name),
    is_ignored: ignored::is_ignored,
    takes_data: |name| {
        javascript::takes_data(name) || packs::is_kept(name) || midi_in::takes_port(name) || midi_out::takes_data(name)
    },
    prints: javascript::prints,
    names: || Box::new(index::names()),
};

/// The title of the family that the numbered `fm` controls belong to as well.
const SOUNDS: &str = "Controls that are played: sounds";

/// Each family's title and declarations, in the order of the reference.
const FAMILIES: &[(&str, &[Declaration])] = &[
    ("Making patterns", sources::FUNCTIONS),
    ("Time", timing::FUNCTIONS),
    ("Parts of a cycle", spans::FUNCTIONS),
    ("Rhythm", rhythm::FUNCTIONS),
    ("Steps", stepwise::FUNCTIONS),
    ("Layers", layers::FUNCTIONS),
    ("Conditions", conditions::FUNCTIONS),
    ("Picking", choice::FUNCTIONS),
    ("Signals", signals::FUNCTIONS),
    ("Random signals and choices", random::FUNCTIONS),
    ("Chance", chance::FUNCTIONS),
    ("Operators", operators::FUNCTIONS),
    ("Numbers", numbers::FUNCTIONS),
    ("Scales", tonal::SCALES),
    ("Chords", tonal::CHORDS),
    ("Arpeggios", arpeggio::FUNCTIONS),
    ("Loading samples", packs::FUNCTIONS),
    ("Cutting up samples", sampling::FUNCTIONS),
    ("Functions of values", joins::FUNCTIONS),
    ("Functions of events", events::FUNCTIONS),
    ("Queries", queries::FUNCTIONS),
    ("Lanes and new functions", define::FUNCTIONS),
    ("Helpers for plain values", utilities::FUNCTIONS),
    ("Helpers for lists and objects", helpers::FUNCTIONS),
    ("Comps", comps::FUNCTIONS),
    ("Tiles: phrases and drawings alike", tiles::SHARED),
    ("Tiles of notes", tiles::MUSIC),
    ("Drawings", drawing::FUNCTIONS),
    ("The host", host::FUNCTIONS),
    ("MIDI in", midi_in::FUNCTIONS),
    ("MIDI out", midi_out::FUNCTIONS),
    ("Accepted, with no effect", ignored::FUNCTIONS),
    ("Several controls at once", controls::COMPOUND),
    ("Controls that are played: notes and MIDI", controls::PLAYED),
    (SOUNDS, controls::SOUNDS),
    ("Controls that are played: effects", controls::EFFECTS),
    ("Moving a control while a note sounds", controls::MODULATORS),
    ("The synth", controls::SYNTH),
    ("Controls that other functions read", controls::READ),
    ("Controls that make no sound", controls::SILENT),
];

/// Every declaration, with those that the reference page does not list.
fn all_declarations() -> impl Iterator<Item = &'static Declaration> {
    FAMILIES.iter().flat_map(|(_, family)| *family).chain(controls::numbered())
}

/// Everything that there is to know about one function.
struct Declaration {
    /// The function's name, then its aliases.
    names: &'static [&'static str],
    /// The parameters besides the transformed pattern. `name?` may be left out, and `...name` stands for any number.
    parameters: &'static [&'static str],
    doc: &'static str,
    /// A whole score that makes events.
    example: &'static str,
    form: Form,
}

type PatternMethod = fn(&mut Machine, Args, Pattern) -> Outcome<Value>;
type TileMethod = fn(&mut Machine, TermId, Args) -> Outcome<Value>;

/// How a function takes its arguments.
#[derive(Clone, Copy)]
enum Form {
    /// A pattern that is used without a call.
    Constant(fn(&mut Machine) -> Outcome<Pattern>),
    /// Has an effect on the score, and no value.
    Command(fn(&mut Machine, Args) -> Outcome<()>),
    /// Gives any value.
    Utility(fn(&mut Machine, Args) -> Outcome<Value>),
    /// Makes a pattern from its arguments as they are. If the first is named for a pattern, it is a method too.
    Source(fn(&mut Machine, List) -> Outcome<Pattern>),
    /// Makes a pattern from plain arguments, and is lifted. It is given silence to transform.
    Generator(Plain),
    /// Only a method, which gives any value.
    Method(PatternMethod),
    /// A method of tiles, which gives any value.
    Tile(TileMethod),
    /// A drawing's move or mark. Each argument can be a pattern.
    Atom(drawing::Maker),
    /// Sets these keys. Where there are several, the items of a list fill them in turn.
    Control(&'static [&'static str]),
    /// A method that sets controls, or a function that makes a pattern of those alone.
    Setter(Plain),
    /// A function or method that does nothing, but may give a notice.
    Ignored(Option<ignored::Notice>),
    /// A function or method that changes no event, and whose arguments the score keeps for its player.
    Kept(SampleFunction),

    // The rest can be methods, or be called with the pattern last, or be called without it to give a function.
    /// Transforms a pattern by plain arguments, and is lifted so that each can be a pattern.
    Lifted(Plain),
    /// Like `Lifted`, and the result always has as many steps as the pattern.
    Keeping(Plain),
    /// Like `Lifted`, but the results for the values of an argument follow one another by their steps.
    Stepwise(Plain),
    /// Transforms a pattern by its arguments as they are.
    Direct(Plain),
    /// Changes each value.
    Values(Body),
    /// Combines the values of two patterns, in any alignment.
    Operator(Body),
}

impl Declaration {
    fn is_variadic(&self) -> bool {
        self.parameters.iter().any(|parameter| parameter.starts_with("..."))
    }

    fn is_function(&self) -> bool {
        !matches!(self.form, Form::Method(_) | Form::Tile(_))
    }

    fn is_tile_method(&self) -> bool {
        matches!(self.form, Form::Tile(_))
    }

    fn is_pattern_method(&self) -> bool {
        match self.form {
            Form::Constant(_) | Form::Command(_) | Form::Utility(_) | Form::Generator(_) => false,
            Form::Tile(_) | Form::Atom(_) => false,
            Form::Source(_) => matches!(self.parameters, ["pattern" | "...patterns", ..]),
            _ => true,
        }
    }
}

/// Whether the library has a function, or a method of patterns, of this name.
pub(crate) fn knows(name: &str) -> bool {
    index::function(name).or(index::method(name)).is_some()
}

/// What a function does to a pattern, given plain arguments.
pub(crate) fn transformation(name: &str) -> Option<Plain> {
    match index::function_form(name)? {
        Form::Lifted(plain) | Form::Keeping(plain) | Form::Direct(plain) => Some(plain),
        _ => None,
    }
}

/// The keys that a control sets.
pub(crate) fn control_keys(name: &str) -> Option<&'static [&'static str]> {
    if let Form::Control(keys) = index::function_form(name)? { Some(keys) } else { None }
}

/// Whether `name(...)` makes a pattern without any pattern or text among its arguments. An alias as short as `h` or
/// `pm` is more likely a sound.
pub(crate) fn is_source(name: &str) -> bool {
    name.len() > 2 && matches!(index::function_form(name), Some(Form::Source(_)))
}
