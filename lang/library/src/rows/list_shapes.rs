//! Cutting, joining and building lists, from the Prelude and `Data.List`. They are lazy.

use crate::row::Body::Haskell;

library! {
    /// The first so many items, and the rest.
    "splitAt" :: "Int -> [a] -> ([a], [a])",
    "splitAt 1 [1, 2, 3] == ([1], [2, 3])",
    Haskell(r"\count list -> (take count list, drop count list)");

    /// The items up to the first that fails a test, and the rest.
    "span" :: "(a -> Bool) -> [a] -> ([a], [a])",
    "span odd [1, 2, 3] == ([1], [2, 3])",
    Haskell(r"\test list -> (takeWhile test list, dropWhile test list)");

    /// The items up to the first that passes a test, and the rest.
    "break" :: "(a -> Bool) -> [a] -> ([a], [a])",
    "break even [1, 2, 3] == ([1], [2, 3])",
    Haskell(r"\test -> span (not . test)");

    /// The items that pass a test, and those that fail it.
    "partition" :: "(a -> Bool) -> [a] -> ([a], [a])",
    "partition odd [1, 2, 3] == ([1, 3], [2])",
    Haskell(r"\test list -> (filter test list, filter (not . test) list)");

    /// Drops the items at the end that pass a test.
    "dropWhileEnd" :: "(a -> Bool) -> [a] -> [a]",
    "dropWhileEnd odd [1, 2, 3] == [1, 2]",
    Haskell(r"\test -> foldr (\x kept -> if test x && null kept then [] else x : kept) []");

    /// The first item and the rest, if there is one.
    "uncons" :: "[a] -> Maybe (a, [a])",
    "uncons [1, 2] == Just (1, [2])",
    Haskell(r"\list -> case list of { x:rest -> Just (x, rest); _ -> Nothing }");

    /// The list of one item.
    "singleton" :: "a -> [a]",
    "singleton 1 == [1]",
    Haskell("(: [])");

    /// Every beginning of a list, shortest first.
    "inits" :: "[a] -> [[a]]",
    "take 3 (inits [1 ..]) == [[], [1], [1, 2]]",
    Haskell(r"\list -> [] : zipWith (\count _ -> take count list) [1 ..] list");

    /// Every ending of a list, longest first.
    "tails" :: "[a] -> [[a]]",
    "tails [1, 2] == [[1, 2], [2], []]",
    Haskell(r"\list -> list : case list of { _:rest -> tails rest; _ -> [] }");

    /// Cuts a list into runs of equal items.
    "group" :: "Eq a => [a] -> [[a]]",
    "group [1, 1, 2] == [[1, 1], [2]]",
    Haskell("groupBy (==)");

    /// Cuts a list into runs of items that belong with the first of their run.
    "groupBy" :: "(a -> a -> Bool) -> [a] -> [[a]]",
    "groupBy (<) [1, 3, 2, 0] == [[1, 3, 2], [0]]",
    Haskell(r"\test -> unfoldr (fmap (\(x, rest) -> (x : takeWhile (test x) rest, dropWhile (test x) rest)) . uncons)");

    /// Puts an item between each two.
    "intersperse" :: "a -> [a] -> [a]",
    "intersperse 0 [1, 2] == [1, 0, 2]",
    Haskell(r"\between -> drop 1 . concatMap (\x -> [between, x])");

    /// Joins lists, with another between each two.
    "intercalate" :: "[a] -> [[a]] -> [a]",
    "intercalate [0] [[1], [2]] == [1, 0, 2]",
    Haskell(r"\between -> concat . intersperse between");

    /// Turns rows into columns.
    "transpose" :: "[[a]] -> [[a]]",
    "transpose [[1, 2], [3]] == [[1, 3], [2]]",
    Haskell("takeWhile (not . null) . map (concatMap (take 1)) . iterate (map tail . filter (not . null))");

    /// Every choice of items, kept in order.
    "subsequences" :: "[a] -> [[a]]",
    "subsequences [1, 2, 3] == [[], [1], [2], [1, 2], [3], [1, 3], [2, 3], [1, 2, 3]]",
    Haskell(r"\list -> let { grow _ [] = [];
        grow so_far (x:rest) = let { more = map (++ [x]) so_far } in more ++ grow (so_far ++ more) rest }
        in [] : grow [[]] list");

    /// Every order of the items, listed as Haskell lists them.
    "permutations" :: "[a] -> [[a]]",
    "permutations [1, 2, 3] == [[1, 2, 3], [2, 1, 3], [3, 2, 1], [2, 3, 1], [3, 1, 2], [1, 3, 2]]",
    Haskell(r"\list -> list : [take at front ++ x : drop at front ++ back
        | (before, x:back) <- zip (inits list) (tails list), not (null before),
        front <- permutations (reverse before), at <- [0 .. length before - 1]]");

    /// Grows a list from a seed, until the function gives `Nothing`.
    "unfoldr" :: "(b -> Maybe (a, b)) -> b -> [a]",
    r"take 3 (unfoldr (\x -> Just (x, x * 2)) 1) == [1, 2, 4]",
    Haskell(r"\next seed -> maybe [] (\(x, later) -> x : unfoldr next later) (next seed)");

    /// `scanl` from the first item.
    "scanl1" :: "(a -> a -> a) -> [a] -> [a]",
    "scanl1 (+) [2, 2, 1] == [2, 4, 5]",
    Haskell(r"\f -> maybe [] (uncurry (scanl f)) . uncons");

    /// Like `foldr`, and keeps each result on the way.
    "scanr" :: "(a -> b -> b) -> b -> [a] -> [b]",
    "scanr (+) 0 [1, 2] == [3, 2, 0]",
    Haskell(r"\f end -> foldr (\x later -> f x (head later) : later) [end]");

    /// `scanr` from the last item.
    "scanr1" :: "(a -> a -> a) -> [a] -> [a]",
    "scanr1 (+) [1, 2] == [3, 2]",
    Haskell(r"\f list -> if null list then [] else scanr f (last list) (init list)");

    /// Changes each item, handing a state on from the left.
    "mapAccumL" :: "(s -> a -> (s, b)) -> s -> [a] -> (s, [b])",
    r"mapAccumL (\total x -> (total + x, total)) 0 [1, 2] == (3, [0, 1])",
    Haskell(r"\f initial list -> let { results = zipWith f states list; states = initial : map fst results }
        in (last states, map snd results)");

    /// Makes triples of three lists.
    "zip3" :: "[a] -> [b] -> [c] -> [(a, b, c)]",
    "zip3 [1] [2] [3, 4] == [(1, 2, 3)]",
    Haskell(r"zipWith3 (\a b c -> (a, b, c))");

    /// Combines three lists item by item.
    "zipWith3" :: "(a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]",
    r"zipWith3 (\a b c -> a + b * c) [1] [2] [3] == [7]",
    Haskell(r"\f xs ys -> zipWith id (zipWith f xs ys)");

    /// Takes pairs apart into two lists.
    "unzip" :: "[(a, b)] -> ([a], [b])",
    "unzip [(1, 2), (3, 4)] == ([1, 3], [2, 4])",
    Haskell(r"\pairs -> (map fst pairs, map snd pairs)");

    /// Takes triples apart into three lists.
    "unzip3" :: "[(a, b, c)] -> ([a], [b], [c])",
    "unzip3 [(1, 2, 3)] == ([1], [2], [3])",
    Haskell(r"\rows -> ([a | (a, _, _) <- rows], [b | (_, b, _) <- rows], [c | (_, _, c) <- rows])");

    /// `length` as any kind of number.
    "genericLength" :: "Num b => [a] -> b",
    "genericLength [1, 2] / 4 == 0.5",
    Haskell("fromIntegral . length");

    /// The first item, if there is one.
    "listToMaybe" :: "[a] -> Maybe a",
    "listToMaybe [1 ..] == Just 1",
    Haskell("fmap fst . uncons");

    /// A list of one item or none.
    "maybeToList" :: "Maybe a -> [a]",
    "maybeToList (Just 1) == [1]",
    Haskell("maybe [] singleton");

    /// The values that are there.
    "catMaybes" :: "[Maybe a] -> [a]",
    "catMaybes [Just 1, Nothing] == [1]",
    Haskell("concatMap maybeToList");

    /// Changes each item, and drops those that give `Nothing`.
    "mapMaybe" :: "(a -> Maybe b) -> [a] -> [b]",
    "mapMaybe listToMaybe [[1], []] == [1]",
    Haskell(r"\f -> catMaybes . map f");
}
