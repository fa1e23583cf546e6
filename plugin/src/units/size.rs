//! The size of a file.

use std::fmt;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bytes(pub u64);

/// In powers of ten, as file managers and downloads have it.
impl fmt::Display for Bytes {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bytes = self.0 as f64;
        let (unit, name) = match self.0 {
            0..1_000_000 => return write!(formatter, "{} kB", self.0.div_ceil(1000)),
            1_000_000..1_000_000_000 => (1e6, "MB"),
            _ => (1e9, "GB"),
        };
        write!(formatter, "{} {name}", (10.0 * bytes / unit).round() / 10.0)
    }
}
