//! `master` and `onOrbit`.

use tidal_lang::{Options, Piece, Source};

use super::*;

#[test]
fn a_level_acts_from_the_first_frame_and_only_where_it_is_put() {
    let both = "d1 $ held \"one\"; d2 $ held \"tone\" # orbit 1";
    for (section, one, tone) in [
        ("master $ amp 0.5", 0.5, 0.5),
        ("master $ gain 0.5 # amp 2", 0.125, 0.125),
        ("onOrbit 1 $ amp 0.25", 1.0, 0.25),
        ("onOrbit 12 $ amp 0; master $ amp 2", 0.0, 2.0),
        ("master $ amp 0.1; master $ amp 0.5", 0.5, 0.5),
        ("master $ amp 0.1; master silence", 1.0, 1.0),
    ] {
        let heard = left(&format!("{both}; {section}"), 0.1);
        assert_follows(&heard, 1e-3, |t| one + tone * sine(200.0 * t));
    }
}

#[test]
fn pan_turns_one_side_down() {
    let heard = sides("d1 $ held \"one\"; master $ pan 1", 0.1);
    assert_near(at(&heard[0], 0.05), 0.0, 1e-6);
    assert_near(at(&heard[1], 0.05), 1.0, 1e-6);
}

#[test]
fn a_section_that_changes_nothing_changes_no_bit() {
    let beat =
        "d1 $ s \"bd [hh sn]\" # room 0.4; d2 $ s \"arpy*3\" # orbit 1 # delay 0.5 # delayt 0.1";
    let neutral = "master $ amp 1 # gain 1 # pan 0.5; onOrbit 1 $ amp \"1 ~\"; onOrbit 2 $ lpf 100";
    assert!(sides(beat, 1.5) == sides(&format!("{beat}; {neutral}"), 1.5));
}

#[test]
fn it_reaches_what_is_already_ringing() {
    let echo = "once $ s \"cp\" # amp 0.01 # delay 0.8 # delaytime 0.1 # delayfb 0.9 # room 0.5";
    let dry = left(echo, 1.5);
    for section in ["master", "onOrbit 0"] {
        let (mut listener, mut heard) = (listener(echo), Vec::new());
        listener.play_on(0.5, &mut heard);
        listener.save(&format!("{section} $ amp 0.25"));
        listener.play_on(1.0, &mut heard);
        let share = rms(between(&heard, 1.0, 1.5)) / rms(between(&dry, 1.0, 1.5));
        assert_near(share, 0.25, 1e-4);
    }
}

#[test]
fn a_signal_moves_it_without_steps_at_any_tempo() {
    for (cps, cycles) in [(1.0, 1.0), (0.125, 0.125)] {
        let section = format!("master $ gain 1 # amp (slow {cycles} sine)");
        let heard = left(&format!("setcps {cps}; d1 $ held \"one\"; {section}"), 2.0);
        let settled = between(&heard, 1.0, 2.0);
        assert_follows(settled, 0.04, |t| 0.5 + 0.5 * sine(t));
        // Zipper noise would be at the rate of the readings and above.
        let bends = steps(&steps(settled));
        assert!(peak(&bends) < 1e-6, "{}", peak(&bends));
    }
}

#[test]
fn a_pattern_changes_it_on_the_beat_and_without_a_click() {
    let heard = left("d1 $ held \"one\"; master $ amp \"1 0 ~ 0.5\"", 1.0);
    let levels = [0.2499, 0.28, 0.4999, 0.53, 0.7499, 0.78].map(|time| at(&heard, time));
    for (got, expected) in levels.into_iter().zip([1.0, 0.0, 0.0, 1.0, 1.0, 0.5]) {
        assert_near(got, expected, 1e-3);
    }
    assert!(at(&heard, 0.251) < 0.99 && peak(&steps(&heard[100..])) < 0.004);
}

#[test]
fn an_effect_sounds_as_it_does_on_a_voice() {
    let source = "instrument \"x\" $ S.saw 200 * 20; d1 $ held \"x\"";
    for effect in [
        "lpf 700 # resonance 0.3",
        "hpf 900",
        "bpf 1000 # bpq 2",
        "djf 0.3",
        "djf 0.7",
        "crush 4",
        "shape 0.6",
        "coarse 8",
        "vowel \"a\"",
        "triode 3",
    ] {
        let [voice, master, orbit] = [" #", "; master $", "; onOrbit 0 $"]
            .map(|place| left(&format!("{source}{place} {effect}"), 0.4).split_off(9600));
        assert!(master == orbit, "{effect}");
        // A voice has its effects before its `amp`, so only the linear ones can be the same.
        let plain = left(source, 0.4).split_off(9600);
        let change = Vec::from_iter(master.iter().zip(&plain).map(|(a, b)| a - b));
        assert!(rms(&change) > 0.03 * rms(&plain), "{effect}");
        if effect.contains("pf") || effect.contains("vowel") {
            for hz in [200.0, 800.0, 3000.0] {
                let expected = level(&voice, hz);
                assert_near(level(&master, hz), expected, 0.02 * expected + 1e-3);
            }
        }
    }
}

#[test]
fn a_swept_filter_adds_no_zipper_noise() {
    for sweep in ["lpf (range 100 2000 sine)", "djf (range 0.1 0.5 sine)"] {
        let heard = left(&format!("d1 $ held \"tone\"; master $ {sweep}"), 2.0);
        // Three differences take a sine of 200 Hz down by 95 dB, and leave what is above 5 kHz.
        let highs = steps(&steps(&steps(between(&heard, 1.0, 2.0))));
        assert!(rms(&highs) < 1e-4, "{sweep}: {}", rms(&highs));
    }
}

#[test]
fn saves_bring_change_and_undo_it_without_a_click() {
    let source = |section: &str| {
        Source::new(
            "piece.tidal",
            &piece(&format!("d1 $ held \"tone\"; {section}")),
        )
    };
    let (mut file, _) = Piece::load(source(""), Options::default());
    let (mut listener, mut heard) = (listener("d1 $ held \"tone\""), Vec::new());
    for section in [
        "master $ amp 0.2",
        "master $ amp 0.9 # hpf 3000",
        "master $ lpf 150 # compressor (-60)",
        "onOrbit 0 $ djf 0.8 # pan 1",
        "onOrbit 0 $ vowel \"o\" # amp 0.1",
        "master $ smear 0.2 # amp 0.5",
        "",
    ] {
        listener.play_on(0.3013, &mut heard);
        listener.transport.apply(file.save(source(section)).actions);
    }
    listener.play_on(0.5, &mut heard);
    assert!(
        peak(&steps(&heard)) < 1.3 * SLOPE,
        "{}",
        peak(&steps(&heard))
    );
    let untouched = left("d1 $ held \"tone\"", heard.len() as f64 / RATE);
    assert!(between(&heard, 2.4, 2.6) == between(&untouched, 2.4, 2.6));
    assert!(between(&heard, 2.0, 2.1) != between(&untouched, 2.0, 2.1));
}

#[test]
fn the_compressor_follows_its_threshold_ratio_and_gain() {
    let input = 20.0 * (AMP / 2_f64.sqrt()).log10();
    for (controls, decibels) in [
        ("compressor (-20)", 0.0),
        ("compressor (-63)", -(input + 63.0) * 0.75),
        (
            "compressor (-63) # compressorRatio 2",
            -(input + 63.0) / 2.0,
        ),
        ("compressor (-20) # compressorGain 6", 6.0),
    ] {
        let heard = left(&format!("d1 $ held \"tone\"; master $ {controls}"), 0.6);
        let settled = between(&heard, 0.4, 0.6);
        assert_near(20.0 * level(settled, 200.0).log10(), decibels, 0.1);
        assert!(level(settled, 600.0) < 1e-3 * level(settled, 200.0));
    }
}

#[test]
fn the_compressor_takes_its_attack_and_its_release() {
    let controls =
        "compressor (-40) # compressorRatio 1000 # compressorAttack 0.05 # compressorRelease 0.2";
    let burst = "d1 $ held \"one\" # amp 0.0001; d2 $ slow 2 $ s \"~ one ~ ~\" # orbit 0 # legato 1 # amp 0.1414";
    let heard = left(&format!("{burst}; master $ {controls}"), 2.0);
    let taken = |time: f64, plain: f64| -20.0 * (at(&heard, time) / plain).log10();
    let e = (-1.0_f64).exp();
    assert_near(taken(0.55, 14.15), 20.0 * (1.0 - e), 0.3);
    assert_near(taken(0.95, 14.15), 20.0, 0.1);
    assert!((7.0..12.0).contains(&taken(1.225, 0.01)) && taken(1.99, 0.01) < 0.5);
}

#[test]
fn a_pieces_own_effect_runs_on_it_and_keeps_its_tail() {
    let echo = "let mine = pF \"mine\"; effect \"mine\" $ \\x -> x + S.delay 0.25 x * S.control \"mine\" 0";
    let note = "once $ s \"one\" # sustain 0.1 # amp 0.01";
    let heard = left(&format!("{echo}; {note}; master $ mine 0.5"), 0.5);
    let levels = [0.05, 0.2, 0.3].map(|time| at(&heard, time));
    assert_eq!(levels.map(|it| (100.0 * it).round()), [100.0, 0.0, 50.0]);
}

#[test]
fn an_effect_that_breaks_is_passed_by_and_the_music_plays_on() {
    let broken = "effect \"bad\" $ \\x -> x * exp (S.line 0 1000 1) * S.control \"bad\" 0 * 1e-30";
    let mut listener = listener(&format!(
        "{broken}; d1 $ held \"one\"; master $ pF \"bad\" 1"
    ));
    assert_near(at(&listener.play(1.5)[0], 1.4), 1.0, 1e-3);
    assert!(listener.told()[0].contains("bad"));
}

#[test]
fn a_pattern_that_fails_leaves_the_one_before() {
    let (mut listener, mut heard) = (listener("d1 $ held \"one\"; master $ amp 0.5"), Vec::new());
    listener.play_on(0.2, &mut heard);
    listener
        .save("master $ amp (fmap (\\x -> if x > 1 then error \"no\" else 0.1) (slow 2 \"1 2\"))");
    listener.play_on(1.1, &mut heard);
    assert_eq!(
        [0.4, 1.2].map(|time| (100.0 * at(&heard, time)).round()),
        [10.0, 50.0]
    );
    assert!(listener.told()[0].contains("no"));
}

#[test]
fn it_outlasts_hush_and_panic() {
    for button in ["hush", "panic"] {
        let mut listener = listener("d1 $ held \"one\"; master $ amp 0.5 # lpf 5000");
        listener.play(0.2);
        listener.transport.apply(actions(button));
        listener.transport.apply(actions("panic"));
        assert_eq!(at(&listener.play(0.5)[0], 0.4), 0.0);
        listener.save("d1 $ s \"one\" # legato 1 # amp 0.01");
        assert_near(at(&listener.play(1.0)[0], 0.8), 0.5, 1e-3);
    }
}

#[test]
fn a_control_in_the_wrong_place_is_told_once() {
    assert_eq!(
        told("master $ room 0.5 # amp sine"),
        "`room` does nothing on `master` or `onOrbit`"
    );
    assert_eq!(
        told("d1 $ s \"bd*4\" # compressor (-20)"),
        "`compressor` acts on `master` and `onOrbit`, and not on single sounds"
    );
}

#[test]
fn no_value_stops_the_sound_for_good() {
    for value in ["(0/0)", "(1/0)", "1e30", "(-1e30)", "0"] {
        let controls = [
            "amp",
            "gain",
            "pan",
            "lpf",
            "hpf",
            "resonance",
            "djf",
            "shape",
            "crush",
            "compressor",
            "compressorAttack",
        ];
        let wild = controls
            .map(|control| format!("{control} {value}"))
            .join(" # ");
        let mut listener = listener(&format!(
            "d1 $ held \"one\"; master $ {wild}; onOrbit 0 $ {wild}"
        ));
        assert!(
            listener.play(0.2)[0].iter().all(|x| x.abs() <= 1.5 / AMP),
            "{value}"
        );
        listener.save("master silence; onOrbit 0 silence");
        assert_near(at(&listener.play(1.5)[0], 1.4), 1.0, 1e-2);
    }
}
