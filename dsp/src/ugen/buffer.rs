//! The buffers that the units of one note can reach, by their numbers.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::iter;
use std::sync::Arc;

use tidal_graph::{Buffer, FIRST_LOCAL_BUFFER, Graph};

use super::Memory;

/// Clones share them.
#[derive(Clone)]
pub(crate) struct Buffers {
    shared: Arc<[Arc<Buffer>]>,
    local: Arc<[Buffer]>,
}

impl Buffers {
    /// `scalars` are those of the note. A buffer for which there is no room is empty.
    pub(crate) fn new(graph: &Graph, scalars: &[f64], memory: &mut Memory) -> Self {
        let local = graph.local_buffers.iter().map(|size| {
            let [frames, channels] = size.map(|scalar| scalars[scalar] as usize);
            let values = frames.saturating_mul(channels.max(1));
            let has_room = memory.take(values.saturating_mul(size_of::<f32>()));
            Buffer::new(
                channels,
                None,
                iter::repeat_n(0.0, if has_room { values } else { 0 }),
            )
        });
        Self {
            shared: graph.shared_buffers.clone(),
            local: if graph.local_buffers.is_empty() {
                Arc::default()
            } else {
                local.collect()
            },
        }
    }

    #[inline]
    pub(super) fn get(&self, number: f32) -> Option<&Buffer> {
        let number = (number >= 0.0).then_some(number as usize)?;
        match number.checked_sub(FIRST_LOCAL_BUFFER) {
            Some(place) => self.local.get(place),
            None => self.shared.get(number).map(|buffer| &**buffer),
        }
    }
}
