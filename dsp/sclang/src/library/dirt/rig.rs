//! Makes the rig of all that has been noted, once every file has been run.

use std::collections::BTreeMap;
use std::sync::Arc;

use tidal_action::rig::{Alias, Built, Module, OrbitEffect, Plays, Rig, STOCK_MODULES, Wired};
use tidal_graph::{Buffer, Graph, Operator, Purpose, Signal, Style};
use tidal_pattern::error::SclangError;
use tidal_pattern::{ArcStr, ControlMap, ControlName, ControlValue, Error, Result, Span};

use super::event::Send;
use super::orbits::{GlobalEffect, STOCK_EFFECTS};
use super::{AddedModule, CHANNELS};
use crate::builder::explain;
use crate::call::Call;

use crate::machine::Machine;
use crate::synth_def::Role;
use crate::value::{Dictionary, Handle, Value};

/// The rig while it is made.
struct Making<'a, 'm> {
    machine: &'m mut Machine<'a>,
    /// The numbers of the definitions of each name. The one that ranks highest is first.
    ranked: BTreeMap<&'a str, Vec<usize>>,
    buffers: Arc<[Arc<Buffer>]>,
}

impl Machine<'_> {
    pub(crate) fn rig(&mut self) -> Rig {
        let mut ranked: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        for is_added in [true, false] {
            let all = self.definitions.iter().enumerate().rev();
            for (number, definition) in all.filter(|(_, it)| it.is_added == is_added) {
                ranked.entry(definition.name).or_default().push(number);
            }
        }
        // What a runaway file has used up is no reason to lose the modules that came before it.
        self.budget.renew_steps();
        let buffers = self.buffers.clone().into();
        let mut making = Making {
            machine: self,
            ranked,
            buffers,
        };
        Rig {
            synths: making.synths(),
            aliases: making.aliases(),
            modules: making.modules(),
            orbits: making.orbits(),
        }
    }
}

impl<'a> Making<'a, '_> {
    fn synths(&mut self) -> BTreeMap<ArcStr, Built> {
        let names = Vec::from_iter(self.ranked.keys().copied());
        let synth = |name: &'a str| {
            let span = self.machine.definitions[self.ranked[name][0]].span;
            if self.is_for_a_stock_module(name) {
                self.machine.place = span;
                self.machine
                    .pass_over("SuperDirt's own modules keep their own SynthDefs");
            }
            (
                name.into(),
                self.built(name, Role::Sound, &|_, _| None, span),
            )
        };
        names.into_iter().map(synth).collect()
    }

    /// Whether one of SuperDirt's own modules would play the SynthDef of this name.
    fn is_for_a_stock_module(&self, name: &str) -> bool {
        let Some(stem) = name.strip_prefix("dirt_") else {
            return false;
        };
        let stem = stem.trim_end_matches(|it: char| it.is_ascii_digit() || it == '_');
        let is_stock =
            STOCK_MODULES.contains(&stem) || ["sample", "gate", "monitor"].contains(&stem);
        is_stock && !self.machine.dirt.added.contains_key(stem)
    }

    /// The graph of the highest definition of `name` that has one, or else why the highest has none.
    fn built(
        &mut self,
        name: &str,
        role: Role,
        instead: &dyn Fn(&str, Signal) -> Option<Signal>,
        span: Span,
    ) -> Built {
        let mut why = None;
        for number in self.ranked.get(name).cloned().unwrap_or_default() {
            let (definition, budget) =
                (&self.machine.definitions[number], &mut self.machine.budget);
            let graph = definition
                .built
                .as_ref()
                .map_err(Error::clone)
                .and_then(|built| {
                    budget.spend_on_graph(|| built.size())?;
                    built.graph(role, name, instead, self.buffers.clone())
                });
            let span = definition.span;
            match graph.and_then(|graph| Wired::new(graph, self.machine.origin(span))) {
                Ok(wired) => return Ok(wired),
                Err(error) => drop(why.get_or_insert(self.failed(error, span))),
            }
        }
        let name = name.to_owned();
        why.unwrap_or_else(|| self.failed(Error::of(SclangError::NoSynthDef { name }), span))
    }

    fn failed(&mut self, error: Error, span: Span) -> Built {
        let error = error.or_at(span);
        self.machine.report(&error);
        Err(self.machine.explain(&error, span).into())
    }

    fn sent(&mut self, send: &Send<'a>, role: Role) -> Built {
        self.built(
            send.name,
            role,
            &|name, default| send.instead(name, default),
            send.span,
        )
    }

    fn aliases(&mut self) -> BTreeMap<ArcStr, Vec<Alias>> {
        let all = std::mem::take(&mut self.machine.dirt.aliases).into_iter();
        let each = |(name, sounds): (&'a str, Vec<_>)| {
            let sounds = sounds
                .into_iter()
                .map(|(event, span)| self.alias(name, event, span));
            (name.into(), sounds.collect())
        };
        all.map(each).collect()
    }

    fn alias(&mut self, name: &'a str, event: Dictionary<'a>, span: Span) -> Alias {
        self.machine.place = span;
        let mut presets = ControlMap::default();
        let plays = self.presets(event, &mut presets).and_then(|(instrument, function)| {
            let named = |instrument: Value| Plays::Named(instrument.text().unwrap_or(name).into());
            if function.is_nil() {
                return Ok(named(instrument));
            }
            let variables = self.machine.dictionary(vec![(Value::Symbol("s"), Value::Symbol(name))])?;
            self.machine.put(variables, Value::Symbol("instrument"), instrument)?;
            let play = |it: &mut Machine<'a>| it.value(function, &[Value::Handle(Handle::DirtEvent)]);
            let (value, sends) = self.machine.for_any_event(variables, play)?;
            match &sends[..] {
                [only] if only.guard.constant().is_some() => Ok(Plays::Own(self.sent(only, Role::Sound))),
                // After a function that gives nil, SuperDirt plays the event as usual.
                [] if value.is_nil() => Ok(named(self.machine.look_up(variables, Value::Symbol("instrument"))?)),
                _ => {
                    let what = "a `play` function is carried over only if it starts one synth for every event";
                    self.machine.pass_over(what);
                    Err(Error::of(SclangError::PassedOver { what }))
                }
            }
        });
        let plays = plays.unwrap_or_else(|error| Plays::Own(self.failed(error, span)));
        Alias { presets, plays }
    }

    /// Fills `presets`, and gives the event's instrument and the function that plays it.
    fn presets(
        &mut self,
        event: Dictionary<'a>,
        presets: &mut ControlMap,
    ) -> Result<(Value<'a>, Value<'a>)> {
        let (mut instrument, mut function) = (Value::Nil, Value::Nil);
        let call = Call::new("addSynth", &[]);
        for (key, value) in self
            .machine
            .with_share(|it| it.pairs(Value::Dictionary(event)))?
        {
            let preset = match (call.text(key)?, value, value.number()) {
                ("instrument", ..) => {
                    instrument = value;
                    continue;
                }
                ("play" | "playInside", ..) => {
                    function = value;
                    continue;
                }
                (_, Value::Inert(why), _) => return Err(why.clone()),
                (_, Value::Text(text) | Value::Symbol(text), _) => ControlValue::Text(text.into()),
                (.., Some(number)) => ControlValue::Float(number),
                _ => {
                    self.machine
                        .pass_over("only a preset that is a number or a name is carried over");
                    continue;
                }
            };
            presets.insert(ControlName::new(call.text(key)?)?.key(), preset);
        }
        Ok((instrument, function))
    }

    fn modules(&mut self) -> Option<Vec<Module>> {
        let (order, mut modules) = (self.machine.dirt.order.clone(), Vec::new());
        for name in order {
            let stock = STOCK_MODULES
                .iter()
                .find(|&&stock| stock == name)
                .map(|it| Module::Stock(it));
            match self.machine.dirt.added.get(name).copied() {
                Some(added) => modules.extend(self.added_module(name, added, stock)),
                None => modules.extend(stock),
            }
        }
        let names = modules.iter().map(|module| match module {
            Module::Stock(name) => *name,
            Module::Own { .. } => "",
        });
        (!names.eq(STOCK_MODULES.iter().copied())).then_some(modules)
    }

    /// One for each synth that it sends. `stock` is the module whose place it takes.
    fn added_module(
        &mut self,
        name: &'a str,
        added: AddedModule<'a>,
        stock: Option<Module>,
    ) -> Vec<Module> {
        self.machine.place = added.span;
        if name == "sound" {
            self.machine
                .pass_over("the module `sound` cannot be replaced");
            return Vec::from_iter(stock);
        }
        let mut test = None;
        let sends = self.machine.dictionary(Vec::new()).and_then(|variables| {
            self.machine.for_any_event(variables, |it| {
                let holds = it.value(added.test, &[])?;
                test = holds.signal();
                let run = |it: &mut Machine<'a>| {
                    it.value(added.function, &[Value::Handle(Handle::DirtEvent)])
                };
                it.branch(holds, &Call::new("addModule", &[]), run, |_| Ok(Value::Nil))
            })
        });
        let effects = match sends {
            // Files that copy one of SuperDirt's modules still mean its SynthDef.
            Ok((_, sends))
                if stock.is_some()
                    && !sends.is_empty()
                    && sends.iter().all(|it| !self.ranked.contains_key(it.name)) =>
            {
                return Vec::from_iter(stock);
            }
            Ok((_, sends)) => Vec::from_iter(
                sends
                    .iter()
                    .map(|send| (Some(send.guard.clone()), self.sent(send, Role::Module))),
            ),
            Err(error) => vec![(test, self.failed(error, added.span))],
        };
        if effects.is_empty() {
            self.machine
                .pass_over("a module is carried over only if it starts a synth");
        }
        let module = |(guard, effect)| match self.when(name, guard, added.span) {
            Ok(when) => Some(Module::Own { when, effect }),
            Err(error) => self.failed(error, added.span).ok().and(None),
        };
        effects.into_iter().filter_map(module).collect()
    }

    /// Where there is no telling, a module is taken to be for the events that have a control of its name.
    fn when(&mut self, name: &str, guard: Option<Signal>, span: Span) -> Result<Wired> {
        let or = |default: f64| Signal::control(name, &default.into()).map_err(explain);
        let guard = match guard {
            Some(guard) => guard,
            None => Signal::from(1.0).combine(Operator::Above, or(1.0)? - or(0.0)?),
        };
        self.machine.budget.spend_on_graph(|| guard.size())?;
        let kind = (Purpose::Instrument, Style::SynthDef);
        let graph = Graph::prepare_in(
            kind,
            name,
            [&Signal::of_channels(&[]), &guard],
            Arc::default(),
        );
        Wired::new(graph.map_err(explain)?, self.machine.origin(span))
    }

    fn orbits(&mut self) -> BTreeMap<usize, Vec<OrbitEffect>> {
        let mut graphs = BTreeMap::new();
        let mut orbits = BTreeMap::new();
        for number in 0..self.machine.orbit_count() {
            let running = self
                .machine
                .with_share(|it| it.effects_of(number).map(|it| it.running.clone()));
            let Ok(running) = running else { break };
            let effects = Vec::from_iter(
                running
                    .iter()
                    .filter_map(|it| self.orbit_effect(it, &mut graphs)),
            );
            if !matches!(
                effects[..],
                [OrbitEffect::Delay, OrbitEffect::Reverb, OrbitEffect::Leslie]
            ) {
                orbits.insert(number, effects);
            }
        }
        orbits
    }

    /// All orbits share the `graphs` of their effects. The engine itself does the work of the last two stock ones.
    fn orbit_effect(
        &mut self,
        effect: &GlobalEffect<'a>,
        graphs: &mut BTreeMap<&'a str, Built>,
    ) -> Option<OrbitEffect> {
        let channels = [CHANNELS as usize]
            .into_iter()
            .chain(self.machine.setup.dirt_channels);
        let mut names = channels.map(|channels| format!("{}{channels}", effect.name));
        let own = names.find(|name| self.ranked.contains_key(name.as_str()));
        match (
            STOCK_EFFECTS
                .iter()
                .position(|stock| stock.0 == effect.name),
            &own,
        ) {
            (Some(0), None) => return Some(OrbitEffect::Delay),
            (Some(1), None) => return Some(OrbitEffect::Reverb),
            (Some(2), None) => return Some(OrbitEffect::Leslie),
            (Some(3..), _) => return None,
            _ => {}
        }
        let name = own.unwrap_or_else(|| format!("{}{CHANNELS}", effect.name));
        let parameters = self
            .machine
            .with_share(|it| it.items(effect.parameters.get()))
            .unwrap_or_default();
        let parameters = Vec::from_iter(
            parameters
                .iter()
                .filter_map(|it| it.text())
                .map(ArcStr::from),
        );
        let build = || self.built(&name, Role::Orbit, &|_, _| None, effect.span);
        Some(OrbitEffect::Own {
            effect: graphs.entry(effect.name).or_insert_with(build).clone(),
            parameters,
            always_runs: effect.always_runs.get(),
        })
    }
}
