//! The waves of an [`Oscillator`](super::Oscillator), a step at a time.
//!
//! A step is the plain wave and, for each corner within reach, a row of a table. The phase is a whole number,
//! so that the wave and the row agree exactly on the frame in which a corner is passed.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::sync::LazyLock;

use super::wave::{DENSITY, REACH, RIPPLES, Ripple};
use super::{STEP, StepFrames, wrap};

/// One turn of a phase.
const TURN: u64 = 1 << 32;

/// The places between two frames for which a ripple is worked out. Straight lines between them are off by −88 dB.
const PLACES: usize = 64;

/// A row is a step of silence and then a ripple, so any step can be cut from two rows.
const ROW: usize = STEP + 2 * REACH;

type Rows = [f32; (PLACES + 2) * ROW];

struct Corners {
    jump: Rows,
    bend: Rows,
}

static CORNERS: LazyLock<Corners> = LazyLock::new(|| {
    let rows = |ripple: &Ripple, after: f32| {
        let mut rows = [0.0; _];
        for (place, row) in rows.chunks_mut(ROW).take(PLACES + 1).enumerate() {
            let past = place * DENSITY / PLACES;
            for frame in 0..REACH {
                row[STEP + REACH + frame] = after * ripple[frame * DENSITY + past];
                row[STEP + REACH - 1 - frame] = ripple[(frame + 1) * DENSITY - past];
            }
        }
        rows
    };
    Corners {
        jump: rows(&RIPPLES.jump, -1.0),
        bend: rows(&RIPPLES.bend, 1.0),
    }
});

/// A phase that turns a step at a time.
#[derive(Clone, Copy)]
pub(crate) struct Wave {
    phase: u32,
    corners: &'static Corners,
}

/// One step of a [`Wave`], from which any number of shapes can be read. None has any DC.
pub(crate) struct Run {
    /// At the first frame.
    wave: Wave,
    frequency: f32,
    /// What the phase gains with each frame.
    pace: u32,
}

/// The phase that some `turns` leave.
#[inline(always)]
fn phase_of(turns: f32) -> u32 {
    (wrap(turns) * TURN as f32) as i64 as u32
}

impl Wave {
    /// Not for the audio callback: the first call fills the tables.
    pub(crate) fn at(turns: f32) -> Self {
        Self {
            phase: phase_of(turns),
            corners: &CORNERS,
        }
    }

    /// Moves on by a step. From half the sample rate up, the shapes are silent.
    #[inline(always)]
    pub(crate) fn run(&mut self, frequency: f32) -> Run {
        let frequency = super::within(frequency.abs(), 1e-7, 0.5);
        let pace = (frequency * TURN as f32) as i64 as u32;
        let phase = self.phase.wrapping_add(pace);
        self.phase = self.phase.wrapping_add(pace.wrapping_mul(STEP as u32));
        Run {
            wave: Self { phase, ..*self },
            frequency,
            pace,
        }
    }
}

impl Run {
    /// Adds a wave that is higher by twice `level` for the first `width` of each turn.
    #[inline(always)]
    pub(crate) fn add_pulse(&self, width: f32, level: f32, out: &mut StepFrames) {
        self.add(width, level, 0.0, out);
        self.add(0.0, -level, 0.0, out);
    }

    /// Adds a wave that rises to `level` in the first `skew` of each turn, and falls as low in the rest.
    #[inline(always)]
    pub(crate) fn add_triangle(&self, skew: f32, level: f32, out: &mut StepFrames) {
        let skew = skew.clamp(0.001, 0.999);
        let parabolas = level / (skew * (1.0 - skew));
        self.add(skew, 0.0, parabolas, out);
        self.add(0.0, 0.0, -parabolas, out);
    }

    /// Adds so many `saws` and `parabolas`, both `turns` behind, to `out`.
    #[inline(always)]
    pub(crate) fn add(&self, turns: f32, saws: f32, parabolas: f32, out: &mut StepFrames) {
        if self.frequency >= 0.5 {
            return;
        }
        let first = self.wave.phase.wrapping_sub(phase_of(turns));
        let scale = (TURN as f32).recip();
        let (straight, bent) = (2.0 * saws * scale, parabolas * scale * scale);
        let mut centred = first.wrapping_sub(1 << 31);
        for out in out.iter_mut() {
            let x = centred as i32 as f32;
            *out += match parabolas == 0.0 {
                true => x * straight,
                false => x * (straight + x * bent) - parabolas / 12.0,
            };
            centred = centred.wrapping_add(self.pace);
        }

        // Both count from the frame that is a reach before the step.
        let earliest = first.wrapping_sub(self.pace.wrapping_mul(REACH as u32));
        let mut corner = TURN - u64::from(earliest);
        while corner <= u64::from(self.pace) * (ROW as u64 - 1) {
            self.add_ripples(corner, saws, parabolas, out);
            corner += TURN;
        }
    }

    #[inline(always)]
    fn add_ripples(&self, corner: u64, saws: f32, parabolas: f32, out: &mut StepFrames) {
        const FINE: u64 = 1 << 16;
        // In fine parts of a frame, rounded up, so that it is whole only if the corner is on a frame.
        let time = (corner * FINE).div_ceil(self.pace.into());
        let next_frame = time.div_ceil(FINE);
        let past = (next_frame * FINE - time) * PLACES as u64;
        let (row, share) = ((past / FINE) as usize, (past % FINE) as f32 / FINE as f32);
        let start = row * ROW + ROW - next_frame as usize;
        let Corners { jump, bend } = self.wave.corners;
        for (rows, height) in [
            (jump, 2.0 * saws),
            (bend, -2.0 * parabolas * self.frequency),
        ] {
            if height != 0.0 {
                let (near, far) = (&rows[start..][..STEP], &rows[start + ROW..][..STEP]);
                let (near_height, far_height) = (height * (1.0 - share), height * share);
                for i in 0..STEP {
                    out[i] += near[i] * near_height + far[i] * far_height;
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::unit::Oscillator;

    #[test]
    fn a_run_gives_the_waves_of_its_frames() {
        // Some put corners exactly on frames.
        for frequency in [0.0007, 0.011, 0.0625, 0.09, 0.25, 0.43, 0.5] {
            for (start, turns) in [(0.99, 0.0), (0.0, 0.37), (0.5, 1.0), (0.9, 1.6)] {
                let (mut wave, mut single) = (Wave::at(start), Oscillator::at(start));
                single.tune(frequency);
                for _ in 0..8 {
                    let mut out = [1.0; STEP];
                    wave.run(frequency).add(turns, 0.3, -0.8, &mut out);
                    for got in out {
                        let wave = single.tick().behind(turns);
                        let expected = 1.0 + 0.3 * wave.saw() - 0.8 * wave.parabola();
                        assert!((got - expected).abs() < 2e-3, "{frequency}, {turns}: {got}");
                    }
                }
            }
        }
    }
}
