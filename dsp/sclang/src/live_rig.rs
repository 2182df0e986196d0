//! What a save of the files means for the rig that is playing.

use std::collections::HashSet;
use std::sync::Arc as Shared;

use tidal_action::Diagnostic;
use tidal_action::rig::{Built, OrbitEffect, Rig};

use crate::load::Loaded;

/// A rig that outlasts the mistakes in later versions of its files.
#[derive(Default)]
pub struct LiveRig {
    playing: Shared<Rig>,
    /// What was wrong at the last reading, so that a save shows only what it has broken.
    faults: HashSet<String>,
}

impl LiveRig {
    /// From the first reading of the files.
    pub fn new(loaded: Loaded) -> Self {
        Self {
            faults: faults(&loaded).map(|(what, _)| what).collect(),
            playing: loaded.rig.into(),
        }
    }

    /// Its sounds and effects.
    pub fn playing(&self) -> &Shared<Rig> {
        &self.playing
    }

    /// Takes up a later reading, and gives the faults that are new in it. What they hit plays as it did.
    pub fn save(&mut self, mut loaded: Loaded) -> Vec<Diagnostic> {
        let new = faults(&loaded).filter(|(what, _)| !self.faults.contains(what));
        let new = Vec::from_iter(new.map(|(_, fault)| fault.clone()));
        match new.is_empty() {
            true => self.faults = faults(&loaded).map(|(what, _)| what).collect(),
            false => keep_what_worked(&mut loaded.rig, &self.playing),
        }
        keep_unchanged_on_orbits(&mut loaded.rig, &self.playing);
        self.playing = loaded.rig.into();
        new
    }
}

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
fn keep_what_worked(new: &mut Rig, old: &Rig) {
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
fn keep_unchanged_on_orbits(new: &mut Rig, old: &Rig) {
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
