//! A ring of speakers.

use std::f64::consts::{PI, SQRT_2};

use tidal_sampler::Layout;

use super::*;

fn ring(speakers: usize, code: &str, seconds: f64) -> Vec<Vec<f64>> {
    let layout = Layout {
        speakers,
        ..Layout::default()
    };
    let mut listener = Listener::wired(RATE as u32, layout, None, &piece(code));
    let channels = listener.play_all(seconds);
    assert_eq!(listener.told(), [""; 0], "{code}");
    channels
}

/// The gain of each speaker for a steady 1, in hundredths.
fn gains(speakers: usize, code: &str) -> Vec<f64> {
    let channels = ring(speakers, code, 0.1);
    let gain = |channel: &Vec<f64>| (100.0 * at(channel, 0.05) / SQRT_2).round();
    channels[2..2 + speakers].iter().map(gain).collect()
}

#[test]
fn pan_goes_once_round_and_channel_counts_speakers() {
    for (speakers, controls, expected) in [
        (4, "pan 0", &[100.0, 0.0, 0.0, 0.0][..]),
        (4, "pan 0.125", &[71.0, 71.0, 0.0, 0.0]),
        (4, "gain 1", &[0.0, 0.0, 100.0, 0.0]),
        (4, "pan 0.875", &[71.0, 0.0, 0.0, 71.0]),
        (4, "pan 0 # channel 7", &[0.0, 0.0, 0.0, 100.0]),
        (3, "pan (-1/3)", &[0.0, 0.0, 100.0]),
        (5, "pan 0.05 # channel 1", &[0.0, 92.0, 38.0, 0.0, 0.0]),
        (4, "pan 0 # panwidth 4", &[100.0, 71.0, 0.0, 71.0]),
    ] {
        assert_eq!(
            gains(speakers, &format!("d1 $ held \"one\" # {controls}")),
            expected,
            "{controls}"
        );
    }
}

#[test]
fn span_and_splay_part_the_sides_of_a_stereo_sound() {
    let source = "instrument \"two\" $ S.stereo (S.line 1 1 1) 0.5; d1 $ held \"two\" # pan 0";
    let places = |controls: &str| {
        let gains = gains(8, &format!("{source} # {controls}"));
        assert!(gains[0] > 0.0);
        gains.iter().rposition(|&gain| gain > 0.0).unwrap()
    };
    let controls = [
        "gain 1",
        "splay 0",
        "pF \"span\" 3",
        "panspan 0",
        "splay 0 # panspan 0.5",
    ];
    assert_eq!(controls.map(places), [1, 4, 3, 0, 2]);
}

#[test]
fn a_bus_takes_a_note_round_at_a_steady_power() {
    let channels = ring(4, "d1 $ held \"one\" # panbus 1 (segment 64 saw)", 2.5);
    for frame in (4800..120_000).step_by(97) {
        let power: f64 = channels[2..].iter().map(|it| it[frame].powi(2)).sum();
        assert_near(power, 2.0, 0.02);
    }
    for (quarter, channel) in (0..).zip(&channels[2..]) {
        assert!(at(channel, 1.01 + 0.25 * f64::from(quarter)) > 1.35);
        assert!(peak(&steps(&channel[100..])) < 0.01);
    }
}

#[test]
fn effects_sections_and_ducks_reach_every_speaker() {
    let note = "d1 $ held \"one\" # pan 0.75";
    assert_eq!(
        gains(4, &format!("{note}; master $ amp 0.5; onOrbit 0 $ amp 0.5")),
        [0.0, 0.0, 0.0, 25.0]
    );
    assert_eq!(
        gains(4, &format!("{note} # duckorbit 0 # ducktime 50"))[3],
        0.0
    );
    let echo = ring(
        4,
        &format!("{note} # sustain 0.05 # delay 1 # delaytime 0.2"),
        0.3,
    );
    assert!(at(&echo[5], 0.23) > 0.5 && peak(&echo[2]) == 0.0);
    let room = ring(
        4,
        "d1 $ s \"cp\" # amp 0.01 # room 0.5 # size 0.9 # pan 0.75",
        0.9,
    );
    assert!(rms(between(&room[5], 0.7, 0.9)) > 1e-4);
}

#[test]
fn the_mix_has_all_the_speakers_from_left_to_right() {
    for speaker in 0..4 {
        let mix = ring(
            4,
            &format!("d1 $ held \"one\" # pan 0 # channel {speaker}"),
            0.1,
        );
        let angle = PI / 6.0 * f64::from(speaker);
        assert_near(at(&mix[0], 0.05), SQRT_2 * angle.cos(), 1e-3);
        assert_near(at(&mix[1], 0.05), SQRT_2 * angle.sin(), 1e-3);
    }
}
