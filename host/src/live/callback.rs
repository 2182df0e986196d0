//! What runs on the audio thread.
//!
//! [`Callback::play`] allocates nothing, frees nothing, takes no lock and makes no system call.
//! Debug builds of the program abort if it touches the allocator.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use assert_no_alloc::assert_no_alloc;
use ringbuf::traits::{Producer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};
use tidal_sampler::{Engine, EngineHandle};

const BLOCK_FRAMES: usize = 512;
/// How long the disk may stall before a recording loses sound.
const RECORDING_SECONDS: usize = 8;

/// Counts that the audio thread keeps for the others.
#[derive(Default)]
pub(super) struct Status {
    frames: AtomicU64,
    largest_buffer: AtomicU64,
    unrecorded: AtomicU64,
    errors: AtomicU64,
}

impl Status {
    /// Frames played: the clock.
    pub(super) fn frames(&self) -> u64 {
        self.frames.load(Relaxed)
    }

    /// The most frames that the card has asked for at once.
    pub(super) fn largest_buffer(&self) -> u64 {
        self.largest_buffer.load(Relaxed)
    }

    /// Frames for which the recorder's ring had no room, since this was last called.
    pub(super) fn take_unrecorded(&self) -> u64 {
        self.unrecorded.swap(0, Relaxed)
    }

    pub(super) fn errors(&self) -> u64 {
        self.errors.load(Relaxed)
    }

    pub(super) fn count_error(&self) {
        self.errors.fetch_add(1, Relaxed);
    }
}

pub(super) struct Callback {
    engine: Engine,
    block: Vec<[f32; 2]>,
    /// Empty unless the orbits go to separate pairs of channels.
    pairs: Vec<[f32; 2]>,
    recording: Option<HeapProd<[f32; 2]>>,
    status: Arc<Status>,
}

/// The other ends of a [`Callback`]'s rings.
pub(super) struct Connection {
    pub(super) engine: EngineHandle,
    /// Frames by which the engine works ahead of its clock.
    pub(super) engine_lookahead: u64,
    pub(super) recording: Option<HeapCons<[f32; 2]>>,
    pub(super) status: Arc<Status>,
}

/// With `pairs` of 0, the output gets the mix. A recording always does.
pub(super) fn connect(rate: u32, pairs: usize, recording: bool) -> (Callback, Connection) {
    let (engine, handle) = Engine::with_pairs(rate, pairs);
    let ring = recording.then(|| HeapRb::new(RECORDING_SECONDS * rate as usize).split());
    let (producer, consumer) = ring.unzip();
    let status = Arc::new(Status::default());
    let connection = Connection {
        engine: handle,
        engine_lookahead: engine.lookahead(),
        recording: consumer,
        status: status.clone(),
    };
    let block = vec![[0.0; 2]; BLOCK_FRAMES];
    (
        Callback {
            engine,
            block,
            pairs: vec![[0.0; 2]; pairs * BLOCK_FRAMES],
            recording: producer,
            status,
        },
        connection,
    )
}

impl Callback {
    pub(super) fn status(&self) -> Arc<Status> {
        self.status.clone()
    }

    /// How many separate pairs of channels it plays on.
    pub(super) fn pairs(&self) -> usize {
        self.pairs.len() / BLOCK_FRAMES
    }

    /// Makes the next `frames` frames, and hands them to `output` block by block: the mix, or if
    /// there are separate pairs, each frame's pairs in turn.
    pub(super) fn play(&mut self, frames: usize, output: &mut dyn FnMut(&[[f32; 2]])) {
        let width = self.pairs();
        assert_no_alloc(|| {
            for start in (0..frames).step_by(BLOCK_FRAMES) {
                let block = &mut self.block[..BLOCK_FRAMES.min(frames - start)];
                let pairs = &mut self.pairs[..width * block.len()];
                self.engine.render_pairs(block, pairs);
                output(if width == 0 { block } else { pairs });
                if let Some(ring) = &mut self.recording {
                    let lost = block.len() - ring.push_slice(block);
                    self.status.unrecorded.fetch_add(lost as u64, Relaxed);
                }
            }
            self.status.largest_buffer.fetch_max(frames as u64, Relaxed);
            self.status.frames.fetch_add(frames as u64, Relaxed);
        });
    }
}
