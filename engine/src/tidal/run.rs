//! Runs the blocks of a prelude and of a score, from top to bottom.

use super::blocks::{Block, blocks};
use super::evaluate::{defined, evaluate, open_let};
use super::lex::Kind;
use super::lower::{Global, Globals, Lowering};
use super::parse::{self, Fixities};
use super::session::{Mark, Session};
use super::stage::{Playing, Stage};
use super::syntax::{Definition, Statement};
use super::{library, strings, superdirt};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Site};
use crate::effects::LaneTransform;
use crate::pattern::{List, Machine, Outcome, Pattern, Value};

/// Whose names and units the events of a Tidal score have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Values {
    Players,
    Tidals,
}

impl Values {
    /// The last step of every lane.
    pub fn finish(self, machine: &mut Machine, lane: Pattern) -> Outcome<Pattern> {
        let lane = library::counted(machine, lane)?;
        if self == Self::Tidals { Ok(lane) } else { superdirt::played(machine, lane) }
    }
}

/// What is left when a score has run.
pub(crate) struct Performed {
    pub lanes: Vec<Playing>,
    /// All that `once` was given, which `all` does not change.
    pub once: Option<Playing>,
    pub all: Option<LaneTransform>,
    pub session: Session,
}

#[derive(Default)]
struct Runner<'t> {
    stage: Stage,
    globals: Globals<'t>,
    fixities: Fixities<'t>,
    /// A block of the score is running, and not one of the prelude.
    is_in_score: bool,
}

/// The score stands at byte `score_start`, after the prelude.
pub(crate) fn run(
    machine: &mut Machine,
    prelude: &str,
    score: &str,
    score_start: usize,
) -> Result<Performed, Diagnostic> {
    machine.arena().settings.is_tidal = true;
    machine.ask_for_rehearsal();
    let mut runner = Runner::default();
    for block in blocks(prelude, 0) {
        runner.run_block(machine, &block)?;
    }
    runner.end_prelude(machine, score.is_empty());
    let mut latest = Mark::of_plain(score);
    for block in blocks(score, score_start) {
        let comments = block.tokens.iter().filter(|token| token.kind == Kind::Comment);
        let marks = comments.filter_map(|comment| Mark::read(comment.text));
        latest = marks.fold(latest, |latest, mark| if mark.evaluation > latest.evaluation { mark } else { latest });
        machine.arena().settings.evaluation = latest.evaluation;
        runner
            .stage
            .ledger
            .begin_block(block.range.start - score_start..block.range.end - score_start, latest.evaluation);
        runner.run_block(machine, &block)?;
    }
    finish(machine, runner.stage, latest).map_err(|problem| machine.explain(problem))
}

impl<'t> Runner<'t> {
    fn run_block(&mut self, machine: &mut Machine, block: &Block<'t>) -> Result<(), Diagnostic> {
        if let Some(open) = block.tokens.last().filter(|last| last.text.starts_with("{-") && !last.text.ends_with("-}"))
        {
            let error = Diagnostic::new(Site { end: open.site.start + 2, ..open.site }, "this comment is never closed");
            return Err(error.with_help("add `-}`").of_kind(DiagnosticKind::Syntax));
        }
        for statement in parse::statements(&block.code(), &mut self.fixities)? {
            match statement {
                Statement::Define(definitions) => self.define(machine, &definitions)?,
                Statement::Run(expression) => {
                    let mut lowering = Lowering::new(machine, &self.globals);
                    let phrase = lowering.stored(&expression)?;
                    self.stage.ledger.need(lowering.needed_blocks);
                    machine.site = expression.site;
                    let value = evaluate(machine, phrase, List::default());
                    let outcome = value.and_then(|value| library::run(&mut self.stage, machine, value));
                    outcome.map_err(|problem| machine.explain(problem))?;
                }
                Statement::Command(site) => {
                    machine.site = site;
                    machine.notice(
                        "this is a command for GHCi, and does nothing here",
                        "the reference has help on each name",
                    );
                }
            }
        }
        Ok(())
    }

    fn define(&mut self, machine: &mut Machine, definitions: &[Definition<'t>]) -> Result<(), Diagnostic> {
        let mut lowering = Lowering::new(machine, &self.globals);
        let phrases = lowering.open_definitions(definitions)?;
        self.stage.ledger.need(lowering.needed_blocks);
        let frame = open_let(machine, phrases, List::default()).map_err(|problem| machine.explain(problem))?;
        let block = self.is_in_score.then(|| self.stage.ledger.block());
        for (index, definition) in definitions.iter().enumerate() {
            machine.site = definition.value.site;
            let value = defined(machine, frame, index).map_err(|problem| machine.explain(problem))?;
            self.globals.insert(definition.name, Global { value, block });
            self.stage.note_setting(format!("name {}", definition.name));
        }
        Ok(())
    }

    /// The prelude plays nothing. Its notices come only when it is compiled alone.
    fn end_prelude(&mut self, machine: &mut Machine, is_alone: bool) {
        let played =
            self.stage.playing_lanes().next().map(|lane| lane.site).or(self.stage.shots.first().map(|shot| shot.site));
        self.stage = Stage::after_prelude(self.stage.all);
        self.is_in_score = true;
        let Some(effects) = machine.effects() else { return };
        effects.notices.truncate(if is_alone { usize::MAX } else { 0 });
        if let Some(site) = played.filter(|_site| is_alone) {
            effects.notice(
                Diagnostic::new(site, "the prelude plays nothing by itself")
                    .with_help("give the pattern a name with `let`"),
            );
        }
    }
}

fn finish(machine: &mut Machine, mut stage: Stage, latest: Mark) -> Outcome<Performed> {
    strings::note_starts(machine)?;
    let lanes: Vec<Playing> = stage.playing_lanes().collect();
    if let Some(site) = stage.last_hush
        && lanes.is_empty()
        && latest.evaluation == 0
    {
        machine.site = site;
        machine.notice(
            "this `hush` leaves nothing playing",
            "a file is evaluated from top to bottom, so take it out to hear what is above it",
        );
    }
    let shots: Vec<Value> = stage.shots.iter().map(|shot| Value::Pattern(shot.pattern)).collect();
    let shots = machine.list_of(&shots)?;
    let pattern = machine.stack(shots)?;
    let once = stage.shots.pop().map(|last| Playing { pattern, ..last });
    let timed =
        machine.effects().map(|effects| effects.timed_evaluations.iter().copied().collect()).unwrap_or_default();
    let ledger = std::mem::take(&mut stage.ledger);
    Ok(Performed { lanes, once, all: stage.all, session: ledger.close(latest, stage.blocks_still_heard(), timed) })
}
