use rockpool_engine::{Motion, Strike};

use super::{Rig, outputs, printed, timed};
use crate::support::{score, span};

#[test]
fn a_bound_number_is_a_signal_under_any_change_of_time() {
    let mut rig = Rig::new("process: { fast = counter(10ms) }\n$: fast.segment(1).fast(2).late(7).rev()");
    assert_eq!(rig.run(31).onsets(), "3@1/2..1 3@0..1/2");
}

#[test]
fn a_bound_trigger_is_a_rhythm_whose_events_last_until_the_next() {
    for (source, expected) in [
        ("metronome(1.5b)", "a@0..3/8 a@3/8..3/4 a@3/4..9/8"),
        ("metronome(1001ms)", "a@0..1001/2000 a@1001/2000..1001/1000"),
        ("\"x [~ x] ~\"", "a@0..1/3 a@1/2..2/3"),
        ("_; ! ? counter(1b) % 2", "a@1/4..1/2 a@3/4..1"),
    ] {
        assert_eq!(Rig::new(&format!("process: {{ m = {source} }}\n\"a\".struct(m)")).run(2000).onsets(), expected);
    }
    assert_eq!(Rig::new("process: { m = metronome(2b) }\nm.late(1/8)").run(1).onsets(), "true@1/8..5/8");
}

#[test]
fn a_pattern_gives_its_current_value_and_keeps_it_through_a_rest() {
    assert_eq!(
        timed("process: { p = \"0 e4 ~ <2 3>\"  print(p) }", 4000),
        "0@0, 64@500, 2@1500, 0@2000, 64@2500, 3@3500"
    );
    assert_eq!(outputs("", "sample_hold(\"1 ~ 3 ~\", metronome(1b))", 2000), "1 1 3 3");
    assert_eq!(
        outputs("const ramp = saw.range(0, 8)", "sample_hold(ramp, \"x*4\"), sample_hold(isaw, \"x*4\")", 1001),
        "0 1 2 0.75 4 0.5"
    );
    assert_eq!(
        outputs("const tune = note(\"c4 d4\").s(\"piano\"), bits = \"0 1 0\".invert()", "tune, count(bits)", 1999),
        "60 1 62 1 62 2"
    );
}

#[test]
fn inputs_tick_when_they_change() {
    let mut rig = Rig::new("process: { print(knob(2, 10, 20, 'depth'), cc(74), bend, count(cc(74) > 0.5)) }");
    assert_eq!((rig.score.knob_label(1), rig.score.knob_value(1, 1.0)), (Some("depth"), Some(20.0)));
    rig.run(5).inputs.knobs[1] = Some(1.0);
    rig.run(5).inputs.knobs[0] = Some(1.0);
    rig.run(5).inputs.controllers[74] = 0.75;
    rig.run(5).inputs.bend = -1.0;
    assert_eq!(rig.run(5).timed(), "15 0 0 0@0, 20 0 0 0@5, 20 0.75 0 1@15, 20 0.75 -1 1@20");

    let mut rig = Rig::new("process: { print(count(keys), keys, keys::velocity, keys::held) }");
    for key in [60, 60, 0] {
        rig.run(5).strike = Some(Strike { key, velocity: 0.5 });
        rig.inputs.keys[usize::from(key)] = 0.5;
    }
    assert_eq!(rig.run(1).lines(), "0 0 0 0, 1 60 0.5 1, 2 60 0.5 1, 3 0 0.5 2");
}

#[test]
fn an_evaluation_of_the_same_text_changes_nothing() {
    let text = "f(hit!, dt=7ms) = y |> { init: { print('start') y = 1 } y = '(y, 2) + hit + rnd() + counter(3ms) }
        process: { print('once')  m = metronome(0.1b)  a = f(\"x*50\")  b = '(a, 2)  t = 0  t = t + m  r = rnd(9)  print(a, b, t, r, \"<1 2>*70\") }";
    let mut plain = Rig::new(text);
    let mut edited = Rig::new(text);
    let mut lines = 0;
    for milliseconds in [1, 6, 33, 10, 17, 100] {
        let expected = plain.run(milliseconds).timed();
        lines += expected.matches('@').count();
        assert_eq!(edited.run(milliseconds).timed(), expected);
        edited.evaluate(&format!("// again\n{text}"));
    }
    assert!(lines > 20, "only {lines} lines were printed");
}

#[test]
fn an_evaluation_keeps_an_instance_by_name_and_function_and_takes_up_its_new_body() {
    let mut rig =
        Rig::new("up(by, dt=10ms) = k |> { init: { k = 0 } k = k + by }\nprocess: { a = up(1) b = up(1) c = up(1) }");
    rig.run(35).evaluate(
        "other(dt=10ms) = k |> { init: { k = 0 } k = k + 1 }
         up(by, dt=10ms) = k |> { init: { k = 0  gain = 10 } k = k + by * gain }
         process: { new = up(1)  c = 2 * up(2, dt=20ms)  b = other()  a = up(1)  print(a, b, c, new) }",
    );
    assert_eq!(
        rig.run(26).timed(),
        "3 0 6 0@35, 13 0 46 0@40, 13 1 46 10@45, 23 1 46 10@50, 23 2 46 20@55, 33 2 86 20@60"
    );
    rig.motion = Motion::Started(None);
    assert_eq!(rig.run(1).lines(), "0 0 0 0");
}

#[test]
fn random_numbers_repeat_and_follow_the_seed() {
    let text = "dice(dt=10ms) = rnd(1, 7, 1)\nprocess: { a = dice() b = dice() }";
    let throws = |seed, name| {
        let mut rig = Rig::new(text);
        rig.inputs.seed = seed;
        (0..600).map(|_| rig.run(10).value(name) as u8).collect::<Vec<_>>()
    };
    assert_eq!(throws(0, "a")[..8], [6, 3, 6, 6, 6, 1, 3, 3], "a score must sound the same in every release");
    assert!(throws(0, "a") != throws(1, "a") && throws(0, "a") != throws(0, "b"));
    let counts = [1, 2, 3, 4, 5, 6].map(|face| throws(0, "a").into_iter().filter(|throw| *throw == face).count());
    assert!(counts.iter().sum::<usize>() == 600 && counts.iter().all(|count| (70..130).contains(count)), "{counts:?}");
}

#[test]
fn nested_instances_draw_the_numbers_of_the_first_release() {
    let definitions = "roll(hit!) = rnd(0, 12, 1)\npair(hit!) = y |> { y = roll(hit) + rnd(0, 12, 1) }";
    let text = format!("{definitions}\nprocess: {{ a = 48 + pair(\"x*4\")  print(a) }}");
    assert_eq!(printed(&text, 5501), "66, 61, 55, 59, 60, 67, 57, 61, 55, 65, 64, 63");
}

#[test]
fn each_print_has_its_own_allowance() {
    let lines = printed("process: { print(counter(1ms))  print('slow', counter(1s)) }", 3000);
    let (slow, flood): (Vec<_>, Vec<_>) = lines.split(", ").partition(|line| line.starts_with("slow"));
    assert_eq!((slow.len(), flood.len(), flood[49]), (3, 110, "49"));
    assert!(flood[100].ends_with("(after 49 left out)"));
}

#[test]
fn a_dt_that_falls_too_low_is_held_and_located() {
    let mut rig = Rig::new("process: { k = counter(cc(1) * 20ms) }");
    assert_eq!(rig.run(100).value("k"), 99.0);
    let error = rig.score.explain(rig.fault.unwrap());
    assert_eq!((&rig.score.text()[error.range], error.message.contains("1 ms")), ("cc(1) * 20ms", true));
}

#[test]
fn a_runaway_value_or_pattern_spares_the_rest() {
    let mut rig = Rig::new(
        "grow(dt=1ms) = y |> { init: { y = 2 } y = y * y }\nprocess: { y = grow() k = count(\"x*1e9\") t = counter(1ms) }",
    );
    assert!((0..100).all(|_| rig.run(1).value("y").is_finite()));
    assert_eq!((rig.value("k"), rig.value("t")), (0.0, 99.0));
    assert_eq!(&rig.score.text()[rig.score.explain(rig.fault.unwrap()).range], "\"x*1e9\"");
}

#[test]
fn a_pattern_that_would_be_asked_again_at_every_sample_is_refused() {
    for (speed, is_refused) in [(2000, false), (99_999, true)] {
        let mut rig = Rig::new(&format!("process: {{ k = count(\"x*{speed}\") }}"));
        assert_eq!((rig.run(100).value("k") > 90.0, rig.fault.is_some()), (!is_refused, is_refused));
    }
}

#[test]
fn a_lane_that_overruns_is_not_asked_again_for_each_tick() {
    for (speed, is_asked_again) in [("2", true), ("1e9", false)] {
        let mut rig = Rig::new(&format!("process: {{ k = counter(1ms) }}\n\"a\".fast(k.add({speed}))"));
        let Rig { score, driver, inputs, scratch, .. } = rig.run(2);
        let reads = score.query_with(driver.processes(), 0, span(0, 1), inputs, scratch).reads();
        assert_eq!(driver.processes().changed(&reads), is_asked_again);
    }
}

#[test]
fn the_scores_in_the_manual_play() {
    let blocks: Vec<_> = include_str!("../../../../docs/temporal.md").split("```js").skip(1).collect();
    assert!(!blocks.is_empty());
    for mut rig in blocks.into_iter().map(|block| Rig::new(block.split("```").next().unwrap())) {
        assert!(!rig.run(2000).onsets().is_empty() && rig.fault.is_none() && rig.score.notices().is_empty());
    }
}

#[test]
fn the_examples_of_the_reference_use_their_names_and_play() {
    for topic in rockpool_engine::topics().filter(|topic| topic.is_temporal) {
        let mut rig = Rig::new(topic.example.unwrap());
        assert!(rig.score.text().contains(topic.names[0]) && rig.score.notices().is_empty(), "{}", topic.usage);
        assert!(!rig.run(2000).onsets().is_empty() && rig.fault.is_none(), "{}", topic.usage);
    }
    let examples = rockpool_engine::topics().filter(|topic| topic.is_temporal).filter_map(|topic| topic.example);
    assert!(score(&examples.collect::<Vec<_>>().join("\n")).has_processes(), "any two can be added to one score");
}
