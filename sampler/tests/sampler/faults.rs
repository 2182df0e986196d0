//! Overload, extreme values, and faults that users of SuperDirt report.

use std::f64::consts::TAU;

use fundsp::math::rnd1;
use tidal_sampler::Param::*;
use tidal_sampler::{
    Bus, Engine, MAX_BUS_CHANGES, MAX_VOICE_MEGABYTES, MAX_VOICES, Param, Params, Sound, Synth,
    Voice,
};

use crate::rig::*;

#[test]
fn a_cut_bass_fades_and_fade_time_lengthens_the_fade() {
    // At 50 Hz, frame 1200 is a crest.
    let bass = sine(50.0);
    let cut = |values: &[(Param, f64)]| {
        let first = voice(&bass, &[&[(Cut, 1.0)], values].concat(), 0);
        let second = voice(&bass, &[(Cut, 1.0), (Pan, 1.0)], 1200);
        let out = side(&play([first, second], 3000), 0);
        let last = out.iter().rposition(|&x| x != 0.0).unwrap();
        (last + 1 - 1200, largest_step(&out))
    };
    let (short, long) = (cut(&[]), cut(&[(FadeTime, 0.02)]));
    assert!(matches!(short, (47..=48, ..0.04)), "{short:?}");
    assert!(matches!(long, (955..=960, ..0.007)), "{long:?}");
}

#[test]
fn a_twenty_minute_sample_is_as_clean_near_its_end_as_at_its_start() {
    // Past 2²⁴ frames, a position in an f32 would no longer tell one frame from the next.
    const OWN_RATE: u32 = 16_000;
    let turn: Vec<f32> = (0..80)
        .map(|i| (TAU * f64::from(i) / 80.0).sin() as f32)
        .collect();
    let long = Sound::mono(turn.repeat(200 * 1200), OWN_RATE);
    for begin in [0.0, 0.95] {
        let out = side(
            &play([voice(&long, &[(Begin, begin), (Amp, 0.5)], 0)], 4800),
            0,
        );
        for (frame, &x) in out.iter().enumerate().skip(100) {
            assert_near(x, 0.5 * (TAU * frame as f64 / 240.0).sin() as f32, 1e-4);
        }
    }
}

#[test]
fn voices_are_freed_when_their_envelope_closes_or_their_sample_ends() {
    let long = Sound::mono(vec![0.01; 48_000], RATE);
    let sounding = |values: &[(Param, f64)]| {
        let (mut engine, mut handle) = Engine::new(RATE);
        for step in 0..64 {
            handle.play(voice(&long, values, step * 1500));
        }
        render(&mut engine, 90_000);
        engine.voices()
    };
    assert_eq!(sounding(&[]), 32);
    assert!((3..=4).contains(&sounding(&[(Release, 0.1)])));
}

#[test]
fn at_the_cap_a_quiet_voice_makes_room_for_a_new_one() {
    let (mut engine, mut handle) = Engine::new(RATE);
    for _ in 1..MAX_VOICES {
        handle.play(voice(&steady(), &[(Amp, 2e-4), (Pan, 1.0)], 0));
    }
    handle.play(voice(&steady(), &[(Amp, 1e-4)], 0));
    handle.play(voice(&steady(), &[(Amp, 0.5)], 1280));
    let out = side(&render(&mut engine, 2000), 0);
    assert_near(out[1279], 1e-4, 1e-6);
    assert_near(out[1999], 0.5, 1e-6);
    let counters = handle.counters();
    assert_eq!(
        (counters.shed, counters.dropped, counters.voices),
        (1, 0, MAX_VOICES)
    );
}

#[test]
fn under_a_lower_limit_the_least_audible_voices_fade_whatever_their_gain() {
    let decayed = Sound::mono(
        [vec![0.2; 100], vec![0.1; 100], vec![0.01; 47_800]].concat(),
        RATE,
    );
    let held = Sound::mono(vec![1.0; 48_000], RATE);
    let (mut engine, mut handle) = Engine::new(RATE);
    handle.play(voice(&held, &[(Amp, 0.25)], 0));
    handle.play(voice(&decayed, &[(Amp, 1.0), (Orbit, 3.0)], 0));
    handle.play(voice(&held, &[(Amp, 0.125), (Cutoff, 9000.0)], 0));
    handle.play(voice(&held, &[(Amp, 0.0625), (FadeTime, 9.0)], 0));
    render(&mut engine, 12_800);
    engine.limit_voices(2);
    let out = side(&render(&mut engine, 2000), 0);
    assert_near(out[0], 0.4475, 1e-4);
    assert_near(out[1999], 0.375, 1e-4);
    assert!(largest_step(&out) < 3e-4);
    assert_eq!((handle.counters().shed, engine.voices()), (2, 2));
}

#[test]
fn voices_with_heavy_effects_keep_to_their_memory_and_give_it_back() {
    let (mut engine, mut handle) = Engine::new(RATE);
    // Each is charged for lines that this synth does not have, so the test needs little memory.
    let synth = Sound::from(Synth::ALL[0]);
    let heavy = || voice(&synth, &[(PhaserRate, 1.0)], 500_000);
    let sent = (0..10_000).filter(|_| handle.play(heavy())).count();
    let kilobytes = (MAX_VOICE_MEGABYTES << 10) / sent;
    assert!((132..160).contains(&kilobytes), "{kilobytes}");
    assert_eq!(handle.counters().too_large, 10_000 - sent as u64);
    engine.skip_to(500_001);
    assert!((0..100).all(|_| handle.play(heavy())));
}

#[test]
fn bus_changes_that_find_the_ring_full_are_counted() {
    let (mut engine, mut handle) = Engine::new(RATE);
    (0..MAX_BUS_CHANGES + 6).for_each(|_| _ = handle.set_bus(Bus::new(1.0), 0.5, 0));
    render(&mut engine, 1);
    assert!(handle.set_bus(Bus::new(1.0), 0.5, 0));
    assert_eq!(handle.counters().lost_changes, 6);
}

const ABSURD: [f64; 9] = [
    0.0,
    5e-324,
    0.999_999,
    1.0,
    4e4,
    1e9,
    f64::MAX,
    f64::INFINITY,
    f64::NAN,
];

/// The limiter turns NaN into silence. So these voices play at `amp 0`, which hides all but NaN and
/// infinity, beside a sound that those would wipe out.
#[test]
fn no_absurd_voice_spoils_another_on_its_orbit() {
    let mut draws = 0..;
    let mut pick = |count: usize| (rnd1(draws.next().unwrap()) * count as f64) as usize;
    let shared = [
        "orbit", "amp", "delay", "room", "leslie", "lrate", "lsize", "to", "dry",
    ];
    let params: Vec<Param> = (Param::ALL.iter().copied())
        .filter(|param| param.words().is_empty() && !shared.contains(&param.name()))
        .collect();
    let sample = Sound::stereo(noise(1), vec![f32::MAX; 4800], RATE);
    let (mut engine, mut handle) = Engine::new(RATE);
    for round in 0..1500 {
        let values: Vec<(Param, f64)> = (0..5)
            .map(|_| {
                (
                    params[pick(params.len())],
                    ABSURD[pick(ABSURD.len())] * [1.0, -1.0][pick(2)],
                )
            })
            .chain([(Amp, 0.0)])
            .collect();
        let synth = Sound::from(Synth::ALL[pick(Synth::ALL.len())]);
        let sound = if round % 4 == 0 { &synth } else { &sample };
        let now = engine.frame() + 8192;
        engine.skip_to(now);
        handle.play(voice(&steady(), &[(Amp, 0.5)], now));
        if let Some(voice) = Voice::new(sound, &left(&values), at(now)) {
            handle.play(voice);
        }
        let out = render(&mut engine, 2560);
        assert!(
            out.iter().all(|&frame| frame == [0.5, 0.0]),
            "{sound:?} {values:?}"
        );
    }
}

#[test]
fn after_extreme_values_an_orbit_and_its_effects_sound_as_new() {
    const LATER: usize = 3 * RATE as usize / 128 * 128;
    let wet = [
        (Room, 0.3),
        (Size, 0.1),
        (Delay, 0.3),
        (Delaytime, 0.01),
        (Amp, 0.3),
    ];
    let probe = || voice(&sine(440.0), &wet, LATER as u64);
    let level = |audio: &[[f32; 2]]| audio[LATER..].iter().map(|x| x[0] * x[0]).sum::<f32>();
    let fresh = level(&play([probe()], LATER + 9600));
    let extremes = [
        (Cutoff, 4e4),
        (Bandf, 1e9),
        (Cutoff, 0.0),
        (Shape, 1.0),
        (Gain, 50.0),
        (Overgain, f64::MAX),
        (Amp, f64::INFINITY),
    ];
    for extreme in extremes {
        let params: Params = left(&[&wet[..], &[extreme]].concat());
        let wild = Voice::new(&Sound::mono(noise(1), RATE), &params, at(0));
        let out = play(wild.into_iter().chain([probe()]), LATER + 9600);
        assert!(
            out.as_flattened().iter().all(|x| x.abs() <= 1.0),
            "{extreme:?}"
        );
        assert_near(level(&out) / fresh, 1.0, 0.05);
    }
}
