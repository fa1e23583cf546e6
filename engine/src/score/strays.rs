//! Notes that a script moves out of the window that was asked for, as a `humanize` made with `withHaps` does.
//!
//! A window plays only what starts in it, so these would be lost. Compiling measures how far each lane moves its notes,
//! and a query then also asks the windows that they can come from.

use crate::limits::{Budget, WINDOWS_A_CYCLE};
use crate::pattern::{Arena, Event, Inputs, Machine, Outcome, Pattern, Scratch, Want};
use crate::time::{Span, Time};

/// The windows by which a lane's notes may come early, which is negative, or late. One that is moved further is
/// brought back to this.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Reach {
    least: i64,
    most: i64,
}

fn window(index: i64) -> Span {
    Span::new(Time::new(index, WINDOWS_A_CYCLE), Time::new(index.saturating_add(1), WINDOWS_A_CYCLE))
}

fn window_of(time: Time) -> i64 {
    (time * Time::from(WINDOWS_A_CYCLE)).cycle()
}

/// A script may also give the same long event in every window, and that is played from the one that it starts in.
fn is_cut_to_a_window(event: &Event) -> bool {
    event.has_onset() && event.part.length() < Time::new(3, 2 * WINDOWS_A_CYCLE)
}

impl Reach {
    /// As far as a lane's first cycles show it, within so many steps.
    pub fn of_lane(arena: &Arena, lane: usize, pattern: Pattern, mut steps_left: usize) -> Self {
        const CYCLES: i64 = 4;
        let scratch = &mut Scratch::growing(Budget::LIVE);
        let inputs = Inputs::default();
        let mut seen: Option<Self> = None;
        let mut most_steps = 1;
        for index in 0..CYCLES * WINDOWS_A_CYCLE {
            let mut machine = Machine::new(arena, scratch, &inputs, None);
            machine.start_draws(lane, window(index).begin);
            let outcome = machine.query_song(pattern, window(index), Want::All);
            let steps = Budget::LIVE.steps - machine.steps_left();
            if outcome.is_err() || steps > steps_left {
                break;
            }
            steps_left -= steps;
            most_steps = most_steps.max(steps);
            for event in machine.events_from(0).iter().filter(|event| is_cut_to_a_window(event)) {
                let moved = window_of(event.part.begin).saturating_sub(index);
                let Self { least, most } = seen.unwrap_or(Self { least: moved, most: moved });
                seen = Some(Self { least: least.min(moved), most: most.max(moved) });
            }
        }
        seen.unwrap_or_default().narrowed(Budget::LIVE.steps / 2 / most_steps)
    }

    /// The middle of it, if it has more windows than one query can pay for.
    fn narrowed(self, affordable_windows: usize) -> Self {
        const MOST_WINDOWS: usize = 32;
        let either_way = (affordable_windows.min(MOST_WINDOWS) / 2) as i64;
        let middle = self.least.midpoint(self.most);
        let least = self.least.max(middle.saturating_sub(either_way));
        Self { least, most: self.most.min(middle.saturating_add(either_way)) }
    }

    /// Pushes a lane's events in a span, with those that are moved into it if it is no longer than a window.
    pub fn query(self, machine: &mut Machine, lane: usize, pattern: Pattern, span: Span) -> Outcome<()> {
        let asked = window_of(span.begin);
        machine.query_song(pattern, span, Want::All)?;
        if span.end > window(asked).end {
            return Ok(());
        }
        machine.rewrite(0, |_, event| {
            let is_moved = is_cut_to_a_window(&event) && window_of(event.part.begin) != asked;
            Ok(if is_moved { self.landed(event, asked, span) } else { Some(event) })
        })?;
        for moved in (self.least..=self.most).filter(|moved| *moved != 0) {
            let source = asked.saturating_sub(moved);
            let mark = machine.mark();
            machine.start_draws(lane, window(source).begin);
            machine.query_song(pattern, window(source), Want::All)?;
            machine.rewrite(mark, |_, event| {
                let is_moved = is_cut_to_a_window(&event) && window_of(event.part.begin) != source;
                Ok(if is_moved { self.landed(event, source, span) } else { None })
            })?;
        }
        Ok(())
    }

    /// An event of the window `source`, if it starts in `span`. None is moved from the song to before its start.
    fn landed(self, event: Event, source: i64, span: Span) -> Option<Event> {
        let onset = event.part.begin;
        let earliest = source.saturating_add(self.least).max(source.min(0));
        let latest = source.saturating_add(self.most).max(earliest);
        let landing = window_of(onset).clamp(earliest, latest);
        let start = if landing == window_of(onset) { onset } else { window(landing).begin };
        let shifted = |old: Span| old.map(|time| time + (start - onset));
        let is_inside = span.begin <= start && start < span.end;
        let whole = event.whole.map(|whole| Span::new(start, shifted(whole).end));
        is_inside.then(|| Event { whole, part: Span::new(start, shifted(event.part).end), ..event })
    }
}
