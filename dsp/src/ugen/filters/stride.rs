//! Any steady linear filter with two values of memory, eight frames at a time.
//! // Frame by frame, each would wait for the last. But eight frames are a weighted sum of their input and of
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
        for (x, out) in input.iter().zip(out) {
            let mut sums = [0.0; FRAMES];
            for (frame, x) in x.iter().enumerate() {
                sums = array::from_fn(|it| sums[it] + x * self.response[FRAMES + it - frame]);
            }
            let [a, b] = [memory[0] as f32, memory[1] as f32];
            *out =
                array::from_fn(|it| sums[it] + (a * self.ringing[0][it] + b * self.ringing[1][it]));
            memory = array::from_fn(|value| {
                let (stored, [a, b]) = (&self.stored[value], self.kept[value]);
                let weighted = |it: usize| stored[it] * f64::from(x[it]);
                let parts: [f64; 4] = array::from_fn(|it| weighted(it) + weighted(it + 4));
                ((parts[0] + parts[2]) + (parts[1] + parts[3]) + a * memory[0]) + b * memory[1]
            });
        }
        memory
    }
}
