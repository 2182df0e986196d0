//! The nodes of SuperCollider's units that shape and scale. The rest of them are arithmetic.

mod digital;
mod dynamics;
mod oversampled;

use tidal_graph::ugens::shapers::Class;

use super::{Made, Setup, Ugen};

pub(super) fn make(class: Class, setup: &mut Setup) -> Made {
    match class {
        Class::Sanitize => digital::Sanitize.node(),
        Class::Hasher => digital::Hasher.node(),
        Class::Decimator => digital::Decimator::new(setup).node(),
        Class::SoftClipAmp4 => oversampled::SoftClip::<4>::new().node(),
        Class::SoftClipAmp8 => oversampled::SoftClip::<8>::new().node(),
        Class::Limiter => dynamics::LookAhead::new(setup, false).node(),
        Class::Normalizer => dynamics::LookAhead::new(setup, true).node(),
        Class::Compander => dynamics::Compander::new(setup).node(),
    }
}
