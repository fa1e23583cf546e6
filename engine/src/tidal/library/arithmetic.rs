//! The operators that combine patterns, and the functions of numbers, which take patterns too.

use num_integer::Integer;

use super::Parameter::Any;
use super::{Declaration, Form, Parameters, declare};
use crate::pattern::{Args, Function, Join, Machine, Node, Outcome, Pattern, Record, Side, Value};
use crate::tidal::mistakes::UNFINISHED;
use crate::tidal::words::{self, Reading};

const BOTH: Parameters = &[Any("left"), Any("right")];
const ONE: Parameters = &[Any("number")];

/// The names of an operator go in this order: a bar on both sides, on the left and on the right, two bars on the left
/// and on the right, and then Haskell's own sign.
pub(super) const FUNCTIONS: &[Declaration] = &[
    declare(
        &["#"],
        BOTH,
        "Gives the events on the left the parameters on the right. It is the same as `|>`.",
        r#"d1 $ s "bd sd" # gain "1 0.8""#,
        Form::Value(|machine, both| operate(machine, Operation::Right, 1, both)),
    ),
    declare(
        &["|+|", "|+", "+|", "||+", "+||", "+"],
        BOTH,
        "Adds. The side that has a bar gives the rhythm, and a plain `+` takes it from both. Two bars fit the other side into each event.",
        r#"d1 $ n "0 4" |+ n "<0 7>" # s "superpiano""#,
        Form::Varied(|machine, bars, both| operate(machine, Operation::Add, bars, both)),
    ),
    declare(
        &["|-|", "|-", "-|", "||-", "-||", "-"],
        BOTH,
        "Subtracts. The side that has a bar gives the rhythm.",
        r#"d1 $ n "0 4" |- n 12 # s "superpiano""#,
        Form::Varied(|machine, bars, both| operate(machine, Operation::Subtract, bars, both)),
    ),
    declare(
        &["|*|", "|*", "*|", "||*", "*||", "*"],
        BOTH,
        "Multiplies. The side that has a bar gives the rhythm.",
        r#"d1 $ s "hh*4" # gain "1 0.8" |* gain 0.9"#,
        Form::Varied(|machine, bars, both| operate(machine, Operation::Multiply, bars, both)),
    ),
    declare(
        &["|/|", "|/", "/|", "||/", "/||", "/"],
        BOTH,
        "Divides. The side that has a bar gives the rhythm.",
        r#"d1 $ s "hh*4" |/ speed "1 2""#,
        Form::Varied(|machine, bars, both| operate(machine, Operation::Divide, bars, both)),
    ),
    declare(
        &["|%|", "|%", "%|", "||%", "%||", "mod", "mod'"],
        BOTH,
        "What is left over after dividing. The side that has a bar gives the rhythm.",
        r#"d1 $ n (run 8 |% 3) # s "superpiano""#,
        Form::Varied(|machine, bars, both| operate(machine, Operation::Modulo, bars, both)),
    ),
    declare(
        &["|**|", "|**", "**|", "||**", "**||", "**", "^", "^^"],
        BOTH,
        "Raises to a power. The side that has a bar gives the rhythm.",
        r#"d1 $ s "hh*4" # speed (2 ** "0 1")"#,
        Form::Varied(|machine, bars, both| operate(machine, Operation::Power, bars, both)),
    ),
    declare(
        &["|>|", "|>", ">|", "||>", ">||"],
        BOTH,
        "Takes the values on the right. The side that has a bar gives the rhythm.",
        r#"d1 $ s "superpiano" >| n "0 4 7""#,
        Form::Varied(|machine, bars, both| operate(machine, Operation::Right, bars, both)),
    ),
    declare(
        &["|<|", "|<", "<|", "||<", "<||"],
        BOTH,
        "Keeps the values on the left, and adds the parameters that it lacks. The side that has a bar gives the rhythm.",
        r#"d1 $ s "bd sd:1" |< n 2"#,
        Form::Varied(|machine, bars, both| operate(machine, Operation::Left, bars, both)),
    ),
    declare(
        &["%"],
        BOTH,
        "A fraction.",
        r#"d1 $ fast (3 % 2) $ s "bd sd""#,
        Form::Value(|machine, both| operate(machine, Operation::Divide, 0, both)),
    ),
    declare(
        &["div", "quot"],
        BOTH,
        "Divides, and rounds down.",
        r#"d1 $ n (fmap (`div` 2) (run 8)) # s "superpiano""#,
        Form::Value(|machine, both| operate(machine, Operation::Quotient, 0, both)),
    ),
    declare(
        &["min"],
        BOTH,
        "The smaller of two numbers.",
        r#"d1 $ n (min 4 <$> run 8) # s "superpiano""#,
        Form::Value(|machine, both| operate(machine, Operation::Least, 0, both)),
    ),
    declare(
        &["max"],
        BOTH,
        "The larger of two numbers.",
        r#"d1 $ n (max 4 <$> run 8) # s "superpiano""#,
        Form::Value(|machine, both| operate(machine, Operation::Most, 0, both)),
    ),
    declare(
        &["subtract"],
        &[Any("amount"), Any("number")],
        "Takes an amount away. `(- 12)` would be a negative number.",
        r#"d1 $ n (subtract 12 "0 7") # s "superpiano""#,
        Form::Value(|machine, both| {
            operate(machine, Operation::Subtract, 0, Args::Two(both.get(machine, 1), both.get(machine, 0)))
        }),
    ),
    declare(
        &[
            "negate", "abs", "signum", "recip", "succ", "pred", "floor", "ceiling", "round", "truncate", "sqrt", "exp",
            "log", "sin", "cos", "tan", "atan", "tanh", "sam", "nextSam", "cyclePos",
        ],
        ONE,
        "Functions of one number, which also take a pattern. `sam` is the start of a time's cycle, and `cyclePos` its place in it.",
        r#"d1 $ n (negate "0 5") # s "superpiano""#,
        Form::Varied(of_number),
    ),
    declare(
        &[
            "fromIntegral",
            "realToFrac",
            "toRational",
            "fromRational",
            "fromInteger",
            "toInteger",
            "toEnum",
            "fromEnum",
            "Note",
            "unNote",
            "toTime",
            "fromTime",
        ],
        ONE,
        "Gives its number back, since all numbers are of one kind here.",
        r#"d1 $ n (fromIntegral <$> run 4) # s "superpiano""#,
        Form::Value(|machine, number| Ok(number.get(machine, 0))),
    ),
    declare(
        &["rem", "gcd", "lcm", "logBase"],
        BOTH,
        "What is left over, with the sign of the first number; the greatest common divisor; the least common multiple; and a logarithm.",
        r#"d1 $ fast (lcm 2 3) $ s "hh""#,
        Form::Varied(of_two_numbers),
    ),
    declare(
        &["pi"],
        &[],
        "The number π.",
        r#"d1 $ s "hh*4" # speed (pi / 2)"#,
        Form::Value(|_, _| Ok(Value::Number(std::f64::consts::PI))),
    ),
];

type OfNumber = fn(f64) -> f64;

/// In the order of their names.
const OF_NUMBER: [OfNumber; 21] = [
    |number| -number,
    f64::abs,
    |number| if number == 0.0 { 0.0 } else { number.signum() },
    f64::recip,
    |number| number + 1.0,
    |number| number - 1.0,
    f64::floor,
    f64::ceil,
    f64::round_ties_even,
    f64::trunc,
    f64::sqrt,
    f64::exp,
    f64::ln,
    f64::sin,
    f64::cos,
    f64::tan,
    f64::atan,
    f64::tanh,
    f64::floor,
    |time| time.floor() + 1.0,
    |time| time - time.floor(),
];

fn of_number(machine: &mut Machine, name: usize, given: Args) -> Outcome<Value> {
    let each = Function::indexed(name, Value::Undefined, |machine, function, value| {
        let change = OF_NUMBER.get(function.index()).copied().unwrap_or(f64::abs);
        each_number(machine, value.get(machine, 0), change)
    });
    match given.get(machine, 0) {
        Value::Pattern(numbers) => words::mapped(machine, numbers, each).map(Value::Pattern),
        _ => machine.call(&each, given),
    }
}

fn of_two_numbers(machine: &mut Machine, name: usize, both: Args) -> Outcome<Value> {
    let left = words::number(machine, both.get(machine, 0))?;
    let right = words::number(machine, both.get(machine, 1))?;
    let divisor = (left.abs() as u64).gcd(&(right.abs() as u64)) as f64;
    let results = [left % right, divisor, (left * right).abs() / divisor.max(1.0), right.log(left)];
    Ok(Value::Number(results.get(name).copied().unwrap_or_default()))
}

/// Changes a number, or each that is among an event's parameters.
fn each_number(machine: &mut Machine, value: Value, change: fn(f64) -> f64) -> Outcome<Value> {
    let Value::Record(old) = value else {
        return Ok(match words::read(machine, value, Reading::Note)? {
            Value::Number(number) => Value::Number(change(number)),
            dropped => dropped,
        });
    };
    let mut new = Record::EMPTY;
    machine.each_field(old, |machine, key, value| {
        let value = if let Value::Number(number) = value { Value::Number(change(number)) } else { value };
        new = machine.with_field(new, key, value)?;
        Ok(())
    })?;
    Ok(Value::Record(new))
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operation {
    Left,
    Right,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Quotient,
    Power,
    Least,
    Most,
}

impl Operation {
    const ALL: [Self; 11] = [
        Self::Left,
        Self::Right,
        Self::Add,
        Self::Subtract,
        Self::Multiply,
        Self::Divide,
        Self::Modulo,
        Self::Quotient,
        Self::Power,
        Self::Least,
        Self::Most,
    ];

    fn of(self, left: f64, right: f64) -> f64 {
        match self {
            Self::Left => left,
            Self::Right => right,
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::Modulo => left - right * (left / right).floor(),
            Self::Quotient => (left / right).floor(),
            Self::Power => left.powf(right),
            Self::Least => left.min(right),
            Self::Most => left.max(right),
        }
    }

    /// As a function of two values.
    pub fn function(self) -> Function {
        Function::indexed(self as usize, Value::Undefined, |machine, function, both| {
            let operation = Self::ALL.get(function.index()).copied().unwrap_or(Self::Right);
            operation.combine(machine, both.get(machine, 0), both.get(machine, 1))
        })
    }

    /// As a function of its left value.
    fn with_right(self, right: Value) -> Function {
        Function::indexed(self as usize, right, |machine, function, left| {
            let operation = Self::ALL.get(function.index()).copied().unwrap_or(Self::Right);
            operation.combine(machine, left.get(machine, 0), function.captured)
        })
    }

    pub fn combine(self, machine: &mut Machine, left: Value, right: Value) -> Outcome<Value> {
        match (left, right) {
            (Value::Number(left), Value::Number(right)) => Ok(Value::Number(self.of(left, right))),
            (Value::Record(left), Value::Record(right)) => self.merge(machine, left, right),
            (Value::Record(_), Value::Bool(_)) | (Value::Bool(_), Value::Record(_)) => Ok(Value::Dropped),
            (Value::Record(parameters), other) => {
                let other = self.beside(machine, other, parameters)?;
                self.merge(machine, parameters, other)
            }
            // As in `"0*4" # s "bd"`, where the words only give the rhythm.
            (Value::Number(_), Value::Record(_)) if self == Self::Right => Ok(right),
            (other, Value::Record(parameters)) => {
                let other = self.beside(machine, other, Record::EMPTY)?;
                self.merge(machine, other, parameters)
            }
            _ if self == Self::Left => Ok(left),
            _ if self == Self::Right => Ok(right),
            _ => Ok(match (words::read(machine, left, Reading::Note)?, words::read(machine, right, Reading::Note)?) {
                (Value::Number(left), Value::Number(right)) => Value::Number(self.of(left, right)),
                _ => Value::Dropped,
            }),
        }
    }

    /// A plain value that meets parameters. In Tidal a whole number is then an `n` that no other can be added to, and
    /// any other number is a `speed`.
    fn beside(self, machine: &mut Machine, plain: Value, parameters: Record) -> Outcome<Record> {
        let Value::Number(number) = machine.plain(plain) else { return words::parameters(machine, plain) };
        let key = if number.fract() == 0.0 { "n" } else { "speed" };
        if key == "n" && self != Self::Right && machine.peek(parameters, key) != Value::Undefined {
            machine.notice("as in Tidal, a plain number changes nothing here", "name its parameter, as in `|+ n 2`");
            return Ok(Record::EMPTY);
        }
        machine.with_named(Record::EMPTY, key, Value::Number(number))
    }

    /// A parameter that only the right side has is taken from 0, or divides 1.
    fn merge(self, machine: &mut Machine, left: Record, right: Record) -> Outcome<Value> {
        let (operation, right) = match self {
            Self::Subtract => (Self::Add, each_number(machine, Value::Record(right), |number| -number)?),
            Self::Divide => (Self::Multiply, each_number(machine, Value::Record(right), f64::recip)?),
            _ => (self, Value::Record(right)),
        };
        let merged = machine.merged(left, right.as_record().unwrap_or_default(), |_, old, new| {
            Ok(match (old, new) {
                (Value::Number(old), Value::Number(new)) => Value::Number(operation.of(old, new)),
                _ if operation == Self::Right => new,
                _ => old,
            })
        });
        merged.map(Value::Record)
    }
}

/// `bars` is the place of the operator's name.
fn operate(machine: &mut Machine, operation: Operation, bars: usize, both: Args) -> Outcome<Value> {
    let left = both.get(machine, 0);
    let right = both.get(machine, 1);
    if matches!(left, Value::Function(_)) || matches!(right, Value::Function(_)) {
        return Err((&UNFINISHED).into());
    }
    if left.as_pattern().or(right.as_pattern()).is_none() {
        return operation.combine(machine, left, right);
    }
    let left = words::pattern(machine, left)?;
    let right = words::pattern(machine, right)?;
    let combined = match bars {
        1 => match machine.constant(Value::Pattern(right)) {
            Some((value, source)) => {
                machine.node(Node::Map { pattern: left, function: operation.with_right(value), source })
            }
            None => machine.apply(Side::Left, left, right, operation.function()),
        },
        2 => machine.apply(Side::Right, left, right, operation.function()),
        3 => squeezed(machine, operation, Side::Left, left, right),
        4 => squeezed(machine, operation, Side::Right, right, left),
        _ => machine.apply(Side::Both, left, right, operation.function()),
    };
    combined.map(Value::Pattern)
}

/// Fits a cycle of `inner` into each event of `outer`, which stands on that `side` of the operator.
fn squeezed(
    machine: &mut Machine,
    operation: Operation,
    side: Side,
    outer: Pattern,
    inner: Pattern,
) -> Outcome<Pattern> {
    let combine = machine.closure(operation.function())?;
    let fit = machine.capture(
        &[combine, Value::Pattern(inner), Value::Bool(side == Side::Left)],
        |machine, function, value| {
            let held = function.captures();
            let combine = held.function(machine, 0)?;
            let inner = held.pattern(machine, 1)?;
            let outer = machine.pure(value.get(machine, 0))?;
            let fitted = if held.get(machine, 2) == Value::Bool(true) {
                machine.apply(Side::Right, outer, inner, combine)
            } else {
                machine.apply(Side::Left, inner, outer, combine)
            };
            fitted.map(Value::Pattern)
        },
    )?;
    machine.bind(Join::Squeeze, outer, fit)
}
