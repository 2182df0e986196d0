//! The stage view: the music, shown on the whole terminal while it plays.
//!
//! One thread draws and another reads keys. They share a [`Board`] with the thread that follows the
//! file, and nobody holds it while waiting for the terminal or running a pattern.

mod board;
mod desk;
mod keys;
mod lane;
mod panels;
mod screen;
mod source;
#[cfg(test)]
mod tests;
mod view;

use std::path::Path;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc as Shared, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};
use std::{io, mem, panic};

use tidal_host::{Monitor, Player, Stopper};
use tidal_lang::{Action, Diagnostic};

use crate::terminal::{self, Message};
use crate::{failure, interrupt};
use board::Board;
use desk::{Command, Desk};
use keys::Request;
use screen::Screen;
use view::View;

pub(crate) use screen::{is_possible, restore as restore_terminal};

const FRAME: Duration = Duration::from_millis(33);
/// After a slow frame, drawing rests this many times as long, which leaves the cores to the sound.
const REST: u32 = 4;
/// Drawing runs the user's patterns.
const DRAWING_STACK_BYTES: usize = 16 << 20;

#[derive(Clone, Default)]
struct SharedBoard(Shared<Mutex<Board>>);

impl SharedBoard {
    fn lock(&self) -> MutexGuard<'_, Board> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Takes every message while it lives. Dropped, it restores the terminal and prints what matters.
pub(crate) struct Stage {
    board: SharedBoard,
    messages: Receiver<Message>,
    commands: (Sender<Command>, Receiver<Command>),
    desk: Desk,
    drawing: Option<JoinHandle<()>>,
}

impl Stage {
    /// Starts to collect messages, and leaves the screen as it is.
    pub(crate) fn prepare() -> Self {
        Self {
            board: SharedBoard::default(),
            messages: terminal::divert(),
            commands: mpsc::channel(),
            desk: Desk::default(),
            drawing: None,
        }
    }

    pub(crate) fn open(&mut self, file: &Path, player: &Player) {
        // Most panics are caught, and the music goes on. One that is not drops the stage, which prints it.
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| match screen::is_open() {
            true => terminal::error(format!("a bug in tidal-synth: {panic}").replace('\n', " ")),
            false => usual(panic),
        }));

        let name = file.file_name().unwrap_or(file.as_os_str());
        let view = View::new(&name.to_string_lossy(), terminal::colour());
        let (board, monitor, stopper) = (self.board.clone(), player.monitor(), player.stopper());
        let commands = self.commands.0.clone();
        let perform = move || {
            let screen = Screen::open()?;
            let (shared, watched) = (board.clone(), monitor.clone());
            (thread::Builder::new().name("keys".into()))
                .spawn(move || listen(&shared, &watched, &commands, &stopper))?;
            draw(screen, view, &board, &monitor)
        };
        let give_up = |error: io::Error| {
            let reason = failure::reason(&error);
            terminal::warning(format_args!("cannot show the stage view: {reason}"));
        };
        let thread = thread::Builder::new()
            .name("stage".into())
            .stack_size(DRAWING_STACK_BYTES)
            .spawn(move || perform().unwrap_or_else(give_up));
        self.drawing = thread.map_err(give_up).ok();
    }

    /// Whether nothing is drawn any more.
    pub(crate) fn has_failed(&self) -> bool {
        self.drawing.as_ref().is_none_or(JoinHandle::is_finished)
    }

    /// Posts new messages and obeys one key. The next key is to see what this one did.
    pub(crate) fn tend(&mut self, player: &Player) {
        if let Ok(command) = self.commands.1.try_recv() {
            player.apply(self.desk.obey(command, &player.monitor().snapshot().lanes));
        }
        self.post_messages();
    }

    /// Takes down the errors that a save has mended. A save does not repeat the errors of unchanged
    /// statements, so `check` is to find all that the file has now.
    pub(crate) fn saved(
        &mut self,
        actions: &[Action],
        player: &Player,
        check: impl FnOnce() -> Vec<Diagnostic>,
    ) {
        player.apply(self.desk.follow(actions));
        self.post_messages();
        let has_errors = self.board.lock().has_errors_in_text();
        let remaining = if has_errors { check() } else { Vec::new() };
        self.board.lock().mend(actions, remaining);
    }

    fn post_messages(&self) {
        let mut board = self.board.lock();
        board.is_hushed = self.desk.is_hushed();
        (self.messages.try_iter()).for_each(|message| board.post(message));
    }
}

impl Drop for Stage {
    fn drop(&mut self) {
        let is_listening = screen::restore();
        terminal::end_diversion();
        self.post_messages();
        let last_words = self.board.lock().last_words();
        if is_listening {
            screen::patiently(move || last_words.iter().for_each(Message::print));
        }
    }
}

fn draw(
    mut screen: Screen,
    mut view: View,
    shared: &SharedBoard,
    monitor: &Monitor,
) -> io::Result<()> {
    while screen::is_open() {
        let started = Instant::now();
        let is_spoilt = mem::take(&mut shared.lock().is_spoilt);
        let (board, snapshot) = (shared.lock().clone(), monitor.snapshot());
        let mut work = Duration::ZERO;
        screen.draw(is_spoilt, |buffer| {
            view.draw(&snapshot, &board, buffer);
            work = started.elapsed();
        })?;
        shared.lock().seen = board.posted;
        thread::sleep(FRAME.saturating_sub(work).max(work * REST));
    }
    Ok(())
}

fn listen(board: &SharedBoard, monitor: &Monitor, commands: &Sender<Command>, stopper: &Stopper) {
    let mut is_stopping = false;
    while let Some(key) = screen::next_key() {
        let lanes = monitor.snapshot().lanes;
        let request = keys::press(key, &mut board.lock(), &lanes);
        match request {
            Some(Request::Desk(command)) => drop(commands.send(command)),
            Some(Request::Quit) if is_stopping => interrupt::exit_at_once(),
            Some(Request::Quit) => {
                is_stopping = true;
                stopper.stop();
            }
            None => {}
        }
    }
    // Without keys there would be no Ctrl-C either.
    screen::restore();
}
