//! From the parser's tree to code in the arena.

mod argument;
mod call;
mod expression;
mod function;
mod names;
mod statement;
mod target;

use std::collections::{HashMap, HashSet};

use super::Prelude;
use crate::diagnostic::{Diagnostic, Site};
use crate::limits;
use crate::pattern::{Machine, Outcome, Problem, Resource, Slice, Value};
use crate::script_tree::{Code, Expr};
use names::{Global, Local};

type Lowered<T> = Result<T, Diagnostic>;

fn site(node: &impl oxc_span::GetSpan) -> Site {
    Site { start: node.span().start, end: node.span().end }
}

/// `what` ends with its verb, as in "classes are".
fn unsupported(node: &impl oxc_span::GetSpan, what: &str) -> Diagnostic {
    Diagnostic::new(site(node), format!("{what} not supported in a score"))
}

/// The name of a method, where it is called.
#[derive(Clone, Copy)]
struct MethodUse<'t> {
    name: &'t str,
    site: Site,
}

pub(super) struct Lowering<'m, 'a, 't> {
    pub machine: &'m mut Machine<'a>,
    prelude: &'m Prelude,
    text: &'t str,
    globals: HashMap<&'t str, Global>,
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
    /// Methods that are not built in, to be checked once the script has run.
    custom_methods: Vec<MethodUse<'t>>,
    depth: u32,
}

impl<'m, 'a, 't> Lowering<'m, 'a, 't> {
    pub fn new(machine: &'m mut Machine<'a>, prelude: &'m Prelude, text: &'t str) -> Self {
        Self {
            machine,
            prelude,
            text,
            globals: HashMap::new(),
            comps: HashMap::new(),
            locals: HashMap::new(),
            frames: 0,
            in_function: false,
            in_data: false,
            keys: HashSet::new(),
            custom_methods: Vec::new(),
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

    fn literal(&mut self, text: &str) -> Lowered<Expr> {
        let text = self.with(|machine| machine.text(text))?;
        Ok(Expr::Constant(Value::Text(text)))
    }

    fn key(&mut self, name: &str) -> Lowered<Code> {
        let key = self.literal(name)?;
        self.store(key)
    }
}
