//! An orbit: a set of voices and the bus that they are summed into. Runs in the audio callback.

use std::array::from_fn;

use tidal_dsp::{Block, Chain, Kernel, Stereo, Strip};

use super::{MAX_VOICES, Spent};
use crate::Voice;

/// Voices whose effects run together. Eight mono ones fill a vector of filters.
const BATCH: usize = 8;

/// Room for the signals of a batch.
pub(super) type Scratch = [Stereo; BATCH];

pub(super) struct Orbit {
    /// Voices without effects, which need no batching.
    plain: Vec<Box<Voice>>,
    with_effects: Vec<Box<Voice>>,
    bus: Box<Stereo>,
}

impl Orbit {
    pub(super) fn new() -> Self {
        Self {
            plain: Vec::with_capacity(MAX_VOICES),
            with_effects: Vec::with_capacity(MAX_VOICES),
            bus: Box::default(),
        }
    }

    pub(super) fn voices(&self) -> usize {
        self.plain.len() + self.with_effects.len()
    }

    /// Whether rendering would give only zeros, and can be left out.
    pub(super) fn is_silent(&self) -> bool {
        self.voices() == 0
    }

    /// Takes a voice that starts in the coming block. The caller keeps to [`MAX_VOICES`].
    pub(super) fn start(&mut self, voice: Box<Voice>) {
        if voice.has_cut_group() {
            for older in self.plain.iter_mut().chain(&mut self.with_effects) {
                older.yield_to(&voice);
            }
        }
        let voices = if voice.has_effects() {
            &mut self.with_effects
        } else {
            &mut self.plain
        };
        voices.push(voice);
    }

    /// Makes the block that begins at frame `now`, and retires the voices that end in it.
    pub(super) fn render(
        &mut self,
        kernel: Kernel,
        now: u64,
        scratch: &mut Scratch,
        spent: &mut Spent,
    ) -> &Stereo {
        *self.bus = [Block::SILENT; 2];
        for voice in &mut self.plain {
            voice.begin_block(kernel, now, &mut scratch[0]);
            voice.finish_block(kernel, now, &mut scratch[0], &mut self.bus);
        }
        for batch in self.with_effects.chunks_mut(BATCH) {
            let mut voices = batch.iter_mut().zip(scratch.iter_mut());
            let mut strips: [Option<Strip<'_>>; BATCH] = from_fn(|_| {
                voices
                    .next()
                    .map(|(voice, signal)| voice.begin_block(kernel, now, signal))
            });
            Chain::process(kernel, &mut strips);
            for (voice, signal) in batch.iter_mut().zip(scratch.iter_mut()) {
                voice.finish_block(kernel, now, signal, &mut self.bus);
            }
        }
        self.retire(Voice::is_over, spent);
        &self.bus
    }

    /// Ends all its sound at once.
    pub(super) fn clear(&mut self, spent: &mut Spent) {
        self.retire(|_| true, spent);
    }

    fn retire(&mut self, is_over: impl Fn(&Voice) -> bool, spent: &mut Spent) {
        for voices in [&mut self.plain, &mut self.with_effects] {
            voices
                .extract_if(.., |voice| is_over(voice))
                .for_each(|voice| spent.retire(voice));
        }
    }
}
