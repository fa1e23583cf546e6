//! `print`, and JavaScript's names for it.

use super::Builtin;
use super::object::write_json;
use crate::diagnostic::Diagnostic;
use crate::limits::{PRINTED_BYTES, PRINTED_LINES};
use crate::pattern::{Args, Machine, Outcome, Value};

pub(super) const FUNCTIONS: &[Builtin] =
    &[("console.log", log), ("console.info", log), ("console.warn", log), ("console.error", log), ("logger", log)];

pub(in crate::library) fn prints(name: &str) -> bool {
    name == "print" || FUNCTIONS.iter().any(|(known, _)| *known == name)
}

fn log(machine: &mut Machine, _: Value, values: Args) -> Outcome<Value> {
    print(machine, values).map(|()| Value::Undefined)
}

/// On the audio thread this does nothing.
pub(in crate::library) fn print(machine: &mut Machine, values: Args) -> Outcome<()> {
    let Some(count) = machine.effects().map(|effects| effects.printed.len()).filter(|count| *count <= PRINTED_LINES)
    else {
        return Ok(());
    };
    let line = machine.compose(|machine| {
        (0..values.len()).try_for_each(|index| {
            machine.write(format_args!("{}", if index == 0 { "" } else { " " }))?;
            match values.get(machine, index) {
                Value::Pattern(_) => machine.write(format_args!("(a pattern)")),
                Value::Tile(_) => machine.write(format_args!("(a tile)")),
                Value::Function(_) => machine.write(format_args!("(a function)")),
                nested @ (Value::List(_) | Value::Record(_) | Value::Shared(_)) => write_json(machine, nested),
                plain => machine.write_value(plain),
            }
        })
    })?;
    let line = machine.memory().text(line);
    let line = match line.split_at_checked(line.floor_char_boundary(PRINTED_BYTES)) {
        _ if count == PRINTED_LINES => format!("(only the first {PRINTED_LINES} lines are shown)"),
        Some((head, rest)) if !rest.is_empty() => format!("{head}..."),
        _ => line.to_owned(),
    };
    let line = Diagnostic::new(machine.site, line);
    if let Some(effects) = machine.effects() {
        effects.printed.push(line);
    }
    Ok(())
}
