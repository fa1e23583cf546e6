//! Writes out processes, and every call in them, as one [`Program`].
//!
//! An expression's code goes into a block, which runs only when its statement does. An instance has a life of its own,
//! so its code goes straight into the program, ahead of the block that reads it.

mod builtin;
mod call;
mod emit;
mod expression;
mod input;
mod instance;
mod name;
mod operand;
mod outside;
mod process;

use std::collections::{HashMap, HashSet};
use std::hash::DefaultHasher;

use super::parse::split;
use super::program::{Op, Program, Register};
use super::standard::STANDARD_TEXT;
use super::syntax::{Definition, Source, Word};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Site, line_starts};
use crate::pattern::Machine;
use operand::Operand;
pub(crate) use outside::Outside;

type Compiled<T> = Result<T, Diagnostic>;

/// The names of the processes, of one instance, or of one call of a helper.
#[derive(Default)]
struct Scope<'t> {
    names: HashMap<&'t str, Operand<'t>>,
    /// The names that are 0 if they are read before they are set.
    state_names: HashSet<&'t str>,
    /// The key under which the scope's variables are kept.
    key: u64,
    /// The flag of the instance, if the scope is an instance's.
    flag: Option<Register>,
}

/// What holds for the whole score.
struct Context<'c, 'm, 't> {
    machine: &'c mut Machine<'m>,
    outside: &'c dyn Outside,
    source: &'c Source<'t>,
    /// The score's own functions, by name.
    own_definitions: HashMap<&'t str, &'c Definition<'t>>,
    standard_definitions: &'c [Definition<'t>],
    /// The names that the processes bind.
    bound_names: HashSet<&'t str>,
    /// Whether a function leads to a temporal call, for each that has been asked about.
    leads_to_instance: HashMap<&'t str, bool>,
    /// The byte at which each line of the score but the first begins.
    line_starts: Vec<usize>,
    /// The number of expressions that have been compiled, in all passes.
    expression_count: usize,
    /// The byte at which each piece of mini-notation begins that a trial has read.
    tried_notation: HashSet<u32>,
}

/// What a run of the compiler is for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pass {
    /// One function is checked on arguments of no known shape, and the program is thrown away.
    Trial,
    /// The processes become the program that plays.
    Final,
}

struct Compiler<'a, 'c, 'm, 't> {
    context: &'a mut Context<'c, 'm, 't>,
    pass: Pass,
    program: Program,
    /// The operations of the expression that is being compiled.
    block: Vec<Op>,
    /// The register of each constant, by the bits of its value.
    constants: HashMap<u64, Register>,
    /// The key of the statement that is being compiled.
    statement_key: u64,
    /// How often each key has been asked for.
    key_uses: HashMap<u64, u32>,
    /// A hash of the meaning of the statement that is being compiled, which tells whether an evaluation has changed it.
    /// It is only compared with others from the same run of the program, and chooses no random number, so the standard
    /// library's hash will do.
    fingerprint: DefaultHasher,
    /// The score's functions that are being written out, outermost first.
    calls: Vec<&'t str>,
    /// Where the score calls the standard function that is being written out, if one is.
    standard_call: Option<Site>,
    instance_count: usize,
    /// How many numbers the program's operations copy.
    copied_numbers: usize,
    /// How many expressions the one that is being compiled is inside.
    depth: u32,
}

pub(crate) fn compile(machine: &mut Machine, source: &Source, text: &str, outside: &dyn Outside) -> Compiled<Program> {
    if source.definitions.is_empty() && source.processes.is_empty() {
        return Ok(Program::default());
    }
    let standard = split(&STANDARD_TEXT)?.source;
    let mut context = Context {
        machine,
        outside,
        source,
        own_definitions: definitions_by_name(source)?,
        standard_definitions: &standard.definitions,
        bound_names: source.bound().iter().map(|name| name.text).collect(),
        leads_to_instance: HashMap::new(),
        line_starts: line_starts(text).collect(),
        expression_count: 0,
        tried_notation: HashSet::new(),
    };
    // Trials make a mistake show while a function is being written, and not only once it is called.
    for definition in &source.definitions {
        Compiler::new(&mut context, Pass::Trial).try_out(definition)?;
    }
    let mut compiler = Compiler::new(&mut context, Pass::Final);
    compiler.processes()?;
    compiler.program.kept.sort_by_key(|kept| kept.key);
    Ok(compiler.program)
}

/// Fails if two functions, or two parameters of one function, have the same name.
fn definitions_by_name<'c, 't>(source: &'c Source<'t>) -> Compiled<HashMap<&'t str, &'c Definition<'t>>> {
    let defined_twice = |name: Word| Diagnostic::new(name.site, format!("`{}` is defined twice", name.text));
    let mut definitions = HashMap::new();
    for definition in &source.definitions {
        if definitions.insert(definition.name.text, definition).is_some() {
            return Err(defined_twice(definition.name));
        }
        let mut parameter_names = HashSet::new();
        for parameter in &definition.parameters {
            if !parameter_names.insert(parameter.name.text) {
                return Err(defined_twice(parameter.name));
            }
        }
    }
    Ok(definitions)
}

impl<'a, 'c, 'm, 't> Compiler<'a, 'c, 'm, 't> {
    fn new(context: &'a mut Context<'c, 'm, 't>, pass: Pass) -> Self {
        Self {
            context,
            pass,
            program: Program::default(),
            block: Vec::new(),
            constants: HashMap::new(),
            statement_key: 0,
            key_uses: HashMap::new(),
            fingerprint: DefaultHasher::new(),
            calls: Vec::new(),
            standard_call: None,
            instance_count: 0,
            copied_numbers: 0,
            depth: 0,
        }
    }

    fn is_trial(&self) -> bool {
        self.pass == Pass::Trial
    }

    /// Whether a standard function is being written out. The standard set sees none of the score's names.
    fn is_in_standard(&self) -> bool {
        self.standard_call.is_some()
    }

    /// The place in the score to blame. A place in the standard set is none in the score, so its call stands for it.
    fn site_in_score(&self, site: Site) -> Site {
        self.standard_call.unwrap_or(site)
    }

    fn error(&self, site: Site, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.site_in_score(site), message)
    }

    fn overrun(&self, site: Site, message: impl Into<String>) -> Diagnostic {
        self.error(site, message).of_kind(DiagnosticKind::Overrun)
    }

    /// Fails with an error about a shape, except in a trial, which cannot judge shapes.
    fn fail_unless_trial(&self, error: Diagnostic) -> Compiled<()> {
        if self.is_trial() { Ok(()) } else { Err(error) }
    }
}
