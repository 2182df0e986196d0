//! Two models of the TB-303's filter, after Comajuncosas. Each holds its last input, and then its three stages.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use super::model::Model;

#[inline(always)]
fn three_stages(held: &mut [f64; 4], pole: f64, fed: f64) {
    let before = std::mem::replace(held, [fed; 4]);
    for stage in 1..4 {
        let share = (1.0 + pole) / 2.0;
        held[stage] = share * held[stage - 1] + (share * before[stage - 1] - pole * before[stage]);
    }
}

/// The pole, the feedback and the drive. `f` is a share of half the sample rate, and `cubic` is the one
/// term in which the two differ.
fn terms(f: f64, pole: f64, cubic: f64, resonance: f64, drive: f64) -> [f64; 3] {
    let open = pole + 1.0;
    let feedback = resonance * (((cubic * open + 10.963) * open - 14.934) * open + 8.4974);
    [
        pole,
        feedback,
        1.0 + drive * (1.5 + 2.0 * feedback * (1.0 - f)),
    ]
}

/// `RLPFD`, which is driven inside its loop.
#[derive(Clone, Default)]
pub(super) struct Acid([f64; 4]);

impl Model<3, 3> for Acid {
    const BENDS: bool = true;
    const GLIDES: bool = true;
    const IS_AHEAD: bool = false;

    fn design([hz, resonance, drive]: [f64; 3], rate: f64) -> [f64; 3] {
        let f = 2.0 * hz / rate;
        let pole = ((-2.7441 * f + 3.1433) * f + 1.74) * f - 0.9984;
        terms(f, pole, 2.7079, resonance, drive.max(0.0) / 1000.0)
    }

    #[inline(always)]
    fn next(&mut self, [pole, feedback, drive]: [f64; 3], x: f64) -> f64 {
        let bent = |x: f64| x / (1.0 + x * x).sqrt();
        let fed = x - feedback * bent(self.0[3]);
        three_stages(&mut self.0, pole, fed);
        self.0[3] = bent(drive * self.0[3]);
        self.0[3]
    }

    fn memory(&mut self) -> &mut [f64] {
        &mut self.0
    }
}

/// `LPF18`, which is driven after it.
#[derive(Clone, Default)]
pub(super) struct Driven([f64; 4]);

impl Model<3, 3> for Driven {
    const GLIDES: bool = true;
    const IS_AHEAD: bool = false;

    fn design([hz, resonance, drive]: [f64; 3], rate: f64) -> [f64; 3] {
        let f = 2.0 * hz / rate;
        let pole = ((-2.7528 * f + 3.0429) * f + 1.718) * f - 0.9984;
        terms(f, pole, -2.7079, resonance, drive)
    }

    #[inline(always)]
    fn next(&mut self, [pole, feedback, drive]: [f64; 3], x: f64) -> f64 {
        let fed = x - (feedback * self.0[3]).tanh();
        three_stages(&mut self.0, pole, fed);
        (drive * self.0[3]).tanh()
    }

    fn memory(&mut self) -> &mut [f64] {
        &mut self.0
    }
}
