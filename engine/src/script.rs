//! The score language: the part of JavaScript that Strudel scores are written in.
//!
//! The parser's tree is lowered at once to [`Expr`](crate::script_tree::Expr)s in the arena, with every name resolved
//! and every mini-notation string built. One evaluator then runs the top level when the score is compiled, and function
//! bodies whenever they are called, which may be on the audio thread.

mod absence;
mod assign;
mod class;
mod evaluate;
mod execute;
mod lower;
mod member;
mod operators;
mod parse;
mod program;

use std::collections::HashMap;

use oxc_allocator::Allocator;

use crate::diagnostic::{Diagnostic, Site, line_starts};
use crate::pattern::{Machine, Methods, Outcome, Record, Slot, Value};
pub(crate) use class::INHERITS;
pub(crate) use lower::Doubts;
use lower::Lowering;
pub(crate) use member::{KEYS, VALUES};
pub(crate) use operators::{binary, operator, to_int32};
pub(crate) use program::unplayed_in_prelude;

/// Makes the value that a name stands for, if the name is built in.
type Lookup = fn(&mut Machine, &str) -> Option<Outcome<Value>>;
type Names = Box<dyn Iterator<Item = &'static str>>;

/// The built-in names. The library supplies them, so that this module need not know it.
pub(crate) struct Builtins {
    pub value: Lookup,
    pub method: Methods,
    /// Whether a call with constant arguments is made while lowering, so that the compiler sees it even if it is in
    /// a function that first runs during a query.
    pub is_early: fn(&str) -> bool,
    /// Whether a function does nothing, so that its arguments need not make sense.
    pub is_ignored: fn(&str) -> bool,
    /// Whether a function takes paths and names, so that no string among its arguments is mini-notation.
    pub takes_data: fn(&str) -> bool,
    /// Whether a function writes to the log, so that its words are no mini-notation.
    pub prints: fn(&str) -> bool,
    /// Every value and method.
    pub names: fn() -> Names,
}

/// The top-level names of a script that has run.
#[derive(Default)]
pub(crate) struct Globals {
    pub slots: HashMap<String, Slot>,
    /// Where the script first reads each of the constants that it was given.
    pub given_reads: HashMap<String, Site>,
    pub doubts: Doubts,
    /// The byte at which the score follows its prelude.
    pub score_start: usize,
}

/// The names that the other parts of a score define for its script, each with its value.
#[derive(Clone, Copy)]
pub(crate) struct Predefined<'a> {
    /// What processes bind. To the script these are constants.
    pub bound: &'a [(&'a str, Value)],
    /// The names of comps give way to the script's own, and where they are called, to built-in ones.
    pub comps: &'a [(&'a str, Value)],
}

/// The JavaScript of a prelude, and after it that of a score.
#[derive(Clone, Copy)]
pub(crate) struct Script<'t> {
    pub text: &'t str,
    pub score_start: usize,
    /// There is no score, so what there is to say about the prelude is wanted.
    pub is_prelude_alone: bool,
}

/// Runs a script. What it plays is left in the machine's effects.
pub(crate) fn run(
    machine: &mut Machine,
    builtins: &Builtins,
    script: Script,
    predefined: Predefined,
) -> Result<Globals, Diagnostic> {
    let (prelude, score) = script.text.split_at_checked(script.score_start).unwrap_or((script.text, ""));
    // Each is parsed alone, at its own place in the whole.
    let score = " ".repeat(prelude.len()) + score;
    let allocator = Allocator::default();
    let prelude = parse::parse(&allocator, prelude).map_err(Diagnostic::while_parsing)?;
    let score = parse::parse(&allocator, &score).map_err(Diagnostic::while_parsing)?;
    make_objects(machine).map_err(|problem| problem.at(machine.site))?;
    machine.arena().builtin_methods = Some(builtins.method);

    let mut lowering = Lowering::new(machine, builtins, script);
    lowering.comps.extend(predefined.comps.iter().copied());
    lowering.give(predefined.bound)?;
    lowering.declare_later(&score)?;
    lowering.declare_globals(&prelude)?;
    let items = lowering.program(&prelude)?;
    program::run_prelude(lowering.machine, &items, script).map_err(|problem| lowering.explain(problem))?;
    lowering.begin_score();
    let items = lowering.program(&score)?;
    let mut running = Site::default();
    program::run_score(lowering.machine, &items, script, &mut running)
        .map_err(|problem| with_caller(lowering.explain(problem), script, running))?;
    Ok(Globals { score_start: script.score_start, ..lowering.finish(script) })
}

/// Adds to an error in a function of the prelude the line of the score that led to it.
fn with_caller(error: Diagnostic, script: Script, statement: Site) -> Diagnostic {
    if error.range.start >= script.score_start {
        return error;
    }
    let before = script.text.get(script.score_start..statement.range().start).unwrap_or_default();
    let line = 1 + line_starts(before).count();
    Diagnostic { message: format!("{}, as called from line {line} of the score", error.message), ..error }
}

/// Makes the objects that every script has.
fn make_objects(machine: &mut Machine) -> Outcome<()> {
    let mut object = || machine.list_of(&[Value::Record(Record::EMPTY)]).map(|cell| Some(cell.slot(0)));
    let methods = object()?;
    let window = object()?;
    let properties = object()?;
    let settings = &mut machine.arena().settings;
    settings.methods = methods;
    settings.window = window;
    settings.properties = properties;
    Ok(())
}
