//! Changes that wait for a multiple of some cycles.

use tidal_pattern::Time;

use crate::{actions, cues, sounds, steady, times};

#[test]
fn changes_wait_together_for_the_next_multiple() {
    let mut transport = steady("d1 $ s \"a\"");
    cues(&mut transport, 1.5);
    for code in ["d1 $ s \"b\"", "d2 $ s \"c\""] {
        transport.launch(actions(code), Some(Time::integer(4)));
    }
    assert_eq!(transport.snapshot(1.5).launch, Some(4.0));
    assert_eq!(sounds(&mut transport, 5.0), "a a b c");
    assert_eq!(transport.snapshot(5.0).launch, None);
}

#[test]
fn a_multiple_may_fall_within_a_slice_and_follows_a_leap() {
    let mut transport = steady("d1 silence");
    cues(&mut transport, 0.1);
    transport.launch(actions("setcps 2\n\nd1 $ s \"a*3\""), Some(Time::new(1, 3)));
    assert_eq!(times(&mut transport, 0.6), [1.0 / 3.0, 0.5]);
    transport.launch(actions("d1 $ s \"b\""), Some(Time::integer(100)));
    transport.apply(actions("setCycle 199.5"));
    assert_eq!(sounds(&mut transport, 1.0), "a b");
}

#[test]
fn a_hush_does_not_wait_and_nothing_that_waited_plays_after_it() {
    let (mut transport, four) = (steady("d1 $ s \"a\""), || Some(Time::integer(4)));
    cues(&mut transport, 0.5);
    transport.launch(actions("d2 $ s \"b\""), four());
    transport.launch(actions("hush"), four());
    assert_eq!(sounds(&mut transport, 4.5), "");
    transport.launch(actions("d1 $ s \"c\""), None);
    transport.launch(actions("do { hush; d2 $ s \"d\" }"), four());
    assert_eq!(sounds(&mut transport, 8.5), "c c c d");
}

#[test]
fn without_a_period_what_waits_is_launched_at_once() {
    let mut transport = steady("d1 $ s \"a\"");
    cues(&mut transport, 0.5);
    transport.launch(actions("d1 $ s \"b\""), Some(Time::integer(8)));
    transport.launch(Vec::new(), None);
    assert_eq!(sounds(&mut transport, 1.5), "b");
}
