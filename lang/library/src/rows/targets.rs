//! Starting a stream: where its events go, in what shape, and with what settings.

use tidal_action::Action;
use tidal_lang_core::eval::convert::IntoValue;
use tidal_lang_core::eval::function::Native;
use tidal_lang_core::eval::io::Io;
use tidal_lang_core::eval::route::Route;
use tidal_lang_core::eval::setup::{
    self, ARG_LIST, BUNDLE_STAMP, CLOCK_CONFIG, CONFIG, LIVE, MESSAGE_STAMP, NAMED, OSC,
    OSC_CONTEXT, PRE, TARGET,
};
use tidal_lang_core::eval::value::Value;
use tidal_pattern::Result;

use crate::row::Body::{Constructor, Haskell};

/// The fields that can be read as functions, by type.
const SELECTORS: &[(&str, &str)] = &[
    ("Target -> String", "oName oAddress"),
    ("Target -> Int", "oPort"),
    ("Target -> Maybe Int", "oBusPort"),
    ("Target -> Double", "oLatency"),
    ("Target -> Maybe Arc", "oWindow"),
    ("Target -> Schedule", "oSchedule"),
    ("Target -> Bool", "oHandshake"),
    ("Args -> [String]", "requiredArgs"),
    (
        "Config -> Bool",
        "cCtrlListen cCtrlBroadcast cVerbose cEnableLink",
    ),
    ("Config -> String", "cCtrlAddr cTempoAddr"),
    (
        "Config -> Int",
        "cCtrlPort cSkipTicks cTempoPort cTempoClientPort",
    ),
    (
        "Config -> Double",
        "cQuantum cBeatsPerCycle cFrameTimespan cProcessAhead",
    ),
    ("Config -> ClockConfig", "cClockConfig"),
    (
        "ClockConfig -> Double",
        "clockQuantum clockBeatsPerCycle clockFrameTimespan clockProcessAhead",
    ),
    ("ClockConfig -> Bool", "clockEnableLink"),
    ("ClockConfig -> Int", "clockSkipTicks"),
];

pub(super) fn selector_names() -> impl Iterator<Item = String> {
    SELECTORS
        .iter()
        .flat_map(|(_, names)| names.split(' '))
        .map(str::to_owned)
}

/// The type and the code of a field as a function.
pub(super) fn selector(name: &str) -> Option<(&'static str, Native)> {
    SELECTORS.iter().find_map(|&(signature, names)| {
        let name = names.split(' ').find(|&own| own == name)?;
        Some((
            signature,
            Native::new(1, move |call| {
                setup::field(call.arguments[0].force()?, name)
            }),
        ))
    })
}

fn start(config: &Value, targets: &[(Value, Vec<Value>)]) -> Result<Io> {
    let (setup, unmet) = (setup::setup(config, targets)?, setup::unmet(config)?);
    Ok(Io::new(move |io_state| {
        io_state.ask(Action::Connect(setup.clone()));
        unmet
            .iter()
            .for_each(|&note| io_state.ask(Action::Print(note.to_owned())));
        Ok(Route(setup.route.clone()).into_thunk())
    }))
}

library! {
    /// Starts a stream that sends each event to each target, in each of its shapes. SuperDirt's
    /// shape on port 57120 means the built-in engine.
    #[role(Startup)]
    "startStream" :: "Config -> [(Target, [OSC])] -> IO Stream",
    r#"startStream defaultConfig [(superdirtTarget, [superdirtShape])]"#,
    native!(|config: Value, targets: Vec<(Value, Vec<Value>)>| start(&config, &targets)?);

    /// Starts a stream for one target that takes SuperDirt's messages.
    #[role(Startup)]
    "startTidal" :: "Target -> Config -> IO Stream", "startTidal superdirtTarget defaultConfig",
    Haskell("\\target config -> startStream config [(target, [superdirtShape])]");

    /// Starts a stream for the built-in engine.
    #[role(Startup)]
    "mkTidal" :: "IO Stream", "mkTidal", Haskell("mkTidalWith mkOscMap defaultConfig");

    /// `startStream` with its arguments the other way round.
    #[role(Startup)]
    "mkTidalWith" :: "[(Target, [OSC])] -> Config -> IO Stream", "mkTidalWith mkOscMap defaultConfig",
    Haskell("flip startStream");

    /// The built-in engine, as a list of targets to add to.
    "mkOscMap" :: "[(Target, [OSC])]", "map (oPort . fst) mkOscMap == [57120]",
    Haskell("[(superdirtTarget {oLatency = 0.05}, [superdirtShape])]");

    /// A program that takes OSC. Its fields are `oName`, `oAddress`, `oPort`, `oBusPort`,
    /// `oLatency`, `oWindow`, `oSchedule` and `oHandshake`.
    "Target" :: "String -> String -> Int -> Maybe Int -> Double -> Maybe Arc -> Schedule -> Bool -> Target",
    r#"oPort (Target {oName = "lights", oAddress = "127.0.0.1", oPort = 7000, oLatency = 0, oSchedule = Live}) == 7000"#,
    Constructor(&TARGET);

    /// SuperDirt on this machine, which means the built-in engine until its port is changed.
    "superdirtTarget" :: "Target", "oLatency (superdirtTarget {oLatency = 0.1}) == 0.1",
    Haskell(r#"Target "SuperDirt" "127.0.0.1" 57120 (Just 57110) 0.2 Nothing (Pre BundleStamp) True"#);

    /// The message that SuperDirt takes.
    "superdirtShape" :: "OSC", r#"superdirtShape == OSC "/dirt/play" (Named ["s"])"#,
    Haskell(r#"OSC "/dirt/play" (Named ["s"])"#);

    /// Messages are sent early, with their time.
    "Pre" :: "StampStyle -> Schedule", "oSchedule superdirtTarget == Pre BundleStamp", Constructor(&PRE);
    /// Messages are sent when they are due.
    "Live" :: "Schedule", "oSchedule superdirtTarget /= Live", Constructor(&LIVE);
    /// The time is that of a bundle around the message.
    "BundleStamp" :: "StampStyle", "Pre BundleStamp /= Live", Constructor(&BUNDLE_STAMP);
    /// The time is the message's first two arguments: Unix seconds and microseconds.
    "MessageStamp" :: "StampStyle", "MessageStamp /= BundleStamp", Constructor(&MESSAGE_STAMP);

    /// A message with this address, in which `{name}` or `{name=default}` stands for a control.
    "OSC" :: "String -> Args -> OSC", r#"OSC "/{s}" (Named []) /= superdirtShape"#, Constructor(&OSC);
    /// A message for each place in the text that an event came from, for an editor to light.
    "OSCContext" :: "String -> OSC", r#"OSCContext "/editor/highlights" /= superdirtShape"#,
    Constructor(&OSC_CONTEXT);
    /// Every control, by name. An event that lacks one of `requiredArgs` is not sent.
    "Named" :: "[String] -> Args", r#"requiredArgs Named {requiredArgs = ["s"]} == ["s"]"#, Constructor(&NAMED);
    /// The values of these controls. An event that lacks one with no default is not sent.
    "ArgList" :: "[(String, Maybe Value)] -> Args",
    r#"ArgList [("n", Nothing), ("pan", fDefault 0.5)] /= Named []"#, Constructor(&ARG_LIST);

    /// A decimal number as a default in an `ArgList`.
    "fDefault" :: "Double -> Maybe Value", "fDefault 1 == Just (VF 1)", Haskell("Just . VF");
    /// A whole number as a default in an `ArgList`.
    "iDefault" :: "Int -> Maybe Value", "iDefault 1 == Just (VI 1)", Haskell("Just . VI");
    /// Text as a default in an `ArgList`.
    "sDefault" :: "String -> Maybe Value", r#"sDefault "a" == Just (VS "a")"#, Haskell("Just . VS");
    /// A fraction as a default in an `ArgList`.
    "rDefault" :: "Rational -> Maybe Value", "rDefault 1 == Just (VR 1)", Haskell("Just . VR");
    /// A boolean as a default in an `ArgList`.
    "bDefault" :: "Bool -> Maybe Value", "bDefault True == Just (VB True)", Haskell("Just . VB");
    /// Bytes as a default in an `ArgList`.
    "xDefault" :: "[Word8] -> Maybe Value", "xDefault [1] == Just (VX [1])", Haskell("Just . VX");

    /// Tidal's settings. `cCtrlListen`, `cCtrlAddr`, `cCtrlPort`, `cEnableLink`, `cQuantum` and
    /// `cBeatsPerCycle` count; the others tune parts of Tidal that are not here.
    "defaultConfig" :: "Config", "cCtrlPort defaultConfig == 6010",
    Haskell(r#"Config True "127.0.0.1" 6010 False True 4 4 0.05 False 10 0.3 "127.0.0.1" 9160 0 defaultClockConfig"#);

    /// All the settings. It is shorter to change some of `defaultConfig`.
    "Config" :: "Bool -> String -> Int -> Bool -> Bool -> Double -> Double -> Double -> Bool -> Int -> Double -> String -> Int -> Int -> ClockConfig -> Config",
    "cQuantum (defaultConfig {cQuantum = 3}) == 3", Constructor(&CONFIG);

    /// The clock's settings, for `cClockConfig`. `clockEnableLink`, `clockQuantum` and
    /// `clockBeatsPerCycle` count.
    "defaultClockConfig" | "Clock.defaultConfig" :: "ClockConfig", "clockQuantum defaultClockConfig == 4",
    Haskell("ClockConfig 4 4 0.05 False 10 0.3");

    /// All the clock's settings. It is shorter to change some of `defaultClockConfig`.
    "ClockConfig" :: "Double -> Double -> Double -> Bool -> Int -> Double -> ClockConfig",
    "clockQuantum (defaultClockConfig {clockQuantum = 3}) == 3", Constructor(&CLOCK_CONFIG);
}
