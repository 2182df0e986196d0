//! What a unit is made from. Nothing here runs in the audio callback.

use fastrand::Rng;
use tidal_graph::UgenUse;
use tidal_graph::limits::MAX_GRAPH_MEGABYTES;

use super::{Buffers, Ports};
use crate::unit::Line;

pub(crate) struct Setup<'a> {
    /// Its inputs, with the values that they have before the first block.
    pub(crate) ports: Ports<'a>,
    /// Its place in its graph, with its streams and the number of its outputs.
    pub(crate) used: &'a UgenUse,
    /// The frames that it makes in a second, and in a block.
    pub(crate) rate: f64,
    pub(crate) block: usize,
    pub(crate) seed: u64,
    pub(crate) buffers: &'a Buffers,
    pub(crate) memory: &'a mut Memory,
}

/// What the units of one note have asked for. Past the limit they get less, and the note is refused.
#[derive(Default)]
pub(crate) struct Memory {
    pub(crate) bytes: usize,
    /// How long they can be silent while they still hold some of their input.
    pub(crate) seconds: f64,
}

impl Memory {
    /// Whether there is room for so many more `bytes`.
    pub(crate) fn take(&mut self, bytes: usize) -> bool {
        self.bytes = self
            .bytes
            .saturating_add(bytes.min(2 * (MAX_GRAPH_MEGABYTES << 20)));
        self.bytes <= MAX_GRAPH_MEGABYTES << 20
    }
}

impl Setup<'_> {
    /// Its own random numbers, which are the same in every render.
    pub(super) fn random(&self) -> Rng {
        Rng::with_seed(self.seed)
    }

    /// Whether a port can change during the note.
    pub(super) fn moves(&self, port: usize) -> bool {
        (self.used.inputs.get(port)).is_some_and(|it| it.motion != tidal_graph::Motion::Never)
    }

    /// A delay line of so many `frames`. If the note is to be refused it is shorter, and is never run.
    pub(super) fn line(&mut self, frames: f32) -> Line {
        let frames = frames.max(0.0).min((MAX_GRAPH_MEGABYTES << 20) as f32);
        self.memory.seconds += f64::from(frames) / self.rate;
        Line::reaching(if self.memory.take(Line::bytes_for(frames)) {
            frames
        } else {
            0.0
        })
    }

    /// So many of a value, on the same terms. There is always at least one.
    pub(super) fn filled<T: Clone>(&mut self, count: usize, value: T) -> Box<[T]> {
        let has_room = self.memory.take(count.saturating_mul(size_of::<T>()));
        vec![value; if has_room { count.max(1) } else { 1 }].into()
    }
}
