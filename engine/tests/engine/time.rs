//! Exact times and spans.

use proptest::prelude::*;
use rockpool_engine::{Span, Time};

use crate::laws::seeded;
use crate::support::{span, time};

#[test]
fn times_are_read_exactly() {
    assert_eq!(["3", "-6/8", "0.125", "-.5"].map(|text| time(text).to_string()), ["3", "-3/4", "1/8", "-1/2"]);
    for text in ["", "x", "1/0", "1/-2", "1.2.3", ".", "1.-5", "1e3"] {
        assert_eq!(text.parse::<Time>().ok(), None, "{text}");
    }
}

#[test]
fn a_float_is_the_fraction_that_it_stands_for() {
    for (float, fraction) in [(0.1, "1/10"), (1.0 / 3.0, "1/3"), (-2.5, "-5/2"), (0.1 + 0.2, "3/10"), (1e-300, "0")] {
        assert_eq!(Time::from_f64(float), Some(time(fraction)));
    }
    assert_eq!(Time::from_f64(f64::NAN), None);
}

#[test]
fn cycles_before_zero_round_down() {
    assert_eq!((time("-1/4").cycle(), time("-1/4").phase()), (-1, time("3/4")));
}

#[test]
fn touching_spans_do_not_intersect_but_an_instant_does() {
    let instant = |at: i64| Span::new(at.into(), at.into());
    assert_eq!(span(0, 1).intersect(span(1, 2)), None);
    assert_eq!(span(0, 1).intersect(instant(0)), Some(instant(0)));
    assert_eq!(span(0, 1).intersect(instant(1)), None);
}

fn extreme() -> impl Strategy<Value = Time> {
    let integer = || prop_oneof![any::<i64>(), -9..9i64, Just(i64::MIN), Just(i64::MAX)];
    (integer(), integer()).prop_map(|(numerator, denominator)| Time::new(numerator, denominator))
}

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn no_result_depends_on_whether_a_fraction_was_reduced(
        (numerator, denominator, factor) in (-1i64 << 30..1 << 30, 1..1i64 << 30, 1..1i64 << 32),
        other in extreme(),
    ) {
        let plain = Time::new(numerator, denominator);
        let unreduced = Time::new(numerator * factor, denominator * factor);
        let results = |time: Time| {
            let all = [time, time.phase(), time + other, time - other, time * other, time / other, other / time];
            all.map(|result| (result, result.to_string(), result.to_f64(), result.cycle()))
        };
        prop_assert_eq!(results(plain), results(unreduced));
    }

    #[test]
    fn arithmetic_never_overflows_and_stays_close(a in extreme(), b in extreme()) {
        let x = a.to_f64();
        let y = b.to_f64();
        let quotient = if y == 0.0 { 0.0 } else { x / y };
        for (found, exact) in [(a + b, x + y), (a - b, x - y), (a * b, x * y), (a / b, quotient)] {
            let exact = exact.clamp(-(2f64.powi(62)), 2f64.powi(62));
            prop_assert!((found.to_f64() - exact).abs() <= 1e-12 * (1.0 + x.abs() + y.abs() + exact.abs()));
        }
    }
}
