//! `print` on the audio thread: a line is handed out unformatted, so it takes no memory.

use std::fmt::{self, Display, Formatter};

use super::program::{Print, Printed};
use super::registers::Registers;
use super::remark::Remark;
use super::shape::{Shape, item_index};
use crate::limits::{PRINT_BURST, PRINT_RATE};

/// How much a `print` has written of late. Each has its own, so that a flood from one hides nothing from another.
#[derive(Clone, Copy)]
struct Allowance {
    /// The time from which the allowance is whole again.
    whole_at_seconds: f64,
    /// The lines that were left out since the last that was written.
    skipped_lines: f64,
}

impl Print {
    /// The registers that an [`Allowance`] takes.
    pub(super) const ALLOWANCE_WIDTH: usize = 2;

    fn load(&self, registers: &Registers) -> Allowance {
        let [whole_at_seconds, skipped_lines] = registers.several(self.allowance);
        Allowance { whole_at_seconds, skipped_lines }
    }

    fn store(&self, registers: &mut Registers, allowance: Allowance) {
        registers.set_several(self.allowance, [allowance.whole_at_seconds, allowance.skipped_lines]);
    }

    /// Hands out a line, unless the allowance is used up.
    pub(super) fn run(&self, registers: &mut Registers, now_seconds: f64, remark: &mut impl FnMut(Remark)) {
        let mut allowance = self.load(registers);
        allowance.whole_at_seconds = allowance.whole_at_seconds.max(now_seconds);
        let owed_seconds = allowance.whole_at_seconds - now_seconds;
        if owed_seconds > (PRINT_BURST - 0.5) / PRINT_RATE {
            allowance.skipped_lines += 1.0;
        } else {
            let text = Line { items: &self.items, registers, skipped_lines: allowance.skipped_lines };
            remark(Remark::Printed { line: self.line, text: &text });
            allowance.whole_at_seconds += PRINT_RATE.recip();
            allowance.skipped_lines = 0.0;
        }
        self.store(registers, allowance);
    }
}

struct Line<'a> {
    items: &'a [Printed],
    registers: &'a Registers,
    skipped_lines: f64,
}

impl Line<'_> {
    /// Writes the value that begins at this index of the registers.
    fn write_value(&self, formatter: &mut Formatter, start: usize, shape: &Shape) -> fmt::Result {
        let number = self.registers.get_at(start);
        match shape {
            Shape::Number | Shape::Beats => write_number(formatter, number),
            Shape::Trigger => formatter.write_str(if number == 0.0 { "_" } else { "!" }),
            Shape::List { capacity, item } => {
                let length = (number as usize).min(*capacity);
                formatter.write_str("[")?;
                for position in 0..length {
                    if position > 0 {
                        formatter.write_str(", ")?;
                    }
                    self.write_value(formatter, item_index(start, position, item.width()), item)?;
                }
                formatter.write_str("]")
            }
        }
    }
}

fn write_number(formatter: &mut Formatter, number: f64) -> fmt::Result {
    const SIX_PLACES: f64 = 1e6;
    if number.abs() >= 1e15 {
        write!(formatter, "{number:e}")
    } else if number.abs() >= 1e9 {
        write!(formatter, "{number}")
    } else {
        // Adding 0 turns -0 into 0.
        let rounded = (number * SIX_PLACES).round() / SIX_PLACES + 0.0;
        write!(formatter, "{rounded}")
    }
}

impl Display for Line<'_> {
    fn fmt(&self, formatter: &mut Formatter) -> fmt::Result {
        for (position, item) in self.items.iter().enumerate() {
            if position > 0 {
                formatter.write_str(" ")?;
            }
            match item {
                Printed::Text(text) => formatter.write_str(text)?,
                Printed::Value { register, shape } => self.write_value(formatter, register.index(), shape)?,
            }
        }
        if self.skipped_lines > 0.0 {
            write!(formatter, "  (after {} left out)", self.skipped_lines)?;
        }
        Ok(())
    }
}
