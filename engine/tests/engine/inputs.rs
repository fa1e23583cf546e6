//! Knobs, sliders, incoming MIDI and the seed.

use rockpool_engine::{Inputs, Scratch, Span, Time};

use crate::support::{error, query, query_with, score, span, values};

fn inputs(change: impl FnOnce(&mut Inputs)) -> Inputs {
    let mut inputs = Inputs::default();
    change(&mut inputs);
    inputs
}

fn values_with(text: &str, inputs: &Inputs) -> String {
    let events = query_with(&score(text), span(0, 1), inputs).into_iter().filter(|event| event.has_onset());
    events.map(|event| event.value).collect::<Vec<_>>().join(" ")
}

#[test]
fn knobs_are_read_whatever_time_transformations_lie_between() {
    let score = score("pure(0).add(knob(3, 10, 20, 'depth')).fast(2).late(7)");
    let mut inputs = Inputs::default();
    inputs.knobs[2] = Some(0.25);
    assert_eq!(query_with(&score, Span::new(Time::ZERO, Time::new(1, 2)), &inputs)[0].value, "12.5");
    assert_eq!([score.knob_label(2), score.knob_label(0)], [Some("depth"), None]);
}

#[test]
fn a_knob_tells_its_label_and_real_value() {
    let score = score(
        "const depth = knob(2)
         note(knob(1)).lpf( knob(1, 200, 400)).room(knob(3, 0, 9)).size(knob(3, 1, 2, 'space')).pan(slider(0, 0, 4, 1))",
    );
    let told = [0, 1, 2, 3, 4].map(|index| score.knob_label(index).zip(score.knob_value(index, 0.3)));
    assert_eq!(told, [Some(("lpf", 260.0)), Some(("depth", 0.3)), Some(("space", 1.3)), Some(("pan", 1.0)), None]);
}

#[test]
fn a_seed_gives_other_random_numbers() {
    let score = score("rand.segment(16)");
    let mut inputs = Inputs::default();
    inputs.seed = 1;
    let plain = query(&score, span(0, 1));
    let seeded = query_with(&score, span(0, 1), &inputs);
    assert_eq!([plain.len(), seeded.len()], [16; 2]);
    assert!(plain.iter().zip(&seeded).all(|(plain, seeded)| plain.value != seeded.value));
}

#[test]
fn a_slider_starts_as_written_and_follows_its_knob_in_steps() {
    for (text, position, value) in [
        ("slider(805, 100, 5000, 100)", None, "805"),
        ("slider(805, 100, 5000, 100)", Some(f64::from(705f32 / 4900.0)), "805"),
        ("slider(805, 100, 5000, 100)", Some(0.26), "1400"),
        ("slider(0, 0, 10, 4)", Some(1.0), "8"),
        ("slider(0, 10, -10, 3)", Some(0.25), "4"),
        ("slider(0.3)", Some(0.75), "0.75"),
        ("slider(5, 5, 5)", Some(0.75), "5"),
    ] {
        assert_eq!(values_with(text, &inputs(|inputs| inputs.knobs[0] = position)), value, "{text}");
    }
    assert!(error(r#"slider("1 2")"#).message.contains("plain numbers"));
    assert_eq!(score("setcps(slider(0.75));").cycles_per_second(), Some(0.75));
}

#[test]
fn sliders_take_the_free_knobs_in_the_order_of_the_text() {
    let text = "const low = 0, later = v => slider(0, -1, 3)
        $: slider(1, low, 2)
        $: pure(0).bind(later)
        $: pure(0).bind(v => knob(2).segment(1))
        $: seq(later(), slider(1), knob(4))";
    let score = score(text);
    assert_eq!(
        [0, 1, 2, 3, 4, 5].map(|knob| score.slider_start(knob)),
        [Some(0.25), None, Some(0.5), None, Some(1.0), None]
    );
    assert_eq!(values_with(text, &inputs(|inputs| inputs.knobs[0] = Some(1.0))), "3 0.5 1 3 1");
}

#[test]
fn a_slider_with_no_free_knob_keeps_its_value_and_says_so() {
    let text = "$: slider(0.25)\n".repeat(17);
    assert_eq!(score(&text).notices().iter().map(|notice| notice.line).collect::<Vec<_>>(), [17]);
    assert_eq!(values_with(&text, &inputs(|inputs| inputs.knobs.fill(Some(1.0)))), format!("0.25{}", " 1".repeat(16)));
}

#[test]
fn keys_is_the_held_chord_from_the_bottom_up() {
    let held = inputs(|inputs| {
        inputs.keys[67] = 0.5;
        inputs.keys[60] = 1.0;
    });
    let low = "{note=60,velocity=1}";
    let high = "{note=67,velocity=0.5}";
    for text in ["keys", "note(keys)"] {
        assert_eq!(values_with(text, &held), format!("{low} {high}"));
    }
    assert_eq!(values_with(r#"keys.arp("1 0 3")"#, &held), format!("{high} {low} {high}"));
    assert_eq!(values(r#"keys.arp("1 0 3")"#, 1), "");
}

#[test]
fn controllers_and_the_wheel_are_signals() {
    let moved = inputs(|inputs| {
        inputs.controllers[127] = 0.25;
        inputs.bend = -0.5;
    });
    assert_eq!(values_with(r#"cc("127 1").segment(2)"#, &moved), "0.25 0");
    assert_eq!(values_with("bend.segment(1)", &moved), "-0.5");
    assert!(error("cc(128).segment(1)").message.contains("0 to 127"));
}

#[test]
fn an_answer_depends_on_just_the_inputs_that_it_read() {
    let changes = [
        inputs(|inputs| inputs.knobs[0] = Some(0.0)),
        inputs(|inputs| inputs.knobs[15] = Some(0.0)),
        inputs(|inputs| inputs.controllers[127] = 1.0),
        inputs(|inputs| inputs.keys[0] = 1.0),
        inputs(|inputs| inputs.bend = 1.0),
    ];
    for (index, text) in ["slider(1)", "knob(16)", "$: cc(127)", "keys", "$: bend"].into_iter().enumerate() {
        let reads = score(text).query(0, span(0, 1), &Inputs::default(), &mut Scratch::offline()).reads();
        let differs = changes.iter().map(|changed| reads.differ(&Inputs::default(), changed));
        assert!(differs.eq((0..5).map(|other| other == index)), "{text}");
    }
}

#[test]
fn drummap_names_keys_and_a_later_one_wins() {
    let mapped = score("drummap({ bd: 1, sd: \"d2\" }); drummap({ bd: 2, bd: 35, zap: 'c4' })");
    assert_eq!(["bd", "sd", "zap", "hh"].map(|sound| mapped.drum_key(sound)), [Some(35), Some(38), Some(60), None]);
    for text in ["drummap({ bd: 128 })", "drummap({ bd: \"1 2\" })", "drummap('bd')"] {
        assert_eq!(error(text).range, 0..text.len());
    }
}

#[test]
fn the_notice_for_a_tempo_names_a_cycle_length_that_keeps_it_ordinary() {
    for (text, advice) in
        [("setcps(1)", "120 BPM in 4/4, with Cycle at 2 beats"), ("setcpm(10)", "80 BPM in 4/4, with Cycle at 2 bars")]
    {
        assert!(score(&format!("{text};")).notices()[0].help.as_ref().unwrap().ends_with(advice));
    }
}
