//! The operators, the built-in functions and the constants of temporal code.

/// The arithmetic of an operator or a function. A function of one argument is given that argument twice.
pub(super) type Function = fn(f64, f64) -> f64;

/// A sign that stands between two numbers.
pub(super) struct Operator {
    pub sign: &'static str,
    /// An operator of higher precedence binds more tightly.
    pub precedence: u8,
    pub function: Function,
}

impl Operator {
    pub fn find(sign: &str) -> Option<&'static Self> {
        OPERATORS.iter().find(|operator| operator.sign == sign)
    }
}

const OPERATORS: &[Operator] = &[
    Operator { sign: "||", precedence: 1, function: |a, b| truth(a != 0.0 || b != 0.0) },
    Operator { sign: "&&", precedence: 2, function: |a, b| truth(a != 0.0 && b != 0.0) },
    Operator { sign: "==", precedence: 3, function: |a, b| truth(a == b) },
    Operator { sign: "!=", precedence: 3, function: |a, b| truth(a != b) },
    Operator { sign: "<", precedence: 4, function: |a, b| truth(a < b) },
    Operator { sign: ">", precedence: 4, function: |a, b| truth(a > b) },
    Operator { sign: "<=", precedence: 4, function: |a, b| truth(a <= b) },
    Operator { sign: ">=", precedence: 4, function: |a, b| truth(a >= b) },
    Operator { sign: "+", precedence: 5, function: |a, b| a + b },
    Operator { sign: "-", precedence: 5, function: |a, b| a - b },
    Operator { sign: "*", precedence: 6, function: |a, b| a * b },
    Operator { sign: "/", precedence: 6, function: divide },
    Operator { sign: "%", precedence: 6, function: |a, b| a % b },
];

/// A built-in function whose result depends on its arguments alone.
pub(super) struct PureFunction {
    pub name: &'static str,
    /// The number of arguments.
    pub arity: usize,
    pub function: Function,
}

impl PureFunction {
    pub fn find(name: &str) -> Option<&'static Self> {
        PURE_FUNCTIONS.iter().find(|pure| pure.name == name)
    }
}

pub(super) const PURE_FUNCTIONS: &[PureFunction] = &[
    PureFunction { name: "sin", arity: 1, function: |x, _| x.sin() },
    PureFunction { name: "cos", arity: 1, function: |x, _| x.cos() },
    PureFunction { name: "tan", arity: 1, function: |x, _| x.tan() },
    PureFunction { name: "log", arity: 1, function: |x, _| x.ln() },
    PureFunction { name: "exp", arity: 1, function: |x, _| x.exp() },
    PureFunction { name: "pow", arity: 2, function: f64::powf },
    PureFunction { name: "sqrt", arity: 1, function: |x, _| x.sqrt() },
    PureFunction { name: "abs", arity: 1, function: |x, _| x.abs() },
    PureFunction { name: "floor", arity: 1, function: |x, _| x.floor() },
    PureFunction { name: "ceil", arity: 1, function: |x, _| x.ceil() },
    PureFunction { name: "int", arity: 1, function: |x, _| x.trunc() },
    PureFunction { name: "rint", arity: 1, function: |x, _| x.round_ties_even() },
    PureFunction { name: "fmod", arity: 2, function: floored_remainder },
    PureFunction { name: "min", arity: 2, function: f64::min },
    PureFunction { name: "max", arity: 2, function: f64::max },
    PureFunction { name: "mtof", arity: 1, function: |key, _| 440.0 * ((key - 69.0) / 12.0).exp2() },
    PureFunction { name: "ftom", arity: 1, function: |hertz, _| 69.0 + 12.0 * (hertz / 440.0).log2() },
];

/// The functions that the compiler writes out itself.
pub(super) const SPECIAL_FUNCTIONS: [&str; 5] = ["rnd", "len", "print", "knob", "cc"];

pub(super) fn constant(name: &str) -> Option<f64> {
    match name {
        "pi" => Some(std::f64::consts::PI),
        "tau" => Some(std::f64::consts::TAU),
        _ => None,
    }
}

/// A division by 0 gives 0.
pub(super) fn divide(dividend: f64, divisor: f64) -> f64 {
    if divisor == 0.0 { 0.0 } else { dividend / divisor }
}

/// The remainder that has the sign of the period.
fn floored_remainder(number: f64, period: f64) -> f64 {
    // A phase is nearly always in range already, and the exact remainder is slow.
    if (0.0..period).contains(&number) {
        number
    } else if period < 0.0 {
        -(-number).rem_euclid(period)
    } else {
        number.rem_euclid(period)
    }
}

/// 1 for true, and 0 for false.
pub(super) fn truth(holds: bool) -> f64 {
    u8::from(holds).into()
}
