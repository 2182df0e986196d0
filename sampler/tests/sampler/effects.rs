//! The effects of a voice.

use tidal_sampler::Param::*;
use tidal_sampler::{Library, Param, Params, Sound, Voice};

use crate::rig::*;

/// The gain in decibels for a sine, once the filters have settled.
fn response(params: &Params, hz: f64) -> f32 {
    let out = side(&solo(&sine(hz), params), 0);
    let power = out[13_000..22_600].iter().map(|x| x * x).sum::<f32>() / 9600.0;
    10.0 * (2.0 * power).log10()
}

fn vowel(letter: &str) -> Params {
    let mut params = left(&[]);
    assert!(params.set_text(Vowel, letter));
    params
}

#[test]
fn lpf_and_hpf_fall_by_12_db_an_octave_and_peak_with_resonance() {
    let (low, high) = (left(&[(Cutoff, 400.0)]), left(&[(Hcutoff, 400.0)]));
    assert_near(response(&low, 50.0), 0.0, 0.1);
    assert_near(response(&low, 1600.0), -23.9, 0.2);
    assert_near(response(&high, 6400.0), 0.0, 0.1);
    assert_near(response(&high, 100.0), -23.8, 0.2);
    assert_near(response(&low.with(Resonance, 0.2), 400.0), 12.0, 0.1);
    assert_near(response(&high.with(Hresonance, 0.5), 400.0), 30.0, 0.1);
}

#[test]
fn lpf_above_the_audible_range_lets_everything_through() {
    assert_near(response(&left(&[(Cutoff, 30_000.0)]), 10_000.0), 0.0, 0.01);
}

#[test]
fn each_vowel_peaks_at_its_first_formant() {
    // A quarter of the dry signal at cos(π/8), and of 50 times the formant at sin(π/8).
    for (letter, hz) in [
        ("a", 660.0),
        ("e", 440.0),
        ("i", 270.0),
        ("o", 430.0),
        ("u", 370.0),
    ] {
        assert_near(response(&vowel(letter), hz), 14.0, 0.3);
        assert!(response(&vowel(letter), hz / 2.0) < 0.0, "{letter}");
    }
}

#[test]
fn shape_hears_the_pan_but_not_the_gain() {
    let [l, r] = solo(
        &steady(),
        &left(&[(Shape, 0.5), (Pan, 2.0 / 3.0), (Amp, 0.1)]),
    )[100];
    let shaped = |x: f32| 0.1 * 3.0 * x / (1.0 + 2.0 * x);
    assert_near(l, shaped(0.5), 1e-5);
    assert_near(r, shaped(0.866_025), 1e-5);
}

#[test]
fn a_filter_does_not_ring_on_after_its_voice() {
    let out = side(
        &play(
            [voice(&steady(), &[(Cutoff, 100.0), (Resonance, 0.9)], 5)],
            6000,
        ),
        0,
    );
    assert!(out[4700].abs() > 0.1 && largest_step(&out) < 0.1);
    assert!(out[4805..].iter().all(|&x| x == 0.0));
}

#[test]
fn voices_that_share_vectors_sound_as_they_do_alone() {
    let sounds = [
        Sound::mono(noise(1), RATE),
        Sound::stereo(noise(2), noise(3), 44_100),
    ];
    let nth = |i: usize| {
        let mut params = if i.is_multiple_of(5) {
            vowel("o")
        } else {
            left(&[])
        };
        params.set(Pan, 0.3);
        params.set(Amp, 0.125);
        for (every, param, value) in [
            (1, Cutoff, 300.0 * (i + 1) as f64),
            (2, Hcutoff, 200.0),
            (7, Shape, 0.3),
        ] {
            if i.is_multiple_of(every) {
                params.set(param, value);
            }
        }
        Voice::new(&sounds[i / 3 % 2], &params, at(37 * i as u64)).unwrap()
    };
    let mut rest = play((0..21).map(nth), 6000);
    for alone in (0..21).map(|i| play([nth(i)], 6000)) {
        for (sum, x) in rest.as_flattened_mut().iter_mut().zip(alone.as_flattened()) {
            *sum -= x;
        }
    }
    assert!(rest.as_flattened().iter().all(|x| x.abs() < 1e-6));
}

/// Each effect, with values at which it changes a sound.
pub(crate) const EFFECTS: &[&[(Param, f64)]] = &[
    &[(Shape, 0.5)],
    &[(Hcutoff, 900.0), (Hresonance, 0.2)],
    &[(Bandf, 900.0), (Bandq, 3.0)],
    &[(Crush, 3.0)],
    &[(Coarse, 7.5)],
    &[(Cutoff, 900.0), (Resonance, 0.2)],
    &[(Psrate, 1.5)],
    &[(TremoloRate, 9.0), (TremoloDepth, 0.8)],
    &[(PhaserRate, 9.0), (PhaserDepth, 0.8)],
    &[(Waveloss, 60.0)],
    &[(Squiz, 3.0)],
    &[(Fshift, 90.0), (FshiftNote, 0.5), (FshiftPhase, 1.0)],
    &[(Triode, 2.0)],
    &[(Krush, 3.0), (Kcutoff, 900.0)],
    &[(Octer, 0.5), (OcterSub, 0.5), (OcterSubSub, 0.5)],
    &[(Ring, 0.8), (Ringf, 300.0), (Ringdf, 500.0)],
    &[(Distort, 0.6)],
    &[(Tsdelay, 0.5), (Xsdelay, 7.0)],
    &[(Freeze, 1.0)],
    &[(Comb, 0.6)],
    &[(Smear, 0.6)],
    &[(Scram, 0.6)],
    &[(Binshift, 0.6)],
    &[(Hbrick, 0.3)],
    &[(Lbrick, 0.6)],
    &[(Real, 0.3), (Imag, 0.3)],
    &[(Enhance, 0.6)],
    &[(Djf, 0.3)],
    &[(Pan, 0.3)],
    &[(Amp, 0.3)],
];

/// The amplitude at `hz`, over the fifth of a second from frame 12,000.
fn amplitude(signal: &[f32], hz: f64) -> f32 {
    let (mut re, mut im) = (0.0, 0.0);
    for (i, &x) in signal[12_000..21_600].iter().enumerate() {
        let (sin, cos) = (std::f64::consts::TAU * hz * i as f64 / 48e3).sin_cos();
        (re, im) = (re + f64::from(x) * cos, im + f64::from(x) * sin);
    }
    (f64::hypot(re, im) / 4800.0) as f32
}

fn through(sound: &Sound, values: &[(Param, f64)]) -> Vec<f32> {
    side(&solo(sound, &left(values)), 0)
}

#[test]
fn an_envelope_is_straight_lines_and_attack_alone_stays_open() {
    let out = through(&steady(), &[(Attack, 0.02), (Hold, 0.01), (Release, 0.04)]);
    for (frame, level) in [(0, 0.0), (240, 0.25), (1200, 1.0), (2880, 0.25)] {
        assert_near(out[frame], level, 1e-4);
    }
    assert_near(through(&steady(), &[(Attack, 0.02)])[4000], 1.0, 1e-6);
}

#[test]
fn a_voice_ends_once_its_envelope_has_closed_and_later_effects_have_rung_out() {
    let frames = |more| voice(&sine(440.0), &[(Release, 0.125), more], 0).frames();
    assert_eq!(frames((Cutoff, 500.0)), 6000);
    assert_eq!(frames((Freeze, 1.0)), 24_064);
    let late = through(&sine(440.0), &[(Release, 0.01), (Comb, 0.0)]);
    assert!(late.len() < 24_000 && late[2048..2528].iter().any(|&x| x > 0.8));
}

#[test]
fn a_rate_without_a_depth_has_half_the_depth() {
    assert_near(through(&steady(), &[(TremoloRate, 10.0)])[2400], 0.5, 1e-5);
    assert_near(through(&steady(), &[(PhaserRate, 1.0)])[2400], 1.5, 1e-5);
}

#[test]
fn fshift_moves_a_sine_and_leaves_no_mirror_image() {
    for shift in [300.0, -300.0] {
        let out = through(&sine(1000.0), &[(Fshift, shift)]);
        assert_near(amplitude(&out, 1000.0 + shift), 1.0, 0.01);
        assert_near(amplitude(&out, 1000.0 - shift), 0.0, 0.01);
    }
}

#[test]
fn a_spectral_effect_that_changes_no_bin_only_delays() {
    let dry = through(&sine(440.0), &[]);
    let wet = through(&sine(440.0), &[(Hbrick, 0.0)]);
    for (&wet, &dry) in wet[2048..23_000].iter().zip(&dry) {
        assert_near(wet, dry, 1e-3);
    }
}

#[test]
fn timescale_changes_the_length_and_keeps_the_pitch_without_clicks() {
    for timescale in [0.4, 2.0, 5.0] {
        let out = through(&sine(437.0), &[(Timescale, timescale)]);
        assert_eq!(out.len(), (24_000.0 * timescale) as usize);
        let body = &out[..out.len() * 3 / 4];
        let cycles = body
            .windows(2)
            .filter(|x| x[0] <= 0.0 && x[1] > 0.0)
            .count();
        assert_near(cycles as f32 * 48e3 / body.len() as f32, 437.0, 25.0);
        assert!(largest_step(body) < 0.07, "{timescale}");
    }
    assert_near(
        through(&ramp(), &[(Timescale, 4.0), (TimescaleWin, 0.1)])[9600],
        0.5,
        0.05,
    );
}

#[test]
fn random_effects_repeat_with_their_seed() {
    for param in [(Waveloss, 50.0), (Scram, 0.5)] {
        let seeded = |seed| {
            let mut params = left(&[param]);
            params.set_seed(seed);
            solo(&Sound::mono(noise(1), RATE), &params)
        };
        assert!(seeded(1) == seeded(1) && seeded(1) != seeded(2));
    }
}

#[test]
fn all_effects_at_once_stay_finite_at_any_value() {
    for value in [-1e12, -1.0, 0.0, 1e-30, 0.5, 1.0, 20_000.0, 1e12] {
        let mut params = left(&[(Loop, 8.0)]);
        for &(param, _) in EFFECTS.iter().copied().flatten() {
            params.set(param, value);
        }
        let out = solo(&Sound::mono(vec![16.0; 4800], RATE), &params);
        assert!(out.as_flattened().iter().all(|x| x.is_finite()), "{value}");
    }
}

#[test]
fn fshiftnote_takes_a_synths_pitch_from_n() {
    let synth = Library::built_in().load("superfm", 0.0).unwrap().clone();
    let out = through(
        &synth,
        &[(N, 9.0), (Sustain, 0.5), (Fshift, 0.0), (FshiftNote, 1.0)],
    );
    assert!(amplitude(&out, 880.0) > 0.1 && amplitude(&out, 440.0) < 0.01);
}

#[test]
fn spectral_voices_that_start_together_are_equally_late() {
    let sound = Sound::mono([noise(1), noise(2)].concat(), RATE);
    let values = [(Hbrick, 0.0), (Amp, 0.125)];
    let alone = side(&play([voice(&sound, &values, 5)], 9000), 0);
    let chord = side(&play([(); 8].map(|()| voice(&sound, &values, 5)), 9000), 0);
    assert!(alone.iter().any(|x| x.abs() > 0.05));
    for (one, eight) in alone.into_iter().zip(chord) {
        assert_near(eight / 8.0, one, 5e-3);
    }
}
