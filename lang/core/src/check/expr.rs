//! Each kind of expression.

use std::sync::Arc as Shared;

use tidal_action::Dialect;
use tidal_lang_syntax::ast::{Enclosure, Expr, ExprKind, Literal, Qualifier};
use tidal_lang_syntax::grouping::{self, Tree};
use tidal_pattern::{Result, Span, budget};

use super::notation::classes_of_text;
use super::{Checker, Meaning, constrained, record};
use crate::eval::literal::LiteralSite;
use crate::eval::term::{Choice, ChoiceStep, Code, Matcher, TermKind};
use crate::eval::value::{Value, internal_error};
use crate::limits::deeper;
use crate::types::{Classes, Named, Type};

impl Checker<'_> {
    /// Checks `expr` where `expected` is wanted, by the function `wanted_by` if it is an argument.
    pub(super) fn check(
        &mut self,
        expr: &Expr,
        expected: &Type,
        wanted_by: Option<&str>,
    ) -> Result<Code> {
        deeper(|| {
            budget::spend(1)?;
            self.scoped(|checker| checker.check_kind(expr, expected, wanted_by))
        })
        .map_err(|error| error.or_at(expr.span))
    }

    fn check_kind(
        &mut self,
        expr: &Expr,
        expected: &Type,
        wanted_by: Option<&str>,
    ) -> Result<Code> {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Literal(literal @ Literal::Text(text)) if is_square(literal) => {
                if let Some(list) = self.as_list(text, expected, wanted_by) {
                    return list;
                }
                let (code, ty) = self.literal(literal, span);
                self.fit(&ty, expected, span, wanted_by).map(|()| code)
            }
            ExprKind::Variable(_) | ExprKind::Library(_) | ExprKind::Literal(_) => {
                let (code, ty) = self.infer(expr)?;
                self.fit(&ty, expected, span, wanted_by).map(|()| code)
            }
            ExprKind::Apply(function, arguments) => {
                let arguments: Vec<Tree> = arguments.iter().map(Tree::Operand).collect();
                self.apply(
                    &Tree::Operand(function),
                    &arguments,
                    span,
                    expected,
                    wanted_by,
                )
            }
            ExprKind::Chain(links) => {
                let tree = grouping::group(links, span, &|operator| self.fixity(operator))?;
                self.check_tree(&tree, expected, wanted_by)
            }
            ExprKind::RightSection(operator, operand) => {
                self.right_section(operator, operand, span, expected, wanted_by)
            }
            ExprKind::Lambda(clause) => {
                self.function(std::slice::from_ref(clause), span, expected, wanted_by)
            }
            ExprKind::Case(subject, clauses) => {
                let (subject, ty) = self.infer(subject)?;
                let function =
                    self.function(clauses, span, &Type::function(ty, expected.clone()), None)?;
                Ok(TermKind::Apply(function, vec![subject], span).into())
            }
            ExprKind::If(parts) => {
                let test =
                    ChoiceStep::Guard(self.check(&parts[0], &Named::Bool.into(), Some("if"))?);
                let yes = Choice::result(vec![test], self.check(&parts[1], expected, wanted_by)?);
                let no = Choice::result(Vec::new(), self.check(&parts[2], expected, wanted_by)?);
                Ok(TermKind::Choose(vec![yes, no], span).into())
            }
            ExprKind::Let(decls, body) => {
                let steps = self
                    .decls(decls)?
                    .into_iter()
                    .map(ChoiceStep::Let)
                    .collect();
                Ok(after(steps, self.check(body, expected, wanted_by)?, span))
            }
            ExprKind::Do(lines) => self.do_block(lines, span, expected),
            ExprKind::Comprehension(result, qualifiers) => {
                let item = self.container(Named::List, span, expected, wanted_by)?;
                self.comprehension(result, qualifiers, &item)
            }
            ExprKind::Tuple(items) => {
                let types: Vec<Type> = items.iter().map(|_| self.solver.fresh()).collect();
                self.fit(&Type::tuple(types.clone()), expected, span, wanted_by)?;
                let items = items
                    .iter()
                    .zip(&types)
                    .map(|(item, ty)| self.check(item, ty, wanted_by));
                Ok(TermKind::Tuple(items.collect::<Result<_>>()?).into())
            }
            ExprKind::List(items) => {
                let ty = self.container(Named::List, span, expected, wanted_by)?;
                Ok(TermKind::List(
                    items
                        .iter()
                        .map(|item| self.check(item, &ty, wanted_by))
                        .collect::<Result<_>>()?,
                )
                .into())
            }
            ExprKind::Annotated(inner, written) => {
                let ty = self.written_type(written)?;
                let code = self.check(inner, &ty, None)?;
                self.fit(&ty, expected, span, wanted_by).map(|()| code)
            }
            ExprKind::Record(base, fields) => {
                let of_2010 = record::pattern_of_2010(base, fields, span)
                    .filter(|_| self.source.dialect() == Dialect::Paper2010);
                let call = of_2010
                    .unwrap_or_else(|| record::positional(self.scope, base, fields, span))?;
                self.check(&call, expected, wanted_by)
            }
        }
    }

    pub(super) fn infer(&mut self, expr: &Expr) -> Result<(Code, Type)> {
        match &expr.kind {
            ExprKind::Variable(name) => self.variable(name, expr.span),
            ExprKind::Library(name) => self.library(name),
            ExprKind::Literal(literal) if !is_square(literal) => {
                Ok(self.literal(literal, expr.span))
            }
            _ => {
                let ty = self.solver.fresh();
                Ok((self.check(expr, &ty, None)?, ty))
            }
        }
    }

    fn variable(&mut self, name: &str, span: Span) -> Result<(Code, Type)> {
        let Some(local) = self.local(name) else {
            let definition = self.scope.find(name).map_err(|error| error.or_at(span))?;
            return self.global(definition.ok_or_else(|| self.undefined(name, span))?);
        };
        Ok(match &local.meaning {
            Meaning::Parameter(id, ty) => (TermKind::Local(*id).into(), ty.clone()),
            Meaning::Sibling { group, index, ty } => {
                (TermKind::Sibling(*group, *index).into(), ty.clone())
            }
            Meaning::Member {
                group,
                index,
                scheme,
            } => {
                let (group, index, scheme) = (*group, *index, scheme.clone());
                let (ty, variables) = self.solver.instantiate(&scheme)?;
                let types = self.type_arguments(constrained(variables, &scheme));
                (TermKind::Member(group, index, types).into(), ty)
            }
        })
    }

    pub(super) fn library(&mut self, name: &str) -> Result<(Code, Type)> {
        self.global(self.scope.library().find(name).ok_or_else(internal_error)?)
    }

    pub(super) fn literal(&mut self, literal: &Literal, span: Span) -> (Code, Type) {
        let ty = match literal {
            Literal::Integer(_) => self.solver.fresh_in(Classes::Num),
            Literal::Decimal(_) => self.solver.fresh_in(Classes::Fractional),
            Literal::Text(text) => self.solver.fresh_in(classes_of_text(text)),
            Literal::Character(_) => Named::Char.into(),
        };
        let site = Shared::new(LiteralSite::new(
            literal.clone(),
            span,
            self.source.dialect(),
        ));
        if let Literal::Text(text) = literal
            && !text.holes.is_empty()
        {
            self.postpone(&site, text, &ty, span);
        }
        self.literals.push((site.clone(), ty.clone()));
        (TermKind::Literal(site).into(), ty)
    }

    /// Makes `expected` a `name` of something, and returns what of.
    pub(super) fn container(
        &mut self,
        name: Named,
        span: Span,
        expected: &Type,
        wanted_by: Option<&str>,
    ) -> Result<Type> {
        let item = self.solver.fresh();
        self.fit(&name.of(item.clone()), expected, span, wanted_by)
            .map(|()| item)
    }

    fn do_block(&mut self, lines: &[Qualifier], span: Span, expected: &Type) -> Result<Code> {
        deeper(|| match lines {
            [] => {
                let nothing = Expr::new(ExprKind::Tuple(Vec::new()), span);
                self.check(
                    &Expr::call_library("pure", vec![nothing], span),
                    expected,
                    Some("do"),
                )
            }
            [Qualifier::Expr(last)] => self.check(last, expected, Some("do")),
            [Qualifier::Let(decls), rest @ ..] => {
                let steps = self
                    .decls(decls)?
                    .into_iter()
                    .map(ChoiceStep::Let)
                    .collect();
                Ok(after(steps, self.do_block(rest, span, expected)?, span))
            }
            [
                line @ (Qualifier::Expr(action) | Qualifier::Bind(_, action)),
                rest @ ..,
            ] => {
                let [monad, given, result] = [Classes::Monad, Classes::empty(), Classes::empty()]
                    .map(|classes| self.solver.fresh_in(classes));
                self.fit(&monad.clone().apply(result), expected, span, None)?;
                let action = self.check(action, &monad.apply(given.clone()), Some("do"))?;
                let matcher = match line {
                    Qualifier::Bind(match_pattern, _) => {
                        self.match_pattern(match_pattern, &given)?
                    }
                    _ => Matcher::Anything,
                };
                let next = self.do_block(rest, span, expected)?;
                let then = self.matching_lambda(matcher, next, None, span);
                Ok(TermKind::Apply(self.library(">>=")?.0, vec![action, then], span).into())
            }
        })
    }

    fn comprehension(
        &mut self,
        result: &Expr,
        qualifiers: &[Qualifier],
        item: &Type,
    ) -> Result<Code> {
        let span = result.span;
        let empty = || Code::from(TermKind::Constant(Value::Nil));
        deeper(|| match qualifiers {
            [] => Ok(TermKind::List(vec![self.check(result, item, None)?]).into()),
            [Qualifier::Bind(match_pattern, source), rest @ ..] => {
                let given = self.solver.fresh();
                let source = self.check(source, &Named::List.of(given.clone()), Some("<-"))?;
                let matcher = self.match_pattern(match_pattern, &given)?;
                let next = self.comprehension(result, rest, item)?;
                let each = self.matching_lambda(matcher, next, Some(empty()), span);
                Ok(TermKind::Apply(self.library("concatMap")?.0, vec![each, source], span).into())
            }
            [guard, rest @ ..] => {
                let steps = self.guards(std::slice::from_ref(guard))?;
                let kept = Choice::result(steps, self.comprehension(result, rest, item)?);
                Ok(TermKind::Choose(vec![kept, Choice::result(Vec::new(), empty())], span).into())
            }
        })
    }

    /// A function that gives `result` if its argument matches.
    fn matching_lambda(
        &mut self,
        matcher: Matcher,
        result: Code,
        otherwise: Option<Code>,
        span: Span,
    ) -> Code {
        let id = self.new_id();
        let mut choices = vec![Choice::result(
            vec![ChoiceStep::Match(matcher, TermKind::Local(id).into())],
            result,
        )];
        choices.extend(otherwise.map(|code| Choice::result(Vec::new(), code)));
        TermKind::lambda(vec![id], TermKind::Choose(choices, span).into())
    }
}

fn is_square(literal: &Literal) -> bool {
    matches!(literal, Literal::Text(text) if text.enclosure == Enclosure::Square)
}

fn after(steps: Vec<ChoiceStep>, result: Code, span: Span) -> Code {
    TermKind::Choose(vec![Choice::result(steps, result)], span).into()
}
