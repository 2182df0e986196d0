//! Functors, applicatives and monads: patterns, lists, actions, `Maybe`, `Either` and functions.

use std::sync::Arc as Shared;

use tidal_lang_core::eval::convert::{FromValue, IntoValue, Maker};
use tidal_lang_core::eval::function::unary;
use tidal_lang_core::eval::io::Io;
use tidal_lang_core::eval::record::{ARC, JUST, LEFT, RIGHT};
use tidal_lang_core::eval::value::{Value, internal_error};
use tidal_lang_core::eval::{Thunk, list, map, sequence};
use tidal_lang_core::types::{Named, Type};
use tidal_pattern::error::ValueError;
use tidal_pattern::{Error, Join, Pattern, Result, Structure};

use super::monoids::{append, empty};
use crate::row::Body::Haskell;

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
            Io::new(move |io_state| Ok(function.apply_later([action.run(io_state)?]))).into_value()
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
        _ if sequence::is_sequence(&container) => sequence::map(function, &container)?,
        _ if map::is_map(&container) => map::map(function.force()?, &container)?,
        Value::Data(_, ref ends) if container.is_made_by(&ARC) => {
            let moved = ends.iter().map(|end| function.apply_later([end.clone()]));
            Value::Data(&ARC, moved.collect())
        }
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
        Value::Io(first) => Io::new(move |io_state| {
            Io::from_value(next.force()?.apply([first.run(io_state)?])?)?.run(io_state)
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

/// Only lists, `Maybe` and patterns can be empty.
pub(super) fn guard(container: &Type, passes: bool) -> Result<Value> {
    match container.name() {
        _ if passes => pure(container, Value::unit().into()),
        Some(Named::List | Named::Maybe | Named::Pattern) => empty(container),
        _ => Err(Error::of(ValueError::NoCaseFits)),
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
    "fmap" | "<$>" | "liftA" | "liftM" :: "Functor f => (a -> b) -> f a -> f b",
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
    "liftA2" | "liftM2" :: "Applicative f => (a -> b -> c) -> f a -> f b -> f c",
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
    "mapM_" | "traverse_" :: "Monad m => (a -> m b) -> [a] -> m ()",
    r#"mapM_ ($ s "bd") [d1, d2]"#,
    Haskell("\\action -> sequence_ . map action");

    /// Joins lists, maps or the results of functions, or plays patterns at the same time.
    "<>" | "mappend" :: "Semigroup a => a -> a -> a",
    r#"d1 $ s "bd sn" <> s "hh*4""#,
    native!(|left: Value, right: Thunk| append(&left, &right)?);

    /// The empty list, or silence.
    "mempty" :: "Monoid a => a",
    "mempty ++ [1] == [1]",
    native!(types; empty(&types[0])?);

    /// `<>` of a whole list.
    "mconcat" :: "Monoid a => [a] -> a",
    r#"d1 $ mconcat [s "bd sn", s "hh*4"]"#,
    Haskell("foldr (<>) mempty");

    /// `<$>` from left to right.
    "<&>" :: "Functor f => f a -> (a -> b) -> f b",
    "([1, 2] <&> (* 2)) == [2, 4]",
    Haskell("flip fmap");

    /// `<$` from left to right.
    "$>" :: "Functor f => f a -> b -> f b",
    "([1, 2] $> 0) == [0, 0]",
    Haskell("flip (<$)");

    /// Forgets the values inside.
    "void" :: "Functor f => f a -> f ()",
    r#"void (d1 (s "bd"))"#,
    Haskell("(() <$)");

    /// Applies a function of three arguments inside three containers.
    "liftA3" :: "Applicative f => (a -> b -> c -> d) -> f a -> f b -> f c -> f d",
    r"liftA3 (\a b c -> a + b + c) [1] [2] [3, 4] == [6, 7]",
    Haskell(r"\f a b c -> liftA2 f a b <*> c");

    /// Flattens a container of containers.
    "join" :: "Monad m => m (m a) -> m a",
    "join [[1], [2]] == [1, 2]",
    Haskell("(>>= id)");

    /// Joins two functions that give containers, the left one first.
    ">=>" :: "Monad m => (a -> m b) -> (b -> m c) -> a -> m c",
    r#"(Map.lookup "n" >=> getF) (Map.singleton "n" (VI 1)) == Just 1"#,
    Haskell(r"\f g x -> f x >>= g");

    /// `>=>` from right to left.
    "<=<" :: "Monad m => (b -> m c) -> (a -> m b) -> a -> m c",
    "(listToMaybe <=< listToMaybe) [[1]] == Just 1",
    Haskell("flip (>=>)");

    /// Turns a list of containers into a container of lists.
    "sequence" | "sequenceA" :: "Applicative f => [f a] -> f [a]",
    "sequence [[1, 2], [3]] == [[1, 3], [2, 3]]",
    Haskell("foldr (liftA2 (:)) (pure [])");

    /// Does an action for each item, and keeps the results.
    "mapM" | "traverse" :: "Applicative f => (a -> f b) -> [a] -> f [b]",
    "mapM listToMaybe [[1], [2]] == Just [1, 2]",
    Haskell(r"\action -> sequence . map action");

    /// `mapM` with the list first.
    "forM" :: "Applicative f => [a] -> (a -> f b) -> f [b]",
    "forM [[1], []] listToMaybe == Nothing",
    Haskell("flip mapM");

    /// `mapM_` with the list first.
    "forM_" | "for_" :: "Monad m => [a] -> (a -> m b) -> m ()",
    r#"forM_ [d1, d2] ($ s "bd")"#,
    Haskell("flip mapM_");

    /// Does an action for each pair of items.
    "zipWithM_" :: "Monad m => (a -> b -> m c) -> [a] -> [b] -> m ()",
    r#"zipWithM_ ($) [d1, d2] [s "bd", s "hh*4"]"#,
    Haskell(r"\action xs -> sequence_ . zipWith action xs");

    /// Does an action so many times, and keeps the results.
    "replicateM" :: "Applicative f => Int -> f a -> f [a]",
    "replicateM 2 [0, 1] == [[0, 0], [0, 1], [1, 0], [1, 1]]",
    Haskell(r"\count -> sized_ count . sequence . replicate count");

    /// Does an action so many times.
    "replicateM_" :: "Monad m => Int -> m a -> m ()",
    r#"replicateM_ 2 (putStrLn "again")"#,
    Haskell(r"\count -> sized_ count . sequence_ . replicate count");

    /// `foldl` with a function that gives a container.
    "foldM" :: "Monad m => (b -> a -> m b) -> b -> [a] -> m b",
    r"foldM (\a b -> [a + b, a - b]) 0 [1] == [1, -1]",
    Haskell(r"\f initial -> foldl (\so_far x -> so_far >>= flip f x) (pure initial)");

    /// Does an action if a condition is false.
    "unless" :: "Applicative f => Bool -> f () -> f ()",
    r#"unless False (d1 (s "bd"))"#,
    Haskell(r"\skipped action -> if skipped then pure () else action");

    /// Does an action if a condition is true. Plain `when` is Tidal's.
    "Monad.when" :: "Applicative f => Bool -> f () -> f ()",
    r#"Control.Monad.when True (d1 (s "bd"))"#,
    Haskell("unless . not");
}
