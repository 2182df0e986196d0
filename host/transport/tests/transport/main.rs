//! The transport, on a simulated clock.

mod busses;
mod engine;
mod graphs;
mod launching;
mod listener;
mod mixer;
mod overload;
mod performing;
mod reported;
mod rig;
mod sharing;
mod transitions;
mod vetting;

use tidal_lang::{Action, Options, Piece, Source};
use tidal_pattern::{Error, Key, Pattern, Time};
use tidal_transport::{Cue, Notice, Transport};

#[global_allocator]
static ALLOCATOR: assert_no_alloc::AllocDisabler = assert_no_alloc::AllocDisabler;

fn actions(code: &str) -> Vec<Action> {
    let mut options = Options::default();
    options.literal = true;
    let (_, update) = Piece::load(Source::new("piece.tidal", code), options);
    // Some of these tests mean their tempo.
    let is_of_tempo = |it: &tidal_lang::Diagnostic| it.message().contains("`setbpm");
    assert!(
        update.diagnostics.iter().all(is_of_tempo),
        "{:#?}",
        update.diagnostics
    );
    update.actions
}

fn playing(code: &str) -> Transport {
    let mut transport = Transport::default();
    transport.apply(actions(code));
    transport
}

fn cues(transport: &mut Transport, until: f64) -> Vec<Cue> {
    let mut cues = Vec::new();
    transport.advance(0.0, until, &mut |cue: &Cue| cues.push(cue.clone()));
    cues
}

fn times(transport: &mut Transport, until: f64) -> Vec<f64> {
    cues(transport, until)
        .iter()
        .map(|cue| cue.seconds)
        .collect()
}

fn sounds(transport: &mut Transport, until: f64) -> String {
    let name = |cue: &Cue| {
        cue.event
            .value
            .get(Key::S)
            .unwrap()
            .as_text()
            .unwrap()
            .to_string()
    };
    cues(transport, until)
        .iter()
        .map(name)
        .collect::<Vec<_>>()
        .join(" ")
}

/// The actions of `code`, with patterns that call `fault` from cycle 2 on.
fn failing_later(code: &str, fault: fn() -> tidal_pattern::Result) -> Vec<Action> {
    let mut actions = actions(code);
    for action in &mut actions {
        if let Action::Play { pattern, .. } = action {
            let good = pattern.clone();
            *pattern = Pattern::new(move |arc, state, sink| match arc.stop > Time::integer(2) {
                true => good.run(arc, state, sink).and_then(|()| fault()),
                false => good.run(arc, state, sink),
            });
        }
    }
    actions
}

#[test]
fn the_default_tempo_is_tidals() {
    let cues = cues(&mut playing("d1 $ s \"bd sn\""), 1.0);
    assert_eq!(
        (cues[1].seconds, cues[1].delta, cues[1].cps),
        (0.5 / 0.575, 0.5 / 0.575, 0.575)
    );
}

#[test]
fn cues_come_in_order_however_time_is_advanced() {
    let code = "setcps 1.3\n\nd1 $ rev $ s \"bd(5,13) hh*70\"\n\nd2 $ jux rev $ s \"sn*3\"";
    let at_once = times(&mut playing(code), 10.0);
    let mut transport = playing(code);
    let in_steps: Vec<f64> = (1..=777)
        .flat_map(|step| times(&mut transport, f64::from(step) * 10.0 / 777.0))
        .collect();
    assert!(at_once.is_sorted() && at_once.len() >= 13 * 81);
    assert_eq!(at_once, in_steps);
}

#[test]
fn after_an_hour_onsets_are_within_a_sample_of_their_time() {
    let times = times(&mut playing("setcps 0.57\n\nd1 $ s \"bd*3\""), 3600.1);
    assert_eq!(times.len(), 6157);
    assert!((times[6156] - 3600.0).abs() < 0.01 / 48_000.0);
}

#[test]
fn a_change_of_tempo_keeps_the_place_in_the_cycle() {
    let mut transport = playing("setcps 1\n\nd1 $ s \"a b c d\"");
    assert_eq!(times(&mut transport, 0.5), [0.0, 0.25]);
    transport.apply(actions("setcps 0.25"));
    assert_eq!(times(&mut transport, 3.0), [0.5, 1.5, 2.5]);
}

#[test]
fn an_edit_is_heard_as_soon_at_any_tempo() {
    for cps in [0.0001, 0.02, 0.575, 3.0, 1000.0] {
        let mut transport = playing(&format!("setcps {cps}"));
        cues(&mut transport, 1.234);
        assert!(
            (1.234..=1.234 + 1.0 / 32.0).contains(&transport.scheduler().seconds()),
            "at {cps}"
        );
        assert!(
            transport
                .scheduler()
                .position()
                .as_fraction()
                .unwrap()
                .1
                .count_ones()
                == 1
        );
    }
}

#[test]
fn an_impossible_tempo_gets_one_message_and_the_clock_goes_on() {
    for code in [
        "setcps 0",
        "setcps (-0.5)",
        "setcps (0/0)",
        "setcps 1e300",
        "d2 $ cps 0",
    ] {
        let mut transport = playing("setcps 1\n\nd1 $ s \"bd\"");
        transport.apply(actions(code));
        assert_eq!(times(&mut transport, 3.0).last(), Some(&2.0), "{code}");
        assert!(
            matches!(transport.notices()[..], [Notice::BadTempo(_)]),
            "{code}"
        );
    }
}

#[test]
fn a_patterned_tempo_changes_at_its_onsets() {
    let times = times(&mut playing("d1 $ s \"hh*8\" # cps \"1 0.25\""), 2.6);
    assert_eq!(times, [0.0, 0.125, 0.25, 0.375, 0.5, 1.0, 1.5, 2.0, 2.5]);
}

#[test]
fn a_patterned_setcps_plays_once() {
    let times = times(&mut playing("setcps \"1 0.5\"\n\nd1 $ s \"hh*2\""), 4.0);
    assert_eq!(times, [0.0, 0.5, 1.5, 2.5, 3.5]);
}

#[test]
fn streams_are_replaced_stopped_and_hushed() {
    let mut transport = playing("setcps 1\n\nd1 $ s \"a\"\n\nd2 $ s \"b\"");
    assert_eq!(sounds(&mut transport, 1.0), "a b");
    transport.apply(actions("p \"1\" $ s \"c\""));
    assert_eq!(sounds(&mut transport, 2.0), "c b");
    transport.apply([Action::Stop(tidal_lang::StreamId::new("2"))]);
    assert_eq!(sounds(&mut transport, 3.0), "c");
    transport.apply([Action::Hush]);
    assert_eq!(sounds(&mut transport, 4.0), "");
}

#[test]
fn a_stream_that_fails_is_told_once_and_goes_back_while_others_keep_time() {
    let faults: [fn() -> tidal_pattern::Result; 3] = [
        || Err(Error::new("no")),
        || tidal_pattern::budget::spend(u64::MAX),
        || panic!("a bug"),
    ];
    for fault in faults {
        let mut transport = playing("setcps 1\n\nd1 $ s \"old\"\n\nd2 $ s \"other\"");
        cues(&mut transport, 1.0);
        transport.apply(failing_later("d1 $ s \"new\"", fault));
        assert_eq!(sounds(&mut transport, 4.0), "new other old other old other");
        let notices = transport.notices();
        let [
            Notice::StreamFailed {
                diagnostic,
                fallback: Some(3),
                ..
            },
        ] = &notices[..]
        else {
            panic!("{notices:#?}");
        };
        assert!(diagnostic.render(false).contains("piece.tidal:1:"));
    }
}

#[test]
fn a_failure_does_not_revive_a_hushed_pattern() {
    let mut transport = playing("setcps 1\n\nd1 $ s \"old\"");
    cues(&mut transport, 1.0);
    transport.apply([Action::Hush]);
    transport.apply(failing_later("d1 $ s \"new\"", || Err(Error::new("no"))));
    assert_eq!(sounds(&mut transport, 4.0), "new");
    assert!(matches!(
        transport.notices()[..],
        [Notice::StreamFailed { fallback: None, .. }]
    ));
}

#[test]
fn seeking_keeps_the_beat_and_the_end_is_exact() {
    let mut transport = playing("setcps 1\n\nd1 $ s \"hh*4\"");
    transport.end_at(Some(Time::new(403, 4)));
    transport.seek(100.1);
    assert_eq!(times(&mut transport, f64::INFINITY), [100.25, 100.5]);
    assert!(transport.scheduler().has_ended());
}

/// A transport at one cycle a second, so that cycles and seconds are the same.
fn steady(code: &str) -> Transport {
    playing(&format!("setcps 1\n{code}"))
}

/// Carries out `code` at `now`, after dropping the onsets before then.
fn press(transport: &mut Transport, now: f64, code: &str) {
    cues(transport, now);
    transport.apply(actions(code));
}

fn numbers(transport: &mut Transport, until: f64, key: Key) -> Vec<f64> {
    let number = |cue: &Cue| cue.event.value.number(key).unwrap();
    cues(transport, until).iter().map(number).collect()
}
