//! The thread that sends each message when it is due. Times are wall times.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::Duration;
use std::{io, mem};

use tidal_transport::Notice;

use super::message::Message;
use super::ports::SendMessage;
use super::timeline::Timeline;
use crate::driver_messages::hide_driver_messages;
use crate::wall::{self, wait_until};

/// The most messages that wait, for all ports together.
pub(super) const MAX_WAITING: usize = 16_384;
/// The longest sleep, in seconds.
const IDLE: f64 = 1.0;
/// A driver may lose what it still holds when its port is closed.
const FLUSH: Duration = Duration::from_millis(50);
/// The longest wait for a port that may be stuck.
const CLOSE_PATIENCE: Duration = Duration::from_secs(1);

enum Job {
    Send(usize, f64, Message),
    Hush(f64),
    Plug(usize, Option<SendMessage>),
    Close,
}

/// Only dropping it waits.
pub(super) struct Sender {
    jobs: mpsc::Sender<Job>,
    /// Messages are counted, and the channel has no bound, so that a hush always gets through.
    backlog: Arc<AtomicUsize>,
    lost: u64,
    busy_until: f64,
    thread: JoinHandle<()>,
}

/// Connects the sender's ports, and disconnects them.
pub(super) struct PortSwitch(mpsc::Sender<Job>);

impl PortSwitch {
    pub(super) fn plug(&self, port: usize, send: Option<SendMessage>) {
        let _ = self.0.send(Job::Plug(port, send));
    }
}

impl Sender {
    /// Ports are known by their place in `ports`.
    pub(super) fn start(ports: &[String], notices: mpsc::Sender<Notice>) -> io::Result<Self> {
        let (jobs, received) = mpsc::channel();
        let backlog = Arc::new(AtomicUsize::new(0));
        let describe = |name: &String| {
            let output = OutputPort {
                name: name.clone(),
                send: None,
                has_failed: false,
                notices: notices.clone(),
            };
            (Timeline::default(), output)
        };
        let (outputs, counted) = (ports.iter().map(describe).collect(), backlog.clone());
        let thread = thread::Builder::new().name("midi".into());
        Ok(Self {
            thread: thread.spawn(move || run(outputs, &received, &counted))?,
            jobs,
            backlog,
            lost: 0,
            busy_until: 0.0,
        })
    }

    pub(super) fn switch(&self) -> PortSwitch {
        PortSwitch(self.jobs.clone())
    }

    pub(super) fn send(&mut self, port: usize, time: f64, message: Message) {
        if self.backlog.load(Relaxed) >= MAX_WAITING {
            self.lost += 1;
            return;
        }
        self.backlog.fetch_add(1, Relaxed);
        self.busy_until = self.busy_until.max(match message {
            Message::Note(_, seconds) => time + seconds,
            Message::Bytes(_) => time,
        });
        let _ = self.jobs.send(Job::Send(port, time, message));
    }

    pub(super) fn hush(&mut self, time: f64) {
        self.busy_until = self.busy_until.min(time);
        let _ = self.jobs.send(Job::Hush(time));
    }

    pub(super) fn is_silent(&self) -> bool {
        wall::now() >= self.busy_until && self.backlog.load(Relaxed) == 0
    }

    pub(super) fn take_lost(&mut self) -> u64 {
        mem::take(&mut self.lost)
    }
}

impl Drop for Sender {
    fn drop(&mut self) {
        let _ = self.jobs.send(Job::Close);
        wait_until(CLOSE_PATIENCE, || self.thread.is_finished());
    }
}

struct OutputPort {
    name: String,
    send: Option<SendMessage>,
    has_failed: bool,
    notices: mpsc::Sender<Notice>,
}

impl OutputPort {
    fn send(&mut self, bytes: &[u8]) {
        if let Some(Err(reason)) = self.send.as_mut().map(|send| send(bytes))
            && !mem::replace(&mut self.has_failed, true)
        {
            let _ = self.notices.send(Notice::CannotSend {
                target: format!("the MIDI port `{}`", self.name),
                error: io::Error::other(reason),
            });
        }
    }
}

fn run(mut outputs: Vec<(Timeline, OutputPort)>, jobs: &Receiver<Job>, backlog: &AtomicUsize) {
    hide_driver_messages();
    let waiting =
        |outputs: &[(Timeline, OutputPort)]| outputs.iter().map(|it| it.0.len()).sum::<usize>();
    let mut counted = 0;
    loop {
        let next = outputs
            .iter()
            .filter_map(|(timeline, _)| timeline.next_time());
        let sleep = (next.fold(f64::INFINITY, f64::min) - wall::now()).clamp(0.0, IDLE);
        match wall::receive(jobs, Duration::from_secs_f64(sleep)) {
            Ok(Job::Send(port, time, message)) => {
                outputs[port].0.add(time, message);
                counted += 1;
            }
            Ok(Job::Hush(time)) => outputs
                .iter_mut()
                .for_each(|(timeline, _)| timeline.hush(time)),
            Ok(Job::Plug(port, send)) => {
                let output = &mut outputs[port].1;
                (output.send, output.has_failed) = (send, false);
            }
            Ok(Job::Close) | Err(RecvTimeoutError::Disconnected) => break,
            Err(RecvTimeoutError::Timeout) => {}
        }
        for (timeline, output) in &mut outputs {
            timeline.play(wall::now(), |_, bytes| output.send(&bytes));
        }
        // Hushes wait too, and were never counted.
        let left = counted.min(waiting(&outputs));
        backlog.fetch_sub(mem::replace(&mut counted, left) - left, Relaxed);
    }
    for (timeline, output) in &mut outputs {
        timeline.close(|bytes| output.send(&bytes));
    }
    thread::sleep(FLUSH);
}
