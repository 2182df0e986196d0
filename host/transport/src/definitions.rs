//! The instruments and effects that are defined at present.

use std::collections::HashMap;
use std::sync::Arc as Shared;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use tidal_action::Origin;
use tidal_graph::limits::{MAX_GRAPH_COST, MAX_GRAPH_MEGABYTES};
use tidal_graph::{Graph, Purpose};
use tidal_pattern::error::{LimitError, ValueError};
use tidal_pattern::{ArcStr, Control, ControlMap, ControlName, ControlValue, Error, Key};
use tidal_sampler::Sound;

use crate::notice::Notice;

const MAX_INSTRUMENTS: usize = 1024;
/// Each is looked for in every event.
const MAX_EFFECTS: usize = 64;

/// The controls that a name in a graph stands for: that of this very name, and for one of Tidal's
/// aliases such as `lpf`, the one that the alias sets.
pub(crate) struct Keys(ControlName, Option<Key>);

impl Keys {
    fn of(name: &str) -> Result<Self, Error> {
        let aliased = Control::find(name).map(|control| control.key);
        Ok(Self(ControlName::new(name)?, aliased))
    }

    fn each(&self) -> impl Iterator<Item = Key> {
        [self.0.key()].into_iter().chain(self.1)
    }

    pub(crate) fn name(&self) -> &ControlName {
        &self.0
    }

    pub(crate) fn value_in<'a>(&self, controls: &'a ControlMap) -> Option<&'a ControlValue> {
        self.each().find_map(|key| controls.get(key))
    }

    pub(crate) fn bus_in(&self, controls: &ControlMap) -> Option<f64> {
        self.each().find_map(|key| controls.number(key.bus_key()))
    }
}

pub(crate) struct Definition {
    pub(crate) graph: Shared<Graph>,
    /// What an instrument plays as.
    pub(crate) sound: Sound,
    /// One for each of the graph's controls.
    pub(crate) controls: Vec<Keys>,
    /// What switches an effect on.
    switch: Option<Keys>,
    origin: Origin,
    has_failed: AtomicBool,
}

impl Definition {
    /// Whether it reads this control, or is switched on by it.
    pub(crate) fn owns(&self, key: Key) -> bool {
        (self.controls.iter().chain(&self.switch)).any(|keys| keys.each().any(|own| own == key))
    }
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
    pub(crate) fn define(&mut self, graph: Shared<Graph>, origin: Origin) -> Result<(), Notice> {
        let refusal = |error: Error| Notice::GraphFailed(Box::new(origin.explain(&error)));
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
            return Err(refusal(Error::of(LimitError::TooManyDefinitions {
                purpose,
                limit,
            })));
        }
        let controls = graph.controls.iter().map(|control| Keys::of(&control.name));
        let switch = (purpose == Purpose::Effect).then(|| Keys::of(&name));
        let definition = Shared::new(Definition {
            controls: controls.collect::<Result<_, _>>().map_err(refusal)?,
            switch: switch.transpose().map_err(refusal)?,
            sound: Sound::of_instrument(graph.clone()),
            has_failed: AtomicBool::new(false),
            graph,
            origin,
        });
        match (purpose, place) {
            (Purpose::Instrument, _) => drop(self.instruments.insert(name, definition)),
            (Purpose::Effect, Some(place)) => self.effects[place] = definition,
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
        let is_on =
            |keys: &Keys| keys.value_in(controls).is_some() || keys.bus_in(controls).is_some();
        let effects =
            (self.effects.iter()).filter(|effect| effect.switch.as_ref().is_some_and(is_on));
        let used = self.instruments.get(sound).into_iter().chain(effects);
        used.map(|definition| &**definition).collect()
    }
}
