//! Events as JSON.

use rockpool_engine::{Span, Value};
use serde_json::{Value as Json, json};

/// A score can make a list that holds another twice, sixty levels deep. Past these limits a value is null.
const MOST_VALUES: usize = 10_000;
const MOST_LEVELS: usize = 32;

/// A long text counts as several values.
const BYTES_A_VALUE: usize = 16;

pub fn event(whole: Option<Span>, part: Span, value: Json) -> Json {
    let span = |span: Span| json!([span.begin.to_string(), span.end.to_string()]);
    json!({ "whole": whole.map(span), "part": span(part), "value": value })
}

pub fn value(value: Value) -> Json {
    let mut left = MOST_VALUES;
    convert(value, MOST_LEVELS, &mut left)
}

fn convert(value: Value, levels: usize, left: &mut usize) -> Json {
    if levels == 0 || *left == 0 {
        return Json::Null;
    }
    *left -= 1;
    match value {
        Value::Bool(truth) => truth.into(),
        Value::Number(number) if number.fract() == 0.0 && number.abs() < 1e15 => (number as i64).into(),
        Value::Number(number) => number.into(),
        Value::Text(text) => {
            *left = left.saturating_sub(text.len() / BYTES_A_VALUE);
            text.into()
        }
        Value::List(list) => list.iter().take(*left).map(|item| convert(item, levels - 1, left)).collect(),
        Value::Controls(controls) => {
            let newest_first: Vec<_> = controls.iter().collect();
            newest_first.into_iter().rev().map(|(name, value)| (name, convert(value, levels - 1, left))).collect()
        }
        _ => Json::Null,
    }
}
