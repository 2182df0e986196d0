//! What each event sets the effects of its orbit to, where a start-up file has chosen those.

use std::collections::HashMap;
use std::sync::Arc as Shared;

use tidal_graph::Graph;
use tidal_graph::limits::MAX_GRAPH_MEGABYTES;
use tidal_pattern::{ControlMap, ControlName, freeing};
use tidal_sampler::{Given, Parcel, Plan, Slot};

use super::Told;
use crate::definitions::{Definition, Fault, OnOrbit};
use crate::supplied::{Note, supplier};

/// The effects that have been sent to the engine, by their orbits and their places there.
#[derive(Default)]
pub(super) struct Racks {
    sent: HashMap<(usize, usize), Sent>,
    parcels: u64,
}

struct Sent {
    graph: Shared<Graph>,
    /// There is none if it is too large.
    parcel: Option<Shared<Parcel>>,
    /// A control keeps its default until it is first set. After that, absent means 0.
    controls: Vec<Given>,
}

/// The event that sets them.
pub(super) struct Setting<'a> {
    pub(super) orbit: usize,
    pub(super) controls: &'a ControlMap,
    pub(super) note: &'a Note,
    pub(super) rate: f64,
}

impl Racks {
    pub(super) fn slots(
        &mut self,
        effects: &[OnOrbit],
        event: &Setting,
        told: &mut Told,
    ) -> Vec<Slot> {
        let slots = effects
            .iter()
            .enumerate()
            .map(|(place, effect)| match effect {
                OnOrbit::Delay => Slot::Delay,
                OnOrbit::Reverb => Slot::Reverb,
                OnOrbit::Leslie => Slot::Leslie,
                OnOrbit::Own {
                    parameters,
                    always_runs,
                    effect,
                } => {
                    let is_asked = parameters.iter().any(|name| event.value(name).is_some());
                    match effect {
                        Ok(effect) => self.own(
                            place,
                            (effect, parameters),
                            is_asked || *always_runs,
                            event,
                            told,
                        ),
                        Err(fault) => {
                            if is_asked {
                                told.unbuilt(fault);
                            }
                            Slot::Unused(self.parcels)
                        }
                    }
                }
            });
        slots.collect()
    }

    /// An effect is made for the first event that calls for it, from that event's values.
    fn own(
        &mut self,
        place: usize,
        (effect, parameters): (&Definition, &[ControlName]),
        resumes: bool,
        event: &Setting,
        told: &mut Told,
    ) -> Slot {
        let key = (event.orbit, place);
        if self
            .sent
            .get(&key)
            .is_some_and(|sent| !Shared::ptr_eq(&sent.graph, &effect.graph))
        {
            freeing::leave(self.sent.remove(&key));
        }
        let is_new = !self.sent.contains_key(&key);
        if is_new && !resumes {
            return Slot::Unused(self.parcels);
        }
        let sent = self.sent.entry(key).or_insert_with(|| Sent {
            graph: effect.graph.clone(),
            parcel: None,
            controls: vec![Given::default(); effect.graph.controls.len()],
        });
        for (given, keys) in sent.controls.iter_mut().zip(&effect.wiring.controls) {
            if parameters.contains(keys.name()) {
                given.value = event.value(keys.name()).or(given.value.map(|_| 0.0));
            }
        }
        if is_new || sent.parcel.as_ref().is_some_and(|parcel| parcel.is_spent()) {
            self.parcels += 1;
            let plan = Plan::lasting(
                &effect.graph,
                sent.controls.clone(),
                event.rate,
                (event.orbit << 8 | place) as u64,
            );
            let fits = plan.bytes() <= MAX_GRAPH_MEGABYTES << 20;
            told.notices.extend(
                fits.then_some(())
                    .map_or_else(|| effect.failure(Fault::TooLarge), |()| None),
            );
            freeing::leave(std::mem::replace(
                &mut sent.parcel,
                fits.then(|| Parcel::new(plan, event.rate, self.parcels)),
            ));
        }
        let Some(parcel) = sent.parcel.clone() else {
            return Slot::Unused(self.parcels);
        };
        if parcel.is_broken() {
            told.notices.extend(effect.failure(Fault::NotFinite));
        }
        Slot::Own {
            parcel,
            controls: sent.controls.clone(),
            resumes,
        }
    }

    /// For a new engine, which has none of them.
    pub(super) fn forget(&mut self) {
        freeing::leave(std::mem::take(&mut self.sent));
    }
}

impl Setting<'_> {
    fn value(&self, name: &ControlName) -> Option<f64> {
        let own = self.controls.number(name.key()).filter(|it| !it.is_nan());
        (name.with_text(supplier)).map_or(own, |supply| supply(own, self.controls, self.note))
    }
}
