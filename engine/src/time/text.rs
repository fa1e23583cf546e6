//! Times as they are written.

use std::fmt;
use std::str::FromStr;

use super::Time;

impl fmt::Display for Time {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.reduced().fmt(formatter)
    }
}

impl fmt::Debug for Time {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

/// The text was not a number of cycles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected a whole number, a fraction such as 3/4 or a decimal such as 0.75")]
#[non_exhaustive]
pub struct ParseTimeError;

impl FromStr for Time {
    type Err = ParseTimeError;

    /// Reads `3`, `-3/4` or `0.75`, exactly.
    fn from_str(text: &str) -> Result<Self, ParseTimeError> {
        let time = match text.trim().split_once('.') {
            Some((whole, decimals)) => parse_decimal(whole, decimals),
            None => parse_fraction(text),
        };
        time.ok_or(ParseTimeError)
    }
}

fn parse_fraction(text: &str) -> Option<Time> {
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    let numerator = numerator.trim().parse().ok()?;
    let denominator = denominator.trim().parse().ok()?;
    if denominator < 1 {
        return None;
    }
    Some(Time::new(numerator, denominator))
}

/// Reads what stands before and after a decimal point.
fn parse_decimal(whole: &str, decimals: &str) -> Option<Time> {
    let digits: i128 = format!("{whole}{decimals}").parse().ok()?;
    let scale = 10i128.checked_pow(decimals.len().try_into().ok()?)?;
    // The lowest integer has no absolute value.
    if digits == i128::MIN || !decimals.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    Some(Time::reduced(digits, scale))
}
