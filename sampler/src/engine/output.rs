//! Stereo outputs: each the sum of some orbits, through a last limiter.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use tidal_dsp::{BLOCK, Block, Fade, Kernel, Limiter, Stereo};

use crate::limits::ORBITS;

/// The mix of all orbits, and any separate pairs of channels.
pub(super) struct Outputs {
    mix: Box<Output>,
    pairs: Vec<Output>,
    /// The pair of each orbit, which wraps.
    pub(super) routes: [usize; ORBITS],
}

impl Outputs {
    pub(super) fn new(rate: u32, pairs: usize) -> Self {
        Self {
            mix: Box::new(Output::new(rate)),
            pairs: (0..pairs).map(|_| Output::new(rate)).collect(),
            routes: std::array::from_fn(|orbit| orbit),
        }
    }

    /// In frames.
    pub(super) fn latency(&self) -> u64 {
        self.mix.limiter.latency()
    }

    /// Whether nothing is left to hear, given whether some of the latest block is `unread`.
    pub(super) fn is_silent(&self, unread: bool) -> bool {
        self.mix.limiter.is_empty() && !(self.mix.block_sounds && unread)
    }

    pub(super) fn add(&mut self, kernel: Kernel, orbit: usize, bus: &Stereo) {
        self.mix.add(kernel, bus);
        if let Some(pair) = self.routes[orbit].checked_rem(self.pairs.len()) {
            self.pairs[pair].add(kernel, bus);
        }
    }

    /// Takes in what has been added, and brings out the blocks that begin at frame `now`.
    pub(super) fn next_block(&mut self, now: u64, fade: Option<Fade>) {
        self.all().for_each(|output| output.next_block(now, fade));
    }

    /// Copies the latest blocks, from their frame `first` on, to frame `at` of `mix` and `pairs`.
    pub(super) fn read(
        &self,
        first: usize,
        mix: &mut [[f32; 2]],
        pairs: &mut [[f32; 2]],
        at: usize,
    ) {
        self.mix.read(first, mix[at..].iter_mut());
        let width = self.pairs.len();
        for (index, pair) in self.pairs.iter().enumerate() {
            pair.read(
                first,
                pairs.iter_mut().skip(at * width + index).step_by(width),
            );
        }
    }

    pub(super) fn clear(&mut self) {
        self.all().for_each(|output| output.limiter.clear());
    }

    fn all(&mut self) -> impl Iterator<Item = &mut Output> {
        self.pairs.iter_mut().chain([&mut *self.mix])
    }
}

struct Output {
    sum: Stereo,
    has_input: bool,
    limiter: Limiter,
    /// The latest block to have left the limiter.
    block: Stereo,
    block_sounds: bool,
}

impl Output {
    fn new(rate: u32) -> Self {
        Self {
            sum: [Block::SILENT; 2],
            has_input: false,
            limiter: Limiter::for_mix(rate),
            block: [Block::SILENT; 2],
            block_sounds: false,
        }
    }

    fn add(&mut self, kernel: Kernel, orbit: &Stereo) {
        kernel.mix(orbit.each_ref(), [1.0; 2], &mut self.sum);
        self.has_input = true;
    }

    fn next_block(&mut self, now: u64, fade: Option<Fade>) {
        let limited = self.limiter.process(self.has_input.then_some(&self.sum));
        match limited {
            Some(limited) => {
                self.block.clone_from(limited);
                fade_for_good(fade, now, &mut self.block);
            }
            None if self.block_sounds => self.block = [Block::SILENT; 2],
            None => {}
        }
        self.block_sounds = limited.is_some();
        if self.has_input {
            (self.sum, self.has_input) = ([Block::SILENT; 2], false);
        }
    }

    /// Copies the latest block, from its frame `first` on, for as long as `out` lasts.
    fn read<'a>(&self, first: usize, out: impl Iterator<Item = &'a mut [f32; 2]>) {
        let [left, right] = self.block.each_ref().map(|side| &side[first..]);
        for (frame, (&left, &right)) in out.zip(left.iter().zip(right)) {
            *frame = [left, right];
        }
    }
}

/// Applies a falling fade to the block that begins at frame `now`, with silence after it.
pub(super) fn fade_for_good(fade: Option<Fade>, now: u64, block: &mut Stereo) {
    let Some(fade) = fade else { return };
    let audible = fade.end().saturating_sub(now).min(BLOCK as u64) as usize;
    for side in block {
        fade.apply(now, &mut side[..audible]);
        side[audible..].fill(0.0);
    }
}
