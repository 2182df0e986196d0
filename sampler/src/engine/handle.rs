//! The engine as other threads see it. Nothing here waits for the callback.

use std::sync::Arc;
use std::sync::atomic::Ordering::{Acquire, Relaxed};
use std::sync::atomic::{AtomicU32, AtomicU64, AtomicUsize};
use std::time::Duration;

use rtrb::{Consumer, Producer};
use tidal_dsp::Busses;
use tidal_graph::Graph;

use super::Layout;
use super::busses::BusSender;
use super::changes::{Change, ChangeSender};
use crate::limits::{MAX_QUEUED, MAX_VOICE_MEGABYTES, ORBITS};
use crate::{Bus, Load, Owner, Sound, Voice};

pub(super) enum EngineCommand {
    Play(Box<Voice>),
    FadeOut { frames: u32 },
    Cut { frame: u64 },
    DropFrom { frame: u64 },
}

/// What the engine publishes after each render.
#[derive(Default)]
pub(super) struct Status {
    pub(super) frame: AtomicU64,
    pub(super) late: AtomicU64,
    pub(super) dropped: AtomicU64,
    pub(super) shed: AtomicU64,
    pub(super) voices: AtomicUsize,
    /// The bits of each orbit's peak.
    pub(super) peaks: [AtomicU32; ORBITS],
    pub(super) mix_peak: AtomicU32,
    pub(super) input_peak: AtomicU32,
    /// One more than the frame on which the fade-out began, or 0 until it has.
    pub(super) faded_from: AtomicU64,
    /// How many commands the engine had taken when it was last silent.
    pub(super) silent_after: AtomicU64,
}

/// How the engine is coping.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counters {
    /// Voices so far that arrived after their frame, and so started at once.
    pub late: u64,
    /// Voices so far that were not played, because too many were sounding or waiting.
    pub dropped: u64,
    /// Voices so far that were faded out early, because too many were sounding.
    pub shed: u64,
    /// Voices so far that were not played, because of [`MAX_VOICE_MEGABYTES`].
    pub too_large: u64,
    /// Changes of busses so far that were not made, because too many were waiting.
    pub lost_changes: u64,
    /// Voices sounding now.
    pub voices: usize,
}

#[derive(Clone, Default)]
struct OwnerStatus {
    held: Load,
    /// Its voices that gave way, since that was last asked.
    shed: u64,
    /// Those for which a long file was read too late.
    starved: u64,
    /// Those whose graphs broke, and the last of these graphs.
    broken: Option<(u64, Arc<Graph>)>,
}

/// Sends voices to an [`Engine`](crate::Engine), and frees them when they come back.
pub struct EngineHandle {
    rate: u32,
    layout: Layout,
    commands: Producer<EngineCommand>,
    commands_sent: u64,
    bus_sender: BusSender,
    changes: ChangeSender,
    spent: Consumer<Box<Voice>>,
    /// What the voices take that have been sent and not yet freed.
    held: Load,
    /// By owner, as far as any has played.
    owners: Vec<OwnerStatus>,
    /// The long files of those voices, each with how many play it.
    long_files: Vec<(Sound, usize)>,
    too_large: u64,
    lost_changes: u64,
    fading: bool,
    status: Arc<Status>,
}

impl EngineHandle {
    pub(super) fn new(
        (rate, layout): (u32, Layout),
        commands: Producer<EngineCommand>,
        (bus_sender, changes): (BusSender, ChangeSender),
        spent: Consumer<Box<Voice>>,
        status: Arc<Status>,
    ) -> Self {
        Self {
            rate,
            commands,
            commands_sent: 0,
            bus_sender,
            layout,
            changes,
            spent,
            held: Load::default(),
            owners: Vec::new(),
            long_files: Vec::new(),
            too_large: 0,
            lost_changes: 0,
            fading: false,
            status,
        }
    }

    /// Sends a voice. Voices may be sent in any order; those of one frame start in the order sent.
    ///
    /// Returns `false`, and counts the voice, if there is no [`room`](Self::room) or memory for it.
    #[inline]
    pub fn play(&mut self, voice: Voice) -> bool {
        self.play_for(Owner::default(), self.commands_sent, voice)
    }

    /// Like [`play`](Self::play), for a voice of `owner`. Of the voices of one frame, those with a lower
    /// `order` start first, whenever they were sent.
    #[inline]
    pub fn play_for(&mut self, owner: Owner, order: u64, mut voice: Voice) -> bool {
        voice.connect(&self.bus_sender.busses);
        voice.set_owner(owner);
        voice.set_order(order);
        // Freeing one just before allocating one keeps both in the allocator's fastest cache.
        self.free_one();
        let load = voice.load();
        while self.held.bytes + load.bytes > (MAX_VOICE_MEGABYTES as u64) << 20 {
            if !self.free_one() {
                self.too_large += 1;
                return false;
            }
        }
        let long_file = voice.long_file().cloned();
        let has_room = self.held.voices < MAX_QUEUED as u64;
        if !(has_room && self.send(EngineCommand::Play(Box::new(voice)))) {
            self.status.dropped.fetch_add(1, Relaxed);
            return false;
        }
        if self.owners.len() <= owner.index() {
            (self.owners).resize(owner.index() + 1, OwnerStatus::default());
        }
        self.owners[owner.index()].held += load;
        self.held += load;
        if let Some(sound) = long_file {
            match self.place_of_long_file(&sound) {
                Some(place) => self.long_files[place].1 += 1,
                None => self.long_files.push((sound, 1)),
            }
        }
        true
    }

    /// Waits until the long files that are playing have been read at least 16,000 frames ahead. Whoever
    /// renders faster than real time calls this before each render of up to 8,192 frames.
    pub fn wait_for_disk(&self) {
        let files = self
            .long_files
            .iter()
            .filter_map(|(sound, _)| sound.long_file());
        files.for_each(|file| file.wait());
    }

    fn place_of_long_file(&self, sound: &Sound) -> Option<usize> {
        (self.long_files.iter()).position(|(known, _)| known.address() == sound.address())
    }

    /// Sets a control bus from the block that holds `frame` on. Changes may be sent in any order.
    ///
    /// Returns `false`, and counts the change, if too many are waiting already.
    pub fn set_bus(&mut self, bus: Bus, value: f64, frame: u64) -> bool {
        let sent = self.bus_sender.send(bus, value, frame);
        self.lost_changes += u64::from(!sent);
        sent
    }

    /// Changes the mixer from `frame` on. Returns `false` if too many changes are waiting already.
    #[doc(hidden)]
    pub fn change_mixer(&mut self, frame: u64, change: Change) -> bool {
        self.changes.send(frame, change)
    }

    /// What the engine is connected to.
    #[doc(hidden)]
    #[inline]
    pub fn layout(&self) -> Layout {
        self.layout
    }

    /// Busses for one effect of a section, which carry the engine's audio input.
    #[doc(hidden)]
    pub fn private_busses(&self) -> Busses {
        self.bus_sender.busses.apart()
    }

    /// The peaks of the mix before its limiter, and of the audio input, since this was last called.
    #[doc(hidden)]
    pub fn take_outer_peaks(&mut self) -> [f32; 2] {
        [&self.status.mix_peak, &self.status.input_peak]
            .map(|bits| f32::from_bits(bits.swap(0, Relaxed)))
    }

    /// How many more voices can be sent now.
    pub fn room(&self) -> usize {
        MAX_QUEUED - self.held.voices as usize + self.spent.slots()
    }

    /// Frees the voices that have ended. Call it now and then: [`play`](Self::play) frees only one.
    pub fn collect(&mut self) {
        while self.free_one() {}
        self.changes.collect();
    }

    /// Ends, with a short fade, the voices that start before `frame` and the tails of all effects.
    pub fn cut(&mut self, frame: u64) {
        // The last place in the ring is kept for the fade-out.
        if self.commands.slots() > 1 {
            self.send(EngineCommand::Cut { frame });
        }
    }

    /// Takes back the voices sent so far that start on `frame` or later. Those sent after this stay.
    pub fn drop_from(&mut self, frame: u64) {
        if self.commands.slots() > 1 {
            self.send(EngineCommand::DropFrom { frame });
        }
    }

    /// What the voices take that wait or sound, or have ended and are yet to be collected.
    pub fn held(&self) -> Load {
        self.held
    }

    /// The part of [`held`](Self::held) that is this owner's.
    pub fn held_by(&self, owner: Owner) -> Load {
        (self.owners.get(owner.index())).map_or(Load::default(), |owner| owner.held)
    }

    /// How many of this owner's voices have given way and been collected, since this was last called.
    pub fn take_shed(&mut self, owner: Owner) -> u64 {
        (self.owners.get_mut(owner.index())).map_or(0, |owner| std::mem::take(&mut owner.shed))
    }

    /// The same for voices that had a gap, because a long file was not read in time.
    #[doc(hidden)]
    pub fn take_starved(&mut self, owner: Owner) -> u64 {
        (self.owners.get_mut(owner.index())).map_or(0, |owner| std::mem::take(&mut owner.starved))
    }

    /// The same for voices that met a NaN or an infinity, with the graph in which the last did.
    #[doc(hidden)]
    pub fn take_broken(&mut self, owner: Owner) -> Option<(u64, Arc<Graph>)> {
        self.owners.get_mut(owner.index())?.broken.take()
    }

    /// Fades all output to silence, for good. Only the first call counts.
    pub fn fade_out(&mut self, over: Duration) {
        if !self.fading {
            let frames = (over.as_secs_f64() * f64::from(self.rate)).round() as u32;
            self.fading = self.send(EngineCommand::FadeOut { frames });
        }
    }

    /// The frame on which that fade began, once it has.
    #[doc(hidden)]
    pub fn faded_from(&self) -> Option<u64> {
        self.status.faded_from.load(Relaxed).checked_sub(1)
    }

    /// Whether everything sent has been rendered to its end, tails included, or faded out.
    pub fn is_silent(&self) -> bool {
        self.status.silent_after.load(Acquire) == self.commands_sent
    }

    /// The engine's frames a second.
    pub fn rate(&self) -> u32 {
        self.rate
    }

    /// The first frame from `frame` on at which one of the engine's blocks begins, if it has never
    /// skipped. Effects work block by block, so music gives the same samples from any such frame.
    pub fn block_start(&self, frame: u64) -> u64 {
        frame.next_multiple_of(tidal_dsp::BLOCK as u64)
    }

    /// The engine's clock, as of its last render.
    pub fn frame(&self) -> u64 {
        self.status.frame.load(Relaxed)
    }

    /// The counters, as of the engine's last render.
    pub fn counters(&self) -> Counters {
        Counters {
            late: self.status.late.load(Relaxed),
            dropped: self.status.dropped.load(Relaxed),
            shed: self.status.shed.load(Relaxed),
            too_large: self.too_large,
            lost_changes: self.lost_changes,
            voices: self.status.voices.load(Relaxed),
        }
    }

    /// Each orbit's peak before its limiter, since this was last called.
    pub fn take_peaks(&mut self) -> [f32; ORBITS] {
        (self.status.peaks.each_ref()).map(|bits| f32::from_bits(bits.swap(0, Relaxed)))
    }

    fn send(&mut self, command: EngineCommand) -> bool {
        let sent = self.commands.push(command).is_ok();
        self.commands_sent += u64::from(sent);
        sent
    }

    fn free_one(&mut self) -> bool {
        let Ok(voice) = self.spent.pop() else {
            return false;
        };
        if let Some(place) = voice.long_file().and_then(|it| self.place_of_long_file(it)) {
            self.long_files[place].1 -= 1;
            self.long_files.retain(|&(_, voices)| voices > 0);
        }
        let owner = &mut self.owners[voice.owner().index()];
        owner.starved += u64::from(voice.was_starved());
        owner.shed += u64::from(voice.is_shed());
        if let Some(graph) = voice.broken_graph() {
            let before = owner.broken.as_ref().map_or(0, |(count, _)| *count);
            owner.broken = Some((before + 1, graph.clone()));
        }
        owner.held -= voice.load();
        self.held -= voice.load();
        true
    }
}
