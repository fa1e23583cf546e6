//! Lowers statements.

use oxc_ast::ast::{self, Expression, ForStatementInit, ForStatementLeft, Statement};

use super::names::{self, Scope, Use};
use super::{Lowered, Lowering, site, unsupported};
use crate::diagnostic::{Diagnostic, Site};
use crate::pattern::{Slice, Value};
use crate::script::Item;
use crate::script_tree::{Code, Expr, Loop};

/// What a loop goes through: `for...of` the items, and `for...in` the keys.
#[derive(Clone, Copy, PartialEq)]
enum Over {
    Items,
    Keys,
}

/// The statements with the functions first, since a block's functions can be called from its start.
fn hoisted<'s, 't>(statements: &'s [Statement<'t>]) -> impl Iterator<Item = &'s Statement<'t>> {
    let is_function = |statement: &&Statement| matches!(statement, Statement::FunctionDeclaration(_));
    statements.iter().filter(is_function).chain(statements.iter().filter(move |statement| !is_function(statement)))
}

impl<'t> Lowering<'_, '_, 't> {
    pub fn program(&mut self, program: &ast::Program<'t>) -> Lowered<Vec<Item>> {
        self.declare_globals(names::of_body(&program.body))?;
        let mut items = Vec::new();
        // JavaScript takes a leading string for a directive. Here it is a pattern.
        for directive in program.directives.iter().filter(|directive| !directive.is_use_strict()) {
            let expr = self.string(&directive.expression)?;
            items.push(Item { code: self.store(expr)?, site: site(directive), may_play: true });
        }
        for statement in hoisted(&program.body) {
            let expression = match statement {
                Statement::ExpressionStatement(inner) => Some(&inner.expression),
                _ => None,
            };
            let changes =
                matches!(expression, Some(Expression::AssignmentExpression(_) | Expression::UpdateExpression(_)));
            let code = self.statement_code(statement)?;
            let site = expression.map_or(site(statement), site);
            items.push(Item { code, site, may_play: expression.is_some() && !changes });
        }
        Ok(items)
    }

    /// Statements in the frame that is open.
    pub(super) fn statements(&mut self, statements: &[Statement<'t>]) -> Lowered<Slice> {
        let body = self.each(hoisted(statements), Self::statement)?;
        self.store_all(body)
    }

    fn statement_code(&mut self, statement: &Statement<'t>) -> Lowered<Code> {
        let expr = self.statement(statement)?;
        self.store(expr)
    }

    fn statement(&mut self, statement: &Statement<'t>) -> Lowered<Expr> {
        let here = site(statement);
        self.nested(here, |this| match statement {
            Statement::ExpressionStatement(inner) => this.expression(&inner.expression),
            Statement::VariableDeclaration(declaration) => this.declaration(declaration),
            Statement::FunctionDeclaration(function) => {
                let target = this.name(function.name().map_or("", |name| name.as_str()), here, Use::Define)?;
                let value = this.function(function)?;
                Ok(Expr::Assign { target: this.store(target)?, value: this.store(value)?, site: here })
            }
            Statement::LabeledStatement(inner) => this.lane(inner),
            Statement::BlockStatement(block) => {
                let (variables, body) =
                    this.framed(names::of_block(&block.body), |this| this.statements(&block.body))?;
                Ok(Expr::Block { variables, body })
            }
            Statement::IfStatement(inner) => {
                let test = this.code(&inner.test)?;
                let then = this.statement_code(&inner.consequent)?;
                let otherwise = match &inner.alternate {
                    Some(other) => this.statement(other)?,
                    None => Expr::NOTHING,
                };
                Ok(Expr::If { test, then, otherwise: this.store(otherwise)? })
            }
            Statement::SwitchStatement(inner) => this.switch(inner),
            Statement::WhileStatement(inner) => this.repeat(Some(&inner.test), None, &inner.body, here).map(Expr::Loop),
            Statement::DoWhileStatement(inner) => {
                Ok(Expr::Loop(Loop { tests_last: true, ..this.repeat(Some(&inner.test), None, &inner.body, here)? }))
            }
            Statement::ForStatement(inner) => this.counted_loop(inner),
            Statement::ForOfStatement(inner) => this.each_loop(&inner.left, &inner.right, &inner.body, Over::Items),
            Statement::ForInStatement(inner) => this.each_loop(&inner.left, &inner.right, &inner.body, Over::Keys),
            Statement::ReturnStatement(inner) => {
                this.code_or(inner.argument.as_ref(), Value::Undefined).map(Expr::Return)
            }
            Statement::BreakStatement(inner) if inner.label.is_none() => Ok(Expr::Break),
            Statement::ContinueStatement(inner) if inner.label.is_none() => Ok(Expr::Continue),
            Statement::ThrowStatement(_) => Ok(Expr::Throw(here)),
            Statement::EmptyStatement(_) => Ok(Expr::NOTHING),
            Statement::ClassDeclaration(_) => Err(unsupported(statement, "classes are")),
            Statement::TryStatement(_) => Err(unsupported(statement, "`try` is")),
            _ if statement.is_module_declaration() => Err(unsupported(statement, "`import` and `export` are")),
            _ => Err(unsupported(statement, "this kind of statement is")),
        })
    }

    fn lane(&mut self, lane: &ast::LabeledStatement<'t>) -> Lowered<Expr> {
        let name = lane.label.name.as_str();
        let Statement::ExpressionStatement(body) = &lane.body else {
            return Err(Diagnostic::new(site(&lane.body), format!("expected a pattern after `{name}:`")));
        };
        let label = self.with(|machine| machine.text(name))?;
        Ok(Expr::Lane { label, value: self.code(&body.expression)?, site: site(&body.expression) })
    }

    fn declaration(&mut self, declaration: &ast::VariableDeclaration<'t>) -> Lowered<Expr> {
        // A `var` without a value keeps the one that it has.
        let declarators =
            declaration.declarations.iter().filter(|each| each.init.is_some() || !declaration.kind.is_var());
        let assignments = self.each(declarators, |this, each| {
            let value = this.code_or(each.init.as_ref(), Value::Undefined)?;
            let target = this.binding(&each.id)?;
            Ok(Expr::Assign { target: this.store(target)?, value, site: site(each) })
        })?;
        match assignments.as_slice() {
            [only] => Ok(*only),
            _ => self.store_all(assignments).map(Expr::Sequence),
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
        Ok(Loop { test, update, body: self.statement_code(body)?, tests_last: false, copies_frame: false, site })
    }

    fn counted_loop(&mut self, head: &ast::ForStatement<'t>) -> Lowered<Expr> {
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
            this.store_all(vec![start, Expr::Loop(Loop { copies_frame, ..rounds })])
        })?;
        Ok(Expr::Block { variables, body })
    }

    fn each_loop(
        &mut self,
        left: &ForStatementLeft<'t>,
        right: &Expression<'t>,
        body: &Statement<'t>,
        over: Over,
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
        Ok(Expr::Each { variables, keys: over == Over::Keys, target, items, body, site: site(right) })
    }

    fn switch(&mut self, switch: &ast::SwitchStatement<'t>) -> Lowered<Expr> {
        let own = names::of_block(switch.cases.iter().flat_map(|case| &case.consequent));
        let (variables, body) = self.framed(own, |this| {
            let value = this.code(&switch.discriminant)?;
            let cases = this.each(&switch.cases, |this, case| {
                let test = match &case.test {
                    Some(test) => Some(this.code(test)?),
                    None => None,
                };
                Ok(Expr::Case { test, body: this.statements(&case.consequent)? })
            })?;
            let cases = this.store_all(cases)?;
            this.store_all(vec![Expr::Switch { value, cases }])
        })?;
        Ok(Expr::Block { variables, body })
    }
}
