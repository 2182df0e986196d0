//! The name of a device.

/// A sound card or a MIDI port.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Device {
    /// What the system knows it by.
    pub id: String,
    /// What people know it by.
    pub name: String,
}
