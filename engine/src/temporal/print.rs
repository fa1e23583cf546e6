//! `print` on the audio thread: a line is handed out unformatted, so it takes no memory.

use std::fmt::{self, Display, Formatter};

use super::Remark;
use super::program::{Print, Printed, Shape};
use super::registers::Registers;
use crate::limits::{PRINT_BURST, PRINT_RATE};

/// Each `print` has an allowance of its own, so that a flood from one hides nothing from another.
pub(super) fn print(print: &Print, seconds: f64, registers: &mut Registers, remark: &mut impl FnMut(Remark)) {
    let [repaid, skipped] = registers.several(print.state);
    let repaid = repaid.max(seconds);
    if repaid - seconds > (PRINT_BURST - 0.5) / PRINT_RATE {
        return registers.set_several(print.state, [repaid, skipped + 1.0]);
    }
    remark(Remark::Printed { line: print.line, text: &Line { items: &print.items, registers, skipped } });
    registers.set_several(print.state, [repaid + PRINT_RATE.recip(), 0.0]);
}

struct Line<'a> {
    items: &'a [Printed],
    registers: &'a Registers,
    skipped: f64,
}

impl Line<'_> {
    fn value(&self, out: &mut Formatter, register: usize, shape: &Shape) -> fmt::Result {
        const PLACES: f64 = 1e6;
        let number = self.registers.get(register);
        match shape {
            Shape::Trigger => out.write_str(if number == 0.0 { "_" } else { "!" }),
            Shape::List(capacity, item) => {
                out.write_str("[")?;
                for index in 0..(number as usize).min(*capacity) {
                    out.write_str(if index == 0 { "" } else { ", " })?;
                    self.value(out, register + 1 + index * item.width(), item)?;
                }
                out.write_str("]")
            }
            _ if number.abs() >= 1e15 => write!(out, "{number:e}"),
            _ if number.abs() >= 1e9 => write!(out, "{number}"),
            _ => write!(out, "{}", (number * PLACES).round() / PLACES + 0.0),
        }
    }
}

impl Display for Line<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        for (index, item) in self.items.iter().enumerate() {
            out.write_str(if index == 0 { "" } else { " " })?;
            match item {
                Printed::Text(text) => out.write_str(text)?,
                Printed::Value(register, shape) => self.value(out, usize::from(*register), shape)?,
            }
        }
        if self.skipped > 0.0 { write!(out, "  (after {} left out)", self.skipped) } else { Ok(()) }
    }
}
