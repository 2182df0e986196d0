//! The rest of `Data.Map`.

use crate::row::Body::Haskell;

library! {
    /// The value of a key, if the map has it.
    "Map.!?" :: "Ord k => Map k v -> k -> Maybe v",
    "Map.singleton 1 10 Map.!? 1 == Just 10",
    Haskell("flip Map.lookup");

    /// Changes the value of a key, or takes the key out.
    "Map.update" :: "Ord k => (v -> Maybe v) -> k -> Map k v -> Map k v",
    "Map.null (Map.update (const Nothing) 1 (Map.singleton 1 10))",
    Haskell(r"\f -> Map.alter (>>= f)");

    /// Changes each value, and drops those that give `Nothing`.
    "Map.mapMaybe" :: "(a -> Maybe b) -> Map k a -> Map k b",
    "Map.elems (Map.mapMaybe listToMaybe (Map.fromList [(1, []), (2, [5])])) == [5]",
    Haskell(r"\f m -> Map.fromDistinctAscList [(key, new) | (key, old) <- Map.toList m, Just new <- [f old]]");

    /// The keys that both maps have, combining their values.
    "Map.intersectionWith" :: "Ord k => (a -> b -> c) -> Map k a -> Map k b -> Map k c",
    "Map.elems (Map.intersectionWith (+) (Map.singleton 1 10) (Map.singleton 1 5)) == [15]",
    Haskell(r"\f left right -> Map.fromDistinctAscList [(key, f a b) | (key, a) <- Map.toList left, Just b <- [Map.lookup key right]]");

    /// `Map.unionWith` of a list.
    "Map.unionsWith" :: "Ord k => (v -> v -> v) -> [Map k v] -> Map k v",
    "Map.elems (Map.unionsWith (+) [Map.singleton 1 10, Map.singleton 1 5]) == [15]",
    Haskell(r"\f -> foldl (Map.unionWith f) Map.empty");

    /// The values that pass a test, and the others.
    "Map.partition" :: "(v -> Bool) -> Map k v -> (Map k v, Map k v)",
    "Map.null (snd (Map.partition even (Map.singleton 1 10)))",
    Haskell(r"\test -> Map.filter test &&& Map.filter (not . test)");

    /// Combines the values from the left.
    "Map.foldl" :: "(b -> a -> b) -> b -> Map k a -> b",
    "Map.foldl (-) 0 (Map.fromList [(1, 10), (2, 20)]) == -30",
    Haskell(r"\f initial -> foldl f initial . Map.elems");

    /// Combines the keys and values from the right.
    "Map.foldrWithKey" :: "(k -> a -> b -> b) -> b -> Map k a -> b",
    r"Map.foldrWithKey (\key x rest -> key * x + rest) 0 (Map.singleton 2 10) == 20",
    Haskell(r"\f end -> foldr (uncurry f) end . Map.toList");

    /// Combines the keys and values from the left.
    "Map.foldlWithKey" :: "(b -> k -> a -> b) -> b -> Map k a -> b",
    r"Map.foldlWithKey (\total key x -> total + key * x) 0 (Map.singleton 2 10) == 20",
    Haskell(r"\f initial -> foldl (uncurry . f) initial . Map.toList");

    /// The least key and its value, unless the map is empty.
    "Map.lookupMin" :: "Map k v -> Maybe (k, v)",
    "Map.lookupMin (Map.fromList [(1, 10), (2, 20)]) == Just (1, 10)",
    Haskell("listToMaybe . Map.toList");

    /// The greatest key and its value, unless the map is empty.
    "Map.lookupMax" :: "Map k v -> Maybe (k, v)",
    "Map.lookupMax (Map.fromList [(1, 10), (2, 20)]) == Just (2, 20)",
    Haskell("listToMaybe . reverse . Map.toList");

    /// The keys, as a set.
    "Map.keysSet" :: "Map k v -> Set k",
    "Set.toList (Map.keysSet (Map.singleton 1 10)) == [1]",
    Haskell("Set.fromDistinctAscList . Map.keys");

    /// Keeps the keys that are in a set.
    "Map.restrictKeys" :: "Ord k => Map k v -> Set k -> Map k v",
    "Map.null (Map.restrictKeys (Map.singleton 1 10) Set.empty)",
    Haskell(r"\m keys -> Map.filterWithKey (\key _ -> Set.member key keys) m");

    /// Takes out the keys that are in a set.
    "Map.withoutKeys" :: "Ord k => Map k v -> Set k -> Map k v",
    "Map.null (Map.withoutKeys (Map.singleton 1 10) (Set.singleton 1))",
    Haskell(r"\m keys -> Map.filterWithKey (\key _ -> Set.notMember key keys) m");
}
