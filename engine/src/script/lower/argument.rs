//! Lowers the arguments of a call. Some functions take plain text where others take mini-notation.

use oxc_ast::ast::{self, Expression};

use super::{Lowered, Lowering, site};
use crate::pattern::Slice;
use crate::script_tree::{Binary, Expr};

impl<'t> Lowering<'_, '_, 't> {
    pub(super) fn arguments(&mut self, callee: &str, arguments: &[ast::Argument<'t>]) -> Lowered<Slice> {
        let lowered = self.argument_list(callee, arguments)?;
        self.store_all(lowered)
    }

    pub(super) fn argument_list(&mut self, callee: &str, arguments: &[ast::Argument<'t>]) -> Lowered<Vec<Expr>> {
        let is_ignored = (self.builtins.is_ignored)(callee) && !self.is_declared(callee);
        let prints = (self.builtins.prints)(callee) && !self.is_declared(callee);
        let takes_data = (self.builtins.takes_data)(callee) && !self.is_declared(callee);
        self.each(arguments, |this, argument| match argument {
            ast::Argument::SpreadElement(spread) => this.spread(spread),
            other if prints => this.message(other.to_expression()),
            other if takes_data => this.data(other.to_expression()),
            other if is_ignored => this.ignored(other.to_expression()),
            other => this.expression(other.to_expression()),
        })
    }

    /// An argument that is to be printed. Its strings are plain text in any quotes, and `${}` works.
    fn message(&mut self, expression: &Expression<'t>) -> Lowered<Expr> {
        let mut parts = Vec::new();
        let mut rest = expression;
        while let Expression::BinaryExpression(sum) = rest
            && sum.operator == ast::BinaryOperator::Addition
        {
            parts.push(&sum.right);
            rest = &sum.left;
        }
        let mut sum = self.message_part(rest)?;
        for part in parts.into_iter().rev() {
            let next = self.message_part(part)?;
            sum = self.plus(sum, next, expression)?;
        }
        Ok(sum)
    }

    fn message_part(&mut self, part: &Expression<'t>) -> Lowered<Expr> {
        match part {
            Expression::StringLiteral(text) => self.literal(&text.value),
            Expression::TemplateLiteral(template) => self.plain_template(template),
            other => self.expression(other),
        }
    }

    /// Text in backticks as JavaScript reads it.
    pub(super) fn plain_template(&mut self, template: &ast::TemplateLiteral<'t>) -> Lowered<Expr> {
        let mut sum = self.literal("")?;
        for (index, piece) in template.quasis.iter().enumerate() {
            let text = self.literal(&piece.value.cooked.unwrap_or(piece.value.raw))?;
            sum = self.plus(sum, text, template)?;
            if let Some(inserted) = template.expressions.get(index) {
                let inserted = self.expression(inserted)?;
                sum = self.plus(sum, inserted, template)?;
            }
        }
        Ok(sum)
    }

    fn plus(&mut self, left: Expr, right: Expr, blamed: &impl oxc_span::GetSpan) -> Lowered<Expr> {
        Ok(Expr::Binary(Binary::Add, self.store(left)?, self.store(right)?, site(blamed)))
    }

    /// An argument whose strings are all plain text, however deep in it they stand.
    pub(super) fn data(&mut self, expression: &Expression<'t>) -> Lowered<Expr> {
        let was_in_data = std::mem::replace(&mut self.in_data, true);
        let lowered = self.ignored(expression);
        self.in_data = was_in_data;
        lowered
    }

    /// An argument that no event depends on. A callback for a display may use any name of the browser's.
    fn ignored(&mut self, expression: &Expression<'t>) -> Lowered<Expr> {
        let doubts = self.doubts.len();
        let lowered = self.if_possible(expression)?;
        self.doubts.truncate(doubts);
        self.store(lowered).map(Expr::IfPossible)
    }

    /// Lowers an argument, or leaves it out if that fails: an address in double quotes is no mini-notation.
    fn if_possible(&mut self, expression: &Expression<'t>) -> Lowered<Expr> {
        // An error takes long to word, so a text must not be able to make very many.
        const COST: usize = 5000;
        let in_function = self.in_function;
        let lowered = self.expression(expression);
        self.in_function = in_function;
        if lowered.is_ok() {
            return lowered;
        }
        self.with(|machine| machine.spend(COST))?;
        Ok(Expr::NOTHING)
    }
}
