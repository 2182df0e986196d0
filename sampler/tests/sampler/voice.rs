//! What each parameter of the sampler does to one voice.

use std::f32::consts::FRAC_1_SQRT_2;

use fundsp::math::rnd1;
use tidal_sampler::Param::*;
use tidal_sampler::{Onset, Param, Params, Sound, Voice};

use crate::rig::*;

#[test]
fn at_its_own_rate_a_sample_comes_out_untouched_until_its_last_millisecond() {
    let out = side(&solo(&Sound::mono(noise(1), RATE), &left(&[])), 0);
    assert_eq!(out.len(), 4800);
    assert_eq!(out[..4752], noise(1)[..4752]);
}

#[test]
fn gain_and_pan_follow_superdirts_laws() {
    let centre = 0.4 * FRAC_1_SQRT_2;
    let cases: [(&[(Param, f64)], _); 8] = [
        (&[], [centre, centre]),
        (&[(Pan, 1.0)], [0.0, 0.4]),
        (&[(Pan, 0.0), (Gain, 0.5)], [0.025, 0.0]),
        (&[(Pan, 0.0), (Gain, 3.0), (Amp, 0.01)], [0.16, 0.0]),
        (
            &[(Pan, 0.0), (Gain, 3.0), (Overgain, 1.0), (Amp, 0.01)],
            [0.81, 0.0],
        ),
        (&[(Pan, 4.0 / 3.0), (Amp, 1.0)], [0.5, 0.866_025]),
        (&[(Pan, -1.0 / 3.0), (Amp, 1.0)], [0.866_025, 0.5]),
        (&[(Channel, 1.0)], [0.0, 0.4]),
    ];
    for (values, expected) in cases {
        let params = values
            .iter()
            .fold(Params::new(), |params, &(k, v)| params.with(k, v));
        let frame = solo(&steady(), &params)[100];
        assert_near(frame[0], expected[0], 1e-5);
        assert_near(frame[1], expected[1], 1e-5);
    }
}

#[test]
fn a_stereo_sample_keeps_its_sides() {
    let sound = Sound::stereo(vec![1.0; 999], vec![-0.5; 999], RATE);
    let [l, r] = solo(&sound, &left(&[(Pan, 0.5), (Speed, 0.7)]))[100];
    assert_near(l, FRAC_1_SQRT_2, 1e-5);
    assert_near(r, -0.5 * FRAC_1_SQRT_2, 1e-5);
}

#[test]
fn lengths_follow_superdirts_rules() {
    let cases: [(&[(Param, f64)], u64); 15] = [
        (&[(Speed, -2.0)], 2400),
        (&[(Note, 12.0)], 2400),
        (&[(Note, 12.0), (Octave, 3.0)], 9600),
        (&[(Freq, 523.251), (Note, 7.0)], 2400),
        (&[(Begin, 0.25), (End, 0.5)], 1200),
        (&[(Begin, -3.0), (End, 7.0)], 4800),
        (&[(Legato, 0.5)], 1200),
        (&[(Legato, 9.0)], 4800),
        (&[(Sustain, 0.01), (Legato, 1.0)], 480),
        (&[(Sustain, 9.0)], 4800),
        (&[(Loop, 2.5)], 12_000),
        (&[(Loop, 2.5), (Sustain, 9.0)], 4800),
        (&[(Accelerate, 2.0)], 2400),
        (&[(Speed, 1e-9)], 600 * 48_000),
        (&[(Speed, f64::NAN)], 4800),
    ];
    for (values, frames) in cases {
        assert_eq!(voice(&ramp(), values, 0).frames(), frames, "{values:?}");
    }
}

#[test]
fn unit_makes_speed_count_in_cycles_or_seconds() {
    for (unit, frames) in [("r", 19_200), ("c", 96_000), ("s", 12_000)] {
        let mut params = left(&[(Speed, 0.25)]);
        assert!(params.set_text(Unit, unit));
        assert_eq!(
            Voice::new(&ramp(), &params, at(0)).unwrap().frames(),
            frames,
            "{unit}"
        );
    }
}

#[test]
fn offset_delays_by_more_at_a_higher_speed() {
    assert_eq!(
        voice(&ramp(), &[(Offset, 0.1), (Speed, -2.0), (Note, 5.0)], 7).start(),
        9607
    );
}

#[test]
fn the_playhead_is_where_the_parameters_put_it() {
    // Where in the file frame 1,000 of the voice comes from.
    let cases: [(&[(Param, f64)], f32); 9] = [
        (&[(Speed, 0.92)], 920.0),
        (&[(Speed, 2.5)], 2500.0),
        (&[(Note, -12.0), (Begin, 0.5)], 2900.0),
        (&[(Speed, -1.0)], 3800.0),
        (&[(Speed, -0.5), (Begin, 0.25), (End, 0.75)], 3100.0),
        (&[(Begin, 0.75), (End, 0.25)], 2600.0),
        (&[(Begin, 0.5), (End, 0.625), (Loop, 3.0)], 2800.0),
        (
            &[(Begin, 0.5), (End, 0.625), (Loop, 3.0), (Speed, -1.0)],
            2600.0,
        ),
        (&[(Accelerate, 2.0)], 1000.0 + 1000.0 * 1000.0 / 2400.0),
    ];
    for (values, position) in cases {
        let tolerance = if values[0].0 == Accelerate { 1.5 } else { 0.01 };
        assert_near(
            solo(&ramp(), &left(values))[1000][0] * 4800.0,
            position,
            tolerance,
        );
    }
}

#[test]
fn a_file_at_another_rate_keeps_its_pitch_and_length() {
    let wave = |rate: f32| move |i: usize| (std::f32::consts::TAU * 1000.0 * i as f32 / rate).sin();
    let out = solo(
        &Sound::mono((0..4410).map(wave(44_100.0)).collect(), 44_100),
        &left(&[]),
    );
    assert_eq!(out.len(), 4800);
    for (i, frame) in out.iter().enumerate().take(4700).skip(2) {
        assert_near(frame[0], wave(48_000.0)(i), 2e-4);
    }
}

#[test]
fn a_voice_fades_out_and_fades_in_unless_it_starts_the_file() {
    let half_cosine = |i: usize| 0.5 - 0.5 * (std::f32::consts::PI * i as f32 / 48.0).cos();
    let slice = side(&solo(&steady(), &left(&[(Begin, 0.25), (End, 0.5)])), 0);
    for i in 1..=48 {
        assert_near(slice[i], half_cosine(i), 1e-5);
        assert_near(slice[1200 - i], half_cosine(i), 1e-5);
    }
    assert_eq!(solo(&steady(), &left(&[]))[0][0], 1.0);
    assert_near(solo(&steady(), &left(&[(Speed, -1.0)]))[24][0], 0.5, 1e-5);
    assert_near(
        solo(&steady(), &left(&[(FadeTime, 0.01)]))[4800 - 240][0],
        0.5,
        1e-5,
    );
    // At most 19% of the voice: 19 frames of 100.
    let short = solo(&steady(), &left(&[(Sustain, 100.0 / 48e3)]));
    assert!(short[80][0] == 1.0 && short[82][0] < 1.0);
}

#[test]
fn an_event_with_no_length_or_no_speed_makes_no_voice() {
    let cases = [
        (Speed, 0.0),
        (Speed, f64::INFINITY),
        (Sustain, 1e-4),
        (Legato, -1.0),
        (End, 0.0),
        (Loop, 0.0),
    ];
    for case in cases {
        assert!(
            Voice::new(&steady(), &left(&[case]), at(0)).is_none(),
            "{case:?}"
        );
    }
    assert!(Voice::new(&Sound::mono(vec![], RATE), &left(&[]), at(0)).is_none());
}

#[test]
fn no_mix_of_absurd_values_reaches_the_output() {
    let sizes = [
        0.0,
        5e-324,
        1e-9,
        0.001,
        0.3,
        0.999_999,
        1.0,
        2.0,
        47.0,
        21_599.0,
        1e9,
        f64::MAX,
        f64::INFINITY,
        f64::NAN,
    ];
    let sounds = [
        Sound::mono(noise(1), RATE),
        Sound::stereo(noise(2), vec![f32::NAN, f32::INFINITY, f32::MAX, 1.0], 1),
        Sound::mono(noise(3), u32::MAX),
        Sound::mono(vec![1.0], 8000),
    ];
    let mut draws = 0..;
    let mut pick = |count: usize| (rnd1(draws.next().unwrap()) * count as f64) as usize;
    let mut voices = Vec::new();
    while voices.len() < 3000 {
        let mut params = Params::new();
        for _ in 0..6 {
            let param = Param::ALL[pick(Param::ALL.len())];
            match param.words() {
                [] => params.set(param, sizes[pick(sizes.len())] * [1.0, -1.0][pick(2)]),
                words => assert!(params.set_text(param, words[pick(words.len())])),
            }
        }
        let (delta, cps) = (sizes[pick(sizes.len())], sizes[pick(sizes.len())]);
        let onset = Onset {
            delta,
            cps,
            ..at([0, 77, 500, u64::MAX][pick(4)])
        };
        voices.extend(Voice::new(&sounds[pick(4)], &params, onset));
    }
    let out = play(voices, 2000);
    assert!(out.as_flattened().iter().all(|x| x.is_finite()));
    assert!(out[1999][0] != 0.0);
}
