//! `rockpool events`.

use std::io::{self, BufWriter, Write};

use rockpool_engine::{Event, Reads, Remark, Score, Scratch, Span, Time};
use serde_json::Value as Json;

use super::arguments::Events;
use super::json;
use super::report::{self, Failure};
use super::skip::forecast;
use super::source::Scores;
use crate::export::render::Critic;
use crate::limits::LISTED_BYTES;
use crate::player::{Leg, window_at};

/// Where an event's part begins, and its text unless it is only counted.
type Line = (Time, String);

pub fn run(arguments: &Events) -> Result<(), Failure> {
    let Events { from, to, parts, step, .. } = *arguments;
    if to < from {
        return Err(Failure::Usage(format!("--to {to} comes before --from {from}")));
    }
    let scores = Scores::read(&arguments.file, &arguments.performance.edits)?;
    let inputs = arguments.performance.inputs();
    let direct = parts || step.is_some();
    let mut scratch = if direct { Scratch::offline() } else { Scratch::live() };
    let mut out = BufWriter::new(io::stdout().lock());
    let mut faults = scores.faults();
    let mut count = 0;
    let mut lines = Vec::<Line>::new();
    let mut failed = Vec::new();
    let mut forecast = forecast(&scores, ("--from", from), &inputs, &mut scratch)?;

    let mut begin = from;
    let mut step_end = from;
    while begin < to {
        // The player asks for a whole window of its grid, and keeps what starts in the part that it wants.
        let grid = (!direct).then(|| window_at(begin));
        if begin == step_end {
            step_end = grid.map(|grid| grid.end).or(step.map(|step| begin + step)).unwrap_or(to).min(to);
        }
        let (score, next_edit) = scores.at(begin);
        let wanted = Span::new(begin, next_edit.map_or(step_end, |edit| edit.min(step_end)));
        if wanted.end <= begin {
            return Err(Failure::Usage("--step is too small for these cycles".to_owned()));
        }
        let listed = |event: &Event| parts || (begin..wanted.end).contains(&event.part().begin);
        // A tick at `to` is no more listed than an event there.
        let leg = Leg { score, span: wanted, launch: Some(next_edit.map_or(to, |edit| edit.min(to))), inputs: &inputs };
        let mut excess = None;
        let remark = |remark: Remark| match remark {
            Remark::Printed { line, text } => faults.printed(score, line, text),
            Remark::Fault(fault) => faults.fault(score, fault),
        };
        forecast.play(leg, &mut scratch, (&mut lines, |(begin, _)| *begin), remark, |processes, scratch, lines| {
            let mut reads = Reads::default();
            let mut held = 0;
            for lane in 0..score.lanes() {
                let query = if parts { Score::query_with } else { Score::onsets };
                let answer = query(score, processes, lane, grid.unwrap_or(wanted), &inputs, scratch);
                if let Some(fault) = answer.fault() {
                    failed.push(fault);
                }
                reads |= answer.reads();
                for event in answer.events().filter(listed) {
                    // The player's windows are no concern of the reader's.
                    let clipped =
                        event.whole().filter(|_| !direct).map(|whole| Span::new(whole.begin, whole.end.min(to)));
                    let part = clipped.unwrap_or(event.part());
                    let text = line(&event, part, arguments);
                    held += size_of::<Line>() + text.capacity();
                    if held > LISTED_BYTES {
                        excess = Some(answer.blame(&event, None, "there are too many events to list at once"));
                        return Reads::default();
                    }
                    lines.push((part.begin, text));
                }
            }
            if parts { Reads::default() } else { reads }
        });
        if let Some(fault) = excess {
            faults.fault(score, fault);
            break;
        }
        begin = wanted.end;
        if lines.is_empty() && failed.is_empty() {
            continue;
        }
        for fault in failed.drain(..) {
            faults.fault(score, fault);
        }
        count += lines.len();
        if arguments.count {
            lines.clear();
        }
        lines.sort_by_key(|(begin, _)| *begin);
        for (_, line) in lines.drain(..) {
            writeln!(out, "{line}").map_err(Failure::output)?;
        }
    }
    if arguments.count {
        writeln!(out, "{count}").map_err(Failure::output)?;
    }
    out.flush().map_err(Failure::output)?;
    faults.finish()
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
