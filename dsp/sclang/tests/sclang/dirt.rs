//! Modules, the effects of orbits, aliases and settings.

use tidal_action::rig::{Module, OrbitEffect, Plays};
use tidal_pattern::ControlName;
use tidal_sclang::{Loaded, MidiPort, SamplesKind};

use crate::support::{graph, load, load_cleanly, outputs};

const SHOW: &str = r#"SynthDef("show" ++ ~dirt.numChannels, { |out, a = 10, b = 20| ReplaceOut.ar(out, [a, b]) }).add;"#;

/// The `a` and `b` of each synth that a module starts for an event.
fn started(function: &str, test: &str, event: &[(&str, f64)]) -> Vec<Vec<f64>> {
    let loaded = load_cleanly(&format!(
        "~dirt.addModule(\\m, {{ |e| {function} }}, {test}); {SHOW}"
    ));
    let each = loaded
        .rig
        .modules
        .iter()
        .flatten()
        .filter_map(|module| match module {
            Module::Own { when, effect } if outputs(&when.graph, event)[0] > 0.0 => {
                Some(outputs(graph(effect), event))
            }
            _ => None,
        });
    each.collect()
}

fn order(text: &str) -> Vec<String> {
    let name = |module: Module| match module {
        Module::Stock(name) => name.to_owned(),
        Module::Own { when, .. } => format!("own {}", when.graph.name),
    };
    load_cleanly(&format!("{SHOW} {text}"))
        .rig
        .modules
        .into_iter()
        .flatten()
        .map(name)
        .collect()
}

fn passed_over(loaded: &Loaded) -> Vec<&str> {
    loaded.passed_over.iter().map(|it| it.message()).collect()
}

#[test]
fn a_module_runs_for_the_events_that_pass_its_test() {
    let count = |test, event| started("e.sendSynth(\\show2)", test, event).len();
    assert_eq!(count("{ ~x.notNil }", &[]), 0);
    assert_eq!(count("{ ~x.notNil }", &[("x", 0.0)]), 1);
    assert_eq!(count("{ ~x.notNil or: { ~y != nil } }", &[("y", 1.0)]), 1);
    assert_eq!(count("{ ~x.notNil and: { ~x > 2 } }", &[("x", 2.0)]), 0);
    assert_eq!(count("{ ~x.isNil.not && (~x > 2) }", &[("x", 3.0)]), 1);
    assert_eq!(count("nil", &[]), 1);
}

#[test]
fn a_synth_gets_what_is_listed_and_nil_as_0() {
    for (list, event, expected) in [
        ("nil", &[("b", 2.0)][..], [10.0, 2.0]),
        ("[a: ~x, out: ~out]", &[("b", 2.0)], [0.0, 20.0]),
        ("[a: ~x ? 3, b: ~y ? ~x ? 4]", &[], [3.0, 4.0]),
        ("[a: ~x ? 3, b: ~y ? ~x ? 4]", &[("x", 0.0)], [0.0, 0.0]),
        (
            "[a: ~x !? (_ * 2), b: if(~y.notNil) { 1 / ~y } { 5 }]",
            &[("x", 4.0)],
            [8.0, 5.0],
        ),
        (
            "[a: [5, 6, 7][~x], b: switch(~x, 0, { 1 }, 2, { 9 })]",
            &[("x", 2.0)],
            [7.0, 9.0],
        ),
    ] {
        assert_eq!(
            started(&format!("e.sendSynth(\\show2, {list})"), "true", event),
            [expected],
            "{list}"
        );
    }
}

#[test]
fn a_condition_in_a_module_chooses_its_synths_and_its_variables() {
    let function = "var a = 1; if(~x > 0) { a = 2; e.sendSynth(\\show2, [b: 0]) }; e.sendSynth(\\show2, [a: a])";
    assert_eq!(started(function, "true", &[]), [[1.0, 20.0]]);
    assert_eq!(
        started(function, "true", &[("x", 1.0)]),
        [[10.0, 0.0], [2.0, 20.0]]
    );
}

#[test]
fn modules_are_added_replaced_ordered_and_removed() {
    let add = |name: &str| format!("~dirt.addModule('{name}', {{ |e| e.sendSynth(\\show2) }});");
    assert_eq!(order(""), [""; 0]);
    assert_eq!(order(&add("m")).last().unwrap(), "own m");
    assert_eq!(
        order(&add("shape"))[..4],
        ["sound", "vowel", "own shape", "hpf"]
    );
    let ordered =
        add("m") + "~dirt.orderModules(['vowel', 'm', 'lpf', 'none']); ~dirt.removeModule('shape')";
    assert_eq!(
        order(&ordered)[..5],
        ["sound", "vowel", "own m", "lpf", "hpf"]
    );
    assert_eq!(
        order(&format!("~dirt.clearModules; {}", add("m"))),
        ["own m"]
    );
    assert_eq!(
        order("~dirt.addModule('lpf', { |e| e.sendSynth(\"dirt_lpf2\") })"),
        [""; 0]
    );
}

#[test]
fn a_module_that_fails_tells_only_the_events_that_it_is_for() {
    let loaded = load("~dirt.addModule('m', { |e| e.sendSynth(\\gone) }, { ~x.notNil })");
    let Some(Module::Own { when, effect }) = loaded.rig.modules.iter().flatten().last() else {
        panic!("the module is lost");
    };
    assert_eq!(outputs(&when.graph, &[]), [0.0]);
    assert_eq!(
        effect.as_ref().unwrap_err().message(),
        "there is no SynthDef `gone`"
    );
}

#[test]
fn the_effects_of_an_orbit_count_from_init_node_tree() {
    let loaded = load_cleanly(
        r#"SynthDef("fx2", { |dryBus, effectBus, x| ReplaceOut.ar(dryBus, [x, 2]); ReplaceOut.ar(effectBus, [3, 4]) }).add;
        ~dirt.orbits.do { |o| o.globalEffects = o.globalEffects.addFirst(GlobalDirtEffect(\fx, [\x]).alwaysRun_(true)) };
        ~dirt.orbits[11].initNodeTree;"#,
    );
    assert_eq!(Vec::from_iter(loaded.rig.orbits.keys()), [&11]);
    let [
        OrbitEffect::Own {
            parameters,
            always_runs: true,
            effect,
        },
        OrbitEffect::Delay,
        OrbitEffect::Reverb,
        OrbitEffect::Leslie,
    ] = &loaded.rig.orbits[&11][..]
    else {
        panic!("{:?}", loaded.rig.orbits);
    };
    assert_eq!(parameters, &["x"]);
    assert_eq!(outputs(graph(effect), &[("x", 1.0)]), [1.0, 2.0, 3.0, 4.0]);
}

#[test]
fn a_synth_def_can_take_the_place_of_the_reverb() {
    let loaded = load_cleanly("~dirt.start(57120, [0]); SynthDef(\\dirt_reverb2, {}).add");
    assert_eq!(loaded.rig.orbits.len(), 1);
    assert!(
        matches!(&loaded.rig.orbits[&0][1], OrbitEffect::Own { parameters, .. } if parameters == &["size", "room", "dry"])
    );
}

#[test]
fn an_alias_has_presets_and_plays_a_synth_or_what_its_function_sends() {
    let loaded = load_cleanly(&format!(
        r"{SHOW} l = ~dirt.soundLibrary;
        l.addSynth(\pair, (instrument: \gone));
        l.addSynth(\pair, (instrument: \show2, a: 400));
        l.addSynth(\pair, (play: {{ |e| e.sendSynth(\show2, [a: ~x + 1]) }}), true);"
    ));
    let [first, second] = &loaded.rig.aliases["pair"][..] else {
        panic!("{:?}", loaded.rig.aliases);
    };
    assert!(matches!(&first.plays, Plays::Named(name) if name == "show2"));
    assert_eq!(
        first.presets.number(ControlName::new("a").unwrap().key()),
        Some(400.0)
    );
    assert!(
        matches!(&second.plays, Plays::Own(built) if outputs(graph(built), &[("x", 2.0)]) == [3.0, 20.0])
    );
}

#[test]
fn a_start_up_file_gives_its_settings() {
    let loaded = load_cleanly(
        r#"s.reboot {
            s.options.numBuffers = 1024 * 256; s.options.numOutputBusChannels = 6;
            Server.default.options.outDevice_("Card").sampleRate_(44100).hardwareBufferSize_(128);
            s.waitForBoot {
                ~dirt = SuperDirt(2, s);
                ~dirt.loadSoundFiles;
                ~dirt.loadSoundFiles(Platform.userHomeDir +/+ "samples/*");
                ~dirt.loadSoundFileFolder("/kicks", \k, true);
                ~dirt.start(57120, [0, 2, 2]);
                ~dirt.orbits[2].outBus = 4;
                MIDIClient.init;
                m = MIDIOut.newByName("IAC", "Bus 1"); m.latency = 0;
                ~dirt.soundLibrary.addMIDI(\midi, m);
            };
        }"#,
    );
    let setup = &loaded.setup;
    let samples = Vec::from_iter(
        setup
            .samples
            .iter()
            .map(|it| (&*it.path, it.kind.clone(), it.appends, it.line)),
    );
    let folder = SamplesKind::Folder("k".into());
    assert_eq!(
        samples,
        [
            ("", SamplesKind::Stock, false, 6),
            ("/Home/samples/*", SamplesKind::Banks, false, 7),
            ("/kicks", folder, true, 8)
        ]
    );
    assert_eq!(setup.orbit_channels, [0, 2, 4]);
    assert_eq!(
        (setup.device.as_deref(), setup.sample_rate),
        (Some("Card"), Some(44_100))
    );
    assert_eq!(
        [
            setup.dirt_channels,
            setup.output_channels,
            setup.buffer_frames
        ],
        [2, 6, 128].map(Some)
    );
    let (device, port) = ("IAC".into(), "Bus 1".into());
    assert_eq!(
        (&*setup.midi[0].name, &setup.midi[0].port),
        ("midi", &MidiPort::Named { device, port })
    );
    assert_eq!(passed_over(&loaded), [""; 0]);
}

#[test]
fn what_changes_a_rig_and_is_not_carried_over_is_listed_once() {
    let loaded = load_cleanly(
        "StageLimiter.activate;\n~dirt.orbits.do { |it| it.outBus = Bus.audio(s, 2) }",
    );
    let expected = [
        "`StageLimiter.activate` is not built in",
        "an orbit that plays into a bus is sent to the speakers",
    ];
    assert_eq!(passed_over(&loaded), expected);
}
