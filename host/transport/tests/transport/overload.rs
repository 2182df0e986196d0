//! A stream that asks for too much is given up, and the others keep time.

use tidal_pattern::budget;
use tidal_transport::{Notice, Transport};

use crate::{actions, cues, playing, press, sounds, steady, times};

/// Light for a cycle, and then endless.
const RUNAWAY: &str = "s \"<a a*99999999>\"";

/// The steps that last a slice of 1/32 s, at 50 ns each.
const REAL_TIME: u64 = 625_000;

/// Plays from one second to another at a cycle a second, counting the steps of each slice.
fn in_real_time(transport: &mut Transport, from: u32, to: u32) -> Vec<String> {
    let mut heard = Vec::new();
    for slice in from * 32..to * 32 {
        let spent = budget::with(1 << 40, || {
            let sounds = sounds(transport, f64::from(slice + 1) / 32.0);
            heard.extend(sounds.split_whitespace().map(String::from));
            (1 << 40) - budget::remaining().unwrap()
        });
        assert!(spent <= REAL_TIME, "{spent} steps in slice {slice}");
    }
    heard
}

fn count(heard: &[String], sound: &str) -> usize {
    heard.iter().filter(|each| *each == sound).count()
}

fn streams(ids: std::ops::Range<u32>, pattern: &str) -> String {
    ids.map(|id| format!("p {id} $ {pattern}\n")).collect()
}

fn failed(transport: &mut Transport) -> Vec<String> {
    let told = |notice| match notice {
        Notice::StreamFailed { stream, .. } => stream.to_string(),
        other => panic!("{other}"),
    };
    transport.notices().into_iter().map(told).collect()
}

#[test]
fn fifty_thousand_events_a_second_play_at_any_tempo() {
    for cps in [0.02, 0.575, 1.0, 100.0, 1000.0] {
        let a_cycle = (50_000.0_f64 / cps).round();
        let code = format!("setcps {cps}\nd1 $ s \"hh*{a_cycle}\" # gain 0.9 # pan sine");
        let mut transport = playing(&code);
        let times = times(&mut transport, 0.11);
        let early = times.iter().filter(|&&time| time < 0.099_99).count();
        assert_eq!((early, transport.notices().len()), (5000, 0), "at {cps}");
    }
}

#[test]
fn the_limit_on_events_goes_by_the_second() {
    for (cps, a_cycle) in [(0.1, 1_100_000), (1.0, 110_000), (100.0, 1100)] {
        let mut transport = playing(&format!("setcps {cps}\nd1 $ s \"hh*{a_cycle}\""));
        assert_eq!(sounds(&mut transport, 0.1), "");
        let Notice::StreamFailed { diagnostic, .. } = transport.notices().remove(0) else {
            panic!("at {cps}")
        };
        let told = diagnostic.message();
        assert!(told.contains("more than 100000 events a second"), "{told}");
    }
}

#[test]
fn a_tempo_that_makes_a_stream_too_dense_brings_back_its_previous_pattern() {
    let mut transport = steady("d1 $ s \"old\"\nd2 $ s \"b\"");
    press(&mut transport, 1.0, "d1 $ s \"hh*200\"");
    press(&mut transport, 2.0, "setcps 100");
    assert_eq!(cues(&mut transport, 2.095).len(), 10 * 201);
    transport.apply(actions("setcps 1000"));
    assert_eq!(sounds(&mut transport, 2.1015), "old b old b");
    assert_eq!(failed(&mut transport), ["1"]);
}

#[test]
fn sixteen_runaway_streams_fit_in_real_time_and_cost_the_others_nothing() {
    let others = "p 0 $ s \"light*32\"\np 99 $ s \"dense*32000\"";
    let mut transport = steady(&format!(
        "{}{others}\nall (# gain 1)",
        streams(10..26, "s \"old\"")
    ));
    press(&mut transport, 0.5, &streams(10..26, RUNAWAY));
    cues(&mut transport, 1.0);
    let heard = in_real_time(&mut transport, 1, 2);
    let counts = ["light", "dense", "old", "a"].map(|sound| count(&heard, sound));
    assert_eq!(counts, [32, 32_000, 16, 0]);
    assert_eq!(failed(&mut transport).len(), 16);
}

#[test]
fn streams_that_are_too_much_together_give_way_to_a_light_one() {
    let heavy = streams(10..26, "s \"hh*90000\"");
    let mut transport = steady(&format!("{heavy}p 99 $ s \"light*32\""));
    assert_eq!(count(&in_real_time(&mut transport, 0, 1), "light"), 32);
    let failed = failed(&mut transport);
    assert!(
        failed.len() >= 8 && !failed.contains(&"99".into()),
        "{failed:?}"
    );
}

#[test]
fn every_retry_of_a_failing_stream_fits_in_the_same_slice() {
    let mut transport = steady(&format!("d1 $ {RUNAWAY}\nd2 $ s \"light*32\"\nall rev"));
    press(&mut transport, 0.5, &format!("xfade 1 $ {RUNAWAY}"));
    cues(&mut transport, 1.0);
    assert_eq!(count(&in_real_time(&mut transport, 1, 2), "light"), 32);
    assert_eq!(failed(&mut transport), ["1", "1"]);
}

#[test]
fn a_runaway_all_over_sixteen_streams_costs_no_onset() {
    let all = "all (\\p -> cat [p, s \"hh*99999999\"])";
    let mut transport = steady(&format!("{}{all}", streams(0..16, "s \"light*32\"")));
    assert_eq!(in_real_time(&mut transport, 0, 2).len(), 2 * 16 * 32);
    assert!(matches!(transport.notices()[..], [Notice::AllFailed(_)]));
}

#[test]
fn endless_evaluation_in_a_later_cycle_costs_only_its_stream() {
    for endless in [
        "sum [1 ..]",
        "let go k = go k in go 1",
        "let x = x + 1 in x",
    ] {
        let code = format!("d1 $ s \"a\" # n (cat [0, pure ({endless})])\nd2 $ s \"light*32\"");
        let (_, update) = tidal_lang::Piece::load(
            tidal_lang::Source::new("piece.tidal", &code),
            Default::default(),
        );
        let mut transport = steady("");
        transport.apply(update.actions);
        assert_eq!(count(&in_real_time(&mut transport, 0, 2), "light"), 64);
        assert_eq!(
            failed(&mut transport).len() + update.diagnostics.len(),
            1,
            "{endless}"
        );
    }
}

#[test]
fn streams_past_the_limit_are_refused_with_one_message() {
    let mut transport = steady(&streams(1..301, "s \"a\""));
    assert_eq!(cues(&mut transport, 1.0).len(), 256);
    assert_eq!(failed(&mut transport), ["257"]);
    transport.apply(actions(
        "p 1 $ s \"b\"\nmapM_ first (replicate 300 (s \"c\"))",
    ));
    let heard = in_real_time(&mut transport, 1, 2);
    assert_eq!(
        ["a", "b", "c"].map(|sound| count(&heard, sound)),
        [255, 1, 256]
    );
    assert!(matches!(transport.notices()[..], [Notice::OnceFailed(_)]));
}
