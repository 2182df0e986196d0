//! SuperCollider's units as fundsp nodes. Each is written from what it does there.
//!
//! A unit is a [`Ugen`], which runs at either rate: at `kr` its sample rate is that of the blocks, and it
//! makes one frame for each. Whatever it is given, NaN included, it must neither panic nor hang.

mod buffer;
mod closure;
mod glide;
mod node;
mod numbers;
mod setup;
mod vector;
mod wide;

mod buffers;
mod delays;
mod demands;
mod envelopes;
mod filters;
mod ladders;
mod noises;
mod oscillators;
mod pans;
mod reverbs;
mod shapers;
mod spectra;
mod triggers;

use tidal_graph::ugens::Class;

pub(crate) use crate::unit::vectorised;
pub(crate) use buffer::Buffers;
pub(crate) use ladders::{ClippingLadder, Model};
use node::{Block, Ugen};
pub(crate) use node::{Made, Ports};
pub(crate) use oscillators::Pulse;
pub(crate) use reverbs::GVerb;
pub(crate) use setup::{Memory, Setup};

/// Makes the node of a unit for one note.
pub(crate) fn make(class: Class, setup: &mut Setup) -> Made {
    match class {
        Class::Oscillator(class) => oscillators::make(class, setup),
        Class::Noise(class) => noises::make(class, setup),
        Class::Envelope(class) => envelopes::make(class, setup),
        Class::Trigger(class) => triggers::make(class, setup),
        Class::Demand(class) => demands::make(class, setup),
        Class::Filter(class) => filters::make(class, setup),
        Class::Ladder(class) => ladders::make(class, setup),
        Class::Shaper(class) => shapers::make(class, setup),
        Class::Delay(class) => delays::make(class, setup),
        Class::Reverb(class) => reverbs::make(class, setup),
        Class::Pan(class) => pans::make(class, setup),
        Class::Buffer(class) => buffers::make(class, setup),
        Class::Spectrum(class) => spectra::make(class, setup),
    }
}
