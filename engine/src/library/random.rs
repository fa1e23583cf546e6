//! Random signals and choices. The same time always gets the same numbers.

use super::{Declaration, Form, numbers, signals};
use crate::pattern::{Args, Function, Join, List, Machine, Node, Outcome, Pattern, Problem, Side, Value};
use crate::time::{Span, Time};

pub(super) const FUNCTIONS: &[Declaration] = &[
    Declaration {
        names: &["rand"],
        parameters: &[],
        doc: "Random numbers from 0 to 1.",
        example: r#"s("hh*8").gain(rand)"#,
        form: Form::Constant(|machine| machine.rand()),
    },
    Declaration {
        names: &["rand2"],
        parameters: &[],
        doc: "Random numbers from -1 to 1.",
        example: r#"note("60*8".add(rand2))"#,
        form: Form::Constant(|machine| signals::bipolar(machine, |machine| machine.rand())),
    },
    Declaration {
        names: &["irand"],
        parameters: &["count"],
        doc: "Random whole numbers from 0 to one below the count.",
        example: "note(irand(12).add(60).segment(4))",
        form: Form::Generator(|machine, arguments, _| below(machine, arguments.number(machine, 0)?)),
    },
    Declaration {
        names: &["brand"],
        parameters: &[],
        doc: "1 or 0 at random.",
        example: r#"s("hh*8").pan(brand)"#,
        form: Form::Constant(|machine| coin(machine, 0.5)),
    },
    Declaration {
        names: &["brandBy"],
        parameters: &["chance"],
        doc: "1 with this chance, and otherwise 0.",
        example: r#"s("hh*8").mask(brandBy(0.8))"#,
        form: Form::Generator(|machine, arguments, _| coin(machine, arguments.number(machine, 0)?)),
    },
    Declaration {
        names: &["randL"],
        parameters: &["count"],
        doc: "Lists of so many random numbers.",
        example: r#"note("c e").partials(randL(6))"#,
        form: Form::Source(|machine, count| {
            let time = signals::time(machine)?;
            let count = Args::Many(count).pattern(machine, 0)?;
            let draw = Function::new(|machine, _, both| {
                let mut numbers = machine.randoms_at(both.number(machine, 0)?);
                let drawn = machine
                    .list(both.count(machine, 1)?, |_, _| Ok(Value::Number(numbers.next().unwrap_or_default().abs())));
                drawn.map(Value::List)
            });
            machine.apply(Side::Left, time, count, draw)
        }),
    },
    Declaration {
        names: &["randrun"],
        parameters: &["count"],
        doc: "The numbers of `run` in a new order each cycle.",
        example: "note(randrun(6).add(60))",
        form: Form::Generator(|machine, arguments, _| permutation(machine, arguments.count(machine, 0)?)),
    },
    Declaration {
        names: &["perlin"],
        parameters: &[],
        doc: "A smooth path from one random number to the next, once a cycle.",
        example: r#"s("hh*8").pan(perlin)"#,
        form: Form::Constant(|machine| {
            machine.node(Node::Signal(|machine, span| {
                let CycleDraws { this, next, phase } = CycleDraws::at(machine, span);
                this + phase.powi(3) * (phase * (6.0 * phase - 15.0) + 10.0) * (next - this)
            }))
        }),
    },
    Declaration {
        names: &["berlin"],
        parameters: &[],
        doc: "A ramp in each cycle, with a random start and a random rise.",
        example: "note(berlin.range(48, 72).round().segment(8))",
        form: Form::Constant(|machine| {
            machine.node(Node::Signal(|machine, span| {
                let CycleDraws { this, next, phase } = CycleDraws::at(machine, span);
                (this + phase * next) / 2.0
            }))
        }),
    },
    Declaration {
        names: &["choose", "chooseOut"],
        parameters: &["...options"],
        doc: "A signal of options chosen at random.",
        example: r#"note("c*8").s(choose("sine", "square"))"#,
        form: Form::Source(|machine, options| {
            let chance = machine.rand()?;
            machine.choose(Join::Outer, chance, options)
        }),
    },
    Declaration {
        names: &["chooseIn"],
        parameters: &["...options"],
        doc: "Like `choose`, with the rhythm of the options.",
        example: r#"s(chooseIn("bd*4", "sd*4"))"#,
        form: Form::Source(|machine, options| {
            let chance = machine.rand()?;
            machine.choose(Join::Inner, chance, options)
        }),
    },
    Declaration {
        names: &["chooseCycles", "randcat"],
        parameters: &["...options"],
        doc: "Plays one of the options, chosen at random, in each cycle.",
        example: r#"note(chooseCycles("c e", "g"))"#,
        form: Form::Source(|machine, options| {
            let chance = machine.rand()?;
            machine.choose_cycles(chance, options)
        }),
    },
    Declaration {
        names: &["chooseWith"],
        parameters: &["numbers", "options"],
        doc: "Chooses from a list by a pattern of numbers from 0 to 1.",
        example: r#"note("c*8").s(chooseWith(saw, ["sine", "square"]))"#,
        form: Form::Source(|machine, arguments| choose_with(machine, Join::Outer, arguments)),
    },
    Declaration {
        names: &["chooseInWith"],
        parameters: &["numbers", "options"],
        doc: "Like `chooseWith`, with the rhythm of the options.",
        example: r#"s(chooseInWith("0 0.9", ["bd*4", "sd*8"]))"#,
        form: Form::Source(|machine, arguments| choose_with(machine, Join::Inner, arguments)),
    },
    Declaration {
        names: &["choose"],
        parameters: &["...options"],
        doc: "As a method, chooses by the pattern's own numbers from 0 to 1.",
        example: r#"note(saw.segment(4).choose("c", "g"))"#,
        form: Form::Method(|machine, options, chance| {
            let options = options.to_list(machine)?;
            machine.choose(Join::Outer, chance, options).map(Value::Pattern)
        }),
    },
    Declaration {
        names: &["choose2"],
        parameters: &["...options"],
        doc: "Chooses by the pattern's own numbers from -1 to 1.",
        example: r#"note(sine2.segment(4).choose2("c", "e", "g"))"#,
        form: Form::Method(|machine, options, chance| {
            let chance = machine.map(chance, Function::new(numbers::from_bipolar))?;
            let options = options.to_list(machine)?;
            machine.choose(Join::Outer, chance, options).map(Value::Pattern)
        }),
    },
    Declaration {
        names: &["wchoose"],
        parameters: &["...pairs"],
        doc: "Like `choose`, given `[option, weight]` pairs.",
        example: r#"note("c*8").s(wchoose(["sine", 3], ["square", 1]))"#,
        form: Form::Source(|machine, pairs| {
            let chance = machine.rand()?;
            weighted(machine, Join::Outer, chance, pairs)
        }),
    },
    Declaration {
        names: &["wchooseCycles", "wrandcat"],
        parameters: &["...pairs"],
        doc: "Like `chooseCycles`, given `[option, weight]` pairs.",
        example: r#"s(wchooseCycles(["bd sd", 3], ["sd*4", 1]))"#,
        form: Form::Source(|machine, pairs| {
            let chance = machine.rand()?;
            let draws = machine.segment(Time::ONE, chance)?;
            weighted(machine, Join::Inner, draws, pairs)
        }),
    },
    Declaration {
        names: &["seed"],
        parameters: &["number"],
        doc: "Gives the pattern other random numbers.",
        example: r#"stack(s("hh*8?"), s("rim*8?").seed(2))"#,
        form: Form::Lifted(|machine, arguments, pattern| {
            seeded(machine, Value::Number(arguments.number(machine, 0)?), pattern)
        }),
    },
    Declaration {
        names: &["withSeed"],
        parameters: &["function"],
        doc: "Changes the number that `seed` gives the pattern.",
        example: r#"s("hh*8?").withSeed(seed => seed + 1)"#,
        form: Form::Direct(|machine, arguments, pattern| seeded(machine, arguments.get(machine, 0), pattern)),
    },
    Declaration {
        names: &["useRNG"],
        parameters: &["name?"],
        doc: "Chooses the generator of the whole score: `legacy`, which repeats after 300 cycles, or `precise`.",
        example: r#"useRNG('precise'); s("hh*8?")"#,
        form: Form::Command(|machine, arguments| {
            machine.arena().settings.precise_chance =
                machine.word_of(arguments.get(machine, 0)).is_some_and(|name| name != "legacy");
            Ok(())
        }),
    },
];

/// The random numbers at the start of this cycle and of the next, and how far the query is between them.
struct CycleDraws {
    this: f64,
    next: f64,
    phase: f64,
}

impl CycleDraws {
    fn at(machine: &Machine, span: Span) -> Self {
        let cycle = span.begin.cycle() as f64;
        Self {
            this: machine.random_at(cycle),
            next: machine.random_at(cycle + 1.0),
            phase: span.begin.phase().to_f64(),
        }
    }
}

/// A signal of random whole numbers from 0 to one below `count`.
pub(super) fn below(machine: &mut Machine, count: f64) -> Outcome<Pattern> {
    let scale = Function::capturing(Value::Number(count), |machine, function, chance| {
        Ok(Value::Number((chance.number(machine, 0)? * machine.number(function.captured)?).trunc()))
    });
    let rand = machine.rand()?;
    machine.map(rand, scale)
}

/// A signal that is true with this chance.
fn coin(machine: &mut Machine, chance: f64) -> Outcome<Pattern> {
    let toss = Function::capturing(Value::Number(chance), |machine, function, drawn| {
        Ok(Value::Bool(drawn.number(machine, 0)? < machine.number(function.captured)?))
    });
    let rand = machine.rand()?;
    machine.map(rand, toss)
}

/// Each cycle draws `count` numbers at its middle, and plays their indices from the lowest number up.
pub(super) fn permutation(machine: &mut Machine, count: usize) -> Outcome<Pattern> {
    let ranked = Function::capturing(Value::count(count), |machine, function, time| {
        let count = machine.number(function.captured)? as usize;
        let time = time.time(machine, 0)?;
        let rank = (time.phase() * (count as i64).into()).cycle() as usize;
        machine.spend(count.saturating_mul(count) / 16)?;
        let drawn = || machine.randoms_at(time.cycle() as f64 + 0.5).zip(0..count);
        let found = drawn().find(|this| drawn().filter(|other| other < this).count() == rank);
        Ok(found.map_or(Value::Dropped, |(_, index)| Value::count(index)))
    });
    let time = signals::time(machine)?;
    let order = machine.map(time, ranked)?;
    machine.segment((count as i64).into(), order)
}

fn choose_with(machine: &mut Machine, join: Join, arguments: List) -> Outcome<Pattern> {
    let chance = Args::Many(arguments).pattern(machine, 0)?;
    let options = Args::Many(arguments).list(machine, 1)?;
    machine.choose(join, chance, options)
}

/// The item at one place of each `[option, weight]` pair.
fn column(machine: &mut Machine, pairs: List, place: usize) -> Outcome<List> {
    machine.list(pairs.len(), |machine, index| match machine.memory().item(pairs, index) {
        Value::List(pair) if pair.len() >= 2 => Ok(machine.memory().item(pair, place)),
        _ => Err(Problem::Invalid("each choice is a list of an option and its weight, as in `[\"bd\", 3]`")),
    })
}

fn weighted(machine: &mut Machine, join: Join, chance: Pattern, pairs: List) -> Outcome<Pattern> {
    let options = column(machine, pairs, 0)?;
    let weights = column(machine, pairs, 1)?;
    let grid = machine.memory().grid_among(options);
    let choose = Function::capturing(Value::List(options), |machine, function, numbers| {
        let (chance, weights) = numbers.list(machine, 0)?.split_at(1);
        let weight = |index| Args::Many(weights).number(machine, index);
        let goal = Args::Many(chance).number(machine, 0)? * (0..weights.len()).map(weight).sum::<Outcome<f64>>()?;
        let mut sum = 0.0;
        for index in 0..weights.len() {
            sum += weight(index)?;
            if sum > goal {
                return Ok(function.captures().get(machine, index));
            }
        }
        Ok(Value::Null)
    });
    let numbers = machine.joined(Args::One(Value::Pattern(chance)), Args::Many(weights))?;
    let numbers = machine.gather(Side::Left, numbers)?;
    machine.bind_on(grid, join, numbers, choose)
}

/// `seed` is a number, or a function of the seed so far.
fn seeded(machine: &mut Machine, seed: Value, pattern: Pattern) -> Outcome<Pattern> {
    machine.custom_in_place(pattern, seed, |machine, pattern, seed, span| {
        let outer = machine.seed;
        let seed =
            if let Value::Number(_) = seed { seed } else { machine.invoke(seed, Args::One(Value::Number(outer)))? };
        machine.seed = Args::One(seed).number_or(machine, 0, 0.0)?;
        let outcome = machine.query(pattern, span);
        machine.seed = outer;
        outcome
    })
}
