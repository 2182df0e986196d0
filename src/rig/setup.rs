//! The samples, MIDI names and channels of a start-up file, as this machine has them.

use std::path::PathBuf;

use tidal_host::{NamedBank, ORBITS};
use tidal_sclang::{MidiPort, Samples, SamplesKind};

use super::disk;
use crate::arguments::MAX_SPEAKERS;

#[derive(Default)]
pub(crate) struct Setup {
    pub banks: Vec<NamedBank>,
    /// The folders whose every folder is one of those banks, the last loaded first.
    pub folders: Vec<PathBuf>,
    pub midi: Vec<(String, Midi)>,
    /// The first channel of each orbit, counted from 0. There are none if all are on the first pair.
    pub orbit_channels: Vec<u8>,
    /// How many speakers sounds are panned over, if that is more than two.
    pub speakers: Option<u8>,
    /// What cannot be had here, each with its place.
    pub lacking: Vec<String>,
}

#[derive(PartialEq)]
pub(crate) enum Midi {
    /// Part of the name of a port.
    Port(String),
    /// SuperCollider's own list of ports says nothing of ours, so we make one to connect.
    Virtual,
}

impl Setup {
    pub(crate) fn of(read: &tidal_sclang::Setup) -> Self {
        let mut setup = Self::default();
        read.samples.iter().for_each(|samples| setup.load(samples));
        for sound in &read.midi {
            setup.midi.retain(|(name, _)| *name != sound.name);
            setup.midi.push((sound.name.clone(), port(&sound.port)));
        }
        let channels = &read.orbit_channels;
        if channels
            .iter()
            .any(|channel| channel % 2 == 1 || *channel >= 2 * ORBITS)
        {
            let most = 2 * ORBITS - 2;
            setup.lacking.push(format!("an orbit can start only on an even channel up to {most}, so all play on the first two"));
        } else if channels.iter().any(|&channel| channel > 0) {
            setup.orbit_channels = channels.iter().take(ORBITS).map(|&it| it as u8).collect();
        }
        match read.dirt_channels.map(u8::try_from) {
            None | Some(Ok(2)) => {}
            Some(Ok(count @ 3..=MAX_SPEAKERS)) => setup.speakers = Some(count),
            Some(_) => setup.lacking.push(format!(
                "there can be from 2 to {MAX_SPEAKERS} speakers, so sounds are panned over two"
            )),
        }
        setup
    }

    fn load(&mut self, samples: &Samples) {
        let Samples {
            path, source, line, ..
        } = samples;
        let found: Vec<(String, PathBuf)> = match &samples.kind {
            SamplesKind::Stock => return,
            SamplesKind::Banks => {
                let folders = disk::matching(source, path)
                    .into_iter()
                    .filter(|it| it.is_dir());
                folders
                    .filter_map(|it| Some((it.file_name()?.to_string_lossy().into_owned(), it)))
                    .collect()
            }
            SamplesKind::Folder(name) | SamplesKind::File(name) => Vec::from_iter(
                Some((name.clone(), disk::locate(source, path))).filter(|(_, it)| it.exists()),
            ),
        };
        if found.is_empty() {
            return self.lacking.push(format!(
                "{}:{line}: there are no samples at {path}",
                source.name()
            ));
        }
        let parent = path
            .strip_suffix('*')
            .filter(|it| it.ends_with(['/', '\\']) && !it.contains('*'));
        if let Some(parent) =
            parent.filter(|_| samples.kind == SamplesKind::Banks && !samples.appends)
        {
            self.folders.insert(0, disk::locate(source, parent));
        }
        for (name, path) in found {
            match self.banks.iter_mut().find(|bank| bank.name == name) {
                Some(bank) if samples.appends => bank.paths.push(path),
                Some(bank) => bank.paths = vec![path],
                None => self.banks.push(NamedBank {
                    name,
                    paths: vec![path],
                }),
            }
        }
    }

    pub(super) fn is_like(&self, other: &Self) -> bool {
        (&self.banks, &self.midi, &self.orbit_channels, self.speakers)
            == (
                &other.banks,
                &other.midi,
                &other.orbit_channels,
                other.speakers,
            )
    }
}

/// SuperCollider knows a port by two names. Linux repeats the first in the second, and macOS joins them.
fn port(port: &MidiPort) -> Midi {
    match port {
        MidiPort::Numbered(_) => Midi::Virtual,
        MidiPort::Named { device, port } => Midi::Port(match () {
            () if port.contains(device.as_str()) => port.clone(),
            () if cfg!(target_os = "macos") && !port.is_empty() => format!("{device} {port}"),
            () => device.clone(),
        }),
    }
}
