//! Names that Tidal no longer has. What each says is the advice that its user gets.

use tidal_lang_core::eval::io::Io;
use tidal_lang_core::eval::value::Value;

use crate::row::Body::Haskell;

library! {
    /// Write `sine`.
    "sine1" | "sinewave" | "sinewave1" | "sinerat" | "sinerat1" | "ratsine" :: "(Fractional a, Real a) => Pattern a",
    r#"d1 $ s "hh*8" # pan sine1"#,
    Haskell("sine");

    /// Write `saw`.
    "saw1" | "sawwave" | "sawwave1" | "sawrat" | "sawrat1" :: "(Fractional a, Real a) => Pattern a",
    r#"d1 $ s "hh*8" # pan saw1"#,
    Haskell("saw");

    /// Write `tri`.
    "tri1" | "triwave" | "triwave1" | "trirat" | "trirat1" :: "(Fractional a, Real a) => Pattern a",
    r#"d1 $ s "hh*8" # pan tri1"#,
    Haskell("tri");

    /// Write `square`.
    "square1" | "squarewave" | "squarewave1" :: "(Fractional a, Real a) => Pattern a",
    r#"d1 $ s "hh*8" # pan square1"#,
    Haskell("square");

    /// Write `#`.
    "|=|" | "~~" :: "Unionable a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ s "bd sn" |=| speed 2"#,
    Haskell("(#)");

    /// Write `#` before each control.
    "###" :: "ControlPattern -> [ControlPattern] -> ControlPattern",
    r#"d1 $ s "bd" ### [speed 2, pan 0]"#,
    Haskell("foldl (#)");

    /// Write `|+` before each control.
    "+++" :: "ControlPattern -> [ControlPattern] -> ControlPattern",
    r#"d1 $ s "bd" +++ [speed 2, pan 0]"#,
    Haskell("foldl (|+)");

    /// Write `|/` before each control.
    "///" :: "ControlPattern -> [ControlPattern] -> ControlPattern",
    r#"d1 $ s "bd" # speed 1 /// [speed 2]"#,
    Haskell("foldl (|/)");

    /// Write `setcps`, with half the number.
    #[role(Statement)]
    "bps" :: "Pattern Double -> IO ()",
    "bps (120/60)",
    Haskell("\\beats -> setcps (beats / 2)");

    /// Write `startStream`, with `superdirtShape` for each target.
    #[role(Statement, Startup)]
    "startMulti" :: "[Target] -> Config -> IO Stream",
    "startMulti [superdirtTarget] defaultConfig",
    Haskell("\\targets config -> startStream config [(target, [superdirtShape]) | target <- targets]");

    /// Write `getnow`.
    #[role(Statement)]
    "getNow" :: "IO Time",
    "getNow >>= print",
    Haskell("getnow");

    /// Write `euclid`.
    "e" :: "Pattern Int -> Pattern Int -> Pattern a -> Pattern a",
    r#"d1 $ e 3 8 $ s "bd""#,
    Haskell("euclid");

    /// Write `_euclid'`.
    "e'" :: "Int -> Int -> Pattern a -> Pattern a",
    r#"d1 $ e' 3 8 $ s "bd""#,
    Haskell("_euclid'");

    /// Write `euclidInv`.
    "einv" :: "Pattern Int -> Pattern Int -> Pattern a -> Pattern a",
    r#"d1 $ einv 3 8 $ s "hh""#,
    Haskell("euclidInv");

    /// Write `euclidFull`.
    "efull" :: "Pattern Int -> Pattern Int -> Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ efull 3 8 (s "bd") (s "hh")"#,
    Haskell("euclidFull");

    /// Write `append`.
    "append'" :: "Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ append' (s "bd") (s "sn")"#,
    Haskell("append");

    /// Write `rangex`.
    "scalex" :: "Floating a => a -> a -> Pattern a -> Pattern a",
    r#"d1 $ s "hh*8" # lpf (scalex 500 5000 sine)"#,
    Haskell("rangex");

    /// Write `scale`.
    "scaleP" :: "Fractional a => Pattern String -> Pattern Int -> Pattern a",
    r#"d1 $ note (scaleP "minor" "0 2 4") # s "arpy""#,
    Haskell("scale");

    /// Write `sseq`.
    "step" :: "String -> String -> Pattern String",
    r#"d1 $ s (step "bd" "x x ")"#,
    Haskell("sseq");

    /// Write `sseq'`.
    "step'" :: "[String] -> String -> Pattern String",
    r#"d1 $ s (step' ["bd", "sn"] "0 1 ")"#,
    Haskell("sseq'");

    /// Write `filterWhen`.
    "playWhen" :: "(Time -> Bool) -> Pattern a -> Pattern a",
    r#"d1 $ playWhen (>= 2) $ s "bd""#,
    Haskell("filterWhen");

    /// Write `stutter 2`.
    "double" :: "Time -> Pattern a -> Pattern a",
    r#"d1 $ double 0.125 $ s "bd""#,
    Haskell("stutter 2");

    /// Write `stutter 3`.
    "triple" :: "Time -> Pattern a -> Pattern a",
    r#"d1 $ triple 0.125 $ s "bd""#,
    Haskell("stutter 3");

    /// Write `stutter 4`.
    "quad" :: "Time -> Pattern a -> Pattern a",
    r#"d1 $ quad 0.125 $ s "bd""#,
    Haskell("stutter 4");

    /// Write `chunk`.
    "runWith" :: "Pattern Int -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ runWith 4 (# speed 2) $ s "hh*4""#,
    Haskell("chunk");

    /// Write `segment`.
    "discretise'" :: "Pattern Time -> Pattern a -> Pattern a",
    r#"d1 $ pan (discretise' "<4 8>" sine) # s "hh""#,
    Haskell("segment");

    /// Write `fromMaybes`.
    "maybeListToPat" :: "[Maybe a] -> Pattern a",
    r#"d1 $ s (maybeListToPat [Just "bd", Nothing])"#,
    Haskell("fromMaybes");

    /// Write `arpeggiate`.
    "breakUp" :: "Pattern a -> Pattern a",
    r#"d1 $ breakUp $ note "c'maj" # s "arpy""#,
    Haskell("arpeggiate");

    /// Write `striate`, and set `loop`.
    "striateL" :: "Pattern Int -> Pattern Double -> ControlPattern -> ControlPattern",
    r#"d1 $ striateL 4 2 $ s "bd""#,
    Haskell("\\pieces times -> (# loop times) . striate pieces");

    /// Write `striateBy`, and set `loop`.
    "striateL'" :: "Pattern Int -> Pattern Double -> Pattern Double -> ControlPattern -> ControlPattern",
    r#"d1 $ striateL' 4 0.1 2 $ s "bd""#,
    Haskell("\\pieces size times -> (# loop times) . striateBy pieces size");

    /// Write `striate`, and add to `begin` and `end`.
    "striateO" :: "Pattern Int -> Pattern Double -> ControlPattern -> ControlPattern",
    r#"d1 $ striateO 4 0.1 $ s "bd""#,
    Haskell("\\pieces by -> (|+ end by) . (|+ begin by) . striate pieces");

    /// Write `d1`.
    #[role(Statement)]
    "c1" :: "ControlPattern -> IO ()",
    r#"c1 $ s "bd""#,
    Haskell("d1");

    /// Write `d2`.
    #[role(Statement)]
    "c2" :: "ControlPattern -> IO ()",
    r#"c2 $ s "bd""#,
    Haskell("d2");

    /// Write `d3`.
    #[role(Statement)]
    "c3" :: "ControlPattern -> IO ()",
    r#"c3 $ s "bd""#,
    Haskell("d3");

    /// Write `d4`.
    #[role(Statement)]
    "c4" :: "ControlPattern -> IO ()",
    r#"c4 $ s "bd""#,
    Haskell("d4");

    /// Write `d5`.
    #[role(Statement)]
    "c5" :: "ControlPattern -> IO ()",
    r#"c5 $ s "bd""#,
    Haskell("d5");

    /// Write `d6`.
    #[role(Statement)]
    "c6" :: "ControlPattern -> IO ()",
    r#"c6 $ s "bd""#,
    Haskell("d6");

    /// Write `d7`.
    #[role(Statement)]
    "c7" :: "ControlPattern -> IO ()",
    r#"c7 $ s "bd""#,
    Haskell("d7");

    /// Write `d8`.
    #[role(Statement)]
    "c8" :: "ControlPattern -> IO ()",
    r#"c8 $ s "bd""#,
    Haskell("d8");

    /// Write `d9`.
    #[role(Statement)]
    "c9" :: "ControlPattern -> IO ()",
    r#"c9 $ s "bd""#,
    Haskell("d9");

    /// Write the transition and then the stream, as in `xfade 1`.
    #[role(Statement)]
    "t1" :: "(ID -> ControlPattern -> IO ()) -> ControlPattern -> IO ()",
    r#"t1 xfade $ s "bd""#,
    Haskell("($ 1)");

    /// Write the transition and then the stream, as in `xfade 2`.
    #[role(Statement)]
    "t2" :: "(ID -> ControlPattern -> IO ()) -> ControlPattern -> IO ()",
    r#"t2 xfade $ s "bd""#,
    Haskell("($ 2)");

    /// Write the transition and then the stream, as in `xfade 3`.
    #[role(Statement)]
    "t3" :: "(ID -> ControlPattern -> IO ()) -> ControlPattern -> IO ()",
    r#"t3 xfade $ s "bd""#,
    Haskell("($ 3)");

    /// Write the transition and then the stream, as in `xfade 4`.
    #[role(Statement)]
    "t4" :: "(ID -> ControlPattern -> IO ()) -> ControlPattern -> IO ()",
    r#"t4 xfade $ s "bd""#,
    Haskell("($ 4)");

    /// Write the transition and then the stream, as in `xfade 5`.
    #[role(Statement)]
    "t5" :: "(ID -> ControlPattern -> IO ()) -> ControlPattern -> IO ()",
    r#"t5 xfade $ s "bd""#,
    Haskell("($ 5)");

    /// Write the transition and then the stream, as in `xfade 6`.
    #[role(Statement)]
    "t6" :: "(ID -> ControlPattern -> IO ()) -> ControlPattern -> IO ()",
    r#"t6 xfade $ s "bd""#,
    Haskell("($ 6)");

    /// Write the transition and then the stream, as in `xfade 7`.
    #[role(Statement)]
    "t7" :: "(ID -> ControlPattern -> IO ()) -> ControlPattern -> IO ()",
    r#"t7 xfade $ s "bd""#,
    Haskell("($ 7)");

    /// Write the transition and then the stream, as in `xfade 8`.
    #[role(Statement)]
    "t8" :: "(ID -> ControlPattern -> IO ()) -> ControlPattern -> IO ()",
    r#"t8 xfade $ s "bd""#,
    Haskell("($ 8)");

    /// Write the transition and then the stream, as in `xfade 9`.
    #[role(Statement)]
    "t9" :: "(ID -> ControlPattern -> IO ()) -> ControlPattern -> IO ()",
    r#"t9 xfade $ s "bd""#,
    Haskell("($ 9)");

    /// Write `patternify`.
    "tParam" :: "(a -> b -> Pattern c) -> Pattern a -> b -> Pattern c",
    r#"d1 $ tParam _fast "1 2" $ s "bd sn""#,
    Haskell("patternify");

    /// Write `patternify2`.
    "tParam2" :: "(a -> b -> c -> Pattern d) -> Pattern a -> Pattern b -> c -> Pattern d",
    r#"d1 $ tParam2 _euclid "<3 5>" 8 $ s "bd""#,
    Haskell("patternify2");

    /// Write `patternify3`.
    "tParam3" :: "(a -> b -> c -> Pattern d -> Pattern e) -> Pattern a -> Pattern b -> Pattern c -> Pattern d -> Pattern e",
    r#"d1 $ tParam3 _stut "2 3" 0.5 0.125 $ s "bd""#,
    Haskell("patternify3");

    /// Write `patternifySqueeze`.
    "tParamSqueeze" :: "(a -> Pattern b -> Pattern c) -> Pattern a -> Pattern b -> Pattern c",
    r#"d1 $ tParamSqueeze _fast "1 2" $ s "bd sn""#,
    Haskell("patternifySqueeze");

    /// Its stream plays on the MIDI name of its device: start with `--midi "DEVICE=PORT"`.
    #[role(Auxiliary)]
    "midiStream" :: "MidiDevices -> String -> Int -> ControllerShape -> IO (ControlPattern -> IO ())",
    r#"do { devices <- midiDevices; m1 <- midiStream devices "synth" 1 synthController; m1 (note "0 7") }"#,
    Haskell(r"\_ device channel _ -> fmap (\(name, send) -> p name . send) (midiTarget_ device channel)");

    /// Its stream plays on the MIDI name of its device: start with `--midi "DEVICE=PORT"`.
    #[role(Auxiliary)]
    "midiSetters" :: "MidiDevices -> String -> Int -> ControllerShape -> IO Time -> IO (ControlPattern -> IO (), (ID -> ControlPattern -> IO ()) -> ControlPattern -> IO ())",
    r#"do { devices <- midiDevices; (m1, _) <- midiSetters devices "synth" 1 synthController getnow; m1 (note "0 7") }"#,
    Haskell(r"\_ device channel _ _ -> fmap (\(name, send) -> (p name . send, \change -> change name . send)) (midiTarget_ device channel)");

    /// Ports are opened by `--midi`.
    #[role(Auxiliary)]
    "midiDevices" :: "IO MidiDevices",
    r#"midiDevices >> putStrLn "ready""#,
    native!(Io::new(|_| Ok(Value::unit().into())));

    /// `tidal-synth devices` lists the ports.
    #[role(Auxiliary)]
    "displayOutputDevices" :: "IO String",
    "displayOutputDevices >>= putStrLn",
    Haskell(r#"return "`tidal-synth devices` lists the MIDI ports""#);

    /// It plays notes, with `dur` and `velocity`. For a knob write `ccn` and `ccv`, and for a `latency` write `nudge`.
    "synthController" | "keysController" | "bassController" | "beatsController" :: "ControllerShape",
    "synthController == keysController",
    Haskell("ControllerShape 0.1");
}
