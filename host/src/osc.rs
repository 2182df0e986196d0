//! Open Sound Control over UDP. Every socket has a thread of its own, so none can delay the sound.

mod highlights;
mod message;
mod peer;
mod sender;

pub(crate) use sender::Sender;
