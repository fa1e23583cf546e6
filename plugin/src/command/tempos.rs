//! The tempo that the scores of a run ask for: with `setcps` at the start, and with `cps` at any event.

use rockpool_engine::{Processes, Reads, Scratch, Span, Time, Value};

use super::report::{self, Failure};
use super::scores::Scores;
use super::skip::forecast;
use crate::export::Tempos;
use crate::export::svg::Playing;
use crate::limits::TEMPO;
use crate::player::{Leg, Settings, Timed, window_at};
use crate::units::{Beats, Bpm, Cycles};

/// An event that has `cps`.
struct Wish {
    onset: Time,
    cycles_per_second: f64,
}

impl Timed for Wish {
    fn begin(&self) -> Time {
        self.onset
    }
}

pub fn of(scores: &Scores, cycles: Time, settings: &Settings) -> Result<Tempos, Failure> {
    let cycle_beats = settings.cycle.beats(Beats::COMMON_BAR);
    let tempo_for = |cycles_per_second: f64| Bpm(cycles_per_second * cycle_beats.0 * 60.0);
    let first = scores.first().cycles_per_second().map_or(Bpm::USUAL, tempo_for);
    let (low, high) = TEMPO.into_inner();
    if !TEMPO.contains(&first) {
        return Err(Failure::File(format!("the score asks for {first} BPM; give --bpm, from {low} to {high}")));
    }
    let mut tempos = Tempos::steady(first);
    if !scores.sources().any(|source| source.score.has_tempo_events()) {
        return Ok(tempos);
    }
    let mut inputs = settings.inputs();
    inputs.cycles_per_second = tempos.first().beats_per_second() / cycle_beats;
    let mut scratch = Scratch::live();
    let mut forecast = forecast(scores, "--cycles", Time::ZERO, &inputs, &mut scratch)?;
    let mut first_refused = None;
    let mut begin = Time::ZERO;
    while begin < cycles {
        let Playing { score, until: launch } = scores.at(begin);
        let end = window_at(begin).end.min(cycles).min(launch.unwrap_or(cycles));
        let leg = Leg { score, span: Span::new(begin, end), launch, inputs: &inputs };
        let mut wishes = Vec::new();
        forecast.play(
            leg,
            &mut scratch,
            &mut wishes,
            |_| (),
            |processes, scratch, wishes| find_wishes(&leg, settings, processes, scratch, wishes),
        );
        wishes.sort_by_key(|wish| wish.onset);
        for Wish { onset, cycles_per_second } in wishes {
            match tempo_for(cycles_per_second) {
                tempo if TEMPO.contains(&tempo) => tempos.change(Cycles::from(onset).to_beats(cycle_beats), tempo),
                _ => first_refused = first_refused.or(Some(onset)),
            }
        }
        begin = end;
    }
    if let Some(onset) = first_refused {
        let message = format!("a `cps` outside {low} to {high} BPM is passed over, first at cycle {onset}");
        report::plain_notice(&message, None);
    }
    Ok(tempos)
}

fn find_wishes(
    leg: &Leg,
    settings: &Settings,
    processes: &Processes,
    scratch: &mut Scratch,
    wishes: &mut Vec<Wish>,
) -> Reads {
    let Leg { score, span, inputs, .. } = *leg;
    let mut reads = Reads::default();
    for lane in (0..score.lanes()).filter(|lane| settings.plays(score.lane_place(*lane))) {
        let answer = score.onsets(processes, lane, window_at(span.begin), inputs, scratch);
        reads |= answer.reads();
        for event in answer.events().filter(|event| (span.begin..span.end).contains(&event.part().begin)) {
            if let Value::Controls(controls) = event.value()
                && let Some(Value::Number(cycles_per_second)) = controls.get("cps")
            {
                wishes.push(Wish { onset: event.part().begin, cycles_per_second });
            }
        }
    }
    reads
}
