//! What each key means.

use std::mem;

use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use tidal_host::Lane;

use super::board::{Board, Mode};
use super::desk::Command;

pub(super) const HELP: [(&str, &str); 11] = [
    ("↑ ↓  k j", "select a stream"),
    ("1 to 9", "select d1 to d9"),
    ("m", "mute it, or unmute it"),
    ("s", "solo it, or end its solo"),
    ("u", "undo every mute and solo"),
    ("h", "hush; h again brings the music back"),
    ("e", "show the next error"),
    ("Esc", "put the errors away"),
    ("Ctrl-L", "draw the screen again"),
    ("q then y", "fade out and quit, as Ctrl-C does"),
    ("?", "show or hide this list"),
];

#[derive(Debug, PartialEq)]
pub(super) enum Request {
    Desk(Command),
    Quit,
}

pub(super) fn press(key: KeyEvent, board: &mut Board, lanes: &[Lane]) -> Option<Request> {
    let mode = mem::take(&mut board.mode);
    let at = board.selection(lanes);
    let stream = |at: usize| lanes.get(at).map(|lane| lane.stream.clone());
    let mut select = |at: usize| board.selected = stream(at).or(board.selected.take());
    match (key.modifiers - KeyModifiers::SHIFT, key.code) {
        (KeyModifiers::CONTROL, KeyCode::Char('c')) => return Some(Request::Quit),
        (KeyModifiers::CONTROL, KeyCode::Char('l')) => board.is_spoilt = true,
        (modifiers, _) if !modifiers.is_empty() => {}
        (_, KeyCode::Char('y')) if mode == Mode::Quitting => return Some(Request::Quit),
        (_, KeyCode::Char('q')) => board.mode = Mode::Quitting,
        (_, KeyCode::Char('?')) if mode != Mode::Help => board.mode = Mode::Help,
        (_, KeyCode::Up | KeyCode::Char('k')) => select(at.saturating_sub(1)),
        (_, KeyCode::Down | KeyCode::Char('j')) => select(at + 1),
        (_, KeyCode::Char(digit @ '1'..='9')) => {
            let is_named = |lane: &Lane| lane.stream.as_str().chars().eq([digit]);
            select(lanes.iter().position(is_named)?);
        }
        (_, KeyCode::Char('m')) => return Some(Request::Desk(Command::Mute(stream(at)?))),
        (_, KeyCode::Char('s')) => return Some(Request::Desk(Command::Solo(stream(at)?))),
        (_, KeyCode::Char('u')) => return Some(Request::Desk(Command::HearAll)),
        (_, KeyCode::Char('h')) => return Some(Request::Desk(Command::Hush)),
        (_, KeyCode::Char('e')) if board.errors_hidden => board.errors_hidden = false,
        (_, KeyCode::Char('e')) if !board.errors.is_empty() => board.errors.rotate_left(1),
        (_, KeyCode::Esc) if mode == Mode::Playing => board.errors_hidden = true,
        _ => {}
    }
    None
}
