//! Ports that record what they are sent.

use std::any::Any;
use std::sync::Mutex;
use std::time::Duration;

use tidal_lang::{Options, Piece, Source};
use tidal_pattern::{Control, ControlValue, Key, Reader};
use tidal_transport::Transport;

use super::ports::{OnMessage, SendMessage};
use super::timeline::Timeline;
use super::*;
use crate::device::{Device, Direction};
use crate::wall::{self, wait_until};

/// The first cycle of `pattern`, which lasts a second.
fn cues(pattern: &str) -> Vec<Cue> {
    let code = format!("setcps 1\n\nd1 $ {pattern}");
    let source = Source::new("piece.tidal", code.as_str());
    let mut transport = Transport::default();
    transport.apply(Piece::load(source, Options::default()).1.actions);
    let mut cues = Vec::new();
    transport.advance(0.0, 1.0, &mut |cue: &Cue| cues.push(cue.clone()));
    assert!(!cues.is_empty(), "{pattern}");
    cues
}

/// Each message as `milliseconds:bytes`, and the notices.
fn played(pattern: &str, hush: Option<f64>) -> (String, Vec<String>) {
    let (mut translator, mut timeline) = (Translator::default(), Timeline::default());
    for cue in cues(pattern) {
        for message in translator.translate(&cue.event.value, cue.delta) {
            timeline.add(cue.seconds, message);
        }
    }
    hush.into_iter().for_each(|time| timeline.hush(time));
    let mut sent = Vec::new();
    timeline.play(100.0, |time, bytes| {
        let hex: Vec<String> = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
        sent.push(format!("{:.0}:{}", time * 1e3, hex.concat()));
    });
    let notices = translator.notices();
    (
        sent.join(" "),
        notices.iter().map(Notice::to_string).collect(),
    )
}

#[test]
fn events_become_superdirts_messages() {
    for (pattern, messages) in [
        ("n 0", "0:903c32 999:803c32"),
        (
            "n 3 # note 6.6 # octave 4 # midichan 2",
            "0:923732 999:823732",
        ),
        ("n 0 # freq 440 # amp 1 # legato 0.5", "0:90457f 499:80457f"),
        (
            "n 0 # gain 1.2 # sustain 2 # legato 9",
            "0:903c69 1999:803c69",
        ),
        ("n 0 # gain 0", ""),
        ("ccn 74 # ccv \"63.9 300\"", "0:b04a3f"),
        ("ccv \"-1 300\" # ccn 74", "0:b04a00 500:b04a7f"),
        (
            "nrpnn 130 # nrpnv 259",
            "0:b06301 0:b06202 0:b00602 0:b02603 0:b0657f 0:b0647f",
        ),
        (
            "n 0 # miditouch 9 # midibend 8193 # progNum 5",
            "0:c005 0:e00140 0:d009 0:903c32 999:803c32",
        ),
        ("n 0 # polyTouch 7", "0:a03c07"),
        (
            "midicmd \"start midiClock stop continue\"",
            "0:fa 250:f8 500:fc 750:fb",
        ),
        ("midicmd \"songPtr\" # songPtr 129", "0:f20101"),
        ("midicmd \"control\" # ctlNum 1 # control 2", "0:b00102"),
        (
            "midicmd \"bend touch allNotesOff ~\" # val 3",
            "0:e00300 250:d003 500:b07b00",
        ),
        (
            "midicmd \"noteOn noteOff\" # n 0 # sustain 9",
            "0:903c32 500:803c32",
        ),
        (
            "midicmd \"sysex\" # array (pure [240, 125, 1, 247])",
            "0:f07d01f7",
        ),
        (
            "midicmd \"smpte\" # frames 18 # hours 17",
            "0:f102 0:f111 0:f120 0:f130 0:f140 0:f150 0:f161 0:f173",
        ),
    ] {
        assert_eq!(
            played(pattern, None),
            (messages.into(), vec![]),
            "{pattern}"
        );
    }
}

#[test]
fn what_cannot_be_sent_is_named_once() {
    for (pattern, reason) in [
        ("n \"0 1\" # midichan 16", "`midichan` must be"),
        ("n \"68 -61\"", "a note must be"),
        ("ccn \"1 2\"", "need each other"),
        ("ccn 128 # ccv 0", "number must be"),
        ("midicmd \"go went\"", "must be one of"),
        (
            "midicmd \"sysex\" # array (pure [240, 200, 247])",
            "needs an `array`",
        ),
        ("s \"midi*2\"", "no note"),
        ("n \"0 1\" # gain 0 # velocity 1", "`amp` and `gain` set"),
    ] {
        let (messages, notices) = played(pattern, None);
        assert_eq!(messages, "", "{pattern}");
        assert!(
            matches!(&notices[..], [one] if one.contains(reason)),
            "{notices:?}"
        );
    }
}

#[test]
fn an_equal_note_is_struck_again_and_not_cut_by_the_first_ones_end() {
    let overlapping = played("n \"0 0\" # legato 1.5", None).0;
    assert_eq!(overlapping, "0:903c32 500:803c32 500:903c32 1249:803c32");
    let unison = played("stack [n 0, n 0 # legato 2]", None).0;
    assert_eq!(unison, "0:903c32 1999:803c32");
}

#[test]
fn a_hush_ends_notes_lifts_the_pedal_and_drops_what_was_to_come() {
    let pattern = "stack [cc \"64:127\", n \"0 1\" # sustain (1/0)]";
    let messages = played(pattern, Some(0.25)).0;
    assert_eq!(messages, "0:b0407f 0:903c32 250:803c32 250:b04000");
}

#[derive(Default)]
struct Rack {
    plugged: bool,
    looks: usize,
    sent: Vec<(f64, Vec<u8>)>,
    on_message: Option<OnMessage>,
}

#[derive(Clone, Default)]
struct Recorder(Arc<Mutex<Rack>>);

impl Driver for Recorder {
    fn ports(&mut self, _: Direction) -> Result<Vec<Device>, String> {
        let mut rack = self.0.lock().unwrap();
        rack.looks += 1;
        let (id, name) = ("20:0".into(), "Big Synth".into());
        Ok(Vec::from_iter(rack.plugged.then_some(Device { id, name })))
    }

    fn open_output(&mut self, port: &Device) -> Result<SendMessage, String> {
        self.make_output(&port.name)
    }

    fn open_input(&mut self, port: &Device, on_message: OnMessage) -> Result<Box<dyn Any>, String> {
        self.make_input(&port.name, on_message)
    }

    fn make_output(&mut self, _: &str) -> Result<SendMessage, String> {
        let rack = self.0.clone();
        Ok(Box::new(move |bytes| {
            rack.lock().unwrap().sent.push((wall::now(), bytes.into()));
            Ok(())
        }))
    }

    fn make_input(&mut self, _: &str, on_message: OnMessage) -> Result<Box<dyn Any>, String> {
        self.0.lock().unwrap().on_message = Some(on_message);
        Ok(Box::new(()))
    }
}

impl Recorder {
    fn start(plugged: bool) -> (Self, Midi, mpsc::Receiver<Notice>) {
        let settings = MidiSettings {
            sounds: vec![("midi".into(), "synth".into())],
            ..MidiSettings::default()
        };
        let (recorder, (notify, notices)) = (Self::default(), mpsc::channel());
        recorder.0.lock().unwrap().plugged = plugged;
        let driver = recorder.clone();
        let midi = Midi::start(&settings, || driver, Arc::new(|_, _| {}), notify);
        recorder.wait(|rack| rack.looks > 1);
        (recorder, midi.unwrap().unwrap(), notices)
    }

    #[track_caller]
    fn wait(&self, done: impl Fn(&Rack) -> bool) {
        wait_until(Duration::from_secs(20), || done(&self.0.lock().unwrap()));
        assert!(done(&self.0.lock().unwrap()));
    }

    fn plug(&self, plugged: bool) {
        let mut rack = self.0.lock().unwrap();
        (rack.plugged, rack.looks) = (plugged, 0);
        drop(rack);
        self.wait(|rack| rack.looks > 2);
    }

    fn sent(&self) -> Vec<Vec<u8>> {
        let rack = self.0.lock().unwrap();
        rack.sent.iter().map(|(_, bytes)| bytes.clone()).collect()
    }
}

#[test]
fn only_the_named_sound_plays_the_port_and_never_early() {
    let (port, mut midi, _) = Recorder::start(true);
    let cues = cues("s \"[midi bd] ~ ~ ~\" # n 0");
    let zero = wall::now() + 0.1;
    assert!(midi.play(&cues[0], zero) && !midi.play(&cues[1], zero));
    port.wait(|rack| rack.sent.len() == 2);
    assert_eq!(port.sent(), [[0x90, 60, 50], [0x80, 60, 50]]);
    let rack = port.0.lock().unwrap();
    assert!(rack.sent[0].0 > zero - 1e-5 && rack.sent[1].0 > zero + 0.1239);
}

#[test]
fn a_hush_and_the_end_leave_no_note_on_and_play_nothing_that_waits() {
    let (port, mut midi, _) = Recorder::start(true);
    let cue = &cues("s \"midi\" # n 0 # sustain 1000")[0];
    midi.play(cue, wall::now());
    port.wait(|rack| rack.sent.len() == 1);
    assert!(!midi.is_silent());
    midi.hush(wall::now());
    port.wait(|rack| rack.sent.len() == 2);
    midi.play(cue, wall::now());
    midi.play(cue, wall::now() + 500.0);
    port.wait(|rack| rack.sent.len() == 3);
    drop(midi);
    port.wait(|rack| rack.sent.len() == 4);
    assert_eq!(port.sent().concat(), [0x90, 60, 50, 0x80, 60, 50].repeat(2));
}

#[test]
fn a_port_may_come_and_go_with_one_notice_each_time() {
    let (port, mut midi, notices) = Recorder::start(false);
    let cue = &cues("s \"midi\" # progNum 1")[0];
    for plugged in [true, false, true] {
        port.plug(plugged);
        assert!(midi.play(cue, wall::now()));
        wait_until(Duration::from_secs(20), || midi.is_silent());
    }
    assert_eq!(port.sent(), [[0xc0, 1]; 2]);
    let without = "playing on without the MIDI port `synth` until it appears";
    let expected = [
        &format!("{without}: there are no ports"),
        "MIDI goes to Big Synth",
        &format!("{without}: it has gone"),
        "MIDI goes to Big Synth",
    ];
    let told: Vec<String> = notices.try_iter().map(|it| it.to_string()).collect();
    assert_eq!(told, expected);
}

#[test]
fn a_stream_that_fills_the_queue_is_named_and_leaves_room_and_a_hush_empties_it() {
    let (port, mut midi, _) = Recorder::start(true);
    let cue = &cues("s \"midi\" # progNum 1")[0];
    for _ in 0..sender::MAX_WAITING {
        midi.play(cue, wall::now() + 500.0);
    }
    let mut other = cues("s \"midi\" # progNum 2")[0].clone();
    other.stream = tidal_lang::StreamId::new("2");
    midi.play(&other, wall::now());
    port.wait(|rack| rack.sent.len() == 1);
    let told: Vec<String> = midi.report().iter().map(Notice::to_string).collect();
    assert_eq!(
        told,
        ["stream 1 sends more than its share of messages; events not sent: 4915"]
    );
    midi.hush(wall::now());
    wait_until(Duration::from_secs(20), || midi.is_silent());
    assert!(midi.is_silent());
}

#[test]
fn controllers_and_keys_come_in_from_0_to_1() {
    let settings = MidiSettings {
        inputs: vec!["20:0".into()],
        ..MidiSettings::default()
    };
    let (port, (set, inputs)) = (Recorder::default(), mpsc::channel());
    port.0.lock().unwrap().plugged = true;
    let driver = port.clone();
    let set: SetInput = Arc::new(move |name, value| {
        set.send(format!("{name}={:.3}", value.as_f64().unwrap()))
            .unwrap();
    });
    let _midi = Midi::start(&settings, || driver, set, mpsc::channel().0);
    port.wait(|rack| rack.on_message.is_some());
    let mut hear = port.0.lock().unwrap().on_message.take().unwrap();
    for (message, expected) in [
        (&[0xb3, 74, 127][..], "74=1.000 cc74=1.000 ch3.cc74=1.000"),
        (&[0x90, 60, 64], "60=0.504 key60=0.504 ch0.key60=0.504"),
        (&[0x8f, 60, 9], "60=0.000 key60=0.000 ch15.key60=0.000"),
        (&[0xe1, 0, 32], "bend=-0.500 ch1.bend=-0.500"),
        (&[0xd0, 127], "touch=1.000 ch0.touch=1.000"),
        (&[0xb0, 200, 1], ""),
        (&[0xf8], ""),
        (&[], ""),
    ] {
        hear(message);
        assert_eq!(Vec::from_iter(inputs.try_iter()).join(" "), expected);
    }
}

#[test]
fn a_port_of_our_own_needs_no_other_and_can_bring_the_clock() {
    let own = || "daw".to_owned();
    let settings = MidiSettings {
        sounds: vec![(own(), own())],
        inputs: Vec::new(),
        clock: Some(own()),
        own: vec![own()],
    };
    let port = Recorder::default();
    let driver = port.clone();
    let no_input: SetInput = Arc::new(|name, _| panic!("{name} was set"));
    let midi = Midi::start(&settings, || driver, no_input, mpsc::channel().0);
    let mut midi = midi.unwrap().unwrap();
    port.wait(|rack| rack.on_message.is_some());
    midi.play(&cues("s \"daw\" # progNum 3")[0], wall::now());
    port.wait(|rack| !rack.sent.is_empty());
    assert_eq!(port.sent(), [[0xc0, 3]]);

    let mut hear = port.0.lock().unwrap().on_message.take().unwrap();
    let messages: [&[u8]; 4] = [&[0xf2, 1, 2], &[0xb0, 1, 1], &[0xfb], &[0xf8]];
    messages.into_iter().for_each(&mut hear);
    let heard = Vec::from_iter(midi.clock_messages().map(|(message, _)| message));
    use ClockMessage::{Continue, Position, Tick};
    assert_eq!(heard, [Position(257), Continue, Tick]);
}

#[test]
fn the_table_says_which_controls_change_a_message() {
    let commands = [
        "n 0",
        "ccn 1 # ccv 1",
        "nrpn \"1:1\"",
        r#"midicmd "control" # ctlNum 1 # control 1"#,
        r#"midicmd "songPtr""#,
        r#"midicmd "smpte""#,
        r#"midicmd "sysex" # array (pure [240, 1, 247])"#,
    ];
    let events = commands.map(|code| cues(code).remove(0).event.value);
    let messages = |controls: &_| Translator::default().translate(controls, 1.0);
    // These choose the port and the time.
    let earlier = [Key::S, Key::CPS, Key::NUDGE];
    for control in Control::all() {
        let changes = |plain: &tidal_pattern::ControlMap| {
            [ControlValue::Float(3.0), ControlValue::Text("stop".into())]
                .into_iter()
                .any(|value| {
                    let mut changed = plain.clone();
                    changed.insert(control.key, value);
                    messages(&changed) != messages(plain)
                })
        };
        assert_eq!(
            earlier.contains(&control.key) || events.iter().any(changes),
            matches!(control.reader, Reader::Midi | Reader::EngineAndMidi),
            "{}",
            control.name
        );
    }
}
