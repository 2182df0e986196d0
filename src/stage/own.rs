//! The stage view on the program's own terminal.

use std::thread::{self, JoinHandle};
use std::time::Duration;
use std::{io, mem, panic};

use ratatui::crossterm::event::Event;
use tidal_host::Stopper;

use super::DRAWING_STACK_BYTES;
use super::audience::{Audience, rest_after};
use super::view::View;
use crate::screen::{self, Screen};
use crate::{failure, interrupt, terminal};

pub(super) struct OwnScreen {
    drawing: Option<JoinHandle<()>>,
}

impl OwnScreen {
    pub(super) fn open(audience: &Audience, stopper: Stopper) -> Self {
        // Most panics are caught, and the music goes on. One that is not drops the stage, which prints it.
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| match screen::is_open() {
            true => terminal::error(format!("a bug in tidal-synth: {panic}").replace('\n', " ")),
            false => usual(panic),
        }));

        let (audience, for_keys) = (audience.clone(), audience.clone());
        let perform = move || {
            let screen = Screen::open()?;
            (thread::Builder::new().name("keys".into()))
                .spawn(move || listen(&for_keys, &stopper))?;
            draw(screen, &audience)
        };
        let give_up = |error: io::Error| {
            let reason = failure::reason(&error);
            terminal::warning(format_args!("cannot show the stage view: {reason}"));
        };
        let thread = thread::Builder::new()
            .name("stage".into())
            .stack_size(DRAWING_STACK_BYTES)
            .spawn(move || perform().unwrap_or_else(give_up));
        Self {
            drawing: thread.map_err(give_up).ok(),
        }
    }

    /// Whether nothing is drawn any more.
    pub(super) fn has_failed(&self) -> bool {
        self.drawing.as_ref().is_none_or(JoinHandle::is_finished)
    }
}

fn draw(mut screen: Screen, audience: &Audience) -> io::Result<()> {
    let mut view = View::new(&audience.name, terminal::colour());
    while screen::is_open() {
        let (needs_redraw, mut work) = (
            mem::take(&mut audience.own.lock().needs_redraw),
            Duration::ZERO,
        );
        let posted = audience.own.lock().posted;
        screen.draw(needs_redraw, |buffer| {
            work = audience.draw(&mut view, &audience.own, buffer)
        })?;
        audience.own.lock().seen = posted;
        thread::sleep(rest_after(work));
    }
    Ok(())
}

fn listen(audience: &Audience, stopper: &Stopper) {
    let mut is_stopping = false;
    while let Some(event) = screen::next_event() {
        if matches!(event, Event::Key(key) if key.is_press() && audience.press(key, &audience.own))
        {
            match mem::replace(&mut is_stopping, true) {
                true => interrupt::exit_at_once(),
                false => stopper.stop(),
            }
        }
    }
    // Without keys there would be no Ctrl-C either.
    screen::restore();
}
