//! `Sound.Tidal.Utils`.

use crate::row::Body::Haskell;

library! {
    /// An item of a list, counting round and round.
    "!!!" :: "[a] -> Int -> a",
    "[0, 4, 7] !!! 4 == 4",
    Haskell(r"\items index -> items !! mod index (length items)");

    /// An item of a list, if it has that many.
    "nth" :: "Int -> [a] -> Maybe a",
    "nth 2 [0, 4] == Nothing",
    Haskell("flip (!?)");

    /// The running sums.
    "accumulate" :: "Num a => [a] -> [a]",
    "accumulate [2, 2, 1] == [2, 4, 5]",
    Haskell("scanl1 (+)");

    /// Each item with its index, from 0.
    "enumerate" :: "[a] -> [(Int, a)]",
    r#"enumerate "ab" == [(0, 'a'), (1, 'b')]"#,
    Haskell("zip (iterate succ 0)");

    /// Each item with the next.
    "pairs" :: "[a] -> [(a, a)]",
    "pairs [1, 2, 3] == [(1, 2), (2, 3)]",
    Haskell("zip <*> drop 1");

    /// The stretches between the items that pass a test, without the empty ones.
    "wordsBy" :: "(a -> Bool) -> [a] -> [[a]]",
    r#"wordsBy (== ':') "bd::3" == ["bd", "3"]"#,
    Haskell(r"\test -> filter (not . null) . splitWhen test");

    /// Two lists, each without what the other has too.
    "removeCommon" :: "Eq a => [a] -> [a] -> ([a], [a])",
    "removeCommon [1, 2, 2] [2, 3] == ([1, 2], [3])",
    Haskell(r"\left right -> (left \\ right, right \\ left)");

    /// `nub`.
    "nubOrd" :: "Ord a => [a] -> [a]",
    "nubOrd [2, 1, 2] == [2, 1]",
    Haskell("nub");

    /// The items of which a function makes something new.
    "nubOrdOn" :: "Ord b => (a -> b) -> [a] -> [a]",
    "nubOrdOn abs [2, 1, -2] == [2, 1]",
    Haskell("nubBy . on (==)");

    /// Changes both halves of a pair.
    "mapBoth" :: "(a -> a) -> (a, a) -> (a, a)",
    "mapBoth (+ 1) (2, 5) == (3, 6)",
    Haskell("join bimap");

    /// Changes all four parts of a pair of pairs.
    "mapPartTimes" :: "(a -> a) -> ((a, a), (a, a)) -> ((a, a), (a, a))",
    "mapPartTimes (+ 1) ((0, 1), (2, 3)) == ((1, 2), (3, 4))",
    Haskell("mapBoth . mapBoth");

    /// Changes the first of a pair. Plain `first` is Tidal's.
    "mapFst" | "Arrow.first" | "Bifunctor.first" :: "(a -> b) -> (a, c) -> (b, c)",
    "mapFst (+ 1) (2, 5) == (3, 5)",
    Haskell("flip bimap id");

    /// Changes the second of a pair.
    "mapSnd" | "second" :: "(a -> b) -> (c, a) -> (c, b)",
    "mapSnd (+ 1) (2, 5) == (2, 6)",
    Haskell("bimap id");

    /// How far the second of a pair is beyond the first.
    "delta" :: "Num a => (a, a) -> a",
    "delta (2, 5) == 3",
    Haskell("uncurry subtract");

    /// The number halfway between a pair.
    "mid" :: "Fractional a => (a, a) -> a",
    "mid (2, 5) == 3.5",
    Haskell(r"\ends -> fst ends + delta ends / 2");

    /// `<|>`.
    "matchMaybe" :: "Maybe a -> Maybe a -> Maybe a",
    "matchMaybe Nothing (Just 2) == Just 2",
    Haskell("(<|>)");

    /// Applies a function if a condition is true.
    "applyWhen" :: "Bool -> (a -> a) -> a -> a",
    "applyWhen True negate 1 == -1",
    Haskell(r"\wanted f -> bool id f wanted");

    /// Shows a line of text.
    #[role(Auxiliary)]
    "writeError" :: "String -> IO ()",
    r#"writeError "wrong scale""#,
    Haskell("putStrLn");

    /// Spreads so many pulses evenly over so many steps. It is from `Sound.Tidal.Bjorklund`.
    "bjorklund" :: "(Int, Int) -> [Bool]",
    "bjorklund (2, 5) == [True, False, True, False, False]",
    native!(|counts: (i64, i64)| tidal_pattern::bjorklund(counts.0, counts.1)?);
}
