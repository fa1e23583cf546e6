//! Lowers classes to calls of the functions that make them.

use oxc_ast::ast::{self, ClassElement, Expression, MethodDefinitionKind};

use super::names::{Binding, Use, Variable};
use super::{Lowered, Lowering, site, unsupported};
use crate::diagnostic::{Diagnostic, Site};
use crate::pattern::{Slice, Value};
use crate::script::class::{self, Role};
use crate::script_tree::Expr;

/// The variable by which a class's own code finds it. No script can spell this.
const CLASS: &str = "own class";

/// The built-in classes that `instanceof` knows, each with the function that tells.
const TESTS: [(&str, &str); 8] = [
    ("Pattern", "isPattern"),
    ("Array", "Array.isArray"),
    ("Map", "instanceof Map"),
    ("Set", "instanceof Set"),
    ("RegExp", "instanceof RegExp"),
    ("Error", "instanceof Error"),
    ("Object", "instanceof Object"),
    ("Function", "instanceof Function"),
];

impl<'t> Lowering<'_, '_, 't> {
    pub(super) fn class(&mut self, class: &ast::Class<'t>) -> Lowered<Expr> {
        let here = site(class);
        let names: Vec<_> = class.id.iter().map(|id| id.name.as_str()).chain([CLASS]).collect();
        let own = names.iter().map(|name| Variable { name, binding: Binding::Function, site: here }).collect();
        self.with_own_names(own, here, |this| {
            let mut value = this.bare_class(class)?;
            for name in names {
                let target = this.name(name, here, Use::Define)?;
                value = Expr::Assign { target: this.store(target)?, value: this.store(value)?, site: here };
            }
            let mut steps = vec![value];
            // The methods come first, since a static field can call any of them.
            steps.extend(this.each(&class.body.body, Self::class_method)?);
            steps.extend(this.each(&class.body.body, Self::static_part)?);
            steps.push(this.own_class(here)?);
            this.store_all(steps).map(Expr::Sequence)
        })
    }

    /// The class with its constructor and its fields, and no methods yet.
    fn bare_class(&mut self, class: &ast::Class<'t>) -> Lowered<Expr> {
        let mut constructor = Expr::NOTHING;
        let mut fields = Vec::new();
        for element in &class.body.body {
            match element {
                ClassElement::MethodDefinition(method) if method.kind == MethodDefinitionKind::Constructor => {
                    constructor = self.function(&method.value)?;
                }
                ClassElement::PropertyDefinition(field) if !field.r#static => fields.push(&**field),
                _ => {}
            }
        }
        let parent = match &class.heritage {
            Some(heritage) => self.expression(&heritage.expression)?,
            None => Expr::NOTHING,
        };
        let give_fields = self.on_receiver(site(class), |this| {
            let assignments = this.each(fields, Self::class_field)?;
            Ok(Expr::Block { variables: 0, body: this.store_all(assignments)? })
        })?;
        self.native(class::make, vec![constructor, parent, give_fields], site(class))
    }

    fn class_field(&mut self, field: &ast::PropertyDefinition<'t>) -> Lowered<Expr> {
        let here = site(field);
        let object = self.receiver();
        let target =
            Expr::Member { object: self.store(object)?, key: self.property(&field.key, field.computed)?, site: here };
        let value = self.code_or(field.value.as_ref(), Value::Undefined)?;
        Ok(Expr::Assign { target: self.store(target)?, value, site: here })
    }

    fn class_method(&mut self, element: &ClassElement<'t>) -> Lowered<Expr> {
        let ClassElement::MethodDefinition(method) = element else { return Ok(Expr::NOTHING) };
        let role = match method.kind {
            MethodDefinitionKind::Constructor => return Ok(Expr::NOTHING),
            MethodDefinitionKind::Method => Role::Method,
            MethodDefinitionKind::Get => Role::Getter,
            MethodDefinitionKind::Set => Role::Setter,
        };
        let here = site(&method.key);
        let mut owner = self.own_class(here)?;
        if !method.r#static {
            owner = Expr::Member { object: self.store(owner)?, key: self.key("prototype")?, site: here };
        }
        let key = self.property(&method.key, method.computed)?;
        let key = self.machine.memory().expr(key);
        let function = self.function(&method.value)?;
        self.native(class::add_member, vec![owner, Expr::Constant(role.value()), key, function], here)
    }

    /// A static field or block, which runs with the class as its `this`.
    fn static_part(&mut self, element: &ClassElement<'t>) -> Lowered<Expr> {
        let here = site(element);
        let function = match element {
            ClassElement::PropertyDefinition(field) if field.r#static => {
                self.on_receiver(here, |this| this.class_field(field))?
            }
            ClassElement::StaticBlock(block) => self.on_receiver(here, |this| {
                let block = this.scoped(&block.body)?;
                Ok(Expr::Block { variables: 0, body: this.store_all(vec![block])? })
            })?,
            ClassElement::AccessorProperty(_) => return Err(unsupported(element, "this kind of field is")),
            _ => return Ok(Expr::NOTHING),
        };
        let class = self.own_class(here)?;
        let arguments = self.store_all(vec![class])?;
        self.called_on(function, arguments, here)
    }

    /// `function.call(...)`, whose first argument is the function's `this`.
    fn called_on(&mut self, function: Expr, arguments: Slice, site: Site) -> Lowered<Expr> {
        Ok(Expr::Method { receiver: self.store(function)?, key: self.key("call")?, arguments, site })
    }

    pub(super) fn receiver(&self) -> Expr {
        self.local("this").map_or(Expr::NOTHING, |(receiver, _)| receiver)
    }

    fn own_class(&self, site: Site) -> Lowered<Expr> {
        let (class, _) = self.local(CLASS).ok_or_else(|| Diagnostic::new(site, "`super` belongs in a class"))?;
        Ok(class)
    }

    /// `super.name`.
    pub(super) fn super_member(&mut self, member: &ast::MemberExpression<'t>) -> Lowered<Expr> {
        let name = member.static_property_name().ok_or_else(|| unsupported(member, "this use of `super` is"))?;
        let parts = vec![self.own_class(site(member))?, self.receiver(), self.literal(name)?];
        self.native(class::read_super, parts, site(member))
    }

    /// `super(...)` or `super.name(...)`, if the call is one of those.
    pub(super) fn super_call(&mut self, call: &ast::CallExpression<'t>) -> Lowered<Option<Expr>> {
        let here = site(call);
        if call.callee.is_super() {
            let mut arguments = vec![self.own_class(here)?, self.receiver()];
            arguments.extend(self.argument_list("super", &call.arguments)?);
            return self.native(class::call_super, arguments, here).map(Some);
        }
        let Some(member) = call.callee.as_member_expression() else { return Ok(None) };
        if !member.object().is_super() {
            return Ok(None);
        }
        let method = self.super_member(member)?;
        let mut arguments = vec![self.receiver()];
        arguments.extend(self.argument_list("super", &call.arguments)?);
        let arguments = self.store_all(arguments)?;
        self.called_on(method, arguments, here).map(Some)
    }

    pub(super) fn construct(&mut self, new: &ast::NewExpression<'t>) -> Lowered<Expr> {
        if let Some(missing) = self.foreign_chain(&new.callee) {
            return Ok(missing);
        }
        let name = new.callee.get_identifier_reference().map_or("", |class| class.name.as_str());
        let mut arguments = vec![self.expression(&new.callee)?];
        arguments.extend(self.argument_list(name, &new.arguments)?);
        self.native(class::construct, arguments, site(new))
    }

    pub(super) fn instance_test(&mut self, test: &ast::BinaryExpression<'t>) -> Lowered<Expr> {
        let tested = self.expression(&test.left)?;
        if let Expression::Identifier(class) = &test.right
            && !self.is_declared(&class.name)
            && let Some((_, function)) = TESTS.iter().find(|(name, _)| class.name == *name)
            && let Some(callee) = self.builtin(function, site(test))?
        {
            let callee = self.store(Expr::Constant(callee))?;
            return Ok(Expr::Call { callee, arguments: self.store_all(vec![tested])?, site: site(test) });
        }
        let class = self.expression(&test.right)?;
        self.native(class::is_instance, vec![tested, class], site(test))
    }
}
