//! Graphs that break, or ask for too much.

use tidal_lang::Topic;

use super::*;
use crate::actions;

const LOST: &str =
    "stream 1 has an instrument or an effect that fails; sounds ended early or left out";

#[test]
fn a_nan_or_an_infinity_ends_its_voice_without_a_click_and_is_told_once() {
    for signal in [
        "sqrt (S.line 1 (-1) 0.2) * 0 + 1",
        "1 + S.lpf (1 / S.above S.time 0.1) 1 0",
    ] {
        let code = format!(
            "instrument \"x\" $ {signal}\n\nd1 $ s \"x*2\" # sustain 9 # amp {AMP} # room 0.0001"
        );
        let mut listener = Listener::new(&code);
        let [left, _] = listener.play(0.9);
        assert_near(at(&left, 0.09), 1.0, 1e-3);
        assert!(
            between(&left, 0.05, 0.3)
                .windows(2)
                .all(|pair| (pair[1] - pair[0]).abs() < 0.06)
        );
        assert!(peak(between(&left, 0.2, 0.49)) < 1e-3 && left.iter().all(|x| x.is_finite()));
        assert_near(at(&left, 0.59), 1.0, 1e-3);
        assert_eq!(listener.engine.voices(), 0);
        let cause =
            "line 2: the instrument \"x\" has come to a value that is infinite or no number";
        assert_eq!(listener.told(), [cause.to_owned(), format!("{LOST}: 2")]);
    }
}

#[test]
fn a_broken_effect_costs_only_its_own_voice() {
    let healthy =
        format!("d2 $ s \"arpy*3\" # orbit 0 # room 0.5 # delay 0.5 # delaytime 0.1 # amp {AMP}");
    let broken = "effect \"bad\" (\\x -> x / 0)\n\nd1 $ s \"~ bd ~ bd\" # pF \"bad\" 1 # room 0.5 # delay 0.5 # delaytime 0.1";
    let mut beside = Listener::new(&format!("{broken}\n\n{healthy}"));
    assert!(beside.play(1.0) == Listener::new(&healthy).play(1.0));
    assert_eq!(beside.told().len(), 2);
}

#[test]
fn a_note_that_would_hold_or_cost_too_much_is_left_out_and_counted() {
    for (signal, cause) in [
        (
            "sum [S.delay (S.control \"t\" 0) (S.sine k) | k <- [1 .. 20]] + 1",
            "one note of this would hold more than 16 MB",
        ),
        (
            "S.feedback (0.01 - S.control \"t\" 0) (\\x -> 0 * sum [x * k | k <- [2 .. 200]] + 1)",
            "one note of this would take more than 10% of a processor core",
        ),
    ] {
        let code = format!(
            "instrument \"x\" $ {signal}\n\nd1 $ s \"x*4\" # pF \"t\" \"0 10\" # amp {AMP}"
        );
        let mut listener = Listener::new(&code);
        let [left, _] = listener.play(0.9);
        assert!(peak(between(&left, 0.0, 0.5)) > 0.5 && peak(between(&left, 0.5, 0.9)) == 0.0);
        assert_eq!(
            listener.told(),
            [format!("line 2: {cause}"), format!("{LOST}: 2")]
        );
    }
}

#[test]
fn a_sample_that_cannot_be_read_is_named() {
    let mut listener = Listener::new(
        "instrument \"x\" $ S.sample \"arpyy\" 0 1\n\ninstrument \"y\" $ S.wavetable \"supersaw\" 0 1\n\nd1 $ s \"[x y]*2\"",
    );
    assert_eq!(peak(&listener.play(1.0)[0]), 0.0);
    let told = listener.told();
    assert!(told[0].starts_with("there is no sound named `arpyy`; the nearest is `arpy`"));
    assert_eq!(
        told[1..],
        ["`supersaw` is a synth, so it has no sample to be read"]
    );
}

#[test]
fn only_so_many_effects_can_be_defined() {
    let mut listener = Listener::new("mapM_ (\\k -> effect ('e' : show k) id) [1 .. 70 :: Int]");
    assert_eq!(
        listener.told(),
        ["line 2: no more than 64 effects can be defined at once"]
    );
    listener.transport.apply(actions("effect \"e64\" abs"));
    assert_eq!(listener.told(), [""; 0]);
}

#[test]
fn no_input_makes_a_unit_panic_allocate_or_pass_on_what_is_not_finite() {
    const VALUES: [&str; 12] = [
        "0", "1", "(-1)", "1e-30", "0.3", "(-7e4)", "24000", "1e30", "(-1e38)", "1e300", "(0 / 0)",
        "(1 / 0)",
    ];
    const MOVING: [&str; 3] = [
        "S.noise",
        "(1e37 * S.noise)",
        "S.stereo 1 (S.sine 3000 * 5e4)",
    ];
    let mut random = fastrand::Rng::with_seed(16);
    let topics = Topic::all()
        .into_iter()
        .filter(|topic| topic.family.starts_with("Units"));
    for (topic, rate) in topics.zip([8000, 48_000, 192_000].into_iter().cycle()) {
        let inputs = Vec::from_iter(topic.signature.split(" -> "));
        let mut code = String::new();
        for take in 0..16 {
            let input = |(place, kind): (usize, &&str)| match *kind {
                "String" => "\"bd\"".to_owned(),
                // Only the last input is sure to take a signal that moves.
                _ if place + 2 == inputs.len()
                    && take % 2 == 0
                    && topic.meaning.contains(" x`.") =>
                {
                    format!("({})", MOVING[random.usize(..MOVING.len())])
                }
                _ => VALUES[random.usize(..VALUES.len())].to_owned(),
            };
            let inputs = Vec::from_iter(inputs[..inputs.len() - 1].iter().enumerate().map(input));
            code += &format!(
                "instrument \"x{take}\" $ {} {}\n\n",
                topic.names[0],
                inputs.join(" ")
            );
        }
        code += "d1 $ stack [s (pure ('x' : show k)) | k <- [0 .. 15 :: Int]]";
        let sound = Listener::at(rate, &code).play(0.03);
        assert!(sound.concat().iter().all(|x| x.is_finite()), "{code}");
    }
}
