//! Interned control names.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{PoisonError, RwLock};

use super::table::KEY_NAMES;
use crate::{Error, Result};

/// Interned names are never freed, so their number and their length in bytes are limited.
const MAX_CUSTOM_NAMES: usize = 4096;
const MAX_NAME_BYTES: usize = 256;

static CUSTOM_NAMES: RwLock<Vec<&'static str>> = RwLock::new(Vec::new());
static ANY_BUS_KEY: AtomicBool = AtomicBool::new(false);

/// The name of a control, as a small number. Tidal's own are constants, such as [`Key::GAIN`].
///
/// Keys are ordered by that number, not by name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(pub(super) u16);

impl Key {
    /// How many keys are built in. Their [indices](Self::index) come first.
    pub const BUILT_IN: usize = KEY_NAMES.len();

    /// The key called `name`, which is made if it is new. Aliases such as `lpf` are not keys; see
    /// [`Control::find`](crate::Control::find).
    ///
    /// # Errors
    /// For a name over 256 bytes, or once 4,096 names have been made.
    pub fn intern(name: &str) -> Result<Key> {
        if let Some(key) = Key::find(name) {
            return Ok(key);
        }
        if name.len() > MAX_NAME_BYTES {
            return Err(Error::new(format!(
                "a control's name can be at most {MAX_NAME_BYTES} bytes long"
            )));
        }
        let mut names = CUSTOM_NAMES.write().unwrap_or_else(PoisonError::into_inner);
        // Another thread may have made it in the meantime.
        if let Some(key) = Key::among(&names, Key::BUILT_IN, name) {
            return Ok(key);
        }
        if names.len() == MAX_CUSTOM_NAMES {
            return Err(Error::new(format!(
                "more than {MAX_CUSTOM_NAMES} controls have been named"
            )));
        }
        ANY_BUS_KEY.fetch_or(name.starts_with('^'), Ordering::Relaxed);
        names.push(Box::leak(name.into()));
        Ok(Key((Key::BUILT_IN + names.len() - 1) as u16))
    }

    /// The key called `name`, if there is one.
    pub fn find(name: &str) -> Option<Key> {
        Key::among(KEY_NAMES, 0, name).or_else(|| {
            Key::among(
                &CUSTOM_NAMES.read().unwrap_or_else(PoisonError::into_inner),
                Key::BUILT_IN,
                name,
            )
        })
    }

    /// Whether a key such as `^cutoff`, which ties a control to a bus, has been made. Until then no
    /// event can set a bus, so only onsets need be asked for.
    pub fn any_names_a_bus() -> bool {
        ANY_BUS_KEY.load(Ordering::Relaxed)
    }

    fn among(names: &[&str], first: usize, name: &str) -> Option<Key> {
        names
            .iter()
            .position(|known| *known == name)
            .map(|index| Key((first + index) as u16))
    }

    /// The name, as it is sent to a synthesiser.
    pub fn name(self) -> &'static str {
        KEY_NAMES.get(self.index()).copied().unwrap_or_else(|| {
            CUSTOM_NAMES.read().unwrap_or_else(PoisonError::into_inner)
                [self.index() - Key::BUILT_IN]
        })
    }

    /// The key's number, for looking it up in an array.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
