//! Getting from one pattern to the next.

use tidal_pattern::{Arc, Key};
use tidal_transport::{Notice, Scheduler, Transport};

use crate::{cues, numbers, press, sounds, steady, times};

/// Stream 3 plays `old`, and `change` comes at cycle `now`.
fn changed(old: &str, now: f64, change: &str) -> Transport {
    let mut transport = steady(&format!("d3 $ {old}"));
    press(&mut transport, now, change);
    transport
}

#[test]
fn each_switch_comes_at_its_cycle() {
    // The onsets are those of every half cycle from 5.5 to 10.5.
    let switches = [
        ("jump 3", "b b b b b b b b b b b"),
        ("jumpIn 3 2", "a a a a b b b b b b b"),
        ("jumpIn' 3 1", "a a a b b b b b b b b"),
        ("jumpMod 3 4", "a a a a a b b b b b b"),
        ("jumpMod' 3 4 1", "a a a a a a a b b b b"),
        ("wait 3 3", "b b b b b b"),
        ("waitT 3 (\\_ ps -> stack ps) 5", "b a b a"),
        ("mortal 3 1 0", "b b"),
        ("forId 3 2", "a a b a b a b a b a a a a a a"),
        ("xfadeIn 3 0", "b b b b b b b b b b b"),
        ("wash 3 (# s \"x\") 1", "x x b b b b b b b b b"),
        (
            "superwash 3 (# s \"x\") (# s \"y\") 1 1 1",
            "a a x x y y b b b b b",
        ),
    ];
    for (switch, heard) in switches {
        let mut transport = changed("s \"a*2\"", 5.5, &format!("{switch} $ s \"b*2\""));
        assert_eq!(sounds(&mut transport, 11.0), heard, "{switch}");
    }
}

#[test]
fn a_crossfade_keeps_its_orbit_and_ends() {
    let mut transport = changed("s \"a*4\"", 2.0, "xfade 3 $ s \"b*4\"");
    let during = cues(&mut transport, 6.0);
    assert_eq!(during.len(), 32);
    let gain = |at: usize| during[at].event.value.number(Key::GAIN).unwrap();
    for step in 0..16 {
        let (new, old) = (gain(2 * step), gain(2 * step + 1));
        assert!((new.powi(4) + old.powi(4) - 1.0).abs() < 1e-9);
    }
    assert!(gain(0) < 0.3 && gain(30) > 0.99);
    assert!(
        during
            .iter()
            .all(|cue| cue.event.value.number(Key::ORBIT) == Some(2.0))
    );
    assert_eq!(sounds(&mut transport, 7.0), "b b b b");
}

#[test]
fn clutch_trades_events_gradually() {
    let mut transport = changed("s \"a*64\"", 1.0, "clutchIn 3 4 $ s \"b*64\"");
    let counts = [2.0, 4.0, 5.0, 6.0].map(|until| {
        let heard = sounds(&mut transport, until);
        (heard.matches('a').count(), heard.matches('b').count())
    });
    assert!(
        counts[0].0 > 3 * counts[0].1 && counts[2].1 > 3 * counts[2].0,
        "{counts:?}"
    );
    assert_eq!(counts[3], (0, 64));
}

#[test]
fn interpolate_glides_the_numbers() {
    let mut transport = changed(
        "s \"a\" # speed 1",
        1.0,
        "interpolate 3 $ s \"b\" # speed 5",
    );
    assert_eq!(
        numbers(&mut transport, 7.0, Key::SPEED),
        [1.0, 2.0, 3.0, 4.0, 5.0, 5.0]
    );
}

#[test]
fn anticipate_echoes_and_then_drops() {
    let mut transport = changed("s \"a\"", 8.0, "anticipateIn 3 4 $ s \"b\"");
    let during = times(&mut transport, 12.0);
    // Each of the four cycles has about eight sounds for one.
    assert!((28..=36).contains(&during.len()), "{during:?}");
    assert_eq!(sounds(&mut transport, 14.0), "b b");
}

#[test]
fn onsets_do_not_depend_on_slicing() {
    for change in ["clutchIn 3 4", "anticipateIn 3 4", "mortal 3 1 3"] {
        let start = || changed("s \"a*5\"", 1.0, &format!("{change} $ s \"b*7\""));
        let mut at_once = Vec::new();
        Scheduler::from(start()).query(&Arc::new(1, 6), |_, event| {
            at_once.extend(event.has_onset().then_some(event.part.start));
        });
        at_once.sort();
        let played = cues(&mut start(), 6.0)
            .into_iter()
            .map(|cue| cue.event.part.start);
        assert_eq!(played.collect::<Vec<_>>(), at_once, "{change}");
    }
}

#[test]
fn nothing_is_revived_from_before_a_hush() {
    let mut transport = changed("s \"cp*4\"", 1.0, "hush\nclutchIn \"3\" 2 $ s \"hh*4\"");
    let heard = sounds(&mut transport, 5.0);
    assert!(heard.ends_with("hh hh hh hh") && !heard.contains("cp"));
}

#[test]
fn a_finished_transition_stays_so_when_the_cycles_are_reset() {
    let mut transport = changed("s \"a\"", 4.0, "xfade 3 silence");
    press(&mut transport, 9.0, "resetCycles");
    assert_eq!(sounds(&mut transport, 20.0), "");
}

#[test]
fn a_long_set_neither_nests_nor_remembers_everything() {
    let mut transport = changed("s \"a\"", 1.0, &"xfade 3 $ s \"b\"\n".repeat(100));
    assert_eq!(sounds(&mut transport, 2.0), "b b");
    press(&mut transport, 2.0, "histpan 3 4 $ s \"c\"");
    assert_eq!(
        numbers(&mut transport, 3.0, Key::PAN),
        [0.0, 0.25, 0.5, 0.75]
    );
    press(&mut transport, 3.0, "histpan 3 1000 $ s \"d\"");
    assert_eq!(cues(&mut transport, 4.0).len(), 16);
}

#[test]
fn a_transition_that_fails_gives_way_to_its_pattern() {
    let change = "wash 3 (\\p -> cat [p, s \"hh*99999999\"]) 4 $ s \"b\"";
    let mut transport = changed("s \"a\"", 2.0, change);
    assert_eq!(sounds(&mut transport, 5.0), "a b b");
    assert!(matches!(
        transport.notices()[..],
        [Notice::TransitionFailed { .. }]
    ));
}
