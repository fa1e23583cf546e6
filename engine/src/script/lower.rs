//! From the parser's tree to code in the arena.

mod argument;
mod call;
mod class;
mod doubts;
mod expression;
mod free;
mod function;
mod loops;
mod names;
mod statement;
mod target;

use std::collections::{HashMap, HashSet};

use super::{Builtins, Script};
use crate::diagnostic::{Diagnostic, Site};
use crate::limits;
use crate::pattern::{Body, Function, Machine, Outcome, Problem, Resource, Slice, Value};
use crate::script_tree::{Code, Expr};
use doubts::Doubt;
pub(crate) use doubts::Doubts;
use free::Mentions;
use names::{Global, Local};

type Lowered<T> = Result<T, Diagnostic>;

fn site(node: &impl oxc_span::GetSpan) -> Site {
    Site { start: node.span().start, end: node.span().end }
}

/// `what` ends with its verb, as in "decorators are".
fn unsupported(node: &impl oxc_span::GetSpan, what: &str) -> Diagnostic {
    Diagnostic::new(site(node), format!("{what} not supported in a score"))
}

pub(super) struct Lowering<'m, 'a, 't> {
    pub machine: &'m mut Machine<'a>,
    builtins: &'m Builtins,
    text: &'t str,
    globals: HashMap<&'t str, Global>,
    /// While the prelude is lowered: the score's top-level names, which the prelude's functions may use too.
    later: HashMap<&'t str, Global>,
    mentions: Mentions<'t>,
    pub comps: HashMap<&'t str, Value>,
    /// What each name means in the frames that are open, innermost last.
    locals: HashMap<&'t str, Vec<Local>>,
    frames: u16,
    /// Whether this is inside a function, which may use a top-level name that is defined after it.
    in_function: bool,
    /// Whether this is in an argument whose strings are all plain text.
    in_data: bool,
    /// The keys that the score gives its objects: besides `register`, only these make methods.
    keys: HashSet<&'t str>,
    /// Names and methods that are not built in, to be checked once the script has run.
    doubts: Vec<Doubt<'t>>,
    /// The help for each unknown name, which is looked for while the names round it are known.
    name_errors: HashMap<&'t str, Diagnostic>,
    /// The labels of the statements that this is in, innermost last.
    labels: Vec<&'t str>,
    depth: u32,
}

impl<'m, 'a, 't> Lowering<'m, 'a, 't> {
    pub fn new(machine: &'m mut Machine<'a>, builtins: &'m Builtins, script: Script<'t>) -> Self {
        let mentions = Mentions::of(script);
        machine.arena().settings.has_imports = mentions.imports;
        Self {
            machine,
            builtins,
            text: script.text,
            globals: HashMap::new(),
            later: HashMap::new(),
            mentions,
            comps: HashMap::new(),
            locals: HashMap::new(),
            frames: 0,
            in_function: false,
            in_data: false,
            keys: HashSet::new(),
            doubts: Vec::new(),
            name_errors: HashMap::new(),
            labels: Vec::new(),
            depth: 0,
        }
    }

    /// Runs something on the machine, and blames the node being lowered if it fails.
    fn with<T>(&mut self, work: impl FnOnce(&mut Machine) -> Outcome<T>) -> Lowered<T> {
        work(self.machine).map_err(|problem| self.machine.explain(problem))
    }

    fn nested<T>(&mut self, site: Site, lower: impl FnOnce(&mut Self) -> Lowered<T>) -> Lowered<T> {
        if self.depth >= limits::DEPTH {
            return Err(Problem::Overrun(Resource::Depth).at(site));
        }
        self.machine.site = site;
        self.depth += 1;
        let lowered = lower(self);
        self.depth -= 1;
        lowered
    }

    fn store(&mut self, expr: Expr) -> Lowered<Code> {
        self.with(|machine| machine.arena().code.push(expr).map(Code))
    }

    fn store_all(&mut self, exprs: Vec<Expr>) -> Lowered<Slice> {
        self.with(|machine| machine.arena().code.extend(exprs))
    }

    fn each<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut lower: impl FnMut(&mut Self, T) -> Lowered<Expr>,
    ) -> Lowered<Vec<Expr>> {
        items.into_iter().map(|item| lower(self, item)).collect()
    }

    /// A call of one of the language's own functions.
    fn native(&mut self, body: Body, arguments: Vec<Expr>, site: Site) -> Lowered<Expr> {
        let callee = self.with(|machine| machine.closure(Function::new(body)))?;
        Ok(Expr::Call { callee: self.store(Expr::Constant(callee))?, arguments: self.store_all(arguments)?, site })
    }

    fn literal(&mut self, text: &str) -> Lowered<Expr> {
        let text = self.with(|machine| machine.text(text))?;
        Ok(Expr::Constant(Value::Text(text)))
    }

    fn key(&mut self, name: &str) -> Lowered<Code> {
        let key = self.literal(name)?;
        self.store(key)
    }
}
