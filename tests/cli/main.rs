//! End-to-end tests: each runs the program as a user would.

mod audio;
mod check;
#[cfg(target_os = "linux")]
mod data;
mod dialects;
mod doc;
mod draw;
mod editor;
#[cfg(target_os = "linux")]
mod editors;
mod examples;
mod export;
mod faults;
mod finishing;
mod folder;
#[cfg(target_os = "linux")]
mod instruments;
#[cfg(target_os = "linux")]
mod journal;
mod lsp;
#[cfg(target_os = "linux")]
mod manual;
mod midi;
mod mixer;
#[cfg(target_os = "linux")]
mod play;
mod private;
#[cfg(target_os = "linux")]
mod process;
mod query;
mod render;
mod repl;
mod rig;
#[cfg(target_os = "linux")]
mod running;
#[cfg(target_os = "linux")]
mod samples;
#[cfg(target_os = "linux")]
mod scripts;
#[cfg(target_os = "linux")]
mod send;
#[cfg(target_os = "linux")]
mod serve;
#[cfg(target_os = "linux")]
mod servers;
mod settings;
#[cfg(target_os = "linux")]
mod sound_server;
#[cfg(target_os = "linux")]
mod stage;
mod studio;
mod synths;
mod vetting;
