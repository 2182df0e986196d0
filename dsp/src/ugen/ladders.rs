//! The nodes of SuperCollider's units that model circuits and bodies.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use tidal_graph::ugens::ladders::Class;

use super::{Made, Setup};

pub(super) fn make(class: Class, _: &mut Setup) -> Made {
    match class {}
}
