//! Plays a scheduler into a standard MIDI file.

use std::collections::BTreeMap;
use std::path::Path;
use std::{io, mem};

use tidal_lang::StreamId;
use tidal_pattern::{ControlMap, Key, Time};

use super::message::{COMMANDS, CONTROL, Message, SYSEX, Translator};
use super::timeline::Timeline;
use super::{drums, smf};
use crate::Draft;
use crate::notice::Notice;
use crate::render::{MAX_TAIL_SECONDS, RenderSettings, TooLong};
use crate::scheduler::{Cue, Scheduler};
use crate::voicer::Voicer;

/// The seconds of music in one step.
const STEP: f64 = 0.25;
/// The whole file is held in memory.
const MAX_MESSAGES: usize = 2_000_000;

/// Makes a standard MIDI file of a piece, step by step, with a track for each stream.
pub struct MidiRenderer {
    scheduler: Scheduler,
    exact_seconds: Option<f64>,
    /// Where the scheduler is to end once it has done the run-up.
    end: Option<Time>,
    /// The scheduler's time at which the file starts. The run-up finds it.
    start: Option<f64>,
    /// Each tempo, in cycles a second, after the time in the file at which it begins.
    tempos: Vec<(f64, f64)>,
    tracks: Tracks,
}

impl MidiRenderer {
    /// A renderer for the streams of `scheduler`, which should be at cycle 0. The settings' `rate`
    /// and `stems` mean nothing here.
    pub fn new(mut scheduler: Scheduler, settings: &RenderSettings) -> Self {
        Self {
            end: settings.plan_run_up(&mut scheduler),
            exact_seconds: settings.seconds,
            scheduler,
            start: None,
            tempos: Vec::new(),
            tracks: Tracks::default(),
        }
    }

    /// Works out some more of the music. Gives false once there is no more.
    ///
    /// # Errors
    /// If the file would be longer than a day, or too large.
    pub fn step(&mut self) -> io::Result<bool> {
        TooLong::check(self.seconds()).map_err(io::Error::other)?;
        let horizon = self.scheduler.seconds() + STEP;
        let Some(start) = self.start else {
            self.run_up(horizon);
            return Ok(true);
        };
        let length = self.exact_seconds.unwrap_or(f64::INFINITY);
        self.scheduler.advance(horizon.min(start + length), |cue| {
            self.tracks.add(cue, (cue.seconds - start).max(0.0));
        });
        let changes = self.scheduler.take_lines().into_iter();
        (self.tempos).extend(changes.map(|line| (line.seconds - start, line.cps)));
        if self.tracks.messages + self.tempos.len() > MAX_MESSAGES {
            let reason = format!("a MIDI file can hold at most {MAX_MESSAGES} notes and messages");
            return Err(io::Error::other(reason));
        }
        Ok(!self.scheduler.has_ended() && self.scheduler.seconds() < start + length)
    }

    /// The length without the last notes' tails, if the tempo stays as it is.
    pub fn seconds(&self) -> f64 {
        let end = self.scheduler.end_seconds().unwrap_or(0.0);
        (self.start).map_or(end, |start| self.exact_seconds.unwrap_or(end - start))
    }

    /// Whether every stream failed before it gave an onset.
    pub fn played_nothing(&self) -> bool {
        self.tracks.onsets == 0 && self.scheduler.playing().next().is_none()
    }

    /// Takes what there is to tell the user.
    pub fn notices(&mut self) -> impl Iterator<Item = Notice> + use<> {
        let notices = [
            self.scheduler.notices(),
            self.tracks.voicer.notices(),
            self.tracks.translator.notices(),
        ];
        notices.into_iter().flatten()
    }

    /// Writes the music so far to a temporary file beside `path`.
    ///
    /// # Errors
    /// If that cannot be written, or `path` is something other than a file that may be replaced.
    pub fn finish(mut self, path: &Path) -> io::Result<Draft> {
        let length = self.seconds();
        let last = (self.exact_seconds).unwrap_or(length + MAX_TAIL_SECONDS);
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
        Draft::of(path, &smf::encode(&self.tempos, &tracks, length)?)
    }

    fn run_up(&mut self, horizon: f64) {
        self.scheduler.advance(horizon, |_| {});
        self.scheduler.take_lines();
        if self.scheduler.has_ended() {
            self.start = Some(self.scheduler.seconds());
            self.tempos.push((0.0, self.scheduler.moment().cps));
            match self.end.take() {
                Some(end) => self.scheduler.end_at(end),
                None => self.scheduler.never_end(),
            }
        }
    }
}

#[derive(Default)]
struct Tracks {
    timelines: BTreeMap<StreamId, Timeline>,
    voicer: Voicer,
    translator: Translator,
    onsets: u64,
    messages: usize,
}

impl Tracks {
    fn add(&mut self, cue: &Cue, time: f64) {
        self.onsets += 1;
        let Some((sound, _)) = self.voicer.sound_of(cue) else {
            return;
        };
        let controls = as_midi(sound, cue.event.value.clone());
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

/// Gives the event of a sample or a synth the note that it would need on a port.
fn as_midi(sound: &str, mut controls: ControlMap) -> ControlMap {
    let has_any = |keys: &[Key]| keys.iter().any(|&key| controls.get(key).is_some());
    if let Some(key) = drums::key_of(sound) {
        if !has_any(&[Key::MIDICHAN]) {
            controls.insert(Key::MIDICHAN, f64::from(drums::CHANNEL));
        }
        controls.remove(Key::FREQ);
        controls.insert(Key::OCTAVE, 0.0);
        controls.insert(Key::NOTE, f64::from(key));
    } else if !has_any(&COMMANDS) && !has_any(&[Key::N, Key::NOTE]) {
        controls.insert(Key::NOTE, 0.0);
    }
    controls
}
