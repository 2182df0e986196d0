//! The control thread: it tells the transport the time, and keeps it a look-ahead in front of the output.
//!
//! While the music plays, it waits for no file, no terminal and no device, and it does a bounded amount
//! of work in each tick. What may take longer goes to the thread of [`Chores`].

use std::io;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use tidal_action::Moment;
use tidal_pattern::{Time, freeing};
use tidal_sampler::{Loader, SoundError};
use tidal_transport::{Batch, Fact, Notice, Snapshot, Sounds, Transport};

use super::chores::Chores;
use super::external::External;
use super::inbox::{Inbox, Present};
use super::keeper::{InputFeed, Keeper};
use super::playback::{Playback, TICK};
use super::recorder::{Feed, Recorder};
use super::saving::Saving;
use crate::audio::Connection;
use crate::midi::Midi;
use crate::monitor::Monitor;
use crate::wall;

/// Late and lost voices are told at most this often.
const REPORT_INTERVAL: Duration = Duration::from_secs(5);
/// After a quiet spell, they are told within this time.
const CHECK_INTERVAL: Duration = Duration::from_millis(500);
/// The parts of patterns and values that one tick may free, which takes about a millisecond.
const FREED_A_TICK: u64 = 20_000;
/// The most unknown sounds for which a known one is suggested. Each is compared with every bank.
const MAX_SUGGESTIONS: usize = 64;
/// The longest wait for the last suggestions.
const CHORES_PATIENCE: Duration = Duration::from_secs(1);

pub(super) enum Message {
    Fact(Fact),
    /// Actions that wait for a multiple of this many cycles, with any that wait already.
    Launch(Vec<Batch>, Option<Time>),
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
    pub(super) keeper: Option<Keeper>,
    pub(super) external: External,
    pub(super) chores: Chores,
    /// How many suggestions have been looked for.
    pub(super) suggestions: usize,
    pub(super) saving: Saving,
    /// Whether the sound goes to SuperDirt, and the user has yet to be told what that means for the mixer.
    pub(super) warns_of_mixer: bool,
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
        let mut report_at = Instant::now();
        self.transport.keep_in_time(wall::now);
        let mut freeing = freeing::Limit::new(FREED_A_TICK);
        let result = loop {
            let left_over = freeing.renew();
            if !left_over.is_empty() {
                self.chores.free(left_over);
            }
            match wall::receive(messages, TICK) {
                Ok(Message::Fact(fact)) => self.transport.carry_out(fact),
                Ok(Message::Launch(batches, period)) => self.transport.launch_all(batches, period),
                Ok(Message::Output(connection, epoch)) => {
                    output = Some(self.connect(*connection, epoch, output.map(|old| old.start)));
                }
                Ok(Message::Failed(error)) => break Err(error),
                Ok(Message::Stop) | Err(RecvTimeoutError::Disconnected) => break Ok(()),
                Err(RecvTimeoutError::Timeout) => {}
            }
            let Some(output) = &mut output else {
                self.monitor
                    .update(|| self.transport.snapshot(-self.lookahead));
                continue;
            };
            self.tick(output);
            let is_over = self.is_over(output);
            let notices = self.transport.notices();
            self.tell(notices);
            if Instant::now() >= report_at {
                let has_told = self.report(output);
                report_at = Instant::now()
                    + if has_told {
                        REPORT_INTERVAL
                    } else {
                        CHECK_INTERVAL
                    };
            }
            if is_over {
                break Ok(());
            }
        };
        self.transport.fade_out();
        let unsent = self.external.report();
        self.tell(unsent);
        self.external.midi = None;
        if let Some(output) = &mut output {
            output.play_out(&self.transport);
            self.report(output);
        }
        self.transport.log_stop();
        self.saving.finish(&mut self.transport);
        self.chores.wait(CHORES_PATIENCE);
        self.recorder.take().into_iter().for_each(Recorder::finish);
        self.keeper.take().into_iter().for_each(Keeper::finish);
        let chores = self.chores.clone();
        drop(self);
        chores.free(freeing.renew());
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
        if let (Some(keeper), Some(blocks)) = (&self.keeper, connection.kept_input.take()) {
            keeper.follow(InputFeed {
                blocks,
                rate: connection.engine.rate(),
                zero: playback.zero,
            });
        }
        let sounds = Sounds::Background(self.loader.clone());
        (self.transport).connect(connection.engine, playback.zero, sounds);
        playback
    }

    fn tick(&mut self, output: &mut Playback) {
        output.read_clock();
        // An old library is freed only once no loader has it.
        self.loader.refresh();
        let zero = output.wall_zero() + self.latency;
        let present = Present {
            unix_zero: zero + wall::unix_offset(),
            earliest: output.now + output.least_lookahead(),
        };
        let horizon = present.earliest.max(output.now + self.lookahead);
        let transport = &mut self.transport;
        self.external.prepare(transport, &mut self.inbox, zero);
        self.inbox.deliver(transport, present);
        transport.advance(output.now, horizon, &mut self.external);
        self.saving.take(transport, output.now);

        if let Ok(mut moment) = self.moment.try_lock() {
            *moment = transport.scheduler().moment();
        }
        self.monitor.update(|| {
            let mut snapshot = transport.snapshot(wall::now() - zero);
            (snapshot.load, snapshot.dropouts) = (output.load(), output.dropouts());
            snapshot.levels = transport.take_peaks();
            (snapshot.mix_level, snapshot.input_level) = transport.take_outer_peaks();
            if self.warns_of_mixer && uses_mixer(&snapshot) {
                self.warns_of_mixer = false;
                let _ = self.notices.send(Notice::MixerElsewhere);
            }
            snapshot
        });
    }

    /// Whether the last cycle has been played, and its tails.
    fn is_over(&mut self, output: &Playback) -> bool {
        let is_early = (self.transport.end_seconds()).is_none_or(|end| output.now < end);
        if is_early || !self.transport.scheduler().has_ended() {
            return false;
        }
        if self
            .transport
            .saving_until()
            .is_some_and(|end| output.now < end)
        {
            return false;
        }
        self.transport.limit_tail(output.now)
            || self.transport.is_silent() && self.external.midi.as_ref().is_none_or(Midi::is_silent)
    }

    /// Tells what has been lost since the last report. Gives whether there was anything.
    fn report(&mut self, output: &mut Playback) -> bool {
        let mut losses = self.transport.report();
        losses.extend(output.report());
        losses.extend(self.external.report());
        let is_any = !losses.is_empty();
        self.tell(losses);
        is_any
    }

    fn tell(&mut self, notices: Vec<Notice>) {
        for notice in notices {
            match notice {
                Notice::Sound {
                    error: SoundError::Unknown { name },
                    nearest: None,
                } if self.suggestions < MAX_SUGGESTIONS => self.tell_with_suggestion(name),
                other => drop(self.notices.send(other)),
            }
        }
    }

    fn tell_with_suggestion(&mut self, name: String) {
        self.suggestions += 1;
        let (library, notices) = (self.loader.library().clone(), self.notices.clone());
        self.chores.add(move || {
            let nearest = library.nearest_name(&name).map(str::to_owned);
            let error = SoundError::Unknown { name };
            let _ = notices.send(Notice::Sound { error, nearest });
        });
    }
}

fn uses_mixer(snapshot: &Snapshot) -> bool {
    let mut levels = (snapshot.lanes.iter().map(|lane| lane.fader)).chain([snapshot.volume]);
    !snapshot.sections.is_empty() || levels.any(|level| level != 1.0)
}

#[cfg(test)]
mod tests {
    use tidal_lang::{Options, Piece, Source};
    use tidal_sampler::Library;

    use super::super::{Listen, PlaySettings};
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
        let chores = Chores::start().unwrap();
        let inbox = Inbox::new(
            &settings,
            chores.clone(),
            Monitor::default(),
            notices.clone(),
        );
        let inbox = inbox.unwrap();
        let mut control = Control {
            moment: Arc::new(Mutex::default()),
            transport,
            loader: Loader::spawn(library).unwrap(),
            recorder: None,
            keeper: None,
            external: External::new(
                &settings,
                &inbox,
                chores.clone(),
                Monitor::default(),
                notices.clone(),
            )
            .unwrap(),
            inbox,
            chores,
            suggestions: 0,
            saving: Saving::new(None, notices.clone()).unwrap(),
            warns_of_mixer: false,
            lookahead: 0.1,
            latency: 0.0,
            monitor: Monitor::default(),
            notices,
        };
        let (mut start, mut beats) = (None, Vec::new());
        for (rate, epoch) in [(48_000, 0.0), (44_100, 7.31)] {
            let (mut callback, connection) = crate::audio::connect(rate, Default::default());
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
