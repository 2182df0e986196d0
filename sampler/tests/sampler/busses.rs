//! Parameters that follow control busses.

use tidal_sampler::Param::{self, *};
use tidal_sampler::{Bus, Engine, Params, Sound, Voice};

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
    for &param in Param::ALL.iter().filter(|param| param.can_follow()) {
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
