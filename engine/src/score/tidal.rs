//! Makes the lanes of a Tidal score, and carries a performance on from one score to the next.

use super::Score;
use super::lanes::{self, Lane};
use crate::diagnostic::{Diagnostic, DiagnosticKind};
use crate::pattern::Machine;
use crate::texts::Texts;
use crate::tidal::{self, Performed, Playing, Session, Values, Verdict};

fn lane(Playing { name, pattern, site, is_heard, is_soloed }: Playing) -> Lane {
    Lane { is_soloed, ..Lane::new(is_heard.then_some(pattern), Some(name), site) }
}

/// A prelude in another language is passed over.
pub(super) fn run(machine: &mut Machine, source: &Texts, values: Values) -> Result<(Vec<Lane>, Session), Diagnostic> {
    let is_foreign = tidal::verdict(source.prelude.text()) == Verdict::Other;
    let prelude = if is_foreign { "" } else { source.prelude.text() };
    let performed = tidal::run(machine, prelude, source.score.text(), source.score_start());
    let Performed { lanes, once, all, session } = performed.map_err(|error| advised(error, is_foreign))?;
    let mut lanes: Vec<Lane> = lanes.into_iter().map(lane).collect();
    if let Some(effects) = machine.effects() {
        effects.all.extend(all);
    }
    lanes::transform(machine, &mut lanes).map_err(|problem| machine.explain(problem))?;
    lanes.extend(once.map(lane));
    for lane in &mut lanes {
        machine.site = lane.site;
        let finished = lane.pattern.map(|pattern| values.finish(machine, pattern));
        lane.pattern = finished.transpose().map_err(|problem| machine.explain(problem))?;
    }
    Ok((lanes, session))
}

/// Adds that the name may be in a prelude which the score cannot see.
pub(super) fn advised(error: Diagnostic, has_foreign_prelude: bool) -> Diagnostic {
    if !has_foreign_prelude || !matches!(error.kind, DiagnosticKind::UnknownName | DiagnosticKind::UnknownFunction) {
        return error;
    }
    let own = error.help.as_ref().map(|help| format!("{help} ")).unwrap_or_default();
    error.with_help(format!("{own}(the prelude is in another language, so this score does not see it)"))
}

impl Score {
    /// The text of the score that follows when blocks of Tidal are evaluated while this one plays. It has those of
    /// this score's blocks that still count, and ends with `blocks`.
    ///
    /// ```
    /// use rockpool_engine::compile;
    ///
    /// let first = compile("d1 $ s \"bd\"\n\nd2 $ s \"hh\"")?;
    /// let second = compile(&first.continued("d1 silence"))?;
    /// assert_eq!((second.lanes(), second.lane_label(0)), (1, Some("d2")));
    /// # Ok::<(), rockpool_engine::Diagnostic>(())
    /// ```
    pub fn continued(&self, blocks: &str) -> String {
        self.session.continued(self.source.score.text(), blocks)
    }
}
