//! Asks the loader for the sounds of new patterns before they are due. It runs on the caller's thread.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc as Shared;
use std::time::Duration;

use tidal_action::{Action, Moment, StreamId};
use tidal_graph::Graph;
use tidal_pattern::{Arc, ControlPattern, State, Time};
use tidal_sampler::{Loader, Lookup, Owner, Plan, fill_tables};
use tidal_transport::{ONCE, SoundName, guarded, loader_owner};

use crate::wall::wait_until;

/// The cycles, counted from the present one, whose sounds are loaded before a pattern starts.
pub(super) const FIRST_CYCLES: Range<i64> = 0..2;
/// The cycles whose sounds are loaded just after. Any others load within the look-ahead.
pub(super) const NEXT_CYCLES: Range<i64> = 2..8;

/// The work that may go into finding the sounds of one new pattern, and of all of one instant.
const STEPS_FOR_ONE: u64 = 2_000_000;
const STEPS_FOR_ALL: u64 = 8 * STEPS_FOR_ONE;

pub(super) struct Prefetch {
    loader: Loader,
    patterns: Vec<(StreamId, ControlPattern)>,
    moment: Moment,
}

impl Prefetch {
    pub(super) fn new(
        loader: Loader,
        patterns: Vec<(StreamId, ControlPattern)>,
        moment: Moment,
    ) -> Self {
        Self {
            loader,
            patterns,
            moment,
        }
    }

    /// Asks for the sounds of these `cycles`, and waits for them, but no longer than `patience`. It does
    /// not wait for what other streams are loading.
    pub(super) fn load(&mut self, cycles: Range<i64>, patience: Duration) {
        self.loader.refresh();
        let (loader, Moment { cycle, inputs, .. }) = (&self.loader, &self.moment);
        let arc = Arc::new(cycles.start, cycles.end).map(|time| time + Time::sam(cycle));
        let steps = STEPS_FOR_ONE.min(STEPS_FOR_ALL / self.patterns.len().max(1) as u64);
        let is_loading = |stream: &StreamId, name: &str, n: f64| {
            matches!(
                loader.get_for(|| loader_owner(stream), name, n),
                Lookup::Loading
            )
        };
        let mut loading = HashSet::new();
        for (stream, pattern) in &self.patterns {
            // A failure here is told when the scheduler meets it.
            let _ = guarded(steps, || {
                pattern.run(&arc, &State::new(inputs).for_onsets(), &mut |event| {
                    let exists = |name: &str| loader.library().has(name);
                    if event.has_onset()
                        && let Some(sound) = SoundName::in_event(&event.value, exists)
                        && is_loading(stream, &sound.name, sound.n)
                    {
                        loading.insert((stream, sound.name.into_owned(), sound.n as i64));
                    }
                    Ok(())
                })
            });
        }
        wait_until(patience, || {
            !(loading.iter()).any(|(stream, name, n)| is_loading(stream, name, *n as f64))
        });
    }
}

/// Readies the tables of `graphs` and the samples that they read by default, but waits for those no
/// longer than `patience`.
pub(super) fn ready_graphs(loader: &Loader, graphs: &[&Shared<Graph>], patience: Duration) {
    graphs.iter().for_each(|graph| fill_tables(graph));
    let plans = Vec::from_iter(graphs.iter().map(|graph| Plan::by_default(graph)));
    let is_loading = |&(bank, n, is_wavetable): &(&str, f64, bool)| {
        let found = match is_wavetable {
            true => loader.wavetable_for(Owner::default, bank, n),
            false => loader.get(bank, n),
        };
        matches!(found, Lookup::Loading)
    };
    wait_until(patience, || {
        plans
            .iter()
            .flat_map(Plan::samples)
            .filter(is_loading)
            .count()
            == 0
    });
}

/// The graphs that `actions` define.
pub(super) fn new_graphs(actions: &[Action]) -> Vec<&Shared<Graph>> {
    let graphs = actions.iter().filter_map(|action| {
        let Action::Define { graph, .. } = action else {
            return None;
        };
        Some(graph)
    });
    graphs.collect()
}

/// The patterns that `actions` start at the cycle `now`, each with its stream.
pub(super) fn new_patterns(actions: &[Action], now: &Time) -> Vec<(StreamId, ControlPattern)> {
    let started = |action: &Action| {
        if let Action::Play {
            stream, pattern, ..
        }
        | Action::Overlay {
            stream, pattern, ..
        } = action
        {
            Some((stream.clone(), pattern.started_at(now.clone())))
        } else if let Action::Once { pattern, .. } = action {
            Some((StreamId::new(ONCE), pattern.rot_r(now.clone())))
        } else {
            None
        }
    };
    actions.iter().filter_map(started).collect()
}
