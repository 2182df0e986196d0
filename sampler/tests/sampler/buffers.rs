//! Random scenes of samples, synths, effects, busses and orbits, in buffers of random sizes.

use fastrand::Rng;
use tidal_sampler::Param::{self, *};
use tidal_sampler::{Bus, Engine, Sound, Synth, Voice};

use crate::effects::EFFECTS;
use crate::rig::*;

const FRAMES: usize = 12_000;
const PLAYING: &[&[(Param, f64)]] = &[
    &[],
    &[(Speed, -1.3)],
    &[(Accelerate, 0.7)],
    &[(Cut, 1.0)],
    &[(Timescale, 1.5)],
    &[(Loop, 2.0), (Begin, 0.6)],
];
const SENDS: &[&[(Param, f64)]] = &[
    &[],
    &[(Room, 0.4), (Size, 0.6)],
    &[(Delay, 0.5), (Delaytime, 0.03), (Delayfeedback, 0.6)],
    &[(Leslie, 0.7)],
    &[(Amp, 6.0)],
];

/// Its voices take their turns through every effect and every synth as `scene` counts up.
fn voices(scene: usize) -> Vec<Voice> {
    let mut random = Rng::with_seed(scene as u64);
    let samples = [
        Sound::mono(noise(1), 44_100),
        Sound::stereo(noise(2), noise(3), RATE),
    ];
    let voice = |index: usize| {
        let turn = 4 * scene + index / 2;
        let sound = match index % 2 {
            0 => Synth::ALL[turn % Synth::ALL.len()].into(),
            _ => samples[random.usize(..2)].clone(),
        };
        let effect = EFFECTS[turn % EFFECTS.len()];
        let mut values = vec![(Pan, random.f64()), (Orbit, f64::from(random.u8(..3)))];
        values.extend(effect);
        for choices in [EFFECTS, PLAYING, SENDS] {
            values.extend(*random.choice(choices).unwrap());
        }
        let mut params = left(&values);
        for &(param, _) in effect.iter().filter(|it| it.0.can_follow()) {
            if random.bool() {
                params.follow(param, Bus::new(f64::from(random.u8(..2))));
            }
        }
        Voice::new(&sound, &params, at(random.u64(..6000))).unwrap()
    };
    (0..8).map(voice).collect()
}

/// The bits of the mix and of two pairs. Everything is sent as late as it may be.
fn play_in(scene: usize, mut size: impl FnMut() -> usize) -> [Vec<u32>; 2] {
    let (mut engine, mut handle) = Engine::with_pairs(RATE, 2);
    let mut voices = voices(scene);
    voices.sort_by_key(Voice::start);
    let mut voices = voices.into_iter().peekable();
    let mut changes = (0..FRAMES as u64).step_by(701).peekable();
    let (mut mix, mut pairs) = (vec![[0.0; 2]; FRAMES], vec![[0.0; 2]; 2 * FRAMES]);
    let mut done = 0;
    while done < FRAMES {
        let next = FRAMES.min(done + size());
        // Orbits and busses take their settings for a block at a time.
        let horizon = next as u64 + engine.lookahead();
        while let Some(voice) = voices.next_if(|it| handle.block_start(it.start()) < horizon) {
            assert!(handle.play(voice));
        }
        while let Some(frame) = changes.next_if(|&frame| handle.block_start(frame) < horizon) {
            let value = (frame % 10) as f64 / 10.0;
            assert!(handle.set_bus(Bus::new((frame % 2) as f64), value, frame));
        }
        engine.render_pairs(&mut mix[done..next], &mut pairs[2 * done..2 * next]);
        done = next;
    }
    assert!(mix.as_flattened().iter().any(|x| x.abs() > 0.01));
    [mix, pairs].map(|audio| audio.as_flattened().iter().map(|x| x.to_bits()).collect())
}

#[test]
fn no_scene_depends_on_the_buffer_size() {
    for scene in 0..EFFECTS.len().max(Synth::ALL.len()) {
        let (expected, mut random) = (play_in(scene, || FRAMES), Rng::with_seed(scene as u64));
        for most in [40, 1500] {
            let got = play_in(scene, || random.usize(1..most));
            assert!(got == expected, "scene {scene}, in buffers below {most}");
        }
    }
}

#[test]
fn no_scene_depends_on_the_number_of_cores() {
    type Render = fn(&mut Engine, &mut [[f32; 2]], &mut [[f32; 2]]);
    let play = |scene: usize, render: Render| {
        let (mut engine, mut handle) = Engine::with_pairs(RATE, 2);
        voices(scene)
            .into_iter()
            .for_each(|voice| assert!(handle.play(voice)));
        match scene % 4 {
            1 => assert!(handle.set_bus(Bus::new(0.0), 0.7, 5000)),
            2 => engine.limit_voices(4),
            3 => handle.cut(5000),
            _ => {}
        }
        let (mut mix, mut pairs) = (vec![[0.0; 2]; FRAMES], vec![[0.0; 2]; 2 * FRAMES]);
        for (mix, pairs) in mix.chunks_mut(1999).zip(pairs.chunks_mut(2 * 1999)) {
            render(&mut engine, mix, pairs);
        }
        handle.collect();
        (mix, pairs, handle.counters(), handle.room())
    };
    for scene in 0..24 {
        let expected = play(scene, Engine::render_pairs);
        assert!(
            play(scene, Engine::render_on_all_cores) == expected,
            "scene {scene}"
        );
    }
}
