//! Lowers the functions that a score writes.

use oxc_ast::ast::{self, Statement};

use super::names::{self, Binding, Use, Variable};
use super::{Lowered, Lowering, site, unsupported};
use crate::pattern::{Expr, Lambda};

impl<'t> Lowering<'_, '_, 't> {
    pub(super) fn function(&mut self, function: &ast::Function<'t>) -> Lowered<Expr> {
        let Some(body) = function.body.as_ref().filter(|_| !function.generator) else {
            return Err(unsupported(function, "generators are"));
        };
        let receiver = Variable { name: "this", binding: Binding::Constant, site: site(function) };
        self.lambda(Some(receiver), &function.params, &body.statements, None)
    }

    /// One that has a name can call itself by it.
    pub(super) fn function_expression(&mut self, function: &ast::Function<'t>) -> Lowered<Expr> {
        let Some(id) = &function.id else { return self.function(function) };
        let own = Variable { name: id.name.as_str(), binding: Binding::Function, site: site(id) };
        let (variables, body) = self.framed(vec![own], |this| {
            let target = this.name(own.name, own.site, Use::Define)?;
            let value = this.function(function)?;
            let named = Expr::Assign { target: this.store(target)?, value: this.store(value)?, site: own.site };
            this.store(named)
        })?;
        let maker = Lambda { parameters: Default::default(), body, variables, arity: 0, takes_receiver: false };
        Ok(Expr::Call { callee: self.store(Expr::Lambda(maker))?, arguments: Default::default(), site: own.site })
    }

    pub(super) fn arrow(&mut self, arrow: &ast::ArrowFunctionExpression<'t>) -> Lowered<Expr> {
        match &arrow.body {
            ast::ArrowFunctionBody::FunctionBody(body) => self.lambda(None, &arrow.params, &body.statements, None),
            other => self.lambda(None, &arrow.params, &[], other.as_expression()),
        }
    }

    fn lambda(
        &mut self,
        receiver: Option<Variable<'t>>,
        parameters: &ast::FormalParameters<'t>,
        statements: &[Statement<'t>],
        result: Option<&ast::Expression<'t>>,
    ) -> Lowered<Expr> {
        let rest = parameters.rest.as_ref().map(|rest| &rest.rest);
        let patterns = parameters.items.iter().map(|item| &item.pattern).chain(rest.map(|rest| &rest.argument));
        let named = patterns.flat_map(|pattern| names::bound(pattern, Binding::Loose));
        let own = receiver.into_iter().chain(named).chain(names::of_body(statements)).collect();
        let arity = parameters.items.iter().take_while(|item| item.initializer.is_none()).count() as u16;

        let was_deferred = std::mem::replace(&mut self.deferred, true);
        let (variables, (parameters, body)) = self.framed(own, |this| {
            let mut targets = this.each(&parameters.items, |this, item| {
                let target = this.binding(&item.pattern)?;
                this.defaulted(target, item.initializer.as_deref())
            })?;
            targets.extend(this.rest_binding(rest)?);
            let body = match result {
                Some(result) => this.expression(result)?,
                None => Expr::Block { variables: 0, body: this.statements(statements)? },
            };
            Ok((this.store_all(targets)?, this.store(body)?))
        })?;
        self.deferred = was_deferred;
        Ok(Expr::Lambda(Lambda { parameters, body, variables, arity, takes_receiver: receiver.is_some() }))
    }
}
