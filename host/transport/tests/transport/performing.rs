//! Buttons, the clock's commands, control inputs and triggers.

use tidal_lang::{Action, Options, Piece, Source};
use tidal_pattern::{Arc, ControlValue, Key, Operator, Pattern, Stateful, Structure, Time};
use tidal_transport::{Notice, Scheduler};

use crate::{actions, cues, numbers, press, sounds, steady, times};

const THREE: &str = "d1 $ s \"a\"\nd2 $ s \"b\"\nd3 $ s \"c\"";

#[test]
fn solo_and_mute_choose_what_is_heard() {
    let mut transport = steady(THREE);
    let steps = [
        ("mute 1", "b c"),
        ("d1 $ s \"x\"", "b c"),
        ("solo 1\nsolo \"2\"", "x b"),
        ("unsolo 1", "b"),
        ("unsoloAll", "b c"),
        ("unmuteAll\nsolo 11", "x b c"),
        ("mute 2\nmute 3\nunmute 2", "x b"),
        ("_d2 $ s \"b\"", "x"),
        ("only $ d4 $ s \"d\"", "d"),
        ("panic", ""),
    ];
    for (cycle, (code, heard)) in steps.into_iter().enumerate() {
        transport.apply(actions(code));
        assert_eq!(sounds(&mut transport, cycle as f64 + 1.0), heard, "{code}");
    }
}

#[test]
fn list_shows_code_solos_mutes_and_all() {
    let mut transport = steady(&format!("{THREE}\nsolo 1\nmute 2\nall rev\nlist"));
    let code: Vec<_> = THREE.lines().collect();
    let [.., first, second, third] = code[..] else {
        panic!("there are three streams");
    };
    let expected = format!(
        "stream 1 plays line 2 (solo)\n  {first}\nstream 2 plays line 3 (muted)\n  {second}\n\
         stream 3 plays line 4 (silenced by a solo)\n  {third}\n`all` from line 7 applies\n  all rev"
    );
    assert_eq!(transport.notices()[0].to_string(), expected);
}

#[test]
fn all_covers_later_patterns_until_it_is_replaced() {
    let mut transport = steady("all (fast 2)\nd1 $ s \"a\"\nfirst $ s \"b\"");
    assert_eq!(sounds(&mut transport, 1.0), "a b a b");
    press(&mut transport, 1.0, "all id");
    assert_eq!(sounds(&mut transport, 2.0), "a");
}

#[test]
fn an_all_that_fails_costs_no_stream() {
    let mut transport = steady(&format!("{THREE}\nall (\\p -> cat [p, s \"hh*99999999\"])"));
    assert_eq!(sounds(&mut transport, 3.0), "a b c a b c a b c");
    assert!(matches!(transport.notices()[..], [Notice::AllFailed(_)]));
}

#[test]
fn first_plays_cycle_zero_from_now_and_is_forgotten() {
    let mut transport = steady("");
    press(&mut transport, 5.25, "first $ s \"<a x> b\"");
    assert_eq!(sounds(&mut transport, 5.5), "a");
    assert_eq!(times(&mut transport, 9.0), [5.75]);
    assert_eq!(transport.scheduler().playing().count(), 0);
}

#[test]
fn once_picks_other_cycles_but_the_same_in_every_run() {
    let run = || {
        let code = "once $ s \"a\" # n (irand 100000)\n".repeat(3);
        numbers(&mut steady(&code), 4.0, Key::N)
    };
    let picked = run();
    assert!(picked.len() == 3 && picked[0] != picked[1] && picked[1] != picked[2]);
    assert_eq!(picked, run());
}

#[test]
fn set_cycle_renumbers_the_cycles_and_the_seconds_run_on() {
    let mut transport = steady("d1 $ s \"<a b c d>\"");
    transport.end_at(Some(Time::integer(6)));
    press(&mut transport, 2.5, "resetCycles");
    assert_eq!(times(&mut transport, 3.0), [2.5]);
    assert_eq!(sounds(&mut transport, 4.0), "b");
    press(&mut transport, 4.0, "setCycle 1003");
    assert_eq!(sounds(&mut transport, 100.0), "d a");
}

#[test]
fn nudges_are_seconds_at_any_tempo() {
    let mut transport =
        steady("setbpm 480\nnudgeAll 0.25\nd1 $ s \"a b\" # nudge \"0.0625 -0.125\"");
    assert_eq!(times(&mut transport, 0.5), [0.3125, 0.375]);
    press(
        &mut transport,
        0.5,
        "nudgeAll 0\nd1 $ s \"a b\" # nudge 1e9",
    );
    assert_eq!(times(&mut transport, 1.0), [0.5, 0.75]);
    assert!(matches!(transport.notices()[..], [Notice::BadNudge(_)]));
}

#[test]
fn patterns_read_the_inputs_and_the_tempo() {
    let mut transport =
        steady("d1 $ s \"a a\" # speed \"^x\" |+ speed \"^_cps\"\nsetF \"x\" \"10 20\"");
    assert_eq!(numbers(&mut transport, 1.0, Key::SPEED), [11.0, 21.0]);
    press(&mut transport, 1.0, "setF \"x\" 30\nsetcps 2");
    assert_eq!(numbers(&mut transport, 1.5, Key::SPEED), [32.0, 32.0]);
}

#[test]
fn a_piece_reads_the_present() {
    let mut transport = steady("setcps 0.5");
    cues(&mut transport, 5.0);
    let (mut piece, _) = Piece::load(Source::new("piece.tidal", ""), Options::default());
    piece.observe(transport.scheduler().moment());
    let update = piece.save(Source::new("piece.tidal", "getnow\ngetcps\ngetbpm"));
    transport.apply(update.actions);
    let shown: Vec<String> = transport.notices().iter().map(Notice::to_string).collect();
    assert_eq!(shown, ["5 % 2", "1 % 2", "120 % 1"]);
}

#[test]
fn a_counter_moves_once_an_onset_in_order_of_time() {
    let counter = ControlValue::State(Stateful::new(|inputs| {
        let count = inputs
            .get("count")
            .and_then(ControlValue::as_f64)
            .unwrap_or(0.0);
        inputs.insert("count".into(), (count + 1.0).into());
        Ok(count.into())
    }));
    let counting = || {
        let mut actions = actions("d1 $ s \"a a\"\nd2 $ s \"~ b ~ b\"");
        for action in &mut actions {
            if let Action::Play { pattern, .. } = action {
                let counts = Pattern::pure(counter.clone()).control(Key::N);
                *pattern = pattern.combine(Operator::KeepRight, Structure::Left, &counts);
            }
        }
        let mut transport = steady("");
        transport.apply(actions);
        transport
    };
    assert_eq!(
        numbers(&mut counting(), 1.5, Key::N),
        [0.0, 1.0, 2.0, 3.0, 4.0, 5.0]
    );
    let mut seen = Vec::new();
    Scheduler::from(counting()).query(&Arc::new(Time::new(1, 8), 1), |stream, event| {
        seen.push(format!("{stream} {:?}", event.value.number(Key::N)));
    });
    assert_eq!(
        seen,
        ["1 None", "2 Some(0.0)", "1 Some(1.0)", "2 Some(2.0)"]
    );
}

#[test]
fn triggers_start_a_pattern_from_its_beginning() {
    let triggers = [
        ("trigger", 101.75),
        ("qtrigger", 102.0),
        ("rtrigger", 102.0),
        ("ftrigger", 101.0),
        ("mt 4", 104.0),
        ("triggerWith (+ 1)", 102.75),
    ];
    for (trigger, zero) in triggers {
        let mut transport = steady("");
        let code = format!("d1 $ {trigger} $ filterWhen (== 1) $ s \"a\"");
        press(&mut transport, 101.75, &code);
        assert_eq!(times(&mut transport, 110.0), [zero + 1.0], "{trigger}");
    }
}

#[test]
fn a_trigger_starts_anew_with_the_cycles() {
    let mut transport = steady("");
    press(&mut transport, 7.0, "d1 $ qt $ s \"<a b c d>\"");
    press(&mut transport, 9.0, "resetCycles");
    assert_eq!(sounds(&mut transport, 11.0), "a b");
}
