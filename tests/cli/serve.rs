//! `serve`, and `--superdirt` sending to it.

use std::fs::File;
use std::net::UdpSocket;
use std::process::Stdio;

use rosc::{OscMessage, OscPacket, OscType};

use crate::audio::{RATE, clicks, peak};
use crate::running::{Running, WITH_SOUND_CARD, undisturbed};
use crate::studio::{PROGRAM, Studio};

/// Serves on a free port, and gives its address.
fn serve(studio: &Studio) -> (Running, String) {
    let mut command = studio.command(WITH_SOUND_CARD);
    command.args([
        "card.wav",
        PROGRAM,
        "serve",
        "--listen=0",
        "--samples=banks",
    ]);
    let mut running = Running::start(studio, &mut command);
    running.wait_for("listening for OSC on ");
    let log = running.log();
    let address = log.split("OSC on ").nth(1).unwrap().lines().next().unwrap();
    (running, address.into())
}

#[test]
fn a_piece_played_through_it_is_evenly_spaced_and_keeps_its_controls() {
    let (audio, log) = undisturbed(|studio| {
        let (mut running, address) = serve(studio);
        studio.write(
            "piece.tidal",
            "setcps 1\n\nd1 $ s \"click*8\" # pan \"<0 1>\"",
        );
        let options = [
            "--superdirt",
            &address,
            "--cycles=3",
            "--lookahead=0.5",
            "--listen=off",
        ];
        let status = (studio.command(PROGRAM).arg("piece.tidal").args(options))
            .stdin(Stdio::null())
            .stderr(File::create(studio.path("front")).unwrap())
            .status();
        assert!(status.unwrap().success());
        running.wait_until("every click", |running| {
            clicks(&running.heard().left).len() >= 16
        });
        let audio = running.heard();
        (
            running,
            (audio, String::from_utf8(studio.read("front")).unwrap()),
        )
    });
    assert!(log.contains("has answered"), "{log}");
    let (left, right) = (clicks(&audio.left), clicks(&audio.right));
    assert_eq!((left.len(), right.len()), (16, 8));
    let all = [&left[..8], &right, &left[8..]].concat();
    for gap in all.windows(2).map(|pair| pair[1] - pair[0]) {
        assert!(gap.abs_diff(RATE / 8) <= RATE / 1000, "{all:?}");
    }
}

#[test]
fn the_sound_superpanic_cuts_a_runaway_echo() {
    let studio = Studio::new();
    let (mut running, address) = serve(&studio);
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    let play = |args: Vec<OscType>| {
        let addr = "/dirt/play".into();
        let packet = rosc::encoder::encode(&OscPacket::Message(OscMessage { addr, args }));
        socket.send_to(&packet.unwrap(), &address).unwrap();
    };
    let echo = [("delay", 1.0), ("delaytime", 0.05), ("delayfeedback", 1.0)];
    let echo = echo.map(|(name, value)| [name.into(), OscType::Float(value)]);
    play([&["s".into(), "stairs".into()], echo.as_flattened()].concat());
    let last_peak = |running: &mut Running| {
        let heard = running.heard().left;
        peak(&heard[heard.len().saturating_sub(RATE / 4)..])
    };
    running.wait_until("the echo", |running| last_peak(running) > 0.1);
    play(vec!["sound".into(), "superpanic".into()]);
    running.wait_until("silence", |running| last_peak(running) == 0.0);
    assert!(!running.log().contains("superpanic"), "{}", running.log());
}

#[test]
fn addresses_are_checked() {
    let studio = Studio::new();
    (studio.run(&["serve", "--listen", "somewhere"])).assert_fails(2, "give a port");
    (studio.run(&["piece.tidal", "--superdirt", "57120"]))
        .assert_fails(2, "give a host and a port");
}
