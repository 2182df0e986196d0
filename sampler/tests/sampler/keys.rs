//! The keys that SuperDirt reads, and for which Tidal has no function.

use tidal_sampler::Param::*;
use tidal_sampler::{Engine, Library, Param, Sound, Synth, Voice};

use crate::rig::*;

fn heard(sound: &Sound, values: &[(Param, f64)]) -> Vec<f32> {
    side(&solo(sound, &left(values)), 0)
}

fn synth(name: &str) -> Sound {
    (*Synth::ALL.iter().find(|it| it.name() == name).unwrap()).into()
}

fn of_synth(name: &str, own: &[(&'static str, f64)], values: &[(Param, f64)]) -> Audio {
    let mut params = left(values);
    own.iter()
        .for_each(|&(name, value)| params.set_own(name, value));
    solo(&synth(name), &params)
}

#[test]
fn lag_moves_the_start_whatever_the_speed() {
    for sound in [steady(), synth("supersaw")] {
        let start = |values: &[_]| voice(&sound, values, 48_000).start();
        assert_eq!(start(&[(Lag, 0.25), (Speed, 2.0)]), 60_000);
        assert_eq!(start(&[(Lag, 0.25), (Offset, 0.25)]), 72_000);
        assert_eq!(start(&[(Lag, -0.01)]), 47_520);
    }
}

#[test]
fn delta_and_midinote_replace_the_events_length_and_note() {
    assert_eq!(
        voice(&synth("supersaw"), &[(Delta, 0.5)], 0).frames(),
        24_000
    );
    assert_eq!(
        voice(&steady(), &[(MidiNote, 72.0), (Note, 3.0)], 0).frames(),
        2400
    );
    let [by_key, by_note] =
        [(MidiNote, 67.0), (Note, 7.0)].map(|it| of_synth("superfork", &[], &[it]));
    assert!(by_key == by_note);
}

#[test]
fn tilt_and_plat_shape_the_whole_voice() {
    let out = heard(&steady(), &[(Tilt, 0.25), (Plat, 0.5)]);
    for (frame, level) in [(0, 0.0), (300, 0.5), (600, 1.0), (3000, 1.0), (3900, 0.5)] {
        assert_near(out[frame], level, 1e-3);
    }
}

#[test]
fn curve_bends_both_envelopes() {
    // Half-way, a curve of −3 has made (1 − e^−1.5) / (1 − e^−3) of its move.
    const MOVED: f32 = 0.817_57;
    for envelope in [&[(Attack, 0.05), (Release, 0.05)][..], &[(Tilt, 0.5)]] {
        let out = heard(&steady(), &[envelope, &[(Curve, -3.0)]].concat());
        assert_near(out[1200], MOVED, 1e-3);
        assert_near(out[3600], 1.0 - MOVED, 1e-3);
    }
}

#[test]
fn psdisp_delays_each_grain_by_up_to_its_seconds() {
    let line = Sound::mono((0..48_000).map(|i| i as f32 / 48e3).collect(), RATE);
    let [plain, scattered] = [0.0, 0.05].map(|it| heard(&line, &[(Psrate, 1.0), (Psdisp, it)]));
    let behind = Vec::from_iter((20_000..40_000).map(|i| plain[i] - scattered[i]));
    assert!(behind.iter().all(|seconds| (0.0..0.05).contains(seconds)));
    assert_near(behind.iter().sum::<f32>() / 20_000.0, 0.025, 0.012);
}

#[test]
fn delay_send_scales_what_goes_into_the_delay() {
    for send in [0.0, 0.5, 1.0] {
        let values = [
            (Amp, 0.5),
            (Delay, 0.8),
            (Delaytime, 0.2),
            (DelaySend, send),
        ];
        let out = side(&play([voice(&steady(), &values, 0)], 14_400), 0);
        assert_near(out[2400], 0.5 + 0.4 * send as f32, 1e-5);
        assert_near(out[12_000], 0.4 * send as f32, 1e-5);
    }
}

#[test]
fn lrate_or_lsize_alone_turns_half_of_the_leslie_on() {
    for alone in [(Lrate, 3.0), (Lsize, 0.6)] {
        let [implied, stated] =
            [&[alone][..], &[alone, (Leslie, 0.5)]].map(|it| heard(&sine(900.0), it));
        assert!(implied == stated && implied != heard(&sine(900.0), &[]));
    }
}

#[test]
fn limitertype_lets_an_orbits_peaks_pass_or_rounds_them() {
    // The second orbit takes 1.75 away again, so that the mix's limiter has nothing to do.
    let rest = |kind| {
        let loud = voice(&steady(), &[(Amp, 2.0), (LimiterType, kind)], 0);
        let against = voice(
            &steady(),
            &[(Amp, -1.75), (LimiterType, 0.0), (Orbit, 1.0)],
            0,
        );
        play([loud, against], 4000)[3000][0] + 1.75
    };
    assert_eq!([0.0, 1.0, 2.0].map(rest), [2.0, 1.0, 1.5]);
}

#[test]
fn cut_all_ends_the_group_on_every_orbit_and_on_any_number_of_cores() {
    for (all, left_over) in [(0.0, 0.375), (1.0, 0.125)] {
        let voices = || -> [Voice; 3] {
            [
                voice(&steady(), &[(Cut, 1.0), (Orbit, 3.0), (Amp, 0.25)], 0),
                voice(&steady(), &[(Cut, 2.0), (Orbit, 3.0), (Amp, 0.125)], 0),
                voice(&steady(), &[(Cut, 1.0), (CutAll, all), (Pan, 1.0)], 1000),
            ]
        };
        let out = play(voices(), 4096);
        assert_eq!([out[999], out[2000]], [[0.375, 0.0], [left_over, 1.0]]);
        let (mut engine, mut handle) = Engine::new(RATE);
        voices()
            .into_iter()
            .for_each(|voice| _ = handle.play(voice));
        let mut shared = vec![[0.0; 2]; 4096];
        engine.render_on_all_cores(&mut shared, &mut []);
        assert!(shared == out);
    }
}

#[test]
fn speed_freq_is_how_much_speed_moves_a_synths_pitch() {
    let fork = |share, speed, accelerate| {
        of_synth(
            "superfork",
            &[("speedFreq", share)],
            &[(Speed, speed), (Accelerate, accelerate)],
        )
    };
    assert!(fork(0.0, 3.0, 1.0) == of_synth("superfork", &[], &[]));
    assert!(fork(0.5, 3.0, 1.0) == of_synth("superfork", &[], &[(Speed, 2.0), (Accelerate, 0.75)]));
}

#[test]
fn span_0_draws_a_wide_synth_into_the_middle() {
    for name in ["superfork", "superprimes", "superwavemechanics"] {
        let is_mono = |span| {
            let out = of_synth(name, &[("span", span)], &[(Pan, 0.5)]);
            side(&out, 0) == side(&out, 1)
        };
        assert!(is_mono(0.0) && !is_mono(1.0), "{name}");
    }
}

#[test]
fn to_sends_a_voice_to_the_sound_from_and_not_to_its_orbit() {
    let library = Library::built_in();
    let heard = |bus: f64, on_all_cores: bool| {
        let (mut engine, mut handle) = Engine::new(RATE);
        handle.play(voice(&ramp(), &[(To, 19.0), (Orbit, 5.0), (Amp, 0.01)], 0));
        handle.play(voice(
            library.load("from", 0.0).unwrap(),
            &[(From, bus), (Sustain, 1.0), (Amp, 0.5)],
            0,
        ));
        let mut out = vec![[0.0; 2]; 6000];
        match on_all_cores {
            true => out
                .chunks_mut(2000)
                .for_each(|out| engine.render_on_all_cores(out, &mut [])),
            false => out = render(&mut engine, 6000),
        }
        side(&out, 0)
    };
    assert!(heard(2.0, false).iter().all(|&x| x == 0.0));
    let out = heard(3.0, false);
    // It comes a block late, and fades in over 30 ms.
    assert_near(out[720], 0.5 * 0.5 * (720.0 - 128.0) / 4800.0, 1e-6);
    assert_near(out[2528], 0.5 * 0.5, 1e-6);
    assert!(out[4928..].iter().all(|&x| x == 0.0) && out == heard(3.0, true));
}
