//! Encodes and writes on a thread of its own, while the next blocks are rendered.

use std::sync::mpsc::{self, SyncSender};
use std::thread::{self, Scope, ScopedJoinHandle};
use std::{io, mem, panic};

use tidal_host::{ORBITS, Rendered};

use crate::failure::Failure;

/// The samples that are handed over together. A tail comes in far smaller pieces.
const BATCH_SAMPLES: usize = 16_384;
/// The batches that may wait, which bounds the memory.
const WAITING: usize = 2;

#[derive(Default)]
pub(super) struct Batch {
    /// Each frame's speakers in turn.
    pub(super) samples: Vec<f32>,
    pub(super) orbits: Vec<[[f32; 2]; ORBITS]>,
}

pub(super) struct Writer<'scope> {
    /// Otherwise the file has the mix, even of a ring.
    is_ring: bool,
    batch: Batch,
    batches: SyncSender<Batch>,
    thread: ScopedJoinHandle<'scope, Result<(), Failure>>,
}

impl<'scope> Writer<'scope> {
    pub(super) fn start(
        scope: &'scope Scope<'scope, '_>,
        channels: u8,
        write: impl FnMut(Batch) -> Result<(), Failure> + Send + 'scope,
    ) -> io::Result<Self> {
        let (batches, waiting) = mpsc::sync_channel(WAITING);
        let thread = thread::Builder::new()
            .name("writer".into())
            .spawn_scoped(scope, move || waiting.into_iter().try_for_each(write))?;
        Ok(Self {
            is_ring: channels > 2,
            batch: Batch::default(),
            batches,
            thread,
        })
    }

    /// Gives false once writing has failed; [`finish`](Self::finish) says why.
    pub(super) fn send(&mut self, block: &Rendered) -> bool {
        self.batch.samples.extend_from_slice(match self.is_ring {
            true => block.speakers,
            false => block.mix.as_flattened(),
        });
        self.batch.orbits.extend_from_slice(block.orbits);
        self.batch.samples.len() < BATCH_SAMPLES
            || self.batches.send(mem::take(&mut self.batch)).is_ok()
    }

    pub(super) fn finish(self) -> Result<(), Failure> {
        let _ = self.batches.send(self.batch);
        drop(self.batches);
        (self.thread.join()).unwrap_or_else(|panic| panic::resume_unwind(panic))
    }
}
