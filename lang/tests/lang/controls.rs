//! Counters, buses, control input and maps, beyond what the conformance cases ask.

use tidal_lang::{Datum, Expression, Source};
use tidal_pattern::{Arc, ControlValue, Inputs, Key, State};

fn expression(code: &str) -> Expression {
    Expression::evaluate(Source::new("test", code))
        .unwrap_or_else(|fault| panic!("{}", fault.render(false)))
}

/// The value of `n` at each onset of four cycles, asked for a cycle at a time.
fn numbers(code: &str) -> Vec<f64> {
    let pattern = expression(code).data();
    let events = (0..4).flat_map(|cycle| pattern.query(Arc::new(cycle, cycle + 1)).unwrap());
    let onsets = events.filter(|event| event.has_onset());
    onsets
        .map(|event| match event.value {
            Datum::Map(controls) => match controls[0].1 {
                Datum::Number(number) => number,
                ref other => panic!("{other:?}"),
            },
            other => panic!("{other:?}"),
        })
        .collect()
}

fn fault(code: &str) -> String {
    match Expression::evaluate(Source::new("test", code)) {
        Ok(expression) => expression
            .data()
            .query(Arc::new(0, 1))
            .unwrap_err()
            .to_string(),
        Err(diagnostic) => diagnostic.render(false),
    }
}

#[test]
fn counters_run_on_between_queries_and_skip_fragments() {
    assert_eq!(numbers(r#"s "bd" # nCount "k""#), [0.0, 1.0, 2.0, 3.0]);
    assert_eq!(numbers(r#"s "bd/2" # nCount "k""#), [0.0, 1.0]);
    assert_eq!(
        numbers(r#"s "bd" # nTake "k" [5, 7, 9] |+ n 1"#),
        [6.0, 8.0, 10.0, 6.0]
    );
    assert_eq!(
        numbers(r#"s "bd" # nCountTo "k" (-3)"#),
        [0.0, -2.0, -1.0, 0.0]
    );
}

#[test]
fn a_counter_survives_being_taken_out_of_its_map() {
    let code = r#"Map.fromList . Map.toList <$> (s "bd" # nCount "k")"#;
    assert_eq!(numbers(code), [0.0, 1.0, 2.0, 3.0]);
}

#[test]
fn impossible_forms_say_why() {
    assert!(fault("speedbus 1 2").contains("`speed` cannot be sent to a bus"));
    assert!(fault(r#"nTake "k" []"#).contains("empty list"));
    assert!(fault(r#"nCountTo "k" 0"#).contains("cannot count to 0"));
    let endless = r#"let v = VList [v] in pure (Map.singleton "n" v)"#;
    assert!(fault(endless).contains("nested too deeply"));
}

#[test]
fn numbered_inputs_read_their_own_controller() {
    let pattern = expression("pan in127 # gain in1").controls().unwrap();
    let inputs = Inputs::from([("127".into(), ControlValue::Float(0.25))]);
    let mut events = Vec::new();
    pattern
        .query_with(&Arc::new(0, 1), &State::new(&inputs), &mut events)
        .unwrap();
    assert_eq!(events[0].value.number(Key::PAN), Some(0.25));
    assert_eq!(events[0].value.number(Key::GAIN), Some(0.0));
    assert!(fault("pan in128").contains("in128"));
}
