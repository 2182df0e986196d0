//! Sines.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use wide::f32x8;

use super::{STEP, within, wrap};

/// A partial below this level (−110 dB) is not computed.
const INAUDIBLE: f32 = 3e-6;

/// sin 2πx ≈ x (1 − 4x²) times this polynomial in x², to 1e-5 for x within half a turn of 0.
const POLYNOMIAL: [f32; 4] = [6.283_071_5, -16.199_79, 16.579_823, -8.219_86];

pub(crate) const EIGHT_FRAMES: f32x8 = f32x8::from_array([0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);

/// The sines of eight phases, in turns.
#[inline]
pub(crate) fn sines(turns: f32x8) -> f32x8 {
    let [c0, c1, c2, c3] = POLYNOMIAL;
    let x = turns - f32x8::from_i32x8(turns.fast_round_int());
    let xx = x * x;
    x * (1.0 - xx * 4.0) * (((xx * c3 + c2) * xx + c1) * xx + c0)
}

/// The same for one phase within half a turn of 0, for loops that the compiler vectorises.
#[inline(always)]
pub(crate) fn near_sine(x: f32) -> f32 {
    let ([c0, c1, c2, c3], xx) = (POLYNOMIAL, x * x);
    x * (1.0 - xx * 4.0) * (((xx * c3 + c2) * xx + c1) * xx + c0)
}

/// The same for a phase of up to millions of turns.
#[inline(always)]
pub(crate) fn quick_sine(turns: f32) -> f32 {
    near_sine(near(turns))
}

/// Adding this leaves the nearest whole number in the lowest bits. Casts that saturate would not vectorise.
pub(crate) const ROUNDER: f32 = 12_582_912.0;

/// The same angle, within half a turn of 0.
#[inline(always)]
pub(crate) fn near(turns: f32) -> f32 {
    turns - ((turns + ROUNDER) - ROUNDER)
}

/// The sine of a phase in turns.
#[inline]
pub fn sine(turns: f32) -> f32 {
    (std::f32::consts::TAU * wrap(turns)).sin()
}

/// A sine between 0 and 1.
#[inline]
pub(crate) fn swell(turns: f32) -> f32 {
    0.5 + 0.5 * quick_sine(turns)
}

/// The phase of an oscillator in turns, eight frames at a time.
#[derive(Clone, Copy, Default)]
pub(crate) struct Phase(f32);

impl Phase {
    #[inline]
    pub(crate) fn eight(&mut self, frequency: f32) -> f32x8 {
        let (first, frequency) = (self.0, frequency.clamp(-0.5, 0.5));
        self.0 = wrap(first + 8.0 * frequency);
        EIGHT_FRAMES * frequency + first
    }
}

/// A sine whose level moves smoothly. It fades out as it nears half the sample rate.
#[derive(Clone, Copy, Default)]
pub struct Partial {
    /// In turns.
    phase: f32,
    /// `None` until the first step, which starts at its level.
    level: Option<f32>,
}

impl Partial {
    pub(crate) fn at(phase: f32) -> Self {
        Self { phase, level: None }
    }

    /// Has the next step start from `level`.
    pub(crate) fn resume_at(&mut self, level: f32) {
        self.level = Some(level);
    }

    /// Adds a step to `out`, arriving at `level`.
    #[inline(always)]
    pub fn add(&mut self, frequency: f32, level: f32, out: &mut [f32; STEP]) {
        let level = level * within((0.49 - frequency.abs()) * 25.0, 0.0, 1.0);
        let frequency = within(frequency, -0.5, 0.5);
        let before = self.level.replace(level).unwrap_or(level);
        if before.abs() + level.abs() > INAUDIBLE {
            let slope = (level - before) / STEP as f32;
            let phase = self.phase;
            for (frame, out) in out.iter_mut().enumerate() {
                let frame = frame as i32 as f32;
                *out += quick_sine(frame * frequency + phase) * (frame * slope + before);
            }
        }
        self.phase = near(self.phase + frequency * STEP as f32);
    }
}

/// A point that goes round the unit circle, starting at (1, 0).
#[derive(Clone)]
pub struct Rotor {
    point: (f64, f64),
    turn: (f64, f64),
}

impl Default for Rotor {
    fn default() -> Self {
        Self {
            point: (1.0, 0.0),
            turn: (1.0, 0.0),
        }
    }
}

impl Rotor {
    /// Sets how fast it goes round.
    pub fn set_hz(&mut self, hz: f64, rate: f64) {
        let (sin, cos) = (std::f64::consts::TAU * hz / rate).sin_cos();
        self.turn = (cos, sin);
    }

    /// The cosine and the sine at this frame.
    #[inline]
    pub fn tick(&mut self) -> (f32, f32) {
        let ((x, y), (cos, sin)) = (self.point, self.turn);
        self.point = (x * cos - y * sin, x * sin + y * cos);
        (x as f32, y as f32)
    }
}
