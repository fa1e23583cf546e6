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
        let Some((whole, decimals)) = text.trim().split_once('.') else {
            let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
            return match (numerator.trim().parse(), denominator.trim().parse()) {
                (Ok(numerator), Ok(denominator @ 1..)) => Ok(Self::new(numerator, denominator)),
                _ => Err(ParseTimeError),
            };
        };
        let digits = format!("{whole}{decimals}").parse::<i128>().ok();
        let scale = u32::try_from(decimals.len()).ok().and_then(|places| 10i128.checked_pow(places));
        match (digits, scale) {
            (Some(digits), Some(scale)) if digits > i128::MIN && decimals.bytes().all(|byte| byte.is_ascii_digit()) => {
                Ok(Self::reduced(digits, scale))
            }
            _ => Err(ParseTimeError),
        }
    }
}
