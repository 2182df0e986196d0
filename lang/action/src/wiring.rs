//! Which of an event's controls reach an instrument or an effect.

use tidal_graph::{Graph, Purpose, Style};
use tidal_pattern::{Control, ControlMap, ControlName, ControlValue, Key, Result};

/// The controls that a name in a graph stands for: that of this very name, and for one of Tidal's
/// aliases such as `lpf`, the one that the alias sets.
#[derive(Debug)]
pub struct Keys(ControlName, Option<Key>);

impl Keys {
    /// SuperDirt knows nothing of Tidal's aliases.
    fn of(name: &str, style: Style) -> Result<Self> {
        let aliased = Control::find(name).filter(|_| style == Style::Own);
        let aliased = aliased.map(|control| control.key);
        Ok(Self(ControlName::new(name)?, aliased))
    }

    fn each(&self) -> impl Iterator<Item = Key> {
        [self.0.key()].into_iter().chain(self.1)
    }

    /// The name that the graph has for it.
    pub fn name(&self) -> &ControlName {
        &self.0
    }

    /// Its value among an event's `controls`.
    pub fn value_in<'a>(&self, controls: &'a ControlMap) -> Option<&'a ControlValue> {
        self.each().find_map(|key| controls.get(key))
    }

    /// The number of the bus that those tie it to.
    pub fn bus_in(&self, controls: &ControlMap) -> Option<f64> {
        self.each().find_map(|key| controls.number(key.bus_key()))
    }
}

/// The keys of a graph. They are looked up with its statement, so that a player need not spend the time.
#[derive(Debug)]
pub struct Wiring {
    /// One for each of the graph's controls.
    pub controls: Vec<Keys>,
    /// What switches an effect on.
    switch: Option<Keys>,
}

impl Wiring {
    /// This fails if a name cannot be that of a control.
    pub fn of(graph: &Graph) -> Result<Self> {
        let controls = graph
            .controls
            .iter()
            .map(|control| Keys::of(&control.name, graph.style));
        let switch = (graph.purpose == Purpose::Effect && graph.style == Style::Own)
            .then(|| Keys::of(&graph.name, graph.style));
        Ok(Self {
            controls: controls.collect::<Result<_>>()?,
            switch: switch.transpose()?,
        })
    }

    /// Whether the graph reads this control, or is switched on by it.
    pub fn owns(&self, key: Key) -> bool {
        (self.controls.iter().chain(&self.switch)).any(|keys| keys.each().any(|own| own == key))
    }

    /// Whether the graph is an effect that acts on an event with these `controls`.
    pub fn is_on(&self, controls: &ControlMap) -> bool {
        (self.switch.as_ref()).is_some_and(|keys| {
            keys.value_in(controls).is_some() || keys.bus_in(controls).is_some()
        })
    }
}
