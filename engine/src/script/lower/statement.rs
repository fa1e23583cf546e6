//! Lowers statements.

use oxc_ast::ast::{self, Expression, Statement};

use super::names::{self, Binding, Use};
use super::{Lowered, Lowering, site, unsupported};
use crate::diagnostic::Diagnostic;
use crate::pattern::{Slice, Text, Value};
use crate::script::program::Item;
use crate::script_tree::{Code, Expr};

/// The statements with the functions first, since a block's functions can be called from its start.
fn hoisted<'s, 't>(statements: &'s [Statement<'t>]) -> impl Iterator<Item = &'s Statement<'t>> {
    let is_function = |statement: &&Statement| {
        matches!(names::declaration_of(statement), Some(ast::Declaration::FunctionDeclaration(_)))
    };
    statements.iter().filter(is_function).chain(statements.iter().filter(move |statement| !is_function(statement)))
}

impl<'t> Lowering<'_, '_, 't> {
    pub fn program(&mut self, program: &ast::Program<'t>) -> Lowered<Vec<Item>> {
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

    pub(super) fn statement_code(&mut self, statement: &Statement<'t>) -> Lowered<Code> {
        let expr = self.statement(statement)?;
        self.store(expr)
    }

    fn statement(&mut self, statement: &Statement<'t>) -> Lowered<Expr> {
        let here = site(statement);
        self.nested(here, |this| match statement {
            Statement::ExpressionStatement(inner) => this.expression(&inner.expression),
            _ if let Some(declaration) = names::declaration_of(statement) => this.definition(declaration),
            Statement::LabeledStatement(inner) => this.labelled(inner),
            Statement::BlockStatement(block) => this.scoped(&block.body),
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
            Statement::ReturnStatement(inner) => {
                this.code_or(inner.argument.as_ref(), Value::Undefined).map(Expr::Return)
            }
            Statement::BreakStatement(inner) => this.label_named(inner.label.as_ref()).map(Expr::Break),
            Statement::ContinueStatement(inner) => this.label_named(inner.label.as_ref()).map(Expr::Continue),
            Statement::ThrowStatement(inner) => {
                let thrown = this.data(&inner.argument)?;
                Ok(Expr::Throw(this.store(thrown)?, here))
            }
            Statement::TryStatement(inner) => this.attempt(inner),
            Statement::EmptyStatement(_) | Statement::DebuggerStatement(_) | Statement::ExportNamedDeclaration(_) => {
                Ok(Expr::NOTHING)
            }
            _ if statement.is_module_declaration() => Ok(this.missing_word("import", here)),
            _ => this.any_loop(statement, None),
        })
    }

    fn definition(&mut self, declaration: &ast::Declaration<'t>) -> Lowered<Expr> {
        let here = site(declaration);
        let value = match declaration {
            ast::Declaration::VariableDeclaration(variables) => return self.declaration(variables),
            ast::Declaration::FunctionDeclaration(function) => self.function(function)?,
            ast::Declaration::ClassDeclaration(class) => self.class(class)?,
            _ => return Err(unsupported(declaration, "this kind of statement is")),
        };
        let target = self.name(declaration.id().map_or("", |id| id.name.as_str()), here, Use::Define)?;
        Ok(Expr::Assign { target: self.store(target)?, value: self.store(value)?, site: here })
    }

    /// Statements with a frame of their own.
    pub(super) fn scoped(&mut self, statements: &[Statement<'t>]) -> Lowered<Expr> {
        let (variables, body) = self.framed(names::of_block(statements), |this| this.statements(statements))?;
        Ok(Expr::Block { variables, body })
    }

    fn attempt(&mut self, attempt: &ast::TryStatement<'t>) -> Lowered<Expr> {
        let body = self.scoped(&attempt.block.body)?;
        let handler = match &attempt.handler {
            Some(handler) => Some(self.handler(handler)?),
            None => None,
        };
        let finally = match &attempt.finalizer {
            Some(block) => self.scoped(&block.body)?,
            None => Expr::NOTHING,
        };
        Ok(Expr::Try { body: self.store(body)?, handler, finally: self.store(finally)? })
    }

    fn handler(&mut self, handler: &ast::CatchClause<'t>) -> Lowered<Code> {
        let parameter = handler.param.as_ref().map(|parameter| &parameter.pattern);
        let own = parameter.map(|pattern| names::bound(pattern, Binding::Loose)).unwrap_or_default();
        let (variables, body) = self.framed(own, |this| {
            let target = match parameter {
                Some(pattern) => this.binding(pattern)?,
                None => Expr::NOTHING,
            };
            let given =
                Expr::Assign { target: this.store(target)?, value: this.store(Expr::Caught)?, site: site(handler) };
            let block = this.scoped(&handler.body.body)?;
            this.store_all(vec![given, block])
        })?;
        self.store(Expr::Block { variables, body })
    }

    /// A lane, or else a loop that `break` and `continue` can name.
    fn labelled(&mut self, labelled: &ast::LabeledStatement<'t>) -> Lowered<Expr> {
        if !labelled.body.is_iteration_statement() {
            return self.lane(labelled);
        }
        let name = labelled.label.name.as_str();
        let label = self.with(|machine| machine.text(name))?;
        self.labels.push(name);
        let body = self.any_loop(&labelled.body, Some(label));
        self.labels.pop();
        Ok(Expr::Labelled(label, self.store(body?)?))
    }

    fn label_named(&mut self, label: Option<&ast::LabelIdentifier<'t>>) -> Lowered<Option<Text>> {
        let Some(label) = label else { return Ok(None) };
        if !self.labels.contains(&label.name.as_str()) {
            return Err(Diagnostic::new(site(label), format!("no loop round this is named `{}`", label.name)));
        }
        self.with(|machine| machine.text(&label.name)).map(Some)
    }

    fn lane(&mut self, lane: &ast::LabeledStatement<'t>) -> Lowered<Expr> {
        let name = lane.label.name.as_str();
        let Statement::ExpressionStatement(body) = &lane.body else {
            return Err(Diagnostic::new(site(&lane.body), format!("expected a pattern after `{name}:`")));
        };
        let label = self.with(|machine| machine.text(name))?;
        Ok(Expr::Lane { label, value: self.code(&body.expression)?, site: site(&body.expression) })
    }

    pub(super) fn declaration(&mut self, declaration: &ast::VariableDeclaration<'t>) -> Lowered<Expr> {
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
            _ => Ok(Expr::Block { variables: 0, body: self.store_all(assignments)? }),
        }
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
