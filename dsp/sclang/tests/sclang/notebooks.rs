//! A fault costs only the statement or the SynthDef that it is in.

use tidal_action::Source;

use crate::support::{faults, load, load_cleanly, sounds};

const A: &str = "(\nSynthDef(\\a, { |out|\n\tOut.ar(out, Saw.ar);\n}).add;\n)\n";
const Z: &str = "\n(\nSynthDef(\\z, { |out|\n\tOut.ar(out, Saw.ar);\n}).add\n)\n";

#[test]
fn the_blocks_around_a_faulty_one_are_kept() {
    for between in [
        "",
        "This isn't code: it's a note (really",
        "-----------",
        "(",
        ")",
        "}).add;",
        "x = [1, 2;",
        "\"a stray quote",
        "Synth(\\a)",
        "SynthDef(\\b, { |out|\n\tOut.ar(out, Saw.ar(1, );;, 2);\n}).add;",
        "(\nSynthDef(\\b, { |out|\n\tOut.ar(out, Saw.ar(1);\n}).add;\n)",
        "(\nSynthDef(\\b, { |out|\n\tOut.ar(out, Saw.ar(1)));\n}).add;\n)",
        "(\nSynthDef(\\b, { |out|\n\tif(true) { Out.ar(out, Saw.ar);\n}).add;\n)",
        "(\nSynthDef(\\b, { |out|\n\tvar sig = Saw.ar;",
        "f = { f.value }; f.value;",
        "s = Synth(\\a); s.waitForBoot {}",
    ] {
        let loaded = load(&format!("{A}{between}{Z}"));
        assert_eq!(sounds(&loaded), ["a", "z"], "{between}");
        assert_eq!(
            loaded.rig.synths.contains_key("b"),
            between.contains("\\b"),
            "{between}"
        );
    }
}

#[test]
fn a_semicolon_may_be_missing_between_lines() {
    let loaded = load_cleanly(
        "SynthDef(\\a, {}).add\n(\nSynthDef(\\b, {}).add\n)\nSynthDef(\\c, {}).add\n[1].postln",
    );
    assert_eq!(sounds(&loaded), ["a", "b", "c"]);
}

#[test]
fn a_block_or_a_routine_goes_on_after_a_fault() {
    for wrapper in [
        "(%)",
        "s.waitForBoot {%}",
        "fork {%}",
        "Routine({%}).play",
        "s.reboot { s.doWhenBooted {%} }",
    ] {
        let text = wrapper.replace(
            '%',
            "\nnil.oops;\n1 +;\ns.sync; 2.wait; SynthDef(\\a, {}).add;\n",
        );
        let loaded = load(&text);
        assert_eq!(sounds(&loaded), ["a"], "{wrapper}");
        assert_eq!(
            faults(&loaded),
            [
                "2: `oops` is not known for nil",
                "3: a value was expected here"
            ]
        );
    }
}

#[test]
fn a_routine_with_no_end_runs_once() {
    for endless in ["loop {%}", "inf.do {%}", "while { true } {%}"] {
        let body = endless.replace('%', "n = n + 1; 0.1.wait");
        let loaded = load_cleanly(&format!(
            "n = 0; fork {{ {body} }}; SynthDef(n.asString, {{}}).add"
        ));
        assert_eq!(sounds(&loaded), ["1"]);
    }
}

#[test]
fn a_synth_def_that_fails_keeps_its_reason() {
    let loaded = load("SynthDef(\\tubes, { |out|\n\tOut.ar(out, MiPlaits.ar(60))\n}).add");
    let why = loaded.rig.synths["tubes"].as_ref().unwrap_err();
    assert_eq!((why.line(), why.column()), (2, 14));
    assert_eq!(
        why.message(),
        "`tubes` needs `MiPlaits`, which is not built in"
    );
}

#[test]
fn the_names_in_a_file_are_found_without_running_it() {
    let text = r#"// SynthDef(\no, {})
        SynthDef.new('b', {}); SynthDef(name: "a", oops(; SynthDef("fx" ++ 2, {});
        ~dirt.soundLibrary.addSynth(\c, (instrument: \b));"#;
    assert_eq!(
        tidal_sclang::names_in(&Source::new("", text)),
        ["a", "b", "c"]
    );
}
