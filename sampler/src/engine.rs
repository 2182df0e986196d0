//! The engine that mixes voices. It knows no device.
//!
//! The engine runs in the audio callback, so it allocates nothing, frees nothing, takes no lock and
//! makes no system call. [`Engine::new`], `parallel` and the [`EngineHandle`] run on other threads.
//!
//! Voices come in through one ring, and go back through another to be freed. The handle admits no more
//! voices than the rings and the queue can hold, so the callback never finds one of them full.
//!
//! Audio is made in whole blocks and handed out in any size, so the size cannot affect it.
//!
//! Sound passes two limiters, its orbit's and its output's, and each looks ahead. The engine makes
//! its voices that much before its clock, so a voice is heard on its own frame with no latency.

// Voices stay in the boxes they came in: unboxing one would free memory.
#![expect(clippy::vec_box)]

mod audio_busses;
mod busses;
mod changes;
mod cuts;
mod faders;
mod handle;
mod layout;
mod mixer;
mod orbit;
mod output;
mod parallel;
mod queue;
mod recording;
mod ringing;
mod shedding;

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::Ordering::{Relaxed, Release};

use rtrb::{Consumer, Producer, RingBuffer};
use tidal_dsp::{BLOCK, Block, Busses, Fade, FlushToZero, INPUT_CHANNELS, Kernel};

use crate::limits::{MAX_FADING, MAX_QUEUED, MAX_VOICES, ORBITS, VOICE_ROOM};
use crate::{Input, Load, Voice};
use busses::BusQueue;
pub use changes::{Change, MASTER};
pub use handle::{Counters, EngineHandle};
use handle::{EngineCommand, Status};
pub use layout::Layout;
use mixer::Mixer;
use orbit::{Orbit, Scratch};
use output::Outputs;
use parallel::OrbitWork;
use queue::Queue;
pub use recording::{Recording, Tap};
pub use ringing::Ringing;
use shedding::Shedder;

/// How long the fade of [`EngineHandle::cut`] takes, in seconds.
const CUT_SECONDS: f64 = 0.01;
/// The most cuts that wait behind the next one. Any more take the place of the last.
const MAX_LATER_CUTS: usize = 64;

/// Mixes voices into stereo, on a clock that counts the frames it has handed out.
pub struct Engine {
    rate: u32,
    layout: Layout,
    kernel: Kernel,
    commands: Consumer<EngineCommand>,
    commands_taken: u64,
    spent: Spent,
    status: Arc<Status>,
    queue: Queue,
    busses: BusQueue,
    orbits: [Orbit; ORBITS],
    shedder: Shedder,
    scratch: Box<Scratch>,
    fade_out: Option<Fade>,
    /// A fade after which the voices that start before this frame are discarded.
    cut: Option<(Fade, u64)>,
    /// The frames of the cuts that come after it.
    later_cuts: VecDeque<u64>,
    mixer: Box<Mixer>,
    outputs: Outputs,
    /// Room for a block of the audio input, if it has one.
    input: Box<[Block]>,
    /// Empty until it renders on several cores.
    works: Vec<OrbitWork>,
    /// How many frames of the outputs' latest blocks are still to be handed out.
    unread: usize,
    /// The frame on which the next block of the outputs begins.
    next_out: u64,
    /// The frame on which the next block of the voices begins.
    next_block: u64,
    /// The costs of the voices of each block since they were last taken, added up.
    mixed: u64,
    /// Frames that sound takes to pass both limiters.
    latency: u64,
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
        Self::with_pairs(rate, 0)
    }

    /// An engine that, besides the mix, has `pairs` stereo outputs with a limiter each. Orbit k
    /// plays on pair k modulo their number. See [`render_pairs`](Self::render_pairs).
    pub fn with_pairs(rate: u32, pairs: usize) -> (Self, EngineHandle) {
        Self::with_layout(
            rate,
            Layout {
                pairs,
                ..Layout::default()
            },
        )
    }

    /// An engine with these outputs, and perhaps an input.
    #[doc(hidden)]
    pub fn with_layout(rate: u32, layout: Layout) -> (Self, EngineHandle) {
        let values = if layout.has_input {
            Busses::with_input()
        } else {
            Busses::default()
        };
        let orbits: [Orbit; ORBITS] =
            std::array::from_fn(|_| Orbit::new(rate, layout.lanes(), &values));
        let ((bus_sender, busses), outputs) = (busses::channel(values), Outputs::new(rate, layout));
        let (change_sender, changes, spent_parts) = changes::channel(orbits[0].latency());
        let mixer = Mixer::new(
            rate.into(),
            layout,
            orbits[0].latency(),
            (changes, spent_parts),
        );
        // One more than the voices, so that a fade-out always fits.
        let (command_sender, commands) = RingBuffer::new(MAX_QUEUED + 1);
        let (spent, spent_receiver) = RingBuffer::new(MAX_QUEUED);
        let status = Arc::new(Status::default());
        let handle = EngineHandle::new(
            (rate, layout),
            command_sender,
            (bus_sender, change_sender),
            spent_receiver,
            Arc::clone(&status),
        );
        let engine = Self {
            rate,
            layout,
            mixer: Box::new(mixer),
            input: vec![Block::SILENT; if layout.has_input { INPUT_CHANNELS } else { 0 }].into(),
            kernel: Kernel::fastest(),
            commands,
            commands_taken: 0,
            spent: Spent(spent),
            status,
            queue: Queue::new(),
            busses,
            latency: orbits[0].latency() + outputs.latency(),
            orbits,
            shedder: Shedder::new(rate),
            scratch: Box::default(),
            fade_out: None,
            cut: None,
            later_cuts: VecDeque::with_capacity(MAX_LATER_CUTS),
            outputs,
            works: Vec::new(),
            unread: 0,
            next_out: 0,
            next_block: 0,
            mixed: 0,
        };
        (engine, handle)
    }

    /// Has each orbit in turn play on one of these pairs, going round them as often as it takes.
    pub fn route_orbits(&mut self, pairs: &[u8]) {
        for (route, &pair) in self.outputs.routes.iter_mut().zip(pairs.iter().cycle()) {
            *route = pair.into();
        }
    }

    /// Frames a second.
    pub fn rate(&self) -> u32 {
        self.rate
    }

    /// The clock: the frame that [`render`](Self::render) writes next.
    pub fn frame(&self) -> u64 {
        self.next_out - self.unread as u64
    }

    /// How many frames the engine may work ahead of its clock. Before rendering `n` frames, send
    /// every voice that starts before `frame() + n + lookahead()`, or it may be late.
    pub fn lookahead(&self) -> u64 {
        BLOCK as u64 + self.latency
    }

    /// Overwrites `out` with the next frames, left and right. They always lie within ±1.
    pub fn render(&mut self, out: &mut [[f32; 2]]) {
        self.render_pairs(out, &mut []);
    }

    /// Like [`render`](Self::render), and also overwrites `pairs`: for each frame of `mix` in turn,
    /// a frame of each of the engine's pairs.
    pub fn render_pairs(&mut self, mix: &mut [[f32; 2]], pairs: &mut [[f32; 2]]) {
        self.take_commands();
        self.hand_out(mix, pairs, &mut Self::make_block);
    }

    /// Like [`render_pairs`](Self::render_pairs), for an engine whose [`Layout`] has an input.
    #[doc(hidden)]
    pub fn render_with(
        &mut self,
        input: &mut dyn Input,
        mix: &mut [[f32; 2]],
        pairs: &mut [[f32; 2]],
    ) {
        self.take_commands();
        self.hand_out(mix, pairs, &mut |engine| {
            engine.take_input(input);
            engine.make_block();
        });
    }

    fn take_input(&mut self, input: &mut dyn Input) {
        self.input.fill(Block::SILENT);
        let lateness = input.read(self.next_block, &mut self.input);
        let frames = self.input.iter_mut().flat_map(|channel| channel.iter_mut());
        let peak = frames.fold(0.0_f32, |peak, x| {
            *x = crate::file::tamed(*x);
            peak.max(x.abs())
        });
        self.status.input_peak.fetch_max(peak.to_bits(), Relaxed);
        self.busses.busses.write_input(&self.input);
        // A recording that has just come must hear this block too.
        self.mixer.take_changes(self.next_block);
        (self.mixer).hear_input(self.next_block as i64 - lateness as i64, &self.input);
    }

    fn hand_out(
        &mut self,
        mix: &mut [[f32; 2]],
        pairs: &mut [[f32; 2]],
        make_block: &mut dyn FnMut(&mut Self),
    ) {
        let _mode = FlushToZero::enter();
        let mut done = 0;
        while done < mix.len() {
            if self.unread == 0 {
                // More than one only at the start, to fill the limiters.
                while self.next_block <= self.next_out + self.latency {
                    make_block(self);
                }
                self.next_out += BLOCK as u64;
                self.unread = BLOCK;
            }
            let (first, frames) = (BLOCK - self.unread, self.unread.min(mix.len() - done));
            self.outputs.read(first, mix, pairs, done);
            self.unread -= frames;
            done += frames;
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
        self.empty_limiters();
        (self.next_block, self.next_out, self.unread) = (frame, frame, 0);
        self.publish();
    }

    /// Keeps to fewer voices than [`MAX_VOICES`] from now on, by fading out the least audible.
    pub fn limit_voices(&mut self, limit: usize) {
        self.shedder.limit.voices = limit.min(MAX_VOICES) as u64;
    }

    /// Keeps the sum of the sounding voices' [costs](Voice::cost) within `limit` from now on. The
    /// owners whose voices cost most lose their least audible.
    pub fn limit_cost(&mut self, limit: u64) {
        self.shedder.limit.cost = limit;
    }

    /// Whether all output from here on is silence, until another voice is sent.
    pub fn is_silent(&self) -> bool {
        self.commands.is_empty()
            && self.queue.is_empty()
            && self.orbits.iter().all(Orbit::is_silent)
            && self.mixer.is_silent()
            && self.outputs.is_silent(self.unread > 0)
    }

    fn take_commands(&mut self) {
        // Only those already there, so that a busy sender cannot hold the callback.
        for _ in 0..self.commands.slots() {
            match self.commands.pop() {
                Ok(EngineCommand::Play(voice)) => self.queue.push(voice),
                Ok(EngineCommand::FadeOut { frames }) => {
                    self.fade_out = Some(Fade::fall(self.next_out, frames));
                    self.status.faded_from.store(self.next_out + 1, Relaxed);
                }
                Ok(EngineCommand::Cut { frame }) => self.plan_cut(frame),
                Ok(EngineCommand::DropFrom { frame }) => {
                    self.queue
                        .remove_from(frame, |voice| self.spent.retire(voice));
                }
                Err(_) => break,
            }
            self.commands_taken += 1;
        }
    }

    /// The fade ends with a block, by `frame` if there is time, so that later voices are untouched.
    fn plan_cut(&mut self, frame: u64) {
        let block = BLOCK as u64;
        let frames = ((CUT_SECONDS * f64::from(self.rate)) as u64).next_multiple_of(block);
        if self.cut.is_some_and(|(_, next)| frame >= next + frames) {
            self.later_cuts.pop_back_if(|last| frame < *last + frames);
            self.later_cuts.truncate(MAX_LATER_CUTS - 1);
            return self.later_cuts.push_back(frame);
        }
        let wait = frame.saturating_sub(self.next_block + frames) / block * block;
        let fade = Fade::fall(self.next_block + wait, frames as u32);
        self.cut = Some((self.cut.map_or(fade, |(under_way, _)| under_way), frame));
    }

    fn make_block(&mut self) {
        let now = self.next_block;
        if self
            .fade_out
            .is_some_and(|fade| fade.end() <= self.next_out)
        {
            self.discard_before(u64::MAX);
            self.mixer.clear();
            self.empty_limiters();
        }
        if let Some((_, frame)) = self.cut.take_if(|(fade, _)| fade.end() <= now) {
            self.discard_before(frame);
            (self.later_cuts.pop_front().into_iter()).for_each(|next| self.plan_cut(next));
        }
        self.busses.apply_before(now + BLOCK as u64);
        self.mixer.begin_block(now);
        self.start_voices(now);
        self.mixed += self.load().cost;

        let cut = self.cut.map(|(fade, _)| fade);
        for (index, orbit) in self.orbits.iter_mut().enumerate() {
            let (faders, scratch) = (&self.mixer.faders, &mut self.scratch);
            let lanes = match orbit.is_awake() {
                true => orbit.render(self.kernel, (now, cut), faders, scratch, &mut self.spent),
                false => &mut [],
            };
            self.mixer.add_orbit(index, lanes, &mut self.outputs);
        }
        self.end_block();
    }

    fn end_block(&mut self) {
        self.scratch.audio_busses.end_block();
        self.mixer.end_block(&mut self.outputs);
        self.outputs.next_block(self.next_out, self.fade_out);
        self.next_block += BLOCK as u64;
    }

    /// Hands each voice that starts in the block at `now`, or should have already, to its orbit.
    fn start_voices(&mut self, now: u64) {
        let (mut room, mut sounding) = (MAX_FADING, self.voices());
        while let Some(mut voice) = self.queue.pop_before(now + BLOCK as u64) {
            // A burst is judged part by part, so that whoever comes after it still finds room.
            if room == 0 {
                self.shed();
                (room, sounding) = (MAX_FADING, self.voices());
            }
            room -= 1;
            if sounding == VOICE_ROOM {
                voice.shed(0);
                self.status.dropped.fetch_add(1, Relaxed);
                self.spent.retire(voice);
                continue;
            }
            self.catch_up(&mut voice, now);
            if voice.cuts_every_orbit() {
                let sounding = self.orbits.iter_mut().filter(|orbit| orbit.voices() > 0);
                sounding.for_each(|orbit| orbit.cut_for(&voice));
            }
            self.orbits[voice.orbit()].start(voice);
            sounding += 1;
        }
        self.shed();
    }

    fn shed(&mut self) {
        if !self.load().exceeds(self.shedder.limit) {
            return;
        }
        let counts = self.shedder.shed(&mut self.orbits);
        self.status.shed.fetch_add(counts.faded, Relaxed);
        self.status.dropped.fetch_add(counts.unheard, Relaxed);
        if counts.unheard > 0 {
            for orbit in &mut self.orbits {
                orbit.retire(|voice| voice.is_shed() && voice.is_over(), &mut self.spent);
            }
        }
    }

    /// Counts a voice that should have started before `now`, and starts it then.
    fn catch_up(&self, voice: &mut Voice, now: u64) {
        if voice.start() < now {
            self.status.late.fetch_add(1, Relaxed);
            voice.postpone(now);
        }
    }

    /// Discards what is sounding, and the waiting voices that start before `frame`.
    fn discard_before(&mut self, frame: u64) {
        while let Some(voice) = self.queue.pop_before(frame) {
            self.spent.retire(voice);
        }
        for orbit in &mut self.orbits {
            orbit.stop(&mut self.spent);
        }
    }

    fn empty_limiters(&mut self) {
        for orbit in &mut self.orbits {
            orbit.clear(&mut self.spent);
        }
        self.outputs.clear();
    }

    /// How many voices are sounding.
    pub fn voices(&self) -> usize {
        self.orbits.iter().map(Orbit::voices).sum()
    }

    /// What the sounding voices take.
    pub fn load(&self) -> Load {
        let mut load = Load::default();
        self.orbits.iter().for_each(|orbit| load += orbit.load());
        load
    }

    /// The seconds that the voices should have taken to mix, by their costs, since this was last called.
    /// What [`render_on_all_cores`](Self::render_on_all_cores) mixes may be left out.
    pub fn take_expected_seconds(&mut self) -> f64 {
        std::mem::take(&mut self.mixed) as f64 * 1e-6 * BLOCK as f64 / 48_000.0
    }

    fn publish(&mut self) {
        for (orbit, published) in self.orbits.iter_mut().zip(&self.status.peaks) {
            // Floats that are not negative sort as their bits do.
            match orbit.take_peak().to_bits() {
                0 => {}
                bits => _ = published.fetch_max(bits, Relaxed),
            }
        }
        (self.status.mix_peak).fetch_max(self.outputs.take_peak().to_bits(), Relaxed);
        self.status.frame.store(self.frame(), Relaxed);
        self.status.voices.store(self.voices(), Relaxed);
        if self.is_silent() {
            self.status.silent_after.store(self.commands_taken, Release);
        }
    }
}
