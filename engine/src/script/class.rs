//! Classes, and whatever else objects have beyond their own fields.
//!
//! A class is a function with fields, as in JavaScript. An object that has a class names it under a hidden key.

use crate::pattern::{Args, ERROR_NAME, Function, Machine, Outcome, Problem, Record, Tag, Text, Value, Wanted};

/// Where an object looks for what it lacks: another object, or a class, which stands for its `prototype`.
pub(crate) const INHERITS: &str = "\0inherits";
/// The class that a class extends.
const PARENT: &str = "\0parent";
/// The function that gives a new object the fields that its class declares.
const FIELDS: &str = "\0fields";

/// What a member of a class or an object literal is. The lowering passes it on as a number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Method,
    Getter,
    Setter,
}

impl Role {
    pub fn value(self) -> Value {
        Value::count(self as usize)
    }
}

impl Machine<'_> {
    /// An object that is kept beside the values of the score. It is made if `makes` says so.
    fn kept_object(&mut self, key: Value, makes: bool) -> Outcome<Value> {
        let all = self.settings().properties.map_or(Value::Undefined, Value::Shared);
        let fields = self.fields_of(all)?;
        if fields == Record::EMPTY && !makes {
            return Ok(Value::Undefined);
        }
        let key = self.text_of(key)?;
        let found = self.own(fields, key)?;
        if found.is_some() || !makes {
            return Ok(found.unwrap_or(Value::Undefined));
        }
        let object = self.share(Value::Record(Record::EMPTY))?;
        self.set_member(all, Value::Text(key), object)?;
        Ok(object)
    }

    /// The object that has a function's fields, or `undefined` if it has none.
    pub(super) fn properties(&mut self, function: Value) -> Outcome<Value> {
        let Value::Function(id) = function else { return Ok(Value::Undefined) };
        self.kept_object(Value::Number(id.0.into()), false)
    }

    /// The object that has a function's fields, which is made if it has none yet.
    pub(super) fn own_properties(&mut self, function: Value) -> Outcome<Value> {
        let Value::Function(id) = function else { return Err(Problem::expected(Wanted::Function, function)) };
        self.kept_object(Value::Number(id.0.into()), true)
    }

    /// `Array.prototype` and its like: the methods that the score has added to one of JavaScript's types.
    pub fn prototype_of_type(&mut self, name: &str, makes: bool) -> Outcome<Value> {
        let name = self.text(name)?;
        self.kept_object(Value::Text(name), makes)
    }

    fn property(&mut self, function: Value, name: &str) -> Outcome<Value> {
        let properties = self.properties(function)?;
        let fields = self.fields_of(properties)?;
        let name = self.text(name)?;
        Ok(self.own(fields, name)?.unwrap_or(Value::Undefined))
    }

    pub fn set_named(&mut self, object: Value, name: &str, value: Value) -> Outcome<()> {
        let key = self.text(name)?;
        self.define(object, key, value)
    }

    /// Sets a field, whatever setter there may be.
    pub(super) fn define(&mut self, object: Value, key: Text, value: Value) -> Outcome<()> {
        let (Value::Shared(slot), Value::Record(fields)) = (object, self.memory().settled(object)) else {
            return Err(Problem::expected(Wanted::Object, object));
        };
        let fields = self.with_field(fields, key, value)?;
        self.store(slot, Value::Record(fields))
    }

    /// A function's `prototype`, which is made when it is first asked for.
    pub(super) fn prototype(&mut self, class: Value) -> Outcome<Value> {
        if let Some(prototype) = self.property(class, "prototype")?.given() {
            return Ok(prototype);
        }
        let prototype = self.share(Value::Record(Record::EMPTY))?;
        self.set_named(prototype, "constructor", class)?;
        let properties = self.own_properties(class)?;
        self.set_named(properties, "prototype", prototype)?;
        Ok(prototype)
    }

    /// The fields that an object with these inherits, unless it inherits none.
    fn ancestor(&mut self, fields: Record) -> Outcome<Option<Record>> {
        self.spend(1)?;
        let ancestor = match self.peek(fields, INHERITS) {
            class @ Value::Function(_) => self.property(class, "prototype")?,
            object => object,
        };
        Ok(self.memory().settled(ancestor).as_record())
    }

    /// A field that an object has or inherits.
    pub(super) fn reachable(&mut self, mut fields: Record, key: Text) -> Outcome<Option<Value>> {
        loop {
            if let Some(found) = self.own(fields, key)? {
                return Ok(Some(found));
            }
            let Some(ancestor) = self.ancestor(fields)? else { return Ok(None) };
            fields = ancestor;
        }
    }

    /// The getter and the setter, if a field's value stands for those.
    pub(super) fn accessor(&self, value: Value) -> Option<Args> {
        let Value::Function(id) = value else { return None };
        let function = self.memory().function(id)?;
        matches!(function.tag, Tag::Accessor).then(|| function.captures())
    }

    /// What reading a field gives: its value, or else its getter's.
    pub(super) fn through_getter(&mut self, object: Value, found: Value) -> Outcome<Value> {
        match self.accessor(found).map(|both| both.get(self, 0)) {
            None => Ok(found),
            Some(Value::Undefined) => Ok(Value::Undefined),
            Some(getter) => self.call_on(object, &self.function(getter)?, Args::NONE),
        }
    }

    /// `Object.defineProperty`, given the object, the key, and an object with a `value`, a `get` or a `set`.
    pub fn define_property(&mut self, all: Args) -> Outcome<Value> {
        let object = all.raw(self, 0);
        let description = all.record(self, 2)?;
        for (name, role) in [("value", Role::Method), ("get", Role::Getter), ("set", Role::Setter)] {
            if let Some(given) = self.named(description, name)?.given() {
                let given = self.share(given)?;
                let parts = self.list_of(&[object, role.value(), all.get(self, 1), given])?;
                self.call(&Function::new(add_member), Args::Many(parts))?;
            }
        }
        Ok(object)
    }

    /// An `Error`. Its fields go to `object`, if a class that extends `Error` is making one.
    pub fn error(&mut self, object: Value, name: &str, message: Value) -> Outcome<Value> {
        let object =
            if matches!(object, Value::Shared(_)) { object } else { self.share(Value::Record(Record::EMPTY))? };
        let name = Value::Text(self.text(name)?);
        for (key, value) in [(ERROR_NAME, name), ("name", name), ("message", message)] {
            self.set_named(object, key, value)?;
        }
        Ok(object)
    }

    /// Runs a class's constructor on an object. One that extends another gets its fields when it calls `super`.
    fn initialise(&mut self, class: Value, object: Value, arguments: Args) -> Outcome<Value> {
        if self.property(class, PARENT)?.is_nullish() {
            self.give_fields(class, object)?;
        }
        self.call_on(object, &self.function(class)?, arguments)
    }

    fn give_fields(&mut self, class: Value, object: Value) -> Outcome<()> {
        let Some(fields) = self.property(class, FIELDS)?.given() else { return Ok(()) };
        self.call_on(object, &self.function(fields)?, Args::NONE).map(drop)
    }
}

/// `class`, given its constructor, its parent, and the function that sets its fields. Each may be missing.
pub(super) fn make(machine: &mut Machine, _: &Function, parts: Args) -> Outcome<Value> {
    let parent = parts.get(machine, 1);
    let class = match parts.get(machine, 0).given() {
        Some(constructor) => constructor,
        None => default_constructor(machine, parent)?,
    };
    let prototype = machine.prototype(class)?;
    let properties = machine.own_properties(class)?;
    machine.set_named(properties, FIELDS, parts.get(machine, 2))?;
    if !parent.is_nullish() {
        let inherited = machine.own_properties(parent)?;
        machine.set_named(properties, PARENT, parent)?;
        machine.set_named(properties, INHERITS, inherited)?;
        machine.set_named(prototype, INHERITS, parent)?;
    }
    Ok(class)
}

fn default_constructor(machine: &mut Machine, parent: Value) -> Outcome<Value> {
    if parent.is_nullish() {
        return machine.closure(Function::new(|_, _, _| Ok(Value::Undefined)));
    }
    // The function captures a list that is then given the function itself.
    let own = machine.blank_list(1)?;
    let class = machine.closure(Function::capturing(Value::List(own), |machine, function, arguments| {
        let both = Args::Two(function.captures().get(machine, 0), machine.receiver);
        let all = machine.joined(both, arguments)?;
        call_super(machine, function, Args::Many(all))
    }))?;
    machine.assign(own, 0, class);
    Ok(class)
}

/// Gives an object a member, and returns the object. It takes the object, a [`Role`], the key and the function.
pub(super) fn add_member(machine: &mut Machine, _: &Function, parts: Args) -> Outcome<Value> {
    let given = parts.raw(machine, 0);
    let object = if matches!(given, Value::Function(_)) { machine.own_properties(given)? } else { given };
    let role = parts.get(machine, 1);
    let key = machine.text_of(parts.get(machine, 2))?;
    let mut value = parts.raw(machine, 3);
    if role != Role::Method.value() {
        let fields = machine.fields_of(object)?;
        let earlier = machine.own(fields, key)?.and_then(|field| machine.accessor(field)).unwrap_or(Args::NONE);
        let getter = if role == Role::Getter.value() { value } else { earlier.get(machine, 0) };
        let setter = if role == Role::Setter.value() { value } else { earlier.get(machine, 1) };
        let both = machine.capture(&[getter, setter], |_, _, _| Ok(Value::Undefined))?;
        value = machine.closure(Function { tag: Tag::Accessor, ..both })?;
        machine.arena().settings.has_accessors = true;
    }
    machine.define(object, key, value)?;
    Ok(given)
}

/// `new`, given the class and then the arguments. What the library makes are plain values, so there it is a call.
pub(super) fn construct(machine: &mut Machine, _: &Function, all: Args) -> Outcome<Value> {
    let class = all.get(machine, 0);
    let arguments = Args::Many(all.to_list(machine)?.split_at(1).1);
    let function = machine.function(class)?;
    if machine.arity(&function).is_none() && machine.property(class, "prototype")?.is_nullish() {
        return machine.call_on(Value::Undefined, &function, arguments);
    }
    let object = machine.share(Value::Record(Record::EMPTY))?;
    machine.set_named(object, INHERITS, class)?;
    match machine.initialise(class, object, arguments)? {
        other @ (Value::Shared(_) | Value::Pattern(_) | Value::Function(_)) => Ok(other),
        _ => Ok(object),
    }
}

/// `super(...)`, given the class that calls it, the object and then the arguments.
pub(super) fn call_super(machine: &mut Machine, _: &Function, all: Args) -> Outcome<Value> {
    let class = all.get(machine, 0);
    let object = all.raw(machine, 1);
    let arguments = Args::Many(all.to_list(machine)?.split_at(2).1);
    let parent = machine.property(class, PARENT)?;
    let made = machine.initialise(parent, object, arguments)?;
    let is_own = machine.arity(&machine.function(parent)?).is_some();
    if !is_own && !made.is_nullish() && made != object {
        return Err(Problem::Invalid("a class can extend only `Error`, or a class of the score's own"));
    }
    machine.give_fields(class, object)?;
    Ok(Value::Undefined)
}

/// `super.key`, given the class that reads it, the object and the key.
pub(super) fn read_super(machine: &mut Machine, _: &Function, parts: Args) -> Outcome<Value> {
    let object = parts.raw(machine, 1);
    let key = machine.text_of(parts.get(machine, 2))?;
    let parent = machine.property(parts.get(machine, 0), PARENT)?;
    let is_static = matches!(object, Value::Function(_));
    let owner = if is_static { machine.properties(parent)? } else { machine.property(parent, "prototype")? };
    let fields = machine.fields_of(owner)?;
    let found = machine.reachable(fields, key)?.unwrap_or(Value::Undefined);
    machine.through_getter(object, found)
}

/// `instanceof`, given the value and a class of the score's own.
pub(super) fn is_instance(machine: &mut Machine, _: &Function, both: Args) -> Outcome<Value> {
    let class = both.get(machine, 1);
    machine.function(class)?;
    let mut fields = both.get(machine, 0).as_record();
    while let Some(own) = fields {
        if machine.peek(own, INHERITS) == class {
            return Ok(Value::Bool(true));
        }
        fields = machine.ancestor(own)?;
    }
    Ok(Value::Bool(false))
}
