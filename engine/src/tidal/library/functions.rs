//! Haskell's functions of functions and of truths, and those that reach inside a pattern.

use std::cmp::Ordering;

use super::Parameter::{Any, Events, Function as Changer};
use super::parts::compare;
use super::{Declaration, FUNCTION, Form, PATTERN, Parameters, declare, lists};
use crate::pattern::{Args, Function, Join, Machine, Outcome, Side, Value};
use crate::tidal::evaluate::{apply, as_action};
use crate::tidal::words;

type Test = fn(Ordering) -> bool;

const BOTH: Parameters = &[Any("left"), Any("right")];

pub(super) const FUNCTIONS: &[Declaration] = &[
    declare(
        &["$", "$!"],
        &[FUNCTION, Any("value")],
        "Gives a function all that stands to its right, with no need for brackets.",
        r#"d1 $ fast 2 $ s "bd sd""#,
        Form::Value(|machine, given| apply(machine, given.get(machine, 0), Args::One(given.get(machine, 1)))),
    ),
    declare(
        &["&"],
        &[Any("value"), FUNCTION],
        "Gives a value to the function on its right.",
        r#"d1 (s "bd sd" & fast 2)"#,
        Form::Value(|machine, given| apply(machine, given.get(machine, 1), Args::One(given.get(machine, 0)))),
    ),
    declare(
        &["."],
        &[Changer("second"), Changer("first")],
        "One function made of two. The one on the right comes first.",
        r#"d1 $ every 2 (rev . fast 2) $ s "bd sd hh""#,
        Form::Value(|machine, both| {
            let both = both.to_list(machine)?;
            machine.closure(Function::capturing(Value::List(both), |machine, function, given| {
                let (first, rest) = given.to_list(machine)?.split_at(1);
                let halfway = apply(machine, function.captures().get(machine, 1), Args::Many(first))?;
                let all = machine.joined(Args::One(halfway), Args::Many(rest))?;
                apply(machine, function.captures().get(machine, 0), Args::Many(all))
            }))
        }),
    ),
    declare(
        &["id", "Just"],
        &[Any("value")],
        "Gives its value back unchanged.",
        r#"d1 $ layer [id, rev] $ s "bd sd""#,
        Form::Value(|machine, given| Ok(given.get(machine, 0))),
    ),
    declare(
        &["const"],
        &[Any("value"), Any("ignored")],
        "A function that always gives this value, so that it replaces a pattern.",
        r#"d1 $ every 4 (const $ s "cp*4") $ s "bd sd""#,
        Form::Value(|machine, given| Ok(given.get(machine, 0))),
    ),
    declare(
        &["flip"],
        &[FUNCTION, Any("second"), Any("first")],
        "Calls a function with its two arguments swapped.",
        r#"d1 $ flip fast (s "bd sd") 2"#,
        Form::Value(|machine, given| {
            apply(machine, given.get(machine, 0), Args::Two(given.get(machine, 2), given.get(machine, 1)))
        }),
    ),
    declare(
        &["<&>"],
        &[Any("values"), FUNCTION],
        "`<$>`, with the function on the right.",
        r#"d1 $ n (run 4 <&> (* 2)) # s "superpiano""#,
        Form::Value(|machine, both| each_value(machine, Args::Two(both.get(machine, 1), both.get(machine, 0)))),
    ),
    declare(
        &["<$"],
        &[Any("value"), PATTERN],
        "Gives every event of a pattern this value.",
        r#"d1 $ n (7 <$ run 4) # s "superpiano""#,
        Form::Change(|machine, given, pattern| {
            machine.map(
                pattern,
                Function::capturing(machine.plain(given.get(machine, 0)), |_, function, _| Ok(function.captured)),
            )
        }),
    ),
    declare(
        &["Arc"],
        &[Any("begin"), Any("end")],
        "The pair `(begin, end)`.",
        r#"d1 $ zoomArc (Arc 0 0.5) $ s "bd hh sd cp""#,
        Form::Value(|machine, both| both.to_list(machine).map(Value::List)),
    ),
    declare(
        &["start", "stop"],
        &[Any("arc")],
        "The first or the second half of an `Arc`. A number is both. For the start of a sample, use `begin`.",
        r#"d1 $ fast (stop (Arc 0 2)) $ s "bd""#,
        Form::Varied(|machine, name, given| match given.get(machine, 0) {
            Value::List(ends) => Ok(machine.memory().item(ends, name)),
            number => {
                machine.notice(
                    "`start` and `stop` are no parameters, so only the number is left",
                    "try `begin` and `end`",
                );
                Ok(number)
            }
        }),
    ),
    declare(
        &["uncurry"],
        &[FUNCTION, super::Parameter::List("pair")],
        "Calls a function with the two halves of a pair.",
        r#"d1 $ uncurry fast (2, s "bd sd")"#,
        Form::Value(|machine, given| apply(machine, given.get(machine, 0), Args::spread(given.get(machine, 1)))),
    ),
    declare(
        &["fmap", "<$>", "map", "withValue"],
        &[FUNCTION, Any("values")],
        "Calls a function for each value of a pattern or a list.",
        r#"d1 $ n ((* 2) <$> run 4) # s "superpiano""#,
        Form::Value(each_value),
    ),
    declare(
        &["<*>", "<*", "*>"],
        &[Events("functions"), PATTERN],
        "Gives a pattern of values to a pattern of functions. The rhythm comes from both, or from the side that the sign points at.",
        r#"d1 $ n ((+) <$> "0 12" <*> "0 4 7") # s "superpiano""#,
        Form::Varied(|machine, name, both| {
            let side = [Side::Both, Side::Left, Side::Right].get(name).copied().unwrap_or(Side::Both);
            let call =
                Function::new(|machine, _, both| apply(machine, both.get(machine, 0), Args::One(both.get(machine, 1))));
            let functions = both.pattern(machine, 0)?;
            let values = both.pattern(machine, 1)?;
            machine.apply(side, functions, values, call).map(Value::Pattern)
        }),
    ),
    declare(
        &[">>="],
        &[Any("values"), FUNCTION],
        "Plays, for each event, the pattern that the function makes of its value.",
        r#"d1 $ n ("2 3" >>= \count -> run (pure count)) # s "superpiano""#,
        Form::Value(bind),
    ),
    declare(
        &["innerJoin", "outerJoin", "unwrap", "squeezeJoin"],
        &[Events("patterns")],
        "Plays a pattern of patterns, in the rhythm of the inner ones, of the outer one or of both, or with each fitted into its event.",
        r#"d1 $ s $ squeezeJoin $ fmap (fast 2 . pure) "bd sd""#,
        Form::Varied(|machine, name, given| {
            let join = [Join::Inner, Join::Outer, Join::Mix, Join::Squeeze].get(name).copied().unwrap_or(Join::Mix);
            let patterns = given.pattern(machine, 0)?;
            machine.join(join, patterns).map(Value::Pattern)
        }),
    ),
    declare(
        &["==", "/=", "<", "<=", ">", ">="],
        BOTH,
        "Compares two numbers, words or lists.",
        r#"d1 $ n (filterValues (>= 2) (run 4)) # s "superpiano""#,
        Form::Varied(|machine, name, both| {
            const TESTS: [Test; 6] =
                [Ordering::is_eq, Ordering::is_ne, Ordering::is_lt, Ordering::is_le, Ordering::is_gt, Ordering::is_ge];
            let order = compare(machine, both.get(machine, 0), both.get(machine, 1))?;
            Ok(Value::Bool(TESTS.get(name).is_some_and(|test| test(order))))
        }),
    ),
    declare(
        &["&&", "||"],
        BOTH,
        "Whether both are true, or whether either is.",
        r#"d1 $ when (\c -> even c && c > 1) rev $ s "bd sd""#,
        Form::Varied(|machine, name, both| {
            let left = words::truth(machine, both.get(machine, 0))?;
            let right = words::truth(machine, both.get(machine, 1))?;
            Ok(Value::Bool(if name == 0 { left && right } else { left || right }))
        }),
    ),
    declare(
        &["not"],
        &[Any("truth")],
        "The opposite of a truth.",
        r#"d1 $ struct (not <$> "t(3,8)") $ s "hh""#,
        Form::Value(|machine, given| Ok(Value::Bool(!words::truth(machine, given.get(machine, 0))?))),
    ),
    declare(
        &["even", "odd"],
        &[Any("number")],
        "Whether a whole number is even, or odd.",
        r#"d1 $ when odd rev $ s "bd sd""#,
        Form::Varied(|machine, name, given| {
            Ok(Value::Bool(words::number(machine, given.get(machine, 0))?.rem_euclid(2.0) == name as f64))
        }),
    ),
    declare(
        &["False", "True", "otherwise"],
        &[],
        "The two truths. `otherwise` is `True`, for a last guard.",
        r#"d1 $ struct (listToPat [True, False, True]) $ s "bd""#,
        Form::Varied(|_, name, _| Ok(Value::Bool(name > 0))),
    ),
    declare(
        &["fromMaybe"],
        &[Any("default"), Any("value")],
        "A value, or the default in place of `Nothing`.",
        r#"d1 $ n (fromMaybe 0 (lookup 1 [(1, 7)])) # s "superpiano""#,
        Form::Value(|machine, given| Ok(given.get(machine, usize::from(given.get(machine, 1) != Value::Null)))),
    ),
    declare(
        &["Nothing"],
        &[],
        "No value, which `fromMaybes` makes a rest of.",
        r#"d1 $ n (fromMaybes [Just 0, Nothing]) # s "superpiano""#,
        Form::Value(|_, _| Ok(Value::Null)),
    ),
];

fn each_value(machine: &mut Machine, given: Args) -> Outcome<Value> {
    let function = given.function(machine, 0)?;
    match given.get(machine, 1) {
        Value::List(items) => {
            let changed =
                |machine: &mut Machine, index| machine.call(&function, Args::One(machine.memory().item(items, index)));
            machine.list(items.len(), changed).map(Value::List)
        }
        values => {
            let values = words::pattern(machine, values)?;
            machine.map(values, function).map(Value::Pattern)
        }
    }
}

/// For a pattern, a list, or an action whose result the rest of a `do` takes.
fn bind(machine: &mut Machine, given: Args) -> Outcome<Value> {
    let values = given.get(machine, 0);
    if as_action(machine, values).is_some() {
        let then = super::value(machine, "andThen").unwrap_or(Ok(Value::Null))?;
        return apply(machine, then, given);
    }
    if let Value::List(items) = values {
        return lists::concat_map(machine, given.get(machine, 1), items);
    }
    let values = words::pattern(machine, values)?;
    machine.bind(Join::Mix, values, given.function(machine, 1)?).map(Value::Pattern)
}
