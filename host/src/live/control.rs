//! The control thread: it keeps the scheduler a look-ahead in front of the output.
//!
//! It waits for no file, no terminal and no device.

use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use std::{io, mem};

use tidal_lang::{Action, Moment};
use tidal_sampler::{Counters, Loader};

use super::band::Band;
use super::callback::Connection;
use super::inbox::{Errand, Present};
use super::playback::Playback;
use super::recorder::{Feed, Recorder};
use crate::midi::Midi;
use crate::notice::Notice;
use crate::render::{FADE, MAX_TAIL_SECONDS};
use crate::scheduler::Scheduler;
use crate::snapshot::{Monitor, Snapshot};
use crate::voicer::{Voicer, set_busses};
use crate::wall;

pub(super) const TICK: Duration = Duration::from_millis(5);
/// Late and lost voices are told at most this often.
const REPORT_INTERVAL: Duration = Duration::from_secs(5);
/// Onsets that are more than this many seconds overdue are left out, not played in a heap.
const MAX_LATENESS: f64 = 0.5;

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
        let mut output: Option<Playback> = None;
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

    fn apply(&mut self, actions: Vec<Action>, output: Option<&mut Playback>) {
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
    fn run_errands(&mut self, output: &mut Playback, voicer: &mut Voicer, zero: f64) {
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
    fn connect(&mut self, mut connection: Connection, epoch: f64, start: Option<f64>) -> Playback {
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
        Playback::new(
            connection,
            epoch,
            start,
            first_seconds - start - self.lookahead,
        )
    }

    fn schedule(&mut self, output: &mut Playback, voicer: &mut Voicer) {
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
    fn is_over(&self, output: &Playback) -> bool {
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
