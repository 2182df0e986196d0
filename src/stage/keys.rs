//! What each key means.

use std::mem;

use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use tidal_host::Lane;

use super::levels::LevelKey;
use super::muting::MuteKey;
use super::state::{Mode, StageState};

pub(super) const HELP: [(&str, &str); 18] = [
    ("↑ ↓  k j", "select a stream"),
    ("1 to 9", "select d1 to d9"),
    ("m", "mute it, or unmute it"),
    ("s", "solo it, or end its solo"),
    ("u", "undo every mute and solo"),
    ("← →", "move its fader"),
    ("0", "put its fader back at 0 dB"),
    ("- +", "turn the whole mix down, or up"),
    ("< >", "one beat a minute slower, or faster"),
    (
        "l",
        "launch changes on a multiple of some cycles, or at once",
    ),
    ("[ ]", "step back, or forward, through what has played"),
    ("h", "hush; h again brings the music back"),
    ("p", "panic: hush, and cut every sound and echo"),
    ("e", "show the next error"),
    ("Esc", "put the errors away"),
    ("Ctrl-L", "draw the screen again"),
    ("q then y", "fade out and quit, as Ctrl-C does"),
    ("?", "show or hide this list"),
];

#[derive(Debug, PartialEq)]
pub(super) enum Request {
    Muting(MuteKey),
    Level(LevelKey),
    /// Starts to quantise changes, or stops.
    Quantise,
    Step {
        back: bool,
    },
    Quit,
}

pub(super) fn press(key: KeyEvent, state: &mut StageState, lanes: &[Lane]) -> Option<Request> {
    let mode = mem::take(&mut state.mode);
    let at = state.selection(lanes);
    let stream = |at: usize| lanes.get(at).map(|lane| lane.stream.clone());
    let mut select = |at: usize| state.selected = stream(at).or(state.selected.take());
    match (key.modifiers - KeyModifiers::SHIFT, key.code) {
        (KeyModifiers::CONTROL, KeyCode::Char('c')) => return Some(Request::Quit),
        (KeyModifiers::CONTROL, KeyCode::Char('l')) => state.needs_redraw = true,
        (modifiers, _) if !modifiers.is_empty() => {}
        (_, KeyCode::Char('y')) if mode == Mode::Quitting => return Some(Request::Quit),
        (_, KeyCode::Char('q')) => state.mode = Mode::Quitting,
        (_, KeyCode::Char('?')) if mode != Mode::Help => state.mode = Mode::Help,
        (_, KeyCode::Up | KeyCode::Char('k')) => select(at.saturating_sub(1)),
        (_, KeyCode::Down | KeyCode::Char('j')) => select(at + 1),
        (_, KeyCode::Char(digit @ '1'..='9')) => {
            let is_named = |lane: &Lane| lane.stream.as_str().chars().eq([digit]);
            select(lanes.iter().position(is_named)?);
        }
        (_, KeyCode::Char('m')) => return Some(Request::Muting(MuteKey::Mute(stream(at)?))),
        (_, KeyCode::Char('s')) => return Some(Request::Muting(MuteKey::Solo(stream(at)?))),
        (_, KeyCode::Char('u')) => return Some(Request::Muting(MuteKey::HearAll)),
        (_, KeyCode::Char('h')) => return Some(Request::Muting(MuteKey::Hush)),
        (_, KeyCode::Char('p')) => return Some(Request::Muting(MuteKey::Panic)),
        (_, KeyCode::Left | KeyCode::Right) => {
            return Some(Request::Level(LevelKey::Fader(
                stream(at)?,
                key.code == KeyCode::Right,
            )));
        }
        (_, KeyCode::Char('0')) => return Some(Request::Level(LevelKey::ResetFader(stream(at)?))),
        (_, KeyCode::Char(sign @ ('-' | '+' | '='))) => {
            return Some(Request::Level(LevelKey::Volume(sign != '-')));
        }
        (_, KeyCode::Char(sign @ ('<' | '>'))) => {
            return Some(Request::Level(LevelKey::Tempo(sign == '>')));
        }
        (_, KeyCode::Char('l')) => return Some(Request::Quantise),
        (_, KeyCode::Char(sign @ ('[' | ']'))) => return Some(Request::Step { back: sign == '[' }),
        (_, KeyCode::Char('e')) if state.errors_hidden => state.errors_hidden = false,
        (_, KeyCode::Char('e')) if !state.errors.is_empty() => state.errors.rotate_left(1),
        (_, KeyCode::Esc) if mode == Mode::Playing => state.errors_hidden = true,
        _ => {}
    }
    None
}
