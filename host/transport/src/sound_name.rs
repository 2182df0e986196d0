//! Which sound an event's `s` and `bank` stand for.

use std::borrow::Cow;

use tidal_pattern::{ControlMap, Key};

use crate::cue::sound_of;

/// The sound that an event plays.
pub struct SoundName<'a> {
    /// With the event's `bank` and `_` in front, if there is such a sound.
    pub name: Cow<'a, str>,
    /// Which of the sounds of that name.
    pub n: f64,
    /// Otherwise the bank, and the name that was looked for.
    pub(crate) lacking: Option<(&'a str, String)>,
}

impl<'a> SoundName<'a> {
    /// That of an event with these `controls`, given whether a sound of some name `exists`.
    #[inline]
    pub fn in_event(controls: &'a ControlMap, exists: impl FnOnce(&str) -> bool) -> Option<Self> {
        let (plain, n) = sound_of(controls)?;
        let (mut name, mut lacking) = (Cow::Borrowed(plain), None);
        let bank = controls.get(Key::BANK).and_then(|bank| bank.as_text());
        if let Some(bank) = bank.filter(|bank| !bank.is_empty()) {
            match format!("{bank}_{plain}") {
                whole if exists(&whole) => name = Cow::Owned(whole),
                whole => lacking = Some((bank.as_str(), whole)),
            }
        }
        Some(Self { name, n, lacking })
    }
}
