//! The sounds and effects of a SuperCollider start-up file, as a player looks them up.

use std::collections::{HashMap, HashSet};
use std::sync::Arc as Shared;

use tidal_action::Diagnostic;
use tidal_action::rig::{self, Built, Module, OrbitEffect, Plays, Rig};
use tidal_pattern::{ArcStr, ControlMap, ControlName};
use tidal_sampler::{Link, MAX_ORBIT_EFFECTS, Plan, StockEffect};

use super::Definition;
use crate::supplied::Note;

/// A graph, or why there is none.
pub(crate) type Defined = Result<Shared<Definition>, Shared<Diagnostic>>;

#[derive(Default)]
pub(crate) struct Installed {
    synths: HashMap<ArcStr, Defined>,
    aliases: HashMap<ArcStr, Vec<Alias>>,
    modules: Option<Vec<Stage>>,
    pub(crate) orbits: HashMap<usize, Vec<OnOrbit>>,
    /// The controls that switch modules on, or that go to the effects of orbits.
    read: HashSet<ControlName>,
}

struct Alias {
    presets: ControlMap,
    /// Otherwise the name of a built-in synth.
    plays: Result<Defined, ArcStr>,
}

enum Stage {
    Stock(StockEffect),
    Own {
        when: Definition,
        /// Whether it acts on an event with none of the controls that `when` reads.
        by_default: Option<bool>,
        effect: Defined,
    },
}

pub(crate) enum OnOrbit {
    Delay,
    Reverb,
    Leslie,
    Own {
        parameters: Vec<ControlName>,
        always_runs: bool,
        effect: Defined,
    },
}

/// What a rig makes of the name of a sound.
pub(crate) enum Named<'a> {
    Synth(&'a Defined),
    BuiltIn(&'a str),
}

impl Installed {
    pub(crate) fn new(rig: &Rig) -> Self {
        let synths = rig
            .synths
            .iter()
            .map(|(name, built)| (name.clone(), defined(built)));
        let mut installed = Self {
            synths: synths.collect(),
            ..Self::default()
        };
        for (name, aliases) in rig
            .aliases
            .iter()
            .filter(|(_, aliases)| !aliases.is_empty())
        {
            let aliases = aliases.iter().map(|alias| installed.alias(alias)).collect();
            installed.aliases.insert(name.clone(), aliases);
        }
        installed.modules = (rig.modules.as_ref())
            .map(|all| all.iter().filter_map(|it| installed.stage(it)).collect());
        for (&orbit, effects) in &rig.orbits {
            let effects = effects
                .iter()
                .take(MAX_ORBIT_EFFECTS)
                .map(|it| installed.on_orbit(it))
                .collect();
            installed.orbits.insert(orbit, effects);
        }
        installed
    }

    fn alias(&self, alias: &rig::Alias) -> Alias {
        Alias {
            presets: alias.presets.clone(),
            plays: match &alias.plays {
                Plays::Named(name) => self.synths.get(name).cloned().ok_or_else(|| name.clone()),
                Plays::Own(built) => Ok(defined(built)),
            },
        }
    }

    fn stage(&mut self, module: &Module) -> Option<Stage> {
        Some(match module {
            Module::Stock(name) => Stage::Stock(StockEffect::named(name)?),
            Module::Own { when, effect } => {
                let when = Definition::of(when.clone());
                self.read
                    .extend(when.wiring.controls.iter().map(|keys| keys.name().clone()));
                let is_plain = when.supplied.iter().all(Option::is_none);
                let by_default =
                    is_plain.then(|| holds(&when, &ControlMap::new(), &Note::default()));
                Stage::Own {
                    when,
                    by_default,
                    effect: defined(effect),
                }
            }
        })
    }

    fn on_orbit(&mut self, effect: &OrbitEffect) -> OnOrbit {
        match effect {
            OrbitEffect::Delay => OnOrbit::Delay,
            OrbitEffect::Reverb => OnOrbit::Reverb,
            OrbitEffect::Leslie => OnOrbit::Leslie,
            OrbitEffect::Own {
                parameters,
                always_runs,
                effect,
            } => {
                let parameters =
                    Vec::from_iter(parameters.iter().filter_map(|it| ControlName::new(it).ok()));
                self.read.extend(parameters.iter().cloned());
                OnOrbit::Own {
                    parameters,
                    always_runs: *always_runs,
                    effect: defined(effect),
                }
            }
        }
    }

    /// Its sounds and its modules.
    pub(crate) fn all(&self) -> impl Iterator<Item = &Definition> {
        let of_aliases = self
            .aliases
            .values()
            .flatten()
            .filter_map(|it| it.plays.as_ref().ok());
        let modules = self
            .modules
            .iter()
            .flatten()
            .filter_map(|stage| match stage {
                Stage::Own { effect, .. } => Some(effect),
                Stage::Stock(_) => None,
            });
        (self.synths.values().chain(of_aliases).chain(modules)).filter_map(|it| it.as_deref().ok())
    }

    /// Whether a control that no voice reads is still of use.
    pub(crate) fn reads(&self, control: &ControlName) -> bool {
        self.read.contains(control)
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.aliases.contains_key(name) || self.synths.contains_key(name)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &ArcStr> {
        self.aliases.keys().chain(self.synths.keys())
    }

    fn alias_for(&self, name: &str, n: f64) -> Option<&Alias> {
        let all = self.aliases.get(name)?;
        Some(&all[(n as i64).rem_euclid(all.len() as i64) as usize])
    }

    pub(crate) fn presets(&self, name: &str, n: f64) -> Option<&ControlMap> {
        Some(&self.alias_for(name, n)?.presets)
    }

    pub(crate) fn sound(&self, name: &str, n: f64) -> Option<Named<'_>> {
        match self.alias_for(name, n).map(|alias| &alias.plays) {
            Some(Ok(synth)) => Some(Named::Synth(synth)),
            Some(Err(name)) => Some(Named::BuiltIn(name)),
            None => self.synths.get(name).map(Named::Synth),
        }
    }

    /// The order of an event's effects, unless it is the usual one. Each module that acts is given to `own`,
    /// which says whether it can be played.
    pub(crate) fn chain<'a>(
        &'a self,
        controls: &ControlMap,
        note: &Note,
        mut own: impl FnMut(&'a Defined) -> bool,
    ) -> Option<Vec<Link>> {
        let links = self
            .modules
            .as_ref()?
            .iter()
            .filter_map(|stage| match stage {
                Stage::Stock(effect) => Some(Link::Stock(*effect)),
                Stage::Own {
                    when,
                    by_default,
                    effect,
                } => {
                    let is_asked = || {
                        (when.wiring.controls.iter()).any(|keys| {
                            keys.value_in(controls)
                                .or(controls.get(keys.name().key().bus_key()))
                                .is_some()
                        })
                    };
                    let acts = by_default
                        .filter(|_| !is_asked())
                        .unwrap_or_else(|| holds(when, controls, note));
                    (acts && own(effect)).then_some(Link::Own)
                }
            });
        Some(links.collect())
    }
}

fn defined(built: &Built) -> Defined {
    built.clone().map(|wired| Definition::of(wired).into())
}

/// A control that only follows a bus counts as present.
fn holds(when: &Definition, controls: &ControlMap, note: &Note) -> bool {
    let mut given = crate::reading::given_to(when, controls, note, drop);
    for control in given.iter_mut().filter(|control| control.bus.is_some()) {
        control.value.get_or_insert(1.0);
    }
    Plan::with_controls(&when.graph, given)
        .value()
        .is_some_and(|value| value > 0.0)
}
