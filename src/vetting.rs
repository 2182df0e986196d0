//! What a piece would ask of the engine and not get, for `check --sounds` and the language server.

pub(crate) mod report;
pub(crate) mod sounds;
