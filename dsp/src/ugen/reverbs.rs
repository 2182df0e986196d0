//! The nodes of SuperCollider's units that reverberate.

mod freeverb;
mod greyhole;
mod gverb;
mod jpverb;
mod lattice;

pub(crate) use gverb::GVerb;

use tidal_graph::ugens::reverbs::Class;

use super::{Made, Setup, Ugen};

pub(super) fn make(class: Class, setup: &mut Setup) -> Made {
    match class {
        Class::FreeVerb => freeverb::FreeVerb::<1>::new(setup).node(),
        Class::FreeVerb2 => freeverb::FreeVerb::<2>::new(setup).node(),
        Class::GVerb => gverb::GVerb::new(setup).node(),
        Class::GreyholeRaw => greyhole::Greyhole::new(setup).node(),
        Class::JPverbRaw => jpverb::JPverb::new(setup).node(),
    }
}
