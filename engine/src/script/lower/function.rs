//! Lowers the functions that a score writes.

use oxc_ast::ast::{self, Statement};

use super::names::{self, Binding, Use, Variable};
use super::{Lowered, Lowering, site};
use crate::diagnostic::Site;
use crate::pattern::Slice;
use crate::script_tree::{Code, Expr, Lambda};

impl<'t> Lowering<'_, '_, 't> {
    pub(super) fn function(&mut self, function: &ast::Function<'t>) -> Lowered<Expr> {
        let body = match &function.body {
            Some(body) if !function.generator => body,
            _ => return self.generator(function),
        };
        let receiver = Variable { name: "this", binding: Binding::Constant, site: site(function) };
        self.lambda(Some(receiver), &function.params, &body.statements, None)
    }

    /// A function expression that has a name can call itself by it.
    pub(super) fn function_expression(&mut self, function: &ast::Function<'t>) -> Lowered<Expr> {
        let Some(id) = &function.id else { return self.function(function) };
        let own = Variable { name: id.name.as_str(), binding: Binding::Function, site: site(id) };
        self.with_own_names(vec![own], own.site, |this| {
            let target = this.name(own.name, own.site, Use::Define)?;
            let value = this.function(function)?;
            Ok(Expr::Assign { target: this.store(target)?, value: this.store(value)?, site: own.site })
        })
    }

    /// An expression that has variables of its own.
    pub(super) fn with_own_names(
        &mut self,
        own: Vec<Variable<'t>>,
        site: Site,
        lower: impl FnOnce(&mut Self) -> Lowered<Expr>,
    ) -> Lowered<Expr> {
        let (variables, body) = self.framed(own, lower)?;
        let maker = bare_lambda(self.store(body)?, variables);
        Ok(Expr::Call { callee: self.store(Expr::Lambda(maker))?, arguments: Slice::default(), site })
    }

    /// A function without parameters, whose `this` is its only variable.
    pub(super) fn on_receiver(&mut self, site: Site, lower: impl FnOnce(&mut Self) -> Lowered<Expr>) -> Lowered<Expr> {
        let receiver = Variable { name: "this", binding: Binding::Constant, site };
        let was_in_function = std::mem::replace(&mut self.in_function, true);
        let (variables, body) = self.framed(vec![receiver], lower)?;
        self.in_function = was_in_function;
        Ok(Expr::Lambda(Lambda { takes_receiver: true, ..bare_lambda(self.store(body)?, variables) }))
    }

    /// A generator can be defined, and is missed only when it is called.
    fn generator(&mut self, function: &ast::Function<'t>) -> Lowered<Expr> {
        let body = self.missing_word("yield", site(function));
        Ok(Expr::Lambda(bare_lambda(self.store(body)?, 0)))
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

        self.machine.ask_for_rehearsal();
        let was_in_function = std::mem::replace(&mut self.in_function, true);
        let (variables, (parameters, body)) = self.framed(own, |this| {
            let mut targets = this.each(&parameters.items, |this, item| {
                let target = this.binding(&item.pattern)?;
                this.defaulted(target, item.initializer.as_deref())
            })?;
            if let Some(rest) = rest {
                targets.push(this.rest_binding(rest)?);
            }
            let body = match result {
                Some(result) => this.expression(result)?,
                None => Expr::Block { variables: 0, body: this.statements(statements)? },
            };
            Ok((this.store_all(targets)?, this.store(body)?))
        })?;
        self.in_function = was_in_function;
        Ok(Expr::Lambda(Lambda { parameters, body, variables, arity, takes_receiver: receiver.is_some() }))
    }
}

fn bare_lambda(body: Code, variables: u16) -> Lambda {
    Lambda { parameters: Slice::default(), body, variables, arity: 0, takes_receiver: false }
}
