//! JavaScript's operators. Where JavaScript quietly makes NaN or nonsense of a pattern, these give a notice.

use std::cmp::Ordering;

use crate::pattern::{Machine, Outcome, Problem, Value, Wanted, parse_number};
use crate::script_tree::{Binary, Unary};

const BINARY: [(&str, Binary); 21] = [
    ("+", Binary::Add),
    ("-", Binary::Arithmetic(|a, b| a - b)),
    ("*", Binary::Arithmetic(|a, b| a * b)),
    ("/", Binary::Arithmetic(|a, b| a / b)),
    ("%", Binary::Arithmetic(|a, b| a % b)),
    ("**", Binary::Arithmetic(f64::powf)),
    ("&", Binary::Arithmetic(|a, b| (to_int32(a) & to_int32(b)).into())),
    ("|", Binary::Arithmetic(|a, b| (to_int32(a) | to_int32(b)).into())),
    ("^", Binary::Arithmetic(|a, b| (to_int32(a) ^ to_int32(b)).into())),
    ("<<", Binary::Arithmetic(|a, b| to_int32(a).wrapping_shl(to_int32(b) as u32).into())),
    (">>", Binary::Arithmetic(|a, b| to_int32(a).wrapping_shr(to_int32(b) as u32).into())),
    (">>>", Binary::Arithmetic(|a, b| (to_int32(a) as u32).wrapping_shr(to_int32(b) as u32).into())),
    ("<", Binary::Compare(Ordering::is_lt)),
    ("<=", Binary::Compare(Ordering::is_le)),
    (">", Binary::Compare(Ordering::is_gt)),
    (">=", Binary::Compare(Ordering::is_ge)),
    ("==", Binary::Equal { strict: false, negated: false }),
    ("!=", Binary::Equal { strict: false, negated: true }),
    ("===", Binary::Equal { strict: true, negated: false }),
    ("!==", Binary::Equal { strict: true, negated: true }),
    ("in", Binary::In),
];

pub(crate) fn operator(sign: &str) -> Option<Binary> {
    BINARY.iter().find(|(known, _)| *known == sign).map(|(_, operator)| *operator)
}

/// The low 32 bits of a number's whole part.
pub(crate) fn to_int32(number: f64) -> i32 {
    (number % 2f64.powi(32)) as i64 as i32
}

impl Machine<'_> {
    /// JavaScript's `Number(value)`.
    pub fn number_of(&mut self, value: Value) -> Outcome<f64> {
        Ok(match self.memory().settled(value) {
            Value::Number(number) => number,
            Value::Bool(truth) => u8::from(truth).into(),
            Value::Null => 0.0,
            Value::Text(_) | Value::List(_) => {
                let text = self.text_of(value)?;
                match self.read(text)?.trim() {
                    "" => 0.0,
                    "Infinity" => f64::INFINITY,
                    "-Infinity" => f64::NEG_INFINITY,
                    word => parse_number(word).unwrap_or(f64::NAN),
                }
            }
            Value::Pattern(pattern) if self.instant.is_some() => {
                self.number_at(pattern, self.instant.unwrap_or_default())?
            }
            Value::Pattern(_) => {
                self.notice(
                    "as in Strudel, arithmetic on a pattern gives no number",
                    "patterns do arithmetic with `.add`, `.sub`, `.mul` and `.div`",
                );
                f64::NAN
            }
            other @ (Value::Function(_) | Value::Tile(_)) => {
                return Err(Problem::expected(Wanted::Number, other));
            }
            _ => f64::NAN,
        })
    }
}

#[inline(never)]
pub(super) fn unary(machine: &mut Machine, operator: Unary, value: Value) -> Outcome<Value> {
    Ok(match operator {
        Unary::Negate => Value::Number(-machine.number_of(value)?),
        Unary::Plus => Value::Number(machine.number_of(value)?),
        Unary::Complement => Value::Number((!to_int32(machine.number_of(value)?)).into()),
        Unary::Not => Value::Bool(!machine.memory().truthy(value)),
        Unary::Void => Value::Undefined,
        Unary::TypeOf => Value::Text(machine.text(match value {
            Value::Undefined => "undefined",
            Value::Bool(_) => "boolean",
            Value::Number(_) => "number",
            Value::Text(_) => "string",
            Value::Function(_) => "function",
            _ => "object",
        })?),
    })
}

/// Whether an operator takes the value for its text.
fn counts_as_text(value: Value) -> bool {
    matches!(value, Value::Text(_) | Value::List(_) | Value::Record(_) | Value::Shared(_))
}

#[inline(never)]
pub(crate) fn binary(machine: &mut Machine, operator: Binary, left: Value, right: Value) -> Outcome<Value> {
    Ok(match operator {
        Binary::Add if counts_as_text(left) || counts_as_text(right) => {
            let left = spelt(machine, left)?;
            let right = spelt(machine, right)?;
            Value::Text(machine.concatenated(left, right)?)
        }
        Binary::Add if left.as_pattern().is_some() && right.as_pattern().is_some() && machine.instant.is_none() => {
            let left = unjoinable(machine)?;
            Value::Text(machine.concatenated(left, left)?)
        }
        Binary::Add => Value::Number(machine.number_of(left)? + machine.number_of(right)?),
        Binary::Arithmetic(apply) => Value::Number(apply(machine.number_of(left)?, machine.number_of(right)?)),
        Binary::Compare(holds) => Value::Bool(compare(machine, left, right)?.is_some_and(holds)),
        Binary::Equal { strict, negated } => {
            let is_equal = left == right || (!strict && loosely_equal(machine, left, right)?);
            Value::Bool(is_equal != negated)
        }
        Binary::In => {
            let key = machine.text_of(left)?;
            let fields = machine.fields_of(right)?;
            Value::Bool(machine.reachable(fields, key)?.is_some())
        }
    })
}

/// What JavaScript makes of a pattern that is joined to something with `+`.
fn unjoinable(machine: &mut Machine) -> Outcome<Value> {
    machine.notice(
        "as in Strudel, `+` cannot join mini-notation in double quotes",
        "write it in one pair of backticks, or join text in single quotes and give that to `mini`",
    );
    machine.text("[object Object]").map(Value::Text)
}

/// An operand of a `+` that joins texts. A pattern of one word counts as that word.
fn spelt(machine: &mut Machine, operand: Value) -> Outcome<Value> {
    if machine.constant(operand).is_some() { Ok(operand) } else { unjoinable(machine) }
}

fn compare(machine: &mut Machine, left: Value, right: Value) -> Outcome<Option<Ordering>> {
    if !(counts_as_text(left) && counts_as_text(right)) {
        return Ok(machine.number_of(left)?.partial_cmp(&machine.number_of(right)?));
    }
    let left = machine.text_of(left)?;
    let right = machine.text_of(right)?;
    // Reading pays for the length of the comparison.
    machine.read(left)?;
    Ok(Some(machine.memory().bytes(left).cmp(machine.memory().bytes(right))))
}

fn loosely_equal(machine: &mut Machine, left: Value, right: Value) -> Outcome<bool> {
    let is_simple = |value| matches!(value, Value::Bool(_) | Value::Number(_) | Value::Text(_));
    let is_comparable = |value| is_simple(value) || counts_as_text(value);
    if is_comparable(left) && is_comparable(right) && (is_simple(left) || is_simple(right)) {
        return compare(machine, left, right).map(|order| order == Some(Ordering::Equal));
    }
    Ok(left.is_nullish() && right.is_nullish())
}
