//! All who watch the stage: the program's own terminal, and those that `tidal-synth stage` attaches.

use std::sync::mpsc::SyncSender;
use std::sync::{Arc as Shared, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{io, mem, thread};

use ratatui::backend::{Backend, CrosstermBackend};
use ratatui::buffer::Buffer;
use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::{Rect, Size};
use tidal_host::{Monitor, Snapshot};

use super::keys::{self, Request};
use super::state::StageState;
use super::view::View;
use crate::protocol::{Gesture, Line, Pressed};

const FRAME: Duration = Duration::from_millis(33);
/// After a slow frame, drawing rests this many times as long, which leaves the cores to the sound.
const REST: u32 = 4;
/// Of a larger terminal, only so many columns and rows are used.
const MAX_SIZE: Size = Size::new(1000, 500);
/// The shortest time between two keys of a client, so that a flood of them costs little.
const KEY_INTERVAL: Duration = Duration::from_millis(1);

pub(crate) fn rest_after(work: Duration) -> Duration {
    FRAME.saturating_sub(work).max(work * REST)
}

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Each viewer has a selection and errors of its own to put away.
#[derive(Clone, Default)]
pub(super) struct SharedState(Shared<Mutex<StageState>>);

impl SharedState {
    pub(super) fn lock(&self) -> MutexGuard<'_, StageState> {
        lock(&self.0)
    }
}

#[derive(Clone)]
pub(crate) struct Audience {
    /// What the top row calls the music.
    pub(super) name: String,
    /// That of the program's own terminal, which is kept up even if nothing is drawn there.
    pub(super) own: SharedState,
    attached: Shared<Mutex<Vec<SharedState>>>,
    monitor: Shared<Mutex<Option<Monitor>>>,
    requests: SyncSender<Request>,
}

impl Audience {
    pub(super) fn new(name: String, requests: SyncSender<Request>) -> Self {
        let (own, attached, monitor) = Default::default();
        Self {
            name,
            own,
            attached,
            monitor,
            requests,
        }
    }

    /// There is none until there is a player.
    pub(crate) fn monitor(&self) -> Option<Monitor> {
        lock(&self.monitor).clone()
    }

    pub(super) fn watch(&self, monitor: Monitor) {
        *lock(&self.monitor) = Some(monitor);
    }

    pub(super) fn snapshot(&self) -> Snapshot {
        self.monitor().map(|it| it.snapshot()).unwrap_or_default()
    }

    pub(super) fn tell_all(&self, mut change: impl FnMut(&mut StageState)) {
        let attached = lock(&self.attached);
        attached
            .iter()
            .chain([&self.own])
            .for_each(|state| change(&mut state.lock()));
    }

    /// Passes on what a viewer's key asks for. Gives whether that is to quit.
    pub(super) fn press(&self, key: KeyEvent, state: &SharedState) -> bool {
        let lanes = self.snapshot().lanes;
        match keys::press(key, &mut state.lock(), &lanes) {
            Some(Request::Quit) => return true,
            Some(request) => drop(self.requests.try_send(request)),
            None => {}
        }
        false
    }

    /// Draws one frame for a viewer, and gives the time that it took.
    pub(super) fn draw(
        &self,
        view: &mut View,
        shared: &SharedState,
        buffer: &mut Buffer,
    ) -> Duration {
        let (started, state) = (Instant::now(), shared.lock().clone());
        view.draw(&self.snapshot(), &state, buffer);
        started.elapsed()
    }

    /// Draws for a client and takes its keys, until it leaves.
    pub(crate) fn show_to(&self, line: &mut Line, has_colour: bool) -> io::Result<()> {
        let (state, size, mut screen) =
            (SharedState::default(), Mutex::default(), line.try_clone()?);
        {
            let mut attached = lock(&self.attached);
            *state.lock() = self.own.lock().for_another();
            attached.push(state.clone());
        }
        let result = thread::scope(|scope| {
            let keys = thread::Builder::new()
                .name("keys".into())
                .spawn_scoped(scope, || {
                    self.take_gestures(line, &state, &size);
                    line.close();
                });
            let result = keys.and_then(|keys| {
                self.send_frames(&mut screen, has_colour, (&state, &size), || {
                    keys.is_finished()
                })
            });
            screen.close();
            result
        });
        lock(&self.attached).retain(|it| !Shared::ptr_eq(&it.0, &state.0));
        result
    }

    fn take_gestures(&self, line: &mut Line, state: &SharedState, size: &Mutex<Size>) {
        while let Ok(gesture) = line.receive() {
            match gesture {
                Gesture::Resize(columns, rows) => {
                    *lock(size) = Size::new(columns.min(MAX_SIZE.width), rows.min(MAX_SIZE.height))
                }
                Gesture::Press(pressed) if self.press(key_of(&pressed), state) => return,
                Gesture::Press(_) => {}
            }
            thread::sleep(KEY_INTERVAL);
        }
    }

    fn send_frames(
        &self,
        line: &mut Line,
        has_colour: bool,
        (state, size): (&SharedState, &Mutex<Size>),
        has_left: impl Fn() -> bool,
    ) -> io::Result<()> {
        let (mut view, mut shown) = (View::new(&self.name, has_colour), Buffer::default());
        while !has_left() {
            let (mut next, mut bytes) = (Buffer::empty(Rect::from(*lock(size))), Vec::new());
            let mut backend = CrosstermBackend::new(&mut bytes);
            if mem::take(&mut state.lock().needs_redraw) || shown.area != next.area {
                shown = next.clone();
                backend.clear()?;
            }
            let work = self.draw(&mut view, state, &mut next);
            backend.draw(shown.diff(&next).into_iter())?;
            line.send_bytes(&bytes)?;
            shown = next;
            thread::sleep(rest_after(work));
        }
        Ok(())
    }
}

fn key_of(pressed: &Pressed) -> KeyEvent {
    match *pressed {
        Pressed::Control(letter) => KeyEvent::new(KeyCode::Char(letter), KeyModifiers::CONTROL),
        Pressed::Char(letter) => KeyCode::Char(letter).into(),
        Pressed::Up => KeyCode::Up.into(),
        Pressed::Down => KeyCode::Down.into(),
        Pressed::Left => KeyCode::Left.into(),
        Pressed::Right => KeyCode::Right.into(),
        Pressed::Esc => KeyCode::Esc.into(),
    }
}
