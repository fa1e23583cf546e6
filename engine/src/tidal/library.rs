//! What a Tidal score may call: a file for each family, and in it one [`Declaration`] for each function.
//!
//! [`index`] finds a declaration by name, and [`call`] collects its arguments, reads each as its [`Parameter`] says, and
//! runs it. The functions were written from Tidal's documentation, and checked against the events that Tidal gives.

mod arithmetic;
mod call;
mod choices;
mod conditions;
mod controls;
mod counters;
mod functions;
mod harmony;
mod index;
mod inputs;
mod lane_patterns;
mod lanes;
mod layers;
mod lists;
mod parts;
mod random;
mod rhythm;
mod sampling;
mod scales;
mod shorthands;
mod signals;
mod sources;
mod stepwise;
mod texts;
mod timing;
mod transitions;
mod wandering;

use super::stage::Stage;
use crate::pattern::{Args, Machine, Outcome, Pattern, Plain, Value};
pub(super) use call::value;
pub(super) use counters::counted;
pub(crate) use harmony::scale_names;
pub(crate) use index::{Entry, entries, is_action, knows};
pub(super) use index::{advice, names, takes_text};
pub(super) use lanes::run;

/// Each family's title and declarations, in the order of the reference.
const FAMILIES: &[(&str, &[Declaration])] = &[
    ("Tidal: lanes", lanes::FUNCTIONS),
    ("Tidal: transitions", transitions::FUNCTIONS),
    ("Tidal: making patterns", sources::FUNCTIONS),
    ("Tidal: time", timing::FUNCTIONS),
    ("Tidal: rhythm", rhythm::FUNCTIONS),
    ("Tidal: steps", stepwise::FUNCTIONS),
    ("Tidal: layers", layers::FUNCTIONS),
    ("Tidal: conditions", conditions::FUNCTIONS),
    ("Tidal: picking", choices::FUNCTIONS),
    ("Tidal: signals", signals::FUNCTIONS),
    ("Tidal: chance", random::FUNCTIONS),
    ("Tidal: chance with a shape", wandering::FUNCTIONS),
    ("Tidal: scales and arpeggios", harmony::FUNCTIONS),
    ("Tidal: cutting up samples", sampling::FUNCTIONS),
    ("Tidal: shorthands", shorthands::FUNCTIONS),
    ("Tidal: knobs and controllers", inputs::FUNCTIONS),
    ("Tidal: operators and numbers", arithmetic::FUNCTIONS),
    ("Tidal: Haskell's functions", functions::FUNCTIONS),
    ("Tidal: Haskell's lists", lists::FUNCTIONS),
    ("Tidal: text", texts::FUNCTIONS),
    ("Tidal: parameters", controls::PLAYED),
    ("Tidal: parameters that are made of others", controls::COMPOUND),
    ("Tidal: parameters that make no sound", controls::SILENT),
];

/// Everything that there is to know about one function.
struct Declaration {
    /// The function's name, then its others.
    names: &'static [&'static str],
    parameters: &'static [Parameter],
    doc: &'static str,
    /// A whole score that makes events.
    example: &'static str,
    form: Form,
}

/// How an argument is read, with the name that the reference gives it.
#[derive(Clone, Copy)]
enum Parameter {
    /// One number. If it is given a pattern, the function is called for each value.
    Number(&'static str),
    /// Likewise for a word.
    Word(&'static str),
    /// Text that is no mini-notation.
    Text(&'static str),
    /// A pattern of numbers.
    Numbers(&'static str),
    /// A pattern of `t` and `f`.
    Truths(&'static str),
    Events(&'static str),
    Function(&'static str),
    List(&'static str),
    /// A string counts as a list of its letters. A list of letters that the function then gives is a string again.
    ListOrText(&'static str),
    Any(&'static str),
}

const PATTERN: Parameter = Parameter::Events("pattern");
const FUNCTION: Parameter = Parameter::Function("function");

/// It is also given the place of its name among the declaration's.
type Varied<T> = fn(&mut Machine, usize, Args) -> Outcome<T>;

/// It is also given the place of its name, and gives what `<-` takes.
type Act = fn(&mut Stage, &mut Machine, usize, Args) -> Outcome<Value>;

/// What a function does with its arguments.
#[derive(Clone, Copy)]
enum Form {
    Value(fn(&mut Machine, Args) -> Outcome<Value>),
    Varied(Varied<Value>),
    Source(fn(&mut Machine, Args) -> Outcome<Pattern>),
    /// Transforms its last argument.
    Change(Plain),
    /// Does what Strudel's function of this name does to its last argument.
    Shared(&'static str),
    /// Does nothing until a statement runs it.
    Action(Act),
    Control(controls::Control),
}

type Names = &'static [&'static str];
type Parameters = &'static [Parameter];

const fn declare(
    names: Names,
    parameters: Parameters,
    doc: &'static str,
    example: &'static str,
    form: Form,
) -> Declaration {
    Declaration { names, parameters, doc, example, form }
}
