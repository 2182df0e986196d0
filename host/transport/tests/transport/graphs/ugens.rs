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
    sides(
        "fromIntegral (length (S.FM7 (replicate 18 0) (replicate 36 0)))",
        [6.0; 2],
    );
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
