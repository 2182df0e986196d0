//! One pattern, written by itself.

use parking_lot::Mutex;
use tidal_action::{Datum, Diagnostic, Origin, Source};
use tidal_lang_core::check::{self, Purpose};
use tidal_lang_core::eval::convert::FromValue;
use tidal_lang_core::eval::datum::datum;
use tidal_lang_core::eval::value::AnyPattern;
use tidal_lang_core::eval::{Env, evaluate};
use tidal_lang_core::limits::MAX_EVALUATION_STEPS;
use tidal_lang_core::scope::Scope;
use tidal_lang_core::types::Type;
use tidal_lang_library::dialect::DialectScope;
use tidal_lang_library::old_spellings;
use tidal_lang_syntax::{free_names, statement};
use tidal_pattern::memory::Account;
use tidal_pattern::{ControlPattern, Error, Event, Pattern, Result, Span, budget};

use crate::habits;

/// An expression that gives a pattern of any type.
pub struct Expression {
    pattern: AnyPattern,
    ty: Type,
    origin: Origin,
    hints: Vec<Diagnostic>,
}

impl Expression {
    /// Checks and evaluates the whole of `source`, with the library in scope as its
    /// [dialect](Source::dialect) sees it.
    ///
    /// # Errors
    /// The first fault in it. The pattern may still fail when it is queried: see [`Self::origin`].
    pub fn evaluate(source: Source) -> Result<Self, Diagnostic> {
        Self::evaluate_with(source, habits::explain)
    }

    /// `explain` may give an error another hint.
    pub(crate) fn evaluate_with(
        source: Source,
        explain: fn(Error, &Source, Span) -> Error,
    ) -> Result<Self, Diagnostic> {
        let scope = DialectScope(source.dialect());
        Self::evaluate_in(source, &scope, explain)
    }

    pub(crate) fn evaluate_in(
        source: Source,
        scope: &dyn Scope,
        explain: fn(Error, &Source, Span) -> Error,
    ) -> Result<Self, Diagnostic> {
        let span = source.span(0..source.text().len());
        let origin = Origin::new(&source, span);
        source
            .named_dialect()
            .map_err(|error| origin.explain(&error))?;
        let mut hints = Vec::new();
        let evaluated = Account::default().attempt(|| {
            let expr = statement::expression(&source)?;
            let (code, ty) = {
                let words: Vec<_> = free_names::of_expr(&expr).into_iter().collect();
                let check =
                    |scope: &dyn Scope| check::expression(&expr, Purpose::Pattern, &source, scope);
                let (checked, spellings) = old_spellings::check(scope, &words, &[], check)?;
                hints.extend(
                    spellings
                        .iter()
                        .filter(|_| !source.dialect().is_old())
                        .map(|(name, advice)| origin.advise(name, advice.clone())),
                );
                checked
            };
            let value = budget::with(MAX_EVALUATION_STEPS, || evaluate(&code, &Env::default()))?;
            Ok((AnyPattern::from_value(value)?, ty))
        });
        match evaluated {
            Ok((pattern, ty)) => Ok(Self {
                pattern,
                ty,
                origin,
                hints,
            }),
            Err(error) => Err(origin.explain(&explain(error, &source, span))),
        }
    }

    /// The pattern, if it is one of controls.
    pub fn controls(&self) -> Option<ControlPattern> {
        self.ty.is_control_pattern().then(|| self.pattern.of())
    }

    /// The pattern, with its values as plain data. Its counters run on from one query to the next,
    /// as they do when it is played.
    pub fn data(&self) -> Pattern<Datum> {
        if let Some(controls) = self.controls() {
            let state = Mutex::default();
            return controls.with_events(move |mut events| {
                Event::resolve_state(&mut events, &mut state.lock())?;
                let listed = events
                    .into_iter()
                    .map(|event| event.map(|controls| Datum::from(&controls)));
                Ok(listed.collect())
            });
        }
        let item = self.ty.item().cloned();
        self.pattern
            .values()
            .try_map(move |value| datum(&value, item.as_ref(), 0))
    }

    /// Advice on old spellings in it.
    pub fn hints(&self) -> &[Diagnostic] {
        &self.hints
    }

    /// What explains the errors of the pattern's queries.
    pub fn origin(&self) -> &Origin {
        &self.origin
    }
}
