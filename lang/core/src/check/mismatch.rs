//! What to say when a type does not fit.

use tidal_action::Dialect;
use tidal_lang_syntax::grouping::Tree;
use tidal_pattern::error::TypeError;
use tidal_pattern::{Error, Result, Span};

use super::Checker;
use super::apply::function_name;
use super::solver::UnifyError;
use crate::types::wording::{arity, count, describe, is_transformation};
use crate::types::{Classes, Named, Type};

pub(super) fn unsettled(cause: UnifyError, span: Span) -> Error {
    match cause {
        UnifyError::Limit(error) => error.or_at(span),
        UnifyError::Different | UnifyError::Infinite => {
            Error::of(TypeError::NoTypeFits).at(span).with_hint(
                "Look for a number or a pattern in quotes where a function or a list belongs.",
            )
        }
    }
}

impl Checker<'_> {
    /// Makes the type of what stands at `span` the `expected` one.
    pub(super) fn fit(
        &mut self,
        actual: &Type,
        expected: &Type,
        span: Span,
        wanted_by: Option<&str>,
    ) -> Result {
        match self.solver.unify(actual, expected) {
            Ok(()) => Ok(()),
            Err(UnifyError::Limit(error)) => Err(error.or_at(span)),
            Err(UnifyError::Infinite) => Err(Error::of(TypeError::Infinite).at(span).with_hint(
                "Look for a missing argument, or a definition that gives itself as its result.",
            )),
            Err(UnifyError::Different) => {
                let (actual, expected) =
                    (self.solver.resolve(actual)?, self.solver.resolve(expected)?);
                Err(self.mismatch(&actual, &expected, span, wanted_by))
            }
        }
    }

    fn describe(&self, ty: &Type) -> String {
        describe(ty, &|variable| self.solver.classes_of(variable))
    }

    fn mismatch(
        &self,
        actual: &Type,
        expected: &Type,
        span: Span,
        wanted_by: Option<&str>,
    ) -> Error {
        let (wanted, mut found) = (self.describe(expected), self.describe(actual));
        let missing = arity(actual).saturating_sub(arity(expected));
        if missing > 0 {
            found = format!("a function that needs {}", count(missing, "more argument"));
        } else if arity(actual) > 0 && arity(actual) < arity(expected) {
            found = format!(
                "a function of {}, not {}",
                count(arity(actual), "argument"),
                arity(expected)
            );
        } else if wanted == found {
            found = "one of another kind".to_owned();
        }
        let wanted_by = wanted_by.map(str::to_owned);
        let error = Error::of(TypeError::Mismatch {
            wanted_by,
            wanted,
            found,
        })
        .at(span);
        match self.advice(actual, expected, span) {
            Some(advice) => error.with_hint(advice),
            None => error,
        }
    }

    fn advice(&self, actual: &Type, expected: &Type, span: Span) -> Option<&'static str> {
        let after = self.source.text()[self.source.range(span).end..].trim_start();
        let before = self.source.text()[..self.source.range(span).start].trim_end();
        let negative_follows = after
            .strip_prefix('-')
            .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
        let classes = self.solver.classes_of(actual);
        let item = |ty: &Type| ty.item().and_then(Type::name);
        let result = (0..arity(actual)).try_fold(actual, |ty, _| ty.item());
        let gives_a_pattern = result.and_then(Type::name) == Some(Named::Pattern);
        Some(match (actual.name(), expected.name()) {
            (Some(Named::Function), _) if negative_follows => {
                "Put a negative number in brackets: `(-1)`."
            }
            (_, Some(Named::SIGNAL)) if gives_a_pattern || classes.intersects(Classes::TEXT) => {
                "The names for signals start with `S.`, as in `S.sine S.freq`. A pattern reaches one as a control, which `S.control \"name\" 0` reads."
            }
            (Some(Named::Double | Named::Note | Named::Rational), Some(Named::SIGNAL)) => {
                "Convert it with `realToFrac`."
            }
            (Some(Named::Int), Some(Named::SIGNAL)) => "Convert it with `fromIntegral`.",
            (Some(Named::Function), Some(Named::SIGNAL)) => {
                "A unit's inputs come after it, and what it changes comes last. `tidal-synth doc S.lpf` lists those of `S.lpf`."
            }
            (Some(Named::SIGNAL), Some(Named::Function)) => {
                "Start it with `\\x ->`, where `x` is the sound that it is given."
            }
            (Some(Named::SIGNAL), Some(Named::Pattern)) => {
                "To hear a signal, name it with `instrument \"name\" $ …`, and play that with `s \"name\"`."
            }
            (Some(Named::Function), Some(Named::Pattern))
                if is_transformation(actual)
                    && !self.takes_values(actual)
                    && expected.is_control_pattern() =>
            {
                "Put it before the pattern that it changes, with `$` between them."
            }
            (Some(Named::Function), Some(Named::Pattern)) if before.ends_with('#') => {
                "Write its value after it."
            }
            (Some(Named::Function), _) if is_transformation(expected) && arity(actual) > 1 => {
                "Put it in brackets with its arguments, as in `(fast 2)`."
            }
            (Some(Named::Pattern), Some(Named::Function)) if after.starts_with('.') => {
                "A function goes before its pattern: `fast 2 $ s \"bd\"`."
            }
            (Some(Named::Pattern), _)
                if actual.is_control_pattern() && is_transformation(expected) =>
            {
                "To set a control, write it as `(# speed 2)`; to play a pattern instead, as `(const $ s \"bd\")`."
            }
            (Some(Named::Pattern), Some(Named::List)) => {
                "Put the patterns in square brackets, with commas between them."
            }
            (None, Some(Named::List)) if classes.contains(Classes::Notation) => {
                "If it is meant as a list, a signature such as `:: [Int]` on it shows the fault."
            }
            (None, Some(Named::Function)) if classes.contains(Classes::Notation) => {
                "Put each function in parentheses: `<(rev) (fast 2)>`."
            }
            (Some(Named::Bool), Some(Named::Pattern))
                if self.source.dialect() == Dialect::Mixed
                    && self.source.slice(span).contains(" <") =>
            {
                "Mini-notation needs a step right after its `<`, and a `>` at its end."
            }
            (Some(Named::SEQUENCE), Some(Named::Pattern)) => "To play it, use `fromSequence`.",
            (Some(Named::Pattern), Some(Named::Io)) => "To hear a pattern, start with `d1 $`.",
            (Some(Named::Pattern), Some(Named::Pattern)) if expected.is_control_pattern() => {
                "Say which control the values are for, as in `s \"bd\"` or `n \"0 2\"`."
            }
            (None, Some(Named::Pattern)) if classes.contains(Classes::Integral) => {
                "To round each value of a pattern, write `fromIntegral . floor <$> …`."
            }
            (Some(Named::Io), Some(Named::Pattern)) => {
                "A statement such as `d1 …` needs a line of its own."
            }
            (None, Some(Named::Pattern))
                if classes.intersects(Classes::NUMERIC) && item(expected) == Some(Named::List) =>
            {
                "Write a name in quotes: `\"bd\"`."
            }
            (None, Some(Named::Int | Named::Double | Named::Rational))
                if classes.intersects(Classes::IsString | Classes::Spliced) =>
            {
                "This argument cannot be a pattern, so leave out the quotes."
            }
            (Some(Named::Pattern), Some(Named::Pattern)) if item(actual) == Some(Named::Int) => {
                "Convert it with `fromIntegral <$> …`."
            }
            _ => return None,
        })
    }

    /// Whether a function from pattern to pattern is a control, such as `speed`.
    fn takes_values(&self, function: &Type) -> bool {
        matches!(function.spine().1[..], [parameter, result] if parameter != result)
    }

    /// `function` has taken `taken` arguments and given a `result`, but there is one more at `span`.
    pub(super) fn too_many_arguments(
        &self,
        function: &Tree,
        result: &Type,
        taken: usize,
        span: Span,
    ) -> Error {
        let result = match self.solver.resolve(result) {
            Ok(result) => result,
            Err(error) => return error,
        };
        let before = self.source.text()[..self.source.range(span).start].trim_end();
        let error = match function_name(function) {
            Some(name) if taken > 0 => Error::of(TypeError::TooManyArguments {
                function: name.to_string(),
                arity: taken,
            })
            .at(span),
            _ => Error::of(TypeError::NotAFunction {
                found: self.describe(&result),
            })
            .at(function.span()),
        };
        if before.ends_with('$') && result.name() == Some(Named::Pattern) {
            let dollar = self.source.span(before.len() - 1..before.len());
            error
                .with_hint("To add a control, use `#` in place of the `$`.")
                .with_replacement(dollar, "#")
        } else {
            error.with_hint("Is a `$`, a `#`, a comma or a pair of brackets missing?")
        }
    }
}
