//! Every kernel against plain scalar code.

use std::array::from_fn;
use std::io::{self, Write};
use std::thread;

use fundsp::math::rnd1;

use super::*;
use crate::filter::Coefficients;

/// The kernels that this processor can run. The test says which it has to leave out.
fn kernels() -> Vec<Kernel> {
    let kernels: Vec<Kernel> = Kernel::available().collect();
    let all: &[&str] = match cfg!(target_arch = "x86_64") {
        true => &["portable", "AVX2", "AVX-512"],
        false => &["portable"],
    };
    for missing in &all[kernels.len()..] {
        // Past the test harness, which hides what a test that passes has printed.
        let (test, mut out) = (thread::current(), io::stderr());
        let test = test.name().unwrap_or("a test");
        writeln!(
            out,
            "{test}: NOT RUN for {missing}, which this processor lacks"
        )
        .unwrap();
    }
    kernels
}

fn noise(seed: u64) -> impl Iterator<Item = f32> {
    (seed << 32..).map(|i| rnd1(i) as f32 * 2.0 - 1.0)
}

fn noise_block(seed: u64) -> Block {
    let mut noise = noise(seed);
    Block(from_fn(|_| noise.next().unwrap()))
}

/// Both ways, and on either side of each speed at which a kernel changes its method.
fn steps() -> impl Iterator<Item = i64> {
    let slow = [0.0, 0.01, 0.5, 0.874_999_99, 0.875, 0.92, 0.999_999_99, 1.0];
    let fast = [1.000_000_01, 1.5, 1.859_999, 1.87, 2.0, 13.7];
    let speeds = slow
        .into_iter()
        .chain(fast)
        .flat_map(|speed| [speed, -speed]);
    speeds.map(|speed| (speed * ONE_FRAME as f64) as i64)
}

#[track_caller]
fn assert_close(got: &[f32], expected: &[f32]) {
    for (i, (got, expected)) in got.iter().zip(expected).enumerate() {
        assert!(
            (got - expected).abs() < 2e-5,
            "frame {i}: {got}, not {expected}"
        );
    }
}

#[test]
fn cubic_interpolation_is_exact_for_a_parabola() {
    let parabola = |x: f32| 0.001 * x * x - 0.02 * x;
    let data: Vec<f32> = (0..50).map(|i| parabola(i as f32)).collect();
    let mut out = [0.0; 40];
    scalar::resample(&data, 12 * ONE_FRAME, ONE_FRAME / 8 * 3, &mut out);
    assert_close(
        &out,
        &from_fn::<_, 40, _>(|i| parabola(12.0 + 0.375 * i as f32)),
    );
}

#[test]
fn resampling_matches_the_reference_at_any_speed_and_length() {
    let data: Vec<f32> = noise(1).take(4000).collect();
    let kernels = kernels();
    for step in steps() {
        for fraction in [0, 1, 0x1234_5678, ONE_FRAME - 1] {
            for length in [0, 1, 7, 8, 9, 16, 17, 61, 128] {
                let position = 2000 * ONE_FRAME + fraction;
                let mut expected = vec![0.0; length];
                scalar::resample(&data, position, step, &mut expected);
                for &kernel in &kernels {
                    let mut got = vec![9.0; length + 16];
                    kernel.resample(&data, position, step, &mut got[..length]);
                    assert_eq!(got[length..], [9.0; 16]);
                    assert_close(&got, &expected);
                }
            }
        }
    }
}

#[test]
fn reading_past_either_margin_gives_silence() {
    let data = [1.0; 100];
    let runs = [
        (31, 1),
        (53, 1),
        (46, -1),
        (-5, 1),
        (50, 1 << 30),
        (50, -(1 << 30)),
    ];
    for kernel in kernels() {
        for (frame, speed) in runs {
            let mut out = [9.0; 16];
            kernel.resample(&data, frame * ONE_FRAME + 1, speed * ONE_FRAME, &mut out);
            assert_eq!(out, [0.0; 16], "from {frame} by {speed}");
            let mut bus = [Block::SILENT; 2];
            kernel.mix_resampled(
                [&data],
                frame * ONE_FRAME,
                speed * ONE_FRAME / 3,
                [1.0; 2],
                &mut bus,
            );
            assert_eq!(bus, [Block::SILENT; 2], "from {frame} by {speed}");
        }
    }
}

#[test]
fn resampling_and_mixing_in_one_pass_matches_the_reference() {
    let [left, right]: [Vec<f32>; 2] = [1, 2].map(|seed| noise(seed).take(4000).collect());
    let (before, gains) = ([noise_block(3), noise_block(4)], [0.3, -0.7]);
    let kernels = kernels();
    for step in steps() {
        for position in [0, 0x1234_5678, ONE_FRAME - 1].map(|part| 2000 * ONE_FRAME + part) {
            let expected = |data: &[f32], side: usize| -> [f32; BLOCK] {
                let mut signal = [0.0; BLOCK];
                scalar::resample(data, position, step, &mut signal);
                from_fn(|i| before[side][i] + gains[side] * signal[i])
            };
            for &kernel in &kernels {
                let (mut mono, mut stereo) = (before.clone(), before.clone());
                kernel.mix_resampled([&left], position, step, gains, &mut mono);
                kernel.mix_resampled([&left, &right], position, step, gains, &mut stereo);
                for (side, data) in [&left, &right].into_iter().enumerate() {
                    assert_close(&*mono[side], &expected(&left, side));
                    assert_close(&*stereo[side], &expected(data, side));
                }
            }
        }
    }
}

#[test]
fn mixing_adds_each_side_at_its_gain() {
    let (sides, gains) = ([noise_block(1), noise_block(2)], [0.3, -0.7]);
    for kernel in kernels() {
        let before = [noise_block(3), noise_block(4)];
        let mut bus = before.clone();
        kernel.mix(sides.each_ref(), gains, &mut bus);
        for side in 0..2 {
            let expected = Block(from_fn(|i| before[side][i] + gains[side] * sides[side][i]));
            assert_close(&*bus[side], &*expected);
        }
    }
}

#[test]
fn mixing_several_is_mixing_each_in_turn() {
    let blocks = [1, 2, 3].map(noise_block);
    let signals = [
        ([&blocks[0], &blocks[1]], [0.3, -2.0]),
        ([&blocks[2]; 2], [1.5, 0.7]),
    ];
    for kernel in kernels() {
        let mut together = [noise_block(4), noise_block(5)];
        let mut in_turn = together.clone();
        kernel.mix_all(&signals, &mut together);
        for (sides, gains) in signals {
            kernel.mix(sides, gains, &mut in_turn);
        }
        assert_eq!(together, in_turn);
    }
}

#[test]
fn filters_in_lanes_match_one_at_a_time() {
    const MOST: usize = LANES + 3;
    let filters: [_; MOST] = from_fn(|i| match i % 2 {
        0 => Coefficients::low_pass(300.0 * (i + 1) as f64, 2.0, 48e3),
        _ => Coefficients::high_pass(900.0 * i as f64, 1.0, 48e3),
    });
    for kernel in kernels() {
        let mut alone = None;
        for used in 1..=MOST {
            let (mut states, mut reference) = ([[0.0; 2]; MOST], [[0.0; 2]; MOST]);
            for round in 0..3 {
                let input: [_; MOST] = from_fn(|i| noise_block(round * 8 + i as u64));
                let mut signals = input.clone();
                let mut bank = Bank::new(kernel);
                let lanes = filters.iter().zip(&mut states).zip(&mut signals);
                for ((filter, state), signal) in lanes.take(used) {
                    bank.add(filter, state, signal);
                }
                bank.flush();
                for i in 0..used {
                    let expected = input[i].map(|x| filters[i].tick(&mut reference[i], x));
                    assert_close(&*signals[i], &expected);
                }
            }
            assert_eq!(*alone.get_or_insert(states[0]), states[0], "among {used}");
        }
    }
}
