//! Defining instruments and effects, and the units that take more than signals.

use std::sync::Arc as Shared;

use tidal_action::{Action, Wiring};
use tidal_graph::{Graph, Patch, Purpose, Signal};
use tidal_lang_core::eval::convert::Callback;
use tidal_lang_core::eval::io::Io;
use tidal_lang_core::eval::signal::{built, charge, explain};
use tidal_lang_core::eval::value::Value;
use tidal_pattern::error::ValueError;
use tidal_pattern::{ArcStr, ControlName, Error, Result};

use crate::row::Body::Haskell;

/// In bytes, as for the name of a control.
const MAX_NAME: usize = 256;

fn instrument(name: &str, signal: &Signal) -> Result<Io> {
    let ends_a_name = |c: char| c == ':' || c.is_whitespace() || c.is_control();
    if name.is_empty() || name.len() > MAX_NAME || name.contains(ends_a_name) {
        let name = name.chars().take(MAX_NAME).collect();
        return Err(Error::of(ValueError::BadInstrumentName { name })
            .with_hint("Give it one word, with no colon in it."));
    }
    define(Purpose::Instrument, name, signal)
}

fn define(purpose: Purpose, name: &str, signal: &Signal) -> Result<Io> {
    charge(signal.size().map_err(explain)?)?;
    let graph = Shared::new(Graph::prepare(purpose, name, signal).map_err(explain)?);
    let wiring = Shared::new(Wiring::of(&graph)?);
    Ok(Io::action(move |origin| {
        Action::define(graph.clone(), wiring.clone(), origin.clone())
    }))
}

fn control(name: &str, default: &Signal) -> Result<Value> {
    ControlName::new(name)?;
    built(Signal::control(name, default).map_err(explain)?, 1)
}

fn another(number: i64, signal: &Signal) -> Result<Value> {
    let nodes = signal.size().map_err(explain)?;
    built(signal.another(number).map_err(explain)?, nodes)
}

library! {
    /// Names a signal as a sound, which `s` then plays ahead of any sample or synth of that name.
    #[role(Statement, Defines)]
    "instrument" :: "String -> Signal -> IO ()",
    r#"instrument "ping" (S.sine S.freq * S.perc 0.005 0.3) >> d1 (note "0 7" # s "ping")"#,
    native!(|name: ArcStr, signal: Signal| instrument(&name, &signal)?);

    /// Names a change to a signal as an effect, which acts on the events that have a control of that name.
    #[role(Statement, Defines)]
    "effect" :: "String -> (Signal -> Signal) -> IO ()",
    r#"effect "drive" (\x -> tanh (x * S.control "drive" 1)) >> d1 (s "bd sn" # pF "drive" 8)"#,
    native!(|name: ArcStr, change: Callback<Signal, Signal>| define(Purpose::Effect, &name, &change(Signal::input())?)?);

    /// `S.control name default`. The event's control of this name, or `default` if it has none.
    "S.control" :: "String -> Signal -> Signal",
    r#"instrument "a" (S.lpf (S.control "tone" 800) 1 (S.saw S.freq)) >> d1 (s "a*2" # pF "tone" "400 3000")"#,
    native!(|name: ArcStr, default: Signal| control(&name, &default)?);

    /// `S.env [(time, level), …]`. Starts at 0, and goes in a straight line to each `level` in its `time`.
    "S.env" :: "[(Signal, Signal)] -> Signal",
    r#"instrument "a" (S.saw S.freq * S.env [(0.01, 1), (0.1, 0.2), (0.3, 0.8), (0.1, 0)]) >> d1 (s "a")"#,
    native!(|lines: Vec<(Signal, Signal)>| built(tidal_graph::envelope(&lines).map_err(explain)?, lines.len())?);

    /// `S.feedback time f`. The signal that `f` makes of what it made `time` seconds before. A loop of
    /// under 64 frames costs more.
    "S.feedback" :: "Signal -> (Signal -> Signal) -> Signal",
    r#"instrument "a" (S.feedback 0.1 (\back -> S.saw S.freq * S.perc 0 0.05 + S.lowpole 2000 back * 0.7)) >> d1 (s "a")"#,
    native!(|time: Signal, body: Callback<Signal, Signal>| built(Signal::feedback(&time, explain, body)?, 2)?);

    /// Places the signals evenly from left to right. If they differ, they are together as loud as one.
    "S.spread" :: "[Signal] -> Signal",
    r#"instrument "a" (S.spread [S.saw (S.freq * k) | k <- [0.99, 1, 1.01]] / 2) >> d1 (s "a")"#,
    native!(|signals: Vec<Signal>| built(tidal_graph::spread(&signals), 8 * signals.len())?);

    /// `S.another number x`. The same as `x`, but with other noise and random numbers for each `number`.
    "S.another" :: "Int -> Signal -> Signal",
    r#"instrument "a" (S.stereo S.pink (S.another 1 S.pink)) >> d1 (s "a")"#,
    native!(|number: i64, signal: Signal| another(number, &signal)?);

    /// `S.LocalBuf numFrames numChannels`. A silent buffer that each note has to itself, for SuperCollider's
    /// units. Two of one size are the same buffer, unless `S.another` tells them apart.
    "S.LocalBuf" :: "Signal -> Signal -> Signal",
    r#"instrument "a" (S.BufCombN (S.LocalBuf 8192 1) (S.saw S.freq * S.perc 0 0.05) 0.08 1) >> d1 (s "a")"#,
    native!(|frames: Signal, channels: Signal| built(Patch::default().buffer(&frames, &channels).map_err(explain)?, 1)?);

    /// Sets a control of any name through a numbered bus, which moves it while a sound plays.
    "pFbus" :: "String -> Pattern Int -> Pattern Double -> ControlPattern",
    r#"instrument "a" (S.saw S.freq * S.control "swell" 1) >> d1 (s "a" # pFbus "swell" 1 (segment 32 saw))"#,
    Haskell(r"\name bus values -> pF name values # pFrecv name bus");

    /// Makes a control of any name follow a bus that another pattern sets.
    "pFrecv" :: "String -> Pattern Int -> ControlPattern",
    r#"instrument "a" (S.saw S.freq * S.control "swell" 1) >> d1 (s "a" # pFrecv "swell" 1)"#,
    Haskell(r"\name -> pI ('^' : name)");
}
