//! Functions that combine the values of two patterns.

use super::alignment::{self, Alignment};
use super::arguments::as_one;
use super::numbers::modulo;
use super::{Declaration, Form};
use crate::pattern::{Args, Function, Join, Machine, Outcome, Pattern, Side, Value, plain};
use crate::script;

pub(super) const FUNCTIONS: &[Declaration] = &[
    Declaration {
        names: &["set"],
        parameters: &["operand"],
        doc: "Replaces values, or adds controls.",
        example: r#"note("c e").set(s("sine square"))"#,
        form: Form::Operator(set),
    },
    Declaration {
        names: &["keep"],
        parameters: &["operand"],
        doc: "Adds only the controls that are not set yet.",
        example: r#"stack(s("bd").gain(1), s("hh*4")).keep(gain(0.4))"#,
        form: Form::Operator(|machine, _, both| combine(machine, both, |_, old, _| Ok(old))),
    },
    Declaration {
        names: &["keepif"],
        parameters: &["operand"],
        doc: "Keeps the events at which the operand is true.",
        example: r#"s("hh*4").keepif("1 0 1 1")"#,
        form: Form::Operator(plain::keep_if),
    },
    Declaration {
        names: &["add"],
        parameters: &["operand"],
        doc: "Adds. A note name counts as its number.",
        example: r#"note("c e".add("<0 5>"))"#,
        form: Form::Operator(|machine, _, both| arithmetic(machine, both, |a, b| a + b)),
    },
    Declaration {
        names: &["sub"],
        parameters: &["operand"],
        doc: "Subtracts.",
        example: r#"note("c e").sub(note(12))"#,
        form: Form::Operator(|machine, _, both| arithmetic(machine, both, |a, b| a - b)),
    },
    Declaration {
        names: &["mul"],
        parameters: &["operand"],
        doc: "Multiplies.",
        example: r#"s("hh*4").gain("1 0.5".mul(0.8))"#,
        form: Form::Operator(multiply),
    },
    Declaration {
        names: &["div"],
        parameters: &["operand"],
        doc: "Divides.",
        example: r#"s("hh*4").gain(run(4).div(4))"#,
        form: Form::Operator(|machine, _, both| arithmetic(machine, both, |a, b| a / b)),
    },
    Declaration {
        names: &["mod"],
        parameters: &["operand"],
        doc: "The remainder, with the sign of the divisor.",
        example: "note(run(8).mul(5).mod(12).add(60))",
        form: Form::Operator(|machine, _, both| arithmetic(machine, both, modulo)),
    },
    Declaration {
        names: &["pow"],
        parameters: &["operand"],
        doc: "Raises to a power.",
        example: r#"s("hh*8").gain(saw.pow(2))"#,
        form: Form::Operator(|machine, _, both| arithmetic(machine, both, f64::powf)),
    },
    Declaration {
        names: &["band"],
        parameters: &["operand"],
        doc: "The bits that both have.",
        example: "note(run(8).band(5).add(60))",
        form: Form::Operator(|machine, _, both| bitwise(machine, both, "&")),
    },
    Declaration {
        names: &["bor"],
        parameters: &["operand"],
        doc: "The bits that either has.",
        example: "note(run(8).bor(2).add(60))",
        form: Form::Operator(|machine, _, both| bitwise(machine, both, "|")),
    },
    Declaration {
        names: &["bxor"],
        parameters: &["operand"],
        doc: "The bits that only one has.",
        example: "note(run(8).bxor(3).add(60))",
        form: Form::Operator(|machine, _, both| bitwise(machine, both, "^")),
    },
    Declaration {
        names: &["blshift"],
        parameters: &["operand"],
        doc: "Shifts bits to the left.",
        example: r#"freq("110".blshift("<0 1 2>"))"#,
        form: Form::Operator(|machine, _, both| bitwise(machine, both, "<<")),
    },
    Declaration {
        names: &["brshift"],
        parameters: &["operand"],
        doc: "Shifts bits to the right.",
        example: "note(run(8).brshift(1).add(60))",
        form: Form::Operator(|machine, _, both| bitwise(machine, both, ">>")),
    },
    Declaration {
        names: &["lt"],
        parameters: &["operand"],
        doc: "Whether the value is less.",
        example: r#"s("hh*8").mask(saw.lt(0.7))"#,
        form: Form::Operator(|machine, _, both| compare(machine, both, "<")),
    },
    Declaration {
        names: &["lte"],
        parameters: &["operand"],
        doc: "Whether it is less or equal.",
        example: r#"s("hh*8").mask(saw.lte(0.5))"#,
        form: Form::Operator(|machine, _, both| compare(machine, both, "<=")),
    },
    Declaration {
        names: &["gt"],
        parameters: &["operand"],
        doc: "Whether it is greater.",
        example: r#"s("hh*8").mask(rand.gt(0.3))"#,
        form: Form::Operator(|machine, _, both| compare(machine, both, ">")),
    },
    Declaration {
        names: &["gte"],
        parameters: &["operand"],
        doc: "Whether it is greater or equal.",
        example: r#"s("hh*8").mask(saw.gte(0.5))"#,
        form: Form::Operator(|machine, _, both| compare(machine, both, ">=")),
    },
    Declaration {
        names: &["eq"],
        parameters: &["operand"],
        doc: "Whether they are equal, as by `==`.",
        example: r#"s("hh*8").mask("a b a a".eq("a"))"#,
        form: Form::Operator(|machine, _, both| compare(machine, both, "==")),
    },
    Declaration {
        names: &["eqt"],
        parameters: &["operand"],
        doc: "Whether they are equal and of one type, as by `===`.",
        example: r#"s("hh*8").mask(run(4).eqt(0))"#,
        form: Form::Operator(|machine, _, both| compare(machine, both, "===")),
    },
    Declaration {
        names: &["ne"],
        parameters: &["operand"],
        doc: "The opposite of `eq`.",
        example: r#"s("hh*8").mask(run(4).ne(2))"#,
        form: Form::Operator(|machine, _, both| compare(machine, both, "!=")),
    },
    Declaration {
        names: &["net"],
        parameters: &["operand"],
        doc: "The opposite of `eqt`.",
        example: r#"s("hh*8").mask(run(4).net(2))"#,
        form: Form::Operator(|machine, _, both| compare(machine, both, "!==")),
    },
    Declaration {
        names: &["and"],
        parameters: &["operand"],
        doc: "The operand where the value is true, and otherwise the value.",
        example: r#"s("hh*8").mask("1 1 0 1".and("1 0 1"))"#,
        form: Form::Operator(|machine, _, both| {
            combine(machine, both, |machine, a, b| Ok(if machine.memory().truthy(a) { b } else { a }))
        }),
    },
    Declaration {
        names: &["or"],
        parameters: &["operand"],
        doc: "The value where it is true, and otherwise the operand.",
        example: r#"note("60 0 64 0".or("48 55"))"#,
        form: Form::Operator(|machine, _, both| {
            combine(machine, both, |machine, a, b| Ok(if machine.memory().truthy(a) { a } else { b }))
        }),
    },
    Declaration {
        names: &["func"],
        parameters: &["operand"],
        doc: "Gives each value to the function that the operand has then.",
        example: r#"note("60 62".func(v => v + 12, v => v - 12))"#,
        form: Form::Operator(|machine, _, both| machine.invoke(both.get(machine, 1), Args::One(both.get(machine, 0)))),
    },
    Declaration {
        names: &["in"],
        parameters: &["...operands"],
        doc: "Short for `set.in`.",
        example: r#"note("c e").in(s("sine square"))"#,
        form: Form::Method(|machine, operands, pattern| {
            set_aligned(machine, Alignment::Overlap(Side::Left), operands, pattern)
        }),
    },
    Declaration {
        names: &["out"],
        parameters: &["...operands"],
        doc: "Short for `set.out`.",
        example: r#"note("c e").out(gain("1 0.5 0.7"))"#,
        form: Form::Method(|machine, operands, pattern| {
            set_aligned(machine, Alignment::Overlap(Side::Right), operands, pattern)
        }),
    },
    Declaration {
        names: &["mix"],
        parameters: &["...operands"],
        doc: "Short for `set.mix`.",
        example: r#"note("c e").mix(gain("1 0.5 0.7"))"#,
        form: Form::Method(|machine, operands, pattern| {
            set_aligned(machine, Alignment::Overlap(Side::Both), operands, pattern)
        }),
    },
    Declaration {
        names: &["squeeze"],
        parameters: &["...operands"],
        doc: "As a method, short for `set.squeeze`.",
        example: r#"note("c e").squeeze(gain("1 0.5"))"#,
        form: Form::Method(|machine, operands, pattern| {
            set_aligned(machine, Alignment::LeftHolds(Join::Squeeze), operands, pattern)
        }),
    },
    Declaration {
        names: &["squeezeout"],
        parameters: &["...operands"],
        doc: "Short for `set.squeezeout`.",
        example: r#"note("c e").squeezeout(gain("1 0.5"))"#,
        form: Form::Method(|machine, operands, pattern| {
            set_aligned(machine, Alignment::RightHolds(Join::Squeeze), operands, pattern)
        }),
    },
    Declaration {
        names: &["poly"],
        parameters: &["...operands"],
        doc: "Short for `set.poly`.",
        example: r#"note("c e").poly(gain("1 0.5 0.7"))"#,
        form: Form::Method(|machine, operands, pattern| set_aligned(machine, Alignment::Poly, operands, pattern)),
    },
];

fn set_aligned(machine: &mut Machine, alignment: Alignment, operands: Args, pattern: Pattern) -> Outcome<Value> {
    let operands = operands.to_list(machine)?;
    let operand = Args::Many(as_one(machine, operands)?).pattern(machine, 0)?;
    alignment::align(machine, alignment, Function::new(set), pattern, operand).map(Value::Pattern)
}

pub(super) fn set(machine: &mut Machine, _: &Function, both: Args) -> Outcome<Value> {
    combine(machine, both, |_, _, new| Ok(new))
}

pub(super) fn keep_left(machine: &mut Machine, _: &Function, both: Args) -> Outcome<Value> {
    Ok(both.get(machine, 0))
}

pub(super) fn multiply(machine: &mut Machine, _: &Function, both: Args) -> Outcome<Value> {
    arithmetic(machine, both, |a, b| a * b)
}

fn arithmetic(machine: &mut Machine, both: Args, operator: fn(f64, f64) -> f64) -> Outcome<Value> {
    combine(machine, both, |machine, a, b| Ok(Value::Number(operator(machine.numeral(a)?, machine.numeral(b)?))))
}

/// Applies the operator of JavaScript that has this sign.
fn by_sign(machine: &mut Machine, sign: &str, left: Value, right: Value) -> Outcome<Value> {
    match script::operator(sign) {
        Some(operator) => script::binary(machine, operator, left, right),
        None => Ok(Value::Undefined),
    }
}

fn bitwise(machine: &mut Machine, both: Args, sign: &str) -> Outcome<Value> {
    combine(machine, both, |machine, a, b| {
        by_sign(machine, sign, Value::Number(machine.numeral(a)?), Value::Number(machine.numeral(b)?))
    })
}

fn compare(machine: &mut Machine, both: Args, sign: &str) -> Outcome<Value> {
    combine(machine, both, |machine, a, b| by_sign(machine, sign, a, b))
}

/// Controls combine key by key. As in Strudel, a plain operand names no key, and so leaves controls as they are.
fn combine(
    machine: &mut Machine,
    both: Args,
    operator: impl Fn(&mut Machine, Value, Value) -> Outcome<Value>,
) -> Outcome<Value> {
    match (both.get(machine, 0), both.get(machine, 1)) {
        (left, Value::Record(right)) => {
            let left = machine.controls(left)?;
            machine.merged(left, right, |machine, old, new| operator(machine, old, new)).map(Value::Record)
        }
        (left @ Value::Record(_), _) => Ok(left),
        (left, right) => operator(machine, left, right),
    }
}
