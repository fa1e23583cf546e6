//! The functions that forms can call.

mod comps;
mod numbers;

use std::ops::RangeInclusive;

use super::cell::{Cell, Ref};
use super::context::Context;
use super::failure::{ARGUMENT_COUNT, Fallible, NO_PAIR};
use super::view::Space;
use crate::time::Time;
use numbers::{compare, fold, test, unary};

/// One call of a built-in function.
pub(super) struct Call<'c, 'a> {
    pub space: &'c mut Space<'a>,
    pub context: &'c mut Context,
    pub arguments: &'c [Ref],
    /// The code that calls.
    pub origin: Ref,
}

impl Call<'_, '_> {
    fn get(&self, index: usize) -> Ref {
        self.arguments.get(index).copied().unwrap_or(Ref::NIL)
    }

    fn number(&self, index: usize) -> Fallible<Time> {
        self.space.view().number(self.get(index))
    }

    /// The first item and the rest of the list that is the first argument.
    fn pair(&self) -> Fallible<(Ref, Ref)> {
        self.space.view().pair(self.get(0)).ok_or(&NO_PAIR)
    }
}

pub(super) struct Builtin {
    pub name: &'static str,
    pub arguments: RangeInclusive<usize>,
    pub run: fn(&mut Call) -> Fallible<Ref>,
}

impl Builtin {
    pub fn takes(&self, count: usize) -> bool {
        self.arguments.contains(&count)
    }

    /// Whether a call with constant arguments can be made once, while compiling.
    pub fn is_pure(&self) -> bool {
        !matches!(self.name, "knob" | "perform" | "apply")
    }
}

const fn builtin(name: &'static str, arguments: RangeInclusive<usize>, run: fn(&mut Call) -> Fallible<Ref>) -> Builtin {
    Builtin { name, arguments, run }
}

/// The most arguments of a function that takes any number.
pub(super) const ANY: usize = usize::MAX;

/// The index of `apply` in [`BUILTINS`]. The evaluator carries it out.
pub(super) const APPLY: u8 = 0;

pub(super) const BUILTINS: &[Builtin] = &[
    builtin("apply", 2..=ANY, |_| Err(&ARGUMENT_COUNT)),
    builtin("literal", 2..=3, comps::literal),
    builtin("tra", 2..=2, comps::transpose),
    builtin("vol", 2..=2, comps::volume),
    builtin("dur", 2..=2, comps::duration),
    builtin("after", 0..=ANY, |call| comps::combine(call, Cell::After)),
    builtin("during", 0..=ANY, |call| comps::combine(call, Cell::During)),
    builtin("choose", 1..=ANY, |call| comps::combine(call, Cell::Choose)),
    builtin("perform", 1..=3, comps::perform),
    builtin("pc:scale", 2..=2, comps::scale),
    builtin("knob", 1..=4, numbers::knob),
    builtin("+", 0..=ANY, |call| fold(call, Some(Time::ZERO), |a, b| Ok(a + b))),
    builtin("-", 1..=ANY, |call| fold(call, Some(Time::ZERO), |a, b| Ok(a - b))),
    builtin("*", 0..=ANY, |call| fold(call, Some(Time::ONE), |a, b| Ok(a * b))),
    builtin("/", 1..=ANY, |call| fold(call, Some(Time::ONE), numbers::divide)),
    builtin("min", 1..=ANY, |call| fold(call, None, |a, b| Ok(a.min(b)))),
    builtin("max", 1..=ANY, |call| fold(call, None, |a, b| Ok(a.max(b)))),
    builtin("quotient", 2..=2, |call| fold(call, None, numbers::quotient)),
    builtin("remainder", 2..=2, |call| fold(call, None, |a, b| Ok(a - b * numbers::quotient(a, b)?))),
    builtin("modulo", 2..=2, |call| fold(call, None, |a, b| Ok(a - b * numbers::divide(a, b)?.floor()))),
    builtin("expt", 2..=2, |call| fold(call, None, numbers::power)),
    builtin("abs", 1..=1, |call| unary(call, |a| a.max(-a))),
    builtin("floor", 1..=1, |call| unary(call, Time::floor)),
    builtin("ceiling", 1..=1, |call| unary(call, |a| -(-a).floor())),
    builtin("round", 1..=1, |call| unary(call, numbers::round)),
    builtin("=", 2..=ANY, |call| compare(call, Time::eq)),
    builtin("<", 2..=ANY, |call| compare(call, Time::lt)),
    builtin(">", 2..=ANY, |call| compare(call, Time::gt)),
    builtin("<=", 2..=ANY, |call| compare(call, Time::le)),
    builtin(">=", 2..=ANY, |call| compare(call, Time::ge)),
    builtin("zero?", 1..=1, |call| test(call, |a| a == Time::ZERO)),
    builtin("even?", 1..=1, |call| test(call, |a| a == a.floor() && a.cycle() % 2 == 0)),
    builtin("odd?", 1..=1, |call| test(call, |a| a == a.floor() && a.cycle() % 2 != 0)),
    builtin("not", 1..=1, |call| Ok(Ref::truth(call.get(0) == Ref::FALSE))),
    builtin("eq?", 2..=2, same),
    builtin("list", 0..=ANY, |call| call.space.list(call.arguments)),
    builtin("cons", 2..=2, |call| call.space.add(Cell::Pair(call.get(0), call.get(1)))),
    builtin("car", 1..=1, |call| call.pair().map(|(first, _)| first)),
    builtin("cdr", 1..=1, |call| call.pair().map(|(_, rest)| rest)),
    builtin("null?", 1..=1, |call| Ok(Ref::truth(call.get(0) == Ref::NIL))),
];

/// A function that is itself written as a form. It is written out where it is used, so that an error points there.
pub(super) struct Derived {
    pub name: &'static str,
    pub source: &'static str,
}

/// A template with `,@` calls this too.
pub(super) const APPEND: Derived = Derived {
    name: "append",
    source: "(lambda lists
       (let go ((l '()) (lists (reverse lists)) (r '()))
         (cond ((not (null? l)) (go (cdr l) lists (cons (car l) r)))
               ((null? lists) r)
               (else (go (reverse (car lists)) (cdr lists) r)))))",
};

pub(super) const DERIVED: &[Derived] = &[
    Derived { name: "length", source: "(lambda (l) (let go ((l l) (n 0)) (if (null? l) n (go (cdr l) (+ n 1)))))" },
    Derived {
        name: "list-ref",
        source: "(lambda (l n) (let go ((l l) (n n)) (if (< n 1) (car l) (go (cdr l) (- n 1)))))",
    },
    Derived {
        name: "reverse",
        source: "(lambda (l) (let go ((l l) (r '())) (if (null? l) r (go (cdr l) (cons (car l) r)))))",
    },
    Derived {
        name: "iota",
        source: "(lambda (n) (let go ((n (ceiling n)) (r '())) (if (< n 1) r (go (- n 1) (cons (- n 1) r)))))",
    },
    APPEND,
    Derived {
        name: "map",
        source: "(lambda (f l . others)
           (define (each g ls) (if (null? ls) ls (cons (g (car ls)) (each g (cdr ls)))))
           (define (ended? ls) (and (not (null? ls)) (or (null? (car ls)) (ended? (cdr ls)))))
           (let go ((ls (cons l others)) (r '()))
             (if (ended? ls) (reverse r) (go (each cdr ls) (cons (apply f (each car ls)) r)))))",
    },
];

/// The built-in function of a name, with its index in [`BUILTINS`].
pub(super) fn find(name: &str) -> Option<(u8, &'static Builtin)> {
    (0..).zip(BUILTINS).find(|(_, builtin)| builtin.name == name)
}

/// Compares numbers and symbols by their value, and anything else by its place.
fn same(call: &mut Call) -> Fallible<Ref> {
    let view = call.space.view();
    let is_same = match (view.get(call.get(0)), view.get(call.get(1))) {
        (Cell::Number(a), Cell::Number(b)) => a == b,
        (Cell::Symbol { key: a, .. }, Cell::Symbol { key: b, .. }) => a == b,
        _ => call.get(0) == call.get(1),
    };
    Ok(Ref::truth(is_same))
}
