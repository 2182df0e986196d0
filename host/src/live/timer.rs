//! Stands in for a card, so that time and the recording go on.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::audio::Callback;

/// It runs until it is dropped.
pub(super) struct Timer {
    stop: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl Timer {
    const PERIOD: Duration = Duration::from_millis(5);

    pub(super) fn start(mut callback: Callback, rate: u32) -> io::Result<Self> {
        let stop = Arc::new(AtomicBool::new(false));
        let stopped = stop.clone();
        let frames = (Self::PERIOD.as_secs_f64() * f64::from(rate)).ceil();
        let period = Duration::from_secs_f64(frames / f64::from(rate));
        let thread = thread::Builder::new().name("timer".into()).spawn(move || {
            let mut due = Instant::now();
            while !stopped.load(Ordering::Relaxed) {
                callback.note_delay(Duration::ZERO);
                callback.play(frames as usize, &mut |_| {});
                // After a stall it loses the time: catching up would outrun the scheduler.
                let now = Instant::now();
                due = (due + period).max(now.checked_sub(10 * period).unwrap_or(now));
                thread::sleep(due.saturating_duration_since(now));
            }
        })?;
        Ok(Self {
            stop,
            thread: Some(thread),
        })
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        self.stop.store(true, Ordering::Relaxed);
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}
