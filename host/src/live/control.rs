//! The control thread: it tells the transport the time, and keeps it a look-ahead in front of the output.
//!
//! While the music plays, it waits for no file, no terminal and no device.

use std::io;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use tidal_action::{Action, Moment};
use tidal_sampler::Loader;
use tidal_transport::{Notice, Sounds, Transport};

use super::callback::Connection;
use super::external::External;
use super::inbox::{Inbox, Present};
use super::playback::{Playback, TICK};
use super::recorder::{Feed, Recorder};
use crate::midi::Midi;
use crate::monitor::Monitor;
use crate::wall;

/// Late and lost voices are told at most this often.
const REPORT_INTERVAL: Duration = Duration::from_secs(5);

pub(super) enum Message {
    Actions(Vec<Action>),
    /// Use this output from now on. Its first frame came this many seconds after the first output's.
    Output(Box<Connection>, f64),
    /// There can be no output.
    Failed(io::Error),
    Stop,
}

pub(super) struct Control {
    pub(super) transport: Transport,
    pub(super) inbox: Inbox,
    pub(super) loader: Loader,
    pub(super) recorder: Option<Recorder>,
    pub(super) external: External,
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
        let mut output: Option<Playback> = None;
        let mut reported_at = Instant::now();
        let result = loop {
            match messages.recv_timeout(TICK) {
                Ok(Message::Actions(actions)) => drop(self.transport.apply(actions)),
                Ok(Message::Output(connection, epoch)) => {
                    output = Some(self.connect(*connection, epoch, output.map(|old| old.start)));
                }
                Ok(Message::Failed(error)) => break Err(error),
                Ok(Message::Stop) | Err(RecvTimeoutError::Disconnected) => break Ok(()),
                Err(RecvTimeoutError::Timeout) => {}
            }
            let Some(output) = &mut output else { continue };
            self.tick(output);
            let is_over = self.is_over(output);
            let notices = self.transport.notices();
            self.tell(notices);
            if reported_at.elapsed() >= REPORT_INTERVAL {
                reported_at = Instant::now();
                self.report(output);
            }
            if is_over {
                break Ok(());
            }
        };
        self.transport.fade_out();
        let unsent = self.external.report();
        self.tell(unsent);
        self.external.midi = None;
        if let Some(output) = &output {
            output.play_out(&self.transport);
            self.report(output);
        }
        self.recorder.into_iter().for_each(Recorder::finish);
        result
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
            self.transport.seek(first_seconds - start);
        }
        let start = start.unwrap_or(first_seconds);
        let now = first_seconds - start - self.lookahead;
        let playback = Playback::new(&connection, epoch, start, now);
        let sounds = Sounds::Background(self.loader.clone());
        (self.transport).connect(connection.engine, playback.zero, sounds);
        playback
    }

    fn tick(&mut self, output: &mut Playback) {
        output.read_clock();
        let zero = output.wall_zero() + self.latency;
        let present = Present {
            unix_zero: zero + wall::unix_offset(),
            earliest: output.now + output.least_lookahead(),
        };
        let horizon = present.earliest.max(output.now + self.lookahead);
        let transport = &mut self.transport;
        self.external.prepare(transport, &mut self.inbox, zero);
        self.inbox.deliver(transport, &mut self.external, present);
        transport.advance(output.now, horizon, &mut self.external);

        if let Ok(mut moment) = self.moment.try_lock() {
            *moment = transport.scheduler().moment();
        }
        self.monitor.update(|| {
            let mut snapshot = transport.snapshot(wall::now() - zero);
            snapshot.load = output.load();
            (snapshot, transport.take_peaks())
        });
    }

    /// Whether the last cycle has been played, and its tails.
    fn is_over(&mut self, output: &Playback) -> bool {
        let scheduler = self.transport.scheduler();
        if !scheduler.has_ended() || output.now < scheduler.seconds() {
            return false;
        }
        self.transport.limit_tail(output.now)
            || self.transport.is_silent() && self.external.midi.as_ref().is_none_or(Midi::is_silent)
    }

    fn report(&mut self, output: &Playback) {
        let (lost, unsent) = (self.transport.report(), self.external.report());
        self.tell(lost.into_iter().chain(output.report()).chain(unsent));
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
        let mut transport = Transport::default();
        transport.apply(Piece::load(source, Options::default()).1.actions);
        let library = Library::built_in();
        library.load("bd", 0.0).unwrap();
        let settings = PlaySettings {
            listen: Listen::Off,
            ..PlaySettings::default()
        };
        let notices = std::sync::mpsc::channel().0;
        let inbox = Inbox::new(&settings, notices.clone()).unwrap();
        let mut control = Control {
            moment: Arc::new(Mutex::default()),
            transport,
            loader: Loader::spawn(library).unwrap(),
            recorder: None,
            external: External::new(&settings, &inbox, Monitor::default(), notices.clone())
                .unwrap(),
            inbox,
            lookahead: 0.1,
            latency: 0.0,
            monitor: Monitor::default(),
            notices,
        };
        let (mut start, mut beats) = (None, Vec::new());
        for (rate, epoch) in [(48_000, 0.0), (44_100, 7.31)] {
            let (mut callback, connection) = callback::connect(rate, 0, false);
            let mut output = control.connect(connection, epoch, start);
            start = Some(output.start);
            let mut heard: Vec<[f32; 2]> = Vec::with_capacity(1 << 14);
            for _ in 0..32 {
                control.tick(&mut output);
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
