//! Targets, shapes and settings, and the streams that go to them.

use tidal_lang::{Action, Options, Piece, Schedule, Setup, Shape, Source};
use tidal_pattern::{Arc, Time};

use crate::prompt::{Prompt, sounds, told};

const LIGHTS: &str = r#"let lights = Target {oName = "lights", oAddress = "localhost", oPort = 7000, oLatency = -0.02, oSchedule = Live, oWindow = Nothing, oBusPort = Nothing, oHandshake = False}
let flash = OSC "/flash/{s}" $ ArgList [("n", Nothing), ("pan", fDefault 0.5)]
"#;

#[test]
fn superdirt_on_its_usual_port_is_the_engine() {
    let mut prompt = Prompt::new();
    assert_eq!(prompt.setup("t <- mkTidal"), Setup::default());
    assert_eq!(
        prompt.setup(r#"t <- startTidal superdirtTarget {oAddress = "studio"} defaultConfig"#),
        Setup::default()
    );
    let other = prompt.setup("t <- startTidal superdirtTarget {oPort = 57121} defaultConfig");
    assert_eq!(
        (other.route.as_deref(), other.targets[0].bus_port),
        (Some("127.0.0.1:57121"), Some(57110))
    );
}

#[test]
fn other_targets_run_beside_the_engine() {
    let mut prompt = Prompt::new();
    prompt.does(LIGHTS);
    let setup = prompt.setup(
        r#"t <- startStream defaultConfig $ (lights, [flash, OSCContext "/at"]) : mkOscMap"#,
    );
    let [target] = &setup.targets[..] else {
        panic!("{setup:?}")
    };
    assert_eq!(
        (
            setup.route.clone(),
            target.port,
            target.latency,
            target.schedule
        ),
        (None, 7000, -0.02, Schedule::Live)
    );
    let args = vec![("n".into(), None), ("pan".into(), Some(0.5.into()))];
    assert_eq!(
        target.shapes,
        [
            Shape::ArgList {
                path: "/flash/{s}".into(),
                args
            },
            Shape::Context { path: "/at".into() }
        ]
    );
    let stamped =
        prompt.setup("t <- startTidal lights {oSchedule = Pre MessageStamp} defaultConfig");
    assert_eq!(stamped.targets[0].schedule, Schedule::MessageStamp);
}

#[test]
fn settings_count_wherever_a_version_keeps_them() {
    let mut prompt = Prompt::new();
    let flat = prompt.setup("t <- mkTidalWith mkOscMap defaultConfig {cCtrlPort = 6061, cEnableLink = True, cQuantum = 3}");
    assert_eq!(
        (flat.listen, flat.link, flat.quantum),
        (Some(("127.0.0.1".into(), 6061)), true, 3.0)
    );
    let nested = prompt.setup(
        "t <- mkTidalWith mkOscMap defaultConfig {cCtrlListen = False, \
         cClockConfig = Clock.defaultConfig {Clock.clockEnableLink = True, clockBeatsPerCycle = 8}}",
    );
    assert_eq!(
        (nested.listen, nested.link, nested.beats_per_cycle),
        (None, true, 8.0)
    );
    assert!(
        prompt
            .does("t <- mkTidalWith mkOscMap defaultConfig {cCtrlBroadcast = True}")
            .contains("is ignored")
    );
}

#[test]
fn a_bad_setting_is_named() {
    for (target, config, expected) in [
        (
            "oPort = 0",
            "",
            "`oPort` is 0, but a port is from 1 to 65535",
        ),
        ("oBusPort = Just 70000", "", "`oBusPort` is 70000"),
        ("oLatency = 0/0", "", "`oLatency` is NaN"),
        (
            "oLatency = 200",
            "",
            "`oLatency` is 200, but has to be from -10 to 10",
        ),
        ("oAddress = \"\"", "", "no host name"),
        ("oPrt = 1", "", "no record has a field called `oPrt`"),
        ("", "cCtrlPort = -1", "`cCtrlPort` is -1"),
        ("", "cQuantum = 0", "`cQuantum` is 0"),
    ] {
        let error = Prompt::new().error(&format!(
            "t <- startTidal superdirtTarget {{{target}}} defaultConfig {{{config}}}"
        ));
        assert!(error.contains(expected), "{error}");
    }
    let mut prompt = Prompt::new();
    assert!(
        prompt
            .error("t <- startStream defaultConfig []")
            .contains("at least one target")
    );
    assert!(
        prompt
            .error(r#"t <- mkTidalWith [(superdirtTarget, [OSCContext "at"])] defaultConfig"#)
            .contains("OSC address")
    );
}

#[test]
fn a_stream_with_no_engine_keeps_to_itself() {
    let mut prompt = Prompt::new();
    prompt.does(LIGHTS);
    prompt.does("show' <- startStream defaultConfig [(lights, [flash])]");
    assert_eq!(
        prompt.does("streamReplace show' 1 (s \"red\") >> d2 (s \"bd\")"),
        "1 of localhost:7000: red; 2: bd@1"
    );
    assert_eq!(
        prompt.does("streamMuteAll show'"),
        "1 of localhost:7000 mute true"
    );
    assert_eq!(prompt.does("streamHush show'"), "1 of localhost:7000 stops");

    let update = prompt.run("streamOnce show' $ s \"red blue\"");
    let [
        Action::Play {
            stream,
            pattern,
            transition: Some(once),
            ..
        },
    ] = &update.actions[..]
    else {
        panic!("{update:?}");
    };
    let played = once.apply(&Time::new(5, 2), std::slice::from_ref(pattern));
    assert_eq!(stream.route().unwrap(), "localhost:7000");
    assert_eq!(
        [Arc::new(0, 3), Arc::new(3, 9)].map(|arc| sounds(&played, arc)),
        ["red", "blue"]
    );
}

#[test]
fn in_a_piece_its_once_and_its_hush_are_one_offs() {
    let text = format!(
        "{LIGHTS}l <- startStream defaultConfig [(lights, [flash])]\nstreamReplace l 1 $ s \"red\"\nstreamOnce l $ s \"blue\"\n"
    );
    let (mut piece, loaded) = Piece::load(Source::new("live.tidal", &text), Options::default());
    assert_eq!(
        told(&loaded),
        "connect localhost:7000; 1 of localhost:7000: red"
    );
    let saved = piece.save(Source::new("live.tidal", &(text + "streamHush l\n")));
    assert_eq!(told(&saved), "1 of localhost:7000 stops");
}

#[test]
fn a_shape_of_2010_is_a_target_with_typed_controls() {
    let mut prompt = Prompt::new();
    prompt.does(
        r#"organ = OscShape {path = "/pipe", params = [F "key" Nothing, I "rank" (Just 2), S "stop" (Just "flute")], timestamp = True}
key = makeF organ "key""#,
    );
    let setup = prompt.setup(r#"play <- stream "127.0.0.1" 7770 organ"#);
    let args = vec![
        ("key".into(), None),
        ("rank".into(), Some(2_i64.into())),
        (
            "stop".into(),
            Some(tidal_pattern::ArcStr::from("flute").into()),
        ),
    ];
    assert_eq!(
        setup.targets[0].shapes,
        [Shape::ArgList {
            path: "/pipe".into(),
            args
        }]
    );
    assert_eq!(
        (setup.targets[0].schedule, setup.listen),
        (Schedule::BundleStamp, None)
    );
    assert_eq!(
        prompt.does(r#"play $ key "50" # s "x""#),
        "1 of 127.0.0.1:7770: x"
    );
    assert_eq!(
        prompt.does(r#"key "50 ~" # makeT organ 0.25"#),
        "(0>½)|key: 50.0f, nudge: 0.25f"
    );
    assert_eq!(
        prompt.error(r#"play $ makeS organ "key" "a""#),
        r#"the shape /pipe has no parameter `S "key"`"#
    );
    let live = prompt.setup(r#"play <- stream "127.0.0.1" 7770 organ {timestamp = False}"#);
    assert_eq!(live.targets[0].schedule, Schedule::Live);
}
