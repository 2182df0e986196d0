//! `Data.Set`. A set is a list of its items, in their order.

use tidal_lang_core::eval::record::SET;
use tidal_lang_core::eval::value::{Value, internal_error};

use crate::row::Body::{Constructor, Haskell};

library! {
    /// A set from items that are in order and all different.
    "Set.fromDistinctAscList" :: "[a] -> Set a",
    "Set.size (Set.fromDistinctAscList [1, 2]) == 2",
    Constructor(&SET);

    /// The items of a set, in their order.
    "Set.toList" | "Set.elems" | "Set.toAscList" :: "Set a -> [a]",
    "Set.toList (Set.fromList [7, 0, 7]) == [0, 7]",
    native!(|set: Value| set.fields().first().ok_or_else(internal_error)?.value()?);

    /// The items, from the greatest down.
    "Set.toDescList" :: "Set a -> [a]",
    "Set.toDescList (Set.fromList [0, 7]) == [7, 0]",
    Haskell("reverse . Set.toList");

    /// The set of the items of a list.
    "Set.fromList" | "Set.fromAscList" :: "Ord a => [a] -> Set a",
    "Set.fromList [7, 0, 7] == Set.fromList [0, 7]",
    Haskell("Set.fromDistinctAscList . map head . group . sort");

    /// The set with nothing in it.
    "Set.empty" :: "Set a",
    "Set.null Set.empty",
    Haskell("Set.fromDistinctAscList []");

    /// The set of one item.
    "Set.singleton" :: "a -> Set a",
    "Set.size (Set.singleton 4) == 1",
    Haskell("Set.fromDistinctAscList . singleton");

    /// How many items a set has.
    "Set.size" :: "Set a -> Int",
    "Set.size (Set.fromList [7, 0, 7]) == 2",
    Haskell("length . Set.toList");

    /// Whether a set is empty.
    "Set.null" :: "Set a -> Bool",
    "Set.null (Set.fromList [])",
    Haskell("null . Set.toList");

    /// Whether a set has an item.
    "Set.member" :: "Ord a => a -> Set a -> Bool",
    "Set.member 7 (Set.fromList [0, 7])",
    Haskell(r"\item -> elem item . Set.toList");

    /// Whether a set lacks an item.
    "Set.notMember" :: "Ord a => a -> Set a -> Bool",
    "Set.notMember 4 (Set.fromList [0, 7])",
    Haskell(r"\item -> not . Set.member item");

    /// Adds an item.
    "Set.insert" :: "Ord a => a -> Set a -> Set a",
    "Set.toList (Set.insert 4 (Set.fromList [0, 7])) == [0, 4, 7]",
    Haskell(r"\item -> Set.fromDistinctAscList . insert item . Set.toList . Set.delete item");

    /// Takes an item out.
    "Set.delete" :: "Ord a => a -> Set a -> Set a",
    "Set.toList (Set.delete 7 (Set.fromList [0, 7])) == [0]",
    Haskell("Set.filter . (/=)");

    /// The items of either set.
    "Set.union" :: "Ord a => Set a -> Set a -> Set a",
    "Set.size (Set.union (Set.singleton 0) (Set.singleton 7)) == 2",
    Haskell(r"\left right -> Set.unions [left, right]");

    /// `Set.union` of a list.
    "Set.unions" :: "Ord a => [Set a] -> Set a",
    "Set.size (Set.unions [Set.singleton 0, Set.singleton 0]) == 1",
    Haskell("Set.fromList . concatMap Set.toList");

    /// The items of both sets.
    "Set.intersection" :: "Ord a => Set a -> Set a -> Set a",
    "Set.null (Set.intersection (Set.singleton 0) (Set.singleton 7))",
    Haskell(r"\left right -> Set.filter (`Set.member` right) left");

    /// The items that only the left set has.
    "Set.difference" | "Set.\\\\" :: "Ord a => Set a -> Set a -> Set a",
    "Set.null (Set.difference (Set.singleton 0) (Set.fromList [0, 7]))",
    Haskell(r"\left right -> Set.filter (`Set.notMember` right) left");

    /// Whether the right set has all the items of the left.
    "Set.isSubsetOf" :: "Ord a => Set a -> Set a -> Bool",
    "Set.isSubsetOf (Set.singleton 0) (Set.fromList [0, 7])",
    Haskell(r"\left -> Set.null . Set.difference left");

    /// Whether two sets share nothing.
    "Set.disjoint" :: "Ord a => Set a -> Set a -> Bool",
    "Set.disjoint (Set.singleton 0) (Set.singleton 7)",
    Haskell(r"\left -> Set.null . Set.intersection left");

    /// Changes each item.
    "Set.map" :: "Ord b => (a -> b) -> Set a -> Set b",
    "Set.toList (Set.map (`mod` 12) (Set.fromList [0, 7, 12])) == [0, 7]",
    Haskell(r"\f -> Set.fromList . map f . Set.toList");

    /// Keeps the items that pass a test.
    "Set.filter" :: "(a -> Bool) -> Set a -> Set a",
    "Set.toList (Set.filter odd (Set.fromList [0, 7])) == [7]",
    Haskell(r"\test -> Set.fromDistinctAscList . filter test . Set.toList");

    /// The items that pass a test, and the others.
    "Set.partition" :: "(a -> Bool) -> Set a -> (Set a, Set a)",
    "Set.null (snd (Set.partition odd (Set.singleton 7)))",
    Haskell(r"\test -> Set.filter test &&& Set.filter (not . test)");

    /// The least item.
    "Set.findMin" :: "Set a -> a",
    "Set.findMin (Set.fromList [7, 0]) == 0",
    Haskell("head . Set.toList");

    /// The greatest item.
    "Set.findMax" :: "Set a -> a",
    "Set.findMax (Set.fromList [7, 0]) == 7",
    Haskell("last . Set.toList");

    /// The item at an index, from 0.
    "Set.elemAt" :: "Int -> Set a -> a",
    "Set.elemAt 1 (Set.fromList [7, 0]) == 7",
    Haskell(r"\index -> (!! index) . Set.toList");

    /// Combines the items from the right.
    "Set.foldr" :: "(a -> b -> b) -> b -> Set a -> b",
    "Set.foldr (+) 0 (Set.fromList [4, 7]) == 11",
    Haskell(r"\f end -> foldr f end . Set.toList");

    /// Combines the items from the left.
    "Set.foldl" | "Set.foldl'" :: "(b -> a -> b) -> b -> Set a -> b",
    "Set.foldl (-) 0 (Set.fromList [4, 7]) == -11",
    Haskell(r"\f initial -> foldl f initial . Set.toList");
}
