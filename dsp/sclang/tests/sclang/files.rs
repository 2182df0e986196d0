//! Files that load others, and buffers.

use tidal_action::Source;
use tidal_sclang::Input;

use crate::support::{Disk, faults, graph, load, load_cleanly, outputs, sounds};

#[test]
fn a_file_loads_others_by_their_paths_from_it() {
    let disk = Disk(&[
        (
            "/rig/start.scd",
            "~name = \\b;\n\"parts/*.scd\".loadRelative; \"/gone.scd\".load;
            SynthDef((thisProcess.nowExecutingPath.dirname +/+ \"value.scd\").load, {}).add",
        ),
        ("/rig/parts/a.scd", "\n\nnil.oops; SynthDef(\\a, {}).add"),
        (
            "/rig/parts/b.scd",
            "SynthDef(~name, {}).add; \"/rig/start.scd\".load",
        ),
        ("/rig/value.scd", "\\c"),
    ]);
    let loaded = disk.load("/rig/start.scd");
    assert_eq!(sounds(&loaded), ["a", "b", "c"]);
    assert_eq!(
        faults(&loaded),
        [
            "3: `oops` is not known for nil",
            "2: `/gone.scd` cannot be read: it is not there"
        ]
    );
    assert_eq!(loaded.faults[0].source().name(), "/rig/parts/a.scd");
}

#[test]
fn a_file_that_another_has_loaded_is_not_run_again() {
    let disk = Disk(&[
        ("/all.scd", "n = 0; \"/one.scd\".load"),
        ("/one.scd", "n = n + 1; SynthDef(n.asString, {}).add"),
    ]);
    let inputs = Vec::from_iter(
        disk.0
            .iter()
            .map(|(name, text)| Input::Text(Source::new(name, text))),
    );
    assert_eq!(sounds(&tidal_sclang::load(&inputs, &disk)), ["1"]);
}

#[test]
fn a_damaged_compiled_file_costs_only_itself() {
    let inputs = [
        Input::Compiled(Source::new("a.scsyndef", ""), b"SCgf".into()),
        Input::Text(Source::new("b.scd", "SynthDef(\\b, {}).add")),
    ];
    let loaded = tidal_sclang::load(&inputs, &Disk(&[]));
    assert_eq!(sounds(&loaded), ["b"]);
    assert_eq!(loaded.faults[0].source().name(), "a.scsyndef");
}

#[test]
fn buffers_are_read_filled_and_known_by_number() {
    let loaded = load_cleanly(
        r#"a = Buffer.readChannel(s, "/ramp.wav", 1, 2, [1]);
        b = Buffer.alloc(s, 4, 1, { |it| it.sine1Msg([2], asWavetable: false) });
        c = Buffer.loadCollection(s, [1, 2]).set(1, 5);
        Buffer.alloc(s, 4).cheby([0, 1]);
        SynthDef(\a, { |out| Out.ar(out, [c, a.duration]) }).add"#,
    );
    let graph = graph(&loaded.rig.synths["a"]);
    assert_eq!(outputs(graph, &[]), [2.0, 0.25]);
    let values = graph
        .shared_buffers
        .iter()
        .map(|it| Vec::from_iter((0..it.size()).map(|place| it.get(place).round())));
    assert_eq!(
        Vec::from_iter(values),
        [
            &[3.0, 5.0][..],
            &[0.0, 1.0, 0.0, -1.0],
            &[1.0, 5.0],
            &[2.0, -1.0, -1.0, 1.0]
        ]
    );
}

#[test]
fn a_sound_tells_of_the_buffer_that_it_lacks() {
    let loaded = load(
        "b = Buffer.read(s, \"/gone.wav\");\nSynthDef(\\a, { |out| Out.ar(out, PlayBuf.ar(1, b)) }).add",
    );
    let why = loaded.rig.synths["a"].as_ref().unwrap_err();
    assert_eq!(
        (why.line(), why.message()),
        (1, "`/gone.wav` cannot be read: it is not there")
    );
}
