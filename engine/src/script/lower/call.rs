//! Lowers calls and members.

use std::collections::HashSet;

use oxc_ast::ast::{self, ChainElement, Expression, MemberExpression};

use super::names::{self, Use};
use super::{Lowered, Lowering, MethodUse, site, unsupported};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Site};
use crate::pattern::{Kind, List, Slice, Value};
use crate::script_tree::{Code, Expr};

/// Built-in names that have members, as in `Math.floor`.
const NAMESPACES: [&str; 8] = ["Math", "Object", "Array", "Number", "String", "JSON", "console", "Pattern"];

/// What `new` can make.
const CLASSES: [&str; 6] = ["Array", "Pattern", "Hap", "TimeSpan", "State", "Fraction"];

/// The methods that change their array.
const CHANGING_METHODS: [&str; 8] = ["push", "pop", "shift", "unshift", "splice", "sort", "reverse", "fill"];

const RECEIVERS: [Kind; 7] =
    [Kind::Pattern, Kind::Tile, Kind::List, Kind::Text, Kind::Number, Kind::Record, Kind::Function];

/// The lowered parts of `object.key` or `object[key]`, and the place to blame for it.
struct MemberParts {
    object: Code,
    key: Code,
    site: Site,
}

impl<'t> Lowering<'_, '_, 't> {
    pub(super) fn member(&mut self, member: &MemberExpression<'t>) -> Lowered<Expr> {
        if let Some(value) = self.namespaced(member)? {
            return Ok(Expr::Constant(value));
        }
        let MemberParts { object, key, site } = self.member_parts(member)?;
        Ok(Expr::Member { object, key, site })
    }

    fn member_parts(&mut self, member: &MemberExpression<'t>) -> Lowered<MemberParts> {
        let object = self.before(member.object(), member.optional())?;
        match member {
            MemberExpression::StaticMemberExpression(dotted) => {
                Ok(MemberParts { object, key: self.key(&dotted.property.name)?, site: site(&dotted.property) })
            }
            MemberExpression::ComputedMemberExpression(indexed) => {
                Ok(MemberParts { object, key: self.code(&indexed.expression)?, site: site(member) })
            }
            MemberExpression::PrivateFieldExpression(_) => Err(unsupported(member, "private fields are")),
        }
    }

    /// A built-in name with a dot in it, such as `Math.PI` or `add.squeeze`.
    fn namespaced(&mut self, member: &MemberExpression<'t>) -> Lowered<Option<Value>> {
        let (MemberExpression::StaticMemberExpression(dotted), Expression::Identifier(space)) =
            (member, member.object())
        else {
            return Ok(None);
        };
        if self.is_declared(&space.name) {
            return Ok(None);
        }
        let name = format!("{}.{}", space.name, dotted.property.name);
        match self.builtin(&name, site(member))? {
            None if NAMESPACES.contains(&space.name.as_str()) => Err(self.unknown(&name, site(member), Use::Read)),
            found => Ok(found),
        }
    }

    /// What stands before a dot or a call's brackets.
    fn before(&mut self, expression: &Expression<'t>, optional: bool) -> Lowered<Code> {
        let code = self.code(expression)?;
        if optional { self.store(Expr::Optional(code)) } else { Ok(code) }
    }

    pub(super) fn chain(&mut self, chain: &ast::ChainExpression<'t>) -> Lowered<Expr> {
        let inner = match (&chain.expression, chain.expression.as_member_expression()) {
            (ChainElement::CallExpression(call), _) => self.call(call)?,
            (_, Some(member)) => self.member(member)?,
            _ => return Err(unsupported(chain, "this kind of expression is")),
        };
        self.store(inner).map(Expr::Chain)
    }

    pub(super) fn call(&mut self, call: &ast::CallExpression<'t>) -> Lowered<Expr> {
        let name = self.text.get(site(&call.callee).range()).unwrap_or_default();
        let callee = if !call.optional
            && let Some(member) = call.callee.as_member_expression()
        {
            let Some(builtin) = self.namespaced(member)? else { return self.method(member, call) };
            self.store(Expr::Constant(builtin))?
        } else if let Some(builtin) = self.hidden_by_comp(name, site(&call.callee))? {
            self.store(Expr::Constant(builtin))?
        } else {
            self.before(&call.callee, call.optional)?
        };
        let arguments = self.arguments(name, &call.arguments)?;
        self.early(name, callee, arguments, site(call))
    }

    /// The built-in function that has the same name as a comp. Where the name is called, it is the function.
    fn hidden_by_comp(&mut self, name: &str, site: Site) -> Lowered<Option<Value>> {
        if self.comps.contains_key(name) && !self.is_declared(name) { self.builtin(name, site) } else { Ok(None) }
    }

    fn method(&mut self, member: &MemberExpression<'t>, call: &ast::CallExpression<'t>) -> Lowered<Expr> {
        let MemberParts { object: receiver, key, site: name_site } = match self.aligned(member)? {
            Some(parts) => parts,
            None => self.member_parts(member)?,
        };
        if let MemberExpression::StaticMemberExpression(dotted) = member
            && !self.is_builtin_method(&dotted.property.name)
            && name_site == site(&dotted.property)
        {
            self.custom_methods.push(MethodUse { name: dotted.property.name.as_str(), site: name_site });
        }
        if self.in_function && member.static_property_name().is_some_and(|name| CHANGING_METHODS.contains(&name)) {
            self.machine.expect_changes();
        }
        let site = Site { start: name_site.start, end: call.span.end };
        let arguments = self.arguments(member.static_property_name().unwrap_or_default(), &call.arguments)?;
        Ok(Expr::Method { receiver, key, arguments, site })
    }

    fn is_builtin_method(&self, name: &str) -> bool {
        RECEIVERS.iter().any(|kind| (self.prelude.method)(*kind, name).is_some())
    }

    /// In `x.add.out(y)` the method is `add.out`.
    fn aligned(&mut self, member: &MemberExpression<'t>) -> Lowered<Option<MemberParts>> {
        let (MemberExpression::StaticMemberExpression(alignment), Expression::StaticMemberExpression(operator)) =
            (member, member.object())
        else {
            return Ok(None);
        };
        let name = format!("{}.{}", operator.property.name, alignment.property.name);
        if (self.prelude.method)(Kind::Pattern, &name).is_none() {
            return Ok(None);
        }
        let site = Site { start: operator.property.span.start, end: alignment.property.span.end };
        let object = self.before(&operator.object, operator.optional)?;
        Ok(Some(MemberParts { object, key: self.key(&name)?, site }))
    }

    /// Makes a call now, if the prelude asks for that and its arguments are constant.
    fn early(&mut self, name: &str, callee: Code, arguments: Slice, site: Site) -> Lowered<Expr> {
        let call = Expr::Call { callee, arguments, site };
        let mut operands = arguments.indices().map(Code).chain([callee]);
        if (self.prelude.is_early)(name) && operands.all(|operand| self.is_constant(operand)) {
            let code = self.store(call)?;
            return self.with(|machine| machine.evaluate(code, List::default())).map(Expr::Constant);
        }
        Ok(call)
    }

    fn is_constant(&self, code: Code) -> bool {
        matches!(self.machine.memory().expr(code), Expr::Constant(_)) || self.is_plain(code)
    }

    /// Whether this is arithmetic on plain constants. Arithmetic on a pattern is not, since in an animation it reads
    /// the pattern at the time.
    fn is_plain(&self, code: Code) -> bool {
        match self.machine.memory().expr(code) {
            Expr::Constant(value) => self.machine.constant(value).is_some(),
            Expr::Unary(_, operand, _) => self.is_plain(operand),
            Expr::Binary(_, left, right, _) => self.is_plain(left) && self.is_plain(right),
            _ => false,
        }
    }

    /// What the [`CLASSES`] make are plain values, so `new` is a call.
    pub(super) fn construct(&mut self, new: &ast::NewExpression<'t>) -> Lowered<Expr> {
        let name = new.callee.get_identifier_reference().map_or("", |class| class.name.as_str());
        if !CLASSES.contains(&name) || self.is_declared(name) {
            return Err(names::foreign(name, site(&new.callee)).unwrap_or_else(|| unsupported(new, "classes are")));
        }
        Ok(Expr::Call {
            callee: self.code(&new.callee)?,
            arguments: self.arguments(name, &new.arguments)?,
            site: site(new),
        })
    }

    pub(super) fn instance_test(&mut self, test: &ast::BinaryExpression<'t>) -> Lowered<Expr> {
        let name = match test.right.get_identifier_reference().map(|class| class.name.as_str()) {
            Some("Pattern") => "isPattern",
            Some("Array") => "Array.isArray",
            _ => return Err(unsupported(&test.right, "classes are")),
        };
        let callee = self.builtin(name, site(test))?.unwrap_or(Value::Undefined);
        let callee = self.store(Expr::Constant(callee))?;
        let tested = self.expression(&test.left)?;
        Ok(Expr::Call { callee, arguments: self.store_all(vec![tested])?, site: site(test) })
    }

    pub(super) fn tagged(&mut self, tagged: &ast::TaggedTemplateExpression<'t>) -> Lowered<Expr> {
        let name = tagged.tag.get_identifier_reference().map_or("", |tag| tag.name.as_str());
        self.code(&tagged.tag)?;
        if name == "mini" && tagged.quasi.expressions.is_empty() {
            return self.template(&tagged.quasi);
        }
        Err(unsupported(&tagged.tag, "a name directly before backticks is")
            .with_help("put brackets round the backticks"))
    }

    /// Refuses the first method that the score neither added nor gave an object, or the one that failed at `only`.
    /// Without this, a slip in a function that runs during a query would be found on stage.
    pub fn check_methods(&mut self, only: Option<Site>) -> Lowered<()> {
        if self.custom_methods.is_empty() {
            return Ok(());
        }
        let memory = self.machine.memory();
        let set_keys: HashSet<&str> = memory.top.fields.items().iter().map(|field| memory.word(field.key)).collect();
        let unknown = self.custom_methods.iter().find(|method| match only {
            Some(failed) => failed.start == method.site.start,
            None => !self.keys.contains(method.name) && !set_keys.contains(method.name),
        });
        let Some(&MethodUse { name, site }) = unknown else { return Ok(()) };
        if let Some(error) = names::foreign(name, site) {
            return Err(error);
        }
        let added = memory.chain(self.machine.added_methods()).map(|field| memory.text(field.key));
        let built_in = (self.prelude.names)().filter(|known| self.is_builtin_method(known));
        let known = added.chain(built_in.map(|known| -> &str { known }));
        let error = Diagnostic::new(site, format!("unknown function `{name}`"));
        Err(error.of_kind(DiagnosticKind::UnknownFunction).suggesting(name, known))
    }
}
