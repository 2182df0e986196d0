//! A voice's effects, and running those of several voices together.

use std::ops::Range;

use crate::effect::{ORDER, Stage};
use crate::filter::Lane;
use crate::kernel::LANES;
use crate::{Block, Kernel, Params};

/// The effects of one voice, with all their state.
pub struct Chain {
    stages: Vec<Stage>,
}

/// A chain and the block of signal that it is to process.
pub struct Strip<'a> {
    /// The voice's effects.
    pub chain: &'a mut Chain,
    /// One side or two. They are silent outside `frames`, and may not be afterwards.
    pub sides: &'a mut [Block],
    /// Where in the block the voice sounds.
    pub frames: Range<usize>,
}

impl Chain {
    /// The effects that `params` switch on, at `rate` frames a second. Allocates if there are any.
    pub fn new(params: &Params, rate: f64) -> Self {
        Self {
            stages: ORDER
                .iter()
                .filter_map(|build| build(params, rate))
                .collect(),
        }
    }

    /// Whether there is no effect.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.stages.is_empty()
    }

    /// Whether panning after the chain gives what panning before it would.
    pub fn is_linear(&self) -> bool {
        self.stages.iter().all(Stage::is_linear)
    }

    /// Runs every strip through its chain, in place.
    ///
    /// The chains advance in step, so that filters at the same depth share vectors, whatever
    /// their kind. No strip's result depends on which others are with it.
    pub fn process(kernel: Kernel, strips: &mut [Option<Strip<'_>>]) {
        let depths = strips
            .iter()
            .flatten()
            .map(|strip| strip.chain.stages.len());
        for depth in 0..depths.max().unwrap_or(0) {
            Self::process_stage(kernel, strips, depth);
        }
    }

    fn process_stage(kernel: Kernel, strips: &mut [Option<Strip<'_>>], depth: usize) {
        let mut lanes: [Option<Lane<'_>>; LANES] = Default::default();
        let mut filled = 0;
        for strip in strips.iter_mut().flatten() {
            match strip.chain.stages.get_mut(depth) {
                Some(Stage::Filter(coefficients, states)) => {
                    for (signal, state) in strip.sides.iter_mut().zip(states) {
                        lanes[filled] = Some(Lane {
                            coefficients: *coefficients,
                            state,
                            signal,
                        });
                        filled += 1;
                        if filled == LANES {
                            kernel.filter(&mut lanes);
                            filled = 0;
                        }
                    }
                }
                Some(Stage::Effect(effect)) => {
                    for (side, signal) in strip.sides.iter_mut().enumerate() {
                        effect.process(side, &mut signal[strip.frames.clone()]);
                    }
                }
                None => {}
            }
        }
        if filled > 0 {
            lanes[filled..].fill_with(|| None);
            kernel.filter(&mut lanes);
        }
    }
}
