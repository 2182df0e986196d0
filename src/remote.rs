//! How a running `play` or `repl` is reached by the user's other programs: through a socket file of its own.
//!
//! A client connects, sends one [`Ask`](crate::protocol::Ask) as a line of JSON, and reads lines of JSON or, for the stage, its screen.

mod client;
mod folder;
mod job;
mod server;
mod status;

pub(crate) use client::{Choice, Program};
pub(crate) use job::Job;
pub(crate) use server::Server;
