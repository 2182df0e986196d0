//! Asks for the events of a picture, within limits.

use std::collections::BTreeMap;

use tidal_graph::Purpose;
use tidal_host::Scheduler;
use tidal_lang::{Datum, Origin, StreamId};
use tidal_pattern::{Arc, Event, Pattern, Result, State, Time, budget};

use super::lane::Lane;
use super::look::shortened;
use super::look::{Greys, Palette};
use crate::failure::Failure;
use crate::terminal;

/// In a whole picture. The samples of signals count too.
const MAX_EVENTS: usize = 200_000;

/// For all the queries of a picture's patterns together.
const MAX_STEPS: u64 = 5 * budget::DEFAULT_STEPS;

/// What a picture is of.
pub(super) enum Subject {
    Piece(Box<Scheduler>),
    Patterns(Vec<(Pattern<Datum>, Origin)>),
}

/// The lanes of one stretch of time.
pub(super) struct Row {
    pub arc: Arc,
    pub lanes: Vec<Lane>,
}

impl Row {
    pub(super) fn is_empty(&self) -> bool {
        self.lanes.iter().all(Lane::is_empty)
    }
}

/// A lane's title and its events.
type Found = (Option<String>, Vec<Event<Datum>>);

impl Subject {
    fn instruments(&self) -> Vec<String> {
        let Self::Piece(scheduler) = self else {
            return Vec::new();
        };
        let instruments = scheduler
            .graphs()
            .filter(|graph| graph.purpose == Purpose::Instrument);
        instruments.map(|graph| graph.name.to_string()).collect()
    }

    /// A row for each arc, in which a signal is read in so many places.
    pub(super) fn rows(
        &mut self,
        arcs: impl IntoIterator<Item = Arc>,
        samples: u32,
    ) -> Result<Vec<Row>, Failure> {
        let (mut found, mut room, mut steps) = (Vec::new(), MAX_EVENTS, MAX_STEPS);
        for arc in arcs {
            let lanes = match self {
                Self::Piece(scheduler) => streams(scheduler, &arc, &mut room)?,
                Self::Patterns(patterns) => budget::with(steps, || {
                    let lanes = drawn(patterns, &arc, samples, &mut room);
                    steps = budget::remaining().unwrap_or(0);
                    lanes
                })?,
            };
            found.push((arc, lanes));
        }
        // A lane's numbers have one scale in all its rows.
        let mut greys: Vec<Greys> = Vec::new();
        for (_, lanes) in &found {
            greys.resize(greys.len().max(lanes.len()), Greys::default());
            for (scale, (_, events)) in greys.iter_mut().zip(lanes) {
                events.iter().for_each(|event| scale.take_in(&event.value));
            }
        }
        let mut palette = Palette::new(self.instruments());
        let row = |(arc, lanes): (Arc, Vec<Found>)| {
            let lanes = (lanes.into_iter().zip(&greys))
                .map(|((title, events), greys)| {
                    Lane::new(title, events, &arc, *greys, &mut palette)
                })
                .collect::<Result<_, _>>()?;
            Ok(Row { arc, lanes })
        };
        found.into_iter().map(row).collect()
    }
}

fn streams(scheduler: &mut Scheduler, arc: &Arc, room: &mut usize) -> Result<Vec<Found>, Failure> {
    let playing = scheduler.playing().map(|(id, _)| (id.clone(), Vec::new()));
    let mut streams: BTreeMap<StreamId, Vec<Event<Datum>>> = playing.collect();
    scheduler.query(arc, |stream, event| {
        if event.is_discrete() && *room > 0 {
            *room -= 1;
            let event = event.map(|controls| Datum::from(&controls));
            streams.entry(stream.clone()).or_default().push(event);
        }
    });
    if *room == 0 {
        return Err(too_many());
    }
    scheduler.notices().iter().for_each(terminal::notice);
    if scheduler.playing().next().is_none() {
        return Err(Failure::Input("no stream is left to draw".into()));
    }
    let title = |stream: StreamId| match stream.as_str().parse::<u8>() {
        Ok(1..=16) => format!("d{stream}"),
        _ => stream.to_string(),
    };
    let lanes = streams.into_iter();
    Ok(lanes.map(|(id, found)| (Some(title(id)), found)).collect())
}

fn drawn(
    patterns: &[(Pattern<Datum>, Origin)],
    arc: &Arc,
    samples: u32,
    room: &mut usize,
) -> Result<Vec<Found>, Failure> {
    let lane = |(pattern, origin): &(Pattern<Datum>, Origin)| {
        let title = (patterns.len() > 1).then(|| title(origin));
        match events(pattern, arc, samples, room) {
            Ok(events) => Ok((title, events)),
            Err(_) if *room == 0 => Err(too_many()),
            Err(error) => {
                terminal::diagnostic(&origin.explain(&error));
                Err(Failure::Shown)
            }
        }
    };
    patterns.iter().map(lane).collect()
}

/// Discrete events come from one query, so that only the pattern and the row's ends cut them.
fn events(
    pattern: &Pattern<Datum>,
    arc: &Arc,
    samples: u32,
    room: &mut usize,
) -> Result<Vec<Event<Datum>>> {
    let mut events = Vec::new();
    let mut ask = |arc: &Arc, discrete: bool| {
        let mut has_others = false;
        let mut keep = |event: Event<Datum>| {
            if event.is_discrete() != discrete {
                has_others = true;
                return Ok(());
            }
            let full = || tidal_pattern::Error::new("there are too many events");
            *room = room.checked_sub(1).ok_or_else(full)?;
            events.push(event);
            Ok(())
        };
        (pattern.run(arc, &State::default(), &mut keep)).map(|()| has_others)
    };
    if ask(arc, true)? {
        let edge =
            |index: u32| &arc.start + arc.duration() * Time::new(index.into(), samples.into());
        for index in 0..samples {
            ask(&Arc::new(edge(index), edge(index + 1)), false)?;
        }
    }
    Ok(events)
}

fn too_many() -> Failure {
    Failure::Input(format!(
        "a picture holds fewer than {MAX_EVENTS} events; draw fewer cycles, or a thinner pattern"
    ))
}

/// The name in `draw name`, or else the statement's line.
fn title(origin: &Origin) -> String {
    match origin.text().split_whitespace().collect::<Vec<_>>()[..] {
        [_, name] if name.chars().all(char::is_alphanumeric) => shortened(name),
        _ => format!("line {}", origin.line()),
    }
}
