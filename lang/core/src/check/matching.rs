//! Functions by cases: their match patterns and their guards.

use std::sync::Arc as Shared;

use tidal_action::Dialect;
use tidal_lang_syntax::ast::{
    Clause, Expr, ExprKind, MatchPattern, MatchPatternKind, Name, Qualifier,
};
use tidal_lang_syntax::fixity::Fixity;
use tidal_pattern::error::{SyntaxError, TypeError};
use tidal_pattern::{Error, Result, Span};

use super::{Checker, Local, Meaning, record};
use crate::eval::definition::Implementation;
use crate::eval::term::{Choice, ChoiceStep, Code, Id, Matcher, Outcome, TermKind};
use crate::limits::deeper;
use crate::types::{Named, Type};

impl Checker<'_> {
    /// A function of these clauses; or if they have no parameters, a value.
    pub(super) fn function(
        &mut self,
        clauses: &[Clause],
        span: Span,
        expected: &Type,
        wanted_by: Option<&str>,
    ) -> Result<Code> {
        let arity = clauses.first().map_or(0, |clause| clause.parameters.len());
        let parameters: Vec<(Id, Type)> = (0..arity)
            .map(|_| (self.new_id(), self.solver.fresh()))
            .collect();
        let result = self.solver.fresh();
        let whole = parameters.iter().rfold(result.clone(), |result, (_, ty)| {
            Type::function(ty.clone(), result)
        });
        self.fit(&whole, expected, span, wanted_by)?;
        let choices = clauses.iter().map(|clause| {
            self.scoped(|checker| checker.clause(clause, &parameters, &result, span))
        });
        let body = TermKind::choose(choices.collect::<Result<_>>()?, span);
        Ok(if arity == 0 {
            body
        } else {
            TermKind::lambda(parameters.iter().map(|(id, _)| *id).collect(), body)
        })
    }

    fn clause(
        &mut self,
        clause: &Clause,
        parameters: &[(Id, Type)],
        result: &Type,
        span: Span,
    ) -> Result<Choice> {
        if clause.parameters.len() != parameters.len() {
            return Err(Error::of(SyntaxError::UnevenEquations {
                parameters: parameters.len(),
            })
            .at(clause
                .parameters
                .first()
                .map_or(span, |match_pattern| match_pattern.span)));
        }
        let mut steps = Vec::new();
        for (match_pattern, (id, ty)) in clause.parameters.iter().zip(parameters) {
            match &match_pattern.kind {
                MatchPatternKind::Variable(name) => self.bind(name, *id, ty),
                _ => steps.push(ChoiceStep::Match(
                    self.match_pattern(match_pattern, ty)?,
                    TermKind::Local(*id).into(),
                )),
            }
        }
        steps.extend(self.decls(&clause.wheres)?.into_iter().map(ChoiceStep::Let));
        let guarded = clause.results.iter().map(|(guards, expr)| {
            self.scoped(|checker| {
                Ok(Choice::result(
                    checker.guards(guards)?,
                    checker.check(expr, result, None)?,
                ))
            })
        });
        Ok(Choice {
            steps,
            outcome: Outcome::First(guarded.collect::<Result<_>>()?),
        })
    }

    /// Leaves the names that the guards bind in scope.
    pub(super) fn guards(&mut self, guards: &[Qualifier]) -> Result<Vec<ChoiceStep>> {
        let mut steps = Vec::new();
        for guard in guards {
            match guard {
                Qualifier::Expr(test) => steps.push(ChoiceStep::Guard(self.check(
                    test,
                    &Named::Bool.into(),
                    Some("|"),
                )?)),
                Qualifier::Let(decls) => {
                    steps.extend(self.decls(decls)?.into_iter().map(ChoiceStep::Let))
                }
                Qualifier::Bind(match_pattern, subject) => {
                    let (subject, ty) = self.infer(subject)?;
                    steps.push(ChoiceStep::Match(
                        self.match_pattern(match_pattern, &ty)?,
                        subject,
                    ));
                }
            }
        }
        Ok(steps)
    }

    fn bind(&mut self, name: &Name, id: Id, ty: &Type) {
        let meaning = Meaning::Parameter(id, ty.clone());
        self.locals.push(Local {
            name: name.text.clone(),
            fixity: Fixity::DEFAULT,
            meaning,
        });
    }

    /// Checks a match pattern for values of type `ty`, and brings its names into scope.
    pub(super) fn match_pattern(
        &mut self,
        match_pattern: &MatchPattern,
        ty: &Type,
    ) -> Result<Matcher> {
        deeper(|| match &match_pattern.kind {
            MatchPatternKind::Wildcard => Ok(Matcher::Anything),
            MatchPatternKind::Variable(name) => Ok(self.alias(name, ty, Matcher::Anything)),
            MatchPatternKind::Alias(name, inner) => self
                .match_pattern(inner, ty)
                .map(|inner| self.alias(name, ty, inner)),
            MatchPatternKind::Literal(literal) => self.check(literal, ty, None).map(Matcher::Equal),
            MatchPatternKind::Tuple(parts) => {
                let types: Vec<Type> = parts.iter().map(|_| self.solver.fresh()).collect();
                self.fit(&Type::tuple(types.clone()), ty, match_pattern.span, None)?;
                self.match_patterns(parts, &types).map(Matcher::Tuple)
            }
            MatchPatternKind::List(parts) => {
                let item = self.container(Named::List, match_pattern.span, ty, None)?;
                self.match_patterns(parts, &vec![item; parts.len()])
                    .map(Matcher::List)
            }
            MatchPatternKind::Constructor(name, parts) => {
                self.constructor(name, parts, match_pattern.span, ty)
            }
            MatchPatternKind::Record(name, fields) => {
                let parts = record::match_patterns(self.scope, name, fields)?;
                self.constructor(name, &parts, match_pattern.span, ty)
            }
            MatchPatternKind::Lazy(inner) => {
                let outer = self.locals.len();
                let inner = Shared::new(self.match_pattern(inner, ty)?);
                let ids = self.locals[outer..]
                    .iter()
                    .filter_map(|local| match local.meaning {
                        Meaning::Parameter(id, _) => Some(id),
                        _ => None,
                    });
                Ok(Matcher::Lazy(ids.collect(), inner))
            }
            MatchPatternKind::Strict(inner) => {
                Ok(Matcher::Strict(self.match_pattern(inner, ty)?.into()))
            }
            MatchPatternKind::Annotated(inner, written) => {
                let written = self.written_type(written)?;
                self.fit(&written, ty, match_pattern.span, None)?;
                self.match_pattern(inner, ty)
            }
        })
    }

    fn alias(&mut self, name: &Name, ty: &Type, inner: Matcher) -> Matcher {
        let id = self.new_id();
        self.bind(name, id, ty);
        Matcher::Bind(id, inner.into())
    }

    fn match_patterns(
        &mut self,
        match_patterns: &[MatchPattern],
        types: &[Type],
    ) -> Result<Vec<Matcher>> {
        match_patterns
            .iter()
            .zip(types)
            .map(|(match_pattern, ty)| self.match_pattern(match_pattern, ty))
            .collect()
    }

    fn constructor(
        &mut self,
        name: &Name,
        parts: &[MatchPattern],
        span: Span,
        ty: &Type,
    ) -> Result<Matcher> {
        let definition = self
            .scope
            .find(&name.text)?
            .ok_or_else(|| self.undefined(&name.text, name.span))?;
        let (code, mut result) = self.global(definition.clone())?;
        let mut fields = Vec::new();
        while let Some((field, rest)) = self.solver.as_function(&result) {
            fields.push(field);
            result = rest;
        }
        if fields.len() != parts.len() {
            return Err(Error::of(TypeError::WrongFieldCount {
                constructor: name.text.to_string(),
                wanted: fields.len(),
                found: parts.len(),
            })
            .at(span));
        }
        self.fit(&result, ty, span, None)?;
        let mut parts = self.match_patterns(parts, &fields)?;
        Ok(match (&definition.implementation, parts.len()) {
            (Implementation::Constructor(constructor), _) => Matcher::Data(constructor, parts),
            (Implementation::Variant(variant), _) => Matcher::Variant(variant.rank, parts),
            // The constructors of types that the evaluator holds in a form of its own.
            _ if record::is_pattern(&name.text) => Matcher::Views(self.views(parts, span)?),
            (_, 0) => Matcher::Equal(code),
            (_, 1) => parts.remove(0),
            (_, _) => Matcher::Cons(parts),
        })
    }

    /// Each matcher for a field of a pattern, with the function that gives that field.
    fn views(&mut self, parts: Vec<Matcher>, span: Span) -> Result<Vec<(Code, Matcher)>> {
        let is_of_2010 = self.source.dialect() == Dialect::Paper2010;
        let fields = match is_of_2010 {
            true => &["at", "period"],
            false => record::PATTERN.fields,
        };
        let view = |(field, part): (&&'static str, Matcher)| {
            let function = match is_of_2010 {
                true => ExprKind::Variable((*field).into()),
                false => ExprKind::Library(field),
            };
            Ok((self.infer(&Expr::new(function, span))?.0, part))
        };
        fields.iter().zip(parts).map(view).collect()
    }
}
