//! Voices whose sound or effects a piece has defined.

use std::sync::Arc;

use tidal_dsp::unit::Sample;
use tidal_dsp::{Bus, Chain, Given, Link, NoteFacts, OwnEffects, Param, Params, Plan, Runner};
use tidal_graph::limits::{MAX_GRAPH_COST, MAX_GRAPH_MEGABYTES};
use tidal_graph::{Graph, Style};

use super::gate::Gate;
use super::source::Source;
use super::timing::{self, Timing};
use super::{Onset, Voice, setting};
use crate::{Lookup, Sound, SoundError};

/// What one event gives its graphs.
#[derive(Default)]
pub struct Graphs {
    /// The controls of its instrument, if its sound is one.
    pub controls: Vec<Given>,
    /// Its effects in order, each with its controls.
    pub effects: Vec<(Arc<Graph>, Vec<Given>)>,
    /// Where those of a start-up file, which come first, stand among the built-in ones.
    pub order: Option<Vec<Link>>,
    /// The bus that its pitch follows.
    pub hz_bus: Option<Bus>,
    /// The [pitch](Voice::hz_of) of the note before.
    pub last_hz: f64,
    /// Chooses their random numbers.
    pub seed: u64,
}

/// Why there is no voice for an event with graphs.
#[derive(Debug)]
pub enum Unready {
    /// A sample is on its way: ask again.
    Loading,
    /// A sample cannot be had.
    Sound(SoundError),
    /// They would hold too much memory, and this one most.
    TooLarge(Arc<Graph>),
    /// They would take too long to mix, and this one longest.
    TooCostly(Arc<Graph>),
}

#[doc(hidden)]
impl Voice {
    /// Like [`new`](Self::new), with graphs. `find` is given a bank, a number, and whether a wavetable
    /// is wanted.
    pub fn with_graphs<'a>(
        sound: &Sound,
        params: &Params,
        onset: Onset,
        graphs: Graphs,
        find: impl Fn(&str, f64, bool) -> Lookup<'a>,
    ) -> Result<Option<Self>, Unready> {
        let params = &*super::as_played(sound, params);
        let (Some(timing), rate) = (Timing::of(sound, params, onset), f64::from(onset.rate)) else {
            return Ok(None);
        };
        let (setting, speed) = (setting(sound, params, &timing, rate), speed(params));
        let note = |place: u64| NoteFacts {
            rate,
            seconds: timing.seconds,
            cps: onset.cps,
            hz: setting.hz,
            hz_bus: graphs.hz_bus,
            speeds: [speed, speed * (1.0 + params.or(Param::Accelerate, 0.0))],
            last_hz: graphs.last_hz,
            seed: graphs.seed.wrapping_add(place),
        };
        let instrument =
            (sound.instrument()).map(|graph| Plan::new(graph, note(0), graphs.controls));
        let effects = (graphs.effects.into_iter().zip(1..))
            .map(|((graph, controls), place)| Plan::new(&graph, note(place), controls));
        let mut effects: Vec<Plan> = effects.collect();
        let plans = || instrument.iter().chain(&effects);
        let bytes =
            total(plans(), Plan::bytes, MAX_GRAPH_MEGABYTES << 20).map_err(Unready::TooLarge)?;
        let cost = total(
            plans(),
            |plan| plan.cost() as usize,
            MAX_GRAPH_COST as usize,
        );
        let cost = cost.map_err(Unready::TooCostly)?;
        let mut samples = samples(plans(), find)?.into_iter();

        let rung = timing.longer_by(instrument.as_ref().map_or(0.0, Plan::ring_seconds));
        let whole = rung.longer_by(OwnEffects::tail_seconds(&effects));
        let [Some(input_gate), Some(gate)] = [rung, whole].map(|it| Gate::new(&it, rate)) else {
            return Ok(None);
        };
        let source = match instrument {
            Some(plan) => Some(Source::Instrument(
                sound.clone(),
                plan.start(&mut samples).into(),
                1.0,
            )),
            None => Source::new(sound, &timing, params, onset),
        };
        let chain = if effects.is_empty() && graphs.order.is_none() {
            Chain::new(params, setting)
        } else {
            let modules = effects
                .iter()
                .take_while(|plan| plan.graph().style != Style::Own);
            let last = effects.split_off(modules.count());
            let groups = (effects.into_iter().map(|module| vec![module]))
                .chain((!last.is_empty()).then_some(last));
            let own = groups.map(|plans| {
                OwnEffects::new(plans, input_gate.fall(), rate, |plan| {
                    plan.start(&mut samples)
                })
            });
            Chain::with_own(params, setting, graphs.order.as_deref(), own.collect())
        };
        Ok(source.map(|source| {
            let mut voice = Self::of_parts(source, chain, gate, &timing, params, onset);
            voice.has_graphs = true;
            voice.bytes += bytes as u32;
            voice.cost += cost as u32;
            voice
        }))
    }

    /// The pitch in hertz at which the graphs of such an event start.
    pub fn hz_of(sound: &Sound, params: &Params) -> f64 {
        timing::note_hz(params, !sound.is_sample()) * speed(params)
    }

    /// The pitch in hertz of such an event before `speed`, and its length in seconds.
    pub fn pitch_and_length(sound: &Sound, params: &Params, onset: Onset) -> (f64, f64) {
        let seconds = Timing::of(sound, params, onset).map_or(0.0, |timing| timing.seconds);
        (timing::note_hz(params, !sound.is_sample()), seconds)
    }

    /// The first of its graphs that has met a NaN or an infinity.
    #[inline]
    pub(crate) fn broken_graph(&self) -> Option<&Arc<Graph>> {
        if !self.has_graphs {
            return None;
        }
        let effects = self.chain.own().flat_map(OwnEffects::runners);
        let mut runners = self.source.runner().into_iter().chain(effects);
        runners.find(|runner| runner.is_broken()).map(Runner::graph)
    }

    /// Runs in the audio callback, after each block.
    #[inline(never)]
    pub(super) fn end_with_its_graphs(&mut self) {
        let is_over =
            |source: &Runner| source.has_died() || source.has_ended() && self.chain.is_empty();
        // Only the last can have a tail, which the others must not cut short.
        let is_broken = |own: &OwnEffects| own.runners().iter().any(Runner::has_died);
        if self.source.runner().is_some_and(is_over)
            || self.chain.own().any(is_broken)
            || self.chain.own().last().is_some_and(OwnEffects::have_ended)
        {
            self.gate.cut(self.age);
        }
    }
}

fn speed(params: &Params) -> f64 {
    params.or(Param::Speed, 1.0).abs()
}

/// The sum of an `amount`; or if that is over `most`, the graph that has most of it.
fn total<'a>(
    plans: impl Iterator<Item = &'a Plan> + Clone,
    amount: impl Fn(&Plan) -> usize,
    most: usize,
) -> Result<usize, Arc<Graph>> {
    let sum = plans.clone().map(&amount).sum();
    match plans.filter(|_| sum > most).max_by_key(|plan| amount(plan)) {
        Some(largest) => Err(largest.graph().clone()),
        None => Ok(sum),
    }
}

/// The samples that `plans` read. It asks for every one, even after one that is not ready, so that they load together.
pub fn samples<'a, 'p>(
    plans: impl Iterator<Item = &'p Plan>,
    find: impl Fn(&str, f64, bool) -> Lookup<'a>,
) -> Result<Vec<Sample>, Unready> {
    let (mut samples, mut is_loading) = (Vec::new(), false);
    for (bank, n, is_wavetable) in plans.flat_map(Plan::samples) {
        match find(bank, n, is_wavetable) {
            Lookup::Ready(sound) => samples.push(sound.for_unit().ok_or_else(|| {
                Unready::Sound(match sound.long_file() {
                    Some(_) => SoundError::NotInMemory { name: bank.into() },
                    None => SoundError::NotASample { name: bank.into() },
                })
            })?),
            Lookup::Loading => is_loading = true,
            Lookup::Failed(error) => return Err(Unready::Sound(error)),
        }
    }
    if is_loading {
        Err(Unready::Loading)
    } else {
        Ok(samples)
    }
}
