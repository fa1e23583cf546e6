//! Lowers calls and members.

use oxc_ast::ast::{self, ChainElement, Expression, MemberExpression};

use super::doubts::Doubt;
use super::names::Use;
use super::{Lowered, Lowering, site, unsupported};
use crate::diagnostic::Site;
use crate::foreign::Lack;
use crate::pattern::{Kind, List, Slice, Value};
use crate::script_tree::{Absence, Code, Expr};

/// Built-in names that have members, as in `Math.floor`.
const NAMESPACES: [&str; 8] = ["Math", "Object", "Array", "Number", "String", "JSON", "console", "Pattern"];

/// The methods that change their array, `Map` or `Set`, and that no pattern has.
const CHANGING_METHODS: [&str; 10] =
    ["push", "pop", "shift", "unshift", "splice", "sort", "reverse", "fill", "delete", "clear"];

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
        if let Some(name) = self.window_name(member) {
            return self.of_window(name, site(member), false);
        }
        if member.object().is_super() {
            return self.super_member(member);
        }
        match self.namespaced(member)? {
            Some(builtin) => Ok(builtin),
            None => self.plain_member(member),
        }
    }

    pub(super) fn plain_member(&mut self, member: &MemberExpression<'t>) -> Lowered<Expr> {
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
            MemberExpression::PrivateFieldExpression(private) => {
                Ok(MemberParts { object, key: self.private_key(&private.field)?, site: site(&private.field) })
            }
        }
    }

    /// A built-in name with a dot in it, such as `Math.PI` or `add.squeeze`.
    fn namespaced(&mut self, member: &MemberExpression<'t>) -> Lowered<Option<Expr>> {
        let (MemberExpression::StaticMemberExpression(dotted), Expression::Identifier(space)) =
            (member, member.object())
        else {
            return Ok(None);
        };
        if self.is_declared(&space.name) || self.mentions.window_names.contains(space.name.as_str()) {
            return Ok(None);
        }
        let name = format!("{}.{}", space.name, dotted.property.name);
        match self.builtin(&name, site(member))? {
            None if NAMESPACES.contains(&space.name.as_str()) => {
                let written = self.text.get(site(member).range()).unwrap_or_default();
                self.doubt_name(written, site(member), Use::Read);
                Ok(Some(Expr::Missing(Absence::Unknown, site(member))))
            }
            found => Ok(found.map(Expr::Constant)),
        }
    }

    /// What stands before a dot or a call's brackets.
    fn before(&mut self, expression: &Expression<'t>, optional: bool) -> Lowered<Code> {
        let of_window = expression.as_member_expression().and_then(|member| self.window_name(member));
        let value = match of_window {
            Some(name) => self.of_window(name, site(expression), !optional)?,
            None => self.expression(expression)?,
        };
        let code = self.store(value)?;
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
        if let Some(missing) = self.foreign_chain(&call.callee) {
            return Ok(missing);
        }
        if let Some(inherited) = self.super_call(call)? {
            return Ok(inherited);
        }
        let name = self.text.get(site(&call.callee).range()).unwrap_or_default();
        let callee = if let Some(member) = call.callee.as_member_expression()
            && self.window_name(member).is_none()
            && !call.optional
        {
            let Some(builtin) = self.namespaced(member)? else { return self.method(member, call) };
            self.store(builtin)?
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
            self.doubts.push(Doubt { name: dotted.property.name.as_str(), site: name_site, is_method: true });
        }
        if self.in_function && member.static_property_name().is_some_and(|name| self.may_change(name)) {
            self.machine.expect_changes();
        }
        let site = Site { start: name_site.start, end: call.span.end };
        let arguments = self.arguments(member.static_property_name().unwrap_or_default(), &call.arguments)?;
        Ok(Expr::Method { receiver, key, arguments, site })
    }

    fn may_change(&self, method: &str) -> bool {
        CHANGING_METHODS.contains(&method) || (self.mentions.collections && matches!(method, "set" | "add"))
    }

    pub(super) fn is_builtin_method(&self, name: &str) -> bool {
        RECEIVERS.iter().any(|kind| (self.builtins.method)(*kind, name).is_some())
    }

    /// In `x.add.out(y)` the method is `add.out`.
    fn aligned(&mut self, member: &MemberExpression<'t>) -> Lowered<Option<MemberParts>> {
        let (MemberExpression::StaticMemberExpression(alignment), Expression::StaticMemberExpression(operator)) =
            (member, member.object())
        else {
            return Ok(None);
        };
        let name = format!("{}.{}", operator.property.name, alignment.property.name);
        if (self.builtins.method)(Kind::Pattern, &name).is_none() {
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
        if (self.builtins.is_early)(name) && operands.all(|operand| self.is_constant(operand)) {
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

    pub(super) fn tagged(&mut self, tagged: &ast::TaggedTemplateExpression<'t>) -> Lowered<Expr> {
        let name = tagged.tag.get_identifier_reference().map_or("", |tag| tag.name.as_str());
        if name == "mini" && tagged.quasi.expressions.is_empty() {
            return self.template(&tagged.quasi);
        }
        let site = site(&tagged.tag);
        let is_own = self.is_declared(name) || self.mentions.window_names.contains(name);
        if is_own {
            return self.call_with_template(tagged, site);
        }
        // Another language of Strudel's, such as `mondo`, or a slip.
        if let Some(lack) = Lack::named(name) {
            return Ok(self.missing(lack, site));
        }
        match self.expression(&tagged.tag)? {
            unknown @ Expr::Free { .. } => Ok(unknown),
            _ => Err(unsupported(&tagged.tag, "this function directly before backticks is")
                .with_help("put brackets round the backticks")),
        }
    }

    /// The function gets the pieces of text as an array, and then the values between them.
    fn call_with_template(&mut self, tagged: &ast::TaggedTemplateExpression<'t>, site: Site) -> Lowered<Expr> {
        let callee = self.code(&tagged.tag)?;
        let pieces = tagged.quasi.quasis.iter().map(|piece| &piece.value);
        let pieces = pieces.map(|piece| self.literal(piece.cooked.as_ref().unwrap_or(&piece.raw)));
        let pieces = pieces.collect::<Lowered<_>>()?;
        let mut arguments = vec![Expr::List(self.store_all(pieces)?, site)];
        for value in &tagged.quasi.expressions {
            arguments.push(self.expression(value)?);
        }
        Ok(Expr::Call { callee, arguments: self.store_all(arguments)?, site })
    }
}
