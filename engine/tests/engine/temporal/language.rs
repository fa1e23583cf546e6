use super::{Rig, outputs, printed, timed};
use crate::support::values;

#[test]
fn units_are_periods_in_milliseconds_and_arithmetic_never_fails() {
    for (expression, expected) in [
        ("2s, 5hz, 120bpm, 1b, 0.25b, 10ms, 1s / 250ms, 2Hz, 0hz, 1e2ms", "2000 200 500 500 125 10 4 500 0 100"),
        ("1 / 0, 1 % 0, fmod(1, 0), log(0), sqrt(-1), pow(10, 400), tan(0), ftom(0)", "0 0 0 0 0 0 0 0"),
        ("fmod(-1, 5), -1 % 5, fmod(1, -5), 7.5 % 2", "4 -1 -4 1.5"),
        ("1 < 2, 2 <= 1, 3 == 3, 3 != 3, 1 && 0, 0 || 2, 2 > 1, 1 >= 1", "1 0 1 0 0 1 1 1"),
        ("1 + 2 * 3, (1 + 2) * 3, 8 - 2 - 1, 8 / 2 / 2, -2 * -3, 1 + 1 == 2 && 1", "7 9 5 2 6 1"),
        ("floor(-1.5), ceil(1.2), int(-1.7), rint(2.6), abs(-2), min(3, 1, 2), max(3, 4)", "-2 2 -1 3 2 1 4"),
        ("sin(pi / 2), cos(tau), exp(0), log(exp(2)), sqrt(9), mtof(57), ftom(880)", "1 1 1 2 3 220 81"),
        ("!, _, ! + !, _ + 1, \"a b\", 'c'", "! _ 2 1 a b c"),
        (
            "[4, 5, 6][4], [4, 5, 6][-1], len([4, 5]), [[1, 2, 3], [7]][1][2], len([[1, 2], []][1]), [][3]",
            "5 6 2 7 0 0",
        ),
        ("(1; 2 ? 0), (1; 2; 3 ? 4.9), (1; 2; 3 ? -1), 1 + 1; 5 ? 2 > 1, len([1]; [1, 2] ? 1)", "1 2 3 5 2"),
    ] {
        assert_eq!(outputs("", expression, 1), expected, "{expression}");
    }
    assert_eq!(printed("process: { print([[1, 0.1234567], [2]], 1e20) }", 1), "[[1, 0.123457], [2]] 1e20");
}

#[test]
fn init_gives_the_first_output_and_without_it_an_update_does() {
    assert_eq!(outputs("up(dt=10ms) = k |> { init: { k = 0 } k = k + 1 }", "up()", 31), "0 1 2 3");
    assert_eq!(outputs("up(dt=10ms) = k |> { k = k + 1 }", "up()", 21), "1 2 3");
    // The start sets what `init` left out, in order, and makes no bare call of the update.
    let lagging = "lag(goal, dt=10ms) = old |> { init: { at = 4 print('go', goal) } old = at print('from', old) at = (at + goal) / 2 }";
    assert_eq!(outputs(lagging, "lag(0)", 21), "go 0 4 from 4 4 from 2 2");
}

#[test]
fn triggers_hold_between_hits_and_a_hybrid_updates_once_when_both_come() {
    let tally = "tally(hit!) = k |> { init: { k = 0 } k = k + 1 }";
    assert_eq!(
        timed(&format!("{tally} process: {{ print(tally(\"x ~ x x\")) }}"), 2001),
        "1@0, 2@1000, 3@1500, 4@2000"
    );
    assert_eq!(timed(&format!("{tally} process: {{ print(tally(\"~ 0\")) }}"), 2001), "0@0, 1@1000");
    let ring = "ring(hit!, loss, dt=500ms) = y |> { init: { y = 0 } y = hit + y - y * loss }";
    let heard = |rhythm| timed(&format!("{ring} process: {{ print(ring(\"{rhythm}\", 0.5)) }}"), 1300);
    assert_eq!(heard("~ x ~ ~ ~ x ~ ~"), "0@0, 1@250, 0.5@500, 0.25@1000, 1.125@1250");
    assert_eq!(heard("~ x ~ ~"), "0@0, 1@500, 0.5@1000");
}

#[test]
fn a_metronome_fires_from_the_start_and_is_a_rest_in_between() {
    let text = "tock(dt=300ms) = !\nprocess: { a = tock() b = tock(dt=200ms) print(a, b, count(a + b)) }";
    assert_eq!(timed(text, 601), "! ! 1@0, _ ! 2@200, ! _ 3@300, _ ! 4@400, ! ! 5@600");
    let thirds = "third(hit!) = _; ! ? k % 3 == 0 |> { k = k + hit }";
    assert_eq!(outputs(thirds, "third(metronome(10ms))", 51), "_ _ ! _ _ !");
    assert_eq!(outputs("", "count(counter(10ms) % 3 == 1)", 71), "0 1 2 3");
}

#[test]
fn a_delay_starts_full_of_its_first_value_and_each_has_its_own_memory() {
    let text = "process: { k = counter(10ms) + 5  print('(k), '(k, 3), '('(k)), '(k, 0)) }";
    assert_eq!(printed(text, 41), "5 5 5 5, 5 5 5 6, 6 5 5 7, 7 5 6 8, 8 6 7 9");
    let slope = "slope(x, dt=10ms) = x - '(x)";
    assert_eq!(outputs(slope, "slope([5, 7, 10][counter(10ms)]), slope(1)", 21), "0 0 2 0 3 0");
    let echo = "echo(x, ticks) = '(x, ticks)";
    assert_eq!(outputs(echo, "echo(counter(10ms), 2), echo([counter(10ms)], 1)[0]", 31), "0 0 0 0 0 1 1 2");
    let text = "process: { k = counter(10ms)  print('(k * 10, k % 2)) }";
    assert_eq!(printed(text, 41), "0, 0, 20, 20, 40");
}

#[test]
fn only_the_chosen_option_is_evaluated() {
    assert_eq!(outputs("", "(print('even'); print('odd') ? counter(10ms))", 21), "even 0 odd 0 even 0");
}

#[test]
fn arguments_have_defaults_and_names_and_are_evaluated_at_each_tick() {
    let sum = "twice(x) = 2 * x\nsum(by=1, start=twice(by), dt=10ms) = k |> { init: { k = start } k = k + by }";
    assert_eq!(outputs(sum, "sum(), sum(5), sum(dt=20ms, start=0), sum(start=0, 3)", 21), "2 10 0 0 3 15 0 3 4 20 1 6");
    assert_eq!(outputs(sum, "sum(counter(10ms), 0)", 31), "0 1 3 6");
    assert_eq!(timed("process: { print(counter([10ms, 30ms][counter(15ms)])) }", 61), "0@0, 1@10, 2@20, 3@50");
    let bounce = "bounce(dt=1s) = ! |> { init: { gap = 80ms } gap = gap / 2  dt = gap }";
    assert_eq!(timed(&format!("{bounce} process: {{ print(bounce()) }}"), 151), "!@0, !@80, !@120, !@140, !@150");
}

#[test]
fn a_nested_instance_has_its_own_clock_and_state() {
    let inner = "outer(dt=30ms) = y |> { y = counter(10ms) * 100 + counter(60ms) }";
    assert_eq!(outputs(inner, "outer(), outer(60ms)", 61), "0 0 300 0 601 601");
    let from_init =
        "outer(dt=20ms) = y |> { init: { fast = counter(10ms)  once = counter(10ms) + 7 } y = fast + once }";
    assert_eq!(outputs(from_init, "outer()", 41), "7 9 11");
    // It sees what its caller has set earlier in the same tick.
    let ordered = "outer(hit!) = y |> { k = k + 2  y = sample_hold(k, hit) }";
    assert_eq!(outputs(ordered, "outer(metronome(10ms))", 21), "2 4 6");
    let wrapped = "scaled(by, hit) = by * count(hit) + sample_hold(by, hit)";
    assert_eq!(outputs(wrapped, "scaled(5 * 2, \"0*100\")", 41), "20 30 40");
}

#[test]
fn emitted_values_are_read_through_the_instance() {
    let text = "wheel(dt=10ms) = k |> { init: { k = 0 emit laps = 0 } k = (k + 1) % 2  emit laps = laps + (k == 0)  emit top = _; ! ? k }
        process: { w = wheel()  print(w, w::laps, w::top, count(w::top), counter(15ms)) }";
    assert_eq!(printed(text, 21), "0 0 _ 0 0, 1 0 ! 1 0, 1 0 _ 1 1, 0 1 _ 1 1");
}

#[test]
fn a_reaction_runs_once_and_then_only_when_its_sources_tick() {
    let text =
        "process: { print('once')  a = counter(20ms)  b = counter(30ms)  c = a * 10  print('c', c)  print(a + b) }";
    assert_eq!(printed(text, 61), "once, c 0, 0, c 10, 1, 2, c 20, 3, c 30, 5");
    let text = "process: { total = 10  total = total + counter(10ms) }\nprocess more: { print(total) }";
    assert_eq!(printed(text, 31), "10, 11, 13, 16");
}

#[test]
fn lists_are_values() {
    let shift = "shift(x, dt=10ms) = row |> { init: { row = [0, 0, 0] } old = row  row = [x, old[0], old[1]] }";
    assert_eq!(
        printed(&format!("{shift} process: {{ print(shift(counter(10ms))) }}"), 21),
        "[0, 0, 0], [1, 0, 0], [2, 1, 0]"
    );
}

#[test]
fn the_standard_set_gives_the_expected_values_and_can_be_replaced() {
    for (call, milliseconds, expected) in [
        ("counter()", 301, "0 1 2 3"),
        ("lfo(5hz, 1)", 41, "0 0 0.309017 0.587785 0.809017"),
        ("smooth(1, 0.5)", 41, "0 0 0.5 0.75 0.875"),
        ("count(\"x*4\", \"x\")", 2001, "1 2 3 4 1"),
        ("sample_hold(counter(1ms), \"~ x\")", 3001, "0 1000 3000"),
        ("decay(\"x\", 20ms)", 21, "1 0.1 0.01"),
    ] {
        assert_eq!(outputs("", call, milliseconds), expected, "{call}");
    }
    let walk: Vec<i32> =
        outputs("", "random_walk(2, 0, 8, 50ms)", 9000).split(' ').map(|step| step.parse().unwrap()).collect();
    assert!(walk[0] == 4 && walk.windows(2).all(|pair| pair[0].abs_diff(pair[1]) == 2));
    assert_eq!((walk.iter().min(), walk.iter().max()), (Some(&0), Some(&8)));
    assert_eq!(outputs("counter(dt=10ms) = 7\nsin(x) = 9", "counter(), lfo(5hz)", 1), "7 0");
}

#[test]
fn pattern_code_keeps_its_names_and_shares_its_constants() {
    let text = "const counter = 3, row = [1, 'c4', [2][0]]\nconst kick = s(\"bd ~ bd ~\")\nvelocity(x) = x
        process: { print(counter, row, count(kick), velocity(2)) }\n$: velocity(\"0.5\").lfo({ r: 1 }).withValue(it => it.velocity)";
    assert_eq!(printed(text, 1001), "3 [1, 60, 2] 1 2, 3 [1, 60, 2] 2 2");
    assert_eq!(values(text, 1), "0.5");
}

#[test]
fn temporal_parts_stand_anywhere_among_statements() {
    for text in [
        "f(x) = x + 1\nprocess: { y = f(1) }\n\"a\"",
        "f(x) = x + 1; process: { y = f(1); z = 1; print(z); }; \"a\"",
        "/* f(x) = ' */ const t = 'process: {' // it's\r\nf(\r\n x\r\n) =\r\n x\r\n + 1\r\n[\"a\"][0]\r\nprocess:{y=f(1)}",
        "const g = (x) => x\nif (g(1) == 1) { g(2) }\nf(x) = '(x) /* ' */ + 1 // é\n$: \"a\"\nprocess: { y = f(1)\n b = 2\n s = 3 }",
        "process: \"a\"\nprocess: { y = 2 }",
    ] {
        assert_eq!((Rig::new(text).run(1).value("y"), values(text, 1)), (2.0, "a".to_owned()), "{text}");
    }
    assert_eq!(printed("process: { print(1) }", 1), "1");
}
