//! Functions that add to the language, or act on the lanes of a score.

use super::{Declaration, Form, call};
use crate::diagnostic::Site;
use crate::limits::Budget;
use crate::pattern::{Args, Effects, Function, Join, List, Machine, Outcome, Pattern, Problem, Record, Side, Value};

const EXAMPLE: &str = r#"register('up', (by, x) => x.add(note(by))); note("c e").up("<0 7>")"#;

pub(super) const FUNCTIONS: &[Declaration] = &[
    Declaration {
        names: &["register"],
        parameters: &["name", "function", "lifted?", "keepsSteps?", "join?"],
        doc: "Adds a method, and returns it as a function. The pattern is its last parameter. The others get plain values, unless `lifted` is false.",
        example: EXAMPLE,
        form: Form::Utility(register),
    },
    Declaration {
        names: &["createParam", "registerControl"],
        parameters: &["name"],
        doc: "Adds a control, and returns it as a function.",
        example: r#"const shine = createParam('shine'); note("c e").shine("0 1")"#,
        form: Form::Utility(|machine, name| add_control(machine, name.get(machine, 0))),
    },
    Declaration {
        names: &["createParams"],
        parameters: &["...names"],
        doc: "Adds several controls, and returns an object of them.",
        example: r#"const { x, y } = createParams('x', 'y'); note("c e").x(0).y("0 1")"#,
        form: Form::Utility(|machine, names| by_name(machine, names, add_control)),
    },
    Declaration {
        names: &["all"],
        parameters: &["function"],
        doc: "Applies the function to the whole score.",
        example: r#"all(x => x.fast("<1 2>")); $: s("bd sd")"#,
        form: Form::Command(|machine, function| {
            for_lanes(machine, function, |effects, change| effects.all.push(change))
        }),
    },
    Declaration {
        names: &["each"],
        parameters: &["function"],
        doc: "Applies the function to each lane, before `all`. Only the last call counts.",
        example: r#"each(rev); $: s("bd sd")"#,
        form: Form::Command(|machine, function| {
            for_lanes(machine, function, |effects, change| effects.each = Some(change))
        }),
    },
    Declaration {
        names: &["p"],
        parameters: &["name"],
        doc: "Makes the pattern a lane of that name, as a label does.",
        example: "['bd*2', 'hh*3'].forEach((text, i) => s(mini(text)).p(i))",
        form: Form::Method(|machine, name, pattern| {
            let name = machine.text_of(name.get(machine, 0))?;
            machine.add_statement(Some(name), pattern).map(|()| Value::Pattern(pattern))
        }),
    },
    Declaration {
        names: &["q"],
        parameters: &["name"],
        doc: "A muted `p`.",
        example: r#"s("bd*2").p(1); s("hh*3").q(2)"#,
        form: Form::Method(|_, _, _| Ok(Value::Null)),
    },
    Declaration {
        names: &["hush"],
        parameters: &[],
        doc: "As a function, takes away the lanes and the `each` that come before it.",
        example: r#"$: s("sd*8"); hush(); $: s("bd")"#,
        form: Form::Command(|machine, _| {
            if let Some(effects) = machine.effects() {
                (effects.statements, effects.each) = Default::default();
            }
            Ok(())
        }),
    },
];

fn for_lanes(machine: &mut Machine, function: Args, keep: fn(&mut Effects, (Value, Site))) -> Outcome<()> {
    // Each is later tried out on a budget of its own, so a loop must not be able to make thousands.
    const COST: usize = Budget::REHEARSAL.steps;
    let change = (function.get(machine, 0), machine.site);
    // `pianoroll({ ... })` gives null, and changes nothing.
    if change.0 != Value::Null {
        machine.function(change.0).and(machine.spend(COST))?;
        if let Some(effects) = machine.effects() {
            keep(effects, change);
        }
    }
    Ok(())
}

fn add_method(machine: &mut Machine, name: Value, method: Function) -> Outcome<()> {
    let prototype = machine.settings().methods.map_or(Value::Undefined, Value::Shared);
    let method = machine.closure(method)?;
    machine.set_member(prototype, name, method)
}

/// An object with what `add` returns for each name.
fn by_name(
    machine: &mut Machine,
    names: Args,
    mut add: impl FnMut(&mut Machine, Value) -> Outcome<Value>,
) -> Outcome<Value> {
    let added = (0..names.len()).try_fold(Record::EMPTY, |added, index| {
        let name = machine.text_of(names.get(machine, index))?;
        add(machine, Value::Text(name)).and_then(|function| machine.with_field(added, name, function))
    });
    added.map(Value::Record)
}

fn add_control(machine: &mut Machine, name: Value) -> Outcome<Value> {
    let keys = Args::spread(name).to_list(machine).map(Value::List)?;
    let method = Function::capturing(keys, |machine, function, value| {
        let target = machine.pattern(machine.receiver)?;
        super::controls::set_keys(machine, function.captured_list(), value.get(machine, 0), target).map(Value::Pattern)
    });
    add_method(machine, Args::spread(name).get(machine, 0), method)?;
    machine.closure(Function::capturing(keys, |machine, function, value| {
        super::controls::with_keys(machine, function.captured_list(), value.get(machine, 0)).map(Value::Pattern)
    }))
}

/// The arguments of `register`.
#[derive(Clone, Copy)]
struct Registered(Args);

impl Registered {
    const FIELDS: usize = 5;

    /// How many arguments it takes besides the pattern.
    fn parameters(self, machine: &Machine) -> Outcome<usize> {
        let arity = machine.arity(&self.0.function(machine, 1)?).filter(|arity| *arity > 0);
        Ok(arity.ok_or(Problem::MisusedFunction(
            "this needs a function whose last parameter is the pattern, and that has no defaults",
        ))? - 1)
    }

    fn apply(self, machine: &mut Machine, arguments: List, target: Pattern) -> Outcome<Value> {
        let [_, function, lifted, keeps_steps, join] = [0, 1, 2, 3, 4].map(|index| self.0.get(machine, index));
        let call = machine.capture(&[function, Value::Pattern(target)], |machine, call, values| {
            let all = machine.appended(values.list(machine, 0)?, call.captures().get(machine, 1))?;
            machine.invoke(call.captures().get(machine, 0), Args::Many(all))
        })?;
        let is_constant =
            machine.memory().items(arguments).iter().all(|argument| machine.constant(*argument).is_some());
        let made = if lifted != Value::Undefined && !machine.memory().truthy(lifted) {
            let patterns = machine.list(arguments.len(), |machine, index| {
                machine.reify(machine.memory().item(arguments, index)).map(Value::Pattern)
            })?;
            machine.call(&call, Args::One(Value::List(patterns))).and_then(|made| machine.pattern(made))?
        } else if join.given().is_some() && !is_constant {
            let patterns = machine.gather(Side::Left, arguments).and_then(|values| machine.map(values, call))?;
            machine.transform(join, patterns)?
        } else {
            machine.lift_function(Join::Inner, call, arguments)?
        };
        let steps = machine.steps(if machine.memory().truthy(keeps_steps) { target } else { made });
        machine.with_steps(made, steps).map(Value::Pattern)
    }
}

fn register(machine: &mut Machine, arguments: Args) -> Outcome<Value> {
    Registered(arguments).parameters(machine)?;
    let add = |machine: &mut Machine, name: Value| {
        let fields = machine.list(Registered::FIELDS, |machine, index| Ok(arguments.get(machine, index)))?;
        add_method(machine, name, Function::capturing(Value::List(fields), call_method))?;
        let plain = machine.text_of(name).and_then(|name| {
            machine.compose(|machine| {
                machine.write(format_args!("_")).and_then(|()| machine.write_value(Value::Text(name)))
            })
        })?;
        add_method(machine, Value::Text(plain), Function::capturing(arguments.get(machine, 1), call_plain))?;
        machine.closure(Function::capturing(Value::List(fields), call_function))
    };
    match arguments.get(machine, 0) {
        Value::List(names) => by_name(machine, Args::Many(names), add),
        name => add(machine, name),
    }
}

fn call_method(machine: &mut Machine, function: &Function, arguments: Args) -> Outcome<Value> {
    let registered = Registered(function.captures());
    let target = machine.pattern(machine.receiver)?;
    let wanted = registered.parameters(machine)?;
    let arguments = arguments.to_list(machine)?;
    match arguments.len() {
        given if given == wanted => registered.apply(machine, arguments, target),
        _ if wanted == 1 => call::as_one(machine, arguments).and_then(|one| registered.apply(machine, one, target)),
        given => Err(Problem::arguments(wanted..=wanted, given, "")),
    }
}

/// The method with `_` before its name, which passes on its arguments as they are.
fn call_plain(machine: &mut Machine, function: &Function, arguments: Args) -> Outcome<Value> {
    let all = machine.joined(arguments, Args::One(machine.receiver))?;
    machine.invoke(function.captured, Args::Many(all))
}

/// It captures the fields of its [`Registered`], and then the arguments so far.
fn call_function(machine: &mut Machine, function: &Function, new: Args) -> Outcome<Value> {
    let all = machine.joined(function.captures(), new)?;
    let (fields, arguments) = all.split_at(Registered::FIELDS);
    let registered = Registered(Args::Many(fields));
    let (own, rest) = arguments.split_at(registered.parameters(machine)?);
    if rest.len() == 0 {
        return machine.closure(Function { captured: Value::List(all), ..*function });
    }
    Args::Many(rest).pattern(machine, 0).and_then(|target| registered.apply(machine, own, target))
}
