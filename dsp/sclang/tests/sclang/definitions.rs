//! The graphs that SynthDefs become.

use tidal_graph::{Graph, Work};

use crate::support::{faults, graph, load, load_cleanly, outputs};

fn with_graph<T>(function: &str, look: impl Fn(&Graph) -> T) -> T {
    let loaded = load_cleanly(&format!("SynthDef(\\a, {function}).add"));
    look(graph(&loaded.rig.synths["a"]))
}

fn played(function: &str, event: &[(&str, f64)]) -> Vec<f64> {
    with_graph(function, |graph| outputs(graph, event))
}

/// All that a graph works out.
fn work(signal: &str) -> String {
    let function = format!("{{ |out, x = 1| Out.ar(out, {signal}) }}");
    with_graph(&function, |it| {
        format!("{:?}", (&it.scalars, &it.steps, &it.ugens, &it.outputs))
    })
}

#[test]
fn a_control_has_the_value_of_the_event_or_else_its_default() {
    let function =
        "{ |out, a = -2, i_b = 3, unset| Out.ar(out, [a + unset, i_b * \\c.kr(10) + \\c.kr]) }";
    assert_eq!(played(function, &[]), [-2.0, 40.0]);
    assert_eq!(
        played(function, &[("a", 1.0), ("b", 1.0), ("c", 4.0)]),
        [1.0, 8.0]
    );
}

#[test]
fn an_event_sets_the_first_item_of_an_array() {
    assert_eq!(
        played("{ |out, a = #[1, 2]| Out.ar(out, a) }", &[("a", 5.0)]),
        [5.0, 2.0]
    );
}

#[test]
fn a_wrapped_function_has_controls_too() {
    let function = "{ |out| Out.ar(out, SynthDef.wrap({ |x, y = 2| [x, y] }, nil, [7])) }";
    assert_eq!(played(function, &[("x", 1.0), ("y", 3.0)]), [7.0, 3.0]);
}

#[test]
fn busses_are_added_to_replaced_and_read() {
    assert_eq!(
        played(
            "{ |out| Out.ar(out, [[1, 2], [10, 20]]); Out.ar(out + 1, 5) }",
            &[]
        ),
        [3.0, 35.0]
    );
    assert_eq!(
        played(
            "{ |out| Out.ar(out, [4, 4]); ReplaceOut.ar(out, 1); XOut.ar(out + 1, 0.25, 8) }",
            &[]
        ),
        [1.0, 5.0]
    );
    assert_eq!(
        played(
            "{ |out| var own = Bus.audio(s); Out.ar(own, 3); Out.ar(out, In.ar(own)); Out.kr(out, 9) }",
            &[]
        ),
        [3.0, 0.0]
    );
}

#[test]
fn channels_past_the_second_are_heard_where_superdirt_has_an_orbit_s_busses() {
    // The voice's gain is applied later, and to these not at all.
    let function = "{ |out| Out.ar(out, [1, 2, 10, 20, 100, 200, 1000, 2000, 10000, 20000]) }";
    assert_eq!(played(function, &[("amp", 0.5)]), [221.0, 442.0]);
    assert_eq!(played(function, &[("gain", 0.0)]), [111.0, 222.0]);
}

#[test]
fn each_rate_has_a_loop_of_its_own() {
    let function = "{ |out| var a = LocalIn.ar, k = LocalIn.kr; LocalOut.ar(a + 1); LocalOut.kr(k + 2); Out.ar(out, a * k) }";
    let ends = |graph: &Graph| {
        graph
            .steps
            .iter()
            .filter(|it| matches!(it.work, Work::LoopEnd(_)))
            .count()
    };
    assert_eq!(with_graph(function, ends), 2);
}

#[test]
fn a_signal_is_mapped_and_chooses_as_a_number_would() {
    for (signal, x, expected) in [
        ("x.range(2, 4)", 0.5, 3.5),
        ("x.exprange(1, 100)", 0.0, 10.0),
        ("x.linexp(0, 1, 100, 400)", 2.0, 400.0),
        ("x.lincurve(0, 1, 0, 1, x - 0.5)", 0.5, 0.49875),
        ("x.wrap(0, 2) + x.fold(0, 2)", 2.5, 2.0),
        ("if(x > 0, 3, 7)", -1.0, 7.0),
        ("if(x == 1) { 3 } { 7 }", 1.0, 7.0),
        ("x ** 2", -3.0, -9.0),
        ("x.clip2 + Control.names([\\y]).kr(4)", 3.0, 5.0),
        ("[20, 80].asSpec.map(x)", 0.5, 50.0),
        ("Mix.fill(3, { |i| x * i })", 2.0, 6.0),
        ("NumChannels.ar([x, 2, 3, 4], 2)", 1.0, 3.0),
    ] {
        let got = played(
            &format!("{{ |out, x| Out.ar(out, {signal}) }}"),
            &[("x", x)],
        );
        assert_eq!(got[0], expected, "{signal}");
    }
}

#[test]
fn units_take_their_arguments_as_in_sclang() {
    for (written, meant) in [
        ("SinOsc.ar", "SinOsc.ar(440, 0)"),
        (
            "Pulse.ar(add: 2, width: 0.2, mul: x)",
            "Pulse.ar(440, 0.2) * x + 2",
        ),
        ("Saw.ar([1, 2], [x])", "[Saw.ar(1) * x, Saw.ar(2) * x]"),
        (
            "DirtPan.ar(x, 2, 0, [2, 3])",
            "[DirtPan.ar(x, mul: 2), DirtPan.ar(x, mul: 3)]",
        ),
        ("Saw.ar({ x * 2 })", "Saw.ar(x * 2)"),
        (
            "Line.ar(0, 1, 2, x, 3, 2)",
            "Line.ar(0, 1, 2, doneAction: 2) * x + 3",
        ),
        (
            "EnvGen.ar(Env.perc, mul: 0.1)",
            "EnvGen.ar([0, 2, -99, -99, 1, 0.01, 5, -4, 0, 1, 5, -4])",
        ),
        (
            "Env.perc([1, 2]).ar(2, 1, x)",
            "EnvGen.ar([Env.perc(1), Env.perc(2)], timeScale: x, doneAction: 2)",
        ),
        (
            "IEnvGen.ar(Env([1, 2], [3], 4), x)",
            "IEnvGen.ar([0, 1, 1, 3, 3, 5, 4, 2], x)",
        ),
        (
            "Select.ar(x, [[1, 2], 3])",
            "[Select.ar(x, [1, 3]), Select.ar(x, [2, 3])]",
        ),
        (
            "Klank.ar(`[[200, 300], nil, 2], x)",
            "Klank.ar([200, 1, 2, 300, 1, 2], x)",
        ),
        ("LFPulse.kr(1).range(2, 4)", "LFPulse.kr(1) * 2 + 2"),
        ("LFSaw.kr(1).range(2, 4)", "LFSaw.kr(1) + 3"),
        ("Saw.ar.lag(1, 2).poll", "LagUD.ar(Saw.ar, 1, 2)"),
        ("\\x.kr(1, 0.5)", "Lag.kr(x, 0.5)"),
        (
            "FM7.arAlgo(31, [[x, 0, 1]], 2)[0]",
            "FM7.ar([[x, 0, 1]], (0 ! 35) ++ 2)[0]",
        ),
    ] {
        assert_eq!(work(written), work(meant), "{written}");
    }
    assert_ne!(work("Saw.ar(1)"), work("Saw.ar(2)"));
}

#[test]
fn the_last_definition_that_was_added_and_builds_wins() {
    let loaded = load(
        "SynthDef(\\a, { |out| Out.ar(out, 1) }).add;
        SynthDef(\\a, { |out| Out.ar(out, 2) }).store;
        SynthDef(\\a, { |out| Out.ar(out, Missing.ar) }).add;
        SynthDef(\\a, { |out| Out.ar(out, 4) }).play;",
    );
    assert_eq!(outputs(graph(&loaded.rig.synths["a"]), &[]), [2.0, 0.0]);
}

#[test]
fn the_random_numbers_of_a_definition_do_not_depend_on_what_is_above_it() {
    let [alone, below] = ["", "10.rand;"].map(|above| {
        let loaded = load_cleanly(&format!(
            "{above} SynthDef(\\a, {{ |out| Out.ar(out, {{ 1.0.rand }} ! 2) }}).add"
        ));
        outputs(graph(&loaded.rig.synths["a"]), &[])
    });
    assert_eq!(alone, below);
    assert_ne!(alone[0], alone[1]);
}

#[test]
fn a_unit_that_is_misused_says_how() {
    for (signal, expected) in [
        ("Pan2.ar", "`Pan2` needs a value for `in`"),
        (
            "Saw.ar(\\high)",
            "`Saw` takes a number or a signal, and was given a Symbol",
        ),
        ("Saw.ir", "`Saw` cannot run at `ir`"),
        ("~pattern", "`a` needs `Pseq`, which is not built in"),
    ] {
        let loaded = load(&format!(
            "~pattern = Pseq([1]); SynthDef(\\a, {{ |out| Out.ar(out, {signal}) }}).add"
        ));
        assert_eq!(faults(&loaded), [format!("1: {expected}")]);
    }
}
