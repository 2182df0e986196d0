//! What boot files make `d1`, `hush` and the like from: the same actions, on a given `Stream`.

use tidal_action::{Action, StreamId};
use tidal_lang_core::eval::convert::FromValue;
use tidal_lang_core::eval::definition::Implementation;
use tidal_lang_core::eval::io::Io;
use tidal_lang_core::eval::route::Route;
use tidal_lang_core::eval::setup::TEMPO;
use tidal_lang_core::eval::value::{AnyPattern, Value};
use tidal_pattern::Time;

use super::transitions::{change, overlay, written};
use crate::row::Body::{Constructor, Haskell};

/// The library's action of this name, on the stream that comes before its own arguments.
macro_rules! routed {
    ($name:literal $(, $argument:ident)*) => {
        native!(|route: Route $(, $argument: tidal_lang_core::eval::Thunk)*| {
            let action = super::require($name)?.value(Default::default())?;
            $(let action = action.apply([$argument])?;)*
            route.carry(Io::from_value(action)?)
        })
    };
}

/// The cycles of a `mortalOverlay`, which is how boot files write `forId`.
fn overlaid_cycles(mix: &Value) -> Option<Time> {
    ["_mortalOverlay", "Transition.mortalOverlay"]
        .into_iter()
        .find_map(|name| {
            let Implementation::Native(native) = &super::find(name)?.implementation else {
                return None;
            };
            Time::from_thunk(native.given_in(mix)?.first()?).ok()
        })
}

fn transition(is_kept: bool, mix: Value, stream: StreamId, pattern: &AnyPattern) -> Io {
    match overlaid_cycles(&mix).filter(|_| !is_kept) {
        Some(cycles) => overlay(stream, cycles, pattern.of()),
        None => change(stream, written(mix), pattern, false),
    }
}

fn mute_all() -> Io {
    Io::new(|io_state| {
        io_state.ask_each(|stream| Action::Mute(stream, true));
        Ok(Value::unit().into())
    })
}

library! {
    /// The stream of the built-in engine, unless a boot file gives this name to another.
    "tidal" :: "Stream", r#"streamReplace tidal 1 $ s "bd""#, native!(Route(None));

    /// `p` on a stream.
    #[role(Statement, TakesRoute)]
    "streamReplace" :: "Stream -> ID -> ControlPattern -> IO ()",
    r#"streamReplace tidal 1 $ s "bd sn""#, routed!("p", name, pattern);
    /// `hush` on a stream. On the built-in engine's, it stops those of other targets too.
    #[role(Statement, TakesRoute)]
    "streamHush" :: "Stream -> IO ()",
    r#"streamHush tidal"#, routed!("hush");
    /// `once` on a stream.
    #[role(Statement, TakesRoute)]
    "streamOnce" :: "Stream -> ControlPattern -> IO ()",
    r#"streamOnce tidal $ s "cp""#, routed!("once", pattern);
    /// `first` on a stream.
    #[role(Statement, TakesRoute)]
    "streamFirst" :: "Stream -> ControlPattern -> IO ()",
    r#"streamFirst tidal $ s "cp""#, routed!("first", pattern);
    /// `mute` on a stream.
    #[role(Statement, TakesRoute)]
    "streamMute" :: "Stream -> ID -> IO ()",
    r#"streamMute tidal 1"#, routed!("mute", name);
    /// `unmute` on a stream.
    #[role(Statement, TakesRoute)]
    "streamUnmute" :: "Stream -> ID -> IO ()",
    r#"streamUnmute tidal 1"#, routed!("unmute", name);
    /// `solo` on a stream.
    #[role(Statement, TakesRoute)]
    "streamSolo" :: "Stream -> ID -> IO ()",
    r#"streamSolo tidal 1"#, routed!("solo", name);
    /// `unsolo` on a stream.
    #[role(Statement, TakesRoute)]
    "streamUnsolo" :: "Stream -> ID -> IO ()",
    r#"streamUnsolo tidal 1"#, routed!("unsolo", name);
    /// `unmuteAll` on a stream.
    #[role(Statement, TakesRoute)]
    "streamUnmuteAll" :: "Stream -> IO ()",
    r#"streamUnmuteAll tidal"#, routed!("unmuteAll");
    /// `unsoloAll` on a stream.
    #[role(Statement, TakesRoute)]
    "streamUnsoloAll" :: "Stream -> IO ()",
    r#"streamUnsoloAll tidal"#, routed!("unsoloAll");
    /// Stops one of a stream's patterns.
    #[role(Statement, TakesRoute)]
    "streamSilence" :: "Stream -> ID -> IO ()",
    "streamSilence tidal 1", Haskell("\\own name -> streamReplace own name silence");
    /// Mutes several of a stream's patterns.
    #[role(Statement, TakesRoute)]
    "streamMutes" :: "Stream -> [ID] -> IO ()",
    "streamMutes tidal [1, 2]", Haskell("mapM_ . streamMute");
    /// Mutes each pattern that a stream has been given.
    #[role(Statement, TakesRoute)]
    "streamMuteAll" :: "Stream -> IO ()",
    r#"d1 (s "bd") >> streamMuteAll tidal"#, native!(|route: Route| route.carry(mute_all()));

    /// `all`, which all streams share.
    #[role(Statement, TakesRoute)]
    "streamAll" :: "Stream -> (ControlPattern -> ControlPattern) -> IO ()",
    "streamAll tidal rev", Haskell("const all");
    /// `list`, which all streams share.
    #[role(Statement, TakesRoute)]
    "streamList" :: "Stream -> IO ()",
    "streamList tidal", Haskell("const list");
    /// `nudgeAll`, which all streams share.
    #[role(Statement, TakesRoute)]
    "streamNudgeAll" :: "Stream -> Double -> IO ()",
    "streamNudgeAll tidal 0.02", Haskell("const nudgeAll");
    /// `resetCycles`, which all streams share.
    #[role(Statement, TakesRoute)]
    "streamResetCycles" :: "Stream -> IO ()",
    "streamResetCycles tidal", Haskell("const resetCycles");
    /// `setCycle`, which all streams share.
    #[role(Statement, TakesRoute)]
    "streamSetCycle" :: "Stream -> Time -> IO ()",
    "streamSetCycle tidal 8", Haskell("const setCycle");
    /// `setbpm`, which all streams share.
    #[role(Statement, TakesRoute)]
    "streamSetBPM" :: "Stream -> Time -> IO ()",
    "streamSetBPM tidal 120", Haskell("const setbpm");
    /// `getcps`, which all streams share.
    #[role(Statement, TakesRoute)]
    "streamGetCPS" :: "Stream -> IO Time",
    "streamGetCPS tidal", Haskell("const getcps");
    /// `getbpm`, which all streams share.
    #[role(Statement, TakesRoute)]
    "streamGetBPM" :: "Stream -> IO Time",
    "streamGetBPM tidal", Haskell("const getbpm");
    /// `getnow`, which all streams share.
    #[role(Statement, TakesRoute)]
    "streamGetNow" :: "Stream -> IO Time",
    "streamGetNow tidal", Haskell("const getnow");
    /// `enableLink`, which all streams share.
    #[role(Statement, TakesRoute, Startup)]
    "streamEnableLink" :: "Stream -> IO ()",
    "streamEnableLink tidal", Haskell("const enableLink");
    /// `disableLink`, which all streams share.
    #[role(Statement, TakesRoute)]
    "streamDisableLink" :: "Stream -> IO ()",
    "streamDisableLink tidal", Haskell("const disableLink");
    /// `getState`, which all streams share.
    #[role(Statement, TakesRoute)]
    "streamGet" :: "Stream -> String -> IO (Maybe Value)",
    r#"streamGet tidal "tone""#, Haskell("const getState");
    /// `setF`, which all streams share.
    #[role(Statement, TakesRoute)]
    "streamSetF" :: "Stream -> String -> Pattern Double -> IO ()",
    r#"streamSetF tidal "tone" "0.5""#, Haskell("const setF");
    /// `setI`, which all streams share.
    #[role(Statement, TakesRoute)]
    "streamSetI" :: "Stream -> String -> Pattern Int -> IO ()",
    r#"streamSetI tidal "tone" "3""#, Haskell("const setI");
    /// `setS`, which all streams share.
    #[role(Statement, TakesRoute)]
    "streamSetS" :: "Stream -> String -> Pattern String -> IO ()",
    r#"streamSetS tidal "tone" "bd""#, Haskell("const setS");
    /// `setR`, which all streams share.
    #[role(Statement, TakesRoute)]
    "streamSetR" :: "Stream -> String -> Pattern Rational -> IO ()",
    r#"streamSetR tidal "tone" "1""#, Haskell("const setR");
    /// `setB`, which all streams share.
    #[role(Statement, TakesRoute)]
    "streamSetB" :: "Stream -> String -> Pattern Bool -> IO ()",
    r#"streamSetB tidal "tone" "t""#, Haskell("const setB");
    /// `setcps`, which all streams share.
    #[role(Statement, TakesRoute)]
    "streamSetCPS" :: "Stream -> Time -> IO ()",
    "streamSetCPS tidal 0.5", Haskell("const (setcps . pure . fromRational)");
    /// `getcps`, as any kind of number.
    #[role(Statement, TakesRoute)]
    "streamGetcps" :: "Fractional a => Stream -> IO a",
    "streamGetcps tidal", Haskell("const (fmap fromRational getcps)");
    /// `getnow`, as any kind of number.
    #[role(Statement, TakesRoute)]
    "streamGetnow" :: "Fractional a => Stream -> IO a",
    "streamGetnow tidal", Haskell("const (fmap fromRational getnow)");

    /// Changes a pattern by a function of the time and the stream's patterns, newest first.
    #[role(Statement, TakesRoute)]
    "transition" :: "Stream -> Bool -> (Time -> [ControlPattern] -> ControlPattern) -> ID -> ControlPattern -> IO ()",
    r#"transition tidal True (_xfadeIn 4) 1 $ s "hh*8""#,
    native!(|route: Route, is_kept: bool, mix: Value, stream: StreamId, pattern: AnyPattern| {
        route.carry(transition(is_kept, mix, stream, &pattern))
    });

    /// Where Tidal 1.7 and 1.8 keep the tempo.
    "sTempoMV" :: "Stream -> MVar Tempo",
    "readMVar (sTempoMV tidal)", Haskell("const (do { now <- O.time; cycle <- getnow; rate <- getcps; return (Tempo now cycle (fromRational rate)) })");
    /// Reads what `sTempoMV` gives.
    #[role(Statement)]
    "readMVar" :: "MVar a -> IO a",
    "readMVar (sTempoMV tidal)", Haskell("id");
    /// A clock that was at `atCycle` at `atTime` seconds, and runs at `cps`.
    "Tempo" :: "Double -> Time -> Double -> Tempo",
    "Tempo.cps (Tempo 0 0 0.5) == 0.5", Constructor(&TEMPO);
    /// A clock's cycles a second.
    "Tempo.cps" | "T.cps" :: "Tempo -> Double",
    "Tempo.cps (Tempo 0 0 0.5) == 0.5", Haskell("\\(Tempo _ _ rate) -> rate");
    /// The cycle that a clock is in at some second.
    "timeToCycles" :: "Tempo -> Double -> Time",
    "timeToCycles (Tempo 0 1 0.5) 4 == 3", Haskell("\\(Tempo since cycle rate) now -> cycle + toRational ((now - since) * rate)");
    /// The time for `timeToCycles`: the seconds since cycle 0, at the present tempo.
    #[role(Statement)]
    "O.time" :: "IO Double",
    "O.time", Haskell("do { cycle <- getnow; rate <- getcps; return (if rate > 0 then fromRational (cycle / rate) else 0) }");
    /// Sets the clock by a function of the time and the clock as it is.
    #[role(Statement)]
    "changeTempo" :: "MVar Tempo -> (Double -> Tempo -> Tempo) -> IO ()",
    "changeTempo (sTempoMV tidal) (\\now clock -> clock {atTime = now, atCycle = 8})",
    Haskell("\\held change -> held >>= \\old@(Tempo now cycle rate) -> \
        let { new = change now old; target = timeToCycles new now } in \
        sequence_ ([setcps (pure (Tempo.cps new)) | Tempo.cps new /= rate] ++ [setCycle target | target /= cycle])");

    /// Asks for the output in UTF-8, which it always is.
    #[role(Statement)]
    "hSetEncoding" :: "Handle -> TextEncoding -> IO ()",
    r#"hSetEncoding stdout utf8 >> putStrLn "½""#, Haskell("\\_ _ -> return ()");
    /// The program's output, for `hSetEncoding`.
    "stdout" | "stderr" :: "Handle",
    r#"hSetEncoding stdout utf8 >> putStrLn "½""#, native!(Value::unit());
    /// The one encoding, for `hSetEncoding`.
    "utf8" :: "TextEncoding",
    r#"hSetEncoding stdout utf8 >> putStrLn "½""#, native!(Value::unit());
}
