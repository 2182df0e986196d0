//! `Data.Map`, which is also the way into the controls of an event.

use tidal_lang_core::eval::map::{self, Pair};
use tidal_lang_core::eval::value::Value;

use crate::row::Body::Haskell;

library! {
    /// A map from pairs whose keys are in order and all different.
    "Map.fromDistinctAscList" :: "[(k, v)] -> Map k v",
    "Map.size (Map.fromDistinctAscList [(1, 'a'), (2, 'b')]) == 2",
    native!(|pairs: Vec<Pair>| map::of_pairs(pairs)?);

    /// The pairs of a map, in the order of their keys.
    "Map.toList" | "Map.assocs" | "Map.toAscList" :: "Map k v -> [(k, v)]",
    "Map.toList (Map.fromList [(2, 'b'), (1, 'a')]) == [(1, 'a'), (2, 'b')]",
    native!(|given: Value| map::pairs(&given)?);

    /// A map from pairs. Of those with one key, the last counts.
    "Map.fromList" :: "Ord k => [(k, v)] -> Map k v",
    r#"d1 $ pure (Map.fromList [("s", VS "bd"), ("n", VF 2)])"#,
    Haskell("Map.fromListWith const");

    /// A map from pairs, combining each value with the earlier one of its key.
    "Map.fromListWith" :: "Ord k => (v -> v -> v) -> [(k, v)] -> Map k v",
    "Map.elems (Map.fromListWith (-) [(1, 2), (1, 10)]) == [8]",
    Haskell(r"\f -> Map.fromDistinctAscList . map (foldl1 (\(_, old) (key, new) -> (key, f new old)))
        . groupBy ((==) `on` fst) . sortOn fst");

    /// The map with nothing in it.
    "Map.empty" :: "Map k v",
    "Map.size Map.empty == 0",
    native!(map::of_pairs(Vec::new())?);

    /// The map of one key.
    "Map.singleton" :: "k -> v -> Map k v",
    r#"d1 $ Map.singleton "s" . VS <$> "bd sn""#,
    native!(|key: Value, value: Value| map::of_pairs(vec![(key, value)])?);

    /// The value of a key, if the map has it.
    "Map.lookup" :: "Ord k => k -> Map k v -> Maybe v",
    r#"d1 $ filterValues ((== Just (VS "bd")) . Map.lookup "s") $ s "bd sn""#,
    native!(|key: Value, given: Value| map::lookup(key, &given)?);

    /// The value of a key that the map has.
    "Map.!" :: "Ord k => Map k v -> k -> v",
    "(Map.fromList [(1, 10), (2, 20)]) Map.! 2 == 20",
    Haskell(r#"\m key -> Map.findWithDefault (error "this map does not have that key") key m"#);

    /// The value of a key, or a default.
    "Map.findWithDefault" :: "Ord k => v -> k -> Map k v -> v",
    "Map.findWithDefault 0 3 (Map.fromList [(1, 10), (2, 20)]) == 0",
    Haskell(r"\missing key -> fromMaybe missing . Map.lookup key");

    /// Whether a map has a key.
    "Map.member" :: "Ord k => k -> Map k v -> Bool",
    "Map.member 1 (Map.fromList [(1, 10), (2, 20)])",
    Haskell(r"\key -> isJust . Map.lookup key");

    /// Whether a map lacks a key.
    "Map.notMember" :: "Ord k => k -> Map k v -> Bool",
    "Map.notMember 3 (Map.fromList [(1, 10), (2, 20)])",
    Haskell(r"\key -> isNothing . Map.lookup key");

    /// The keys, in order.
    "Map.keys" :: "Map k v -> [k]",
    "Map.keys (Map.fromList [(1, 10), (2, 20)]) == [1, 2]",
    Haskell("map fst . Map.toList");

    /// The values, in the order of their keys.
    "Map.elems" :: "Map k v -> [v]",
    "Map.elems (Map.fromList [(1, 10), (2, 20)]) == [10, 20]",
    Haskell("map snd . Map.toList");

    /// How many keys a map has.
    "Map.size" :: "Map k v -> Int",
    "Map.size (Map.fromList [(1, 10), (2, 20)]) == 2",
    Haskell("length . Map.toList");

    /// Whether a map is empty.
    "Map.null" :: "Map k v -> Bool",
    "Map.null Map.empty",
    Haskell("null . Map.toList");

    /// Sets the value of a key.
    "Map.insert" :: "Ord k => k -> v -> Map k v -> Map k v",
    r#"d1 $ Map.insert "n" (VF 2) <$> s "bd sn""#,
    Haskell("Map.insertWith const");

    /// Sets the value of a key, combined with any that it had.
    "Map.insertWith" :: "Ord k => (v -> v -> v) -> k -> v -> Map k v -> Map k v",
    "Map.elems (Map.insertWith (-) 1 15 (Map.fromList [(1, 10), (2, 20)])) == [5, 20]",
    Haskell(r"\f key new -> Map.alter (Just . maybe new (f new)) key");

    /// Takes a key out.
    "Map.delete" :: "Ord k => k -> Map k v -> Map k v",
    r#"d1 $ Map.delete "n" <$> s "bd:3""#,
    Haskell("Map.alter (const Nothing)");

    /// Changes the value of a key, if the map has it.
    "Map.adjust" :: "Ord k => (v -> v) -> k -> Map k v -> Map k v",
    "Map.elems (Map.adjust (+ 1) 2 (Map.fromList [(1, 10), (2, 20)])) == [10, 21]",
    Haskell("Map.alter . fmap");

    /// Adds, changes or takes out a key.
    "Map.alter" :: "Ord k => (Maybe v -> Maybe v) -> k -> Map k v -> Map k v",
    "Map.keys (Map.alter (const (Just 0)) 0 (Map.fromList [(1, 10), (2, 20)])) == [0, 1, 2]",
    Haskell(r"\f key m -> let { (before, rest) = span ((< key) . fst) (Map.toList m);
        changed = [(key, new) | Just new <- [f (Map.lookup key m)]] }
        in Map.fromDistinctAscList (before ++ changed ++ dropWhile ((== key) . fst) rest)");

    /// The keys of both maps, with the left one's values where both have one.
    "Map.union" :: "Ord k => Map k v -> Map k v -> Map k v",
    "Map.elems (Map.union (Map.singleton 1 0) (Map.fromList [(1, 10), (2, 20)])) == [0, 20]",
    Haskell("Map.unionWith const");

    /// The keys of both maps, combining the values where both have one.
    "Map.unionWith" :: "Ord k => (v -> v -> v) -> Map k v -> Map k v -> Map k v",
    "Map.elems (Map.unionWith (-) (Map.singleton 1 0) (Map.fromList [(1, 10), (2, 20)])) == [-10, 20]",
    Haskell(r"\f left right -> Map.fromListWith f (Map.toList right ++ Map.toList left)");

    /// `Map.union` of a list.
    "Map.unions" :: "Ord k => [Map k v] -> Map k v",
    "Map.keys (Map.unions [Map.singleton 2 'b', Map.singleton 1 'a']) == [1, 2]",
    Haskell("foldl Map.union Map.empty");

    /// The left map without the keys of the right.
    "Map.difference" :: "Ord k => Map k a -> Map k b -> Map k a",
    "Map.keys (Map.difference (Map.fromList [(1, 10), (2, 20)]) (Map.singleton 1 'a')) == [2]",
    Haskell(r"\left right -> Map.filterWithKey (\key _ -> Map.notMember key right) left");

    /// The left map with only the keys of the right.
    "Map.intersection" :: "Ord k => Map k a -> Map k b -> Map k a",
    "Map.keys (Map.intersection (Map.fromList [(1, 10), (2, 20)]) (Map.singleton 1 'a')) == [1]",
    Haskell(r"\left right -> Map.filterWithKey (\key _ -> Map.member key right) left");

    /// Changes each value.
    "Map.map" :: "(a -> b) -> Map k a -> Map k b",
    "Map.elems (Map.map (+ 1) (Map.fromList [(1, 10), (2, 20)])) == [11, 21]",
    Haskell("fmap");

    /// Changes each value, given its key.
    "Map.mapWithKey" :: "(k -> a -> b) -> Map k a -> Map k b",
    "Map.elems (Map.mapWithKey (+) (Map.fromList [(1, 10), (2, 20)])) == [11, 22]",
    Haskell(r"\f m -> Map.fromDistinctAscList [(key, f key x) | (key, x) <- Map.toList m]");

    /// Changes each key.
    "Map.mapKeys" :: "Ord j => (k -> j) -> Map k v -> Map j v",
    "Map.elems (Map.mapKeys negate (Map.fromList [(1, 10), (2, 20)])) == [20, 10]",
    Haskell(r"\f m -> Map.fromList [(f key, x) | (key, x) <- Map.toList m]");

    /// Keeps the values that pass a test.
    "Map.filter" :: "(v -> Bool) -> Map k v -> Map k v",
    "Map.keys (Map.filter (> 10) (Map.fromList [(1, 10), (2, 20)])) == [2]",
    Haskell("Map.filterWithKey . const");

    /// Keeps the keys and values that pass a test.
    "Map.filterWithKey" :: "(k -> v -> Bool) -> Map k v -> Map k v",
    r"Map.elems (Map.filterWithKey (\key _ -> key > 1) (Map.fromList [(1, 10), (2, 20)])) == [20]",
    Haskell(r"\test -> Map.fromDistinctAscList . filter (uncurry test) . Map.toList");

    /// Combines the values from the right.
    "Map.foldr" :: "(a -> b -> b) -> b -> Map k a -> b",
    "Map.foldr (+) 0 (Map.fromList [(1, 10), (2, 20)]) == 30",
    Haskell(r"\f end -> foldr f end . Map.elems");
}
