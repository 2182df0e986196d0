//! What is told of sounds and controls, before they play and while they do.

use tidal_pattern::{AddOn, Control, ControlKind, ControlMap, ControlValue, Key, Reader};
use tidal_sampler::{Engine, Library, Loader, SoundError, Synth};
use tidal_transport::{Cue, Notice, Reason, Scheduler, Sounds, Supply, Vetting, vet};

use crate::rig::{Rig, peak};
use crate::{cues, playing};

fn vetted(code: &str) -> Vetting {
    let mut transport = playing(code);
    let controls = cues(&mut transport, 0.1).remove(0).event.value;
    vet(&controls, transport.scheduler(), &Library::built_in()).unwrap()
}

fn unused(code: &str) -> Vec<(String, Reason)> {
    let unused = vetted(code).unused.into_iter();
    let mut named = Vec::from_iter(unused.map(|it| (it.control.to_string(), it.reason)));
    named.sort_by(|a, b| a.0.cmp(&b.0));
    named
}

fn told(rig: &mut Rig) -> Vec<String> {
    (rig.transport.notices().iter().map(Notice::to_string)).collect()
}

#[test]
fn the_table_says_which_controls_the_engine_and_its_synths_read() {
    let (library, scheduler) = (Library::built_in(), Scheduler::new());
    for control in Control::all().iter().filter(|it| it.key != Key::S) {
        let is_read_by = |sound: &str| {
            let mut controls = ControlMap::single(Key::S, ControlValue::Text(sound.into()));
            match control.kind {
                ControlKind::Text => controls.insert(control.key, ControlValue::Text("a".into())),
                _ => controls.insert(control.key, 1.0),
            }
            let unused = vet(&controls, &scheduler, &library).unwrap().unused;
            !unused.iter().any(|it| it.reason == Reason::NotRead)
        };
        let by_a_synth = Synth::ALL.iter().any(|synth| is_read_by(synth.name()));
        let expected = match control.reader {
            Reader::Engine | Reader::EngineAndMidi => (true, true),
            Reader::Synths => (false, true),
            Reader::Midi | Reader::OwnSynth | Reader::AddOn => (false, false),
        };
        assert_eq!((is_read_by("bd"), by_a_synth), expected, "{}", control.name);
    }
}

#[test]
fn a_sound_is_found_or_stood_in_for_or_missing() {
    let supply = |name| vetted(&format!("d1 $ s \"{name}\"")).supply;
    assert_eq!(supply("bd"), Supply::Found);
    assert_eq!(supply("superpiano"), Supply::Found);
    assert_eq!(supply("kick"), Supply::StandIn);
    let name = "nosuch".to_owned();
    assert_eq!(
        supply("nosuch"),
        Supply::Missing(SoundError::Unknown { name })
    );
}

#[test]
fn a_control_is_judged_by_the_sound_that_it_is_for() {
    let of = |name: &str, reason| (name.to_owned(), reason);
    let controls = r#"# voice 1 # begin 0.5 # lpf 900 # portamento 1"#;
    assert_eq!(
        unused(&format!("d1 $ s \"bd\" {controls}")),
        [
            of("portamento", Reason::NotRead),
            of("voice", Reason::NotRead)
        ]
    );
    assert_eq!(
        unused(&format!("d1 $ s \"supersaw\" {controls}")),
        [
            of("begin", Reason::SamplesOnly),
            of("portamento", Reason::NotRead)
        ]
    );
    assert_eq!(
        unused(r#"d1 $ s "bd" # releasebus 1 0.5 # roombus 2 0.5 # pS "pan" "left""#),
        [of("pan", Reason::Value(&[])), of("release", Reason::NoBus)]
    );
}

#[test]
fn a_pieces_own_instrument_counts_as_a_sound_and_reads_controls() {
    let instrument = r#"instrument "box_lead" $ S.sine S.freq * S.control "timbre" 1"#;
    let vetting = vetted(&format!(
        "{instrument}\n\nd1 $ s \"lead\" # bank \"box\" # timbre 0.5"
    ));
    let expected = Vetting {
        records: None,
        sound: "box_lead".into(),
        supply: Supply::Found,
        not_in_bank: None,
        unused: Vec::new(),
        faults: Vec::new(),
    };
    assert_eq!(vetting, expected);
}

#[test]
fn with_no_such_bank_the_plain_name_plays_and_that_is_told_once() {
    let code = r#"d1 $ s "bd sn" # bank "box""#;
    let vetting = vetted(code);
    assert_eq!(vetting.sound, "bd");
    assert_eq!(vetting.not_in_bank.as_deref(), Some("box_bd"));
    let mut rig = Rig::new(code);
    assert!(rig.play(2.0) == Rig::new(r#"d1 $ s "bd sn""#).play(2.0));
    let told = told(&mut rig);
    assert!(told.len() == 1 && told[0].contains("`box_bd`"), "{told:?}");
}

#[test]
fn a_stream_plays_without_the_add_on_and_says_so_once() {
    let mut rig = Rig::new(r#"d1 $ s "bd*2" # clouds 0.1 0.2 0.3 0.4 # cloudsblend 1 1 0 0"#);
    let played = rig.play(2.0);
    assert!(peak(&played) > 0.1 && played == Rig::new(r#"d1 $ s "bd*2""#).play(2.0));
    assert_eq!(told(&mut rig), [Notice::NoAddOn("clouds").to_string()]);
    for part in AddOn::all() {
        for (name, _) in part.controls() {
            let found = unused(&format!("d1 $ s \"bd\" # {name} 1"));
            assert_eq!(found, [(name.to_owned(), Reason::AddOn(part.name))]);
        }
    }
}

#[test]
fn the_add_ons_names_give_way_to_a_definition_below() {
    let code = "d1 $ verb $ s \"bd\" # gain level\n\nverb = (# room 0.5)\n\nlevel = 0.75";
    let controls = cues(&mut playing(code), 0.1).remove(0).event.value;
    let found = [Key::ROOM, Key::GAIN].map(|key| controls.number(key));
    assert_eq!(found, [Some(0.5), Some(0.75)]);
}

#[test]
fn a_player_says_once_that_a_stand_in_plays_a_name_that_is_not_stock() {
    let loader = Loader::spawn(Library::built_in()).unwrap();
    ["kick", "bd"]
        .into_iter()
        .for_each(|name| loader.prefetch(name, 0.0));
    while !loader.is_idle() {
        std::thread::yield_now();
    }
    let (mut transport, (_engine, handle)) =
        (playing(r#"d1 $ s "kick bd kick""#), Engine::new(8000));
    transport.connect(handle, 0, Sounds::Background(loader));
    transport.advance(0.0, 4.0, &mut |_: &Cue| {});
    assert!(matches!(transport.notices()[..], [Notice::StandIn("kick")]));
}

#[test]
fn a_sound_is_suggested_only_if_it_is_near() {
    let library = Library::built_in();
    for (typed, meant) in [
        ("LeaveBabylon", None),
        ("myvocals", None),
        ("q", None),
        ("apry", Some("arpy")),
        ("BD", Some("bd")),
        ("superpaino", Some("superpiano")),
    ] {
        assert_eq!(library.nearest_name(typed), meant, "{typed}");
    }
}

#[test]
fn superdirts_keys_are_read_and_cyclo_is_told_the_cycle() {
    let keys =
        "lag delta midinote cutAll tilt plat curve psdisp delaySend limitertype speedFreq span";
    let controls = keys.split(' ').map(|key| format!(" # pF \"{key}\" 1"));
    assert_eq!(
        unused(&format!(
            "d1 $ s \"superfork\"{}",
            String::from_iter(controls)
        )),
        []
    );
    let played = |code: &str| Rig::new(&format!("setcps 1\n\nd1 $ s \"~ cyclo\"{code}")).play(1.0);
    assert!(played("") == played(r#" # pF "cycle" 0.5"#));
    assert!(played("") != played(r#" # pF "cycle" 0"#));
}

#[test]
fn an_instrument_that_reads_one_of_those_keys_keeps_it_for_itself() {
    let play = |key: &str| {
        let instrument = format!("instrument \"own\" $ S.sine S.freq * S.control \"{key}\" 1");
        Rig::new(&format!(
            "{instrument}\n\nd1 $ s \"own\" # pF \"{key}\" 0.25"
        ))
        .play(1.0)
    };
    let expected = play("other");
    assert!(peak(&expected) > 0.01 && play("lag") == expected && play("tilt") == expected);
}
