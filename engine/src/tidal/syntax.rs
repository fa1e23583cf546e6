//! The syntax tree of a Tidal score. `do`, sections, ranges and the like are already written out as calls.

use crate::diagnostic::Site;

#[derive(Debug)]
pub(super) struct Expression<'t> {
    pub shape: Shape<'t>,
    pub site: Site,
}

#[derive(Debug)]
pub(super) enum Shape<'t> {
    Name(&'t str),
    /// A name of the library, even if the score has defined it again.
    Builtin(&'static str),
    Number(f64),
    /// What stands between double quotes.
    Text(&'t str),
    Letter(&'t str),
    /// A list or a tuple.
    List(Vec<Expression<'t>>),
    Apply(Box<Call<'t>>),
    Function(Vec<Clause<'t>>),
    Let(Vec<Definition<'t>>, Box<Expression<'t>>),
    /// The test, and the two results.
    If(Box<[Expression<'t>; 3]>),
    /// What a clause gives when none of its guards holds.
    Unmatched,
    Statement(Box<Expression<'t>>),
}

#[derive(Debug)]
pub(super) struct Call<'t> {
    pub function: Expression<'t>,
    pub arguments: Vec<Expression<'t>>,
    /// What a mistake in the call points at. It leaves out what follows a `$`.
    pub blamed: Site,
}

#[derive(Debug)]
pub(super) struct Clause<'t> {
    pub parameters: Vec<Parameter<'t>>,
    pub body: Expression<'t>,
}

/// What an argument is matched against.
#[derive(Clone, Debug)]
pub(super) enum Parameter<'t> {
    Name(&'t str),
    Number(f64),
    Word(&'t str),
    Truth(bool),
    Nothing,
    Just(Box<Parameter<'t>>),
    List(Vec<Parameter<'t>>),
    FirstAndRest(Box<[Parameter<'t>; 2]>),
}

#[derive(Debug)]
pub(super) struct Definition<'t> {
    pub name: &'t str,
    pub value: Expression<'t>,
}

#[derive(Debug)]
pub(super) enum Statement<'t> {
    /// Names that can all use one another.
    Define(Vec<Definition<'t>>),
    Run(Expression<'t>),
    /// A command of GHCi's, such as `:set`.
    Command(Site),
}

pub(super) fn spanning(first: Site, last: Site) -> Site {
    Site { start: first.start.min(last.start), end: first.end.max(last.end) }
}

impl<'t> Expression<'t> {
    pub fn new(shape: Shape<'t>, site: Site) -> Self {
        Self { shape, site }
    }

    pub fn call(function: Self, arguments: Vec<Self>, blamed: Site) -> Self {
        let site = arguments.iter().fold(function.site, |site, argument| spanning(site, argument.site));
        Self::new(Shape::Apply(Box::new(Call { function, arguments, blamed })), site)
    }

    pub fn builtin(name: &'static str, arguments: Vec<Self>, site: Site) -> Self {
        Self::call(Self::new(Shape::Builtin(name), site), arguments, site)
    }

    pub fn function(parameters: Vec<Parameter<'t>>, body: Self, site: Site) -> Self {
        Self::new(Shape::Function(vec![Clause { parameters, body }]), site)
    }

    pub fn condition(test: Self, then: Self, otherwise: Self) -> Self {
        let site = spanning(test.site, otherwise.site);
        Self::new(Shape::If(Box::new([test, then, otherwise])), site)
    }

    pub fn within(self, definitions: Vec<Definition<'t>>) -> Self {
        let site = self.site;
        Self::new(Shape::Let(definitions, Box::new(self)), site)
    }

    pub fn statement(self) -> Self {
        let site = self.site;
        Self::new(Shape::Statement(Box::new(self)), site)
    }
}

impl<'t> Parameter<'t> {
    /// Adds the names that it binds, in order.
    pub fn add_names(&self, names: &mut Vec<&'t str>) {
        let parts = match self {
            Self::Name(name) => return names.push(name),
            Self::Just(inner) => std::slice::from_ref(&**inner),
            Self::List(items) => items,
            Self::FirstAndRest(both) => &**both,
            Self::Number(_) | Self::Word(_) | Self::Truth(_) | Self::Nothing => &[],
        };
        for part in parts {
            part.add_names(names);
        }
    }
}
