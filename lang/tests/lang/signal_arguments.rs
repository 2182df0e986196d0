//! Signals as the arguments of functions. `slicing.rs` gives them to every function.

use tidal_lang::{Expression, Source};
use tidal_pattern::{Arc, Time, Transition};

fn onsets(code: &str, cycles: i64, slices_a_cycle: i64) -> Vec<Time> {
    let pattern = Expression::evaluate(Source::new("code", code))
        .unwrap()
        .data();
    let edge = |index| Time::new(index, slices_a_cycle);
    let slices = (0..cycles * slices_a_cycle).map(|index| Arc::new(edge(index), edge(index + 1)));
    let events = slices.flat_map(|arc| pattern.query(arc).unwrap());
    let mut onsets: Vec<_> = (events
        .filter(|event| event.has_onset())
        .map(|event| event.part.start))
    .collect();
    onsets.sort();
    onsets
}

#[test]
fn a_signal_gives_one_answer_however_time_is_sliced() {
    for code in [
        r#"degradeBy saw $ s "hh*16""#,
        r#"fast (range 1 3 sine) $ s "hh*4""#,
        r#"plyWith (range 1 4 saw) (|* speed 2) $ s "hh*4""#,
        r#"sew brand (s "bd*8") (s "hh*3")"#,
    ] {
        for slices in [4, 7, 32, 256] {
            assert_eq!(
                onsets(code, 4, slices),
                onsets(code, 4, 1),
                "{code} in {slices}"
            );
        }
    }
}

#[test]
fn a_chance_that_averages_a_half_drops_about_half() {
    for chance in ["saw", "rand"] {
        let kept = onsets(&format!(r#"degradeBy {chance} $ s "hh*16""#), 50, 1).len();
        assert!((360..440).contains(&kept), "{kept} of 800 by {chance}");
    }
}

#[test]
fn for_the_value_of_an_event_a_signal_is_read_at_its_onset_as_in_tidal() {
    let code = r#"filterValues (== 3) $ segment 4 $ fast (1 + 4 * saw) $ sig (\t -> 2 * t)"#;
    assert_eq!(onsets(code, 1, 1), [Time::new(1, 2)]);
}

#[test]
fn anticipation_has_eight_times_the_onsets() {
    let old = Expression::evaluate(Source::new("old", r#"s "bd*4""#))
        .unwrap()
        .controls()
        .unwrap();
    let mixed = Transition::anticipate(8.into()).apply(&Time::ZERO, &[old.clone(), old]);
    for cycle in 0..8 {
        let events = mixed.query(Arc::new(cycle, cycle + 1)).unwrap();
        let onsets = events.iter().filter(|event| event.has_onset()).count();
        // Tidal plays as many, with where its queries happen to fall.
        assert!((28..=37).contains(&onsets), "{onsets} in cycle {cycle}");
    }
}
