//! `tidal-synth stage`: shows the stage view of a program that is playing. That draws it, and this passes it on.

use std::thread;

use clap::Args;
use ratatui::crossterm::event::{Event, KeyCode, KeyModifiers};
use ratatui::crossterm::terminal::size;

use crate::failure::{self, Failure};
use crate::protocol::{Ask, Gesture, Line, Pressed};
use crate::remote::Choice;
use crate::screen::{self, Screen};
use crate::{interrupt, terminal};

#[derive(Args)]
pub(crate) struct Attach {
    #[command(flatten)]
    choice: Choice,
}

impl Attach {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let program = self.choice.find()?;
        if !screen::is_possible() {
            return Err(Failure::Input("the stage view needs a terminal".into()));
        }
        let failed = |error| {
            Failure::Input(format!(
                "cannot show the stage view of {program}: {}",
                failure::reason(&error)
            ))
        };
        let mut line = program
            .ask(&Ask::Stage {
                has_colour: terminal::colour(),
            })
            .map_err(failed)?;
        let (mut keys, closer) = (
            line.try_clone().map_err(failed)?,
            line.try_clone().map_err(failed)?,
        );
        interrupt::handle(move || closer.close())?;
        let shown = Screen::open().and_then(|mut screen| {
            thread::Builder::new().name("keys".into()).spawn(move || {
                pass_on_keys(&mut keys);
                keys.close();
            })?;
            while let Some(bytes) = line.receive_bytes() {
                screen.write(&bytes);
            }
            Ok(())
        });
        screen::restore();
        shown.map_err(failed)
    }
}

/// Ctrl-C ends it here, so that it works even if the other program has stopped answering.
fn pass_on_keys(line: &mut Line) {
    let mut event = size()
        .ok()
        .map(|(columns, rows)| Event::Resize(columns, rows));
    while let Some(latest) = event.take().or_else(screen::next_event) {
        let gesture = match latest {
            Event::Resize(columns, rows) => Gesture::Resize(columns, rows),
            Event::Key(key) if key.is_press() => {
                Gesture::Press(match (key.modifiers - KeyModifiers::SHIFT, key.code) {
                    (KeyModifiers::CONTROL, KeyCode::Char('c')) => return,
                    (KeyModifiers::CONTROL, KeyCode::Char(letter)) => Pressed::Control(letter),
                    (KeyModifiers::NONE, KeyCode::Char(letter)) => Pressed::Char(letter),
                    (KeyModifiers::NONE, KeyCode::Up) => Pressed::Up,
                    (KeyModifiers::NONE, KeyCode::Down) => Pressed::Down,
                    (KeyModifiers::NONE, KeyCode::Left) => Pressed::Left,
                    (KeyModifiers::NONE, KeyCode::Right) => Pressed::Right,
                    (KeyModifiers::NONE, KeyCode::Esc) => Pressed::Esc,
                    _ => continue,
                })
            }
            _ => continue,
        };
        if line.send(&gesture).is_err() {
            return;
        }
    }
}
