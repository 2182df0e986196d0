//! Open Sound Control over UDP. Every socket has a thread of its own, so none can delay the sound.

mod answers;
mod clients;
mod highlights;
mod incoming;
mod listener;
mod message;
mod peer;
mod sender;

pub(crate) use clients::{Client, MAX_WAITING};
pub(crate) use incoming::{Incoming, Role};
pub(crate) use listener::{Listener, USUAL_PORT};
pub(crate) use sender::Sender;

/// Reads `bytes` as each kind of port would, and plays the start of what they ask for.
#[cfg(fuzzing)]
pub fn fuzz(bytes: &[u8]) {
    use std::sync::LazyLock;

    use tidal_sampler::{Engine, Library};
    use tidal_transport::{Cue, Sounds, Transport};

    static LIBRARY: LazyLock<Library> = LazyLock::new(Library::built_in);
    let (mut transport, mut engine) = (Transport::default(), None);
    for role in [Role::Controls, Role::Sounds] {
        for incoming in incoming::Reader::new(role).read(bytes) {
            match incoming {
                Ok(Incoming::Act(action)) => drop(transport.apply([*action])),
                Ok(Incoming::Play(controls, _)) => {
                    // Most packets ask for no sound, and an engine is slow to make.
                    engine.get_or_insert_with(|| {
                        let (engine, handle) = Engine::new(8000);
                        transport.connect(handle, 0, Sounds::Blocking(LIBRARY.clone()));
                        engine
                    });
                    transport.play(Cue::served(Client::new("osc").stream(), *controls, 0.0));
                }
                _ => {}
            }
        }
    }
    transport.advance(0.0, 0.1, &mut |_: &Cue| {});
    let mut frames = [[0.0; 2]; 512];
    engine
        .iter_mut()
        .for_each(|engine| engine.render(&mut frames));
    assert!(frames.as_flattened().iter().all(|x| x.abs() <= 1.0));
}
