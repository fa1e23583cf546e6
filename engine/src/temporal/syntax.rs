//! The tree of a score's temporal parts.

use crate::diagnostic::Site;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Word<'t> {
    pub text: &'t str,
    pub site: Site,
}

#[derive(Debug, Default)]
pub(crate) struct Source<'t> {
    pub(super) definitions: Vec<Definition<'t>>,
    pub(super) processes: Vec<Vec<Statement<'t>>>,
}

impl<'t> Source<'t> {
    /// Each name that a process binds, where it first does.
    pub fn bound(&self) -> Vec<Word<'t>> {
        let mut seen = std::collections::HashSet::new();
        self.processes.iter().flatten().filter_map(|it| it.target).filter(|name| seen.insert(name.text)).collect()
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
    /// What follows `|>`.
    pub init: Option<Vec<Statement<'t>>>,
    pub update: Vec<Statement<'t>>,
}

impl<'t> Definition<'t> {
    /// Whether it has a time source. Otherwise it is a helper.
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
    pub target: Option<Word<'t>>,
    pub is_emitted: bool,
    pub value: Expr<'t>,
}

#[derive(Debug)]
pub(super) struct Expr<'t> {
    pub form: Form<'t>,
    pub site: Site,
}

#[derive(Debug)]
pub(super) enum Form<'t> {
    /// A time is its milliseconds.
    Number(f64),
    Beats(f64),
    /// `!` or `_`.
    Trigger(bool),
    Name(&'t str),
    /// In double quotes: mini-notation, except to `print`.
    Notation(&'t str),
    /// In single quotes.
    Text(&'t str),
    List(Vec<Expr<'t>>),
    Index(Box<[Expr<'t>; 2]>),
    /// `instance::name`.
    Emitted(Box<Expr<'t>>, Word<'t>),
    Binary(&'t str, Box<[Expr<'t>; 2]>),
    /// The options, and what chooses among them.
    Select(Vec<Expr<'t>>, Box<Expr<'t>>),
    Delay(Box<Expr<'t>>, Option<Box<Expr<'t>>>),
    Call(Word<'t>, Vec<Argument<'t>>),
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
            Form::Index(pair) | Form::Binary(_, pair) => pair.iter().collect(),
            Form::Emitted(instance, _) => vec![instance],
            Form::Select(options, choice) => options.iter().chain([&**choice]).collect(),
            Form::Delay(value, ticks) => [&**value].into_iter().chain(ticks.as_deref()).collect(),
            Form::Call(_, arguments) => arguments.iter().map(|argument| &argument.value).collect(),
            _ => Vec::new(),
        }
    }
}
