//! Hints for code that works as it does in Tidal, but hardly as its author meant.
//!
//! They are drawn from the first events of what is about to play, so they hold however it is written.

use std::collections::{BTreeMap, HashSet};
use std::ops::RangeInclusive;

use tidal_action::{Action, Diagnostic, Origin, StreamId};
use tidal_pattern::error::Advice;
use tidal_pattern::{
    Arc, ControlMap, ControlValue, ErrorKind, Event, Key, Pattern, PatternValue, Time, budget,
    memory,
};

/// How many cycles are looked at, and the steps that this may take. A save waits for it.
const CYCLES: i64 = 4;
const MAX_STEPS: u64 = 20_000;

/// Cycles a second that are taken for beats a minute.
const BPM: RangeInclusive<f64> = 30.0..=1000.0;

/// From here up, notes are taken for MIDI's. Counted from middle C they would be above 4 kHz.
const LOWEST_MIDI_NOTE: f64 = 48.0;

/// The filters that take hertz, by their usual names.
const FILTERS: [(Key, &str); 3] = [
    (Key::CUTOFF, "lpf"),
    (Key::HCUTOFF, "hpf"),
    (Key::BANDF, "bpf"),
];

/// The settings that belong to an orbit, and that each event on it overwrites.
const OF_ORBITS: [(Key, &str); 5] = [
    (Key::ROOM, "room"),
    (Key::DELAY, "delay"),
    (Key::SIZE, "size"),
    (Key::DELAYTIME, "delaytime"),
    (Key::DELAYFEEDBACK, "delayfeedback"),
];

/// A word of the statement to point to, and what to say.
type Finding = (&'static str, Advice);

/// Gives each hint once.
#[derive(Default)]
pub(crate) struct Adviser {
    given: HashSet<ErrorKind>,
    /// Whether there are instruments or effects, which may read a filter's control in their own way.
    has_graphs: bool,
    /// The streams that play on orbit 0.
    on_first_orbit: BTreeMap<StreamId, OrbitUse>,
}

struct OrbitUse {
    /// Whether it is there only because it names no orbit.
    by_default: bool,
    /// One for each of [`OF_ORBITS`].
    settings: [f64; 5],
}

impl Adviser {
    /// Of these hints and those that the actions call for, the ones that have not been given.
    pub(crate) fn news(
        &mut self,
        mut hints: Vec<Diagnostic>,
        actions: &[Action],
    ) -> Vec<Diagnostic> {
        hints.retain(|hint| self.is_news(hint));
        for action in actions {
            let found = self.on_action(action);
            hints.extend(found.into_iter().filter(|hint| self.is_news(hint)));
        }
        hints
    }

    fn is_news(&mut self, hint: &Diagnostic) -> bool {
        !hint.source().is_private() && self.given.insert(hint.kind().clone())
    }

    fn on_action(&mut self, action: &Action) -> Vec<Diagnostic> {
        let (stream, pattern, origin) = match action {
            Action::Play {
                stream,
                pattern,
                origin,
                ..
            } => (Some(stream), pattern, origin),
            Action::Once {
                pattern, origin, ..
            } => (None, pattern, origin),
            Action::Define { .. } => {
                self.has_graphs = true;
                return Vec::new();
            }
            Action::Stop(stream) | Action::Leave { stream, .. } => {
                self.on_first_orbit.remove(stream);
                return Vec::new();
            }
            Action::Hush | Action::Panic => {
                self.on_first_orbit.clear();
                return Vec::new();
            }
            _ => return Vec::new(),
        };
        let events = first_events(&pattern.started_at(Time::ZERO));
        let onsets = events.iter().filter(|it| it.has_onset());
        let onsets = Vec::from_iter(onsets.map(|it| &it.value));
        let sounds = Vec::from_iter(onsets.iter().copied().filter(|it| !is_for_midi(it)));
        let findings = [
            no_rhythm(&events),
            unheard_steps(&events, &onsets, origin.text()),
            closed_filter(&events).filter(|_| !self.has_graphs),
            midi_notes(&onsets),
            no_delay_time(&sounds),
            (onsets
                .iter()
                .find_map(|it| fast_tempo(it.number(Key::CPS)?)))
            .map(|it| ("cps", it)),
            stream.and_then(|stream| self.shared_orbit(stream, &sounds)),
        ];
        let advise = |(word, advice): Finding| origin.advise(word, advice);
        findings.into_iter().flatten().map(advise).collect()
    }

    fn shared_orbit(&mut self, stream: &StreamId, sounds: &[&ControlMap]) -> Option<Finding> {
        self.on_first_orbit.remove(stream);
        let is_there = |it: &&&ControlMap| it.number(Key::ORBIT).is_none_or(|orbit| orbit == 0.0);
        let sound = sounds
            .iter()
            .filter(is_there)
            .find(|it| it.get(Key::S).is_some())?;
        let own = OrbitUse {
            by_default: sound.get(Key::ORBIT).is_none(),
            settings: OF_ORBITS.map(|(key, _)| sound.number(key).unwrap_or(0.0)),
        };
        let clash = self.on_first_orbit.iter().find_map(|(other, theirs)| {
            let is_heard = [&own, theirs].iter().any(|it| it.settings[..2] != [0.0; 2]);
            let differs = (0..OF_ORBITS.len()).find(|&at| own.settings[at] != theirs.settings[at]);
            let is_unmeant =
                (own.by_default || theirs.by_default) && other.route() == stream.route();
            Some((
                other.to_string(),
                OF_ORBITS[differs.filter(|_| is_heard && is_unmeant)?].1,
            ))
        });
        self.on_first_orbit.insert(stream.clone(), own);
        let is_told =
            |kind: &ErrorKind| matches!(kind, ErrorKind::Advice(Advice::SharedOrbit { .. }));
        let (other, control) = clash.filter(|_| !self.given.iter().any(is_told))?;
        let stream = stream.to_string();
        Some((
            control,
            Advice::SharedOrbit {
                stream,
                other,
                control,
            },
        ))
    }
}

/// A tempo has no origin of its own, so it is looked at with its statement.
pub(crate) fn on_tempo(actions: &[Action], origin: &Origin) -> Option<Diagnostic> {
    let tempi = actions.iter().filter_map(|action| match action {
        Action::SetCps(tempo) => first_events(tempo).first().map(|it| it.value),
        _ => None,
    });
    Some(origin.advise("setcps", tempi.filter_map(fast_tempo).next()?))
}

/// There are none if they would take long.
fn first_events<T: PatternValue>(pattern: &Pattern<T>) -> Vec<Event<T>> {
    let _as_when_played = memory::enter(None);
    budget::with(MAX_STEPS, || pattern.query(Arc::new(0, CYCLES))).unwrap_or_default()
}

/// A synth outside gives its own meaning to each control.
fn is_for_midi(controls: &ControlMap) -> bool {
    controls.get(Key::MIDICHAN).is_some()
}

fn fast_tempo(cps: f64) -> Option<Advice> {
    BPM.contains(&cps).then(|| Advice::TempoInBeats {
        tempo: cps.to_string(),
    })
}

fn no_rhythm(events: &[Event<ControlMap>]) -> Option<Finding> {
    let is_signal = !events.is_empty() && !events.iter().any(Event::is_discrete);
    is_signal.then_some(("", Advice::SignalAsRhythm))
}

/// For long events that `#` has given several notes or sounds each. By `segment`, that is meant.
fn unheard_steps(
    events: &[Event<ControlMap>],
    onsets: &[&ControlMap],
    code: &str,
) -> Option<Finding> {
    let within_cycles = events
        .iter()
        .filter(|it| it.is_discrete() && !it.has_onset() && it.part.start != it.part.start.sam());
    let after_hashes = code
        .split('#')
        .skip(1)
        .filter_map(|it| it.split_whitespace().next());
    let is_on_the_right = |names: &[&str]| after_hashes.clone().any(|word| names.contains(&word));
    let named: [(Key, &[&str]); 3] = [
        (Key::NOTE, &["note", "up", "midinote"]),
        (Key::N, &["n"]),
        (Key::S, &["s", "sound"]),
    ];
    (named
        .into_iter()
        .filter(|(_, names)| is_on_the_right(names)))
    .find_map(|(key, names)| {
        let is_heard = |value: &ControlValue| onsets.iter().any(|it| it.get(key) == Some(value));
        let values = within_cycles.clone().filter_map(|it| it.value.get(key));
        let unheard = values.filter(|value| !is_heard(value)).count();
        let control = names[0];
        (unheard >= onsets.len().max(1)).then_some((control, Advice::RhythmFromLeft { control }))
    })
}

/// Fragments count, since a bus takes its values from those.
fn closed_filter(events: &[Event<ControlMap>]) -> Option<Finding> {
    let sounds = Vec::from_iter(
        events
            .iter()
            .map(|it| &it.value)
            .filter(|it| !is_for_midi(it)),
    );
    FILTERS.into_iter().find_map(|(key, control)| {
        let highest = sounds
            .iter()
            .filter_map(|it| it.number(key))
            .map(f64::abs)
            .reduce(f64::max)?;
        (highest > 0.0 && highest <= 1.0).then_some((control, Advice::FilterInHertz { control }))
    })
}

fn midi_notes(sounds: &[&ControlMap]) -> Option<Finding> {
    let is_pitched_synth = |it: &ControlMap| {
        let name = it.get(Key::S).and_then(ControlValue::as_text);
        // The kick alone counts its `n` as MIDI does.
        name.is_some_and(|name| name.starts_with("super") && name != "superkick")
    };
    let pitch = |it: &ControlMap| {
        let octaves = it.number(Key::OCTAVE).unwrap_or(5.0) - 5.0;
        let key = [(Key::NOTE, "note"), (Key::N, "n")]
            .into_iter()
            .find(|&(key, _)| it.get(key).is_some());
        let (key, name) = key.filter(|&(key, _)| key == Key::NOTE || is_pitched_synth(it))?;
        Some((name, it.number(key)? + 12.0 * octaves))
    };
    let pitches = sounds.iter().filter_map(|it| pitch(it));
    let (control, lowest) = pitches.min_by(|a, b| a.1.total_cmp(&b.1))?;
    (lowest >= LOWEST_MIDI_NOTE).then_some((control, Advice::MidiNumbers { control }))
}

fn no_delay_time(sounds: &[&ControlMap]) -> Option<Finding> {
    let has = |it: &ControlMap, key: Key| it.get(key).or(it.get(key.bus_key())).is_some();
    // The clap has a `delay` of its own.
    let is_clap = |it: &ControlMap| {
        (it.get(Key::S).and_then(ControlValue::as_text)).is_some_and(|name| name == "superclap")
    };
    let echoes =
        |it: &&ControlMap| it.number(Key::DELAY).is_some_and(|it| it > 0.0) && !is_clap(it);
    let is_alone = sounds.iter().any(echoes) && !sounds.iter().any(|it| has(it, Key::DELAYTIME));
    is_alone.then_some(("delay", Advice::NoDelayTime))
}
