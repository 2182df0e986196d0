//! Changing a stream's pattern gradually or later, and starting a pattern from its beginning.

use tidal_action::{Action, StreamId};
use tidal_lang_core::eval::convert::{Callback, FromValue, IntoValue, Silence, Transform};
use tidal_lang_core::eval::io::Io;
use tidal_lang_core::eval::value::{AnyPattern, Value};
use tidal_pattern::{ControlMap, ControlPattern, Pattern, Time, Transition};

use super::streams::on_own_orbit;
use crate::row::Body::Haskell;

pub(super) fn overlay(stream: StreamId, cycles: Time, pattern: ControlPattern) -> Io {
    Io::action(move |origin| {
        Action::overlay(
            stream.clone(),
            pattern.clone(),
            cycles.clone(),
            origin.clone(),
        )
    })
}

pub(super) fn change(
    stream: StreamId,
    transition: Transition,
    pattern: &AnyPattern,
    own_orbit: bool,
) -> Io {
    let stops = pattern.exactly::<Silence>().is_some();
    let pattern = match own_orbit {
        true => on_own_orbit(&stream, &pattern.of()),
        false => pattern.of(),
    };
    Io::action(move |origin| {
        let (stream, transition, origin) = (stream.clone(), transition.clone(), origin.clone());
        match stops {
            true => Action::leave(stream, transition, origin),
            false => Action::play(stream, pattern.clone(), Some(transition), origin),
        }
    })
}

/// A transition that takes a number of cycles of this type.
macro_rules! timed {
    ($kind:ty, $make:expr) => {
        native!(|stream: StreamId, cycles: $kind, pattern: AnyPattern| {
            change(stream, $make(cycles.into()), &pattern, true)
        })
    };
}

pub(super) fn written(function: Value) -> Transition {
    Transition::new(move |now, takes| {
        function
            .apply([now.clone().into_thunk(), takes.to_vec().into_thunk()])
            .and_then(ControlPattern::from_value)
            .unwrap_or_else(Pattern::fail)
    })
}

library! {
    /// Crossfades a stream to a new pattern over four cycles.
    #[role(Statement, NamesStream)]
    "xfade" :: "ID -> ControlPattern -> IO ()", r#"xfade 1 $ s "hh*8""#,
    Haskell("\\stream -> xfadeIn stream 4");

    /// Crossfades a stream to a new pattern over this many cycles.
    #[role(Statement, NamesStream)]
    "xfadeIn" :: "ID -> Time -> ControlPattern -> IO ()", r#"xfadeIn 1 8 $ s "hh*8""#,
    timed!(Time, Transition::xfade);

    /// Trades a stream's events for a new pattern's, at random, over two cycles.
    #[role(Statement, NamesStream)]
    "clutch" :: "ID -> ControlPattern -> IO ()", r#"clutch 1 $ s "hh*8""#,
    Haskell("\\stream -> clutchIn stream 2");

    /// Trades a stream's events for a new pattern's, at random, over this many cycles.
    #[role(Statement, NamesStream)]
    "clutchIn" :: "ID -> Time -> ControlPattern -> IO ()", r#"clutchIn 1 8 $ s "hh*8""#,
    timed!(Time, Transition::clutch);

    /// Builds up with ever closer echoes for eight cycles, then drops to a new pattern.
    #[role(Statement, NamesStream)]
    "anticipate" :: "ID -> ControlPattern -> IO ()", r#"anticipate 1 $ s "bd*4""#,
    Haskell("\\stream -> anticipateIn stream 8");

    /// Builds up with ever closer echoes for this many cycles, then drops to a new pattern.
    #[role(Statement, NamesStream)]
    "anticipateIn" :: "ID -> Time -> ControlPattern -> IO ()", r#"anticipateIn 1 4 $ s "bd*4""#,
    timed!(Time, Transition::anticipate);

    /// Glides a stream's controls to a new pattern's over four cycles.
    #[role(Statement, NamesStream)]
    "interpolate" :: "ID -> ControlPattern -> IO ()", r#"interpolate 1 $ s "arpy*8" # lpf 4000"#,
    Haskell("\\stream -> interpolateIn stream 4");

    /// Glides a stream's controls to a new pattern's over this many cycles.
    #[role(Statement, NamesStream)]
    "interpolateIn" :: "ID -> Time -> ControlPattern -> IO ()",
    r#"interpolateIn 1 2 $ s "arpy*8" # lpf 4000"#,
    timed!(Time, Transition::interpolate);

    /// Switches a stream to a new pattern now.
    #[role(Statement, NamesStream)]
    "jump" :: "ID -> ControlPattern -> IO ()", r#"jump 1 $ s "hh*8""#,
    Haskell("\\stream -> jumpIn stream 0");

    /// Switches a stream to a new pattern in exactly this many cycles.
    #[role(Statement, NamesStream)]
    "jumpIn" :: "ID -> Int -> ControlPattern -> IO ()", r#"jumpIn 1 2 $ s "hh*8""#,
    timed!(i64, Transition::jump_in);

    /// Switches a stream to a new pattern this many cycles after the next one starts.
    #[role(Statement, NamesStream)]
    "jumpIn'" :: "ID -> Int -> ControlPattern -> IO ()", r#"jumpIn' 1 0 $ s "hh*8""#,
    timed!(i64, Transition::jump_in_cycles);

    /// Switches a stream to a new pattern at the next cycle that is a multiple of this number.
    #[role(Statement, NamesStream)]
    "jumpMod" :: "ID -> Int -> ControlPattern -> IO ()", r#"jumpMod 1 4 $ s "hh*8""#,
    Haskell("\\stream period -> jumpMod' stream period 0");

    /// Like `jumpMod`, and then later by the second number of cycles.
    #[role(Statement, NamesStream)]
    "jumpMod'" :: "ID -> Int -> Int -> ControlPattern -> IO ()", r#"jumpMod' 1 4 2 $ s "hh*8""#,
    native!(|stream: StreamId, period: i64, offset: i64, pattern: AnyPattern| {
        change(stream, Transition::jump_mod(period.into(), offset.into()), &pattern, true)
    });

    /// Plays a new pattern beside the stream's earlier ones, this many in all, each further right.
    #[role(Statement, NamesStream)]
    "histpan" :: "ID -> Int -> ControlPattern -> IO ()", r#"histpan 1 3 $ s "arpy*4""#,
    timed!(i64, |count: i64| Transition::histpan(count.max(0) as usize));

    /// Rests a stream, and starts a new pattern this many cycles after the start of this one.
    #[role(Statement, NamesStream)]
    "wait" :: "ID -> Time -> ControlPattern -> IO ()", r#"wait 1 2 $ s "bd*4""#,
    timed!(Time, |cycles| Transition::wait(cycles, Transition::direct()));

    /// Rests like `wait`, then runs a function of the time and the stream's patterns, newest first.
    #[role(Statement, NamesStream)]
    "waitT" :: "ID -> (Time -> [ControlPattern] -> ControlPattern) -> Time -> ControlPattern -> IO ()",
    r#"waitT 1 (_xfadeIn 4) 2 $ s "hh*8""#,
    native!(|stream: StreamId, then: Value, cycles: Time, pattern: AnyPattern| {
        change(stream, Transition::wait(cycles, written(then)), &pattern, true)
    });

    /// Plays a new pattern for some cycles, then thins it to silence over some more.
    #[role(Statement, NamesStream)]
    "mortal" :: "ID -> Time -> Time -> ControlPattern -> IO ()", r#"mortal 1 4 2 $ s "hh*8""#,
    native!(|stream: StreamId, life: Time, release: Time, pattern: AnyPattern| {
        change(stream, Transition::mortal(life, release), &pattern, true)
    });

    /// Applies a function to a stream for this many cycles, then switches to a new pattern.
    #[role(Statement, NamesStream)]
    "wash" :: "ID -> (ControlPattern -> ControlPattern) -> Time -> ControlPattern -> IO ()",
    r#"wash 1 (chop 8) 2 $ s "bd*4""#,
    Haskell("\\stream f cycles -> superwash stream f id 0 cycles 0");

    /// After a delay, applies one function to the old pattern and then another to the new, each
    /// for its number of cycles.
    #[role(Statement, NamesStream)]
    "superwash" :: "ID -> (ControlPattern -> ControlPattern) -> (ControlPattern -> ControlPattern) -> Time -> Time -> Time -> ControlPattern -> IO ()",
    r#"superwash 1 (chop 8) (# lpf 500) 1 2 2 $ s "bd*4""#,
    native!(|stream: StreamId, leave: Transform<ControlMap>, enter: Transform<ControlMap>,
             delay: Time, leaving: Time, entering: Time, pattern: AnyPattern| {
        let keep = tidal_pattern::Transform::new;
        change(stream, Transition::wash(delay, (keep(leave), leaving), (keep(enter), entering)), &pattern, true)
    });

    /// Adds a pattern to a stream for this many cycles, from the next multiple of that number.
    #[role(Statement, NamesStream)]
    "forId" :: "ID -> Time -> ControlPattern -> IO ()", r#"forId 1 2 $ s "cp*4""#,
    native!(|stream: StreamId, cycles: Time, pattern: ControlPattern| {
        let pattern = on_own_orbit(&stream, &pattern);
        overlay(stream, cycles, pattern)
    });

    /// Starts a pattern's cycle 0 at the moment when it is played.
    "trigger" :: "Pattern a -> Pattern a", r#"d1 $ trigger $ s "<bd sn cp>""#,
    generic!(|pattern: Pattern<T>| pattern.trigger_with(Ok));

    /// Starts a pattern's cycle 0 with the next cycle.
    "qtrigger" | "qt" | "ctrigger" :: "Pattern a -> Pattern a", r#"d1 $ qtrigger $ s "<bd sn cp>""#,
    Haskell("mtrigger 1");

    /// Starts a pattern's cycle 0 with the nearest start of a cycle, past or to come.
    "rtrigger" :: "Pattern a -> Pattern a", r#"d1 $ rtrigger $ s "<bd sn cp>""#,
    Haskell("triggerWith (\\now -> fromIntegral (round now :: Integer))");

    /// Makes the present cycle a pattern's cycle 0.
    "ftrigger" :: "Pattern a -> Pattern a", r#"d1 $ ftrigger $ s "<bd sn cp>""#,
    Haskell("triggerWith (\\now -> fromIntegral (floor now :: Integer))");

    /// Starts a pattern's cycle 0 with the next cycle that is a multiple of this number.
    "mtrigger" | "mt" :: "Int -> Pattern a -> Pattern a", r#"d1 $ mtrigger 4 $ s "<bd sn cp>""#,
    generic!(|cycles: i64, pattern: Pattern<T>| pattern.mtrigger(cycles));

    /// Starts a pattern's cycle 0 at the time that a function makes of the moment when it is played.
    "triggerWith" :: "(Time -> Time) -> Pattern a -> Pattern a",
    r#"d1 $ triggerWith (+ 0.25) $ s "<bd sn cp>""#,
    native!(|align: Callback<Time, Time>, pattern: Pattern<Value>| pattern.trigger_with(align));
}
