//! Turns the syntax tree of mini-notation into a pattern.

use super::syntax::{Draw, PlacedSuffix, Sequence, Step, Suffix, Term};
use crate::diagnostic::Site;
use crate::pattern::{Function, Join, List, Machine, Outcome, Pattern, Plain, Problem, Side, Value, parse_number};
use crate::pattern::{euclid, plain};
use crate::time::Time;

/// A text that is not itself in the score has no places of its own, and `blamed` stands for all of them.
pub(super) fn build(machine: &mut Machine, term: &Term, blamed: Option<Site>) -> Outcome<Pattern> {
    Builder { machine, numeric: false, blamed }.term(term).map(|built| built.pattern)
}

#[derive(Clone, Copy)]
struct Built {
    pattern: Pattern,
    /// The pattern's number of steps, if a `^` in it says that they are the ones to count.
    marked: Option<Time>,
}

impl From<Pattern> for Built {
    fn from(pattern: Pattern) -> Self {
        Self { pattern, marked: None }
    }
}

fn marked_steps(parts: &[Built]) -> Option<Time> {
    parts.iter().filter_map(|part| part.marked).reduce(Time::lcm)
}

struct Builder<'m, 'a> {
    machine: &'m mut Machine<'a>,
    /// Whether this is a speed or a count. There a word is an error now, and not in the cycle that reaches it.
    numeric: bool,
    blamed: Option<Site>,
}

impl Builder<'_, '_> {
    fn term(&mut self, term: &Term) -> Outcome<Built> {
        match term {
            Term::Rest => self.machine.silence().map(Built::from),
            Term::Word(word, site) => self.word(word, *site).map(Built::from),
            Term::Sequence(sequence) => self.sequence(sequence),
            Term::Stack(layers) => {
                let layers = self.each(layers, Self::term)?;
                self.stack(&layers)
            }
            Term::Choice(options, draw) => {
                let options = self.each(options, Self::term)?;
                let list = self.list(&options)?;
                let chance = self.chance(*draw)?;
                let chosen = self.machine.choose_cycles(chance, list)?;
                self.counted(chosen, marked_steps(&options))
            }
            Term::Feet(feet) => {
                let feet = self.each(feet, Self::term)?;
                let list = self.list(&feet)?;
                self.machine.fastcat(list).map(Built::from)
            }
            Term::Alternation(layers) => {
                let layers = self.each(layers, Self::step_a_cycle)?;
                self.stack(&layers)
            }
            Term::Polymeter(layers, pace) => {
                let pace = match (pace, layers.first()) {
                    (Some(pace), _) => self.number(pace)?,
                    (None, first) => Value::Number(first.map_or(1.0, |first| first.weight().to_f64())),
                };
                let layers = self.each(layers, |builder, layer| {
                    let slowed = builder.step_a_cycle(layer)?;
                    Ok(Built { pattern: builder.lift(plain::fast, &[pace], slowed.pattern)?, ..slowed })
                })?;
                self.stack(&layers)
            }
        }
    }

    fn word(&mut self, word: &str, site: Site) -> Outcome<Pattern> {
        self.machine.site = self.blamed.unwrap_or(site);
        let value = match parse_number(word) {
            Some(number) => Value::Number(number),
            None if self.numeric => return Err(Problem::Invalid("expected a number, found a word")),
            None => Value::Text(self.machine.text(word)?),
        };
        self.machine.word(value, self.machine.site)
    }

    fn sequence(&mut self, sequence: &Sequence) -> Outcome<Built> {
        let built = self.each(&sequence.steps, Self::step)?;
        let parts: Vec<_> =
            sequence.steps.iter().zip(&built).map(|(step, built)| (step.weight, built.pattern)).collect();
        let pattern = self.machine.weighted(&parts)?;
        let inner = marked_steps(&built);
        let steps = sequence.weight() * inner.unwrap_or(Time::ONE);
        let pattern = self.machine.with_steps(pattern, Some(steps))?;
        let is_marked = sequence.marked || inner.is_some();
        Ok(Built { pattern, marked: is_marked.then_some(steps) })
    }

    /// A sequence, slowed down so that each of its steps takes a cycle.
    fn step_a_cycle(&mut self, sequence: &Sequence) -> Outcome<Built> {
        let built = self.sequence(sequence)?;
        Ok(Built { pattern: self.machine.slow(sequence.weight(), built.pattern)?, ..built })
    }

    fn step(&mut self, step: &Step) -> Outcome<Built> {
        let built = self.term(&step.term)?;
        let mut pattern = built.pattern;
        for PlacedSuffix { suffix, site } in &step.suffixes {
            pattern = self.suffix(pattern, suffix, Site { start: step.site.start, end: site.end })?;
        }
        Ok(Built { pattern, ..built })
    }

    fn suffix(&mut self, pattern: Pattern, suffix: &Suffix, site: Site) -> Outcome<Pattern> {
        let arguments = match suffix {
            Suffix::Fast(term) | Suffix::Slow(term) => vec![self.number(term)?],
            Suffix::Euclid(terms) => self.each(terms, Self::number)?,
            Suffix::Tail(term) | Suffix::Range(term) => vec![Value::Pattern(self.term(term)?.pattern)],
            Suffix::Replicate(_) | Suffix::Degrade(..) | Suffix::Chord(_) => Vec::new(),
        };
        let operand = arguments.first().copied().unwrap_or(Value::Undefined);
        self.machine.site = self.blamed.unwrap_or(site);
        match suffix {
            Suffix::Fast(_) => self.lift(plain::fast, &arguments, pattern),
            Suffix::Slow(_) => self.lift(plain::slow, &arguments, pattern),
            Suffix::Euclid(_) => self.lift(euclid, &arguments, pattern),
            Suffix::Replicate(copies) => {
                let repeated = self.machine.repeat_cycles(*copies, pattern)?;
                self.machine.fast(*copies, repeated)
            }
            Suffix::Degrade(amount, draw) => {
                let chance = self.chance(*draw)?;
                self.machine.degrade(chance, *amount, pattern)
            }
            Suffix::Tail(_) => tail(self.machine, pattern, operand),
            Suffix::Range(_) => range(self.machine, pattern, operand),
            Suffix::Chord(_) => Ok(pattern),
        }
    }

    /// The random signal for a `?` or a `|`, moved in time as in Strudel so that each has other numbers.
    fn chance(&mut self, Draw(draw): Draw) -> Outcome<Pattern> {
        let rand = self.machine.rand()?;
        self.machine.late(Time::new(-3 * draw, 10_000), rand)
    }

    fn stack(&mut self, layers: &[Built]) -> Outcome<Built> {
        let list = self.list(layers)?;
        let pattern = self.machine.stack(list)?;
        match marked_steps(layers) {
            None => Ok(pattern.into()),
            marked => self.counted(pattern, marked),
        }
    }

    fn counted(&mut self, pattern: Pattern, marked: Option<Time>) -> Outcome<Built> {
        Ok(Built { pattern: self.machine.with_steps(pattern, marked)?, marked })
    }

    /// A term that stands for a speed or a count.
    fn number(&mut self, term: &Term) -> Outcome<Value> {
        let mut builder = Builder { machine: self.machine, numeric: true, blamed: self.blamed };
        Ok(Value::Pattern(builder.term(term)?.pattern))
    }

    fn lift(&mut self, plain: Plain, arguments: &[Value], pattern: Pattern) -> Outcome<Pattern> {
        let arguments = self.machine.list_of(arguments)?;
        let lifted = self.machine.lift(plain, arguments, pattern)?;
        self.machine.with_steps(lifted, self.machine.steps(pattern))
    }

    fn list(&mut self, parts: &[Built]) -> Outcome<List> {
        self.machine.list_of(&parts.iter().map(|part| Value::Pattern(part.pattern)).collect::<Vec<_>>())
    }

    fn each<T, U>(&mut self, items: &[T], build: impl Fn(&mut Self, &T) -> Outcome<U>) -> Outcome<Vec<U>> {
        items.iter().map(|item| build(self, item)).collect()
    }
}

/// `a:b`, a list of both. A list on the left grows.
fn tail(machine: &mut Machine, head: Pattern, tail: Value) -> Outcome<Pattern> {
    fn pair(machine: &mut Machine, head: Value, tail: Value) -> Outcome<Value> {
        let list = match head {
            Value::List(list) => machine.appended(list, tail)?,
            _ => machine.list_of(&[head, tail])?,
        };
        Ok(Value::List(list))
    }
    if let (Some((head, _)), Some((tail, _))) = (machine.constant(Value::Pattern(head)), machine.constant(tail)) {
        let list = pair(machine, head, tail)?;
        return machine.word(list, machine.site);
    }
    let tail = machine.pattern(tail)?;
    let pair = Function::new(|machine, _, both| pair(machine, both.get(machine, 0), both.get(machine, 1)));
    machine.apply(Side::Left, head, tail, pair)
}

/// `a .. b`, the numbers from one towards the other in steps of one.
fn range(machine: &mut Machine, from: Pattern, to: Value) -> Outcome<Pattern> {
    fn count(machine: &mut Machine, from: Value, to: Value) -> Outcome<Pattern> {
        let (Value::Number(from), Value::Number(to)) = (from, to) else { return machine.silence() };
        let site = machine.site;
        let len = ((to - from).abs() as usize).saturating_add(1);
        let numbers = machine.list(len, |machine, index| {
            machine.word(Value::Number(from + (index as f64).copysign(to - from)), site).map(Value::Pattern)
        })?;
        machine.fastcat(numbers)
    }
    if let (Some((from, _)), Some((to, _))) = (machine.constant(Value::Pattern(from)), machine.constant(to)) {
        return count(machine, from, to);
    }
    let towards = Function::capturing(to, |machine, function, from| {
        let to = machine.pattern(function.captured)?;
        let numbers = Function::capturing(from.get(machine, 0), |machine, function, to| {
            count(machine, function.captured, to.get(machine, 0)).map(Value::Pattern)
        });
        machine.bind(Join::Mix, to, numbers).map(Value::Pattern)
    });
    machine.bind(Join::Squeeze, from, towards)
}
