//! Searching, comparing and sorting lists, from the Prelude and `Data.List`.

use crate::row::Body::Haskell;

library! {
    /// Whether every item passes a test. Plain `all` is Tidal's.
    "Prelude.all" | "List.all" :: "(a -> Bool) -> [a] -> Bool",
    "Prelude.all even [2, 4]",
    Haskell(r"\test -> not . any (not . test)");

    /// Whether all are true.
    "and" :: "[Bool] -> Bool",
    "not (and (cycle [True, False]))",
    Haskell("not . any not");

    /// Whether any is true.
    "or" :: "[Bool] -> Bool",
    "or [False, True]",
    Haskell("any id");

    /// Whether a value is missing from a list.
    "notElem" :: "Eq a => a -> [a] -> Bool",
    "notElem 3 [1, 2]",
    Haskell(r"\x -> not . elem x");

    /// The first item that passes a test.
    "find" :: "(a -> Bool) -> [a] -> Maybe a",
    "find even [1 ..] == Just 2",
    Haskell(r"\test -> listToMaybe . filter test");

    /// The positions of the items that pass a test.
    "findIndices" :: "(a -> Bool) -> [a] -> [Int]",
    "findIndices odd [1, 2, 3] == [0, 2]",
    Haskell(r"\test list -> [at | (at, x) <- zip [0 ..] list, test x]");

    /// The position of the first item that passes a test.
    "findIndex" :: "(a -> Bool) -> [a] -> Maybe Int",
    "findIndex even [1 ..] == Just 1",
    Haskell(r"\test -> listToMaybe . findIndices test");

    /// The positions of a value.
    "elemIndices" :: "Eq a => a -> [a] -> [Int]",
    "elemIndices 1 [1, 2, 1] == [0, 2]",
    Haskell("findIndices . (==)");

    /// The first position of a value.
    "elemIndex" :: "Eq a => a -> [a] -> Maybe Int",
    "elemIndex 2 [1, 2] == Just 1",
    Haskell("findIndex . (==)");

    /// What follows a beginning, if the list has it.
    "stripPrefix" :: "Eq a => [a] -> [a] -> Maybe [a]",
    "stripPrefix [1] [1, 2] == Just [2]",
    Haskell(r"\front list -> listToMaybe [drop (length front) list | isPrefixOf front list]");

    /// Whether the second list begins with the first.
    "isPrefixOf" :: "Eq a => [a] -> [a] -> Bool",
    "isPrefixOf [1, 2] [1 ..]",
    Haskell(r"\front list -> front == zipWith const list front");

    /// Whether the second list ends with the first.
    "isSuffixOf" :: "Eq a => [a] -> [a] -> Bool",
    "isSuffixOf [2] [1, 2]",
    Haskell("isPrefixOf `on` reverse");

    /// Whether the first list comes anywhere in the second.
    "isInfixOf" :: "Eq a => [a] -> [a] -> Bool",
    "isInfixOf [2, 3] [1 ..]",
    Haskell(r"\piece -> any (isPrefixOf piece) . tails");

    /// Drops the items that have come before.
    "nub" :: "Eq a => [a] -> [a]",
    "nub [1, 2, 1] == [1, 2]",
    Haskell("nubBy (==)");

    /// `nub` with a test of sameness.
    "nubBy" :: "(a -> a -> Bool) -> [a] -> [a]",
    "nubBy ((==) `on` odd) [1, 3, 2] == [1, 2]",
    Haskell(r"\same -> let { go _ [] = [];
        go seen (x:rest) = if any (`same` x) seen then go seen rest else x : go (x : seen) rest } in go []");

    /// Drops the first item that equals a value.
    "delete" :: "Eq a => a -> [a] -> [a]",
    "delete 1 [1, 2, 1] == [2, 1]",
    Haskell(r"\x list -> takeWhile (/= x) list ++ drop 1 (dropWhile (/= x) list)");

    /// Deletes each item of the second list from the first.
    "\\\\" :: "Eq a => [a] -> [a] -> [a]",
    r"([1, 2, 1] \\ [1]) == [2, 1]",
    Haskell("foldl (flip delete)");

    /// The first list, and what only the second has.
    "union" :: "Eq a => [a] -> [a] -> [a]",
    "union [1, 2] [2, 3] == [1, 2, 3]",
    Haskell(r"\left right -> left ++ filter (`notElem` left) (nub right)");

    /// The items of the first list that the second has too.
    "intersect" :: "Eq a => [a] -> [a] -> [a]",
    "intersect [1, 2] [2, 3] == [2]",
    Haskell(r"\left right -> filter (`elem` right) left");

    /// The items from the smallest to the largest.
    "sort" :: "Ord a => [a] -> [a]",
    "sort [2, 3, 1] == [1, 2, 3]",
    Haskell("sortBy compare");

    /// Sorts by what a function makes of each item. Equal ones keep their order.
    "sortOn" :: "Ord b => (a -> b) -> [a] -> [a]",
    "sortOn odd [3, 2, 1] == [2, 3, 1]",
    Haskell(r"\key list -> map snd (sortBy (comparing fst) (zip (map key list) list))");

    /// Sorts with a comparison. Equal items keep their order.
    "sortBy" :: "(a -> a -> Ordering) -> [a] -> [a]",
    "sortBy (flip compare) [2, 3, 1] == [3, 2, 1]",
    Haskell(r"\order list -> let { half = div (length list) 2;
        merge (x:xs) (y:ys) = if order x y == GT then y : merge (x:xs) ys else x : merge xs (y:ys);
        merge xs ys = xs ++ ys }
        in if half == 0 then list else merge (sortBy order (take half list)) (sortBy order (drop half list))");

    /// Puts an item in its place in a sorted list.
    "insert" :: "Ord a => a -> [a] -> [a]",
    "insert 2 [1, 3] == [1, 2, 3]",
    Haskell(r"\x list -> takeWhile (< x) list ++ x : dropWhile (< x) list");

    /// The last of the largest items, by a comparison.
    "maximumBy" :: "(a -> a -> Ordering) -> [a] -> a",
    "maximumBy (comparing abs) [1, -3] == -3",
    Haskell(r"\order -> foldl1 (\best x -> if order best x == GT then best else x)");

    /// The first of the smallest items, by a comparison.
    "minimumBy" :: "(a -> a -> Ordering) -> [a] -> a",
    "minimumBy (comparing abs) [1, -3] == 1",
    Haskell(r"\order -> foldl1 (\best x -> if order best x == GT then x else best)");
}
