//! Synthesisers as the first paper on Tidal (2010) describes them.

use tidal_lang_core::eval::setup::{FLOAT_PARAM, INT_PARAM, OSC_SHAPE, STRING_PARAM};

use crate::row::Body::{Constructor, Haskell};

/// A control that the shape has to declare with this constructor.
macro_rules! accessor {
    ($param:literal, $control:literal) => {
        Haskell(concat!(
            "\\(OscShape path params _) name -> if name `elem` [own | ",
            $param,
            " own _ <- params] then ",
            $control,
            r#" name else error ("the shape " ++ path ++ " has no parameter `"#,
            $param,
            r#" " ++ show name ++ "`")"#
        ))
    };
}

library! {
    /// A synthesiser's message: its `path`, its `params`, and whether it has a `timestamp`.
    "OscShape" :: "String -> [Param] -> Bool -> OscShape",
    r#"stream "127.0.0.1" 7770 OscShape {path = "/trigger", params = [F "note" Nothing], timestamp = True}"#,
    Constructor(&OSC_SHAPE);

    /// A parameter that is a decimal number. With no default, an event that lacks it is not sent.
    "F" :: "String -> Maybe Double -> Param", r#"F "velocity" (Just 1) /= F "velocity" Nothing"#,
    Constructor(&FLOAT_PARAM);
    /// A parameter that is a whole number.
    "I" :: "String -> Maybe Int -> Param", r#"I "voice" (Just 0) /= I "voice" Nothing"#, Constructor(&INT_PARAM);
    /// A parameter that is text.
    "S" :: "String -> Maybe String -> Param", r#"S "wave" (Just "saw") /= S "wave" Nothing"#,
    Constructor(&STRING_PARAM);

    /// The control for one of a shape's `F` parameters.
    "makeF" :: "OscShape -> String -> Pattern Double -> ControlPattern",
    r#"d1 $ makeF (OscShape "/a" [F "tone" Nothing] True) "tone" "1 2""#, accessor!("F", "pF");
    /// The control for one of a shape's `I` parameters.
    "makeI" :: "OscShape -> String -> Pattern Int -> ControlPattern",
    r#"d1 $ makeI (OscShape "/a" [I "voice" Nothing] True) "voice" "1 2""#, accessor!("I", "pI");
    /// The control for one of a shape's `S` parameters.
    "makeS" :: "OscShape -> String -> Pattern String -> ControlPattern",
    r#"d1 $ makeS (OscShape "/a" [S "wave" Nothing] True) "wave" "saw""#, accessor!("S", "pS");

    /// The control that makes a shape's messages later by some seconds, as `nudge` does.
    "makeT" :: "OscShape -> Pattern Double -> ControlPattern",
    r#"d1 $ s "bd*2" # makeT (OscShape "/a" [] True) "0 0.02""#, Haskell("const nudge");

    /// Connects to a synthesiser at an address and port, and gives the function that plays it.
    #[role(Startup)]
    "stream" :: "String -> Int -> OscShape -> IO (ControlPattern -> IO ())",
    r#"stream "127.0.0.1" 7770 (OscShape "/a" [F "note" Nothing] True) >>= ($ note "0 7")"#,
    Haskell("\\address port (OscShape path params stamped) -> let { \
        argument (F name usual) = (name, fmap VF usual); \
        argument (I name usual) = (name, fmap VI usual); \
        argument (S name usual) = (name, fmap VS usual); \
        schedule = if stamped then Pre BundleStamp else Live; \
        target = Target path address port Nothing 0 Nothing schedule False; \
        shape = OSC path (ArgList (map argument params)) } \
        in fmap (\\own -> streamReplace own 1) (startStream (defaultConfig {cCtrlListen = False}) [(target, [shape])])");
}
