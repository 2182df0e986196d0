//! The patterns of `master` and `onOrbit`, which are read many times in each slice.

use std::collections::BTreeMap;

use tidal_action::{Origin, Section};
use tidal_pattern::{Arc, ControlMap, ControlPattern, Result, State, Time};

use super::steps::Attempt;
use super::stream::Stream;
use crate::notice::Notice;

/// How often a signal is read in a slice: every one or two milliseconds. Steps keep their exact times.
const READINGS_A_SLICE: i64 = 16;
/// The most changes that a section makes in the time of one reading.
const MAX_CHANGES: usize = 2;

/// The controls that a section has from some time on.
pub(crate) struct Reading {
    pub(crate) section: Section,
    pub(crate) controls: ControlMap,
    /// The cycle, until the scheduler has timed it.
    pub(super) cycle: Time,
    pub(crate) seconds: f64,
    pub(crate) cps: f64,
}

#[derive(Default)]
struct Playing {
    /// There is none once nothing of it works. Its controls then stay as they are, so the level does not jump.
    stream: Option<Stream>,
    made: Option<ControlPattern>,
    controls: ControlMap,
    is_ended: bool,
}

#[derive(Default)]
pub(super) struct Sections(BTreeMap<Section, Playing>);

impl Sections {
    pub(super) fn set(
        &mut self,
        section: Section,
        pattern: Option<(ControlPattern, Origin)>,
        now: &Time,
    ) {
        let playing = self.0.entry(section).or_default();
        let old = playing.stream.take();
        (playing.made, playing.is_ended) = (None, pattern.is_none());
        playing.stream =
            pattern.map(|(pattern, origin)| Stream::following(old, pattern, origin, None, now));
    }

    pub(super) fn follow_leap(&mut self, leap: &Time, now: &Time) {
        for playing in self.0.values_mut() {
            playing.made = None;
            (playing.stream.iter_mut()).for_each(|stream| stream.follow_leap(leap, now));
        }
    }

    pub(super) fn origins(&self) -> impl Iterator<Item = (Section, &Origin)> {
        (self.0.iter())
            .filter_map(|(&section, playing)| Some((section, playing.stream.as_ref()?.origin())))
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds what each has at the start of `arc`, and each change in it. All together may take so many `steps`.
    pub(super) fn read(
        &mut self,
        arc: &Arc,
        state: State<'_>,
        steps: u64,
        readings: &mut Vec<Reading>,
        notices: &mut Vec<Notice>,
    ) {
        let (steps, state) = (
            steps / self.0.len().max(1) as u64,
            state.with_moving_controls(),
        );
        for (&section, playing) in &mut self.0 {
            let mut changes = Vec::new();
            if let Some(stream) = &mut playing.stream {
                let attempt = Attempt::of(steps, || {
                    let pattern = playing.made.get_or_insert_with(|| stream.pattern());
                    read(pattern, arc, &state, &mut changes)
                });
                match attempt.result {
                    Ok(()) => stream.mark_proven(),
                    Err(error) => {
                        let diagnostic = Box::new(stream.origin().explain(&error));
                        let fallback = stream.fall_back().map(Origin::line);
                        notices.push(Notice::SectionFailed {
                            section,
                            diagnostic,
                            fallback,
                        });
                        playing.stream.take_if(|_| fallback.is_none());
                        (playing.made, changes) = (None, Vec::new());
                    }
                }
            }
            if playing.is_ended {
                playing.controls = ControlMap::default();
            }
            match changes.last() {
                Some((_, last)) => playing.controls = last.clone(),
                None => changes.push((arc.start.clone(), playing.controls.clone())),
            }
            let reading = |(cycle, controls)| Reading {
                section,
                controls,
                cycle,
                seconds: 0.0,
                cps: 0.0,
            };
            readings.extend(changes.into_iter().map(reading));
        }
        self.0.retain(|_, playing| !playing.is_ended);
    }
}

/// Where events overlap, a section has the controls of all, and the last wins. In a rest it has none.
fn read(
    pattern: &ControlPattern,
    arc: &Arc,
    state: &State<'_>,
    changes: &mut Vec<(Time, ControlMap)>,
) -> Result {
    let (step, mut start, mut events) = (
        arc.duration() / Time::integer(READINGS_A_SLICE),
        arc.start.clone(),
        Vec::new(),
    );
    while start < arc.stop {
        let short = Arc::new(start.clone(), &start + &step);
        events.clear();
        pattern.query_with(&short, state, &mut events)?;
        let edges = events
            .iter()
            .flat_map(|event| [&event.part.start, &event.part.stop]);
        let mut times = Vec::from_iter(
            edges
                .chain([&start])
                .filter(|&time| (&start..&short.stop).contains(&time)),
        );
        times.sort_unstable();
        times.dedup();
        for time in times.into_iter().take(MAX_CHANGES) {
            let mut controls = ControlMap::default();
            for event in events
                .iter()
                .filter(|it| (&it.part.start..&it.part.stop).contains(&time))
            {
                controls.combine(tidal_pattern::Operator::KeepRight, &event.value)?;
            }
            if changes.last().is_none_or(|(_, last)| *last != controls) {
                changes.push((time.clone(), controls));
            }
        }
        start = short.stop;
    }
    Ok(())
}
