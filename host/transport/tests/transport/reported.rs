//! Faults that users of Tidal and Strudel have reported.

use tidal_lang::{Options, Piece, Source};
use tidal_pattern::{Arc, Key};
use tidal_transport::Scheduler;

use crate::{actions, cues, numbers, playing, press, sounds, steady, times};

#[test]
fn a_slip_is_refused_at_once_and_everything_plays_on() {
    let slips = [
        ("n (fastFromList [0,0..3]) # s \"arpy\"", "100000 items"),
        ("stack (repeat (s \"a\"))", "100000 items"),
        ("s \"hh*99999999\"", "too much work"),
        ("s \"bd hh*99999999\"", "too much work"),
        ("stack [s \"bd*2\", n \"<0 1 ¤>*8\" # s \"arpy\"]", "`¤`"),
        ("cat [s \"bd\", s \"cp(3,8,<2)\"]", "still open"),
        ("iter \"2.5\" $ s \"bd sn\"", "whole number"),
        ("chop \"<2 2.5>\" $ s \"bd sn\"", "whole number"),
        ("s \"bd(3.5,8)\"", "whole number"),
    ];
    let version = |one: &str| Source::new("piece.tidal", &format!("d1 $ {one}\nd2 $ s \"b\""));
    for (slip, message) in slips {
        let (mut piece, loaded) = Piece::load(version("s \"a\""), Options::default());
        let mut transport = steady("");
        transport.apply(loaded.actions);
        let saved = piece.save(version(slip));
        let told = saved.diagnostics[0].message();
        assert!(told.contains(message), "{slip}: {told}");
        transport.apply(saved.actions);
        assert_eq!(sounds(&mut transport, 2.0), "a b a b", "{slip}");
    }
}

#[test]
fn nested_choices_keep_up() {
    for change in [
        "sometimes (# pan 0)",
        "fix (# pan 0) (s \"hh\")",
        "often (# speed 2)",
        "someCycles (# pan 1)",
    ] {
        for depth in [14, 28] {
            let mut transport = steady(&format!(
                "d1 $ (!! {depth}) $ iterate ({change}) $ s \"hh*8\""
            ));
            assert_eq!(times(&mut transport, 2.0).len(), 16, "{change}");
        }
    }
}

#[test]
fn zeros_and_empty_groups_are_silent() {
    let zeros = [
        "s \"sn/0\"",
        "s \"sn(3,0)\"",
        "s \"{}\"",
        "s \"<>\"",
        "linger 0 $ s \"sn\"",
        "slow 0 $ s \"sn\"",
        "cat []",
        "ply 0 $ s \"sn\"",
    ];
    for zero in zeros {
        let mut transport = steady(&format!("d1 $ {zero}\nd2 $ s \"b\""));
        assert_eq!(sounds(&mut transport, 2.0), "b b", "{zero}");
    }
}

#[test]
fn what_plays_is_what_a_query_shows() {
    for change in [
        "bite 2 \"0@3 1@4\"",
        "chew 3 \"2 0@2\"",
        "rot 1 . fast 1.5",
        "shuffle 3",
    ] {
        let code = format!("d1 $ {change} $ n \"0 7\" # s \"arpy\"");
        let mut shown = Vec::new();
        Scheduler::from(steady(&code)).query(&Arc::new(0, 3), |_, event| {
            let n = event.value.number(Key::N);
            shown.extend(event.has_onset().then_some((event.part.start, n)));
        });
        shown.sort_by(|a, b| a.0.cmp(&b.0));
        assert!(!shown.is_empty(), "{change}");
        for cps in [0.125, 1.0, 64.0] {
            let played = cues(&mut playing(&format!("setcps {cps}\n{code}")), 3.0 / cps);
            let played = played
                .into_iter()
                .map(|cue| (cue.event.part.start, cue.event.value.number(Key::N)));
            assert_eq!(played.collect::<Vec<_>>(), shown, "{change} at {cps}");
        }
    }
}

#[test]
fn transitions_keep_the_orbit() {
    for transition in [
        "xfade 3",
        "xfade \"3\"",
        "clutch 3",
        "jumpIn 3 1",
        "anticipate 3",
    ] {
        let mut transport = steady("d3 $ s \"bd*2\"");
        press(&mut transport, 1.0, &format!("{transition} $ s \"hh*4\""));
        let mut orbits = numbers(&mut transport, 11.0, Key::ORBIT);
        orbits.dedup();
        assert_eq!(orbits, [2.0], "{transition}");
    }
}

#[test]
fn a_transition_after_hush_starts_from_silence() {
    for (stop, transition) in [
        ("hush", "clutchIn 1 2"),
        ("panic", "xfadeIn \"1\" 2"),
        ("hush", "histpan 1 4"),
    ] {
        let mut transport = steady("d1 $ s \"cp*4\"");
        press(&mut transport, 1.0, stop);
        press(&mut transport, 2.0, &format!("{transition} $ s \"hh*4\""));
        let heard = sounds(&mut transport, 6.0);
        assert!(
            heard.contains("hh") && !heard.contains("cp"),
            "{transition}"
        );
    }
}

#[test]
fn qtrigger_starts_a_sequence_from_its_beginning() {
    let mut transport = steady("");
    press(
        &mut transport,
        500.25,
        "d1 $ qtrigger $ seqP [(0,2,s \"bd\"),(2,4,s \"cp\")]",
    );
    assert_eq!(sounds(&mut transport, 501.0), "");
    assert_eq!(sounds(&mut transport, 510.0), "bd bd cp cp");
}

#[test]
fn a_stream_of_tempo_alone_sets_it() {
    let mut transport = steady("d1 $ cps 0.7");
    cues(&mut transport, 1.0);
    assert_eq!(
        (
            transport.scheduler().moment().cps,
            transport.notices().len()
        ),
        (0.7, 0)
    );
}

#[test]
fn at_a_slow_tempo_an_edit_takes_the_next_onset() {
    let mut transport = playing("setcps 0.02\nd1 $ s \"hh*200\"");
    cues(&mut transport, 1.2);
    transport.apply(actions("d1 $ s \"cp*200\""));
    assert_eq!(sounds(&mut transport, 1.3), "cp");
}
