//! `--synthdefs`: a SuperCollider set-up, read from its files and again whenever one is saved.

mod advice;
mod disk;
mod setup;

use std::path::{Path, PathBuf};
use std::time::Instant;

use tidal_host::Batch;
use tidal_journal::{Code, RigReading};
use tidal_lang::{Action, Diagnostic, Source};
use tidal_sclang::{LiveRig, Loaded};

use crate::failure::Failure;
use crate::terminal;
use crate::watch::{Change, Watcher};
pub(crate) use advice::Advice;
use disk::Disk;
pub(crate) use disk::{known_folder, read_all};
pub(crate) use setup::{Midi, Setup};

#[derive(Default)]
pub(crate) struct Rig {
    /// Files and folders.
    given: Vec<PathBuf>,
    live: LiveRig,
    /// As it was at the start, since it cannot change while the program runs.
    pub setup: Setup,
    /// The latest reading, until a journal has it.
    reading: RigReading,
    watchers: Vec<Watcher>,
}

impl Rig {
    pub(crate) fn read(given: &[PathBuf]) -> Result<Self, Failure> {
        if given.is_empty() {
            return Ok(Self::default());
        }
        let (loaded, disk) = read_all(given)?;
        let setup = Setup::of(&loaded.setup);
        setup.lacking.iter().for_each(terminal::warning);
        let (watchers, reading) = disk.finish();
        Ok(Self {
            given: given.to_vec(),
            live: LiveRig::new(loaded),
            setup,
            reading,
            watchers,
        })
    }

    /// What gives a player its sounds and effects, if there are any files.
    pub(crate) fn action(&self) -> Option<Action> {
        (!self.given.is_empty()).then(|| Action::Rig(self.live.playing().clone()))
    }

    /// The same as an edit of `code`, once for each reading.
    pub(crate) fn batch(&mut self, code: &mut Code) -> Batch {
        let reading = std::mem::take(&mut self.reading);
        (self.action().map(|action| code.edit_rig(reading, action))).unwrap_or_default()
    }

    /// Its sounds, each with the file that defines it if it can be played.
    pub(crate) fn sounds(&self) -> impl Iterator<Item = (&str, usize, Result<&str, &Diagnostic>)> {
        let rig = self.live.playing();
        let synths = rig
            .synths
            .iter()
            .filter(|(name, _)| !rig.aliases.contains_key(*name));
        let synths = synths.map(|(name, built)| {
            let from = built.as_ref().map(|it| it.origin.source().name());
            (name.as_str(), 1, from.map_err(|fault| &**fault))
        });
        (rig.aliases
            .iter()
            .map(|(name, all)| (name.as_str(), all.len(), Ok("an alias"))))
        .chain(synths)
    }

    /// Where the SynthDef of this name stands.
    pub(crate) fn place_of(&self, name: &str) -> Option<(&Source, usize)> {
        Some(match self.live.playing().synths.get(name)? {
            Ok(built) => (built.origin.source(), built.origin.line()),
            Err(fault) => (fault.source(), fault.line()),
        })
    }

    /// Gives whether a file has been saved and read again, and says what came of that.
    pub(crate) fn poll(&mut self) -> bool {
        let now = Instant::now();
        let mut changes = self
            .watchers
            .iter_mut()
            .filter_map(|watcher| Some((watcher.poll(now)?, watcher.path().to_owned())));
        match changes.next() {
            Some((Change::Saved(_), path)) => match read_all(&self.given) {
                Ok((loaded, disk)) => {
                    self.take(loaded, disk, &path);
                    return true;
                }
                Err(failure) => drop(failure.advising("the sounds stay as they were").report()),
            },
            Some((Change::Unreadable(reason), path)) => terminal::warning(format_args!(
                "cannot read {}: {reason}; its sounds stay as they were",
                path.display()
            )),
            None => {}
        }
        false
    }

    fn take(&mut self, loaded: Loaded, disk: Disk, path: &Path) {
        let has_same_setup = Setup::of(&loaded.setup).is_like(&self.setup);
        let faults = self.live.save(loaded);
        faults.iter().take(MAX_SHOWN).for_each(terminal::diagnostic);
        let what = match faults.is_empty() {
            true => "its sounds play from now on",
            false => "what is faulty plays as it did",
        };
        terminal::say(format_args!("{} is saved: {what}", path.display()));
        if !has_same_setup {
            terminal::warning(
                "its samples, MIDI names and channels change only when the program starts again",
            );
        }
        (self.watchers, self.reading) = disk.finish();
    }
}

/// How many faults are shown for one save.
const MAX_SHOWN: usize = 5;
