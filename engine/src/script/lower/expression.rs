//! Lowers expressions.

use oxc_ast::ast::{self, ArrayExpressionElement, Expression, ObjectPropertyKind, PropertyKey};

use super::names::Use;
use super::{Lowered, Lowering, site, unsupported};
use crate::diagnostic::Site;
use crate::notation;
use crate::pattern::{Args, Body, HIDDEN, Value};
use crate::script::class::{self, Role};
use crate::script::operators;
use crate::script_tree::{Binary, Code, Expr, Logical, Unary};

fn logical(operator: ast::LogicalOperator) -> Logical {
    match operator {
        ast::LogicalOperator::And => Logical::And,
        ast::LogicalOperator::Or => Logical::Or,
        ast::LogicalOperator::Coalesce => Logical::Coalesce,
    }
}

fn operator(sign: &str, node: &impl oxc_span::GetSpan) -> Lowered<Binary> {
    operators::operator(sign).ok_or_else(|| unsupported(node, &format!("`{sign}` is")))
}

impl<'t> Lowering<'_, '_, 't> {
    pub(super) fn code(&mut self, expression: &Expression<'t>) -> Lowered<Code> {
        let expr = self.expression(expression)?;
        self.store(expr)
    }

    pub(super) fn code_or(&mut self, expression: Option<&Expression<'t>>, otherwise: Value) -> Lowered<Code> {
        match expression {
            Some(expression) => self.code(expression),
            None => self.store(Expr::Constant(otherwise)),
        }
    }

    pub(super) fn expression(&mut self, expression: &Expression<'t>) -> Lowered<Expr> {
        let here = site(expression);
        self.nested(here, |this| match expression {
            Expression::NumericLiteral(literal) => Ok(Expr::Constant(Value::Number(literal.value))),
            Expression::BooleanLiteral(literal) => Ok(Expr::Constant(Value::Bool(literal.value))),
            Expression::NullLiteral(_) => Ok(Expr::Constant(Value::Null)),
            Expression::StringLiteral(literal) => this.string(literal),
            Expression::TemplateLiteral(template) => this.template(template),
            Expression::TaggedTemplateExpression(tagged) => this.tagged(tagged),
            Expression::Identifier(name) => this.name(name.name.as_str(), here, Use::Read),
            Expression::ThisExpression(_) => Ok(this.receiver()),
            Expression::ArrayExpression(array) => {
                let items = this.each(&array.elements, |this, item| match item {
                    ArrayExpressionElement::SpreadElement(spread) => this.spread(spread),
                    ArrayExpressionElement::Elision(_) => Ok(Expr::NOTHING),
                    other => this.expression(other.to_expression()),
                })?;
                Ok(Expr::List(this.store_all(items)?, here))
            }
            Expression::ObjectExpression(object) => this.object(object),
            Expression::ArrowFunctionExpression(arrow) => this.arrow(arrow),
            Expression::FunctionExpression(function) => this.function_expression(function),
            Expression::CallExpression(call) => this.call(call),
            Expression::NewExpression(new) => this.construct(new),
            Expression::ChainExpression(chain) => this.chain(chain),
            Expression::UnaryExpression(unary) => this.unary(unary),
            Expression::BinaryExpression(binary) => this.binary(binary),
            Expression::LogicalExpression(inner) => {
                Ok(Expr::Logical(logical(inner.operator), this.code(&inner.left)?, this.code(&inner.right)?))
            }
            Expression::ConditionalExpression(choice) => Ok(Expr::Conditional {
                test: this.code(&choice.test)?,
                then: this.code(&choice.consequent)?,
                otherwise: this.code(&choice.alternate)?,
            }),
            Expression::AssignmentExpression(assignment) => this.assignment(assignment),
            Expression::UpdateExpression(update) => this.update(update),
            Expression::SequenceExpression(sequence) => this.sequence(sequence),
            Expression::AwaitExpression(inner) => this.expression(&inner.argument),
            Expression::RegExpLiteral(literal) => this.regex(literal),
            Expression::BigIntLiteral(literal) => {
                Ok(Expr::Constant(Value::Number(literal.value.parse().unwrap_or(f64::NAN))))
            }
            Expression::ClassExpression(class) => this.class(class),
            Expression::ImportExpression(_) => Ok(this.missing_word("import", here)),
            other => match other.as_member_expression() {
                Some(member) => this.member(member),
                None => Err(unsupported(expression, "this kind of expression is")),
            },
        })
    }

    fn is_plain_text(&self, string: &impl oxc_span::GetSpan) -> bool {
        self.in_data || self.mentions.is_plain_text(site(string))
    }

    pub(super) fn string(&mut self, literal: &ast::StringLiteral<'t>) -> Lowered<Expr> {
        let Site { start, end } = site(literal);
        match self.text.as_bytes().get(start as usize) {
            Some(b'"') if !self.is_plain_text(literal) => {
                self.notation(start as usize + 1..end as usize - 1, &literal.value)
            }
            _ => self.literal(&literal.value),
        }
    }

    pub(super) fn template(&mut self, template: &ast::TemplateLiteral<'t>) -> Lowered<Expr> {
        if self.is_plain_text(template) {
            return self.plain_template(template);
        }
        if let Some(inserted) = template.expressions.first() {
            self.machine.site = site(inserted);
            self.machine.notice(
                "as in Strudel, mini-notation in backticks ends at its first `${`",
                "put the text together in single quotes, as in `mini('bd*' + count)`",
            );
        }
        let first = template.quasis.first().map_or("", |quasi| quasi.value.raw.as_str());
        let start = template.span.start as usize + 1;
        let inside = self.text.get(start..template.span.end as usize - 1).unwrap_or_default();
        let length = inside.find("${").unwrap_or(inside.len());
        self.notation(start..start + length, first)
    }

    fn notation(&mut self, place: std::ops::Range<usize>, value: &str) -> Lowered<Expr> {
        // The value differs from what was typed by its escapes and line endings. Only what was typed has the
        // right offsets, so it is read unless it has escapes.
        let typed = self.text.get(place.clone()).filter(|typed| !typed.contains('\\'));
        let pattern = notation::pattern(self.machine, typed.unwrap_or(value), place.start)?;
        Ok(Expr::Constant(Value::Pattern(pattern)))
    }

    pub(super) fn spread(&mut self, spread: &ast::SpreadElement<'t>) -> Lowered<Expr> {
        Ok(Expr::Spread(self.code(&spread.argument)?, site(spread)))
    }

    /// A regular expression is compiled now, and each evaluation gives a new object for it.
    fn regex(&mut self, literal: &ast::RegExpLiteral<'t>) -> Lowered<Expr> {
        let here = site(literal);
        let maker = self.builtin("RegExp", here)?.unwrap_or(Value::Undefined);
        let source = self.with(|machine| machine.text(&literal.regex.pattern.text))?;
        let flags = self.with(|machine| machine.text(&literal.regex.flags.to_string()))?;
        let made = self.with(|machine| machine.invoke(maker, Args::Two(Value::Text(source), Value::Text(flags))))?;
        let copy: Body = |machine, _, made| machine.share(made.get(machine, 0));
        self.native(copy, vec![Expr::Constant(made)], here)
    }

    fn object(&mut self, object: &ast::ObjectExpression<'t>) -> Lowered<Expr> {
        let mut accessors = Vec::new();
        let fields = self.each(&object.properties, |this, property| match property {
            ObjectPropertyKind::SpreadProperty(spread) => this.spread(spread),
            ObjectPropertyKind::ObjectProperty(field) if field.kind != ast::PropertyKind::Init => {
                accessors.push(field);
                Ok(Expr::NOTHING)
            }
            ObjectPropertyKind::ObjectProperty(field) => {
                Ok(Expr::Field { key: this.property(&field.key, field.computed)?, value: this.code(&field.value)? })
            }
        })?;
        let mut made = Expr::Record(self.store_all(fields)?, site(object));
        for field in accessors {
            let role = if field.kind == ast::PropertyKind::Get { Role::Getter } else { Role::Setter };
            let key = self.property(&field.key, field.computed)?;
            let key = self.machine.memory().expr(key);
            let parts = vec![made, Expr::Constant(role.value()), key, self.expression(&field.value)?];
            made = self.native(class::add_member, parts, site(&field.key))?;
        }
        Ok(made)
    }

    pub(super) fn private_key(&mut self, private: &ast::PrivateIdentifier) -> Lowered<Code> {
        self.key(&format!("{HIDDEN}#{}", private.name))
    }

    pub(super) fn property(&mut self, key: &PropertyKey<'t>, computed: bool) -> Lowered<Code> {
        let name = match key {
            PropertyKey::StaticIdentifier(name) => name.name.as_str(),
            PropertyKey::PrivateIdentifier(private) => return self.private_key(private),
            PropertyKey::StringLiteral(name) if !computed => name.value.as_str(),
            other => return self.code(other.as_expression().ok_or_else(|| unsupported(key, "this kind of key is"))?),
        };
        self.keys.insert(name);
        self.key(name)
    }

    fn unary(&mut self, unary: &ast::UnaryExpression<'t>) -> Lowered<Expr> {
        let operator = match unary.operator {
            ast::UnaryOperator::UnaryNegation => Unary::Negate,
            ast::UnaryOperator::UnaryPlus => Unary::Plus,
            ast::UnaryOperator::LogicalNot => Unary::Not,
            ast::UnaryOperator::BitwiseNot => Unary::Complement,
            ast::UnaryOperator::Void => Unary::Void,
            ast::UnaryOperator::Delete => return self.code(&unary.argument).map(Expr::Delete),
            ast::UnaryOperator::Typeof => match &unary.argument {
                // This is how a script asks whether a name exists.
                Expression::Identifier(id) => {
                    let tested = self.tested_name(id.name.as_str(), site(unary))?;
                    return Ok(Expr::Unary(Unary::TypeOf, self.store(tested)?, site(unary)));
                }
                _ => Unary::TypeOf,
            },
        };
        Ok(Expr::Unary(operator, self.code(&unary.argument)?, site(unary)))
    }

    fn binary(&mut self, binary: &ast::BinaryExpression<'t>) -> Lowered<Expr> {
        if binary.operator == ast::BinaryOperator::Instanceof {
            return self.instance_test(binary);
        }
        let operator = operator(binary.operator.as_str(), binary)?;
        let left = self.expression(&binary.left)?;
        let right = self.expression(&binary.right)?;
        if binary.operator.is_equality()
            && [left, right].iter().any(|side| matches!(side, Expr::Constant(Value::Pattern(_))))
        {
            self.machine.site = site(binary);
            self.machine.notice(
                "as in Strudel, a pattern equals no word or number",
                "double quotes make a pattern; plain text goes in single quotes",
            );
        }
        Ok(Expr::Binary(operator, self.store(left)?, self.store(right)?, site(binary)))
    }

    fn assignment(&mut self, assignment: &ast::AssignmentExpression<'t>) -> Lowered<Expr> {
        let owner = assignment.left.as_member_expression().map(ast::MemberExpression::object);
        if let Some(missing) = owner.and_then(|owner| self.foreign_chain(owner)) {
            return Ok(missing);
        }
        let target = self.target(&assignment.left)?;
        let site = site(assignment);
        let target = self.store(target)?;
        let value = self.code(&assignment.right)?;
        let plain = Expr::Assign { target, value, site };
        Ok(match (assignment.operator.to_binary_operator(), assignment.operator.to_logical_operator()) {
            (Some(sign), _) => {
                Expr::Update { target, operator: operator(sign.as_str(), assignment)?, value, old: false, site }
            }
            (None, Some(sign)) => Expr::Logical(logical(sign), target, self.store(plain)?),
            (None, None) => plain,
        })
    }

    /// `++` or `--`.
    fn update(&mut self, update: &ast::UpdateExpression<'t>) -> Lowered<Expr> {
        let target = self.simple_target(&update.argument)?;
        let target = self.store(target)?;
        // Both subtract, since adding would join texts.
        let step = if update.operator == ast::UpdateOperator::Increment { -1.0 } else { 1.0 };
        let value = self.store(Expr::Constant(Value::Number(step)))?;
        Ok(Expr::Update { target, operator: operator("-", update)?, value, old: !update.prefix, site: site(update) })
    }

    fn sequence(&mut self, sequence: &ast::SequenceExpression<'t>) -> Lowered<Expr> {
        let may_be_pattern =
            |part: &Expression| matches!(part, Expression::CallExpression(_) | Expression::StringLiteral(_));
        if !self.in_function && sequence.expressions.iter().all(may_be_pattern) {
            self.machine.notice(
                "of patterns with commas between them, only the last is played",
                "to play them together, use `stack(a, b)` or give each a `$:` lane",
            );
        }
        let parts = self.each(&sequence.expressions, Self::expression)?;
        self.store_all(parts).map(Expr::Sequence)
    }
}
