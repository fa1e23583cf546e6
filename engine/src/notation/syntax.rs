//! The syntax tree of mini-notation.

use crate::diagnostic::Site;
use crate::time::Time;

/// Tidal's words can hold `:` and `%`. It has chords, and takes feet and sequences in more places.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Strudel,
    Tidal,
    /// Tidal's for numbers and notes, which need no space between them.
    TidalNumbers,
}

/// Where the words of a text are in the score.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Place {
    /// The text starts at this byte.
    From(usize),
    /// The score has put the text together, and all of it is blamed on this call.
    Computed(Site),
}

/// Counts the `?`, `|` and `.` of one string, so that each reads other random numbers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Draw(pub i64);

#[derive(Debug)]
pub(crate) enum Term<'a> {
    /// `~` or `-`
    Rest,
    Word(&'a str, Site),
    /// `a b c`
    Sequence(Sequence<'a>),
    /// `a , b`
    Stack(Vec<Term<'a>>),
    /// `a | b`
    Choice(Vec<Term<'a>>, Draw),
    /// `a b . c`
    Feet(Vec<Term<'a>>),
    /// `<a b, c d e>`
    Alternation(Vec<Sequence<'a>>),
    /// `{a b, c d e}%4`
    Polymeter(Vec<Sequence<'a>>, Option<Box<Term<'a>>>),
}

impl<'a> Term<'a> {
    /// Its words, but for those in suffixes and paces.
    pub fn words(&self) -> Vec<(&'a str, Site)> {
        let of_steps =
            |sequence: &Sequence<'a>| sequence.steps.iter().flat_map(|step| step.term.words()).collect::<Vec<_>>();
        match self {
            Self::Rest => Vec::new(),
            Self::Word(word, site) => vec![(word, *site)],
            Self::Sequence(sequence) => of_steps(sequence),
            Self::Stack(terms) | Self::Choice(terms, _) | Self::Feet(terms) => {
                terms.iter().flat_map(Self::words).collect()
            }
            Self::Alternation(layers) | Self::Polymeter(layers, _) => layers.iter().flat_map(of_steps).collect(),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Sequence<'a> {
    pub steps: Vec<Step<'a>>,
    /// Whether the sequence begins with `^`, so that its steps are the ones that the whole pattern is counted in.
    pub marked: bool,
}

impl Sequence<'_> {
    pub fn weight(&self) -> Time {
        self.steps.iter().fold(Time::ZERO, |total, step| total + step.weight)
    }
}

#[derive(Debug)]
pub(crate) struct Step<'a> {
    pub term: Term<'a>,
    /// The suffixes, in the order in which they apply.
    pub suffixes: Vec<PlacedSuffix<'a>>,
    /// The step's length, where a plain step has 1.
    pub weight: Time,
    pub site: Site,
}

#[derive(Debug)]
pub(crate) struct PlacedSuffix<'a> {
    pub suffix: Suffix<'a>,
    pub site: Site,
}

#[derive(Debug)]
pub(crate) enum Suffix<'a> {
    /// `*`
    Fast(Term<'a>),
    /// `/`
    Slow(Term<'a>),
    /// `!`
    Replicate(Time),
    /// `?`
    Degrade(f64, Draw),
    /// `(pulses, steps, rotation)`
    Euclid(Vec<Term<'a>>),
    /// `:`
    Tail(Term<'a>),
    /// `..`
    Range(Term<'a>),
    /// In Tidal, `'name` and then any `'modifier`
    Chord(Vec<Term<'a>>),
}
