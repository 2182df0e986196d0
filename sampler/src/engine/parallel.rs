//! Makes each orbit's blocks on a core of its own, for renders. Never runs in the audio callback.
//!
//! Orbits meet only in the mix, which still adds them in order, so the samples are those of one
//! core. Whatever ties orbits together (a bus, a cut, a fader, too many voices) sends the work back to one.

use std::collections::VecDeque;
use std::mem;

use assert_no_alloc::assert_no_alloc;
use rayon::prelude::*;
use rtrb::{Consumer, RingBuffer};
use tidal_dsp::{BLOCK, FlushToZero, Kernel, Stereo};

use super::faders::Faders;
use super::orbit::{Orbit, Scratch};
use super::{Engine, MAX_VOICES, ORBITS, Spent};
use crate::Voice;

/// For fewer blocks than this, waking the other cores costs more than it gains.
const LEAST_BLOCKS: usize = 8;

/// One orbit's part of the work.
pub(super) struct OrbitWork {
    starting: VecDeque<Box<Voice>>,
    /// `None` stands for a silent one.
    blocks: Vec<Option<Stereo>>,
    scratch: Box<Scratch>,
    spent: Spent,
    ended: Consumer<Box<Voice>>,
}

impl OrbitWork {
    fn new() -> Self {
        let (spent, ended) = RingBuffer::new(MAX_VOICES);
        Self {
            starting: VecDeque::new(),
            blocks: Vec::new(),
            scratch: Box::default(),
            spent: Spent(spent),
            ended,
        }
    }

    fn make(&mut self, orbit: &mut Orbit, kernel: Kernel, first: u64, blocks: usize) {
        let _mode = FlushToZero::enter();
        self.blocks.clear();
        self.blocks.reserve(blocks);
        assert_no_alloc(|| {
            for now in (first..).step_by(BLOCK).take(blocks) {
                let is_due = |voice: &mut Box<Voice>| voice.start() < now + BLOCK as u64;
                while let Some(voice) = self.starting.pop_front_if(is_due) {
                    orbit.start(voice);
                }
                let (scratch, spent) = (&mut self.scratch, &mut self.spent);
                let lanes = (orbit.is_awake())
                    .then(|| orbit.render(kernel, (now, None), Faders::NONE, scratch, spent));
                self.blocks
                    .push(lanes.and_then(|lanes| lanes.first().cloned()));
            }
        });
    }
}

impl Engine {
    /// Gives the same samples as [`render_pairs`](Self::render_pairs), but shares the orbits among
    /// the machine's cores. It allocates and waits, so it is not for an audio callback.
    pub fn render_on_all_cores(&mut self, mix: &mut [[f32; 2]], pairs: &mut [[f32; 2]]) {
        self.take_commands();
        let (first, blocks) = (self.next_block, self.blocks_for(mix.len()));
        let end = first + (blocks * BLOCK) as u64;
        if blocks < LEAST_BLOCKS || !self.divides_until(end) || self.mixer.acts_on_voices() {
            return assert_no_alloc(|| self.hand_out(mix, pairs, &mut Self::make_block));
        }

        let mut works = mem::take(&mut self.works);
        works.resize_with(ORBITS, OrbitWork::new);
        while let Some(mut voice) = self.queue.pop_before(end) {
            self.catch_up(&mut voice, first);
            works[voice.orbit()].starting.push_back(voice);
        }
        let kernel = self.kernel;
        (works.par_iter_mut().zip(&mut self.orbits))
            .for_each(|(work, orbit)| work.make(orbit, kernel, first, blocks));

        self.hand_out(mix, pairs, &mut |engine| {
            let block = (engine.next_block - first) as usize / BLOCK;
            engine.mixer.begin_block(engine.next_block);
            for (orbit, work) in works.iter_mut().enumerate() {
                let lanes = work.blocks[block].as_mut_slice();
                engine.mixer.add_orbit(orbit, lanes, &mut engine.outputs);
            }
            engine.end_block();
        });
        for work in &mut works {
            while let Ok(voice) = work.ended.pop() {
                self.spent.retire(voice);
            }
        }
        self.works = works;
    }

    /// How many blocks must be made to hand out `frames`.
    fn blocks_for(&self, frames: usize) -> usize {
        let out = frames.saturating_sub(self.unread).next_multiple_of(BLOCK) as u64;
        ((self.next_out + out + self.latency).saturating_sub(self.next_block)) as usize / BLOCK
    }

    /// Whether several orbits have work before frame `end`, and none depends on another.
    fn divides_until(&self, end: u64) -> bool {
        let mut busy = self.orbits.each_ref().map(Orbit::is_awake);
        let mut load = self.load();
        for voice in self.queue.before(end) {
            if voice.cuts_every_orbit() || voice.is_routed() {
                return false;
            }
            busy[voice.orbit()] = true;
            load += voice.load();
        }
        busy.iter().filter(|&&busy| busy).count() > 1
            && !load.exceeds(self.shedder.limit)
            && self.layout.lanes() == 1
            && self.cut.is_none()
            && self.fade_out.is_none()
            && self.busses.is_empty()
            && self.scratch.audio_busses.is_silent()
            && !self.orbits.iter().any(Orbit::has_routed_voices)
    }
}
