//! Any steady linear filter with two values of memory, eight frames at a time.
//!
//! Frame by frame, each would wait for the last. But eight frames are a weighted sum of their input and of
//! the memory before them, and so is the memory after them.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::array;

use crate::ugen::Block;

const FRAMES: usize = 8;

/// Those weights. The memory is kept in double precision, so that errors do not add up.
#[derive(Clone)]
pub(super) struct Stride {
    /// The response to an impulse, after as many zeros.
    response: [f32; 2 * FRAMES],
    /// What comes out of each value of the memory.
    ringing: [[f32; FRAMES]; 2],
    /// For each value of the memory, the weights of the input and of the memory before.
    stored: [[f64; FRAMES]; 2],
    kept: [[f64; 2]; 2],
}

impl Stride {
    /// Measures the filter that makes one frame by `tick`.
    pub(super) fn of(tick: impl Fn(&mut [f64; 2], f64) -> f64) -> Self {
        let (mut memory, mut response, mut stored) =
            ([0.0; 2], [0.0; 2 * FRAMES], [[0.0; FRAMES]; 2]);
        for frame in 0..FRAMES {
            response[FRAMES + frame] = tick(&mut memory, f64::from(frame == 0)) as f32;
            [stored[0][FRAMES - 1 - frame], stored[1][FRAMES - 1 - frame]] = memory;
        }
        let mut left = [[1.0, 0.0], [0.0, 1.0]];
        let ringing = (left.each_mut()).map(|memory| array::from_fn(|_| tick(memory, 0.0) as f32));
        Self {
            response,
            ringing,
            stored,
            kept: array::from_fn(|value| left.map(|it| it[value])),
        }
    }

    /// Filters a whole block, and gives the memory after it.
    #[inline(always)]
    pub(super) fn run(&self, mut memory: [f64; 2], input: &Block, out: &mut Block) -> [f64; 2] {
        let (input, out) = (
            input.as_chunks::<FRAMES>().0,
            out.as_chunks_mut::<FRAMES>().0,
        );
        // What the input adds to the memory fills whole vectors only in a loop of its own. `black_box` keeps it there.
        let mut added = [[[0.0; 4]; 2]; 64 / FRAMES];
        for (x, added) in input.iter().zip(&mut added) {
            let x: [f64; FRAMES] = array::from_fn(|it| x[it].into());
            for (added, stored) in added.iter_mut().zip(&self.stored) {
                *added = array::from_fn(|it| stored[it] * x[it] + stored[it + 4] * x[it + 4]);
            }
        }
        let (response, ringing, kept) = (self.response, self.ringing, self.kept);
        for ((x, out), added) in input.iter().zip(out).zip(std::hint::black_box(&added)) {
            let mut sums = [0.0; FRAMES];
            for (frame, x) in x.iter().enumerate() {
                for (sum, weight) in sums.iter_mut().zip(&response[FRAMES - frame..]) {
                    *sum = if frame == 0 {
                        x * weight
                    } else {
                        *sum + x * weight
                    };
                }
            }
            let [a, b] = [memory[0] as f32, memory[1] as f32];
            *out = array::from_fn(|it| sums[it] + (a * ringing[0][it] + b * ringing[1][it]));
            memory = array::from_fn(|value| {
                let (parts, [a, b]) = (added[value], kept[value]);
                ((parts[0] + parts[2]) + (parts[1] + parts[3]) + a * memory[0]) + b * memory[1]
            });
        }
        memory
    }
}
