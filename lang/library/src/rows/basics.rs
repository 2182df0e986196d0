//! Functions, booleans, comparison, tuples, `Maybe`, `Either` and text.

use std::cmp::Ordering::{Equal, Greater, Less};

use tidal_action::Action;
use tidal_lang_core::eval::Thunk;
use tidal_lang_core::eval::compare::{compare, equal};
use tidal_lang_core::eval::io::Io;
use tidal_lang_core::eval::record::{EQUAL, GREATER, JUST, LEFT, LESS, NOTHING, RIGHT};
use tidal_lang_core::eval::show::show;
use tidal_lang_core::eval::value::Value;
use tidal_pattern::error::ValueError;
use tidal_pattern::{ArcStr, Error, Result};

use crate::row::Body::{Constructor, Haskell};

macro_rules! ordered {
    ($order:pat) => {
        native!(|left: Value, right: Value| matches!(compare(&left, &right)?, Some($order)))
    };
}

fn fail(message: &str) -> Result<Value> {
    Err(Error::of(ValueError::Raised {
        message: message.to_owned(),
    }))
}

library! {
    /// Applies a function to all that follows, in place of brackets.
    "$" :: "(a -> b) -> a -> b",
    r#"d1 $ fast 2 $ s "bd sn""#,
    native!(|function: Value, argument: Thunk| function.apply([argument])?);

    /// Joins two functions into one, which applies the right one first.
    "." :: "(b -> c) -> (a -> b) -> a -> c",
    r#"d1 $ every 2 (fast 2 . rev) $ s "bd sn""#,
    native!(|outer: Value, inner: Thunk, argument: Thunk| outer.apply([inner.apply_later([argument])])?);

    /// Changes nothing.
    "id" :: "a -> a",
    "id 1 == 1",
    native!(|value: Value| value);

    /// Gives its first argument, whatever the second is.
    "const" :: "a -> b -> a",
    r#"d1 $ every 2 (const $ s "cp") $ s "bd sn""#,
    native!(|kept: Value, _dropped: Thunk| kept);

    /// Swaps the arguments of a function.
    "flip" :: "(a -> b -> c) -> b -> a -> c",
    "flip (-) 1 3 == 2",
    native!(|function: Value, second: Thunk, first: Thunk| function.apply([first, second])?);

    /// Evaluates its first argument, and gives the second.
    "seq" :: "a -> b -> b",
    "seq 1 2 == 2",
    native!(|_first: Value, second: Value| second);

    /// Fails with a message, if it is ever needed.
    "error" :: "String -> a",
    r#"const True (error "never")"#,
    native!(|message: ArcStr| fail(&message)?);

    /// Fails, if it is ever needed.
    "undefined" :: "a",
    "const True undefined",
    native!(fail("this is `undefined`")?);

    /// Yes.
    "True" | "otherwise" :: "Bool",
    "True",
    native!(true);

    /// No.
    "False" :: "Bool",
    "not False",
    native!(false);

    /// The opposite.
    "not" :: "Bool -> Bool",
    "not (1 > 2)",
    native!(|truth: bool| !truth);

    /// Whether both are true.
    "&&" :: "Bool -> Bool -> Bool",
    "1 < 2 && 2 < 3",
    Haskell("\\a b -> if a then b else False");

    /// Whether either is true.
    "||" :: "Bool -> Bool -> Bool",
    "1 > 2 || 2 < 3",
    Haskell("\\a b -> if a then True else b");

    /// Whether two values are equal.
    "==" :: "Eq a => a -> a -> Bool",
    "[1, 2] == [1, 2]",
    native!(|left: Value, right: Value| equal(&left, &right)?);

    /// Whether two values differ.
    "/=" :: "Eq a => a -> a -> Bool",
    "1 /= 2",
    native!(|left: Value, right: Value| !equal(&left, &right)?);

    /// Less than.
    "<" :: "Ord a => a -> a -> Bool",
    "1 < 2",
    ordered!(Less);

    /// At most.
    "<=" :: "Ord a => a -> a -> Bool",
    "2 <= 2",
    ordered!(Less | Equal);

    /// Greater than.
    ">" :: "Ord a => a -> a -> Bool",
    "2 > 1",
    ordered!(Greater);

    /// At least.
    ">=" :: "Ord a => a -> a -> Bool",
    "2 >= 2",
    ordered!(Greater | Equal);

    /// How two values are ordered.
    "compare" :: "Ord a => a -> a -> Ordering",
    "compare 1 2 == LT",
    native!(|left: Value, right: Value| compare(&left, &right)?.unwrap_or(Greater));

    /// The order of a smaller value to a larger.
    "LT" :: "Ordering",
    "compare 1 2 == LT",
    Constructor(&LESS);

    /// The order of equal values.
    "EQ" :: "Ordering",
    "compare 1 1 == EQ",
    Constructor(&EQUAL);

    /// The order of a larger value to a smaller.
    "GT" :: "Ordering",
    "compare 2 1 == GT",
    Constructor(&GREATER);

    /// The first of a pair.
    "fst" :: "(a, b) -> a",
    "fst (1, 2) == 1",
    Haskell("\\(first, _) -> first");

    /// The second of a pair.
    "snd" :: "(a, b) -> b",
    "snd (1, 2) == 2",
    Haskell("\\(_, second) -> second");

    /// Makes a function of a pair take two arguments.
    "curry" :: "((a, b) -> c) -> a -> b -> c",
    "curry fst 1 2 == 1",
    Haskell("\\f a b -> f (a, b)");

    /// Makes a function of two arguments take a pair.
    "uncurry" :: "(a -> b -> c) -> (a, b) -> c",
    "uncurry (+) (1, 2) == 3",
    Haskell("\\f pair -> f (fst pair) (snd pair)");

    /// No value.
    "Nothing" :: "Maybe a",
    "lookup 3 [(1, 'a')] == Nothing",
    Constructor(&NOTHING);

    /// A value that might have been missing.
    "Just" :: "a -> Maybe a",
    "lookup 1 [(1, 'a')] == Just 'a'",
    Constructor(&JUST);

    /// A default for `Nothing`, or else a function of the value.
    "maybe" :: "b -> (a -> b) -> Maybe a -> b",
    "maybe 0 (+ 1) (Just 2) == 3",
    Haskell("\\missing f given -> case given of { Just x -> f x; _ -> missing }");

    /// The first of two possibilities, often a failure.
    "Left" :: "a -> Either a b",
    "either id negate (Left 1) == 1",
    Constructor(&LEFT);

    /// The second of two possibilities.
    "Right" :: "b -> Either a b",
    "either id negate (Right 1) == -1",
    Constructor(&RIGHT);

    /// Applies one function to a `Left`, and another to a `Right`.
    "either" :: "(a -> c) -> (b -> c) -> Either a b -> c",
    "either id negate (Right 1) == -1",
    Haskell("\\f g given -> case given of { Left x -> f x; Right y -> g y }");

    /// Writes a value as text. A bare number is a fraction unless it is given a type.
    "show" :: "Show a => a -> String",
    r#"show (3 :: Int, 0.01 :: Double, Just 1.5) == "(3,1.0e-2,Just (3 % 2))""#,
    native!(types; |value: Value| show(&value, types.first())?);

    /// Shows a line of text.
    #[role(Auxiliary)]
    "putStrLn" | "putStr" :: "String -> IO ()",
    r#"putStrLn "second verse""#,
    native!(|text: ArcStr| Io::action(move |_| Action::Print(text.to_string())));

    /// Shows a value.
    #[role(Auxiliary)]
    "print" :: "Show a => a -> IO ()",
    r#"print (s "bd sn")"#,
    Haskell("putStrLn . show");

    /// Cuts text at its spaces.
    "words" :: "String -> [String]",
    r#"words "bd  sn" == ["bd", "sn"]"#,
    native!(|text: ArcStr| text.split_whitespace().map(ArcStr::from).collect::<Vec<_>>());

    /// Joins words with spaces.
    "unwords" :: "[String] -> String",
    r#"unwords ["bd", "sn"] == "bd sn""#,
    Haskell("drop 1 . concatMap (' ' :)");

    /// Like `$`, and evaluates the argument first.
    "$!" :: "(a -> b) -> a -> b",
    "(negate $! 1) == -1",
    native!(|function: Value, argument: Value| function.apply([argument.into()])?);

    /// `$` from left to right.
    "&" :: "a -> (a -> b) -> b",
    r#"d1 $ s "bd sn" & fast 2 & rev"#,
    Haskell("flip ($)");

    /// Changes both arguments before they are combined.
    "on" :: "(b -> b -> c) -> (a -> b) -> a -> a -> c",
    "((==) `on` abs) 1 (-1)",
    Haskell(r"\combine change a b -> combine (change a) (change b)");

    /// Compares what a function makes of two values.
    "comparing" :: "Ord b => (a -> b) -> a -> a -> Ordering",
    "comparing negate 1 2 == GT",
    Haskell("on compare");

    /// Applies a function until the result passes a test.
    "until" :: "(a -> Bool) -> (a -> a) -> a -> a",
    "until (> 5) (* 2) 1 == 8",
    Haskell(r"\test f -> head . filter test . iterate f");

    /// The first value, with the type of the second.
    "asTypeOf" :: "a -> a -> a",
    r#"show (asTypeOf 1 (length [])) == "1""#,
    Haskell("const");

    /// The first value for false, and the second for true.
    "bool" :: "a -> a -> Bool -> a",
    "bool 1 2 True == 2",
    Haskell(r"\no yes which -> if which then yes else no");

    /// A pair the other way round.
    "Tuple.swap" :: "(a, b) -> (b, a)",
    "Data.Tuple.swap (1, 2) == (2, 1)",
    Haskell(r"\(a, b) -> (b, a)");

    /// The value, or a default for `Nothing`.
    "fromMaybe" :: "a -> Maybe a -> a",
    "fromMaybe 0 Nothing == 0",
    Haskell("flip maybe id");

    /// The value of a `Just`.
    "fromJust" :: "Maybe a -> a",
    "fromJust (Just 1) == 1",
    Haskell(r#"fromMaybe (error "`fromJust` was given `Nothing`")"#);

    /// Whether there is a value.
    "isJust" :: "Maybe a -> Bool",
    "isJust (Just 1)",
    Haskell("maybe False (const True)");

    /// Whether there is no value.
    "isNothing" :: "Maybe a -> Bool",
    "isNothing Nothing",
    Haskell("not . isJust");

    /// The first of two that has a value.
    "<|>" :: "Maybe a -> Maybe a -> Maybe a",
    "(Nothing <|> Just 2) == Just 2",
    Haskell(r"\left right -> maybe right Just left");
}
