//! An orbit's delay, reverb and leslie, the limiters, and separate outputs.

use assert_no_alloc::assert_no_alloc;
use tidal_sampler::Param::*;
use tidal_sampler::{Engine, Param, Sound, Voice};

use crate::rig::*;

const SECOND: usize = RATE as usize;
const ECHO: [(Param, f64); 3] = [(Delay, 0.5), (Delaytime, 0.1), (Delayfeedback, 0.5)];

fn click(values: &[(Param, f64)], frame: u64) -> Voice {
    let mut frames = vec![0.0; 20];
    frames[0] = 0.25;
    voice(&Sound::mono(frames, RATE), values, frame)
}

fn heard(audio: &[[f32; 2]]) -> Vec<(usize, f32)> {
    let left = side(audio, 0).into_iter().enumerate();
    left.filter(|&(_, x)| x != 0.0).collect()
}

fn peak(audio: &[[f32; 2]]) -> f32 {
    let samples = audio.as_flattened();
    assert!(samples.iter().all(|x| x.is_finite()));
    samples.iter().fold(0.0, |peak, x| x.abs().max(peak))
}

#[test]
fn echoes_come_on_their_frames_in_seconds_or_in_cycles() {
    let expected = [(7, 0.375), (4807, 0.125), (9607, 0.0625)];
    assert_eq!(heard(&play([click(&ECHO, 7)], 10_000)), expected);
    let locked = [&ECHO[..], &[(Lock, 1.0), (Delaytime, 0.2)]].concat();
    assert_eq!(heard(&play([click(&locked, 7)], 10_000)), expected);
    let longest = play([click(&[(Delay, 1.0), (Delaytime, 9.0)], 0)], 5 * SECOND);
    assert_eq!(heard(&longest), [(0, 0.5), (4 * SECOND, 0.25)]);
}

#[test]
fn a_plain_event_mutes_the_echoes_of_its_own_orbit_only() {
    let last = |orbit| {
        let out = play([click(&ECHO, 0), click(&[(Orbit, orbit)], 6000)], 10_000);
        heard(&out).pop().unwrap().0
    };
    assert_eq!([0.0, 12.0, 1.0].map(last), [6000, 6000, 9600]);
}

#[test]
fn changing_settings_does_not_click() {
    let silence = Sound::mono(vec![0.0; 100], RATE);
    let changes: [&[(Param, f64)]; 5] = [
        &[(Delay, 1.0), (Delaytime, 0.013)],
        &[(Delay, 1.0), (Delaytime, 0.031)],
        &[(Leslie, 1.0)],
        &[(Room, 0.5)],
        &[],
    ];
    let voices = (changes.iter().zip(1..)).map(|(values, i)| voice(&silence, values, i * 3333));
    let tone = voice(&sine(50.0), &[(Amp, 0.25)], 0);
    let out = side(&play(voices.chain([tone]), 22_000), 0);
    assert!(largest_step(&out) < 0.006, "{}", largest_step(&out));
}

#[test]
fn runaway_feedback_is_bounded_and_the_orbit_recovers() {
    let (mut engine, mut handle) = Engine::new(RATE);
    handle.play(click(
        &[(Delay, 1.0), (Delaytime, 0.001), (Delayfeedback, 3.0)],
        0,
    ));
    handle.play(click(&[], 48_000));
    handle.play(click(&ECHO, 96_000));
    let out = render(&mut engine, 2 * SECOND);
    assert_near(peak(&out[40_000..48_000]), 1.0, 1e-3);
    assert_eq!(peak(&out[49_000..]), 0.0);
    assert_eq!(
        heard(&render(&mut engine, 5000)),
        [(0, 0.375), (4800, 0.125)]
    );
}

#[test]
fn absurd_settings_stay_within_full_scale() {
    let all = [
        Delay,
        Delaytime,
        Delayfeedback,
        Lock,
        Room,
        Size,
        Dry,
        Leslie,
        Lrate,
        Lsize,
        Amp,
    ];
    let (mut engine, mut handle) = Engine::new(RATE);
    for value in [f64::INFINITY, -1e30, 1e-30, f64::NAN] {
        for param in all {
            let values = [&all.map(|other| (other, 0.5))[..], &[(param, value)]].concat();
            handle.play(voice(
                &sine(440.0),
                &values,
                engine.frame() + engine.lookahead(),
            ));
            assert!(peak(&render(&mut engine, 2400)) <= 1.0, "{param:?} {value}");
        }
    }
}

#[test]
fn tails_end_and_an_idle_orbit_wakes_as_new() {
    for values in [
        &ECHO[..],
        &[(Room, 0.5), (Size, 0.5)],
        &[(Leslie, 1.0), (Lrate, 0.0)],
    ] {
        let (mut engine, mut handle) = Engine::new(RATE);
        handle.play(click(values, 0));
        handle.play(click(values, 4 * RATE as u64));
        let first = render(&mut engine, 4 * SECOND);
        assert!(heard(&first).len() > 5);
        assert!(render(&mut engine, 4 * SECOND) == first, "{values:?}");
        assert!(engine.is_silent(), "{values:?}");
    }
}

#[test]
fn the_largest_reverb_dies_away() {
    let burst = Sound::mono(noise(1), RATE);
    let out = play([voice(&burst, &[(Room, 0.3), (Size, 2.0)], 0)], 20 * SECOND);
    let (early, late) = (peak(&out[SECOND..2 * SECOND]), peak(&out[19 * SECOND..]));
    assert!(late > 0.0 && late < early / 3.0, "{early} {late}");
}

#[test]
fn the_leslie_swings_from_side_to_side() {
    let values = [
        (Leslie, 1.0),
        (Lrate, 2.0),
        (Lsize, 0.0),
        (Pan, 0.5),
        (Amp, 0.3),
    ];
    let out = play([voice(&sine(5000.0), &values, 0)], 13_000);
    let level = |from: usize, index| {
        side(&out[from..from + 200], index)
            .into_iter()
            .fold(0.0, f32::max)
    };
    assert!(level(200, 1) > 1.5 * level(200, 0));
    assert!(level(12_000, 0) > 1.5 * level(12_000, 1));
}

#[test]
fn a_cut_fades_the_tails_and_they_do_not_come_back() {
    let values = [&ECHO[..], &[(Room, 0.3), (Size, 0.9), (Amp, 0.2)]].concat();
    let (mut engine, mut handle) = Engine::new(RATE);
    handle.play(voice(&sine(50.0), &values, 0));
    handle.cut(12_800);
    handle.play(click(&values, 25_600));
    let out = render(&mut engine, 25_600);
    assert!(peak(&out[11_000..12_000]) > 0.05 && largest_step(&side(&out, 0)) < 0.006);
    assert_eq!(peak(&out[12_800..]), 0.0);
    assert!(render(&mut engine, SECOND) == play([click(&values, 0)], SECOND));
}

#[test]
fn the_limiters_change_no_bit_up_to_full_scale() {
    let mut frames: Vec<f32> = noise(4).iter().map(|x| 2.0 * x).collect();
    frames[100..102].copy_from_slice(&[1.0, -1.0]);
    let out = play([voice(&Sound::mono(frames.clone(), RATE), &[], 0)], 4000);
    assert!(side(&out, 0) == frames[..4000]);
}

#[test]
fn a_loud_orbit_is_turned_down_smoothly_and_ducks_no_other() {
    let quiet = || voice(&sine(100.0), &[(Amp, 0.5), (Pan, 1.0), (Orbit, 1.0)], 0);
    let loud = |orbit| {
        voice(
            &sine(100.0),
            &[(Amp, 8.0), (Sustain, 0.2), (Orbit, orbit)],
            2000,
        )
    };
    // The last limiter has work to do only with a second loud orbit.
    for orbits in [&[0.0][..], &[0.0, 2.0]] {
        let out = play(orbits.iter().copied().map(loud).chain([quiet()]), 11_000);
        assert!((0.99..=1.0).contains(&peak(&out)));
        // A clipped sine would be steeper.
        assert!(largest_step(&side(&out[2400..], 0)) < 0.0135);
        assert!(side(&out, 1) == side(&play([quiet()], 11_000), 1));
    }
}

#[test]
fn orbits_go_round_the_pairs_in_step_with_the_mix() {
    let (mut engine, mut handle) = Engine::with_pairs(RATE, 2);
    for orbit in 0..3 {
        handle.play(click(&[(Orbit, orbit as f64)], 100 * orbit));
    }
    let (mut mix, mut pairs) = (vec![[0.0; 2]; 300], vec![[0.0; 2]; 600]);
    for (mix, pairs) in mix.chunks_mut(75).zip(pairs.chunks_mut(150)) {
        assert_no_alloc(|| engine.render_pairs(mix, pairs));
    }
    assert_eq!(heard(&mix), [(0, 0.25), (100, 0.25), (200, 0.25)]);
    assert_eq!(heard(&pairs), [(0, 0.25), (201, 0.25), (400, 0.25)]);
}
