//! Arpeggios, arrangements and steps, where Tidal fails or its answer depends on the query.

use tidal_pattern::{Arc, ArcStr, Pattern, Structure, Time, arrange, bits, chord, step_alt};

use crate::{failure, p, show, values, words};

fn onsets(pattern: &Pattern<ArcStr>, slices: i64) -> Vec<(Option<Arc>, ArcStr)> {
    let slice = |index| Arc::new(Time::new(index, slices), Time::new(index + 1, slices));
    let mut found: Vec<_> = (0..3 * slices)
        .flat_map(|index| pattern.filter_onsets().query(slice(index)).unwrap())
        .map(|event| (event.whole, event.value))
        .collect();
    found.sort();
    found
}

#[test]
fn onsets_are_the_same_however_time_is_sliced() {
    let fragments = words("[a,b,c] [d e, f]").app(&words("x y z"), Structure::Left, |word, _| word);
    let early = |time: Time| Ok(time.cycle_pos() < Time::new(1, 3));
    for pattern in [
        fragments.arp(&words("updown")),
        fragments.rolled_by(Time::new(1, 2)),
        fragments.mono(),
        fragments.ply_with(3, |copy| copy),
        fragments.step_take(p::<Time>("<1 2> -1")),
        fragments.when_playing(early, |pattern| pattern.fast(3)),
    ] {
        assert!(!onsets(&pattern, 1).is_empty());
        assert_eq!(onsets(&pattern, 1), onsets(&pattern, 17));
    }
}

#[test]
fn a_roll_takes_only_neighbours() {
    let onset_of_a = |text| {
        let events = words(text)
            .rolled_by(Time::new(-1, 2))
            .query(tidal_pattern::Arc::new(0, 1))
            .unwrap();
        events
            .into_iter()
            .find(|event| event.has_onset() && event.value == "a")
            .unwrap()
            .part
            .start
    };
    assert_eq!(onset_of_a("[a, b, c d]"), Time::new(1, 4));
    assert_eq!(onset_of_a("[a, c d, b]"), Time::ZERO);
}

#[test]
fn mono_makes_an_event_wait() {
    assert_eq!(
        show(&words("[a b c, d e]").mono().filter(|word| word == "d"), 1),
        "1/3>1/2 d"
    );
}

#[test]
fn one_note_has_no_pinky_arpeggio() {
    assert_eq!(show(&words("a").arp(&words("pinkyupdown")), 1), "");
}

#[test]
fn step_alt_goes_round_once_for_each_group() {
    let groups = [vec![words("a")], vec![words("b"), words("c")]];
    assert_eq!(values(&step_alt(&groups), 1).concat(), "abacabac");
}

#[test]
fn chords_are_voiced_by_words() {
    assert_eq!(
        values(&chord::intervals(&words("major"), &[words("i")]), 1),
        [4, 7, 12]
    );
    assert!(failure(&chord::intervals(&words("major"), &[words("up")])).contains("voice a chord"));
}

#[test]
fn impossible_arguments_are_explained() {
    let beat = words("a b");
    for (said, cause) in [
        (failure(&beat.bite(0, &p("0"))), "0 slices"),
        (failure(&beat.contract(0)), "not 0"),
        (failure(&beat.shuffle(i64::MAX)), "more than"),
        (failure(&beat.stutter(i64::MAX, &Time::ONE)), "more than"),
        (failure(&beat.soak(i64::MAX, |same| same)), "more than"),
        (failure(&beat.rearrange(&p("4"), 4)), "no slice 4"),
        (
            failure(&arrange::select::<ArcStr>(&p("0"), Vec::new())),
            "empty list",
        ),
        (failure(&bits::necklace(&Time::ZERO, &[3])), "not 0"),
        (
            failure(&bits::necklace(&Time::ONE, &[i64::MAX, 1])),
            "more than",
        ),
    ] {
        assert!(said.contains(cause), "{said}");
    }
}
