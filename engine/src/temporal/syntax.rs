//! The tree of a score's temporal parts.

use std::collections::HashSet;

use crate::diagnostic::Site;

/// A name, and where it is written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Word<'t> {
    pub text: &'t str,
    pub site: Site,
}

/// All of a score's temporal code.
#[derive(Debug, Default)]
pub(crate) struct Source<'t> {
    pub(super) definitions: Vec<Definition<'t>>,
    pub(super) processes: Vec<Vec<Statement<'t>>>,
}

impl<'t> Source<'t> {
    /// Each name that a process binds, where it first does.
    pub fn bound(&self) -> Vec<Word<'t>> {
        let mut seen = HashSet::new();
        let mut names = Vec::new();
        for statement in self.processes.iter().flatten() {
            if let Some(name) = statement.target
                && seen.insert(name.text)
            {
                names.push(name);
            }
        }
        names
    }

    /// Drops each function before a byte that is defined again after it, as a prelude's is by its score.
    pub fn hide_definitions_before(&mut self, start: usize) {
        let is_later = |definition: &Definition| definition.name.site.range().start >= start;
        let later: HashSet<&str> =
            self.definitions.iter().filter(|later| is_later(later)).map(|later| later.name.text).collect();
        self.definitions.retain(|definition| is_later(definition) || !later.contains(definition.name.text));
    }

    pub fn defines(&self, name: &str) -> bool {
        self.definitions.iter().any(|definition| definition.name.text == name)
    }
}

#[derive(Debug)]
pub(super) struct Definition<'t> {
    pub name: Word<'t>,
    pub parameters: Vec<Parameter<'t>>,
    pub output: Expr<'t>,
    /// The statements of `init`, if the block after `|>` begins with one.
    pub init: Option<Vec<Statement<'t>>>,
    /// The other statements of the block after `|>`.
    pub update: Vec<Statement<'t>>,
}

impl<'t> Definition<'t> {
    /// Whether the function has a time source. Otherwise it is a helper.
    pub fn is_temporal(&self) -> bool {
        self.parameters.iter().any(|parameter| parameter.is_trigger || parameter.is_clock())
    }

    pub fn statements(&self) -> impl Iterator<Item = &Statement<'t>> {
        self.init.iter().flatten().chain(&self.update)
    }
}

#[derive(Debug)]
pub(super) struct Parameter<'t> {
    pub name: Word<'t>,
    pub is_trigger: bool,
    pub default: Option<Expr<'t>>,
}

impl Parameter<'_> {
    pub fn is_clock(&self) -> bool {
        self.name.text == "dt" && !self.is_trigger
    }
}

/// An assignment, or a bare call.
#[derive(Debug)]
pub(super) struct Statement<'t> {
    /// The name that is assigned to. A bare call has none.
    pub target: Option<Word<'t>>,
    pub is_emitted: bool,
    pub value: Expr<'t>,
}

impl<'t> Statement<'t> {
    pub fn target_name(&self) -> Option<&'t str> {
        self.target.map(|target| target.text)
    }
}

#[derive(Debug)]
pub(super) struct Expr<'t> {
    pub form: Form<'t>,
    pub site: Site,
}

#[derive(Debug)]
pub(super) enum Form<'t> {
    /// A plain number, or a time in milliseconds.
    Number(f64),
    /// A time in beats, as in `2b`.
    Beats(f64),
    /// `!`, which fires, or `_`, which does not.
    Trigger { fires: bool },
    /// The name of a variable, a constant or an input.
    Name(&'t str),
    /// Text in double quotes, which is mini-notation except to `print`.
    Notation(&'t str),
    /// Text in single quotes.
    Text(&'t str),
    /// `[first, second]`.
    List(Vec<Expr<'t>>),
    /// `list[index]`.
    Index { list: Box<Expr<'t>>, index: Box<Expr<'t>> },
    /// `instance::name`.
    Emitted { instance: Box<Expr<'t>>, name: Word<'t> },
    /// `left + right`, or any other operator.
    Binary { sign: &'t str, left: Box<Expr<'t>>, right: Box<Expr<'t>> },
    /// `first; second ? choice`.
    Select { options: Vec<Expr<'t>>, choice: Box<Expr<'t>> },
    /// `'(value, ticks)`.
    Delay { value: Box<Expr<'t>>, ticks: Option<Box<Expr<'t>>> },
    /// `name(arguments)`.
    Call { name: Word<'t>, arguments: Vec<Argument<'t>> },
}

#[derive(Debug)]
pub(super) struct Argument<'t> {
    pub name: Option<Word<'t>>,
    pub value: Expr<'t>,
}

impl<'t> Expr<'t> {
    pub fn children(&self) -> Vec<&Self> {
        match &self.form {
            Form::List(items) => items.iter().collect(),
            Form::Index { list, index } => vec![list, index],
            Form::Emitted { instance, .. } => vec![instance],
            Form::Binary { left, right, .. } => vec![left, right],
            Form::Select { options, choice } => options.iter().chain([choice.as_ref()]).collect(),
            Form::Delay { value, ticks: Some(ticks) } => vec![value, ticks],
            Form::Delay { value, ticks: None } => vec![value],
            Form::Call { arguments, .. } => arguments.iter().map(|argument| &argument.value).collect(),
            _ => Vec::new(),
        }
    }
}
