//! Haskell's functions of lists. An endless list has [`ENDLESS_ITEMS`] items here.

use super::Parameter::{Any, ListOrText as Items};
use super::arithmetic::Operation;
use super::parts::{compare, wrapped};
use super::{Declaration, FUNCTION, Form, Parameters, declare};
use crate::limits::ENDLESS_ITEMS;
use crate::pattern::{Args, List, Machine, Outcome, Value};
use crate::tidal::evaluate::apply;
use crate::tidal::mistakes::{NEEDS_LIST, TOO_SHORT};
use crate::tidal::words;

const LIST: Parameters = &[Items("list")];

pub(super) const FUNCTIONS: &[Declaration] = &[
    declare(
        &["enumFromTo"],
        &[Any("first"), Any("last")],
        "The list `[first .. last]`.",
        r#"d1 $ n (listToPat [0 .. 3]) # s "superpiano""#,
        Form::Value(|machine, ends| range(machine, ends.get(machine, 0), 1.0, ends.get(machine, 1))),
    ),
    declare(
        &["enumFromThenTo"],
        &[Any("first"), Any("second"), Any("last")],
        "The list `[first, second .. last]`, in steps as wide as its first.",
        r#"d1 $ n (listToPat [0, 3 .. 12]) # s "superpiano""#,
        Form::Value(|machine, given| {
            let step = words::number(machine, given.get(machine, 1))? - words::number(machine, given.get(machine, 0))?;
            range(machine, given.get(machine, 0), step, given.get(machine, 2))
        }),
    ),
    declare(
        &["!!", "!!!"],
        &[Items("list"), Any("index")],
        "An item of a list, counted from 0. With three signs the index wraps round.",
        r#"d1 $ s $ (["bd", "sd", "cp"] !!) <$> "0 2 1""#,
        Form::Varied(|machine, name, given| {
            let items = given.list(machine, 0)?;
            let index = words::number(machine, given.get(machine, 1))?;
            let is_there = name == 1 || (0.0..items.len() as f64).contains(&index);
            wrapped(machine, items, index as i64).filter(|_item| is_there).ok_or((&TOO_SHORT).into())
        }),
    ),
    declare(
        &["++"],
        &[Items("first"), Items("second")],
        "One list after another.",
        r#"d1 $ n (listToPat ([0, 4] ++ [7])) # s "superpiano""#,
        Form::Value(|machine, both| {
            machine.joined(Args::spread(both.get(machine, 0)), Args::spread(both.get(machine, 1))).map(Value::List)
        }),
    ),
    declare(
        &[":"],
        &[Any("item"), Items("list")],
        "A list with one more item in front.",
        r#"d1 $ n (listToPat (12 : [0, 4])) # s "superpiano""#,
        Form::Value(|machine, both| {
            machine.joined(Args::One(both.get(machine, 0)), Args::spread(both.get(machine, 1))).map(Value::List)
        }),
    ),
    declare(
        &["length"],
        LIST,
        "How many items a list has.",
        r#"d1 $ fast (length [1, 2, 3]) $ s "bd""#,
        Form::Value(|machine, given| Ok(Value::count(given.list(machine, 0)?.len()))),
    ),
    declare(
        &["null"],
        LIST,
        "Whether a list is empty.",
        r#"d1 $ if null [] then s "bd" else s "sd""#,
        Form::Value(|machine, given| Ok(Value::Bool(given.list(machine, 0)?.len() == 0))),
    ),
    declare(
        &["head", "fst", "snd", "last"],
        LIST,
        "The first item of a list or a pair, the second, or the last.",
        r#"d1 $ n (last [0, 4, 7]) # s "superpiano""#,
        Form::Varied(|machine, name, given| {
            let index = [0, 0, 1, -1].get(name).copied().unwrap_or_default();
            wrapped(machine, given.list(machine, 0)?, index).ok_or((&TOO_SHORT).into())
        }),
    ),
    declare(
        &["tail", "init"],
        LIST,
        "A list without its first item, or without its last.",
        r#"d1 $ n (listToPat (tail [0, 4, 7])) # s "superpiano""#,
        Form::Varied(|machine, name, given| {
            let items = given.list(machine, 0)?;
            let kept = items.len().checked_sub(1).ok_or(&TOO_SHORT)?;
            let (before, _) = items.split_at(kept);
            let (_, after) = items.split_at(1);
            Ok(Value::List(if name == 0 { after } else { before }))
        }),
    ),
    declare(
        &["take", "drop"],
        &[Any("count"), Items("list")],
        "The first so many items of a list, or those after them.",
        r#"d1 $ n (listToPat (take 5 (cycle [0, 7]))) # s "superpiano""#,
        Form::Varied(|machine, name, given| {
            let count = words::number(machine, given.get(machine, 0))?;
            let (before, after) = given.list(machine, 1)?.split_at(count as usize);
            Ok(Value::List(if name == 0 { before } else { after }))
        }),
    ),
    declare(
        &["reverse"],
        LIST,
        "A list backwards.",
        r#"d1 $ n (listToPat (reverse [0, 4, 7])) # s "superpiano""#,
        Form::Value(|machine, given| {
            let items = given.list(machine, 0)?;
            machine
                .list(items.len(), |machine, index| Ok(machine.memory().item(items, items.len() - 1 - index)))
                .map(Value::List)
        }),
    ),
    declare(
        &["replicate"],
        &[Any("count"), Any("item")],
        "A list of so many copies.",
        r#"d1 $ fastcat $ replicate 3 $ s "bd hh""#,
        Form::Value(|machine, given| {
            let count = words::number(machine, given.get(machine, 0))?;
            machine.list(count as usize, |machine, _| Ok(given.get(machine, 1))).map(Value::List)
        }),
    ),
    declare(
        &["cycle", "repeat"],
        &[Any("items")],
        "A list over and over, or one item over and over.",
        r#"d1 $ n (listToPat (take 5 (cycle [0, 7]))) # s "superpiano""#,
        Form::Varied(|machine, name, given| {
            let items =
                if name == 0 { given.get(machine, 0).as_list().ok_or(&NEEDS_LIST)? } else { given.to_list(machine)? };
            machine
                .list(ENDLESS_ITEMS, |machine, index| wrapped(machine, items, index as i64).ok_or((&TOO_SHORT).into()))
                .map(Value::List)
        }),
    ),
    declare(
        &["iterate"],
        &[FUNCTION, Any("first")],
        "A value, then what the function makes of it, then what it makes of that, and so on.",
        r#"d1 $ cat $ take 3 $ iterate (fast 2) $ s "bd""#,
        Form::Value(iterate),
    ),
    declare(
        &["filter"],
        &[FUNCTION, Items("list")],
        "The items for which the function gives `True`.",
        r#"d1 $ n (listToPat (filter even [0 .. 7])) # s "superpiano""#,
        Form::Value(|machine, given| {
            let items = given.list(machine, 1)?;
            let kept = machine.sifted(items.len(), |machine, index| {
                let item = machine.memory().item(items, index);
                let verdict = apply(machine, given.get(machine, 0), Args::One(item))?;
                Ok(words::truth(machine, verdict)?.then_some(item))
            });
            kept.map(Value::List)
        }),
    ),
    declare(
        &["takeWhile", "dropWhile"],
        &[FUNCTION, Items("list")],
        "The items before the first for which the function gives `False`, or those from it on.",
        r#"d1 $ n (listToPat (takeWhile (< 12) [0, 5 ..])) # s "superpiano""#,
        Form::Varied(|machine, name, given| {
            let items = given.list(machine, 1)?;
            let (before, after) = items.split_at(first_that_is(machine, false, given.get(machine, 0), items)?);
            Ok(Value::List(if name == 0 { before } else { after }))
        }),
    ),
    declare(
        &["any"],
        &[FUNCTION, Items("list")],
        "Whether the function gives `True` for some item.",
        r#"d1 $ when (\c -> any (== c) [1, 3]) rev $ s "bd sd""#,
        Form::Value(|machine, given| {
            let items = given.list(machine, 1)?;
            Ok(Value::Bool(first_that_is(machine, true, given.get(machine, 0), items)? < items.len()))
        }),
    ),
    declare(
        &["sort"],
        LIST,
        "A list in rising order.",
        r#"d1 $ n (listToPat (sort [7, 0, 4])) # s "superpiano""#,
        Form::Value(|machine, given| sorted(machine, given.list(machine, 0)?)),
    ),
    declare(
        &["foldl1", "foldr1"],
        &[FUNCTION, Items("list")],
        "Combines the items of a list, from the left or from the right.",
        r#"d1 $ foldl1 overlay [s "bd*2", s "hh*3"]"#,
        Form::Varied(|machine, name, given| {
            let items = given.list(machine, 1)?;
            let last = items.len().checked_sub(1).ok_or(&TOO_SHORT)?;
            let (start, rest) = if name == 0 { (0, items.split_at(1).1) } else { (last, items.split_at(last).0) };
            folded(machine, name == 0, given.get(machine, 0), machine.memory().item(items, start), rest)
        }),
    ),
    declare(
        &["scanl"],
        &[FUNCTION, Any("start"), Items("list")],
        "A list of a value and of all that `foldl` makes of it on its way.",
        r#"d1 $ n (listToPat (scanl (+) 0 [4, 3, 5])) # s "superpiano""#,
        Form::Value(|machine, given| {
            let items = given.list(machine, 2)?;
            let mut so_far = given.get(machine, 1);
            let all = machine.list(items.len() + 1, |machine, index| {
                if let Some(last) = index.checked_sub(1) {
                    so_far =
                        apply(machine, given.get(machine, 0), Args::Two(so_far, machine.memory().item(items, last)))?;
                }
                Ok(so_far)
            });
            all.map(Value::List)
        }),
    ),
    declare(
        &["concat"],
        &[Items("lists")],
        "One list made of several.",
        r#"d1 $ n (listToPat (concat [[0, 4], [7]])) # s "superpiano""#,
        Form::Value(|machine, given| concat(machine, given.list(machine, 0)?)),
    ),
    declare(
        &["concatMap"],
        &[FUNCTION, Items("list")],
        "One list made of those that the function gives for each item.",
        r#"d1 $ n (listToPat [a + b | a <- [0, 12], b <- [0, 7]]) # s "superpiano""#,
        Form::Value(|machine, given| concat_map(machine, given.get(machine, 0), given.list(machine, 1)?)),
    ),
    declare(
        &["zip"],
        &[Items("first"), Items("second")],
        "A list of pairs, with an item from each list.",
        r#"d1 $ timeCat $ zip [3, 1] [s "bd", s "sd"]"#,
        Form::Value(|machine, both| zipped(machine, both, 0, |machine, pair| pair.to_list(machine).map(Value::List))),
    ),
    declare(
        &["zipWith"],
        &[FUNCTION, Items("first"), Items("second")],
        "Calls a function with an item from each list in turn.",
        r#"d1 $ stack $ zipWith fast [2, 3] [s "bd", s "hh"]"#,
        Form::Value(|machine, given| {
            zipped(machine, given, 1, |machine, pair| apply(machine, given.get(machine, 0), pair))
        }),
    ),
    declare(
        &["foldl", "foldr"],
        &[FUNCTION, Any("start"), Items("list")],
        "Combines a value with each item in turn, from the left or from the right.",
        r#"d1 $ foldr ($) (s "bd sd") [rev, fast 2]"#,
        Form::Varied(|machine, name, given| {
            folded(machine, name == 0, given.get(machine, 0), given.get(machine, 1), given.list(machine, 2)?)
        }),
    ),
    declare(
        &["sum", "product", "minimum", "maximum"],
        LIST,
        "The numbers of a list added up or multiplied, or the least or the greatest of them.",
        r#"d1 $ fast (sum [1, 2]) $ s "bd""#,
        Form::Varied(|machine, name, given| {
            const WAYS: [(Operation, f64); 4] = [
                (Operation::Add, 0.0),
                (Operation::Multiply, 1.0),
                (Operation::Least, f64::INFINITY),
                (Operation::Most, f64::NEG_INFINITY),
            ];
            let (operation, start) = WAYS.get(name).copied().ok_or(&TOO_SHORT)?;
            let items = given.list(machine, 0)?;
            machine.spend(items.len())?;
            (0..items.len()).try_fold(Value::Number(start), |so_far, index| {
                operation.combine(machine, so_far, machine.plain(machine.memory().item(items, index)))
            })
        }),
    ),
    declare(
        &["elem", "notElem"],
        &[Any("item"), Items("list")],
        "Whether a list has an item, or lacks it.",
        r#"d1 $ when (`elem` [1, 3]) rev $ s "bd sd""#,
        Form::Varied(|machine, name, given| {
            let items = given.list(machine, 1)?;
            machine.spend(items.len())?;
            let mut is_there = false;
            for index in 0..items.len() {
                is_there |= compare(machine, given.get(machine, 0), machine.memory().item(items, index))?.is_eq();
            }
            Ok(Value::Bool(is_there == (name == 0)))
        }),
    ),
    declare(
        &["lookup"],
        &[Any("key"), Items("pairs")],
        "The second half of the pair that begins with the key, or else `Nothing`.",
        r#"d1 $ n (fromMaybes [lookup 1 [(1, 7)]]) # s "superpiano""#,
        Form::Value(|machine, given| {
            Ok(lookup(machine, given.get(machine, 0), given.list(machine, 1)?)?.unwrap_or(Value::Null))
        }),
    ),
];

/// As in Haskell, it goes on until it is half a step past its end.
fn range(machine: &mut Machine, first: Value, step: f64, last: Value) -> Outcome<Value> {
    let first = words::number(machine, first)?;
    let count = match last {
        _ if step == 0.0 => ENDLESS_ITEMS,
        Value::Null => ENDLESS_ITEMS,
        last => {
            let steps = (words::number(machine, last)? - first) / step;
            let is_whole = first.fract() == 0.0 && step.fract() == 0.0;
            (if is_whole { steps + 1.0 } else { steps + 1.5 }) as usize
        }
    };
    machine.list(count, |_, index| Ok(Value::Number(first + step * index as f64))).map(Value::List)
}

/// Patterns nest deeper with each item, so that list is kept short.
fn iterate(machine: &mut Machine, given: Args) -> Outcome<Value> {
    const PATTERNS: usize = 32;
    let mut next = given.get(machine, 1);
    let count = if next.as_pattern().is_some() { PATTERNS } else { ENDLESS_ITEMS };
    let items = machine.list(count, |machine, index| {
        if index > 0 {
            next = apply(machine, given.get(machine, 0), Args::One(next))?;
        }
        Ok(next)
    });
    items.map(Value::List)
}

fn folded(machine: &mut Machine, is_from_left: bool, function: Value, start: Value, items: List) -> Outcome<Value> {
    (0..items.len()).try_fold(start, |so_far, index| {
        let item = |index| machine.memory().item(items, index);
        let both = if is_from_left {
            Args::Two(so_far, item(index))
        } else {
            Args::Two(item(items.len() - 1 - index), so_far)
        };
        apply(machine, function, both)
    })
}

/// The place of the first item for which `test` gives this truth, or else the length.
fn first_that_is(machine: &mut Machine, truth: bool, test: Value, items: List) -> Outcome<usize> {
    for index in 0..items.len() {
        let verdict = apply(machine, test, Args::One(machine.memory().item(items, index)))?;
        if words::truth(machine, verdict)? == truth {
            return Ok(index);
        }
    }
    Ok(items.len())
}

/// It inserts each item, since a comparison can fail and the standard stable sort allocates.
fn sorted(machine: &mut Machine, items: List) -> Outcome<Value> {
    let sorted = machine.blank_list(items.len())?;
    for count in 0..items.len() {
        let item = machine.memory().item(items, count);
        let mut place = count;
        while place > 0 && compare(machine, item, machine.memory().item(sorted, place - 1))?.is_lt() {
            machine.spend(1)?;
            machine.assign(sorted, place, machine.memory().item(sorted, place - 1));
            place -= 1;
        }
        machine.assign(sorted, place, item);
    }
    Ok(Value::List(sorted))
}

fn concat(machine: &mut Machine, lists: List) -> Outcome<Value> {
    let length = |list: &Value| list.as_list().map(List::len).ok_or(&NEEDS_LIST);
    let all = machine.blank_list(machine.memory().items(lists).iter().map(length).sum::<Result<usize, _>>()?)?;
    let mut filled = 0;
    machine.spend(lists.len())?;
    for place in 0..lists.len() {
        let items = Args::Many(lists).list(machine, place)?;
        for index in 0..items.len() {
            machine.assign(all, filled, machine.memory().item(items, index));
            filled += 1;
        }
    }
    Ok(Value::List(all))
}

pub(super) fn concat_map(machine: &mut Machine, function: Value, items: List) -> Outcome<Value> {
    let lists = machine
        .list(items.len(), |machine, index| apply(machine, function, Args::One(machine.memory().item(items, index))))?;
    concat(machine, lists)
}

/// `first` is the place of the two lists among the arguments.
fn zipped(
    machine: &mut Machine,
    given: Args,
    first: usize,
    join: impl Fn(&mut Machine, Args) -> Outcome<Value>,
) -> Outcome<Value> {
    let left = given.list(machine, first)?;
    let right = given.list(machine, first + 1)?;
    let joined = machine.list(left.len().min(right.len()), |machine, index| {
        join(machine, Args::Two(machine.memory().item(left, index), machine.memory().item(right, index)))
    });
    joined.map(Value::List)
}

pub(super) fn lookup(machine: &mut Machine, key: Value, pairs: List) -> Outcome<Option<Value>> {
    for index in 0..pairs.len() {
        machine.spend(1)?;
        let pair = super::parts::tuple(machine.memory().item(pairs, index), 2)?;
        if compare(machine, key, pair.get(machine, 0))?.is_eq() {
            return Ok(Some(pair.get(machine, 1)));
        }
    }
    Ok(None)
}
