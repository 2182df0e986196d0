//! The nodes of SuperCollider's units for envelopes.

mod line;

use tidal_graph::ugens::envelopes::Class;

use super::{Made, Setup, Ugen};

pub(super) fn make(class: Class, setup: &mut Setup) -> Made {
    match class {
        Class::Line => line::Line::straight(setup).node(),
        Class::XLine => line::Line::exponential(setup).node(),
    }
}
