//! Functions by cases: their match patterns and their guards.

use tidal_lang_syntax::ast::{Clause, MatchPattern, MatchPatternKind, Name, Qualifier};
use tidal_lang_syntax::fixity::Fixity;
use tidal_pattern::error::{SyntaxError, TypeError};
use tidal_pattern::{Error, Result, Span};

use super::{Checker, Local, Meaning};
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
        let constructor = definition.constructor();
        let (code, mut result) = self.global(definition)?;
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
        Ok(match (constructor, parts.len()) {
            (Some(constructor), _) => Matcher::Data(constructor, parts),
            // The constructors of types that the evaluator holds in a form of its own.
            (None, 0) => Matcher::Equal(code),
            (None, 1) => parts.remove(0),
            (None, _) => Matcher::Cons(parts),
        })
    }
}
