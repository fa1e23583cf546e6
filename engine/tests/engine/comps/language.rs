use rockpool_engine::{Language, analyse, topics};

use super::{Rig, TAP, played};
use crate::support::{score, time};

#[test]
fn a_literal_lasts_its_length_whatever_its_notes_do() {
    assert_eq!(played("(after (literal 1/2 '((0 1 0 1 2) (3/4 1 4 1 1/4))) tap)"), "0@0..2 0@1/2..3/2 4@3/4..1");
    assert_eq!(played("(after (literal 3 '()) tap)"), "0@3..4");
    assert_eq!(played("(after (literal 0 '((0 1 7 1 1))) tap (literal 1 '((0 1 2 1 0))))"), "0@0..1 7@0..1");
}

#[test]
fn degrees_are_steps_of_the_scale_from_middle_c() {
    let keys = |scale: &str| Rig::new(&format!("(perform (literal 5 \"-14 -1 0 2 9\") 120 {scale})")).keys("5");
    assert_eq!(keys("(pc:scale 0 'dorian)"), "36 58 60 63 75");
    assert_eq!(keys(""), "36 59 60 64 76");
    assert_eq!(keys("(pc:scale 9 'minor-pentatonic)"), "26 57 60 64 81");
    assert_eq!(keys("(pc:scale 2 'major)"), "37 59 61 64 76");
    assert_eq!(keys("'(7 0 4)"), "4 55 60 67 96");
}

#[test]
fn a_pitch_that_midi_lacks_is_skipped_and_still_takes_its_time() {
    assert_eq!(played("(after (tra 67 tap) (tra 68 tap) (tra -61 tap) (tra -60 tap))"), "67@0..1 -60@3..4");
}

#[test]
fn velocity_is_64_times_the_ratios_and_channels_are_midi_channels() {
    let mut rig =
        Rig::with_tap("(perform (after tap (vol 2/3 tap) (vol 3 tap) (vol 1/2 (literal 1 '((0 16 0 3/2 1))))))");
    assert_eq!(rig.told("4", |note| format!("{}/{}", note.velocity, note.channel)), "64/1 43/1 127/1 48/16");
}

#[test]
fn tweaks_add_up_inside_and_leave_what_follows_alone() {
    assert_eq!(played("(after (tra 2 (dur 3 (after tap (tra 1 (dur 1/2 tap))))) tap)"), "2@0..3 3@3..9/2 0@9/2..11/2");
    assert_eq!(played("(tra 1/2 (after (tra -1/4 tap) (tra 1/2 tap)))"), "0@0..1 1@1..2");
}

#[test]
fn during_lasts_as_long_as_its_longest_part() {
    assert_eq!(played("(after (during tap (dur 3 (tra 1 tap)) (after)) (tra 5 tap))"), "0@0..1 1@0..3 5@3..4");
    let nested =
        "(after (during (after (during tap (dur 2 (tra 1 tap))) (tra 2 tap)) (dur 1/2 (tra 3 tap))) (tra 4 tap))";
    assert_eq!(played(nested), "0@0..1 1@0..2 3@0..1/2 2@2..3 4@3..4");
    assert_eq!(
        played("(after (during (during tap (tra 1 tap)) (dur 2 (tra 2 tap))) (during) tap)"),
        "0@0..1 1@0..1 2@0..2 0@2..3"
    );
}

#[test]
fn choose_draws_evenly_afresh_and_by_the_seed() {
    let keys = |seed| {
        let mut rig =
            Rig::with_tap("(define (dice) (after (dur 1/8 (choose tap (tra 1 tap) (tra 2 tap))) dice)) (perform dice)");
        rig.inputs.seed = seed;
        rig.keys("375")
    };
    for key in ["60", "62", "64"] {
        assert!((900..1100).contains(&keys(0).matches(key).count()), "{key}");
    }
    assert!(keys(7) == keys(7) && keys(7) != keys(0));
}

#[test]
fn scheme_has_its_usual_meaning() {
    let cases = [
        ("(+ 1/2 0.25 +1/4 (* 2 3) (- 4) (/ 6 3))", 5),
        ("(+ (modulo -7 3) (remainder -7 3) (quotient 7 2) (expt 2 3) (round 5/2) (abs -1))", 15),
        ("(let ((a 1) (b 2)) (let ((a b) (b a)) (- a b)))", 1),
        ("(let* ((a 2) (a (* a a))) a)", 4),
        ("(let loop ((n 10000) (sum 0)) (if (= n 0) (/ sum 1000) (loop (- n 1) (+ sum 1))))", 10),
        (
            "(letrec ((e (lambda (n) (or (zero? n) (o (- n 1))))) (o (lambda (n) (and (> n 0) (e (- n 1)))))) (if (e 7) 1 2))",
            2,
        ),
        ("(((lambda (a) (lambda (b . more) (+ a b (length more)))) 3) 4 'x 'y)", 9),
        ("(cond ((eq? 'a 'b) 1) ((null? (cdr '(1))) 2) (else 3))", 2),
        ("(apply + (map * '(1 2 3) (reverse (iota 3))))", 4),
        ("(let ((x 5)) (list-ref `(0 ,@(append '(1) (list 2)) ,x) 3))", 5),
        ("((lambda () (define a 2) (define (twice n) (* a n)) (twice 3)))", 6),
    ];
    for (expression, value) in cases {
        assert_eq!(played(&format!("(tra {expression} tap)")), format!("{value}@0..1"), "{expression}");
    }
}

#[test]
fn functions_take_numbers_and_comps_and_may_perform() {
    let text = "(define (thrice by comp) (after comp (tra by comp) (tra (* 2 by) comp)))
                (define (play comp) (perform comp 90 (pc:scale 0 'minor)))
                (play (thrice 2 tap))";
    let mut rig = Rig::with_tap(text);
    assert_eq!(rig.keys("8"), "60 63 67");
    assert_eq!(rig.score().cycles_per_second(), Some(90.0 / 240.0));
    assert_eq!(rig.score().notices()[0].help.as_deref(), Some("for this speed set the host to 90 BPM"));
}

#[test]
fn the_last_definition_counts_and_a_value_keeps_the_one_before_it() {
    let text = "(perform tune) (define (tune) (after kept (tra by tap))) (define by 1) (define kept (tra by tap)) (define by (+ by 1))";
    assert_eq!(Rig::with_tap(text).keys("4"), "62 64");
    let mut rig = Rig::with_tap("(define (tune) (tra 1 tap)) (perform tune) (define tune tap)");
    assert_eq!((rig.keys("4").as_str(), rig.score().lane_label(0)), ("60", Some("tune")));
    assert_eq!(
        Rig::with_tap("(define (after a b) (during a b)) (perform (after tap (tra 1 tap)))").timed("4"),
        "60@0 62@0"
    );
}

#[test]
fn mini_notation_is_a_literal_that_takes_its_turns() {
    assert_eq!(
        played("(dur 1/2 (tra 1 (literal 4 \"0 [2 4] ~ [-1,7]\")))"),
        "1@0..1/2 3@1/2..3/4 5@3/4..1 0@3/2..2 8@3/2..2"
    );
    let mut rig = Rig::new("(define (round) (after (literal 3/2 \"0 <1 2 3>\" 5) round)) (perform round)");
    assert_eq!(
        rig.told("6", |note| format!("{}/{}", note.key, note.channel)),
        "60/5 62/5 60/5 64/5 60/5 65/5 60/5 62/5"
    );
}

#[test]
fn a_note_names_its_literal_its_rule_and_its_word() {
    let mut rig =
        Rig::with_tap("(define (bar) (after tap (literal 1 \"5\"))) (define (song) (after bar song)) (perform song)");
    assert_eq!(rig.told("2", |note| note.words.join("+")), "tap+bar 5+bar+bar");
}

#[test]
fn forms_stand_among_the_other_parts_of_a_score() {
    let text = format!(
        "; a comment (with 'a quote\n{TAP}const up = 12 // it's up\nprocess: {{ level = 0.5 }}\n\
         (define (song) ; the \"song\n  #| twice |# (after tap song)) ; done\n\
         a: note(\"c\")\n(perform song)\nb: perform(song).add(note(up))"
    );
    let mut rig = Rig::new(&text);
    assert_eq!(rig.told("2", |note| format!("{}:{}", note.lane, note.key)), "0:-1 1:60 2:72 1:60 2:72");
    assert_eq!([0, 1, 2].map(|lane| rig.score().lane_label(lane).unwrap().to_owned()), ["a", "song", "b"]);
    assert_eq!(Rig::with_tap("(perform tap)\nnote(50)").keys("4"), "50 60");
    assert_eq!(Rig::with_tap("(perform tap)\nS$: note(50)").keys("4"), "50");
    assert_eq!(Rig::with_tap("(perform tap)\nall(x => x.add(note(1)))").keys("4"), "61");
    assert_eq!(Rig::new(";; (define (a) b)\n; (perform a)\nnote(50)").keys("4"), "50");
    assert_eq!(Language::of("(define x 1)"), Language::Strudel);
    assert_eq!(score("(define x 1)").lanes(), 0);
}

#[test]
fn javascript_in_brackets_is_no_form() {
    for text in [
        "(x => x)(s(\"bd\"))",
        "const define = s(\"bd\");\n(define).fast(2)",
        "(s(\"bd\"))",
        "(choose (1, 2)).segment(4)",
        "bd(3,8)",
    ] {
        assert_eq!(analyse(text).forms(), [], "{text}");
        assert_eq!(score(text).lanes(), 1, "{text}");
    }
    assert_eq!(Rig::with_tap("const f = x => x;\n(f)(note(50));").keys("4"), "50");
}

#[test]
fn a_knob_is_a_number_with_a_label_and_a_range() {
    let mut rig = Rig::with_tap("(define lean (knob 2 -3 3)) (perform (tra lean (dur (knob 3 0 3 'size) tap)))");
    rig.inputs.knobs[1] = Some(1.0);
    rig.inputs.knobs[2] = Some((2.0f32 / 3.0).into());
    assert_eq!(rig.until("4").iter().map(|note| (note.key, note.end_beat)).collect::<Vec<_>>(), [(65.0, time("2"))]);
    assert_eq!([1, 2].map(|knob| rig.score().knob_label(knob)), [Some("lean"), Some("size")]);
    assert_eq!(rig.score().knob_value(1, 0.0), Some(-3.0));
}

#[test]
fn the_examples_of_the_reference_and_the_docs_play() {
    let examples: Vec<_> =
        topics().filter(|topic| topic.is_comp).map(|topic| (topic.names[0], topic.example.unwrap())).collect();
    let blocks = include_str!("../../../../docs/comps.md").split("```scheme").skip(1);
    let scores: Vec<_> = blocks.map(|block| ("perform", block.split("```").next().unwrap())).collect();
    assert!(!examples.is_empty() && !scores.is_empty());
    for (name, text) in examples.into_iter().chain(scores) {
        let mut rig = Rig::new(text);
        assert!(text.contains(name) && !rig.until("32").is_empty() && rig.fault.is_none(), "{text}");
    }
}
