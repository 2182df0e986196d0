//! The name of a device, and how a user picks one by it.

/// What other programs know this one as.
pub(crate) const OWN_NAME: &str = "tidal-synth";

/// A sound card or a MIDI port.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Device {
    /// What the system knows it by.
    pub id: String,
    /// What people know it by.
    pub name: String,
}

/// Whether sound or messages go to a device, or come from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Out,
    In,
}

/// The place of the device with this id or name, or else of the first whose name contains it.
pub(crate) fn choose(wanted: &str, devices: &[Device]) -> Option<usize> {
    let part = wanted.to_lowercase();
    let first = |fits: &dyn Fn(&Device) -> bool| devices.iter().position(fits);
    first(&|device| device.id == wanted)
        .or_else(|| first(&|device| device.name == wanted))
        .or_else(|| first(&|device| device.name.to_lowercase().contains(&part)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_id_comes_before_a_whole_name_and_that_before_a_part() {
        let devices = [("1", "Out 2 (USB)"), ("3", "Out 2"), ("2", "Phones")];
        let devices = devices.map(|(id, name)| Device {
            id: id.into(),
            name: name.into(),
        });
        let chosen = ["2", "Out 2", "out 2", "PHON", "4"].map(|it| choose(it, &devices));
        assert_eq!(chosen, [Some(2), Some(1), Some(0), Some(2), None]);
    }
}
