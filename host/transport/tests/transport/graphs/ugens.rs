//! SuperCollider's units in the piece's own language.

use super::units::correlation;
use super::*;

/// Both sides of `signal`, a hundredth of a second in.
#[track_caller]
fn sides(signal: &str, expected: [f64; 2]) {
    for (side, expected) in stereo(signal, 0.02).iter().zip(expected) {
        assert_near(at(side, 0.01), expected, 1e-3);
    }
}

fn fault(signal: &str) -> String {
    let source = tidal_lang::Source::new("live.tidal", &format!("instrument \"x\" $ {signal}"));
    let (_, update) = tidal_lang::Piece::load(source, Default::default());
    update.diagnostics[0].message().to_owned()
}

#[test]
fn arguments_come_in_supercolliders_order_and_arrays_are_lists() {
    sides("S.Line 1 3 0.02 0", [2.002; 2]);
    sides("S.Select 1 [4, 5, 6]", [5.0; 2]);
    sides("S.Duty 0.004 0 (S.Dseq [1, 2, 3] 1 * 2) 0", [6.0; 2]);
    sides("S.Index (S.SetBuf (S.LocalBuf 3 1) [7, 8] 1) 2", [8.0; 2]);
}

#[test]
fn a_stereo_input_gives_a_unit_for_each_side() {
    sides("S.Select (S.stereo 0 2) [4, 5, 6]", [4.0, 6.0]);
    sides("S.Select 1 [4, S.stereo 5 7]", [5.0, 7.0]);
    sides("S.LinPan2 (S.stereo 1 2) (S.stereo (-1) 0) 1", [2.0, 1.0]);
}

#[test]
fn many_outputs_are_a_list() {
    sides("fromIntegral (length (S.FM7 [0]))", [6.0; 2]);
}

#[test]
fn the_same_call_is_the_same_unit_until_another_is_asked_for() {
    sides("S.WhiteNoise - S.WhiteNoise", [0.0; 2]);
    let [left, right] = stereo("S.stereo S.WhiteNoise (S.another 1 S.WhiteNoise)", 0.5);
    assert!(correlation(&left, &right).abs() < 0.05);
    let written = "S.BufWr [3] (S.LocalBuf 1 1) 0 1";
    sides(&format!("{written} + S.Index (S.LocalBuf 1 1) 0"), [3.0; 2]);
    sides(
        &format!("{written} + S.Index (S.another 1 (S.LocalBuf 1 1)) 0"),
        [0.0; 2],
    );
}

#[test]
fn a_done_action_ends_the_note_with_its_block() {
    for ended in ["S.Line 1 1 0.1 2", "S.FreeSelfWhenDone (S.Line 1 1 0.1 0)"] {
        let sound = mono(ended, 0.2);
        assert_near(at(&sound, 0.098), 1.0, 1e-3);
        assert_eq!(peak(between(&sound, 0.103, 0.2)), 0.0);
    }
}

#[test]
fn an_input_that_does_not_fit_is_named() {
    for (signal, words) in [
        ("S.PanAz 4 1 0 1 2 0.5", ["numChans", "1 or 2"]),
        ("S.Select 0 []", ["array", "at least one"]),
        ("S.Saw (S.Dseq [1] 1)", ["freq", "stream"]),
        ("S.LocalBuf (S.sine 1) 1", ["LocalBuf", "numFrames"]),
    ] {
        let message = fault(signal);
        assert!(words.iter().all(|word| message.contains(word)), "{message}");
    }
}

/// The first values that a unit takes from `stream`. After its last, that one is held.
#[track_caller]
fn gives(stream: &str, expected: &[f64]) {
    let sound = mono(&format!("S.Duty 0.01 0 ({stream}) 0"), 0.2);
    for (place, &expected) in (0..).zip(expected) {
        assert_near(at(&sound, 0.005 + 0.01 * f64::from(place)), expected, 1e-3);
    }
}

#[test]
fn streams_nest_repeat_and_run_out() {
    gives(
        "S.Dseq [1, S.Dseries 4 1 2, 2 * S.Dgeom 1 3 2] 2",
        &[1.0, 4.0, 5.0, 2.0, 6.0, 1.0, 4.0],
    );
    gives(
        "S.Dser [1, S.Dseq [2, 3] 1] 3",
        &[1.0, 2.0, 3.0, 1.0, 1.0, 1.0],
    );
    gives(
        "S.Ddup (S.Dseq [1, 3] 2) (S.Dseries 1 1 9)",
        &[1.0, 2.0, 2.0, 2.0, 3.0, 4.0],
    );
    gives(
        "S.Dswitch1 [S.Dseries 1 1 9, 9] (S.Dseq [0, 1, 2] 2)",
        &[1.0, 9.0, 2.0, 3.0, 9.0],
    );
    gives(
        "S.Dswitch [S.Dseries 1 1 2, S.Dser [9] 1] (S.Dseq [0, 1] 2)",
        &[1.0, 2.0, 9.0, 1.0],
    );
    gives(
        "S.Dseq [7, S.Dseq [S.Dseq [1] 0] (1 / 0)] 1",
        &[7.0, 7.0, 7.0],
    );
}

#[test]
fn an_envelope_waits_at_its_release_node_or_loops() {
    let envelope = |again: i32| {
        let stages = "1, 0.02, 1, 0, 0.5, 0.02, 1, 0, 0, 0.1, 1, 0";
        mono(
            &format!("S.EnvGen [0, 3, 2, {again}, {stages}] (S.Trig1 1 0.12) 2 1 1 0"),
            0.3,
        )
    };
    let [held, looped] = [-99, 0].map(envelope);
    for (seconds, level) in [
        (0.01, 2.0),
        (0.03, 2.5),
        (0.06, 2.0),
        (0.17, 1.5),
        (0.25, 1.0),
    ] {
        assert_near(at(&held, seconds), level, 5e-3);
    }
    assert_near(at(&looped, 0.06), 3.0, 5e-3);
}

#[test]
fn an_envelope_has_the_same_shapes_by_time_and_by_index() {
    for shape in 1..=7 {
        let timed = format!("S.EnvGen [0.2, 1, -99, -99, 1, 0.1, {shape}, -4] 1 1 0 1 0");
        let indexed = format!("S.IEnvGen [0, 0.2, 1, 0.1, 0.1, {shape}, -4, 1] (S.Sweep 0 1)");
        let halfway = [0.6, 0.447, 0.6, 0.766, 0.905, 0.524, 0.498][shape - 1];
        assert_near(at(&mono(&timed, 0.1), 0.05), halfway, 1e-3);
        assert!(peak(&mono(&format!("{timed} - {indexed}"), 0.15)) < 1e-3);
    }
}

#[test]
fn a_spectrum_comes_back_as_its_sound_a_window_less_a_block_later() {
    let back = mono(
        "S.IFFT (S.FFT (S.LocalBuf 512 1) (S.sine 310) 0.5 0 1 0) 0 0",
        0.1,
    );
    assert_follows(&back[448..], 1e-3, |t| sine(310.0 * t));
}
