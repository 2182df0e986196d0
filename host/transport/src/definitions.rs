//! The instruments and effects that are defined at present.

mod rig;

use std::collections::HashMap;
use std::mem;
use std::sync::Arc as Shared;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use tidal_action::rig::{Rig, Wired};
use tidal_action::{Diagnostic, Origin, Wiring};
use tidal_graph::limits::{MAX_GRAPH_COST, MAX_GRAPH_MEGABYTES};
use tidal_graph::{Graph, Purpose, Style};
use tidal_pattern::error::{LimitError, ValueError};
use tidal_pattern::{ArcStr, ControlMap, Error, freeing};
use tidal_sampler::{Library, Link, Provider, Sound};

use crate::cue::sound_of;
use crate::notice::Notice;
use crate::reading::{Reason, Unused};
use crate::supplied::{Note, Supplier, supplier};
pub(crate) use rig::OnOrbit;
use rig::{Defined, Installed, Named};

const MAX_INSTRUMENTS: usize = 1024;
/// Each is looked for in every event.
const MAX_EFFECTS: usize = 64;

pub(crate) struct Definition {
    pub(crate) graph: Shared<Graph>,
    /// What an instrument plays as.
    pub(crate) sound: Sound,
    pub(crate) wiring: Shared<Wiring>,
    /// For each control of a SynthDef, how SuperDirt works it out, if it does.
    pub(crate) supplied: Vec<Option<Supplier>>,
    origin: Origin,
    has_failed: AtomicBool,
}

impl Definition {
    fn of(
        Wired {
            graph,
            wiring,
            origin,
        }: Wired,
    ) -> Self {
        let supply = |name: &str| supplier(name).filter(|_| graph.style != Style::Own);
        Self {
            supplied: graph
                .controls
                .iter()
                .map(|control| supply(&control.name))
                .collect(),
            sound: Sound::of_instrument(graph.clone()),
            has_failed: AtomicBool::new(false),
            graph,
            wiring,
            origin,
        }
    }

    /// The notice of a `fault` in one of its notes, unless it has had one before.
    pub(crate) fn failure(&self, fault: Fault) -> Option<Notice> {
        let is_news = !self.has_failed.swap(true, Relaxed);
        is_news
            .then(|| Notice::GraphFailed(Box::new(self.origin.explain(&fault.error(&self.graph)))))
    }
}

/// What plays an event.
pub(crate) struct Cast<'a> {
    pub(crate) source: Source<'a>,
    /// Its instrument, if it has one, and then its effects in order.
    pub(crate) graphs: Vec<&'a Definition>,
    /// Where those of a start-up file stand among the built-in effects.
    pub(crate) order: Option<Vec<Link>>,
    /// Why its sound, or some of its effects, cannot be played.
    pub(crate) faults: Vec<&'a Shared<Diagnostic>>,
}

pub(crate) enum Source<'a> {
    /// The sound of this name in the library.
    Library(&'a str),
    Instrument(&'a Sound),
    /// A SynthDef that could not be built.
    Unbuilt,
}

/// Why a graph could not play one of its notes.
#[derive(Clone, Copy)]
pub(crate) enum Fault {
    NotFinite,
    TooLarge,
    TooCostly,
}

impl Fault {
    fn error(self, graph: &Graph) -> Error {
        match self {
            Self::NotFinite => {
                let (purpose, name) = (graph.purpose.to_string(), graph.name.to_string());
                Error::of(ValueError::SignalNotFinite { purpose, name }).with_hint(
                    "Look for a division by 0, `log` or `sqrt` of a negative value, or feedback that grows.",
                )
            }
            Self::TooLarge => {
                Error::of(LimitError::GraphHoldsTooMuch { megabytes: MAX_GRAPH_MEGABYTES })
                    .with_hint("Use fewer delays, or shorter ones.")
            }
            Self::TooCostly => {
                Error::of(LimitError::GraphTooCostly { percent: MAX_GRAPH_COST / 10_000 }).with_hint(
                    "All the effects of a note count too, and a short feedback loop costs much more than a long one.",
                )
            }
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Definitions {
    instruments: HashMap<Shared<str>, Shared<Definition>>,
    /// In the order in which they act.
    effects: Vec<Shared<Definition>>,
    pub(crate) rig: Option<Shared<Installed>>,
}

impl Definitions {
    /// An effect keeps the place of the one that it replaces. A new one comes last.
    pub(crate) fn define(
        &mut self,
        graph: Shared<Graph>,
        wiring: Shared<Wiring>,
        origin: Origin,
    ) -> Result<(), Notice> {
        let (purpose, name) = (graph.purpose, graph.name.clone());
        let place = self.place_of_effect(&name);
        let (is_new, count, limit) = match purpose {
            Purpose::Instrument => (
                !self.instruments.contains_key(&name),
                self.instruments.len(),
                MAX_INSTRUMENTS,
            ),
            Purpose::Effect => (place.is_none(), self.effects.len(), MAX_EFFECTS),
        };
        if is_new && count >= limit {
            let purpose = purpose.to_string();
            let error = Error::of(LimitError::TooManyDefinitions { purpose, limit });
            return Err(Notice::GraphFailed(Box::new(origin.explain(&error))));
        }
        let definition = Shared::new(Definition::of(Wired {
            graph,
            wiring,
            origin,
        }));
        match (purpose, place) {
            (Purpose::Instrument, _) => freeing::leave(self.instruments.insert(name, definition)),
            (Purpose::Effect, Some(place)) => {
                freeing::leave(mem::replace(&mut self.effects[place], definition))
            }
            (Purpose::Effect, None) => self.effects.push(definition),
        }
        Ok(())
    }

    pub(crate) fn install(&mut self, rig: &Rig) {
        freeing::leave(self.rig.replace(Installed::new(rig).into()));
    }

    pub(crate) fn remove(&mut self, purpose: Purpose, name: &str) {
        match purpose {
            Purpose::Instrument => drop(self.instruments.remove(name)),
            Purpose::Effect => self.effects.retain(|effect| *effect.graph.name != *name),
        }
    }

    pub(crate) fn order_effects(&mut self, names: &[ArcStr]) {
        self.effects.sort_by_cached_key(|effect| {
            let place = names.iter().position(|name| **name == *effect.graph.name);
            place.unwrap_or(usize::MAX)
        });
    }

    fn place_of_effect(&self, name: &str) -> Option<usize> {
        (self.effects.iter()).position(|effect| *effect.graph.name == *name)
    }

    pub(crate) fn has_instrument(&self, name: &str) -> bool {
        self.instruments.contains_key(name) || self.rig.as_ref().is_some_and(|rig| rig.has(name))
    }

    /// The names of the piece's own instruments, and those of the rig's sounds.
    pub(crate) fn sound_names(&self) -> (impl Iterator<Item = &str>, impl Iterator<Item = &str>) {
        let of_rig = self.rig.iter().flat_map(|rig| rig.names());
        (
            self.instruments.keys().map(|it| &**it),
            of_rig.map(|it| &**it),
        )
    }

    /// The piece's own, in the order in which they act.
    pub(crate) fn effects(&self) -> impl Iterator<Item = &Definition> {
        self.effects.iter().map(|definition| &**definition)
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &Definition> {
        (self.instruments.values().chain(&self.effects)).map(|definition| &**definition)
    }

    /// The notice of a `fault` in a note of `graph`, unless that has had one before or has been replaced.
    pub(crate) fn failure(&self, graph: &Shared<Graph>, fault: Fault) -> Option<Notice> {
        let of_rig = self.rig.iter().flat_map(|rig| rig.all());
        (self.all().chain(of_rig))
            .find(|it| Shared::ptr_eq(&it.graph, graph))?
            .failure(fault)
    }

    /// Whether a control that no voice reads switches a module on, or goes to the effect of an orbit.
    pub(crate) fn has_a_use_for(&self, unused: &Unused) -> bool {
        matches!(unused.reason, Reason::NotRead | Reason::AddOn(_))
            && self
                .rig
                .as_ref()
                .is_some_and(|rig| rig.reads(&unused.control))
    }

    /// The rig, unless the piece or a folder has a sound of this name.
    fn rig_for(&self, sound: &str, library: &Library) -> Option<&Installed> {
        let is_hidden = || {
            self.instruments.contains_key(sound)
                || matches!(library.provider(sound), Some(Provider::Folder(_)))
        };
        self.rig
            .as_deref()
            .filter(|rig| rig.has(sound) && !is_hidden())
    }

    /// Gives an event whose sound is an alias the presets that it does not set itself.
    #[inline]
    pub(crate) fn add_presets(&self, controls: &mut ControlMap, library: &Library) {
        let sound = self.rig.as_ref().and_then(|_| sound_of(controls));
        let presets = sound.and_then(|(name, n)| self.rig_for(name, library)?.presets(name, n));
        for (name, value) in presets.into_iter().flat_map(ControlMap::entries) {
            if controls.get(name.key()).is_none() {
                controls.insert(name.key(), value.clone());
            }
        }
    }

    /// For an event with these `controls`, which asks for sound `n` of the name `sound`.
    #[inline]
    pub(crate) fn cast<'a>(
        &'a self,
        (sound, n): (&'a str, f64),
        controls: &ControlMap,
        note: impl FnOnce() -> Note,
        library: &Library,
    ) -> Cast<'a> {
        let mut cast = Cast {
            source: Source::Library(sound),
            graphs: Vec::new(),
            order: None,
            faults: Vec::new(),
        };
        if self.instruments.is_empty() && self.effects.is_empty() && self.rig.is_none() {
            return cast;
        }
        cast.graphs
            .extend(self.instruments.get(sound).map(|it| &**it));
        match self
            .rig_for(sound, library)
            .and_then(|rig| rig.sound(sound, n))
        {
            Some(Named::BuiltIn(name)) => cast.source = Source::Library(name),
            Some(Named::Synth(synth)) if !cast.add(synth) => cast.source = Source::Unbuilt,
            _ => {}
        }
        if let Some(instrument) = cast.graphs.first() {
            cast.source = Source::Instrument(&instrument.sound);
        }
        cast.order = (self.rig.as_ref())
            .and_then(|rig| rig.chain(controls, &note(), |module| cast.add(module)));
        let effects = self.effects.iter().filter(|it| it.wiring.is_on(controls));
        cast.graphs.extend(effects.map(|it| &**it));
        cast
    }
}

impl<'a> Cast<'a> {
    /// Gives whether it can be played.
    fn add(&mut self, defined: &'a Defined) -> bool {
        match defined {
            Ok(definition) => self.graphs.push(definition),
            Err(fault) => self.faults.push(fault),
        }
        defined.is_ok()
    }
}
