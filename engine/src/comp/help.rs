//! What the reference says of the names that forms know.

use crate::help::Help;

/// How a keyword or a function is written, as the help of an error.
pub(super) fn usage(name: &str) -> Option<String> {
    let entry = ENTRIES.iter().find(|entry| entry.names.contains(&name))?;
    let shown = entry.usage.strip_prefix('(')?.split([' ', ')']).next()?;
    (shown == name || shown == "let").then(|| format!("write `{}`", entry.usage.replacen(shown, name, 1)))
}

const fn entry(names: &'static [&'static str], usage: &'static str, doc: &'static str, example: &'static str) -> Help {
    Help { names, usage, doc, example }
}

pub(crate) const ENTRIES: &[Help] = &[
    entry(
        &["literal"],
        "(literal beats notes channel?)",
        "A comp of so many beats. Its notes are a list of `(onset channel degree velocity duration)`, or mini-notation of degrees on one channel.",
        r#"(perform (after (literal 1 '((0 1 0 1 1) (1/2 2 -7 1 2))) (literal 2 "2 [4 5] ~ 7")))"#,
    ),
    entry(
        &["tra"],
        "(tra degrees comp)",
        "Transposes by steps of the scale.",
        r#"(perform (tra 2 (literal 2 "0 1")))"#,
    ),
    entry(&["vol"], "(vol ratio comp)", "Multiplies velocities.", r#"(perform (vol 3/2 (literal 2 "0 1")))"#),
    entry(&["dur"], "(dur ratio comp)", "Makes it so many times as long.", r#"(perform (dur 2/3 (literal 2 "0 1")))"#),
    entry(
        &["after"],
        "(after comp ...)",
        "Plays comps one after another. A rule that comes last in its own `after` goes on for ever.",
        r#"(define (again) (after (literal 2 "0 2 4") again)) (perform again)"#,
    ),
    entry(
        &["during"],
        "(during comp ...)",
        "Plays comps together, and lasts as long as the longest.",
        r#"(perform (during (literal 2 "0 2 4") (literal 4 "-7")))"#,
    ),
    entry(
        &["choose"],
        "(choose comp ...)",
        "Plays one of the comps, drawn afresh each time. It follows the Seed parameter.",
        r#"(define (walk) (after (literal 1/2 "0") (choose (tra 1 walk) (tra -1 walk)))) (perform walk)"#,
    ),
    entry(
        &["perform"],
        "(perform comp tempo? scale?)",
        "Plays a comp as a lane, in C major unless it is given a scale. The tempo is in beats a minute, and counts as `setcpm` does.",
        r#"(perform (literal 4 "0 2 4 6") 96 (pc:scale 0 'minor))"#,
    ),
    entry(
        &["pc:scale"],
        "(pc:scale root 'kind)",
        "The pitch classes of a scale on a root from 0 for C to 11. The kinds are those of `scale`, with hyphens between words.",
        r#"(perform (literal 4 "0 1 2 3") 120 (pc:scale 9 'minor-pentatonic))"#,
    ),
    entry(
        &["knob"],
        "(knob number low? high? 'label?)",
        "Knob 1 to 16 as a number from 0 to 1, or from `low` to `high`. It is read when the rule expands.",
        r#"(define (drift) (after (literal 1 "0 4") (tra (knob 1 -3 3) drift))) (perform drift)"#,
    ),
    entry(
        &["define"],
        "(define (name parameter ...) body)",
        "Defines a function, or with no parameters a rule, which expands when its time comes. `(define name value)` works a value out at once.",
        r#"(define top 7) (define (leap by) (tra by (literal 1 "0"))) (define (call) (after (leap 0) (leap top))) (perform call)"#,
    ),
    entry(
        &["lambda"],
        "(lambda (parameter ...) body)",
        "A function with no name. With no parameters it is a comp, so it can put a call off until its time comes.",
        r#"(define (fall n) (after (tra n (literal 1 "0")) (lambda () (fall (- n 1))))) (perform (fall 7))"#,
    ),
    entry(
        &["let", "let*", "letrec"],
        "(let ((name value) ...) body)",
        "Gives local names. In `let*` each value can use those before it, and in `letrec` functions can call each other. `(let name (...) body)` is a loop.",
        r#"(perform (let ((cell (literal 1 "0 3"))) (after cell (tra 1 cell))))"#,
    ),
    entry(
        &["if"],
        "(if test then otherwise)",
        "Chooses by a test. Everything but `#f` is true.",
        r#"(define (side) (if (< (knob 1) 1/2) (literal 1 "0") (literal 1 "4"))) (perform side)"#,
    ),
    entry(
        &["cond"],
        "(cond (test result) ... (else result))",
        "The result of the first test that holds.",
        r#"(define (size n) (cond ((< n 2) 1/2) (else 1))) (perform (literal (size 3) "0"))"#,
    ),
    entry(&["and", "or", "not"], "(and test ...)", "Logic.", r#"(perform (literal (or (and (not #t) 1) 2) "0"))"#),
    entry(
        &["begin"],
        "(begin form ...)",
        "Runs forms in order, and gives the last one's value.",
        r#"(begin (perform (literal 1 "0")) (perform (literal 2 "4")))"#,
    ),
    entry(
        &["quote", "quasiquote"],
        "(quote datum)",
        "Data, usually written with `'`. After a backtick instead, `,x` inserts a value and `,@x` the items of a list.",
        "(perform (literal 1 (quote ((0 1 0 1 1)))))",
    ),
    entry(
        &["+", "-", "*", "/", "min", "max"],
        "(+ number ...)",
        "Arithmetic, in exact fractions.",
        r#"(perform (literal (+ 1/3 (* 2 (/ (max 1 3)))) "0"))"#,
    ),
    entry(
        &["modulo", "remainder", "quotient", "expt"],
        "(modulo number divisor)",
        "Whole division, and powers. `modulo` has the sign of the divisor.",
        r#"(perform (tra (modulo (expt 3 2) 7) (literal 1 "0")))"#,
    ),
    entry(
        &["round", "floor", "ceiling", "abs"],
        "(round number)",
        "Rounding, and size. A half rounds to the even number.",
        r#"(perform (tra (round (knob 1 0 7)) (literal 1 "0")))"#,
    ),
    entry(
        &["=", "<", ">", "<=", ">=", "eq?"],
        "(= number number ...)",
        "Comparisons. `eq?` also compares quoted words.",
        r#"(perform (literal (if (= 1/2 0.5) 1 2) "0"))"#,
    ),
    entry(
        &["zero?", "even?", "odd?", "null?"],
        "(zero? number)",
        "Tests of a number, and of whether a list is empty.",
        r#"(define (stairs n) (if (zero? n) (after) (after (literal 1 "0") (tra 1 (stairs (- n 1)))))) (perform (stairs 4))"#,
    ),
    entry(
        &["list", "cons", "append", "reverse", "iota"],
        "(list item ...)",
        "Make lists. `(iota 3)` is `(0 1 2)`.",
        "(perform (literal 1 (list (list 0 1 (+ 2 2) 1 1))))",
    ),
    entry(
        &["car", "cdr", "length", "list-ref"],
        "(car list)",
        "A list's first item, the rest, the number of items, and the item at a place from 0.",
        r#"(perform (tra (car (cdr '(0 4 7))) (literal 1 "0")))"#,
    ),
    entry(
        &["map", "apply"],
        "(map function list ...)",
        "Calls a function with each item of a list, or with all of them as its arguments.",
        r#"(perform (apply after (map (lambda (n) (tra n (literal 1/2 "0"))) (iota 5))))"#,
    ),
];
