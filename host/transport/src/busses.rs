//! What events put on control busses. `lpfbus 1 x` gives an event `cutoff` x and `^cutoff` 1.

use tidal_pattern::{ControlMap, Key};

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

/// The name of the control that `key` ties to a bus, if it is such a key.
pub fn tied_control(key: Key) -> Option<&'static str> {
    key.name().strip_prefix('^')
}

/// Remembers by a key's index what it ties to a bus, since every key of every event is asked.
#[derive(Default)]
pub(crate) struct TiedControls(Vec<Option<Option<Key>>>);

impl TiedControls {
    /// The busses that `controls` set, with their values.
    pub(crate) fn values(&mut self, controls: &ControlMap) -> impl Iterator<Item = (i64, f64)> {
        controls.iter().filter_map(move |(key, bus)| {
            let value = controls.number(self.tied(key)?)?;
            Some((bus.as_f64()? as i64, value))
        })
    }

    #[inline]
    fn tied(&mut self, key: Key) -> Option<Key> {
        match self.0.get(key.index()) {
            Some(&Some(known)) => known,
            _ => self.look_up(key),
        }
    }

    #[cold]
    fn look_up(&mut self, key: Key) -> Option<Key> {
        self.0.resize(self.0.len().max(key.index() + 1), None);
        *self.0[key.index()].insert(tied_control(key).and_then(|name| Key::intern(name).ok()))
    }
}
