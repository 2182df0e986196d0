//! An orbit: voices summed into a bus, their shared effects, and a limiter.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use tidal_dsp::{Block, Busses, Chain, Fade, Kernel, Limiter, OrbitEffects, Stereo};

use super::Spent;
use super::audio_busses::AudioBusses;
use super::cuts::Cuts;
use super::faders::{Faders, fade};
use super::output::fade_for_good;
use super::ringing::Spans;
use crate::limits::VOICE_ROOM;
use crate::{Load, Voice};

/// Voices whose effects run together. Sixteen mono ones fill a bank of filters.
const BATCH: usize = 16;

/// What the orbits on one core work in.
#[derive(Default)]
pub(super) struct Scratch {
    /// Room for the signals of a batch.
    signals: [Stereo; BATCH],
    pub(super) audio_busses: AudioBusses,
}

pub(super) struct Orbit {
    /// Voices without effects or audio busses, which need no batching.
    plain: Vec<Box<Voice>>,
    with_effects: Vec<Box<Voice>>,
    /// What all those take.
    load: Load,
    /// How many voices it has started, or cut its own for.
    started: u64,
    cuts: Cuts,
    /// How many voices with spectral effects start in the coming block.
    turns: u32,
    /// These two have one for each lane: just one, or one for each pair of a ring of speakers.
    busses: Box<[Stereo]>,
    lanes: Box<[Lane]>,
    /// Whether no sound runs on from the last block, so that settings can jump without a click.
    at_rest: bool,
    /// Whether there are voices, or sound in the effects or the limiter.
    awake: bool,
    pub(super) spans: Spans,
}

struct Lane {
    effects: OrbitEffects,
    limiter: Limiter,
}

impl Orbit {
    pub(super) fn new(rate: u32, lanes: usize, busses: &Busses) -> Self {
        let lane = |_| {
            let (mut effects, limiter) = (OrbitEffects::new(rate), Limiter::for_orbit(rate));
            effects.connect(busses);
            Lane { effects, limiter }
        };
        Self {
            plain: Vec::with_capacity(VOICE_ROOM),
            with_effects: Vec::with_capacity(VOICE_ROOM),
            load: Load::default(),
            started: 0,
            cuts: Cuts::new(),
            turns: 0,
            busses: vec![Stereo::default(); lanes].into(),
            lanes: (0..lanes).map(lane).collect(),
            at_rest: true,
            awake: false,
            spans: Spans::Unused,
        }
    }

    pub(super) fn voices(&self) -> usize {
        self.plain.len() + self.with_effects.len()
    }

    pub(super) fn load(&self) -> Load {
        self.load
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Voice> {
        (self.plain.iter().chain(&self.with_effects)).map(|voice| &**voice)
    }

    pub(super) fn has_routed_voices(&self) -> bool {
        self.with_effects.iter().any(|voice| voice.is_routed())
    }

    /// The voice at this place in [`iter`](Self::iter).
    pub(super) fn voice_mut(&mut self, place: usize) -> &mut Voice {
        match place.checked_sub(self.plain.len()) {
            Some(place) => &mut self.with_effects[place],
            None => &mut self.plain[place],
        }
    }

    /// Frames by which its sound comes out later than its voices make it.
    pub(super) fn latency(&self) -> u64 {
        self.lanes[0].limiter.latency()
    }

    /// Its peak before the limiter, since this was last called.
    pub(super) fn take_peak(&mut self) -> f32 {
        (self.lanes.iter_mut()).fold(0.0, |peak, lane| lane.limiter.take_peak().max(peak))
    }

    /// Whether there is anything for [`render`](Self::render) to do.
    pub(super) fn is_awake(&self) -> bool {
        self.awake
    }

    /// Whether it gives only silence until it gets a voice.
    pub(super) fn is_silent(&self) -> bool {
        !self.awake || !self.sounds() && self.lanes[0].limiter.is_empty()
    }

    fn sounds(&self) -> bool {
        self.voices() > 0 || self.lanes.iter().any(|lane| lane.effects.is_ringing())
    }

    /// Takes a voice that starts in the coming block. The caller keeps to [`VOICE_ROOM`].
    pub(super) fn start(&mut self, mut voice: Box<Voice>) {
        for Lane { effects, limiter } in &mut self.lanes {
            effects.set(voice.orbit_settings(), self.at_rest);
            limiter.set(voice.orbit_settings().limiting());
        }
        self.lanes[0].effects.arrange(voice.rack());
        self.awake = true;
        self.load += voice.load();
        self.cut_for(&voice);
        voice.set_order(self.started);
        voice.take_turn(&mut self.turns);
        let voices = if voice.has_effects() || voice.is_routed() || self.lanes.len() > 1 {
            &mut self.with_effects
        } else {
            &mut self.plain
        };
        voices.push(voice);
    }

    /// Has `voice`, which starts in the coming block on any orbit, end those of its cut group here.
    #[inline]
    pub(super) fn cut_for(&mut self, voice: &Voice) {
        self.started += 1;
        if self.cuts.is_full() {
            self.make_cuts();
        }
        self.cuts.add(voice, self.started);
    }

    /// Makes the block that begins at frame `now`, under the fade of a `cut`. Gives the lanes from
    /// a [`latency`](Self::latency) earlier, or none if those are silent.
    pub(super) fn render(
        &mut self,
        kernel: Kernel,
        (now, cut): (u64, Option<Fade>),
        faders: &Faders,
        scratch: &mut Scratch,
        spent: &mut Spent,
    ) -> &mut [Stereo] {
        if !self.cuts.is_empty() {
            self.make_cuts();
        }
        self.turns = 0;
        let sounds = self.sounds() || matches!(self.spans, Spans::Followed(_)) && !self.at_rest;
        let holds_sound = |lanes: &[Lane]| lanes.iter().any(|lane| !lane.effects.is_empty());
        if sounds || holds_sound(&self.lanes) {
            self.sum_voices(kernel, now, faders, scratch, spent);
            let all = (self.lanes.len() > 1).then(|| {
                let mut all = Stereo::default();
                (self.busses.iter()).for_each(|bus| kernel.mix(bus.each_ref(), [1.0; 2], &mut all));
                all
            });
            for (lane, bus) in self.lanes.iter_mut().zip(&mut self.busses) {
                lane.effects.process_among(now, bus, all.as_ref());
                fade_for_good(cut, now, bus);
            }
        }
        let rings = self.sounds();
        self.at_rest = !self.spans.rings_after(now, rings);
        self.awake = sounds || holds_sound(&self.lanes) || !self.lanes[0].limiter.is_empty();
        // The limiters are all given sound in the same blocks, and so all give it in the same.
        for (lane, bus) in self.lanes.iter_mut().zip(&mut self.busses) {
            match lane.limiter.process(sounds.then_some(bus)) {
                Some(limited) => bus.clone_from(limited),
                None => return &mut [],
            }
        }
        &mut self.busses
    }

    fn make_cuts(&mut self) {
        (self.cuts).make(self.plain.iter_mut().chain(&mut self.with_effects));
    }

    /// Fills the bus, and retires the voices that end in this block.
    fn sum_voices(
        &mut self,
        kernel: Kernel,
        now: u64,
        faders: &Faders,
        scratch: &mut Scratch,
        spent: &mut Spent,
    ) {
        self.busses
            .iter_mut()
            .for_each(|bus| *bus = [Block::SILENT; 2]);
        let (
            Scratch {
                signals,
                audio_busses,
            },
            mut any_over,
        ) = (scratch, false);
        for voice in &mut self.plain {
            let (signal, bus) = (&mut signals[0], &mut self.busses[0]);
            match faders.of(voice.owner()) {
                None => voice.play_plain(kernel, now, signal, bus),
                Some(levels) => {
                    voice.begin_block(kernel, now, signal);
                    fade(signal, levels);
                    let (sides, gains) = voice.finish_block(now, signal);
                    kernel.mix(sides, gains, bus);
                }
            }
            any_over |= voice.is_over();
        }
        for batch in self.with_effects.chunks_mut(BATCH) {
            let (mut strips, voices) = ([const { None }; BATCH], batch.len());
            for ((voice, signal), strip) in batch.iter_mut().zip(&mut *signals).zip(&mut strips) {
                let from = voice.bus_played();
                let strip = strip.insert(voice.begin_block(kernel, now, signal));
                if let Some(bus) = from {
                    audio_busses.play(bus, strip.sides);
                }
            }
            Chain::process(kernel, &mut strips[..voices]);
            let (mut heard, mut count) = ([([&Block::SILENT; 2], [0.0; 2]); BATCH], 0);
            for (voice, signal) in batch.iter_mut().zip(signals.iter_mut()) {
                if let Some(levels) = faders.of(voice.owner()) {
                    fade(signal, levels);
                }
                let (sides, gains) = voice.finish_block(now, signal);
                match (voice.bus_fed(), voice.ring()) {
                    (Some(bus), _) => kernel.mix(sides, gains, audio_busses.input(bus)),
                    (_, Some(ring)) => ring.mix(kernel, sides, gains[0], &mut self.busses),
                    _ => (heard[count], count) = ((sides, gains), count + 1),
                }
                any_over |= voice.is_over();
            }
            kernel.mix_all(&heard[..count], &mut self.busses[0]);
        }
        if any_over {
            self.retire(Voice::is_over, spent);
        }
    }

    /// Ends its voices and tails at once. What is already in the limiter still comes out.
    pub(super) fn stop(&mut self, spent: &mut Spent) {
        if self.awake {
            self.retire(|_| true, spent);
            self.lanes.iter_mut().for_each(|lane| lane.effects.clear());
            self.at_rest = true;
        }
    }

    /// Ends all its sound at once.
    pub(super) fn clear(&mut self, spent: &mut Spent) {
        self.stop(spent);
        self.lanes.iter_mut().for_each(|lane| lane.limiter.clear());
        self.awake = false;
    }

    pub(super) fn retire(&mut self, is_over: impl Fn(&Voice) -> bool, spent: &mut Spent) {
        for voices in [&mut self.plain, &mut self.with_effects] {
            voices
                .extract_if(.., |voice| is_over(voice))
                .for_each(|voice| {
                    self.load -= voice.load();
                    spent.retire(voice);
                });
        }
    }
}
