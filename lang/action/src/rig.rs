//! What a SuperCollider start-up file gives a player: sounds, and effects for voices and for orbits.

use std::collections::BTreeMap;
use std::sync::Arc as Shared;

use tidal_graph::Graph;
use tidal_pattern::{ArcStr, ControlMap, Result};

use crate::{Diagnostic, Origin, Wiring};

/// SuperDirt's own modules, in its order.
pub const STOCK_MODULES: &[&str] = &[
    "sound",
    "vowel",
    "shape",
    "hpf",
    "bpf",
    "crush",
    "coarse",
    "lpf",
    "pshift",
    "envelope",
    "grenvelo",
    "tremolo",
    "phaser",
    "waveloss",
    "squiz",
    "fshift",
    "triode",
    "krush",
    "octer",
    "ring",
    "distort",
    "spectral-delay",
    "spectral-freeze",
    "spectral-comb",
    "spectral-smear",
    "spectral-scram",
    "spectral-binshift",
    "spectral-hbrick",
    "spectral-lbrick",
    "spectral-conformer",
    "spectral-enhance",
    "dj-filter",
];

/// All that differs from a stock SuperDirt.
#[derive(Clone, Debug, Default)]
pub struct Rig {
    /// Every SynthDef, as a sound.
    pub synths: BTreeMap<ArcStr, Built>,
    /// What `addSynth` has named. An event's `n` chooses among those of one name, of which there is at
    /// least one.
    pub aliases: BTreeMap<ArcStr, Vec<Alias>>,
    /// The effects of a voice in their order, if they are not just SuperDirt's own.
    pub modules: Option<Vec<Module>>,
    /// The effects of each orbit in their order, by its number, where they are not just SuperDirt's own.
    pub orbits: BTreeMap<usize, Vec<OrbitEffect>>,
}

/// A graph, or why there is none. That is told only when a piece needs it.
pub type Built = Result<Wired, Shared<Diagnostic>>;

/// A graph whose controls are an event's, by the same names.
#[derive(Clone, Debug)]
pub struct Wired {
    /// What it works out.
    pub graph: Shared<Graph>,
    /// The keys of its controls.
    pub wiring: Shared<Wiring>,
    /// Where it was written.
    pub origin: Origin,
}

impl Wired {
    /// This fails if a name cannot be that of a control.
    pub fn new(graph: Graph, origin: Origin) -> Result<Self> {
        let wiring = Wiring::of(&graph)?.into();
        Ok(Self {
            graph: graph.into(),
            wiring,
            origin,
        })
    }
}

/// One sound that `addSynth` has named.
#[derive(Clone, Debug)]
pub struct Alias {
    /// The controls that its events have, unless they set them themselves.
    pub presets: ControlMap,
    /// What it plays.
    pub plays: Plays,
}

/// What an [`Alias`] plays.
#[derive(Clone, Debug)]
pub enum Plays {
    /// The SynthDef of this name, or else the built-in synth.
    Named(ArcStr),
    /// What its `play` function sends.
    Own(Built),
}

/// One effect of a voice.
#[derive(Clone, Debug)]
pub enum Module {
    /// One of [`STOCK_MODULES`].
    Stock(&'static str),
    /// One synth that an added module sends.
    Own {
        /// A graph of one number, which is above 0 for the events that it acts on.
        when: Wired,
        /// What it does to them.
        effect: Built,
    },
}

/// One effect of an orbit.
#[derive(Clone, Debug)]
pub enum OrbitEffect {
    /// SuperDirt's delay.
    Delay,
    /// SuperDirt's reverb.
    Reverb,
    /// SuperDirt's leslie.
    Leslie,
    /// A `GlobalDirtEffect` of the user's.
    Own {
        /// The controls that events set.
        parameters: Vec<ArcStr>,
        /// Otherwise it waits for an event that has one of them.
        always_runs: bool,
        /// Its four channels are the orbit's dry bus, and then its effect bus.
        effect: Built,
    },
}
