//! Events as OSC messages.

use rosc::OscType::{self, Float, Int};
use tidal_lang::{Action, Schedule, Setup, Shape, Target};

use crate::{Port, actions, play, wait_for_notice};

fn target(port: &Port, schedule: Schedule, shape: Shape) -> Target {
    let mut target = Target::superdirt("127.0.0.1", port.number());
    (target.bus_port, target.schedule, target.shapes) = (None, schedule, vec![shape]);
    target
}

fn connect(target: Target) -> Vec<Action> {
    let mut setup = Setup::default();
    (setup.targets, setup.listen) = (vec![target], None);
    vec![Action::Connect(setup)]
}

fn arg_list(path: &str) -> Shape {
    Shape::ArgList {
        path: path.into(),
        args: vec![("n".into(), None), ("pan".into(), Some(0.5.into()))],
    }
}

#[test]
fn superdirt_gets_every_control_by_name_in_a_timed_bundle() {
    let dirt = Port::open();
    let _player = play(
        &dirt,
        vec![],
        r#"d2 $ s "bd:3 sn" # cut 1 # nudge "0 0.125""#,
    );
    let [first, second] = [(); 2].map(|()| dirt.next_at("/dirt/play"));
    let expected: [(&str, OscType); 9] = [
        ("_id_", "2".into()),
        ("cps", Float(1.0)),
        ("cut", Int(1)),
        ("cycle", Float(0.0)),
        ("delta", Float(0.5)),
        ("n", Float(3.0)),
        ("nudge", Float(0.0)),
        ("orbit", Int(1)),
        ("s", "bd".into()),
    ];
    let expected = expected.map(|(name, value)| [name.into(), value]);
    assert_eq!(first.message.args, expected.as_flattened());
    let gap = second.due.unwrap() - first.due.unwrap();
    assert!((gap - 0.625).abs() < 0.03, "{gap}");
}

#[test]
fn busses_take_their_numbers_from_the_handshake() {
    let (dirt, server) = (Port::open(), Port::open());
    let player = play(&dirt, vec![], "");
    let greeting = dirt.next_at("/dirt/handshake");
    let port = ["&serverPort".into(), Int(server.number().into())];
    let reply = [&port[..], &["&controlBusIndices".into(), Int(70), Int(80)]].concat();
    dirt.send(greeting.from, "/dirt/handshake/reply", reply);
    wait_for_notice(&player, "has answered");

    player.apply(actions(r#"d1 $ s "bd" # lpfbus 3 440"#));
    assert_eq!(
        dirt.next_at("/dirt/play").get("cutoff"),
        Some(&"c80".into())
    );
    assert_eq!(
        server.next_at("/c_set").message.args,
        [Int(80), Float(440.0)]
    );
}

#[test]
fn the_first_sound_waits_for_the_answer_to_the_handshake() {
    let dirt = Port::open();
    let _player = std::thread::scope(|scope| {
        scope.spawn(|| {
            let greeting = dirt.next_at("/dirt/handshake");
            std::thread::sleep(std::time::Duration::from_millis(40));
            let reply = vec!["&controlBusIndices".into(), Int(70), Int(80)];
            dirt.send(greeting.from, "/dirt/handshake/reply", reply);
        });
        play(&dirt, vec![], r#"d1 $ s "bd" # cutoffrecv 1"#)
    });
    let first = dirt.next_at("/dirt/play");
    assert_eq!(first.get("cycle"), Some(&Float(0.0)));
    assert_eq!(first.get("cutoff"), Some(&"c80".into()));
}

#[test]
fn panic_reaches_superdirt_as_its_sound() {
    let dirt = Port::open();
    let player = play(&dirt, vec![], "");
    player.apply(vec![Action::Panic]);
    let sent = dirt.next_at("/dirt/play");
    assert_eq!(sent.get("s"), Some(&"superpanic".into()));
}

#[test]
fn an_argument_list_has_defaults_and_leaves_out_what_lacks_a_value() {
    let (dirt, visuals) = (Port::open(), Port::open());
    let target = target(
        &visuals,
        Schedule::BundleStamp,
        arg_list("/{s}/{mode=plain}"),
    );
    let _player = play(&dirt, connect(target), r#"d1 $ s "a b:2""#);
    let message = visuals.next().message;
    assert_eq!(message.addr, "/b/plain");
    assert_eq!(message.args, [Float(2.0), Float(0.5)]);
}

#[test]
fn a_stamped_message_has_its_time_less_the_latency_in_front() {
    let (dirt, visuals) = (Port::open(), Port::open());
    let mut target = target(&visuals, Schedule::MessageStamp, arg_list("/note"));
    target.latency = 0.25;
    let _player = play(&dirt, connect(target), r#"d1 $ s "a:1""#);
    let args = visuals.next().message.args;
    let [Int(seconds), Int(microseconds), Float(1.0), Float(0.5)] = args[..] else {
        panic!("{args:?}");
    };
    let stamp = f64::from(seconds) + f64::from(microseconds) / 1e6;
    assert!((dirt.next_at("/dirt/play").due.unwrap() - 0.25 - stamp).abs() < 1e-4);
}

#[test]
fn a_live_message_is_held_until_it_is_due() {
    let (dirt, visuals) = (Port::open(), Port::open());
    let target = target(&visuals, Schedule::Live, arg_list("/note"));
    let _player = play(&dirt, connect(target), r#"d1 $ s "a:1""#);
    let live = visuals.next();
    assert_eq!(live.due, None);
    assert!(live.arrived > dirt.next_at("/dirt/play").due.unwrap() - 1e-3);
}

#[test]
fn a_piece_cannot_send_to_another_machine() {
    let dirt = Port::open();
    let player = play(
        &dirt,
        connect(Target::superdirt("elsewhere.invalid", 9)),
        "",
    );
    wait_for_notice(
        &player,
        "nothing is sent to SuperDirt at elsewhere.invalid:9",
    );
}

#[test]
fn an_editor_is_told_again_and_again_which_step_sounds() {
    let (dirt, editor) = (Port::open(), Port::open());
    let path = "/editor/highlights".into();
    let target = target(&editor, Schedule::Live, Shape::Context { path });
    let _player = play(
        &dirt,
        connect(target),
        r#"d1 $ s (deltaContext 7 4 "bd sn:2")"#,
    );
    let place = |start, end| [Int(start), Int(5), Int(end), Int(5)];
    let mut second_steps = 0;
    while second_steps < 3 {
        let args = editor.next_at("/editor/highlights").message.args;
        assert_eq!(args[..2], ["1".into(), Float(500_000.0)]);
        let is_first = args[2].clone().float().unwrap().fract() == 0.0;
        assert_eq!(
            args[3..],
            if is_first {
                place(8, 10)
            } else {
                place(11, 15)
            }
        );
        second_steps += usize::from(!is_first);
    }
}
