//! Functions by cases: their shapes and their guards.

use tidal_lang_syntax::ast::{Clause, Name, Qualifier, Shape, ShapeKind};
use tidal_lang_syntax::fixity::Fixity;
use tidal_pattern::error::{SyntaxError, TypeError};
use tidal_pattern::{Error, Result, Span};

use super::{Checker, Local, Meaning};
use crate::eval::term::{Choice, Code, Id, Matcher, Outcome, Step, TermKind};
use crate::limits::deeper;
use crate::types::{Named, Type};

impl Checker<'_> {
    /// A function of these clauses; or if they have no parameters, a value.
    pub(super) fn function(
        &mut self,
        clauses: &[Clause],
        span: Span,
        expected: &Type,
        asker: Option<&str>,
    ) -> Result<Code> {
        let arity = clauses.first().map_or(0, |clause| clause.parameters.len());
        let parameters: Vec<(Id, Type)> = (0..arity)
            .map(|_| (self.new_id(), self.solver.fresh()))
            .collect();
        let result = self.solver.fresh();
        let whole = parameters.iter().rfold(result.clone(), |result, (_, ty)| {
            Type::function(ty.clone(), result)
        });
        self.fit(&whole, expected, span, asker)?;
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
            .at(clause.parameters.first().map_or(span, |shape| shape.span)));
        }
        let mut steps = Vec::new();
        for (shape, (id, ty)) in clause.parameters.iter().zip(parameters) {
            match &shape.kind {
                ShapeKind::Variable(name) => self.bind(name, *id, ty),
                _ => steps.push(Step::Match(
                    self.shape(shape, ty)?,
                    TermKind::Local(*id).into(),
                )),
            }
        }
        steps.extend(self.decls(&clause.wheres)?.into_iter().map(Step::Let));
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
    pub(super) fn guards(&mut self, guards: &[Qualifier]) -> Result<Vec<Step>> {
        let mut steps = Vec::new();
        for guard in guards {
            match guard {
                Qualifier::Expr(test) => steps.push(Step::Guard(self.check(
                    test,
                    &Named::Bool.into(),
                    Some("|"),
                )?)),
                Qualifier::Let(decls) => {
                    steps.extend(self.decls(decls)?.into_iter().map(Step::Let))
                }
                Qualifier::Bind(shape, subject) => {
                    let (subject, ty) = self.infer(subject)?;
                    steps.push(Step::Match(self.shape(shape, &ty)?, subject));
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

    /// Checks a shape for values of type `ty`, and brings its names into scope.
    pub(super) fn shape(&mut self, shape: &Shape, ty: &Type) -> Result<Matcher> {
        deeper(|| match &shape.kind {
            ShapeKind::Wildcard => Ok(Matcher::Anything),
            ShapeKind::Variable(name) => Ok(self.alias(name, ty, Matcher::Anything)),
            ShapeKind::Alias(name, inner) => self
                .shape(inner, ty)
                .map(|inner| self.alias(name, ty, inner)),
            ShapeKind::Literal(literal) => self.check(literal, ty, None).map(Matcher::Equal),
            ShapeKind::Tuple(parts) => {
                let types: Vec<Type> = parts.iter().map(|_| self.solver.fresh()).collect();
                self.fit(&Type::tuple(types.clone()), ty, shape.span, None)?;
                self.shapes(parts, &types).map(Matcher::Tuple)
            }
            ShapeKind::List(parts) => {
                let item = self.container(Named::List, shape.span, ty, None)?;
                self.shapes(parts, &vec![item; parts.len()])
                    .map(Matcher::List)
            }
            ShapeKind::Constructor(name, parts) => self.constructor(name, parts, shape.span, ty),
        })
    }

    fn alias(&mut self, name: &Name, ty: &Type, inner: Matcher) -> Matcher {
        let id = self.new_id();
        self.bind(name, id, ty);
        Matcher::Bind(id, inner.into())
    }

    fn shapes(&mut self, shapes: &[Shape], types: &[Type]) -> Result<Vec<Matcher>> {
        shapes
            .iter()
            .zip(types)
            .map(|(shape, ty)| self.shape(shape, ty))
            .collect()
    }

    fn constructor(
        &mut self,
        name: &Name,
        parts: &[Shape],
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
        let mut parts = self.shapes(parts, &fields)?;
        Ok(match (constructor, parts.len()) {
            (Some(constructor), _) => Matcher::Data(constructor, parts),
            // The constructors of types that the evaluator holds in a form of its own.
            (None, 0) => Matcher::Equal(code),
            (None, 1) => parts.remove(0),
            (None, _) => Matcher::Cons(parts),
        })
    }
}
