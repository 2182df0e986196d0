//! A look-ahead limiter that leaves every bit alone until a peak would pass full scale.
//!
//! It plans its gain a block at a time, so that while it is idle it costs a search for the peak and
//! a copy. fundsp's limiter follows every frame, which costs as much as ten voices.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use wide::f32x8;

use crate::{BLOCK, Block, Param, Params, Stereo};

/// The time that the gain takes to come down, and for which it stays down after a peak.
const RAMP_SECONDS: f64 = 0.01;
/// The time that it takes to come back from nothing to 1, as a multiple of that.
const RELEASE_RAMPS: f32 = 2.0;
/// Samples are cut off at 120 dB above full scale, so that no sum or state can overflow.
const LARGEST: f32 = 1e6;

fn ramp_blocks(rate: u32) -> usize {
    ((RAMP_SECONDS * f64::from(rate) / BLOCK as f64).ceil() as usize).max(1)
}

/// The largest magnitude, or NaN if there is one.
#[inline]
fn peak(block: &Block) -> f32 {
    // Not `max`, whose care over NaN is slow. A sum keeps any NaN.
    let (mut peaks, mut sums) = (f32x8::ZERO, f32x8::ZERO);
    for &frames in block.as_chunks::<8>().0 {
        let sizes = f32x8::from(frames).abs();
        (peaks, sums) = (peaks.fast_max(sizes), sums + sizes);
    }
    if sums.reduce_add().is_nan() {
        return f32::NAN;
    }
    peaks
        .to_array()
        .into_iter()
        .fold(0.0, |a, b| if a > b { a } else { b })
}

/// Replaces NaN and infinity by 0 and bounds the rest. Returns the peak.
#[inline]
pub(crate) fn tame(block: &mut Block) -> f32 {
    let found = peak(block);
    if found <= LARGEST {
        return found;
    }
    for x in block.iter_mut() {
        *x = if x.is_finite() {
            x.clamp(-LARGEST, LARGEST)
        } else {
            0.0
        };
    }
    peak(block)
}

/// What is done with peaks above full scale, as `limitertype` says.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Limiting {
    /// They pass.
    Off,
    /// The gain comes down ahead of them.
    #[default]
    LookAhead,
    /// They are rounded off towards twice full scale.
    Soft,
}

impl Limiting {
    #[inline]
    pub(crate) fn new(params: &Params) -> Self {
        match params.or(Param::LimiterType, 1.0) {
            ..1.0 => Self::Off,
            2.0.. => Self::Soft,
            _ => Self::LookAhead,
        }
    }
}

/// A block on its way through.
#[derive(Clone)]
struct Slot {
    signal: Stereo,
    /// The highest gain that keeps each side within full scale.
    room: [f32; 2],
    /// The most that may come out of it: 1, unless it came in under another [`Limiting`].
    ceiling: f32,
}

/// Keeps each side within ±1, and delays both by [`latency`](Self::latency).
pub struct Limiter {
    /// A ring: the block that came out last, then those that wait.
    slots: Vec<Slot>,
    /// The slot that the next block goes into.
    at: usize,
    gains: [f32; 2],
    /// The room of the blocks that came out last, the latest first. The gain does not rise above it, or
    /// it would follow the waves of a low note and distort them.
    past_room: Vec<[f32; 2]>,
    /// Blocks by which the gain is down before it must be.
    early: usize,
    /// The most that the gain rises in a block.
    release: f32,
    /// How many blocks must still come out before only silence is left.
    waiting: usize,
    peak: f32,
    limiting: Limiting,
}

impl Limiter {
    /// A limiter for `rate` frames a second. Only this allocates.
    pub fn new(rate: u32) -> Self {
        Self::looking_ahead(rate, ramp_blocks(rate), 0)
    }

    /// One for an orbit. SuperDirt's works in buffers of a ramp, and so is down half a ramp early on average.
    #[doc(hidden)]
    pub fn for_orbit(rate: u32) -> Self {
        Self::looking_ahead(rate, ramp_blocks(rate), ramp_blocks(rate) / 2)
    }

    /// One for a sum of orbits. It is quicker, so that the two together are no later than SuperDirt's one.
    #[doc(hidden)]
    pub fn for_mix(rate: u32) -> Self {
        Self::looking_ahead(rate, ramp_blocks(rate).div_ceil(2), 0)
    }

    /// `ramp` and `early` count in blocks.
    fn looking_ahead(rate: u32, ramp: usize, early: usize) -> Self {
        let slot = Slot {
            signal: [Block::SILENT; 2],
            room: [1.0; 2],
            ceiling: 1.0,
        };
        Self {
            slots: vec![slot; ramp + early + 1],
            at: 0,
            gains: [1.0; 2],
            past_room: vec![[1.0; 2]; 2 * ramp_blocks(rate) - ramp + 1],
            early,
            release: (RELEASE_RAMPS * ramp_blocks(rate) as f32).recip(),
            waiting: 0,
            peak: 0.0,
            limiting: Limiting::default(),
        }
    }

    /// Treats the blocks that come in from now on in this way.
    #[doc(hidden)]
    pub fn set(&mut self, limiting: Limiting) {
        self.limiting = limiting;
    }

    /// In frames; always whole blocks.
    pub fn latency(&self) -> u64 {
        (self.ahead() * BLOCK) as u64
    }

    /// Whether it holds only silence.
    pub fn is_empty(&self) -> bool {
        self.waiting == 0
    }

    /// Takes a block and gives an earlier one, which is finite. `None` stands for silence.
    #[inline]
    pub fn process(&mut self, input: Option<&Stereo>) -> Option<&Stereo> {
        if input.is_none() && self.is_empty() {
            return None;
        }
        self.take(input);
        for side in 0..2 {
            self.limit(side);
        }
        Some(&self.slots[self.at].signal)
    }

    /// The largest magnitude that has come in since this was last called.
    pub fn take_peak(&mut self) -> f32 {
        std::mem::take(&mut self.peak)
    }

    /// Forgets what it holds.
    pub fn clear(&mut self) {
        self.waiting = 0;
    }

    fn ahead(&self) -> usize {
        self.slots.len() - 1
    }

    fn take(&mut self, input: Option<&Stereo>) {
        if self.is_empty() {
            self.gains = [1.0; 2];
            self.past_room.fill([1.0; 2]);
            for slot in &mut self.slots {
                (slot.signal, slot.room) = ([Block::SILENT; 2], [1.0; 2]);
            }
        }
        self.waiting = input.map_or_else(|| self.waiting - 1, |_| self.ahead());
        let slot = &mut self.slots[self.at];
        self.past_room.rotate_right(1);
        self.past_room[0] = slot.room;
        slot.signal.clone_from(input.unwrap_or(&[Block::SILENT; 2]));
        let peaks = slot.signal.each_mut().map(tame);
        (slot.room, slot.ceiling) = match self.limiting {
            Limiting::LookAhead => (peaks.map(|peak| 1.0 / peak.max(1.0)), 1.0),
            Limiting::Off | Limiting::Soft => ([1.0; 2], LARGEST),
        };
        if self.limiting == Limiting::Soft {
            let all = slot.signal.iter_mut().flat_map(|side| side.iter_mut());
            (all.filter(|x| x.abs() > 1.0)).for_each(|x| *x = (2.0 * x.abs() - 1.0) / *x);
        }
        self.peak = self.peak.max(peaks[0]).max(peaks[1]);
        self.at = (self.at + 1) % self.slots.len();
    }

    /// Ramps the gain of the oldest block so that it will be low enough for each later one in time.
    fn limit(&mut self, side: usize) {
        let from = self.gains[side];
        if from == 1.0 && self.slots.iter().all(|slot| slot.room[side] == 1.0) {
            return;
        }
        let (newer, older) = self.slots.split_at(self.at);
        let released = from + self.release;
        let mut to =
            (self.past_room.iter()).fold(released, |to, room| to.min(room[side].max(from)));
        for (blocks_away, slot) in older.iter().chain(newer).enumerate() {
            let (room, blocks_away) = (slot.room[side], blocks_away.saturating_sub(self.early));
            to = to.min(match room < from && blocks_away > 1 {
                true => from + (room - from) / blocks_away as f32,
                false => room,
            });
        }
        self.gains[side] = to;
        if from < 1.0 || to < 1.0 {
            let (step, ceiling) = ((to - from) / BLOCK as f32, self.slots[self.at].ceiling);
            for (i, x) in self.slots[self.at].signal[side].iter_mut().enumerate() {
                // The clamp takes care of rounding only.
                *x = (*x * (from + step * i as i32 as f32)).clamp(-ceiling, ceiling);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_gain_stands_still_through_a_loud_low_note() {
        for new in [Limiter::new, Limiter::for_orbit, Limiter::for_mix] {
            assert_steady(new(48_000));
        }
    }

    fn assert_steady(mut limiter: Limiter) {
        let mut heard = Vec::<f32>::new();
        let wave = |frame: usize| (std::f32::consts::TAU * (frame % 1600) as f32 / 1600.0).sin();
        for block in 0..100 {
            let input = Block(std::array::from_fn(|it| 4.0 * wave(block * BLOCK + it)));
            heard.extend(limiter.process(Some(&[input.clone(), input])).unwrap()[0].iter());
        }
        for (frame, x) in heard[limiter.latency() as usize..]
            .iter()
            .enumerate()
            .skip(3200)
        {
            assert!((x - wave(frame)).abs() < 1e-3, "{frame}: {x}");
        }
    }

    #[test]
    fn nan_and_infinity_become_silence_and_leave_the_rest_alone() {
        let mut limiter = Limiter::new(8000);
        let mut input = [Block([0.5; BLOCK]), Block([-1.0; BLOCK])];
        input[0][..3].copy_from_slice(&[f32::NAN, f32::INFINITY, f32::NEG_INFINITY]);
        limiter.process(Some(&input));
        input[0][..3].fill(0.0);
        assert_eq!(limiter.process(None), Some(&input));
        assert_eq!(limiter.process(None), None);
    }
}
