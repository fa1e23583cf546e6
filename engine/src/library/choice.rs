//! Functions in which one pattern's values choose among patterns or functions.

use super::{Declaration, Form};
use crate::pattern::{Args, Function, Grid, Join, Machine, Outcome, Pattern, Problem, Value, Wanted};

pub(super) const FUNCTIONS: &[Declaration] = &[
    Declaration {
        names: &["pick"],
        parameters: &["choices"],
        doc: "Plays the item of a list that each number names, from 0, or the field of an object that each word names.",
        example: r#"s(knob(1, 0, 2).pick(["bd*2", "bd sd", "bd [sd sd]"]))"#,
        form: Form::Direct(|machine, choices, pattern| pick(machine, Join::Inner, Fit::Clamp, choices, pattern)),
    },
    Declaration {
        names: &["pickmod"],
        parameters: &["choices"],
        doc: "Like `pick`, but a number past the end of the list wraps round to its start.",
        example: r#"note("<0 1 2>".pickmod(["c e", "g"]))"#,
        form: Form::Direct(|machine, choices, pattern| pick(machine, Join::Inner, Fit::Wrap, choices, pattern)),
    },
    Declaration {
        names: &["pickOut"],
        parameters: &["choices"],
        doc: "Like `pick`, in the rhythm of the pattern that picks.",
        example: r#"note("a a b a".pickOut({ a: "c,e,g", b: "d,f,a" }))"#,
        form: Form::Direct(|machine, choices, pattern| pick(machine, Join::Outer, Fit::Clamp, choices, pattern)),
    },
    Declaration {
        names: &["pickmodOut"],
        parameters: &["choices"],
        doc: "`pickOut`, wrapping round.",
        example: r#"note("0 1 2".pickmodOut(["c,e", "d,f"]))"#,
        form: Form::Direct(|machine, choices, pattern| pick(machine, Join::Outer, Fit::Wrap, choices, pattern)),
    },
    Declaration {
        names: &["pickRestart"],
        parameters: &["choices"],
        doc: "Like `pick`, but each event starts its choice from cycle 0. This is how songs are put together.",
        example: r#"note("<verse@3 fill>".pickRestart({ verse: "<c e g>", fill: "a b" }))"#,
        form: Form::Direct(|machine, choices, pattern| pick(machine, Join::Restart, Fit::Clamp, choices, pattern)),
    },
    Declaration {
        names: &["pickmodRestart"],
        parameters: &["choices"],
        doc: "`pickRestart`, wrapping round.",
        example: r#"note("<0@2 1 2>".pickmodRestart(["<c e g>", "a b"]))"#,
        form: Form::Direct(|machine, choices, pattern| pick(machine, Join::Restart, Fit::Wrap, choices, pattern)),
    },
    Declaration {
        names: &["pickReset"],
        parameters: &["choices"],
        doc: "Like `pick`, but each event starts its choice from the beginning of the present cycle.",
        example: r#"note("0@3 1".pickReset(["c d e f", "g a b c4"]))"#,
        form: Form::Direct(|machine, choices, pattern| pick(machine, Join::Reset, Fit::Clamp, choices, pattern)),
    },
    Declaration {
        names: &["pickmodReset"],
        parameters: &["choices"],
        doc: "`pickReset`, wrapping round.",
        example: r#"note("2@3 3".pickmodReset(["c d e f", "g a b c4"]))"#,
        form: Form::Direct(|machine, choices, pattern| pick(machine, Join::Reset, Fit::Wrap, choices, pattern)),
    },
    Declaration {
        names: &["inhabit", "pickSqueeze"],
        parameters: &["choices"],
        doc: "Like `pick`, but fits a cycle of the choice into each event.",
        example: r#"s("a a b".inhabit({ a: "bd hh", b: "sd*3" }))"#,
        form: Form::Direct(|machine, choices, pattern| pick(machine, Join::Squeeze, Fit::Clamp, choices, pattern)),
    },
    Declaration {
        names: &["inhabitmod", "pickmodSqueeze"],
        parameters: &["choices"],
        doc: "`inhabit`, wrapping round.",
        example: r#"s("0 1 2".inhabitmod(["bd hh", "sd*3"]))"#,
        form: Form::Direct(|machine, choices, pattern| pick(machine, Join::Squeeze, Fit::Wrap, choices, pattern)),
    },
    Declaration {
        names: &["squeeze"],
        parameters: &["indices", "choices"],
        doc: "As a function, the same as `inhabitmod`.",
        example: r#"s(squeeze("0 1 0", ["bd hh", "sd*3"]))"#,
        form: Form::Source(|machine, arguments| {
            let indices = Args::Many(arguments).pattern(machine, 0)?;
            let (_, choices) = arguments.split_at(1);
            pick(machine, Join::Squeeze, Fit::Wrap, Args::Many(choices), indices)
        }),
    },
    Declaration {
        names: &["pickF"],
        parameters: &["index", "functions"],
        doc: "Applies the function that the index picks.",
        example: r#"note("c e g").pickF("<0 1>", [rev, ply(2)])"#,
        form: Form::Lifted(|machine, arguments, pattern| pick_function(machine, Fit::Clamp, arguments, pattern)),
    },
    Declaration {
        names: &["pickmodF"],
        parameters: &["index", "functions"],
        doc: "`pickF`, wrapping round.",
        example: r#"note("c e g").pickmodF("<0 1 2>", [rev, ply(2)])"#,
        form: Form::Lifted(|machine, arguments, pattern| pick_function(machine, Fit::Wrap, arguments, pattern)),
    },
];

/// What becomes of an index past either end of a list.
#[derive(Clone, Copy)]
enum Fit {
    Clamp,
    Wrap,
}

fn is_table(value: Value) -> bool {
    matches!(value, Value::List(_) | Value::Record(_))
}

fn pick(machine: &mut Machine, join: Join, fit: Fit, arguments: Args, pattern: Pattern) -> Outcome<Pattern> {
    // Called as a function, `pick` takes its two arguments in either order.
    let (choices, indices) = match (arguments.get(machine, 0), machine.plain(Value::Pattern(pattern))) {
        (choices, _) if is_table(choices) => (choices, pattern),
        (indices, choices) if is_table(choices) => (choices, machine.pattern(indices)?),
        (other, _) => return Err(Problem::expected(Wanted::ListOrObject, other)),
    };
    // The script may go on to change its array.
    let choices = match choices {
        Value::List(items) => Value::List(machine.joined(Args::Many(items), Args::NONE)?),
        fields => fields,
    };
    let choose = Function::indexed(fit as usize, choices, |machine, function, index| {
        let fit = if function.index() == Fit::Wrap as usize { Fit::Wrap } else { Fit::Clamp };
        match chosen(machine, fit, function.captured, index.get(machine, 0))? {
            Value::Undefined => Ok(Value::Null),
            choice => machine.reify(choice).map(Value::Pattern),
        }
    });
    let grid = choices.as_list().map_or(Grid::UNKNOWN, |choices| machine.memory().grid_among(choices));
    machine.bind_on(grid, join, indices, choose)
}

/// The item or the field that an index names, or `Undefined`.
fn chosen(machine: &mut Machine, fit: Fit, choices: Value, index: Value) -> Outcome<Value> {
    match choices {
        Value::List(list) if list.len() > 0 => {
            let index = machine.index(index)?;
            let count = list.len() as i64;
            let place = match fit {
                Fit::Clamp => index.clamp(0, count - 1),
                Fit::Wrap => index.rem_euclid(count),
            };
            Ok(machine.memory().item(list, place as usize))
        }
        Value::Record(record) => {
            let key = machine.text_of(index)?;
            machine.lookup(record, key)
        }
        _ => Ok(Value::Undefined),
    }
}

fn pick_function(machine: &mut Machine, fit: Fit, arguments: Args, pattern: Pattern) -> Outcome<Pattern> {
    let first = arguments.get(machine, 0);
    let second = arguments.get(machine, 1);
    let (index, functions) = if is_table(second) { (first, second) } else { (second, first) };
    if !is_table(functions) {
        return Err(Problem::expected(Wanted::ListOrObject, second));
    }
    let changed = match chosen(machine, fit, functions, index)? {
        Value::Undefined => machine.silence()?,
        function => machine.transform(function, pattern)?,
    };
    machine.with_steps(changed, None)
}
