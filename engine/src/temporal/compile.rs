//! Writes out processes, and every call in them, as one [`Program`].
//!
//! An expression's code goes into a block, which runs only when its statement does. An instance has a life of its own,
//! so its code goes straight into the program, ahead of the block that reads it.

mod builtin;
mod call;
mod emit;
mod expression;
mod instance;
mod outside;
mod process;

use std::collections::{HashMap, HashSet};
use std::hash::DefaultHasher;
use std::rc::Rc;
use std::sync::LazyLock;

use super::program::{Op, Program, Register, Shape};
use super::syntax::{Definition, Source};
use super::{STANDARD, split};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Site, line_starts};
use crate::pattern::Machine;
pub(crate) use outside::Outside;

type Compiled<T> = Result<T, Diagnostic>;

static STANDARD_TEXT: LazyLock<String> =
    LazyLock::new(|| STANDARD.iter().map(|(help, body)| format!("{} = {body}\n", help.usage)).collect());

/// A compiled expression.
#[derive(Clone, Debug)]
struct Operand<'t> {
    register: Register,
    shape: Shape,
    /// The flags of all that it depends on.
    sources: Vec<Register>,
    known: Option<Known>,
    /// The flag that makes a trigger of it, if that is not "it ticks, and is not 0".
    onset: Option<Register>,
    emits: Rc<[(&'t str, Self)]>,
}

/// The milliseconds of a beat at 120 BPM.
const USUAL_BEAT: f64 = 500.0;

/// A number that depends on nothing, or only on the tempo. Then this is its value at 120 BPM.
#[derive(Clone, Copy, Debug)]
struct Known {
    value: f64,
    follows_tempo: bool,
}

impl Operand<'_> {
    fn new(register: Register, shape: Shape, sources: Vec<Register>) -> Self {
        Self { register, shape, sources, known: None, onset: None, emits: Rc::default() }
    }

    fn fixed(&self) -> Option<f64> {
        self.known.filter(|known| !known.follows_tempo).map(|known| known.value)
    }
}

/// The names of the processes, of one instance, or of one call of a helper.
#[derive(Default)]
struct Scope<'t> {
    names: HashMap<&'t str, Operand<'t>>,
    /// Those that are 0 if they are read before they are set.
    state: HashSet<&'t str>,
    /// Under which its variables are kept.
    key: u64,
    /// Its instance's flag.
    flag: Option<Register>,
}

/// What holds for the whole score.
struct Context<'c, 'm, 't> {
    machine: &'c mut Machine<'m>,
    outside: &'c dyn Outside,
    source: &'c Source<'t>,
    own: HashMap<&'t str, &'c Definition<'t>>,
    standard: &'c [Definition<'t>],
    bound: HashSet<&'t str>,
    /// Whether a helper of the score leads to a temporal call.
    has_instances: HashMap<&'t str, bool>,
    /// The byte at which each line of the score but the first begins.
    lines: Vec<usize>,
    expressions: usize,
    /// Where each piece of mini-notation begins that a trial has read.
    tried: HashSet<u32>,
}

struct Compiler<'a, 'c, 'm, 't> {
    context: &'a mut Context<'c, 'm, 't>,
    program: Program,
    block: Vec<Op>,
    constants: HashMap<u64, Register>,
    /// The key of the statement that is being compiled, and how often each key has been asked for.
    owner: u64,
    uses: HashMap<u64, u32>,
    /// A hash of that statement's meaning, which tells whether an evaluation has changed it. It is only compared with
    /// others from the same run of the program, and chooses no random number, so the standard library's hash will do.
    fingerprint: DefaultHasher,
    /// The score's functions that are being written out, outermost first.
    calls: Vec<&'t str>,
    /// The score's own call, while a standard function is being written out.
    blame: Option<Site>,
    instances: usize,
    /// The numbers that its operations copy.
    copied: usize,
    depth: u32,
    /// A function is being checked on arguments of no known shape, and the program will be thrown away.
    is_trial: bool,
}

pub(crate) fn compile(machine: &mut Machine, source: &Source, text: &str, outside: &dyn Outside) -> Compiled<Program> {
    if source.definitions.is_empty() && source.processes.is_empty() {
        return Ok(Program::default());
    }
    let standard = split(&STANDARD_TEXT)?.source.definitions;
    let mut own = HashMap::new();
    for definition @ Definition { name, parameters, .. } in &source.definitions {
        let mut seen = HashSet::new();
        let twice = parameters.iter().map(|it| &it.name).find(|it| !seen.insert(it.text));
        if let Some(twice) = own.insert(name.text, definition).map(|_| name).or(twice) {
            return Err(Diagnostic::new(twice.site, format!("`{}` is defined twice", twice.text)));
        }
    }
    let lines = line_starts(text).collect();
    let standard = standard.as_slice();
    let has_instances = HashMap::new();
    let tried = HashSet::new();
    let bound = source.bound().iter().map(|name| name.text).collect();
    let mut context =
        Context { machine, outside, source, own, standard, bound, has_instances, lines, expressions: 0, tried };
    // So that a mistake shows while a function is being written, and not only once it is called.
    for definition in &source.definitions {
        Compiler::new(&mut context, true).try_out(definition)?;
    }
    let mut compiler = Compiler::new(&mut context, false);
    compiler.processes()?;
    compiler.program.kept.sort_by_key(|kept| kept.key);
    Ok(compiler.program)
}

impl<'a, 'c, 'm, 't> Compiler<'a, 'c, 'm, 't> {
    fn new(context: &'a mut Context<'c, 'm, 't>, is_trial: bool) -> Self {
        let (program, block, constants, uses, fingerprint, calls) = Default::default();
        let (owner, blame, instances, copied, depth) = Default::default();
        Self {
            context,
            program,
            block,
            constants,
            owner,
            uses,
            fingerprint,
            calls,
            blame,
            instances,
            copied,
            depth,
            is_trial,
        }
    }

    /// The standard set sees none of the score's names.
    fn is_in_standard(&self) -> bool {
        self.blame.is_some()
    }

    /// A place in the standard set is none in the score.
    fn site(&self, site: Site) -> Site {
        self.blame.unwrap_or(site)
    }

    fn error(&self, site: Site, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.site(site), message)
    }

    fn overrun(&self, site: Site, message: impl Into<String>) -> Diagnostic {
        self.error(site, message).of_kind(DiagnosticKind::Overrun)
    }

    /// An error about a shape, which a trial cannot judge.
    fn misfit(&self, error: Diagnostic) -> Compiled<()> {
        if self.is_trial { Ok(()) } else { Err(error) }
    }
}
