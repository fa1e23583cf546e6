//! Functions that make a pattern from values or from other patterns.

use super::{Declaration, Form, numbers, signals, stepwise};
use crate::notation;
use crate::pattern::{Args, Function, Join, List, Machine, Node, Outcome, Pattern, Problem, Side, Source, Value};
use crate::script::to_int32;
use crate::time::{Span, Time};

pub(super) const FUNCTIONS: &[Declaration] = &[
    Declaration {
        names: &["silence"],
        parameters: &[],
        doc: "No events.",
        example: r#"cat(s("bd"), silence)"#,
        form: Form::Constant(|machine| machine.silence()),
    },
    Declaration {
        names: &["pure"],
        parameters: &["value"],
        doc: "The value, once a cycle. As an argument it counts as the plain value.",
        example: "note(pure(60))",
        form: Form::Source(|machine, arguments| machine.pure(machine.memory().item(arguments, 0))),
    },
    Declaration {
        names: &["reify"],
        parameters: &["value"],
        doc: "A pattern as it is, and any other value as `pure` gives it.",
        example: r#"note(reify(60).add(reify("0 7")))"#,
        form: Form::Source(|machine, arguments| machine.reify(machine.memory().item(arguments, 0))),
    },
    Declaration {
        names: &["atom"],
        parameters: &["value"],
        doc: "Like `pure`, but still a pattern as an argument, so it cuts what it shapes at each cycle.",
        example: r#"note("c e").fast(atom(1.5))"#,
        form: Form::Source(|machine, arguments| {
            let value = machine.memory().item(arguments, 0);
            machine.node(Node::Atom { value, source: Source::default(), constant: false })
        }),
    },
    Declaration {
        names: &["mini", "m", "h", "minify"],
        parameters: &["...texts"],
        doc: "Reads plain text as mini-notation. Text that is put together while the score plays is refused.",
        example: "s(mini('bd ' + 'hh '.repeat(3)))",
        form: Form::Source(mini),
    },
    Declaration {
        names: &["stack", "polyrhythm", "pr"],
        parameters: &["...patterns"],
        doc: "Plays the patterns at the same time.",
        example: r#"stack(s("bd*2"), s("hh*3"))"#,
        form: Form::Source(|machine, patterns| machine.stack(patterns)),
    },
    Declaration {
        names: &["cat", "slowcat", "interlace"],
        parameters: &["...patterns"],
        doc: "Plays a cycle of each pattern in turn.",
        example: r#"note(cat("c e", "g"))"#,
        form: Form::Source(|machine, patterns| machine.slowcat(patterns)),
    },
    Declaration {
        names: &["slowcatPrime"],
        parameters: &["...patterns"],
        doc: "Like `cat`, but each pattern runs on while it is not heard.",
        example: r#"note(slowcatPrime("<c d e>", "g"))"#,
        form: Form::Source(|machine, patterns| {
            let choose = Function::capturing(Value::List(patterns), |machine, function, cycle| {
                let patterns = function.captured_list();
                let place = machine.turn(cycle.integer(machine, 0)?, patterns.len() as i64);
                Ok(place.map_or(Value::Null, |place| machine.memory().item(patterns, place as usize)))
            });
            let cycles = machine.node(Node::Signal(|_, span| span.begin.cycle() as f64))?;
            let cycles = machine.segment(Time::ONE, cycles)?;
            machine.bind(Join::Inner, cycles, choose)
        }),
    },
    Declaration {
        names: &["seq", "sequence", "fastcat"],
        parameters: &["...patterns"],
        doc: "Fits a cycle of each pattern into one cycle. A list is a step that is divided again.",
        example: "note(seq(60, [62, 64]))",
        form: Form::Source(|machine, patterns| machine.fastcat(patterns)),
    },
    Declaration {
        names: &["arrange"],
        parameters: &["...sections"],
        doc: "Plays each `[cycles, pattern]` for that many cycles, one after the other.",
        example: r#"arrange([3, s("bd sd")], [1, s("sd*8")])"#,
        form: Form::Source(arrange),
    },
    Declaration {
        names: &["seqPLoop"],
        parameters: &["...sections"],
        doc: "Plays each `[start, end, pattern]` in those cycles, and loops at the last end. \
            Without a start it follows on.",
        example: r#"seqPLoop([0, 4, s("bd*2")], [2, 4, s("hh*8")])"#,
        form: Form::Source(overlapping),
    },
    Declaration {
        names: &["run"],
        parameters: &["count"],
        doc: "Counts from 0 to one below the count in each cycle.",
        example: "note(run(4).add(60))",
        form: Form::Generator(|machine, arguments, _| run(machine, arguments.time(machine, 0)?)),
    },
    Declaration {
        names: &["binary"],
        parameters: &["number"],
        doc: "The bits of a number, highest first.",
        example: r#"s("rim").struct(binary(181))"#,
        form: Form::Source(|machine, number| {
            let number = Args::Many(number).pattern(machine, 0)?;
            let width = Function::new(|machine, _, number| Ok(Value::count(width(number.number(machine, 0)?))));
            let width = machine.map(number, width)?;
            let width = machine.list_of(&[Value::Pattern(width)])?;
            machine.lift(bits, width, number)
        }),
    },
    Declaration {
        names: &["binaryN"],
        parameters: &["number", "width?"],
        doc: "The lowest 16 bits of a number, or as many as the width says.",
        example: r#"s("rim").struct(binaryN(37, 8))"#,
        form: Form::Source(|machine, arguments| {
            let number = Args::Many(arguments).pattern(machine, 0)?;
            let (_, width) = arguments.split_at(1);
            machine.lift(bits, width, number)
        }),
    },
    Declaration {
        names: &["binaryL"],
        parameters: &["number"],
        doc: "The bits of a number as one list.",
        example: r#"note("c e").partials(binaryL(21))"#,
        form: Form::Generator(|machine, arguments, _| {
            bit_list(machine, arguments, width(arguments.number(machine, 0)?))
        }),
    },
    Declaration {
        names: &["binaryNL"],
        parameters: &["number", "width?"],
        doc: "Like `binaryL`, with 16 bits or as many as the width says.",
        example: r#"note("c e").partials(binaryNL(21, 8))"#,
        form: Form::Generator(|machine, arguments, _| {
            bit_list(machine, arguments, arguments.number_or(machine, 1, DEFAULT_BITS)? as usize)
        }),
    },
    Declaration {
        names: &["parray", "sequenceP"],
        parameters: &["items"],
        doc: "Makes a pattern of lists from a list of patterns, with the structure of them all.",
        example: r#"s(parray(["bd sd", "0 1 2"]))"#,
        form: Form::Source(|machine, arguments| machine.gather(Side::Both, Args::Many(arguments).list(machine, 0)?)),
    },
    Declaration {
        names: &["ref"],
        parameters: &["function"],
        doc: "Calls the function in each query, and plays what it returns.",
        example: r#"note(ref(() => "c e"))"#,
        form: Form::Source(|machine, arguments| {
            let once = machine.pure(Value::Undefined)?;
            let function = Args::Many(arguments).function(machine, 0)?;
            machine.bind(Join::Inner, once, function)
        }),
    },
];

const DEFAULT_BITS: f64 = 16.0;

fn mini(machine: &mut Machine, texts: List) -> Outcome<Pattern> {
    let patterns = machine.list(texts.len(), |machine, index| match machine.memory().item(texts, index) {
        Value::Text(text) => notation::computed(machine, text).map(Value::Pattern),
        other => Ok(other),
    })?;
    machine.fastcat(patterns)
}

fn section(machine: &Machine, sections: List, index: usize) -> Outcome<Args> {
    match machine.memory().item(sections, index) {
        Value::List(parts) if parts.len() >= 2 => Ok(Args::Many(parts)),
        _ => Err(Problem::Invalid("a section is a list of its cycles and its pattern, as in `[4, s(\"bd\")]`")),
    }
}

fn arrange(machine: &mut Machine, sections: List) -> Outcome<Pattern> {
    let mut total = Time::ZERO;
    let sections = machine.list(sections.len(), |machine, index| {
        let section = section(machine, sections, index)?;
        let cycles = section.time(machine, 0)?;
        let pattern = section.pattern(machine, 1)?;
        total = total + cycles;
        let fitted = machine.fast(cycles, pattern)?;
        machine.with_steps(fitted, Some(cycles)).map(Value::Pattern)
    })?;
    let all = stepwise::stepcat(machine, sections)?;
    machine.slow(total, all)
}

/// The place of the pattern in `[start, end, pattern]`, or in `[end, pattern]`. The end comes just before it.
fn pattern_place(section: Args) -> usize {
    section.len().min(3) - 1
}

/// The cycle at which the first `count` sections end: the end of the last of them.
fn end_of_sections(machine: &Machine, sections: List, count: usize) -> Outcome<Time> {
    let Some(last) = count.checked_sub(1) else { return Ok(Time::ZERO) };
    let section = section(machine, sections, last)?;
    section.time(machine, pattern_place(section) - 1)
}

fn overlapping(machine: &mut Machine, sections: List) -> Outcome<Pattern> {
    let total = end_of_sections(machine, sections, sections.len())?;
    let layers = machine.list(sections.len(), |machine, index| {
        let section = section(machine, sections, index)?;
        let has_start = section.len() > 2;
        let begin = if has_start { section.time(machine, 0)? } else { end_of_sections(machine, sections, index)? };
        let end = end_of_sections(machine, sections, index + 1)?;
        let place = Span::new(begin / total, end / total);
        let pattern = section.pattern(machine, pattern_place(section))?;
        let held = machine.pure(Value::Pattern(pattern))?;
        machine.compress(place, held).map(Value::Pattern)
    })?;
    let all = machine.stack(layers)?;
    let all = machine.slow(total, all)?;
    machine.join(Join::Inner, all)
}

fn run(machine: &mut Machine, count: Time) -> Outcome<Pattern> {
    let scale = Function::capturing(Value::time(count), |machine, function, phase| {
        Ok(Value::Number(numbers::round(phase.number(machine, 0)? * machine.number(function.captured)?)))
    });
    let saw = signals::saw(machine)?;
    let rising = machine.map(saw, scale)?;
    machine.segment(count, rising)
}

/// How many bits it takes to write a number.
fn width(number: f64) -> usize {
    (number.max(1.0).log2() + 1.0) as usize
}

fn bit(number: f64, place: usize) -> Value {
    Value::Number((to_int32(number).wrapping_shr(place as u32) & 1).into())
}

/// Each bit is taken from the value that `number` has at its own onset.
fn bits(machine: &mut Machine, width: Args, number: Pattern) -> Outcome<Pattern> {
    let width = width.number_or(machine, 0, DEFAULT_BITS)? as usize;
    let places = machine.list(width, |_, index| Ok(Value::count(width - 1 - index)))?;
    let places = machine.fastcat(places)?;
    let pick = Function::new(|machine, _, both| Ok(bit(both.number(machine, 1)?, both.count(machine, 0)?)));
    machine.apply(Side::Left, places, number, pick)
}

fn bit_list(machine: &mut Machine, number: Args, width: usize) -> Outcome<Pattern> {
    let number = number.number(machine, 0)?;
    let bits = machine.list(width, |_, index| Ok(bit(number, width - 1 - index)))?;
    machine.pure(Value::List(bits))
}
