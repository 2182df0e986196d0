//! `Control.Arrow` on functions, `Data.Either`, `Data.Ord`, `Bounded`, and the rest of `Data.Bits`.

use tidal_lang_core::eval::record::DOWN;

use super::ranges::bound;
use crate::row::Body::{Constructor, Haskell};

library! {
    /// Joins two functions into one, which applies the left one first.
    ">>>" :: "(a -> b) -> (b -> c) -> a -> c",
    r#"d1 $ every 2 (fast 2 >>> rev) $ s "bd sn""#,
    Haskell("flip (.)");

    /// `.`
    "<<<" :: "(b -> c) -> (a -> b) -> a -> c",
    r#"d1 $ every 2 (fast 2 <<< rev) $ s "bd sn""#,
    Haskell("(.)");

    /// The pair of what two functions make of one value.
    "&&&" :: "(a -> b) -> (a -> c) -> a -> (b, c)",
    "(succ &&& pred) 2 == (3, 1)",
    Haskell("liftA2 (,)");

    /// Changes each half of a pair by a function of its own.
    "***" | "bimap" :: "(a -> b) -> (c -> d) -> (a, c) -> (b, d)",
    "(succ *** pred) (2, 2) == (3, 1)",
    Haskell(r"\f g ~(a, b) -> (f a, g b)");

    /// The value that a function gives when it is given that value. Plain `fix` is Tidal's.
    "Function.fix" :: "(a -> a) -> a",
    "take 2 (Data.Function.fix (1 :)) == [1, 1]",
    Haskell(r"\f -> let result = f result in result");

    /// Whether it is a `Left`.
    "isLeft" :: "Either a b -> Bool",
    "isLeft (Left 1)",
    Haskell("either (const True) (const False)");

    /// Whether it is a `Right`.
    "isRight" :: "Either a b -> Bool",
    "isRight (Right 1)",
    Haskell("not . isLeft");

    /// The value of a `Left`, or a default.
    "fromLeft" :: "a -> Either a b -> a",
    "fromLeft 0 (Right 1) == 0",
    Haskell("either id . const");

    /// The value of a `Right`, or a default.
    "fromRight" :: "b -> Either a b -> b",
    "fromRight 0 (Right 1) == 1",
    Haskell(r"\missing -> either (const missing) id");

    /// The values of each `Left`.
    "lefts" :: "[Either a b] -> [a]",
    "lefts [Left 1, Right 2] == [1]",
    Haskell(r"\items -> [x | Left x <- items]");

    /// The values of each `Right`.
    "rights" :: "[Either a b] -> [b]",
    "rights [Left 1, Right 2] == [2]",
    Haskell(r"\items -> [x | Right x <- items]");

    /// `lefts` and `rights`.
    "partitionEithers" :: "[Either a b] -> ([a], [b])",
    "partitionEithers [Left 1, Right 2] == ([1], [2])",
    Haskell("lefts &&& rights");

    /// A value that is ordered the other way round.
    "Down" :: "a -> Down a",
    "sortOn Down [0, 7, 4] == [7, 4, 0]",
    Constructor(&DOWN);

    /// The value of a `Down`.
    "getDown" :: "Down a -> a",
    "getDown (Down 1) == 1",
    Haskell(r"\(Down x) -> x");

    /// The nearest value between two bounds.
    "clamp" :: "Ord a => (a, a) -> a -> a",
    "clamp (0, 7) 9 == 7",
    Haskell(r"\(least, most) -> min most . max least");

    /// The first value of a type. For whole numbers it is that of Haskell's `Int`.
    "minBound" :: "Bounded a => a",
    "minBound == False",
    native!(types; bound(&types[0], 0)?);

    /// The last value of a type.
    "maxBound" :: "Bounded a => a",
    "[minBound .. maxBound] == [False, True]",
    native!(types; bound(&types[0], 1)?);

    /// `div'` and `mod'`.
    "divMod'" :: "(Real a, Integral b) => a -> a -> (b, a)",
    "divMod' 2.5 1 == (2, 0.5)",
    Haskell(r"\a b -> let whole = div' a b in (whole, a - fromIntegral whole * b)");

    /// The number with only this bit set.
    "bit" :: "Int -> Int",
    "bit 3 == 8",
    Haskell("shiftL 1");

    /// Sets a bit.
    "setBit" :: "Int -> Int -> Int",
    "setBit 1 3 == 9",
    Haskell(r"\number index -> number .|. bit index");

    /// Clears a bit.
    "clearBit" :: "Int -> Int -> Int",
    "clearBit 9 3 == 1",
    Haskell(r"\number index -> number .&. complement (bit index)");

    /// Flips a bit.
    "complementBit" :: "Int -> Int -> Int",
    "complementBit 9 0 == 8",
    Haskell(r"\number index -> xor number (bit index)");

    /// `shiftL`, or below zero `shiftR`. It needs its module, since `shift` is many people's own.
    "Bits.shift" :: "Int -> Int -> Int",
    "Data.Bits.shift 8 (-1) == 4",
    Haskell(r"\number by -> if by < 0 then shiftR number (negate by) else shiftL number by");
}
