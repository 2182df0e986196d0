//! Trains of impulses with no harmonic above half the sample rate. `Blip` is one. `Saw` and `Pulse` sum
//! theirs by a filter that leaks, which is what tilts their low notes.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use super::phase::{phase_of, sine_at};
use crate::ugen::vector::accumulate;
use crate::ugen::{Block, Ports, Setup, Ugen, vectorised};

/// What is left of the sum after a frame.
const KEPT: f32 = 0.999;

/// Where a saw's sum starts, so that its first period is about centred.
const SAW_START: f32 = -0.46;

/// For a frequency next to 0. Twice this must fit a phase.
const MOST_HARMONICS: f32 = 1e6;

/// An impulse is at its peak while the sine of half the phase is below this. That widens those of
/// the lowest notes, and so makes them louder.
const FLAT_TOP: f32 = 0.0005;

/// The sum of cosines at 1, 2, 3 … times a frequency, with peaks of 1.
#[derive(Clone)]
struct Train {
    rate: f32,
    hz: f32,
    phase: i32,
    step: i32,
    /// How many there are now, and were in the last block. A change is faded over a block.
    harmonics: [i32; 2],
    sum: f32,
}

impl Train {
    fn new(setup: &Setup, sum: f32) -> Self {
        Self::at(setup.rate as f32, setup.ports.get(0), sum)
    }

    fn at(rate: f32, hz: f32, sum: f32) -> Self {
        Self {
            rate,
            hz,
            phase: 0,
            step: 0,
            harmonics: [harmonics(rate, hz); 2],
            sum,
        }
    }

    #[inline]
    fn tune(&mut self, hz: f32) {
        self.harmonics = [harmonics(self.rate, hz), self.harmonics[0]];
        // The higher of the two holds while the harmonics fade.
        let heard = if self.is_fading() {
            hz.max(self.hz)
        } else {
            hz
        };
        (self.step, self.hz) = (step(self.rate, heard), hz);
    }

    fn is_fading(&self) -> bool {
        self.harmonics[0] != self.harmonics[1]
    }

    /// `slope` is given a frame's number, its phase and how many harmonics there are.
    #[inline(always)]
    fn fill<const N: usize>(
        &mut self,
        frames: usize,
        out: &mut [f32; N],
        slope: impl Fn(i32, i32, i32) -> f32,
    ) {
        let ([now, before], from, step) = (self.harmonics, self.phase, self.step);
        let phase = |frame: i32| from.wrapping_add(step.wrapping_mul(frame));
        for (frame, out) in out.iter_mut().enumerate() {
            *out = slope(frame as i32, phase(frame as i32), now);
        }
        if self.is_fading() {
            let per_frame = (frames as f32).recip();
            for (frame, out) in out.iter_mut().enumerate() {
                let old = slope(frame as i32, phase(frame as i32), before);
                *out = old + (*out - old) * (frame as i32 as f32 * per_frame);
            }
        }
        (self.phase, self.harmonics[1]) = (phase(frames as i32), now);
    }

    /// The same, added up.
    #[inline(always)]
    fn run<const N: usize>(
        &mut self,
        frames: usize,
        out: &mut [f32; N],
        slope: impl Fn(i32, i32, i32) -> f32,
    ) {
        self.fill(frames, out, slope);
        accumulate(out, KEPT, self.sum);
        self.sum = out[frames - 1];
    }

    fn tick(&mut self, slope: f32) -> [f32; 1] {
        (self.phase, self.sum) = (self.phase.wrapping_add(self.step), slope + KEPT * self.sum);
        [self.sum]
    }
}

/// How far a frame moves the phase. SuperCollider cuts it off at 28 bits, so the lowest notes are a little flat.
fn step(rate: f32, hz: f32) -> i32 {
    ((f64::from(hz) / f64::from(rate) * f64::from(1 << 28)) as i32) << 4
}

/// It is negative for a negative frequency, which turns the wave over.
fn harmonics(rate: f32, hz: f32) -> i32 {
    (0.5 * rate / hz).clamp(-MOST_HARMONICS, MOST_HARMONICS) as i32
}

/// 1 + 2 Σ cos kφ, for k from 1 to `harmonics`.
#[inline(always)]
fn kernel(phase: i32, harmonics: i32) -> f32 {
    let (half, peak) = (phase >> 1, 2 * harmonics + 1);
    let (above, below) = (sine_at(half.wrapping_mul(peak)), sine_at(half));
    if below.abs() < FLAT_TOP {
        peak as f32
    } else {
        above / below
    }
}

/// Above half the sample rate there is no harmonic, and so silence.
#[inline(always)]
fn scale(harmonics: i32) -> f32 {
    if harmonics == 0 {
        0.0
    } else {
        0.5 / harmonics as f32
    }
}

#[derive(Clone)]
pub(super) struct Saw(Train);

impl Saw {
    pub(super) fn new(setup: &Setup) -> Self {
        Self(Train::new(setup, SAW_START))
    }

    #[inline(always)]
    fn slope(phase: i32, harmonics: i32) -> f32 {
        (kernel(phase, harmonics) - 1.0) * scale(harmonics)
    }
}

impl Ugen<0, 1> for Saw {
    fn tune(&mut self, ports: &Ports) {
        self.0.tune(ports.get(0));
    }

    fn tick(&mut self, []: [f32; 0]) -> [f32; 1] {
        self.0.tick(Self::slope(self.0.phase, self.0.harmonics[0]))
    }

    fn block(&mut self, frames: usize, []: [&Block; 0], [out]: [&mut Block; 1]) {
        vectorised(
            #[inline(always)]
            || {
                self.0.run(
                    frames,
                    out,
                    #[inline(always)]
                    |_, phase, harmonics| Self::slope(phase, harmonics),
                );
            },
        );
    }
}

/// The difference of two trains.
#[derive(Clone)]
pub(crate) struct Pulse {
    train: Train,
    /// In turns: how far the second is ahead, and is to be after this block. It starts from 0.
    width: f32,
    wanted: f32,
}

impl Pulse {
    pub(super) fn new(setup: &Setup) -> Self {
        Self::at(setup.rate as f32, setup.ports.get(0))
    }

    pub(crate) fn at(rate: f32, hz: f32) -> Self {
        Self {
            train: Train::at(rate, hz, 0.0),
            width: 0.0,
            wanted: 0.0,
        }
    }

    /// Sets what the next frames are to have. The `width` is in turns.
    pub(crate) fn aim(&mut self, hz: f32, width: f32) {
        self.train.tune(hz);
        self.wanted = width;
    }

    pub(crate) fn fill<const N: usize>(&mut self, frames: usize, out: &mut [f32; N]) {
        let from = phase_of(self.width);
        let step = phase_of((self.wanted - self.width) / frames as f32);
        self.width = self.wanted;
        vectorised(
            #[inline(always)]
            || {
                self.train.run(
                    frames,
                    out,
                    #[inline(always)]
                    |frame, phase, harmonics| {
                        Self::slope(
                            phase,
                            from.wrapping_add(step.wrapping_mul(frame)),
                            harmonics,
                        )
                    },
                );
            },
        );
    }

    #[inline(always)]
    fn slope(phase: i32, ahead: i32, harmonics: i32) -> f32 {
        (kernel(phase, harmonics) - kernel(phase.wrapping_add(ahead), harmonics)) * scale(harmonics)
    }
}

impl Ugen<0, 1> for Pulse {
    fn tune(&mut self, ports: &Ports) {
        self.aim(ports.get(0), ports.get(1));
    }

    fn tick(&mut self, []: [f32; 0]) -> [f32; 1] {
        let ahead = phase_of(std::mem::replace(&mut self.width, self.wanted));
        (self.train).tick(Self::slope(
            self.train.phase,
            ahead,
            self.train.harmonics[0],
        ))
    }

    fn block(&mut self, frames: usize, []: [&Block; 0], [out]: [&mut Block; 1]) {
        self.fill(frames, out);
    }
}

#[derive(Clone)]
pub(super) struct Blip(Train);

impl Blip {
    pub(super) fn new(setup: &Setup) -> Self {
        let mut blip = Self(Train::new(setup, 0.0));
        blip.tune(&setup.ports);
        blip
    }
}

impl Ugen<0, 1> for Blip {
    fn tune(&mut self, ports: &Ports) {
        let ([hz, wanted], train) = (ports.from(0), &mut self.0);
        let count = (wanted as i32).min(harmonics(train.rate, hz)).max(1);
        train.harmonics = [count, train.harmonics[0]];
        train.step = step(train.rate, hz);
    }

    fn tick(&mut self, []: [f32; 0]) -> [f32; 1] {
        let value = Saw::slope(self.0.phase, self.0.harmonics[0]);
        self.0.tick(0.0);
        [value]
    }

    fn block(&mut self, frames: usize, []: [&Block; 0], [out]: [&mut Block; 1]) {
        vectorised(
            #[inline(always)]
            || {
                self.0.fill(
                    frames,
                    out,
                    #[inline(always)]
                    |_, phase, harmonics| Saw::slope(phase, harmonics),
                );
            },
        );
    }
}
