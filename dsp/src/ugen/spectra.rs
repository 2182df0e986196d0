//! The nodes of SuperCollider's units for spectra.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

mod chain;
mod transform;

use std::f32::consts::TAU;
use std::mem;

use fastrand::Rng;
use num_complex::Complex32;
use tidal_graph::ugens::spectra::Class;

use super::noises::level;
use super::{Made, Setup, Ugen};
use chain::{Spectrum, changing, copying, inner_bins, joining};

/// What a unit gives in a block for which it has no new spectrum.
const NO_SPECTRUM: f32 = -1.0;

const SILENT: Complex32 = Complex32::ZERO;

pub(super) fn make(class: Class, setup: &mut Setup) -> Made {
    match class {
        Class::FFT => transform::Forward::new(setup).node(),
        Class::IFFT => transform::Inverse::new(setup).node(),
        Class::PV_Copy => copying(setup),
        Class::PV_Add => joining(setup, |a, b| a + b),
        Class::PV_Mul => joining(setup, |a, b| a * b),
        Class::PV_MagMul => joining(setup, |a, b| a * size(b)),
        Class::PV_MagAbove => each_bin(setup, |z, least| if size(z) < least { SILENT } else { z }),
        Class::PV_MagBelow => each_bin(setup, |z, most| if size(z) > most { SILENT } else { z }),
        Class::PV_MagClip => each_bin(
            setup,
            |z, most| if size(z) > most { resized(z, most) } else { z },
        ),
        Class::PV_MagNoise => changing(setup, |it: Spectrum| {
            it.bins.iter_mut().for_each(|z| *z *= level(it.random));
        }),
        Class::PV_BrickWall => changing(setup, brick_wall),
        Class::PV_RectComb => changing(setup, comb),
        Class::PV_LocalMax => changing(setup, peaks),
        Class::PV_ConformalMap => changing(setup, conformal_map),
        Class::PV_BinShift => bin_shift(setup),
        Class::PV_MagShift => magnitude_shift(setup),
        Class::PV_BinScramble => scramble(setup),
        Class::PV_RandComb => random_comb(setup),
        Class::PV_MagFreeze => freeze(setup),
        Class::PV_MagSmear => smear(setup),
        Class::PV_PhaseShift => phase_shift(setup),
        Class::PV_Diffuser => diffuser(setup),
    }
}

fn size(z: Complex32) -> f32 {
    z.norm_sqr().sqrt()
}

/// With the same phase.
fn resized(z: Complex32, wanted: f32) -> Complex32 {
    if size(z) > 0.0 {
        z * (wanted / size(z))
    } else {
        wanted.into()
    }
}

fn turn(radians: f32) -> Complex32 {
    Complex32::new(radians.cos(), radians.sin())
}

/// How many of the `items` make this share of them.
fn share_of<T>(items: &[T], share: f32) -> usize {
    ((share * items.len() as f32) as usize).min(items.len())
}

/// `change` is also given the unit's one setting.
fn each_bin(setup: &mut Setup, change: fn(Complex32, f32) -> Complex32) -> Made {
    changing(setup, move |it: Spectrum| {
        it.bins
            .iter_mut()
            .for_each(|z| *z = change(*z, it.settings[0]));
    })
}

fn brick_wall(mut it: Spectrum) {
    let ([wipe, ..], all) = (it.settings, it.bins.len());
    let count = match share_of(it.inner(), wipe.abs()) {
        0 => 0,
        count if count + 2 == all => all,
        count => count + 1,
    };
    it.bins[if wipe > 0.0 {
        0..count
    } else {
        all - count..all
    }]
    .fill(SILENT);
}

fn comb(it: Spectrum) {
    let [teeth, phase, width] = it.settings;
    let step = teeth / (it.bins.len() - 1) as f32;
    for (bin, z) in it.bins.iter_mut().enumerate() {
        if (phase + step * bin as f32).rem_euclid(1.0) > width {
            *z = SILENT;
        }
    }
}

/// A bin that has been silenced no longer hides the one above it.
fn peaks(it: Spectrum) {
    for bin in 0..it.bins.len() {
        let near = |bin: usize| it.bins.get(bin).copied().map_or(0.0, size);
        if near(bin)
            < it.settings[0]
                .max(near(bin.wrapping_sub(1)))
                .max(near(bin + 1))
        {
            it.bins[bin] = SILENT;
        }
    }
}

/// Nearly (z − a) / (1 − z·ā). In SuperCollider the imaginary part is made from the new real one.
fn conformal_map(mut it: Spectrum) {
    let centre = Complex32::new(it.settings[0], it.settings[1]);
    for z in it.inner() {
        let (above, below) = (*z - centre, 1.0 - *z * centre.conj());
        let real = (above * below.conj()).re;
        *z = Complex32::new(real, above.im * below.re - real * below.im)
            / below.norm_sqr().max(0.001);
    }
}

/// Adds `value` to the item at `place`, if there is one.
fn add_at<T: std::ops::AddAssign>(items: &mut [T], place: f32, value: T) {
    if let Some(item) = items.get_mut(place as isize as usize) {
        *item += value;
    }
}

fn bin_shift(setup: &mut Setup) -> Made {
    let mut moved = setup.filled(inner_bins(setup), SILENT);
    changing(setup, move |mut it: Spectrum| {
        let [stretch, shift, interpolates] = it.settings;
        for (bin, &z) in it.inner().iter().enumerate() {
            let place = shift + stretch * bin as f32;
            if interpolates > 0.0 {
                let share = place - place.floor();
                add_at(&mut moved, place.floor(), z * (1.0 - share));
                add_at(&mut moved, place.floor() + 1.0, z * share);
            } else {
                add_at(&mut moved, place + 0.5, z);
            }
        }
        it.inner()
            .iter_mut()
            .zip(&mut moved)
            .for_each(|(z, moved)| *z = mem::take(moved));
    })
}

fn magnitude_shift(setup: &mut Setup) -> Made {
    let mut sizes = setup.filled(inner_bins(setup), 0.0);
    changing(setup, move |mut it: Spectrum| {
        let [stretch, shift, _] = it.settings;
        for (bin, &z) in it.inner().iter().enumerate() {
            add_at(&mut sizes, shift + stretch * bin as f32 + 0.5, size(z));
        }
        it.inner()
            .iter_mut()
            .zip(&mut sizes)
            .for_each(|(z, size)| *z = resized(*z, mem::take(size)));
    })
}

/// Puts the places of `order` in a new order. As in SuperCollider, not all orders are as likely.
fn shuffle(order: &mut [usize], random: &mut Rng) {
    order
        .iter_mut()
        .enumerate()
        .for_each(|(place, it)| *it = place);
    for place in 0..order.len() {
        order.swap(place, random.usize(..order.len() - place));
    }
}

fn scramble(setup: &mut Setup) -> Made {
    let mut old = setup.filled(inner_bins(setup), SILENT);
    let [mut targets, mut sources] = [(); 2].map(|()| setup.filled(old.len(), 0));
    changing(setup, move |mut it: Spectrum| {
        let [wipe, width, _] = it.settings;
        if it.is_triggered {
            let reach = share_of(&old, width);
            shuffle(&mut targets, it.random);
            for (source, target) in sources.iter_mut().zip(&targets) {
                let (low, high) = (
                    target.saturating_sub(reach),
                    (target + reach).min(old.len() - 1),
                );
                *source = it.random.usize(low..high.max(low + 1));
            }
        }
        let bins = it.inner();
        old.copy_from_slice(bins);
        for (&target, &source) in targets.iter().zip(&sources).take(share_of(bins, wipe)) {
            bins[target] = old[source];
        }
    })
}

fn random_comb(setup: &mut Setup) -> Made {
    let mut order = setup.filled(inner_bins(setup), 0);
    changing(setup, move |mut it: Spectrum| {
        if it.is_triggered {
            shuffle(&mut order, it.random);
        }
        match share_of(&order, it.settings[0]) {
            count if count == order.len() => it.bins.fill(SILENT),
            count => order[..count]
                .iter()
                .for_each(|&bin| it.inner()[bin] = SILENT),
        }
    })
}

fn freeze(setup: &mut Setup) -> Made {
    let (mut held, mut has_any) = (setup.filled(inner_bins(setup) + 2, SILENT), false);
    changing(setup, move |mut it: Spectrum| {
        if mem::replace(&mut has_any, true) && it.settings[0] > 0.0 {
            it.inner()
                .iter_mut()
                .zip(&held[1..])
                .for_each(|(z, held)| *z = resized(*z, size(*held)));
            let last = held.len() - 1;
            (it.bins[0], it.bins[last]) = (held[0], held[last]);
        } else {
            held.copy_from_slice(it.bins);
        }
    })
}

fn smear(setup: &mut Setup) -> Made {
    // For each bin, the sum of the magnitudes below it.
    let mut sums = setup.filled(inner_bins(setup) + 1, 0.0);
    changing(setup, move |mut it: Spectrum| {
        let (reach, bins) = (it.settings[0] as usize, it.inner());
        let (count, reach) = (bins.len(), reach.min(bins.len() - 1));
        for (bin, &z) in bins.iter().enumerate() {
            sums[bin + 1] = sums[bin] + f64::from(size(z));
        }
        for (bin, z) in bins.iter_mut().enumerate() {
            let near = sums[(bin + reach + 1).min(count)] - sums[bin.saturating_sub(reach)];
            *z = resized(*z, near as f32 / (2 * reach + 1) as f32);
        }
    })
}

fn phase_shift(setup: &mut Setup) -> Made {
    let mut total = 0.0;
    changing(setup, move |mut it: Spectrum| {
        let [mut radians, adds_up, _] = it.settings;
        if adds_up >= 1.0 {
            total = (total + radians) % TAU;
            radians = total;
        }
        let by = turn(radians);
        it.inner().iter_mut().for_each(|z| *z *= by);
    })
}

fn diffuser(setup: &mut Setup) -> Made {
    let mut turns = setup.filled(inner_bins(setup), SILENT);
    changing(setup, move |mut it: Spectrum| {
        if it.is_triggered {
            turns.fill_with(|| turn(TAU * it.random.f32()));
        }
        let count = share_of(&turns, it.settings[0]);
        it.inner()
            .iter_mut()
            .zip(&turns[..count])
            .for_each(|(z, by)| *z *= by);
    })
}
