//! How events reach instruments and effects.

use tidal_lang::{Options, Piece, Source};

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use super::*;
use crate::actions;

/// The value of `signal` in the middle of each quarter of a second of `pattern`.
#[track_caller]
fn quarters(signal: &str, pattern: &str) -> Vec<f64> {
    let heard = heard(
        &format!("instrument \"x\" $ {signal}\n\nd1 $ {pattern}"),
        1.0,
    );
    let rounded = |seconds| (at(&heard, seconds) * 100.0).round() / 100.0;
    [0.125, 0.375, 0.625, 0.875].map(rounded).into()
}

/// The second after which all is silent.
fn end(samples: &[f64]) -> f64 {
    samples
        .iter()
        .rposition(|x| *x != 0.0)
        .map_or(0.0, |last| (last + 1) as f64 / RATE)
}

#[test]
fn an_amplitude_of_1_is_as_loud_as_a_full_scale_sample() {
    let mut listener = Listener::new("instrument \"x\" 1\n\nd1 $ s \"x\" # gain 0.9 # pan 0.2");
    let [left, right] = listener
        .play(0.1)
        .map(|side| at(&side, 0.05) * AMP * FRAC_1_SQRT_2);
    let (gain, angle) = (0.4 * 0.9_f64.powi(4), 0.2 * TAU / 4.0);
    assert_near(left, gain * angle.cos(), 1e-6);
    assert_near(right, gain * angle.sin(), 1e-6);
}

#[test]
fn an_instrument_comes_before_a_sample_or_a_synth_and_starts_on_its_frame() {
    let code =
        "instrument \"bd\" 1\n\ninstrument \"supersaw\" 2\n\nd1 $ s \"~ bd supersaw\" # legato 0.5";
    let heard = heard(code, 1.0);
    for (frame, value) in [(16_000, 1.0), (32_000, 2.0)] {
        assert_eq!(heard[frame - 1], 0.0);
        assert_follows(&heard[frame..frame + 7900], 1e-4, |_| value);
    }
}

#[test]
fn the_note_is_known_to_its_graph() {
    assert_eq!(
        quarters("S.note", r#"n "0 7 -3 1" # s "x""#),
        [0.0, 7.0, -3.0, 1.0]
    );
    assert_eq!(
        quarters("S.note", r#"note "0 2" # n 9 # octave "[5 4]*2" # s "x*4""#),
        [0.0, 0.0, 2.0, 2.0]
    );
    assert_eq!(
        quarters("S.freq / 100", r#"speed "1 2 -1 0.5" # s "x" # freq 300"#),
        [3.0, 6.0, 3.0, 1.5]
    );
    assert_eq!(
        quarters("S.freq / 100", r#"s "x" # freq 800 # accelerate (-1)"#),
        [7.0, 5.0, 3.0, 1.0]
    );
    assert_eq!(
        quarters("S.sustain", r#"s "x@2 x x" # legato "1 0.8""#),
        [0.5, 0.5, 0.2, 0.2]
    );
    assert_eq!(quarters("S.cps", r#"s "x*4" # cps "2""#)[3], 2.0);
}

#[test]
fn a_note_knows_the_pitch_before_it_on_its_own_stream() {
    let melody = r#"freq "100 [200, 300] 400 500" # s "x""#;
    assert_eq!(quarters("S.lastFreq / 100", melody), [1.0, 2.0, 3.0, 4.0]);
    let beside = format!("{melody} # amp {AMP}\n\nd2 $ s \"x*7\" # freq 900 # gain 0");
    assert_eq!(quarters("S.lastFreq / 100", &beside), [1.0, 2.0, 3.0, 4.0]);

    let code = "instrument \"x\" $ S.glide 0.2 / 100\n\nd1 $ freq \"100 400\" # s \"x\"";
    let heard = heard(code, 0.9);
    assert_follows(between(&heard, 0.0, 0.49), 1e-3, |_| 1.0);
    assert_follows(between(&heard, 0.5, 0.9), 1e-3, |t| {
        4_f64.powf((t / 0.2).min(1.0))
    });
}

#[test]
fn noise_is_each_notes_own_and_repeats() {
    let random = quarters("S.rand", "s \"x*4\"");
    assert!(
        random
            .windows(2)
            .all(|pair| pair[0] != pair[1] && (0.0..=1.0).contains(&pair[0]))
    );
    let play = |pattern: &str| {
        heard(
            &format!("instrument \"x\" S.noise\n\nd1 $ s \"{pattern}\""),
            0.5,
        )
    };
    assert_eq!(play("x"), play("x"));
    assert_near(rms(&play("[x, x, x, x]")) / rms(&play("x")), 2.0, 0.05);
}

#[test]
fn a_note_lasts_as_a_synths_does_unless_it_rings() {
    let length = |signal: &str, controls: &str| {
        end(&heard(
            &format!("instrument \"x\" $ {signal}\n\nd1 $ s \"x ~ ~ ~\" {controls}"),
            0.99,
        ))
    };
    assert_near(length("1", ""), 0.25, 1e-4);
    assert_near(length("1", "# legato 2"), 0.5, 1e-4);
    assert_near(
        length("S.ring 0.3 1 + S.ring 0.1 1", "# sustain 0.1"),
        0.4,
        1e-4,
    );
    let cut = heard(
        "instrument \"x\" $ S.ring 9 1\n\nd1 $ s \"x*4\" # cut 1",
        1.0,
    );
    assert_near(at(&cut, 0.9), 1.0, 1e-4);
}

#[test]
fn a_control_that_is_read_is_the_instruments_own() {
    assert_eq!(
        quarters(
            r#"S.control "res" 7"#,
            r#"cat [s "x*2" # pF "res" "1 2", s "x"] |* speed 1"#
        ),
        [1.0, 1.0, 2.0, 2.0]
    );
    assert_eq!(
        quarters(r#"S.control "res" (S.sustain + 1)"#, r#"s "x""#),
        [2.0; 4]
    );
    // A high-pass would take all of a constant away, and a delay would add to it.
    let read = r#"S.control "hpf" 0 / 1000 + S.control "delay" 0"#;
    assert_eq!(
        quarters(read, r#"s "x" # hpf 2000 # delay 1 # delaytime 0.1"#),
        [3.0; 4]
    );
    assert_eq!(quarters("1", r#"s "x" # hpf 2000"#), [0.0; 4]);
    assert_eq!(
        quarters(r#"S.control "begin" 0"#, r#"s "x" # begin 0.5"#),
        [0.5; 4]
    );
    // What sets the note itself goes on doing so.
    assert_eq!(
        quarters(
            r#"S.control "gain" 0 * 16 + S.note"#,
            r#"s "x" # gain 0.5 # n 8"#
        ),
        [1.0; 4]
    );
}

#[test]
fn a_control_follows_a_bus_smoothly() {
    let steps = [1.0, 2.0, 4.0, 3.0];
    assert_eq!(
        quarters(r#"S.control "res" 0"#, r#"s "x" # pFbus "res" 1 "1 2 4 3""#),
        steps
    );
    assert_eq!(
        quarters(r#"S.control "lpf" 0"#, r#"s "x" # lpfbus 1 "1 2 4 3""#),
        steps
    );
    assert_eq!(quarters("S.freq", r#"s "x" # freqbus 1 "1 2 4 3""#), steps);
    let sent = format!("s \"x\" # pFrecv \"res\" 5 # amp {AMP}\n\nd2 $ lpfbus 5 \"1 2 4 3\"");
    assert_eq!(quarters(r#"S.control "res" 0"#, &sent), steps);

    let code = "instrument \"x\" $ S.control \"res\" 0\n\nd1 $ s \"x\" # pFbus \"res\" 1 \"0 1\"";
    let heard = heard(code, 0.9);
    assert!(
        heard
            .windows(2)
            .all(|pair| (0.0..0.005).contains(&(pair[1] - pair[0])))
    );
}

#[test]
fn what_cannot_be_done_with_a_control_is_told_once() {
    let mut listener = Listener::new(
        r#"instrument "x" $ S.perc (S.control "rise" 0) (S.control "fall" 1)

d1 $ s "x*4" # pFbus "rise" 1 0.1 # pS "fall" "slowly" # pF "other" 1 # end 0.5"#,
    );
    listener.play(1.0);
    let mut told = listener.told();
    told.sort();
    assert_eq!(
        told,
        [
            "`end` acts on samples, not on synths",
            "`fall` has no effect unless it is a number",
            "`rise` cannot follow a bus; each sound keeps the value that it starts with",
            "the sound engine does not act on `other`",
        ]
    );
}

#[test]
fn an_effect_is_on_for_events_with_its_control_and_follows_the_stock_effects() {
    let more = |pattern: &str| {
        quarters(
            "1\n\neffect \"more\" $ \\x -> x + S.control \"more\" 0 * sqrt 0.5",
            pattern,
        )
    };
    assert_eq!(
        more(r#"fastcat [s "x", s "x" # pF "more" 2]"#),
        [1.0, 1.0, 3.0, 3.0]
    );
    assert_eq!(more(r#"s "x" # pF "more" 2 # hpf 2000"#), [2.0; 4]);
    assert_eq!(
        more(r#"s "x" # pFbus "more" 1 "1 2 4 3" # hpfbus 2 2000"#),
        [1.0, 2.0, 4.0, 3.0]
    );
    // The level comes after it, on a bus too.
    assert_eq!(more(r#"s "x" # pF "more" 15 # gain 0.5"#), [1.0; 4]);
    assert_eq!(
        more(&format!(r#"s "x" # pF "more" 2 # ampbus 1 {AMP}"#)),
        [3.0; 4]
    );
}

#[test]
fn an_effect_that_changes_nothing_leaves_a_sample_as_it_is_and_can_replace_a_stock_effect() {
    let plain = heard("d1 $ s \"bd arpy\" # pan 0.3 # lpf 900", 1.0);
    let through = heard(
        "effect \"crush\" id\n\nd1 $ s \"bd arpy\" # pan 0.3 # lpf 900 # crush 2",
        1.0,
    );
    assert_follows(&through, 1e-5, |t| at(&plain, t));
}

#[test]
fn a_synth_keeps_a_control_of_its_own_that_an_effect_reads_too() {
    let play = |more: &str| {
        heard(
            &format!(
                "effect \"same\" (+ 0 * S.control \"voice\" 0)\n\nd1 $ s \"supersaw\" # voice 1 {more}"
            ),
            0.2,
        )
    };
    let plain = play("");
    assert_follows(&play("# pF \"same\" 1"), 1e-5, |t| at(&plain, t));
}

#[test]
fn an_effect_that_stores_sound_rings_out_and_then_frees_its_voice() {
    let code = "instrument \"x\" 1\n\neffect \"echo\" $ S.comb 0.2 0.1\n\nonce $ s \"x\" # sustain 0.1 # pF \"echo\" 1";
    let mut listener = Listener::new(&format!("{code} # amp {AMP}"));
    let [left, _] = listener.play(0.7);
    for (seconds, level) in [
        (0.05, 1.0),
        (0.15, 0.0),
        (0.25, 0.1),
        (0.45, 0.01),
        (0.65, 0.001),
    ] {
        assert_near(at(&left, seconds), level, 1e-4);
    }
    assert_eq!(listener.engine.voices(), 1);
    listener.play(0.7);
    assert_eq!(listener.engine.voices(), 0);
}

#[test]
fn a_new_definition_is_for_the_next_note_while_the_old_one_rings_out() {
    let mut listener = Listener::new(&format!(
        "instrument \"bd\" 1\n\nd1 $ s \"bd*2\" # legato 1.5 # amp {AMP}"
    ));
    listener.play(0.2);
    listener.transport.apply(actions("instrument \"bd\" 10"));
    let [left, _] = listener.play(0.8);
    for (seconds, level) in [(0.3, 1.0), (0.6, 11.0), (0.9, 10.0)] {
        assert_near(at(&left, seconds - 0.2), level, 1e-3);
    }
}

#[test]
fn after_any_saves_the_sound_is_that_of_a_load() {
    const LINES: [&str; 6] = [
        "instrument \"x\" 1",
        "instrument \"x\" 2",
        "effect \"a\" (* 3)",
        "effect \"b\" (+ 1)",
        "effect \"c\" (\\x -> x * x / 8)",
        "instrument \"arpy\" 0.5",
    ];
    let text = |lines: &[&str]| {
        let playing =
            format!("d1 $ s \"[x, arpy]\" # pF \"a\" 1 # pF \"b\" 1 # pF \"c\" 1 # amp {AMP}");
        Source::new("piece", &[lines, &[&playing]].concat().join("\n"))
    };
    let sound = |updates: Vec<_>| {
        let mut listener = Listener::new("");
        (updates.into_iter()).for_each(|actions: Vec<_>| _ = listener.transport.apply(actions));
        listener.play(0.01)
    };
    let mut random = fastrand::Rng::with_seed(16);
    let (mut piece, loaded) = Piece::load(text(&[]), Options::default());
    let mut updates = vec![loaded.actions];
    for _ in 0..30 {
        let mut lines = Vec::from_iter(LINES.into_iter().filter(|_| random.u8(..4) > 0));
        random.shuffle(&mut lines);
        // Of two takes, the one that was typed last plays, as for a stream.
        if lines.contains(&LINES[0]) {
            lines.retain(|line| *line != LINES[1]);
        }
        updates.push(piece.save(text(&lines)).actions);
        let afresh = Piece::load(text(&lines), Options::default()).1.actions;
        assert!(sound(updates.clone()) == sound(vec![afresh]), "{lines:?}");
    }
}
