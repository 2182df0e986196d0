//! Control input and the playback controls.

use std::net::SocketAddr;
use std::time::{Duration, Instant};

use rosc::OscType::{Double, Float, Int};
use tidal_host::{Notice, Player, Snapshot};
use tidal_lang::{Options, Piece, Source};

use crate::{PATIENCE, Port, play, play_with, wait_for_notice};

#[track_caller]
fn wait_for<T>(mut found: impl FnMut() -> Option<T>) -> T {
    let started = Instant::now();
    loop {
        if let Some(found) = found() {
            return found;
        }
        assert!(started.elapsed() < PATIENCE);
        std::thread::sleep(Duration::from_millis(5));
    }
}

pub(crate) fn address(player: &Player) -> SocketAddr {
    wait_for(|| {
        player.notices().find_map(|notice| match notice {
            Notice::Listening(address) => Some(address),
            _ => None,
        })
    })
}

#[test]
fn patterns_read_what_ctrl_sets() {
    let (dirt, knobs) = (Port::open(), Port::open());
    let player = play(
        &dirt,
        vec![],
        r#"d1 $ s (segment 8 $ cS "bd" "drum") # pan (cF 0 "74")"#,
    );
    let to = address(&player);
    knobs.send(to, "/ctrl", vec![Int(74), Float(0.25)]);
    knobs.send(to, "/ctrl", vec!["drum".into(), "sn".into()]);
    let changed = wait_for(|| {
        Some(dirt.next_at("/dirt/play")).filter(|play| play.get("s") == Some(&"sn".into()))
    });
    assert_eq!(changed.get("pan"), Some(&Float(0.25)));
}

#[test]
fn the_playback_controls_work_the_desk_and_the_clock() {
    let (dirt, knobs) = (Port::open(), Port::open());
    let player = play(&dirt, vec![], "d1 $ s \"bd\"\n\np \"bass\" $ s \"jvbass\"");
    let (to, monitor) = (address(&player), player.monitor());
    let until =
        |done: &dyn Fn(&Snapshot) -> bool| wait_for(|| done(&monitor.snapshot()).then_some(()));
    for (address, args, audible) in [
        ("/mute", vec![Int(1)], &[false, true][..]),
        ("/solo", vec!["1".into()], &[true, false]),
        ("/unsoloAll", vec![], &[false, true]),
        ("/muteAll", vec![], &[false, false]),
        ("/unmute", vec!["bass".into()], &[false, true]),
        ("/unmuteAll", vec![], &[true, true]),
        ("/silence", vec![Int(1)], &[true]),
        ("/hush", vec![], &[]),
    ] {
        knobs.send(to, "/solo", vec!["nobody".into()]);
        knobs.send(to, address, args);
        until(&|now| now.lanes.iter().map(|lane| &lane.audible).eq(audible));
    }
    knobs.send(to, "/setbpm", vec![Float(120.0)]);
    until(&|now| now.cps == 0.5);
    knobs.send(to, "/setCycle", vec![Double(5000.0)]);
    until(&|now| now.cycle >= 5000.0);
}

#[test]
fn nonsense_and_floods_are_told_of_and_the_music_goes_on() {
    let (dirt, noise) = (Port::open(), Port::open());
    let player = play(&dirt, vec![], r#"d1 $ s "bd*8""#);
    let to = address(&player);
    noise.send(to, "/setcps", vec![Float(f32::NAN)]);
    wait_for_notice(&player, "`/setcps`: it takes a number");
    noise.send(to, "/dirt/play", vec!["s".into(), "bd".into()]);
    wait_for_notice(&player, "`/dirt/play`: there is no such address");

    let nested = (0..3000).fold(b"/x\0\0,\0\0\0".to_vec(), |inner, _| {
        let length = (inner.len() as u32).to_be_bytes();
        [&b"#bundle\0\0\0\0\0\0\0\0\x01"[..], &length, &inner].concat()
    });
    // Some systems take no datagram this large.
    let _ = noise.0.send_to(&nested, to);
    let mut random = fastrand::Rng::with_seed(8);
    for count in 0..20_000 {
        let bytes: Vec<u8> = (0..count % 40).map(|_| random.u8(..)).collect();
        let _ = noise.0.send_to(&bytes, to);
        noise.send(to, "/ctrl", vec![Int(count), Int(count)]);
    }
    wait_for(|| {
        noise.send(to, "/setcps", vec![Float(2.0)]);
        (dirt.next_at("/dirt/play").get("cps") == Some(&Float(2.0))).then_some(())
    });
    assert!(player.moment().inputs.len() <= 1025 && player.notices().count() < 30);
}

#[test]
fn a_port_that_is_taken_is_told_of_and_used_once_it_is_free() {
    let (dirt, taken) = (Port::open(), Port::open());
    let wanted = taken.0.local_addr().unwrap();
    let player = play_with(&dirt, vec![], r#"d1 $ s "bd""#, wanted);
    wait_for_notice(&player, "no OSC is taken on");
    dirt.next_at("/dirt/play");
    drop(taken);
    assert_eq!(address(&player), wanted);
}

#[test]
fn the_mixer_is_worked_and_read() {
    let (dirt, desk) = (Port::open(), Port::open());
    let player = play(&dirt, vec![], "d1 $ s \"bd\"");
    let mut options = Options::default();
    options.literal = true;
    player.apply(
        Piece::load(Source::new("a", "all (# gain 0.9)"), options)
            .1
            .actions,
    );
    let to = address(&player);
    desk.send(to, "/volume", vec![Float(0.5)]);
    wait_for_notice(&player, "do nothing to what SuperDirt plays");
    desk.send(to, "/volume", vec![Float(9.0)]);
    wait_for_notice(&player, "`/volume`: it takes a number");
    desk.send(to, "/fader", vec![Int(1), Float(0.25)]);
    let status = || {
        desk.send(to, "/status", vec![]);
        desk.next_at("/status/reply")
    };
    let now = wait_for(|| Some(status()).filter(|it| it.get("fader:1") == Some(&Float(0.25))));
    let values = ["volume", "bpm", "mute:1", "all"].map(|name| now.get(name).cloned());
    assert_eq!(
        values,
        [Float(0.5), Float(240.0), Int(0), "all (# gain 0.9)".into()].map(Some)
    );
    desk.send(to, "/panic", vec![]);
    wait_for(|| status().get("fader:1").is_none().then_some(()));
}
