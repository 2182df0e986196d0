//! `FreeVerb` and `FreeVerb2`: Jezar's eight combs and four all-passes for each side.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::array;

use crate::ugen::vector::accumulate;
use crate::ugen::{Block, Ports, Setup, Ugen, vectorised};
use crate::unit::Line;

/// In frames, at any sample rate. All are longer than a block.
const COMBS: [usize; 8] = [1116, 1188, 1277, 1356, 1422, 1491, 1557, 1617];
const ALL_PASSES: [usize; 4] = [556, 441, 341, 225];
/// How much longer each is on the right.
const SPREAD: usize = 23;

const INPUT_GAIN: f32 = 0.015;

#[derive(Clone)]
struct Loop {
    line: Line,
    frames: usize,
    /// The last value of a comb's low-pass.
    dulled: f32,
}

impl Loop {
    /// What comes round in the next block, after the frame before it. What is fed back is that one frame later.
    #[inline(always)]
    fn read(&self) -> [f32; 65] {
        let mut past = [0.0; 65];
        self.line.read_all(self.frames + 1, &mut past);
        past
    }
}

#[derive(Clone)]
pub(super) struct FreeVerb<const SIDES: usize> {
    sides: [([Loop; 8], [Loop; 4]); SIDES],
    wet: f32,
    kept: f32,
    dulling: f32,
}

impl<const SIDES: usize> FreeVerb<SIDES> {
    pub(super) fn new(setup: &mut Setup) -> Self {
        let sides = array::from_fn(|side| {
            let mut make = |frames: usize| {
                let frames = frames + side * SPREAD;
                Loop {
                    line: setup.line(frames as f32),
                    frames,
                    dulled: 0.0,
                }
            };
            (COMBS.map(&mut make), ALL_PASSES.map(make))
        });
        Self {
            sides,
            wet: 0.0,
            kept: 0.0,
            dulling: 0.0,
        }
    }

    #[inline(always)]
    fn reverberate(&mut self, side: usize, frames: usize, input: &Block, out: &mut Block) {
        let (combs, all_passes) = &mut self.sides[side];
        out.fill(0.0);
        for comb in combs {
            let past = comb.read();
            let mut fed: Block = array::from_fn(|frame| (1.0 - self.dulling) * past[frame]);
            accumulate(&mut fed, self.dulling, comb.dulled);
            comb.dulled = fed[frames - 1];
            for frame in 0..fed.len() {
                fed[frame] = input[frame] + self.kept * fed[frame];
                out[frame] += past[frame + 1];
            }
            comb.line.write_all(&fed[..frames]);
        }
        for all_pass in all_passes {
            let (past, mut fed) = (all_pass.read(), *out);
            for frame in 0..fed.len() {
                fed[frame] += 0.5 * past[frame];
                out[frame] = past[frame + 1] - out[frame];
            }
            all_pass.line.write_all(&fed[..frames]);
        }
    }
}

impl<const SIDES: usize> Ugen<SIDES, SIDES> for FreeVerb<SIDES> {
    fn tune(&mut self, ports: &Ports) {
        let [wet, room, damp] = ports.from(SIDES).map(|it| it.clamp(0.0, 1.0));
        (self.wet, self.kept, self.dulling) = (wet, 0.7 + 0.28 * room, 0.4 * damp);
    }

    fn tick(&mut self, input: [f32; SIDES]) -> [f32; SIDES] {
        let mut blocks = [[0.0; 64]; SIDES];
        self.block(1, input.map(|x| [x; 64]).each_ref(), blocks.each_mut());
        blocks.map(|block| block[0])
    }

    fn first(&mut self, input: [f32; SIDES]) -> [f32; SIDES] {
        self.tick(input)
    }

    fn block(&mut self, frames: usize, input: [&Block; SIDES], output: [&mut Block; SIDES]) {
        vectorised(
            #[inline(always)]
            || {
                let mut sum = [0.0; 64];
                for side in input {
                    sum.iter_mut()
                        .zip(side)
                        .for_each(|(sum, x)| *sum += INPUT_GAIN * x);
                }
                for (side, out) in output.into_iter().enumerate() {
                    self.reverberate(side, frames, &sum, out);
                    for (out, dry) in out.iter_mut().zip(input[side]) {
                        *out = (1.0 - self.wet) * dry + self.wet * *out;
                    }
                }
            },
        );
    }
}
