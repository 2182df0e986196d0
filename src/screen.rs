//! The whole terminal, for the stage view: taking it over, writing to it, reading keys, and giving it back.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicU8, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError, mpsc};
use std::time::Duration;
use std::{env, mem, thread};

use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
use ratatui::buffer::Buffer;
use ratatui::crossterm::event::{self, Event};
use ratatui::crossterm::{cursor, execute, style, terminal};

/// The longest that the end of the program waits for a terminal that takes no output.
const PATIENCE: Duration = Duration::from_secs(2);
/// How often the reader of keys looks whether the stage has closed.
const KEY_WAIT_MILLISECONDS: u8 = 100;

/// The stage opens once at most, so that a late start cannot undo [`restore`].
static STATE: AtomicU8 = AtomicU8::new(UNOPENED);
const UNOPENED: u8 = 0;
const OPEN: u8 = 1;
const CLOSED: u8 = 2;

/// Held to write, so that no frame follows the return to the usual screen.
static WRITING: Mutex<()> = Mutex::new(());

/// Whether a person can see the stage and press its keys.
pub(crate) fn is_possible() -> bool {
    io::stdin().is_terminal()
        && io::stdout().is_terminal()
        && io::stderr().is_terminal()
        && env::var_os("TERM").is_none_or(|name| name != "dumb")
        && !is_background_job()
        && terminal::size().is_ok_and(|(columns, rows)| columns > 0 && rows > 0)
}

pub(crate) fn is_open() -> bool {
    STATE.load(Ordering::SeqCst) == OPEN
}

/// Gives the terminal back as it was, from any thread. False if it takes no output.
pub(crate) fn restore() -> bool {
    // A second caller may be about to exit, so it waits for the first.
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock();
    if STATE.swap(CLOSED, Ordering::SeqCst) != OPEN {
        return true;
    }
    let is_listening = patiently(|| {
        let _pen = pen();
        let _ = execute!(io::stdout(), event::DisableBracketedPaste);
        let (plain, leave) = (style::ResetColor, terminal::LeaveAlternateScreen);
        let _ = execute!(io::stdout(), plain, leave, cursor::Show);
    });
    let _ = terminal::disable_raw_mode();
    is_listening
}

/// Does some writing, unless the terminal holds it up for long. Says whether it was done.
pub(crate) fn patiently(write: impl FnOnce() + Send + 'static) -> bool {
    let (done, wait) = mpsc::channel();
    let _ = thread::Builder::new().spawn(move || {
        write();
        done.send(())
    });
    wait.recv_timeout(PATIENCE).is_ok()
}

fn pen() -> MutexGuard<'static, ()> {
    WRITING.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) struct Screen(Terminal<CrosstermBackend<Frames>>);

impl Screen {
    pub(crate) fn open() -> io::Result<Self> {
        let pen = pen();
        if (STATE.compare_exchange(UNOPENED, OPEN, Ordering::SeqCst, Ordering::SeqCst)).is_ok() {
            terminal::enable_raw_mode()?;
            let clear = terminal::Clear(terminal::ClearType::All);
            execute!(
                io::stdout(),
                terminal::EnterAlternateScreen,
                clear,
                cursor::Hide
            )?;
            // So that code pasted into the wrong window presses no keys.
            let _ = execute!(io::stdout(), event::EnableBracketedPaste);
        }
        drop(pen);
        Terminal::new(CrosstermBackend::new(Frames::default())).map(Self)
    }

    /// Writes what another program has drawn.
    pub(crate) fn write(&mut self, bytes: &[u8]) {
        let backend = self.0.backend_mut();
        let _ = backend.write_all(bytes).and_then(|()| backend.flush());
    }

    /// Writes what differs from the last frame, or with `afresh` everything.
    pub(crate) fn draw(&mut self, afresh: bool, paint: impl FnOnce(&mut Buffer)) -> io::Result<()> {
        if afresh {
            let size = self.0.size()?;
            self.0.resize(size.into())?;
        }
        self.0.draw(|frame| paint(frame.buffer_mut())).map(drop)
    }
}

/// Writes a frame at a time, and nothing once the stage has closed.
#[derive(Default)]
struct Frames(Vec<u8>);

impl Write for Frames {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        let (frame, _pen) = (mem::take(&mut self.0), pen());
        if is_open() {
            // A failure must not reach ratatui, which prints it when dropped and panics if it cannot.
            let _ = (io::stdout().write_all(&frame)).and_then(|()| io::stdout().flush());
        }
        Ok(())
    }
}

/// Waits for a key or a change of size. None when the stage has closed or the terminal is gone.
pub(crate) fn next_event() -> Option<Event> {
    let mut wait = 0;
    while is_open() && is_alive_after_waiting(wait) {
        if !event::poll(Duration::from_millis(1)).ok()? {
            wait = KEY_WAIT_MILLISECONDS;
        } else {
            return event::read().ok();
        }
    }
    None
}

/// Waits for input here, since crossterm spins for ever on a terminal that has hung up.
#[cfg(unix)]
fn is_alive_after_waiting(milliseconds: u8) -> bool {
    use nix::poll::{PollFd, PollFlags, poll};
    use std::os::fd::AsFd;

    let input = io::stdin();
    let mut watched = [PollFd::new(input.as_fd(), PollFlags::POLLIN)];
    let _ = poll(&mut watched, milliseconds);
    let gone = PollFlags::POLLHUP | PollFlags::POLLERR;
    (watched[0].revents()).is_none_or(|events| !events.intersects(gone))
}

#[cfg(not(unix))]
fn is_alive_after_waiting(milliseconds: u8) -> bool {
    event::poll(Duration::from_millis(milliseconds.into())).is_ok()
}

/// The system would suspend such a job, and its music, for taking the terminal.
#[cfg(unix)]
fn is_background_job() -> bool {
    nix::unistd::tcgetpgrp(io::stdin()).is_ok_and(|group| group != nix::unistd::getpgrp())
}

#[cfg(not(unix))]
fn is_background_job() -> bool {
    false
}
