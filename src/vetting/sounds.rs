//! What the statements of a piece would ask of the engine, and would not get.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use tidal_host::{
    Library, Plan, Provider, Reason, Scheduler, SoundError, Supply, Unused, Vetting, vet,
    vet_section,
};
use tidal_lang::{Action, MessageShape, Origin};
use tidal_pattern::{
    Arc, ArcStr, ControlMap, ControlName, ControlPattern, ControlValue, Inputs, Key, Pattern,
    State, Time, budget,
};

use crate::samples::Sounds;

/// Every one of the first cycles is looked at, and then as many again, ever further apart.
const FIRST_CYCLES: i64 = 128;

/// Steps for one statement.
const MAX_STEPS: u64 = 10_000_000;

/// How many ways of using a sound are remembered, so that they are vetted once for a statement.
const MAX_REMEMBERED: usize = 4096;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Finding {
    /// A name that nothing has, and whether its events look like MIDI's.
    Missing {
        sound: String,
        is_midi: bool,
    },
    /// Why a sound that has a name cannot play.
    Unplayable(String),
    /// The same for a SynthDef.
    Unbuilt(String),
    /// The name that `bank` makes.
    NotInBank(String),
    StandIn(String),
    /// A stock bank for which only the kit has sounds.
    StockStandIn(String),
    /// A control, and why nothing acts on it.
    Unused(String, String),
    /// The cycle at which the search ran out of steps, or met a fault.
    Unfinished(i64),
}

/// Each finding, with the lines of the statements that it comes from.
pub(crate) type Findings = BTreeMap<Finding, BTreeSet<usize>>;

pub(crate) struct Vetter<'a> {
    library: &'a Library,
    midi_names: &'a [&'a str],
    /// It holds the piece's instruments and effects.
    scheduler: Scheduler,
    /// The names that the kit plays.
    of_the_kit: HashSet<&'a str>,
    /// Whether another program gets the events too, and may read any control.
    has_listener: bool,
    /// The banks that the looper records into.
    recorded: HashSet<String>,
    inputs: Inputs,
    findings: Findings,
}

impl<'a> Vetter<'a> {
    /// Goes through the actions of every statement, since a performer may run any of them. It
    /// gives up once `goes_on` is false.
    pub(crate) fn vet(
        Sounds { library, rig, .. }: &'a Sounds,
        midi_names: &'a [&str],
        actions: &[Action],
        goes_on: impl Fn() -> bool,
    ) -> Findings {
        let of_the_kit =
            (library.names()).filter(|name| library.provider(name) == Some(&Provider::Kit));
        let mut vetter = Self {
            library,
            midi_names,
            scheduler: Scheduler::new(),
            of_the_kit: of_the_kit.collect(),
            has_listener: false,
            recorded: HashSet::new(),
            inputs: Inputs::new(),
            findings: Findings::new(),
        };
        vetter.scheduler.apply(rig.action());
        rig.sounds()
            .for_each(|(name, ..)| _ = vetter.of_the_kit.remove(name));
        actions.iter().for_each(|action| vetter.set_up(action));
        for action in actions.iter().take_while(|_| goes_on()) {
            match action {
                Action::Play {
                    stream,
                    pattern,
                    origin,
                    ..
                }
                | Action::Overlay {
                    stream,
                    pattern,
                    origin,
                    ..
                } if stream.route().is_none() => {
                    vetter.search(pattern, origin, 2 * FIRST_CYCLES, Self::vet_event)
                }
                Action::Once {
                    pattern,
                    any_cycle,
                    origin,
                    ..
                } => {
                    vetter.search(
                        pattern,
                        origin,
                        if *any_cycle { FIRST_CYCLES } else { 1 },
                        Self::vet_event,
                    );
                }
                Action::All(Some((change, origin))) => {
                    let probe = ControlPattern::pure(ControlMap::single(Key::S, "bd"));
                    let changed = budget::with(MAX_STEPS, || change.apply(probe));
                    vetter.search_controls(&changed, origin);
                }
                Action::Mix(_, Some((pattern, origin))) => {
                    // A section reads signals too, which have no onsets.
                    vetter.search(
                        &pattern.segment(Pattern::pure(Time::integer(4))),
                        origin,
                        FIRST_CYCLES,
                        Self::vet_section,
                    );
                }
                Action::SetInput(name, values) => {
                    (vetter.inputs).insert(name.clone(), ControlValue::Pattern(values.clone()));
                }
                _ => {}
            }
        }
        vetter.findings.retain(|finding, _| match finding {
            Finding::Missing { sound, .. }
            | Finding::StandIn(sound)
            | Finding::StockStandIn(sound) => !vetter.recorded.contains(sound),
            _ => true,
        });
        vetter.findings
    }

    fn set_up(&mut self, action: &Action) {
        match action {
            Action::Define { graph, origin, .. } => {
                self.scheduler.apply([action.clone()]);
                self.of_the_kit.remove(&*graph.name);
                for (bank, n, _) in Plan::by_default(graph).samples() {
                    match self.library.listing(bank, n) {
                        Err(error) => self.note(missing(error, false), origin),
                        Ok(_) if self.of_the_kit.contains(bank) => {
                            self.note(Finding::StandIn(bank.to_owned()), origin);
                        }
                        Ok(_) => {}
                    }
                }
            }
            Action::Connect(setup) if setup.route.is_none() => {
                let mut shapes = setup.targets.iter().flat_map(|target| &target.shapes);
                self.has_listener = shapes.any(|it| !matches!(it, MessageShape::Context { .. }));
            }
            _ => {}
        }
    }

    /// For `all`, whose sounds are those of the streams, and not the probe's.
    fn search_controls(&mut self, pattern: &ControlPattern, origin: &Origin) {
        let probe = Finding::StockStandIn("bd".to_owned());
        let before = self.findings.remove(&probe);
        self.search(pattern, origin, FIRST_CYCLES, Self::vet_event);
        self.findings.remove(&probe);
        self.findings.extend(before.map(|lines| (probe, lines)));
    }

    fn search(
        &mut self,
        pattern: &ControlPattern,
        origin: &Origin,
        count: i64,
        vet: fn(&mut Self, &ControlMap, &Origin),
    ) {
        let pattern = pattern.started_at(Time::ZERO);
        let (mut inputs, mut seen, mut events) = (self.inputs.clone(), HashSet::new(), Vec::new());
        // The gaps grow by one, so that no period is missed for good.
        let later = |index: i64| (index - FIRST_CYCLES).max(0);
        let mut cycles = (0..count).map(|index| index + later(index) * (later(index) + 1) / 2);
        let stopped_at = budget::with(MAX_STEPS, || {
            cycles.find(|&cycle| {
                let state = State::new(&inputs).for_onsets();
                let asked = pattern.query_with(&Arc::new(cycle, cycle + 1), &state, &mut events);
                for mut event in events.drain(..).filter(|event| event.has_onset()) {
                    if event.value.resolve_state(&mut inputs).is_ok()
                        && (seen.len() >= MAX_REMEMBERED || seen.insert(way_of_use(&event.value)))
                    {
                        vet(self, &event.value, origin);
                    }
                }
                asked.is_err()
            })
        });
        if let Some(cycle) = stopped_at.filter(|&cycle| cycle < FIRST_CYCLES) {
            self.note(Finding::Unfinished(cycle), origin);
        }
    }

    fn vet_event(&mut self, controls: &ControlMap, origin: &Origin) {
        let name = controls.get(Key::S).and_then(ControlValue::as_text);
        if name.is_some_and(|name| self.midi_names.contains(&name.as_str())) {
            return;
        }
        let Some(Vetting {
            sound,
            supply,
            not_in_bank,
            unused,
            faults,
            records,
        }) = vet(controls, &self.scheduler, self.library)
        else {
            return;
        };
        self.recorded.extend(records);
        if let Some(name) = not_in_bank {
            self.note(Finding::NotInBank(name), origin);
        }
        for cause in faults {
            self.note(Finding::Unbuilt(cause), origin);
        }
        match supply {
            Supply::Unbuilt => return,
            // Its controls may well be for the synth that is missing.
            Supply::Missing(error) => {
                let is_midi = [Key::MIDICHAN, Key::CCN]
                    .iter()
                    .any(|&key| controls.get(key).is_some());
                return self.note(missing(error, is_midi), origin);
            }
            Supply::StandIn => self.note(Finding::StandIn(sound), origin),
            Supply::Found if self.of_the_kit.contains(sound.as_str()) => {
                self.note(Finding::StockStandIn(sound), origin);
            }
            Supply::Found => {}
        }
        for unused in unused {
            if !(self.has_listener && unused.reason == Reason::NotRead) {
                self.note_unused(&unused, origin);
            }
        }
    }

    fn vet_section(&mut self, controls: &ControlMap, origin: &Origin) {
        for unused in vet_section(controls, &self.scheduler) {
            self.note_unused(&unused, origin);
        }
    }

    fn note_unused(&mut self, unused: &Unused, origin: &Origin) {
        let finding = Finding::Unused(unused.control.to_string(), unused.notice().to_string());
        self.note(finding, origin);
    }

    fn note(&mut self, finding: Finding, origin: &Origin) {
        self.findings
            .entry(finding)
            .or_default()
            .insert(origin.line());
    }
}

fn missing(error: SoundError, is_midi: bool) -> Finding {
    match error {
        SoundError::Unknown { name } => Finding::Missing {
            is_midi: is_midi || name.starts_with("midi"),
            sound: name,
        },
        other => Finding::Unplayable(other.to_string()),
    }
}

/// All that vetting depends on: which controls there are, and their words.
fn way_of_use(controls: &ControlMap) -> Vec<(ControlName, Option<ArcStr>)> {
    (controls
        .entries()
        .map(|(name, value)| (name.clone(), value.as_text().cloned())))
    .collect()
}
