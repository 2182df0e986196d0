//! The rest of `Data.List`, and `Data.List.Split`.

use crate::row::Body::Haskell;

library! {
    /// An item of a list, if it has that many.
    "!?" :: "[a] -> Int -> Maybe a",
    "[0, 4] !? 1 == Just 4",
    Haskell(r"\items index -> if index < 0 then Nothing else listToMaybe (drop index items)");

    /// All but the last item, and the last, unless there is none.
    "unsnoc" :: "[a] -> Maybe ([a], a)",
    "unsnoc [1, 2] == Just ([1], 2)",
    Haskell(r"\items -> if null items then Nothing else Just (init items, last items)");

    /// Cuts a list into pieces of one length. The last may be shorter.
    "chunksOf" :: "Int -> [a] -> [[a]]",
    "chunksOf 2 [1, 2, 3] == [[1, 2], [3]]",
    Haskell(r"\size -> map (take size) . takeWhile (not . null) . iterate (drop size)");

    /// Cuts a list at each item that passes a test.
    "splitWhen" :: "(a -> Bool) -> [a] -> [[a]]",
    r#"splitWhen (== ':') "a::b" == ["a", "", "b"]"#,
    Haskell(r"\test -> let cut items = let (piece, rest) = break test items in piece : (if null rest then [] else cut (tail rest)) in cut");

    /// Cuts a list wherever another stands in it.
    "splitOn" :: "Eq a => [a] -> [a] -> [[a]]",
    r#"splitOn ", " "bd, sn" == ["bd", "sn"]"#,
    Haskell(r"\mark -> let cut items = case findIndex (isPrefixOf mark) (tails items) of
        { Just at -> take at items : cut (drop (at + length mark) items); _ -> [items] }
        in if null mark then ([] :) . map singleton else cut");

    /// Whether the second list has the items of the first, in their order.
    "isSubsequenceOf" :: "Eq a => [a] -> [a] -> Bool",
    "isSubsequenceOf [1, 3] [1, 2, 3]",
    Haskell(r"\wanted items -> null (foldl (\left x -> if take 1 left == [x] then tail left else left) wanted items)");

    /// `insert`, by an order of your own.
    "insertBy" :: "(a -> a -> Ordering) -> a -> [a] -> [a]",
    "insertBy (comparing Down) 2 [3, 1] == [3, 2, 1]",
    Haskell(r"\order new items -> let (before, after) = span ((== GT) . order new) items in before ++ new : after");

    /// `delete`, by a test of your own.
    "deleteBy" :: "(a -> a -> Bool) -> a -> [a] -> [a]",
    "deleteBy (<) 1 [1, 2, 3] == [1, 3]",
    Haskell(r"\same unwanted items -> let (before, after) = break (same unwanted) items in before ++ drop 1 after");

    /// `union`, by a test of your own.
    "unionBy" :: "(a -> a -> Bool) -> [a] -> [a] -> [a]",
    "unionBy (on (==) abs) [1] [-1, 2] == [1, 2]",
    Haskell(r"\same left right -> left ++ foldl (flip (deleteBy same)) (nubBy same right) left");

    /// `intersect`, by a test of your own.
    "intersectBy" :: "(a -> a -> Bool) -> [a] -> [a] -> [a]",
    "intersectBy (on (==) abs) [1, 2] [-1] == [1]",
    Haskell(r"\same left right -> filter (\x -> any (same x) right) left");

    /// `mapAccumL` from the right.
    "mapAccumR" :: "(s -> a -> (s, b)) -> s -> [a] -> (s, [b])",
    r"mapAccumR (\total x -> (total + x, total)) 0 [1, 2] == (3, [2, 0])",
    Haskell(r"\f initial -> second reverse . mapAccumL f initial . reverse");

    /// `foldl1`.
    "foldl1'" :: "(a -> a -> a) -> [a] -> a",
    "foldl1' (-) [5, 2] == 3",
    Haskell("foldl1");

    /// `scanl`.
    "scanl'" :: "(b -> a -> b) -> b -> [a] -> [b]",
    "scanl' (+) 0 [1, 2] == [0, 1, 3]",
    Haskell("scanl");

    /// `iterate`.
    "iterate'" :: "(a -> a) -> a -> [a]",
    "take 2 (iterate' (* 2) 1) == [1, 2]",
    Haskell("iterate");

    /// `take`.
    "genericTake" :: "Integral n => n -> [a] -> [a]",
    "genericTake 1 [4, 5] == [4]",
    Haskell("take . fromIntegral");

    /// `drop`.
    "genericDrop" :: "Integral n => n -> [a] -> [a]",
    "genericDrop 1 [4, 5] == [5]",
    Haskell("drop . fromIntegral");

    /// `splitAt`.
    "genericSplitAt" :: "Integral n => n -> [a] -> ([a], [a])",
    "genericSplitAt 1 [4, 5] == ([4], [5])",
    Haskell("splitAt . fromIntegral");

    /// `replicate`.
    "genericReplicate" :: "Integral n => n -> a -> [a]",
    "genericReplicate 2 4 == [4, 4]",
    Haskell("replicate . fromIntegral");

    /// `!!`.
    "genericIndex" :: "Integral n => [a] -> n -> a",
    "genericIndex [4, 5] 1 == 5",
    Haskell(r"\items -> (items !!) . fromIntegral");

    /// `zipWith` for four lists.
    "zipWith4" :: "(a -> b -> c -> d -> e) -> [a] -> [b] -> [c] -> [d] -> [e]",
    "zipWith4 (,,,) [1] [2] [3] [4] == [(1, 2, 3, 4)]",
    Haskell(r"\f a b c -> zipWith id (zipWith3 f a b c)");

    /// `zip` for four lists.
    "zip4" :: "[a] -> [b] -> [c] -> [d] -> [(a, b, c, d)]",
    "zip4 [1] [2] [3] [4] == [(1, 2, 3, 4)]",
    Haskell("zipWith4 (,,,)");
}
