//! The engine that mixes voices. It knows no device.
//!
//! Everything here but [`Engine::new`] and the [`EngineHandle`] runs in the audio callback. It
//! allocates nothing, frees nothing, takes no lock and makes no system call. Voices come in through
//! one ring and go back through another to be freed. The handle admits no more voices than the rings
//! and the queue can hold, so the callback never finds one of them full.
//!
//! Audio is made in whole blocks and handed out in any size, so the size cannot affect it.

// Voices stay in the boxes they came in: unboxing one would free memory.
#![expect(clippy::vec_box)]

mod busses;
mod handle;
mod orbit;
mod queue;

use std::sync::Arc;
use std::sync::atomic::Ordering::{Relaxed, Release};

use rtrb::{Consumer, Producer, RingBuffer};
use tidal_dsp::{BLOCK, Block, Fade, FlushToZero, Kernel, Stereo};

use crate::Voice;
use busses::BusQueue;
use handle::{Command, Status};
pub use handle::{Counters, EngineHandle};
use orbit::{Orbit, Scratch};
use queue::Queue;

/// How many orbits there are.
pub const ORBITS: usize = 12;

/// The most voices that sound at once. Further ones are dropped and counted.
pub const MAX_VOICES: usize = 4096;

/// The most voices that are waiting or sounding. Further ones are dropped and counted.
pub const MAX_QUEUED: usize = 65_536;

/// How long the fade of [`EngineHandle::cut`] takes, in seconds.
const CUT_SECONDS: f64 = 0.01;

/// Mixes voices into stereo, on a clock that counts the frames it has handed out.
pub struct Engine {
    rate: u32,
    kernel: Kernel,
    commands: Consumer<Command>,
    commands_taken: u64,
    spent: Spent,
    status: Arc<Status>,
    queue: Queue,
    busses: BusQueue,
    orbits: [Orbit; ORBITS],
    scratch: Box<Scratch>,
    fade_out: Option<Fade>,
    /// A fade after which the voices that start before this frame are discarded.
    cut: Option<(Fade, u64)>,
    /// The latest block, of which the last `unread` frames are still to be handed out.
    block: Box<Stereo>,
    unread: usize,
    block_sounds: bool,
    /// The frame on which the next block begins.
    next_block: u64,
}

/// The way back for what must not be freed in the callback.
struct Spent(Producer<Box<Voice>>);

impl Spent {
    fn retire(&mut self, voice: Box<Voice>) {
        // The ring has room for every voice that exists. Were it full, a leak would beat a free.
        std::mem::forget(self.0.push(voice));
    }
}

impl Engine {
    /// An engine at `rate` frames a second, with its clock at 0, and the handle that feeds it.
    pub fn new(rate: u32) -> (Self, EngineHandle) {
        // One more than the voices, so that a fade-out always fits.
        let (command_sender, commands) = RingBuffer::new(MAX_QUEUED + 1);
        let (spent, spent_receiver) = RingBuffer::new(MAX_QUEUED);
        let status = Arc::new(Status::default());
        let (bus_sender, busses) = busses::channel();
        let handle = EngineHandle::new(
            rate,
            command_sender,
            bus_sender,
            spent_receiver,
            Arc::clone(&status),
        );
        let engine = Self {
            rate,
            kernel: Kernel::fastest(),
            commands,
            commands_taken: 0,
            spent: Spent(spent),
            status,
            queue: Queue::new(),
            busses,
            orbits: std::array::from_fn(|_| Orbit::new()),
            scratch: Box::default(),
            fade_out: None,
            cut: None,
            block: Box::default(),
            unread: 0,
            block_sounds: false,
            next_block: 0,
        };
        (engine, handle)
    }

    /// Frames a second.
    pub fn rate(&self) -> u32 {
        self.rate
    }

    /// The clock: the frame that [`render`](Self::render) writes next.
    pub fn frame(&self) -> u64 {
        self.next_block - self.unread as u64
    }

    /// How many frames the engine may work ahead of its clock. Before rendering `n` frames, send
    /// every voice that starts before `frame() + n + lookahead()`, or it may be late.
    pub fn lookahead(&self) -> u64 {
        BLOCK as u64
    }

    /// Overwrites `out` with the next frames, left and right. They are always finite.
    pub fn render(&mut self, mut out: &mut [[f32; 2]]) {
        let _mode = FlushToZero::enter();
        self.take_commands();
        while !out.is_empty() {
            if self.unread == 0 {
                self.make_block();
            }
            let (now, later) = out.split_at_mut(self.unread.min(out.len()));
            let [left, right] = self
                .block
                .each_ref()
                .map(|side| &side[BLOCK - self.unread..]);
            for (frame, (&left, &right)) in now.iter_mut().zip(left.iter().zip(right)) {
                *frame = [left, right];
            }
            self.unread -= now.len();
            out = later;
        }
        self.publish();
    }

    /// Moves the clock on to `frame` at no cost, as if nobody had heard the frames before it.
    /// Voices that start earlier are discarded. Does nothing if the clock is already there.
    pub fn skip_to(&mut self, frame: u64) {
        if frame <= self.frame() {
            return;
        }
        self.take_commands();
        self.discard_before(frame);
        (self.next_block, self.unread) = (frame, 0);
        self.publish();
    }

    /// Whether all output from here on is silence, until another voice is sent.
    pub fn is_silent(&self) -> bool {
        self.commands.is_empty()
            && self.queue.is_empty()
            && self.orbits.iter().all(Orbit::is_silent)
            && !(self.block_sounds && self.unread > 0)
    }

    fn take_commands(&mut self) {
        // Only those already there, so that a busy sender cannot hold the callback.
        for _ in 0..self.commands.slots() {
            match self.commands.pop() {
                Ok(Command::Play(voice)) => self.queue.push(voice, self.commands_taken),
                Ok(Command::FadeOut { frames }) => {
                    self.fade_out = Some(Fade::fall(self.next_block, frames))
                }
                Ok(Command::Cut { frame }) => self.plan_cut(frame),
                Err(_) => break,
            }
            self.commands_taken += 1;
        }
    }

    /// The fade ends with a block, by `frame` if there is time, so that later voices are untouched.
    fn plan_cut(&mut self, frame: u64) {
        let block = BLOCK as u64;
        let frames = ((CUT_SECONDS * f64::from(self.rate)) as u64).next_multiple_of(block);
        let wait = frame.saturating_sub(self.next_block + frames) / block * block;
        let fade = Fade::fall(self.next_block + wait, frames as u32);
        self.cut = Some((self.cut.map_or(fade, |(under_way, _)| under_way), frame));
    }

    fn make_block(&mut self) {
        let now = self.next_block;
        if self.fade_out.is_some_and(|fade| fade.end() <= now) {
            self.discard_before(u64::MAX);
        }
        if let Some((_, frame)) = self.cut.take_if(|(fade, _)| fade.end() <= now) {
            self.discard_before(frame);
        }
        self.busses.apply_before(now + BLOCK as u64);
        self.start_voices(now);

        *self.block = [Block::SILENT; 2];
        self.block_sounds = false;
        for orbit in self.orbits.iter_mut().filter(|orbit| !orbit.is_silent()) {
            let bus = orbit.render(self.kernel, now, &mut self.scratch, &mut self.spent);
            self.kernel.mix(bus.each_ref(), [1.0; 2], &mut self.block);
            self.block_sounds = true;
        }
        for fade in self
            .fade_out
            .into_iter()
            .chain(self.cut.map(|(fade, _)| fade))
        {
            let audible = fade.end().saturating_sub(now).min(BLOCK as u64) as usize;
            for side in self.block.iter_mut() {
                fade.apply(now, &mut side[..audible]);
                side[audible..].fill(0.0);
            }
        }
        self.next_block += BLOCK as u64;
        self.unread = BLOCK;
    }

    /// Hands each voice that starts in the block at `now`, or should have already, to its orbit.
    fn start_voices(&mut self, now: u64) {
        let mut sounding = self.voices();
        while let Some(mut voice) = self.queue.pop_before(now + BLOCK as u64) {
            if sounding >= MAX_VOICES {
                self.status.dropped.fetch_add(1, Relaxed);
                self.spent.retire(voice);
                continue;
            }
            if voice.start() < now {
                self.status.late.fetch_add(1, Relaxed);
                voice.postpone(now);
            }
            self.orbits[voice.orbit()].start(voice);
            sounding += 1;
        }
    }

    /// Discards what is sounding, and the waiting voices that start before `frame`.
    fn discard_before(&mut self, frame: u64) {
        while let Some(voice) = self.queue.pop_before(frame) {
            self.spent.retire(voice);
        }
        for orbit in &mut self.orbits {
            orbit.clear(&mut self.spent);
        }
    }

    fn voices(&self) -> usize {
        self.orbits.iter().map(Orbit::voices).sum()
    }

    fn publish(&self) {
        self.status.frame.store(self.frame(), Relaxed);
        self.status.voices.store(self.voices(), Relaxed);
        if self.is_silent() {
            self.status.silent_after.store(self.commands_taken, Release);
        }
    }
}
