//! Controls: the named values, such as `s` and `gain`, that tell a synthesiser what to play.

mod add_on;
mod counter;
mod key;
mod map;
mod names;
mod params;
mod reader;
mod table;

use crate::{ControlValue, Note, Stateful};
pub use add_on::AddOn;
pub use key::{ControlName, Key};
pub use map::{ControlMap, Operator};
pub use params::{Control, ControlKind, drum, drum_number, grp, midinote, sound};
pub use reader::Reader;

/// A pattern that can be played.
pub type ControlPattern = crate::Pattern<ControlMap>;
