use rockpool_engine::Phase;

use super::{Note, Rig, TAP};

fn count_in_lane(notes: &[Note], lane: usize) -> usize {
    notes.iter().filter(|note| note.lane == lane).count()
}

#[test]
fn tail_recursion_runs_for_ever_in_constant_memory() {
    let rules = [
        "(define (on) (after tap (tra 1 (vol 1 (tra -1 (choose on (dur 1 on)))))))",
        "(define (on) (during tap (after (literal 1 '()) on)))",
        "(define (go n) (after tap (lambda () (go (+ n 1))))) (define (on) (go 0))",
    ];
    for rule in rules {
        let mut rig = Rig::with_tap(&format!("{rule} (perform on)"));
        assert_eq!(rig.seek(200_000).timed("200002"), "60@200000 60@200001", "{rule}");
        assert!(rig.fault.is_none() && rig.standing().depth <= 1, "{rule}");
    }
}

#[test]
fn a_runaway_rule_is_named_and_stops_alone() {
    let cases = [
        ("(define (bad) bad)", "without taking time"),
        ("(define (bad) (after bad tap))", "levels deep"),
        ("(define (bad) (after (literal 0 '()) (tra 1 bad)))", "without taking time"),
        ("(define (bad) (after (dur 0 tap) bad))", "without taking time"),
        ("(define (bad) (during tap bad))", "branches"),
        ("(define (bad) (after tap (during bad bad)))", "branches"),
        ("(define (bad) (after tap (dur 1/2 bad)))", "without taking time"),
        ("(define (bad) (after (dur 1/400 tap) (tra 0 bad) tap))", "levels deep"),
        ("(define (bad) (after tap (bad)))", "calls go more than"),
        ("(define (bad) (after (literal 1/100 '((0 1 0 1 99))) bad))", "at once"),
        (
            "(define (bad) (let on ((l '())) (after (dur 1/9 tap) (lambda () (on (append (iota 500) (list l)))))))",
            "memory",
        ),
        ("(define (bad) (after tap (lambda () (tra (/ 1 (- (knob 1) 1/2)) tap))))", "divides by zero"),
        ("(define (bad) 5)", "expected a comp"),
    ];
    for (rule, reason) in cases {
        let text =
            format!("{rule}\n(define (good) (after tap good))\n(perform bad)\n(perform (tra 7 good))\n$: note(50)");
        let mut rig = Rig::with_tap(&text);
        let notes = rig.until("24");
        let fault = rig.fault.clone().unwrap_or_else(|| panic!("{rule}"));
        assert!(fault.message.starts_with("the performance stopped in `bad`: "), "{rule}: {fault}");
        assert!(fault.message.contains(reason) && fault.line == 2, "{rule}: {fault}");
        assert_eq!([1, 2].map(|lane| count_in_lane(&notes, lane)), [24, 6], "{rule}");
        assert_eq!(rig.standing().phase, Phase::Stopped, "{rule}");
        let later = rig.until("28");
        assert_eq!([0, 1, 2].map(|lane| count_in_lane(&later, lane)), [0, 4, 1], "{rule}");
    }
}

#[test]
fn the_rest_of_its_lane_plays_on_and_the_next_evaluation_starts_it_over() {
    let text =
        |next| format!("{TAP}(define (bad) bad) (define (tune) (after tap {next}))\nstack(perform(tune), note(50))");
    let mut rig = Rig::new(&text("bad"));
    assert_eq!(rig.timed("8"), "50@0 60@0 50@4");
    assert!(rig.fault.is_some());
    assert_eq!(rig.evaluate(&text("tap")).timed("12"), "50@8 60@8 60@9");
    assert_eq!(rig.fault, None);
}

#[test]
fn the_stated_depth_and_branches_can_be_reached() {
    let deep = "(define (down n) (if (= n 0) tap (after (dur 1/64 tap) (lambda () (down (- n 1))) (dur 1/64 tap))))";
    let mut rig = Rig::with_tap(&format!("{deep} (perform (down 4096))"));
    assert_eq!((rig.until("130").len(), &rig.fault), (2 * 4096 + 1, &None));
    let mut rig = Rig::with_tap("(perform (apply during (map (lambda (n) tap) (iota 256))))");
    assert_eq!((rig.until("1").len(), &rig.fault), (256, &None));
}

#[test]
fn a_performance_that_holds_too_many_versions_stops() {
    let text = |count: i32| format!("(define (in) (after (literal 1 \"0\") in (literal {count} '()))) (perform in)");
    let mut rig = Rig::new(&text(0));
    let stopped = (1..200).find(|count| rig.evaluate(&text(*count)).until(&count.to_string()).is_empty());
    assert_eq!(stopped, Some(128));
    assert!(rig.fault.as_ref().unwrap().message.contains("127 evaluations"));
}

#[test]
fn a_position_that_cannot_be_reached_is_given_up() {
    let mut rig =
        Rig::new("(define (on) (let go ((n 900)) (if (> n 0) (go (- n 1)) (after (literal 1 '()) on)))) (perform on)");
    assert!(rig.seek(1 << 40).until(&((1i64 << 40) + 1).to_string()).is_empty());
    assert!(rig.fault.unwrap().message.contains("cannot catch up"));
}
