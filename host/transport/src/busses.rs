//! What events put on control busses. `lpfbus 1 x` gives an event `cutoff` x and `^cutoff` 1.

use tidal_pattern::ControlMap;

/// A new value for a control bus.
#[derive(Clone, Copy, Debug)]
pub struct BusChange {
    /// Which bus.
    pub bus: i64,
    /// What it is set to.
    pub value: f64,
    /// When, in seconds from the start.
    pub seconds: f64,
}

/// The busses that `controls` set, with their values.
#[inline]
pub(crate) fn bus_values(controls: &ControlMap) -> impl Iterator<Item = (i64, f64)> {
    controls.entries().filter_map(|(name, bus)| {
        let value = controls.number(name.key().tied_control()?)?;
        Some((bus.as_f64()? as i64, value))
    })
}
