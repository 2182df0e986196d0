//! Where a voice's signal comes from: a sample, a built-in synth, an instrument or an audio bus.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::ops::Range;

use tidal_dsp::{Kernel, Param, Params, Player, Runner, Stereo, Synth, Unit};

use super::Onset;
use super::from_disk::FromDisk;
use super::gate::fade_seconds;
use super::playhead::Playhead;
use super::timing::Timing;
use crate::Sound;
use crate::limits::AUDIO_BUSSES;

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
                let seconds = timing.seconds - fade_seconds(timing, params);
                let player = synth.play(by_cycles.as_ref().unwrap_or(params), seconds, rate);
                Self::Synth(sound.clone(), Box::new(player))
            }
            None if sound.is_audio_bus() => {
                let (length, ramp) = (timing.seconds * rate, Ramps::SECONDS * rate);
                let bus = audio_bus(params.or(Param::From, 0.0));
                Self::AudioBus(
                    sound.clone(),
                    bus,
                    Ramps {
                        age: 0.0,
                        length,
                        ramp,
                    },
                )
            }
            None => match (
                Playhead::new(sound, timing, params, rate)?,
                sound.long_file(),
            ) {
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
            Self::Sample(playhead) => playhead.sound(),
            Self::LongFile(sound, _)
            | Self::Synth(sound, _)
            | Self::Instrument(sound, ..)
            | Self::AudioBus(sound, ..) => sound,
        }
    }

    /// The memory that is its own: a sample's frames are shared. A graph's is known from its plan.
    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Sample(_) | Self::Instrument(..) | Self::AudioBus(..) => 0,
            Self::LongFile(_, ring) => ring.bytes(),
            Self::Synth(_, player) => player.bytes(),
        }
    }

    /// See [`Voice::cost`](crate::Voice::cost).
    pub(super) fn cost(&self) -> u32 {
        match self {
            Self::Sample(playhead) => playhead.cost(),
            Self::LongFile(..) => 40,
            Self::AudioBus(..) => 150,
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
            Self::AudioBus(..) => 1.0,
        }
    }

    /// 1 or 2.
    #[inline]
    pub(super) fn channels(&self) -> usize {
        match self {
            Self::Sample(playhead) => playhead.sound().channels(),
            Self::LongFile(sound, _) => sound.channels(),
            Self::Synth(_, player) => player.channels(),
            Self::Instrument(_, runner, _) => runner.graph().outputs.len(),
            Self::AudioBus(..) => 2,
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

#[inline(never)]
fn read_instrument(runner: &mut Runner, level: &mut f32, out: &mut Stereo, frames: Range<usize>) {
    runner.process(out.each_mut().map(|side| &mut side[frames.clone()]));
    // Some of the frames are enough to rank voices by.
    let [left, right] = out.each_ref().map(|side| &side[frames.clone()]);
    let some = left.iter().zip(right).step_by(13);
    let louder = |a: f32, b: f32| if a > b { a } else { b };
    *level = some.fold(*level * LEVEL_KEPT, |level, (left, right)| {
        louder(level, louder(left.abs(), right.abs()))
    });
}
