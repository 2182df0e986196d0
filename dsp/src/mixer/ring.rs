//! Panning round a ring of speakers, by the law of SuperDirt with more than two channels.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, PI};

use crate::bus::{glide, pace};
use crate::ring::{MAX_SPEAKERS, Ring};
use crate::{BLOCK, Block, Bus, Busses, Kernel, Param, Params, Stereo};

impl Ring {
    /// The gain of each speaker for a sound at `place`, which counts in speakers from the first.
    fn gains(&self, place: f64) -> [f32; MAX_SPEAKERS] {
        let speakers = f64::from(self.speakers);
        let width = f64::from(self.width).clamp(1.0, speakers);
        std::array::from_fn(|speaker| {
            let past = place + f64::from(self.orientation) + width / 2.0 - speaker as f64;
            let share = past.rem_euclid(speakers) / width;
            match speaker < self.speakers.into() && share < 1.0 {
                true => (PI * share).sin() as f32,
                false => 0.0,
            }
        })
    }
}

/// What a voice's left and right add to each speaker.
pub struct RingPan {
    ring: Ring,
    /// In turns, and in speakers.
    pan: f64,
    channel: f64,
    /// In speakers.
    apart: f64,
    /// What each side is multiplied by, so that two which are the same add up to one.
    share: f32,
    gains: [[f32; MAX_SPEAKERS]; 2],
    bus: Option<Bus>,
    busses: Option<Busses>,
    /// The share of the way to its bus's value that a block covers. The first covers all of it.
    pace: f64,
    later_pace: f64,
}

impl RingPan {
    /// For a source of one or two `channels`, or of 0 for one that has put itself in the middle of two.
    pub fn new(ring: Ring, params: &Params, channels: usize, rate: f64) -> Self {
        let widest = f64::from(ring.speakers) / 2.0;
        let splay = f64::from(ring.splay.clamp(0.0, 1.0));
        let (apart, share) = match channels {
            0 => (0.0, FRAC_1_SQRT_2 as f32),
            1 => (0.0, 0.5),
            _ => (
                f64::from(ring.span) * (widest + (1.0 - widest) * splay),
                1.0,
            ),
        };
        let mut pan = Self {
            ring,
            pan: params.or(Param::Pan, 0.5),
            channel: params.or(Param::Channel, 0.0),
            apart,
            share,
            gains: [[0.0; MAX_SPEAKERS]; 2],
            bus: params.bus_of(Param::Pan),
            busses: None,
            pace: 1.0,
            later_pace: pace(BLOCK, rate),
        };
        pan.gains = pan.present_gains();
        pan
    }

    fn present_gains(&self) -> [[f32; MAX_SPEAKERS]; 2] {
        let left = self.pan * f64::from(self.ring.speakers) + self.channel;
        [left, left + self.apart].map(|place| self.ring.gains(place).map(|gain| gain * self.share))
    }

    /// SuperDirt pans before its effects. For a mono source that stays between two speakers, this gives
    /// their gains, and from then on sends the left side to the one and the right to the other.
    pub fn take_two_gains(&mut self) -> Option<[f32; 2]> {
        let ([gains, _], speakers) = (self.gains, usize::from(self.ring.speakers));
        let loudest = (0..speakers).max_by(|&a, &b| gains[a].total_cmp(&gains[b]))?;
        let (before, after) = (
            (loudest + speakers - 1) % speakers,
            (loudest + 1) % speakers,
        );
        let pair = if gains[before] > gains[after] {
            [before, loudest]
        } else {
            [loudest, after]
        };
        (self.share == 0.5 && self.ring.width <= 2.0 && self.bus.is_none()).then(|| {
            self.gains = pair.map(|own| std::array::from_fn(|speaker| f32::from(speaker == own)));
            pair.map(|speaker| 2.0 * gains[speaker])
        })
    }

    /// Gives it the busses, if its pan follows one.
    pub fn connect(&mut self, busses: &Busses) {
        self.busses = self.bus.map(|_| busses.clone());
    }

    /// Adds `sides` at this `level` to the `lanes`, each of which is two neighbouring speakers.
    pub fn mix(&mut self, kernel: Kernel, sides: [&Block; 2], level: f32, lanes: &mut [Stereo]) {
        let mut before = self.gains;
        let target = self
            .busses
            .as_ref()
            .zip(self.bus)
            .and_then(|(busses, bus)| busses.get(bus));
        if let Some(target) = target.filter(|&target| target != self.pan) {
            // It goes the short way round, so that a saw circles the room.
            let gap = target - self.pan;
            self.pan = glide(self.pan + gap.round(), target, self.pace);
            self.gains = self.present_gains();
            if self.pace == 1.0 {
                before = self.gains;
            }
        }
        self.pace = self.later_pace;
        for ((signal, before), now) in sides.into_iter().zip(&before).zip(&self.gains) {
            let pairs = before.as_chunks::<2>().0.iter().zip(now.as_chunks::<2>().0);
            for (lane, (before, now)) in lanes.iter_mut().zip(pairs) {
                if before != now {
                    for (speaker, (from, to)) in lane.iter_mut().zip(before.iter().zip(now)) {
                        for (frame, (sum, x)) in speaker.iter_mut().zip(signal.iter()).enumerate() {
                            *sum += x * level * (from + (to - from) * frame as f32 / BLOCK as f32);
                        }
                    }
                } else if *now != [0.0; 2] {
                    kernel.mix([signal; 2], now.map(|gain| gain * level), lane);
                }
            }
        }
    }
}

/// Adds so many `speakers` to `stereo` at equal power, with the first on the left and the last on the right.
pub fn fold_to_stereo(kernel: Kernel, lanes: &[Stereo], speakers: usize, stereo: &mut Stereo) {
    for (place, speaker) in lanes.as_flattened().iter().take(speakers).enumerate() {
        let right = place as f64 / (speakers - 1) as f64;
        let gains = [1.0 - right, right].map(|share| (share * FRAC_PI_2).sin() as f32);
        kernel.mix([speaker; 2], gains, stereo);
    }
}
