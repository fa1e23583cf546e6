//! Functions that add to the language, or act on the lanes of a score.

use super::arguments::{as_one, at_most};
use super::{Declaration, Form, controls};

use crate::effects::{Effects, LaneTransform};
use crate::limits::Budget;
use crate::pattern::{Args, Function, Join, List, Machine, Outcome, Pattern, Problem, Record, Side, Value};

pub(super) const FUNCTIONS: &[Declaration] = &[
    Declaration {
        names: &["register"],
        parameters: &["name", "function", "lifted?", "keepsSteps?", "join?"],
        doc: "Adds a method, and returns it as a function. The pattern is its last parameter. \
            The others get plain values, unless `lifted` is false.",
        example: r#"register('up', (by, x) => x.add(note(by))); note("c e").up("<0 7>")"#,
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
            for_lanes(machine, function, |effects, transform| effects.all.push(transform))
        }),
    },
    Declaration {
        names: &["each"],
        parameters: &["function"],
        doc: "Applies the function to each lane, before `all`. Only the last call counts.",
        example: r#"each(rev); $: s("bd sd")"#,
        form: Form::Command(|machine, function| {
            for_lanes(machine, function, |effects, transform| effects.each = Some(transform))
        }),
    },
    Declaration {
        names: &["p"],
        parameters: &["name"],
        doc: "Makes the pattern a lane of that name, as a label does.",
        example: "['bd*2', 'hh*3'].forEach((text, i) => s(mini(text)).p(i))",
        form: Form::Method(|machine, name, pattern| {
            let name = machine.text_of(name.get(machine, 0))?;
            machine.add_statement(Some(name), pattern)?;
            Ok(Value::Pattern(pattern))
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
                effects.statements.clear();
                effects.each = None;
            }
            Ok(())
        }),
    },
];

/// Checks the function that `all` or `each` is given, and lets `keep` store it with the site of the call.
fn for_lanes(machine: &mut Machine, arguments: Args, keep: fn(&mut Effects, LaneTransform)) -> Outcome<()> {
    // Each function is later tried out on a budget of its own, so a loop must not be able to make thousands.
    const COST: usize = Budget::REHEARSAL.steps;
    let function = arguments.get(machine, 0);
    // `pianoroll({ ... })` gives null, and changes nothing.
    if function == Value::Null {
        return Ok(());
    }
    machine.function(function)?;
    machine.spend(COST)?;
    let site = machine.site;
    if let Some(effects) = machine.effects() {
        keep(effects, LaneTransform { function, site });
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
    let mut added = Record::EMPTY;
    for index in 0..names.len() {
        let name = machine.text_of(names.get(machine, index))?;
        let function = add(machine, Value::Text(name))?;
        added = machine.with_field(added, name, function)?;
    }
    Ok(Value::Record(added))
}

fn add_control(machine: &mut Machine, name: Value) -> Outcome<Value> {
    let keys = Args::spread(name).to_list(machine).map(Value::List)?;
    let method = Function::capturing(keys, |machine, function, value| {
        let target = machine.pattern(machine.receiver)?;
        controls::set_keys(machine, function.captured_list(), value.get(machine, 0), target).map(Value::Pattern)
    });
    add_method(machine, Args::spread(name).get(machine, 0), method)?;
    machine.closure(Function::capturing(keys, |machine, function, value| {
        controls::with_keys(machine, function.captured_list(), value.get(machine, 0)).map(Value::Pattern)
    }))
}

/// The arguments of `register`.
#[derive(Clone, Copy)]
struct Registered(Args);

impl Registered {
    // The place of each argument. The name is the first.
    const FUNCTION: usize = 1;
    const LIFTED: usize = 2;
    const KEEPS_STEPS: usize = 3;
    const JOIN: usize = 4;
    const FIELDS: usize = 5;

    /// How many arguments the registered function takes besides the pattern.
    fn parameters(self, machine: &Machine) -> Outcome<usize> {
        let function = self.0.function(machine, Self::FUNCTION)?;
        match machine.arity(&function) {
            Some(arity @ 1..) => Ok(arity - 1),
            _ => Err(Problem::MisusedFunction(
                "this needs a function whose last parameter is the pattern, and that has no defaults",
            )),
        }
    }

    fn apply(self, machine: &mut Machine, arguments: List, target: Pattern) -> Outcome<Value> {
        let function = self.0.get(machine, Self::FUNCTION);
        let lifted = self.0.get(machine, Self::LIFTED);
        let keeps_steps = self.0.get(machine, Self::KEEPS_STEPS);
        let join = self.0.get(machine, Self::JOIN);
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
            let made = machine.call(&call, Args::One(Value::List(patterns)))?;
            machine.pattern(made)?
        } else if join.given().is_some() && !is_constant {
            let values = machine.gather(Side::Left, arguments)?;
            let patterns = machine.map(values, call)?;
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
        let text = machine.text_of(name)?;
        let plain = machine.compose(|machine| {
            machine.write(format_args!("_"))?;
            machine.write_value(Value::Text(text))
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
        _ if wanted == 1 => {
            let one = as_one(machine, arguments)?;
            registered.apply(machine, one, target)
        }
        given if given > wanted => {
            let taken = at_most(machine, wanted, arguments, "");
            registered.apply(machine, taken, target)
        }
        given => Err(Problem::arguments(wanted..=wanted, given, "")),
    }
}

/// The method with `_` before its name, which passes on its arguments as they are.
fn call_plain(machine: &mut Machine, function: &Function, arguments: Args) -> Outcome<Value> {
    let all = machine.joined(arguments, Args::One(machine.receiver))?;
    machine.invoke(function.captured, Args::Many(all))
}

/// A registered function, called by its bare name. It captures the fields of its [`Registered`], and then the
/// arguments so far.
fn call_function(machine: &mut Machine, function: &Function, new: Args) -> Outcome<Value> {
    let all = machine.joined(function.captures(), new)?;
    let (fields, arguments) = all.split_at(Registered::FIELDS);
    let registered = Registered(Args::Many(fields));
    let (own, rest) = arguments.split_at(registered.parameters(machine)?);
    if rest.len() == 0 {
        return machine.closure(Function { captured: Value::List(all), ..*function });
    }
    let target = Args::Many(rest).pattern(machine, 0)?;
    registered.apply(machine, own, target)
}
