//! TidalCycles patterns: exact time, combinators, mini-notation and controls.

mod arc;
pub mod budget;
mod control;
mod error;
mod event;
mod pattern;
mod span;
mod state;
mod time;

pub use arc::Arc;
pub use arcstr::ArcStr;
pub use control::{
    Control, ControlMap, ControlPattern, ControlValue, Key, Kind, Note, Operator, Stateful, drum,
    grp, midinote, sound,
};
pub use error::{Error, Result};
pub use event::Event;
pub use pattern::{Join, Pattern, PatternValue, Sink, Structure};
pub use span::{Context, Span};
pub use state::{Inputs, State};
pub use time::{ParseTimeError, Time};
