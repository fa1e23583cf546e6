//! Records the [`Effects`](crate::effects::Effects) of a script. Only a machine that is compiling has any.

use super::{Machine, Outcome, Problem};
use crate::diagnostic::Diagnostic;
use crate::effects::{PerformanceCall, Statement};
use crate::limits::PERFORMANCES;
use crate::value::{Pattern, Text, Value};

impl Machine<'_> {
    /// Tells the author something about the running call, once a score. On the audio thread this does nothing.
    pub fn notice(&mut self, message: &str, help: &str) {
        let site = self.site;
        let Some(effects) = self.effects() else { return };
        if effects.notices.iter().all(|earlier| earlier.message != message) {
            effects.notice(Diagnostic::new(site, message).with_help(help));
        }
    }

    /// Puts into words a problem that has just come back.
    pub fn explain(&mut self, problem: Problem) -> Diagnostic {
        if problem == Problem::Thrown {
            return self.explain_thrown();
        }
        let reported = self.effects().and_then(|effects| effects.error.take());
        match reported {
            Some(error) if problem == Problem::Reported => error,
            _ => problem.at(self.site),
        }
    }

    fn explain_thrown(&mut self) -> Diagnostic {
        const LONGEST_BYTES: usize = 200;
        let error = Problem::Thrown.at(self.site);
        let message = match self.plain(self.thrown) {
            Value::Record(fields) => self.peek(fields, "message"),
            other => other,
        };
        let Value::Text(message) = self.plain(message) else { return error };
        let message = self.memory().text(message);
        error.with_help(message.get(..message.floor_char_boundary(LONGEST_BYTES)).unwrap_or_default())
    }

    pub fn ask_for_rehearsal(&mut self) {
        if let Some(effects) = self.effects() {
            effects.needs_rehearsal = true;
        }
    }

    pub fn expect_moves(&mut self) {
        if let Some(effects) = self.effects() {
            effects.moves_events = true;
        }
    }

    pub fn expect_changes(&mut self) {
        if let Some(effects) = self.effects() {
            effects.needs_rehearsal = true;
            effects.has_changes = true;
        }
    }

    /// Asks for a performance of the comp with this name, and gives its index among the score's performances.
    pub fn add_performance(&mut self, comp: Text) -> Outcome<u8> {
        const TOO_LATE: Problem =
            Problem::Invalid("a performance cannot begin while the score plays; call `perform` outside this function");
        let index = self.effects().ok_or(TOO_LATE)?.performances.len();
        if index >= PERFORMANCES {
            return Err(Problem::Invalid("a score can have at most 32 performances"));
        }
        let call = PerformanceCall { comp: self.memory().word(comp).to_owned(), site: self.site };
        if let Some(effects) = self.effects() {
            effects.performances.push(call);
        }
        Ok(index as u8)
    }

    /// A statement is of no account once the score is playing.
    pub fn add_statement(&mut self, label: Option<Text>, pattern: Pattern) -> Outcome<()> {
        // Each takes heap memory, so a loop must not be able to make millions.
        const COST: usize = 64;
        if self.effects().is_none() {
            return Ok(());
        }
        self.spend(COST)?;
        let label = label.map(|label| self.memory().word(label).to_owned());
        let statement = Statement { label, pattern, site: self.site };
        if let Some(effects) = self.effects() {
            effects.statements.push(statement);
        }
        Ok(())
    }
}
