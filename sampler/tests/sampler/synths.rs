//! Synths as the source of a voice.

use tidal_sampler::{Param, Sound, Synth};

use crate::rig::{play, side, voice};

#[test]
fn every_synth_sounds_where_it_is_panned_and_allocates_nothing() {
    for &synth in Synth::ALL {
        let audio = play([voice(&synth.into(), &[(Param::Sustain, 0.2)], 77)], 12_000);
        assert!(side(&audio, 0).iter().any(|x| x.abs() > 0.01), "{synth:?}");
        assert!(side(&audio, 1).iter().all(|&x| x == 0.0), "{synth:?}");
    }
}

#[test]
fn a_synth_lasts_as_long_as_its_event_unless_told_otherwise() {
    let sound = Sound::from(Synth::ALL[0]);
    let frames = |values: &[(Param, f64)]| voice(&sound, values, 0).frames();
    assert_eq!(frames(&[(Param::Speed, 2.0)]), 2400);
    assert_eq!(frames(&[(Param::Legato, 3.0)]), 7200);
    assert_eq!(
        frames(&[(Param::Legato, 3.0), (Param::Sustain, 2.0)]),
        96_000
    );
    assert_eq!(frames(&[(Param::Timescale, 2.0)]), 4800);
}

#[test]
fn a_negative_cut_group_ends_only_the_same_synth() {
    let [first, second] = [0, 1].map(|i| Sound::from(Synth::ALL[i]));
    let rings_on = |newer: &Sound| {
        let held = voice(&first, &[(Param::Cut, -1.0), (Param::Sustain, 1.0)], 0);
        let audio = play([held, voice(newer, &[(Param::Cut, -1.0)], 1000)], 9600);
        audio[8000..].iter().any(|frame| frame[0].abs() > 1e-4)
    };
    assert!(!rings_on(&first));
    assert!(rings_on(&second));
}
