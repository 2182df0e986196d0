//! The instruments and effects that are defined at present.

use std::collections::HashMap;
use std::mem;
use std::sync::Arc as Shared;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use tidal_action::{Origin, Wiring};
use tidal_graph::limits::{MAX_GRAPH_COST, MAX_GRAPH_MEGABYTES};
use tidal_graph::{Graph, Purpose};
use tidal_pattern::error::{LimitError, ValueError};
use tidal_pattern::{ArcStr, ControlMap, Error, freeing};
use tidal_sampler::Sound;

use crate::notice::Notice;

const MAX_INSTRUMENTS: usize = 1024;
/// Each is looked for in every event.
const MAX_EFFECTS: usize = 64;

pub(crate) struct Definition {
    pub(crate) graph: Shared<Graph>,
    /// What an instrument plays as.
    pub(crate) sound: Sound,
    pub(crate) wiring: Shared<Wiring>,
    origin: Origin,
    has_failed: AtomicBool,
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
        let definition = Shared::new(Definition {
            wiring,
            sound: Sound::of_instrument(graph.clone()),
            has_failed: AtomicBool::new(false),
            graph,
            origin,
        });
        match (purpose, place) {
            (Purpose::Instrument, _) => freeing::leave(self.instruments.insert(name, definition)),
            (Purpose::Effect, Some(place)) => {
                freeing::leave(mem::replace(&mut self.effects[place], definition))
            }
            (Purpose::Effect, None) => self.effects.push(definition),
        }
        Ok(())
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
        self.instruments.contains_key(name)
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &Definition> {
        (self.instruments.values().chain(&self.effects)).map(|definition| &**definition)
    }

    /// The notice of a `fault` in a note of `graph`, unless that has had one before or has been replaced.
    pub(crate) fn failure(&self, graph: &Shared<Graph>, fault: Fault) -> Option<Notice> {
        let found = match graph.purpose {
            Purpose::Instrument => self.instruments.get(&graph.name)?,
            Purpose::Effect => &self.effects[self.place_of_effect(&graph.name)?],
        };
        let is_news = Shared::ptr_eq(&found.graph, graph) && !found.has_failed.swap(true, Relaxed);
        is_news.then(|| Notice::GraphFailed(Box::new(found.origin.explain(&fault.error(graph)))))
    }

    /// The instrument called `sound` if there is one, and then the effects that `controls` switch on.
    #[inline]
    pub(crate) fn for_event(&self, sound: &str, controls: &ControlMap) -> Vec<&Definition> {
        if self.instruments.is_empty() && self.effects.is_empty() {
            return Vec::new();
        }
        let effects = self
            .effects
            .iter()
            .filter(|effect| effect.wiring.is_on(controls));
        let used = self.instruments.get(sound).into_iter().chain(effects);
        used.map(|definition| &**definition).collect()
    }
}
