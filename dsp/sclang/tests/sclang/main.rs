//! Loads texts as a player would, and looks at the rig, the settings and the messages.

mod definitions;
mod dirt;
mod files;
mod language;
mod limits;
mod notebooks;
mod support;
