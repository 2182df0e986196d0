//! The patterns that are playing, and what happens when one fails.

use std::collections::BTreeMap;
use std::panic::{self, AssertUnwindSafe};

use tidal_lang::{Origin, StreamId};
use tidal_pattern::{Arc, ControlMap, ControlPattern, Error, Event, Inputs, Result, State};
use tidal_pattern::{Time, Transform, Transition, budget};

use super::desk::Desk;
use super::shots::Shot;
use super::stream::Stream;
use crate::notice::Notice;

/// The function given to `all`, and where.
type All = Option<(Transform, Origin)>;

struct Playing {
    stream: Stream,
    /// The stream's pattern with `all` applied, once it has been made.
    made: Option<ControlPattern>,
}

#[derive(Default)]
pub(super) struct Streams {
    pub(super) desk: Desk,
    streams: BTreeMap<StreamId, Playing>,
    shots: Vec<Shot>,
    all: All,
    events: Vec<Event<ControlMap>>,
}

impl Streams {
    pub(super) fn play(
        &mut self,
        id: StreamId,
        pattern: ControlPattern,
        origin: Origin,
        transition: Option<Transition>,
        now: &Time,
    ) {
        let stream = Stream::following(self.stop(&id), pattern, origin, transition, now);
        self.desk.plug_in(id.clone());
        self.streams.insert(id, Playing { stream, made: None });
    }

    pub(super) fn fire(&mut self, shot: Shot) {
        self.shots.push(shot);
    }

    /// Takes a stream away with its history, so that no transition can revive it.
    pub(super) fn stop(&mut self, id: &StreamId) -> Option<Stream> {
        self.shots.retain(|shot| !shot.is_part_of(id));
        self.streams.remove(id).map(|playing| playing.stream)
    }

    pub(super) fn hush(&mut self) {
        self.streams.clear();
        self.shots.clear();
    }

    pub(super) fn set_all(&mut self, all: All) {
        self.all = all;
        self.streams
            .values_mut()
            .for_each(|playing| playing.made = None);
    }

    /// The clock has gone `leap` cycles forward, to `now`.
    pub(super) fn follow_leap(&mut self, leap: &Time, now: &Time) {
        for playing in self.streams.values_mut() {
            playing.stream.follow_leap(leap, now);
            playing.made = None;
        }
        self.shots
            .iter_mut()
            .for_each(|shot| shot.follow_leap(leap));
    }

    pub(super) fn forget_shots_before(&mut self, now: &Time) {
        self.shots.retain(|shot| shot.window.stop > *now);
    }

    pub(super) fn playing(&self) -> impl Iterator<Item = (&StreamId, &Origin)> {
        let streams = self
            .streams
            .iter()
            .map(|(id, playing)| (id, playing.stream.origin()));
        streams.chain(self.shots.iter().map(|shot| (&shot.stream, &shot.origin)))
    }

    pub(super) fn patterns(&self) -> impl Iterator<Item = ControlPattern> {
        let streams = self.streams.values().map(|playing| playing.stream.latest());
        streams.chain(self.shots.iter().map(|shot| shot.pattern.clone()))
    }

    /// What `list` shows.
    pub(super) fn list(&self) -> String {
        let line = |(id, origin): (&StreamId, &Origin)| {
            format!(
                "stream {id} plays line {}{}",
                origin.line(),
                self.desk.remark(id)
            )
        };
        let lines: Vec<String> = self.playing().map(line).collect();
        match lines.is_empty() {
            true => "no stream is playing".into(),
            false => lines.join("\n"),
        }
    }

    /// Visits the events of each stream that is heard, allowing each `steps` of work. What fails is
    /// given up, and what is left of its stream answers the same query.
    pub(super) fn query(
        &mut self,
        arc: &Arc,
        inputs: &Inputs,
        steps: u64,
        notices: &mut Vec<Notice>,
        mut visit: impl FnMut(&StreamId, Event<ControlMap>),
    ) {
        let had_all = self.all.is_some();
        let mut query = Query {
            state: State::new(inputs),
            steps,
            all: &mut self.all,
            events: &mut self.events,
            notices,
        };
        let audible = self.desk.audible();
        self.streams.retain(|id, playing| {
            // An earlier stream may have shown that `all` fails.
            playing.made.take_if(|_| had_all && query.all.is_none());
            let works = !audible(id) || query.stream(id, playing, arc);
            query.events.drain(..).for_each(|event| visit(id, event));
            works
        });
        self.shots.retain(|shot| {
            let is_heard = shot.zero.is_some() || audible(&shot.stream);
            let works = !is_heard || query.shot(shot, arc);
            query
                .events
                .drain(..)
                .for_each(|event| visit(&shot.stream, event));
            works
        });
        drop(audible);
        if had_all && self.all.is_none() {
            self.set_all(None);
        }
    }
}

/// One round of questions. Each answer is left in `events`.
struct Query<'a> {
    state: State<'a>,
    steps: u64,
    all: &'a mut All,
    events: &'a mut Vec<Event<ControlMap>>,
    notices: &'a mut Vec<Notice>,
}

impl Query<'_> {
    /// Gives false if nothing of the stream works.
    fn stream(&mut self, id: &StreamId, playing: &mut Playing, arc: &Arc) -> bool {
        let Playing { stream, made } = playing;
        loop {
            let Err(error) = self.ask(arc, |all| {
                made.get_or_insert_with(|| with_all(all, stream.pattern()))
                    .clone()
            }) else {
                stream.mark_proven();
                return true;
            };
            *made = None;
            if self.blame_all(&error, arc, || stream.pattern()) {
                continue;
            }
            let diagnostic = Box::new(stream.origin().explain(&error));
            if stream.drop_transition() && self.ask(arc, |_| stream.latest()).is_ok() {
                let stream = id.clone();
                self.notices
                    .push(Notice::TransitionFailed { stream, diagnostic });
                continue;
            }
            let fallback = stream.fall_back().map(Origin::line);
            let stream = id.clone();
            self.notices.push(Notice::StreamFailed {
                stream,
                diagnostic,
                fallback,
            });
            if fallback.is_none() {
                return false;
            }
        }
    }

    fn shot(&mut self, shot: &Shot, arc: &Arc) -> bool {
        let Some(arc) = arc
            .intersect(&shot.window)
            .filter(|_| !shot.window.is_instant())
        else {
            return true;
        };
        let place =
            |pattern: ControlPattern| pattern.rot_r(shot.zero.clone().unwrap_or(Time::ZERO));
        let Err(error) = self.ask(&arc, |all| place(with_all(all, shot.pattern.clone()))) else {
            return true;
        };
        if self.blame_all(&error, &arc, || place(shot.pattern.clone())) {
            return true;
        }
        self.notices
            .push(Notice::OnceFailed(Box::new(shot.origin.explain(&error))));
        false
    }

    /// Gives up `all` if the pattern works without it.
    fn blame_all(
        &mut self,
        error: &Error,
        arc: &Arc,
        plain: impl FnOnce() -> ControlPattern,
    ) -> bool {
        let is_to_blame = self.all.is_some() && self.ask(arc, |_| plain()).is_ok();
        if let Some((_, origin)) = self.all.take_if(|_| is_to_blame) {
            self.notices
                .push(Notice::AllFailed(Box::new(origin.explain(error))));
        }
        is_to_blame
    }

    fn ask(&mut self, arc: &Arc, make: impl FnOnce(&All) -> ControlPattern) -> Result {
        self.events.clear();
        guarded(self.steps, || {
            make(self.all).query_with(arc, &self.state, self.events)
        })
        .inspect_err(|_| self.events.clear())
    }
}

fn with_all(all: &All, pattern: ControlPattern) -> ControlPattern {
    match all {
        Some((change, _)) => change.apply(pattern),
        None => pattern,
    }
}

/// Runs a query under a budget. Even a fault in the library costs only that query.
pub(crate) fn guarded<T>(steps: u64, query: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(|| budget::with(steps, query)))
        .unwrap_or_else(|_| Err(Error::new("this pattern met a bug in tidal-synth")))
}
