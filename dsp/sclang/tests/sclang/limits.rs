//! No text makes a load panic, hang or run out of memory.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tidal_pattern::ErrorKind;

use crate::support::{load, sounds};

#[test]
fn a_statement_that_passes_a_limit_costs_only_itself() {
    for text in [
        "while { true } {}",
        "f = { f.value; f.value }; f.value",
        "f = { fork { f.value; f.value } }; f.value",
        "1e9.do(`1)",
        "0 ! 1e9",
        "a = [0]; 99.do { a = a ++ a }",
        "t = \"x\"; 99.do { t = t ++ t }",
        "{ 0 ! 100000 } ! 1000",
        "a = []; a.add(a); a + 1",
        "a = []; a.add(a); a.asString",
        "Buffer.alloc(s, 1e12)",
        "SynthDef(\\big, { |out| Out.ar(out, Mix.fill(9000, { |i| Saw.ar(i) })) }).add",
        &("[".repeat(5000) + &"]".repeat(5000)),
        &("1 + ".repeat(50_000) + "1"),
    ] {
        let loaded = load(&format!("{text};\nSynthDef(\\a, {{}}).add"));
        assert_eq!(sounds(&loaded), ["a"], "{text:.60}");
        assert!(
            matches!(loaded.faults[0].kind(), ErrorKind::Limit(_)),
            "{text:.60}"
        );
    }
}

#[rustfmt::skip]
const VALUES: &[&str] = &[
    "nil", "0", "-1", "3", "0.5", "inf", "(0/0)", "-2147483647", "[]", "[1, 2]", "[[1], [2, 3]]", "\\a", "\"é/.\"",
    "{ |x| x }", "(a: 1)", "x", "Saw.ar", "Dseq([1])", "LocalIn.ar", "LocalBuf(8)", "Env.perc", "`[[1], 2]", "true",
    "~dirt", "~y", "Env", "Array", "Signal", "Buffer", "Out", "LocalOut", "Splay", "Klank", "EnvGen", "FM7", "Mix",
];

#[rustfmt::skip]
const METHODS: &[&str] = &[
    "new", "ar", "kr", "value", "if", "at", "put", "wrapAt", "foldAt", "copySeries", "series", "dup", "fill", "flop",
    "lace", "rotate", "keep", "clump", "mod", "round", "rand", "range", "lincurve", "fold", "lag", "blend", "sum",
    "sort", "insert", "pairs", "circle", "asSignal", "sineFill", "alloc", "newFrom", "format", "split", "splitext",
    "switch", "start", "addModule", "addSynth", "orderModules", "asSpec", "set", "levels_", "degreeToKey",
];

fn expression() -> impl Strategy<Value = String> {
    let value = prop::sample::select(VALUES).prop_map(String::from);
    value.prop_recursive(3, 12, 4, |inner| {
        let arguments = prop::collection::vec(inner.clone(), 0..4);
        (inner, prop::sample::select(METHODS), arguments).prop_map(|(receiver, name, arguments)| {
            format!("{receiver}.{name}({})", arguments.join(", "))
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_call_gives_a_value_or_a_fault(code in expression()) {
        let loaded = load(&format!(
            "{code}; SynthDef(\\a, {{ |out, x| Out.ar(out, {code}) }}).add;
            ~dirt.addModule(\\m, {{ |e| e.sendSynth(\\a, [x: {code}]) }}); SynthDef(\\z, {{}}).add"
        ));
        prop_assert!(loaded.rig.synths.contains_key("a") && sounds(&loaded).contains(&"z"));
    }

    #[test]
    fn any_text_leaves_what_came_before_it(text in r##"([\]\[(){}|;,.:#~_`'"$\\ \n=+*/-]|a|A|1|é|var |arg ){0,24}"##) {
        let loaded = load(&format!("SynthDef(\\first, {{}}).add;\n{text}"));
        prop_assert_eq!(sounds(&loaded), ["first"]);
        for fault in &loaded.faults {
            prop_assert!(fault.render(false).starts_with("error"));
        }
    }
}
