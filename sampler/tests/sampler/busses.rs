//! Parameters that follow control busses.

use tidal_sampler::Param::{self, *};
use tidal_sampler::{Bus, Engine, Params, Sound, Synth, Voice};

use crate::effects::EFFECTS;
use crate::rig::*;

/// The left side of a voice whose `param` follows bus 1, rendered `buffer` frames at a time.
fn follow(
    sound: &Sound,
    mut params: Params,
    param: Param,
    changes: &[(u64, f64)],
    buffer: usize,
) -> Vec<f32> {
    let (mut engine, mut handle) = Engine::new(RATE);
    params.follow(param, Bus::new(1.0));
    handle.play(Voice::new(sound, &params, at(0)).unwrap());
    for &(frame, value) in changes {
        assert!(handle.set_bus(Bus::new(129.0), value, frame));
    }
    (0..9600 / buffer)
        .flat_map(|_| side(&render(&mut engine, buffer), 0))
        .collect()
}

#[test]
fn a_voice_starts_at_its_busses_value_and_glides_to_the_next() {
    let changes = [(1280, 0.75), (0, 0.25)];
    let out = follow(&steady(), left(&[]), Amp, &changes, 9600);
    assert!(out[..1280].iter().all(|&x| x == 0.25));
    assert_near(out[4000], 0.75, 1e-4);
    assert!(largest_step(&out[..4000]) < 0.02);
    assert!(out == follow(&steady(), left(&[]), Amp, &changes, 75));
}

#[test]
fn a_bus_with_no_number_leaves_the_parameter_alone() {
    let changes = [(500, f64::NAN), (900, f64::INFINITY)];
    let out = follow(&steady(), left(&[(Amp, 0.5)]), Amp, &changes, 9600);
    assert!(out[..4000].iter().all(|&x| x == 0.5));
}

#[test]
fn every_parameter_that_can_follow_a_bus_does() {
    let sound = Sound::mono([noise(1), noise(2), noise(3)].concat(), RATE);
    let of_orbits = |param: &Param| ORBIT.iter().any(|it| it.0 == *param);
    for &param in (Param::ALL.iter()).filter(|param| param.can_follow() && !of_orbits(param)) {
        let has_it = |values: &&&[(Param, f64)]| values.iter().any(|&(other, _)| other == param);
        let params = left(EFFECTS.iter().find(has_it).unwrap());
        let value = params.get(param).unwrap();
        let own = side(&solo(&sound, &params), 0);
        let distance = |changes: &[(u64, f64)]| {
            let out = follow(
                &sound,
                params.clone().with(param, 0.1),
                param,
                changes,
                9600,
            );
            out.iter()
                .zip(&own)
                .map(|(a, b)| (a - b).abs())
                .fold(0.0, f32::max)
        };
        assert!(distance(&[(0, value)]) < 1e-3, "{param:?} held");
        assert!(
            distance(&[(0, value), (3000, 0.0)]) > 1e-3,
            "{param:?} moved"
        );
    }
}

const ORBIT: [(Param, f64); 11] = [
    (Delay, 0.5),
    (Delaytime, 0.04),
    (Delayfeedback, 0.5),
    (Lock, 1.0),
    (DelaySend, 0.8),
    (Room, 0.5),
    (Size, 0.9),
    (Dry, 0.3),
    (Leslie, 0.5),
    (Lrate, 900.0),
    (Lsize, 0.5),
];

#[test]
fn an_orbit_follows_a_bus_without_a_click() {
    let (sound, params) = (sine(200.0), left(&ORBIT).with(Amp, 0.1));
    let own = side(&play(Voice::new(&sound, &params, at(0)), 19_200), 0);
    for (param, value) in ORBIT {
        let heard = |changes: &[(u64, f64)]| {
            let (mut engine, mut handle) = Engine::new(RATE);
            let mut params = params.clone().with(param, 0.1);
            params.follow(param, Bus::new(1.0));
            handle.play(Voice::new(&sound, &params, at(0)).unwrap());
            for &(frame, value) in changes {
                handle.set_bus(Bus::new(1.0), value, frame);
            }
            side(&render(&mut engine, own.len()), 0)
        };
        assert!(heard(&[(0, value)]) == own, "{param:?} held");
        let moved = heard(&[(0, value), (3072, 0.0)]);
        assert!(moved[..3072] == own[..3072] && moved != own, "{param:?}");
        assert!(largest_step(&moved) < 2.0 * largest_step(&own), "{param:?}");
    }
}

#[test]
fn a_synth_allocates_nothing_while_all_its_controls_move() {
    for &synth in Synth::ALL {
        let (mut engine, mut handle) = Engine::new(RATE);
        let mut params = left(&[(Sustain, 0.1)]);
        let named = ["freq", "speedFreq"].map(String::from);
        for name in synth.controls().into_iter().chain(named) {
            params.follow_own(name.leak(), Bus::new(1.0));
        }
        handle.play(Voice::new(&synth.into(), &params, at(0)).unwrap());
        for (block, value) in (1..).zip([0.0, 1e9, -3.0, 0.4, f64::NAN, -1e9, 2.0]) {
            handle.set_bus(Bus::new(1.0), value, 512 * block);
        }
        let out = render(&mut engine, 4800);
        assert!(
            out.as_flattened().iter().all(|x| x.abs() <= 1.0),
            "{synth:?}"
        );
    }
}
