//! The nodes of SuperCollider's units that model circuits and bodies.

mod bodies;
mod model;
mod moog;
mod three_poles;
mod two_poles;

use tidal_graph::ugens::ladders::Class;

use super::{Made, Setup};
pub(crate) use model::Model;
pub(crate) use moog::Clipping as ClippingLadder;

pub(super) fn make(class: Class, setup: &mut Setup) -> Made {
    match class {
        Class::MoogFF => model::node(moog::Linear::default(), setup),
        Class::MoogLadder => model::node(moog::Saturating::default(), setup),
        Class::BMoog => model::node(moog::Clipping::default(), setup),
        Class::RLPFD => model::node(three_poles::Acid::default(), setup),
        Class::LPF18 => model::node(three_poles::Driven::default(), setup),
        Class::DFM1 => model::node(two_poles::Hissing::new(setup), setup),
        Class::SVF => model::node(two_poles::StateVariable::default(), setup),
        Class::Friction => model::node(bodies::Friction::default(), setup),
        Class::Spring => model::node(bodies::Spring::default(), setup),
        Class::WeaklyNonlinear => model::node(bodies::Swinging::default(), setup),
        Class::Ball => model::node(bodies::Ball::new(setup), setup),
    }
}
