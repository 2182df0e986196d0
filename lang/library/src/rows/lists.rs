//! The Prelude's lists. They are as lazy as Haskell's, so endless ones work.

use tidal_lang_core::eval::value::Value;
use tidal_lang_core::eval::{Thunk, list};
use tidal_pattern::error::ValueError;
use tidal_pattern::{Error, Result};

use crate::row::Body::Haskell;

fn fold_left(step: &Value, first: Thunk, items: Thunk) -> Result<Value> {
    list::items(items)
        .try_fold(first, |so_far, item| {
            step.apply([so_far, item?]).map(Thunk::from)
        })?
        .value()
}

fn index(items: Thunk, wanted: i64) -> Result<Value> {
    for (position, item) in (0..=wanted).zip(list::items(items)) {
        let item = item?;
        if position == wanted {
            return item.value();
        }
    }
    Err(Error::of(ValueError::NoSuchItem { index: wanted })
        .with_hint("The first item is number 0."))
}

library! {
    /// Puts an item in front of a list.
    ":" :: "a -> [a] -> [a]",
    "1 : [2] == [1, 2]",
    native!(|head: Thunk, tail: Thunk| Value::Cons(head, tail));

    /// Joins two lists.
    "++" :: "[a] -> [a] -> [a]",
    "[1] ++ [2] == [1, 2]",
    native!(|front: Value, back: Thunk| list::append(&front, &back)?);

    /// The item at a position, counted from 0.
    "!!" :: "[a] -> Int -> a",
    "[3, 5, 7] !! 1 == 5",
    native!(|items: Thunk, position: i64| index(items, position)?);

    /// The first item.
    "head" :: "[a] -> a",
    "head [1, 2] == 1",
    Haskell("\\list -> case list of { x:_ -> x; _ -> error \"an empty list has no `head`\" }");

    /// All but the first item.
    "tail" :: "[a] -> [a]",
    "tail [1, 2] == [2]",
    Haskell("\\list -> case list of { _:rest -> rest; _ -> error \"an empty list has no `tail`\" }");

    /// The last item.
    "last" :: "[a] -> a",
    "last [1, 2] == 2",
    Haskell("head . reverse");

    /// All but the last item.
    "init" :: "[a] -> [a]",
    "init [1, 2] == [1]",
    Haskell("\\list -> zipWith const list (tail list)");

    /// Whether a list is empty.
    "null" :: "[a] -> Bool",
    "null []",
    native!(|items: Value| list::split(&items)?.is_none());

    /// How many items a list has.
    "length" :: "[a] -> Int",
    "length [4, 5] == 2",
    native!(|items: Thunk| list::items(items).try_fold(0_i64, |count, item| item.map(|_| count + 1))?);

    /// The items in the opposite order.
    "reverse" :: "[a] -> [a]",
    "reverse [1, 2] == [2, 1]",
    Haskell("foldl (flip (:)) []");

    /// Applies a function to each item.
    "map" :: "(a -> b) -> [a] -> [b]",
    "map (* 2) [1, 2] == [2, 4]",
    native!(|function: Thunk, items: Value| list::map(&function, &items)?);

    /// Makes a list of each item, and joins them.
    "concatMap" :: "(a -> [b]) -> [a] -> [b]",
    "concatMap (replicate 2) [1, 2] == [1, 1, 2, 2]",
    native!(|each: Thunk, items: Thunk| list::concat_map(&each, &items)?);

    /// Joins a list of lists.
    "concat" :: "[[a]] -> [a]",
    "concat [[1], [2, 3]] == [1, 2, 3]",
    Haskell("concatMap id");

    /// Keeps the items that pass a test.
    "filter" :: "(a -> Bool) -> [a] -> [a]",
    "filter odd [1, 2, 3] == [1, 3]",
    Haskell("\\test list -> [x | x <- list, test x]");

    /// Combines the items from the left, starting with a value.
    "foldl" | "foldl'" :: "(b -> a -> b) -> b -> [a] -> b",
    "foldl (-) 10 [1, 2] == 7",
    native!(|step: Value, first: Thunk, items: Thunk| fold_left(&step, first, items)?);

    /// Combines the items from the left.
    "foldl1" :: "(a -> a -> a) -> [a] -> a",
    "foldl1 (-) [10, 1, 2] == 7",
    Haskell("\\f list -> case list of { x:rest -> foldl f x rest; _ -> error \"this list is empty\" }");

    /// Combines the items from the right, ending with a value.
    "foldr" :: "(a -> b -> b) -> b -> [a] -> b",
    "foldr (-) 10 [1, 2] == 9",
    Haskell("\\f end -> let { go (x:rest) = f x (go rest); go _ = end } in go");

    /// Combines the items from the right.
    "foldr1" :: "(a -> a -> a) -> [a] -> a",
    "foldr1 (-) [1, 2, 10] == 9",
    Haskell("\\f list -> foldr f (last list) (init list)");

    /// Like `foldl`, and keeps each result on the way.
    "scanl" :: "(b -> a -> b) -> b -> [a] -> [b]",
    "scanl (+) 0 [2, 2, 1] == [0, 2, 4, 5]",
    Haskell("\\f now list -> now : case list of { x:rest -> scanl f (f now x) rest; _ -> [] }");

    /// Adds the items up.
    "sum" :: "Num a => [a] -> a",
    "sum [1, 2] == 3",
    Haskell("foldl (+) 0");

    /// Multiplies the items.
    "product" :: "Num a => [a] -> a",
    "product [2, 3] == 6",
    Haskell("foldl (*) 1");

    /// The largest item.
    "maximum" :: "Ord a => [a] -> a",
    "maximum [1, 9, 2] == 9",
    Haskell("foldl1 max");

    /// The smallest item.
    "minimum" :: "Ord a => [a] -> a",
    "minimum [3, 1, 2] == 1",
    Haskell("foldl1 min");

    /// Whether some item passes a test.
    "any" :: "(a -> Bool) -> [a] -> Bool",
    "any even [1, 2]",
    Haskell("\\test -> not . null . filter test");

    /// Whether a value is in a list.
    "elem" :: "Eq a => a -> [a] -> Bool",
    "elem 2 [1, 2]",
    Haskell("any . (==)");

    /// The value that is paired with a key.
    "lookup" :: "Eq a => a -> [(a, b)] -> Maybe b",
    "lookup 2 [(1, 'a'), (2, 'b')] == Just 'b'",
    Haskell("\\key pairs -> head ([Just found | (other, found) <- pairs, other == key] ++ [Nothing])");

    /// The first so many items.
    "take" :: "Int -> [a] -> [a]",
    "take 2 [1 ..] == [1, 2]",
    Haskell("go where go count list | count > 0, x:rest <- list = x : go (count - 1) rest | True = []");

    /// All but the first so many items.
    "drop" :: "Int -> [a] -> [a]",
    "drop 2 [1, 2, 3] == [3]",
    Haskell("go where go count list | count > 0, _:rest <- list = go (count - 1) rest | True = list");

    /// The items up to the first that fails a test.
    "takeWhile" :: "(a -> Bool) -> [a] -> [a]",
    "takeWhile (< 3) [1 ..] == [1, 2]",
    Haskell("\\test -> foldr (\\x rest -> if test x then x : rest else []) []");

    /// The items from the first that fails a test.
    "dropWhile" :: "(a -> Bool) -> [a] -> [a]",
    "dropWhile (< 3) [1 .. 4] == [3, 4]",
    Haskell("\\test list -> case list of { x:rest | test x -> dropWhile test rest; _ -> list }");

    /// A value, and the results of applying a function to it again and again.
    "iterate" :: "(a -> a) -> a -> [a]",
    "take 3 (iterate (* 2) 1) == [1, 2, 4]",
    Haskell("\\f x -> x : iterate f (f x)");

    /// A value without end.
    "repeat" :: "a -> [a]",
    "take 2 (repeat 1) == [1, 1]",
    Haskell("\\x -> x : repeat x");

    /// A value so many times.
    "replicate" :: "Int -> a -> [a]",
    "replicate 2 1 == [1, 1]",
    Haskell("\\count -> take count . repeat");

    /// A list repeated without end.
    "cycle" :: "[a] -> [a]",
    "take 3 (cycle [0, 7]) == [0, 7, 0]",
    Haskell("\\list -> if null list then error \"an empty list cannot `cycle`\" else concat (repeat list)");

    /// Combines two lists item by item.
    "zipWith" :: "(a -> b -> c) -> [a] -> [b] -> [c]",
    "zipWith (+) [1, 2] [10, 20, 30] == [11, 22]",
    Haskell("\\f -> let { go (x:xs) (y:ys) = f x y : go xs ys; go _ _ = [] } in go");

    /// Pairs two lists item by item.
    "zip" :: "[a] -> [b] -> [(a, b)]",
    r#"zip [1, 2] "ab" == [(1, 'a'), (2, 'b')]"#,
    Haskell("zipWith (,)");
}
