//! The name of a control, as a number.

use std::fmt;

use super::names;
use super::table::{BUS_NAMES, KEY_NAMES};
use crate::Result;

/// The name of a control, as a small number. Tidal's own are constants, such as [`Key::GAIN`].
///
/// Keys are ordered by that number, not by name. A name of the user's own has its number for as long
/// as a [`ControlName`], a map or a pattern holds it. The methods here that give out such a key or
/// its text keep the name until the program ends, so they are for names that are few and fixed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(pub(super) u32);

/// The built-in keys come first, and then the same with `^` in front. From here on come the user's
/// own names, each directly before its form with `^`.
const FIRST_OWN: u32 = 2 * Key::BUILT_IN as u32;

impl Key {
    /// How many keys are built in. Their [indices](Self::index) come first.
    pub const BUILT_IN: usize = KEY_NAMES.len();

    /// The key called `name`, which is made if it is new, and is then kept for good. Aliases such as
    /// `lpf` are not keys; see [`Control::find`](crate::Control::find).
    ///
    /// # Errors
    /// For a name over 256 bytes.
    pub fn intern(name: &str) -> Result<Key> {
        ControlName::new(name).map(|name| name.kept_key())
    }

    /// The key called `name`, if there is one. It is then kept for good.
    pub fn find(name: &str) -> Option<Key> {
        ControlName::find(name).map(|name| name.kept_key())
    }

    /// Whether any event might set a bus, which is always so.
    #[deprecated(note = "the scheduler now judges each stream by itself")]
    pub fn any_names_a_bus() -> bool {
        true
    }

    /// The name, as it is sent to a synthesiser. It is then kept for good.
    pub fn name(self) -> &'static str {
        ControlName::from(self).kept_text()
    }

    /// The key's number, for looking it up in an array.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The key that ties this control to a bus: `^cutoff` for `cutoff`. Its value is the bus.
    #[inline]
    pub const fn bus_key(self) -> Key {
        match self.0.checked_sub(FIRST_OWN) {
            Some(own) => Key(FIRST_OWN + (own | 1)),
            None if self.index() < Key::BUILT_IN => Key(self.0 + Key::BUILT_IN as u32),
            None => self,
        }
    }

    /// The control that this key ties to a bus, if it is such a key.
    #[inline]
    pub const fn tied_control(self) -> Option<Key> {
        match self.0.checked_sub(FIRST_OWN) {
            None if self.index() < Key::BUILT_IN => None,
            None => Some(Key(self.0 - Key::BUILT_IN as u32)),
            Some(own) if own % 2 == 1 => Some(Key(self.0 - 1)),
            Some(_) => None,
        }
    }

    /// Whether it is built in, or ties a built-in control to a bus. Its number then never changes.
    #[inline]
    pub const fn is_constant(self) -> bool {
        self.0 < FIRST_OWN
    }

    /// The place of its name among the user's own.
    #[inline]
    fn slot(self) -> Option<u32> {
        self.0.checked_sub(FIRST_OWN).map(|own| own / 2)
    }

    fn constant_text(self) -> Option<&'static str> {
        let name = KEY_NAMES.get(self.index());
        name.or_else(|| BUS_NAMES.get(self.index() - Key::BUILT_IN))
            .copied()
    }
}

/// The name of a control, which lasts for as long as this or any clone of it does.
///
/// ```
/// use tidal_pattern::{ControlMap, ControlName};
///
/// let controls = ControlMap::single(ControlName::new("wobble")?.key(), 0.5);
/// assert!(ControlName::find("wobble").is_some());
/// drop(controls);
/// assert!(ControlName::find("wobble").is_none());
/// # Ok::<(), tidal_pattern::Error>(())
/// ```
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ControlName(Key);

impl ControlName {
    /// The name with this text, which is made if it is new.
    ///
    /// # Errors
    /// For a text over 256 bytes.
    pub fn new(text: &str) -> Result<ControlName> {
        ControlName::look_up(text, names::hold_or_add)
    }

    /// The name with this text, if it is built in or anything holds it.
    pub fn find(text: &str) -> Option<ControlName> {
        ControlName::look_up(text, |text| names::hold_if_known(text).ok_or(())).ok()
    }

    fn look_up<E>(text: &str, hold: impl FnOnce(&str) -> Result<u32, E>) -> Result<ControlName, E> {
        let plain = text.strip_prefix('^').unwrap_or(text);
        let key = match KEY_NAMES.iter().position(|known| *known == plain) {
            Some(index) => Key(index as u32),
            None => Key(FIRST_OWN + 2 * hold(plain)?),
        };
        Ok(ControlName(match plain.len() < text.len() {
            true => key.bus_key(),
            false => key,
        }))
    }

    /// Its key, which stands for this name for as long as something holds the name.
    #[inline]
    pub const fn key(&self) -> Key {
        self.0
    }

    /// Gives its text to `read`.
    pub fn with_text<R>(&self, read: impl FnOnce(&str) -> R) -> R {
        match (self.0.constant_text(), self.0.slot()) {
            (None, Some(slot)) => read(&names::text(slot)[self.skipped_bytes()..]),
            (text, _) => read(text.unwrap_or_default()),
        }
    }

    /// Its text, which is then kept until the program ends.
    pub fn kept_text(&self) -> &'static str {
        match (self.0.constant_text(), self.0.slot()) {
            (None, Some(slot)) => &names::keep(slot)[self.skipped_bytes()..],
            (text, _) => text.unwrap_or_default(),
        }
    }

    /// Its key, which then stands for this name until the program ends.
    #[inline]
    pub(super) fn kept_key(&self) -> Key {
        if let Some(slot) = self.0.slot() {
            names::keep(slot);
        }
        self.0
    }

    /// A name of the user's own is stored once, with `^` in front.
    fn skipped_bytes(&self) -> usize {
        usize::from(self.0.tied_control().is_none())
    }
}

impl From<Key> for ControlName {
    #[inline]
    fn from(key: Key) -> ControlName {
        if let Some(slot) = key.slot() {
            names::hold(slot);
        }
        ControlName(key)
    }
}

impl Clone for ControlName {
    #[inline]
    fn clone(&self) -> ControlName {
        self.0.into()
    }
}

impl Drop for ControlName {
    #[inline]
    fn drop(&mut self) {
        if let Some(slot) = self.0.slot() {
            names::release(slot);
        }
    }
}

impl fmt::Display for ControlName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.with_text(|text| f.write_str(text))
    }
}

impl fmt::Debug for ControlName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&ControlName::from(*self), f)
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
