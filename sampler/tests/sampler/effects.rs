//! The effects of a voice.

use tidal_sampler::Param::*;
use tidal_sampler::{Params, Sound, Voice};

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
