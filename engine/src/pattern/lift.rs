//! The one lift that lets every argument of a function be a pattern.

use super::{Args, Function, Join, List, Machine, Outcome, Pattern, Plain, Problem, Side, Tag, Value, Wanted};

impl Machine<'_> {
    /// Applies `plain` to arguments that may be patterns.
    pub fn lift(&mut self, plain: Plain, arguments: List, target: Pattern) -> Outcome<Pattern> {
        self.lift_by(Join::Inner, plain, arguments, target)
    }

    /// As [`Self::lift`], with another join than the inner one.
    pub fn lift_by(&mut self, join: Join, plain: Plain, arguments: List, target: Pattern) -> Outcome<Pattern> {
        let function = Function { body: apply_plain, tag: Tag::Plain(plain), captured: Value::Pattern(target) };
        self.lift_function(join, function, arguments)
    }

    /// Applies a function, which makes a pattern of a list of plain values, to arguments that may be patterns.
    ///
    /// If all are constant it is applied now, and costs nothing later. Otherwise the result is a bind: each query
    /// applies it again, in scratch memory, to the values that the arguments have then.
    pub fn lift_function(&mut self, join: Join, function: Function, arguments: List) -> Outcome<Pattern> {
        if self.memory().items(arguments).iter().all(|argument| self.constant(*argument).is_some()) {
            let site = self.site;
            match self.apply_now(join, &function, arguments) {
                // As in `sometimes(x => x.gain(later))`. Strudel calls such a function only once the score plays.
                Err(Problem::TooEarly) => self.site = site,
                outcome => return outcome,
            }
        }
        let gathered = self.gather(Side::Left, arguments)?;
        self.bind(join, gathered, function)
    }

    fn apply_now(&mut self, join: Join, function: &Function, arguments: List) -> Outcome<Pattern> {
        let values =
            self.list(arguments.len(), |machine, index| Ok(machine.plain(machine.memory().item(arguments, index))))?;
        let made = (function.body)(self, function, Args::One(Value::List(values)))?;
        let made = self.pattern(made)?;
        // Strudel takes even one word of mini-notation for a pattern that changes, and so loses count of the steps.
        let is_written = |argument: &Value| self.constant(*argument).is_some_and(|(_, source)| source.0.is_some());
        let loses_count = join == Join::Inner && self.memory().items(arguments).iter().any(is_written);
        if loses_count { self.with_steps(made, None) } else { Ok(made) }
    }

    /// A pattern of lists, with a value from each item. On the left side, the first item gives the structure.
    pub fn gather(&mut self, side: Side, items: List) -> Outcome<Pattern> {
        let begin =
            Function::new(|machine, _, arguments| machine.list_of(&[arguments.get(machine, 0)]).map(Value::List));
        let append = Function::new(|machine, _, arguments| {
            let list = arguments.list(machine, 0)?;
            machine.appended(list, arguments.get(machine, 1)).map(Value::List)
        });
        if items.len() == 0 {
            return self.pure(Value::List(items));
        }
        let first = self.reify(self.memory().item(items, 0))?;
        let mut gathered = self.map(first, begin)?;
        for index in 1..items.len() {
            let next = self.reify(self.memory().item(items, index))?;
            gathered = self.apply(side, gathered, next, append)?;
        }
        Ok(gathered)
    }
}

/// The body of a lifted function: applies its plain function to a list of values and the pattern that it captured.
fn apply_plain(machine: &mut Machine, function: &Function, arguments: Args) -> Outcome<Value> {
    let (Tag::Plain(plain), Value::Pattern(target)) = (function.tag, function.captured) else {
        return Err(Problem::expected(Wanted::Pattern, function.captured));
    };
    let values = arguments.list(machine, 0)?;
    plain(machine, Args::Many(values), target).map(Value::Pattern)
}
