//! A transport with an engine, on a clock that runs as fast as they can.

use std::sync::LazyLock;

use tidal_sampler::{Engine, Library};
use tidal_transport::{Cue, Sounds, Transport};

use crate::steady;

const RATE: u32 = 8000;
pub(crate) const LOOKAHEAD: f64 = 0.25;

static LIBRARY: LazyLock<Library> = LazyLock::new(Library::built_in);

pub(crate) struct Rig {
    pub(crate) transport: Transport,
    pub(crate) engine: Engine,
    /// The times of the cues of the stream `d1`.
    pub(crate) cues: Vec<f64>,
}

impl Rig {
    pub(crate) fn new(code: &str) -> Self {
        let (mut transport, (engine, handle)) = (steady(code), Engine::with_pairs(RATE, 2));
        transport.connect(handle, 0, Sounds::Blocking(LIBRARY.clone()));
        let cues = Vec::new();
        Self {
            transport,
            engine,
            cues,
        }
    }

    /// The left side of the even orbits, for the next `seconds`.
    pub(crate) fn play(&mut self, seconds: f64) -> Vec<f32> {
        let mut pairs = vec![[0.0; 2]; 2 * (seconds * f64::from(RATE)) as usize];
        for block in pairs.chunks_mut(500) {
            let now = self.engine.frame() as f64 / f64::from(RATE);
            self.transport
                .advance(now, now + LOOKAHEAD, &mut |cue: &Cue| {
                    (self.cues).extend((cue.stream.as_str() == "1").then_some(cue.seconds));
                });
            (self.engine).render_pairs(&mut [[0.0; 2]; 250][..block.len() / 2], block);
        }
        pairs.iter().step_by(2).map(|[left, _]| *left).collect()
    }
}

pub(crate) fn peak(samples: &[f32]) -> f32 {
    samples.iter().fold(0.0, |peak, x| x.abs().max(peak))
}
