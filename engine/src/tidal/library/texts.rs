//! Functions that make patterns of plain text, and text of other things.

use super::Parameter::{Any, Events, List as Items, ListOrText, Text as Plain};
use super::parts::{for_items, tuple};
use super::{Declaration, Form, declare};
use crate::pattern::{Args, Function, List, Machine, Outcome, Pattern, Side, Text, Value};
use crate::tidal::mistakes::NEEDS_WORD;
use crate::tidal::{strings, words};

pub(super) const FUNCTIONS: &[Declaration] = &[
    declare(
        &["parseBP_E", "fromString"],
        &[Plain("text")],
        "Reads a text that the score has put together as mini-notation.",
        r#"d1 $ s (parseBP_E ("bd*" ++ show 3))"#,
        Form::Source(|machine, given| {
            let text = machine.text_of(given.get(machine, 0))?;
            strings::parsed(machine, text)
        }),
    ),
    declare(
        &["show"],
        &[Any("value")],
        "A number as text.",
        r#"d1 $ when (elem '1' . show) rev $ s "bd sd""#,
        Form::Value(|machine, given| machine.text_of(given.get(machine, 0)).map(Value::Text)),
    ),
    declare(
        &["words"],
        &[Plain("text")],
        "A list of the words of a text.",
        r#"d1 $ s (listToPat (words "bd sd hh"))"#,
        Form::Value(split),
    ),
    declare(
        &["unwords"],
        &[Items("words")],
        "One text made of several, with spaces between them.",
        r#"d1 $ s (parseBP_E (unwords ["bd*2", "sd"]))"#,
        Form::Value(|machine, given| {
            let words = texts(machine, given.list(machine, 0)?)?;
            machine
                .compose(|machine| machine.write_joined(words, |machine| machine.write(format_args!(" "))))
                .map(Value::Text)
        }),
    ),
    declare(
        &["|++|", "|++", "++|"],
        &[Events("left"), Events("right")],
        "Joins the words of two patterns. The side that has a bar gives the rhythm.",
        r#"d1 $ s ("b s" |++ "d")"#,
        Form::Varied(|machine, name, both| {
            let side = [Side::Both, Side::Left, Side::Right].get(name).copied().unwrap_or(Side::Both);
            let join = Function::new(|machine, _, both| {
                machine.concatenated(both.get(machine, 0), both.get(machine, 1)).map(Value::Text)
            });
            let left = both.pattern(machine, 0)?;
            let right = both.pattern(machine, 1)?;
            machine.apply(side, left, right, join).map(Value::Pattern)
        }),
    ),
    declare(
        &["sseq", "step"],
        &[Plain("sound"), ListOrText("letters")],
        "A step sequencer. An `x` plays the sound, a digit plays its sample of that number, and any other letter is a rest.",
        r#"d1 $ s (sseq "bd" "x  x  1 ")"#,
        Form::Source(|machine, given| row(machine, given.get(machine, 0), given.list(machine, 1)?)),
    ),
    declare(
        &["sseq'", "step'"],
        &[Items("sounds"), ListOrText("letters")],
        "A step sequencer, where each digit plays that sound of the list, and an `x` plays the first.",
        r#"d1 $ s (sseq' ["bd", "sd"] "0  01 0 ")"#,
        Form::Source(|machine, given| {
            let sounds = Args::Many(texts(machine, given.list(machine, 0)?)?);
            sequenced(machine, given.list(machine, 1)?, |machine, digit| Ok(sounds.get(machine, digit.unwrap_or(0))))
        }),
    ),
    declare(
        &["sseqs", "steps"],
        &[Items("pairs")],
        "Several rows of `sseq` at once.",
        r#"d1 $ s (sseqs [("bd", "x  x"), ("hh", "xxxxxx")])"#,
        Form::Source(|machine, given| {
            let rows = for_items(machine, given.list(machine, 0)?, |machine, _, pair| {
                let pair = tuple(pair, 2)?;
                let sound = text(machine, pair.get(machine, 0))?;
                let letters = text(machine, pair.get(machine, 1)).and_then(|text| strings::letters(machine, text))?;
                row(machine, Value::Text(sound), letters)
            })?;
            machine.stack(rows)
        }),
    ),
    declare(
        &["lindenmayer", "lindenmayerI"],
        &[Any("generations"), Plain("rules"), Plain("start")],
        "Rewrites each letter of a text by rules such as `a:b,b:ab`, so many times. `lindenmayerI` gives a list of the digits.",
        r#"d1 $ n (listToPat (lindenmayerI 4 "0:07,7:0" "0")) # s "superpiano""#,
        Form::Varied(grow),
    ),
];

fn text(machine: &mut Machine, value: Value) -> Outcome<Text> {
    strings::text(machine, value)?.map_or_else(|| machine.text_of(value).map_err(|_| (&NEEDS_WORD).into()), Ok)
}

fn texts(machine: &mut Machine, items: List) -> Outcome<List> {
    machine.list(items.len(), |machine, index| text(machine, machine.memory().item(items, index)).map(Value::Text))
}

fn split(machine: &mut Machine, given: Args) -> Outcome<Value> {
    let whole = machine.text_of(given.get(machine, 0))?;
    let count = machine.read(whole)?.split_ascii_whitespace().count();
    let mut end = 0;
    let words = machine.list(count, |machine, _| {
        let rest = machine.memory().bytes(whole).get(end..).unwrap_or_default();
        let spaces = rest.iter().take_while(|byte| byte.is_ascii_whitespace()).count();
        let start = end + spaces;
        end = start + rest.iter().skip(spaces).take_while(|byte| !byte.is_ascii_whitespace()).count();
        machine.subtext(whole, start..end).map(Value::Text)
    });
    words.map(Value::List)
}

/// A step for each letter. `value` is given its digit, or none for an `x`.
fn sequenced(
    machine: &mut Machine,
    letters: List,
    value: impl Fn(&mut Machine, Option<usize>) -> Outcome<Value>,
) -> Outcome<Pattern> {
    let steps = for_items(machine, letters, |machine, _, letter| {
        let letter = machine.word_of(letter).unwrap_or_default();
        let value = match letter.parse() {
            Ok(digit) => value(machine, Some(digit))?,
            Err(_) if letter == "x" => value(machine, None)?,
            Err(_) => Value::Undefined,
        };
        if value == Value::Undefined { machine.silence() } else { machine.pure(value) }
    })?;
    machine.fastcat(steps)
}

fn row(machine: &mut Machine, sound: Value, letters: List) -> Outcome<Pattern> {
    sequenced(machine, letters, |machine, digit| match digit {
        Some(digit) => machine.list_of(&[sound, Value::count(digit)]).map(Value::List),
        None => Ok(sound),
    })
}

fn grow(machine: &mut Machine, name: usize, given: Args) -> Outcome<Value> {
    let rules = machine.text_of(given.get(machine, 1))?;
    let mut text = machine.text_of(given.get(machine, 2))?;
    for _ in 0..words::number(machine, given.get(machine, 0))? as usize {
        machine.spend(1)?;
        text = rewritten(machine, rules, text)?;
    }
    if name == 0 {
        return Ok(Value::Text(text));
    }
    let digits = machine.list(machine.memory().bytes(text).len(), |machine, index| {
        let byte = machine.memory().bytes(text).get(index).copied().unwrap_or_default();
        Ok(Value::Number(f64::from(byte) - f64::from(b'0')))
    });
    digits.map(Value::List)
}

fn rewritten(machine: &mut Machine, rules: Text, text: Text) -> Outcome<Text> {
    machine.compose(|machine| {
        let mut at = 0;
        while let Some(letter) = machine.memory().letter(text, at) {
            machine.spend(1)?;
            let mut start = 0;
            let rule = machine.read(rules)?.split(',').find_map(|rule| {
                let end = start + rule.len();
                start = end + 1;
                rule.strip_prefix(letter)?.strip_prefix(':').map(|result| end - result.len()..end)
            });
            match rule {
                Some(result) => machine.write_part(rules, result)?,
                None => machine.write(format_args!("{letter}"))?,
            }
            at += letter.len_utf8();
        }
        Ok(())
    })
}
