//! The ten figures of the Tidal paper, over twelve cycles in one query. Each expectation is worked out cycle by cycle.

use std::f64::consts::TAU;

use rockpool_engine::{Span, Time, Value};

use crate::support::{Found, describe, query, score, span};

/// The score has just the events that `in_cycle` gives for each cycle.
fn check(text: &str, in_cycle: impl Fn(i64) -> Vec<Found>) {
    let mut expected: Vec<Found> = (0..12).flat_map(in_cycle).collect();
    expected.sort();
    assert_eq!(query(&score(text), span(0, 12)), expected);
}

fn whole(whole: Span, value: &str) -> Found {
    Found { whole: Some(whole), part: whole, value: value.to_owned() }
}

fn all_of(cycle: i64, value: &str) -> Found {
    whole(span(cycle, cycle + 1), value)
}

/// The event at `index`, of red and purple events in turn that are each `length` long.
fn turn(index: i64, length: Time) -> Found {
    whole(Span::new(length * index.into(), length * (index + 1).into()), ["red", "purple"][index as usize % 2])
}

fn red_weight(cycles: f64) -> String {
    describe(Value::Number(((cycles / 12.0 * TAU).sin() + 1.0) / 2.0))
}

#[test]
fn fig1_stacks() {
    check("stack(atom('pink'), atom('purple'))", |cycle| vec![all_of(cycle, "pink"), all_of(cycle, "purple")]);
}

#[test]
fn fig2_interlaces() {
    check("interlace(atom('pink'), atom('purple'))", |cycle| {
        vec![all_of(cycle, ["pink", "purple"][cycle as usize % 2])]
    });
}

#[test]
fn fig3_nests_interlacements_in_a_stack() {
    check("stack(atom('red'), interlace(atom('pink'), interlace(atom('purple'), atom('orange'))))", |cycle| {
        vec![all_of(cycle, "red"), all_of(cycle, ["pink", "purple", "pink", "orange"][cycle as usize % 4])]
    });
}

#[test]
fn fig4_cuts_long_events_into_cycles() {
    check("interlace(atom('red'), atom('green').slow(3))", |cycle| {
        let elapsed = cycle / 2 % 3;
        let green = Found { whole: Some(span(cycle - elapsed, cycle - elapsed + 3)), ..all_of(cycle, "green") };
        vec![if cycle % 2 == 0 { all_of(cycle, "red") } else { green }]
    });
}

#[test]
fn fig5_fragments_at_the_cycles_of_a_discrete_factor() {
    check("const p = interlace(atom('red'), atom('purple')); stack(p.fast(atom(1.5)), p.slow(atom(2)))", |cycle| {
        let events = (0..18).flat_map(|index| [turn(index, Time::new(2, 3)), turn(index, 2.into())]);
        events
            .filter_map(|event| Some(Found { part: event.part.intersect(span(cycle, cycle + 1))?, ..event }))
            .collect()
    });
}

#[test]
fn fig5b_does_not_fragment_under_a_continuous_factor() {
    check("const p = interlace(atom('red'), atom('purple')); stack(p.fast(steady(1.5)), p.slow(steady(2)))", |cycle| {
        let events = (0..18).flat_map(|index| [turn(index, Time::new(2, 3)), turn(index, 2.into())]);
        events.filter(|event| event.part.begin.cycle() == cycle).collect()
    });
}

#[test]
fn fig6_restructures_and_masks() {
    let text = "const p = fastcat(atom('red'), atom('purple')), gate = fastcat(true, true, false, true)
                stack(p, p.struct(gate), p.mask(gate))";
    check(text, |cycle| {
        let halves = [0, 1].map(|half| turn(2 * cycle + half, Time::new(1, 2)));
        let open = [0, 1, 3].into_iter().flat_map(|quarter| {
            let half = halves[quarter as usize / 2].clone();
            let part = turn(4 * cycle + quarter, Time::new(1, 4)).part;
            [whole(part, &half.value), Found { part, ..half }]
        });
        open.chain(halves.clone()).collect()
    });
}

#[test]
fn fig7_samples_a_signal_in_each_event() {
    let text = "atom(1).outerBind(red => atom(0).outerBind(blue =>
                  sinewave.slow(12).outerBind(x => pure(blue + (red - blue) * (x + 1) / 2))))";
    check(text, |cycle| vec![all_of(cycle, &red_weight(cycle as f64 + 0.5))]);
}

const FIG8: &str = "sinewave.slow(12).innerBind(x => atom(0).innerBind(blue =>
                      atom(1).innerBind(red => pure(blue + (red - blue) * (x + 1) / 2))))";

#[test]
fn fig8_samples_a_signal_once_for_the_whole_query() {
    check(FIG8, |cycle| vec![all_of(cycle, &red_weight(6.0))]);
}

#[test]
fn fig9_gets_its_resolution_back_from_a_structure() {
    check(&format!("{FIG8}.struct(atom(true))"), |cycle| vec![all_of(cycle, &red_weight(cycle as f64 + 0.5))]);
}
