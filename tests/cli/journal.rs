//! The journal of a set: keeping it, and rendering, playing and listing it.

mod keeping;
mod using;

use std::fs;
use std::io::{self, Write};
use std::net::UdpSocket;
use std::os::unix::net::UnixStream;
use std::process::Stdio;
use std::thread;

use rosc::{OscMessage, OscPacket, OscType};

use crate::audio::{Audio, RATE, assert_same};
use crate::running::{Running, undisturbed};
use crate::studio::{Outcome, PROGRAM, Studio};

const KEPT: [&str; 2] = ["--journal=gig.journal", "--record=gig.wav"];

fn journal(studio: &Studio) -> String {
    fs::read_to_string(studio.path("gig.journal")).unwrap_or_default()
}

/// Does something to a set, and waits until its journal has one more `entry` and it has played on a little.
#[track_caller]
fn perform(studio: &Studio, running: &mut Running, entry: &str, action: impl FnOnce()) {
    let before = journal(studio).matches(entry).count();
    action();
    running.wait_until(entry, |_| journal(studio).matches(entry).count() > before);
    play_on(studio, running, 0.15);
}

fn play_on(studio: &Studio, running: &mut Running, seconds: f64) {
    let bytes = || studio.path("gig.wav").metadata().map_or(0, |it| it.len());
    let enough = bytes() + (8.0 * RATE as f64 * seconds) as u64;
    running.wait_until("more sound", |_| bytes() > enough);
}

fn render(studio: &Studio, options: &[&str]) -> (Outcome, Audio) {
    let outcome = studio.run(&[&["render", "gig.journal", "-o", "again.wav"], options].concat());
    (outcome.succeeded(), Audio::read(&studio.path("again.wav")))
}

/// The keys of a stage view that is attached to the set.
fn keyboard(studio: &Studio) -> impl Fn(char) + use<> {
    let socket = fs::read_dir(studio.path("tidal-synth")).unwrap().next();
    let mut line = UnixStream::connect(socket.unwrap().unwrap().path()).unwrap();
    writeln!(line, r#"{{"Stage":{{"has_colour":false}}}}"#).unwrap();
    let mut screen = line.try_clone().unwrap();
    thread::spawn(move || io::copy(&mut screen, &mut io::sink()));
    move |key| writeln!(&line, r#"{{"Press":{{"Char":"{key}"}}}}"#).unwrap()
}

const FIRST: &str = r#"setcps 2

riff = n "0 3 7 12"

d1 $ s "bd*2 [~ sn] hh*3" # room 0.3 # lpf (cF 4000 "cutoff")

d2 $ s "stairs*4" # nCountTo "tally" 5 # speed (cF 0 "tally" + 1) # cut 1 # gain 0.7

d3 $ degradeBy 0.3 $ riff # s "supersaw" # delay 0.4 # delaytime 0.11 # delayfeedback 0.4
"#;

#[test]
fn a_set_with_every_kind_of_change_renders_to_its_recording() {
    let (recorded, rendered, text) = undisturbed(|studio| {
        let port = UdpSocket::bind("127.0.0.1:0")
            .unwrap()
            .local_addr()
            .unwrap();
        studio.write("piece.tidal", FIRST);
        let listen = format!("--listen={port}");
        let mut running = Running::on_card(studio, &["piece.tidal", KEPT[0], KEPT[1], &listen]);
        running.wait_for("following");
        play_on(studio, &mut running, 0.5);
        let (press, socket) = (keyboard(studio), UdpSocket::bind("127.0.0.1:0").unwrap());
        let osc = |address: &str, args: Vec<OscType>| {
            let addr = address.to_owned();
            let packet = rosc::encoder::encode(&OscPacket::Message(OscMessage { addr, args }));
            socket.send_to(&packet.unwrap(), port).unwrap();
        };
        let save = |text: &str| studio.write("piece.tidal", text);
        let send = |code: &str| drop(studio.run(&["send", code]).succeeded());
        let second = FIRST
            .replace("0 3 7 12", "5 <1 2> 9")
            .replace("d1 $", "xfadeIn 1 2 $ fast 2 $");
        let edit = r#"{"edit":"#;
        let changes: [(&str, &dyn Fn()); 19] = [
            (edit, &|| save(&second)),
            (r#""errors":1"#, &|| {
                save(&second.replace("degradeBy", "degradBy"))
            }),
            (r#"["cutoff",712.25]"#, &|| {
                osc("/ctrl", vec!["cutoff".into(), 712.25_f32.into()])
            }),
            (r#"{"mute":["1",true]}"#, &|| press('m')),
            (r#"{"mute":["1",false]}"#, &|| press('m')),
            (edit, &|| {
                send("clutchIn 3 1 $ riff |+ n 12 # s \"arpy\" # orbit 3")
            }),
            (edit, &|| {
                send("getnow >>= \\now -> d4 $ (pure now) ~> s \"cp ~ ~\"")
            }),
            (r#"{"cps":"#, &|| press('>')),
            (r#"{"fader":["2","#, &|| {
                osc("/fader", vec![2.into(), 0.37_f32.into()])
            }),
            (r#"{"volume":"#, &|| press('-')),
            (r#""does":"back""#, &|| press('[')),
            (r#"{"cps":"#, &|| osc("/setcps", vec![2.63_f32.into()])),
            (edit, &|| send("once $ s \"<bd sn cp>*3\" # speed rand")),
            (r#""cut-sounds""#, &|| press('p')),
            (r#"{"mute":["2",false]}"#, &|| press('h')),
            (r#"{"cycle":"0"}"#, &|| osc("/resetCycles", Vec::new())),
            (edit, &|| send("master $ lpf 900")),
            (edit, &|| {
                press('l');
                send("d4 $ s \"hh*5\" # cps \"<3 2.5>\"");
            }),
            (edit, &|| {
                save(&format!(
                    "{FIRST}\ninstrument \"ping\" $ S.noise * S.perc 0.005 0.1\n\nd5 $ s \"ping*3\""
                ))
            }),
        ];
        for (entry, change) in changes {
            perform(studio, &mut running, entry, change);
        }
        play_on(studio, &mut running, 0.5);
        assert_eq!(running.end_with("INT"), Some(0));
        assert_eq!(
            running.log().matches("error").count(),
            1,
            "{}",
            running.log()
        );
        fs::remove_file(studio.path("piece.tidal")).unwrap();
        let (outcome, rendered) = render(studio, &[]);
        assert!(
            !outcome.err.contains("warning") && !outcome.err.contains("error"),
            "{}",
            outcome.err
        );
        (
            running,
            (
                Audio::read(&studio.path("gig.wav")),
                rendered,
                journal(studio),
            ),
        )
    });
    assert_same(&recorded, &rendered, &text);
    assert!(text.len() < 10_000, "{text}");
}

#[test]
fn a_prompts_set_renders_without_its_boot_file_scripts_and_synthdefs() {
    let studio = Studio::new();
    let synth = |level| {
        format!("SynthDef(\\own, {{ |out| Out.ar(out, PlayBuf.ar(2, ~file) * {level}) }}).add;")
    };
    studio.write("rig/start.scd", "~file = Buffer.read(s, \"../banks/stairs/0.wav\".resolveRelative);\n\"own.sc\".loadRelative;");
    studio.write("rig/own.sc", synth(0.3));
    studio.write("rig/level.scsyndef", include_bytes!("level.scsyndef"));
    studio.write(
        "Boot.hs",
        "let twice = fast 2\n\ninstrument \"ping\" $ S.sine 900 * S.perc 0.005 0.1\n",
    );
    studio.write(
        "more.tidal",
        "let beat = s \"bd ping\"\n\nsetF \"wet\" \"<0.1 0.5>\"\n",
    );
    studio.write("Helpers.hs", "module Helpers where\n\nthrice = fast 3\n");
    let mut command = studio.command(PROGRAM);
    command.args([
        "repl",
        "--boot=Boot.hs",
        "--synthdefs=rig",
        "--listen=off",
        "--lookahead=0.5",
    ]);
    let (mut running, keyboard) =
        Running::typed_to(&studio, command.args(KEPT).stdout(Stdio::null()));
    let mut enter = |code: &str| {
        let enter = || writeln!(&keyboard, "{code}").unwrap();
        perform(&studio, &mut running, r#"{"edit":"#, enter);
    };
    enter("setcps 2\n:script more.tidal\n:load Helpers\nd1 $ twice beat");
    enter("d2 $ thrice $ s \"own level\" # gain 0.7");
    enter(
        "getState \"wet\" >>= \\wet -> d3 $ s \"cp*2\" # room (pure (maybe 0 (fromMaybe 0 . getF) wet))",
    );
    perform(&studio, &mut running, "\nrig ", || {
        studio.write("rig/own.sc", synth(0.9))
    });
    play_on(&studio, &mut running, 1.0);
    drop(keyboard);
    assert_eq!(running.wait_for_exit(), Some(0));
    assert!(!running.log().contains("error"), "{}", running.log());

    fs::remove_dir_all(studio.path("rig")).unwrap();
    for file in ["Boot.hs", "more.tidal", "Helpers.hs"] {
        fs::remove_file(studio.path(file)).unwrap();
    }
    let recorded = Audio::read(&studio.path("gig.wav"));
    assert_same(&recorded, &render(&studio, &[]).1, &journal(&studio));
    studio.add_bank("stairs", [0.5; 100].into_iter());
    let warnings = render(&studio, &[]).0.err;
    assert!(
        warnings.contains("a SynthDef's sound was ")
            && warnings.contains("0.wav, which has changed"),
        "{warnings}"
    );
}

#[test]
fn samples_keep_the_numbers_that_they_had_at_each_moment_and_those_that_differ_are_named() {
    let studio = Studio::new();
    let copy = |from: &str, to: &str| {
        studio.write(
            &format!("banks/{to}.wav"),
            studio.read(&format!("banks/{from}/0.wav")),
        )
    };
    copy("click", "kit/b");
    studio.write("piece.tidal", "setcps 2\n\nd1 $ s \"kit:0 kit:1 late hh\"");
    let mut running =
        Running::without_card(&studio, &["piece.tidal", KEPT[0], KEPT[1], "--buffer=4096"]);
    play_on(&studio, &mut running, 0.5);
    perform(&studio, &mut running, "kit/a.wav", || {
        copy("stairs", "kit/a")
    });
    perform(&studio, &mut running, "late/0.wav", || {
        copy("click", "late/0")
    });
    play_on(&studio, &mut running, 1.0);
    running.end_with("INT");
    let recorded = Audio::read(&studio.path("gig.wav"));

    copy("stairs", "kit/0");
    copy("stairs", "hh/0");
    let (outcome, rendered) = render(&studio, &["--samples=banks"]);
    assert_same(&recorded, &rendered, &(journal(&studio) + &running.log()));
    assert!(!outcome.err.contains(" was "), "{}", outcome.err);
    fs::rename(studio.path("banks"), studio.path("moved")).unwrap();
    let (outcome, rendered) = render(&studio, &["--samples=moved"]);
    assert_same(&recorded, &rendered, &outcome.err);

    fs::rename(studio.path("moved"), studio.path("banks")).unwrap();
    copy("stairs", "late/0");
    fs::remove_file(studio.path("banks/kit/b.wav")).unwrap();
    let (told, banks) = (
        render(&studio, &[]).0.err,
        studio.path("banks").canonicalize().unwrap(),
    );
    let named = Vec::from_iter(told.lines().filter(|line| line.contains(" was ")));
    let banks = banks.display();
    assert_eq!(
        named,
        [
            format!("warning: `kit:0` was {banks}/kit/b.wav, which is missing"),
            format!("warning: `late:0` was {banks}/late/0.wav, which has changed since the set"),
        ]
    );
}

#[test]
fn a_ring_at_another_rate_with_a_midi_sound_renders_as_it_was_recorded() {
    let (recorded, rendered) = undisturbed(|studio| {
        studio.write(
            "piece.tidal",
            "setcps 2\n\nd1 $ s \"bd sn cp hh\" # pan saw # room 0.2",
        );
        let options = [
            "--cycles=2",
            "--rate=44100",
            "--speakers=4",
            "--midi=cp=nowhere",
        ];
        let mut running =
            Running::on_card(studio, &[&["piece.tidal"][..], &KEPT, &options].concat());
        assert_eq!(running.wait_for_exit(), Some(0));
        assert!(
            journal(studio).contains(r#""rate":44100,"speakers":4"#),
            "{}",
            running.log()
        );
        (
            running,
            (Audio::read(&studio.path("gig.wav")), render(studio, &[]).1),
        )
    });
    assert_same(&recorded, &rendered, "");
}
