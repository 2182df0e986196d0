//! Fades, stripes, echoes and choices: where we differ from Tidal on purpose, and bad arguments.

use tidal_pattern::{Arc, ControlPattern, Key, Pattern, Time, choice, random, stripes};

use crate::{failure, p, s, show, values, words};

fn onsets(pattern: &ControlPattern, slices: i64) -> Vec<String> {
    let slice = |index| {
        Arc::new(
            Time::new(4 * index, slices),
            Time::new(4 * index + 4, slices),
        )
    };
    let mut onsets: Vec<String> = (0..slices)
        .flat_map(|index| pattern.filter_onsets().query(slice(index)).unwrap())
        .map(|event| format!("{:?} {:?}", event.whole, event.value))
        .collect();
    onsets.sort();
    onsets
}

#[test]
fn onsets_do_not_depend_on_slicing() {
    let beat = s("bd [sn cp] ~ <hh lt>");
    for pattern in [
        beat.stripe(3),
        beat.slowstripe(p::<i64>("<2 3>")),
        beat.substruct(&p("t f t")),
        beat.fade_in(Time::ZERO, 3.into()),
        beat.fade_out(Time::ONE, 2.into()),
        beat.randslice(8),
        beat.rot(1, |a, b| Ok(a == b)),
        beat.chunk(-3, |part| part.fast(2)),
        beat.rot_r(Time::new(1, 8)).stretch(),
    ] {
        let at_once = onsets(&pattern, 1);
        assert!(!at_once.is_empty());
        assert_eq!(onsets(&pattern, 37), at_once);
    }
}

#[test]
fn a_fade_passes_from_all_events_to_none() {
    let heard =
        |pattern: &ControlPattern, cycle| pattern.query(Arc::new(cycle, cycle + 1)).unwrap().len();
    let out = s("hh*64").fade_out(Time::ONE, 2.into());
    assert_eq!((heard(&out, 0), heard(&out, 3)), (64, 0));
    assert!(heard(&out, 1) > 32 && heard(&out, 2) < 32);
    let back = s("hh*64").fade_in(Time::ONE, 2.into());
    assert_eq!((heard(&back, 0), heard(&back, 3)), (0, 64));
}

#[test]
fn randslice_draws_once_a_cycle() {
    let begins: Vec<f64> = values(&s("bev*2").randslice(16), 4)
        .iter()
        .map(|controls| controls.number(Key::BEGIN).unwrap())
        .collect();
    let drawn = |step: i64| (random::at(&Time::from(step / 2)) * 16.0).floor() / 16.0;
    assert_eq!(begins, (0..8).map(drawn).collect::<Vec<_>>());
}

#[test]
fn a_weighted_choice_at_one_is_the_last_that_has_weight() {
    let weighted =
        [("a", 1.0), ("b", 1.0), ("c", 0.0)].map(|(name, weight)| (name, Pattern::pure(weight)));
    assert_eq!(
        show(&choice::wchoose_by(&Pattern::pure(1.0), weighted), 1),
        "0>1 b"
    );
}

#[test]
fn impossible_arguments_are_errors() {
    let beat = s("bd sn");
    assert!(failure(&beat.slice(0, &p("0"))).contains("0 slices"));
    assert!(failure(&beat.randslice(0)).contains("0 slices"));
    assert!(failure(&beat.beat(1, 0)).contains("not 0"));
    assert!(failure(&words("a").distrib([])).contains("not empty"));
    assert!(failure(&choice::markov(4, 2, vec![vec![1.0]])).contains("state 2"));
    assert!(failure(&choice::wrandcat([(words("a"), Pattern::pure(0.0))])).contains("above 0"));
    assert!(
        failure(&choice::permstep(2, vec![1, 2, 3], &random::rand())).contains("a step for each")
    );
}

#[test]
fn huge_counts_are_errors() {
    let (beat, huge) = (s("bd sn"), i64::MAX);
    for pattern in [
        beat.stut(huge, 0.5, 1),
        beat.echo_with(huge, 1, |copy| copy),
        beat.spin(huge),
        beat.stripe(huge),
    ] {
        assert!(pattern.query(Arc::new(0, 1)).is_err());
    }
    assert!(stripes::rand_struct(huge).query(Arc::new(0, 1)).is_err());
    assert!(failure(&choice::permstep(huge, vec![1, 2, 3], &random::rand())).contains("too many"));
}
