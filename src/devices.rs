//! `tidal-synth devices`: lists the sound cards, the audio inputs and the MIDI ports.

use std::io::{self, Write};

use tidal_host::{Device, DeviceList};

use crate::failure::Failure;
use crate::terminal::printable;

pub(crate) fn run() -> Result<(), Failure> {
    let found = DeviceList::find();
    let sections = [
        section("Sound cards, for --device ID", &found.cards),
        section("Audio inputs, for --input ID", &found.inputs),
        section("MIDI outputs, for --midi NAME=ID", &found.midi_out),
        section("MIDI inputs, for --midi-in ID", &found.midi_in),
    ];
    io::stdout()
        .write_all(sections.join("\n").as_bytes())
        .map_err(Failure::output)
}

fn section(heading: &str, devices: &Result<Vec<Device>, String>) -> String {
    let line = |Device { id, name, .. }: &Device| match id == name {
        true => format!("  {}\n", printable(id)),
        false => format!("  {:24}  {}\n", printable(id), printable(name)),
    };
    let lines = match devices {
        Ok(devices) if devices.is_empty() => "  none\n".to_owned(),
        Ok(devices) => devices.iter().map(line).collect(),
        Err(reason) => format!("  none: {}\n", printable(reason)),
    };
    format!("{heading}:\n{lines}")
}
