//! The nodes of SuperCollider's units that oscillate.

mod harmonics;
mod sine;

use tidal_graph::ugens::oscillators::Class;

use super::{Made, Setup, Ugen};

pub(super) fn make(class: Class, setup: &mut Setup) -> Made {
    match class {
        Class::SinOsc => sine::make(setup),
        Class::Saw => harmonics::Saw::new(setup).node(),
        Class::Pulse => harmonics::Pulse::new(setup).node(),
    }
}

/// A phase whose whole range is one turn, so that it wraps by itself.
#[inline(always)]
fn phase_of(turns: f32) -> i32 {
    // Adding this leaves the nearest whole number. Casts that saturate would not vectorise.
    const ROUNDER: f32 = 12_582_912.0;
    let near = turns - ((turns + ROUNDER) - ROUNDER);
    let high = near * 65_536.0 + ROUNDER;
    let low = (near * 65_536.0 - (high - ROUNDER)) * 65_536.0 + ROUNDER;
    let whole = |rounded: f32| (rounded.to_bits() as i32).wrapping_sub(ROUNDER.to_bits() as i32);
    (whole(high) << 16).wrapping_add(whole(low))
}

#[inline(always)]
fn sine_at(phase: i32) -> f32 {
    crate::unit::near_sine(phase as f32 / 4_294_967_296.0)
}
