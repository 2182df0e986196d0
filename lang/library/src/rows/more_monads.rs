//! The rest of `Data.Foldable`, on lists, and of `Control.Monad`.

use crate::row::Body::Haskell;

library! {
    /// Applies a function to each item, and joins the results with `<>`.
    "foldMap" | "foldMap'" :: "Monoid m => (a -> m) -> [a] -> m",
    r#"d1 $ foldMap s ["bd", "sn*2"]"#,
    Haskell(r"\f -> mconcat . map f");

    /// `mconcat`.
    "fold" :: "Monoid m => [m] -> m",
    "fold [[1], [2]] == [1, 2]",
    Haskell("mconcat");

    /// `foldr`.
    "foldr'" :: "(a -> b -> b) -> b -> [a] -> b",
    "foldr' (-) 0 [5, 2] == 3",
    Haskell("foldr");

    /// The first of a list that has a value.
    "asum" | "msum" :: "[Maybe a] -> Maybe a",
    "asum [Nothing, Just 2] == Just 2",
    Haskell("foldr (<|>) Nothing");

    /// Joins so many copies with `<>`.
    "stimes" | "mtimesDefault" :: "(Integral n, Monoid a) => n -> a -> a",
    "stimes 2 [1] == [1, 1]",
    Haskell(r"\count -> sized_ count . mconcat . genericReplicate count");

    /// `pure ()` if a condition is true, and else nothing.
    "guard" :: "Applicative f => Bool -> f ()",
    "(do { x <- [1, 2]; guard (x > 1); return x }) == [2]",
    native!(types; |passes: bool| super::containers::guard(&types[0], passes)?);

    /// `<*>`.
    "ap" :: "Monad m => m (a -> b) -> m a -> m b",
    "ap [negate] [1] == [-1]",
    Haskell(r"\functions values -> functions >>= (<$> values)");

    /// `liftA3`.
    "liftM3" :: "Applicative f => (a -> b -> c -> d) -> f a -> f b -> f c -> f d",
    "liftM3 (,,) [1] [2] [3] == [(1, 2, 3)]",
    Haskell("liftA3");

    /// `forM`.
    "for" :: "Applicative f => [a] -> (a -> f b) -> f [b]",
    "for [[1]] listToMaybe == Just [1]",
    Haskell("forM");

    /// `sequence_`.
    "sequenceA_" :: "Monad m => [m a] -> m ()",
    r#"sequenceA_ [d1 (s "bd"), d2 (s "hh*4")]"#,
    Haskell("sequence_");

    /// `filter` with a test that gives a container.
    "filterM" :: "Applicative f => (a -> f Bool) -> [a] -> f [a]",
    "filterM (const [True, False]) [1] == [[1], []]",
    Haskell(r"\test items -> (\passes -> [x | (x, True) <- zip items passes]) <$> mapM test items");

    /// Does an action for each pair of items, and keeps the results.
    "zipWithM" :: "Applicative f => (a -> b -> f c) -> [a] -> [b] -> f [c]",
    r"zipWithM (\a b -> Just (a + b)) [1] [2] == Just [3]",
    Haskell(r"\action xs -> sequence . zipWith action xs");

    /// `foldM` without its result.
    "foldM_" :: "Monad m => (b -> a -> m b) -> b -> [a] -> m ()",
    r"foldM_ (\a b -> Just (a + b)) 0 [1] == Just ()",
    Haskell(r"\f initial items -> foldM f initial items >> pure ()");
}
