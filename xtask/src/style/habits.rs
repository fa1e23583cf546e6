//! Finds statements that do two things, and tuples that stand where names should.

use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Expr, GenericArgument, Pat, PathArguments, Type};

use super::{Finding, SourceFile};

const ONE_NAME: &str = "give each name a statement of its own";
const PLAIN_IF: &str = "this filter ignores its item; write an `if`";
const PLAIN_LOOP: &str = "write a `for` loop, or `if let` for an option";
const NAMED_PARAMETER: &str = "a tuple is a parameter; pass its parts, or a struct with named fields";
const NAMED_FIELD: &str = "a tuple is a field; use a struct with named fields";

pub(super) fn check(file: &SourceFile) -> Vec<Finding> {
    let mut checker = Checker { file, findings: Vec::new() };
    checker.visit_file(&file.syntax);
    checker.findings
}

struct Checker<'a> {
    file: &'a SourceFile,
    findings: Vec<Finding>,
}

impl Checker<'_> {
    fn report(&mut self, place: &impl Spanned, advice: &str) {
        let line = place.span().start().line;
        self.findings.push(Finding { file: self.file.path.clone(), line, advice: advice.to_owned() });
    }
}

impl<'ast> Visit<'ast> for Checker<'_> {
    fn visit_local(&mut self, local: &'ast syn::Local) {
        if let Some(init) = &local.init
            && init.diverge.is_none()
            && is_tuple_pattern(&local.pat)
            && is_made_to_be_taken_apart(&init.expr)
        {
            self.report(local, ONE_NAME);
        }
        visit::visit_local(self, local);
    }

    fn visit_expr_assign(&mut self, assignment: &'ast syn::ExprAssign) {
        if matches!(*assignment.left, Expr::Tuple(_)) && is_made_to_be_taken_apart(&assignment.right) {
            self.report(assignment, ONE_NAME);
        }
        visit::visit_expr_assign(self, assignment);
    }

    fn visit_expr_method_call(&mut self, call: &'ast syn::ExprMethodCall) {
        if call.method == "filter"
            && let Some(Expr::Closure(closure)) = call.args.first()
            && let Some(Pat::Wild(_)) = closure.inputs.first()
        {
            self.report(&call.method, PLAIN_IF);
        }
        if call.method == "for_each" {
            self.report(&call.method, PLAIN_LOOP);
        }
        visit::visit_expr_method_call(self, call);
    }

    fn visit_fn_arg(&mut self, parameter: &'ast syn::FnArg) {
        if let syn::FnArg::Typed(typed) = parameter
            && is_tuple(&typed.ty)
        {
            self.report(parameter, NAMED_PARAMETER);
        }
    }

    fn visit_field(&mut self, field: &'ast syn::Field) {
        if is_tuple(&field.ty) {
            self.report(&field.ty, NAMED_FIELD);
        }
    }
}

fn is_tuple_pattern(pattern: &Pat) -> bool {
    match pattern {
        Pat::Type(typed) => is_tuple_pattern(&typed.pat),
        other => matches!(other, Pat::Tuple(_)),
    }
}

/// Whether this is `(a, b)` or `Default::default()`, and not a call that has several results.
fn is_made_to_be_taken_apart(value: &Expr) -> bool {
    match value {
        Expr::Tuple(_) => true,
        Expr::Call(call) => {
            matches!(&*call.func, Expr::Path(function) if last_segment(&function.path, "default").is_some())
        }
        _ => false,
    }
}

/// Looks through references and `Option`.
fn is_tuple(kind: &Type) -> bool {
    match kind {
        Type::Tuple(tuple) => tuple.elems.len() > 1,
        Type::Reference(reference) => is_tuple(&reference.elem),
        Type::Path(named) => match last_segment(&named.path, "Option").map(|option| &option.arguments) {
            Some(PathArguments::AngleBracketed(generics)) => {
                matches!(generics.args.first(), Some(GenericArgument::Type(inner)) if is_tuple(inner))
            }
            _ => false,
        },
        _ => false,
    }
}

fn last_segment<'a>(path: &'a syn::Path, name: &str) -> Option<&'a syn::PathSegment> {
    path.segments.last().filter(|segment| segment.ident == name)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::style::parsed;

    fn advice(text: &str) -> Vec<String> {
        check(&parsed("src/lib.rs", text)).into_iter().map(|finding| finding.advice).collect()
    }

    #[test]
    fn each_habit_is_found() {
        for (text, expected) in [
            ("fn f() { let (a, b) = (1, 2); }", ONE_NAME),
            ("fn f() { let (a, b): (u8, u8) = Default::default(); }", ONE_NAME),
            ("fn f() { (a, b) = (b, a + b); }", ONE_NAME),
            ("fn f() { a.filter(|_| b); }", PLAIN_IF),
            ("fn f() { a.into_iter().for_each(g); }", PLAIN_LOOP),
            ("fn f((a, b): (u8, u8)) {}", NAMED_PARAMETER),
            ("impl A { fn f(&self, pair: &(u8, u8)) {} }", NAMED_PARAMETER),
            ("struct A { pair: Option<(u8, u8)> }", NAMED_FIELD),
        ] {
            assert_eq!(advice(text), [expected], "{text}");
        }
    }

    #[test]
    fn a_call_may_have_two_results_and_two_values_may_be_matched_together() {
        let text = "fn f() { let (a, b) = c.split_at(1); let (Some(a), Some(b)) = (a, b) else { return }; }";
        assert_eq!(advice(text), [""; 0]);
    }
}
