//! The functor, the joins and the applicatives, with the score's own functions, which run during each query.

use super::{Declaration, Form, haps, stepwise};
use crate::pattern::{Args, Event, Function, Join, Machine, Outcome, Pattern, Side, Value};
use crate::time::Time;

pub(super) const FUNCTIONS: &[Declaration] = &[
    Declaration {
        names: &["withValue", "fmap"],
        parameters: &["function"],
        doc: "Changes the value of each event.",
        example: r#"note("60 64".withValue(v => v + 1))"#,
        form: Form::Direct(|machine, arguments, pattern| machine.map(pattern, arguments.function(machine, 0)?)),
    },
    Declaration {
        names: &["bind", "mixBind"],
        parameters: &["function"],
        doc: "Replaces each event by the pattern that the function makes of its value. Both give structure.",
        example: r#"note("60 64".bind(v => seq(v, v + 7, v + 12)))"#,
        form: Form::Direct(|machine, arguments, pattern| bind(machine, Join::Mix, arguments, pattern)),
    },
    Declaration {
        names: &["innerBind"],
        parameters: &["function"],
        doc: "Like `bind`, with the structure of the function's patterns.",
        example: r#""<2 3>".innerBind(v => s("hh").fast(v))"#,
        form: Form::Direct(|machine, arguments, pattern| bind(machine, Join::Inner, arguments, pattern)),
    },
    Declaration {
        names: &["outerBind"],
        parameters: &["function"],
        doc: "Like `bind`, with the structure of the pattern itself.",
        example: r#"note("48 60".outerBind(v => sine.range(v, v + 12)))"#,
        form: Form::Direct(|machine, arguments, pattern| bind(machine, Join::Outer, arguments, pattern)),
    },
    Declaration {
        names: &["squeezeBind"],
        parameters: &["function"],
        doc: "Like `bind`, fitting a cycle of the function's pattern into each event.",
        example: r#"note("60 65".squeezeBind(v => seq(v, v + 7)))"#,
        form: Form::Direct(|machine, arguments, pattern| bind(machine, Join::Squeeze, arguments, pattern)),
    },
    Declaration {
        names: &["stepBind"],
        parameters: &["function"],
        doc: "Like `bind`, but the function's patterns follow one another, each as long as its steps.",
        example: r#"note("2 3".stepBind(v => run(v).add(60)))"#,
        form: Form::Direct(|machine, arguments, pattern| bind(machine, Join::Steps, arguments, pattern)),
    },
    Declaration {
        names: &["polyBind"],
        parameters: &["function"],
        doc: "Like `outerBind`, with the steps of the function's patterns made as long as the pattern's own.",
        example: r#"note("48 60".polyBind(v => run(3).add(v)))"#,
        form: Form::Direct(|machine, arguments, pattern| {
            let patterns = machine.map(pattern, arguments.function(machine, 0)?)?;
            let steps = Value::time(machine.steps(pattern).unwrap_or(Time::ONE));
            let paced = Function::capturing(steps, |machine, function, inner| {
                let inner = inner.pattern(machine, 0)?;
                let factor = machine.time(function.captured)? / machine.steps(inner).unwrap_or(Time::ONE);
                stepwise::extend(machine, factor, inner).map(Value::Pattern)
            });
            machine.bind(Join::Outer, patterns, paced)
        }),
    },
    Declaration {
        names: &["join"],
        parameters: &[],
        doc: "Plays a pattern of patterns, as `bind` does.",
        example: r#"note("60 64".fmap(v => seq(v, v + 7, v + 12)).join())"#,
        form: Form::Direct(|machine, _, patterns| machine.join(Join::Mix, patterns)),
    },
    Declaration {
        names: &["innerJoin"],
        parameters: &[],
        doc: "Plays a pattern of patterns, as `innerBind` does.",
        example: r#""<2 3>".fmap(v => s("hh").fast(v)).innerJoin()"#,
        form: Form::Direct(|machine, _, patterns| machine.join(Join::Inner, patterns)),
    },
    Declaration {
        names: &["outerJoin"],
        parameters: &[],
        doc: "Plays a pattern of patterns, as `outerBind` does.",
        example: r#"note("48 53".fmap(v => stack(v, v + 7)).outerJoin())"#,
        form: Form::Direct(|machine, _, patterns| machine.join(Join::Outer, patterns)),
    },
    Declaration {
        names: &["squeezeJoin"],
        parameters: &[],
        doc: "Plays a pattern of patterns, as `squeezeBind` does.",
        example: r#"note("60 65".fmap(v => seq(v, v + 7)).squeezeJoin())"#,
        form: Form::Direct(|machine, _, patterns| machine.join(Join::Squeeze, patterns)),
    },
    Declaration {
        names: &["resetJoin"],
        parameters: &[],
        doc: "Plays a pattern of patterns, each from the beginning of the present cycle.",
        example: r#"note("60 65".fmap(v => run(4).add(v)).resetJoin())"#,
        form: Form::Direct(|machine, _, patterns| machine.join(Join::Reset, patterns)),
    },
    Declaration {
        names: &["restartJoin"],
        parameters: &[],
        doc: "Plays a pattern of patterns, each from its cycle 0.",
        example: r#"note("<60@2 65>".fmap(v => "<0 4 7>".add(v)).restartJoin())"#,
        form: Form::Direct(|machine, _, patterns| machine.join(Join::Restart, patterns)),
    },
    Declaration {
        names: &["stepJoin"],
        parameters: &[],
        doc: "Plays a pattern of patterns, as `stepBind` does.",
        example: r#"note("2 3".fmap(v => run(v).add(60)).stepJoin())"#,
        form: Form::Direct(|machine, _, patterns| machine.join(Join::Steps, patterns)),
    },
    Declaration {
        names: &["appLeft"],
        parameters: &["values"],
        doc: "Calls a pattern of functions with a pattern of values, keeping the structure of the functions.",
        example: r#"note("60 64".withValue(a => b => a + b).appLeft("0 12 7"))"#,
        form: Form::Direct(|machine, arguments, pattern| apply(machine, Side::Left, arguments, pattern)),
    },
    Declaration {
        names: &["appRight"],
        parameters: &["values"],
        doc: "Like `appLeft`, keeping the structure of the values.",
        example: r#"note("60 64".withValue(a => b => a + b).appRight("0 12 7"))"#,
        form: Form::Direct(|machine, arguments, pattern| apply(machine, Side::Right, arguments, pattern)),
    },
    Declaration {
        names: &["appBoth"],
        parameters: &["values"],
        doc: "Like `appLeft`, with the structure of both.",
        example: r#"note("60 64".withValue(a => b => a + b).appBoth("0 12 7"))"#,
        form: Form::Direct(|machine, arguments, pattern| apply(machine, Side::Both, arguments, pattern)),
    },
    Declaration {
        names: &["bindWhole"],
        parameters: &["wholes", "function"],
        doc: "Like `bind`. The first function is given the outer and the inner whole, and returns the one to use.",
        example: r#"note("60 64".bindWhole((outer, inner) => inner, v => seq(v, v + 7, v + 12)))"#,
        form: Form::Direct(|machine, arguments, pattern| {
            let patterns = machine.map(pattern, arguments.function(machine, 1)?)?;
            with_wholes(machine, arguments.get(machine, 0), patterns)
        }),
    },
    Declaration {
        names: &["appWhole"],
        parameters: &["wholes", "values"],
        doc: "Like `appBoth`, with a function that chooses the whole as in `bindWhole`.",
        example: r#"note("60 64".fmap(a => b => a + b).appWhole((own, other) => own, "0 12 7"))"#,
        form: Form::Direct(|machine, arguments, functions| {
            let each = Function::capturing(arguments.get(machine, 1), |machine, values, function| {
                let values = machine.pattern(values.captured)?;
                let function = function.function(machine, 0)?;
                machine.map(values, function).map(Value::Pattern)
            });
            let patterns = machine.map(functions, each)?;
            with_wholes(machine, arguments.get(machine, 0), patterns)
        }),
    },
];

fn bind(machine: &mut Machine, join: Join, arguments: Args, pattern: Pattern) -> Outcome<Pattern> {
    machine.bind(join, pattern, arguments.function(machine, 0)?)
}

fn apply(machine: &mut Machine, side: Side, arguments: Args, functions: Pattern) -> Outcome<Pattern> {
    let values = machine.reify(arguments.get(machine, 0))?;
    let call = Function::new(|machine, _, both| machine.invoke(both.get(machine, 0), Args::One(both.get(machine, 1))));
    machine.apply(side, functions, values, call)
}

/// Plays a pattern of patterns, with the wholes that a function of the score chooses.
fn with_wholes(machine: &mut Machine, choose: Value, patterns: Pattern) -> Outcome<Pattern> {
    let joined = machine.custom(patterns, choose, |machine, patterns, choose, span| {
        machine.expand(patterns, &span, |machine, outer| {
            let mark = machine.mark();
            let held = machine.pattern(outer.value)?;
            machine.query(held, outer.part)?;
            machine.rewrite(mark, |machine, inner| {
                let wholes = Args::Two(haps::whole(machine, outer)?, haps::whole(machine, &inner)?);
                let whole = match machine.invoke(choose, wholes)?.given() {
                    Some(chosen) => Some(haps::span(machine, chosen)?),
                    None => None,
                };
                machine.descended(Event { whole, ..inner }, &inner, outer).map(Some)
            })
        })
    })?;
    machine.with_steps(joined, None)
}
