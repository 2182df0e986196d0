//! The values of expressions.

use crate::support::{faults, load, load_cleanly, sounds};

/// `asString` of an expression, which is seen as the name of a SynthDef.
fn printed(expression: &str) -> String {
    let loaded = load(&format!("SynthDef(({expression}).asString, {{}}).add"));
    sounds(&loaded)
        .first()
        .map_or_else(|| faults(&loaded).concat(), |it| it.to_string())
}

/// With each number rounded, since sclang has some in single precision.
fn rounded(text: &str) -> Vec<String> {
    let word = |word: &str| {
        word.parse().map_or(word.to_owned(), |it: f64| {
            format!("{}", (it * 1e4).round() + 0.0)
        })
    };
    text.split([' ', ',']).map(word).collect()
}

/// The file has an expression, and on the next line what sclang 3.13 printed for it.
#[test]
fn expressions_have_the_values_that_they_have_in_sclang() {
    let lines = Vec::from_iter(include_str!("expressions.txt").lines());
    for [expression, expected] in lines.as_chunks().0 {
        let got = printed(expression);
        assert_eq!(
            rounded(&got),
            rounded(expected.trim()),
            "{expression} gave {got}"
        );
    }
}

#[test]
fn numbers_print_as_they_do_in_a_name() {
    assert_eq!(
        printed("[2, 4 / 2, 0.1 + 0.2, 7.div(2), 2 ** 3]"),
        "[ 2, 2.0, 0.3, 3, 8.0 ]"
    );
}

#[test]
fn a_file_can_ask_whether_a_unit_is_there() {
    assert_eq!(
        printed("[\\Saw, \\MiVerb].collect { |it| it.asClass.notNil }"),
        "[ true, false ]"
    );
}

#[test]
fn a_minus_may_follow_another_operator_with_no_space() {
    assert_eq!(printed("{ |a=-2| a*-3 }.value"), "6");
}

#[test]
fn random_numbers_are_spread_as_asked_and_are_the_same_each_time() {
    let means = "[{ rrand(1, 3) }, { 4.rand }, { 1.0.rand2 }, { exprand(1, 100).log10 }, { [0, 8].wchoose([0.75, 0.25]) }]
        .collect { |each| (each ! 4000).mean }";
    assert_eq!(
        printed(&format!("{means}.round(0.5)")),
        "[ 2.0, 1.5, 0.0, 1.0, 2.0 ]"
    );
    assert_eq!(printed(means), printed(means));
}

#[test]
fn a_fault_names_its_place_and_its_cause() {
    for (text, expected) in [
        ("1;\nsig = 2", "2: there is no variable `sig`"),
        (
            "[1].frobnicate",
            "1: `frobnicate` is not known for an Array",
        ),
        (
            "~unset * 2",
            "1: `*` takes a number or a signal, and was given nil",
        ),
        ("SinOsc.ar(440)", "1: `SinOsc` works only inside a SynthDef"),
        ("Error(\"no\").throw", "1: this throws an error: no"),
        (
            "[1, 2 3]",
            "1: a comma or a closing bracket was expected here",
        ),
        ("\n\"abc", "2: this text is never closed"),
    ] {
        assert_eq!(faults(&load(text)), [expected]);
    }
}

#[test]
fn what_only_plays_or_draws_does_nothing() {
    let loaded = load_cleanly(
        r#"{ SynthDef(\played, {}).add }.play.map(\a, 1).value;
        Pbind(\instrument, \a, \dur, Pseq([1, 2], inf) * 2).play;
        w = Window("mixer").front; Slider(w).action_({ SynthDef(\moved, {}).add });
        (instrument: \a).play; "rm -r x".unixCmd; "hello".postln; s.meter;"#,
    );
    assert_eq!(sounds(&loaded), [""; 0]);
}
