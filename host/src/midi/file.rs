//! Plays a scheduler into a standard MIDI file.

use std::collections::BTreeMap;
use std::path::Path;
use std::{io, mem};

use tidal_action::StreamId;
use tidal_sampler::Library;
use tidal_transport::{
    Cue, Destinations, MAX_TAIL_SECONDS, Notice, Scheduler, Transport, sound_of,
};

use super::message::{CONTROL, Message, SYSEX, Translator};
use super::parts::Parts;
use super::smf;
use super::timeline::Timeline;
use crate::excerpt::{Excerpt, RenderSettings, TooLong};
use crate::pending_file::PendingFile;

/// The seconds of music in one step.
const STEP: f64 = 0.25;
/// The whole file is held in memory.
const MAX_MESSAGES: usize = 2_000_000;

/// Makes a standard MIDI file of a piece, step by step, with a track for each stream.
pub struct MidiRenderer {
    transport: Transport,
    excerpt: Excerpt,
    /// Each tempo, in cycles a second, after the time in the file at which it begins.
    tempos: Vec<(f64, f64)>,
    tracks: Tracks,
}

impl MidiRenderer {
    /// A renderer for the streams of `scheduler`, which should be at cycle 0. The settings' `rate`
    /// and `stems` mean nothing here.
    pub fn new(scheduler: Scheduler, settings: &RenderSettings) -> Self {
        Self::with_library(scheduler, Library::built_in(), settings)
    }

    /// The same, with the `library` that tells which sounds are samples, whose `n` is no pitch.
    pub fn with_library(scheduler: Scheduler, library: Library, settings: &RenderSettings) -> Self {
        let mut transport = Transport::new(scheduler);
        Self {
            excerpt: Excerpt::plan(settings, &mut transport),
            transport,
            tempos: Vec::new(),
            tracks: Tracks {
                start: None,
                timelines: BTreeMap::new(),
                parts: Parts::new(library),
                translator: Translator::default(),
                has_onsets: false,
                messages: 0,
            },
        }
    }

    /// Works out some more of the music. Gives false once there is no more.
    ///
    /// # Errors
    /// If the file would be longer than a day, or too large.
    pub fn step(&mut self) -> io::Result<bool> {
        TooLong::check(self.seconds(), &self.transport).map_err(io::Error::other)?;
        let now = self.transport.scheduler().seconds();
        let stop = (self.excerpt.start.zip(self.excerpt.exact_seconds))
            .map_or(f64::INFINITY, |(start, length)| start + length);
        (self.transport).advance(now, stop.min(now + STEP), &mut self.tracks);
        let changes = self.transport.take_clock_changes().into_iter();
        let Some(start) = self.excerpt.start else {
            if self.excerpt.start_if_due(&mut self.transport) {
                self.tracks.start = self.excerpt.start;
                self.tempos.push((0.0, self.transport.clock().cps));
            }
            return Ok(true);
        };
        (self.tempos).extend(changes.map(|change| (change.seconds - start, change.cps)));
        if self.tracks.messages + self.tempos.len() > MAX_MESSAGES {
            let reason = format!("a MIDI file can hold at most {MAX_MESSAGES} notes and messages");
            return Err(io::Error::other(reason));
        }
        let scheduler = self.transport.scheduler();
        Ok(!scheduler.has_ended() && scheduler.seconds() < stop)
    }

    /// The length without the last notes' tails, if the tempo stays as it is.
    pub fn seconds(&self) -> f64 {
        let end = self.transport.end_seconds().unwrap_or(0.0);
        let exact = self.excerpt.exact_seconds;
        (self.excerpt.start).map_or(end, |start| exact.unwrap_or(end - start))
    }

    /// Whether every stream failed before it gave an onset.
    pub fn played_nothing(&self) -> bool {
        !self.tracks.has_onsets && self.transport.scheduler().playing().next().is_none()
    }

    /// Takes what there is to tell the user.
    pub fn notices(&mut self) -> impl Iterator<Item = Notice> + use<> {
        let notices = [self.transport.notices(), self.tracks.translator.notices()];
        notices
            .into_iter()
            .flatten()
            .chain(self.tracks.parts.notice())
    }

    /// Writes the music so far to a temporary file beside `path`.
    ///
    /// # Errors
    /// If that cannot be written, or `path` is something other than a file that may be replaced.
    pub fn finish(mut self, path: &Path) -> io::Result<PendingFile> {
        let length = self.seconds();
        let last = (self.excerpt.exact_seconds).unwrap_or(length + MAX_TAIL_SECONDS);
        let track = |(stream, mut timeline): (StreamId, Timeline)| {
            let mut messages = Vec::new();
            timeline.hush(last);
            timeline.play(last, |time, bytes| messages.push((time, bytes)));
            // A pedal that is still down is lifted with the last note, not long after it.
            let heard = messages
                .iter()
                .rfind(|(time, bytes)| *time < last || bytes[0] & 0xf0 != CONTROL);
            let end = heard.map_or(length, |(time, _)| time.max(length));
            messages.iter_mut().for_each(|it| it.0 = it.0.min(end));
            let name = stream.to_string();
            smf::Track { name, messages }
        };
        let timelines = mem::take(&mut self.tracks.timelines);
        let tracks: Vec<smf::Track> = timelines.into_iter().map(track).collect();
        self.tempos.retain(|&(time, _)| time <= length);
        PendingFile::of(path, &smf::encode(&self.tempos, &tracks, length)?)
    }
}

struct Tracks {
    /// The second of the music at which the file starts. During the run-up there is none.
    start: Option<f64>,
    timelines: BTreeMap<StreamId, Timeline>,
    parts: Parts,
    translator: Translator,
    has_onsets: bool,
    messages: usize,
}

impl Destinations for Tracks {
    /// A cue that no port would get is left to the transport, which says why.
    fn take_cue(&mut self, cue: &Cue) -> bool {
        let Some(start) = self.start else {
            return true;
        };
        self.has_onsets = true;
        let sound = sound_of(&cue.event.value).filter(|_| cue.stream.route().is_none());
        if let Some((sound, _)) = sound {
            self.add(sound, cue, (cue.seconds - start).max(0.0));
        }
        sound.is_some()
    }

    fn define<'a>(
        &mut self,
        own: impl Iterator<Item = &'a str>,
        of_rig: impl Iterator<Item = &'a str>,
    ) {
        self.parts.define(own, of_rig);
    }
}

impl Tracks {
    fn add(&mut self, sound: &str, cue: &Cue, time: f64) {
        let controls = self.parts.controls(sound, cue);
        for message in self.translator.translate(&controls, cue.delta) {
            if matches!(&message, Message::Bytes(bytes) if bytes[0] > SYSEX) {
                (self.translator).refuse("a file holds no clock, transport or time code");
                continue;
            }
            self.messages += 1;
            let timeline = self.timelines.entry(cue.stream.clone()).or_default();
            timeline.add(time, message);
        }
    }
}
