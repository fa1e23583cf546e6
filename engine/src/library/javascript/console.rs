//! `print`, and JavaScript's names for it.

use super::Builtin;
use super::json::write_json;
use crate::diagnostic::{Diagnostic, Severity};
use crate::limits::{PRINTED_BYTES, PRINTED_LINES};
use crate::pattern::{Args, Machine, Outcome, Value};

pub(super) const FUNCTIONS: &[Builtin] = &[
    ("console.log", log),
    ("console.debug", log),
    ("console.table", log),
    ("console.clear", |_, _, _| Ok(Value::Undefined)),
    ("console.info", log),
    ("console.warn", log),
    ("console.error", log),
    ("logger", log),
];

pub(in crate::library) fn prints(name: &str) -> bool {
    name == "print" || FUNCTIONS.iter().any(|(known, _)| *known == name)
}

fn log(machine: &mut Machine, _: Value, values: Args) -> Outcome<Value> {
    print(machine, values)?;
    Ok(Value::Undefined)
}

/// Adds a line to the log. On the audio thread, and once the log is full, this does nothing.
pub(in crate::library) fn print(machine: &mut Machine, values: Args) -> Outcome<()> {
    let Some(effects) = machine.effects() else { return Ok(()) };
    let lines_so_far = effects.printed.len();
    if lines_so_far > PRINTED_LINES {
        return Ok(());
    }
    let text = machine.compose(|machine| write_values(machine, values))?;
    let line = if lines_so_far == PRINTED_LINES {
        format!("(only the first {PRINTED_LINES} lines are shown)")
    } else {
        shortened(machine.memory().text(text))
    };
    let line = Diagnostic::new(machine.site, line).with_severity(Severity::Printed);
    if let Some(effects) = machine.effects() {
        effects.printed.push(line);
    }
    Ok(())
}

fn write_values(machine: &mut Machine, values: Args) -> Outcome<()> {
    for index in 0..values.len() {
        let separator = if index == 0 { "" } else { " " };
        machine.write(format_args!("{separator}"))?;
        match values.get(machine, index) {
            Value::Pattern(_) => machine.write(format_args!("(a pattern)"))?,
            Value::Tile(_) => machine.write(format_args!("(a tile)"))?,
            Value::Function(_) => machine.write(format_args!("(a function)"))?,
            nested @ (Value::List(_) | Value::Record(_) | Value::Shared(_)) => write_json(machine, nested)?,
            plain => machine.write_value(plain)?,
        }
    }
    Ok(())
}

fn shortened(line: &str) -> String {
    match line.split_at_checked(line.floor_char_boundary(PRINTED_BYTES)) {
        Some((head, rest)) if !rest.is_empty() => format!("{head}..."),
        _ => line.to_owned(),
    }
}
