//! Lowers what can be given a value: names, members, and the lists and objects that take a value apart.

use oxc_ast::ast::{self, AssignmentTargetMaybeDefault, AssignmentTargetPattern, AssignmentTargetProperty};
use oxc_ast::ast::{BindingPattern, Expression};

use super::names::Use;
use super::{Lowered, Lowering, site, unsupported};
use crate::foreign;
use crate::script_tree::Expr;

impl<'t> Lowering<'_, '_, 't> {
    /// The target of a declaration, or a parameter.
    pub(super) fn binding(&mut self, pattern: &BindingPattern<'t>) -> Lowered<Expr> {
        let here = site(pattern);
        self.nested(here, |this| match pattern {
            BindingPattern::BindingIdentifier(id) => this.name(id.name.as_str(), here, Use::Define),
            BindingPattern::AssignmentPattern(inner) => {
                let target = this.binding(&inner.left)?;
                this.defaulted(target, Some(&inner.right))
            }
            BindingPattern::ArrayPattern(list) => {
                let mut items = this.each(&list.elements, |this, item| match item {
                    Some(item) => this.binding(item),
                    None => Ok(Expr::NOTHING),
                })?;
                if let Some(rest) = &list.rest {
                    items.push(this.rest_binding(rest)?);
                }
                Ok(Expr::List(this.store_all(items)?, here))
            }
            BindingPattern::ObjectPattern(object) => {
                let mut fields = this.each(&object.properties, |this, field| {
                    let key = this.property(&field.key, field.computed)?;
                    let target = this.binding(&field.value)?;
                    Ok(Expr::Field { key, value: this.store(target)? })
                })?;
                if let Some(rest) = &object.rest {
                    fields.push(this.rest_binding(rest)?);
                }
                Ok(Expr::Record(this.store_all(fields)?, here))
            }
        })
    }

    pub(super) fn rest_binding(&mut self, rest: &ast::BindingRestElement<'t>) -> Lowered<Expr> {
        let target = self.binding(&rest.argument)?;
        Ok(Expr::Spread(self.store(target)?, site(rest)))
    }

    pub(super) fn defaulted(&mut self, target: Expr, value: Option<&Expression<'t>>) -> Lowered<Expr> {
        let Some(value) = value else { return Ok(target) };
        Ok(Expr::Default { target: self.store(target)?, value: self.code(value)? })
    }

    /// The left side of an assignment.
    pub(super) fn target(&mut self, target: &ast::AssignmentTarget<'t>) -> Lowered<Expr> {
        let here = site(target);
        self.nested(here, |this| match target.as_assignment_target_pattern() {
            None => this.simple_target(target.to_simple_assignment_target()),
            Some(AssignmentTargetPattern::ArrayAssignmentTarget(list)) => {
                let mut items = this.each(&list.elements, |this, item| match item {
                    Some(item) => this.inner_target(item),
                    None => Ok(Expr::NOTHING),
                })?;
                if let Some(rest) = &list.rest {
                    items.push(this.rest_target(rest)?);
                }
                Ok(Expr::List(this.store_all(items)?, here))
            }
            Some(AssignmentTargetPattern::ObjectAssignmentTarget(object)) => {
                let mut fields = this.each(&object.properties, Self::field_target)?;
                if let Some(rest) = &object.rest {
                    fields.push(this.rest_target(rest)?);
                }
                Ok(Expr::Record(this.store_all(fields)?, here))
            }
        })
    }

    pub(super) fn simple_target(&mut self, target: &ast::SimpleAssignmentTarget<'t>) -> Lowered<Expr> {
        if self.in_function {
            self.machine.expect_changes();
        }
        match (target, target.as_member_expression()) {
            (ast::SimpleAssignmentTarget::AssignmentTargetIdentifier(id), _) => {
                self.name(id.name.as_str(), site(target), Use::Assign)
            }
            (_, Some(member)) => {
                if let Some(key) = member.static_property_name() {
                    self.keys.insert(key);
                }
                match self.window_name(member) {
                    Some(name) if foreign::is_handler(name) => Ok(self.missing_word(name, site(member))),
                    Some(_) => self.plain_member(member),
                    None => match self.member(member)? {
                        member @ (Expr::Member { .. } | Expr::Missing(..)) => Ok(member),
                        _ => Err(unsupported(target, "changing this is")),
                    },
                }
            }
            _ => Err(unsupported(target, "changing this is")),
        }
    }

    fn inner_target(&mut self, target: &AssignmentTargetMaybeDefault<'t>) -> Lowered<Expr> {
        match target {
            AssignmentTargetMaybeDefault::AssignmentTargetWithDefault(inner) => {
                let target = self.target(&inner.binding)?;
                self.defaulted(target, Some(&inner.init))
            }
            other => self.target(other.to_assignment_target()),
        }
    }

    fn field_target(&mut self, field: &AssignmentTargetProperty<'t>) -> Lowered<Expr> {
        let (key, target) = match field {
            AssignmentTargetProperty::AssignmentTargetPropertyIdentifier(short) => {
                let name = short.binding.name.as_str();
                let target = self.name(name, site(field), Use::Assign)?;
                (self.key(name)?, self.defaulted(target, short.init.as_ref())?)
            }
            AssignmentTargetProperty::AssignmentTargetPropertyProperty(long) => {
                (self.property(&long.name, long.computed)?, self.inner_target(&long.binding)?)
            }
        };
        Ok(Expr::Field { key, value: self.store(target)? })
    }

    fn rest_target(&mut self, rest: &ast::AssignmentTargetRest<'t>) -> Lowered<Expr> {
        let target = self.target(&rest.target)?;
        Ok(Expr::Spread(self.store(target)?, site(rest)))
    }
}
