//! The controls of ducking, of the looper and of a ring of speakers, which Tidal's table lacks.

use tidal_pattern::{ControlMap, ControlName, ControlValue, Key};
use tidal_sampler::mixer::Ring;

/// They have done their work before a voice is made.
pub(crate) const USED_EARLIER: [&str; 6] = [
    "duckorbit",
    "duckdepth",
    "ducktime",
    "lname",
    "linput",
    "recordSource",
];

/// SuperDirt's name for each setting of a ring, and Tidal's.
const OF_A_RING: [(&str, Key); 4] = [
    ("span", Key::PANSPAN),
    ("splay", Key::PANSPLAY),
    ("panwidth", Key::PANWIDTH),
    ("orientation", Key::PANORIENT),
];

/// Looks such a control up by its name, which takes a lock, and so is not for what every event has.
pub(crate) fn value<'a>(controls: &'a ControlMap, name: &str) -> Option<&'a ControlValue> {
    controls.get(ControlName::find(name)?.key())
}

pub(crate) fn number(controls: &ControlMap, name: &str) -> Option<f64> {
    value(controls, name)?
        .as_f64()
        .filter(|number| number.is_finite())
}

/// Whether an event may have any such control.
#[inline]
pub(crate) fn may_have_any(controls: &ControlMap) -> bool {
    controls
        .entries()
        .any(|(name, _)| !name.key().is_constant())
}

/// The orbit that an event dips, by what share, and for how many seconds.
#[inline]
pub(crate) fn duck(controls: &ControlMap) -> Option<(f64, f64, f64)> {
    let orbit = may_have_any(controls).then(|| number(controls, "duckorbit"))??;
    let depth = number(controls, "duckdepth").unwrap_or(1.0).clamp(0.0, 1.0);
    Some((
        orbit,
        depth,
        number(controls, "ducktime")
            .unwrap_or(0.2)
            .clamp(0.004, 60.0),
    ))
}

/// How an event is spread over so many `speakers`.
pub(crate) fn ring(controls: &ControlMap, speakers: usize) -> Ring {
    let [span, splay, width, orientation] = OF_A_RING.map(|(name, key)| {
        let given = number(controls, name).or(controls.number(key).filter(|it| it.is_finite()));
        given.map(|it| it.clamp(-1e3, 1e3) as f32)
    });
    Ring {
        speakers: speakers as u8,
        span: span.unwrap_or(1.0),
        splay: splay.unwrap_or(1.0),
        width: width.unwrap_or(2.0),
        orientation: orientation.unwrap_or(0.0),
    }
}

pub(crate) fn is_of_a_ring(control: &ControlName) -> bool {
    (OF_A_RING.iter())
        .any(|&(name, key)| control.key() == key || control.with_text(|it| it == name))
}
