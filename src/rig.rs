//! `--synthdefs`: a SuperCollider set-up, read from its files and again whenever one is saved.

mod advice;
mod disk;
mod setup;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use tidal_action::rig::{self, Built, OrbitEffect};
use tidal_lang::{Action, Diagnostic, Source};
use tidal_sclang::Loaded;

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
    playing: Arc<rig::Rig>,
    /// As it was at the start, since it cannot change while the program runs.
    pub setup: Setup,
    /// What was wrong at the last reading, so that a save shows only what it has broken.
    faults: HashSet<String>,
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
        Ok(Self {
            given: given.to_vec(),
            faults: faults(&loaded).map(|(what, _)| what).collect(),
            playing: loaded.rig.into(),
            setup,
            watchers: disk.watchers(),
        })
    }

    /// What gives a player its sounds and effects, if there are any files.
    pub(crate) fn action(&self) -> Option<Action> {
        (!self.given.is_empty()).then(|| Action::Rig(self.playing.clone()))
    }

    /// Its sounds, each with the file that defines it if it can be played.
    pub(crate) fn sounds(&self) -> impl Iterator<Item = (&str, usize, Result<&str, &Diagnostic>)> {
        let rig = &*self.playing;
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
        Some(match self.playing.synths.get(name)? {
            Ok(built) => (built.origin.source(), built.origin.line()),
            Err(fault) => (fault.source(), fault.line()),
        })
    }

    /// If a file has been saved, says what came of that and gives the action to play it.
    pub(crate) fn poll(&mut self) -> Option<Action> {
        let now = Instant::now();
        let mut changes = self
            .watchers
            .iter_mut()
            .filter_map(|watcher| Some((watcher.poll(now)?, watcher.path())));
        let path = match changes.next()? {
            (Change::Saved(_), path) => path.to_owned(),
            (Change::Unreadable(reason), path) => {
                terminal::warning(format_args!(
                    "cannot read {}: {reason}; its sounds stay as they were",
                    path.display()
                ));
                return None;
            }
        };
        match read_all(&self.given) {
            Ok((loaded, disk)) => self.take(loaded, disk, &path),
            Err(failure) => drop(failure.advising("the sounds stay as they were").report()),
        }
        self.action()
    }

    fn take(&mut self, mut loaded: Loaded, disk: Disk, path: &Path) {
        let new = Vec::from_iter(faults(&loaded).filter(|(what, _)| !self.faults.contains(what)));
        new.iter()
            .take(MAX_SHOWN)
            .for_each(|(_, fault)| terminal::diagnostic(fault));
        let is_faulty = !new.is_empty();
        if is_faulty {
            keep_what_worked(&mut loaded.rig, &self.playing);
        } else {
            self.faults = faults(&loaded).map(|(what, _)| what).collect();
        }
        keep_unchanged_on_orbits(&mut loaded.rig, &self.playing);
        let what = if is_faulty {
            "what is faulty plays as it did"
        } else {
            "its sounds play from now on"
        };
        terminal::say(format_args!("{} is saved: {what}", path.display()));
        if !Setup::of(&loaded.setup).is_like(&self.setup) {
            terminal::warning(
                "its samples, MIDI names and channels change only when the program starts again",
            );
        }
        (self.playing, self.watchers) = (loaded.rig.into(), disk.watchers());
    }
}

/// How many faults are shown for one save.
const MAX_SHOWN: usize = 5;

/// Each fault, with words that tell it from others wherever an edit moves it.
fn faults(loaded: &Loaded) -> impl Iterator<Item = (String, &Diagnostic)> {
    let unbuilt = loaded
        .rig
        .synths
        .values()
        .filter_map(|it| it.as_ref().err());
    let mut seen = HashSet::new();
    let all = unbuilt.map(|it| &**it).chain(&loaded.faults).map(|fault| {
        let line = &fault.source().text()[fault.source().line_range(fault.line())];
        (format!("{}\n{}", fault.message(), line.trim()), fault)
    });
    all.filter(move |(what, _)| seen.insert(what.clone()))
}

/// A mistake may hide any definition, so after one nothing is taken away.
fn keep_what_worked(new: &mut rig::Rig, old: &rig::Rig) {
    for (name, built) in old.synths.iter().filter(|(_, built)| built.is_ok()) {
        if !new.synths.get(name).is_some_and(Built::is_ok) {
            new.synths.insert(name.clone(), built.clone());
        }
    }
    for (name, aliases) in &old.aliases {
        new.aliases
            .entry(name.clone())
            .or_insert_with(|| aliases.clone());
    }
    (new.modules, new.orbits) = (old.modules.clone(), old.orbits.clone());
}

/// An orbit keeps the effect whose graph is the same one, and so its tail.
fn keep_unchanged_on_orbits(new: &mut rig::Rig, old: &rig::Rig) {
    for (orbit, effects) in &mut new.orbits {
        for pair in effects
            .iter_mut()
            .zip(old.orbits.get(orbit).into_iter().flatten())
        {
            if let (
                OrbitEffect::Own {
                    effect: Ok(new), ..
                },
                OrbitEffect::Own {
                    effect: Ok(old), ..
                },
            ) = pair
                && format!("{:?}", new.graph) == format!("{:?}", old.graph)
            {
                new.graph = old.graph.clone();
            }
        }
    }
}
