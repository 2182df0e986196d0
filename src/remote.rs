//! How a running `play` or `repl` is reached by the user's other programs: through a socket file of its own.
//!
//! A client connects, sends one [`Ask`] as a line of JSON, and reads lines of JSON or, for the stage, its screen.

mod client;
mod folder;
mod job;
mod protocol;
mod server;
mod status;

#[cfg(unix)]
use std::os::unix::net::{UnixListener, UnixStream};

#[cfg(windows)]
use uds_windows::{UnixListener, UnixStream};

pub(crate) use client::{Choice, Program};
pub(crate) use job::Job;
pub(crate) use protocol::{About, Answer, Ask, Gesture, Line, Pressed, Status, Task};
pub(crate) use server::Server;
