//! The stage view: the music, shown on the whole terminal while it plays.
//!
//! One thread draws and another reads keys. They share a [`StageState`] with the thread that follows the
//! file, and nobody holds it while waiting for the terminal or running a pattern.

mod keys;
mod lane;
mod levels;
mod meter;
mod muting;
mod panels;
mod source;
mod state;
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

use crate::screen::{self, Screen};
use crate::terminal::{self, Message};
use crate::{failure, interrupt};
use keys::Request;
use levels::Levels;
use muting::Muting;
use state::StageState;
use view::View;

const FRAME: Duration = Duration::from_millis(33);
/// After a slow frame, drawing rests this many times as long, which leaves the cores to the sound.
const REST: u32 = 4;
/// Drawing runs the user's patterns.
const DRAWING_STACK_BYTES: usize = 16 << 20;

#[derive(Clone, Default)]
struct SharedState(Shared<Mutex<StageState>>);

impl SharedState {
    fn lock(&self) -> MutexGuard<'_, StageState> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Takes every message while it lives. Dropped, it restores the terminal and prints what matters.
pub(crate) struct Stage {
    state: SharedState,
    messages: Receiver<Message>,
    requests: (Sender<Request>, Receiver<Request>),
    muting: Muting,
    levels: Levels,
    drawing: Option<JoinHandle<()>>,
}

impl Stage {
    /// Starts to collect messages, and leaves the screen as it is.
    pub(crate) fn prepare() -> Self {
        Self {
            state: SharedState::default(),
            messages: terminal::divert(),
            requests: mpsc::channel(),
            muting: Muting::default(),
            levels: Levels::default(),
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
        let (state, monitor, stopper) = (self.state.clone(), player.monitor(), player.stopper());
        let requests = self.requests.0.clone();
        let perform = move || {
            let screen = Screen::open()?;
            let (shared, watched) = (state.clone(), monitor.clone());
            (thread::Builder::new().name("keys".into()))
                .spawn(move || listen(&shared, &watched, &requests, &stopper))?;
            draw(screen, view, &state, &monitor)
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

    /// Posts new messages, and obeys the keys up to one that mutes. The next is to see what that did.
    pub(crate) fn update(&mut self, player: &Player) {
        let (mut snapshot, mut actions) = (None, Vec::new());
        for request in self.requests.1.try_iter() {
            let snapshot = snapshot.get_or_insert_with(|| player.monitor().snapshot());
            match request {
                Request::Level(key) => actions.extend(self.levels.press(key, snapshot)),
                Request::Muting(key) => {
                    actions.extend(self.muting.press(key, &snapshot.lanes));
                    break;
                }
                Request::Quit => {}
            }
        }
        if !actions.is_empty() {
            player.apply(actions);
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
        player.apply(self.muting.follow(actions));
        self.post_messages();
        let has_errors = self.state.lock().has_errors_in_text();
        let remaining = if has_errors { check() } else { Vec::new() };
        self.state.lock().mend(actions, remaining);
    }

    fn post_messages(&self) {
        let mut state = self.state.lock();
        state.is_hushed = self.muting.is_hushed();
        (self.messages.try_iter()).for_each(|message| state.post(message));
    }
}

impl Drop for Stage {
    fn drop(&mut self) {
        let is_listening = screen::restore();
        terminal::end_diversion();
        self.post_messages();
        let closing_messages = self.state.lock().closing_messages();
        if is_listening {
            screen::patiently(move || closing_messages.iter().for_each(Message::print));
        }
    }
}

fn draw(
    mut screen: Screen,
    mut view: View,
    shared: &SharedState,
    monitor: &Monitor,
) -> io::Result<()> {
    while screen::is_open() {
        let started = Instant::now();
        let needs_redraw = mem::take(&mut shared.lock().needs_redraw);
        let (state, snapshot) = (shared.lock().clone(), monitor.snapshot());
        let mut work = Duration::ZERO;
        screen.draw(needs_redraw, |buffer| {
            view.draw(&snapshot, &state, buffer);
            work = started.elapsed();
        })?;
        shared.lock().seen = state.posted;
        thread::sleep(FRAME.saturating_sub(work).max(work * REST));
    }
    Ok(())
}

fn listen(state: &SharedState, monitor: &Monitor, requests: &Sender<Request>, stopper: &Stopper) {
    let mut is_stopping = false;
    while let Some(key) = screen::next_key() {
        let lanes = monitor.snapshot().lanes;
        let request = keys::press(key, &mut state.lock(), &lanes);
        match request {
            Some(Request::Quit) if is_stopping => interrupt::exit_at_once(),
            Some(Request::Quit) => {
                is_stopping = true;
                stopper.stop();
            }
            Some(other) => drop(requests.send(other)),
            None => {}
        }
    }
    // Without keys there would be no Ctrl-C either.
    screen::restore();
}
