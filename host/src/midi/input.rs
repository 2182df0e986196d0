//! What the messages that come in mean.

use tidal_pattern::ArcStr;

use super::message::{
    BEND, CLOCK, CONTINUE, CONTROL, NOTE_OFF, NOTE_ON, PRESSURE, SONG_POSITION, START, STOP,
};

/// A message of another program's clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ClockMessage {
    /// There are 24 to a beat.
    Tick,
    Start,
    Continue,
    Stop,
    /// Where the song will continue, in sixteenth notes.
    Position(u16),
}

pub(super) fn clock_message(bytes: &[u8]) -> Option<ClockMessage> {
    Some(match *bytes {
        [CLOCK] => ClockMessage::Tick,
        [START] => ClockMessage::Start,
        [CONTINUE] => ClockMessage::Continue,
        [STOP] => ClockMessage::Stop,
        [SONG_POSITION, low @ ..128, high @ ..128] => ClockMessage::Position(wide(low, high)),
        _ => return None,
    })
}

/// The control inputs that a message sets, and their value: from 0 to 1, or for a bend from -1 to 1.
pub(super) fn inputs(bytes: &[u8]) -> Option<(Vec<ArcStr>, f64)> {
    let (&status, data) = bytes.split_first()?;
    let share = |value: u8| f64::from(value) / 127.0;
    let (kind, number, value) = match (status & 0xf0, data) {
        _ if data.iter().any(|&byte| byte > 127) => return None,
        (CONTROL, &[number, value]) => ("cc", Some(number), share(value)),
        (NOTE_ON, &[number, value]) => ("key", Some(number), share(value)),
        (NOTE_OFF, &[number, _]) => ("key", Some(number), 0.0),
        (PRESSURE, &[value]) => ("touch", None, share(value)),
        (BEND, &[low, high]) => ("bend", None, f64::from(wide(low, high)) / 8192.0 - 1.0),
        _ => return None,
    };
    // As with the bridge in Tidal's manual, a controller and a key also share their bare number.
    let bare = number.map(|number| number.to_string());
    let name = format!("{kind}{}", bare.as_deref().unwrap_or_default());
    let on_channel = format!("ch{}.{name}", status & 0x0f);
    let names = bare.into_iter().chain([name, on_channel]);
    Some((names.map(ArcStr::from).collect(), value))
}

fn wide(low: u8, high: u8) -> u16 {
    u16::from(high) << 7 | u16::from(low)
}
