//! Queries a lane, for all its events or only for its onsets.

use super::{Answer, Score};
use crate::diagnostic::Site;
use crate::pattern::{Event, Inputs, Machine, Memory, Pattern, Problem, Reads, Scratch, Want};
use crate::rations::Account;
use crate::temporal::Processes;
use crate::time::{Span, Time};

impl Score {
    /// The events of one lane that are active in `span`, in no particular order.
    ///
    /// Each call has the whole budget of `scratch`. A lane that overruns it, or whose functions fail, gives a
    /// [`Fault`](crate::Fault) and no events. Every name that a process binds is 0 here, and a performance is a fault.
    pub fn query<'a>(&'a self, lane: usize, span: Span, inputs: &Inputs, scratch: &'a mut Scratch) -> Answer<'a> {
        self.answer(None, lane, span, Want::All, inputs, scratch)
    }

    /// As [`Self::query`], with the names that `processes` bind as they are now. It moves their performances on.
    ///
    /// A lane that has just overrun its budget has a smaller one for a while, so that it cannot hold up the others.
    pub fn query_with<'a>(
        &'a self,
        processes: &Processes,
        lane: usize,
        span: Span,
        inputs: &Inputs,
        scratch: &'a mut Scratch,
    ) -> Answer<'a> {
        self.answer(Some(processes), lane, span, Want::All, inputs, scratch)
    }

    /// As [`Self::query_with`], for only the events that start in `span`. It is many times faster for a short span,
    /// since it need not work out the others, or meet their faults.
    pub fn onsets<'a>(
        &'a self,
        processes: &Processes,
        lane: usize,
        span: Span,
        inputs: &Inputs,
        scratch: &'a mut Scratch,
    ) -> Answer<'a> {
        self.answer(Some(processes), lane, span, Want::Onsets, inputs, scratch)
    }

    fn answer<'a>(
        &'a self,
        processes: Option<&Processes>,
        lane: usize,
        span: Span,
        want: Want,
        inputs: &Inputs,
        scratch: &'a mut Scratch,
    ) -> Answer<'a> {
        let memory = self.arena.memory();
        let source = &self.source;
        let Some((pattern, site)) = self.sounding(lane, span, want) else {
            return Answer {
                memory,
                events: &[],
                fault: None,
                reads: Reads::default(),
                steps: 0,
                source,
                lane: Site::default(),
            };
        };
        let reach = self.lanes.get(lane).and_then(|lane| lane.reach);
        // Once a cycle all is worked out, so that a mistake shows even in a lane that has no onsets.
        let mut asked = if self.is_thorough || span.begin.phase() == Time::ZERO { Want::All } else { want };
        let (fault, mut reads, stopped) = loop {
            let mut machine = self.machine(processes, inputs, scratch);
            machine.start_draws(lane, span.begin);
            machine.fit(span);
            let query = |machine: &mut Machine| match reach {
                Some(reach) => reach.query(machine, lane, pattern, span),
                None => machine.query_song(pattern, span, asked),
            };
            let outcome = match processes {
                Some(_) => machine.rationed(Account::Lane(lane), span, query),
                None => query(&mut machine),
            };
            let fault = outcome.err().map(|problem| machine.fault(problem, site));
            // What was left out would have moved that history on, and a lane's onsets are the same in any query.
            if asked == Want::All || fault.is_some() || !machine.has_history() {
                break (fault, machine.reads, machine.stopped);
            }
            asked = Want::All;
        };
        // A name can change with every sample, and each query would spend the whole budget again.
        if fault.is_some_and(|fault| matches!(fault.problem, Problem::Overrun(_))) {
            reads.names = 0;
            reads.is_behind = false;
        }
        if want == Want::Onsets {
            scratch.events.retain(Event::has_onset);
        }
        let events = if fault.is_some() { &[] } else { scratch.events.as_slice() };
        let memory = Memory { top: &scratch.arena, ..memory };
        Answer { memory, events, fault: fault.or(stopped), reads, steps: 0, source, lane: site }
    }

    /// A lane's pattern and its place in the text, unless it surely has nothing to give.
    fn sounding(&self, lane: usize, span: Span, want: Want) -> Option<(Pattern, Site)> {
        let lane = self.lanes.get(lane)?;
        let pattern = lane.pattern?;
        if span.begin > span.end {
            return None;
        }
        if !self.is_thorough && lane.reach.is_none() && self.arena.memory().entry(pattern).grid.misses(&span, want) {
            return None;
        }
        Some((pattern, lane.site))
    }

    /// A machine for one query of this score.
    pub(super) fn machine<'a>(
        &'a self,
        processes: Option<&'a Processes>,
        inputs: &'a Inputs,
        scratch: &'a mut Scratch,
    ) -> Machine<'a> {
        scratch.rations.serve(self.id.0);
        let machine = Machine::new(&self.arena, scratch, inputs, None);
        let Some(Processes { bound, performances, .. }) = processes else { return machine };
        let is_own =
            self.has_performances() && performances.try_borrow().is_ok_and(|playing| playing.plays(self.book.as_ref()));
        machine.reading(bound, is_own.then_some(performances))
    }
}
