//! Where a voice's signal comes from: a sample, a loop, a built-in synth, an instrument, an audio bus or the input.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::ops::Range;

use tidal_dsp::{Busses, Kernel, ONE_FRAME, Param, Params, Player, Runner, Stereo, Synth, Unit};

use super::Onset;
use super::from_disk::FromDisk;
use super::playhead::Playhead;
use super::timing::Timing;
use crate::Sound;
use crate::limits::AUDIO_BUSSES;
use crate::sound::{Feed, PADDING};

/// What is left of an instrument's level after a block in which it has been quieter: 65 dB a second.
const LEVEL_KEPT: f32 = 0.98;

pub(super) enum Source {
    Sample(Playhead),
    LongFile(Sound, Box<FromDisk>),
    /// Boxed, so that a sample's voice stays small.
    Synth(Sound, Box<Player>),
    /// With how high its peaks have lately been.
    Instrument(Sound, Box<Runner>, f32),
    /// The sound `from`, with its bus. It gives only its levels, by which the engine multiplies that.
    AudioBus(Sound, u8, Ramps),
    /// With its first channel, and the busses that carry it once it is connected.
    Input(Sound, Box<(f64, Ramps, Option<Busses>)>),
    Loop(Playhead),
}

/// The bus that a value of `to` or `from` stands for.
pub(super) fn audio_bus(number: f64) -> u8 {
    (number as i64).rem_euclid(AUDIO_BUSSES as i64) as u8
}

/// A level that rises at the start and falls at the end. It counts in frames.
pub(super) struct Ramps {
    age: f64,
    length: f64,
    ramp: f64,
}

impl Ramps {
    const SECONDS: f64 = 0.03;

    fn new(timing: &Timing, params: &Params, rate: f64) -> Self {
        Self {
            age: 0.0,
            length: timing.seconds * rate,
            ramp: (params.or(Param::InputFadeTime, Self::SECONDS) * rate).max(1.0),
        }
    }

    #[inline(never)]
    fn read(&mut self, [left, right]: &mut Stereo, frames: Range<usize>) {
        for frame in frames {
            let level = (self.age.min(self.length - self.age) / self.ramp).clamp(0.0, 1.0) as f32;
            (left[frame], right[frame], self.age) = (level, level, self.age + 1.0);
        }
    }
}

impl Source {
    /// `None` if there is nothing to play.
    pub(super) fn new(
        sound: &Sound,
        timing: &Timing,
        params: &Params,
        onset: Onset,
    ) -> Option<Self> {
        let rate = f64::from(onset.rate);
        Some(match sound.synth() {
            Some(synth) => {
                let by_cycles = (params.unit() == Unit::Cycles).then(|| {
                    let speed = params.or(Param::Speed, 1.0) * onset.cps;
                    params.clone().with(Param::Speed, speed)
                });
                // As in SuperDirt, its envelopes end where the fade begins.
                let seconds = timing.seconds - timing.fade();
                let player = synth.play(by_cycles.as_ref().unwrap_or(params), seconds, rate);
                Self::Synth(sound.clone(), Box::new(player))
            }
            None if let Some(feed) = sound.feed() => {
                let (sound, ramps) = (sound.clone(), Ramps::new(timing, params, rate));
                match feed {
                    Feed::AudioBus => {
                        Self::AudioBus(sound, audio_bus(params.or(Param::From, 0.0)), ramps)
                    }
                    _ => Self::Input(
                        sound,
                        Box::new((params.or(Param::SoundIn, 0.0), ramps, None)),
                    ),
                }
            }
            None => match (
                Playhead::new(sound, timing, params, rate)?,
                sound.long_file(),
            ) {
                (playhead, None) if sound.take().is_some() => Self::Loop(playhead),
                (playhead, None) => Self::Sample(playhead),
                (playhead, Some(file)) => {
                    let ring = FromDisk::start(file, playhead, timing.seconds, rate);
                    Self::LongFile(sound.clone(), Box::new(ring))
                }
            },
        })
    }

    pub(super) fn sound(&self) -> &Sound {
        match self {
            Self::Sample(playhead) | Self::Loop(playhead) => playhead.sound(),
            Self::LongFile(sound, _)
            | Self::Synth(sound, _)
            | Self::Instrument(sound, ..)
            | Self::AudioBus(sound, ..)
            | Self::Input(sound, _) => sound,
        }
    }

    /// The memory that is its own: a sample's frames are shared. A graph's is known from its plan.
    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Sample(_)
            | Self::Loop(_)
            | Self::Instrument(..)
            | Self::AudioBus(..)
            | Self::Input(..) => 0,
            Self::LongFile(_, ring) => ring.bytes(),
            Self::Synth(_, player) => player.bytes(),
        }
    }

    /// See [`Voice::cost`](crate::Voice::cost).
    pub(super) fn cost(&self) -> u32 {
        match self {
            Self::Sample(playhead) => playhead.cost(),
            Self::LongFile(..) => 40,
            Self::AudioBus(..) | Self::Input(..) => 150,
            Self::Loop(playhead) => 400 * playhead.sound().channels() as u32 + playhead.cost(),
            Self::Synth(sound, _) => sound.synth().map_or(0, Synth::cost),
            Self::Instrument(..) => 0,
        }
    }

    /// About how high its peaks are at present.
    pub(super) fn level(&self) -> f32 {
        match self {
            Self::Sample(playhead) => playhead.level(),
            Self::LongFile(_, ring) => ring.level(),
            Self::Synth(_, player) => player.level(),
            Self::Instrument(_, _, level) => *level,
            Self::AudioBus(..) | Self::Input(..) | Self::Loop(_) => 1.0,
        }
    }

    /// 1 or 2.
    #[inline]
    pub(super) fn channels(&self) -> usize {
        match self {
            Self::Sample(playhead) | Self::Loop(playhead) => playhead.sound().channels(),
            Self::LongFile(sound, _) => sound.channels(),
            Self::Synth(_, player) => player.channels(),
            Self::Instrument(_, runner, _) => runner.graph().outputs.len(),
            Self::Input(sound, _) if sound.feed() == Some(Feed::Mono) => 1,
            Self::AudioBus(..) | Self::Input(..) => 2,
        }
    }

    /// Writes the next frames of each channel into `frames` of `out`.
    #[inline(always)]
    pub(super) fn read(&mut self, kernel: Kernel, out: &mut Stereo, frames: Range<usize>) {
        match self {
            Self::Sample(playhead) => playhead.read(kernel, out, frames),
            Self::LongFile(_, ring) => ring.read(out, frames),
            Self::Synth(_, player) => player.read(out, frames),
            Self::Instrument(_, runner, level) => read_instrument(runner, level, out, frames),
            Self::AudioBus(_, _, ramps) => ramps.read(out, frames),
            Self::Input(_, input) => read_input(input, out, frames),
            Self::Loop(playhead) => playhead.read_runs(resample_loop, out, frames),
        }
    }

    pub(super) fn connect(&mut self, busses: &Busses) {
        match self {
            Self::Instrument(_, runner, _) => runner.connect(busses),
            Self::Synth(_, player) => player.connect(busses),
            Self::Input(_, input) => input.2 = Some(busses.clone()),
            _ => {}
        }
    }

    #[inline]
    pub(super) fn pans_itself(&self) -> bool {
        (self.runner()).is_some_and(|runner| runner.graph().style == tidal_graph::Style::SynthDef)
    }

    pub(super) fn runner(&self) -> Option<&Runner> {
        match self {
            Self::Instrument(_, runner, _) => Some(runner),
            _ => None,
        }
    }
}

fn resample_loop(sound: &Sound, side: usize, position: i64, step: i64, out: &mut [f32]) {
    if let Some(take) = sound.take() {
        take.resample(side, position - PADDING as i64 * ONE_FRAME, step, out);
    }
}

#[inline(never)]
fn read_input(
    (first, ramps, busses): &mut (f64, Ramps, Option<Busses>),
    out: &mut Stereo,
    frames: Range<usize>,
) {
    ramps.read(out, frames.clone());
    for (side, channel) in out.iter_mut().zip([*first, *first + 1.0]) {
        let mut heard = [0.0; tidal_dsp::BLOCK];
        (busses.iter()).for_each(|busses| busses.read_input(channel, 0, &mut heard));
        frames.clone().for_each(|frame| side[frame] *= heard[frame]);
    }
}

#[inline(never)]
fn read_instrument(runner: &mut Runner, level: &mut f32, out: &mut Stereo, frames: Range<usize>) {
    runner.process_from(
        frames.start,
        out.each_mut().map(|side| &mut side[frames.clone()]),
    );
    // Some of the frames are enough to rank voices by.
    let [left, right] = out.each_ref().map(|side| &side[frames.clone()]);
    let some = left.iter().zip(right).step_by(13);
    let louder = |a: f32, b: f32| if a > b { a } else { b };
    *level = some.fold(*level * LEVEL_KEPT, |level, (left, right)| {
        louder(level, louder(left.abs(), right.abs()))
    });
}
