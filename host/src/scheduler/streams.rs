//! The patterns that are playing.

use std::collections::BTreeMap;

use tidal_lang::{Origin, StreamId};
use tidal_pattern::{Arc, ControlMap, ControlPattern, Error, Event, State, Time, Transition};

use super::desk::Desk;
use super::purse::Purse;
use super::round::{All, Answer, Job, Part, Round};
use super::shots::Shot;
use super::stream::Stream;
use crate::notice::Notice;
use crate::snapshot::Lane;

/// The most streams that can play at once, and apart from those the most shots. Many more would
/// leave each too small a share of a slice.
const MAX_STREAMS: usize = 256;

struct Playing {
    stream: Stream,
    answer: Answer,
}

#[derive(Default)]
pub(super) struct Streams {
    pub(super) desk: Desk,
    streams: BTreeMap<StreamId, Playing>,
    shots: Vec<(Shot, Answer)>,
    all: All,
}

impl Streams {
    pub(super) fn play(
        &mut self,
        id: StreamId,
        pattern: ControlPattern,
        origin: Origin,
        transition: Option<Transition>,
        now: &Time,
    ) -> Result<(), Notice> {
        let old = self.stop(&id);
        if self.streams.len() >= MAX_STREAMS {
            return Err(Notice::StreamFailed {
                stream: id,
                diagnostic: Box::new(origin.explain(&too_many("streams"))),
                fallback: None,
            });
        }
        let stream = Stream::following(old, pattern, origin, transition, now);
        let answer = Answer::default();
        self.desk.plug_in(id.clone());
        self.streams.insert(id, Playing { stream, answer });
        Ok(())
    }

    pub(super) fn fire(&mut self, shot: Shot) -> Result<(), Notice> {
        if self.shots.len() >= MAX_STREAMS {
            let error = too_many("one-off patterns");
            return Err(Notice::OnceFailed(Box::new(shot.origin.explain(&error))));
        }
        self.shots.push((shot, Answer::default()));
        Ok(())
    }

    /// Takes a stream away with its history, so that no transition can revive it.
    pub(super) fn stop(&mut self, id: &StreamId) -> Option<Stream> {
        self.shots.retain(|(shot, _)| !shot.is_part_of(id));
        self.streams.remove(id).map(|playing| playing.stream)
    }

    pub(super) fn hush(&mut self) {
        self.streams.clear();
        self.shots.clear();
    }

    pub(super) fn set_all(&mut self, all: All) {
        self.all = all;
        self.answers().for_each(|(_, answer)| answer.made = None);
    }

    /// The clock has gone `leap` cycles forward, to `now`.
    pub(super) fn follow_leap(&mut self, leap: &Time, now: &Time) {
        for playing in self.streams.values_mut() {
            playing.stream.follow_leap(leap, now);
        }
        for (shot, _) in &mut self.shots {
            shot.follow_leap(leap);
        }
        self.answers().for_each(|(_, answer)| answer.made = None);
    }

    pub(super) fn forget_shots_before(&mut self, now: &Time) {
        self.shots.retain(|(shot, _)| shot.window.stop > *now);
    }

    pub(super) fn playing(&self) -> impl Iterator<Item = (&StreamId, &Origin)> {
        let streams = self
            .streams
            .iter()
            .map(|(id, playing)| (id, playing.stream.origin()));
        streams.chain(
            self.shots
                .iter()
                .map(|(shot, _)| (&shot.stream, &shot.origin)),
        )
    }

    pub(super) fn patterns(&self) -> impl Iterator<Item = ControlPattern> {
        let streams = self.streams.values().map(|playing| playing.stream.latest());
        streams.chain(self.shots.iter().map(|(shot, _)| shot.pattern.clone()))
    }

    pub(super) fn lanes(&self) -> impl Iterator<Item = Lane> {
        let audible = self.desk.audible();
        self.streams.iter().map(move |(id, playing)| {
            let (channel, made) = (self.desk.channel(id), playing.answer.made.clone());
            Lane {
                stream: id.clone(),
                origin: playing.stream.origin().clone(),
                solo: channel.solo,
                mute: channel.mute,
                audible: audible(id),
                pattern: made.unwrap_or_else(|| playing.stream.latest()),
            }
        })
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

    /// Visits the events of each stream that is heard, and drops those of which nothing works.
    pub(super) fn query(
        &mut self,
        arc: &Arc,
        state: State<'_>,
        purse: &mut Purse,
        max_onsets: usize,
        notices: &mut Vec<Notice>,
        mut visit: impl FnMut(&StreamId, Event<ControlMap>),
    ) {
        let had_all = self.all.is_some();
        let audible = self.desk.audible();
        let streams = self.streams.iter_mut().filter(|(id, _)| audible(id));
        let streams = streams.map(|(id, Playing { stream, answer })| {
            Job::new(Part::Stream(id, stream), arc.clone(), answer)
        });
        let shots = self.shots.iter_mut().filter_map(|(shot, answer)| {
            let is_heard = shot.zero.is_some() || audible(&shot.stream);
            let arc = arc.intersect(&shot.window)?;
            (is_heard && !shot.window.is_instant()).then(|| Job::new(Part::Shot(shot), arc, answer))
        });
        let mut round = Round {
            state,
            purse,
            max_onsets,
            all: &mut self.all,
            notices,
        };
        round.run(streams.chain(shots).collect());
        drop(audible);
        for (id, answer) in self.answers() {
            answer.events.drain(..).for_each(|event| visit(id, event));
        }
        self.streams
            .retain(|_, playing| !playing.answer.is_given_up);
        self.shots.retain(|(_, answer)| !answer.is_given_up);
        if had_all && self.all.is_none() {
            self.set_all(None);
        }
    }

    fn answers(&mut self) -> impl Iterator<Item = (&StreamId, &mut Answer)> {
        let streams = self
            .streams
            .iter_mut()
            .map(|(id, playing)| (id, &mut playing.answer));
        streams.chain(
            self.shots
                .iter_mut()
                .map(|(shot, answer)| (&shot.stream, answer)),
        )
    }
}

fn too_many(what: &str) -> Error {
    Error::new(format!(
        "no more than {MAX_STREAMS} {what} can play at once"
    ))
}
