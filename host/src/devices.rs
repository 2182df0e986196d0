//! What the machine has to play on and to listen to.

use crate::audio::cards;
use crate::device::{Device, Direction};
use crate::midi::{Driver, System};

/// Each kind of device, or the reason why that kind cannot be listed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DeviceList {
    /// The outputs of the sound servers, and then the sound cards, with the system's virtual ones.
    pub cards: Result<Vec<Device>, String>,
    /// The same for the audio inputs.
    pub inputs: Result<Vec<Device>, String>,
    /// The MIDI ports that can be played.
    pub midi_out: Result<Vec<Device>, String>,
    /// The MIDI ports that can be listened to.
    pub midi_in: Result<Vec<Device>, String>,
}

impl DeviceList {
    /// Asks the system.
    pub fn find() -> Self {
        let mut system = System::default();
        Self {
            cards: cards(Direction::Out),
            inputs: cards(Direction::In),
            midi_out: system.ports(Direction::Out),
            midi_in: system.ports(Direction::In),
        }
    }
}
