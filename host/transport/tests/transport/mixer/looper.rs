//! The looper.

use super::input::{Singer, with};
use super::*;

/// It does not fit a cycle, and no two of its seconds are alike.
fn song(channel: usize, t: f64) -> f64 {
    0.3 * sine((170.3 + 100.0 * channel as f64) * t + 9.1 * t * t + 0.2)
}

fn looped(lateness: u64, code: &str, seconds: f64) -> Vec<f64> {
    let mut listener = with(Singer(song, lateness), code);
    let [left, _] = listener.play(seconds);
    assert_eq!(listener.told(), [""; 0], "{code}");
    left
}

/// Between its ends, the stretch from `start` on is what `formula` gives.
#[track_caller]
fn assert_plays(heard: &[f64], (start, length): (f64, f64), formula: impl Fn(f64) -> f64) {
    assert_follows(
        between(heard, start + 0.01, start + length - 0.01),
        2e-4,
        |t| formula(t + 0.01),
    );
}

const RECORD_ONE: &str = "d1 $ s \"<~ looper ~ ~ ~ ~>\"";

#[test]
fn a_loop_is_exact_to_the_frame_however_late_the_input_is() {
    for lateness in [0, 1234, 9600] {
        let code = format!("{RECORD_ONE}; d2 $ s \"<~ ~ loop loop>\" # amp 0.01");
        let heard = looped(lateness, &code, 4.0);
        [2.0, 3.0]
            .into_iter()
            .for_each(|start| assert_plays(&heard, (start, 1.0), |t| song(0, 1.0 + t)));
    }
}

#[test]
fn its_seam_has_no_click_and_no_gap() {
    let tone = Singer(|_, t| sine(200.25 * t + 0.1), 777);
    let heard = with(
        tone,
        &format!("{RECORD_ONE}; d2 $ s \"<~ ~ loop loop>\" # amp 0.01"),
    )
    .play(3.5);
    assert!(peak(&steps(&heard[0])) < 1.2 * SLOPE);
    let quietest = between(&heard[0], 2.9, 3.1)
        .windows(240)
        .map(peak)
        .fold(1.0, f64::min);
    assert!(quietest > 0.65, "{quietest}");
}

#[test]
fn chop_and_striate_work_on_it() {
    for cut in ["chop", "striate"] {
        let code =
            format!("{RECORD_ONE}; d2 $ mask \"<0 0 1>\" $ rev $ {cut} 4 $ s \"loop\" # amp 0.01");
        let heard = looped(500, &code, 3.0);
        for quarter in [0.0, 0.25, 0.5, 0.75] {
            assert_plays(&heard, (2.0 + quarter, 0.25), |t| {
                song(0, 1.75 - quarter + t)
            });
        }
    }
}

#[test]
fn a_new_take_replaces_the_old_once_it_is_complete_and_an_overdub_adds_to_it() {
    let code = "d1 $ s \"<looper olooper ~ looper ~>\"; d2 $ s \"<~ ~ loop loop loop>\" # amp 0.01";
    let heard = looped(999, code, 5.0);
    for start in [2.0, 3.0] {
        assert_plays(&heard, (start, 1.0), |t| song(0, t) + song(0, 1.0 + t));
    }
    assert_plays(&heard, (4.0, 1.0), |t| song(0, 3.0 + t));
}

#[test]
fn names_numbers_and_inputs_keep_takes_apart() {
    let record = "d1 $ slow 4 $ s \"looper*2 ~ ~ ~\" # n \"[1 2] ~ ~ ~\"; d3 $ s \"<looper ~ ~ ~>\" # lname \"voice\" # linput 2";
    let heard = looped(
        0,
        &format!("{record}; d2 $ s \"<~ [loop:2 loop:9] voice loop>\" # amp 0.01"),
        4.0,
    );
    assert_plays(&heard, (1.0, 0.5), |t| song(0, 0.5 + t));
    assert_plays(&heard, (1.5, 0.5), |t| song(0, t));
    assert_plays(&heard, (2.0, 1.0), |t| song(2, t));
    assert_eq!(peak(between(&heard, 3.01, 4.0)), 0.0);
}

#[test]
fn free_loops_empties_the_bank() {
    let code = "d1 $ s \"<looper [~ freeLoops] ~>\"; d2 $ s \"<~ loop loop>\" # amp 0.01";
    let heard = looped(0, code, 3.0);
    assert_plays(&heard, (1.0, 1.0), |t| song(0, t));
    assert_eq!(peak(between(&heard, 2.01, 3.0)), 0.0);
}

#[test]
fn an_orbit_comes_back_as_it_was_played() {
    let music = "d1 $ s \"<[bd arpy*3 ~] ~>\" # amp 0.01 # orbit 3 # pan 0.3 # cut 1 # legato 1";
    let record = "d2 $ s \"<looper ~>\" # recordSource \"out\" # linput 3; d3 $ s \"<~ loop>\"";
    for side in sides(&format!("{music}; {record}"), 2.0) {
        assert!(peak(&side) > 0.1);
        assert_plays(&side, (1.0, 1.0), |t| at(&side, t));
    }
}

#[test]
fn a_bank_is_handed_over_for_saving_once_all_of_it_has_come_in() {
    let mut listener = with(
        Singer(song, 4800),
        "d1 $ s \"<looper persistLoops persistLoops>\" # n 1",
    );
    listener.play(1.5);
    assert!(listener.transport.take_loops(1.5).is_none());
    listener.play(1.0);
    let saved = listener.transport.take_loops(2.5).unwrap();
    let [None, Some(sound)] = &saved.sounds[..] else {
        panic!("loop 1 alone was recorded")
    };
    let frames = Vec::from_iter(sound.recorded().map(|[left, _]| f64::from(left)));
    assert_eq!((&*saved.name, frames.len()), ("loop", 48_000));
    assert_plays(&frames, (0.0, 1.0), |t| song(0, t));
    assert!(listener.transport.take_loops(f64::INFINITY).is_none());
}

#[test]
fn what_it_cannot_do_is_told_once() {
    for (code, words) in [
        ("s \"looper\"", "the looper has no audio input"),
        ("s \"loop*2\"", "no loop has been recorded yet"),
        (
            "s \"looper\" # pS \"lname\" (pure \"../x\")",
            "`lname` can have",
        ),
        (
            "s \"looper\" # recordSource \"bus\"",
            "`recordSource` must be",
        ),
        (
            "s \"looper*200\" # recordSource \"out\"",
            "a loop lasts as long as its event",
        ),
        (
            "slow 601 $ s \"looper\" # recordSource \"out\"",
            "a loop lasts as long as its event",
        ),
    ] {
        let told = told(&format!("d1 $ {code}"));
        assert!(
            told.starts_with(words) && !told.contains('\n'),
            "{code}: {told}"
        );
    }
}
