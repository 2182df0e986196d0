//! Control busses: numbers that move the parameters of voices while they sound.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::array::from_fn;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use crate::input::InputBlock;
use crate::{Block, Param, Params};

/// How many busses there are, as in SuperDirt.
const BUSSES: usize = 128;

/// Seconds in which a parameter covers 63% of the way to its bus's value.
const GLIDE_SECONDS: f64 = 0.005;

/// Frames between the steps of a gliding parameter.
pub(crate) const GLIDE_FRAMES: usize = 8;

/// The name of a control bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bus(u8);

impl Bus {
    /// Numbers are truncated, and wrap at 128.
    pub fn new(number: f64) -> Self {
        Self((number as i64).rem_euclid(BUSSES as i64) as u8)
    }
}

/// The present value of every bus. Clones share them.
#[derive(Clone, Debug)]
pub struct Busses(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    values: [AtomicU64; BUSSES],
    /// The audio input goes wherever they do.
    input: Option<Arc<InputBlock>>,
}

impl Busses {
    /// Sets a bus. NaN leaves it without a value, so that its followers stay where they are.
    pub fn set(&self, bus: Bus, value: f64) {
        self.0.values[usize::from(bus.0)].store(value.to_bits(), Relaxed);
    }

    pub(crate) fn get(&self, bus: Bus) -> Option<f64> {
        let value = f64::from_bits(self.0.values[usize::from(bus.0)].load(Relaxed));
        value.is_finite().then_some(value)
    }

    fn beside(input: Option<Arc<InputBlock>>) -> Self {
        let values = from_fn(|_| AtomicU64::new(f64::NAN.to_bits()));
        Self(Arc::new(Shared { values, input }))
    }

    /// Busses that also carry an audio input.
    #[doc(hidden)]
    pub fn with_input() -> Self {
        Self::beside(Some(Arc::new(InputBlock::silent())))
    }

    /// Other busses, with the same audio input.
    #[doc(hidden)]
    #[must_use]
    pub fn apart(&self) -> Self {
        Self::beside(self.0.input.clone())
    }

    /// Sets the present block of the audio input.
    #[doc(hidden)]
    pub fn write_input(&self, channels: &[Block]) {
        (self.0.input.iter()).for_each(|input| input.write(channels));
    }

    /// Fills `out` from a `channel` of that block, from its frame `first` on.
    #[doc(hidden)]
    pub fn read_input(&self, channel: f64, first: usize, out: &mut [f32]) {
        match &self.0.input {
            Some(input) => input.read(channel, first, out),
            None => out.fill(0.0),
        }
    }
}

impl Default for Busses {
    fn default() -> Self {
        Self::beside(None)
    }
}

/// The share of the way to its bus's value that a follower covers in so many `frames`.
pub(crate) fn pace(frames: usize, rate: f64) -> f64 {
    1.0 - (-(frames as f64) / (GLIDE_SECONDS * rate)).exp()
}

/// A value after it has covered the share `pace` of the way to `target`. It arrives once it is near.
pub(crate) fn glide(now: f64, target: f64, pace: f64) -> f64 {
    let gap = target - now;
    match pace == 1.0 || gap.abs() < 1e-5 * (1.0 + target.abs()) {
        true => target,
        false => now + gap * pace,
    }
}

/// The parameters of a voice that follows busses.
pub(crate) struct Follower {
    pub(crate) params: Params,
    pub(crate) busses: Option<Busses>,
    /// The share of the way that one step covers. The first step covers all of it.
    pace: f64,
    later_pace: f64,
}

impl Follower {
    pub(crate) fn new(params: &Params, rate: f64) -> Self {
        Self {
            params: params.clone(),
            busses: None,
            pace: 1.0,
            later_pace: pace(GLIDE_FRAMES, rate),
        }
    }

    /// Takes each parameter a step towards its bus. Returns whether any moved.
    pub(crate) fn glide(&mut self) -> bool {
        let mut moved = false;
        for i in 0..self.params.followed().len() {
            let (param, bus) = self.params.followed()[i];
            let now = self.params.or(param, 0.0);
            let target = self.busses.as_ref().and_then(|busses| busses.get(bus));
            if let Some(target) = target.filter(|&target| target != now) {
                // `freeze` is a switch.
                let pace = if param == Param::Freeze {
                    1.0
                } else {
                    self.pace
                };
                self.params.set(param, glide(now, target, pace));
                moved = true;
            }
        }
        self.pace = self.later_pace;
        moved
    }
}
