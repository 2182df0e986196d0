//! The nodes of SuperCollider's units that filter.
//!
//! Most hear the first frame of their input twice, as in SuperCollider 3.13. So an impulse that starts a
//! note strikes them twice as hard as the next.

mod designs;
mod followers;
mod hilbert;
mod one_pole;
mod stride;
mod two_poles;

use tidal_graph::ugens::filters::Class;

use super::{Made, Setup, Ugen};
use designs::{HIGH, LOW, cookbook};
pub(super) use followers::Follower;

pub(super) fn make(class: Class, setup: &mut Setup) -> Made {
    let two_poles = |design| two_poles::make(setup, design);
    let two_zeros = |design| two_poles::zeros(setup, design);
    match class {
        Class::LPF => two_poles(designs::butterworth::<LOW>),
        Class::HPF => two_poles(designs::butterworth::<HIGH>),
        Class::RLPF => two_poles(designs::resonant::<LOW>),
        Class::RHPF => two_poles(designs::resonant::<HIGH>),
        Class::BPF => two_poles(designs::band_pass),
        Class::BRF => two_poles(designs::band_reject),
        Class::MidEQ => two_poles(designs::mid_eq),
        Class::Resonz => two_poles(designs::level_resonance),
        Class::Ringz => two_poles(designs::ringing),
        Class::TwoPole => two_poles(designs::poles),
        Class::TwoZero => two_poles(designs::zeros),
        Class::BLowPass => two_poles(cookbook::pass::<LOW>),
        Class::BHiPass => two_poles(cookbook::pass::<HIGH>),
        Class::BBandPass => two_poles(cookbook::band_pass),
        Class::BBandStop => two_poles(cookbook::band_stop),
        Class::BPeakEQ => two_poles(cookbook::peak),
        Class::BAllPass => two_poles(cookbook::all_pass),
        Class::BLowShelf => two_poles(cookbook::shelf::<LOW>),
        Class::BHiShelf => two_poles(cookbook::shelf::<HIGH>),
        Class::LPZ2 => two_zeros(|_, _| [1.0, 0.0, 0.0, 0.25, 0.5, 0.25]),
        Class::HPZ2 => two_zeros(|_, _| [1.0, 0.0, 0.0, 0.25, -0.5, 0.25]),
        Class::BPZ2 => two_zeros(|_, _| [1.0, 0.0, 0.0, 0.5, 0.0, -0.5]),
        Class::BRZ2 => two_zeros(|_, _| [1.0, 0.0, 0.0, 0.5, 0.0, 0.5]),
        Class::Delay2 => two_poles(|_, _| [1.0, 0.0, 0.0, 0.0, 0.0, 1.0]),
        Class::SOS => two_poles::given(setup),
        Class::Klank => two_poles::Klank::new(setup).node(),
        Class::Lag
        | Class::Decay
        | Class::Integrator
        | Class::LeakDC
        | Class::OnePole
        | Class::OneZero
        | Class::LPZ1
        | Class::HPZ1
        | Class::Slope
        | Class::Delay1 => one_pole::OnePole::new(class, setup).node(),
        Class::LagUD => Follower::lag(setup).node(),
        Class::Amplitude if setup.block == 1 && setup.ports.is_audio(0) => {
            Ugen::<0, 1>::node(followers::Amplitude::new(setup))
        }
        Class::Amplitude => Ugen::<1, 1>::node(followers::Amplitude::new(setup)),
        Class::VarLag => followers::VarLag::new(setup).node(),
        Class::Slew => followers::Slew::new(setup).node(),
        Class::Ramp => followers::Ramp::new(setup).node(),
        Class::Median => followers::Median::new(setup).node(),
        Class::Hilbert => hilbert::Hilbert::new(setup).node(),
    }
}
