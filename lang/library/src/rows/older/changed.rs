//! The old meanings of names that Tidal still has. What each says is the advice that its user gets.

use crate::row::Body::Haskell;

library! {
    /// Write `setcps` to set the tempo.
    #[role(Statement)]
    "cps" :: "Pattern Double -> IO ()",
    "cps 0.5",
    Haskell("setcps");

    /// Write `range` to scale numbers.
    "scale" :: "Num a => Pattern a -> Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ s "hh*8" # pan (scale 0.2 0.8 sine)"#,
    Haskell("range");

    /// Leave out the name of the stream.
    "trigger" :: "ID -> Pattern a -> Pattern a",
    r#"d1 $ trigger 1 $ s "bd sn""#,
    Haskell("const trigger");

    /// Leave out the name of the stream.
    "qtrigger" | "qt" | "ctrigger" :: "ID -> Pattern a -> Pattern a",
    r#"d1 $ qtrigger 1 $ s "bd sn""#,
    Haskell("const qtrigger");

    /// Leave out the name of the stream.
    "rtrigger" :: "ID -> Pattern a -> Pattern a",
    r#"d1 $ rtrigger 1 $ s "bd sn""#,
    Haskell("const rtrigger");

    /// Leave out the name of the stream.
    "ftrigger" :: "ID -> Pattern a -> Pattern a",
    r#"d1 $ ftrigger 1 $ s "bd sn""#,
    Haskell("const ftrigger");

    /// Leave it out, or write `parseBP_E`.
    "p" :: "Parseable a => String -> Pattern a",
    r#"d1 $ sound (p "bd sn")"#,
    Haskell("parseBP_E");

    /// Write `stutter 2`.
    "echo" :: "Time -> Pattern a -> Pattern a",
    r#"d1 $ echo 0.125 $ s "bd""#,
    Haskell("stutter 2");

    /// Write `sseqs`.
    "steps" :: "[(String, String)] -> Pattern String",
    r#"d1 $ s (steps [("bd", "x x "), ("hh", "xxxx")])"#,
    Haskell("sseqs");

    /// Write `only`, or `solo` with the number of a stream.
    #[role(Statement)]
    "solo" :: "IO () -> IO ()",
    r#"solo $ d1 $ s "bd""#,
    Haskell("only");

    /// Write `pF` with just a name; it gives one function, not a pair.
    "pF" :: "String -> Maybe Double -> (Pattern Double -> ControlPattern, String)",
    r#"d1 $ s "bd" # fst (pF "own" (Just 1)) "1""#,
    Haskell("\\name _ -> (pF name, name)");

    /// Write `pI` with just a name; it gives one function, not a pair.
    "pI" :: "String -> Maybe Int -> (Pattern Int -> ControlPattern, String)",
    r#"d1 $ s "bd" # fst (pI "own" (Just 1)) "1""#,
    Haskell("\\name _ -> (pI name, name)");

    /// Write `pS` with just a name; it gives one function, not a pair.
    "pS" :: "String -> Maybe String -> (Pattern String -> ControlPattern, String)",
    r#"d1 $ s "bd" # fst (pS "own" Nothing) "1""#,
    Haskell("\\name _ -> (pS name, name)");

    /// Write the stream first, as in `xfadeIn 1 4`.
    #[role(Statement)]
    "xfadeIn" :: "Time -> ID -> ControlPattern -> IO ()",
    r#"t1 (xfadeIn 4) $ s "bd""#,
    Haskell("flip xfadeIn");

    /// Write the stream first, as in `clutchIn 1 4`.
    #[role(Statement)]
    "clutchIn" :: "Time -> ID -> ControlPattern -> IO ()",
    r#"t1 (clutchIn 4) $ s "bd""#,
    Haskell("flip clutchIn");

    /// Write the stream first, as in `anticipateIn 1 4`.
    #[role(Statement)]
    "anticipateIn" :: "Time -> ID -> ControlPattern -> IO ()",
    r#"t1 (anticipateIn 4) $ s "bd""#,
    Haskell("flip anticipateIn");

    /// Write the stream first, as in `interpolateIn 1 4`.
    #[role(Statement)]
    "interpolateIn" :: "Time -> ID -> ControlPattern -> IO ()",
    r#"t1 (interpolateIn 4) $ s "bd""#,
    Haskell("flip interpolateIn");

    /// Write the stream first, as in `wait 1 4`.
    #[role(Statement)]
    "wait" :: "Time -> ID -> ControlPattern -> IO ()",
    r#"t1 (wait 4) $ s "bd""#,
    Haskell("flip wait");

    /// Write the stream first, as in `jumpIn 1 4`.
    #[role(Statement)]
    "jumpIn" :: "Int -> ID -> ControlPattern -> IO ()",
    r#"t1 (jumpIn 4) $ s "bd""#,
    Haskell("flip jumpIn");

    /// Write the stream first, as in `jumpIn' 1 4`.
    #[role(Statement)]
    "jumpIn'" :: "Int -> ID -> ControlPattern -> IO ()",
    r#"t1 (jumpIn' 4) $ s "bd""#,
    Haskell("flip jumpIn'");

    /// Write the stream first, as in `jumpMod 1 4`.
    #[role(Statement)]
    "jumpMod" :: "Int -> ID -> ControlPattern -> IO ()",
    r#"t1 (jumpMod 4) $ s "bd""#,
    Haskell("flip jumpMod");

    /// Write the stream first, as in `histpan 1 4`.
    #[role(Statement)]
    "histpan" :: "Int -> ID -> ControlPattern -> IO ()",
    r#"t1 (histpan 4) $ s "bd""#,
    Haskell("flip histpan");

    /// Write the stream first, as in `wash 1 rev 4`.
    #[role(Statement)]
    "wash" :: "(ControlPattern -> ControlPattern) -> Time -> ID -> ControlPattern -> IO ()",
    r#"t1 (wash rev 4) $ s "bd""#,
    Haskell("\\change time stream -> wash stream change time");

    /// Write the stream first, as in `superwash 1 rev rev 0 4 4`.
    #[role(Statement)]
    "superwash" :: "(ControlPattern -> ControlPattern) -> (ControlPattern -> ControlPattern) -> Time -> Time -> Time -> ID -> ControlPattern -> IO ()",
    r#"t1 (superwash rev rev 0 4 4) $ s "bd""#,
    Haskell("\\old new delay going coming stream -> superwash stream old new delay going coming");

    /// Write the stream first, as in `mortal 1 4 2`.
    #[role(Statement)]
    "mortal" :: "Time -> Time -> ID -> ControlPattern -> IO ()",
    r#"t1 (mortal 4 2) $ s "bd""#,
    Haskell("\\life release stream -> mortal stream life release");

    /// Write `|*` before each control.
    "***" :: "ControlPattern -> [ControlPattern] -> ControlPattern",
    r#"d1 $ s "bd" *** [speed 2, pan 0]"#,
    Haskell("foldl (|*)");

    /// Write `pattern`.
    "Pattern" :: "(State -> [Event a]) -> Pattern a",
    r#"d1 $ Pattern (query (s "bd sn"))"#,
    Haskell("pattern");
}
