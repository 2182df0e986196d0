//! Open Sound Control over UDP. Every socket has a thread of its own, so none can delay the sound.

mod highlights;
mod listener;
mod message;
mod orders;
mod peer;
mod sender;

pub(crate) use listener::{Listener, USUAL_PORT};
pub(crate) use orders::{Order, Role};
pub(crate) use sender::Sender;

/// Reads `bytes` as each kind of port would, and does what they ask of a scheduler.
#[cfg(fuzzing)]
pub fn fuzz(bytes: &[u8]) {
    let mut scheduler = crate::Scheduler::new();
    for role in [Role::Controls, Role::Sounds] {
        for order in orders::Reader::new(role).read(bytes) {
            match order {
                Ok(Order::Act(action)) => scheduler.apply([*action]),
                Ok(Order::Play(controls, _)) => crate::voicer::fuzz(*controls),
                _ => {}
            }
        }
    }
    scheduler.advance(0.1, |_| {});
}
