//! The patterns that are playing.

use std::collections::BTreeMap;

use tidal_action::{Origin, Section, StreamId};
use tidal_pattern::error::LimitError;
use tidal_pattern::{Arc, ControlMap, ControlPattern, Error, Event, Time, Transition};

use super::job::{All, Answer, Job, Subject, Terms};
use super::levels::Levels;
use super::one_off::OneOff;
use super::round::Round;
use super::solo_mute::SoloMute;
use super::steps::Allowance;
use super::stream::Stream;
use crate::notice::Notice;
use crate::snapshot::Lane;

/// The most streams that can play at once, and apart from those the most one-off patterns. Many more would
/// leave each too small a share of a slice.
const MAX_STREAMS: usize = 256;

/// The most bytes of a statement that `list` shows.
const MAX_LISTED: usize = 2000;

/// A statement's code, on indented lines of its own.
fn listed(origin: &Origin) -> String {
    let text = origin.text();
    let shown = &text[..text.floor_char_boundary(MAX_LISTED)];
    let lines = shown
        .lines()
        .chain((shown.len() < text.len()).then_some("…"));
    let indented = |line: &str| format!("\n  {}", line.replace(char::is_control, " "));
    lines.map(indented).collect()
}

struct Playing {
    stream: Stream,
    answer: Answer,
}

#[derive(Default)]
pub(super) struct Streams {
    pub(super) solo_mute: SoloMute,
    streams: BTreeMap<StreamId, Playing>,
    one_offs: Vec<(OneOff, Answer)>,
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
                diagnostic: Box::new(origin.explain(&Error::of(LimitError::TooManyStreams {
                    limit: MAX_STREAMS,
                }))),
                fallback: None,
            });
        }
        let stream = Stream::following(old, pattern, origin, transition, now);
        let answer = Answer::default();
        self.solo_mute.mark_used(id.clone());
        self.streams.insert(id, Playing { stream, answer });
        Ok(())
    }

    pub(super) fn add_one_off(&mut self, one_off: OneOff) -> Result<(), Notice> {
        if self.one_offs.len() >= MAX_STREAMS {
            let error = Error::of(LimitError::TooManyOneOffs { limit: MAX_STREAMS });
            return Err(Notice::OnceFailed(Box::new(one_off.origin.explain(&error))));
        }
        self.one_offs.push((one_off, Answer::default()));
        Ok(())
    }

    /// Takes a stream away with its history, so that no transition can revive it.
    pub(super) fn stop(&mut self, id: &StreamId) -> Option<Stream> {
        self.one_offs.retain(|(one_off, _)| !one_off.is_part_of(id));
        self.streams.remove(id).map(|playing| playing.stream)
    }

    pub(super) fn hush(&mut self) {
        self.streams.clear();
        self.one_offs.clear();
    }

    pub(super) fn end_one_offs(&mut self) {
        self.one_offs.clear();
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
        for (one_off, _) in &mut self.one_offs {
            one_off.follow_leap(leap);
        }
        self.answers().for_each(|(_, answer)| answer.made = None);
    }

    pub(super) fn forget_one_offs_before(&mut self, now: &Time) {
        self.one_offs
            .retain(|(one_off, _)| one_off.window.stop > *now);
    }

    pub(super) fn playing(&self) -> impl Iterator<Item = (&StreamId, &Origin)> {
        let streams = self
            .streams
            .iter()
            .map(|(id, playing)| (id, playing.stream.origin()));
        streams.chain(
            self.one_offs
                .iter()
                .map(|(one_off, _)| (&one_off.stream, &one_off.origin)),
        )
    }

    /// Whether it is a stream that plays, or that of any one-off pattern.
    pub(super) fn is_playing(&self, id: &StreamId) -> bool {
        self.streams.contains_key(id) || self.one_offs.iter().any(|(it, _)| it.stream == *id)
    }

    pub(super) fn patterns(&self) -> impl Iterator<Item = (StreamId, ControlPattern)> {
        let streams =
            (self.streams.iter()).map(|(id, playing)| (id.clone(), playing.stream.latest()));
        let one_offs = self.one_offs.iter().map(|(one_off, _)| one_off);
        streams.chain(one_offs.map(|it| (it.stream.clone(), it.pattern.clone())))
    }

    pub(super) fn origin_of_all(&self) -> Option<&Origin> {
        self.all.as_ref().map(|(_, origin)| origin)
    }

    pub(super) fn lanes(&self, levels: &Levels) -> impl Iterator<Item = Lane> {
        let audible = self.solo_mute.audible();
        self.streams.iter().map(move |(id, playing)| {
            let (switches, made) = (self.solo_mute.switches(id), playing.answer.made.clone());
            Lane {
                stream: id.clone(),
                origin: playing.stream.origin().clone(),
                solo: switches.solo,
                mute: switches.mute,
                audible: audible(id),
                fader: levels.fader(id),
                jump: playing.stream.jump().map(|cycle| cycle.to_f64()),
                pattern: made.unwrap_or_else(|| playing.stream.latest()),
            }
        })
    }

    /// What `list` shows.
    pub(super) fn list<'a>(&self, sections: impl Iterator<Item = (Section, &'a Origin)>) -> String {
        let entry = |(id, origin): (&StreamId, &Origin)| {
            let (line, remark) = (origin.line(), self.solo_mute.remark(id));
            format!("stream {id} plays line {line}{remark}{}", listed(origin))
        };
        let mut entries: Vec<String> = self.playing().map(entry).collect();
        if entries.is_empty() {
            entries.push("no stream is playing".into());
        }
        if let Some((_, origin)) = &self.all {
            let line = origin.line();
            entries.push(format!("`all` from line {line} applies{}", listed(origin)));
        }
        entries.extend(sections.map(|(section, origin)| {
            format!(
                "`{section}` from line {} applies{}",
                origin.line(),
                listed(origin)
            )
        }));
        entries.join("\n")
    }

    /// Visits the events of each stream that is heard, and drops those of which nothing works.
    pub(super) fn query(
        &mut self,
        arc: &Arc,
        terms: Terms<'_>,
        allowance: &mut Allowance,
        notices: &mut Vec<Notice>,
        mut visit: impl FnMut(&StreamId, Event<ControlMap>),
    ) {
        let had_all = self.all.is_some();
        let audible = self.solo_mute.audible();
        let streams = self.streams.iter_mut().filter(|(id, _)| audible(id));
        let streams = streams.map(|(id, Playing { stream, answer })| {
            Job::new(Subject::Stream(id, stream), arc.clone(), answer)
        });
        let one_offs = self.one_offs.iter_mut().filter_map(|(one_off, answer)| {
            let is_heard = one_off.zero.is_some() || audible(&one_off.stream);
            let arc = arc.intersect(&one_off.window)?;
            (is_heard && !one_off.window.is_instant())
                .then(|| Job::new(Subject::OneOff(one_off), arc, answer))
        });
        let mut round = Round {
            terms,
            allowance,
            all: &mut self.all,
            notices,
        };
        // However many one-off patterns there are, they cannot make a stream's share smaller.
        let reserve = round.allowance.reserve();
        round.run(streams.collect());
        round.allowance.top_up(reserve);
        round.run(one_offs.collect());
        drop(audible);
        for (id, answer) in self.answers() {
            answer.events.drain(..).for_each(|event| visit(id, event));
        }
        self.streams
            .retain(|_, playing| !playing.answer.is_given_up);
        self.one_offs.retain(|(_, answer)| !answer.is_given_up);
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
            self.one_offs
                .iter_mut()
                .map(|(one_off, answer)| (&one_off.stream, answer)),
        )
    }
}
