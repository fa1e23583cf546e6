//! What a script does to its score, besides making patterns.

use super::{Function, Kind, Machine, Outcome, Pattern, Problem, Record, Slot, Text, Value};
use crate::diagnostic::{Diagnostic, Site};
use crate::limits::{NOTICES, PERFORMANCES};
use crate::tile::TermId;

/// What only a compilation keeps. It is on the heap, so the audio thread's machine has none.
#[derive(Debug, Default)]
pub(crate) struct Effects {
    pub statements: Vec<Statement>,
    /// The comp that each performance is of, and where it is asked for.
    pub performances: Vec<(String, Site)>,
    pub drawings: Vec<Drawing>,
    pub notices: Vec<Diagnostic>,
    pub printed: Vec<Diagnostic>,
    /// The error that [`Problem::Reported`] stands for.
    pub error: Option<Diagnostic>,
    pub tempo: Option<Tempo>,
    /// The MIDI key that the score gave each sound.
    pub drums: Record,
    /// The function that `each` was last given, and those that `all` was given.
    pub each: Option<(Value, Site)>,
    pub all: Vec<(Value, Site)>,
    /// Playing the score might give notices, or print lines, that compiling it does not.
    pub needs_rehearsal: bool,
    /// A function may change a variable, an array or an object while the score plays.
    pub has_changes: bool,
}

/// A lane, or else a top-level expression, which is the lane of a score that has no other.
#[derive(Debug)]
pub(crate) struct Statement {
    pub label: Option<String>,
    pub pattern: Pattern,
    pub site: Site,
}

/// A call of `draw`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Drawing {
    pub term: TermId,
    /// Of its circles.
    pub sides: usize,
    pub site: Site,
}

/// The tempo that a score asked for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tempo {
    pub cycles_per_second: f64,
    /// It was given in beats, of which a cycle then has four.
    pub is_in_beats: bool,
    pub site: Site,
}

/// Finds a built-in method by the kind of its receiver and its name.
pub(crate) type Methods = fn(Kind, &str) -> Option<Function>;

/// What a script sets for its whole score, and queries read.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Settings {
    /// `Pattern.prototype`: an object of the methods that the score added.
    pub methods: Option<Slot>,
    pub builtin_methods: Option<Methods>,
    /// The score's own dictionaries of voicings, and the one for chords that name none.
    pub voicings: Record,
    pub default_voicings: Option<Value>,
    /// `useRNG('precise')`.
    pub precise_chance: bool,
}

impl Effects {
    pub fn notice(&mut self, notice: Diagnostic) {
        if self.notices.len() < NOTICES {
            self.notices.push(notice);
        }
    }
}

impl Machine<'_> {
    /// Tells the author something about the running call, once a score. On the audio thread this does nothing.
    pub fn notice(&mut self, message: &str, help: &str) {
        let site = self.site;
        if let Some(effects) = self.effects().filter(|so_far| so_far.notices.iter().all(|old| old.message != message)) {
            effects.notice(Diagnostic::new(site, message).with_help(help));
        }
    }

    /// Puts into words a problem that has just come back.
    pub fn explain(&mut self, problem: Problem) -> Diagnostic {
        let reported = self.effects().and_then(|effects| effects.error.take());
        reported.filter(|_| problem == Problem::Reported).unwrap_or_else(|| problem.at(self.site))
    }

    pub fn ask_for_rehearsal(&mut self) {
        if let Some(effects) = self.effects() {
            effects.needs_rehearsal = true;
        }
    }

    pub fn expect_changes(&mut self) {
        if let Some(effects) = self.effects() {
            effects.needs_rehearsal = true;
            effects.has_changes = true;
        }
    }

    /// Gives its number.
    pub fn add_performance(&mut self, comp: Text) -> Outcome<u8> {
        const LATE: &str = "a performance cannot begin while the score plays; call `perform` outside this function";
        self.effects().ok_or(Problem::Invalid(LATE))?;
        let asked = (self.memory().word(comp).to_owned(), self.site);
        let all = self.effects().map(|effects| &mut effects.performances).filter(|all| all.len() < PERFORMANCES);
        let all = all.ok_or(Problem::Invalid("a score can have at most 32 performances"))?;
        all.push(asked);
        Ok(all.len() as u8 - 1)
    }

    /// A statement is of no account once the score is playing.
    pub fn add_statement(&mut self, label: Option<Text>, pattern: Pattern) -> Outcome<()> {
        // Each takes heap memory, so a loop must not be able to make millions.
        const COST: usize = 64;
        if self.effects().is_some() {
            self.spend(COST)?;
            let label = label.map(|label| self.memory().word(label).to_owned());
            let site = self.site;
            if let Some(effects) = self.effects() {
                effects.statements.push(Statement { label, pattern, site });
            }
        }
        Ok(())
    }
}
