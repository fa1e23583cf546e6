//! `rockpool events`.

use std::io::{self, BufWriter, Write};

use rockpool_engine::{Event, Fault, Processes, ReadAs, Reads, Remark, Score, Scratch, Span, Time};
use serde_json::Value as Json;

use super::arguments::Events;
use super::faults::Faults;
use super::json;
use super::report::{self, Failure};
use super::scores::Scores;
use super::skip::forecast;
use crate::export::render::Observer;
use crate::export::svg::Playing;
use crate::limits::LISTED_BYTES;
use crate::player::{Leg, Timed, window_at};

/// One event of the list.
struct Line {
    /// Where the event's part begins.
    begin: Time,
    /// The text is empty if events are only counted.
    text: String,
}

impl Timed for Line {
    fn begin(&self) -> Time {
        self.begin
    }
}

pub fn run(arguments: &Events) -> Result<(), Failure> {
    let Events { from, to, .. } = *arguments;
    if to < from {
        return Err(Failure::Usage(format!("--to {to} comes before --from {from}")));
    }
    let read_as = if arguments.tidal_values { ReadAs::TidalValues } else { ReadAs::Detected };
    let scores = Scores::read_as(&arguments.score, &arguments.performance.edits, read_as)?;
    let inputs = arguments.performance.settings(scores.settings()).inputs();
    let mut scratch = if arguments.is_direct() { Scratch::offline() } else { Scratch::live() };
    let mut forecast = forecast(&scores, "--from", from, &inputs, &mut scratch)?;
    let mut out = BufWriter::new(io::stdout().lock());
    let mut faults = Faults::new(&scores);
    let mut finder = Finder { arguments, lane_faults: Vec::new(), excess: None };
    let mut lines = Vec::new();
    let mut count = 0;

    let mut begin = from;
    let mut step_end = from;
    while begin < to {
        if begin == step_end {
            step_end = arguments.step_end(begin);
        }
        let Playing { score, until: next_edit } = scores.at(begin);
        // A tick at `to` is no more listed than an event there.
        let launch = next_edit.map_or(to, |edit| edit.min(to));
        let leg = Leg { score, span: Span::new(begin, launch.min(step_end)), launch: Some(launch), inputs: &inputs };
        if leg.span.end <= begin {
            return Err(Failure::Usage("--step is too small for these cycles".to_owned()));
        }
        let remark = |remark: Remark| match remark {
            Remark::Printed { line, text } => faults.printed(score, line, text),
            Remark::Fault(fault) => faults.fault(score, fault),
        };
        forecast.play(leg, &mut scratch, &mut lines, remark, |processes, scratch, lines| {
            finder.find(&leg, processes, scratch, lines)
        });
        if let Some(fault) = finder.excess {
            faults.fault(score, fault);
            break;
        }
        begin = leg.span.end;
        if lines.is_empty() && finder.lane_faults.is_empty() {
            continue;
        }
        for fault in finder.lane_faults.drain(..) {
            faults.fault(score, fault);
        }
        count += lines.len();
        if !arguments.count {
            write_in_order(&mut lines, &mut out).map_err(Failure::output)?;
        }
        lines.clear();
    }
    if arguments.count {
        writeln!(out, "{count}").map_err(Failure::output)?;
    }
    out.flush().map_err(Failure::output)?;
    faults.finish()
}

impl Events {
    /// Whether the engine is queried as the arguments say, and not in the player's windows.
    fn is_direct(&self) -> bool {
        self.parts || self.step.is_some()
    }

    /// The end of the query that begins there.
    fn step_end(&self, begin: Time) -> Time {
        let end = match self.step {
            Some(step) => begin + step,
            None if self.parts => self.to,
            None => window_at(begin).end,
        };
        end.min(self.to)
    }
}

/// Finds the lines of one leg after another.
struct Finder<'a> {
    arguments: &'a Events,
    lane_faults: Vec<Fault>,
    /// The event at which the lines of one query grew too many to hold.
    excess: Option<Fault>,
}

impl Finder<'_> {
    /// Adds the lines of a leg, and says what a tick would have to change for them to be out of date.
    fn find(&mut self, leg: &Leg, processes: &Processes, scratch: &mut Scratch, lines: &mut Vec<Line>) -> Reads {
        let Events { to, parts, .. } = *self.arguments;
        let is_direct = self.arguments.is_direct();
        // The player asks for a whole window of its grid, and keeps what starts in the part that it wants.
        let asked = if is_direct { leg.span } else { window_at(leg.span.begin) };
        let is_listed = |event: &Event| parts || (leg.span.begin..leg.span.end).contains(&event.part().begin);
        let query = if parts { Score::query_with } else { Score::onsets };
        let mut reads = Reads::default();
        let mut bytes = 0;
        for lane in 0..leg.score.lanes() {
            let answer = query(leg.score, processes, lane, asked, leg.inputs, scratch);
            if let Some(fault) = answer.fault() {
                self.lane_faults.push(fault);
            }
            reads |= answer.reads();
            for event in answer.events().filter(is_listed) {
                let part = match event.whole() {
                    // The player's windows are no concern of the reader's.
                    Some(whole) if !is_direct => Span::new(whole.begin, whole.end.min(to)),
                    _ => event.part(),
                };
                let text = line(&event, part, self.arguments);
                bytes += size_of::<Line>() + text.capacity();
                if bytes > LISTED_BYTES {
                    self.excess = Some(answer.blame(&event, None, "there are too many events to list at once"));
                    return Reads::default();
                }
                lines.push(Line { begin: part.begin, text });
            }
        }
        if parts { Reads::default() } else { reads }
    }
}

fn write_in_order(lines: &mut [Line], out: &mut impl Write) -> io::Result<()> {
    lines.sort_by_key(|line| line.begin);
    lines.iter().try_for_each(|line| writeln!(out, "{}", line.text))
}

fn line(event: &Event, part: Span, arguments: &Events) -> String {
    match (arguments.count, arguments.json) {
        (true, _) => String::new(),
        (_, true) => json::event(event.whole(), part, json::value(event.value())).to_string(),
        _ => plain(event.whole(), part, &json::value(event.value()), arguments.parts),
    }
}

fn plain(whole: Option<Span>, part: Span, value: &Json, with_part: bool) -> String {
    let span = |span: Span| format!("{} .. {}", span.begin, span.end);
    let time = match whole {
        None => format!("{} (continuous)", span(part)),
        Some(whole) if with_part && whole != part => format!("{} (of {})", span(part), span(whole)),
        Some(whole) => span(whole),
    };
    format!("{time:<16} {}", words(value))
}

fn words(value: &Json) -> String {
    match value {
        Json::String(text) => report::harmless(text),
        Json::Array(items) => items.iter().map(words).collect::<Vec<_>>().join(":"),
        Json::Object(fields) => fields
            .iter()
            .map(|(name, value)| format!("{}={}", report::harmless(name), words(value)))
            .collect::<Vec<_>>()
            .join(" "),
        other => other.to_string(),
    }
}
