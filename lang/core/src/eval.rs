//! Lazy evaluation of checked terms.
//!
//! Patterns call the user's functions while they are queried, on another thread, so values are
//! `Send` and `Sync`, and each step is paid from the same budget as the query.

mod bindings;
pub mod compare;
pub mod control;
pub mod convert;
pub mod datum;
pub mod definition;
mod env;
pub mod function;
pub mod io;
pub mod list;
pub(crate) mod literal;
pub mod map;
pub mod notation;
pub mod number;
mod periods;
pub mod record;
pub mod route;
pub mod sequence;
pub mod setup;
pub mod show;
pub mod signal;
pub mod take;
pub mod term;
mod thunk;
pub mod value;

use std::sync::Arc as Shared;

use tidal_action::Source;
use tidal_pattern::error::ValueError;
use tidal_pattern::{Error, Result, Span, budget};

use crate::limits::deeper;
pub use bindings::Bindings;
pub use env::Env;
use function::{Next, enter};
use term::{Choice, ChoiceStep, Code, Matcher, Outcome, TermKind};
pub use thunk::Thunk;
use value::Value;

/// Evaluates `code` until its outermost constructor is known.
pub fn evaluate(code: &Code, env: &Env) -> Result<Value> {
    evaluate_owned(code.clone(), env.clone())
}

/// Like [`evaluate`], without the cost of two more references.
fn evaluate_owned(code: Code, env: Env) -> Result<Value> {
    let mut place = None;
    deeper(|| run(code, env, &mut place)).map_err(|error| match place {
        Some(span) => error.or_at(span),
        None => error,
    })
}

/// Loops in place of tail calls. `place` follows the last thing that the user wrote.
fn run(mut code: Code, mut env: Env, place: &mut Option<Span>) -> Result<Value> {
    loop {
        budget::spend(1)?;
        if let TermKind::Apply(.., span) | TermKind::Choose(_, span) = code.kind
            && span.source != Source::LIBRARY
        {
            *place = Some(span);
        }
        let delay_all = |items: &[Code]| {
            budget::charge(items.len() as u64);
            items
                .iter()
                .map(|item| delay(item, &env))
                .collect::<Vec<_>>()
        };
        let next = match &code.kind {
            TermKind::Constant(value) => return Ok(value.clone()),
            TermKind::Literal(site) => return site.value(&env),
            TermKind::Local(id) => return env.local(*id)?.value(),
            TermKind::Sibling(group, index) => return env.sibling(*group, *index),
            TermKind::Member(group, index, types) => {
                return env
                    .bindings(*group)?
                    .member(*index, types.within(&env)?)
                    .value();
            }
            TermKind::Global(definition, types) => return definition.value(types.within(&env)?),
            TermKind::Lambda(lambda) => return Ok(function::closure(lambda.clone(), env)),
            TermKind::Tuple(items) => return Ok(Value::Tuple(delay_all(items).into())),
            TermKind::List(items) => return Ok(list::of_thunks(delay_all(items))),
            TermKind::Apply(function, arguments, _) => {
                enter(evaluate(function, &env)?, delay_all(arguments))?
            }
            TermKind::Choose(choices, _) => choose(choices, &env)?.ok_or_else(|| {
                Error::of(ValueError::NoCaseFits).with_hint("Add one for the values that are left.")
            })?,
        };
        match next {
            Next::Done(value) => return Ok(value),
            Next::Run(body, inner) => (code, env) = (body, inner),
        }
    }
}

fn delay(code: &Code, env: &Env) -> Thunk {
    if let TermKind::Local(id) = code.kind
        && let Ok(thunk) = env.local(id)
    {
        return thunk.clone();
    }
    Thunk::delay(code.clone(), env.clone())
}

/// The first choice whose steps all succeed.
fn choose(choices: &[Choice], outer: &Env) -> Result<Option<Next>> {
    'choices: for choice in choices {
        let mut env = outer.clone();
        for step in &choice.steps {
            budget::spend(1)?;
            let passed = match step {
                ChoiceStep::Let(group) => {
                    env = env.with_bindings(Shared::new(Bindings::new(group.clone(), env.clone())));
                    true
                }
                ChoiceStep::Guard(test) => matches!(evaluate(test, &env)?, Value::Bool(true)),
                ChoiceStep::Match(matcher, subject) => {
                    matches(matcher, &delay(subject, &env), &mut env)?
                }
            };
            if !passed {
                continue 'choices;
            }
        }
        let chosen = match &choice.outcome {
            Outcome::Result(code) => Some(Next::Run(code.clone(), env)),
            Outcome::First(guarded) => choose(guarded, &env)?,
        };
        if chosen.is_some() {
            return Ok(chosen);
        }
    }
    Ok(None)
}

/// Whether `subject` has the matcher's shape. The names that it binds are added to `env`.
fn matches(matcher: &Matcher, subject: &Thunk, env: &mut Env) -> Result<bool> {
    deeper(|| match matcher {
        Matcher::Anything => Ok(true),
        Matcher::Bind(id, inner) => {
            *env = env.with_local(*id, subject.clone());
            matches(inner, subject, env)
        }
        Matcher::Equal(code) => compare::equal(subject.force()?, &evaluate(code, env)?),
        Matcher::Tuple(parts) => all_match(parts, subject.force()?.fields(), env),
        Matcher::Data(constructor, parts) => {
            let value = subject.force()?;
            Ok(value.is_made_by(constructor) && all_match(parts, value.fields(), env)?)
        }
        Matcher::Variant(rank, parts) => match subject.force()? {
            Value::Variant(variant, fields) if variant.rank == *rank => {
                all_match(parts, fields, env)
            }
            _ => Ok(false),
        },
        Matcher::Views(views) => {
            for (function, part) in views {
                let seen = delay(function, env).apply_later([subject.clone()]);
                if !matches(part, &seen, env)? {
                    return Ok(false);
                }
            }
            Ok(true)
        }
        Matcher::Lazy(ids, inner) => {
            let outer = env.clone();
            for &id in ids {
                let (inner, subject, outer) = (inner.clone(), subject.clone(), outer.clone());
                let part = Thunk::lazy(move || {
                    let mut env = outer.clone();
                    match matches(&inner, &subject, &mut env)? {
                        true => env.local(id)?.value(),
                        false => Err(Error::of(ValueError::NoCaseFits)),
                    }
                });
                *env = env.with_local(id, part);
            }
            Ok(true)
        }
        Matcher::Strict(inner) => subject.force().and_then(|_| matches(inner, subject, env)),
        Matcher::Cons(parts) => match list::split(subject.force()?)? {
            Some((head, tail)) => all_match(parts, &[head, tail], env),
            None => Ok(false),
        },
        Matcher::List(parts) => {
            let items = list::items(subject.clone())
                .take(parts.len() + 1)
                .collect::<Result<Vec<_>>>()?;
            Ok(items.len() == parts.len() && all_match(parts, &items, env)?)
        }
    })
}

fn all_match(matchers: &[Matcher], subjects: &[Thunk], env: &mut Env) -> Result<bool> {
    for (matcher, subject) in matchers.iter().zip(subjects) {
        if !matches(matcher, subject, env)? {
            return Ok(false);
        }
    }
    Ok(true)
}
