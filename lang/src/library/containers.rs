//! Functors, applicatives and monads: patterns, lists, actions, `Maybe`, `Either` and functions.

use std::sync::Arc as Shared;

use tidal_pattern::{Join, Pattern, Result, Structure};

use super::entry::Body::Haskell;
use crate::eval::convert::{FromValue, IntoValue, Maker};
use crate::eval::function::unary;
use crate::eval::io::Io;
use crate::eval::record::{JUST, LEFT, RIGHT};
use crate::eval::value::{Value, internal_error};
use crate::eval::{Thunk, list};
use crate::types::{Named, Type};

fn pure(container: &Type, item: Thunk) -> Result<Value> {
    Ok(match container.name() {
        Some(Named::Pattern) => Pattern::pure(item.value()?).into_value(),
        Some(Named::List) => list::of_thunks([item]),
        Some(Named::Maybe) => Value::Data(&JUST, Shared::new([item])),
        Some(Named::Either) => Value::Data(&RIGHT, Shared::new([item])),
        Some(Named::Io) => Io::new(move |_| Ok(item.clone())).into_value(),
        Some(Named::Function) => unary(move |_| item.value()),
        _ => return Err(internal_error()),
    })
}

fn fmap(function: Thunk, container: Value) -> Result<Value> {
    // A tuple or a constructor holds its item last.
    let with_last = |fields: &[Thunk]| {
        let mut fields = fields.to_vec();
        if let Some(last) = fields.last_mut() {
            *last = function.apply_later([last.clone()]);
        }
        Shared::from(fields)
    };
    Ok(match container {
        Value::Pattern(pattern) => pattern
            .values()
            .try_map(move |item| function.force()?.apply([item.into()]))
            .into_value(),
        Value::Io(action) => {
            Io::new(move |world| Ok(function.apply_later([action.run(world)?]))).into_value()
        }
        Value::Function(_) => {
            let inner = Thunk::from(container);
            unary(move |argument| {
                function
                    .force()?
                    .apply([inner.apply_later([argument.clone()])])
            })
        }
        _ if container.is_made_by(&LEFT) => container,
        Value::Data(constructor, fields) => Value::Data(constructor, with_last(&fields)),
        Value::Tuple(fields) => Value::Tuple(with_last(&fields)),
        list => list::map(&function, &list)?,
    })
}

fn bind(container: Value, next: Thunk) -> Result<Value> {
    Ok(match container {
        Value::Pattern(pattern) => pattern
            .values()
            .bind(Join::Mix, Maker::<Value, Value>::from_thunk(&next)?)
            .into_value(),
        Value::Io(first) => Io::new(move |world| {
            Io::from_value(next.force()?.apply([first.run(world)?])?)?.run(world)
        })
        .into_value(),
        Value::Function(_) => {
            let first = Thunk::from(container);
            unary(move |argument| {
                next.force()?
                    .apply([first.apply_later([argument.clone()]), argument.clone()])
            })
        }
        Value::Data(_, ref fields) => match fields.first().filter(|_| !container.is_made_by(&LEFT))
        {
            Some(item) => next.force()?.apply([item.clone()])?,
            None => container,
        },
        list => list::concat_map(&next, &list.into())?,
    })
}

fn apply_patterns(
    functions: &Pattern<Value>,
    structure: Structure,
    arguments: &Pattern<Value>,
) -> Pattern<Value> {
    functions.try_app(arguments, structure, |function, argument| {
        function.apply([argument.clone().into()])
    })
}

fn apply(functions: Value, arguments: Thunk) -> Result<Value> {
    if let Value::Pattern(functions) = &functions {
        return Ok(apply_patterns(
            &functions.values(),
            Structure::Both,
            &Pattern::from_thunk(&arguments)?,
        )
        .into_value());
    }
    bind(
        functions,
        unary(move |function| fmap(function.clone(), arguments.value()?)).into(),
    )
}

fn append(left: &Value, right: &Thunk) -> Result<Value> {
    match left {
        Value::Pattern(left) => Ok(left
            .values()
            .overlay(&Pattern::from_thunk(right)?)
            .with_steps(None)
            .into_value()),
        list => list::append(list, right),
    }
}

fn empty(ty: &Type) -> Value {
    if ty.name() == Some(Named::List) {
        Value::Nil
    } else {
        Pattern::<Value>::silence().into_value()
    }
}

macro_rules! with_structure {
    ($structure:ident) => {
        native!(|functions: Pattern<Value>, arguments: Pattern<Value>| {
            apply_patterns(&functions, Structure::$structure, &arguments)
        })
    };
}

library! {
    /// Wraps a value. As a pattern, it comes once a cycle.
    "pure" | "return" :: "Applicative f => a -> f a",
    r#"d1 $ s (pure "bd")"#,
    native!(types; |item: Thunk| pure(&types[1], item)?);

    /// Applies a function to each value inside.
    "fmap" | "<$>" :: "Functor f => (a -> b) -> f a -> f b",
    r#"d1 $ n ((* 2) <$> "0 1 2") # s "arpy""#,
    native!(|function: Thunk, container: Value| fmap(function, container)?);

    /// Replaces each value inside.
    "<$" :: "Functor f => a -> f b -> f a",
    "(0 <$ [1, 2]) == [0, 0]",
    Haskell("fmap . const");

    /// Applies functions to values. Of patterns, the structure comes from both.
    "<*>" :: "Applicative f => f (a -> b) -> f a -> f b",
    r#"d1 $ n ((+) <$> "0 4" <*> "0 1 2") # s "arpy""#,
    native!(|functions: Value, arguments: Thunk| apply(functions, arguments)?);

    /// Like `<*>`, with the structure of the left.
    "<*" :: "Pattern (a -> b) -> Pattern a -> Pattern b",
    r#"d1 $ n ((+) <$> "0 4" <* "0 1 2") # s "arpy""#,
    with_structure!(Left);

    /// Like `<*>`, with the structure of the right.
    "*>" :: "Pattern (a -> b) -> Pattern a -> Pattern b",
    r#"d1 $ n ((+) <$> "0 4" *> "0 1 2") # s "arpy""#,
    with_structure!(Right);

    /// Like `<*>`, with a cycle of the right in each event of the left.
    "<<*" :: "Pattern (a -> b) -> Pattern a -> Pattern b",
    r#"d1 $ n ((+) <$> "0 4" <<* "0 1 2") # s "arpy""#,
    with_structure!(Squeeze);

    /// Applies a function of two arguments inside two containers.
    "liftA2" :: "Applicative f => (a -> b -> c) -> f a -> f b -> f c",
    "liftA2 (+) [0, 10] [1, 2] == [1, 2, 11, 12]",
    Haskell("\\f left right -> f <$> left <*> right");

    /// Hands each value inside to a function that gives a new container.
    ">>=" :: "Monad m => m a -> (a -> m b) -> m b",
    r#"d1 $ "1 2" >>= \rate -> _fast rate (s "bd*2")"#,
    native!(|container: Value, next: Thunk| bind(container, next)?);

    /// `>>=` from right to left.
    "=<<" :: "Monad m => (a -> m b) -> m a -> m b",
    "(replicate 2 =<< [1, 2]) == [1, 1, 2, 2]",
    Haskell("flip (>>=)");

    /// Does one thing and then another.
    ">>" :: "Monad m => m a -> m b -> m b",
    r#"d1 (s "bd") >> d2 (s "hh*4")"#,
    Haskell("\\first second -> first >>= const second");

    /// Does each action of a list in turn.
    "sequence_" :: "Monad m => [m a] -> m ()",
    r#"sequence_ [d1 (s "bd"), d2 (s "hh*4")]"#,
    Haskell("foldr (>>) (pure ())");

    /// Does an action for each item of a list.
    "mapM_" :: "Monad m => (a -> m b) -> [a] -> m ()",
    r#"mapM_ ($ s "bd") [d1, d2]"#,
    Haskell("\\action -> sequence_ . map action");

    /// Joins lists, or plays patterns at the same time.
    "<>" | "mappend" :: "Semigroup a => a -> a -> a",
    r#"d1 $ s "bd sn" <> s "hh*4""#,
    native!(|left: Value, right: Thunk| append(&left, &right)?);

    /// The empty list, or silence.
    "mempty" :: "Monoid a => a",
    "mempty ++ [1] == [1]",
    native!(types; empty(&types[0]));
}
