//! Parameters that count their lane's events, as `nCount` and `nTake` do.
//!
//! Tidal keeps a count while it plays. Here it follows from the song position, so that a seek gives the same notes:
//! every earlier cycle is taken to have had as many events as the present one.

use super::parts::wrapped;
use crate::pattern::{Args, Event, Machine, Outcome, Pattern, Record, Text, Value};
use crate::tidal::words::{self, Reading};
use crate::time::{Span, Time};

/// The hidden key of a counter. It has the list to take from, or the number to count up to, or else nothing.
const COUNTER: &str = "\0counter";

/// What stands for a parameter's value until its lane counts it.
pub(super) fn counter(machine: &mut Machine, over: Value) -> Outcome<Value> {
    machine.with_named(Record::EMPTY, COUNTER, over).map(Value::Record)
}

/// A whole lane, with a value in place of each counter.
pub(in crate::tidal) fn counted(machine: &mut Machine, lane: Pattern) -> Outcome<Pattern> {
    if !machine.settings().has_counters {
        return Ok(lane);
    }
    machine.map_events(lane, Value::Pattern(lane), |machine, lane, event| {
        let Value::Record(old) = event.value else { return Ok(Some(event)) };
        let mut new = old;
        machine.each_field(old, |machine, key, value| {
            let Value::Record(counter) = value else { return Ok(()) };
            let count = count_before(machine, lane, key, event.whole_or_part().begin)?;
            let value = match machine.peek(counter, COUNTER) {
                Value::List(values) => {
                    words::read(machine, wrapped(machine, values, count).unwrap_or(Value::Null), Reading::Note)?
                }
                Value::Number(limit) => Value::Number((count as f64).rem_euclid(limit.max(1.0))),
                _ => Value::Number(count as f64),
            };
            new = machine.with_field(new, key, value)?;
            Ok(())
        })?;
        Ok(Some(Event { value: Value::Record(new), ..event }))
    })
}

fn count_before(machine: &mut Machine, lane: Value, key: Text, time: Time) -> Outcome<i64> {
    let mark = machine.mark();
    let lane = Args::One(lane).pattern(machine, 0)?;
    machine.query(lane, Span::new(time.floor(), time.floor() + Time::ONE))?;
    let mut all = 0i64;
    let mut earlier = 0;
    for event in (mark..machine.mark()).filter_map(|index| machine.event(index)).filter(Event::has_onset) {
        if event.value.as_record().is_some_and(|parameters| machine.memory().get(parameters, key).as_record().is_some())
        {
            all += 1;
            earlier += i64::from(event.part.begin < time);
        }
    }
    machine.discard(mark);
    Ok(all.saturating_mul(time.cycle()).saturating_add(earlier))
}
