//! What actions do to the engine and to the other destinations.

use tidal_lang::{Action, StreamId};
use tidal_pattern::Time;
use tidal_transport::{Cue, Destinations, Notice};

use crate::rig::{LOOKAHEAD, Rig, peak};
use crate::{actions, cues, steady};

#[test]
fn a_panic_cuts_tails_and_a_hush_lets_them_ring() {
    let tail_after = |button| {
        let mut rig = Rig::new("d1 $ s \"cp\" # delay 0.8 # delaytime 0.2 # delayfb 0.9");
        rig.play(0.5);
        rig.transport.apply(actions(button));
        rig.play(LOOKAHEAD + 0.05);
        peak(&rig.play(1.0))
    };
    assert!(tail_after("hush") > 0.01);
    assert_eq!(tail_after("panic"), 0.0);
}

#[test]
fn a_panic_drops_all_that_waits_and_ends_a_runaway_echo() {
    for sounds in [
        "s \"bd*8\" # nudge 3",
        "s \"bd*8\" # nudge 0.2",
        "s \"bd*8\" # offset 2",
        "s \"cp*2\" # delay 0.8 # delaytime 0.2 # delayfb 1.1",
    ] {
        for button in [
            actions("panic"),
            vec![Action::Mute(StreamId::new("1"), true), Action::CutSounds],
        ] {
            let mut rig = Rig::new(&format!("d1 $ {sounds}"));
            assert!(peak(&rig.play(4.0)) > 0.1, "{sounds}");
            rig.transport.apply(button);
            rig.play(LOOKAHEAD + 0.05);
            assert_eq!(peak(&rig.play(4.0)), 0.0, "{sounds}");
            assert!(rig.transport.is_silent());
        }
    }
}

#[test]
fn sounds_that_are_far_ahead_play_on_their_frames_even_after_a_hush() {
    let soon = Rig::new("once $ s \"bd sn\" # cut 1 # lpfbus 1 \"900 2000 500\"").play(2.0);
    for delay in ["nudge 32", "offset 32 # lpfrecv 1"] {
        let code = format!("once $ s \"bd sn\" # cut 1 # lpfbus 1 \"900 2000 500\" # {delay}");
        let mut rig = Rig::new(&code);
        assert_eq!(peak(&rig.play(2.0)), 0.0);
        rig.transport.apply(actions("hush"));
        assert_eq!(peak(&rig.play(30.0)), 0.0);
        assert!(!rig.transport.is_silent());
        let heard = rig.play(2.0);
        assert_eq!(
            heard.iter().position(|&x| x != 0.0),
            soon.iter().position(|&x| x != 0.0)
        );
        // An offset delays a sound, and not the values of its bus.
        assert_eq!(heard == soon, delay.starts_with("nudge"), "{delay}");
    }
}

#[test]
fn a_panic_before_any_sound_takes_nothing_from_what_follows() {
    let mut rig = Rig::new("");
    rig.transport.apply(actions("panic\n\nd1 $ s \"bd\""));
    assert_eq!(rig.play(0.5), Rig::new("d1 $ s \"bd\"").play(0.5));
}

#[test]
fn apply_gives_the_cycle_at_which_it_acted() {
    let mut transport = steady("d1 $ s \"a*32\"");
    cues(&mut transport, 1.51);
    let cycle = transport.apply(actions("d1 $ s \"b*32\""));
    assert_eq!(cycle, Time::new(49, 32));
    assert_eq!(cues(&mut transport, 2.0)[0].event.part.start, cycle);
    assert_eq!(transport.apply(actions("setCycle 100")), Time::integer(2));
}

#[test]
fn a_transport_that_is_told_of_a_much_later_time_skips_to_it() {
    let (mut transport, mut times) = (steady("d1 $ s \"a\""), Vec::new());
    for (now, horizon) in [(0.0, 0.25), (7.5, 7.75), (8.0, 8.25)] {
        transport.advance(now, horizon, &mut |cue: &Cue| times.push(cue.seconds));
    }
    assert_eq!(times, [0.0, 8.0]);
    assert!(matches!(transport.notices()[..], [Notice::Skipped(7.5)]));
}

/// The times at which it was told to end its notes.
#[derive(Default)]
struct Port(Vec<f64>);

impl Destinations for Port {
    fn take_cue(&mut self, _: &Cue) -> bool {
        true
    }

    fn end_notes(&mut self, seconds: f64) {
        self.0.push(seconds);
    }
}

#[test]
fn other_destinations_end_their_notes_when_an_action_says_so() {
    let ends_after = |button: Vec<Action>| {
        let (mut transport, mut port) = (steady("d1 $ s \"a\""), Port::default());
        transport.advance(0.0, 0.5, &mut port);
        transport.apply(button);
        transport.advance(0.0, 1.0, &mut port);
        transport.advance(0.0, 2.0, &mut port);
        port.0
    };
    assert_eq!(ends_after(actions("hush")), [0.5]);
    assert_eq!(ends_after(actions("panic")), [0.5]);
    assert_eq!(ends_after(vec![Action::EndNotes]), [0.5]);
    assert_eq!(ends_after(actions("mute 1")), [0.0; 0]);
}
