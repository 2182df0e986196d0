//! One event, from its parameters to its share of a block.
//!
//! [`Voice::new`] does all the arithmetic and allocation. The other methods run in the audio
//! callback, in the order source, effects, fades and gain; they allocate and free nothing.

mod from_disk;
mod gate;
mod grains;
mod graphs;
mod level;
mod playhead;
mod source;
mod timing;

use std::borrow::Cow;
use std::ops::Range;

use tidal_dsp::mixer::RingPan;
use tidal_dsp::{
    BLOCK, Block, Busses, Chain, Kernel, OrbitSettings, Param, Params, Setting, Slot, Stereo, Strip,
};

use crate::sound::Feed;
use crate::{Load, ORBITS, Owner, Sound};
use gate::Gate;
pub use graphs::{Graphs, Unready, samples};
use source::Source;
use timing::Timing;

/// When an event sounds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Onset {
    /// The frame of the engine's clock on which it starts.
    pub frame: u64,
    /// The length of its whole, in seconds.
    pub delta: f64,
    /// The tempo, in cycles a second.
    pub cps: f64,
    /// The engine's frames a second.
    pub rate: u32,
}

/// An event that is ready to play, with all the state that it will need.
pub struct Voice {
    start: u64,
    /// Frames played so far.
    age: u64,
    source: Source,
    /// The pan, if the effects must hear it. Otherwise it is part of `gains`.
    early_pan: Option<[f32; 2]>,
    /// With more than two speakers, this pans in place of those two.
    ring: Option<Box<RingPan>>,
    chain: Chain,
    gate: Gate,
    gains: [f32; 2],
    /// 1 until the pan or a stereo source makes the sides differ.
    sides: usize,
    cut: i32,
    cuts_every_orbit: bool,
    orbit: u8,
    /// The audio bus that it goes to, in place of its orbit.
    to: Option<u8>,
    /// Whether its source or any of its effects is a graph.
    has_graphs: bool,
    orbit_settings: OrbitSettings,
    /// The effects of its orbit, unless they are the usual ones. Boxed twice, so that it takes one word.
    #[expect(clippy::box_collection)]
    rack: Option<Box<Vec<Slot>>>,
    owner: Owner,
    /// Its place among the voices of one frame; and once it has started, among those of its orbit.
    order: u64,
    bytes: u32,
    cost: u32,
}

impl Voice {
    /// Prepares `sound` to play as SuperDirt would with these parameters.
    ///
    /// Returns `None` for an event that makes no sound: one of under 8 frames, or at speed 0.
    /// No voice lasts more than ten minutes, or than its sound does at speed 1 if that is longer.
    pub fn new(sound: &Sound, params: &Params, onset: Onset) -> Option<Self> {
        let (params, rate) = (&*as_played(sound, params), f64::from(onset.rate));
        let timing = Timing::of(sound, params, onset)?;
        let gate = Gate::new(&timing, rate)?;
        let source = Source::new(sound, &timing, params, onset)?;
        let chain = Chain::new(params, setting(sound, params, &timing, rate));
        Some(Self::of_parts(source, chain, gate, &timing, params, onset))
    }

    #[inline(always)]
    fn of_parts(
        source: Source,
        chain: Chain,
        mut gate: Gate,
        timing: &Timing,
        params: &Params,
        onset: Onset,
    ) -> Self {
        let channels = source.channels();
        gate.prolong(chain.lateness());
        gate.end_by((chain.silent_after() * f64::from(onset.rate)).ceil() as u64);
        let to = params.get(Param::To).map(source::audio_bus);
        // As in SuperDirt, the level is left to the voice that plays the bus.
        let gain = to.map_or_else(|| level::gain(params), |_| 1.0);
        let mut ring = params.ring.filter(|_| to.is_none()).map(|ring| {
            let channels = if source.pans_itself() { 0 } else { channels };
            Box::new(RingPan::new(ring, params, channels, onset.rate.into()))
        });
        let pan = match &mut ring {
            Some(ring) if !chain.is_linear() => ring.take_two_gains().unwrap_or([1.0; 2]),
            None if !source.pans_itself() => level::pan(params),
            _ => [1.0; 2],
        };
        let early_pan = (!chain.is_linear()).then_some(pan);
        Self {
            has_graphs: false,
            rack: None,
            start: timing.start(onset),
            owner: Owner::default(),
            order: 0,
            bytes: (size_of::<Self>() + source.bytes() + chain.bytes()) as u32,
            cost: source.cost() + chain.cost(),
            age: 0,
            source,
            early_pan,
            ring,
            chain,
            gate,
            gains: pan.map(|side| {
                if early_pan.is_some() {
                    gain
                } else {
                    gain * side
                }
            }),
            sides: if early_pan.is_some() { 2 } else { channels },
            cut: params.or(Param::Cut, 0.0) as i32,
            cuts_every_orbit: params.or(Param::CutAll, 0.0) != 0.0,
            orbit: (params.or(Param::Orbit, 0.0) as i64).rem_euclid(ORBITS as i64) as u8,
            to,
            orbit_settings: OrbitSettings::new(params, onset.cps),
        }
    }

    /// The frame on which the voice that [`new`](Self::new) makes of these would start, if it has one.
    pub fn start_of(sound: &Sound, params: &Params, onset: Onset) -> Option<u64> {
        Timing::of(sound, params, onset).map(|timing| timing.start(onset))
    }

    /// About how many microseconds a core of an AMD EPYC takes to mix a second of it at 48 kHz. It is
    /// an estimate from its source and its effects.
    pub fn cost(&self) -> u32 {
        self.cost
    }

    /// About how many seconds it took to make, on such a core. Most goes into clearing memory.
    pub fn making_seconds(&self) -> f64 {
        let source = if self.source.sound().synth().is_some() {
            8e-6
        } else if self.has_graphs {
            2e-6
        } else {
            1e-6
        };
        source + 0.4e-9 * (self.bytes as usize - self.source.bytes()) as f64
    }

    /// The frame on which it starts: its onset's, moved by `offset` and `lag`.
    pub fn start(&self) -> u64 {
        self.start
    }

    /// How many frames it lasts unless it is cut.
    pub fn frames(&self) -> u64 {
        self.gate.end()
    }

    /// The orbit that it plays on.
    #[doc(hidden)]
    pub fn orbit(&self) -> usize {
        self.orbit.into()
    }

    /// The audio bus that it goes to.
    #[inline]
    pub(crate) fn bus_fed(&self) -> Option<usize> {
        self.to.map(usize::from)
    }

    /// The audio bus that it plays.
    #[inline]
    pub(crate) fn bus_played(&self) -> Option<usize> {
        match &self.source {
            Source::AudioBus(_, bus, _) => Some(usize::from(*bus)),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn is_routed(&self) -> bool {
        self.bus_fed().or(self.bus_played()).is_some()
    }

    pub(crate) fn connect(&mut self, busses: &Busses) {
        self.chain.connect(busses);
        self.source.connect(busses);
        self.ring.iter_mut().for_each(|ring| ring.connect(busses));
    }

    #[inline]
    pub(crate) fn ring(&mut self) -> Option<&mut RingPan> {
        self.ring.as_deref_mut()
    }

    /// See [`Chain::take_turn`].
    #[inline]
    pub(crate) fn take_turn(&mut self, turns: &mut u32) {
        self.chain.take_turn(turns);
    }

    pub(crate) fn orbit_settings(&self) -> &OrbitSettings {
        &self.orbit_settings
    }

    /// Has it bring its orbit these effects, in place of the usual ones.
    #[doc(hidden)]
    pub fn set_rack(&mut self, slots: Vec<Slot>) {
        self.rack = Some(slots.into());
    }

    #[inline]
    pub(crate) fn rack(&self) -> Option<&[Slot]> {
        self.rack.as_deref().map(Vec::as_slice)
    }

    /// Moves a late voice, whole, to `frame`.
    pub(crate) fn postpone(&mut self, frame: u64) {
        self.start = frame;
    }

    /// 0 for none. A negative group ends only voices of the same sound.
    pub(crate) fn cut_group(&self) -> i32 {
        self.cut
    }

    pub(crate) fn cuts_every_orbit(&self) -> bool {
        self.cuts_every_orbit && self.cut != 0
    }

    /// Its sound, if that is a file which is read as it plays.
    #[inline]
    pub(crate) fn long_file(&self) -> Option<&Sound> {
        match &self.source {
            Source::LongFile(sound, _) => Some(sound),
            _ => None,
        }
    }

    /// Whether such a file was ever read too late for it.
    #[inline]
    pub(crate) fn was_starved(&self) -> bool {
        matches!(&self.source, Source::LongFile(_, ring) if ring.has_had_a_gap())
    }

    pub(crate) fn sound_address(&self) -> usize {
        self.source.sound().address()
    }

    /// Fades out from the engine's `frame` on, unless it has been cut before.
    pub(crate) fn cut_at(&mut self, frame: u64) {
        self.gate.cut(frame.saturating_sub(self.start));
    }

    pub(crate) fn owner(&self) -> Owner {
        self.owner
    }

    pub(crate) fn set_owner(&mut self, owner: Owner) {
        self.owner = owner;
    }

    pub(crate) fn order(&self) -> u64 {
        self.order
    }

    pub(crate) fn set_order(&mut self, order: u64) {
        self.order = order;
    }

    /// What it takes, which never changes.
    #[inline]
    pub(crate) fn load(&self) -> Load {
        Load {
            voices: 1,
            bytes: self.bytes.into(),
            cost: self.cost.into(),
        }
    }

    /// About how audible it is at present, from its gain and its source. Effects are not counted.
    pub(crate) fn level(&self) -> f32 {
        (self.source.level() * self.gains[0].hypot(self.gains[1])).abs()
    }

    pub(crate) fn has_sounded(&self) -> bool {
        self.age > 0
    }

    /// Gives way to other voices, with a fade of so many `frames`.
    pub(crate) fn shed(&mut self, frames: u32) {
        self.gate.shed(self.age, frames);
    }

    pub(crate) fn is_shed(&self) -> bool {
        self.gate.is_shed()
    }

    #[inline]
    pub(crate) fn has_effects(&self) -> bool {
        !self.chain.is_empty()
    }

    #[inline]
    pub(crate) fn is_over(&self) -> bool {
        self.age >= self.gate.end()
    }

    /// Where it sounds in the block that begins at frame `now`.
    #[inline]
    fn frames_in_block(&self, now: u64) -> Range<usize> {
        let from = self.start.saturating_sub(now).min(BLOCK as u64);
        let to = (from + self.gate.end().saturating_sub(self.age)).min(BLOCK as u64);
        from as usize..to as usize
    }

    /// Whether it fills the block that begins at frame `now`, with no fade.
    #[inline]
    fn is_steady(&self, now: u64) -> bool {
        self.start <= now && self.gate.is_open(self.age)
    }

    /// Adds the next block of a voice without effects to `bus`.
    #[inline]
    pub(crate) fn play_plain(
        &mut self,
        kernel: Kernel,
        now: u64,
        scratch: &mut Stereo,
        bus: &mut Stereo,
    ) {
        if self.is_steady(now)
            && let Source::Sample(playhead) = &mut self.source
            && playhead.mix(kernel, self.gains, bus)
        {
            self.age += BLOCK as u64;
        } else {
            self.begin_block(kernel, now, scratch);
            let (sides, gains) = self.finish_block(now, scratch);
            kernel.mix(sides, gains, bus);
        }
    }

    /// Writes the source's next block into `signal`, and returns what the effects are to do.
    #[inline(always)]
    pub(crate) fn begin_block<'a>(
        &'a mut self,
        kernel: Kernel,
        now: u64,
        signal: &'a mut Stereo,
    ) -> Strip<'a> {
        let frames = self.frames_in_block(now);
        self.source.read(kernel, signal, frames.clone());
        if let Some(pan) = self.early_pan {
            level::apply_pan(pan, self.source.channels(), signal);
        }
        let sides = &mut signal[..self.sides];
        silence_outside(&frames, sides);
        Strip {
            chain: &mut self.chain,
            sides,
            frames,
        }
    }

    /// Fades `signal`, which has been through the effects. Gives its left and right, and their gains.
    #[inline]
    pub(crate) fn finish_block<'a>(
        &mut self,
        now: u64,
        signal: &'a mut Stereo,
    ) -> ([&'a Block; 2], [f32; 2]) {
        let sides = &mut signal[..self.sides];
        let frames = if self.is_steady(now) {
            BLOCK
        } else {
            self.fade(now, sides)
        };
        self.age += frames as u64;
        if self.has_graphs {
            self.end_with_its_graphs();
        }
        ([&signal[0], &signal[self.sides - 1]], self.gains)
    }

    /// Returns how many frames of the block it sounds in.
    #[inline(never)]
    fn fade(&self, now: u64, sides: &mut [Block]) -> usize {
        let frames = self.frames_in_block(now);
        if self.has_effects() {
            silence_outside(&frames, sides);
        }
        for side in sides {
            self.gate.apply(self.age, &mut side[frames.clone()]);
        }
        frames.len()
    }
}

/// `inr` is `in` through the pitch shifter.
#[inline]
fn as_played<'a>(sound: &Sound, params: &'a Params) -> Cow<'a, Params> {
    match sound.feed() {
        Some(Feed::Shifted) => Cow::Owned(
            params
                .clone()
                .with(Param::Psrate, timing::input_shift(params)),
        ),
        _ => Cow::Borrowed(params),
    }
}

#[inline]
fn setting(sound: &Sound, params: &Params, timing: &Timing, rate: f64) -> Setting {
    let (seconds, hz) = (timing.seconds, timing::note_hz(params, !sound.is_sample()));
    Setting { rate, seconds, hz }
}

#[inline]
fn silence_outside(frames: &Range<usize>, sides: &mut [Block]) {
    if frames.len() < BLOCK {
        for side in sides {
            side[..frames.start].fill(0.0);
            side[frames.end..].fill(0.0);
        }
    }
}
