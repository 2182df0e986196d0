//! What the machine has to play on and to listen to.

use crate::device::Device;
use crate::live::cards;
use crate::midi::{Direction, Driver, System};

/// Each kind of device, or the reason why that kind cannot be listed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DeviceList {
    /// The sound cards, with the system's virtual ones.
    pub cards: Result<Vec<Device>, String>,
    /// The MIDI ports that can be played.
    pub midi_out: Result<Vec<Device>, String>,
    /// The MIDI ports that can be listened to.
    pub midi_in: Result<Vec<Device>, String>,
}

impl DeviceList {
    /// Asks the system.
    pub fn find() -> Self {
        let mut system = System::default();
        let mut ports = |direction| {
            let ports = system.ports(direction)?.into_iter();
            let devices = ports.map(|port| Device {
                id: port.id,
                name: port.name,
            });
            Ok(devices.collect())
        };
        Self {
            cards: cards(),
            midi_out: ports(Direction::Out),
            midi_in: ports(Direction::In),
        }
    }
}
