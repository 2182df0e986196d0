//! The patterns that are playing, and what happens when one fails.

use std::collections::BTreeMap;
use std::panic::{self, AssertUnwindSafe};

use tidal_lang::{Origin, StreamId};
use tidal_pattern::{Arc, ControlMap, ControlPattern, Error, Event, Result, State, budget};

use crate::notice::Notice;

/// One version of a stream.
struct Take {
    pattern: ControlPattern,
    origin: Origin,
    /// Whether it has answered a query.
    proven: bool,
}

struct Stream {
    current: Take,
    previous: Option<Take>,
}

#[derive(Default)]
pub(super) struct Streams {
    streams: BTreeMap<StreamId, Stream>,
    events: Vec<Event<ControlMap>>,
}

impl Streams {
    pub(super) fn play(&mut self, id: StreamId, pattern: ControlPattern, origin: Origin) {
        let previous = self
            .streams
            .remove(&id)
            .and_then(|old| match old.current.proven {
                true => Some(old.current),
                false => old.previous,
            });
        self.streams.insert(
            id,
            Stream {
                current: Take {
                    pattern,
                    origin,
                    proven: false,
                },
                previous,
            },
        );
    }

    pub(super) fn stop(&mut self, id: &StreamId) {
        self.streams.remove(id);
    }

    pub(super) fn hush(&mut self) {
        self.streams.clear();
    }

    pub(super) fn playing(&self) -> impl Iterator<Item = (&StreamId, &Origin)> {
        self.streams
            .iter()
            .map(|(id, stream)| (id, &stream.current.origin))
    }

    pub(super) fn patterns(&self) -> impl Iterator<Item = &ControlPattern> {
        self.streams.values().map(|stream| &stream.current.pattern)
    }

    /// Visits the events of each stream in turn, allowing each `steps` of work. A stream that fails
    /// gives its previous pattern's events from then on, or stops.
    pub(super) fn query(
        &mut self,
        arc: &Arc,
        steps: u64,
        notices: &mut Vec<Notice>,
        mut visit: impl FnMut(&StreamId, Event<ControlMap>),
    ) {
        let events = &mut self.events;
        self.streams.retain(|id, stream| {
            while let Err(error) = guarded(steps, || {
                events.clear();
                stream
                    .current
                    .pattern
                    .query_with(arc, &State::default(), events)
            }) {
                notices.push(Notice::StreamFailed {
                    stream: id.clone(),
                    diagnostic: Box::new(stream.current.origin.explain(&error)),
                    fallback: stream.previous.as_ref().map(|take| take.origin.line()),
                });
                let Some(previous) = stream.previous.take() else {
                    return false;
                };
                stream.current = previous;
            }
            stream.current.proven = true;
            events.drain(..).for_each(|event| visit(id, event));
            true
        });
    }
}

/// Runs a query under a budget. Even a fault in the library costs only that query.
pub(crate) fn guarded<T>(steps: u64, query: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(|| budget::with(steps, query)))
        .unwrap_or_else(|_| Err(Error::new("this pattern met a bug in tidal-synth")))
}
