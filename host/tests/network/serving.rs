//! Standing in for SuperDirt. What it would play is read from another SuperDirt, to which it sends that on.

use std::net::SocketAddr;

use rosc::OscType::{self, Blob, Float, Int};
use tidal_host::{Library, Listen, PlaySettings, Player, Scheduler};

use crate::listening::address;
use crate::{Port, Received, wait_for_notice};

struct Served {
    player: Player,
    address: SocketAddr,
    front: Port,
    behind: Port,
}

impl Served {
    fn start() -> Self {
        let behind = Port::open();
        let mut settings = PlaySettings::default();
        settings.superdirt = Some(("127.0.0.1".into(), behind.number()));
        settings.listen = Listen::Off;
        settings.serve = vec![([127, 0, 0, 1], 0).into()];
        let player = Player::start(Scheduler::new(), Library::built_in(), settings).unwrap();
        Self {
            address: address(&player),
            player,
            front: Port::open(),
            behind,
        }
    }

    fn play(&self, controls: &[(&str, OscType)]) -> Received {
        let args = (controls.iter()).flat_map(|(name, value)| [(*name).into(), value.clone()]);
        self.front.send(self.address, "/dirt/play", args.collect());
        self.behind.next_at("/dirt/play")
    }
}

#[test]
fn a_midinote_overrules_the_note_and_the_octave() {
    let served = Served::start();
    let strudel = served.play(&[
        ("s", "superpiano".into()),
        ("note", "c4".into()),
        ("octave", Float(3.0)),
        ("midinote", Float(60.0)),
    ]);
    assert_eq!(strudel.get("note"), Some(&Float(0.0)));
    assert_eq!(
        (strudel.get("octave"), strudel.get("midinote")),
        (None, None)
    );

    let sardine = served.play(&[("midinote", Int(67)), ("sound", "arpy:2".into())]);
    let found = ["s", "n", "note"].map(|name| sardine.get(name).cloned());
    assert_eq!(found, ["arpy".into(), Float(2.0), Float(7.0)].map(Some));
}

#[test]
fn a_bank_goes_in_front_of_a_sound_but_not_of_an_s() {
    let served = Served::start();
    for (control, given) in [("sound", "bd"), ("s", "808bd")] {
        let played = served.play(&[(control, given.into()), ("bank", "808".into())]);
        assert_eq!(played.get("s"), Some(&"808bd".into()));
        assert_eq!(played.get("bank"), None);
    }
}

#[test]
fn the_bytes_of_a_sysex_are_kept() {
    let bytes = Blob(vec![240, 125, 1, 247]);
    let played = Served::start().play(&[("s", "midi".into()), ("array", bytes.clone())]);
    assert_eq!(played.get("array"), Some(&bytes));
}

#[test]
fn several_busses_are_set_by_one_message() {
    let (served, server) = (Served::start(), Port::open());
    let greeting = served.behind.next_at("/dirt/handshake");
    let reply = vec!["&serverPort".into(), Int(server.number().into())];
    (served.behind).send(greeting.from, "/dirt/handshake/reply", reply);
    wait_for_notice(&served.player, "has answered");
    for address in ["/dirt/setControlBus", "/c_set"] {
        let pairs = vec![Int(3), Float(0.5), Int(4), Float(440.0)];
        served.front.send(served.address, address, pairs.clone());
        let set = [(); 2].map(|()| server.next_at("/c_set").message.args);
        assert_eq!(set.concat(), pairs);
    }
}

#[test]
fn it_answers_a_greeting_and_tells_a_synths_controls() {
    let served = Served::start();
    let ask = |address, args| served.front.send(served.address, address, args);
    ask("/dirt/hello", vec![]);
    assert_eq!(served.front.next().message.addr, "/dirt/hello/reply");

    ask("/dirt/synth-info", vec!["superfm".into()]);
    let reply = served.front.next_at("/dirt/synth-info/reply").message;
    let words = reply.args[0].clone().string().unwrap();
    assert!(words.starts_with("superfm sustain freq pan "), "{words}");
    for control in ["ratio6", "mod16", "eglevel64"] {
        assert!(words.split(' ').any(|word| word == control), "{words}");
    }
    ask("/dirt/synth-info", vec!["bd".into()]);
    wait_for_notice(&served.player, "it takes the name of a built-in synth");
}
