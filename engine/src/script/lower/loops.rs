//! Lowers loops.

use oxc_ast::ast::{self, Expression, ForStatementInit, ForStatementLeft, Statement};

use super::names::{self, Scope};
use super::{Lowered, Lowering, site, unsupported};
use crate::diagnostic::Site;
use crate::pattern::{Text, Value};
use crate::script_tree::{Expr, Loop};

/// What a loop goes through: `for...of` the items, and `for...in` the keys.
#[derive(Clone, Copy, PartialEq)]
enum Over {
    Items,
    Keys,
}

impl<'t> Lowering<'_, '_, 't> {
    pub(super) fn any_loop(&mut self, statement: &Statement<'t>, label: Option<Text>) -> Lowered<Expr> {
        let here = site(statement);
        match statement {
            Statement::WhileStatement(inner) => {
                Ok(Expr::Loop(Loop { label, ..self.repeat(Some(&inner.test), None, &inner.body, here)? }))
            }
            Statement::DoWhileStatement(inner) => {
                let rounds = self.repeat(Some(&inner.test), None, &inner.body, here)?;
                Ok(Expr::Loop(Loop { tests_last: true, label, ..rounds }))
            }
            Statement::ForStatement(inner) => self.counted_loop(inner, label),
            Statement::ForOfStatement(inner) => {
                self.each_loop(&inner.left, &inner.right, &inner.body, Over::Items, label)
            }
            Statement::ForInStatement(inner) => {
                self.each_loop(&inner.left, &inner.right, &inner.body, Over::Keys, label)
            }
            _ => Err(unsupported(statement, "this kind of statement is")),
        }
    }

    fn repeat(
        &mut self,
        test: Option<&Expression<'t>>,
        update: Option<&Expression<'t>>,
        body: &Statement<'t>,
        site: Site,
    ) -> Lowered<Loop> {
        let test = self.code_or(test, Value::Bool(true))?;
        let update = self.code_or(update, Value::Undefined)?;
        Ok(Loop {
            test,
            update,
            body: self.statement_code(body)?,
            tests_last: false,
            copies_frame: false,
            label: None,
            site,
        })
    }

    fn counted_loop(&mut self, head: &ast::ForStatement<'t>, label: Option<Text>) -> Lowered<Expr> {
        let declaration = match &head.init {
            Some(ForStatementInit::VariableDeclaration(declaration)) => Some(&**declaration),
            _ => None,
        };
        let own = declaration.map(|declaration| names::declared(declaration, Scope::Block)).unwrap_or_default();
        let copies_frame = !own.is_empty();
        let (variables, body) = self.framed(own, |this| {
            let start = match (declaration, head.init.as_ref().and_then(ForStatementInit::as_expression)) {
                (Some(declaration), _) => this.declaration(declaration)?,
                (None, Some(expression)) => this.expression(expression)?,
                (None, None) => Expr::NOTHING,
            };
            let rounds = this.repeat(head.test.as_ref(), head.update.as_ref(), &head.body, site(head))?;
            this.store_all(vec![start, Expr::Loop(Loop { copies_frame, label, ..rounds })])
        })?;
        Ok(Expr::Block { variables, body })
    }

    fn each_loop(
        &mut self,
        left: &ForStatementLeft<'t>,
        right: &Expression<'t>,
        body: &Statement<'t>,
        over: Over,
        label: Option<Text>,
    ) -> Lowered<Expr> {
        let items = self.code(right)?;
        let declaration = match left {
            ForStatementLeft::VariableDeclaration(declaration) => Some(&**declaration),
            _ => None,
        };
        let own = declaration.map(|declaration| names::declared(declaration, Scope::Block)).unwrap_or_default();
        let (variables, (target, body)) = self.framed(own, |this| {
            let declarator = declaration.and_then(|declaration| declaration.declarations.first());
            let target = match (declarator, left.as_assignment_target()) {
                (Some(declarator), _) => this.binding(&declarator.id)?,
                (None, Some(target)) => this.target(target)?,
                (None, None) => Expr::NOTHING,
            };
            Ok((this.store(target)?, this.statement_code(body)?))
        })?;
        Ok(Expr::Each { variables, keys: over == Over::Keys, label, target, items, body, site: site(right) })
    }
}
