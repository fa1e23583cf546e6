//! Builds Tidal's mini-notation, which shares its parser with Strudel's but not all of its meanings.

use super::chance::{self, Kept};
use super::words::{self, Reading};
use super::{chord, sequences};
use crate::diagnostic::{Diagnostic, Site};
use crate::notation::{self, Dialect, Draw, Place, Sequence, Step, Suffix, Term};
use crate::pattern::{Args, Function, Join, List, Machine, Outcome, Pattern, Plain, Problem, Rhythm, Side, Value};
use crate::time::Time;
use crate::value::parse_number;

/// The pattern that `text` describes.
pub(super) fn pattern(
    machine: &mut Machine,
    text: &str,
    place: Place,
    dialect: Dialect,
) -> Result<Pattern, Diagnostic> {
    // Backslashes only carry a string over the end of a line.
    let text = text.replace('\\', " ");
    let tree = notation::tree(machine, &text, place, dialect)?;
    term(machine, &tree).map_err(|problem| machine.explain(problem))
}

fn term(machine: &mut Machine, tree: &Term) -> Outcome<Pattern> {
    match tree {
        Term::Rest => machine.silence(),
        Term::Word(text, site) => machine.blaming(*site, |machine| word(machine, text)),
        Term::Sequence(steps) => sequence(machine, steps),
        Term::Stack(layers) => each(machine, layers, term).and_then(|layers| machine.stack(layers)),
        Term::Feet(feet) => {
            let feet = feet.iter().map(|foot| Ok((Time::ONE, term(machine, foot)?))).collect::<Outcome<Vec<_>>>()?;
            let pattern = sequences::weighted(machine, &feet)?;
            machine.with_steps(pattern, Some((feet.len() as i64).into()))
        }
        Term::Choice(options, Draw(earlier)) => {
            let options = each(machine, options, term)?;
            let chance = chance::rand_number(machine, *earlier)?;
            let draws = machine.segment(Time::ONE, chance)?;
            machine.choose(Join::Mix, draws, options)
        }
        Term::Alternation(layers) => each(machine, layers, step_a_cycle).and_then(|layers| machine.stack(layers)),
        Term::Polymeter(layers, pace) => {
            let pace = match (pace, layers.first()) {
                (Some(pace), _) => number(machine, pace)?,
                (None, first) => Value::time(first.map_or(Time::ONE, Sequence::weight)),
            };
            let slowed = each(machine, layers, step_a_cycle).and_then(|layers| machine.stack(layers))?;
            lift(machine, fast, &[pace], slowed)
        }
    }
}

fn each<T>(machine: &mut Machine, items: &[T], build: fn(&mut Machine, &T) -> Outcome<Pattern>) -> Outcome<List> {
    let built = items.iter().map(|item| build(machine, item).map(Value::Pattern)).collect::<Outcome<Vec<_>>>()?;
    machine.list_of(&built)
}

/// A word that is plainly a number is one already, and `bd:3` is a list. Any other is read by whatever takes it.
fn word(machine: &mut Machine, text: &str) -> Outcome<Pattern> {
    let site = machine.site;
    let mut parts = Vec::new();
    for part in text.split(':') {
        let is_padded = parts.is_empty() && part.starts_with('0') && part.len() > 1 && !part.starts_with("0.");
        parts.push(match plain_number(part) {
            Some(number) if !is_padded => Value::Number(number),
            _ => Value::Text(machine.text(part)?),
        });
    }
    let value = if let [only] = parts.as_slice() { *only } else { Value::List(machine.list_of(&parts)?) };
    machine.word(value, site)
}

fn plain_number(word: &str) -> Option<f64> {
    let Some((above, below)) = word.split_once('%') else { return parse_number(word) };
    Some(parse_number(above)? / parse_number(below)?).filter(|ratio| ratio.is_finite())
}

fn sequence(machine: &mut Machine, sequence: &Sequence) -> Outcome<Pattern> {
    let parts =
        sequence.steps.iter().map(|part| Ok((part.weight, step(machine, part)?))).collect::<Outcome<Vec<_>>>()?;
    let pattern = sequences::weighted(machine, &parts)?;
    machine.with_steps(pattern, Some(sequence.weight()))
}

fn step_a_cycle(machine: &mut Machine, steps: &Sequence) -> Outcome<Pattern> {
    let pattern = sequence(machine, steps)?;
    machine.slow(steps.weight(), pattern)
}

fn step(machine: &mut Machine, step: &Step) -> Outcome<Pattern> {
    let mut pattern = term(machine, &step.term)?;
    let is_euclid = step.suffixes.first().is_some_and(|first| matches!(first.suffix, Suffix::Euclid(_)));
    let mut is_truth = is_euclid && has_only_truths(&step.term);
    for placed in &step.suffixes {
        let site = Site { start: step.site.start, end: placed.site.end };
        pattern = machine.blaming(site, |machine| suffix(machine, pattern, &placed.suffix, is_truth))?;
        is_truth = false;
    }
    Ok(pattern)
}

/// Several words are taken for truths only if one is `t`, since the others are notes and numbers too.
fn has_only_truths(term: &Term) -> bool {
    let words: Vec<&str> = term.words().into_iter().map(|(word, _)| word).collect();
    matches!(term, Term::Word("f" | "1", _))
        || (words.contains(&"t") && words.iter().all(|word| matches!(*word, "t" | "f")))
}

fn suffix(machine: &mut Machine, pattern: Pattern, suffix: &Suffix, is_truth: bool) -> Outcome<Pattern> {
    match suffix {
        Suffix::Fast(factor) => number(machine, factor).and_then(|factor| lift(machine, fast, &[factor], pattern)),
        Suffix::Slow(factor) => number(machine, factor).and_then(|factor| lift(machine, slow, &[factor], pattern)),
        Suffix::Euclid(terms) => {
            let numbers = terms.iter().map(|tree| number(machine, tree)).collect::<Outcome<Vec<_>>>()?;
            lift(machine, if is_truth { euclid_of_truths } else { euclid }, &numbers, pattern)
        }
        Suffix::Replicate(copies) => {
            let copies = machine.grid(copies.cycle().max(0) as usize, |_, _| Some(pattern))?;
            sequences::anchored(machine, copies)
        }
        Suffix::Chord(parts) => {
            chord::check(machine, parts)?;
            let parts = each(machine, parts, term)?;
            chord::pattern(machine, pattern, parts)
        }
        Suffix::Degrade(amount, Draw(earlier)) => {
            let chance = chance::rand_number(machine, *earlier)?;
            chance::sifted(machine, Kept::Above, chance, *amount, pattern)
        }
        Suffix::Range(last) => {
            let first = words::read_all(machine, Value::Pattern(pattern), Reading::Note)?;
            let last =
                term(machine, last).and_then(|last| words::read_all(machine, Value::Pattern(last), Reading::Note))?;
            let ends = machine.list_of(&[Value::Pattern(first), Value::Pattern(last)])?;
            machine.lift_by(Join::Mix, |machine, ends, _| range(machine, ends), ends, pattern)
        }
        Suffix::Tail(_) => Err(Problem::Invalid("in Tidal, `:` only stands inside a word, as in `bd:3`")),
    }
}

fn number(machine: &mut Machine, tree: &Term) -> Outcome<Value> {
    let pattern = term(machine, tree)?;
    words::read_all(machine, Value::Pattern(pattern), Reading::Number).map(Value::Pattern)
}

fn lift(machine: &mut Machine, plain: Plain, arguments: &[Value], pattern: Pattern) -> Outcome<Pattern> {
    let arguments = machine.list_of(arguments)?;
    machine.lift(plain, arguments, pattern)
}

/// A negative factor plays each cycle backwards.
pub(super) fn at_speed(machine: &mut Machine, factor: Time, pattern: Pattern) -> Outcome<Pattern> {
    if factor >= Time::ZERO {
        return machine.fast(factor, pattern);
    }
    let forwards = machine.fast(-factor, pattern)?;
    machine.node(crate::pattern::Node::Reverse(forwards))
}

pub(super) fn fast(machine: &mut Machine, factor: Args, pattern: Pattern) -> Outcome<Pattern> {
    at_speed(machine, factor.time(machine, 0)?, pattern)
}

pub(super) fn slow(machine: &mut Machine, factor: Args, pattern: Pattern) -> Outcome<Pattern> {
    at_speed(machine, Time::ONE / factor.time(machine, 0)?, pattern)
}

/// The numbers from one end towards the other, in steps of one.
pub(super) fn range(machine: &mut Machine, ends: Args) -> Outcome<Pattern> {
    let first = ends.number(machine, 0)?;
    let distance = ends.number(machine, 1)? - first;
    let site = machine.site;
    let numbers = machine.list((distance.abs().round() as usize).saturating_add(1), |machine, index| {
        machine.word(Value::Number(first + (index as f64).copysign(distance)), site).map(Value::Pattern)
    })?;
    machine.fastcat(numbers)
}

/// Pulses, steps and perhaps a rotation, which makes the rhythm earlier. More pulses than steps make more steps.
#[inline(never)]
pub(super) fn rhythm(
    machine: &mut Machine,
    numbers: Args,
    on: Option<Pattern>,
    off: Option<Pattern>,
) -> Outcome<Pattern> {
    let pulses = numbers.number(machine, 0)?;
    let steps = numbers.number(machine, 1)?;
    let rhythm = Rhythm::new(pulses, steps.max(pulses.abs()), 0)?;
    let plain = machine.grid(rhythm.steps, |_, step| if rhythm.sounds(step) { on } else { off })?;
    match numbers.get(machine, 2) {
        Value::Number(_) => machine.late(-numbers.time(machine, 2)? / numbers.time(machine, 1)?, plain),
        _ => Ok(plain),
    }
}

/// Fits a cycle of the pattern into each pulse.
pub(super) fn euclid(machine: &mut Machine, numbers: Args, pattern: Pattern) -> Outcome<Pattern> {
    rhythm(machine, numbers, Some(pattern), None)
}

/// As in `t(3,8)`, whose other steps are false and not empty.
fn euclid_of_truths(machine: &mut Machine, numbers: Args, pulse: Pattern) -> Outcome<Pattern> {
    if machine.constant(Value::Pattern(pulse)).is_some() {
        let truth = words::truth(machine, Value::Pattern(pulse))?;
        let opposite = machine.pure(Value::Bool(!truth))?;
        return rhythm(machine, numbers, Some(pulse), Some(opposite));
    }
    let on = machine.pure(Value::Bool(true))?;
    let off = machine.pure(Value::Bool(false))?;
    let steps = rhythm(machine, numbers, Some(on), Some(off))?;
    let agree = Function::new(|machine, _, both| {
        Ok(Value::Bool(both.get(machine, 0) == Value::Bool(words::truth(machine, both.get(machine, 1))?)))
    });
    machine.apply(Side::Left, steps, pulse, agree)
}

/// The events of `pattern` where `gate` is true, with the wholes of either side.
pub(super) fn gated(machine: &mut Machine, side: Side, pattern: Pattern, gate: Pattern) -> Outcome<Pattern> {
    // The false steps go first, so that the pattern is not asked for them.
    let if_true = Function::new(|machine, _, step| {
        Ok(if words::truth(machine, step.get(machine, 0))? { Value::Bool(true) } else { Value::Dropped })
    });
    let pulses = machine.map(gate, if_true)?;
    machine.apply(side, pattern, pulses, Function::new(|machine, _, both| Ok(both.get(machine, 0))))
}
