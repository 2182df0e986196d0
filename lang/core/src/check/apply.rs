//! Applying functions and operators.

use tidal_lang_syntax::ast::{Expr, ExprKind, Name};
use tidal_lang_syntax::fixity::Fixity;
use tidal_lang_syntax::grouping::Tree;
use tidal_pattern::{Result, Span};

use super::Checker;
use crate::eval::term::{Code, TermKind};
use crate::limits::deeper;
use crate::types::Type;

impl Checker<'_> {
    pub(super) fn fixity(&self, operator: &Name) -> Fixity {
        match self.local(&operator.text) {
            Some(local) => local.fixity,
            None => self
                .scope
                .find(&operator.text)
                .ok()
                .flatten()
                .map_or(Fixity::DEFAULT, |found| found.fixity),
        }
    }

    pub(super) fn check_tree(
        &mut self,
        tree: &Tree,
        expected: &Type,
        wanted_by: Option<&str>,
    ) -> Result<Code> {
        deeper(|| match tree {
            Tree::Operand(expr) => self.check(expr, expected, wanted_by),
            Tree::Negation(span, operand) => {
                let negate = Expr::new(ExprKind::Library("negate"), *span);
                self.apply(
                    &Tree::Operand(&negate),
                    std::slice::from_ref(operand),
                    *span,
                    expected,
                    wanted_by,
                )
            }
            // Checked as a plain application, so that an error names the function and not the `$`.
            Tree::Binary(span, operator, operands)
                if operator.text == "$" && self.is_library("$") =>
            {
                self.apply(&operands[0], &operands[1..], *span, expected, wanted_by)
            }
            Tree::Binary(span, operator, operands) => {
                let operator = Expr::variable((*operator).clone());
                self.apply(
                    &Tree::Operand(&operator),
                    &**operands,
                    *span,
                    expected,
                    wanted_by,
                )
            }
        })
    }

    fn is_library(&self, name: &str) -> bool {
        self.local(name).is_none()
            && self
                .scope
                .find(name)
                .is_ok_and(|found| found.is_some_and(|found| found.takes_all_types()))
    }

    pub(super) fn apply(
        &mut self,
        function: &Tree,
        arguments: &[Tree],
        span: Span,
        expected: &Type,
        wanted_by: Option<&str>,
    ) -> Result<Code> {
        let (callee, mut result) = match function {
            // A list takes no argument, so square brackets are mini-notation here.
            Tree::Operand(Expr {
                kind: ExprKind::Literal(literal),
                span,
            }) => self.literal(literal, *span),
            Tree::Operand(expr) => self.infer(expr)?,
            _ => {
                let ty = self.solver.fresh();
                (self.check_tree(function, &ty, None)?, ty)
            }
        };
        let mut parameters = Vec::new();
        for argument in arguments {
            let Some((parameter, rest)) = self.split_function(&result) else {
                return Err(self.too_many_arguments(
                    function,
                    &result,
                    parameters.len(),
                    argument.span(),
                ));
            };
            parameters.push(parameter);
            result = rest;
        }
        // The result goes first, so that a fault is found in the argument that causes it.
        self.fit(&result, expected, span, wanted_by)?;
        let wanted_by = function_name(function).or(wanted_by);
        let arguments = arguments
            .iter()
            .zip(&parameters)
            .map(|(argument, ty)| self.check_tree(argument, ty, wanted_by));
        Ok(TermKind::Apply(callee, arguments.collect::<Result<_>>()?, span).into())
    }

    /// The parameter and result of `ty`, which becomes a function if it can.
    pub(super) fn split_function(&mut self, ty: &Type) -> Option<(Type, Type)> {
        self.solver.as_function(ty).or_else(|| {
            let (parameter, result) = (self.solver.fresh(), self.solver.fresh());
            let function = Type::function(parameter.clone(), result.clone());
            self.solver
                .unify(ty, &function)
                .ok()
                .map(|()| (parameter, result))
        })
    }

    pub(super) fn right_section(
        &mut self,
        operator: &Expr,
        operand: &Expr,
        span: Span,
        expected: &Type,
        wanted_by: Option<&str>,
    ) -> Result<Code> {
        let [left, right, result] = [(); 3].map(|()| self.solver.fresh());
        let binary = Type::function(left.clone(), Type::function(right.clone(), result.clone()));
        let callee = self.check(operator, &binary, None)?;
        self.fit(&Type::function(left, result), expected, span, wanted_by)?;
        let operand = self.check(operand, &right, function_name(&Tree::Operand(operator)))?;
        // Through `flip`, the operand is evaluated once however often the section is used.
        Ok(TermKind::Apply(self.library("flip")?.0, vec![callee, operand], span).into())
    }
}

/// The name at the head of an application.
pub(super) fn function_name<'a>(function: &Tree<'a>) -> Option<&'a str> {
    let Tree::Operand(mut expr) = *function else {
        return None;
    };
    while let ExprKind::Apply(inner, _) = &expr.kind {
        expr = inner;
    }
    if let ExprKind::Variable(name) = &expr.kind {
        Some(name)
    } else {
        None
    }
}
