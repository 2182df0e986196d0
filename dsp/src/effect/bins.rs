//! The spectral effects: what each does to the bins of a spectrum.
//!
//! A stage is made on another thread. It then runs in the audio callback, where it must not allocate,
//! free, lock or wait.

use std::array::from_fn;

use num_complex::Complex32;

use super::spectral::{BINS, Spectrum, Transform, stage};
use super::{Setting, Stage, share};
use crate::unit::random;
use crate::{Param, Params};

const SILENT: Complex32 = Complex32::new(0.0, 0.0);
const ONE: Complex32 = Complex32::new(1.0, 0.0);

/// An effect that has one parameter from 0 to 1, and no memory.
#[derive(Clone)]
struct Plain<const SATURATES: bool> {
    param: Param,
    /// Takes the bins, the parameter's value and the voice's seed.
    apply: fn(&mut Spectrum, f32, u64),
    amount: f32,
    seed: u64,
}

impl<const SATURATES: bool> Transform for Plain<SATURATES> {
    const SATURATES: bool = SATURATES;

    fn tune(&mut self, params: &Params) {
        (self.amount, self.seed) = (share(params, self.param) as f32, params.seed());
    }

    fn apply(&mut self, bins: &mut Spectrum) {
        (self.apply)(bins, self.amount, self.seed);
    }
}

fn plain<const SATURATES: bool>(
    param: Param,
    params: &Params,
    setting: Setting,
    apply: fn(&mut Spectrum, f32, u64),
) -> Option<Stage> {
    params.get(param)?;
    Some(stage(
        Plain::<SATURATES> {
            param,
            apply,
            amount: 0.0,
            seed: 0,
        },
        params,
        setting,
    ))
}

fn magnitude(bin: Complex32) -> f32 {
    bin.norm_sqr().sqrt()
}

/// The bin's phase, as a point on the unit circle.
fn direction(bin: Complex32) -> Complex32 {
    let size = magnitude(bin);
    if size > 1e-15 { bin / size } else { ONE }
}

pub(super) fn comb(params: &Params, setting: Setting) -> Option<Stage> {
    plain::<false>(Param::Comb, params, setting, |bins, amount, _| {
        let teeth_per_bin = 256.0 * amount / BINS as f32;
        let mut into_tooth = 0.0;
        for bin in bins {
            if into_tooth > 1.0 - amount {
                *bin = SILENT;
            }
            into_tooth = (into_tooth + teeth_per_bin).fract();
        }
    })
}

pub(super) fn smear(params: &Params, setting: Setting) -> Option<Stage> {
    plain::<false>(Param::Smear, params, setting, |bins, amount, _| {
        let reach = 64_f32.powf(amount) as usize;
        let mut sums = [0.0; BINS + 1];
        for (k, &bin) in bins.iter().enumerate() {
            sums[k + 1] = sums[k] + f64::from(magnitude(bin));
        }
        for (k, bin) in bins.iter_mut().enumerate() {
            let sum = sums[(k + reach + 1).min(BINS)] - sums[k.saturating_sub(reach)];
            *bin = direction(*bin) * (sum as f32 / (2 * reach + 1) as f32);
        }
    })
}

pub(super) fn scram(params: &Params, setting: Setting) -> Option<Stage> {
    plain::<false>(Param::Scram, params, setting, |bins, amount, seed| {
        let (before, reach) = (*bins, (amount * BINS as f32) as usize);
        for (k, bin) in bins.iter_mut().enumerate().skip(1) {
            let [chosen, place] = [0, BINS].map(|draw| random(seed, (draw + k) as u64));
            if chosen < f64::from(amount) {
                let (low, high) = (k.saturating_sub(reach).max(1), (k + reach).min(BINS - 1));
                *bin = before[low + (place * (high - low) as f64).round() as usize];
            }
        }
    })
}

pub(super) fn binshift(params: &Params, setting: Setting) -> Option<Stage> {
    plain::<false>(Param::Binshift, params, setting, |bins, amount, _| {
        let before = *bins;
        bins[1..].fill(SILENT);
        // Counting from the first bin above 0 Hz. One that lands between two is shared by them.
        for (k, bin) in before[1..].iter().enumerate() {
            let place = k as f32 * (0.01 + 3.99 * amount) + 10.0 * amount;
            let shares = [1.0 - place.fract(), place.fract()];
            for (target, share) in bins.iter_mut().skip(1 + place as usize).zip(shares) {
                *target += bin * share;
            }
        }
    })
}

pub(super) fn hbrick(params: &Params, setting: Setting) -> Option<Stage> {
    plain::<false>(Param::Hbrick, params, setting, |bins, amount, _| {
        bins[..(0.6 * amount * BINS as f32).ceil() as usize].fill(SILENT);
    })
}

pub(super) fn lbrick(params: &Params, setting: Setting) -> Option<Stage> {
    plain::<false>(Param::Lbrick, params, setting, |bins, amount, _| {
        bins[((1.0 - amount) * BINS as f32).ceil() as usize..].fill(SILENT);
    })
}

pub(super) fn enhance(params: &Params, setting: Setting) -> Option<Stage> {
    plain::<true>(Param::Enhance, params, setting, |bins, amount, _| {
        let sizes = bins.map(magnitude);
        let mut enhanced = sizes;
        for overtone in 1..(1.0 + 15.0 * amount).ceil() as usize {
            let ratio = (1.0 + 4.0 * amount) * overtone as f32;
            let strength = 0.99 * amount / overtone as f32;
            // As in SuperDirt, bins are counted from the first above 0 Hz, so overtones are a little flat.
            for (k, size) in sizes[1..].iter().enumerate().skip(1) {
                match enhanced.get_mut(1 + (k as f32 * ratio + 0.5) as usize) {
                    Some(target) => *target += size * strength,
                    None => break,
                }
            }
        }
        *bins = from_fn(|k| direction(bins[k]) * enhanced[k]);
    })
}

/// `real` and `imag`: nearly a Möbius map of each bin.
#[derive(Clone)]
struct Conformal(Complex32);

pub(super) fn conformal(params: &Params, setting: Setting) -> Option<Stage> {
    params.get(Param::Real).or(params.get(Param::Imag))?;
    Some(stage(Conformal(SILENT), params, setting))
}

impl Transform for Conformal {
    const SATURATES: bool = true;

    fn tune(&mut self, params: &Params) {
        let [real, imag] = [Param::Real, Param::Imag].map(|param| share(params, param) as f32);
        self.0 = Complex32::new(0.01 + 1.99 * real, 0.01 + 9.99 * imag);
    }

    fn apply(&mut self, bins: &mut Spectrum) {
        for bin in &mut bins[1..] {
            let (above, below) = (*bin - self.0, ONE - *bin * self.0.conj());
            let re = (above * below.conj()).re;
            // A true quotient has `above.re` for `re` here, and is 7 dB quieter than SuperDirt.
            let im = above.im * below.re - re * below.im;
            *bin = Complex32::new(re, im) / below.norm_sqr().max(0.001);
        }
    }
}

/// Holds the magnitudes, and lets each phase go on turning as it last did.
#[derive(Clone)]
struct Freeze {
    on: bool,
    /// Spectra seen so far. It takes two to know how the phases turn.
    seen: u8,
    sizes: [f32; BINS],
    phases: Spectrum,
    turns: Spectrum,
}

pub(super) fn freeze(params: &Params, setting: Setting) -> Option<Stage> {
    params.get(Param::Freeze)?;
    let freeze = Freeze {
        on: false,
        seen: 0,
        sizes: [0.0; BINS],
        phases: [ONE; BINS],
        turns: [ONE; BINS],
    };
    Some(stage(freeze, params, setting))
}

impl Transform for Freeze {
    const TAIL: f64 = f64::INFINITY;

    fn tune(&mut self, params: &Params) {
        self.on = params.or(Param::Freeze, 0.0) > 0.0;
    }

    fn apply(&mut self, bins: &mut Spectrum) {
        let holding = self.on && self.seen == 2;
        for (k, bin) in bins.iter_mut().enumerate() {
            if holding {
                self.phases[k] = direction(self.phases[k] * self.turns[k]);
                *bin = self.phases[k] * self.sizes[k];
            } else {
                self.turns[k] = direction(*bin) * self.phases[k].conj();
                (self.sizes[k], self.phases[k]) = (magnitude(*bin), direction(*bin));
            }
        }
        self.seen = (self.seen + 1).min(2);
    }
}
