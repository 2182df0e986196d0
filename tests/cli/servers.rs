//! Playing on PipeWire, PulseAudio and JACK. `scripts/test-servers` installs them and runs these.

use std::thread;
use std::time::Duration;

use crate::audio::{Audio, assert_same, clicks};
use crate::running::Running;
use crate::sound_server::{Kind, SoundServer};
use crate::studio::Studio;

const STEADY: &str = "setcps 1\n\nd1 $ s \"click*20\"";
/// The clicks a second on each of eight channels.
const COUNTS: [u32; 8] = [5, 6, 8, 10, 12, 15, 16, 20];

fn play(studio: &Studio, code: &str, options: &[&str], output: &str) -> Running {
    studio.write("piece.tidal", code);
    let mut running = Running::without_card(studio, &[&["piece.tidal"], options].concat());
    running.wait_for(&format!("sound goes to {output}"));
    running
}

/// The input may open before the output, or after it.
fn wait_for_input(running: &mut Running, words: &str) {
    running.wait_until(words, |running| running.log().contains(words));
}

fn on_eight_channels() -> String {
    let line = |(channel, count): (usize, &u32)| {
        let (orbit, pan) = (channel / 2, channel % 2);
        format!("p {channel} $ s \"click*{count}\" # orbit {orbit} # pan {pan}\n\n")
    };
    "setcps 1\n\n".to_owned() + &String::from_iter(COUNTS.iter().enumerate().map(line))
}

/// Machines stall, and a server does not wait, so most steps must be exact, and not all.
#[track_caller]
fn assert_steady(channel: &[f32], step: u32) {
    let mut onsets = clicks(channel);
    onsets.dedup_by(|later, earlier| *later < *earlier + 16);
    let steps = Vec::from_iter(onsets.windows(2).map(|pair| pair[1] - pair[0]));
    let exact = steps.iter().filter(|&&it| it == step as usize).count();
    let is_steady = exact >= 4 && 4 * exact >= 3 * steps.len();
    assert!(is_steady, "steps of {step} frames were wanted: {steps:?}");
}

#[track_caller]
fn assert_apart(channels: &[Vec<f32>]) {
    for (channel, count) in channels.iter().zip(COUNTS) {
        assert_steady(channel, 48_000 / count);
    }
}

fn plays_as_the_server_does_and_outlives_it(kind: Kind, rate: u32, period: u32, name: &str) {
    let studio = Studio::new();
    let mut server = SoundServer::start(&studio, kind, rate, period);
    let mut running = play(&studio, STEADY, &[], "");
    let output = format!(" on {name}, at {rate} Hz");
    running.wait_for(&output);
    assert_steady(&server.listen()[0], rate / 20);
    server.insist("jack_lsp | grep ^tidal-synth || pactl list clients | grep '\"tidal-synth\"'");

    server.restart();
    running.wait_for("the sound card is lost");
    running.wait_for(&output);
    assert_steady(&server.listen()[1], rate / 20);
    assert_eq!(running.end_with("INT"), Some(0));
}

#[test]
#[ignore = "needs sound servers"]
fn pipewire_needs_no_options_and_may_restart() {
    plays_as_the_server_does_and_outlives_it(Kind::PipeWire, 44_100, 2048, "PipeWire");
}

#[test]
#[ignore = "needs sound servers"]
fn pulseaudio_needs_no_options_and_may_restart() {
    plays_as_the_server_does_and_outlives_it(Kind::PulseAudio, 44_100, 1024, "PulseAudio");
}

#[test]
#[ignore = "needs sound servers"]
fn jack_needs_no_options_and_may_restart() {
    plays_as_the_server_does_and_outlives_it(Kind::Jack, 44_100, 1024, "JACK");
}

#[test]
#[ignore = "needs sound servers"]
fn each_orbit_has_ports_of_its_own() {
    for kind in [Kind::PipeWire, Kind::Jack] {
        let studio = Studio::new();
        let server = SoundServer::start(&studio, kind, 48_000, 1024);
        let mut running = play(&studio, &on_eight_channels(), &["--channels=8"], "");
        running.wait_for("only the first 2 channels reach that output");
        assert_apart(&server.listen_to_ports());
        assert_apart(&server.listen());
        running.end_with("INT");
    }
}

#[test]
#[ignore = "needs sound servers"]
fn a_listed_sink_can_be_chosen_and_is_played_channel_by_channel() {
    for kind in [Kind::PipeWire, Kind::PulseAudio] {
        let studio = Studio::new();
        let server = SoundServer::start(&studio, kind, 48_000, 1024);
        let listed = studio.run(&["devices"]).succeeded().out;
        assert!(listed.contains("\n  wide  "), "{listed}");
        let options = ["--device=wide", "--channels=8", "--host=pulse"];
        let mut running = play(&studio, &on_eight_channels(), &options, "");
        assert_apart(&server.listen_wide());
        running.end_with("INT");
    }
}

#[test]
#[ignore = "needs sound servers"]
fn dropouts_are_told_and_enlarge_the_buffer_unless_it_was_asked_for() {
    let studio = Studio::new();
    let server = SoundServer::start(&studio, Kind::PipeWire, 48_000, 1024);
    for (options, grows) in [(&[][..], true), (&["--buffer=1024"], false)] {
        let mut running = play(&studio, STEADY, options, "first");
        for _ in 0..4 {
            thread::sleep(Duration::from_millis(600));
            running.signal("STOP");
            thread::sleep(Duration::from_millis(200));
            running.signal("CONT");
        }
        running.wait_for("the sound dropped out");
        assert_steady(&server.listen()[0], 2400);
        running.end_with("INT");
        let log = running.log();
        assert_eq!(log.contains("is now 2048 frames"), grows, "{log}");
    }
}

#[test]
#[ignore = "needs sound servers"]
fn what_jack_decides_by_itself_is_said() {
    let studio = Studio::new();
    let _server = SoundServer::start(&studio, Kind::Jack, 48_000, 2048);
    let options = ["--host=JACK", "--rate=96000", "--buffer=64"];
    let mut running = play(&studio, STEADY, &options, "system on JACK");
    running.wait_for("it stays at 48000 Hz");
    running.wait_for("it takes 2048 frames at a time");
    running.end_with("INT");
}

#[test]
#[ignore = "needs sound servers"]
fn a_buffer_of_seconds_is_shortened_and_plays() {
    let studio = Studio::new();
    let server = SoundServer::start(&studio, Kind::PipeWire, 48_000, 1024);
    let mut running = play(&studio, STEADY, &["--buffer=32768"], "first");
    running.wait_for("it takes 9600 frames at a time");
    server.listen();
    assert_steady(&server.listen()[0], 2400);
    running.end_with("INT");
}

#[test]
fn a_host_that_is_not_running_is_named_and_no_other_is_used() {
    for (host, name) in [("pipewire", "PipeWire"), ("jack", "JACK")] {
        let studio = Studio::new();
        studio.write("piece.tidal", STEADY);
        let mut running = Running::on_card(&studio, &["piece.tidal", "--host", host]);
        running.wait_for(&format!("{name} is not running: keeping time silently"));
        assert_eq!(running.end_with("INT"), Some(0));
        assert!(!running.log().contains("sound goes to"));
    }
    let unknown = Studio::new().run(&["serve", "--host=wasapi"]);
    unknown.assert_fails(2, "pipewire, pulseaudio, jack, alsa");
}

fn loops_on_the_beat(kind: Kind, period: u32) {
    let studio = Studio::new();
    let server = SoundServer::start(&studio, kind, 48_000, period);
    // The left side is the singer, who is heard by the input. The loop comes back on the right.
    let code = "setcps 1\n\n\
        instrument \"tone\" $ S.sine 1000 * S.perc 0.002 0.02\n\n\
        d1 $ s \"tone*5\" # pan 0\n\n\
        d2 $ s \"looper\"\n\n\
        d3 $ s \"loop\" # pan 1 # amp 1";
    // PipeWire's monitors are a period late and do not say so. So there the input is given a cable.
    let (input, cable) = match kind {
        Kind::PipeWire => (
            "--input=wide.monitor",
            "pw-link tidal-synth:output_FL tidal-synth:input_AUX0",
        ),
        _ => ("--input=first.monitor", "true"),
    };
    let mut running = play(&studio, code, &[input], "");
    wait_for_input(&mut running, "sound comes in from Monitor of");
    server.insist(cable);
    // Machines stall, and a take with a gap is replaced by the next.
    let mut lags = Vec::new();
    let is_on_the_beat = (0..8).any(|_| {
        let heard = server.listen();
        let [sung, looped] = [0, 1].map(|side| {
            let mut onsets = clicks(&heard[side]);
            onsets.dedup_by(|later, earlier| *later < *earlier + 4800);
            onsets
        });
        let lag = |&at: &usize| {
            looped
                .iter()
                .map(|&it| it as i64 - at as i64)
                .min_by_key(|it| it.abs())
        };
        lags = sung.iter().skip(1).take(8).filter_map(lag).collect();
        lags.len() == 8 && lags.iter().all(|lag| lag.abs() <= 48)
    });
    assert!(is_on_the_beat, "{kind:?}: {lags:?}\n{}", running.log());
    assert_eq!(running.end_with("INT"), Some(0));
}

#[test]
#[ignore = "needs sound servers"]
fn a_tone_that_is_looped_comes_back_on_the_beat() {
    loops_on_the_beat(Kind::PipeWire, 1024);
    loops_on_the_beat(Kind::PipeWire, 512);
    loops_on_the_beat(Kind::PulseAudio, 1024);
}

#[test]
#[ignore = "needs sound servers"]
fn a_journal_with_its_input_renders_the_input_and_its_loops_as_they_were_recorded() {
    let studio = Studio::new();
    let server = SoundServer::start(&studio, Kind::PulseAudio, 48_000, 1024);
    // The left side is the singer. What the input hears of it comes back on the right.
    let code = "setcps 2\n\nd1 $ s \"bd sn\" # pan 0\n\nd2 $ s \"looper\"\n\n\
        d3 $ stack [s \"in1*2\", rev $ chop 4 $ s \"loop\"] # pan 1";
    let options = [
        "--input=first.monitor",
        "--journal=gig.journal",
        "--journal-input",
        "--record=gig.wav",
    ];
    let mut running = play(&studio, code, &options, "");
    wait_for_input(&mut running, "sound comes in from Monitor of");
    server.listen();
    assert_eq!(running.end_with("INT"), Some(0));
    studio
        .run(&["render", "gig.journal", "-o", "again.wav"])
        .succeeded();
    let [recorded, rendered] = ["gig.wav", "again.wav"].map(|it| Audio::read(&studio.path(it)));
    assert!(!clicks(&recorded.right).is_empty());
    assert_same(&recorded, &rendered, &running.log());
}

#[test]
#[ignore = "needs sound servers"]
fn an_input_may_be_missing_come_and_go_while_the_music_plays() {
    for kind in [Kind::PipeWire, Kind::PulseAudio] {
        let studio = Studio::new();
        let server = SoundServer::start(&studio, kind, 48_000, 1024);
        let mut running = play(
            &studio,
            &format!("{STEADY}\n\nd2 $ s \"in\""),
            &["--input=mic.monitor"],
            "",
        );
        wait_for_input(&mut running, "the audio input is silent until that changes");
        for _ in 0..2 {
            let module =
                server.insist("pactl load-module module-null-sink rate=44100 sink_name=mic");
            running.wait_for("sound comes in from");
            assert!(studio.run(&["devices"]).out.contains("\n  mic.monitor  "));
            server.insist(&format!("pactl unload-module {module}"));
            running.wait_for("the audio input is lost");
            assert_steady(&server.listen()[0], 2400);
        }
        assert_eq!(running.end_with("INT"), Some(0));
    }
}

#[test]
#[ignore = "needs sound servers"]
fn jack_gives_the_input_of_a_named_client() {
    let studio = Studio::new();
    let mut server = SoundServer::start(&studio, Kind::Jack, 48_000, 1024);
    server.spawn(
        "jack_metro --bpm 600 --duration 1 --attack 1 --decay 1 --amplitude 0.5 --frequency 4000",
    );
    let mut running = play(
        &studio,
        "d1 $ slow 99 $ s \"in\" # amp 1",
        &["--input=metro"],
        "",
    );
    wait_for_input(&mut running, "sound comes in from metro on JACK");
    server.listen();
    for side in server.listen() {
        let mut onsets = clicks(&side);
        onsets.dedup_by(|later, earlier| *later < *earlier + 100);
        let steady = onsets
            .windows(2)
            .filter(|pair| (pair[1] - pair[0]).abs_diff(4800) < 12);
        assert!(steady.count() >= 14, "{onsets:?}\n{}", running.log());
    }
    running.end_with("INT");
}

#[test]
#[ignore = "needs sound servers"]
fn a_ring_of_speakers_is_played_channel_by_channel_or_else_in_stereo() {
    let studio = Studio::new();
    let server = SoundServer::start(&studio, Kind::PulseAudio, 48_000, 1024);
    let line = |(speaker, count)| {
        format!("p {speaker} $ s \"click*{count}\" # pan ({speaker} / 8) # panspan 0\n\n")
    };
    let code = "setcps 1\n\n".to_owned() + &String::from_iter((0..).zip(COUNTS).map(line));
    let mut running = play(&studio, &code, &["--device=wide", "--speakers=8"], "");
    assert_apart(&server.listen_wide());
    running.end_with("INT");
    let mut running = play(&studio, STEADY, &["--speakers=8"], "");
    running.wait_for("cannot be opened with 8 speakers");
    assert_steady(&server.listen()[1], 2400);
    running.end_with("INT");
}
