//! The control thread: it keeps the scheduler a look-ahead in front of the output.
//!
//! It waits for no file, no terminal and no device.

use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};
use std::{io, mem, thread};

use tidal_lang::{Action, Moment};
use tidal_sampler::{Counters, Loader, Lookup, ORBITS};

use super::band::Band;
use super::callback::Connection;
use super::inbox::{Errand, Present};
use super::recorder::{Feed, Recorder};
use crate::midi::Midi;
use crate::notice::Notice;
use crate::render::{FADE, MAX_TAIL_SECONDS};
use crate::scheduler::{Cue, Scheduler};
use crate::snapshot::{Monitor, Snapshot};
use crate::voicer::{Voicer, set_busses};
use crate::wall::{self, Mapping};

const TICK: Duration = Duration::from_millis(5);
/// Late and lost voices are told at most this often.
const REPORT_INTERVAL: Duration = Duration::from_secs(5);
/// Onsets that are more than this many seconds overdue are left out, not played in a heap.
const MAX_LATENESS: f64 = 0.5;
/// The most seconds by which the music follows an output at once; the rest comes at double speed.
const MAX_LEAP: f64 = 0.4;
/// Seconds of sound that a card may hold, which must be played out before it is closed.
const CARD_SECONDS: f64 = 0.15;
/// The longest wait for the last sound, from a card that may be dead.
const CLOSING_TIME: Duration = Duration::from_secs(2);
/// What is left of a meter's reading after a second.
const METER_FALL: f32 = 0.01;

pub(super) enum Message {
    Actions(Vec<Action>),
    /// Use this output from now on. Its first frame came this many seconds after the first output's.
    Output(Box<Connection>, f64),
    /// There can be no output.
    Failed(io::Error),
    Stop,
}

pub(super) struct Control {
    pub(super) scheduler: Scheduler,
    pub(super) loader: Loader,
    pub(super) recorder: Option<Recorder>,
    pub(super) band: Band,
    /// In seconds, like the latency.
    pub(super) lookahead: f64,
    pub(super) latency: f64,
    pub(super) notices: Sender<Notice>,
    /// For other threads to read. While one does, it is not brought up to date.
    pub(super) moment: Arc<Mutex<Moment>>,
    pub(super) monitor: Monitor,
}

impl Control {
    pub(super) fn run(mut self, messages: &Receiver<Message>) -> io::Result<()> {
        let mut voicer = Voicer::default();
        let mut output: Option<Output> = None;
        let result = loop {
            match messages.recv_timeout(TICK) {
                Ok(Message::Actions(actions)) => self.apply(actions, output.as_mut()),
                Ok(Message::Output(connection, epoch)) => {
                    output = Some(self.connect(*connection, epoch, output.map(|old| old.start)));
                }
                Ok(Message::Failed(error)) => break Err(error),
                Ok(Message::Stop) | Err(RecvTimeoutError::Disconnected) => break Ok(()),
                Err(RecvTimeoutError::Timeout) => {}
            }
            let Some(output) = &mut output else { continue };
            self.schedule(output, &mut voicer);
            let notices = [self.scheduler.notices(), voicer.notices()];
            self.tell(notices.into_iter().flatten());
            if output.reported_at.elapsed() >= REPORT_INTERVAL {
                let unsent = self.band.report();
                self.tell(output.report().chain(unsent));
            }
            if self.is_over(output) {
                break Ok(());
            }
        };
        if let Some(output) = &mut output {
            output.connection.engine.fade_out(FADE);
        }
        let unsent = self.band.report();
        self.tell(unsent);
        self.band.midi = None;
        if let Some(output) = &mut output {
            output.play_out();
            self.tell(output.report());
        }
        self.recorder.into_iter().for_each(Recorder::finish);
        result
    }

    fn apply(&mut self, actions: Vec<Action>, output: Option<&mut Output>) {
        let panics = actions.iter().any(|action| matches!(action, Action::Panic));
        let hushes = actions.iter().any(|action| matches!(action, Action::Hush));
        let mutes = (actions.iter()).any(|action| matches!(action, Action::Mute(_, true)));
        let seconds = self.scheduler.seconds();
        self.scheduler.apply(actions);
        let Some(output) = output else { return };
        if panics {
            output.cut(seconds);
        }
        // The stage view hushes by muting every stream.
        let all_muted = || (self.scheduler.snapshot(seconds).lanes.iter()).all(|lane| lane.mute);
        if let Some(midi) = &mut self.band.midi
            && (panics || hushes || mutes && all_muted())
        {
            midi.hush(output.wall_zero() + self.latency + seconds);
        }
    }

    /// Does what other programs have asked for.
    fn run_errands(&mut self, output: &mut Output, voicer: &mut Voicer, zero: f64) {
        let present = Present {
            unix_zero: zero + wall::unix_offset(),
            earliest: output.now + output.least_lookahead(),
        };
        for errand in self.band.inbox.errands(&self.scheduler, present) {
            match errand {
                Errand::Act(actions) => self.apply(actions, Some(output)),
                Errand::Play(cue) if self.band.share(&cue, zero) => {
                    output.play(&cue, &self.loader, voicer);
                }
                Errand::Play(_) => {}
                Errand::SetBus(change) => {
                    set_busses(&[change], &mut output.connection.engine, output.zero);
                }
            }
        }
    }

    /// Takes up an output. `start` is when cycle 0 began, unless it has yet to.
    fn connect(&mut self, mut connection: Connection, epoch: f64, start: Option<f64>) -> Output {
        let rate = f64::from(connection.engine.rate());
        let least = connection.engine_lookahead + 2 * connection.status.largest_buffer();
        let earliest = connection.status.frames() + ((self.lookahead * rate) as u64).max(least);
        let first_frame = connection.engine.block_start(earliest);
        if let (Some(recorder), Some(frames)) = (&self.recorder, connection.recording.take()) {
            recorder.follow(Feed {
                frames,
                rate: connection.engine.rate(),
                skip: first_frame as usize,
            });
        }
        let first_seconds = epoch + first_frame as f64 / rate;
        if let Some(start) = start {
            self.scheduler.seek(first_seconds - start);
        }
        let start = start.unwrap_or(first_seconds);
        let now = wall::now();
        let guess = now - connection.status.frames() as f64 / rate;
        Output {
            wall: Mapping::new(connection.status.take_origin().unwrap_or(guess), now),
            connection,
            start,
            zero: ((start - epoch) * rate).round() as i64,
            now: first_seconds - start - self.lookahead,
            leap: MAX_LEAP,
            read_at: Instant::now(),
            levels: [0.0; ORBITS],
            waiting: Vec::new(),
            reported: Counters::default(),
            reported_at: Instant::now(),
        }
    }

    fn schedule(&mut self, output: &mut Output, voicer: &mut Voicer) {
        self.loader.refresh();
        output.read_clock();
        let behind = output.now - self.scheduler.seconds();
        if behind > MAX_LATENESS && !self.scheduler.has_ended() {
            self.scheduler.seek(output.now + self.lookahead);
            self.tell([Notice::Skipped(behind + self.lookahead)]);
        }
        for cue in mem::take(&mut output.waiting) {
            if cue.seconds + MAX_LATENESS > output.now {
                output.play(&cue, &self.loader, voicer);
            }
        }
        let horizon = output.now + self.lookahead.max(output.least_lookahead());
        let zero = output.wall_zero() + self.latency;
        self.band.prepare(&mut self.scheduler, zero);
        self.run_errands(output, voicer, zero);
        self.scheduler.advance(horizon, |cue| {
            if self.band.share(cue, zero) {
                output.play(cue, &self.loader, voicer);
            }
        });
        self.band.follow(&self.scheduler, zero);
        set_busses(
            self.scheduler.bus_changes(),
            &mut output.connection.engine,
            output.zero,
        );
        output.connection.engine.collect();
        if let Ok(mut moment) = self.moment.try_lock() {
            *moment = self.scheduler.moment();
        }
        self.monitor.update(|snapshot| {
            let Counters { voices, late, .. } = output.connection.engine.counters();
            *snapshot = Snapshot {
                voices,
                load: output.connection.status.load(),
                late,
                levels: output.levels,
                ..self.scheduler.snapshot(wall::now() - zero)
            };
        });
    }

    /// Whether the last cycle has been played, and its tails.
    fn is_over(&self, output: &Output) -> bool {
        let tail = output.now - self.scheduler.seconds();
        if !self.scheduler.has_ended() || tail < 0.0 {
            return false;
        }
        self.tell((tail > MAX_TAIL_SECONDS).then_some(Notice::TailCut));
        tail > MAX_TAIL_SECONDS
            || (output.waiting.is_empty()
                && output.connection.engine.is_silent()
                && self.band.midi.as_ref().is_none_or(Midi::is_silent))
    }

    fn tell(&self, notices: impl IntoIterator<Item = Notice>) {
        for notice in notices {
            let _ = self.notices.send(notice);
        }
    }
}

/// The present output, as the control thread sees it.
struct Output {
    connection: Connection,
    wall: Mapping,
    /// Seconds from the first output's first frame to the start of cycle 0.
    start: f64,
    /// The frame of this output on which cycle 0 starts.
    zero: i64,
    /// Seconds played since the start of cycle 0.
    now: f64,
    /// Seconds by which `now` may still leap.
    leap: f64,
    read_at: Instant,
    levels: [f32; ORBITS],
    /// Cues whose sounds are still loading.
    waiting: Vec<Cue>,
    reported: Counters,
    reported_at: Instant,
}

impl Output {
    fn rate(&self) -> f64 {
        f64::from(self.connection.engine.rate())
    }

    /// The wall time at which the card plays the start of cycle 0.
    fn wall_zero(&self) -> f64 {
        self.wall.origin() + self.zero as f64 / self.rate()
    }

    /// A failing card may take frames as fast as they can be made. The music must not race with it.
    fn read_clock(&mut self) {
        let elapsed = mem::replace(&mut self.read_at, Instant::now())
            .elapsed()
            .as_secs_f64();
        let played = (self.connection.status.frames() as i64 - self.zero) as f64 / self.rate();
        let allowed = self.leap + 2.0 * elapsed;
        let now = played.min(self.now + allowed);
        self.leap = (allowed - (now - self.now)).min(MAX_LEAP);
        self.now = now;
        if let Some(origin) = self.connection.status.take_origin() {
            self.wall.observe(origin, wall::now());
        }
        let fall = METER_FALL.powf(elapsed as f32);
        let peaks = self.connection.engine.take_peaks();
        for (level, peak) in self.levels.iter_mut().zip(peaks) {
            *level = peak.max(*level * fall);
        }
    }

    /// With less look-ahead than this, in seconds, voices would be late as a rule.
    fn least_lookahead(&self) -> f64 {
        let frames = 2 * self.connection.status.largest_buffer() + self.connection.engine_lookahead;
        frames as f64 / self.rate() + 2.0 * TICK.as_secs_f64()
    }

    fn play(&mut self, cue: &Cue, loader: &Loader, voicer: &mut Voicer) {
        let Some((name, n)) = voicer.sound_of(cue) else {
            return;
        };
        match loader.get(name, n) {
            Lookup::Ready(sound) => voicer.play(cue, sound, &mut self.connection.engine, self.zero),
            Lookup::Loading => self.waiting.push(cue.clone()),
            Lookup::Failed(error) => voicer.cannot_play(error, loader.library()),
        }
    }

    /// Ends every sound that starts before `seconds`.
    fn cut(&mut self, seconds: f64) {
        self.waiting.clear();
        let frame = self.zero + (seconds * self.rate()).round() as i64;
        self.connection.engine.cut(frame.max(0) as u64);
    }

    /// What has gone wrong since the last report.
    fn report(&mut self) -> impl Iterator<Item = Notice> + use<> {
        let counters = self.connection.engine.counters();
        let before = mem::replace(&mut self.reported, counters);
        self.reported_at = Instant::now();
        let gap = self.connection.status.take_unrecorded() as f64 / self.rate();
        Notice::of_engine(before, counters).chain((gap > 0.0).then_some(Notice::RecordingGap(gap)))
    }

    /// Waits until the card has played whatever still sounds.
    fn play_out(&mut self) {
        let deadline = Instant::now() + CLOSING_TIME;
        let wait = |done: &dyn Fn() -> bool| {
            while !done() && Instant::now() < deadline {
                thread::sleep(TICK);
            }
        };
        wait(&|| self.connection.engine.is_silent());
        let status = &self.connection.status;
        let heard = status.frames() + (CARD_SECONDS * self.rate()) as u64;
        wait(&|| status.frames() >= heard);
    }
}

#[cfg(test)]
mod tests {
    use tidal_lang::{Options, Piece, Source};
    use tidal_sampler::Library;

    use super::super::{Listen, PlaySettings, callback};
    use super::*;

    #[test]
    fn on_a_new_output_with_another_rate_the_beat_stays_where_it_was() {
        let source = Source::new("piece.tidal", "setcps 1\n\nd1 $ s \"bd*4\" # sustain 0.01");
        let mut scheduler = Scheduler::new();
        scheduler.apply(Piece::load(source, Options::default()).1.actions);
        let library = Library::built_in();
        library.load("bd", 0.0).unwrap();
        let settings = PlaySettings {
            listen: Listen::Off,
            ..PlaySettings::default()
        };
        let mut control = Control {
            moment: Arc::new(Mutex::new(scheduler.moment())),
            scheduler,
            loader: Loader::spawn(library).unwrap(),
            recorder: None,
            band: Band::new(&settings, Monitor::default(), std::sync::mpsc::channel().0).unwrap(),
            lookahead: 0.1,
            latency: 0.0,
            monitor: Monitor::default(),
            notices: std::sync::mpsc::channel().0,
        };
        let (mut start, mut beats) = (None, Vec::new());
        for (rate, epoch) in [(48_000, 0.0), (44_100, 7.31)] {
            let (mut callback, connection) = callback::connect(rate, 0, false);
            let mut output = control.connect(connection, epoch, start);
            start = Some(output.start);
            let mut heard: Vec<[f32; 2]> = Vec::with_capacity(1 << 14);
            for _ in 0..32 {
                control.schedule(&mut output, &mut Voicer::default());
                callback.play(512, &mut |block| heard.extend(block));
            }
            let first = heard.iter().position(|frame| frame[0] != 0.0).unwrap();
            beats.push(epoch + first as f64 / f64::from(rate) - output.start);
        }
        assert!(
            beats[0].abs() < 1e-4 && (beats[1] - 7.5).abs() < 1e-4,
            "{beats:?}"
        );
    }
}
