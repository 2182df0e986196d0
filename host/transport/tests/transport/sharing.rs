//! No stream can hurt another.

use std::cell::Cell;

use fastrand::Rng;
use tidal_lang::{Action, StreamId};
use tidal_pattern::{ControlMap, Key, freeing};
use tidal_transport::{Cue, Notice, Shortage};

use crate::rig::{Rig, peak};
use crate::{actions, cues, steady};

const MODEST: &[&str] = &[
    r#"s "bd*8" # gain 0.3"#,
    r#"n "c'maj7 e'min" # s "superpiano" # gain 0.5 # room 0.3"#,
    r#"s "hh*16" # cut 1 # nudge "0 0.6" # offset "0 0.01 0.7" # nCount "mine""#,
    r#"n "0 [3, 7]" # s "own" # pFbus "tone" 9 (segment 16 sine) # pF "wide" 1"#,
    r#"s "cp*2" # lpfbus 1 (segment 32 $ range 200 3000 sine) # comb 0.2"#,
];

const GRAPHS: &str = r#"
instrument "own" $ S.lpf (S.glide 0.1 * (2 + S.control "tone" 0)) 2 (S.saw S.freq + S.noise) / 8
effect "wide" $ S.chorus 1
instrument "heavy" $ S.delay 1 $ sum [S.moog (k * 100) 0.5 S.noise | k <- [1 .. 20]]
instrument "broken" $ 1 / S.above S.time 0.01
"#;

const SPECTRAL: &str = "comb 0.5 # smear 0.5 # scram 0.5 # binshift 0.1 # hbrick 0.1 # lbrick 0.1";

/// Each with what it has too much of, whether or not time is a limit.
fn hostile() -> Vec<(String, Option<Shortage>)> {
    use Shortage::*;
    let spectral = format!(r#"s "hh*3000" # sustain 0.002 # {SPECTRAL}"#);
    [
        (r#"s "hh*20000" # offset 1000"#, None),
        (r#"s "supersaw*512" # nudge 30"#, None),
        (
            r#"n "c'maj7*256" # s "supersaw" # sustain 60 # gain 1.5"#,
            Some(Mixing),
        ),
        (r#"s "bd*8000" # cut (irand 5000) # gain 1.2"#, None),
        (
            r#"s "superkick*16000" # sustain 0.01 # nudge 0.2"#,
            Some(Memory),
        ),
        (
            r#"s "bd*16000" # lpfbus 2 1 # hpfbus 3 1 # panbus 4 1 # crushbus 5 1 # nudge 0.2"#,
            Some(Busses),
        ),
        (r#"s "bd*4000" # nTake "theirs" [1 .. 9000]"#, None),
        (r#"slowcat [s "bd", s "bd*999999999"]"#, None),
        (&spectral, None),
        (r#"s "heavy*64" # sustain 60"#, Some(Mixing)),
        (r#"s "broken*200" # sustain 1 # pF "wide" 1"#, Some(Graphs)),
    ]
    .map(|(code, shortage)| (code.to_owned(), shortage))
    .into()
}

/// A second and a quarter of `modest` on `d1`, with `others` joining on the way. Gives its cues, its sound, and
/// who lost what.
fn play(
    modest: &str,
    others: &[Vec<Action>],
    is_live: bool,
) -> (Vec<f64>, Vec<f32>, Vec<(String, Shortage)>) {
    let mut rig = Rig::new(&format!("{GRAPHS}\nd1 $ {modest}"));
    rig.engine.limit_cost(300_000);
    if is_live {
        // Nothing takes longer than it is charged, so every run is the same.
        rig.transport.keep_in_time(|| 0.0);
    }
    let mut sound = Vec::new();
    for turn in 0..5 {
        rig.transport
            .apply(others.get(turn).cloned().unwrap_or_default());
        sound.extend(rig.play(0.25));
    }
    let lost = rig
        .transport
        .report()
        .into_iter()
        .filter_map(|notice| match notice {
            Notice::Lost {
                stream, shortage, ..
            } => Some((stream.to_string(), shortage)),
            _ => None,
        });
    (rig.cues, sound, lost.collect())
}

#[test]
fn beside_any_hostile_streams_a_modest_one_is_as_it_is_alone() {
    let hostile = hostile();
    for seed in 0..8 {
        let mut random = Rng::with_seed(seed);
        let (modest, is_live) = (MODEST[seed as usize % MODEST.len()], seed >= 4);
        let codes: Vec<String> = (0..random.usize(2..5))
            .map(|turn| {
                let (code, _) = &hostile[random.usize(..hostile.len())];
                match random.usize(..5) {
                    0 => "once $ n \"c'maj7\" # s \"supersaw\" # sustain 9 # orbit 3\n".repeat(300),
                    // Streams are asked in the order of their names, so some come before `d1`.
                    1 => format!("p 0 $ {code} # orbit 1"),
                    _ => format!("p {} $ {code} # orbit {}", turn + 2, 2 * turn + 1),
                }
            })
            .collect();
        let others: Vec<_> = codes.iter().map(|code| actions(code)).collect();
        let (cues, sound, lost) = play(modest, &others, is_live);
        let (own_cues, own_sound, own_lost) = play(modest, &[], is_live);
        let firsts: Vec<_> = codes.iter().map(|code| code.lines().next()).collect();
        assert!(peak(&own_sound) > 0.001 && own_lost.is_empty());
        assert!(
            cues == own_cues && sound == own_sound,
            "seed {seed}: {firsts:#?}"
        );
        assert!(
            lost.iter().all(|(stream, _)| stream != "1"),
            "seed {seed}: {lost:?}"
        );
    }
}

#[test]
fn the_stream_that_has_too_much_is_named_with_what_it_has_too_much_of() {
    for (code, shortage) in hostile() {
        if let Some(shortage) = shortage {
            let (.., lost) = play(MODEST[0], &[actions(&format!("d2 $ {code}"))], false);
            assert!(lost.contains(&("2".into(), shortage)), "{code}: {lost:?}");
        }
    }
}

#[test]
fn making_voices_is_a_limit_only_when_time_is() {
    let others = [actions(&format!(
        r#"d2 $ s "hh*8000" # sustain 0.002 # {SPECTRAL}"#
    ))];
    let making = ("2".to_owned(), Shortage::Making);
    assert!(play(MODEST[0], &others, true).2.contains(&making));
    assert!(!play(MODEST[0], &others, false).2.contains(&making));
}

#[test]
fn a_client_that_sends_too_much_too_early_loses_only_its_own_sounds() {
    let sound = |client, seconds| {
        Cue::served(
            StreamId::new(client),
            ControlMap::single(Key::S, "bd"),
            seconds,
        )
    };
    let mut rig = Rig::new("");
    (0..140_000).for_each(|_| rig.transport.play(sound("flood", 40.0)));
    rig.play(0.25);
    rig.transport.play(sound("modest", 2.0));
    assert_eq!(
        rig.play(2.0).iter().position(|&x| x != 0.0),
        Rig::new("d1 $ s \"~ bd\" # nudge 1.25")
            .play(2.0)
            .iter()
            .position(|&x| x != 0.0)
    );
    let told: Vec<String> = (rig.transport.report().iter().filter(|it| !it.is_total()))
        .map(Notice::to_string)
        .collect();
    assert_eq!(
        told,
        ["stream flood has more than its share of sounds waiting; sounds left out: 8929"]
    );
}

thread_local! {
    static SECONDS: Cell<f64> = const { Cell::new(0.0) };
}

#[test]
fn a_stream_whose_steps_take_too_long_gives_way_before_it_has_cost_much_time() {
    let mut slow = actions("d2 $ s \"slow*8000\"");
    let Action::Play { pattern, .. } = &mut slow[0] else {
        panic!("{slow:?}");
    };
    // A function that takes a millisecond, and is charged nothing for it.
    *pattern = pattern.wrap(|inner, arc, state, sink| {
        inner.run(arc, state, &mut |event| {
            SECONDS.set(SECONDS.get() + 0.001);
            sink(event)
        })
    });
    let mut transport = steady("d1 $ s \"bd*4\"");
    transport.keep_in_time(|| SECONDS.get());
    transport.apply(slow);
    assert_eq!(cues(&mut transport, 2.0).len(), 8);
    assert!(SECONDS.get() < 0.15, "{}", SECONDS.get());
    let notices = transport.notices();
    assert!(
        matches!(&notices[..], [Notice::StreamFailed { stream, .. }] if stream.as_str() == "2")
    );
}

#[test]
fn a_thread_with_a_limit_leaves_a_long_list_for_another_to_free() {
    let code = "xs = [1 ..] :: [Int]\nd1 $ n (fmap (\\k -> fromIntegral (xs !! (50000 + k))) (segment 1 $ irand 2)) # s \"bd\"";
    let mut transport = steady(code);
    cues(&mut transport, 0.1);
    let mut limit = freeing::Limit::new(1000);
    transport.apply([Action::Hush]);
    // Freeing it here after all takes a turn for each thousand items but the first.
    let turns = (0..).find(|_| limit.renew().is_empty());
    assert!(turns >= Some(49), "{turns:?}");
}
