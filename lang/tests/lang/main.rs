//! The language, through its public interface.

mod buttons;
mod conformance;
mod controls;
mod diagnostics;
mod limits;
mod loading;
mod older;
mod saving;
mod slicing;
mod stage;
