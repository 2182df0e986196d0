//! The note and the channel that an event of a sample or a synth gets in a MIDI file.

use std::collections::{BTreeMap, HashSet};

use tidal_action::StreamId;
use tidal_pattern::{ControlMap, Key};
use tidal_sampler::{Library, Listing, Provider};
use tidal_transport::{Cue, Notice, SoundName};

use super::drums;
use super::message::COMMANDS;

const CHANNELS: u8 = 16;

pub(super) struct Parts {
    library: Library,
    /// The names that the piece and its SynthDefs define, which come before a bank's.
    instruments: HashSet<String>,
    channels: BTreeMap<StreamId, u8>,
    /// How many streams have been given each channel, and whether any event has named it.
    users: [usize; CHANNELS as usize],
    named: [bool; CHANNELS as usize],
    has_told: bool,
}

impl Parts {
    pub(super) fn new(library: Library) -> Self {
        Self {
            library,
            instruments: HashSet::new(),
            channels: BTreeMap::new(),
            users: Default::default(),
            named: Default::default(),
            has_told: false,
        }
    }

    /// A folder of samples hides a sound of the rig, and not one of the piece's `own`.
    pub(super) fn define<'a>(
        &mut self,
        own: impl Iterator<Item = &'a str>,
        of_rig: impl Iterator<Item = &'a str>,
    ) {
        let is_hidden =
            |name: &str| matches!(self.library.provider(name), Some(Provider::Folder(_)));
        self.instruments = own
            .chain(of_rig.filter(|it| !is_hidden(it)))
            .map(str::to_owned)
            .collect();
    }

    /// The controls that `cue`, which plays `sound`, would need on a port.
    pub(super) fn controls(&mut self, sound: &str, cue: &Cue) -> ControlMap {
        let mut controls = cue.event.value.clone();
        let (drum, named) = (drums::key_of(sound), controls.number(Key::MIDICHAN));
        if let Some(key) = drum {
            controls.remove(Key::FREQ);
            controls.insert(Key::OCTAVE, 0.0);
            controls.insert(Key::NOTE, f64::from(key));
        } else if self.is_sample(&controls) {
            controls.remove(Key::N);
        }
        let mut telling = COMMANDS.into_iter().chain([Key::N, Key::NOTE]);
        if telling.all(|key| controls.get(key).is_none()) {
            controls.insert(Key::NOTE, 0.0);
        }
        match (named, drum) {
            (Some(channel), _) => {
                (self.named.get_mut(channel as usize).into_iter()).for_each(|it| *it = true);
            }
            (None, Some(_)) => controls.insert(Key::MIDICHAN, f64::from(drums::CHANNEL)),
            (None, None) => controls.insert(Key::MIDICHAN, f64::from(self.channel(&cue.stream))),
        }
        controls
    }

    /// Says, once, that two streams have had to be given one channel.
    pub(super) fn notice(&mut self) -> Option<Notice> {
        let is_news = !self.has_told && self.users.iter().any(|&users| users > 1);
        self.has_told |= is_news;
        is_news.then(|| {
            Notice::Printed(
                "MIDI has 15 channels besides the drums', so some streams share one".into(),
            )
        })
    }

    fn is_sample(&self, controls: &ControlMap) -> bool {
        SoundName::in_event(controls, |name| self.library.has(name)).is_some_and(|sound| {
            !self.instruments.contains(&*sound.name)
                && matches!(
                    self.library.listing(&sound.name, sound.n),
                    Ok(Listing::Sample)
                )
        })
    }

    fn channel(&mut self, stream: &StreamId) -> u8 {
        *self.channels.entry(stream.clone()).or_insert_with(|| {
            let melodic = (0..CHANNELS).filter(|&channel| channel != drums::CHANNEL);
            let least_used =
                melodic.min_by_key(|&it| (self.users[it as usize], self.named[it as usize]));
            let channel = least_used.unwrap_or(0);
            self.users[usize::from(channel)] += 1;
            channel
        })
    }
}
