//! The MIDI streams of Tidal 0.x, as streams whose sound is a MIDI name.

use tidal_action::Origin;
use tidal_lang_core::eval::convert::{FromValue, IntoValue, Silence};
use tidal_lang_core::eval::function::unary;
use tidal_lang_core::eval::io::Io;
use tidal_lang_core::eval::value::AnyPattern;
use tidal_pattern::error::ValueError;
use tidal_pattern::{ArcStr, ControlMap, Error, Key, Result};

/// The seconds that a note lasted, and its velocity from 0 to 1, unless a pattern set them.
const DURATION: f64 = 0.05;
const VELOCITY: f64 = 0.5;

/// Gives the name of the stream, and the function that its patterns go through. `channel` counts from 1.
pub(in crate::rows) fn target(device: ArcStr, channel: i64) -> Result<Io> {
    if !(1..=16).contains(&channel) {
        return Err(Error::of(ValueError::SettingOutOfRange {
            field: "channel".into(),
            number: channel.to_string(),
            least: "1".into(),
            most: "16".into(),
        }));
    }
    let unnamed = format!("{device} {channel}");
    let send = unary(move |pattern| {
        let (pattern, device) = (AnyPattern::from_thunk(pattern)?, device.clone());
        // `m1 silence` stops its stream, as `d1 silence` does.
        Ok(match pattern.exactly::<Silence>() {
            Some(_) => pattern.into_value(),
            None => (pattern
                .of()
                .map(move |controls| note(controls, &device, channel)))
            .into_value(),
        })
    });
    Ok(Io::new(move |io_state| {
        let name = bound_name(&io_state.origin).unwrap_or(&unnamed).to_owned();
        Ok((name, send.clone()).into_thunk())
    }))
}

/// The `m1` of `m1 <- midiStream …`. Two streams may have one device and channel, but not one name.
fn bound_name(origin: &Origin) -> Option<&str> {
    let (left, _) = origin.text().split_once("<-")?;
    let name = left.trim_start_matches('(').split(',').next()?.trim();
    let is_name = name
        .chars()
        .all(|c| c.is_alphanumeric() || "_'".contains(c));
    is_name.then_some(name)
}

fn note(mut controls: ControlMap, device: &ArcStr, channel: i64) -> ControlMap {
    controls.insert(Key::S, device.clone());
    let (duration, velocity) = (controls.remove(Key::DUR), controls.remove(Key::VELOCITY));
    for (key, value) in [
        (Key::SUSTAIN, duration.unwrap_or(DURATION.into())),
        (Key::AMP, velocity.unwrap_or(VELOCITY.into())),
        (Key::MIDICHAN, ((channel - 1) as f64).into()),
    ] {
        if controls.get(key).is_none() {
            controls.insert(key, value);
        }
    }
    controls
}
