//! Stereo outputs: each the sum of some orbits, through a last limiter.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use tidal_dsp::mixer::fold_to_stereo;
use tidal_dsp::{BLOCK, Block, Fade, Kernel, Limiter, Stereo};

use super::Layout;
use crate::limits::ORBITS;

/// The mix of all orbits, and after it any separate pairs of channels.
pub(super) struct Outputs {
    all: Box<[Output]>,
    /// What each is given in the present block.
    sums: Box<[Stereo]>,
    /// Whether those may hold anything but zeros.
    are_used: bool,
    /// The pair of each orbit, which wraps.
    pub(super) routes: [usize; ORBITS],
    /// With more than two, the pairs are the speakers of a ring, and the mix is made of those.
    speakers: usize,
}

impl Outputs {
    pub(super) fn new(rate: u32, layout: Layout) -> Self {
        Self {
            all: (0..layout.outputs()).map(|_| Output::new(rate)).collect(),
            sums: vec![Stereo::default(); layout.outputs()].into(),
            are_used: false,
            routes: std::array::from_fn(|orbit| orbit),
            speakers: layout.speakers,
        }
    }

    /// In frames.
    pub(super) fn latency(&self) -> u64 {
        self.all[0].limiter.latency()
    }

    /// Whether nothing is left to hear, given whether some of the latest block is `unread`.
    pub(super) fn is_silent(&self, unread: bool) -> bool {
        self.all[0].limiter.is_empty() && !(self.all[0].block_sounds && unread)
    }

    /// The peak of the mix before its limiter, since this was last called.
    pub(super) fn take_peak(&mut self) -> f32 {
        let heard = if self.speakers > 2 {
            1..self.all.len()
        } else {
            0..1
        };
        (self.all[heard].iter_mut()).fold(0.0, |peak, it| it.limiter.take_peak().max(peak))
    }

    /// Adds the `lanes` of an orbit: one, or one for each pair of a ring.
    pub(super) fn add(&mut self, kernel: Kernel, orbit: usize, lanes: &[Stereo]) {
        let pairs = self.all.len() - 1;
        let mut add = |output: usize, lane: &Stereo| {
            kernel.mix(lane.each_ref(), [1.0; 2], &mut self.sums[output]);
            (self.all[output].has_input, self.are_used) = (true, true);
        };
        if let [stereo] = lanes {
            add(0, stereo);
            (self.routes[orbit].checked_rem(pairs))
                .into_iter()
                .for_each(|pair| add(1 + pair, stereo));
        } else {
            (1..)
                .zip(lanes)
                .for_each(|(output, lane)| add(output, lane));
        }
    }

    /// What all have been given, for the master section to change. There are none for silence, unless
    /// they are `needed`.
    #[inline]
    pub(super) fn sums(&mut self, kernel: Kernel, needed: bool) -> &mut [Stereo] {
        if self.speakers > 2
            && self.are_used
            && let [mix, ring @ ..] = &mut *self.sums
        {
            fold_to_stereo(kernel, ring, self.speakers, mix);
            self.all[0].has_input = true;
        }
        self.are_used |= needed;
        if self.are_used {
            &mut self.sums
        } else {
            &mut []
        }
    }

    /// Has even those that were given nothing take their sums, if the master section `rings`.
    #[inline]
    pub(super) fn keep_sums(&mut self, rings: bool) {
        self.all
            .iter_mut()
            .for_each(|output| output.has_input |= rings);
        if self.speakers > 2 && self.speakers % 2 == 1 {
            // The last pair has only one speaker.
            self.sums[self.all.len() - 1][1] = Block::SILENT;
        }
    }

    /// Takes in the sums, and brings out the blocks that begin at frame `now`.
    pub(super) fn next_block(&mut self, now: u64, fade: Option<Fade>) {
        for (output, sum) in self.all.iter_mut().zip(&self.sums) {
            output.next_block(sum, now, fade);
        }
        if std::mem::take(&mut self.are_used) {
            self.sums
                .iter_mut()
                .for_each(|sum| *sum = [Block::SILENT; 2]);
        }
    }

    /// Copies the latest blocks, from their frame `first` on, to frame `at` of `mix` and `pairs`.
    pub(super) fn read(
        &self,
        first: usize,
        mix: &mut [[f32; 2]],
        pairs: &mut [[f32; 2]],
        at: usize,
    ) {
        self.all[0].read(first, mix[at..].iter_mut());
        let width = self.all.len() - 1;
        for (index, pair) in self.all[1..].iter().enumerate() {
            pair.read(
                first,
                pairs.iter_mut().skip(at * width + index).step_by(width),
            );
        }
    }

    pub(super) fn clear(&mut self) {
        self.all
            .iter_mut()
            .for_each(|output| output.limiter.clear());
    }
}

struct Output {
    has_input: bool,
    limiter: Limiter,
    /// The latest block to have left the limiter.
    block: Stereo,
    block_sounds: bool,
}

impl Output {
    fn new(rate: u32) -> Self {
        Self {
            has_input: false,
            limiter: Limiter::for_mix(rate),
            block: [Block::SILENT; 2],
            block_sounds: false,
        }
    }

    fn next_block(&mut self, sum: &Stereo, now: u64, fade: Option<Fade>) {
        let limited = (self.limiter).process(std::mem::take(&mut self.has_input).then_some(sum));
        match limited {
            Some(limited) => {
                self.block.clone_from(limited);
                fade_for_good(fade, now, &mut self.block);
            }
            None if self.block_sounds => self.block = [Block::SILENT; 2],
            None => {}
        }
        self.block_sounds = limited.is_some();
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
