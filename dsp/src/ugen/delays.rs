//! The nodes of SuperCollider's units that delay.

mod echo;
mod pitch_shift;

use tidal_graph::ugens::delays::Class;

use super::{Made, Setup, Ugen};
use echo::{Kind, Reading};

pub(super) fn make(class: Class, setup: &mut Setup) -> Made {
    match class {
        Class::DelayN => echo::make(setup, Kind::Delay, Reading::Whole),
        Class::DelayL => echo::make(setup, Kind::Delay, Reading::Straight),
        Class::DelayC => echo::make(setup, Kind::Delay, Reading::Cubic),
        Class::CombN => echo::make(setup, Kind::Comb, Reading::Whole),
        Class::CombL => echo::make(setup, Kind::Comb, Reading::Straight),
        Class::CombC => echo::make(setup, Kind::Comb, Reading::Cubic),
        Class::AllpassN => echo::make(setup, Kind::Allpass, Reading::Whole),
        Class::AllpassL => echo::make(setup, Kind::Allpass, Reading::Straight),
        Class::AllpassC => echo::make(setup, Kind::Allpass, Reading::Cubic),
        Class::Pluck => echo::Pluck::new(setup).node(),
        Class::Streson => echo::Resonator::new(setup).node(),
        Class::PitchShift => pitch_shift::PitchShift::new(setup).node(),
    }
}
