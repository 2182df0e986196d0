//! The nodes of SuperCollider's units that oscillate.
//!
//! Many are a frame ahead, since SuperCollider 3.13 does not take back the one that gives their first value.

mod banks;
mod harmonics;
mod impulse;
mod phase;
mod plain;
mod sine;
mod smoothed;
mod swings;
mod synced;

pub(crate) use harmonics::Pulse;

use tidal_graph::ugens::oscillators::Class;

use super::{Made, Setup, Ugen};

pub(super) fn make(class: Class, setup: &mut Setup) -> Made {
    match class {
        Class::SinOsc => sine::make(setup),
        Class::FSinOsc => sine::Ringing::new(setup).node(),
        Class::SinOscFB => sine::FedBack::new(setup).node(),
        Class::FM7 => banks::Operators::new(setup).node(),
        Class::Klang => banks::Klang::new(setup).node(),
        Class::Saw => harmonics::Saw::new(setup).node(),
        Class::Pulse => harmonics::Pulse::new(setup).node(),
        Class::Blip => harmonics::Blip::new(setup).node(),
        Class::Impulse => impulse::Impulse::new(setup).node(),
        Class::LFSaw
        | Class::LFTri
        | Class::LFPar
        | Class::LFCub
        | Class::LFPulse
        | Class::VarSaw => plain::make(class, setup),
        Class::LFGauss => swings::Bell::new(setup).node(),
        Class::Vibrato => swings::Vibrato::new(setup).node(),
        Class::SyncSaw => synced::SyncSaw::new(setup).node(),
        Class::Formant => synced::Formant::new(setup).node(),
        Class::VOSIM => synced::Humps::new(setup).node(),
        Class::SawDPW => smoothed::Parabolic::new(setup).node(),
        Class::DPW4Saw => smoothed::Quartic::new(setup).node(),
        Class::BlitB3Saw | Class::BlitB3Square | Class::BlitB3Tri => {
            smoothed::Splines::new(class, setup).node()
        }
    }
}
