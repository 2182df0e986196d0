//! MIDI files, and MIDI's options where there is no such port.

use midly::{MetaMessage, MidiMessage, Smf, TrackEventKind};

use crate::studio::Studio;

/// Each track of the file that `code` gives, with the tick of each event.
fn tracks(code: &str, options: &[&str]) -> Vec<String> {
    let studio = Studio::new();
    let options = [&["-o", "out.mid"], options].concat();
    studio.run_on(code, "render", &options).succeeded();
    let bytes = studio.read("out.mid");
    let describe = |kind| match kind {
        TrackEventKind::Meta(MetaMessage::TrackName(name)) => String::from_utf8_lossy(name).into(),
        TrackEventKind::Meta(MetaMessage::Tempo(beat)) => format!("{beat}us"),
        TrackEventKind::Meta(MetaMessage::TimeSignature(4, 2, ..)) => "4/4".into(),
        TrackEventKind::Meta(MetaMessage::EndOfTrack) => "end".into(),
        TrackEventKind::Midi { channel, message } => match message {
            MidiMessage::NoteOn { key, .. } => format!("+{channel}/{key}"),
            MidiMessage::NoteOff { key, .. } => format!("-{channel}/{key}"),
            MidiMessage::Controller { controller, value } => format!("cc{controller}={value}"),
            other => format!("{other:?}"),
        },
        other => format!("{other:?}"),
    };
    let track = |events: Vec<_>| {
        let mut tick = 0;
        let timed = events.into_iter().map(|midly::TrackEvent { delta, kind }| {
            tick += delta.as_int();
            format!("{tick}:{}", describe(kind))
        });
        timed.collect::<Vec<_>>().join(" ")
    };
    let file = Smf::parse(&bytes).unwrap();
    file.tracks.into_iter().map(track).collect()
}

#[test]
fn each_stream_has_a_track_and_drums_are_general_midis() {
    let code = "setcps 0.5\n\nd1 $ s \"bd:3 sn\"\n\np \"lead\" $ s \"arpy\"\n\n\
        d2 $ s \"midi\" # n 7 # midichan 3 # legato 2 # cc \"74:9\"";
    let expected = [
        "0:4/4 0:500000us 3840:end",
        "0:1 0:+9/36 1918:-9/36 1920:+9/38 3838:-9/38 3840:end",
        "0:2 0:cc74=9 0:+3/67 7678:-3/67 7678:end",
        "0:lead 0:+0/60 3838:-0/60 3840:end",
    ];
    assert_eq!(tracks(code, &["--cycles", "1"]), expected);
}

#[test]
fn streams_have_channels_of_their_own_and_the_number_of_a_sample_is_no_pitch() {
    let code = "d1 $ s \"superpiano\" # n 4\n\nd2 $ s \"midi\" # n 5 # midichan 1\n\n\
        d3 $ s \"click:6\"\n\nd4 $ s \"click:6\" # note 7";
    let tracks = tracks(code, &["--cycles", "1", "--samples", "banks"]);
    let notes = tracks[1..].iter().map(|it| it.split(' ').nth(1).unwrap());
    assert_eq!(
        Vec::from_iter(notes),
        ["0:+0/64", "0:+1/65", "0:+2/60", "0:+3/67"]
    );
}

#[test]
fn the_number_of_a_synthdef_is_a_pitch_unless_a_folder_hides_it() {
    let studio = Studio::new();
    let define = |name| format!("SynthDef(\\{name}, {{ Out.ar(0, DC.ar(0)) }}).add;");
    studio.write("rig.scd", ["arpy", "click"].map(define).concat());
    let [rig, banks] = ["rig.scd", "banks"].map(|it| studio.path(it).display().to_string());
    let options = ["--cycles=1", "--synthdefs", &rig, "--samples", &banks];
    let track = &tracks("d1 $ s \"arpy click\" # n 4", &options)[1];
    assert!(
        track.contains(" 0:+0/64 ") && track.contains(":+0/60 "),
        "{track}"
    );
}

#[test]
fn an_excerpt_keeps_its_bars_through_changes_of_tempo() {
    let code = "d1 $ n \"<0 1 2>\" # s \"midi\" # cps \"<1 0.5 0.25>\" # legato 0.5";
    let expected = [
        "0:4/4 0:500000us 3840:1000000us 7680:end",
        "0:1 0:+0/61 1918:-0/61 3840:+0/62 5759:-0/62 7680:end",
    ];
    assert_eq!(tracks(code, &["--from", "1", "--cycles", "3"]), expected);
}

#[test]
fn an_exact_length_ends_the_notes() {
    let tracks = tracks("setcps 1\n\nd1 $ s \"bd*2\"", &["--seconds", "0.25"]);
    assert_eq!(tracks[1], "0:1 0:+9/36 960:-9/36 960:end");
}

#[test]
fn a_failure_leaves_the_old_file() {
    let studio = Studio::new();
    studio.write("out.mid", "old");
    let render = |code, options: &[&str]| {
        studio.run_on(code, "render", &[&["-o", "out.mid"], options].concat())
    };
    let drum = "d1 $ s \"bd\"";
    for option in [
        ["--bits", "16"],
        ["--rate", "48000"],
        ["--stems", "x"],
        ["--lufs", "-14"],
    ] {
        render(drum, &option).assert_fails(2, &format!("{} is for sound", option[0]));
    }
    render(drum, &["--cycles", "1000000"]).assert_fails(1, "at most 24");
    assert_eq!(render("d1 $ nonsense", &[]).status, 1);
    assert_eq!(studio.read("out.mid"), b"old");
    assert_eq!(studio.files(), ["banks", "out.mid", "piece.tidal"]);
}

#[test]
fn a_sound_named_like_midi_points_to_the_flag() {
    let outcome = Studio::new().run_on("d1 $ n 0 # s \"midi2\"", "render", &["-o", "out.wav"]);
    assert_eq!(outcome.err.matches("`--midi midi2=PORT`").count(), 1);
}

#[test]
fn a_port_needs_a_name() {
    let outcome = Studio::new().run_on("", "play", &["--midi", "Synth"]);
    outcome.assert_fails(2, "give a sound's name and a port");
}

#[cfg(target_os = "linux")]
#[test]
fn a_missing_port_is_named_once_and_its_sound_stays_off_the_engine() {
    let options = [
        "--midi",
        "midi=no such port",
        "--cycles",
        "2",
        "--listen",
        "off",
    ];
    let code = "setcps 4\n\nd1 $ n 0 # s \"midi\"";
    let err = Studio::new().run_on(code, "play", &options).succeeded().err;
    assert_eq!(err.matches("MIDI port `no such port`").count(), 1, "{err}");
    assert!(
        !err.contains("no sound called") && !err.contains("ALSA"),
        "{err}"
    );
}

#[test]
fn devices_are_listed_without_the_drivers_complaints() {
    let outcome = Studio::new().run(&["devices"]).succeeded();
    for heading in ["Sound cards", "MIDI outputs", "MIDI inputs"] {
        assert!(outcome.out.contains(heading), "{outcome:?}");
    }
    assert!(!outcome.err.contains("ALSA"), "{outcome:?}");
}
